"""Scraps of a class folded back into it.

In a small corpus each verb shows two or three cells, and one class can come out as several: `ar.ó.aron` and
`ó.a.an`, which never contradict each other, and `r.do.mos`, whose stems nearly all end in `a`. If they end in
`e` and `i`, then `ar.ado.amos` still shows where the cut belongs, and they are two conjugations of their own.
"""

from __future__ import annotations

import numpy as np

from induction.default.arrays import descending, total
from induction.default.endings import Endings
from induction.default.paradigms import Paradigm, implied_by

THEMES = 3
THEMATIC = 0.85
"""Stems may have swallowed a theme vowel if that many last letters account for this share of them."""
FEWEST_STEMS = 5


def folded(index: Endings, paradigms: list[Paradigm]) -> list[Paradigm]:
    """The paradigms, largest first, with overlapping ones united and those that are cut late left out."""
    united = _united(index, paradigms)
    kept = [paradigm for paradigm in united if not any(_cut_late(index, paradigm, host) for host in united)]
    parts = [_by_theme(index, paradigm, kept) for paradigm in kept]
    if not any(parts):
        return kept
    return _united(index, [x for old, new in zip(kept, parts, strict=True) for x in new or [old]])


def _united(index: Endings, paradigms: list[Paradigm]) -> list[Paradigm]:
    united: list[Paradigm] = []
    for paradigm in sorted(paradigms, key=lambda paradigm: -paradigm.words):
        for place, host in enumerate(united):
            if union := _union(index, host, paradigm):
                united[place] = union
                break
        else:
            united.append(paradigm)
    return united


def _by_theme(index: Endings, paradigm: Paradigm, hosts: list[Paradigm]) -> list[Paradigm]:
    """A paradigm for each last letter of the stems, cut before it, if a richer class is cut so. Else none."""
    splits, last = index.splits, index.edges[0][paradigm.stems]
    themes = descending(total(last))[:THEMES]
    if np.isin(last, themes).mean() < THEMATIC or not any(_has_theme(index, paradigm, x) for x in hosts):
        return []
    parts = []
    for theme in themes:
        _, rows = index.forms(paradigm.stems[last == theme])
        # The next row cuts the same word a letter earlier, if it can be cut there.
        rows = rows[np.isin(splits.suffix[rows], paradigm.cells) & (rows + 1 < len(splits))] + 1
        rows = rows[splits.word[rows] == splits.word[rows - 1]]
        cells, stems = np.unique(splits.suffix[rows]), index.distinct(rows)
        if len(stems) >= FEWEST_STEMS and len(cells) > 1:
            anchors = descending(total(splits.suffix[rows]))[:2]
            parts.append(implied_by(index, stems, anchors, cells))
    return parts


def _has_theme(index: Endings, paradigm: Paradigm, host: Paradigm) -> bool:
    """Whether a rich class has much of a paradigm after one and the same letter, and in a main cell too."""
    theirs, cells = index.spelled(host.cells), np.array(index.spelled(paradigm.cells))
    for letter in {ending[0] for ending in theirs[:5] if ending and ending[1:] in cells}:
        inside = np.array([letter + cell in theirs for cell in cells])
        if len(theirs) >= 5 and (cells[inside] != "").sum() > 1 and paradigm.rates[inside].sum() >= 0.35:
            return True
    return False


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
