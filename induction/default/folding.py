"""Scraps of a class folded back into it.

In a small corpus each verb shows two or three cells, and one class can come out as several: `ar.ó.aron` and
`ó.a.an`, which never contradict each other, and `r.do.mos`, whose stems nearly all end in `a`.
"""

from __future__ import annotations

import numpy as np

from induction.default.arrays import total
from induction.default.endings import Endings
from induction.default.paradigms import Paradigm, implied_by


def folded(index: Endings, paradigms: list[Paradigm]) -> list[Paradigm]:
    """The paradigms, largest first, with overlapping ones united and those that are cut late left out."""
    united: list[Paradigm] = []
    for paradigm in sorted(paradigms, key=lambda paradigm: -paradigm.words):
        for place, host in enumerate(united):
            if union := _union(index, host, paradigm):
                united[place] = union
                break
        else:
            united.append(paradigm)
    return [paradigm for paradigm in united if not any(_cut_late(index, paradigm, host) for host in united)]


def _union(index: Endings, one: Paradigm, other: Paradigm) -> Paradigm | None:
    shared = np.intersect1d(one.cells, other.cells)
    smaller = min(len(one.cells), len(other.cells))
    if smaller < 5 or len(shared) < smaller / 2:
        return None
    stems = index.distinct(np.append(one.stems, other.stems))
    union = implied_by(index, stems, shared, np.append(one.cells, other.cells))
    return None if len(union.rivals) else union


def _cut_late(index: Endings, paradigm: Paradigm, host: Paradigm) -> bool:
    """Whether a paradigm is part of a richer one, once its stems' usual last letter or two are moved over."""
    if len(host.cells) < max(5, len(paradigm.cells)):
        return False
    theirs = set(index.spelled(host.cells))
    for width, edge in enumerate(index.edges, 1):
        usual = paradigm.stems[edge[paradigm.stems] == total(edge[paradigm.stems]).argmax()]
        letters = index.splits[usual[:1]].stems()[0][-width:]
        inside = [letters + ending in theirs for ending in index.spelled(paradigm.cells)]
        if len(usual) >= 0.6 * len(paradigm.stems) and paradigm.rates[inside].sum() >= 0.5:
            return True
    return False
