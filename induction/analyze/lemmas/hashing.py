"""Strings as polynomial hashes, so that a million slices are cut, joined and counted without making one."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

Hashes = NDArray[np.uint64]
Ints = NDArray[np.int64]
Floats = NDArray[np.float64]
Mask = NDArray[np.bool_]

_BASE, _MIXER = np.uint64(0x9E3779B97F4A7C15), np.uint64(0xD6E8FEB86659FD93)
_POWERS: Hashes = np.cumprod(np.array([1, *[_BASE] * 4096], np.uint64), dtype=np.uint64)


class Strings:
    """Some strings, by number. The empty string hashes to 0."""

    def __init__(self, texts: Sequence[str]) -> None:
        self.texts = texts
        self.lengths: Ints = np.fromiter(map(len, texts), np.int64, len(texts))
        self.offsets: Ints = np.cumsum(self.lengths + 1) - self.lengths - 1
        """Where each string's places begin in an array that has one for every cut of every string."""
        self.codes = np.frombuffer("\0".join([*texts, ""]).encode("utf-32-le"), np.uint32)
        self._prefixes = np.zeros(len(self.codes), np.uint64)
        places, left = self.offsets, self.lengths
        while (going := left > 0).any():
            places, left = places[going] + 1, left[going] - 1
            self._prefixes[places] = (self._prefixes[places - 1] + self.codes[places - 1]) * _BASE
        self.hashes: Hashes = self._prefixes[self.offsets + self.lengths]

    def __len__(self) -> int:
        return len(self.texts)

    def slice(self, which: Ints, start: Ints | int, end: Ints | int) -> Hashes:
        """The hash of `texts[which][start:end]`, with both ends kept within the string."""
        end = np.minimum(np.maximum(end, 0), self.lengths[which])
        start, offsets = np.minimum(np.maximum(start, 0), end), self.offsets[which]
        hashes: Hashes = (
            self._prefixes[offsets + end] - self._prefixes[offsets + start] * _POWERS[end - start]
        )
        return hashes

    def last(self, which: Ints, size: Ints | int) -> Hashes:
        return self.slice(which, self.lengths[which] - size, self.lengths[which])


def joined(left: Hashes, right: Hashes, right_length: Ints) -> Hashes:
    """The hash of two strings, one after the other."""
    return left * _POWERS[right_length] + right


def key(first: Hashes | Ints, *others: Hashes | Ints | Mask) -> Hashes:
    """One hash for a tuple."""
    mixed = first.astype(np.uint64)
    for other in others:
        mixed = (mixed ^ (mixed >> np.uint64(29))) * _MIXER + other.astype(np.uint64) + _BASE
    return mixed


def spread(sizes: Ints) -> tuple[Ints, Ints]:
    """Each number n with each of `range(sizes[n])`."""
    sizes = np.maximum(sizes, 0)
    owners = np.repeat(np.arange(len(sizes)), sizes)
    return owners, np.arange(len(owners)) - (np.cumsum(sizes) - sizes)[owners]


def indicator(numbers: Ints) -> sparse.csr_array:
    """A one in each row, in the column that it names. A row that names -1 is empty."""
    has = numbers >= 0
    starts = np.append(0, np.cumsum(has))
    shape = (len(numbers), int(numbers.max()) + 1)
    return sparse.csr_array((np.ones(starts[-1], np.float32), numbers[has], starts), shape=shape)


class Table:
    """The distinct ones among some keys, in an open-addressed table that is searched for many at once."""

    def __init__(self, keys: Hashes) -> None:
        self.keys, self.numbers = np.unique(keys, return_inverse=True)
        bits = len(self.keys).bit_length() + 2
        self._shift = np.uint64(64 - bits)
        homes = self._homes(self.keys)
        order = np.argsort(homes)
        steps = np.arange(len(order))
        self._slots = np.full((1 << bits) + len(order) + 1, -1, np.int32)
        self._slots[np.maximum.accumulate(homes[order] - steps) + steps] = order

    def _homes(self, keys: Hashes) -> Ints:
        return ((keys * _MIXER) >> self._shift).view(np.int64)

    def find(self, queries: Hashes) -> Ints:
        """The number of each query among `keys`, or -1."""
        places = self._homes(queries)
        found = self._slots[places].astype(np.int64)
        waiting = np.flatnonzero(found >= 0)
        while len(waiting := waiting[self.keys[found[waiting]] != queries[waiting]]):
            places[waiting] += 1
            found[waiting] = self._slots[places[waiting]]
            waiting = waiting[found[waiting] >= 0]
        return found

    def total(self, queries: Hashes, weights: Floats | None = None) -> Floats:
        """For each query, the summed weights of the keys that equal it."""
        sums: Floats = np.bincount(self.numbers, weights, len(self.keys) + 1).astype(np.float64)
        return sums[self.find(queries)]

    def pairs(self, queries: Hashes) -> tuple[Ints, Ints]:
        """The places of each query and each key that are equal."""
        sizes = np.bincount(self.numbers, minlength=len(self.keys) + 1)
        found = self.find(queries)
        asked, step = spread(sizes[found])
        return asked, np.argsort(self.numbers, kind="stable")[(np.cumsum(sizes) - sizes)[found[asked]] + step]
