"""Every key of a screen, read off the commands themselves."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

from tui.app.page import Page
from tui.app.panels.panel import Panel
from tui.app.widgets.keybar import key_name
from tui.app.widgets.sheet import SheetModel
from tui.app.widgets.spans import Entry

FIRST = "To begin with"
"""The heading of the few keys that an afternoon needs. Each is listed under its own heading too."""


class HelpPanel(Panel):
    initial = ""

    def __init__(
        self, page: Page, groups: Mapping[str, Sequence[tuple[str, str, str]]], legend: Entry
    ) -> None:
        """Under each heading of `groups` are some commands' keys, names and help."""
        super().__init__(page, "Keys", "The top line says what is most worth doing next. Type to search.")
        self._groups, self._legend = groups, legend

    def table(self) -> SheetModel:
        rows: list[list[Entry]] = []
        wanted = self.text.casefold()
        for title, commands in self._groups.items():
            found = [(keys, text) for keys, name, text in commands if wanted in f"{name} {text}".casefold()]
            if found and not (wanted and title == FIRST):
                rows.append(["", (title, "head")])
                rows += [[(key_name(keys), "key"), text] for keys, text in found]
        return SheetModel.of(rows, right=[0], stretch=1)

    def describe(self) -> Entry:
        return self._legend
