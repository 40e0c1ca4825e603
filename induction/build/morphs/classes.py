"""Word classes for stems whose part of speech the files do not give.

Stems are clustered by the affixes that stand next to them: a mixture of multinomials, fitted by EM. A class
is split in two for as long as that saves more bits than the class costs. Stems that already have a class
stay in it.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Hashable, Mapping
from heapq import nlargest
from typing import TypeVar

import numpy as np
from numpy.typing import NDArray

from induction.build import cost

Stem = TypeVar("Stem", bound=Hashable)
_Array = NDArray[np.float64]
_MOST_CLASSES = 8
_MOST_AFFIXES = 200
_ROUNDS = 12
_TRIES = 4
"""The splits that are tried for a class. With many parts of speech, only the most even of all those are."""
_WORTH = 0.015
"""The share of the bits that one more class must save. Smaller gains are shades of meaning."""


def cluster(
    neighbours: Mapping[Stem, tuple[Counter[str], ...]], settled: Mapping[Stem, str]
) -> dict[Stem, str | int]:
    """For each stem that is not settled, the id of the class that it is like or the number of a new one.

    `neighbours` counts, for each side of a stem, the words in which each gloss stands next to it.
    """
    stems = list(neighbours)
    keys = Counter((side, x) for own in neighbours.values() for side, seen in enumerate(own) for x in seen)
    columns = {key: n for n, (key, _) in enumerate(keys.most_common(_MOST_AFFIXES))}
    table = np.zeros((len(stems), len(columns)))
    for row, stem in enumerate(stems):
        for side, seen in enumerate(neighbours[stem]):
            for gloss, count in seen.items():
                if (side, gloss) in columns:
                    table[row, columns[side, gloss]] = np.sqrt(count)
    names = list(dict.fromkeys(settled[stem] for stem in stems if stem in settled))
    fixed = np.array([names.index(settled[stem]) if stem in settled else -1 for stem in stems])
    fit, shares = _fitted(table, np.ones((len(stems), max(len(names), 1))), fixed)
    while shares.shape[1] < len(names) + _MOST_CLASSES and (fixed < 0).sum() > len(stems) / 10:
        tries = []
        # A class is split between the stems that have one of its common neighbours, and the rest.
        having = (shares * (fixed < 0)[:, None]).T @ (table > 0)
        evenness = having * (1 - having / (shares.sum(axis=0)[:, None] + 1e-9))
        ranked = np.argsort(-evenness, axis=1, kind="stable")[:, :_TRIES]
        splits = [(old, column) for old, own in enumerate(ranked) for column in own]
        for old, column in nlargest(_TRIES * _MOST_CLASSES, splits, evenness.__getitem__):
            moved = shares[:, old] * (table[:, column] > 0)
            split = np.column_stack([shares, moved])
            split[:, old] -= moved
            tries.append(_fitted(table, split, fixed))
        better, split = max(tries, key=lambda found: found[0])
        affixes = (split[:, -1] @ table >= 1).sum()
        if (better - fit) / np.log(2) < max(cost.CLASS / 2 + affixes, -_WORTH * fit / np.log(2)):
            break
        fit, shares = better, split
    best = shares.argmax(axis=1).tolist()
    return {
        s: names[n] if n < len(names) else n for s, n in zip(stems, best, strict=True) if s not in settled
    }


def _fitted(table: _Array, shares: _Array, fixed: NDArray[np.int_]) -> tuple[float, _Array]:
    """The log-likelihood, and each stem's share in each class."""
    known, fit = np.flatnonzero(fixed >= 0), 0.0
    barred = np.zeros_like(shares)
    barred[known] = -np.inf
    barred[known, fixed[known]] = 0
    shares = shares * (barred == 0)
    for _ in range(_ROUNDS):
        counts = shares.T @ table + 0.02
        scores = table @ np.log(counts / counts.sum(axis=1, keepdims=True)).T + barred
        scores += np.log((shares.sum(axis=0) + 0.1) / len(table))
        top = scores.max(axis=1, keepdims=True)
        shares = np.exp(scores - top)
        total = shares.sum(axis=1, keepdims=True)
        shares /= total
        fit = float((top + np.log(total)).sum())
    return fit, shares
