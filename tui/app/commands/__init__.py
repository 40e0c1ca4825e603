"""Every key of the three screens."""

from __future__ import annotations

from dataclasses import replace
from functools import cache
from typing import Any

from tui.app.commands import cells, classes, everywhere, evidence, grammar, lexemes, questions, text
from tui.app.commands.command import Command, Group
from tui.app.page import Page
from tui.app.panels.help import HelpPanel
from tui.app.panels.panel import Panel

GROUPS: list[Group[Any]] = [
    module.command for module in (classes, cells, lexemes, evidence, grammar, questions, text, everywhere)
]


@everywhere.command("question_mark,f1", "help", "List every key", "both")
def show_help(page: Page) -> Panel:
    listed = commands_of(type(page)).items()
    return HelpPanel(page, {title: [(c.keys, c.name, c.help) for c in own] for title, own in listed})


COMMANDS = [command for group in GROUPS for command in group.commands]


@cache
def commands_of(page: type[Page]) -> dict[str, list[Command]]:
    """A screen's commands by heading. One that all screens have gives up the keys that this one needs."""
    groups = [group for group in GROUPS if issubclass(page, group.page)]
    own = {key for g in groups if g.page is not Page for c in g.commands for key in c.keys.split(",")}

    def fitted(command: Command) -> Command:
        free = [key for key in command.keys.split(",") if key not in own]
        return replace(
            command,
            keys=",".join(key for key in free if not (page.takes_text and len(key) == 1)),
        )

    return {g.title: list(map(fitted, g.commands)) if g.page is Page else g.commands for g in groups}
