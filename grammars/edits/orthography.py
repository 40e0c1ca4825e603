"""Changing the orthography of a grammar that already has classes."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace

from grammars.edits.common import recast
from grammars.errors import MorphError
from grammars.model import Cell, Grammar, InflectionClass, Lexeme, Stem
from grammars.orthography import Orthography
from grammars.template import Template


def parse_setting(name: str, text: str) -> object:
    """The value of one of the orthography's fields, from the way a person types it."""
    items = text.replace(",", " ").split()
    if name == "multigraphs":
        return tuple(items)
    if name == "equivalents":
        if any(item.count("=") != 1 for item in items):
            raise MorphError("Write each equivalent as the spelling, =, and what it is read as: ş=ș ţ=ț")
        return tuple(tuple(item.split("=")) for item in items)
    return "".join(text.split())


def show_setting(orthography: Orthography, name: str) -> str:
    """The reverse of `parse_setting`."""
    if name == "equivalents":
        return " ".join(map("=".join, orthography.equivalents))
    return " ".join(orthography.multigraphs) if name == "multigraphs" else str(getattr(orthography, name))


def _respelled(cls: InflectionClass, tidy: Callable[[str], str]) -> InflectionClass:
    def template(old: Template) -> Template:
        return old.with_literals([*map(tidy, old.literals)])

    def cell(old: Cell) -> Cell:
        return replace(old, template=template(old.template))

    new = recast(cls, lambda old: [cell(old)], suggested_too=True)
    lexemes: dict[Stem, Lexeme] = {}
    for lexeme in new.lexemes:
        stem = tuple(map(tidy, lexeme.stem))
        exceptions = {key: tuple(dict.fromkeys(map(tidy, forms))) for key, forms in lexeme.exceptions}
        first = lexemes.get(stem) or replace(lexeme, lemma=tidy(lexeme.lemma), stem=stem, exceptions=())
        lexemes[stem] = replace(first, exceptions=tuple((exceptions | dict(first.exceptions)).items()))
    return replace(new, citation=template(cls.citation), lexemes=tuple(lexemes.values()))


def set_orthography(grammar: Grammar, orthography: Orthography) -> Grammar:
    """Adopt an orthography. Stems and affixes follow its equivalents, or no word would match them."""
    if orthography.equivalents == grammar.orthography.equivalents:
        return replace(grammar, orthography=orthography)
    tidy = orthography.tidy
    slots = tuple(
        replace(slot, affixes=tuple(dict.fromkeys(replace(a, form=tidy(a.form)) for a in slot.affixes)))
        for slot in grammar.slots
    )
    classes = tuple(_respelled(cls, tidy) for cls in grammar.classes)
    return replace(grammar, orthography=orthography, classes=classes, slots=slots)
