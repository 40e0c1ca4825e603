"""Word classes for stems whose part of speech the files do not give.

Stems are clustered by the affixes that stand next to them: a mixture of multinomials, fitted by EM. A class
is split in two for as long as that pays for its parameters (BIC). Stems that already have a class stay in it.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Hashable, Mapping

import numpy as np
from numpy.typing import NDArray

from induction.glossing.morphs import Morph

_Array = NDArray[np.float64]
_MOST_CLASSES = 8
_MOST_AFFIXES = 300
_ROUNDS = 15
_TRIES = 4
_WORTH = 0.02
"""The share of the log-likelihood that one more class must save. Smaller gains are shades of meaning."""


def cluster(
    neighbours: Mapping[Morph, Counter[Hashable]], settled: Mapping[Morph, str]
) -> dict[Morph, str | int]:
    """For each stem that is not settled, the id of an old class or the number of a new one."""
    stems = list(neighbours)
    totals: Counter[Hashable] = Counter()
    for counts in neighbours.values():
        totals.update(counts.keys())
    columns = {key: n for n, (key, _) in enumerate(totals.most_common(_MOST_AFFIXES))}
    table = np.zeros((len(stems), len(columns)))
    for row, stem in enumerate(stems):
        for key, count in neighbours[stem].items():
            if key in columns:
                table[row, columns[key]] = np.sqrt(count)
    names = list(dict.fromkeys(settled[stem] for stem in stems if stem in settled))
    fixed = np.array([names.index(settled[stem]) if stem in settled else -1 for stem in stems])
    fit, shares = _fitted(table, np.ones((len(stems), max(len(names), 1))), fixed)
    random = np.random.default_rng(0)
    while shares.shape[1] < _MOST_CLASSES and (fixed < 0).sum() > 1:
        tries = []
        for old in np.argsort(-shares.sum(axis=0))[:3]:
            for _ in range(_TRIES):
                moved = shares[:, old] * (table @ random.normal(size=len(columns)) > 0)
                split = np.column_stack([shares, moved])
                split[:, old] -= moved
                tries.append(_fitted(table, split, fixed))
        better, split = max(tries, key=lambda found: found[0])
        parameters = (split[:, -1] @ table >= 1).sum()
        if better - fit < max(parameters * np.log(len(stems)) / 4, -_WORTH * fit):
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
