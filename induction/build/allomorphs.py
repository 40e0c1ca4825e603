"""The shapes of one cell or affix, sorted by the sounds of its host and by the word's other tags."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from typing import Generic, NamedTuple, TypeVar

from induction.build import cost
from induction.build.conditions import Conditions, Edge, Test

Shape = TypeVar("Shape", bound=str | tuple[str, str, str])

_TRIED, _DEEPEST = 2, 4
"""How many tags are tried as conditions at each step, and how many steps there may be."""


class Use(NamedTuple, Generic[Shape]):
    host: str
    names: frozenset[str]
    """The tags and the slots of the word's other parts."""
    shape: Shape
    weight: float


class Variant(NamedTuple, Generic[Shape]):
    """The shapes in those words that have some names and lack some others."""

    requires: tuple[str, ...]
    excludes: tuple[str, ...]
    rules: tuple[tuple[Test | None, Shape], ...]
    bits: float


def variants(
    uses: Sequence[Use[Shape]], conditions: Conditions, edge: Edge, depth: int = 0
) -> list[Variant[Shape]]:
    """Variants of which just one fits any word."""
    rules, bits = conditions.learn(((use.host, use.shape, use.weight) for use in uses), edge)
    bits += sum(
        cost.spelling(shape if isinstance(shape, str) else shape[0] + shape[1])
        for shape in {shape for _, shape in rules}
    )
    best = [Variant((), (), rules, bits)]
    if depth == _DEEPEST or bits < 2 * cost.WRONG_FORM or len({use.names for use in uses}) == 1:
        return best

    def split(name: str, deeper: int) -> tuple[list[Variant[Shape]], list[Variant[Shape]]]:
        having, lacking = ([x for x in uses if (name in x.names) == has] for has in (True, False))
        return variants(having, conditions, edge, deeper), variants(lacking, conditions, edge, deeper)

    splits = {name: sum(own[0].bits for own in split(name, _DEEPEST)) for name in _telling(uses)[:_TRIED]}
    chosen = min(splits, key=splits.__getitem__, default=None)
    if chosen is None or splits[chosen] + cost.CLASS >= bits:
        return best
    having, lacking = split(chosen, depth + 1)
    return [
        *(x._replace(requires=(chosen, *x.requires), bits=x.bits + cost.CLASS / len(having)) for x in having),
        *(x._replace(excludes=(chosen, *x.excludes)) for x in lacking),
    ]


def _telling(uses: Sequence[Use[Shape]]) -> list[str]:
    """The names that say something of the shape, those that say the most first."""
    grouped: dict[tuple[frozenset[str], Shape], float] = defaultdict(float)
    totals: dict[Shape, float] = defaultdict(float)
    for use in uses:
        grouped[use.names, use.shape] += use.weight
        totals[use.shape] += use.weight
    having: dict[str, dict[Shape, float]] = defaultdict(lambda: defaultdict(float))
    for (names, shape), weight in grouped.items():
        for name in names:
            having[name][shape] += weight
    bits = {
        name: cost.choices(own.values()) + cost.choices(totals[x] - own.get(x, 0) for x in totals)
        for name, own in having.items()
    }
    unsorted = cost.choices(totals.values()) - 1
    return sorted((x for x in bits if bits[x] < unsorted), key=lambda name: (round(bits[name], 3), name))
