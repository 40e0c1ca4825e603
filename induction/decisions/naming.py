"""Bringing a proposal's classes, slots, sets and rules into a grammar under names that are free."""

from __future__ import annotations

from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace
from itertools import count
from typing import TypeVar

from grammars.contexts import Context
from grammars.model import REJECTED, Affix, Cell, Grammar, InflectionClass, Slot
from grammars.processes import VOWELS
from grammars.spelling import Item, LetterSet, Rewrite
from grammars.statements.facts import is_named
from induction.proposal import Proposal

Constrained = TypeVar("Constrained", Cell, Affix)
Conditioned = TypeVar("Conditioned", Context, Rewrite)

NEW = "\0"
"""Stands before the id of a proposed class until it is known which classes remain."""

_SAME_SLOT = 0.6
"""The share of their affixes that two slots have in common when they are one."""


def free_name(wanted: str, taken: Collection[str], link: str = "-") -> str:
    return next(name for n in count(1) if (name := wanted if n == 1 else f"{wanted}{link}{n}") not in taken)


def shapes_of(affixes: Sequence[Affix]) -> set[str]:
    return {form for affix in affixes for form in affix.forms}


def joined(grammar: Grammar, proposal: Proposal) -> Grammar:
    """A grammar with a proposal's parts after its own. A slot that a person made stands for its twin."""
    sets, set_names = _sets(grammar, proposal.sets)
    slot_names = _slot_names(grammar.slots, proposal.slots)
    kept = {slot.name: slot for slot in grammar.slots}

    def conditioned(context: Conditioned) -> Conditioned:
        def renamed(items: tuple[Item, ...]) -> tuple[Item, ...]:
            return tuple(
                replace(x, values=(set_names.get(x.values[0], x.values[0]),)) if x.kind == "set" else x
                for x in items
            )

        return replace(context, left=renamed(context.left), right=renamed(context.right))

    def name_of(name: str) -> str | None:
        """What a constraint now calls a slot or `slot:affix`, unless the slot's twin lacks the affix."""
        slot, colon, form = name.partition(":")
        if slot not in slot_names:
            return name
        twin = kept.get(slot_names[slot])
        lacks = colon and twin and all(affix.form != form for affix in twin.affixes)
        return None if lacks else slot_names[slot] + colon + form

    def constrained(thing: Constrained) -> Constrained:
        if not (thing.requires or thing.excludes):
            return thing
        requires = ("|".join(filter(None, map(name_of, choices.split("|")))) for choices in thing.requires)
        excludes = filter(None, map(name_of, thing.excludes))
        return replace(thing, requires=tuple(filter(None, requires)), excludes=tuple(excludes))

    def cell(old: Cell) -> Cell:
        return constrained(replace(old, when=conditioned(old.when)) if old.when else old)

    def affix(old: Affix) -> Affix:
        shapes = tuple(replace(x, when=conditioned(x.when)) if x.when else x for x in old.allomorphs)
        return constrained(replace(old, allomorphs=shapes))

    def cls(old: InflectionClass) -> InflectionClass:
        return replace(
            old,
            id=NEW + old.id,
            extends=old.extends and NEW + old.extends,
            cells=tuple(map(cell, old.cells)),
            suggested=tuple(map(cell, old.suggested)),
            slots=tuple(slot_names[name] for name in old.slots),
            automatic=old.status == "approved",
            edited=False,
        )

    slots = dict(kept)
    is_automatic = all(x.status == "approved" for x in proposal.classes)
    for slot in proposal.slots:
        new = replace(slot, name=slot_names[slot.name], affixes=tuple(map(affix, slot.affixes)), edited=False)
        twin = slots.get(new.name)
        slots[new.name] = offered(grammar, twin, new.affixes, is_automatic) if twin else new
    refused = [decision.name for decision in grammar.decisions if decision.about == "rule"]
    refused += [str(rule.rewrite) for rule in grammar.rules if rule.status == "rejected"]
    methods = {x.id: x.method for x in proposal.classes}
    rules = [
        replace(rule, rewrite=rewrite, classes=tuple(NEW + x for x in scope), method=methods[scope[0]])
        for rule in proposal.rules
        if (scope := [x for x in rule.classes or methods if x in methods])
        for rewrite in [conditioned(rule.rewrite)]
        if not any(is_named(name, str(rewrite)) for name in refused)
    ]
    # A rule that the person has taken over must not apply twice.
    for own in (own for own in grammar.rules if own.status == "approved" and not own.method):
        rules = [
            replace(rule, classes=left) if rule.rewrite == own.rewrite else rule
            for rule in rules
            for left in [tuple(x for x in rule.classes if own.classes and x not in own.classes)]
            if rule.rewrite != own.rewrite or left
        ]
    return replace(
        grammar,
        classes=(*grammar.classes, *map(cls, proposal.classes)),
        slots=tuple(slots.values()),
        rules=(*grammar.rules, *rules),
        sets=sets,
    )


def offered(grammar: Grammar, slot: Slot, affixes: Sequence[Affix], at_once: bool) -> Slot:
    """A kept slot, with those of some affixes that it lacks and that nobody has taken out of it."""
    removed = [x.name for x in grammar.decisions if x.about == "affix" and x.value == REJECTED and not x.tags]
    present = slot.affixes if at_once else slot.affixes + slot.suggested

    def is_new(affix: Affix) -> bool:
        rivals = [x for x in present if x.form == affix.form or not shapes_of([x]).isdisjoint(affix.forms)]
        is_homonym = at_once and all((x.tags, x.gloss) != (affix.tags, affix.gloss) for x in rivals)
        return (not rivals or is_homonym) and not any(is_named(name, slot.shape(affix)) for name in removed)

    new = tuple(replace(affix, requires=(), excludes=()) for affix in affixes if is_new(affix))
    return (
        replace(slot, affixes=slot.affixes + new)
        if at_once
        else replace(slot, suggested=slot.suggested + new)
    )


def _sets(grammar: Grammar, proposed: Sequence[LetterSet]) -> tuple[tuple[LetterSet, ...], dict[str, str]]:
    """All the sets, and what each proposed one is called among them. A person's letters stand."""
    sets, names = {named.name: named for named in grammar.sets}, {}
    theirs = {VOWELS, *(decision.name for decision in grammar.decisions if decision.about == "set")}
    for named in proposed:
        rivals = {x.name for x in sets.values() if set(x.letters) != set(named.letters)}
        names[named.name] = name = named.name if named.name in theirs else free_name(named.name, rivals, "")
        sets.setdefault(name, replace(named, name=name))
        if name == VOWELS and not any((x.about, x.name) == ("set", name) for x in grammar.decisions):
            archiphonemes = (x for x in named.letters if x.isupper() and x not in sets[name].letters)
            sets[name] = replace(sets[name], letters=(*archiphonemes, *sets[name].letters))
    return tuple(sets.values()), names


def _slot_names(kept: Sequence[Slot], proposed: Sequence[Slot]) -> dict[str, str]:
    names: dict[str, str] = {}
    for slot in proposed:
        forms = shapes_of(slot.affixes)
        overlaps = {
            old.name: len(forms & (own := shapes_of(old.affixes))) / max(1, len(forms | own))
            for old in kept
            if old.side == slot.side and old.name not in names.values()
            if old.edited or (old.affixes, old.required) == (slot.affixes, slot.required)
        }
        if max(overlaps.values(), default=0) >= _SAME_SLOT:
            names[slot.name] = max(overlaps, key=overlaps.__getitem__)
        else:
            taken = {
                *names.values(),
                *(old.name for old in kept),
                *(x.name for x in proposed if x is not slot),
            }
            names[slot.name] = free_name(slot.name, taken)
    return names


def with_ids(grammar: Grammar, ids: Mapping[str, str]) -> Grammar:
    """The grammar with other ids for some classes, and no mention of those that it lacks."""
    present = {cls.id: ids.get(cls.id, cls.id) for cls in grammar.classes}
    classes = tuple(
        replace(x, id=present[x.id], extends=present.get(x.extends or "")) for x in grammar.classes
    )
    rules = []
    for rule in grammar.rules:
        scope = tuple(present[class_id] for class_id in rule.classes if class_id in present)
        if scope or not rule.classes:
            rules.append(replace(rule, classes=scope))
        elif not rule.method:
            rules.append(
                replace(rule, classes=(), status="proposed" if rule.status == "approved" else rule.status)
            )
    return replace(grammar, classes=classes, rules=tuple(rules))
