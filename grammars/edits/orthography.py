"""Changing the orthography of a grammar that already has classes."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace

from grammars.cooccurrence import names_asked
from grammars.edits.common import recast, united
from grammars.edits.names import with_names_kept
from grammars.errors import MorphError
from grammars.model import Affix, Cell, Decision, Grammar, InflectionClass, Lexeme, Stem
from grammars.orthography import Orthography
from grammars.statements.facts import MASK
from grammars.statements.noting import noted, stamped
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
        return replace(old, template=template(old.template), morphs=tidy(old.morphs))

    def stem(old: Stem) -> Stem:
        return tuple(map(tidy, old))

    def lexeme(old: Lexeme) -> Lexeme:
        return replace(
            old,
            lemma=tidy(old.lemma),
            stem=stem(old.stem),
            exceptions=tuple((key, tuple(dict.fromkeys(map(tidy, forms)))) for key, forms in old.exceptions),
            stems=tuple((name, stem(other)) for name, other in old.stems),
            variants=tuple(map(stem, old.variants)),
            morphs=tidy(old.morphs),
        )

    new = recast(cls, lambda old: [cell(old)], suggested_too=True)
    lexemes = united((), map(lexeme, new.lexemes), lambda both, _: both)
    return replace(new, citation=template(cls.citation), lexemes=lexemes)


def set_orthography(grammar: Grammar, orthography: Orthography) -> Grammar:
    """Adopt an orthography. Stems and affixes follow its equivalents, or no word would match them."""
    if orthography.equivalents == grammar.orthography.equivalents:
        return replace(grammar, orthography=orthography)
    tidy, grammar = orthography.tidy, noted(grammar)

    def affix(old: Affix) -> Affix:
        shapes = tuple(replace(shape, form=tidy(shape.form)) for shape in old.allomorphs)
        return replace(old, form=tidy(old.form), allomorphs=shapes)

    def decision(old: Decision) -> Decision:
        is_spelt = old.about in ("cell", "lexeme", "affix") and not old.name.startswith(MASK)
        return replace(
            old,
            name=tidy(old.name) if is_spelt else old.name,
            value=tuple(map(tidy, old.value)) if old.says == "forms" else old.value,
            never=tuple(map(tidy, old.never)),
            lemmas=tuple(map(tidy, old.lemmas)) if old.name else old.lemmas,
            words=tuple(map(tidy, old.words)) if old.name else old.words,
        )

    slots = tuple(replace(x, affixes=tuple(dict.fromkeys(map(affix, x.affixes)))) for x in grammar.slots)
    classes = tuple(_respelled(cls, tidy) for cls in grammar.classes)
    words = tuple(
        replace(x, form=tidy(x.form) or x.form, lemma=tidy(x.lemma) or x.lemma) for x in grammar.words
    )
    new = replace(grammar, orthography=orthography, classes=classes, slots=slots, words=words)
    moved = {name: tidy(name) for _, _, name in names_asked(grammar) if tidy(name) != name}
    decisions = tuple(map(decision, grammar.decisions))
    verdicts = tuple(
        {x.form: x for old in grammar.verdicts for x in [replace(old, form=tidy(old.form))]}.values()
    )
    return stamped(replace(with_names_kept(grammar, new, moved), decisions=decisions, verdicts=verdicts))
