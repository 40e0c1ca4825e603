"""The weights of the glossed classes: a Markov chain over morphs, which runs from the stem outwards.

A word is a stem, then on each side a row of affix shapes and an edge. Each is drawn given the morph inside
it. What has been seen little backs off, with Witten-Bell weights and Kneser and Ney's counts: a stem to the
stems of its class that end as it does (in a vowel, or with the same change), and those to their class; an
affix's shape to the affix. A transducer has the same chain, with an empty arc for each step back. Each taught
analysis counts once, since a new word is like the rare ones.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Hashable, Iterable, Sequence
from functools import lru_cache
from math import exp, log

from rapidfuzz.distance import Postfix, Prefix

from grammars.model import Cell, InflectionClass, Side
from grammars.morphs import SIDES, unmarked
from grammars.scoring.inventory import AffixShape, Cut, Inventory, StemShape

Edit = tuple[str, str]
"""The letters that a lexeme's main stem has at one edge, and those that a variant has there."""
SAME: Edit = ("", "")

Observed = tuple[StemShape | None, tuple[AffixShape, ...], tuple[AffixShape, ...], float, int]
"""A word's stem and affixes, its share of one analysis, and how often it was used."""

_NOVEL, _NOVEL_FOR_STEM = 1.5, 3.0
"""How much each kind of outcome in a history speaks for an outcome that has not been seen there."""
_UNSEEN_SHAPE, _UNSEEN_LEXEME = 0.5, 0.3
"""The counts that they have before any word is read."""
_REPEATS = 0.5
"""What the logarithm of a word's count adds to that of its stem."""
_RARE = 3
"""A stem with fewer words shows how a new one behaves."""


class History(dict[AffixShape | None, float]):
    """The weight, in nats, of each affix shape that may come next, and of None for the word's edge."""

    __slots__ = ("_novel", "_spare", "counts", "parent", "total")
    __hash__ = object.__hash__  # type: ignore[assignment]
    __eq__ = object.__eq__

    def __init__(self, parent: History | None, novel: float = _NOVEL) -> None:
        """With no parent, `novel` is the number of possible outcomes."""
        self.parent, self._novel, self._spare, self.total = parent, novel, 0.0, 0.0
        self.counts: dict[AffixShape | None, float] = {}

    def __bool__(self) -> bool:
        return True

    def add(self, shape: AffixShape | None, count: float, *, alone: bool = False) -> None:
        """Count an outcome. Unless `alone`, the parent counts it too, the first time."""
        seen = self.counts.get(shape, 0)
        self.counts[shape] = seen + count
        self.total += count
        if seen < 1 and self.parent is not None and not alone:
            self.parent.add(shape, count)

    @property
    def backoff(self) -> float:
        """The weight of going on as the parent does."""
        novel = self._novel * sum([min(count, 1) for count in self.counts.values()])
        return log(1 + self.total / max(novel, self._novel))

    def __missing__(self, shape: AffixShape | None) -> float:
        count = self.counts.get(shape, 0)
        if self.parent is None:
            chance = (count + _UNSEEN_SHAPE) / (self.total + _UNSEEN_SHAPE * self._novel)
        else:
            spare = self._spare = self._spare or exp(-self.backoff)
            chance = (count and (1 - spare) * count / self.total) + spare * exp(-self.parent[shape])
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


class Chain:
    """The histories on one side of the stem."""

    def __init__(self, side: Side, inventory: Inventory) -> None:
        self.side = side
        self.root = History(None, 1 + sum(shape.side == side for shape in inventory.affixes.values()))
        self.new = History(self.root)
        """Beside a stem that is not listed."""
        self._histories: dict[Hashable, History] = {}
        self._vowels = inventory.vowels

    def _history(self, key: Hashable, parent: History, novel: float = _NOVEL) -> History:
        if (found := self._histories.get(key)) is None:
            found = self._histories[key] = History(parent, novel)
        return found

    def beside_affix(self, shape: AffixShape) -> History:
        if (found := self._histories.get(shape)) is None:
            found = self._history(shape, self._history((shape.gloss, shape.joint), self.root))
        return found

    def beside_stem(self, stem: StemShape) -> History:
        key = id(stem.lexeme), stem.stem
        if (found := self._histories.get(key)) is None:
            like = self.beside_kind(stem.cls.id, "".join(stem.lexeme.stem), "".join(stem.stem))
            found = self._history(key, like, _NOVEL_FOR_STEM)
        return found

    def beside_kind(self, class_id: str, main: str, variant: str) -> History:
        """Beside the stems of a class that end, or begin, as a variant of a stem does."""
        old, new = edits(main, variant)[self.side == "after"]
        is_vowel = (unmarked(variant)[-1:] if self.side == "after" else variant[:1]) in self._vowels
        return self._history((class_id, bool(old), new or old or is_vowel), self.beside_class(class_id))

    def beside_class(self, class_id: str) -> History:
        return self._history(class_id, self.root)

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
