"""Cells that behave alike (after section 3.5 and Table 4 of Schone and Jurafsky 2001).

English words in `~s` and words in `~ies` both follow `these` and precede `are` more often than words at
large do. So the two cells match, as do `~` and `~y`, and the classes can share their labels.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy import sparse
from scipy.optimize import linear_sum_assignment

from induction.published.conflation.text import Floats, Sparse, Text, unit_rows

_CONTEXT_WORDS = 200
_FEWEST_TOKENS = 5
_CLEAR_MATCH = 0.5

Cells = Sequence[Sequence[str]]


@dataclass(frozen=True, eq=False)
class Contexts:
    numbers: dict[str, int]
    neighbours: Sparse
    """For each word, the common words just before and after it. A frequent word's row is scaled down."""
    counts: Floats
    usual: Floats
    """The square roots of the neighbours' shares among all words."""

    @classmethod
    def of(cls, text: Text) -> Contexts:
        rows = len(text.words)
        columns = min(_CONTEXT_WORDS, rows)
        sides = sparse.hstack([text.neighbours(rows, columns, [offset]) for offset in (-1, 1)], format="csr")
        counts = np.sqrt(text.counts)
        neighbours = sparse.diags_array(1 / counts) @ sides
        numbers = {word: number for number, word in enumerate(text.words)}
        return cls(numbers, neighbours, counts, np.sqrt(neighbours.sum(axis=0) / neighbours.sum()))

    def likeness(self, a: Cells, b: Cells) -> tuple[float, list[tuple[int, int]]]:
        """The best one-to-one matching's mean cosine, weighted by the cells' words; and its clear pairs."""
        (mine, my_weights), (theirs, their_weights) = self._profiles(a), self._profiles(b)
        if not my_weights.any() or not their_weights.any():
            return 0.0, []
        cosines = mine @ theirs.T
        rows, columns = linear_sum_assignment(cosines**2, maximize=True)
        matched = cosines[rows, columns]
        score = sum(
            matched @ w[cells] / w.sum() for w, cells in ((my_weights, rows), (their_weights, columns))
        )
        clear = matched >= _CLEAR_MATCH
        return min(float(score) / 2, 1.0), list(
            zip(rows[clear].tolist(), columns[clear].tolist(), strict=True)
        )

    def _profiles(self, cells: Cells) -> tuple[Floats, Floats]:
        """For each cell, the neighbours that it favours, as a vector of length 1; and its weight."""
        favoured = np.zeros((len(cells), len(self.usual)))
        weights = np.zeros(len(cells))
        for place, words in enumerate(cells):
            numbers = [self.numbers[word] for word in words if word in self.numbers]
            if (self.counts[numbers] ** 2).sum().round() >= _FEWEST_TOKENS:
                seen = self.neighbours[numbers].sum(axis=0)
                favoured[place] = np.maximum(np.sqrt(seen / seen.sum()) - self.usual, 0)
                weights[place] = self.counts[numbers].sum()
        return unit_rows(favoured), weights
