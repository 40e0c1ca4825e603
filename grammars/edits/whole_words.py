"""Adding and removing whole words."""

from __future__ import annotations

from dataclasses import replace

from grammars.edits.common import checked, clean, parse_tags
from grammars.errors import MorphError
from grammars.model import APP, Grammar, Word
from grammars.statements.record import put_aside


def parse_word(grammar: Grammar, text: str) -> Word:
    """A word as it is typed: its form, then its lemma and its tags, if it has any."""
    if not (pieces := clean(text).split()):
        raise MorphError("Type the word, then its lemma, then its tags: fue ir V;PST;3;SG")
    form, lemma = map(grammar.orthography.tidy, (pieces * 2)[:2])
    return Word(form, lemma, parse_tags(" ".join(pieces[2:])))


def add_word(grammar: Grammar, word: Word) -> Grammar:
    """Add an analysis after any others of the same form."""
    if any((old.form, old.lemma, old.tags) == (word.form, word.lemma, word.tags) for old in grammar.words):
        raise MorphError(f"{word.form} already has that analysis.")
    return checked(grammar, replace(grammar, words=(*grammar.words, replace(word, sources=(APP,)))))


def remove_word(grammar: Grammar, word: Word) -> Grammar:
    return put_aside(grammar, [word])
