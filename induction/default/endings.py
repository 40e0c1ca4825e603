"""Every stem and ending of a vocabulary, indexed so that a stem's words are found at once."""

from __future__ import annotations

from functools import cached_property

import numpy as np

from induction.default.arrays import Floats, Ints, numbered, spread, total
from induction.default.splits import Splits


def _directory(keys: Ints) -> tuple[Ints, Ints, Ints]:
    """The positions sorted by key, and for each key where its run starts and how long it is."""
    sizes = np.bincount(keys)
    return np.sort(keys * len(keys) + np.arange(len(keys))) % len(keys), np.cumsum(sizes) - sizes, sizes


class Endings:
    """Wraps the splits into a stem and a suffix. A stem is passed around as any one row that has it."""

    def __init__(self, splits: Splits) -> None:
        self.splits = splits
        self.vocabulary = splits.vocabulary
        self.words = total(splits.suffix)
        """For each ending, the words that end so."""
        self._examples = np.zeros(len(self.words), np.int64)
        self._examples[splits.suffix] = np.arange(len(splits))

    @cached_property
    def _by_stem(self) -> tuple[Ints, Ints, Ints]:
        return _directory(self.splits.stem)

    @cached_property
    def _by_ending(self) -> tuple[Ints, Ints, Ints]:
        """Of the rows as `_by_stem` orders them."""
        return _directory(self.splits.suffix[self._by_stem[0]])

    def forms(self, stems: Ints) -> tuple[Ints, Ints]:
        """Every row that has one of these rows' stems: which of them it has, and the row."""
        order, firsts, sizes = self._by_stem
        numbers = self.splits.stem[stems]
        owner, place = spread(sizes[numbers])
        return owner, order[firsts[numbers][owner] + place]

    def with_endings(self, endings: Ints) -> Ints:
        """Every row that has one of the endings, stem by stem."""
        order, firsts, sizes = self._by_ending
        owner, place = spread(sizes[endings])
        return self._by_stem[0].take(np.sort(order[firsts[endings][owner] + place]))

    def distinct(self, rows: Ints) -> Ints:
        """One of the rows for each stem."""
        return rows[numbered(self.splits.stem[rows])[1]]

    def spelled(self, endings: Ints) -> list[str]:
        return self.splits[self._examples[endings]].suffixes()

    @cached_property
    def edges(self) -> tuple[Ints, Ints]:
        """For each row, a number for the stem's last letter, and one for its last two."""
        letters, splits = self.vocabulary.letters, self.splits
        last = letters[splits.end - 1]
        pair = last * self.vocabulary.alphabet + letters[np.maximum(splits.end - 2, splits.start)]
        return last, (np.cumsum(np.bincount(pair) > 0) - 1)[pair]

    @cached_property
    def _edge_shares(self) -> list[Floats]:
        return [(total(edge) + 0.1) / len(edge) for edge in self.edges]

    def typicality(self, stems: Ints, rows: Ints) -> Floats:
        """The log of how much likelier each row's stem is to end as it does, if it is like the `stems`."""
        (last, pair), (last_shares, pair_shares) = self.edges, self._edge_shares
        by_last = (total(last[stems], size=len(last_shares)) / last_shares + 3) / (len(stems) + 3)
        seen = total(pair[stems], size=len(pair_shares))
        kept = np.maximum(seen - 0.75, 0)
        spare = 5 + (seen - kept).sum()
        ratio = ((kept / pair_shares)[pair[rows]] + spare * by_last[last[rows]]) / (len(stems) + 5)
        return np.asarray(np.log(ratio))
