"""How each file of the corpus was read."""

from __future__ import annotations

from induction.readers.inspection import Summary, inspect_files
from tui.app.panels.panel import Panel
from tui.app.widgets.sheet import SheetModel
from tui.app.widgets.spans import Entry
from tui.app.workbench import Workbench


class InspectionPanel(Panel):
    def __init__(self, bench: Workbench) -> None:
        hint = "If one is misread, start again with --tier or --encoding, or press O on the main screen."
        super().__init__(bench, "The files as read", hint)
        self._paths = self.session.need_corpus().paths
        self._fields: list[tuple[str, str]] = []

    def on_mount(self) -> None:
        project, orthography = self.session.project, self.grammar.orthography
        self.later(
            lambda progress: inspect_files(
                self._paths, orthography, encoding=project.encoding, tier=project.tier, progress=progress
            ),
            self._listed,
        )

    def _listed(self, summaries: list[Summary]) -> None:
        self._fields = []
        for own in summaries:
            fields = [(label, text.replace(str(own.path), own.path.name)) for label, text in own.fields()]
            self._fields += [("file", own.path.name), *fields, ("", "")]
        self.redraw()

    def table(self) -> SheetModel:
        rows: list[list[Entry]] = [
            [(label, "head" if label == "file" else "faint"), (text, "head") if label == "file" else text]
            for label, text in self._fields[:-1]
        ]
        return SheetModel.of(rows, right=[0], stretch=1, empty="Reading…")

    def describe(self) -> Entry:
        """The whole of the row under the cursor, which may be too long for the list."""
        return self.chosen(self._fields)[1] if self._fields else ""
