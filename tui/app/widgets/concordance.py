"""A word in its contexts, with the word down the middle."""

from __future__ import annotations

from collections.abc import Sequence

from rich.cells import cell_len
from rich.segment import Segment
from textual.strip import Strip
from textual.widget import Widget

from tui.app.widgets.spans import literal, style_of
from tui.terminal import printable

Line = tuple[str, str, str]


class Concordance(Widget):
    ALLOW_SELECT = False

    def __init__(self) -> None:
        super().__init__()
        self._lines: Sequence[Line] = ()
        self._top = 0

    def show(self, title: str, lines: Sequence[Line] = ()) -> None:
        self.border_title = literal(title)
        self._lines, self._top = lines, 0
        self.refresh()

    def scroll_by(self, lines: int) -> None:
        self._top = max(0, min(self._top + lines, len(self._lines) - self.size.height))
        self.refresh()

    def on_mouse_scroll_down(self) -> None:
        self.scroll_by(1)

    def on_mouse_scroll_up(self) -> None:
        self.scroll_by(-1)

    def render_line(self, y: int) -> Strip:
        base, width = self.rich_style, self.size.width
        if self._top + y >= len(self._lines):
            return Strip.blank(width, base)
        left, word, right = (printable(part.strip()) for part in self._lines[self._top + y])
        room = max(0, (width - cell_len(word)) // 2 - 2)
        before = Strip([Segment(" " * room + left, base)])
        before = before.crop(before.cell_length - room, before.cell_length)
        rest = [Segment(f"  {word}  ", base + style_of(self.app, "key")), Segment(right, base)]
        return Strip([*before, *rest]).adjust_cell_length(width, base)
