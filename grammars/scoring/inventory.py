"""The shapes of the stems and affixes that a grammar's glossed classes list, and its taught words as those.

Taught words keep the lines that they came with. When a person changes the gloss of the lexeme `esyu` from
`sister` to `sibling`, the words have a morph that the classes lack, and the classes have one of the same form
that no word has. That is read as a renaming.
"""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, NamedTuple

from rapidfuzz import process
from rapidfuzz.distance import Levenshtein

from grammars import leipzig
from grammars.forms import Inflector, affix_tags, alphabet_of
from grammars.interlinear import interlinear
from grammars.model import (
    REJECTED,
    Affix,
    Cell,
    Decision,
    Grammar,
    InflectionClass,
    Lexeme,
    Side,
    Slot,
    Stem,
    Tags,
    Word,
)
from grammars.morphs import METHOD, Morph, Parse, parse_of, written_forms
from grammars.statements.facts import is_named
from grammars.template import BARE

_MOST_EDITS = 2
"""How far from its morph a shape may be that only a taught word shows."""


@dataclass(eq=False, slots=True)
class AffixShape:
    """One shape of the affixes that have one gloss."""

    side: Side
    gloss: str
    joint: str
    letters: str
    written: str
    """As a morph line has it, which may be underlying."""
    tags: Tags
    listings: list[tuple[Slot, Affix]] = field(default_factory=list)
    """Empty for a shape that only taught words have, so that a parse with it is a guess."""
    meaning: tuple[str, str] = field(init=False)
    """What it has in common with the other shapes of its affix."""

    def __post_init__(self) -> None:
        self.meaning = self.gloss, self.joint


@dataclass(eq=False, slots=True)
class StemShape:
    """One stem of a lexeme, in one cell."""

    cls: InflectionClass
    lexeme: Lexeme
    cell: Cell
    stem: Stem
    letters: str
    written: str
    gloss: str


_Shape = StemShape | AffixShape
_Options = Sequence[_Shape]


class Cut(NamedTuple):
    """A taught word as listed shapes. Its affixes run from the stem outwards."""

    word: Word
    stem: StemShape | None
    before: tuple[AffixShape, ...]
    after: tuple[AffixShape, ...]
    parse: Parse
    """Its morphs, with their glosses as they are now."""


def gloss_of(affix: Affix) -> str:
    return affix.gloss or ".".join(affix.tags) or leipzig.UNGLOSSED


def glossed_classes(grammar: Grammar) -> list[InflectionClass]:
    return [cls for cls in grammar.classes if cls.method == METHOD and cls.status != "rejected"]


def removed_affixes(grammar: Grammar) -> list[Decision]:
    return [x for x in grammar.decisions if x.about == "affix" and x.value == REJECTED]


class Inventory:
    def __init__(self, grammar: Grammar) -> None:
        self.grammar, self.classes = grammar, glossed_classes(grammar)
        self.inflectors = {cls.id: Inflector(grammar, cls) for cls in self.classes}
        self.stems = [stem for inflector in self.inflectors.values() for stem in _stems(inflector)]
        self.vowels = alphabet_of(grammar).vowels
        self.affixes: dict[tuple[Side, str, str, str], AffixShape] = {}
        normalize, used = grammar.orthography.normalize, {name for cls in self.classes for name in cls.slots}
        for slot in (slot for slot in grammar.slots if slot.name in used):
            for affix, form in ((x, form) for x in slot.affixes for form in x.forms):
                key = slot.side, gloss_of(affix), "=" if affix.clitic else "-", normalize(form)
                written = leipzig.escape(affix.form) or leipzig.ZERO
                self.affixes.setdefault(
                    key, AffixShape(*key, written, affix_tags(slot, affix))
                ).listings.append((slot, affix))
        self._by_meaning: dict[tuple[str, str, str], list[AffixShape]] = defaultdict(list)
        for key, shape in self.affixes.items():
            self._by_meaning[key[:3]].append(shape)
        self._by_name: dict[tuple[str, str], list[StemShape]] = defaultdict(list)
        for stem in self.stems:
            for name in {stem.lexeme.lemma, stem.letters, normalize(stem.written)}:
                self._by_name[name, stem.gloss].append(stem)
        self._removed = [x.name for x in removed_affixes(grammar)]
        parses = ((word, parse_of(word, grammar.orthography)) for word in grammar.words if word.morphs)
        self._parses = [(word, parse) for word, parse in parses if parse]
        self.cuts = [self._cut(word, parse) for word, parse in self._parses]
        self._respell()

    def affix(self, slot: Slot, affix: Affix, form: str) -> AffixShape:
        letters = self.grammar.orthography.normalize(form)
        return self.affixes[slot.side, gloss_of(affix), "=" if affix.clitic else "-", letters]

    def stem(self, cls: InflectionClass, lexeme: Lexeme, stem: Stem | None) -> StemShape | None:
        """A stem of a lexeme, in its first cell. An irregular form goes with the main one."""
        return self._by_stem.get((cls.id, lexeme.key, stem or lexeme.stem))

    @cached_property
    def _by_stem(self) -> dict[object, StemShape]:
        return {(x.cls.id, x.lexeme.key, x.stem): x for x in reversed(self.stems)}

    def _shapes(self, word: Word, morph: Morph) -> _Options:
        if morph.side != "stem":
            return self._by_meaning.get((morph.side, morph.gloss, morph.joint), ())
        named = self._by_name
        return named.get((word.lemma, morph.gloss)) or named.get((morph.form, morph.gloss), ())

    def _cut(self, word: Word, parse: Parse) -> Cut:
        options = [self._shapes(word, morph) for morph in parse.morphs]
        if not all(options):
            parse = Parse(tuple([self._renamed(word, morph) for morph in parse.morphs]), parse.place)
            options = [self._shapes(word, morph) for morph in parse.morphs]
        # A word that cannot be spelt still shows which morph follows which.
        shapes: list[Any] = [*(_spelling(word.form, options) or self._with_rare(word, parse, options) or ())]
        shapes = shapes or [
            max(own, key=lambda x: x.letters == morph.letters, default=None)
            for morph, own in zip(parse.morphs, options, strict=True)
        ]
        before, after = shapes[: parse.place][::-1], shapes[parse.place + 1 :]
        return Cut(word, shapes[parse.place], (*filter(None, before),), (*filter(None, after),), parse)

    def _with_rare(self, word: Word, parse: Parse, options: Sequence[_Options]) -> list[_Shape] | None:
        """A word's shapes, where some are not listed: as its morph line has them, or else with one edit more.

        Those join the inventory.
        """
        if not all(options):
            return None
        form = word.form
        stretches = [form[m:n] for n in range(len(form) + 1) for m in range(n)]
        for edits in range(_MOST_EDITS + 1):
            wider = [
                [*own, *self._like(morph, own[0], stretches, edits)]
                if isinstance(own[0], AffixShape)
                else own
                for morph, own in zip(parse.morphs, options, strict=True)
            ]
            if shapes := _spelling(form, wider):
                for n, x in enumerate(shapes):
                    if isinstance(x, AffixShape) and x not in options[n]:
                        shapes[n] = known = self.affixes.setdefault((x.side, x.gloss, x.joint, x.letters), x)
                        self._by_meaning[x.side, x.gloss, x.joint] += [x] * (known is x)
                return shapes
        return None

    def _like(self, morph: Morph, model: AffixShape, texts: Sequence[str], edits: int) -> list[AffixShape]:
        """Shapes of an affix for those of some texts that are near a morph, unless a person removed them."""
        near = process.extract(
            morph.letters, texts, scorer=Levenshtein.distance, score_cutoff=edits, limit=None
        )
        return [
            replace(model, letters=text, written=morph.form, listings=[])
            for text, _, _ in near
            if not any(
                is_named(name, f"{x}~" if morph.side == "before" else f"~{x}")
                for name in self._removed
                for x in (text, morph.letters)
            )
        ]

    def _renamed(self, word: Word, morph: Morph) -> Morph:
        if self._shapes(word, morph) or not morph.is_known:
            return morph
        for gloss in self._untaught.get((morph.form, morph.side), ()):
            # If the sentences have the other gloss, it is the word that was edited.
            if not any(gloss in x.gloss and morph.form in x.morphs for x in self.grammar.examples):
                return morph._replace(gloss=gloss)
        return morph

    @cached_property
    def _untaught(self) -> dict[tuple[str, str], list[str]]:
        """By form and side, the listed glosses that no taught word has with that form."""
        normalize, found = self.grammar.orthography.normalize, defaultdict(list)
        taught = {morph[:3] for _, parse in self._parses for morph in parse.morphs}
        listed = [(normalize(x.written), x.gloss, "stem") for x in self.stems]
        listed += [(normalize(x.written), x.gloss, x.side) for x in self.affixes.values()]
        for form, gloss, side in dict.fromkeys(x for x in listed if x not in taught):
            found[form, side].append(gloss)
        return found

    def _respell(self) -> None:
        """Write each shape as most of the morph lines that have it do, capitals and all."""
        uses: Counter[tuple[StemShape | AffixShape, str]] = Counter()
        for cut in self.cuts:
            row: list[StemShape | AffixShape | None] = [*cut.before[::-1], cut.stem, *cut.after]
            if len(shapes := [shape for shape in row if shape]) == len(cut.parse.morphs):
                uses.update(zip(shapes, written_forms(cut.word), strict=True))
        for (shape, written), _ in reversed(uses.most_common()):
            shape.written = written


def _spelling(word: str, options: Sequence[_Options]) -> list[_Shape] | None:
    """One shape for each morph, which together spell a word."""
    if not options:
        return None if word else []
    for shape in options[0]:
        if (
            word.startswith(shape.letters)
            and (rest := _spelling(word[len(shape.letters) :], options[1:])) is not None
        ):
            return [shape, *rest]
    return None


def _stems(inflector: Inflector) -> Iterator[StemShape]:
    cls, normalize = inflector.cls, inflector.grammar.orthography.normalize
    for cell in cls.cells:
        plain = cell.template == BARE and not (cell.gloss or cell.tags or cell.when)
        for lexeme in cls.listed:
            if plain and not lexeme.exceptions:
                cited = lexeme.lemma if normalize(lexeme.lemma) == lexeme.stem[0] else lexeme.stem[0]
                written = lexeme.morphs or (cited if cited.isalpha() else leipzig.escape(cited))
                for stem in (lexeme.stem, *lexeme.variants):
                    yield StemShape(cls, lexeme, cell, stem, stem[0], written, lexeme.gloss or lexeme.lemma)
                continue
            for reading in inflector.realize(lexeme, cell):
                lines = interlinear(reading, underlying=True)
                stem = (reading.core and reading.core.stem) or lexeme.stem
                yield StemShape(cls, lexeme, cell, stem, reading.word, lines.line, lines.gloss)
