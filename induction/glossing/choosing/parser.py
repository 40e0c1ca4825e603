"""The likeliest parses of a word that was never taught: a Markov model over morphs.

A word is made from its stem outwards. On each side, an affix is drawn given the morph inside it, and its
shape given the letter beside it. A stem that has been seen little behaves like the rest of its class.
`esnazaq` is found as the shape `esna` of `esyu`, the shape `za` of `bi`, and `q`. Any other stretch of the
word may be an unknown stem, which costs what it takes to spell.
"""

from __future__ import annotations

import re
from collections import Counter, defaultdict
from collections.abc import Callable, Collection, Iterable
from functools import cache, lru_cache
from heapq import nsmallest
from itertools import accumulate
from math import log
from operator import itemgetter
from typing import NamedTuple

from grammars.cooccurrence import affix_part, cell_part, go_together, lexeme_part
from grammars.leipzig import UNKNOWN, escape
from grammars.model import Side
from grammars.orthography import APOSTROPHES, Orthography
from induction.glossing.choosing.counts import SAME, STEMS, Counts, smoothed
from induction.glossing.inventory import Inventory
from induction.glossing.morphs import SIDES, Morph, Parse
from induction.glossing.shapes import unmarked

_BEAM = 12.0
"""How much more than the best a parse may cost, in nats."""
_KEPT = 8
_GUESSES = 3
_ROWS = 8
_LONGEST = 60
_LOOSE = 4.0
"""The cost of a shape that matches only when accents, length and apostrophes are ignored."""
_NEAR = 7.0
_UNKNOWN_STEM = 2.5
_REMEMBERED = 1 << 13
_DOUBLED = re.compile(r"(.)\1+")
_NO_APOSTROPHES = str.maketrans("", "", APOSTROPHES)


class Row(NamedTuple):
    """Affixes on one side, the nearest to the stem first. The cost leaves out the choice of the first."""

    cost: float
    morphs: tuple[Morph, ...]
    shapes: tuple[str, ...]


class Found(NamedTuple):
    cost: float
    parse: Parse
    shapes: tuple[str, ...]
    stem_cost: float
    match: str
    """How the stem was found: `listed`, `edited`, `loose`, `near` or `unknown`."""


def loosely(letters: str) -> str:
    return _DOUBLED.sub(r"\1", unmarked(letters).translate(_NO_APOSTROPHES))


class _Side:
    """The affixes of one side. Texts are read from the stem outwards, so prefixes run backwards."""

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
                self._shapes[shape[:: self._step]].append((morph, chance))
                loose = self._loose[unmarked(shape)[:: self._step]]
                loose[morph] = loose.get(morph, 0) + chance
        self._starts = {shape[:n] for shape in self._loose for n in range(len(shape) + 1)}
        self._all = counts["affixes", side]
        self._total = self._all.total() + len(affixes) + 1
        self._by_class: dict[str | None, Counter[Morph | None]] = defaultdict(Counter)
        for stem in stems:
            for morph in (seen := counts["next", side, stem]):
                self._by_class[inventory.stems[stem][0].cls.id][morph] += 1
                self._by_class[None][morph] += len(seen) < 3
        self.rows = lru_cache(maxsize=_REMEMBERED)(self._rows)
        self.cost = lru_cache(maxsize=4 * _REMEMBERED)(self._cost)
        self._in_class = cache(self._class_chance)
        self._emitted = lru_cache(maxsize=_REMEMBERED)(self._emitted_by)

    def _class_chance(self, class_id: str | None, morph: Morph | None) -> float:
        return smoothed(self._by_class[class_id], morph, (self._all[morph] + 1) / self._total)

    def _cost(self, inner: Morph | None, morph: Morph | None) -> float:
        """Of an affix, or of the word's edge, outside a morph or an unknown stem."""
        if inner is None:
            return -log(self._in_class(None, morph))
        if inner.side == "stem":
            stems = self._inventory.stems.get(inner)
            prior = self._in_class(stems[0].cls.id if stems else None, morph)
        else:
            prior = (self._all[morph] + 1) / self._total
        return -log(smoothed(self._counts["next", self._side, inner], morph, prior))

    def _emitted_by(self, letter: str, piece: str) -> list[tuple[Morph, float]]:
        """The affixes that may be some letters after another, each with the cost of that shape."""
        shape = piece[:: self._step]
        costs = {
            x: _LOOSE - log(p) for x, p in self._loose.get(unmarked(piece), {}).items() if unmarked(piece)
        }
        for morph, chance in self._shapes.get(piece, ()):
            costs[morph] = -log(smoothed(self._counts["shape", morph, letter], shape, chance))
        return list(costs.items())

    def _rows(self, text: str, silent: bool = False) -> list[Row]:
        """The best ways to read all of a text but its first letter. Two affixes in a row are never silent."""
        rows = [] if text[1:] else [Row(0.0, (), ())]
        cost = self.cost
        for end in range(1 + silent, len(text) + 1):
            piece = text[1:end]
            if unmarked(piece) not in self._starts:
                break
            if (affixes := self._emitted(text[0], piece)) and (
                rests := self.rows(text[end - 1 :], not piece)
            ):
                shape = piece[:: self._step]
                for morph, paid in affixes:
                    scored = [(r.cost + cost(morph, r.morphs[0] if r.morphs else None), r) for r in rests]
                    scored.sort(key=itemgetter(0))
                    rows += [
                        Row(paid + more, (morph, *rest.morphs), (shape, *rest.shapes))
                        for more, rest in scored[:2]
                        if more < scored[0][0] + 4
                    ]
        if len(rows) > 1:
            rows.sort(
                key=lambda row: row.cost - 0.5 * log(self._all[row.morphs[0] if row.morphs else None] + 1)
            )
            least = min(row.cost for row in rows)
            rows = [row for row in rows[:_ROWS] if row.cost < least + _BEAM]
        return rows

    def best(self, stem: Morph | None, rows: list[Row], limit: int) -> list[tuple[float, Row]]:
        cost = self.cost
        scored = [(row.cost + cost(stem, row.morphs[0] if row.morphs else None), row) for row in rows]
        scored.sort(key=itemgetter(0))
        return scored[:limit]


class Parser:
    """`absent` are morphs to do without, as if they had not been taught."""

    def __init__(self, inventory: Inventory, counts: Counts, absent: Collection[Morph] = ()) -> None:
        self.inventory, self.counts = inventory, counts
        self._orthography: Orthography = inventory.orthography
        stems = [stem for stem in inventory.stems if stem not in absent]
        self._before, self._after = (_Side(side, inventory, counts, stems, absent) for side in SIDES)
        self._stems: dict[str, dict[Morph, tuple[float, str]]] = defaultdict(dict)
        self._loose: dict[str, dict[Morph, float]] = defaultdict(dict)
        self._index(stems)
        self._spelling = _spelling(shape for stem in stems for shape in inventory.stems[stem][0].shapes)
        self._constrained = any(
            affix.requires or affix.excludes for listed in inventory.affixes.values() for _, affix in listed
        )

    def _index(self, stems: list[Morph]) -> None:
        """Each stem under the shapes that it has had, and those that it would have by the edits of others."""
        counts, frequencies = self.counts, self.counts[STEMS]
        total = frequencies.total() + len(stems)
        rules: dict[tuple[Side, str], list[tuple[str, str, float]]] = defaultdict(list)
        for side in SIDES:
            edges = counts["edge", side]
            for (old, new), n in counts["edit", side].items():
                edge = old[-1:] if side == "after" else old[:1]
                chance = n / (edges[edge] + 1 if old else edges.total())
                if (old, new) != SAME and n > 1 and len(old) < 4 and chance > 0.004:
                    rules[side, edge].append((old, new, chance / len(old or "x")))
        for stem in stems:
            seen, letters = counts["shape", stem], stem.letters
            size, cost = seen.total(), -log((frequencies[stem] + 1) / total)
            chances = {}
            for old, new, chance in (*rules["after", letters[-1:]], *rules["after", ""]):
                if letters.endswith(old) and letters != old:
                    chances[letters[: len(letters) - len(old)] + new] = chance
            for old, new, chance in (*rules["before", letters[:1]], *rules["before", ""]):
                if letters.startswith(old) and letters != old:
                    chances[new + letters[len(old) :]] = chance
            listed = dict.fromkeys(
                (*seen, *(x for entry in self.inventory.stems[stem] for x in entry.shapes))
            )
            for shape in listed:
                chances[shape] = 1 / len(listed)
                self._loose[loosely(shape)][stem] = cost
            for shape, chance in chances.items():
                paid = cost - log((seen.get(shape, 0) + chance) / (size + 1))
                self._stems[shape][stem] = paid, "listed" if shape in listed else "edited"

    def parses(self, word: str, support: Callable[[str], float] | None = None) -> list[Found]:
        """The best parses, best first, with some that have an unknown stem unless those are hopeless."""
        if len(word) > _LONGEST:
            return [Found(0.0, Parse((Morph(escape(word), UNKNOWN),), 0), (word,), 0.0, "unknown")]
        cuts = [0, *accumulate(map(len, self._orthography.split(word)))]
        heads = [(n, rows) for n in cuts[:-1] if (rows := self._before.rows(word[n::-1]))]
        tails = [(n, rows) for n in cuts[1:] if (rows := self._after.rows(word[n - 1 :]))]
        spelt = self._spelling(word)
        known: list[tuple[float, Morph, Row, Row, str, float, str]] = []
        guessed = []
        last = [self._after.best(None, rows, 2) for _, rows in tails]
        for start, before in heads:
            first, head = self._before.best(None, before, 1)[0]
            for (end, after), ends in zip(tails, last, strict=True):
                if start >= end:
                    continue
                shape = word[start:end]
                stems = self._stems.get(shape, {})
                if len(shape) > 1 and (similar := self._loose.get(loosely(shape))):
                    stems = {stem: (cost + _LOOSE, "loose") for stem, cost in similar.items()} | stems
                for stem, (paid, match) in stems.items():
                    suffixes = self._after.best(stem, after, 4)
                    for inner, prefixes in self._before.best(stem, before, 4):
                        known += [
                            (paid + inner + x, stem, prefixes, row, shape, paid, match) for x, row in suffixes
                        ]
                paid = _UNKNOWN_STEM + spelt(start, end) - (support(shape) if support else 0)
                guessed += [(paid + first + cost, head, row, shape, paid) for cost, row in ends]
        best = nsmallest(3 * _KEPT, known, key=itemgetter(0))
        guesses = nsmallest(_GUESSES, guessed, key=itemgetter(0))
        best += [
            (c, Morph(escape(x), UNKNOWN), head, tail, x, paid, "unknown")
            for c, head, tail, x, paid in guesses
        ]
        best.sort(key=itemgetter(0))
        found: dict[Parse, Found] = {}
        for cost, stem, head, tail, shape, paid, match in best:
            if found and (cost > best[0][0] + _BEAM or len(found) == _KEPT):
                break
            parse = Parse((*head.morphs[::-1], stem, *tail.morphs), len(head.morphs))
            if parse not in found and (not self._constrained or self._allows(parse)):
                found[parse] = Found(cost, parse, (*head.shapes[::-1], shape, *tail.shapes), paid, match)
        return list(found.values()) or [
            Found(0.0, Parse((Morph(escape(word), UNKNOWN),), 0), (word,), 0.0, "unknown")
        ]

    def _allows(self, parse: Parse) -> bool:
        """Whether the grammar's `requires` and `excludes` let some morphs go together."""
        affixes = self.inventory.affixes
        parts = [affix_part(*affixes[morph][0]) for morph in parse.morphs if morph.side != "stem"]
        for stem in self.inventory.stems.get(parse.stem, ())[:1]:
            parts += [lexeme_part(stem.lexeme), cell_part(stem.cell)]
        return go_together(parts)


def _spelling(stems: Iterable[str]) -> Callable[[str], Callable[[int, int], float]]:
    """For a word, the cost of spelling any stretch of it as a new stem: by letter bigrams and a length."""
    follows: dict[str, Counter[str]] = defaultdict(Counter)
    letters: Counter[str] = Counter()
    for stem in stems:
        letters.update(stem + " ")
        for one, other in zip(" " + stem, stem + " ", strict=True):
            follows[one][other] += 1
    total = letters.total() + 30

    @lru_cache(maxsize=_REMEMBERED)
    def cost(pair: str) -> float:
        return -log(smoothed(follows.get(pair[0], Counter()), pair[1], (letters[pair[1]] + 1) / total))

    def stretches(word: str) -> Callable[[int, int], float]:
        sums = [0.0, *accumulate([cost(word[n : n + 2]) for n in range(len(word) - 1)])]
        return lambda start, end: (
            cost(" " + word[start])
            + sums[end - 1]
            - sums[start]
            + cost(word[end - 1] + " ")
            + 2 * max(0, 3 - end + start)
        )

    return stretches
