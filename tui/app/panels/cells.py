"""Panels about one class's cells: why it has them, adding one, and splitting some off."""

from __future__ import annotations

from typing import ClassVar

from textual.binding import BindingType

from grammars.edits.cells import add_cell, labels_of
from grammars.edits.common import parse_template
from grammars.model import InflectionClass
from grammars.template import Template
from induction.assist.neighbours import Neighbour, Support, case_for, further_cells, neighbours
from induction.assist.splitting import split_by_cells
from tui.app.panels.panel import UNDO, Panel, key
from tui.app.widgets.sheet import SheetModel
from tui.app.widgets.spans import Entry, lines
from tui.app.workbench import Workbench
from tui.notation import percent, shape, some
from tui.terminal import plural

TEMPLATE_HINT = "Write ~ for the stem: ~aban, ni~, ge~t, ~ä~er. Ø is the bare stem. {1|copy CV} copies."


def typed_template(cls: InflectionClass, text: str) -> Template:
    """A bare affix goes on the side where the class has its others."""
    return parse_template(
        text, prefixing=not any(cell.template.suffix for cell in cls.cells) and len(cls.cells) > 1
    )


def _examples(panel: Panel, template: Template) -> Entry:
    cls, counts = panel.bench.cls, panel.session.survey.counts
    column = panel.session.survey.column(panel.grammar, cls, template)
    words = sorted((word for own in column.values() for word in own), key=lambda word: -counts[word])
    return [
        (shape(template), "head"),
        f" is seen on {plural(len(column), 'stem')}: {some(words, 6) or 'none'}",
    ]


class WhyPanel(Panel):
    BINDINGS: ClassVar[list[BindingType]] = [*UNDO]
    accepts = "move there"

    def __init__(self, bench: Workbench) -> None:
        bench.session.need_corpus()
        super().__init__(bench, f"Why {bench.cls.title}, and its neighbours")
        self._found: list[Neighbour] = []

    def redraw(self, *, afresh: bool = False) -> None:
        survey, grammar, cls = self.session.survey, self.grammar, self.bench.cls

        def show(result: tuple[Support, list[Neighbour]]) -> None:
            case, self._found = result
            rows: list[list[Entry]] = [[n.step, (f"{n.stems:,}", "count"), n.detail] for n in self._found]
            self.sheet.show(SheetModel.of(rows, ["neighbour", "stems", "cells"], right=[1], stretch=2))
            self.detail.show(self._account(cls, case))

        self._found = []
        self.later(lambda _: (case_for(survey, grammar, cls), neighbours(survey, grammar, cls)), show)

    def moved(self) -> None:
        """The detail is about the class, whatever the row."""

    @staticmethod
    def _account(cls: InflectionClass, case: Support) -> Entry:
        origin = {"manual": "Made by hand", "tables": "Learnt from tables"}.get(cls.method)
        sure = "" if cls.confidence is None else f", {percent(cls.confidence)} sure"
        edges = ", ".join(f"{letter} {percent(n / case.stems)}" for letter, n in case.edge_letters[:5])
        uniform = case.stems > 5 and case.edge_letters[0][1] > 0.9 * case.stems
        return lines(
            f"{origin or f'Proposed by the {cls.method} method'}{sure}. "
            f"It explains {plural(case.words, 'word')}.",
            f"Of {plural(case.stems, 'stem')}, {case.in_two_cells:,} have two or more forms in the corpus, "
            f"and {case.in_half_the_cells:,} fill half the cells or more.",
            f"The stems' letters at the boundary: {edges}." if edges else "",
            ("Nearly all are one letter, which may belong to the affixes.", "warn") if uniform else "",
        )

    def accept(self) -> Panel:
        neighbour = self.chosen(self._found)
        self.edit(neighbour.move(self.grammar), f"Moved to {neighbour.step}: {neighbour.detail}")
        return self


class AddCellPanel(Panel):
    accepts = "add"
    initial = ""

    def __init__(self, bench: Workbench) -> None:
        super().__init__(
            bench, f"Add a cell to {bench.cls.title}", "Choose one, or type it. " + TEMPLATE_HINT
        )
        self._further: list[tuple[Template, int]] = []
        self._offered: list[Template] = []

    def on_mount(self) -> None:
        grammar, cls = self.grammar, self.bench.cls

        def found(cells: list[tuple[Template, int]]) -> None:
            self._further = cells
            self.redraw()

        self.later(lambda _: further_cells(self.session.survey, grammar, cls), found)

    def table(self) -> SheetModel:
        self._offered = []
        stems = dict(self._further)
        own = [typed_template(self.bench.cls, self.text)] if self.text else []
        self._offered = own + [form for form in stems if self.text in form.shape and form not in own]
        rows: list[list[Entry]] = [
            [shape(form), (plural(stems[form], "stem") if form in stems else "", "count")]
            for form in self._offered
        ]
        return SheetModel.of(rows, stretch=1)

    def describe(self) -> Entry:
        fits = self._offered and self.chosen(self._offered).arity == self.bench.cls.citation.arity
        return _examples(self, self.chosen(self._offered)) if fits else ""

    def accept(self) -> None:
        cls, template = self.bench.cls, self.chosen(self._offered)
        self.edit(add_cell(self.grammar, cls.id, template), f"Added the cell {shape(template)}")
        self.bench.go(cls.id, template=template)


def _half(cls: InflectionClass) -> Entry:
    forms = labels_of(cls)
    sizes = f"{plural(len(cls.listed), 'lexeme')}, {plural(len(forms), 'cell')}"
    return [(cls.title, "head"), f" (lemma {shape(cls.citation)}): {sizes}: {some(map(shape, forms))}"]


class SplitPanel(Panel):
    BINDINGS: ClassVar[list[BindingType]] = [key("space", "mark", "mark")]
    accepts = "split"

    def __init__(self, bench: Workbench) -> None:
        hint = "Mark the cells of the new class. (To split by lexemes, mark them in the grid and press s.)"
        super().__init__(bench, f"Split {bench.cls.title} by cells", hint)
        self._labels = labels_of(bench.cls)
        self._templates = list(self._labels)
        self._marked: set[Template] = set()

    def on_mount(self) -> None:
        self.sheet.row = self._templates.index(self.bench.template)

    def _leaving(self) -> set[Template]:
        return self._marked or {self.chosen(self._templates)}

    def table(self) -> SheetModel:
        usage = self.session.survey.last_usage(self.bench.cls.id)
        rows: list[list[Entry]] = [
            [
                [("● " if form in self._marked else "  ", "key"), shape(form)],
                (plural(len(usage.columns.get(form, ())), "stem") if usage else "", "count"),
                " | ".join(map(";".join, labels)),
            ]
            for form, labels in self._labels.items()
        ]
        return SheetModel.of(rows, right=[1], stretch=2)

    def describe(self) -> Entry:
        grammar, class_id, leaving = self.grammar, self.bench.cls.id, set(self._leaving())

        def account() -> Entry:
            after = split_by_cells(self.session.survey, grammar, class_id, leaving)
            return lines(_half(after.get(class_id)), _half(after.get(f"C{grammar.next_number()}")))

        self.later(lambda _: account(), self.detail.show)
        return "\n"

    def action_mark(self) -> None:
        self._marked ^= {self.chosen(self._templates)}
        self.sheet.move(1, 0)
        self.redraw()

    def accept(self) -> None:
        cls = self.bench.cls
        after = split_by_cells(self.session.survey, self.grammar, cls.id, self._leaving())
        self.edit(after, f"Split C{self.grammar.next_number()} off {cls.title}")
