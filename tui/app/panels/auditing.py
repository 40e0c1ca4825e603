"""What looks inconsistent, and renaming or uniting labels everywhere."""

from __future__ import annotations

from typing import ClassVar

from textual.binding import BindingType

from grammars.edits.labels import rename_label
from grammars.errors import MorphError
from grammars.features import FEATURES
from induction.assist.auditing import Finding, audit, label_counts
from tui.app.page import Page
from tui.app.panels.finding import FindPanel
from tui.app.panels.panel import UNDO, Panel, Prompt, key
from tui.app.panels.paradigm import ParadigmPanel
from tui.app.session import LEARNING
from tui.app.widgets.sheet import SheetModel
from tui.app.widgets.spans import Entry
from tui.notation import cut_short


def ask_new_label(page: Page, old: str, initial: str) -> Panel:
    def then(new: str) -> None:
        if not new:
            raise MorphError(f"Type what {old} should be called.")
        united = new in label_counts(page.grammar)
        what = f"United {old} with {new}" if united else f"Renamed {old} to {new}"
        page.session.edit(rename_label(page.grammar, old, new), f"{what} everywhere", owing=[LEARNING])

    hint = "It changes in every answer, gloss, cell and affix. A label that is in use unites the two."
    return Prompt(page, f"Rename {old} to…", hint, then, initial)


class LabelsPanel(Panel):
    accepts = "rename or unite"
    initial = ""
    stays = True

    def __init__(self, page: Page) -> None:
        super().__init__(page, "Tags and glosses", "Type to narrow the list.")
        self._counted, self._counts = self.grammar, label_counts(self.grammar)
        self._labels: list[str] = []

    def table(self) -> SheetModel:
        if self._counted is not self.grammar:
            self._counted, self._counts = self.grammar, label_counts(self.grammar)
        typed = self.line.value.strip()
        labels = [label for label in self._counts if typed.casefold() in label.casefold()]
        self._labels = labels = sorted(labels, key=lambda label: label != typed)

        def row(number: int) -> list[Entry]:
            label = labels[number]
            return [(f"{self._counts[label]:,}", "count"), label, (FEATURES.get(label, ""), "faint")]

        return SheetModel.lazy(len(labels), row, right=[0], stretch=2, empty="No label is like that.")

    def accept(self) -> Panel:
        label = self.chosen(self._labels)
        return ask_new_label(self.page, label, label)


class AuditPanel(Panel):
    BINDINGS: ClassVar[list[BindingType]] = [
        key("r", "rename", "unite or rename"),
        key("f", "find", "find examples"),
        *UNDO,
    ]
    accepts = "look"
    stays = True

    def __init__(self, page: Page) -> None:
        super().__init__(page, "What looks inconsistent", "None of these need be wrong.")
        self._audited: object = None
        self._findings: list[Finding] | None = None

    def grammar_changed(self) -> None:
        self.redraw()

    def table(self) -> SheetModel:
        grammar, counts = self.grammar, self.session.survey.counts

        def done(findings: list[Finding]) -> None:
            self._findings = findings
            self.redraw()

        if self._audited is not grammar:
            self._audited = grammar
            self.later(lambda progress: audit(grammar, counts, progress), done, lane="audit")
        findings = self._findings or []

        def row(number: int) -> list[Entry]:
            kind, subject, detail = findings[number][:3]
            return [(kind, "faint"), (cut_short(subject, 18), "head"), detail]

        empty = "Looking…" if self._findings is None else "Nothing looks inconsistent."
        return SheetModel.lazy(len(findings), row, stretch=2, empty=empty)

    def describe(self) -> Entry:
        return self.chosen(self._findings).detail if self._findings else ""

    def accept(self) -> Panel:
        finding = self.chosen(self._findings or [])
        return (
            ParadigmPanel(self.page, *finding.place) if finding.place else FindPanel(self.page, finding.query)
        )

    async def action_find(self) -> None:
        await self.open(FindPanel(self.page, self.chosen(self._findings or []).query))

    async def action_rename(self) -> None:
        labels = self.chosen(self._findings).labels if self._findings else ()
        await self.open(ask_new_label(self.page, labels[1], labels[0]) if labels else LabelsPanel(self.page))
