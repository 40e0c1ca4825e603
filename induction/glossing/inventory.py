"""The morphs that a grammar's glossed classes list, and what a person has made of the taught ones.

Taught words keep the lines that they came with. When a person changes the gloss of the lexeme `esyu` from
`sister` to `sibling`, the words have a morph that the classes lack, and the classes have one of the same form
that no word has. That is read as a renaming, and so is a new form under an old gloss.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection, Iterator
from typing import NamedTuple

from grammars import leipzig
from grammars.forms import Inflector
from grammars.interlinear import interlinear
from grammars.model import Affix, Cell, Grammar, InflectionClass, Lexeme, Slot
from grammars.orthography import Orthography
from grammars.template import BARE
from induction.glossing.morphs import METHOD, Morph, Parse, pieces_of
from induction.glossing.tokens import said_in


class ListedStem(NamedTuple):
    cls: InflectionClass
    lexeme: Lexeme
    cell: Cell
    shapes: tuple[str, ...]


def stem_morph(lexeme: Lexeme) -> Morph:
    return Morph(lexeme.morphs or leipzig.escape("".join(lexeme.stem)), lexeme.gloss or lexeme.lemma)


def affix_morph(slot: Slot, affix: Affix, orthography: Orthography) -> Morph:
    form = leipzig.escape(orthography.normalize(affix.form)) or leipzig.ZERO
    return Morph(form, affix.gloss or ".".join(affix.tags) or "?", slot.side, "=" if affix.clitic else "-")


class Inventory:
    """Each stem and affix with its entries. A stem with a copy or an infix is a stem of its own."""

    def __init__(self, grammar: Grammar) -> None:
        self.orthography, self._examples = grammar.orthography, grammar.examples
        self.classes = [cls for cls in grammar.classes if cls.method == METHOD and cls.status != "rejected"]
        self.stems: dict[Morph, list[ListedStem]] = {}
        self.affixes: dict[Morph, list[tuple[Slot, Affix]]] = {}
        for cls in self.classes:
            for morph, stem in _stems(grammar, cls):
                self.stems.setdefault(morph, []).append(stem)
        used = {name for cls in self.classes for name in cls.slots}
        for slot in grammar.slots:
            for affix in slot.affixes if slot.name in used else ():
                self.affixes.setdefault(affix_morph(slot, affix, grammar.orthography), []).append(
                    (slot, affix)
                )

    def __contains__(self, morph: Morph) -> bool:
        return morph in self.stems or morph in self.affixes

    def renamings(self, taught: Collection[Morph]) -> dict[Morph, Morph]:
        """What the taught morphs that are no longer listed have become."""
        lost = [morph for morph in taught if morph.is_known and morph not in self]
        new: dict[tuple[str, str, str], list[Morph]] = defaultdict(list)
        for morph in (*self.stems, *self.affixes) if lost else ():
            if morph not in taught:
                new[morph.form, "", morph.side].append(morph)
                new["", morph.gloss, morph.side].append(morph)
        found = {}
        for morph in lost:
            heirs = new.get((morph.form, "", morph.side)) or new.get(("", morph.gloss, morph.side))
            if heirs and not self._is_in_examples(heirs[0]):
                found[morph] = heirs[0]
        return found

    def _is_in_examples(self, morph: Morph) -> bool:
        """If so the morph is an old one, and it is the word that was edited."""
        said = (lines for x in self._examples if morph.gloss in x.gloss for lines in said_in(x) if lines)
        cut = filter(None, (pieces_of(*lines) for lines in said if morph.gloss in lines[1]))
        pairs = (pair for pieces in cut for pair in zip(pieces.forms, pieces.glosses, strict=True))
        return any(gloss == morph.gloss and self.orthography.normalize(x) == morph.form for x, gloss in pairs)


def renamed(parse: Parse, renamings: dict[Morph, Morph]) -> Parse:
    if not renamings or renamings.keys().isdisjoint(parse.morphs):
        return parse
    return Parse(tuple(renamings.get(morph, morph) for morph in parse.morphs), parse.place)


def _stems(grammar: Grammar, cls: InflectionClass) -> Iterator[tuple[Morph, ListedStem]]:
    inflector = Inflector(grammar, cls)
    for cell in cls.cells:
        plain = cell.template == BARE and not (cell.gloss or cell.tags or cell.when)
        for lexeme in cls.listed:
            if plain and not lexeme.exceptions:
                shapes = tuple([stem[0] for stem in (lexeme.stem, *lexeme.variants)])
                yield stem_morph(lexeme), ListedStem(cls, lexeme, cell, shapes)
            elif readings := list(inflector.realize(lexeme, cell)):
                lines = interlinear(readings[0], underlying=True)
                shapes = tuple(reading.word for reading in readings)
                yield Morph(lines.line, lines.gloss), ListedStem(cls, lexeme, cell, shapes)
