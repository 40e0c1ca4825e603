"""Every key, read off the commands themselves."""

from __future__ import annotations

from tui.app.panels.panel import Panel
from tui.app.widgets.keybar import key_name
from tui.app.widgets.sheet import Table
from tui.app.widgets.spans import Entry
from tui.app.workbench import Workbench

_LEGEND: Entry = [
    "habló",
    (" 17", "count"),
    " attested 17 times · ",
    ("hablé", "predicted"),
    " predicted · ! irregular · — missing · ? doubtful · + new · ✗ removed · ● marked · ~ the stem · "
    "Ø no affix · +12 more words through slots · ( ) optional slot · [ ] obligatory slot",
]


class HelpPanel(Panel):
    initial = ""

    def __init__(self, bench: Workbench) -> None:
        super().__init__(
            bench, "Keys", "Approve the real classes, merge their fragments, label, export. Type to search."
        )

    def table(self) -> Table:
        from tui.app.commands import GROUPS  # They include the one that opens this panel.

        rows: list[list[Entry]] = []
        for group in GROUPS:
            found = [c for c in group.commands if self.text.casefold() in f"{c.name} {c.help}".casefold()]
            rows += [["", (group.title, "head")]] * bool(found)
            rows += [[(key_name(command.keys), "key"), command.help] for command in found]
        return Table.of(rows, right=[0], stretch=1)

    def describe(self) -> Entry:
        return _LEGEND
