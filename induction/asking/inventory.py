"""The labels that a part of speech may have, given those that a person has used."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from functools import cache
from itertools import combinations

from grammars.axes import features_of, gaps
from grammars.model import Tags

_GAP = 0.8
"""The chance that a column has a person or a number that other columns have."""
_ANALOGOUS, _USUAL, _MIXED = 0.5, 0.25, 0.1
"""The chance of a column that differs from a known one in a tag: if two known labels differ just so, if many
languages have the new tag, and otherwise."""

_AGREEMENT = ("person", "number", "agreement", "clusivity", "politeness")

_USUAL_VALUES = (
    ("IND IMP COND SBJV", "Ind Imp Cnd Sub", "indicative imperative conditional subjunctive"),
    ("PRS PST FUT", "Pres Past Fut", "present past future"),
    ("NOM ACC GEN DAT", "Nom Acc Gen Dat", "nominative accusative genitive dative"),
)
"""What an elicitation schedule asks for, as UniMorph and Universal Dependencies spell it, and in full."""


def _usual_beside(tag: str) -> list[str]:
    """The usual values of a tag's feature, spelt as it is."""
    name, sign, value = tag.rpartition("=")
    spellings = (own.split() for feature in _USUAL_VALUES for own in feature)
    return [name + sign + other for own in spellings if value in own for other in own]


class Inventory:
    def __init__(self, given: Sequence[Tags]) -> None:
        """`given` has the most used labels first."""
        implied = gaps(given)
        self._features = features_of([*given, *implied]) | features_of(given)
        self.column = cache(self._column)
        self._columns = Counter(map(self.column, given))
        agreeing = {self.column(tags) for tags in given if self.column(tags) != set(tags)}
        self.chances = dict.fromkeys(given, 1.0) | {x: _GAP for x in implied if self.column(x) in agreeing}
        """The labels of the known columns, each with the chance that it exists."""
        self.probes: dict[Tags, float] = {}
        """Two labels of each column that may exist, with the cells that each is expected to find."""
        sizes, tries = Counter(map(self.column, self.chances)), Counter[frozenset[str]]()
        for tags, new, chance in sorted(self._neighbours(given), key=lambda found: -found[2]):
            column = self.column(new)
            if column not in sizes and tries[column] < 2 and new not in self.probes:
                self.probes[new] = chance * sizes[self.column(tags)] / 4 ** tries[column]
                tries[column] += 1

    def _column(self, tags: Tags) -> frozenset[str]:
        """A label without its person and number."""
        return frozenset(tag for tag in tags if not self._features.get(tag, "").startswith(_AGREEMENT))

    def _neighbours(self, given: Sequence[Tags]) -> Iterator[tuple[Tags, Tags, float]]:
        """Known labels, each with one that differs in one tag of its column, and the chance of that."""
        contrasts = {one ^ other for one, other in combinations(self._columns, 2)}
        values = defaultdict(list)
        for tag in sorted({tag for column in self._columns for tag in column}):
            values[self._features[tag]].append(tag)
        for tags in given:
            for place, tag in enumerate(tags[1:], 1):
                chances = dict.fromkeys(_usual_beside(tag), _USUAL) | {
                    other: _ANALOGOUS if {tag, other} in contrasts else _MIXED
                    for other in values[self._features[tag]]
                }
                for other, chance in chances.items():
                    yield tags, (*tags[:place], other, *tags[place + 1 :]), chance
