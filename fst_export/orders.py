"""Tags in any order name the same cell, unless the grammar uses their order to tell cells apart.

`V+SG+3` is `V+3+SG`. But where a verb has both `1SG+3SG` and `3SG+1SG`, an order means the nearer of the two.
"""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from itertools import combinations

from grammars.places import tag_pieces

Tags = Sequence[str]


def inversions(asked: Tags, found: Tags) -> int:
    """How many pairs of tags stand the other way round in two orders of the same tags."""
    asked, found = tag_pieces(asked), tag_pieces(found)
    places: dict[str, list[int]] = defaultdict(list)
    for place, tag in enumerate(found):
        places[tag].append(place)
    return sum(first > second for first, second in combinations([places[tag].pop(0) for tag in asked], 2))


def contrasting(tables: Iterable[Iterable[tuple[tuple[str, ...], object]]]) -> list[Tags]:
    """The orders that tell cells apart in some table, which is a list of tags with their forms."""
    found: dict[tuple[str, ...], None] = {}
    for table in tables:
        forms = defaultdict(set)
        for tags, form in table:
            forms[tags].add(form)
        cells = Counter(key for key, _ in {(tuple(sorted(x)), frozenset(own)) for x, own in forms.items()})
        found |= {tags: None for tags in forms if cells[tuple(sorted(tags))] > 1}
    return list(found)


class Orders:
    """Chooses among the orders in which a lemma has some tags."""

    def __init__(self, contrasts: Iterable[Tags]) -> None:
        self._contrasts: dict[tuple[str, ...], list[Tags]] = defaultdict(list)
        for tags in contrasts:
            self._contrasts[tuple(sorted(tags))].append(tags)

    def meant(self, asked: Tags, found: Sequence[Tags]) -> list[bool]:
        """For each of some orders of the tags that were asked for, whether it is the cell that is meant."""
        if rivals := self._contrasts.get(tuple(sorted(asked))):
            cell = min(rivals, key=lambda rival: inversions(asked, rival))
            fits = [min(rivals, key=lambda rival: inversions(tags, rival)) == cell for tags in found]
        else:
            fits = [True] * len(found)
        if len(found) < 2 or not any(fits):
            return fits
        distances = [inversions(asked, tags) if fit else None for tags, fit in zip(found, fits, strict=True)]
        least = min(distance for distance in distances if distance is not None)
        return [distance == least for distance in distances]
