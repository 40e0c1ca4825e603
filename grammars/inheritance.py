"""Classes that extend others, by default inheritance: the -ir verbs are the -er verbs but for a few cells.

A class always holds all its cells. What it inherits is whatever it has in common with its parent, key by
key. The file writes only the rest, and an edit to the parent reaches the cells that they have in common.
"""

from __future__ import annotations

from collections.abc import Collection, Sequence
from typing import NamedTuple

from grammars.model import Cell, Grammar, InflectionClass


class Difference(NamedTuple):
    """How a class's cells differ from its parent's."""

    own: tuple[Cell, ...]
    """Those that replace the parent's cells with the same key, or are new."""
    without: tuple[str, ...]
    """The keys of the parent's cells that it lacks."""


def _by_key(cells: Sequence[Cell]) -> dict[str, list[Cell]]:
    groups: dict[str, list[Cell]] = {}
    for cell in cells:
        groups.setdefault(cell.key, []).append(cell)
    return groups


def difference(parent: Sequence[Cell], cells: Sequence[Cell]) -> Difference:
    theirs, ours = _by_key(parent), _by_key(cells)
    own = tuple(cell for cell in cells if ours[cell.key] != theirs.get(cell.key))
    return Difference(own, tuple(key for key in theirs if key not in ours))


def inherit(parent: Sequence[Cell], own: Sequence[Cell], without: Collection[str] = ()) -> tuple[Cell, ...]:
    """The reverse of `difference`: the cells in the parent's order, and then the new ones."""
    waiting = _by_key(own)
    replaced = {*waiting, *without}
    kept = [x for cell in parent for x in (waiting.pop(cell.key, []) if cell.key in replaced else [cell])]
    return (*kept, *(cell for cell in own if cell.key in waiting))


def ancestors(grammar: Grammar, cls: InflectionClass) -> list[InflectionClass]:
    """Its parent, that class's parent and so on. In a circle, the last of them is one met before."""
    found: list[InflectionClass] = []
    seen = {cls.id}
    while parent := next((other for other in grammar.classes if other.id == cls.extends), None):
        found.append(cls := parent)
        if parent.id in seen:
            break
        seen.add(parent.id)
    return found
