"""Which sets of circumfixes the conflation sets share. The paper stops short of this.

The commonest pair of circumfixes that no shape explains yet, say `~ed` and `~ing`, is the seed of a shape.
It grows by the circumfixes that a good share of the seed's stems also take, here `~` and `~s`. Each set then
goes to the shape that explains most of its words with the fewest cells to spare.
"""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from itertools import combinations
from math import log
from typing import NamedTuple

from induction.conflation.sets import Circumfix

Shape = dict[Circumfix, float]
"""Cells, each with the share of the stems that fill it."""

Cuts = Mapping[str, Mapping[Circumfix, str]]
"""The ways to cut one set: for each stem, the words that have it, by their circumfix."""

FEWEST_LEXEMES = 3
_CELL_SHARE = 0.3
_SHORTER_BY = 2
"""`habla` and `hablar` may have the stem `habl`, though they share more."""


class Place(NamedTuple):
    shape: int
    stem: str


def shared_stem(one: str, other: str) -> str:
    """The longest run of letters in both words; of equals, the first."""
    for length in range(min(len(one), len(other)), 0, -1):
        for start in range(len(one) - length + 1):
            if one[start : start + length] in other:
                return one[start : start + length]
    return ""


def cuts_of(words: Sequence[str]) -> Cuts:
    longest = {shared_stem(one, other) for one, other in combinations(words, 2)} - {""}
    stems = {stem[: max(2, len(stem) - less)] for stem in longest for less in range(_SHORTER_BY + 1)}
    return {
        stem: {word.partition(stem)[::2]: word for word in words if stem in word} for stem in sorted(stems)
    }


def find_shapes(sets: Sequence[Cuts]) -> list[Shape]:
    seeds: dict[tuple[Circumfix, ...], list[tuple[int, str]]] = defaultdict(list)
    for number, cuts in enumerate(sets):
        for stem, forms in cuts.items():
            for pair in combinations(sorted(forms), 2):
                if shared_stem(forms[pair[0]], forms[pair[1]]) == stem:
                    seeds[pair].append((number, stem))
    shapes: list[Shape] = []
    explained: set[tuple[str, ...]] = set()
    for pair in sorted(seeds, key=lambda pair: (-len(seeds[pair]), pair)):
        members = [
            (sets[number], stem)
            for number, stem in seeds[pair]
            if tuple(sorted(sets[number][stem][cell] for cell in pair)) not in explained
        ]
        if len(members) < max(FEWEST_LEXEMES, len(seeds[pair]) / 2):
            continue
        shape = max(_grown(members), key=lambda grown: grown[0])[1]
        shapes.append(shape)
        for cuts in sets:
            for forms in cuts.values():
                explained.update(combinations(sorted(forms[cell] for cell in forms if cell in shape), 2))
    return shapes


def _grown(members: Sequence[tuple[Cuts, str]]) -> Iterator[tuple[int, Shape]]:
    """A seed's shape with the words that it explains, as cut and then with shorter stems."""
    for less in range(_SHORTER_BY + 1):
        counts = Counter(cell for cuts, stem in members for cell in cuts.get(stem[: len(stem) - less], ()))
        cells = {cell: n for cell, n in counts.items() if n >= max(2, _CELL_SHARE * len(members))}
        yield sum(cells.values()), {cell: n / (len(members) + 1) for cell, n in cells.items()}


def place_sets(sets: Sequence[Cuts], shapes: Sequence[Shape]) -> list[Place | None]:
    """Each set's shape and stem, if two of its words fit one. A shape that few sets choose is given up."""
    holders: dict[Circumfix, list[int]] = defaultdict(list)
    for number, shape in enumerate(shapes):
        for cell in shape:
            holders[cell].append(number)
    choices = [_choices(cuts, shapes, holders) for cuts in sets]
    closed: set[int] = set()
    while True:
        taken: dict[Place | None, None] = {}
        places = []
        for ranked in choices:
            places.append(next((p for p in ranked if p.shape not in closed and p not in taken), None))
            taken[places[-1]] = None
        sizes = Counter(place.shape for place in places if place)
        smallest = min(sizes, key=lambda shape: (sizes[shape], -shape), default=None)
        if smallest is None or sizes[smallest] >= FEWEST_LEXEMES:
            return places
        closed.add(smallest)


def _choices(cuts: Cuts, shapes: Sequence[Shape], holders: Mapping[Circumfix, list[int]]) -> list[Place]:
    scored = []
    for stem, forms in cuts.items():
        for number, filled in Counter(n for cell in forms for n in holders.get(cell, ())).items():
            if filled > 1:
                fit = sum(
                    log(share if cell in forms else 1 - share) for cell, share in shapes[number].items()
                )
                scored.append((-filled, -round(fit, 9), Place(number, stem)))
    return [place for *_, place in sorted(scored)]
