"""A dictionary's glosses, and its affixes as slots.

A dictionary gives no order, so each part of speech has one slot a side, with the clitics outside it.
"""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from grammars import leipzig
from grammars.file.checks import taught_flaws
from grammars.model import Allomorph, Grammar, InflectionClass, Side, Slot, Word
from grammars.orthography import Orthography
from induction.build.morphs.affixes import new_affix
from induction.glossing.inventory import Inventory
from induction.glossing.morphs import SIDES, Morph, pieces_of, tag_of
from induction.readers.annotated import Entry

_KINDS: dict[str, tuple[Side, str]] = {
    "prefix": ("before", "-"),
    "suffix": ("after", "-"),
    "proclitic": ("before", "="),
    "enclitic": ("after", "="),
}
_GLOSS_WORDS = 4
_OPEN = 0.05
"""An affix that names no class is tried on those that have at least this share of the stems."""


class _Listed(NamedTuple):
    morph: Morph
    shapes: list[str]
    pos: str
    """That of the stems that take it, if the dictionary says."""
    kind: str
    partner: tuple[str, str] | None = None
    """The kind and the form of the other half of a circumfix."""


def gloss_of(entry: Entry) -> str:
    """The first sense's gloss, or else the first words of the definition."""
    text = entry.glosses[0] if entry.glosses else re.split(r"[,;:(]", entry.definition.lstrip("("))[0]
    words = re.sub(r"[-=~<>‹›\\()]", " ", text.replace("; ", ";")).split()
    return ".".join(words if entry.glosses else words[:_GLOSS_WORDS]).rstrip(".")[:80]


def fault_of(entry: Entry) -> str:
    """Why an entry cannot be taken; empty if it can."""
    if not any(map(str.isalpha, entry.headword)) and entry.kind not in _KINDS:
        return "its headword has no letters"
    if entry.kind == "infix":
        return f"it does not say where in a stem the infix {entry.headword} goes, as glossed text would"
    if entry.kind == "circumfix" and len(entry.headword.split("…")) != 2:
        return f"the circumfix {entry.headword} has not two halves"
    word = Word(entry.headword, entry.headword, (tag_of(entry.pos),), gloss=gloss_of(entry))
    return next((flaw.cause for flaw in taught_flaws([word])), "")


def _affixes(entries: Sequence[Entry], orthography: Orthography) -> Iterator[_Listed]:
    """The affixes that have entries, and those that stand for listed forms."""

    def letters(text: str) -> str:
        return "" if (text := text.strip("-= ")) in ("Ø", "∅", "0") else orthography.normalize(text)

    def morph(form: str, gloss: str, side: Side, joint: str = "-") -> Morph:
        return Morph(leipzig.escape(form) or leipzig.ZERO, gloss or "?", side, joint)

    for entry in entries:
        pos = tag_of(entry.pos)
        if entry.kind in _KINDS:
            shapes = [letters(shape) for shape in (entry.headword, *entry.variants)]
            own = morph(shapes[0], gloss_of(entry), *_KINDS[entry.kind])
            yield _Listed(own, shapes, pos * (own.joint == "-"), entry.kind)
        elif entry.kind == "circumfix":
            halves = [
                (f"circumfix-{side}", letters(x))
                for side, x in zip(SIDES, entry.headword.split("…"), strict=True)
            ]
            for side, (kind, form), other in zip(SIDES, halves, halves[::-1], strict=True):
                yield _Listed(morph(form, gloss_of(entry), side), [form], pos, kind, other)
        for token in entry.forms:
            pieces = pieces_of(token.morphs, token.morphs)
            if pieces and len(pieces.forms) == 2 and token.tags and not token.form:
                form, gloss = letters(pieces.forms[1]), tag_of(".".join(token.tags))
                yield _Listed(morph(form, gloss, "after"), [form], pos, "suffix")


def _is_sound(shape: str) -> bool:
    return not any(taught_flaws([Word(shape or "x", "x")]))


def _kin(pos: str, classes: Sequence[InflectionClass]) -> list[str]:
    """The classes of a part of speech and of its kinds: `Transitive verb` is a `Verb`."""
    names = ((cls, re.split(r"[._:]", (cls.pos or "").casefold())) for cls in classes)
    return [cls.id for cls, words in names if pos and (cls.pos == pos or pos.casefold() in words)]


def with_affixes(grammar: Grammar, entries: Sequence[Entry]) -> Grammar:
    """A grammar with the affixes of some entries.

    One whose form is in the grammar already has been placed by glossed text, or glossed anew by a person.
    """
    inventory = Inventory(grammar)
    classes = [cls for cls in inventory.classes if cls.pos] or inventory.classes
    total = sum(len(cls.lexemes) for cls in classes)
    large = [cls.id for cls in classes if len(cls.lexemes) >= _OPEN * total]
    had = {(morph.letters, morph.side) for morph in inventory.affixes}
    slots = {slot.name: slot for slot in grammar.slots}
    takers: dict[str, list[str]] = {}
    for morph, shapes, pos, kind, partner in _affixes(entries, grammar.orthography) if large else ():
        is_old = (morph.letters, morph.side) in had and not partner
        if is_old or not _is_sound(shapes[0]) or (partner and not _is_sound(partner[1])):
            continue
        hosts = _kin(pos, classes)
        start = f"{pos}-" * bool(hosts)
        affix = new_affix(morph, tuple(Allomorph(x) for x in dict.fromkeys(shapes) if _is_sound(x)))
        affix = replace(affix, requires=(f"{start}{partner[0]}:{partner[1]}",) if partner else ())
        if (name := start + kind) not in slots:
            slots[name] = Slot(name, "before" if morph.side == "before" else "after", ())
            takers[name] = hosts or large
        if all(
            (x.form, x.tags, x.requires) != (affix.form, affix.tags, affix.requires)
            for x in slots[name].affixes
        ):
            slots[name] = replace(slots[name], affixes=(*slots[name].affixes, affix))
    order = sorted(takers, key=lambda name: (name.endswith("clitic"), name in _KINDS))
    changed = tuple(
        replace(cls, slots=(*cls.slots, *names))
        if (names := [x for x in order if cls.id in takers[x]])
        else cls
        for cls in grammar.classes
    )
    return replace(grammar, slots=tuple(slots.values()), classes=changed)
