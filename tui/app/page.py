"""What the three screens share: the tabs with the next step, a status line, a message and the keys."""

from __future__ import annotations

from collections.abc import Callable
from typing import ClassVar

from textual.app import ComposeResult
from textual.containers import Horizontal
from textual.screen import Screen

from grammars.model import Grammar
from tui.app.session import Session
from tui.app.status import advice, progress_line, save_state, tabs
from tui.app.widgets.keybar import Key, KeyBar
from tui.app.widgets.spans import Entry, Prose
from tui.terminal import printable


class Page(Screen[None]):
    """One of the app's screens. They all show one session, and only the one in front is kept drawn."""

    VERTICAL_BREAKPOINTS = [(0, "-short"), (34, "-tall")]  # noqa: RUF012
    tab: ClassVar[str]
    """Its name among the tabs, and for switching to it."""
    takes_text: ClassVar[bool] = False
    """Whether letters are typed here, and so cannot be commands."""
    legend: ClassVar[Entry] = ""
    """What its signs mean, for the help."""

    def __init__(self, session: Session, keys: Callable[[Page], list[Key]]) -> None:
        super().__init__()
        self.session, self._keys = session, keys
        self.message = self._role = ""
        self._tabs, self._bar = KeyBar(tabs(self.tab), id="tabs"), KeyBar()
        self._lines = {name: Prose(id=name) for name in ("advice", "saved", "status", "message")}

    def body(self) -> ComposeResult:
        raise NotImplementedError

    def status(self) -> Entry:
        """How far the work has come."""
        raise NotImplementedError

    def remark(self) -> Entry:
        """The line above the keys, while there is no message."""
        raise NotImplementedError

    def redraw(self) -> None:
        """Show the grammar as it is now."""
        raise NotImplementedError

    def enter(self) -> None:
        """It has come to the front."""

    def leave(self) -> None:
        """Another has."""

    async def typed(self, character: str | None) -> bool:
        """Before a command: take in the keys typed so far, and say whether this one is only more text."""
        return False

    def travel(self, step: Callable[[], None]) -> None:
        """Undo or redo, and go to what that changed."""
        step()

    @property
    def pane(self) -> str:
        """The part of the screen that has the cursor, which decides the keys in the bar."""
        return ""

    @property
    def grammar(self) -> Grammar:
        return self.session.grammar

    @property
    def busy(self) -> bool:
        """Whether anything on the screen has yet to catch up."""
        saver = self.session.saver
        return self.session.background.busy() or not (saver.saved or saver.trouble)

    def compose(self) -> ComposeResult:
        yield Horizontal(self._tabs, self._lines["advice"], self._lines["saved"], id="top")
        yield self._lines["status"]
        yield from self.body()
        yield from (self._lines["message"], self._bar)

    def on_mount(self) -> None:
        self.redraw()

    def on_resize(self) -> None:
        self.redraw()

    def redraw_status(self) -> None:
        session, width = self.session, self.size.width
        self._bar.show(self._keys(self))
        self._lines["advice"].show(advice(session, self.tab, width))
        self._lines["saved"].show(save_state(session))
        self._lines["status"].show(progress_line(session, width) or self.status())
        self._lines["message"].show((self.message, self._role) if self.message else self.remark())

    def say(self, message: str) -> None:
        self.message, self._role = message, ""
        self.redraw_status()

    def complain(self, message: str) -> None:
        self.message, self._role = message, "bad"
        if len(message) > self.size.width - 2:
            self.warn(message)
        self.redraw_status()

    def warn(self, message: str) -> None:
        text = "\n".join(map(printable, message.split("\n")))
        self.app.notify(text, severity="warning", timeout=min(4 + len(text) / 25, 12), markup=False)
