"""What a dictionary adds to the classes: its stems as lexemes, and its affixes as slots.

A dictionary gives no order, so each part of speech has one slot a side, with the clitics outside it.
"""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cached_property
from typing import NamedTuple

from grammars.file.checks import taught_flaws
from grammars.lexicon import LexicalEntry
from grammars.model import Allomorph, Grammar, InflectionClass, Side, Slot, Word
from grammars.morphs import SIDES, tag_of
from induction.build.morphs.allomorphs import new_affix
from induction.build.morphs.slots import Meaning

_KINDS: dict[str, tuple[Side, str]] = {
    "prefix": ("before", "-"),
    "suffix": ("after", "-"),
    "proclitic": ("before", "="),
    "enclitic": ("after", "="),
}
_OPEN = 0.05
"""An affix that names no class is tried on those that have at least this share of the stems."""


class Headword(NamedTuple):
    """One sense of a dictionary's stem."""

    lemma: str
    gloss: str
    pos: str
    shapes: tuple[str, ...]
    """Its stems, the main one first."""


class _Listed(NamedTuple):
    shapes: list[str]
    meaning: Meaning
    side: Side
    pos: str
    """That of the stems that take it, if the dictionary says."""
    kind: str
    partner: tuple[str, str] | None = None
    """The kind and the form of the other half of a circumfix."""


def as_gloss(text: str) -> str:
    """Some words as the gloss of one morph."""
    words = re.sub(r"[-=~‹›\\()]|(?<!\d)[<>](?!\d)", " ", text.replace("; ", ";")).split()
    return ".".join(words).rstrip(".")[:80]


def is_sound(shape: str) -> bool:
    """Whether a grammar can list a morph. One that is a bare tone mark stays inside its word."""
    return shape.isalpha() or not any(taught_flaws([Word(shape or "x", "x")]))


def _loosely(gloss: str) -> str:
    return "".join(filter(str.isalnum, gloss.casefold()))


class Dictionary:
    """The entries of a grammar, in its orthography."""

    def __init__(self, grammar: Grammar) -> None:
        self._grammar = grammar

    @cached_property
    def _senses(self) -> list[list[Headword]]:
        grammar, found = self._grammar, []
        normalize, tidy = grammar.orthography.normalize, grammar.orthography.tidy
        # An entry with only a definition is glossed as its headword is.
        glosses = {(x.lemma, *x.tags): x.gloss for x in reversed(grammar.words) if not x.morphs}
        for entry in (x for x in grammar.entries if not x.variant):
            forms = map(normalize, (entry.stem or entry.headword, *entry.allomorphs))
            shapes = [x if x and " " not in x and is_sound(x) else "" for x in dict.fromkeys(forms)]
            if entry.kind in ("stem", "phrase") and shapes[0] and any(map(str.isalpha, entry.headword)):
                lemma, own = tidy(entry.headword), []
                for gloss, pos in [(as_gloss(x.gloss), tag_of(x.pos)) for x in entry.senses] or [("", "")]:
                    gloss = gloss or glosses.get((lemma, *filter(None, [pos])), "")
                    own.append(Headword(lemma, gloss, pos, tuple(filter(None, shapes))))
                found.append([x for x in own if (x.gloss + x.pos).isprintable()])
        return found

    @property
    def headwords(self) -> Iterator[Headword]:
        """Each entry's first sense in each part of speech."""
        for senses in self._senses:
            yield from reversed({x.pos: x for x in reversed(senses)}.values())

    @cached_property
    def _by_morph(self) -> dict[tuple[str, str], Headword]:
        senses = (x for own in reversed(self._senses) for x in reversed(own))
        return {(shape, _loosely(x.gloss)): x for x in senses for shape in x.shapes}

    def find(self, shape: str, gloss: str) -> Headword | None:
        """The sense that a stem of a glossed text belongs to."""
        return self._by_morph.get((shape, _loosely(gloss))) if self._grammar.entries else None

    def _affixes(self, entry: LexicalEntry) -> Iterator[_Listed]:
        def letters(text: str) -> str:
            text = text.strip("-= ")
            return "" if text in ("Ø", "∅", "0") else self._grammar.orthography.normalize(text)

        senses = {tag_of(x.pos): as_gloss(x.gloss) or "?" for x in reversed(entry.senses)} or {"": "?"}
        for pos, gloss in reversed(senses.items()):
            if entry.kind in _KINDS:
                side, joint = _KINDS[entry.kind]
                shapes = list(dict.fromkeys(map(letters, entry.forms)))
                yield _Listed(shapes, Meaning(gloss, joint), side, pos * (joint == "-"), entry.kind)
            elif entry.kind == "circumfix" and len(forms := entry.headword.split("…")) == 2:
                halves = [(f"circumfix-{side}", letters(x)) for side, x in zip(SIDES, forms, strict=True)]
                for side, (kind, form), other in zip(SIDES, halves, halves[::-1], strict=True):
                    yield _Listed([form], Meaning(gloss, "-"), side, pos, kind, other)

    def with_affixes(
        self, classes: Sequence[InflectionClass], slots: Sequence[Slot]
    ) -> tuple[list[InflectionClass], list[Slot]]:
        """Some classes and slots, with the entries' affixes. One that glossed text has placed stays there."""
        labelled = [cls for cls in classes if cls.pos] or classes
        total = sum(len(cls.lexemes) for cls in labelled)
        large = [cls.id for cls in labelled if len(cls.lexemes) >= _OPEN * total]
        had = {(x, slot.side) for slot in slots for affix in slot.affixes for x in (affix.form, *affix.forms)}
        named = {slot.name: slot for slot in slots}
        takers: dict[str, list[str]] = {}
        listed = (x for entry in self._grammar.entries if not entry.variant for x in self._affixes(entry))
        for shapes, meaning, side, pos, kind, partner in listed if large else ():
            is_old = (shapes[0], side) in had and not partner
            if is_old or not is_sound(shapes[0]) or (partner and not is_sound(partner[1])):
                continue
            hosts = _kin(pos, labelled)
            start = f"{pos}-" * bool(hosts)
            affix = new_affix(shapes[0], meaning, [Allomorph(x) for x in shapes if is_sound(x)])
            affix = replace(affix, requires=(f"{start}{partner[0]}:{partner[1]}",) if partner else ())
            if (name := start + kind) not in named:
                named[name], takers[name] = Slot(name, side, ()), hosts or large
            own = named[name].affixes
            if all((x.form, x.tags, x.requires) != (affix.form, affix.tags, affix.requires) for x in own):
                named[name] = replace(named[name], affixes=(*own, affix))
        order = sorted(takers, key=lambda name: (name.endswith("clitic"), name in _KINDS))
        taking = [replace(c, slots=(*c.slots, *(x for x in order if c.id in takers[x]))) for c in classes]
        return taking, list(named.values())


def _kin(pos: str, classes: Sequence[InflectionClass]) -> list[str]:
    """The classes of a part of speech and of its kinds: `Transitive verb` is a `Verb`."""
    names = ((cls, re.split(r"[._:]", (cls.pos or "").casefold())) for cls in classes)
    return [cls.id for cls, words in names if pos and (cls.pos == pos or pos.casefold() in words)]
