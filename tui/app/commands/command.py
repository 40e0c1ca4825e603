"""A command is declared once. Its binding, help, palette entry and place in the key bar follow."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal

from tui.app.panels.panel import Panel
from tui.app.workbench import Workbench

Run = Callable[[Workbench], Panel | None]
"""Makes an edit, or gives a panel to open."""
Pane = Literal["list", "grid", "both"]


@dataclass(frozen=True)
class Command:
    keys: str
    name: str
    help: str
    run: Run
    bar: Pane | None = None
    """Where the cursor must be for the key bar to show it."""


class Group:
    """Commands under one heading of the help."""

    def __init__(self, title: str) -> None:
        self.title = title
        self.commands: list[Command] = []

    def __call__(self, keys: str, name: str, help: str, bar: Pane | None = None) -> Callable[[Run], Run]:
        def declare(run: Run) -> Run:
            self.commands.append(Command(keys, name, help, run, bar))
            return run

        return declare
