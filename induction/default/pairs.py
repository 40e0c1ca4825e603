"""The pairs of endings that share the most stems, such as `-ar` and `-ó`. Each is the seed of a class."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from induction.default.arrays import Ints, Mask, descending, numbered, total
from induction.default.endings import Endings
from induction.default.paradigms import evenness

FEWEST_STEMS = 3
SMALLEST = 0.006
"""The least support of a pair, as a share of the best pair's."""


class Pairs:
    """A table of tokens with a row for each common ending, by its rank, and a column for each stem."""

    def __init__(self, index: Endings, height: int) -> None:
        splits = index.splits
        self.endings = descending(total(splits.suffix, splits.shared * splits.trust))[:height]
        self.spelled = index.spelled(self.endings)
        self._words = index.words[self.endings]
        self._rank = np.full(len(index.words), -1)
        self._rank[self.endings] = np.arange(len(self.endings))
        rows = np.flatnonzero(self._rank[splits.suffix] >= 0)
        rows = rows[np.bincount(splits.stem[rows])[splits.stem[rows]] > 1]
        column, examples = numbered(splits.stem[rows])
        self.stems = rows[examples]
        self._trust = splits.trust[self.stems]
        self._tokens = np.zeros((len(self.endings), len(self.stems)), np.float32)
        self._tokens[self._rank[splits.suffix[rows]], column] = index.vocabulary.counts[splits.word[rows]]
        self.present: Mask = self._tokens > 0
        # Whole numbers sum exactly, so the order of the pairs is the same with any matrix library.
        weighted = self.present * np.round(16 * np.sqrt(self._trust)).astype(np.float32)
        self.support = weighted @ weighted.T / 256
        """For two endings, the stems that they share, less the accidents."""

    def ranks(self, endings: Ints) -> list[int]:
        """The ranks of those endings that are common."""
        return [rank for rank in self._rank[endings].tolist() if rank >= 0]

    def part_ways(self, one: int, other: int) -> bool:
        """Whether two endings differ from their first letter on, and so show where the stem ends."""
        return self.spelled[one][:1] != self.spelled[other][:1]

    def seeds(self) -> Iterator[tuple[int, int]]:
        """The pairs that part ways, best supported first."""
        support = np.triu(self.support, 1)
        floor = np.maximum(
            0.03 * np.minimum.outer(self._words, self._words), max(FEWEST_STEMS, SMALLEST * support.max())
        )
        ones, others = np.nonzero(support >= floor)
        for place in descending(support[ones, others]):
            if self.part_ways(ones[place], others[place]):
                yield int(ones[place]), int(others[place])

    def implication(self, given: tuple[int, ...], ending: int) -> float:
        """The evenness of an ending among the stems that have all the given ones."""
        stems = np.flatnonzero(self.present[list(given)].all(0))
        if not len(stems):
            return 0.0
        rest = self._tokens[np.array(given)[:, None], stems].sum(0)
        return float(evenness(self._tokens[ending, stems, None], rest[:, None], self._trust[stems])[0])
