"""A class, a slot or the rules as a set of small facts, so that two versions can be told apart.

The file keeps only digests of the facts as we wrote them. They show what was added or changed in an editor,
and that something was deleted, but not what: its name stays masked, as `#k3x9a`, and `is_named` tests a
candidate against it.
"""

from __future__ import annotations

import re
from binascii import b2a_base64, crc32
from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator
from typing import Any, NamedTuple

from grammars.model import Grammar, InflectionClass, Lexeme, Slot, Tags

MASK = "#"
DIGEST_SIZE = 5

# The letters that stand for each subject and field in a file. They are part of its format.
_SUBJECTS = {"class": "K", "cell": "C", "lexeme": "L", "slot": "S", "affix": "A", "rule": "R", "set": "V"}
_FIELDS = {
    "member": "m",
    "guess": "q",
    "proposed": "p",
    "rejected": "x",
    "label": "l",
    "gloss": "g",
    "morphs": "o",
    "note": "n",
    "name": "a",
    "part_of_speech": "s",
    "citation": "c",
    "structure": "u",
    "stem": "t",
    "forms by key": "k",
    "forms by template": "f",
    "cell by key": "y",
    "cell by template": "e",
    "unsure": "z",
    "value": "v",
}
_SPELT_OUT = {letter: word for word, letter in (_SUBJECTS | _FIELDS).items()}
_STATUS_LINE = re.compile(r"^status = .*\n", re.MULTILINE)


class Fact(NamedTuple):
    about: str
    name: str
    field: str
    value: str = ""


Facts = dict[Fact, Any]
"""Each fact, with the cell, the lexeme, the affix, the rule or the set that it is about."""


def digest(text: str) -> str:
    return b2a_base64(crc32(text.encode(errors="replace")).to_bytes(4))[:DIGEST_SIZE].decode()


def is_named(name: str, candidate: str) -> bool:
    """Whether a name, which may be masked, is that of a candidate."""
    return name == candidate or (name[:1] == MASK and name[1:] == digest(candidate))


def digest_of_name(name: str) -> str:
    """The same for a name and for its mask."""
    return name[1:] if name.startswith(MASK) else digest(name)


def label_of(tags: Iterable[str]) -> str:
    return ";".join(sorted(tags))


def is_labelled_so(label: Tags, tags: Tags) -> bool:
    """Whether a decision's label, which may be masked, has just these tags."""
    return is_named(label_of(label), label_of(tags))


def section_digest(text: str) -> str:
    """Of a class's or a slot's text, to pass over one that is unchanged. Approving leaves it as it is."""
    return digest(_STATUS_LINE.sub("", text, 1).strip())


def class_facts(cls: InflectionClass, lexemes: Iterable[Lexeme] | None = None) -> Facts:
    """Those of a class, with all its lexemes or only some."""
    facts: Facts = {
        Fact("class", "", "citation", str(cls.citation)): cls,
        Fact("class", "", "structure", repr((cls.slots, cls.extends))): cls,
    }
    for field, value in (("name", cls.name), ("note", cls.note), ("part_of_speech", cls.pos)):
        if value:
            facts[Fact("class", "", field, value)] = cls
    for cell in cls.cells:
        name = str(cell.template)
        facts[Fact("cell", name, "label", label_of(cell.tags))] = cell
        if not cell.generates:
            facts[Fact("cell", name, "unsure")] = cell
        limits = cell.when and str(cell.when), cell.requires, cell.excludes, not cell.takes_slots
        facts |= _described("cell", name, cell, limits, gloss=cell.gloss, morphs=cell.morphs)
    templates = {cell.key: str(cell.template) for cell in cls.cells + cls.suggested}
    for x in cls.lexemes if lexemes is None else lexemes:
        is_guess = x.status == "member" and x.confidence is not None
        facts[Fact("lexeme", x.lemma, "guess" if is_guess else x.status)] = x
        if len(x.stem) != cls.citation.arity or cls.citation.fill(x.stem) != x.lemma:
            facts[Fact("lexeme", x.lemma, "stem", "~".join(x.stem))] = x
        if x.gloss or x.note or x.morphs or x.stems or x.variants or x.features:
            shapes = x.stems, x.variants, x.features
            facts |= _described("lexeme", x.lemma, x, shapes, gloss=x.gloss, note=x.note, morphs=x.morphs)
        for key, forms in x.exceptions:
            # Twice, since neither a new label nor a new spelling of its cell makes an exception new.
            said = " ".join(forms) + "?" * (key in x.guessed)
            for way, cell_name in (("key", key), ("template", templates.get(key, key))):
                facts[Fact("lexeme", x.lemma, f"cell by {way}", cell_name)] = x, key
                facts[Fact("lexeme", x.lemma, f"forms by {way}", f"{cell_name} {said}")] = x, key
    return facts


def slot_facts(slot: Slot) -> Facts:
    facts: Facts = {Fact("slot", "", "structure", repr((slot.side, slot.required, slot.note))): slot}
    for affix in slot.affixes:
        name = slot.shape(affix)
        facts[Fact("affix", name, "label", label_of(affix.tags))] = affix
        shapes = [(x.form, x.when and str(x.when), x.lexemes) for x in affix.allomorphs]
        limits = shapes, affix.requires, affix.excludes, affix.clitic
        facts |= _described("affix", name, affix, limits, gloss=affix.gloss)
    return facts


def spelling_facts(grammar: Grammar) -> Facts:
    facts: Facts = {Fact("set", x.name, "value", " ".join(x.letters)): x for x in grammar.sets}
    for rule in grammar.rules:
        facts[Fact("rule", str(rule.rewrite), "value", repr((rule.status, rule.classes, rule.note)))] = rule
    return facts


def _described(about: str, name: str, thing: object, structure: tuple[object, ...], **texts: str) -> Facts:
    texts["structure"] = repr(structure) if any(structure) else ""
    return {Fact(about, name, field, value): thing for field, value in texts.items() if value}


def masked(fact: Fact) -> Fact:
    about, name, field, value = fact
    return Fact(about, name and MASK + digest(name), field, value and MASK + digest(value))


def encoded(facts: Iterable[Fact]) -> str:
    """A word for each subject: its letter and digest, and after commas the same for each field."""
    subjects = defaultdict(list)
    for about, name, field, value in facts:
        subjects[about, name].append(_FIELDS[field] + (value and digest(value)))
    return " ".join(
        ",".join([_SUBJECTS[about] + (name and digest(name)), *fields])
        for (about, name), fields in subjects.items()
    )


def decoded(text: str) -> Iterator[Fact]:
    """The masked facts of an `encoded` text. What it cannot make out it passes over."""
    for word in text.split():
        subject, *fields = word.split(",")
        name = subject[1:] and MASK + subject[1:]
        for field in fields:
            if subject[:1] in _SPELT_OUT and field[:1] in _SPELT_OUT:
                yield Fact(_SPELT_OUT[subject[0]], name, _SPELT_OUT[field[0]], field[1:] and MASK + field[1:])


class Change:
    """How the facts of one class, one slot or the rules differ from what they were."""

    def __init__(self, old: Collection[Fact], now: Facts, *, is_masked: bool = False) -> None:
        as_kept = {masked(fact): fact for fact in now} if is_masked else {fact: fact for fact in now}
        names = {(kept.about, kept.name): fact.name for kept, fact in as_kept.items()}
        before = {(fact.about, fact.name) for fact in old}
        self.now = now
        self.new = {fact: now[fact] for kept, fact in as_kept.items() if kept not in old}
        self.arrived = {(about, name) for (about, kept), name in names.items() if (about, kept) not in before}
        """The subjects that were not there at all."""
        self.left = sorted(before - names.keys())
        """Those that are no longer there."""
        self.gone: dict[tuple[str, str, str], list[str]] = defaultdict(list)
        """The values that the other subjects' fields no longer have."""
        for fact in sorted(fact for fact in old if fact not in as_kept):
            if (name := names.get((fact.about, fact.name))) is not None:
                self.gone[fact.about, name, fact.field].append(fact.value)

    def __bool__(self) -> bool:
        return bool(self.new or self.gone or self.left)

    def touches(self, field: str) -> bool:
        return any(fact.field == field for fact in self.new) or any(key[2] == field for key in self.gone)

    def texts(self, about: str, fields: Collection[str]) -> Iterator[tuple[Fact, list[str]]]:
        """Each gloss, note or name that is new or was deleted, with those that it replaces."""
        new = [fact for fact in self.new if fact.about == about and fact.field in fields]
        given = {fact[:3] for fact in new}
        cleared = [
            Fact(*key) for key in self.gone if key[0] == about and key[2] in fields and key not in given
        ]
        return ((fact, self.gone.get(fact[:3], [])) for fact in new + cleared)
