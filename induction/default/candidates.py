"""Candidate classes: each seed pair of endings, with all the cells that its stems imply.

The stems with both `-ar` and `-ó` imply `-ado`, `-aban` and twenty more, and those imply `-ar` and `-ó` in
return. The stems with `-ar` and `-ación` imply the same, but nothing implies `-ación`: that seed is dropped.
"""

from __future__ import annotations

from itertools import combinations

import numpy as np

from induction.default.arrays import Mask
from induction.default.endings import Endings
from induction.default.pairs import Pairs
from induction.default.paradigms import EVEN, RICH, Paradigm, implied_by, parted

ENDINGS = 300
MOST_SEEDS = 150
ONE_SIDED = 0.3
MUTUAL = 0.06
"""Two classes differ if one lacks the first share of the other, or each lacks the second."""


def candidates(index: Endings) -> list[Paradigm]:
    """Paradigms that differ from one another, those with the best-supported seeds first."""
    pairs = Pairs(index, ENDINGS)
    found: list[Paradigm] = []
    explained: list[tuple[set[int], Mask]] = []
    tried = 0
    for seed in pairs.seeds():
        stems = pairs.present[seed[0]] & pairs.present[seed[1]]
        if any(cells.issuperset(seed) and theirs[stems].mean() > 0.6 for cells, theirs in explained):
            continue
        if (tried := tried + 1) > MOST_SEEDS:
            break
        paradigm = implied_by(index, pairs.stems[stems], pairs.endings[list(seed)])
        cells = pairs.ranks(paradigm.cells)
        # A small table with rival endings is an accident, such as `e.i`. Its parts have seeds of their own.
        if len(paradigm.rivals) and len(cells) < RICH:
            continue
        if all(_obligatory(pairs, ending, cells) for ending in seed):
            fresh = [part for part in parted(index, paradigm) if not any(_alike(part, old) for old in found)]
            if fresh:
                found += fresh
                explained.append((set(cells), stems | (pairs.present[cells].sum(0) > max(2, len(cells) / 5))))
    return found


def _obligatory(pairs: Pairs, ending: int, cells: list[int]) -> bool:
    """Whether two other cells imply an ending. Those built on it, as `-aciones` is, have no say."""
    others = [cell for cell in cells if not pairs.spelled[cell].startswith(pairs.spelled[ending])]
    witnesses = list(combinations(others[:4], 2))
    if sure := [pair for pair in witnesses if pairs.part_ways(*pair)]:
        return any(pairs.implication(pair, ending) >= EVEN for pair in sure)
    # Two endings that start alike, such as `-a` and `-as`, also gather stems that really end later.
    return not witnesses or any(pairs.implication(pair, ending) >= EVEN - 0.15 for pair in witnesses)


def _alike(one: Paradigm, other: Paradigm) -> bool:
    """Whether two paradigms differ only as two samples of one class would."""
    lacks = _lacking(one, other), _lacking(other, one)
    return max(lacks) < ONE_SIDED and min(lacks) < MUTUAL


def _lacking(one: Paradigm, other: Paradigm) -> float:
    """The share of the other's sightings that are in cells which the one's stems clearly do not have."""
    cells = set(one.cells.tolist())
    shared = np.array([cell in cells for cell in other.cells.tolist()])
    if shared.sum() < 2:
        return 1.0
    shown = dict(zip(one.endings.tolist(), one.shown.tolist(), strict=True))
    mine, theirs = np.array([shown.get(cell, 0) for cell in other.cells.tolist()]), other.shown[other.core]
    due = theirs * mine[shared].sum() / theirs[shared].sum()
    return float(other.rates[~shared & (mine + 1 / len(one.stems) < 0.45 * due)].sum())
