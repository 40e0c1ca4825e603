"""How the cells of a language's tables bear on one another.

Spanish `1;SG` and `2;SG` differ by the same edit in most tables, so either is a good source for the other.
Where no table has both of two cells, a pair that differs in the same tags stands in for them.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable
from functools import cache
from itertools import islice
from math import log
from typing import NamedTuple

from grammars.model import Tags
from induction.alignment import substitutions
from induction.published.paradigms.analogy.phonotactics import Ngrams
from induction.published.paradigms.table import Table

LEMMA: Tags = ()
Words = dict[Tags, str]
"""The first form in each cell of a table, and its lemma under `LEMMA`."""

_ALIGNED, _COMPARED = 8, 40
"""How many tables are aligned, and how many only compared, to judge two cells."""


class Link(NamedTuple):
    purity: float
    """The chance that two tables have the same edit between the cells."""
    size: float
    """The usual number of letters that change."""
    same: float
    """The chance that the cells have the same form."""
    remoteness: float
    """How poor a source the one is for the other."""


def words_of(table: Table) -> Words:
    return {LEMMA: table.lemma} | {tags: forms[0] for tags, forms in table.forms.items()}


def tags_apart(one: Tags, other: Tags) -> int:
    return len(set(one).symmetric_difference(other))


class Links:
    def __init__(self, tables: Iterable[Table]) -> None:
        self._holding: dict[Tags, list[Words]] = {}
        # Full tables come first, in an order that has nothing to do with how their lemmas begin or end.
        for words in sorted(map(words_of, tables), key=lambda words: (-len(words), words[LEMMA][1::2])):
            for tags in words:
                self._holding.setdefault(tags, []).append(words)
        self._named = {frozenset(tags): tags for tags in self._holding}
        self.between, self.stand_ins = cache(self._between), cache(self._stand_ins)
        self.endings, self.growths = cache(self._endings), cache(self._growths)
        self._nearest = cache(lambda to: sorted(filter(None, self._holding), key=lambda x: tags_apart(x, to)))

    def _between(self, source: Tags, target: Tags) -> Link:
        both = (words for words in self._holding.get(target, ()) if source in words)
        pairs = [(words[source], words[target]) for words in islice(both, _COMPARED)]
        edits = [tuple(change[1:] for change in substitutions(*pair)) for pair in pairs[:_ALIGNED]]
        alike = sum(count * (count - 1) for count in Counter(edits).values())
        purity = (alike + 0.6) / (len(edits) * (len(edits) - 1) + 2)
        size = (6 + sum(len(old + new) + 1 for changes in edits for old, new in changes)) / (len(edits) + 0.5)
        same = (sum(one == other for one, other in pairs) + 0.02) / (len(pairs) + 0.2)
        return Link(
            purity, size, same, size / 6 - log(purity) + tags_apart(source, target) / (2 + 2 * len(edits))
        )

    def _stand_ins(self, source: Tags, target: Tags) -> list[tuple[Tags, Tags]]:
        """Other pairs that differ as these do, nearest first: `GEN;PL` and `LOC;PL` for the singulars."""
        others = [tags for tags in self._nearest(target) if tags != target]
        if source == LEMMA:
            return [(LEMMA, tags) for tags in others[:3]]
        lost, gained = set(source) - set(target), set(target) - set(source)
        pairs = (
            (self._named.get(frozenset(lost.union(x) - gained)), x) for x in others if gained.issubset(x)
        )
        return [(other, tags) for other, tags in pairs if other]

    def _endings(self, tags: Tags) -> Ngrams:
        """A model of the cell's forms, read backwards."""
        return Ngrams([words[tags][::-1] for words in self._holding.get(tags, ())[: 5 * _COMPARED]], 4)

    def _growths(self, tags: Tags) -> Counter[int]:
        """By how many letters the cell's forms are longer than their lemmas."""
        return Counter(
            len(words[tags]) - len(words[LEMMA]) for words in self._holding.get(tags, ())[:_COMPARED]
        )
