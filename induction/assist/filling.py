"""Filling a lexeme's table by typing: what is typed in a cell, and which lexeme's table to show."""

from __future__ import annotations

from collections.abc import Mapping, Sized

from grammars.errors import MorphError
from grammars.model import Grammar, InflectionClass, Lexeme, Stem

_CONSIDERED = 200


def typed_forms(grammar: Grammar, stem: Stem, text: str) -> list[str]:
    """The forms in `hablara | ~ase`, where `~` is the stem unless the language has it as a letter."""
    spelling = grammar.orthography
    if "~" not in spelling.letters + spelling.joiners:
        if "~" in text and len(stem) > 1:
            raise MorphError("This stem has several parts: type the whole form.")
        text = text.replace("~", stem[0])
    return list(dict.fromkeys(filter(None, (spelling.tidy(form.strip()) for form in text.split("|")))))


def lexeme_like(
    grammar: Grammar, cls: InflectionClass, lexeme: Lexeme, pos: str
) -> tuple[InflectionClass, Lexeme]:
    """Where a lexeme stands after the classes were built again. If nowhere, it has a class with no cells.

    `pos` is its part of speech, if that is known by now.
    """
    homes = [
        (other, own)
        for other in grammar.classes
        for own in other.lexemes
        if own.lemma == lexeme.lemma and (other.pos in (pos, cls.pos) or not (other.pos and pos))
    ]

    def likeness(home: tuple[InflectionClass, Lexeme]) -> tuple[bool, ...]:
        other, own = home
        is_same = other.id == cls.id and own.key == lexeme.key
        is_live = "rejected" not in (other.status, own.status)
        is_labelled = bool(pos) and other.pos == pos and other.inflects
        return is_same or is_live, is_labelled, is_same, other.inflects, own.gloss == lexeme.gloss

    return max(homes, key=likeness, default=(InflectionClass("", (), pos=pos or None), lexeme))


def model_lexeme(cls: InflectionClass, words: Mapping[Stem, Sized]) -> Lexeme | None:
    """The regular lexeme with the most attested `words`, to stand for its class."""

    def merit(lexeme: Lexeme) -> tuple[bool, int]:
        return not (lexeme.exceptions or lexeme.stems), len(words.get(lexeme.stem, ()))

    return max(cls.listed[:_CONSIDERED], key=merit, default=None)
