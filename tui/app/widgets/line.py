"""Keeping a line of typed text in step with the keys that act on it."""

from __future__ import annotations

import asyncio

from textual.widget import Widget
from textual.widgets import Input


class TypingLine(Input):
    """A line that leaves the screen's bindings on, even those of keys that it could type."""

    def __init__(self, placeholder: str) -> None:
        super().__init__(placeholder=placeholder, compact=True, select_on_focus=False)
        self.cursor_blink = False

    def check_consume_key(self, key: str, character: str | None) -> bool:
        return False


async def caught_up(widget: Widget) -> None:
    """Wait until a widget has taken in the keys that were sent to it."""
    done = asyncio.Event()
    if widget.call_later(done.set):
        await done.wait()
