"""The words of a corpus as arrays.

All the words stand end to end in one array of letters. Running sums along it give any piece of any word,
such as the `habl` of `hablaban`, a fingerprint and a probability in one subtraction.
"""

from __future__ import annotations

from collections.abc import Mapping

import numpy as np
from numpy.typing import NDArray

from induction.default.arrays import Floats, Ints, total

_BASE = 0x9E3779B97F4A7C15


def damped(counts: Floats) -> Floats:
    """How many independent sightings each count is worth: a word that is used once is soon used again."""
    return np.asarray((counts > 0) + np.log(np.maximum(counts, 1)))


class Vocabulary:
    """Words in which every character is one letter, commonest first."""

    def __init__(self, counts: Mapping[str, int]) -> None:
        self.words = counts.keys()
        self.size = len(counts)
        self.counts: Floats = np.maximum(np.fromiter(counts.values(), np.float64), 1)
        self.weights = damped(self.counts)
        self._text = "".join(counts)
        lengths = np.fromiter(map(len, counts), np.int64)
        self.ends = np.cumsum(lengths)
        self.starts = self.ends - lengths

        points = np.frombuffer(self._text.encode("utf-32-le", "surrogatepass"), np.uint32)
        ranks = np.cumsum(np.bincount(points).clip(max=1))
        self.letters: Ints = ranks[points]
        """Numbered from 1."""
        self.alphabet = int(ranks[-1]) + 1

        powers = np.cumprod(np.full(len(points), _BASE, np.uint64))
        self._inverses = np.cumprod(np.full(len(points) + 1, pow(_BASE, -1, 2**64), np.uint64))
        self._sums = np.append(np.uint64(0), np.cumsum(self.letters.astype(np.uint64) * powers))

        previous = np.roll(self.letters, 1)
        previous[self.starts] = 0
        _, pairs, seen = np.unique(
            previous * self.alphabet + self.letters, return_inverse=True, return_counts=True
        )
        single = total(self.letters)
        single[0] = self.size
        self._chain = np.cumsum(np.log(seen[pairs] / single[previous]))
        initial = total(self.letters[self.starts], size=self.alphabet) / self.size
        self._edges = np.log((initial + single / single.sum()) / 2 * self.size / len(points))

    def fingerprints(self, starts: Ints, ends: Ints) -> NDArray[np.uint64]:
        """Equal for pieces that are spelled alike, and 0 for empty ones."""
        return (self._sums[ends] - self._sums[starts]) * self._inverses[starts]

    def chance(self, starts: Ints, ends: Ints) -> Floats:
        """The log of how many words would be built on each piece by accident, judging by letter pairs."""
        spelling = self._edges[self.letters[starts]] + self._chain[ends - 1] - self._chain[starts]
        return np.asarray(np.maximum(spelling + np.log(self.size), -200))

    def pieces(self, starts: Ints, ends: Ints) -> list[str]:
        return [self._text[start:end] for start, end in zip(starts.tolist(), ends.tolist(), strict=True)]
