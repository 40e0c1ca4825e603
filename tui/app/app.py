"""The Textual app: it binds the commands to the screens, and turns any error into a message."""

from __future__ import annotations

import gc
from collections.abc import Callable, Iterable, Mapping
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
from tui.app.commands import commands_of
from tui.app.commands.cells import promote
from tui.app.commands.command import Command
from tui.app.commands.everywhere import leave
from tui.app.insight import PROMOTABLE
from tui.app.page import Page
from tui.app.panels.panel import Panel
from tui.app.session import Plan, Session
from tui.app.widgets.keybar import Key, key_name
from tui.app.workbench import Workbench
from tui.project import Project


def _commands(page: type[Page]) -> list[Command]:
    return [command for group in commands_of(page).values() for command in group]


def _action(command: Command) -> str:
    return f"app.command({command.name!r})"


def _bindings(page: type[Page]) -> list[BindingType]:
    """With priority, a key that opens a panel has opened it before the next key is read."""
    return [Binding(c.keys, _action(c), c.name, priority=True) for c in _commands(page)]


def _bar(page: Page) -> list[Key]:
    shown = (command for command in _commands(type(page)) if command.bar in (page.pane, "both"))
    return [Key(key_name(command.keys), command.name, _action(command)) for command in shown]


class _Classes(Workbench):
    BINDINGS: ClassVar[list[BindingType]] = [
        *_bindings(Workbench),
        *(Binding(str(number), f"promote({number})", priority=True) for number in range(1, PROMOTABLE + 1)),
    ]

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
        self.session = Session(project, grammar, self)
        self.bench = _Classes(self.session, _bar)
        self.page: Page = self.bench
        """The screen in front, under any panels."""

    async def on_mount(self) -> None:
        for page in (self.bench,):
            self.install_screen(page, page.tab)
        await self.push_screen(self.page)
        self.theme_changed_signal.subscribe(self, lambda _: self.redraw())
        self.session.open(self._plan)

    def on_unmount(self) -> None:
        gc.enable()
        self.session.background.cancel()
        self.session.saver.close()

    async def on_event(self, event: events.Event) -> None:
        if isinstance(event, events.Key):
            self.session.background.hold()
            gc.disable()  # A collection takes as long as drawing the screen, and can wait as the jobs do.
            self.set_timer(HOLD_SECONDS, gc.enable)
        await super().on_event(event)

    async def action_command(self, name: str) -> None:
        self.page.say("")
        following = next(c for c in _commands(type(self.page)) if c.name == name).run(self.page)
        if isinstance(following, Panel):
            await self.push_screen(following)
        elif following and following is not self.page:
            self.page = following
            await self.switch_screen(following)
            following.redraw()

    def get_system_commands(self, screen: Screen[Any]) -> Iterable[SystemCommand]:
        for command in _commands(type(self.page)) if screen is self.page else ():
            run = partial(self.run_action, _action(command))
            yield SystemCommand(f"{command.name.capitalize()} ({key_name(command.keys)})", command.help, run)
        yield SystemCommand("Theme", "Choose the colours", self.action_change_theme)

    async def action_quit(self) -> None:
        if isinstance(panel := leave(self.page), Panel):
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
                self.page.complain(str(error))
            else:
                self.warn(explain(error))
            return True

    # What the session asks of its display.

    def post(self, callback: Callable[[], object]) -> None:
        self.call_later(callback)

    def redraw(self) -> None:
        self.page.redraw()

    def redraw_status(self) -> None:
        self.page.redraw_status()

    def corpus_changed(self) -> None:
        if isinstance(self.screen, Panel):
            self.screen.redraw()

    def say(self, message: str) -> None:
        self.page.say(message)

    def warn(self, message: str) -> None:
        self.page.warn(message)

    def give_up(self, message: str) -> None:
        self.exit(message)
