"""Grouping and summing over arrays, in place of loops and dictionaries."""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import NDArray

Ints = NDArray[np.int64]
Floats = NDArray[np.floating[Any]]
Mask = NDArray[np.bool_]


def numbered(keys: NDArray[np.integer[Any]]) -> tuple[Ints, Ints]:
    """A number from 0 for each key, in the keys' order of size, and one position of each number."""
    distinct, numbers = np.unique(keys, return_inverse=True)
    examples = np.empty(len(distinct), np.int64)
    examples[numbers] = np.arange(len(keys))
    return numbers, examples


def runs(keys: Ints) -> Ints:
    """Like `numbered`, without a sort, for keys whose equals stand together."""
    return np.cumsum(np.diff(keys, prepend=keys[:1]) != 0, dtype=np.int64)


def total(index: Ints, weights: Floats | Mask | None = None, size: int = 0) -> Floats:
    """The weights, or ones, summed by index."""
    return np.bincount(index, weights, size).astype(np.float64, copy=False)


def marked(index: Ints, size: int) -> Mask:
    """True at the given indexes."""
    mask = np.zeros(size, bool)
    mask[index] = True
    return mask


def spread(sizes: Ints) -> tuple[Ints, Ints]:
    """For sizes 2 and 3, the owners `0 0 1 1 1` and the places `0 1 0 1 2`."""
    owners = np.repeat(np.arange(len(sizes)), sizes)
    return owners, np.arange(len(owners)) - (np.cumsum(sizes) - sizes)[owners]


def descending(values: Floats | Ints) -> Ints:
    """The positions from the highest value down, equal values in their own order."""
    return np.argsort(-values, kind="stable")


def highest(index: Ints, scores: Floats, size: int) -> Floats:
    """The highest score of each index."""
    top = np.full(size, -np.inf)
    np.maximum.at(top, index, scores)
    return top


def winners(index: Ints, scores: Floats) -> Ints:
    """For each index that occurs, the first position with its highest score."""
    best = np.flatnonzero(scores == highest(index, scores, index.max(initial=0) + 1)[index])
    first = np.full(index.max(initial=0) + 1, -1)
    first[index[best[::-1]]] = best[::-1]
    return first.compress(first >= 0)


def log_factorial(values: Floats | Ints) -> Floats:
    """The log of the gamma function at each value plus one, by Stirling's series."""
    return np.asarray((values + 0.5) * np.log(values + 1) - values - 0.081 + 1 / (12 * values + 12))


def members_of(sizes: Ints, groups: Ints) -> tuple[Ints, Ints]:
    """For rows that lie group by group, a pair for each row of some groups: which of them, and the row."""
    owner, offset = spread(sizes[groups])
    return owner, (np.cumsum(sizes) - sizes)[groups][owner] + offset


def firsts(groups: Ints) -> Ints:
    """Where each run of equal numbers starts."""
    return np.flatnonzero(np.diff(groups, prepend=-1))


def surprise(seen: Floats, due: Floats, absent: float) -> Floats:
    """Poisson's log-likelihood ratio for counts that are under the share `absent` of their due; else 0."""
    return np.asarray((due - seen + seen * np.log((seen + 1e-9) / (due + 1e-9))) * (seen < absent * due))
