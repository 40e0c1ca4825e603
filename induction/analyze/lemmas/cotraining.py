"""Parts of speech for rare words, by co-training (Blum and Mitchell 1998) on the words that have no answer.

Answers are mostly common words, so the tagger has seen few of the endings and contexts that rare words have.
Here each of a word's features votes, as in naive Bayes, with what is believed of the *other* words that have
it: `lentamente` follows `rápidamente`, which the tagger was surer of.
"""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np
from scipy import sparse

from induction.analyze.lemmas.candidates import Candidates
from induction.analyze.lemmas.hashing import Table, key
from induction.analyze.lemmas.tagger import Matrix, indicator, softmax

_ROUNDS, _PRIOR = 3, 3
"""A feature's votes start from so many words that are like all words."""

_SMALL = 0.03
"""Added to each part of speech's share, so that a few stray words do not draw others into a small one."""

_FREQUENCY = 0.4
"""How much it counts that a part of speech is a closed one, whose answers were commoner than the others."""


def _views(own: Candidates) -> Iterator[tuple[float, sparse.csr_array]]:
    """Kinds of features, each with its weight and the features of each word."""
    vocabulary = own.vocabulary
    rules, lemmas = (indicator(Table(keys).numbers) for keys in (own.rule, own.lemma))
    yield 0.45, vocabulary.neighbours[own.word]
    yield 0.3, rules
    yield 0.3, lemmas @ (lemmas.T @ rules) - rules
    yield 0.3, indicator(Table(vocabulary.strings.last(own.word, 3)).numbers)
    yield 0.45, indicator(Table(own.lemma_end(2)).numbers)
    yield 0.75, indicator(Table(key(np.digitize(vocabulary.capitals[own.word], (0.15, 0.5)))).numbers)


class _Voters:
    def __init__(self, weight: float, features: sparse.csr_array) -> None:
        self._has = (features > 0).astype(np.float32)
        sizes = np.diff(self._has.indptr)
        self._words = np.repeat(np.arange(len(sizes)), sizes)
        # A word's features are far from independent, so their votes grow as the root of their number.
        shares = (weight / np.sqrt(sizes[self._words])).astype(np.float32)
        places = (shares, np.arange(len(shares)), self._has.indptr)
        self._sum = sparse.csr_array(places, shape=(len(sizes), len(shares)))

    def votes(self, chances: Matrix) -> Matrix:
        """Log odds for each word and part of speech."""
        others = (self._has.T @ chances)[self._has.indices] - chances[self._words]
        votes: Matrix = self._sum @ np.log(np.maximum(others, 0) / (chances.mean(axis=0) + _SMALL) + _PRIOR)
        return votes


def cotrained(own: Candidates, chances: Matrix, tagged: np.ndarray) -> Matrix:
    """Better chances, with a column for each part of speech. The rows `tagged` are answers, and stay."""
    views = [_Voters(*view) for view in _views(own)]
    counts = np.log(np.maximum(own.vocabulary.counts[own.word], 1))
    counts -= counts[tagged].mean()
    closed = np.outer(counts, chances[tagged].T @ counts[tagged] / (chances[tagged].sum(axis=0) + 1))
    scores, found = (np.log(chances + 1e-6) + _FREQUENCY * closed).astype(np.float32), chances
    for _ in range(_ROUNDS):
        found = softmax(scores + sum(view.votes(found) for view in views))
        found[tagged] = chances[tagged]
    return found
