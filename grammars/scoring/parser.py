"""The likeliest parses of a word in the glossed classes: the one parser behind `gloss` and `analyze --guess`.

`esnazaq` is found as the shape `esna` of `esyu`, the shape `za` of `bi`, and `q`. The parses that the grammar
allows are those of the exported analyzer, with the same weights. Any other is a guess, and weighs more: its
stem is spelt otherwise or is unknown, or its affixes are not where the grammar has them. The readings of the
letters on each side of the stem are remembered, and only the best are kept, so no slots are multiplied out.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Mapping
from functools import cache, lru_cache
from heapq import nlargest
from itertools import accumulate
from math import exp, inf, log
from operator import attrgetter, itemgetter
from typing import Literal, NamedTuple

from grammars import leipzig
from grammars.forms import cell_tags
from grammars.model import Tags
from grammars.morphs import unmarked
from grammars.scoring.allowed import Allowed
from grammars.scoring.chain import Chain, History, MorphModel, Observed, observed
from grammars.scoring.inventory import AffixShape, Inventory, StemShape
from grammars.scoring.spellings import NewStems, Spellings

Support = Callable[[str, str], float]
"""How strongly other evidence speaks for an unknown stem in a word, in nats."""
Match = Literal["listed", "edited", "loose", "near", "unknown"]

_MORE: dict[Match, float] = {"listed": 0.0, "edited": 2.0, "loose": 4.0, "near": 8.0, "unknown": 4.0}
"""What each way to find a stem weighs more, in nats. A near one of five letters does; a shorter one, more."""
_LOOSE_AFFIX = 4.0
_IRREGULAR = 1.5
"""What a parse weighs more if the stem's class has no such slots, or gives the affixes other shapes."""
_BEAM = 7.0
"""How much more than the best a parse, or a row of affixes, may weigh."""
_AFFINITY = 3.0
"""How much better some affixes may be hoped to suit a listed stem than an unknown one."""
_MOST_ROWS, _MOST_STEMS, _MOST_PARSES, _MOST_UNKNOWN = 7, 10, 7, 2
_ENOUGH = 3_000
"""The words of a corpus that are learnt from."""
_UNGLOSSED = 0.2
"""What a word of the corpus counts for, beside a taught one."""
_LONGEST = 60
_REMEMBERED = 1 << 14
_WEIGHT, _GLOSS, _WRITTEN = itemgetter(0), attrgetter("gloss"), attrgetter("written")


_Row = tuple[float, AffixShape | None, tuple[AffixShape, ...], str, bool]
"""The affixes on one side: their weight without the first's; the first, which is next to the stem; all of
them; their glosses; and whether some match only when accents are ignored. Many are made, so it is plain."""
_NO_AFFIXES: _Row = (0.0, None, (), "", False)
_Rows = tuple[list[_Row], float, _Row]
"""The best readings of some letters, and the best of them beside an unknown stem after its weight there."""


class Parsed(NamedTuple):
    """One parse of a word."""

    weight: float
    stem: StemShape | None
    """None where it is unknown."""
    letters: str
    """Those that the stem has in the word."""
    match: Match
    before: tuple[AffixShape, ...]
    after: tuple[AffixShape, ...]
    is_guess: bool

    def line(self, stem: str, text: Callable[[AffixShape], str]) -> str:
        """A text for the stem and one for each affix, with the signs between them."""
        for shape in self.before:
            stem = text(shape) + shape.joint + stem
        for shape in self.after:
            stem += shape.joint + text(shape)
        return stem

    @property
    def gloss(self) -> str:
        return self.line(self.stem.gloss if self.stem else leipzig.UNKNOWN, _GLOSS)

    @property
    def morphs(self) -> str:
        """The morph line, as the taught words write theirs."""
        return self.line(self.stem.written if self.stem else leipzig.escape(self.letters), _WRITTEN)

    @property
    def tags(self) -> tuple[Tags, Tags, Tags]:
        """Those of the prefixes, of the class and the cell, and of the suffixes."""
        before = tuple([tag for shape in self.before[::-1] for tag in shape.tags])
        after = tuple([tag for shape in self.after for tag in shape.tags])
        return before, cell_tags(self.stem.cls, self.stem.cell) if self.stem else (), after

    @property
    def analysis(self) -> str:
        before, own, after = self.tags
        return "+".join((*before, self.stem.lexeme.lemma if self.stem else self.letters, *own, *after))


class _Side:
    """Reads letters as the affixes on one side, from the stem outwards, and so prefixes backwards."""

    def __init__(self, chain: Chain, shapes: Iterable[AffixShape]) -> None:
        self.chain, step = chain, 1 if chain.side == "after" else -1
        self._exact: dict[str, list[AffixShape]] = defaultdict(list)
        self._loose: dict[str, list[AffixShape]] = defaultdict(list)
        for shape in shapes:
            self._exact[shape.letters[::step]].append(shape)
            self._loose[unmarked(shape.letters)[::step]].append(shape)
        self._starts = {letters[:n] for letters in self._loose for n in range(len(letters) + 1)}
        self._longest = max(map(len, self._exact), default=0) + 1
        self._silent = self._spelt_as("") or []
        self.read = lru_cache(maxsize=_REMEMBERED)(self._read)
        self._spelt = lru_cache(maxsize=_REMEMBERED)(self._spelt_as)

    def _spelt_as(self, letters: str) -> list[tuple[AffixShape, float, History, float]] | None:
        """The shapes that some letters may be, or None if no shape begins so.

        Each comes with what it weighs more, its history, and a rough weight by which to prune.
        """
        if (plain := unmarked(letters)) not in self._starts:
            return None
        exact = self._exact.get(letters, ())
        glosses = {shape.gloss for shape in exact}
        loose = [x for x in self._loose.get(plain, ()) if plain and x.gloss not in glosses]
        beside, root = self.chain.beside_affix, self.chain.root
        return [(x, _LOOSE_AFFIX * (x not in exact), beside(x), root[x] / 2) for x in (*exact, *loose)]

    def readings(self, word: str) -> list[tuple[int, _Rows]]:
        """Each place in a word where a stem may meet the affixes of this side, with their readings."""
        is_after, size = self.chain.side == "after", len(word)
        text, found, reach = word if is_after else word[::-1], [], self._longest
        for length in range(size):
            if length > reach:
                break
            if rows := self.read(text[size - length :]):
                found.append((size - length if is_after else length, rows))
                reach = length + self._longest
        return found

    def _read(self, text: str) -> _Rows | None:
        found: list[tuple[float, float, AffixShape, _Row, bool]] = []
        for end in range(1, len(text) + 1):
            if (shapes := self._spelt(text[:end])) is None:
                break
            if shapes and (rests := self.read(text[end:])):
                for shape, more, history, rarity in shapes:
                    for rest in rests[0][:5]:
                        weight = more + rest[0] + history[rest[1]]
                        found.append((weight + rarity, weight, shape, rest, more > 0))
        if text and not found:
            return None
        rows = _best(found) if text else [_NO_AFFIXES]
        if self._silent:  # Two in a row are never silent.
            for shape, _, history, rarity in self._silent:
                for rest in rows[:3]:
                    weight = rest[0] + history[rest[1]]
                    found.append((weight + rarity, weight, shape, rest, False))
            rows = rows * (not text) + _best(found)
        new, least, best = self.chain.new, inf, _NO_AFFIXES
        for row in rows:
            if (weight := row[0] + new[row[1]]) < least:
                least, best = weight, row
        return rows, least, best


def _best(found: list[tuple[float, float, AffixShape, _Row, bool]]) -> list[_Row]:
    found.sort(key=_WEIGHT)
    limit = found[0][0] + _BEAM
    return [
        (weight, shape, (shape, *shapes), f"{shape.gloss} {gloss}", is_loose or was_loose)
        for rank, weight, shape, (_, _, shapes, gloss, was_loose), is_loose in found[:_MOST_ROWS]
        if rank < limit
    ]


_Path = tuple[float, StemShape | None, str, Match, _Row, _Row]
_Stem = tuple[float, StemShape, Match, History, History]
"""A stem that some letters may be, after its weight and before the histories beside it."""
_Span = tuple[float, _Stem, str, list[_Row], list[_Row]]
"""Such a stem in a word, after a rough weight of the whole and before its letters and each side's rows."""


class Parser:
    """It does without the `absent` stems and affixes. `former` is a parser of the same inventory."""

    def __init__(
        self, model: MorphModel, absent: Collection[StemShape | AffixShape] = (), former: Parser | None = None
    ) -> None:
        self.model, self._absent, inventory = model, absent, model.inventory
        self._split, self._is_untaught = inventory.grammar.orthography.split, not inventory.cuts
        self._spellings: Spellings = former._spellings if former else Spellings(inventory.stems)
        self._new_stems: NewStems = former._new_stems if former else NewStems(inventory.stems)
        self._rules: Allowed = former._rules if former else Allowed(inventory)
        self._before, self._after = (
            _Side(chain, (x for x in inventory.affixes.values() if x.side == side and x not in absent))
            for side, chain in model.chains.items()
        )
        self._stems = lru_cache(maxsize=_REMEMBERED)(self._stems_spelt)
        self._near = lru_cache(maxsize=_REMEMBERED)(self._stems_near)
        self._listed = cache(self._as_listed)

    def _as_listed(self, stem: StemShape) -> _Stem:
        before, after = self._before.chain.beside_stem(stem), self._after.chain.beside_stem(stem)
        return self.model.stem(stem), stem, "listed", before, after

    def _stems_spelt(self, letters: str, guessing: bool) -> list[_Stem]:
        """The stems that some letters may be: for each lexeme and cell, in the plainest way."""
        listed, edited, loose = self._spellings.of(letters)
        model, found = self.model, {}
        for stem in loose if guessing else ():
            weight, _, _, before, after = self._listed(stem)
            found[id(stem.lexeme), id(stem.cell)] = weight + _MORE["loose"], stem, "loose", before, after
        for stem, weight in edited if guessing else ():
            before, after = (x.beside_kind(stem, letters) for x in model.chains.values())
            before = self._listed(stem)[3] if letters[0] == stem.letters[0] else before
            weight += model.lexeme(stem) + _MORE["edited"] + 0.5 * log(1 + model.lexeme_uses(stem))
            found[id(stem.lexeme), id(stem.cell)] = weight, stem, "edited", before, after
        for stem in listed:
            if stem not in self._absent:
                found[id(stem.lexeme), id(stem.cell)] = self._listed(stem)
        return [x for x in found.values() if x[1] not in self._absent]  # type: ignore[misc]

    def _stems_near(self, letters: str) -> list[_Stem]:
        more = _MORE["near"] + 5 - min(len(letters), 7)
        found = [self._listed(x) for x in self._spellings.near(letters) if x not in self._absent]
        return [(x[0] + more, x[1], "near", x[3], x[4]) for x in sorted(found, key=_WEIGHT)[:3]]

    def parses(
        self, word: str, *, guessing: bool = True, beam: float = _BEAM, support: Support | None = None
    ) -> list[Parsed]:
        """The best parses, best first. Without `guessing`, each has a listed stem, and there may be none."""
        if not 0 < len(word) <= _LONGEST:
            return [Parsed(0.0, None, word, "unknown", (), (), True)] * guessing
        # A dictionary alone does not say how likely its affixes are, so a guess is then the last resort.
        listed = self.parses(word, guessing=False, beam=beam) if guessing and self._is_untaught else []
        if found := [x for x in listed if not x.is_guess]:
            return found
        heads, tails = self._before.readings(word), self._after.readings(word)
        spans: list[_Span] = []
        has, stems = self._spellings.has if guessing else self._spellings.listed.__contains__, self._stems
        for start, (prefixes, inner, _) in heads:
            for end, (suffixes, outer, _) in tails:
                if start < end and has(letters := word[start:end]):
                    around = inner + outer
                    spans += [
                        (x[0] + around, x, letters, prefixes, suffixes) for x in stems(letters, guessing)
                    ]
        paths: list[_Path] = []
        limit = _join(paths, spans, inf, beam)
        if guessing:
            self._guess(paths, word, heads, tails, limit, beam, support)
        paths.sort(key=_WEIGHT)
        parses: dict[object, Parsed] = {}
        limit, rules = inf, self._rules
        for weight, stem, letters, match, (_, _, before, head, loose), (_, _, after, tail, looser) in paths:
            if weight > limit or len(parses) == _MOST_PARSES:
                break
            is_guess = match != "listed" or loose or looser
            if stem and not rules.is_regular(stem, before, after, not is_guess):
                weight, is_guess = weight + _IRREGULAR, True
            if weight <= limit and rules.go_together(stem, before, after):
                key = (id(stem.lexeme), id(stem.cell)) if stem else letters, head, tail
                if key not in parses or weight < parses[key].weight:
                    parses[key] = Parsed(weight, stem, letters, match, before, after, is_guess)
                limit = min(limit, weight + beam)
        if not parses and guessing:
            return [Parsed(0.0, None, word, "unknown", (), (), True)]
        return sorted(parses.values(), key=_WEIGHT)

    def _guess(
        self,
        paths: list[_Path],
        word: str,
        heads: list[tuple[int, _Rows]],
        tails: list[tuple[int, _Rows]],
        limit: float,
        beam: float,
        support: Support | None,
    ) -> None:
        """Add the best paths through an unknown stem, and through listed ones that are spelt nearly so."""
        opening, closing = self._new_stems.stretches(word)
        cuts = None if word.isascii() else {0, *accumulate(map(len, self._split(word)))}
        guesses: list[_Path] = []
        spans: list[_Span] = []
        nearest = limit - beam - _MORE["near"] - _AFFINITY
        for start, (prefixes, inner, head) in heads:
            for end, (suffixes, outer, tail) in tails:
                if start < end and (not cuts or (start in cuts and end in cuts)):
                    around, length = inner + outer, end - start
                    weight = (
                        around + opening[start] + closing[end] + _MORE["unknown"] + 2 * max(0, 3 - length)
                    )
                    if weight < limit:
                        guesses.append((weight, None, word[start:end], "unknown", head, tail))
                        limit = limit if support else min(limit, weight + beam)
                    if length > 3 and around < nearest and weight < limit + beam:
                        letters = word[start:end]
                        spans += [
                            (x[0] + around, x, letters, prefixes, suffixes) for x in self._near(letters)
                        ]
        _join(paths, spans, limit, beam)
        guesses.sort(key=_WEIGHT)
        if support and guesses:
            # It chooses among the guesses, and does not make a guess likelier than a listed stem.
            helped = sorted([(x[0] - support(x[2], word), *x[1:]) for x in guesses[:12]], key=_WEIGHT)
            guesses = [(x[0] - helped[0][0] + guesses[0][0], *x[1:]) for x in helped]
        paths += guesses[:_MOST_UNKNOWN]


def _join(paths: list[_Path], spans: list[_Span], limit: float, beam: float) -> float:
    """Add the paths through some stems that weigh less than a limit, and give that, lowered by the best."""
    spans.sort(key=_WEIGHT)
    for rough, (weight, stem, match, before, after), letters, prefixes, suffixes in spans[:_MOST_STEMS]:
        if rough > limit + _AFFINITY:
            break
        tails, least = [], inf
        for tail in suffixes:
            tails.append((outer := tail[0] + after[tail[1]], tail))
            least = outer if outer < least else least
        for head in prefixes:
            if (best := (inner := weight + head[0] + before[head[1]]) + least) < limit:
                limit = min(limit, best + beam + 1)
                for outer, tail in tails:
                    if inner + outer < limit:
                        paths.append((inner + outer, stem, letters, match, head, tail))
    return limit


def evidence(inventory: Inventory, counts: Mapping[str, int]) -> list[Observed]:
    """The taught words or, for a dictionary that has none, the likely parses of a corpus's commonest."""
    if inventory.cuts or not counts:
        return observed(inventory.cuts)
    parser, words = Parser(MorphModel(inventory, ())), list[Observed]()
    for word in nlargest(_ENOUGH, counts, counts.__getitem__):
        parses = [x for x in parser.parses(word, guessing=False, beam=2) if not x.is_guess]
        odds = [exp(parses[0].weight - x.weight) for x in parses]
        words += [
            (x.stem, x.before, x.after, _UNGLOSSED * own / sum(odds), max(counts[word], 1))
            for x, own in zip(parses, odds, strict=True)
        ]
    return words
