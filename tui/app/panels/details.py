"""Panels for what the grid has no room for: glosses, stems, allomorphs, constraints and whole words."""

from __future__ import annotations

from collections.abc import Callable
from typing import ClassVar

from textual.binding import BindingType

from grammars.edits.details import (
    Detail,
    affix_details,
    cell_details,
    class_details,
    lexeme_details,
    show_allomorph,
    word_details,
)
from grammars.edits.whole_words import add_word, parse_word, remove_word
from grammars.model import Affix, Grammar, Word
from tui.app.panels.panel import UNDO, Panel, Prompt, key
from tui.app.widgets.sheet import SheetModel
from tui.app.widgets.spans import Entry
from tui.app.workbench import Workbench
from tui.notation import shape

Owned = list[tuple[str, list[Detail]]]
"""Things by name, each with its fields."""


class DetailsPanel(Panel):
    """The fields of some things, one a row. `find` gives them afresh after each edit."""

    BINDINGS: ClassVar[list[BindingType]] = [*UNDO]
    accepts = "edit"
    stays = True

    def __init__(self, bench: Workbench, heading: str, find: Callable[[Grammar], Owned]) -> None:
        super().__init__(bench, heading)
        self._find = find
        self._rows: list[tuple[str, Detail]] = []

    def table(self) -> SheetModel:
        owned = self._find(self.grammar)
        self._rows = [(owner, detail) for owner, details in owned for detail in details]
        rows: list[list[Entry]] = [
            [(owner * (not place), "head"), (detail.name, "faint"), detail.value]
            for owner, details in owned
            for place, detail in enumerate(details)
        ]
        return SheetModel.of(rows, stretch=2)

    def describe(self) -> Entry:
        return self.chosen(self._rows)[1].hint

    def accept(self) -> Panel:
        owner, detail = self.chosen(self._rows)

        def then(text: str) -> None:
            self.edit(detail.change(text), f"Changed the {detail.name} of {owner}")

        return Prompt(self.bench, f"{owner}: {detail.name}", detail.hint, then, detail.value)


def details_under_cursor(bench: Workbench) -> Panel:
    """The lexeme and the cell under the cursor, and their class. An edit leaves each in its place."""
    if bench.in_grid and bench.link:
        slot, affix = bench.link
        return details_of_slot(bench, slot.name, slot.affixes.index(affix))
    cls, template = bench.cls, bench.template
    row = cls.lexemes.index(bench.lexeme) if bench.shown.lexemes else None
    places = [place for place, cell in enumerate(cls.cells) if cell.template == template]

    def find(grammar: Grammar) -> Owned:
        now = grammar.get(cls.id)
        lexemes = [] if row is None else now.lexemes[row : row + 1]
        cells = [cell for place, cell in enumerate(now.cells) if place in places]
        return [
            *((lexeme.lemma, lexeme_details(grammar, cls.id, lexeme)) for lexeme in lexemes),
            *((";".join(x.tags) or shape(x.template), cell_details(grammar, cls.id, x)) for x in cells),
            (now.title, class_details(grammar, cls.id)),
        ]

    return DetailsPanel(bench, "Glosses, stems and other details", find)


def details_of_slot(bench: Workbench, name: str, only: int | None = None) -> Panel:
    """All the affixes of a slot, or `only` the one in that place."""

    def find(grammar: Grammar) -> Owned:
        slot = grammar.slot(name)
        return [
            (" ".join(filter(None, (slot.shape(x), ";".join(x.tags)))), affix_details(grammar, slot, x))
            for place, x in enumerate(slot.affixes)
            if only in (None, place)
        ]

    return DetailsPanel(bench, f"{'The affixes' if only is None else 'An affix'} of {name}", find)


def affix_summary(affix: Affix) -> str:
    """An affix with its shapes and constraints: `lAr (lar / Back C* _; ler)`, `li (not with NEG)`."""
    facts = [*map(show_allomorph, affix.allomorphs)]
    facts += [f"only with {', '.join(affix.requires)}"] * bool(affix.requires)
    facts += [f"not with {', '.join(affix.excludes)}"] * bool(affix.excludes)
    return (affix.form or "Ø") + f" ({'; '.join(facts)})" * bool(facts)


class WholeWordsPanel(Panel):
    BINDINGS: ClassVar[list[BindingType]] = [
        key("ctrl+n", "new", "new"),
        key("ctrl+x", "remove", "delete"),
        key("ctrl+z", "undo", "undo"),
    ]
    accepts = "edit"
    initial = ""
    stays = True

    def __init__(self, bench: Workbench) -> None:
        hint = "Your answers, and words that follow no class. They are always exported. Type to search."
        super().__init__(bench, "Whole words", hint)
        self._words: list[Word] = []

    def table(self) -> SheetModel:
        text = self.text.casefold()
        words = self._words = [
            x for x in self.grammar.words if text in f"{x.form} {x.lemma} {x.gloss}".casefold()
        ]

        def cell(row: int, column: int) -> Entry:
            if row < 0:
                return ("word", "lemma", "tags", "morphs", "gloss")[column], "head"
            word = words[row]
            return (word.form, word.lemma, ";".join(word.tags), word.morphs, word.gloss)[column]

        return SheetModel(len(words), 5, cell, headers=1, empty="None yet: ctrl+n adds one.")

    def accept(self) -> Panel:
        word = self.chosen(self._words)
        place = self.grammar.words.index(word)
        return DetailsPanel(
            self.bench,
            word.form,
            lambda g: [(x.form, word_details(g, x)) for x in g.words[place : place + 1]],
        )

    async def action_new(self) -> None:
        def then(text: str) -> None:
            word = parse_word(self.grammar, text)
            self.edit(add_word(self.grammar, word), f"Added {word.form}")

        await self.settle()
        hint = "The word, then its lemma, then its tags: fue ir V;PST;3;SG"
        await self.open(Prompt(self.bench, "A whole word", hint, then, self.text))

    async def action_remove(self) -> None:
        await self.settle()
        word = self.chosen(self._words)
        self.edit(remove_word(self.grammar, word), f"Deleted {word.form}")
        self.redraw()
