"""The weights of the glossed classes: a Markov chain over morphs, which runs from the stem outwards.

A word is a stem, then on each side a row of affix shapes and an edge. Each is drawn given the morph inside
it. What that morph has not shown is drawn in two steps. First the affix: after a stem, as after the stems of
its class that end alike, and then as after any of them; after an affix's shape, as after any of its shapes.
Then the shape, given the sound beside it. Backing off has Witten-Bell weights and Kneser and Ney's counts,
and a transducer has the same chain. Each taught analysis counts once, since a new word is like the rare ones.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Hashable, Iterable, Sequence
from functools import lru_cache
from math import exp, log

from rapidfuzz.distance import Postfix, Prefix

from grammars.model import Cell, InflectionClass, Side, Stem
from grammars.morphs import SIDES, unmarked
from grammars.scoring.inventory import AffixShape, Cut, Inventory, StemShape

Edit = tuple[str, str]
"""The letters that a lexeme's main stem has at one edge, and those that a variant has there."""
SAME: Edit = ("", "")

Sound = tuple[Hashable, ...]
"""What an affix hears of the morph inside it, the most general part first."""
Observed = tuple[StemShape | None, tuple[AffixShape, ...], tuple[AffixShape, ...], float, int]
"""A word's stem and affixes, its share of one analysis, and how often it was used."""

_NOVEL, _NOVEL_FOR_STEM = 1.5, 4.0
"""How much each kind of outcome in a history speaks for an outcome that has not been seen there."""
_UNSEEN, _UNSEEN_LEXEME = 0.5, 0.3
"""The counts that they have before any word is read."""
_REPEATS = 0.5
"""What the logarithm of a word's count adds to that of its stem."""
_RARE = 3
"""A stem with fewer words shows how a new one behaves."""


class Tally(dict[Hashable, float]):
    """The chance of each outcome, from its count and from a more general tally."""

    __slots__ = ("_novel", "_spare", "counts", "parent", "total")

    def __init__(self, parent: Tally | None, novel: float = _NOVEL) -> None:
        """With no parent, `novel` is the number of possible outcomes."""
        self.parent, self._novel, self._spare, self.total = parent, novel, 0.0, 0.0
        self.counts: dict[Hashable, float] = {}

    def add(self, outcome: Hashable, count: float, *, alone: bool = False) -> bool:
        """Count an outcome, and say whether it is new. If so the parent counts it too, unless `alone`."""
        seen = self.counts.get(outcome, 0)
        self.counts[outcome] = seen + count
        self.total += count
        if seen < 1 and self.parent is not None and not alone:
            self.parent.add(outcome, count)
        return seen < 1

    @property
    def spare(self) -> float:
        """The chance of going on as the parent does."""
        if not self._spare:
            novel = self._novel * max(1, sum([min(count, 1) for count in self.counts.values()]))
            self._spare = novel / (novel + self.total)
        return self._spare

    def own(self, outcome: Hashable) -> float:
        """The part of an outcome's chance that is not the parent's."""
        count = self.counts.get(outcome)
        return (1 - self.spare) * count / self.total if count else 0.0

    def __missing__(self, outcome: Hashable) -> float:
        if self.parent is None:
            chance = (self.counts.get(outcome, 0) + _UNSEEN) / (self.total + _UNSEEN * self._novel)
        else:
            chance = self.own(outcome) + self.spare * self.parent[outcome]
        self[outcome] = chance
        return chance


class History(dict[AffixShape | None, float]):
    """The weight, in nats, of each affix shape that may come next, and of None for the word's edge.

    Its tally is of shapes after one morph; or, with a `sound`, of affixes, whose shapes that sound weighs.
    """

    __slots__ = ("_chain", "parent", "sound", "tally")
    __hash__ = object.__hash__  # type: ignore[assignment]
    __eq__ = object.__eq__

    def __init__(
        self, chain: Chain, tally: Tally, parent: History | None, sound: Sound | None = None
    ) -> None:
        self._chain, self.tally, self.parent, self.sound = chain, tally, parent, sound

    def __bool__(self) -> bool:
        return True

    @property
    def seen(self) -> list[AffixShape | None]:
        """What is likelier here than it is by backing off."""
        if self.sound is None:
            return list(self.tally.counts)  # type: ignore[arg-type]
        return [shape for affix in self.tally.counts for shape in self._chain.shapes[affix]]

    @property
    def backoff(self) -> float:
        """The weight of going on as the parent does."""
        return -log(self.tally.spare)

    def add(self, shape: AffixShape | None, count: float, *, alone: bool = False) -> None:
        if self.sound is not None:
            self.tally.add(shape and shape.meaning, count)
            if shape and len(self._chain.shapes[shape.meaning]) > 1:
                self._chain.beside_sound(shape.meaning, self.sound).add(shape, count)
        elif self.tally.add(shape, count) and self.parent is not None and not alone:
            self.parent.add(shape, count)

    def __missing__(self, shape: AffixShape | None) -> float:
        tally, parent, sound = self.tally, self.parent, self.sound
        outcome: Hashable = shape if sound is None or shape is None else shape.meaning
        if parent is not None and outcome not in tally.counts:
            weight = self[shape] = parent[shape] - log(tally.spare)
            return weight
        share = 1.0
        if sound is not None and shape and len(self._chain.shapes[outcome]) > 1:
            share = self._chain.beside_sound(outcome, sound)[shape]
        if parent is None:
            chance = share * tally[outcome]
        else:
            chance = tally.spare * exp(-parent[shape]) + share * tally.own(outcome)
        weight = self[shape] = -log(chance)
        return weight


@lru_cache(maxsize=1 << 13)
def edits(stem: str, variant: str) -> tuple[Edit, Edit]:
    """How a variant differs from a stem at its start and at its end: `uži` to `už` is `i` to nothing."""
    if stem == variant:
        return SAME, SAME
    start, end = Prefix.similarity(stem, variant), Postfix.similarity(stem, variant)
    if start >= end:
        return SAME, (stem[start:], variant[start:])
    return (stem[: len(stem) - end], variant[: len(variant) - end]), SAME


@lru_cache(maxsize=1 << 14)
def _kind(side: Side, stem: Stem, variants: tuple[Stem, ...], letters: str) -> Hashable:
    """How some letters differ from a lexeme's main stem: in length on one side, or by which letter.

    The main stem is told by its variants, since one that has a longer, oblique stem seldom takes a case.
    """
    if letters == (main := "".join(stem)):
        return any(_kind(side, stem, (), "".join(x)) == "longer" for x in variants)
    near, far = edits(main, letters)[:: -1 if side == "after" else 1]
    old, new = near if near != SAME else far
    if side == "after" and ((kept := Postfix.similarity(old, new)) or near == SAME):
        return "inside", new[: len(new) - kept][-1:]  # Such as an umlaut, which some suffixes cause.
    if near == SAME:
        return False
    return "longer" if len(new) > len(old) else "shorter" if len(new) < len(old) else new[-1:]


class Chain:
    """The histories on one side of the stem."""

    def __init__(self, side: Side, inventory: Inventory) -> None:
        self.side, self._vowels = side, {unmarked(vowel) for vowel in inventory.vowels}
        self.shapes: dict[Hashable, list[AffixShape | None]] = {None: [None]}
        """Those of each affix, by its `meaning`."""
        for shape in inventory.affixes.values():
            if shape.side == side:
                self.shapes.setdefault(shape.meaning, []).append(shape)
        self._tallies: dict[Hashable, Tally] = {(): Tally(None, len(self.shapes))}
        self._histories: dict[Hashable, History] = {}
        self._sound = lru_cache(maxsize=1 << 13)(self._heard)
        self._by_sound: dict[tuple[Hashable, Sound], Tally] = {}
        self.root = self._general((), ())
        self.new = History(self, Tally(None), self.root)
        """Beside a stem that is not listed."""

    def _heard(self, letters: str) -> Sound:
        """For a suffix, the kind of the letter before it and that letter; for a prefix, the next vowel."""
        if not (plain := unmarked(letters)):
            return ()
        if self.side == "after":
            return plain[-1] in self._vowels, plain[-1]
        return plain[0] in self._vowels, next((x for x in plain if x in self._vowels), "")

    def beside_sound(self, affix: Hashable, sound: Sound) -> Tally:
        """The shapes of an affix."""
        if (found := self._by_sound.get((affix, sound))) is None:
            general = self.beside_sound(affix, sound[:-1]) if sound else None
            found = self._by_sound[affix, sound] = Tally(general, 1.0 if sound else len(self.shapes[affix]))
        return found

    def _general(self, kind: tuple[Hashable, ...], sound: Sound) -> History:
        """After a kind of morph, which backs off by forgetting its last part, and some of the sound."""
        if (found := self._histories.get((kind, sound))) is None:
            parent = self._general(kind[:-1], sound[:1]) if kind else None
            if kind not in self._tallies:
                self._tallies[kind] = Tally(self._tallies[kind[:-1]])
            found = self._histories[kind, sound] = History(self, self._tallies[kind], parent, sound)
        return found

    def beside_affix(self, shape: AffixShape) -> History:
        if (found := self._histories.get(shape)) is None:
            general = self._general((shape.meaning,), self._sound(shape.letters))
            found = self._histories[shape] = History(self, Tally(None), general)
        return found

    def beside_stem(self, stem: StemShape) -> History:
        if (found := self._histories.get(key := (id(stem.lexeme), stem.stem))) is None:
            general = self.beside_kind(stem, "".join(stem.stem))
            found = self._histories[key] = History(self, Tally(None, _NOVEL_FOR_STEM), general)
        return found

    def beside_kind(self, stem: StemShape, letters: str) -> History:
        """Beside the stems of a class that end, or begin, as some letters do, and are a like variant."""
        kind, sound = _kind(self.side, stem.lexeme.stem, stem.lexeme.variants, letters), self._sound(letters)
        return self._general((stem.cls.id, (kind, sound[:1])), sound)

    def beside_class(self, class_id: str) -> History:
        return self._general((class_id,), ())

    def add(self, history: History, row: Sequence[AffixShape], count: float) -> None:
        for shape in row:
            history.add(shape, count)
            history = self.beside_affix(shape)
        history.add(None, count)

    def weight(self, history: History, row: Iterable[AffixShape]) -> float:
        """Of some affixes, from the stem outwards, and then the word's edge."""
        total = 0.0
        for shape in row:
            total += history[shape]
            history = self.beside_affix(shape)
        return total + history[None]


class MorphModel:
    """The chain on each side, and the weights of the stems, from some taught words and their counts."""

    def __init__(self, inventory: Inventory, words: Sequence[Observed]) -> None:
        self.inventory = inventory
        self.chains = {side: Chain(side, inventory) for side in SIDES}
        before, after = self.chains.values()
        self.uses: dict[StemShape, float] = defaultdict(float)
        self._lexemes: dict[int, float] = defaultdict(float)
        for stem, _, _, share, count in words:
            if stem:
                self.uses[stem] += (more := share * (1 + _REPEATS * log(count)))
                self._lexemes[id(stem.lexeme)] += more
        for stem, prefixes, suffixes, share, _ in words:
            for chain, row in ((before, prefixes), (after, suffixes)):
                chain.add(chain.beside_stem(stem) if stem else chain.new, row, share)
                if stem and self._lexemes[id(stem.lexeme)] < _RARE:
                    chain.new.add(row[0] if row else None, share, alone=True)
        self._variants: dict[Hashable, float] = defaultdict(float)
        self._cells: dict[Hashable, float] = defaultdict(float)
        for stem, uses in self.uses.items():
            self._variants[id(stem.lexeme), stem.stem] += uses
            self._cells[stem.cls.id] += uses
            self._cells[stem.cls.id, id(stem.cell)] += uses
        listed = sum(len(cls.lexemes) for cls in inventory.classes)
        self._total = sum(self._lexemes.values()) + _UNSEEN_LEXEME * listed

    def lexeme_uses(self, stem: StemShape) -> float:
        return self._lexemes[id(stem.lexeme)]

    def lexeme(self, stem: StemShape) -> float:
        """The weight of a stem's lexeme."""
        return -log((self.lexeme_uses(stem) + _UNSEEN_LEXEME) / self._total)

    def variant(self, stem: StemShape) -> float:
        """The weight of a stem among those of its lexeme. With no evidence, the main one comes first."""
        if not (others := len(stem.lexeme.variants)):
            return 0.0
        prior = 0.6 if stem.stem == stem.lexeme.stem else 0.4 / others
        return -log((self._variants[id(stem.lexeme), stem.stem] + prior) / (self.lexeme_uses(stem) + 1))

    def cell(self, cls: InflectionClass, cell: Cell) -> float:
        """The weight of one of a class's cells."""
        return -log((self._cells[cls.id, id(cell)] + 0.5) / (self._cells[cls.id] + 0.5 * len(cls.cells)))

    def stem(self, stem: StemShape) -> float:
        return self.lexeme(stem) + self.variant(stem) + self.cell(stem.cls, stem.cell)


def observed(cuts: Iterable[Cut]) -> list[Observed]:
    return [(cut.stem, cut.before, cut.after, 1.0, cut.word.count) for cut in cuts]
