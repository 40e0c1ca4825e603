"""Which affixes go together: no case on a finite verb, and no infinitive with a subject."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Hashable, Sequence
from itertools import combinations

from grammars.model import Names
from induction.build.labels import Label, Labels
from induction.build.tables import Position

_UNLIKELY = (1.0, 2.0, 3.0)
"""Two parts exclude each other if no label has both, where chance would put them in so many: as kinds of
affix, as one affix and a kind, and as two affixes."""

Part = tuple[Position | None, Label]
"""An affix of a slot, or a cell, by its tags."""


class Constraints:
    """The `requires` and `excludes` of each part, from the labels that words have."""

    def __init__(self, labels: Labels, positions: Sequence[Position]) -> None:
        self._requires: dict[Part, list[str]] = defaultdict(list)
        self._excludes: dict[Part, list[str]] = defaultdict(list)
        in_slots = frozenset().union(*(x.tags for x in positions))
        columns: dict[Position | None, list[Label]] = {None: [x - in_slots for x in labels.seen]}
        columns |= {position: [x & position.tags for x in labels.seen] for position in positions}
        self._values = {position: set(column) for position, column in columns.items()}
        self.required = {position for position in positions if all(columns[position])}
        """The slots that every word fills."""
        for one, other in combinations(columns, 2):
            pairs = list(zip(columns[one], columns[other], strict=True))
            banned = _banned(pairs, labels)
            self._write(one, other, columns[other], banned)
            self._write(other, one, columns[one], {(y, x) for x, y in banned})

    def has(self, position: Position | None, tags: Label) -> bool:
        """Whether some word has shown an affix or a cell."""
        return tags in self._values[position]

    def of(self, position: Position | None, tags: Label) -> tuple[Names, Names]:
        return tuple(self._requires[position, tags]), tuple(self._excludes[position, tags])

    def _write(
        self,
        owner: Position | None,
        other: Position | None,
        values: list[Label],
        banned: set[tuple[Label, Label]],
    ) -> None:
        """Put what can be said of some banned pairs on their first parts, and take those out of the set."""
        for own in sorted({x for x, _ in banned if x or not owner}, key=sorted):
            allowed = {x for x in values if (own, x) not in banned}
            if other and allowed <= {Label()}:
                self._excludes[owner, own].append(other.name)
                banned -= {(own, x) for x in values}
                continue
            if other and (own, Label()) in banned:
                self._requires[owner, own].append(other.name)
            left = {x for x in values if (own, x) in banned}
            usable = frozenset().union(*left).difference(*allowed)
            while uses := Counter(tag for x in left for tag in x & usable):
                tag = max(sorted(uses), key=uses.__getitem__)
                self._excludes[owner, own].append(tag)
                banned -= {(own, x) for x in left if tag in x}
                left = {x for x in left if tag not in x}


def _banned(pairs: Sequence[tuple[Label, Label]], labels: Labels) -> set[tuple[Label, Label]]:
    counts: Counter[Hashable] = Counter()

    def views(one: Label, other: Label) -> list[tuple[Hashable, Hashable, float]]:
        first, second = ("first", labels.shape(one)), ("second", labels.shape(other))
        own, theirs = ("own", one), ("theirs", other)
        kinds, half, both = _UNLIKELY
        kinds *= not labels.has_tables  # A table shows every kind of affix that goes with another.
        return [(first, second, kinds), (own, second, half), (first, theirs, half), (own, theirs, both)]

    for pair in pairs:
        counts.update({key for x, y, _ in views(*pair) for key in (x, y, (x, y))})
    return {
        (one, other)
        for one in {x for x, _ in pairs}
        for other in {y for _, y in pairs}
        if any(
            not counts[x, y] and counts[x] * counts[y] >= least * len(pairs)
            for x, y, least in views(one, other)
        )
    }
