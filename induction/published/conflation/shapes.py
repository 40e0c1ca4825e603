"""Which sets of circumfixes the conflation sets share. The paper stops short of this.

The commonest pair of circumfixes that no shape explains yet, say `~ed` and `~ing`, is the seed of a shape.
It grows by the circumfixes that a good share of the seed's stems also take, here `~` and `~s`. In turns,
each set then goes to the shape that makes its words likeliest, and each shape is refitted to its sets.
A shape is given up if its sets would do nearly as well in others, so few are left.
"""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from itertools import combinations
from math import log
from typing import NamedTuple

from induction.published.conflation.sets import Circumfix, minimal

Cuts = Mapping[str, Mapping[Circumfix, str]]
"""The ways to cut one set: for each stem, the words that have it, by their circumfix."""

_FEWEST_LEXEMES = 3
_ROUNDS = 6
_STRAY = log(0.001)
"""The log probability of a word that fills none of its shape's cells."""
_CELL_COST = 12.0
"""The log likelihood that a shape must gain for each of its cells."""
_CELL_SHARE = 0.3
_SHORTER_BY = 2
"""`habla` and `hablar` may have the stem `habl`, though they share more."""


class _Shape:
    """Cells, each filled by its own share of the stems."""

    def __init__(self, filled: Mapping[Circumfix, int], stems: int) -> None:
        self.odds = {cell: log(n / (stems + 1 - n)) for cell, n in filled.items()}
        self._empty = log(stems) + sum(log(1 - n / (stems + 1)) for n in filled.values())

    def fit(self, cells: Iterable[Circumfix], words: int) -> float:
        """The log likelihood, up to a constant, of a set of `words` words that has these circumfixes."""
        odds = [self.odds[cell] for cell in cells if cell in self.odds]
        return self._empty + sum(odds) + _STRAY * (words - len(odds))


class Place(NamedTuple):
    shape: int
    stem: str


_Choices = list[tuple[float, Place | None]]
"""The places open to a set with their log likelihoods, best first. Last comes no place at all."""


def shared_stem(one: str, other: str) -> str:
    """The longest run of letters in both words; of equals, the first."""
    for length in range(min(len(one), len(other)), 0, -1):
        for start in range(len(one) - length + 1):
            if one[start : start + length] in other:
                return one[start : start + length]
    return ""


def _cuts(words: Sequence[str]) -> Cuts:
    longest = {shared_stem(one, other) for one, other in combinations(words, 2)} - {""}
    stems = {stem[: max(2, len(stem) - less)] for stem in longest for less in range(_SHORTER_BY + 1)}
    return {
        stem: {word.partition(stem)[::2]: word for word in words if stem in word} for stem in sorted(stems)
    }


def place_sets(sets: Sequence[Sequence[str]]) -> list[Place | None]:
    """Each set's shape and stem, if two of its words fit one. No two sets have the same place."""
    cuts = [_cuts(words) for words in sets]
    shapes = _seeded(cuts)
    for turn in range(_ROUNDS):
        choices = [_choices(ways, len(words), shapes) for ways, words in zip(cuts, sets, strict=True)]
        places = _placed(choices, _surplus(choices, shapes) if turn else set())
        members: dict[int, list[Mapping[Circumfix, str]]] = defaultdict(list)
        for ways, place in zip(cuts, places, strict=True):
            if place:
                members[place.shape].append(ways[place.stem])
        shapes = [_Shape(_shared(forms, 0), len(forms)) for forms in members.values()]
    return places


def _shared(members: Sequence[Iterable[Circumfix]], share: float) -> dict[Circumfix, int]:
    counts = Counter(cell for cells in members for cell in cells)
    return {cell: n for cell, n in counts.items() if n >= max(2, share * len(members))}


def _seeded(sets: Sequence[Cuts]) -> list[_Shape]:
    seeds: dict[tuple[Circumfix, Circumfix], list[tuple[Cuts, str]]] = defaultdict(list)
    for cuts in sets:
        for stem, forms in cuts.items():
            for pair in combinations(sorted(forms), 2):
                if minimal(*pair):
                    seeds[pair].append((cuts, stem))
    shapes = []
    explained: set[tuple[str, ...]] = set()
    for pair in sorted(seeds, key=lambda pair: (-len(seeds[pair]), pair)):
        members = [
            (cuts, stem)
            for cuts, stem in seeds[pair]
            if tuple(sorted(cuts[stem][cell] for cell in pair)) not in explained
        ]
        if len(members) >= max(_FEWEST_LEXEMES, len(seeds[pair]) / 2):
            cells = _grown(members)
            shapes.append(_Shape(cells, len(members)))
            for cuts in sets:
                for forms in cuts.values():
                    explained.update(combinations(sorted(forms[cell] for cell in forms if cell in cells), 2))
    return shapes


def _grown(members: Sequence[tuple[Cuts, str]]) -> dict[Circumfix, int]:
    """A seed's cells. Letters that most of its stems end in join the suffixes, if more words then fit."""
    best: dict[Circumfix, int] = {}
    for less in range(_SHORTER_BY + 1):
        if 3 * max(Counter(stem[len(stem) - less :] for _, stem in members).values()) < 2 * len(members):
            break
        cells = _shared([cuts.get(stem[: len(stem) - less], ()) for cuts, stem in members], _CELL_SHARE)
        if sum(cells.values()) > sum(best.values()):
            best = cells
    return best


def _choices(cuts: Cuts, words: int, shapes: Sequence[_Shape]) -> _Choices:
    fits = [
        (round(shape.fit(forms, words), 6), Place(number, stem))
        for stem, forms in cuts.items()
        if len(forms) > 1
        for number, shape in enumerate(shapes)
        if len(forms.keys() & shape.odds.keys()) > 1
    ]
    return [*sorted(fits, reverse=True), (_STRAY * words, None)]


def _surplus(choices: Sequence[_Choices], shapes: Sequence[_Shape]) -> set[int]:
    """The shapes that do not earn their cells, tried from the least chosen up."""
    sizes = Counter(place.shape for ranked in choices if (place := ranked[0][1]))
    closed: set[int] = set()
    for shape in sorted(range(len(shapes)), key=sizes.__getitem__):
        gains = []
        for ranked in choices:
            still_open = ((fit, place) for fit, place in ranked if not place or place.shape not in closed)
            best, place = next(still_open)
            if place and place.shape == shape:
                gains.append(
                    best - next(fit for fit, other in still_open if not other or other.shape != shape)
                )
        if len(gains) < _FEWEST_LEXEMES or sum(gains) < _CELL_COST * len(shapes[shape].odds):
            closed.add(shape)
    return closed


def _placed(choices: Sequence[_Choices], closed: set[int]) -> list[Place | None]:
    places: list[Place | None] = []
    taken: set[Place | None] = set()
    for ranked in choices:
        places.append(next(p for _, p in ranked if not p or (p.shape not in closed and p not in taken)))
        taken.add(places[-1])
    return places
