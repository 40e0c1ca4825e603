"""A line of keys and what they do, each of which can be clicked."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from rich.cells import cell_len
from rich.text import Text
from textual import events
from textual.keys import format_key
from textual.widget import Widget

from tui.app.widgets.spans import style_of

DIGITS = "1,2,3,4,5,6,7,8,9"


def key_name(keys: str) -> str:
    """The first of a binding's keys, as a person would write it."""
    key = keys.split(",")[0]
    if keys == DIGITS:
        return "1-9"
    if key[:1] == "f" and key[1:].isdecimal():
        return key.upper()
    return {"escape": "esc", "enter": "enter", "delete": "del"}.get(key) or format_key(key)


class Key(NamedTuple):
    name: str
    label: str
    action: str

    @property
    def width(self) -> int:
        return cell_len(f" {self.name} {self.label} ")


class KeyBar(Widget):
    """Keys that do not fit go on further lines if there are any. The last key is never left out."""

    ALLOW_SELECT = False

    def __init__(self, keys: Sequence[Key] = (), *, id: str | None = None) -> None:
        super().__init__(id=id)
        self._keys = keys

    def show(self, keys: Sequence[Key]) -> None:
        if keys != self._keys:
            self._keys = keys
            self.refresh(layout=self.styles.height is not None and self.styles.height.is_auto)

    def _lines(self, width: int, height: int) -> list[list[Key]]:
        lines: list[list[Key]] = [[]]
        for key in self._keys:
            last = len(lines) == height
            reserved = self._keys[-1].width if last and key != self._keys[-1] else 0
            if sum(own.width for own in lines[-1]) + key.width + reserved <= width:
                lines[-1].append(key)
            elif not last:
                lines.append([key])
        return lines

    def get_content_height(self, container: object, viewport: object, width: int) -> int:
        return len(self._lines(width, 3))

    def render(self) -> Text:
        style = style_of(self.app, "key")
        return Text("\n").join(
            Text.assemble(*(part for key in line for part in ((f" {key.name}", style), f" {key.label} ")))
            for line in self._lines(*self.size)
        )

    async def on_click(self, event: events.Click) -> None:
        edge = 0
        for line in self._lines(*self.size)[event.y : event.y + 1]:
            for key in line:
                if event.x < (edge := edge + key.width):
                    if not key.action:
                        return
                    # The app runs it, since an action may close the screen that this bar is on.
                    self.app.call_later(self.app.run_action, key.action, self.screen)
                    return
