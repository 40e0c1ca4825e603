"""Stems shared out between classes that have many cells in common, as Spanish -er and -ir do.

`debe`, `deben` and `debía` fit both. Only a cell that one of them lacks can tell: `debería` makes the
verb `deber`. A stem with no such form may be in either class, and is doubtful. Where the words' company has
had a say, it has told the classes apart already.
"""

from __future__ import annotations

import numpy as np

from induction.default.arrays import Mask, marked, numbered
from induction.default.cover import Bids
from induction.default.endings import Endings
from induction.default.paradigms import Paradigm

STRAY = 0.15
"""An ending is one class's own if its sister's stems show it less than this much as often."""


def sisters(paradigms: list[Paradigm]) -> Mask:
    """For two classes, whether the second has most of the first one's cells."""
    cells = [set(paradigm.cells.tolist()) for paradigm in paradigms]
    return np.array([[len(one & other) >= max(5, len(one) / 2) for other in cells] for one in cells])


def telling(bids: Bids) -> tuple[Mask, Mask]:
    """The bids whose stems show only a sister class's own endings, and those that nothing tells apart."""
    splits = bids.index.splits
    wrong, untold = np.zeros((2, bids.size), bool)
    if bids.heard:
        return wrong, untold
    for mine, theirs in np.argwhere(sisters(bids.paradigms) & ~np.eye(len(bids.paradigms), dtype=bool)):
        one, other = bids.paradigms[mine], bids.paradigms[theirs]
        claims = bids.joint[bids.cls[bids.joint] == mine]
        claims = claims[numbered(bids.bid[claims])[1]]
        owner, rows = bids.index.forms(bids.row[claims])
        ending, examples = numbered(splits.suffix[rows])
        spelled = splits[rows[examples]].suffixes()
        pro, contra = (
            marked(owner[_own(bids.index, *pair, spelled)[ending]], len(claims))
            for pair in ((one, other), (other, one))
        )
        wrong[bids.bid[claims[~pro & contra]]] = True
        untold[bids.bid[claims[~pro & ~contra]]] = True
    return wrong, untold


def _own(index: Endings, one: Paradigm, other: Paradigm, endings: list[str]) -> Mask:
    """Which endings are cells that only the one class has, or are built on the commonest, as `-erlo` is."""
    theirs = (one.cells[:, None] == other.endings) @ other.shown
    own = index.spelled(one.cells[(theirs < STRAY * one.shown[one.core]) & ~np.isin(one.cells, other.cells)])
    bases = tuple(cell for cell in own[:1] if len(cell) > 1)
    return np.array([ending in own or ending.startswith(bases) for ending in endings], bool)
