"""The teacher's channel model: how well a hearer could tell some tags from an affix alone.

A model that spells from left to right may drift into a commoner affix, and give `-amos` for the first person
singular. Here each tag has a logistic regression over the affix's n-grams, and `mos` speaks for the plural.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Sequence

import numpy as np
from numpy.typing import NDArray
from scipy import sparse
from scipy.special import expit

from induction.build.labels import Label
from induction.loglinear import dot, minimize

Floats = NDArray[np.float32]

Placed = tuple[int, str]
"""An affix's position, and its letters as archiphonemes."""

_LONGEST, _DECAY, _STEPS = 3, 0.3, 25
"""The letters of an n-gram, the L2 penalty, and the steps of L-BFGS."""


def _ngrams(affix: Placed) -> list[Placed]:
    position, text = affix[0], f"^{affix[1]}$"
    parts = (text[start : start + n] for n in range(1, _LONGEST + 1) for start in range(len(text) - n + 1))
    return [(position, part) for part in dict.fromkeys((text, *parts))]


class Channel:
    def __init__(self, examples: Iterable[tuple[Placed, Label, float]]) -> None:
        totals: dict[tuple[Placed, Label], float] = defaultdict(float)
        for affix, label, weight in examples:
            totals[affix, label] += weight
        affixes, labels = zip(*totals, strict=True)
        self._tags = {tag: number for number, tag in enumerate(sorted(frozenset().union(*labels)))}
        self._ngrams = {x: n for n, x in enumerate(dict.fromkeys(x for y in affixes for x in _ngrams(y)))}
        features, has = self._features(affixes), self._has(labels)
        weights = np.array([min(x, x**0.5) for x in totals.values()], np.float32)[:, None]

        def loss(point: Floats) -> tuple[float, Floats]:
            odds = features @ point
            value = (weights * (np.logaddexp(0, odds) - has * odds)).sum() + _DECAY / 2 * dot(point, point)
            return float(value), features.T @ (weights * (expit(odds) - has)) + _DECAY * point

        start = np.zeros((len(self._ngrams), len(self._tags)), np.float32)
        self._weights = minimize(loss, start, _STEPS, 2e-3)

    def _has(self, labels: Sequence[Label]) -> Floats:
        has = np.zeros((len(labels), len(self._tags)), np.float32)
        for row, label in zip(has, labels, strict=True):
            row[[self._tags[tag] for tag in label if tag in self._tags]] = 1
        return has

    def _features(self, affixes: Sequence[Placed]) -> sparse.csr_array:
        rows = [[self._ngrams[x] for x in _ngrams(affix) if x in self._ngrams] for affix in affixes]
        columns, starts = [x for row in rows for x in row], np.cumsum([0, *map(len, rows)])
        shape = len(rows), len(self._ngrams)
        return sparse.csr_array((np.ones(len(columns), np.float32), columns, starts), shape)

    def scores(self, pairs: Sequence[tuple[Placed, Label]]) -> Floats:
        """For each pair, the log of the chance that its affix has just those tags."""
        numbers = {pair: number for number, pair in enumerate(dict.fromkeys(pairs))}
        affixes, labels = zip(*numbers, strict=True)
        odds = self._features(affixes) @ self._weights
        scores: Floats = (self._has(labels) * odds - np.logaddexp(0, odds)).sum(axis=1)
        return scores[[numbers[pair] for pair in pairs]]
