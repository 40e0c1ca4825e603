"""The Textual app: it binds the commands to the workbench, and turns any error into a message."""

from __future__ import annotations

import gc
from collections.abc import Iterable, Mapping
from functools import partial
from typing import Any, ClassVar

from textual import events
from textual.actions import ActionParseResult
from textual.app import App, SystemCommand
from textual.binding import Binding, BindingType
from textual.dom import DOMNode
from textual.screen import Screen

from grammars.errors import MorphError
from grammars.model import Grammar
from tui.app.background import HOLD_SECONDS, explain
from tui.app.commands import COMMANDS
from tui.app.commands.cells import promote
from tui.app.commands.grammar import leave
from tui.app.insight import PROMOTABLE
from tui.app.panels.panel import Panel
from tui.app.session import Plan
from tui.app.widgets.keybar import Key, key_name
from tui.app.workbench import Workbench
from tui.project import Project

_BY_NAME = {command.name: command for command in COMMANDS}


def _bar(in_grid: bool) -> list[Key]:
    pane = "grid" if in_grid else "list"
    return [
        Key(key_name(c.keys), c.name, f"command({c.name!r})") for c in COMMANDS if c.bar in (pane, "both")
    ]


class CommandedWorkbench(Workbench):
    # With priority, a key that opens a panel has opened it before the next key is read.
    BINDINGS: ClassVar[list[BindingType]] = [
        *(Binding(c.keys, f"command({c.name!r})", c.name, priority=True) for c in COMMANDS),
        *(Binding(str(number), f"promote({number})", priority=True) for number in range(1, PROMOTABLE + 1)),
    ]

    async def action_command(self, name: str) -> None:
        self.say("")
        if panel := _BY_NAME[name].run(self):
            await self.app.push_screen(panel)

    def action_promote(self, number: int) -> None:
        promote(self, number)


class MorphApp(App[str]):
    """Exits with a sentence if there turned out to be nothing to work on."""

    CSS_PATH = "app.tcss"
    TITLE = "morph-tui"

    def __init__(self, project: Project, grammar: Grammar, plan: Plan | None = None) -> None:
        super().__init__()
        self.animation_level = "none"
        self._plan = plan
        self.bench = CommandedWorkbench(project, grammar, _bar, self._redraw_panel)

    async def on_mount(self) -> None:
        await self.push_screen(self.bench)
        self.theme_changed_signal.subscribe(self, lambda _: self.bench.redraw())
        self.bench.session.open(self._plan)

    def on_unmount(self) -> None:
        gc.enable()
        self.bench.session.background.cancel()
        self.bench.session.saver.close()

    async def on_event(self, event: events.Event) -> None:
        if isinstance(event, events.Key):
            self.bench.session.background.hold()
            gc.disable()  # A collection takes as long as drawing the screen, and can wait as the jobs do.
            self.set_timer(HOLD_SECONDS, gc.enable)
        await super().on_event(event)

    def _redraw_panel(self) -> None:
        if isinstance(self.screen, Panel):
            self.screen.redraw()

    def get_system_commands(self, screen: Screen[Any]) -> Iterable[SystemCommand]:
        for command in COMMANDS if screen is self.bench else ():
            run = partial(self.run_action, f"command({command.name!r})", self.bench)
            yield SystemCommand(f"{command.name.capitalize()} ({key_name(command.keys)})", command.help, run)
        yield SystemCommand("Theme", "Choose the colours", self.action_change_theme)

    async def action_quit(self) -> None:
        if panel := leave(self.bench):
            await self.push_screen(panel)

    async def run_action(
        self,
        action: str | ActionParseResult,
        default_namespace: DOMNode | None = None,
        namespaces: Mapping[str, DOMNode] | None = None,
    ) -> bool:
        try:
            return await super().run_action(action, default_namespace, namespaces)
        except Exception as error:
            if isinstance(self.screen, Panel):
                self.screen.complain(explain(error))
            elif isinstance(error, MorphError):
                self.bench.complain(str(error))
            else:
                self.bench.warn(explain(error))
            return True
