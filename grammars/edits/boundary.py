"""Moving the boundary between stem and affixes: `habla-Ø.r.ndo` and `habl-a.ar.ando` are the same words."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from grammars.edits.common import corrected, insert, recast
from grammars.errors import MorphError
from grammars.model import Cell, Grammar, InflectionClass, Lexeme, Side, Stem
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


def _edge(orthography: Orthography, text: str, length: int, *, at_end: bool) -> str:
    letters = orthography.split(text[-8 * length :] if at_end else text[: 8 * length])
    return "".join(letters[-length:] if at_end else letters[:length]) if len(letters) >= length else ""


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
        if affixes == {""}:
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
        template = shift.template(cell.template)
        return [replace(cell, template=template)] if template else []

    citation = shift.template(cls.citation)
    if citation is None or not all(map(change, cls.cells)):
        raise MorphError(f"Not every cell of {cls.title} has {shift.letters} next to the stem.")
    moved = recast(cls, change, suggested_too=True)
    lexemes = tuple(
        Lexeme(x.lemma, stem, x.exceptions, x.status, x.confidence, x.note)
        for x in moved.lexemes
        if (stem := shift.stem(x.stem))
    )
    left = tuple(lexeme for lexeme in cls.lexemes if shift.stem(lexeme.stem) is None)
    return replace(moved, citation=citation, lexemes=lexemes), left


def move_boundary(grammar: Grammar, class_id: str, shift: Shift) -> Grammar:
    """Cut a class elsewhere. Lexemes that cannot follow stay as they were, in a new class after it."""
    cls = grammar.get(class_id)
    moved, left = shifted(cls, shift)
    if cls.listed and not moved.listed:
        raise MorphError(f"No stem of {cls.title} can give up {shift.letters}.")
    grammar = corrected(grammar, moved)
    if all(lexeme.status == "rejected" for lexeme in left):
        return grammar
    return insert(grammar, replace(cls, lexemes=left, name="", note=""), beside=class_id)
