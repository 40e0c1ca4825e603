"""What makes a grammar sound. The reader and the writer both ask, so whatever is saved can be opened."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from difflib import get_close_matches
from functools import lru_cache
from typing import NamedTuple, TypeVar
from unicodedata import category

from grammars.errors import MorphError
from grammars.inheritance import ancestors
from grammars.limits import MAX_WORD_LENGTH
from grammars.model import Cell, Grammar, InflectionClass, Lexeme, Slot, Word
from grammars.processes import VOWELS
from grammars.spelling import LetterSet
from grammars.template import Template

T = TypeVar("T")

_CONTROL = re.compile("[\x00-\x1f\x7f-\x9f\ud800-\udfff]")
_PIECES_OF_WORDS = ("lemma", "stem", "affix", "form", "letter")


class Flaw(NamedTuple):
    thing: object
    key: str
    cause: str
    dangling: bool = False
    """True where the flaw is that something is absent."""


def did_you_mean(word: str, known: Iterable[str]) -> str:
    by_folded = {name.casefold(): name for name in known}
    close = get_close_matches(word[:MAX_WORD_LENGTH].casefold(), by_folded, n=1)
    return f" (did you mean {by_folded[close[0]]!r}?)" if close else ""


def shared_flaws(grammar: Grammar) -> Iterator[Flaw]:
    """The flaws outside the classes, and in how classes, slots and rules name one another."""
    ids = dict.fromkeys(cls.id for cls in grammar.classes)
    names = dict.fromkeys(slot.name for slot in grammar.slots)
    for cls in _repeats(grammar.classes, lambda cls: cls.id):
        yield Flaw(cls, "id", f"two classes have the id {cls.id!r}")
    for slot in _repeats(grammar.slots, lambda slot: slot.name):
        yield Flaw(slot, "name", f"two slots have the name {slot.name!r}")
    for named in _repeats(grammar.sets, lambda named: named.name):
        yield Flaw(named, "", f"two letter sets have the name {named.name!r}")
    for cls in grammar.classes:
        yield from _unknown(cls, "slots", cls.slots, names, "there is no slot")
    for rule in grammar.rules:
        yield from _unknown(rule, "classes", rule.classes, ids, "there is no class")
    for slot in grammar.slots:
        yield from _slot_flaws(slot)
    for named in grammar.sets:
        yield from _set_flaws(named)
    for cls in grammar.classes:
        if cls.extends and (line := ancestors(grammar, cls)) and line[-1] is cls:
            circle = " extends ".join(other.id for other in (cls, *line))
            yield Flaw(cls, "extends", f"the classes extend one another in a circle: {circle}")
    if not any(named.name == VOWELS for named in grammar.sets):
        yield from _vowel_flaws(grammar)


def _vowel_flaws(grammar: Grammar) -> Iterator[Flaw]:
    for cls in grammar.classes:
        for cell in cls.cells + cls.suggested:
            if cell.template.processes and any(step.needs_vowels for step in cell.template.processes):
                cause = (
                    f'{str(cell.template)!r} needs to know the vowels: add {VOWELS} = ["a", ...] under [sets]'
                )
                yield Flaw(cell, "template", cause, dangling=True)
                return


def taught_flaws(words: Iterable[Word]) -> Iterator[Flaw]:
    for word in words:
        text = "".join((word.form, word.lemma, word.morphs, word.gloss, *word.tags))
        starts = word.form[:1].isalpha() and word.lemma[:1].isalpha()
        if not (starts and len(text) <= MAX_WORD_LENGTH and text.isprintable()):
            yield from _words(word, "form", "form", [word.form], may_be_empty=False)
            yield from _words(word, "lemma", "lemma", [word.lemma], may_be_empty=False)
            yield from _words(word, "tags", "tag", word.tags)
            yield from _words(word, "morphs", "morph line", [word.morphs])
            yield from _words(word, "gloss", "gloss", [word.gloss])


def class_flaws(cls: InflectionClass) -> Iterator[Flaw]:
    """The flaws that can be seen in one class alone."""
    yield from _words(cls, "id", "id", [cls.id], may_be_empty=False)
    yield from _words(cls, "pos", "part of speech", [cls.pos or ""])
    yield from _confidence(cls)
    if not cls.cells:
        yield Flaw(cls, "cells", f"the class {cls.id!r} has no cells", dangling=True)
    cells = cls.cells + cls.suggested
    templates = [cls.citation, *(cell.template for cell in cells)]
    [(arity, _)] = Counter(template.arity for template in templates).most_common(1)
    if cause := _template_cause(cls.citation, arity):
        yield Flaw(cls, "citation", cause)
    for cell in cells:
        yield from _cell_flaws(cell, arity)
    keys = dict.fromkeys(cell.key for cell in cells)
    for lexeme in cls.lexemes:
        if not _is_plainly_sound(lexeme, arity):
            yield from _lexeme_flaws(lexeme, arity, keys)
    for lexeme in _repeats(cls.lexemes, lambda lexeme: (lexeme.stem, lexeme.gloss)):
        yield Flaw(lexeme, "stem", f"the stem {'~'.join(lexeme.stem)!r} is in the class {cls.id!r} twice")


def _repeats(things: Iterable[T], key: Callable[[T], Hashable]) -> Iterator[T]:
    seen = set()
    for thing in things:
        if (name := key(thing)) in seen:
            yield thing
        seen.add(name)


def _unknown(
    thing: object, key: str, names: Iterable[str], known: dict[str, None], lack: str
) -> Iterator[Flaw]:
    for name in names:
        if name not in known:
            yield Flaw(thing, key, f"{lack} {name!r}{did_you_mean(name, known)}", dangling=True)


def _word_cause(what: str, word: str) -> str | None:
    if len(word) > MAX_WORD_LENGTH:
        return f"the {what} that begins {word[:20]!r} is longer than {MAX_WORD_LENGTH} characters"
    if _CONTROL.search(word):
        return f"the {what} {word!r} has a control character"
    if what in _PIECES_OF_WORDS and word and category(word[0]).startswith("M"):
        return f"the {what} {word!r} begins with a mark: include its letter"
    return None


def _words(
    thing: object, key: str, what: str, words: Sequence[str], *, may_be_empty: bool = True
) -> Iterator[Flaw]:
    for word in words:
        if cause := _word_cause(what, word):
            yield Flaw(thing, key, cause)
        elif not word and not may_be_empty:
            yield Flaw(thing, key, f"the {what} is empty")


def _confidence(thing: InflectionClass | Lexeme) -> Iterator[Flaw]:
    if thing.confidence is not None and not 0 <= thing.confidence <= 1:
        yield Flaw(thing, "confidence", "'confidence' must be a number from 0 to 1")


@lru_cache(maxsize=1 << 14)
def _template_cause(template: Template, arity: int) -> str | None:
    written = str(template)
    try:
        Template.parse(written)
    except MorphError as error:
        return as_cause(error)
    if template.arity != arity:
        return f"the template {written!r} has {_parts(template.arity)}, but the class's others have {arity}"
    affixes = (*template.literals, *(step.infix + step.link for step in template.processes))
    return next(filter(None, (_word_cause("affix", affix) for affix in affixes)), None)


def as_cause(error: MorphError) -> str:
    """A whole sentence as a clause."""
    sentence = str(error).removesuffix(".")
    return sentence[0].lower() + sentence[1:]


def _parts(number: int) -> str:
    return f"{number} stem part{'s' * (number != 1)}"


def _cell_flaws(cell: Cell, arity: int) -> Iterator[Flaw]:
    if cause := _template_cause(cell.template, arity):
        yield Flaw(cell, "template", cause)
    if len(tags := "".join(cell.tags)) > MAX_WORD_LENGTH or not tags.isprintable():
        yield from _words(cell, "tags", "tag", cell.tags)
    if cell.gloss:
        yield from _words(cell, "gloss", "gloss", [cell.gloss])


def _is_plainly_sound(lexeme: Lexeme, arity: int) -> bool:
    """The quick test that nearly all of a big class passes."""
    return (
        len(lexeme.stem) == arity
        and not (lexeme.exceptions or lexeme.gloss or lexeme.stems or lexeme.variants)
        and lexeme.lemma != ""
        and len(letters := lexeme.lemma + "".join(lexeme.stem)) <= MAX_WORD_LENGTH
        and letters.isalpha()
        and 0 <= (lexeme.confidence or 0) <= 1
    )


def _lexeme_flaws(lexeme: Lexeme, arity: int, keys: dict[str, None]) -> Iterator[Flaw]:
    yield from _words(lexeme, "lemma", "lemma", [lexeme.lemma], may_be_empty=False)
    yield from _words(lexeme, "stem", "stem", [part for part in lexeme.stem if part != lexeme.lemma])
    yield from _confidence(lexeme)
    if len(lexeme.stem) != arity:
        cause = f"{lexeme.lemma!r} has {_parts(len(lexeme.stem))}, but the class's templates have {arity}"
        yield Flaw(lexeme, "stem", cause)
    yield from _words(lexeme, "gloss", "gloss", [lexeme.gloss])
    others = [
        *(("stems", stem) for _, stem in lexeme.stems),
        *(("variants", stem) for stem in lexeme.variants),
    ]
    for key, stem in others:
        yield from _words(lexeme, key, "stem", stem)
        if len(stem) != arity:
            cause = (
                f"a stem of {lexeme.lemma!r} has {_parts(len(stem))}, but the class's templates have {arity}"
            )
            yield Flaw(lexeme, key, cause)
    for name, _ in _repeats(lexeme.stems, lambda named: named[0]):
        yield Flaw(lexeme, "stems", f"{lexeme.lemma!r} has two stems called {name!r}")
    lack = f"{lexeme.lemma!r} has an exception, but its class has no cell"
    yield from _unknown(lexeme, "exceptions", (key for key, _ in lexeme.exceptions), keys, lack)
    for key, _ in _repeats(lexeme.exceptions, lambda exception: exception[0]):
        yield Flaw(lexeme, "exceptions", f"{lexeme.lemma!r} has two exceptions for the cell {key!r}")
    for key, forms in lexeme.exceptions:
        yield from _words(lexeme, "exceptions", "form", forms)
        if "" in forms:
            cause = f"{lexeme.lemma!r} has an empty form for {key!r}: write [] for a missing cell"
            yield Flaw(lexeme, "exceptions", cause)


def _slot_flaws(slot: Slot) -> Iterator[Flaw]:
    yield from _words(slot, "name", "slot's name", [slot.name], may_be_empty=False)
    for affix in slot.affixes:
        yield from _words(affix, "form", "affix", [affix.form])
        yield from _words(affix, "tags", "tag", affix.tags)
        yield from _words(affix, "gloss", "gloss", [affix.gloss])
        for shape in affix.allomorphs:
            yield from _words(affix, "allomorphs", "affix", [shape.form])
            if shape.when and (shape.when.left if slot.side == "before" else shape.when.right):
                kind, side = ("prefix", "after") if slot.side == "before" else ("suffix", "before")
                cause = f"the context {str(shape.when)!r} faces outwards: a {kind} hears what is {side} it"
                yield Flaw(affix, "allomorphs", cause)


def _set_flaws(named: LetterSet) -> Iterator[Flaw]:
    if not named.name[:1].isupper() or not named.name.isalnum() or named.name == "Ø":
        cause = f"the letter set {named.name!r} needs a name of letters and digits that begins with a capital"
        yield Flaw(named, "", cause)
    yield from _words(named, "", "letter", named.letters, may_be_empty=False)
