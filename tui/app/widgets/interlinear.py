"""A text with each word over its morphs and its gloss. Only the lines in view are ever glossed."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from functools import cache
from typing import NamedTuple

from rich.cells import cell_len
from rich.segment import Segment
from rich.style import Style
from textual import events
from textual.geometry import Region
from textual.message import Message
from textual.strip import Strip
from textual.widget import Widget

from tui.app.widgets.spans import Span, style_of
from tui.terminal import printable

Place = tuple[int, int]
"""A line, and a token of it."""

_TIERS = 3
_ROW = _TIERS + 1
_CURSOR = Style(reverse=True, bold=True, dim=False)


class Column(NamedTuple):
    """One token: a sign for how sure it is, and what each tier shows."""

    mark: Span
    tiers: tuple[Span, Span, Span]
    is_word: bool

    @property
    def width(self) -> int:
        return max(cell_len(text) for text, _ in self.tiers) + 2


class _Row(NamedTuple):
    """As much of a line as fits across the screen."""

    line: int
    tokens: range


class InterlinearView(Widget):
    ALLOW_SELECT = False

    class Picked(Message):
        def __init__(self, place: Place) -> None:
            super().__init__()
            self.place = place

    def __init__(self) -> None:
        super().__init__()
        self._count, self._empty = 0, ""
        self._columns: Callable[[int], Sequence[Column]] = lambda line: ()
        self._cursor: Place = (0, 0)
        self._top: Place = (0, 0)
        self._view: list[_Row] = []
        self._base = Style.null()

    def show(self, count: int, columns: Callable[[int], Sequence[Column]], cursor: Place, empty: str) -> None:
        self._count, self._columns, self._cursor, self._empty = count, cache(columns), cursor, empty
        self._view = self._arrange() if count else []
        self.refresh()

    @property
    def page(self) -> int:
        """The rows that are shown whole."""
        return max(1, (self.size.height + 1) // _ROW)

    @property
    def _margin(self) -> int:
        return len(str(self._count)) + 1

    def _wrapped(self, line: int) -> list[_Row]:
        rows, start, used, columns = [], 0, 0, self._columns(line)
        for number, column in enumerate(columns):
            if used and used + column.width > self.size.width - self._margin:
                rows.append(_Row(line, range(start, number)))
                start, used = number, 0
            used += column.width
        return [*rows, _Row(line, range(start, len(columns)))]

    def _rows(self, place: Place, step: int) -> Iterator[_Row]:
        """The row that has a place, and those after or before it."""
        first = self._wrapped(place[0])
        here = next((n for n, row in enumerate(first) if place[1] in row.tokens), 0)
        yield from first[here::step]
        for line in range(place[0] + step, self._count if step > 0 else -1, step):
            yield from self._wrapped(line)[::step]

    def _some(self, place: Place, step: int, count: int) -> list[_Row]:
        return [row for _, row in zip(range(count), self._rows(place, step), strict=False)]

    def _arrange(self) -> list[_Row]:
        """Keep the view if the cursor is in it, and otherwise put the cursor on the second row."""
        line, token = self._cursor
        near = self._top[0] <= line <= self._top[0] + self.page
        rows = self._some(self._top, 1, self.page) if near else []
        if not any(row.line == line and token in row.tokens for row in rows):
            top = self._some(self._cursor, -1, min(2, self.page))[-1]
            self._top = top.line, top.tokens.start
            rows = self._some(self._top, 1, self.page)
        return rows

    def _left(self, row: _Row, token: int) -> int:
        return sum(column.width for column in self._columns(row.line)[row.tokens.start : token])

    def _at(self, row: _Row, x: int) -> Place | None:
        """The word of a row that is nearest a distance from its start."""
        words = [token for token in row.tokens if self._columns(row.line)[token].is_word]
        before = [token for token in words if self._left(row, token) <= x]
        return (row.line, before[-1] if before else words[0]) if words else None

    def rows_away(self, distance: int) -> Place:
        """The word that is some rows below the cursor, or above it."""
        here, *others = self._some(self._cursor, 1 if distance > 0 else -1, abs(distance) + 3)
        x = self._left(here, self._cursor[1]) + 2
        places = [place for row in others if (place := self._at(row, x))]
        return places[: abs(distance)][-1] if places else self._cursor

    def render_lines(self, crop: Region) -> list[Strip]:
        self._base = self.rich_style
        return super().render_lines(crop)

    def render_line(self, y: int) -> Strip:
        def styled(text: str, role: str, extra: Style | None = None) -> Segment:
            return Segment(printable(text), self._base + style_of(self.app, role) + extra)

        number, tier = divmod(y, _ROW)
        segments = [styled(" " + self._empty, "faint")] if y == 1 and not self._view else []
        if number < len(self._view) and tier < _TIERS:
            line, tokens = self._view[number]
            label = str(line + 1) if not (tier or tokens.start) else ""
            segments.append(styled(f"{label:>{self._margin - 1}} ", "faint"))
            for token in tokens:
                column, here = self._columns(line)[token], (line, token) == self._cursor
                text, role = column.tiers[tier]
                padding = " " * (column.width - 2 - cell_len(text))
                bracketed = here and tier > 0
                segments += [
                    styled(*(("[", "key") if bracketed else (" ", "") if tier else column.mark)),
                    styled(text + padding, "", _CURSOR) if here else styled(text + padding, role),
                    styled("]" if bracketed else " ", "key"),
                ]
        return Strip(segments).adjust_cell_length(self.size.width, self._base)

    def on_resize(self) -> None:
        self.show(self._count, self._columns, self._cursor, self._empty)

    def on_click(self, event: events.Click) -> None:
        if (offset := event.get_content_offset(self)) and offset.y // _ROW < len(self._view):
            place = self._at(self._view[offset.y // _ROW], offset.x - self._margin)
            self.post_message(self.Picked(place or self._cursor))

    def on_mouse_scroll_down(self) -> None:
        if self._view:
            self.post_message(self.Picked(self.rows_away(1)))

    def on_mouse_scroll_up(self) -> None:
        if self._view:
            self.post_message(self.Picked(self.rows_away(-1)))
