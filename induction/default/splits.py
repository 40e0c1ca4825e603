"""Ways to cut words into a prefix, a stem and a suffix, one a row: `habl-aban`, `habla-ban`, `hablab-an`."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from induction.default.arrays import Floats, Ints, Mask, numbered, spread
from induction.default.vocabulary import Vocabulary

SHORTEST_STEM = 2
LONGEST_AFFIX = 16


@dataclass(frozen=True)
class Splits:
    """Equal stems have equal numbers, as do equal prefixes and equal suffixes. An empty affix is 0."""

    vocabulary: Vocabulary
    word: Ints
    start: Ints
    """Where the stem starts among the vocabulary's letters."""
    end: Ints
    stem: Ints
    prefix: Ints
    suffix: Ints

    @classmethod
    def at(cls, vocabulary: Vocabulary, word: Ints, start: Ints, end: Ints) -> Splits:
        def numbers(first: Ints, last: Ints) -> Ints:
            keys = vocabulary.fingerprints(first, last)
            return numbered(keys)[0] + keys.all() if keys.any() else np.zeros_like(word)

        prefix, suffix = numbers(vocabulary.starts[word], start), numbers(end, vocabulary.ends[word])
        return cls(vocabulary, word, start, end, numbers(start, end), prefix, suffix)

    @classmethod
    def of(cls, vocabulary: Vocabulary, *, prefixes: bool = False) -> Splits:
        """Every word whole, and with each possible suffix, or else with each possible prefix."""
        lengths = vocabulary.ends - vocabulary.starts
        word, cut = spread(np.clip(lengths - SHORTEST_STEM, 0, LONGEST_AFFIX) + 1)
        start, end = vocabulary.starts[word], vocabulary.ends[word]
        return cls.at(vocabulary, word, start + cut * prefixes, end - cut * (not prefixes))

    def __len__(self) -> int:
        return len(self.word)

    def __getitem__(self, rows: Mask | Ints) -> Splits:
        columns = (self.word, self.start, self.end, self.stem, self.prefix, self.suffix)
        return Splits(self.vocabulary, *(column[rows] for column in columns))

    def crossed(self, other: Splits) -> Splits:
        """Each of these prefixes with each of the other's suffixes for the same word."""
        sizes = np.bincount(other.word, minlength=self.vocabulary.size)
        mine, place = spread(sizes[self.word])
        theirs = (np.cumsum(sizes) - sizes)[self.word[mine]] + place
        start, end = self.start[mine], other.end[theirs]
        fits = (end - start >= SHORTEST_STEM) | (self.whole[mine] & other.whole[theirs])
        return Splits.at(self.vocabulary, self.word[mine][fits], start[fits], end[fits])

    @property
    def whole(self) -> Mask:
        return np.asarray((self.prefix == 0) & (self.suffix == 0))

    @cached_property
    def shared(self) -> Mask:
        """Whether another row has the same stem."""
        return np.bincount(self.stem)[self.stem] > 1

    @cached_property
    def chance(self) -> Floats:
        return self.vocabulary.chance(self.start, self.end)

    @cached_property
    def trust(self) -> Floats:
        """Near 1 for a stem like `habl`, and near 0 for one like `ca`, which words share by accident."""
        return np.asarray(1 / (1 + 3 * np.exp(self.chance)))

    def stems(self) -> list[str]:
        return self.vocabulary.pieces(self.start, self.end)

    def prefixes(self) -> list[str]:
        return self.vocabulary.pieces(self.vocabulary.starts[self.word], self.start)

    def suffixes(self) -> list[str]:
        return self.vocabulary.pieces(self.end, self.vocabulary.ends[self.word])
