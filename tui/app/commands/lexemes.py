"""Commands on the marked lexemes, or the one whose row has the cursor."""

from __future__ import annotations

from collections.abc import Callable

from grammars.edits.common import parse_tags
from grammars.edits.lexemes import add_lexemes, add_uninflected, remove_lexemes
from grammars.model import Cell, Grammar, Stem
from tui.app.commands.command import Group
from tui.app.panels.details import WholeWordsPanel, details_under_cursor
from tui.app.panels.lexemes import AddLexemePanel, ask_forms, choose_class, toggle_missing
from tui.app.panels.panel import Panel, Prompt
from tui.app.workbench import Workbench
from tui.notation import some

command = Group("Lexemes", Workbench)


def _decide(
    bench: Workbench, edit: Callable[[Grammar, str, set[Stem], str | None], Grammar], verb: str
) -> None:
    stems = bench.chosen_stems()
    lemmas = some((lexeme.lemma for lexeme in bench.shown.lexemes if lexeme.stem in stems), 4)
    class_id, gloss = bench.cls.id, None if bench.listing.marked_stems else bench.lexeme.gloss
    # The lexeme is about to take another place in the order, and the cursor should not go with it.
    bench.step(0 if bench.listing.marked_stems else 1)
    bench.listing.marked_stems.clear()
    bench.edit(lambda grammar: edit(grammar, class_id, stems, gloss), f"{verb} {lemmas}", len(stems))


@command("x,delete", "remove", "Remove the lexeme from the class, for good", "grid")
def remove(bench: Workbench) -> None:
    _decide(bench, remove_lexemes, "Removed")


@command("y", "accept", "Accept a new (+), doubtful (?) or removed (✗) lexeme", "grid")
def accept(bench: Workbench) -> None:
    _decide(bench, add_lexemes, "Accepted")


command("v", "move", "Move the lexeme to another class", "grid")(choose_class)


def _cells(bench: Workbench) -> list[Cell]:
    template = bench.pointed_template()
    return [cell for cell in bench.cls.cells if cell.template == template]


@command("f", "irregular", "Give the lexeme an irregular form in this cell")
def irregular(bench: Workbench) -> Panel:
    return ask_forms(bench, bench.lexeme, _cells(bench))


@command("g", "gap", "Mark this cell as missing for the lexeme, or not")
def gap(bench: Workbench) -> None:
    toggle_missing(bench, bench.lexeme, _cells(bench))


command("G", "details", "Edit the glosses, stems and other details of the lexeme, the cell and the class")(
    details_under_cursor
)
command("colon", "whole words", "List and edit your answers, and the words that follow no class")(
    WholeWordsPanel
)
command("A", "add lexeme", "Add a lemma, choosing among its likeliest tables")(AddLexemePanel)


@command("W", "uninflected words", "Add words that have one form")
def uninflected(bench: Workbench) -> Panel:
    def then(text: str) -> None:
        pos, _, listed = text.rpartition(": ")
        words = bench.grammar.orthography.tidy(listed).replace(",", " ").split()
        grammar = add_uninflected(bench.grammar, words, next(iter(parse_tags(pos)), None))
        bench.session.edit(grammar, f"Added {some(words, 4)} as uninflected")

    return Prompt(
        bench, "Uninflected words", "With spaces between, after any part of speech: ADP: de en con", then
    )
