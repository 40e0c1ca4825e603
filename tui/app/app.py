"""The Textual app: it binds the commands to the screens, and turns any error into a message."""

from __future__ import annotations

import gc
import sys
import time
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
from tui.app.commands.command import Command
from tui.app.commands.everywhere import leave
from tui.app.inducer import Plan
from tui.app.learner import Learner
from tui.app.page import Page
from tui.app.panels.panel import Panel
from tui.app.panels.teaching import Material, TeachPanel
from tui.app.questions import Questions
from tui.app.session import Session
from tui.app.text import TextPage
from tui.app.widgets.keybar import Key, key_name
from tui.app.workbench import Workbench
from tui.project import Project

_REST_SECONDS = 1.0
_TURN_SECONDS = 0.001
"""How long a job keeps the interpreter once a key wants it. Drawing a key asks for it dozens of times."""


def _commands(page: type[Page]) -> list[Command]:
    return [command for group in commands_of(page).values() for command in group]


def _action(command: Command, key: str = "") -> str:
    return f"app.command({command.name!r}, {key!r})"


def _bindings(page: type[Page]) -> list[BindingType]:
    """With priority, a key that opens a panel has opened it before the next key is read."""
    return [
        Binding(key, _action(c, key), priority=True) for c in _commands(page) for key in c.keys.split(",")
    ]


def _bar(page: Page) -> list[Key]:
    labels = ((c, c.bar.get(page.pane) or c.bar.get("both")) for c in _commands(type(page)))
    return [Key(key_name(c.keys), label, "" if c.is_numbered else _action(c)) for c, label in labels if label]


class _Workbench(Workbench):
    BINDINGS: ClassVar[list[BindingType]] = _bindings(Workbench)


class _Questions(Questions):
    BINDINGS: ClassVar[list[BindingType]] = _bindings(Questions)


class _TextPage(TextPage):
    BINDINGS: ClassVar[list[BindingType]] = _bindings(TextPage)


class MorphApp(App[str]):
    """Exits with a sentence if there turned out to be nothing to work on."""

    CSS_PATH = "app.tcss"
    TITLE = "morph-tui"

    def __init__(
        self, project: Project, grammar: Grammar, plan: Plan | None = None, material: Material | None = None
    ) -> None:
        super().__init__()
        self.animation_level = "none"
        self._plan, self._material = plan, material
        self.session = Session(project, grammar, self)
        self.bench = _Workbench(self.session, _bar)
        self.learner = Learner(self.session)
        self.questions = _Questions(self.session, _bar, self.learner)
        self.text = _TextPage(self.session, _bar)
        self._last_key = 0.0
        self._character: str | None = None
        self.page: Page = self.bench
        """The screen in front, under any panels."""

    async def on_mount(self) -> None:
        for page in (self.bench, self.questions, self.text):
            self.install_screen(page, page.tab)
        await self.push_screen(self.page)
        sys.setswitchinterval(_TURN_SECONDS)
        self.theme_changed_signal.subscribe(self, lambda _: self.redraw())
        self.session.open(self._opened, inducing=bool(self._plan))

    def _opened(self) -> None:
        if self._material:
            self.push_screen(TeachPanel(self.page, self._material, self._begin))
        else:
            self._begin()

    def _begin(self) -> None:
        if self._plan:
            self.bench.inducer.induce(self._plan)
        elif not self.session.grammar.classes:
            self.learner.owe()
            self.session.catch_up()

    def on_unmount(self) -> None:
        gc.enable()
        self.session.background.cancel()
        self.session.saver.close()

    async def on_event(self, event: events.Event) -> None:
        if isinstance(event, events.Key):
            self._last_key = time.monotonic()
            self._character = event.character if event.is_printable else None
            self.session.background.hold()
            gc.disable()  # A collection takes as long as drawing the screen, and can wait as the jobs do.
            self.set_timer(HOLD_SECONDS, gc.enable)
        await super().on_event(event)

    async def action_command(self, name: str, key: str = "") -> None:
        page = self.page
        if await page.typed(self._character if key else None):
            return
        page.say("")
        command = next(command for command in _commands(type(page)) if command.name == name)
        following = command.run(page, int(key)) if command.is_numbered else command.run(page)
        if isinstance(following, Panel):
            await self.push_screen(following)
        elif following and following is not page:
            page.leave()
            self.page = following
            await self.switch_screen(following)
            following.enter()
            following.redraw()

    def get_system_commands(self, screen: Screen[Any]) -> Iterable[SystemCommand]:
        commands = _commands(type(self.page)) if screen is self.page else []
        for command in (command for command in commands if not command.is_numbered):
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

    @property
    def is_resting(self) -> bool:
        paused = self.screen is self.bench and time.monotonic() - self._last_key > _REST_SECONDS
        return paused or self.page is not self.bench

    def post(self, callback: Callable[[], object]) -> None:
        self.call_later(callback)

    def redraw(self) -> None:
        self.page.redraw()
        for screen in self.screen_stack:
            if isinstance(screen, Panel) and screen.is_mounted:
                screen.grammar_changed()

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
