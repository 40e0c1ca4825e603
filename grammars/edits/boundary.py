"""Moving the boundary between stem and affixes: `habla-Ø.r.ndo` and `habl-a.ar.ando` are the same words."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from grammars import leipzig
from grammars.edits.common import corrected, insert, recast, reshapes
from grammars.errors import MorphError
from grammars.leipzig import Segment
from grammars.model import STEM, Cell, Grammar, InflectionClass, Lexeme, Side, Stem
from grammars.orthography import Orthography
from grammars.template import Template


class Shift(NamedTuple):
    """Letters that cross the boundary on one side of the stem. With no letters, nothing moves."""

    letters: str = ""
    side: Side = "after"
    into_stem: bool = False

    @property
    def leftward(self) -> bool:
        """Whether the boundary moves towards the start of the word."""
        return self.into_stem == (self.side == "before")

    def _moved(self, text: str, *, at_end: bool, gains: bool) -> str | None:
        if gains:
            return text + self.letters if at_end else self.letters + text
        if not (text.endswith(self.letters) if at_end else text.startswith(self.letters)):
            return None
        return text.removesuffix(self.letters) if at_end else text.removeprefix(self.letters)

    def stem(self, stem: Stem) -> Stem | None:
        """The stem after the shift, or `None` if it has not got the letters to spare."""
        after = self.side == "after"
        part = self._moved(stem[-1 if after else 0], at_end=after, gains=self.into_stem)
        if part is None or (self.letters and not part):
            return None
        return (*stem[:-1], part) if after else (part, *stem[1:])

    def template(self, template: Template) -> Template | None:
        after, literals = self.side == "after", template.literals
        literal = self._moved(literals[-1 if after else 0], at_end=not after, gains=not self.into_stem)
        if literal is None:
            return None
        return template.with_literals((*literals[:-1], literal) if after else (literal, *literals[1:]))

    def cell(self, cell: Cell) -> Cell | None:
        """A cell after the shift, in which the morph next to the stem gains or loses the letters."""
        template = self.template(cell.template)
        if not template or not cell.morphs:
            return replace(cell, template=template) if template else None
        segments = leipzig.segments(cell.morphs)
        place = [text for text, _ in segments].index(STEM) + (1 if self.side == "after" else -1)
        morphs = self._morphs(segments, place, at_end=self.side == "before", gains=not self.into_stem)
        return replace(cell, template=template, morphs=morphs)

    def lexeme(self, lexeme: Lexeme) -> Lexeme | None:
        """A lexeme after the shift, or `None` if one of its stems has not got the letters to spare."""
        stem, variants = self.stem(lexeme.stem), tuple(filter(None, map(self.stem, lexeme.variants)))
        stems = tuple((name, moved) for name, other in lexeme.stems if (moved := self.stem(other)))
        if not stem or len(stems) + len(variants) < len(lexeme.stems) + len(lexeme.variants):
            return None
        segments, after = leipzig.segments(lexeme.morphs), self.side == "after"
        morphs = self._morphs(segments, len(segments) - 1 if after else 0, at_end=after, gains=self.into_stem)
        return replace(lexeme, stem=stem, stems=stems, variants=variants, morphs=morphs)

    def _morphs(self, segments: list[Segment], place: int, *, at_end: bool, gains: bool) -> str:
        inside = 0 <= place < len(segments)
        moved = (
            self._moved(leipzig.letters(segments[place].text), at_end=at_end, gains=gains) if inside else None
        )
        if moved is None:
            return ""
        texts = [moved if n == place else text for n, (text, _) in enumerate(segments)]
        return "".join(x.joint + leipzig.join([text]) for x, text in zip(segments, texts, strict=True))


def _edge(orthography: Orthography, text: str, length: int, *, at_end: bool) -> str:
    letters = orthography.split(text[-8 * length :] if at_end else text[: 8 * length])
    return "".join(letters[-length:] if at_end else letters[:length]) if len(letters) >= length else ""


def _reads_edge(cell: Cell, at_end: bool) -> bool:
    """Whether a cell's forms would change if the letters at one end of the stem were not the stem's."""
    heard = cell.when and (cell.when.left if at_end else cell.when.right)
    return bool(heard) or any(step.last == at_end or not step.skeleton for step in cell.template.processes)


def shifts(grammar: Grammar, cls: InflectionClass, length: int = 1, most: int = 3) -> Iterator[Shift]:
    """The ways to move a class's boundaries by so many letters, those that suit the most stems first."""
    spelling = grammar.orthography
    templates = {cls.citation, *(cell.template for cell in cls.cells)}
    lexemes = cls.listed
    sample = lexemes[:: 1 + len(lexemes) // 500]
    sides: tuple[Side, ...] = ("after", "before")
    for side in sides:
        after = side == "after"
        affixes = {template.suffix if after else template.prefix for template in templates}
        if affixes == {""} or any(_reads_edge(cell, after) for cell in cls.cells):
            continue
        inner = {_edge(spelling, affix, length, at_end=not after) for affix in affixes}
        if len(inner) == 1 and "" not in inner:
            yield Shift(inner.pop(), side, into_stem=True)
        edges = Counter(_edge(spelling, x.stem[-1 if after else 0], length, at_end=after) for x in sample)
        yield from (Shift(letters, side) for letters, _ in edges.most_common(most) if letters)


def shifted(cls: InflectionClass, shift: Shift) -> tuple[InflectionClass, tuple[Lexeme, ...]]:
    """The class cut at the new boundary, and the lexemes that cannot be cut there."""
    if not shift.letters:
        return cls, ()

    def change(cell: Cell) -> list[Cell]:
        return list(filter(None, [shift.cell(cell)]))

    citation = shift.template(cls.citation)
    if citation is None or not all(map(change, cls.cells)):
        raise MorphError(f"Not every cell of {cls.title} has {shift.letters} next to the stem.")
    moved = recast(cls, change, suggested_too=True)
    cut = [shift.lexeme(lexeme) for lexeme in moved.lexemes]
    lexemes = tuple(filter(None, cut))
    left = tuple(old for old, new in zip(cls.lexemes, cut, strict=True) if not new)
    return replace(moved, citation=citation, lexemes=lexemes), left


@reshapes
def move_boundary(grammar: Grammar, class_id: str, shift: Shift) -> Grammar:
    """Cut a class elsewhere. Lexemes that cannot follow stay as they were, in a new class after it."""
    cls = grammar.get(class_id)
    moved, left = shifted(cls, shift)
    if cls.listed and not moved.listed:
        raise MorphError(f"No stem of {cls.title} can give up {shift.letters}.")
    shapes = {x.template.shape: new.shape for x in cls.cells if (new := shift.template(x.template))}
    grammar = corrected(grammar, moved, shapes)
    if all(lexeme.status == "rejected" for lexeme in left):
        return grammar
    return insert(grammar, replace(cls, lexemes=left, name="", note=""), beside=class_id)
