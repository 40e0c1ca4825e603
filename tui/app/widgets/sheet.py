"""A table that draws only the cells in view, so that its size costs nothing."""

from __future__ import annotations

from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass
from functools import cache

from rich.cells import cell_len
from rich.segment import Segment
from rich.style import Style
from textual import events
from textual.binding import Binding
from textual.geometry import Region
from textual.message import Message
from textual.strip import Strip
from textual.widget import Widget

from tui.app.widgets.spans import Entry, Span, spans, style_of
from tui.terminal import printable

_GAP = 2
_SLIVER = 14
"""A column is not begun at the edge unless this much of it fits."""
_CURSOR = Style(reverse=True, bold=True, dim=False)
_RESTING = Style(underline=True, bold=True)

MOVES = [
    Binding(key, f"move({rows}, {columns})", show=False, priority=True)
    for key, rows, columns in [("up", -1, 0), ("down", 1, 0), ("pageup", -2, 0), ("pagedown", 2, 0)]
]
"""Bindings for a screen with an `action_move`. A step of 2 is a page and one of 3 is all the way."""
WIDE_MOVES = [
    Binding(key, f"move({rows}, {columns})", show=False, priority=True)
    for key, rows, columns in [
        ("left", 0, -1),
        ("right", 0, 1),
        ("shift+left", 0, -2),
        ("shift+right", 0, 2),
        ("home", -3, 0),
        ("end", 3, 0),
    ]
]


@dataclass(frozen=True)
class SheetModel:
    """What a sheet shows. Header rows come from `cell` too, at negative row numbers."""

    rows: int = 0
    columns: int = 0
    cell: Callable[[int, int], Entry] = lambda row, column: ""
    headers: int = 0
    right: Collection[int] = ()
    """Columns that are aligned right."""
    stretch: int | None = None
    """The column that takes up, or gives up, whatever width is over."""
    empty: str = ""

    @classmethod
    def lazy(
        cls,
        count: int,
        row: Callable[[int], Sequence[Entry]],
        header: Sequence[str] = (),
        *,
        right: Collection[int] = (),
        stretch: int | None = None,
        empty: str = "",
    ) -> SheetModel:
        """A table whose rows are made when they come into view."""
        made = cache(row)
        columns = len(header) or (len(made(0)) if count else 0)

        def cell(number: int, column: int) -> Entry:
            return (header[column], "faint") if number < 0 else made(number)[column]

        return cls(count, columns, cell, bool(header), right, stretch, empty)

    @classmethod
    def of(
        cls,
        rows: Sequence[Sequence[Entry]],
        header: Sequence[str] = (),
        *,
        right: Collection[int] = (),
        stretch: int | None = None,
        empty: str = "",
    ) -> SheetModel:
        return cls.lazy(len(rows), rows.__getitem__, header, right=right, stretch=stretch, empty=empty)


class Sheet(Widget):
    """Shows its model with a cursor on a row or, with `by_cell`, on a cell beside the fixed first column."""

    ALLOW_SELECT = False

    class Moved(Message):
        """The cursor or the table has changed."""

    class Clicked(Message):
        def __init__(self, sheet: Sheet, twice: bool) -> None:
            super().__init__()
            self.sheet, self.twice = sheet, twice

    def __init__(self, *, by_cell: bool = False, cursor: bool = True, id: str | None = None) -> None:
        super().__init__(id=id)
        self.table, self._by_cell = SheetModel(), by_cell
        self.row, self.column = 0, 1
        self.active, self._has_cursor = True, cursor
        self._base = Style.null()
        self._style: Callable[[str], Style] = lambda role: self._base
        self._top, self._left = 0, 1
        self._widths: dict[int, int] = {}
        self._cells: dict[tuple[int, int], tuple[list[Span], int]] = {}
        self._view: list[tuple[int, int]] | None = None

    def show(self, table: SheetModel, *, afresh: bool = False) -> None:
        """Change the table. Unless it is `afresh`, the cursor and the view stay where they were."""
        self.table, self._cells, self._widths = table, {}, {}
        if afresh:
            self.row, self.column, self._top, self._left = 0, 1, 0, 1
        self.go(self.row, self.column)

    def go(self, row: int, column: int | None = None) -> None:
        self.row = max(0, min(row, self.table.rows - 1))
        self.column = max(1, min(self.column if column is None else column, self.table.columns - 1))
        self._view = None
        self.refresh()
        self.post_message(self.Moved())

    def reveal(self, row: int) -> None:
        """Scroll up to a row above the cursor, if both can be in view."""
        if self.row - self._height < row < self._top:
            self._top, self._view = row, None

    def move(self, rows: int, columns: int) -> None:
        """Move by the steps of `MOVES`."""

        def distance(step: int, page: int, whole: int) -> int:
            return (0, 1, max(1, page), whole)[abs(step)] * (1 if step > 0 else -1)

        down = distance(rows, self._height - 1, self.table.rows)
        if columns and not self._by_cell:
            self._left = max(1, min(self._left + columns, self.table.columns - 1))
        self.go(
            self.row + down, self.column + distance(columns, len(self._arrange()) - 2, self.table.columns)
        )

    @property
    def _height(self) -> int:
        return max(1, self.size.height - self.table.headers)

    def _cell(self, row: int, column: int) -> tuple[list[Span], int]:
        if (row, column) not in self._cells:
            parts = [(printable(text), role) for text, role in spans(self.table.cell(row, column))]
            self._cells[row, column] = parts, sum(cell_len(text) for text, _ in parts)
        return self._cells[row, column]

    def _width(self, column: int) -> int:
        """Columns widen as longer entries come into view, and never narrow under the cursor."""
        rows = [
            *range(-self.table.headers, 0),
            *range(self._top, min(self._top + self._height, self.table.rows)),
        ]
        needed = max((self._cell(row, column)[1] for row in rows), default=0)
        self._widths[column] = max(self._widths.get(column, 0), needed)
        most = self.size.width // 2 if self._by_cell and not column else self.size.width
        return min(self._widths[column], most)

    def _arrange(self) -> list[tuple[int, int]]:
        """Scroll to the cursor, and give the columns in view with their widths."""
        if self._view is not None:
            return self._view
        table, room = self.table, self.size.width
        self._top = max(0, self.row - self._height + 1, min(self._top, self.row, table.rows - self._height))
        width = cache(self._width)
        if table.stretch is not None:
            widths = {column: width(column) for column in range(table.columns)}
            spare = room - sum(widths.values()) - _GAP * (table.columns - 1)
            self._view = [(c, max(4, w + spare) if c == table.stretch else w) for c, w in widths.items()]
            return self._view
        if self._by_cell and table.columns > 1:
            self._left, used = min(self._left, self.column), width(0)
            for column in range(self.column, self._left - 1, -1):
                if (used := used + _GAP + width(column)) > room:
                    self._left = min(column + 1, self.column)
                    break
        self._view, used = [], 0
        for column in [0, *range(self._left, table.columns)][: table.columns]:
            if used + min(width(column), _SLIVER) <= room or (column == self.column and used + 3 < room):
                self._view.append((column, min(width(column), room - used)))
                used += width(column) + _GAP
            else:
                break
        return self._view

    def render_lines(self, crop: Region) -> list[Strip]:
        base = self._base = self.rich_style  # Too slow to look up for every line.
        self._style = cache(lambda role: base + style_of(self.app, role))
        return super().render_lines(crop)

    def render_line(self, y: int) -> Strip:
        base, table = self._base, self.table
        if not table.rows and y == table.headers + 1:
            return Strip([Segment(" " + table.empty, self._style("faint"))])
        view = self._arrange()
        row = y - table.headers + (self._top if y >= table.headers else 0)
        segments = []
        for column, width in view if row < table.rows else ():
            parts, length = self._cell(row, column)
            here = self._has_cursor and row == self.row and (not self._by_cell or column in (0, self.column))
            lit = self.active and (not self._by_cell or column > 0)
            cursor = (_CURSOR if lit else _RESTING) if here else Style.null()
            if here and lit:
                parts = [(text, "predicted" if role == "predicted" else "") for text, role in parts]
            pieces = [Segment(text, self._style(role) + cursor) for text, role in parts]
            fill = base + cursor if lit else base
            if length > width:
                pieces = [*Strip(pieces).crop(0, width - 1), Segment("…", fill)]
            padding = [Segment(" " * max(0, width - length), fill)]
            segments += padding + pieces if column in table.right else pieces + padding
            segments.append(Segment(" " * _GAP, base if self._by_cell else fill))
        return Strip(segments).adjust_cell_length(self.size.width, base)

    def on_resize(self) -> None:
        self.go(self.row)

    def on_click(self, event: events.Click) -> None:
        if offset := event.get_content_offset(self):
            edge, column = 0, self.column
            for column, width in self._arrange():  # noqa: B007
                if offset.x < (edge := edge + width + _GAP):
                    break
            in_header = offset.y < self.table.headers
            self.go(self.row if in_header else self._top + offset.y - self.table.headers, column or None)
        self.post_message(self.Clicked(self, event.chain > 1))

    def on_mouse_scroll_down(self, event: events.MouseScrollDown) -> None:
        self._wheel(event, 1)

    def on_mouse_scroll_up(self, event: events.MouseScrollUp) -> None:
        self._wheel(event, -1)

    def _wheel(self, event: events.MouseEvent, step: int) -> None:
        event.stop()
        self.move(*((0, step) if event.shift else (step, 0)))
        self.post_message(self.Clicked(self, twice=False))
