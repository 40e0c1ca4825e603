"""From the difference between a grammar and its last noted state to decisions.

A small correction, such as a label, becomes a decision that names words, and leaves its class free to be
built again. One that changes how a class or a slot works, such as a new condition, marks it as `edited`.
"""

from __future__ import annotations

from collections.abc import Collection, Iterable, Mapping
from dataclasses import replace
from operator import is_

from grammars.model import (
    APP,
    APPROVED,
    EDITOR,
    REJECTED,
    TABLES,
    TAUGHT,
    Decision,
    Grammar,
    InflectionClass,
    Noted,
    Slot,
)
from grammars.statements import following
from grammars.statements.describing import (
    ClassNotes,
    is_remade,
    new_exceptions,
    on_deleted_class,
    slot_decisions,
    spelling_decisions,
)
from grammars.statements.facts import (
    MASK,
    Change,
    Fact,
    class_facts,
    decoded,
    digest,
    digest_of_name,
    is_named,
    slot_facts,
    spelling_facts,
)
from grammars.statements.record import decided

SPELLING = "spelling"
"""The key of the rules and sets, beside those of the classes and slots."""

_UNWATCHED = Noted((), (), (), ())


def unwatched(grammar: Grammar) -> Grammar:
    """A working copy, in which edits are steps of some larger change and are not noted."""
    return replace(grammar, noted=_UNWATCHED)


def stamped(grammar: Grammar) -> Grammar:
    """The grammar, with its present classes, slots and rules as those to notice changes from."""
    if grammar.noted is _UNWATCHED:
        return grammar
    now = Noted(grammar.classes, grammar.slots, grammar.rules, grammar.sets)
    return grammar if grammar.noted and all(map(is_, now, grammar.noted)) else replace(grammar, noted=now)


def inferred(before: Grammar, after: Grammar) -> Grammar:
    """`after`, whose classes, slots and rules differ from those of `before` by our inference alone."""
    if after is before:
        return before
    if (known := noted(before)) is not before:
        edited = {cls.id for cls in known.classes if cls.edited}
        classes = tuple(
            replace(x, edited=True) if x.id in edited and not x.edited else x for x in after.classes
        )
        names = {slot.name for slot in known.slots if slot.edited}
        slots = tuple(replace(x, edited=True) if x.name in names and not x.edited else x for x in after.slots)
        after = replace(after, classes=classes, slots=slots)
    after = after if after.decisions is known.decisions else replace(after, decisions=known.decisions)
    return stamped(after if after.noted is _UNWATCHED else following.without_wrong_forms(after))


def noted(grammar: Grammar, source: str = APP) -> Grammar:
    """The grammar with a decision for each change to its classes, slots and rules since they were noted."""
    if (was := grammar.noted) is None:
        return _adopted(grammar)
    if stamped(grammar) is grammar:
        return grammar
    classes, slots = {cls.id: cls for cls in was.classes}, {slot.name: slot for slot in was.slots}
    changes: dict[str, Change] = {}
    for cls in grammar.classes:
        if (old := classes.pop(cls.id, None)) is not cls:
            changes[class_key(cls)] = _class_change(old, cls)
    for slot in grammar.slots:
        if (former := slots.get(slot.name)) is not slot:
            changes[slot_key(slot)] = Change(slot_facts(former) if former else (), slot_facts(slot))
    if was.rules is not grammar.rules or was.sets is not grammar.sets:
        before = spelling_facts(Grammar(rules=was.rules, sets=was.sets))
        changes[SPELLING] = Change(before, spelling_facts(grammar))
    return _recorded(grammar, changes, [class_facts(cls) for cls in classes.values()], source)


def said(grammar: Grammar, decisions: Iterable[Decision]) -> Grammar:
    """The grammar with decisions that changed nothing in it: a person confirmed what we had guessed."""
    if grammar.noted is _UNWATCHED:
        return grammar
    known = set(grammar.decisions)
    return decided(grammar, (replace(x, sources=(APP,)) for x in decisions if x not in known))


def class_key(cls: InflectionClass) -> str:
    return f"class {cls.id}"


def slot_key(slot: Slot) -> str:
    return f"slot {slot.name}"


def noted_in_file(grammar: Grammar, written: Mapping[str, str | None]) -> Grammar:
    """`noted` for a grammar that was just read.

    `written` has the encoded facts of each part as we wrote it, or `None` where its text is unchanged.
    """
    left, changes = dict(written), dict[str, Change]()
    for cls in grammar.classes:
        if (old := left.pop(class_key(cls), "")) is not None:
            changes[class_key(cls)] = Change(set(decoded(old)), class_facts(cls), is_masked=True)
    for slot in grammar.slots:
        if (old := left.pop(slot_key(slot), "")) is not None:
            changes[slot_key(slot)] = Change(set(decoded(old)), slot_facts(slot), is_masked=True)
    changes[SPELLING] = Change(
        set(decoded(left.pop(SPELLING, "") or "")), spelling_facts(grammar), is_masked=True
    )
    deleted = [list(decoded(old)) for key, old in left.items() if old and key.startswith("class ")]
    return _recorded(grammar, changes, deleted, EDITOR)


def _class_change(old: InflectionClass | None, new: InflectionClass) -> Change:
    """Only the lexemes that an edit touched are looked at: this is done at every key."""
    if old is None:
        return Change((), class_facts(new))
    if old.citation != new.citation:
        return Change(class_facts(old), class_facts(new))
    same = set(map(id, old.lexemes)).intersection(map(id, new.lexemes))
    lemmas = {x.lemma for x in old.lexemes + new.lexemes if id(x) not in same}
    before, now = (class_facts(cls, (x for x in cls.lexemes if x.lemma in lemmas)) for cls in (old, new))
    return Change(before, now)


def _recorded(
    grammar: Grammar, changes: Mapping[str, Change], deleted: Iterable[Collection[Fact]], source: str
) -> Grammar:
    decisions: list[Decision] = []
    classes, slots, rules = list(grammar.classes), list(grammar.slots), grammar.rules
    taught = grammar
    for place, cls in enumerate(grammar.classes):
        if change := changes.get(class_key(cls)):
            notes = ClassNotes(grammar, cls)
            own = list(notes.decisions(change))
            classes[place] = _marked(cls, change)
            taught = following.class_corrected(taught, cls, change, own)
            decisions += own
        if cls.automatic and cls.status != "approved":
            classes[place] = replace(classes[place], automatic=False, edited=True)
    for place, slot in enumerate(grammar.slots):
        if change := changes.get(slot_key(slot)):
            is_new = ("slot", "") in change.arrived
            decisions += () if is_new else slot_decisions(slot, change)
            if change.touches("structure"):
                # The next classes might have no such slot. Those from glossed text will.
                slots[place] = replace(slot, edited=True)
                classes = [
                    replace(x, edited=True) if slot.name in x.slots and not x.automatic else x
                    for x in classes
                ]
            taught = taught if is_new else following.slot_corrected(taught, slot, change)
    if change := changes.get(SPELLING):
        judged = [thing for fact, thing in change.new.items() if fact.about == "rule"]
        rules = tuple(replace(rule, method="") if rule in judged else rule for rule in rules)
        decisions += spelling_decisions(change)
    decisions += map(on_deleted_class, deleted)
    if (tuple(classes), tuple(slots), rules) != (grammar.classes, grammar.slots, grammar.rules):
        taught = replace(taught, classes=tuple(classes), slots=tuple(slots), rules=rules)
    taught, decisions = _elsewhere(taught, decisions, {x.id for x in classes if changes.get(class_key(x))})
    taught = decided(taught, (replace(x, sources=(source,)) for x in decisions))
    return stamped(following.without_wrong_forms(taught))


def _elsewhere(
    grammar: Grammar, decisions: list[Decision], corrected: set[str]
) -> tuple[Grammar, list[Decision]]:
    """Apply what was said of a lexeme in one class to any other that lists it too.

    But to remove a lexeme that another class inflects alike only says that it belongs there.
    """
    wide = [x for x in decisions if x.about == "lexeme" and (x.says == "forms" or x.value == REJECTED)]
    names, masks = {x.name for x in wide}, [x.name for x in wide if x.name[0] == MASK]
    others = [
        (cls, lexeme)
        for cls in (grammar.classes if wide else ())
        if cls.status != "rejected"
        for lexeme in cls.members
        if lexeme.lemma in names or any(is_named(mask, lexeme.lemma) for mask in masks)
        if cls.id not in corrected
    ]
    if not others:
        return grammar, decisions
    from grammars.statements.applying import applied

    notes = {cls.id: ClassNotes(grammar, cls) for cls in grammar.classes}
    removed = {digest_of_name(x.name) for x in wide if x.value == REJECTED}
    staying = [
        notes[cls.id].on_lexeme(lexeme, APPROVED)
        for cls, lexeme in others
        if cls.inflects and digest(lexeme.lemma) in removed
    ]
    kept = {digest(decision.name) for decision in staying}
    wide = [x for x in wide if x.value != REJECTED or digest_of_name(x.name) not in kept]
    return applied(grammar, wide, {cls.id for cls, _ in others}, ())[0], decisions + staying


def _marked(cls: InflectionClass, change: Change) -> InflectionClass:
    """A class in which whatever the person changed no longer counts as ours."""
    edited = cls.edited or is_remade(change) or change.touches("structure")
    edited = edited or any(x.field == "unsure" and x[:2] not in change.arrived for x in change.new)
    said: dict[int, set[str]] = {}
    for lexeme, key in () if is_remade(change) else new_exceptions(change):
        said.setdefault(id(lexeme), set()).add(key)
    for fact, lexeme in change.new.items():
        if fact[::2] == ("lexeme", "structure") and not is_remade(change):
            said.setdefault(id(lexeme), set()).update(name for name, _ in lexeme.stems)
    lexemes = tuple(
        replace(x, guessed=tuple(key for key in x.guessed if key not in said[id(x)])) if id(x) in said else x
        for x in (cls.lexemes if said else ())
    )
    labelled = {
        id(x) for fact, x in change.new.items() if fact[::2] == ("cell", "label") and not is_remade(change)
    }
    cells = tuple(
        replace(x, proposed=False, generates=x.generates or bool(x.tags)) if id(x) in labelled else x
        for x in cls.cells
    )
    marked = replace(cls, edited=edited, lexemes=lexemes or cls.lexemes, cells=cells)
    return cls if marked == cls else marked


def _adopted(grammar: Grammar) -> Grammar:
    """A grammar that does not show who wrote what, as one of format 1 or 2, or one made in a program.

    A class with anything in it that no method writes is the person's throughout.
    """
    classes, decisions = list(grammar.classes), list[Decision]()
    for place, cls in enumerate(grammar.classes):
        notes, is_inferred = ClassNotes(grammar, cls), cls.method == TAUGHT or cls.automatic
        removed = [lexeme for lexeme in cls.lexemes if lexeme.status == "rejected"]
        decisions += [notes.on_lexeme(lexeme, REJECTED) for lexeme in removed]
        labelled = cls.pos or any(cell.tags for cell in cls.cells) or any(x.gloss for x in cls.lexemes)
        annotated = cls.name or cls.note or removed or any(lexeme.note for lexeme in cls.lexemes)
        is_typed = annotated or cls.method == "manual" or (labelled and not is_inferred)
        is_irregular = cls.method == TABLES and any(lexeme.exceptions for lexeme in cls.lexemes)
        if is_irregular or (is_typed and not cls.decided):
            classes[place] = replace(cls, edited=True)
    in_use = {name for x in classes if x.decided or x.method == TAUGHT or x.automatic for name in x.slots}
    slots = tuple(
        replace(x, edited=True) if x.name not in in_use and (x.note or any(a.tags for a in x.affixes)) else x
        for x in grammar.slots
    )
    if (tuple(classes), slots) != (grammar.classes, grammar.slots):
        grammar = replace(grammar, classes=tuple(classes), slots=slots)
    known = set(grammar.decisions)
    return stamped(decided(grammar, (x for x in decisions if x not in known)))
