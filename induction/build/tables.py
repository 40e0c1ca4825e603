"""The cells and the slots that give some segmented words, and the bits that they take."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import cached_property
from typing import NamedTuple, TypeVar

from induction.alignment import is_mark
from induction.build.allomorphs import Shape, Use, Variant, variants
from induction.build.conditions import Conditions, Edge
from induction.build.labels import Label, Labels
from induction.build.segmenting import PREFIX, SIDES, SUFFIX, Kind, Segmented

Key = TypeVar("Key")

Core = tuple[str, str, str]
"""A cell's prefix, its suffix, and the name of its stem."""


class Position(NamedTuple):
    """A slot."""

    name: str
    side: int
    number: int
    """From 1, counted outwards."""
    tags: Label


def positions_of(
    pos: str, slots: Sequence[Sequence[Label]], labels: Labels, lexical: Label
) -> list[Position]:
    """The slots, named after their features. Tags with no affix join a slot that implies them."""
    own = [(side, n, tags) for side in SIDES for n, tags in enumerate(slots[side], 1)]
    taken = frozenset().union(*(tags for _, _, tags in own))
    names = [labels.title(tags) for _, _, tags in own]
    for feature in labels.certain_features.values():
        if feature.isdisjoint(taken) and feature.isdisjoint(lexical):
            for place, (side, number, tags) in enumerate(own):
                before, after = ({x & y for x in labels.uses} - {Label()} for y in (tags, tags | feature))
                if len(after) <= len(before):
                    own[place] = side, number, tags | feature
                    break
    counted = Counter(names)
    return [
        Position("-".join(filter(None, (pos.lower(), name, str(n + 1) * (counted[name] > 1)))), *own[n])
        for n, name in enumerate(names)
    ]


class Tables:
    """What each cell and each affix is, by the weight of some words."""

    def __init__(
        self,
        words: Iterable[Segmented],
        positions: Sequence[Position],
        conditions: Conditions,
        stem_name: Callable[[Label], str] = lambda _: "",
    ) -> None:
        self.positions, self._conditions = positions, conditions
        self._in_slots = frozenset().union(*(x.tags for x in positions))
        self._cells: dict[tuple[Kind, Label], list[Use[Core]]] = defaultdict(list)
        self._affixes: dict[tuple[Position, Label], list[Use[str]]] = defaultdict(list)
        names: dict[tuple[Label, Position | None], frozenset[str]] = {}
        for word in words:
            label = word.label
            if (label, None) not in names:
                filled = label.union(x.name for x in positions if x.tags & label)
                names[label, None] = filled - self.core(label)
                names |= {(label, x): filled - x.tags - {x.name} for x in positions}
            inner = word.affixes[PREFIX][0], word.affixes[SUFFIX][0], stem_name(label)
            self._cells[word.kind, self.core(label)].append(
                Use(word.stem, names[label, None], inner, word.evidence(SUFFIX, 0))
            )
            for position in positions:
                if value := label & position.tags:
                    _, side, number, _ = position
                    use = Use(
                        word.host(side, number),
                        names[label, position],
                        word.affixes[side][number],
                        word.evidence(side, number),
                    )
                    self._affixes[position, value].append(use)

    def core(self, label: Label) -> Label:
        """The tags that a word has from its cell."""
        return label - self._in_slots

    @cached_property
    def cells(self) -> dict[tuple[Kind, Label], list[Variant[Core]]]:
        def edge(uses: list[Use[Core]]) -> Edge:
            varies = [len({use.shape[side] for use in uses}) > 1 for side in SIDES]
            if any(is_mark(use.shape[SUFFIX], 0) for use in uses):
                return "start"  # The stem that the grammar lists will end in those marks.
            return "both" if all(varies) else "start" if varies[PREFIX] else "end"

        def heard(uses: list[Use[Core]]) -> list[Use[Core]]:
            """Tags choose among stems, and sounds only among affixes."""
            is_plain = len({use.shape[:2] for use in uses}) == 1 and len({use.shape for use in uses}) > 1
            return [use._replace(host="") for use in uses] if is_plain else uses

        return {key: variants(heard(uses), self._conditions, edge(uses)) for key, uses in self._cells.items()}

    @cached_property
    def affixes(self) -> dict[tuple[Position, Label], list[Variant[str]]]:
        edges: list[Edge] = ["start", "end"]
        return {
            key: variants(uses, self._conditions, edges[key[0].side]) for key, uses in self._affixes.items()
        }

    @property
    def error_rate(self) -> float:
        """The weight of the affixes that the tables get wrong, for each word's weight."""
        wrong = self._misfit(self._cells, self.cells) + self._misfit(self._affixes, self.affixes)
        return wrong / sum(use.weight for uses in self._cells.values() for use in uses)

    def _misfit(
        self, uses: Mapping[Key, list[Use[Shape]]], tables: Mapping[Key, list[Variant[Shape]]]
    ) -> float:
        return sum(
            use.weight
            for key, own in tables.items()
            for use in uses[key]
            for variant in own
            if use.names.issuperset(variant.requires) and use.names.isdisjoint(variant.excludes)
            if self._conditions.choose(variant.rules, use.host) != use.shape
        )

    @property
    def bits(self) -> float:
        return sum(x.bits for table in (self.cells, self.affixes) for own in table.values() for x in own)
