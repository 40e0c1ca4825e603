"""Rows of cells, from separated text."""

from __future__ import annotations

import csv
import io
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from grammars.orthography import plain

SEPARATORS = "\t,;|"
SPOILT = "\0"
"""Begins a cell whose text the spreadsheet has replaced with a date or an error."""

_PADDING = " \t\n\u00a0\u2007\u202f\u3000\u200b\x0b\x0c"
_MOST_LINES_IN_A_ROW = 200


class Line(NamedTuple):
    """A row that is not blank. Its cells are trimmed, and the empty ones at its end are left off."""

    number: int
    cells: list[str]

    def cell(self, column: int) -> str:
        return self.cells[column] if column < len(self.cells) else ""

    @property
    def filled(self) -> int:
        return len(self.cells) - self.cells.count("")


def split_lines(text: str, separator: str) -> Iterator[Line]:
    """The rows of separated text. A quotation mark that does not wrap a whole cell is part of it."""
    lines = io.StringIO(plain_text(text)).readlines()
    number = 0
    while number < len(lines):
        line = lines[number]
        cells, used = _quoted(lines, number, separator) if '"' in line else (line.split(separator), 1)
        if cells := trimmed(cells):
            yield Line(number + 1, cells)
        number += used


def usual_width(lines: Sequence[Line]) -> tuple[int, float]:
    """The commonest number of cells in a row, and the share of rows that have it."""
    widths = Counter(len(line.cells) for line in lines)
    width = max(widths, key=lambda width: (widths[width], width), default=0)
    return width, widths[width] / max(1, len(lines))


def plain_text(text: str) -> str:
    return plain(text).replace("\u00a0", " ").replace("\r", "")


def trimmed(cells: Iterable[str]) -> list[str]:
    kept = [cell.strip(_PADDING) for cell in cells]
    while kept and not kept[-1]:
        kept.pop()
    return kept


def _quoted(lines: list[str], start: int, separator: str) -> tuple[list[str], int]:
    """The cells of a row with quotation marks, and how many lines it takes up."""
    following = (lines[number] for number in range(start, min(start + _MOST_LINES_IN_A_ROW, len(lines))))
    reader = csv.reader(following, delimiter=separator, skipinitialspace=True, strict=True)
    try:
        cells = next(reader)
        if reader.line_num == 1 or not _are_rows(lines[start : start + reader.line_num], separator):
            return cells, reader.line_num
    except csv.Error:
        if lines[start].count('"') % 2 == 0 and len(lines[start]) < csv.field_size_limit():
            cells = next(csv.reader([lines[start]], delimiter=separator, skipinitialspace=True))
            if all(cell.strip() in lines[start] for cell in cells):  # There was only padding after a mark.
                return cells, 1
    return lines[start].split(separator), 1


def _are_rows(lines: list[str], separator: str) -> bool:
    """Whether lines that a pair of quotation marks would make one row are each a whole row by themselves.

    Then the marks are stray ones. Prose in a cell has a space after its commas, and a row seldom has.
    """
    counts = {line.count(separator) for line in lines if line.strip()}
    inside = "".join(lines).partition('"')[2].rpartition('"')[0]
    return len(counts) == 1 and inside.count(separator) - inside.count(separator + " ") >= max(2, *counts)
