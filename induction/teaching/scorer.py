"""How likely each analysis of a word is, given the answers, the approved classes and the corpus."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterator
from functools import cached_property
from math import exp
from typing import NamedTuple

import numpy as np

from grammars.forms import Reading
from grammars.matching import FormIndex, Matcher
from grammars.model import TAUGHT, Grammar, Tags
from grammars.progress import Progress, portion, silent
from grammars.scoring.guesses import ClassModel
from induction.corpus import Corpus
from induction.teaching.answers import is_answer, is_headword
from induction.teaching.beliefs import Answer, Belief, Beliefs
from induction.teaching.classes import build_classes
from induction.teaching.questions import by_gain
from induction.teaching.vocabulary import Vocabulary

_ENOUGH = 25

_SURE = 0.8
"""A word counts as covered once its lemma is this likely, and some answer shows its tags."""


class Candidate(NamedTuple):
    """One analysis that a word may have."""

    lemma: str
    tags: Tags
    chance: float
    like: str = ""
    """An answered word that has these tags and inflects in the same way."""
    explains: tuple[str, ...] = ()
    """The corpus's other words that would have this lemma, commonest first."""


class Question(NamedTuple):
    """A word to ask about, with its count in the corpus and its analyses, likeliest first."""

    word: str
    occurrences: int
    candidates: tuple[Candidate, ...]


def is_labelled(reading: Reading) -> bool:
    """Whether a person has said what a reading's tags are."""
    return bool(reading.cell.tags or (reading.cls.pos and len(reading.cls.cells) == 1))


class Scorer:
    """What a grammar's answers imply for the words of a corpus. With no corpus, they are the only words."""

    def __init__(self, grammar: Grammar, corpus: Corpus | None = None, progress: Progress = silent) -> None:
        fold = grammar.orthography.normalize
        if corpus is None:
            counts: Counter[str] = Counter()
            for word in grammar.words:
                counts[fold(word.form)] += word.count
            corpus = Corpus(dict(counts.most_common()), grammar.orthography)
        self.grammar, self.corpus = grammar, corpus
        answers = [(fold(w.form), fold(w.lemma), w.tags) for w in grammar.words if is_answer(w)]
        headwords: dict[str, list[str]] = defaultdict(list)
        for word in filter(is_headword, grammar.words):
            headwords[fold(word.lemma)].append(word.tags[0])
        progress("Reading the corpus's words", 0)
        vocabulary = Vocabulary(corpus, [*(form for form, _, _ in answers), *headwords])
        self.settled = self._settled(vocabulary)
        """The readings of words in the classes that a person has approved and labelled."""
        answered = {form for form, _, _ in answers}
        examples = self._examples(answered, len(answers) // 2 + 10)
        self.beliefs = Beliefs(
            vocabulary, [*dict.fromkeys(answers), *examples], headwords, portion(progress, 0.1, 1)
        )
        self.is_informed = len(answered) + len(headwords) / 4 >= _ENOUGH
        """Whether the answers know the corpus's words better than induction alone does."""
        self._asked: list[str] = []
        wanted = np.array([word not in self.settled for word in vocabulary.words], np.bool_)
        wanted[[vocabulary.numbers[word] for word in answered]] = False
        self._waiting = by_gain(self.beliefs, wanted & (vocabulary.counts > 0))

    def _settled(self, vocabulary: Vocabulary) -> dict[str, list[Reading]]:
        settled = defaultdict(list)
        matcher = Matcher(vocabulary.words)
        for cls in self.grammar.approved:
            if cls.method != TAUGHT and (cls.pos or any(cell.tags for cell in cls.cells)):
                for reading in filter(is_labelled, matcher.readings(self.grammar, cls, cls.members)):
                    settled[reading.word].append(reading)
        return dict(settled)

    def _examples(self, answered: set[str], most: int) -> list[Answer]:
        """A word for each of the commonest cells of the approved classes, to stand beside the answers."""
        fold, examples = self.grammar.orthography.normalize, dict[object, Answer]()
        for word in self.corpus.counts if self.settled else ():
            if (
                len(readings := self.settled.get(word, ())) == 1
                and word not in answered
                and len(examples) < most
            ):
                reading = readings[0]
                examples.setdefault(
                    (reading.cls.id, reading.tags), (word, fold(reading.lexeme.lemma), reading.tags)
                )
        return list(examples.values())

    @cached_property
    def believed(self) -> list[Belief]:
        return self.beliefs.all()

    @cached_property
    def coverage(self) -> float:
        """The share of the corpus's tokens that are answered, approved, or inferred with confidence."""
        beliefs, vocabulary = self.beliefs, self.beliefs.vocabulary
        sure = ((beliefs.lemma_chances > _SURE) & (beliefs.familiar > 0.5))[beliefs.rows]
        sure[[vocabulary.numbers[word] for word in self.settled]] = True
        sure[beliefs.analyses.word[: len(beliefs.answers)]] = True
        return float(vocabulary.counts @ sure) / max(self.corpus.tokens, 1)

    def questions(self) -> Iterator[str]:
        """The corpus's words, the one whose answer would teach the most first."""
        for place in range(len(self.beliefs.vocabulary)):
            if place == len(self._asked):
                if (number := next(self._waiting, None)) is None:
                    return
                self._asked.append(self.beliefs.vocabulary.words[number])
            yield self._asked[place]

    def analyses(self, word: str, limit: int = 5, *, lemma: str | None = None) -> list[Candidate]:
        """Any word's analyses, likeliest first; or only those with a given lemma."""
        word = self.grammar.orthography.normalize(word)
        found = [Candidate(x.lemma, x.tags, 1.0) for x in self._taught.get(word, ())]
        found += [Candidate(x.lexeme.lemma, x.tags, 1.0) for x in self.settled.get(word, ())]
        is_believed = word in self.beliefs.vocabulary.numbers and bool(
            self.beliefs.answers or self.is_informed
        )
        believed = [Candidate(*x) for x in self.beliefs.guesses(word, limit, lemma)] if is_believed else []
        if is_believed and self.is_informed:
            found += believed
        else:
            others = [*self._in_classes(word, not is_believed), *believed]
            found += sorted(others, key=lambda x: not x.tags or (x.chance < 0.2 and is_believed))
        found.append(Candidate(lemma or word, (), 0.0))
        distinct: dict[object, Candidate] = {}
        for candidate in found:
            if lemma in (None, candidate.lemma) and (candidate.tags or candidate.lemma not in distinct):
                distinct.setdefault((candidate.lemma.lower(), candidate.tags), candidate)
                distinct.setdefault(candidate.lemma, distinct[candidate.lemma.lower(), candidate.tags])
        best = list(dict.fromkeys(distinct.values()))[:limit]
        return [x._replace(like=self._like(word, x), explains=self._explains(word, x.lemma)) for x in best]

    def _in_classes(self, word: str, guess: bool) -> list[Candidate]:
        """A word's readings in the classes; with `guess` and none of those, its readings with a new stem."""
        model, index = self._model
        readings = [(model.weights.reading(reading), reading) for reading in index.readings(word)]
        readings = sorted(readings or (model.guesses(word) if guess else []), key=lambda pair: pair[0])
        odds = [exp(readings[0][0] - weight) for weight, _ in readings]
        return [
            Candidate(reading.lexeme.lemma, reading.tags * is_labelled(reading), own / (sum(odds) + 0.25))
            for own, (_, reading) in zip(odds, readings, strict=True)
        ]

    @cached_property
    def _model(self) -> tuple[ClassModel, FormIndex]:
        classes = [cls for cls in self.grammar.classes if cls.status != "rejected"]
        if self.is_informed and not any(cls.method == TAUGHT for cls in classes):
            classes = [
                *(cls for cls in classes if cls.decided),
                *build_classes(self.believed, self.corpus.counts),
            ]
        return ClassModel(self.grammar, classes, self.corpus.counts), FormIndex(self.grammar, classes)

    @cached_property
    def _taught(self) -> dict[str, list[Candidate]]:
        taught = defaultdict(list)
        for word in self.grammar.words:
            taught[self.grammar.orthography.normalize(word.form)].append(
                Candidate(word.lemma, word.tags, 1.0)
            )
        return taught

    @cached_property
    def _by_tags(self) -> dict[Tags, list[Answer]]:
        groups = defaultdict(list)
        for answer in self.beliefs.answers:
            groups[answer[2]].append(answer)
        return groups

    def _like(self, word: str, candidate: Candidate) -> str:
        def likeness(answer: Answer) -> tuple[bool, int]:
            pairs = zip(reversed(answer[0]), reversed(word), strict=False)
            shared = next((n for n, (one, other) in enumerate(pairs) if one != other), len(word))
            return len(answer[0]) - len(answer[1]) == len(word) - len(candidate.lemma), shared

        others = (answer for answer in self._by_tags.get(candidate.tags, ()) if answer[0] != word)
        return max(others, key=likeness, default=("",))[0] if candidate.tags else ""

    def _explains(self, word: str, lemma: str) -> tuple[str, ...]:
        return tuple(
            form for form in self.beliefs.forms(self.grammar.orthography.normalize(lemma)) if form != word
        )


def ask(grammar: Grammar, corpus: Corpus, count: int = 20, *, scorer: Scorer | None = None) -> list[Question]:
    """The corpus words whose answers would teach the most, best first. They differ in what they would teach.

    Words that `grammar` has answered or skipped are left out, even if `scorer` was fitted before that.
    """
    scorer = scorer or Scorer(grammar, corpus)
    fold = grammar.orthography.normalize
    done = {*grammar.skipped, *(fold(word.form) for word in grammar.words if is_answer(word))}
    words = (word for word in scorer.questions() if word not in done)
    return [
        Question(word, corpus.counts.get(word, 0), tuple(scorer.analyses(word)))
        for _, word in zip(range(count), words, strict=False)
    ]
