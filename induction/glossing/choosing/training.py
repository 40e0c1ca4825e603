"""The weights of the choice in context, from a grammar's examples: conditional maximum likelihood.

A taught sentence is easy to gloss for the grammar that holds it. So the examples are cut into folds, and each
fold's candidates are found as if it had not been taught (jackknifing). That is how the model learns what to
do with new words, and how far to trust a word that was seen once. The evidence is fitted first, then the
cues by AdaGrad, and last the confidence, on sentences that were held back from those.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from functools import cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from grammars.leipzig import UNKNOWN
from grammars.model import Grammar
from grammars.progress import Progress, portion, silent
from induction.glossing.choosing.candidates import Candidates, Taught, labels_of
from induction.glossing.choosing.context import (
    BITS,
    REACH,
    Codes,
    Floats,
    Options,
    Weights,
    confidence_facts,
    cues_at,
    facts_of,
    options_of,
    pair_numbers,
    ranked,
    scored,
    table_of,
    words_in,
)
from induction.glossing.tokens import peel, said_in
from induction.loglinear import minimize, softmax_loss

_STEP = "Learning to choose glosses in context"
_FOLDS = 5
_MOST_WORDS = 60_000
"""Of a larger corpus, only some folds are trained on. All of it is counted."""
_PENALTY = 3.0
"""On the square of each factor's distance from its untrained value."""
_EPOCHS, _BATCH = 2, 64
_RATE, _EVIDENCE_RATE = 0.04, 0.03
"""AdaGrad's first steps. Few, short steps are what keeps the cues from fitting noise."""
_FIRST_SQUARES = 0.3
_HELD_BACK, _STRETCHES = 8, 6
"""One word in so many waits until the confidence has been fitted on it, in so many stretches of text.

They are long, since a new text has other speakers, topics and habits of glossing than its neighbours do.
"""


class Case(NamedTuple):
    """One word of a taught sentence."""

    options: Options
    right: list[bool]
    """Which candidates have the taught gloss; failing those, its affixes around an unknown stem."""
    gloss: str
    place: int


class _Batch(NamedTuple):
    """Some cases as arrays. A hearing is one label at one word; a link gives a candidate one hearing."""

    cases: Sequence[Case]
    evidence: Floats
    group: NDArray[np.intp]
    right: NDArray[np.bool_]
    labels: Codes
    owners: NDArray[np.intp]
    links: NDArray[np.intp]


def _right(options: Options, truth: Taught) -> list[bool]:
    found = [candidate.gloss == truth.gloss for candidate in options.candidates]
    if any(found) or not truth.cut:
        return found
    wanted = labels_of(UNKNOWN, None, truth.cut.before, truth.cut.after)
    return [(x.labels.stem, x.labels.frame) == (wanted.stem, wanted.frame) for x in options.candidates]


def cases_of(grammar: Grammar, whole: Candidates, facts: list[int], progress: Progress) -> Iterator[Case]:
    """Each glossed word of the examples. The facts of their sentences are added to `facts`."""
    evidence, peeled = Weights().evidence, cache(lambda token: peel(token, grammar.orthography))
    sentences = [(list(map(peeled, x.text.split())), said_in(x)) for x in grammar.examples]
    size, left = -(-len(sentences) // _FOLDS), _MOST_WORDS
    for start in range(0, len(sentences), size):
        fold = sentences[start : start + size]
        uses = Counter(
            (x.key, *lines) for tokens, said in fold for x, lines in zip(tokens, said, strict=True) if lines
        )
        candidates = whole.without(uses)
        known: dict[str, Options] = {}
        judged: dict[tuple[str, str, str], tuple[list[bool], str] | None] = {}
        for done, (tokens, said) in enumerate(fold, start):
            if not done % 20:
                progress(_STEP, done / len(sentences))
            if (left := left - len(tokens)) < 0:
                return
            words = [(token.key, lines) for token, lines in zip(tokens, said, strict=True) if token.key]
            for place, (word, lines) in enumerate(words, words_in(facts) + REACH):
                if word not in known:
                    known[word] = options_of(word, scored(candidates(word), evidence))
                if lines and (key := (word, *lines)) not in judged:
                    truths = (x for x in whole.taught.get(word, ()) if (x.word.morphs, x.word.gloss) == lines)
                    judged[key] = next(((_right(known[word], x), x.gloss) for x in truths), None)
                if lines and (verdict := judged[word, *lines]):
                    yield Case(known[word], *verdict, place)
            facts += facts_of(tokens, [known[word] for word, _ in words])


def _batch(cases: Sequence[Case], arrays: dict[int, tuple[Floats, list[int], list[int]]]) -> _Batch:
    """`arrays` keeps each word's evidence and links, since most words come many times."""
    rows: list[int] = []
    hearings: list[int] = []
    labels: list[int] = []
    size = 0
    for options, *_ in cases:
        if id(options) not in arrays:
            arrays[id(options)] = (
                np.array([candidate.evidence for candidate in options.candidates], np.float32),
                [n for n, row in enumerate(options.telling) for _ in row],
                [place for row in options.telling for place in row],
            )
        _, own_rows, own_hearings = arrays[id(options)]
        rows += map(size.__add__, own_rows)
        hearings += map(len(labels).__add__, own_hearings)
        labels += options.labels
        size += len(options.candidates)
    numbers = np.arange(len(cases))
    return _Batch(
        cases,
        np.concatenate([arrays[id(case.options)][0] for case in cases]),
        np.repeat(numbers, [len(case.right) for case in cases]),
        np.array([right for case in cases for right in case.right]),
        np.array(labels, np.uint32),
        np.repeat(numbers, [len(case.options.labels) for case in cases]),
        np.array([rows, hearings], np.intp),
    )


class _Learner:
    def __init__(self, facts: list[int], batches: Sequence[_Batch]) -> None:
        self.pairs = np.zeros(1 << BITS, np.float32)
        self._squares = np.full(1 << BITS, _FIRST_SQUARES, np.float32)
        self._table = table_of(facts)
        self.evidence = _fitted_evidence(batches)
        self._evidence_squares = np.full(len(self.evidence), 10.0)

    def scores(self, batch: _Batch) -> tuple[Floats, Codes, Floats]:
        """Those of a batch's candidates, with the number and the value of each pair."""
        codes, values = cues_at(self._table, [case.place for case in batch.cases])
        numbers, values = pair_numbers(batch.labels, codes[batch.owners]), values[batch.owners]
        heard = np.einsum("ij,ij->i", self.pairs.take(numbers), values)
        context = np.bincount(batch.links[0], heard[batch.links[1]], len(batch.right))
        return np.einsum("ij,j", batch.evidence, self.evidence) + context, numbers, values

    def learn(self, batch: _Batch) -> None:
        scores, numbers, values = self.scores(batch)
        errors = softmax_loss(scores, batch.group, batch.right)[1]
        slope = np.einsum("i,ij", errors, batch.evidence)
        self._evidence_squares += slope**2
        self.evidence -= _EVIDENCE_RATE * slope / np.sqrt(self._evidence_squares)
        by_label = np.bincount(batch.links[1], errors[batch.links[0]], len(batch.labels)).astype(np.float32)
        telling = np.abs(by_label) > 0.01
        numbers, slopes = numbers[telling].ravel(), (values[telling] * by_label[telling, None]).ravel()
        np.add.at(self._squares, numbers, slopes * slopes)
        np.add.at(self.pairs, numbers, np.float32(-_RATE) * slopes / np.sqrt(self._squares.take(numbers)))


def _fitted_evidence(batches: Sequence[_Batch]) -> NDArray[np.float64]:
    """The factors of the evidence alone, on a sample, with a Gaussian prior at their untrained values."""
    usual, batches = np.array(Weights().evidence), batches[:100]
    if not batches:
        return usual
    evidence = np.concatenate([batch.evidence for batch in batches])
    right = np.concatenate([batch.right for batch in batches])
    starts = np.cumsum([0, *(len(batch.cases) for batch in batches)])
    group = np.concatenate([batch.group + start for batch, start in zip(batches, starts, strict=False)])

    def loss(change: NDArray[np.float64]) -> tuple[float, NDArray[np.float64]]:
        value, errors = softmax_loss(np.einsum("ij,j", evidence, usual + change), group, right)
        return value + _PENALTY / 2 * float(change @ change), np.einsum(
            "i,ij", errors, evidence
        ) + _PENALTY * change

    return np.asarray(usual + minimize(loss, np.zeros_like(usual), 25))


def _fitted_confidence(samples: Sequence[tuple[tuple[float, ...], bool]]) -> tuple[float, ...]:
    """Logistic regression, with the same prior."""
    usual = np.array(Weights().confidence)
    facts = np.array([own for own, _ in samples], float).reshape(len(samples), len(usual))
    right = np.array([is_right for _, is_right in samples])

    def loss(change: NDArray[np.float64]) -> tuple[float, NDArray[np.float64]]:
        scores = np.einsum("ij,j", facts, usual + change)
        value = (np.logaddexp(0, scores) - right * scores).sum() + _PENALTY * (change @ change)
        errors = np.exp(-np.logaddexp(0, -scores)) - right
        return float(value), np.einsum("i,ij", errors, facts) + 2 * _PENALTY * change

    return tuple((usual + minimize(loss, np.zeros_like(usual), 40)).tolist() if samples else usual.tolist())


def train(grammar: Grammar, candidates: Candidates, progress: Progress = silent) -> Weights:
    facts: list[int] = []
    cases = list(cases_of(grammar, candidates, facts, portion(progress, 0, 0.7))) if grammar.examples else []
    return fit(cases, facts, len(grammar.examples), portion(progress, 0.7, 1))


def fit(cases: Sequence[Case], facts: list[int], sentences: int, progress: Progress = silent) -> Weights:
    random, arrays = np.random.default_rng(0), {}  # type: ignore[var-annotated]
    stretch = len(cases) // (_HELD_BACK * _STRETCHES) + 1
    held = [case for n, case in enumerate(cases) if n // stretch % _HELD_BACK == 1]
    others = [case for n, case in enumerate(cases) if n // stretch % _HELD_BACK != 1]

    def batches(some: Sequence[Case]) -> list[_Batch]:
        useful = [some[n] for n in random.permutation(len(some)) if any(some[n].right) > all(some[n].right)]
        return [_batch(useful[n : n + _BATCH], arrays) for n in range(0, len(useful), _BATCH)]

    def run(some: Sequence[_Batch], epochs: int) -> None:
        for epoch in range(epochs):
            progress(_STEP, epoch / epochs)
            for n in random.permutation(len(some)):
                learner.learn(some[n])

    first, last = batches(others), batches(held)
    learner = _Learner(facts, first)
    # A few sentences need more passes, to take as many steps.
    epochs = max(_EPOCHS, min(12, 60 // (len(first) + 1)))
    run(first, epochs - 1)
    samples = []
    for start in range(0, len(held), 1000):
        batch = _batch(held[start : start + 1000], arrays)
        scores = iter(learner.scores(batch)[0].tolist())
        for options, right, gloss, _ in batch.cases:
            order = ranked(options, [next(scores) for _ in right])
            samples.append((confidence_facts(options, order), options.candidates[order[0][0]].gloss == gloss))
    run([*first, *last * (epochs - 1)], 1)
    pairs = learner.pairs.astype(np.float16).astype(np.float32)  # As the cache keeps them.
    return Weights(tuple(learner.evidence.tolist()), pairs, _fitted_confidence(samples), sentences)
