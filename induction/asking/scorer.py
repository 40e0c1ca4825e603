"""How likely each analysis of a word is, given the answers, the approved classes and the corpus."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Hashable, Iterator
from functools import cached_property, lru_cache, partial
from itertools import chain, islice
from math import exp

import numpy as np

from grammars.forms import Reading
from grammars.matching import FormIndex
from grammars.model import Grammar, Tags
from grammars.progress import Progress, silent
from grammars.scoring.guesses import ClassModel
from induction.alignment import shared_start
from induction.analyze.knowledge import Knowledge
from induction.analyze.lemmas.beliefs import Answer, Belief, Beliefs
from induction.asking.kinds import Candidate, Question
from induction.asking.predictions import has_label, tags_of
from induction.asking.questions import by_gain
from induction.readers.corpus import Corpus
from induction.teaching.answers import bare_lemma, is_answer

_LARGE, _COMMONEST = 14_000, 6_000
"""In a corpus with more different words than the first, only so many of them are weighed as questions."""

_SURE = 0.8
"""A word counts as covered once its lemma is this likely, and some answer shows its tags."""

_CLASSES = 0.3
"""The share of an analysis's chance that comes from the classes. They say little of how sure they are."""


class Scorer:
    """What a grammar's answers imply for the words of a corpus. With no corpus, they are the only words."""

    def __init__(
        self,
        grammar: Grammar,
        corpus: Corpus | None = None,
        progress: Progress = silent,
        *,
        former: Scorer | None = None,
    ) -> None:
        """A `former` scorer saves fitting again, if only the proposed classes have changed since."""
        self._grammar, self._fold = grammar, grammar.orthography.normalize
        self._bare = partial(bare_lemma, grammar)
        self.knowledge = known = Knowledge(grammar, corpus)
        self._most = _COMMONEST if len(known.corpus.counts) > _LARGE else None
        self._basis = corpus, grammar.words, grammar.entries, grammar.decisions, grammar.approved
        is_same = former and former._basis == self._basis
        self._beliefs: Beliefs = (
            former._beliefs if former and is_same else known.beliefs(self._most, progress)
        )
        self._in_classes = lru_cache(maxsize=256)(self._read_in_classes)
        beliefs = self._beliefs
        words, done = beliefs.vocabulary.words, {*known.settled, *(answer[0] for answer in known.answers)}
        wanted = np.array([word not in done for word in words], np.bool_) & (beliefs.vocabulary.counts > 0)
        rare = (x for x in known.corpus.counts if x not in beliefs.vocabulary.numbers and x not in done)
        ranked = ((words[number], gain) for number, gain in by_gain(beliefs, wanted))
        self._waiting = chain(ranked, ((word, 0.0) for word in rare))
        self._gains: dict[str, float] = {}
        self._asked: list[str] = []
        sure = ((beliefs.lemma_chances > _SURE) & (beliefs.familiar > 0.5))[beliefs.rows] & wanted
        tokens = beliefs.vocabulary.counts @ sure + sum(known.corpus.counts.get(word, 0) for word in done)
        self.coverage = float(tokens) / max(known.corpus.tokens, 1)
        """The share of the corpus's tokens that are answered, approved, or inferred with confidence."""

    def believed(self, progress: Progress = silent) -> list[Belief]:
        """The answers, and the likeliest analysis of every other word of the corpus."""
        return (self.knowledge.beliefs(None, progress) if self._most else self._beliefs).all()

    def questions(self) -> Iterator[str]:
        """The corpus's words, the one whose answer would teach the most first."""
        for place in range(len(self.knowledge.corpus.counts)):
            for word, gain in islice(self._waiting, place == len(self._asked)):
                self._gains[word] = gain
                self._asked.append(word)
            if place == len(self._asked):
                return
            yield self._asked[place]

    def gain(self, word: str) -> float:
        """The share of a text that the answer to one of the `questions` so far is expected to put right."""
        return self._gains.get(word, 0.0) / max(self.knowledge.corpus.tokens, 1)

    def analyses(self, word: str, limit: int = 5, *, lemma: str | None = None) -> list[Candidate]:
        """Any word's analyses, or only those with a given lemma.

        First comes what `analyze --guess` would give once the classes are approved, and then the likeliest.
        """
        return [self._described(self._fold(word), x) for x in self.choices(word, lemma, limit)]

    def choices(self, word: str, lemma: str | None = None, limit: int = 40) -> list[Candidate]:
        """The same without `like` and `explains`, which is quicker."""
        word, beliefs = self._fold(word), self._beliefs
        is_believed = word in beliefs.vocabulary.numbers and bool(beliefs.answers or self.knowledge.is_enough)
        guesses = beliefs.guesses(word, limit, lemma and self._bare(lemma)) if is_believed else []
        chances = {(self._bare(own), tags): chance for own, tags, chance in guesses}
        listed = [
            x._replace(
                chance=_CLASSES * x.chance + (1 - _CLASSES) * chances.get((self._bare(x.lemma), x.tags), 0)
            )
            if guesses and word not in self.knowledge.settled
            else x
            for x in self._in_classes(word)
        ]
        believed = [Candidate(own, tags, (1 - _CLASSES) * chance) for own, tags, chance in guesses]
        first = listed[:1]
        if first and not first[0].tags:
            # The cell has no label yet, so the answers suggest one.
            first = [x for x in believed if x.tags and x.lemma == self._bare(first[0].lemma)][:1] or first
        others = sorted([*listed, *believed], key=lambda x: -x.chance)
        found = [*self._taught.get(word, ()), *first, *others]
        if lemma:
            found = [x._replace(lemma=lemma) for x in found if self._bare(x.lemma) == self._bare(lemma)]
        best: dict[tuple[str, Tags], Candidate] = {}
        for candidate in [*found, Candidate(lemma or word, (), 0.0)]:
            name = self._bare(candidate.lemma)
            # A lemma with no tags adds nothing to the same lemma with some.
            if len(best) < limit and (candidate.tags or all(name != other for other, _ in best)):
                best.setdefault((name, candidate.tags), candidate)
        return [self._capitalised_as_taught(candidate) for candidate in best.values()]

    def _read_in_classes(self, word: str) -> list[Candidate]:
        """A word's readings in the classes, or else with a new stem, by the weights that an export has."""
        model, index = self._model
        listed = [x for own in dict.fromkeys((word, word.capitalize())) for x in index.readings(own)]
        listed = [x for x in listed if x.word == word] or listed
        listed = [x for x in listed if x.cls.status == "approved"] or listed
        found: list[tuple[float, Reading]] = [
            (model.weights.reading(x) if listed[1:] else 0, x) for x in listed
        ]
        found = sorted(found or model.guesses(word), key=lambda pair: pair[0])
        odds = [exp(found[0][0] - weight) for weight, _ in found]
        return [
            Candidate(reading.lexeme.lemma, self._tags(reading), own / (sum(odds) + 0.25))
            for own, (_, reading) in zip(odds, found, strict=True)
        ]

    def _tags(self, reading: Reading) -> Tags:
        return tags_of(reading) if has_label(reading) else self._labels.get(_place(reading), ())

    @cached_property
    def _labels(self) -> dict[Hashable, Tags]:
        """What the answers say of the cells that they stand in, which may not have been labelled yet."""
        return {
            _place(reading): tags
            for form, lemma, tags in self._beliefs.answers[::-1]
            for reading in self._model[1].readings(form)
            if reading.cls.inflects and form != lemma == self._bare(reading.lexeme.lemma)
        }

    @cached_property
    def _model(self) -> tuple[ClassModel, FormIndex]:
        grammar, counts = self._grammar, self.knowledge.corpus.counts
        classes = [cls for cls in grammar.classes if cls.status != "rejected"]
        common = dict(islice(counts.items(), self._most))
        return ClassModel(grammar, classes, common), FormIndex(grammar, classes)

    @cached_property
    def _taught(self) -> dict[str, list[Candidate]]:
        taught = defaultdict(list)
        for word in self._grammar.words:
            taught[self._fold(word.form)].append(Candidate(word.lemma, word.tags, 1.0))
        return taught

    @cached_property
    def _by_tags(self) -> dict[Tags, list[Answer]]:
        groups = defaultdict(list)
        for answer in self._beliefs.answers:
            groups[answer[2]].append(answer)
        return groups

    @cached_property
    def _capitalised(self) -> set[str]:
        """The first tags of the lemmas that are mostly taught with a capital, as German nouns are."""
        votes: Counter[str] = Counter()
        for word in (word for word in self._grammar.words if word.tags):
            votes[word.tags[0]] += 1 if word.lemma[:1].isupper() else -1
        return {tag for tag, vote in votes.items() if vote > 1}

    def _capitalised_as_taught(self, candidate: Candidate) -> Candidate:
        lemma, tags, chance = candidate[:3]
        if chance < 1 and tags and tags[0] in self._capitalised and self._fold(lemma.capitalize()) == lemma:
            return candidate._replace(lemma=lemma.capitalize())
        return candidate

    def _described(self, word: str, candidate: Candidate) -> Candidate:
        lemma, tags, chance = candidate[:3]

        def likeness(answer: Answer) -> tuple[bool, int]:
            same_change = len(answer[0]) - len(answer[1]) == len(word) - len(lemma)
            return same_change, shared_start(answer[0][::-1], word[::-1]) + shared_start(answer[0], word)

        others = [answer for answer in self._by_tags.get(tags, ()) if tags and answer[0] != word]
        explains = tuple(form for form in self._beliefs.forms(self._bare(lemma)) if form != word)
        return Candidate(lemma, tags, chance, max(others, key=likeness)[0] if others else "", explains)


def _place(reading: Reading) -> Hashable:
    return reading.cls.id, reading.cell.template, *(x.form for _, x in reading.before + reading.after)


def ask(grammar: Grammar, corpus: Corpus, count: int = 20, *, scorer: Scorer | None = None) -> list[Question]:
    """The corpus words whose answers would teach the most, best first. They differ in what they would teach.

    Words that `grammar` has answered or skipped are left out, even if `scorer` was fitted before that.
    """
    scorer, fold = scorer or Scorer(grammar, corpus), grammar.orthography.normalize
    done = {*grammar.skipped, *(fold(word.form) for word in grammar.words if is_answer(word))}
    words = islice((word for word in scorer.questions() if word not in done), max(count, 0))
    return [Question(word, corpus.counts.get(word, 0), tuple(scorer.analyses(word))) for word in words]
