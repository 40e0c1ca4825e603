"""All that a person has said of a corpus's words: in answers, in a dictionary, and by approving classes."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterable
from dataclasses import replace
from functools import cached_property, partial

from grammars.forms import Reading
from grammars.matching import Matcher
from grammars.model import TAUGHT, Grammar
from grammars.morphs import METHOD
from grammars.progress import Progress, portion
from grammars.statements import noted
from induction.analyze.analysis import Analysis
from induction.analyze.lemmas.beliefs import Answer, Beliefs
from induction.analyze.lemmas.vocabulary import Vocabulary
from induction.evidence import vouched
from induction.readers.corpus import Corpus
from induction.teaching.answers import bare_lemma, is_answer, is_headword


def is_labelled(reading: Reading) -> bool:
    """Whether a reading has tags that are neither stand-ins nor only proposed."""
    cell, cls = reading.cell, reading.cls
    return not cell.proposed and bool(cell.tags or (cls.pos and len(cls.cells) == 1))


class Knowledge:
    def __init__(self, grammar: Grammar, corpus: Corpus | None) -> None:
        """With no corpus, the taught words are the only ones."""
        fold, self._bare = grammar.orthography.normalize, partial(bare_lemma, grammar)
        words = [word for word in grammar.words if fold(word.form) and self._bare(word.lemma)]
        if corpus is None:
            counts: Counter[str] = Counter()
            for word in words:
                counts[fold(word.form)] += word.count
            corpus = Corpus(dict(counts.most_common()), grammar.orthography)
        self.corpus = corpus
        answers = ((fold(word.form), self._bare(word.lemma), word.tags) for word in words if is_answer(word))
        self.answers: list[Answer] = list(dict.fromkeys(answers))
        self._headwords: dict[str, list[str]] = defaultdict(list)
        for word in filter(is_headword, words):
            self._headwords[self._bare(word.lemma)] += word.tags
        self._forms = dict.fromkeys(form for form, _, _ in self.answers)
        self.is_enough = bool(self._headwords)
        matcher = Matcher(corpus.counts | self._forms | self._headwords)
        self._vouched = vouched(
            replace(grammar, classes=(), noted=None, decisions=noted(grammar).decisions), corpus.counts
        )
        self._fold = fold
        rejected = (cls for cls in grammar.classes if cls.status == "rejected" and cls.pos is not None)
        self._rejected = {(self._bare(x.lemma), cls.pos) for cls in rejected for x in cls.lexemes}
        self.settled: dict[str, list[Reading]] = {}
        """The readings of words in the classes that a person has labelled and approved."""
        for cls in grammar.approved:
            if cls.method not in (TAUGHT, METHOD) and (cls.pos or any(cell.tags for cell in cls.cells)):
                for reading in filter(is_labelled, matcher.readings(grammar, cls, cls.members)):
                    self.settled.setdefault(reading.word, []).append(reading)

    def beliefs(self, most: int | None, progress: Progress) -> Beliefs:
        """What all this implies for the corpus's words, or for the `most` commonest."""
        progress("Reading the corpus's words", 0)
        answers = [*self.answers, *self._examples]
        vocabulary = Vocabulary(
            self.corpus,
            [*(form for form, _, _ in answers), *self._headwords],
            most,
            portion(progress, 0, 0.3),
        )
        return Beliefs(vocabulary, answers, self._headwords, portion(progress, 0.3, 1))

    def heeded(self, analyses: Iterable[Analysis]) -> list[Analysis]:
        """Some analyses, but not of removed lexemes. The examples of a decision were not said."""
        removed = {(self._bare(x.name), x.pos) for x in self._vouched.removed}
        said = set(self.answers)
        return [
            x._replace(said=False) if x.said and (x.form, x.lemma, x.tags) not in said else x
            for x in analyses
            if (x.said or removed.isdisjoint([(x.lemma, ""), (x.lemma, x.pos)]))
            and x[1:3] not in self._rejected
        ]

    @cached_property
    def _examples(self) -> list[Answer]:
        """Words of the cells that a person labelled, and one for each common cell of the approved classes.

        Too many would drown the answers.
        """
        examples: dict[object, Answer] = {}
        for word in self.corpus.counts if self.settled else ():
            if len(examples) > len(self.answers) // 2 + 10:
                break
            if len(readings := self.settled.get(word, [])) == 1 and word not in self._forms:
                [reading] = readings
                answer = word, self._bare(reading.lexeme.lemma), reading.tags
                examples.setdefault((reading.cls.id, reading.tags), answer)
        given = (*self._vouched.labelled, *self._vouched.irregular)
        decided = [(self._fold(x.form), self._bare(x.lemma), x.tags) for x in given if x.tags]
        return [x for x in dict.fromkeys([*decided, *examples.values()]) if x[0] not in self._forms]
