"""From the difference between a grammar and its last noted state to decisions.

A small correction, such as a label, becomes a decision that names words, and leaves its class free to be
built again. One that changes how a class or a slot works, such as a new condition, marks it as `edited`.
"""

from __future__ import annotations

from collections.abc import Collection, Iterable, Iterator, Mapping
from dataclasses import replace
from functools import cached_property
from itertools import islice
from operator import is_

from grammars.forms import Inflector
from grammars.model import (
    APP,
    EDITOR,
    TABLES,
    TAUGHT,
    Affix,
    Cell,
    Decision,
    Grammar,
    InflectionClass,
    Lexeme,
    Noted,
    Slot,
    Subject,
    Tags,
)
from grammars.statements import following
from grammars.statements.facts import (
    MASK,
    Change,
    Fact,
    class_facts,
    decoded,
    is_named,
    slot_facts,
    spelling_facts,
)
from grammars.statements.record import decided
from grammars.template import Template

APPROVED, REJECTED = ("approved",), ("rejected",)

SPELLING = "spelling"
"""The key of the rules and sets, beside those of the classes and slots."""

_MATES = 8
"""The lexemes by which a decision knows its class again."""
_FORMS = 12
"""The forms by which it knows a lexeme."""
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
    return stamped(after if after.decisions is known.decisions else replace(after, decisions=known.decisions))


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
            decisions += () if is_new else _slot_decisions(slot, change)
            slots[place] = replace(slot, edited=True) if change.touches("structure") else slot
            taught = taught if is_new else following.slot_corrected(taught, slot, change)
    if change := changes.get(SPELLING):
        judged = [thing for fact, thing in change.new.items() if fact.about == "rule"]
        rules = tuple(replace(rule, method="") if rule in judged else rule for rule in rules)
        decisions += _spelling_decisions(change)
    for facts in deleted:
        lemmas, templates = (
            [*dict.fromkeys(x.name for x in facts if x.about == kind)] for kind in ("lexeme", "cell")
        )
        decisions.append(
            Decision("class", "", "status", REJECTED, lemmas=(*lemmas[:_MATES],), words=(*templates,))
        )
    if (tuple(classes), tuple(slots), rules) != (grammar.classes, grammar.slots, grammar.rules):
        taught = replace(taught, classes=tuple(classes), slots=tuple(slots), rules=rules)
    taught, decisions = _elsewhere(taught, decisions, {x.id for x in classes if changes.get(class_key(x))})
    return stamped(decided(taught, (replace(x, sources=(source,)) for x in decisions)))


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

    staying = [
        ClassNotes(grammar, cls).on_lexeme(lexeme, APPROVED)
        for cls, lexeme in others
        if cls.inflects and any(x.value == REJECTED and is_named(x.name, lexeme.lemma) for x in wide)
    ]
    wide = [x for x in wide if x.value != REJECTED or not any(is_named(x.name, y.name) for y in staying)]
    return applied(grammar, wide, {cls.id for cls, _ in others}, ())[0], decisions + staying


def _is_remade(change: Change) -> bool:
    """Whether a class is new, or has other lemmas throughout, so that no entry can be told from another."""
    return change.touches("citation")


def _marked(cls: InflectionClass, change: Change) -> InflectionClass:
    """A class in which whatever the person changed no longer counts as ours."""
    edited = cls.edited or _is_remade(change) or change.touches("structure")
    edited = edited or any(x.field == "unsure" and x[:2] not in change.arrived for x in change.new)
    said: dict[int, set[str]] = {}
    for lexeme, key in () if _is_remade(change) else _new_exceptions(change):
        said.setdefault(id(lexeme), set()).add(key)
    for fact, lexeme in change.new.items():
        if fact[::2] == ("lexeme", "structure") and not _is_remade(change):
            said.setdefault(id(lexeme), set()).update(name for name, _ in lexeme.stems)
    lexemes = tuple(
        replace(x, guessed=tuple(key for key in x.guessed if key not in said[id(x)])) if id(x) in said else x
        for x in (cls.lexemes if said else ())
    )
    labelled = {
        id(x) for fact, x in change.new.items() if fact[::2] == ("cell", "label") and not _is_remade(change)
    }
    cells = tuple(
        replace(x, proposed=False, generates=x.generates or bool(x.tags)) if id(x) in labelled else x
        for x in cls.cells
    )
    marked = replace(cls, edited=edited, lexemes=lexemes or cls.lexemes, cells=cells)
    return cls if marked == cls else marked


def _new_exceptions(change: Change) -> list[tuple[Lexeme, str]]:
    by_key, by_template = (
        [thing for fact, thing in change.new.items() if fact.field == field]
        for field in ("forms by key", "forms by template")
    )
    both = {(id(lexeme), key) for lexeme, key in by_template}
    return [(lexeme, key) for lexeme, key in by_key if (id(lexeme), key) in both]


class ClassNotes:
    """Puts what a person says of one class in terms of its words."""

    def __init__(self, grammar: Grammar, cls: InflectionClass) -> None:
        self._cls, self._inflector = cls, Inflector(grammar, cls)

    @cached_property
    def _ranked(self) -> list[Lexeme]:
        """A lexeme for each lemma, first those that later classes are likeliest to have too."""

        def doubt(lexeme: Lexeme) -> tuple[bool, float]:
            return bool(lexeme.exceptions), -(1 if lexeme.confidence is None else lexeme.confidence)

        return sorted({x.lemma: x for x in self._cls.listed}.values(), key=doubt)

    @property
    def _mates(self) -> list[Lexeme]:
        return self._ranked[:_MATES]

    def _decision(
        self, about: Subject, name: str, says: str, value: Iterable[str], tags: Tags = ()
    ) -> Decision:
        lemmas = tuple(lexeme.lemma for lexeme in self._mates)
        return Decision(about, name, says, tuple(value), tags, self._cls.pos or "", lemmas)

    def on_cell(self, cell: Cell, says: str, value: Iterable[str], tags: Tags | None = None) -> Decision:
        tags = cell.tags if tags is None else tags
        # Only some lexemes may take the cell, by their sounds or by their features.
        asked = {name for choices in cell.requires for name in choices.split("|")}
        is_lexical = any(not asked.isdisjoint(x.features) for x in self._ranked) if asked else False
        able = (
            (x.lemma, self._regular(x, cell))
            for x in self._ranked
            if set(cell.excludes).isdisjoint(x.features) and not (is_lexical and asked.isdisjoint(x.features))
        )
        shown = list(islice(((lemma, forms[0]) for lemma, forms in able if forms), _MATES))
        return replace(
            self._decision("cell", str(cell.template), says, value, tags),
            lemmas=tuple(lemma for lemma, _ in shown),
            words=tuple(word for _, word in shown),
        )

    def on_lexeme(self, lexeme: Lexeme, value: tuple[str]) -> Decision:
        words = dict.fromkeys(x.word for x in islice(self._inflector.readings(lexeme), 3 * _FORMS))
        decision = self._decision("lexeme", lexeme.lemma, "status", value)
        lemmas = tuple(x for x in decision.lemmas if x != lexeme.lemma) if value == APPROVED else ()
        return replace(decision, lemmas=lemmas[:3], words=tuple(words)[:_FORMS])

    def on_forms(self, lexeme: Lexeme, key: str) -> Decision:
        cells = [cell for cell in self._cls.cells + self._cls.suggested if cell.key == key]
        regular = tuple(dict.fromkeys(form for cell in cells for form in self._regular(lexeme, cell)))
        forms = dict(lexeme.exceptions).get(key, regular)
        decision = self._decision("lexeme", lexeme.lemma, "forms", forms, cells[0].tags if cells else ())
        return replace(decision, lemmas=decision.lemmas[:3], words=regular)

    def _regular(self, lexeme: Lexeme, cell: Cell) -> tuple[str, ...]:
        return self._inflector.forms(replace(lexeme, exceptions=()), cell)

    def decisions(self, change: Change) -> Iterator[Decision]:
        if _is_remade(change):
            if ("class", "") in change.arrived:
                yield from (
                    self.on_forms(x, key) for x, key in _new_exceptions(change) if key not in x.guessed
                )
            return
        for fact, _ in change.texts("class", ("name", "note", "part_of_speech")):
            yield self._decision("class", self._cls.id, fact.field, [fact.value])
        yield from self._on_cells(change)
        yield from self._on_lexemes(change)

    def _on_cells(self, change: Change) -> Iterator[Decision]:
        cells = {str(cell.template): cell for cell in self._cls.cells}
        for name in (name for about, name in change.left if about == "cell"):
            if removed := next((x for x in self._cls.suggested if is_named(name, str(x.template))), None):
                yield self.on_cell(removed, "status", REJECTED, ())
            elif name[0] != MASK:
                yield self.on_cell(Cell(Template.parse(name)), "status", REJECTED)
            else:
                # With no template there are no forms, so the stems stand in for them.
                stems = tuple(lexeme.stem[0] for lexeme in self._mates)
                yield replace(self._decision("cell", name, "status", REJECTED), words=stems)
        for (about, name, field), labels in change.gone.items():
            for label in filter(None, labels) if (about, field) == ("cell", "label") else ():
                yield self.on_cell(cells[name], "status", REJECTED, tuple(label.split(";")))
        for name in (name for _, name, field in change.gone if field == "unsure"):
            yield self.on_cell(cells[name], "status", APPROVED)
        for fact, cell in change.new.items():
            if fact[::2] == ("cell", "label") and (cell.tags or fact[:2] in change.arrived):
                yield self.on_cell(cell, "status", APPROVED)
        for fact, _ in change.texts("cell", ("gloss", "morphs")):
            yield self.on_cell(change.now.get(fact) or cells[fact.name], fact.field, [fact.value])

    def _on_lexemes(self, change: Change) -> Iterator[Decision]:
        for name in (name for about, name in change.left if about == "lexeme"):
            yield replace(self._decision("lexeme", name, "status", REJECTED), lemmas=())
        for fact, lexeme in change.new.items():
            if fact.about == "lexeme" and fact.field == "rejected":
                yield self.on_lexeme(lexeme, REJECTED)
            elif fact.about == "lexeme" and fact.field in ("member", "guess", "stem"):
                yield from [self.on_lexeme(lexeme, APPROVED)] * (lexeme.status == "member")
        for fact, _ in change.texts("lexeme", ("gloss", "note", "morphs")):
            lexeme = change.now.get(fact)
            # A note is about one of any homonyms, and a gloss that stands beside another makes one.
            homonyms = [x.gloss for x in self._cls.lexemes if x.lemma == fact.name] if lexeme else []
            meaning = (lexeme.gloss,) if lexeme and len(homonyms) > 1 else ()
            decision = self._decision("lexeme", fact.name, fact.field, [fact.value], meaning)
            yield replace(decision, lemmas=decision.lemmas[:3])
        yield from (self.on_forms(lexeme, key) for lexeme, key in _new_exceptions(change))
        yield from self._regularized(change)

    def _regularized(self, change: Change) -> Iterator[Decision]:
        """A lexeme that has lost an exception has its regular form again."""
        lemmas = {name for _, name, field in change.gone if field == "cell by key"}
        for lexeme in (x for x in self._cls.lexemes if x.lemma in lemmas) if lemmas else ():
            excepted = dict(lexeme.exceptions)
            by_key, by_template = (
                change.gone.get(("lexeme", lexeme.lemma, f"cell by {way}"), ()) for way in ("key", "template")
            )
            for cell in self._cls.cells:
                had_one = any(is_named(x, cell.key) for x in by_key)
                if (
                    had_one
                    and any(is_named(x, str(cell.template)) for x in by_template)
                    and cell.key not in excepted
                ):
                    yield self.on_forms(lexeme, cell.key)


def on_affix(slot: Slot, name: str, says: str, value: Iterable[str], tags: Tags = ()) -> Decision:
    others = dict.fromkeys(x for affix in slot.affixes if (x := slot.shape(affix)) != name)
    return Decision("affix", name, says, tuple(value), tags, words=tuple(others)[:_MATES])


def _slot_decisions(slot: Slot, change: Change) -> Iterator[Decision]:
    yield from (on_affix(slot, name, "status", REJECTED) for _, name in change.left)
    for (_, name, field), labels in change.gone.items():
        for label in filter(None, labels) if field == "label" else ():
            yield on_affix(slot, name, "status", REJECTED, tuple(label.split(";")))
    for fact, affix in change.new.items():
        if fact.field == "label" and (affix.tags or fact[:2] in change.arrived):
            yield on_affix(slot, fact.name, "status", APPROVED, affix.tags)
    for fact, _ in change.texts("affix", ["gloss"]):
        glossed: Affix = change.now.get(fact) or next(x for x in slot.affixes if slot.shape(x) == fact.name)
        yield on_affix(slot, fact.name, "gloss", [fact.value], glossed.tags)


def _spelling_decisions(change: Change) -> Iterator[Decision]:
    yield from (Decision("rule", name, "status", REJECTED) for about, name in change.left if about == "rule")
    for fact, named in change.new.items():
        if fact.about == "set":
            yield Decision("set", fact.name, "letters", named.letters)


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
