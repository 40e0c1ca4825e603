"""Putting a change to a class, a slot or the rules as decisions that name words, and so outlive it."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Iterator
from dataclasses import replace
from functools import cached_property
from itertools import islice

from grammars.forms import Inflector
from grammars.model import (
    APPROVED,
    REJECTED,
    Affix,
    Cell,
    Decision,
    Grammar,
    InflectionClass,
    Lexeme,
    Slot,
    Subject,
    Tags,
)
from grammars.statements.facts import (
    MASK,
    Change,
    Fact,
    is_named,
)
from grammars.template import Template

_MATES = 8
"""The lexemes by which a decision knows its class again."""
_FORMS = 12
"""The forms by which it knows a lexeme."""


def is_remade(change: Change) -> bool:
    """Whether a class is new, or has other lemmas throughout, so that no entry can be told from another."""
    return change.touches("citation")


def new_exceptions(change: Change) -> list[tuple[Lexeme, str]]:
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
        left = {form for cell in self._cls.cells for form in self._inflector.forms(lexeme, cell)}
        # With no label, the cell is known by its regular form anyway.
        never = tuple(form for form in regular if form not in left and decision.tags)
        return replace(decision, lemmas=decision.lemmas[:3], words=regular, never=never)

    def _regular(self, lexeme: Lexeme, cell: Cell) -> tuple[str, ...]:
        return self._inflector.forms(replace(lexeme, exceptions=()), cell)

    def decisions(self, change: Change) -> Iterator[Decision]:
        if is_remade(change):
            if ("class", "") in change.arrived:
                yield from (
                    self.on_forms(x, key) for x, key in new_exceptions(change) if key not in x.guessed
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
        yield from (self.on_forms(lexeme, key) for lexeme, key in new_exceptions(change))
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


def slot_decisions(slot: Slot, change: Change) -> Iterator[Decision]:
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


def spelling_decisions(change: Change) -> Iterator[Decision]:
    yield from (Decision("rule", name, "status", REJECTED) for about, name in change.left if about == "rule")
    for fact, named in change.new.items():
        if fact.about == "set":
            yield Decision("set", fact.name, "letters", named.letters)


def on_deleted_class(facts: Collection[Fact]) -> Decision:
    """Its lemmas and its cells' templates may be known only by their digests."""
    lemmas, templates = (
        [*dict.fromkeys(x.name for x in facts if x.about == kind)] for kind in ("lexeme", "cell")
    )
    return Decision("class", "", "status", REJECTED, lemmas=tuple(lemmas[:_MATES]), words=tuple(templates))
