"""The cell that a class's lexemes are cited in.

It is the bare stem, or the base of a rich table, or else a short and common cell. But Russian `арми-и` is
short and common, and hardly ever opens a sentence, as `арми-я` does. A form that can stand first needs no
other word to govern it, and makes the better headword.
"""

from __future__ import annotations

import numpy as np

from induction.default.company import Company
from induction.default.endings import Endings
from induction.default.paradigms import RICH, Paradigm

COMMON = 0.6
"""The least share of stems that show a citation cell, beside the commonest cell's."""
LONGEST_CASE = 3
"""Longer endings differ in more than case: nouns in `-atie` open more lines than verbs in `-eren`."""
FREER = 4
"""How many times more readily a cell must open a line to be cited in place of the obvious one."""


def citation(index: Endings, company: Company, paradigm: Paradigm) -> str:
    cells, shown = index.spelled(paradigm.cells), paradigm.shown[paradigm.core]
    if "" in cells and shown[cells.index("")] >= COMMON * shown[0]:
        return ""
    if len(cells) >= RICH and (base := _base(index, paradigm, cells)):
        return base
    common = np.flatnonzero(shown >= COMMON * shown[0]).tolist()
    telltale = paradigm.rates / index.words[paradigm.cells] ** 0.15
    obvious = min(common, key=lambda place: (len(cells[place]), -telltale[place]))
    if len(cells[obvious]) > LONGEST_CASE:
        return cells[obvious]
    words = index.splits.word[paradigm.forms]
    in_cell = paradigm.cells[:, None] == index.splits.suffix[paradigm.forms]
    weight = 1 / np.sqrt(company.tokens[words].clip(1))
    openings, tokens = (in_cell @ (weight * seen[words]) for seen in (company.openings, company.tokens))
    best = max(
        (place for place in common if len(cells[place]) == len(cells[obvious])), key=openings.__getitem__
    )
    freer = openings[best] * tokens[obvious] > FREER * (openings[obvious] + 0.5) * tokens[best]
    return cells[best if freer else obvious]


def _base(index: Endings, paradigm: Paradigm, cells: list[str]) -> str:
    """A common and telltale cell that others are built on, as `-ará` and `-aron` are on `-ar`, if any."""
    shown = paradigm.shown[paradigm.core]
    family = np.array([sum(cell.startswith(base) for cell in cells) if base else 0 for base in cells])
    best = (family * shown**2 / index.words[paradigm.cells] * (shown >= 0.4 * shown[0])).argmax()
    return cells[best] if family[best] > 1 and len(cells[best]) > 1 else ""
