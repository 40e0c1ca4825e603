"""Which cells a stem takes, where cells with the same tags differ in the sounds that they follow.

The first whose condition holds wins, and one with no condition is for everywhere else. Each condition is a
bit, so a stem is tested once for all the cells.
"""

from __future__ import annotations

from collections import defaultdict
from functools import lru_cache

from grammars.contexts import Context, tester
from grammars.model import Cell, Names, Stem, Tags
from grammars.spelling import LetterSet

_MOST_STEMS, _MOST_CLASSES = 50_000, 256
"""How many of each are remembered."""


class CellVariants:
    def __init__(self, cells: tuple[Cell, ...], sets: tuple[LetterSet, ...]) -> None:
        self.cells, self.sets = cells, sets
        self.conditioned = [cell for cell in cells if cell.when]
        self._bits: dict[Context, int] = {}
        self._rivals: dict[tuple[Tags, Names, Names], list[int]] = defaultdict(list)
        for cell in self.conditioned:
            assert cell.when
            bit = self._bits.setdefault(cell.when, 1 << len(self._bits))
            if cell.tags:
                self._rivals[cell.tags, cell.requires, cell.excludes].append(bit)
        testers = [(bit, tester(context, sets)) for context, bit in self._bits.items()]
        self._masks: dict[int, tuple[int, int]] = {}
        self._own = set(map(id, cells))

        @lru_cache(maxsize=_MOST_STEMS)
        def conditions_met(stem: Stem) -> int:
            letters = "".join(stem)
            return sum([bit for bit, holds in testers if holds(letters)])

        self.conditions_met = conditions_met
        """Stems with the same bits take the same cells."""

    def takes(self, stem: Stem, cell: Cell) -> bool:
        """Whether a stem's sounds choose a cell, which need not be one of the class's."""
        if (masks := self._masks.get(id(cell))) is None:
            if cell.when and cell.when not in self._bits and not tester(cell.when, self.sets)("".join(stem)):
                return False
            rivals = self._rivals.get((cell.tags, cell.requires, cell.excludes), [])
            own = self._bits.get(cell.when, 0) if cell.when else 0
            masks = sum({own, *(rivals[: rivals.index(own)] if own in rivals else rivals)}), own
            if id(cell) in self._own:
                self._masks[id(cell)] = masks
        deciding, own = masks
        return not deciding or self.conditions_met(stem) & deciding == own


_known: dict[int, CellVariants] = {}


def variants_of(cells: tuple[Cell, ...], sets: tuple[LetterSet, ...]) -> CellVariants:
    """Shared by all who inflect a class. Hashing its cells would cost as much as starting afresh."""
    found = _known.get(id(cells))
    if found is None or (found.sets is not sets and found.sets != sets):
        if len(_known) >= _MOST_CLASSES:
            _known.clear()
        found = _known[id(cells)] = CellVariants(cells, sets)
    return found
