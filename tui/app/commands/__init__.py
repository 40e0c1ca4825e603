"""Every key of the three screens."""

from __future__ import annotations

from dataclasses import replace
from functools import cache
from typing import Any

from tui.app.commands import cells, classes, everywhere, evidence, grammar, lexemes, questions, text
from tui.app.commands.command import Command, Group
from tui.app.page import Page
from tui.app.panels.help import FIRST, HelpPanel
from tui.app.panels.panel import Panel
from tui.app.widgets.keybar import key_name

GROUPS: list[Group[Any]] = [
    module.command for module in (classes, cells, lexemes, evidence, grammar, questions, text, everywhere)
]
_ALSO_FIRST = ("classes", "questions", "text", "quit")
"""With those of the key bar, these are the commands that the help shows first."""


@everywhere.command("question_mark,f1", "help", "List every key", "both")
def show_help(page: Page) -> Panel:
    groups = commands_of(type(page))
    commands = [command for group in groups.values() for command in group]
    first = [c for c in commands if c.name in _ALSO_FIRST and c.name != page.tab]
    first += [c for c in commands if c.bar and c.name != "help"]
    listed = {
        title: [(c.keys, c.name, c.help) for c in own] for title, own in {FIRST: first, **groups}.items()
    }
    return HelpPanel(page, listed, page.legend)


COMMANDS = [command for group in GROUPS for command in group.commands]


def _is_typed(key: str) -> bool:
    """Whether a key is needed as text where text is typed. A `?` is help while nothing has been typed."""
    return len(key_name(key)) == 1 and key != "question_mark"


@cache
def commands_of(page: type[Page]) -> dict[str, list[Command]]:
    """A screen's commands by heading. One that all screens have gives up the keys that this one needs."""
    groups = [group for group in GROUPS if issubclass(page, group.page)]
    own = {key for g in groups if g.page is not Page for c in g.commands for key in c.keys.split(",")}

    def fitted(command: Command) -> Command:
        free = [key for key in command.keys.split(",") if key not in own]
        return replace(
            command,
            keys=",".join(key for key in free if not (page.takes_text and _is_typed(key))),
        )

    return {g.title: list(map(fitted, g.commands)) if g.page is Page else g.commands for g in groups}
