"""A vocabulary as arrays, so that any piece of any word has a fingerprint and a probability at once."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from induction.arrays import Floats, Ints, numbered, spread, total

_BASE = np.uint64(0x9E3779B97F4A7C15)


class Spelling:
    """Words in which every character is one letter.

    A *place* is a point before, between or after a word's letters. All the words' places are numbered in one
    row, so a piece of a word is two numbers: `habl` of `hablaban` runs from its first place to four on.
    """

    def __init__(self, words: Sequence[str]) -> None:
        self.words = words
        self.lengths: Ints = np.fromiter(map(len, words), np.int64)
        self.word, self.offset = spread(self.lengths + 1)
        """For each place, its word and the letters before it."""
        self.starts: Ints = np.flatnonzero(self.offset == 0)
        self.ends: Ints = self.starts + self.lengths
        self._text = "\0".join([*words, ""])
        points = np.frombuffer(self._text.encode("utf-32-le", "surrogatepass"), np.uint32)
        self.letters: Ints = (np.cumsum(np.bincount(points) > 0) - 1)[points]
        """The letter after each place, numbered from 1, and 0 at a word's end."""
        seen = total(self.letters[self.letters > 0])
        self.shares: Floats = (seen + 1e-9) / seen.sum()
        """By letter."""
        powers = np.cumprod(np.full(len(points), _BASE, np.uint64))
        self._inverses = np.cumprod(np.full(len(points), pow(int(_BASE), -1, 2**64), np.uint64))
        self._sums = np.append(np.uint64(0), np.cumsum(self.letters.astype(np.uint64) * powers))
        previous = np.roll(self.letters, 1)
        inside = (previous > 0) & (self.letters > 0)
        pair = numbered(previous * len(seen) + self.letters)[0]
        chances = total(pair)[pair] / (total(previous, inside)[previous] + ~inside)
        self._chain = np.cumsum(np.log(chances) * inside)
        self._first = np.log(self.shares)[self.letters] - self._chain

    def outwards(self, places: Ints) -> Ints:
        """The order that sorts places by how far into their words they lie."""
        return np.argsort(self.offset[places].astype(np.int8), kind="stable")

    def fingerprints(self, start: Ints, end: Ints) -> NDArray[np.uint64]:
        """Equal for pieces that are spelled alike, and 0 for empty ones."""
        return (self._sums[end] - self._sums[start]) * self._inverses[start]

    def chance(self, start: Ints, end: Ints) -> Floats:
        """The log probability of each piece's letters, by bigrams."""
        return np.asarray(self._first[start] + self._chain[end - 1])

    def pieces(self, start: Ints, end: Ints) -> list[str]:
        return [self._text[first:last] for first, last in zip(start.tolist(), end.tolist(), strict=True)]
