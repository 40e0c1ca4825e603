"""Edits to slots, and to which classes have them."""

from __future__ import annotations

import unicodedata
from collections.abc import Collection, Sequence
from dataclasses import replace

from grammars.cooccurrence import affix_name
from grammars.edits.common import clean, corrected
from grammars.edits.names import with_names_kept
from grammars.errors import MorphError
from grammars.model import APPROVED, Affix, Grammar, Slot, Tags
from grammars.statements.describing import on_affix
from grammars.statements.noting import inferred, noted, said


def put_slot(grammar: Grammar, slot: Slot, replacing: str | None = None) -> Grammar:
    """Add a slot, or put it in place of the one named `replacing`."""
    affixes = tuple(dict.fromkeys(replace(affix, form=clean(affix.form)) for affix in slot.affixes))
    slot = replace(slot, name=clean(slot.name), affixes=affixes)
    if not slot.name or not affixes:
        raise MorphError("A slot needs a name and at least one affix.")
    if any(affix.form and unicodedata.category(affix.form[0]).startswith("M") for affix in affixes):
        raise MorphError("An affix cannot begin with a mark: include its letter.")
    if any(other.name == slot.name != replacing for other in grammar.slots):
        raise MorphError(f"There is already a slot called {slot.name}.")
    grammar = noted(grammar)
    if replacing is None:
        return noted(replace(grammar, slots=(*grammar.slots, slot)))
    slot = replace(slot, edited=slot.edited or grammar.slot(replacing).edited)
    slots = tuple(slot if other.name == replacing else other for other in grammar.slots)
    classes = tuple(
        replace(cls, slots=tuple(slot.name if x == replacing else x for x in cls.slots), edited=True)
        if replacing in cls.slots and replacing != slot.name
        else cls
        for cls in grammar.classes
    )
    old = grammar.slot(replacing)
    moved = {replacing: slot.name} | {affix_name(old, x): affix_name(slot, x) for x in old.affixes}
    changed = noted(replace(grammar, slots=slots, classes=classes))
    return inferred(changed, with_names_kept(grammar, changed, moved))


def remove_slot(grammar: Grammar, name: str) -> Grammar:
    grammar = attach_slot(grammar, [cls.id for cls in grammar.classes], name, False)
    return noted(replace(noted(grammar), slots=tuple(slot for slot in grammar.slots if slot.name != name)))


def set_affix_forms(grammar: Grammar, name: str, forms: Sequence[str]) -> Grammar:
    """Say which affixes a slot has. Those that it had keep their labels."""
    slot = grammar.slot(name)
    affixes = [
        affix for form in forms for affix in [a for a in slot.affixes if a.form == form] or [Affix(form)]
    ]
    return put_slot(grammar, replace(slot, affixes=tuple(affixes)), name)


def label_affix(grammar: Grammar, name: str, form: str, labels: Sequence[Tags]) -> Grammar:
    slot = grammar.slot(name)
    olds = [affix for affix in slot.affixes if affix.form == form]
    spare = iter([affix for affix in olds if affix.tags not in labels])
    new = []
    for tags in labels if olds else ():
        kept = [affix for affix in olds if affix.tags == tags]
        new += kept or [replace(next(spare, None) or replace(olds[0], gloss=""), tags=tags)]
    affixes = tuple(affix for old in slot.affixes for affix in (new if old.form == form else [old]))
    slot = replace(slot, affixes=affixes)
    confirmed = [on_affix(slot, slot.shape(x), "status", APPROVED, x.tags) for x in new if x.tags]
    return said(put_slot(grammar, slot, name), confirmed)


def attach_slot(grammar: Grammar, class_ids: Collection[str], name: str, attached: bool) -> Grammar:
    """Stack a slot outside some classes' other slots, or take it off."""
    for cls in map(grammar.get, class_ids):
        if (grammar.slot(name).name in cls.slots) != attached:
            names = (*cls.slots, name) if attached else tuple(own for own in cls.slots if own != name)
            grammar = corrected(grammar, replace(cls, slots=names))
    return grammar


def move_slot(grammar: Grammar, class_id: str, name: str, outward: bool) -> Grammar:
    """Swap a slot with its neighbour on the same side of a class's words."""
    cls = grammar.get(class_id)
    row = [own for own in cls.slots if grammar.slot(own).side == grammar.slot(name).side]
    if name not in row:
        raise MorphError(f"{cls.title} has not got the slot {name}.")
    place = row.index(name) + (1 if outward else -1)
    if not 0 <= place < len(row):
        return grammar
    swap = {name: row[place], row[place]: name}
    return corrected(grammar, replace(cls, slots=tuple(swap.get(own, own) for own in cls.slots)))
