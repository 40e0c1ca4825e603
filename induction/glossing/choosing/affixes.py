"""The affixes on one side of a word: a Markov chain that runs from the stem outwards.

An affix is drawn given the morph inside it, and its shape given the letter beside it. A stem that has been
seen little behaves like the rest of its class. Texts here are read outwards too, so prefixes run backwards.
"""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Callable, Collection
from functools import cache, lru_cache
from math import log
from operator import itemgetter
from typing import NamedTuple

from grammars.model import Side
from induction.glossing.choosing.counts import Counts, smoothed
from induction.glossing.inventory import Inventory
from induction.glossing.morphs import Morph
from induction.glossing.shapes import unmarked

LOOSE = 4.0
"""The cost, in nats, of a shape that matches only when accents and the like are ignored."""
REMEMBERED = 1 << 13

_ROWS = 7
_BEAM = 8.0
_AFFIX_BEAM = 7.0
"""How much less likely than the likeliest of its shape an affix may be, and still be tried."""
_SILENT = 0.15
"""The share of an affix's words in which it must have no letters, to be supposed where there are none."""


class Row(NamedTuple):
    """Affixes, the nearest to the stem first. The cost leaves out the choice of the first."""

    cost: float
    first: Morph | None
    morphs: tuple[Morph, ...]
    shapes: tuple[str, ...]


class Rows(NamedTuple):
    """The best readings of some letters."""

    rows: list[Row]
    guesses: list[tuple[float, Row]]
    """The best of them beside an unknown stem, with their whole costs."""


class Costs(dict[Morph | None, float]):
    """The cost of each affix, and of the word's edge, in one place."""

    def __init__(self, counts: Counter[Morph | None], prior: Callable[[Morph | None], float]) -> None:
        self._counts, self._total, self._prior = counts, counts.total(), prior

    def __missing__(self, morph: Morph | None) -> float:
        cost = self[morph] = -log(smoothed(self._counts, morph, self._prior(morph), self._total))
        return cost


class AffixChain:
    def __init__(
        self,
        side: Side,
        inventory: Inventory,
        counts: Counts,
        stems: Collection[Morph],
        absent: Collection[Morph],
    ) -> None:
        self._side, self._counts, self._step = side, counts, 1 if side == "after" else -1
        self._inventory = inventory
        self._shapes: dict[str, list[tuple[Morph, float]]] = defaultdict(list)
        self._loose: dict[str, dict[Morph, float]] = defaultdict(dict)
        affixes = [morph for morph in inventory.affixes if morph.side == side and morph not in absent]
        for morph in affixes:
            listed = (shape for _, affix in inventory.affixes[morph] for shape in affix.forms)
            seen = counts["shape", morph]
            shapes = dict.fromkeys((*seen, *map(inventory.orthography.normalize, listed)))
            for shape in shapes:
                chance = (seen[shape] + 0.2) / (seen.total() + 0.2 * len(shapes))
                if shape or chance >= _SILENT:
                    self._shapes[shape[:: self._step]].append((morph, chance))
                    loose = self._loose[unmarked(shape)[:: self._step]]
                    loose[morph] = loose.get(morph, 0) + chance
        self._starts = {shape[:n] for shape in self._loose for n in range(len(shape) + 1)}
        everywhere = counts["affixes", side]
        total = everywhere.total() + len(affixes) + 1
        self._share = cache(lambda morph: (everywhere[morph] + 1) / total)
        self._rarity = Costs(Counter(), self._share)
        self._by_class: dict[str | None, Counter[Morph | None]] = defaultdict(Counter)
        for stem in stems:
            own, rare = self._by_class[inventory.stems[stem][0].cls.id], self._by_class[None]
            for morph in (seen := counts["next", side, stem]):
                own[morph] += 1
                if len(seen) < 3:
                    rare[morph] += 1
        self.read = lru_cache(maxsize=REMEMBERED)(self._read)
        self.outside = cache(self._outside)
        self._in_class = cache(self._class_chances)
        self._emitted = lru_cache(maxsize=REMEMBERED)(self._emitted_after)

    def _class_chances(self, class_id: str | None) -> Callable[[Morph | None], float]:
        counts = self._by_class[class_id]
        total = counts.total()
        return cache(lambda morph: smoothed(counts, morph, self._share(morph), total))

    def _outside(self, inner: Morph | None) -> Costs:
        """The costs outside a morph, or outside an unknown stem."""
        if inner is None:
            return Costs(Counter(), self._in_class(None))
        stems = self._inventory.stems.get(inner)
        prior = self._in_class(stems[0].cls.id) if stems else self._share
        return Costs(self._counts["next", self._side, inner], prior)

    def _emitted_after(self, text: str) -> list[tuple[Morph, float, Costs]]:
        """The affixes that may be all of a text but its first letter, each with the cost of that shape."""
        piece, plain = text[1:], unmarked(text[1:])
        costs = {morph: LOOSE - log(p) for morph, p in self._loose.get(plain, {}).items() if plain}
        for morph, chance in self._shapes.get(piece, ()):
            costs[morph] = -log(smoothed(self._counts["shape", morph, text[0]], piece[:: self._step], chance))
        limit = min((cost + self._rarity[morph] for morph, cost in costs.items()), default=0) + _AFFIX_BEAM
        likely = ((x, cost) for x, cost in costs.items() if cost + self._rarity[x] < limit or cost < 0.7)
        return [(morph, cost, self.outside(morph)) for morph, cost in likely]

    def _read(self, text: str, silent: bool = False) -> Rows | None:
        """All of a text but its first letter, as affixes. Two in a row are never silent."""
        rarity, plain = self._rarity, unmarked(text[1:])
        found: list[tuple[float, float, Morph, str, Row]] = []
        for end in range(1 + silent, len(text) + 1):
            piece = text[1:end]
            if (plain[: end - 1] if len(plain) + 1 == len(text) else unmarked(piece)) not in self._starts:
                break
            affixes = self._emitted(text[:end])
            if affixes and (rests := self.read(text[end - 1 :]) if piece else self.read(text, True)):
                shape = piece[:: self._step]
                for morph, paid, costs in affixes:
                    rank = 0.5 * rarity[morph]
                    found += [
                        ((x := paid + r.cost + costs[r.first]) + rank, x, morph, shape, r)
                        for r in rests.rows[:4]
                    ]
        rows = [] if text[1:] else [Row(0.0, None, (), ())]
        found.sort(key=itemgetter(0))
        for rank, cost, morph, shape, rest in found[:_ROWS]:
            if rank < (0 if rows and not text[1:] else found[0][0]) + _BEAM:
                rows.append(Row(cost, morph, (morph, *rest.morphs), (shape, *rest.shapes)))
        return Rows(rows, best(self.outside(None), rows, 2)) if rows else None


def best(costs: Costs, rows: list[Row], limit: int) -> list[tuple[float, Row]]:
    """The best rows in some place, with their whole costs."""
    scored = [(row.cost + costs[row.first], row) for row in rows]
    scored.sort(key=itemgetter(0))
    return scored[:limit]
