"""What learnt classes have in common is said once: the `-ir` class extends the `-er` class."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from dataclasses import replace

from grammars.inheritance import difference, inherit
from grammars.model import Cell, InflectionClass

_DEEPEST = 2
"""A reader has to look up no more classes than this to see a whole table."""
_FEWEST = 2
"""The lines that extending must save. It must also save a fifth of them."""


def extended(classes: Sequence[InflectionClass], new: Collection[str]) -> tuple[InflectionClass, ...]:
    """The classes, each new one extending the earlier approved one that leaves it least to say."""
    done: list[InflectionClass] = []
    parents: list[tuple[InflectionClass, set[Cell], set[str]]] = []
    depths: dict[str | None, int] = {None: -1}
    for cls in classes:
        cells, keys = set(cls.cells), {cell.key for cell in cls.cells}
        savings = [
            (len(cells & theirs) - len(their_keys - keys), -depths[parent.id], -number)
            for number, (parent, theirs, their_keys) in enumerate(parents if cls.id in new else ())
            if (parent.pos, parent.citation.arity, parent.slots) == (cls.pos, cls.citation.arity, cls.slots)
        ]
        if savings and (best := max(savings))[0] >= max(_FEWEST, len(cells) / 5):
            parent = parents[-best[2]][0]
            cls = replace(
                cls, extends=parent.id, cells=inherit(parent.cells, *difference(parent.cells, cls.cells))
            )
        depths[cls.id] = depths.get(cls.extends, _DEEPEST) + 1
        if cls.status == "approved" and depths[cls.id] < _DEEPEST:
            parents.append((cls, cells, keys))
        done.append(cls)
    return tuple(done)
