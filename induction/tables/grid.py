"""Rows of cells, from separated text or from a workbook."""

from __future__ import annotations

import csv
import io
import warnings
import zipfile
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from datetime import date, time, timedelta
from pathlib import Path
from typing import IO, Any, NamedTuple

from grammars.decoding import peek
from grammars.errors import MorphError
from grammars.limits import MAX_TABLE_ROWS
from grammars.orthography import plain

SEPARATORS = "\t,;|"
SPOILT = "\0"
"""Begins a cell whose text the spreadsheet has replaced with a date or an error."""

_PADDING = " \t\n\u00a0\u2007\u202f\u3000\u200b\x0b\x0c"
_MAX_UNPACKED = 500_000_000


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
    lines = io.StringIO(_plain(text)).readlines()
    number = 0
    while number < len(lines):
        line = lines[number]
        cells, used = _quoted(lines, number, separator) if '"' in line else (line.split(separator), 1)
        if cells := _trimmed(cells):
            yield Line(number + 1, cells)
        number += used


def usual_width(lines: Sequence[Line]) -> tuple[int, float]:
    """The commonest number of cells in a row, and the share of rows that have it."""
    widths = Counter(len(line.cells) for line in lines)
    width = max(widths, key=lambda width: (widths[width], width), default=0)
    return width, widths[width] / max(1, len(lines))


def is_workbook(stream: IO[bytes]) -> bool:
    if peek(stream, 4) != b"PK\x03\x04":
        return False
    try:
        return "xl/workbook.xml" in zipfile.ZipFile(stream).namelist()
    except (zipfile.BadZipFile, ValueError, NotImplementedError):
        return False


def read_sheets(stream: IO[bytes], path: Path) -> dict[str, list[Line]]:
    """The rows of each visible sheet that has any, by its name."""
    from openpyxl import load_workbook  # It takes longer to import than most tables take to read.

    if sum(entry.file_size for entry in zipfile.ZipFile(stream).infolist()) > _MAX_UNPACKED:
        raise MorphError(f"{path} unpacks to more than {_MAX_UNPACKED // 10**6} MB: save it as CSV.")
    try:
        with warnings.catch_warnings(action="ignore"):  # They are about styles, which are not read.
            book = load_workbook(stream, data_only=True, keep_links=False)
    except Exception:  # A damaged workbook fails in whatever way its zip, XML or values do.
        raise MorphError(
            f"{path} is a damaged workbook: open it in a spreadsheet and save it again."
        ) from None
    sheets = {sheet.title: _rows(sheet) for sheet in book.worksheets if sheet.sheet_state == "visible"}
    return {name: lines for name, lines in sheets.items() if lines}


def _quoted(lines: list[str], start: int, separator: str) -> tuple[list[str], int]:
    """The cells of a row with quotation marks, and how many lines it takes up."""
    following = (lines[number] for number in range(start, min(start + 20, len(lines))))
    reader = csv.reader(following, delimiter=separator, skipinitialspace=True, strict=True)
    try:
        cells = next(reader)
        # Otherwise a stray mark has swallowed the rows up to the next one.
        if not any("\n" in cell and cell.count(separator) >= 2 for cell in cells):
            return cells, reader.line_num
    except csv.Error:
        if lines[start].count('"') % 2 == 0 and len(lines[start]) < csv.field_size_limit():
            cells = next(csv.reader([lines[start]], delimiter=separator, skipinitialspace=True))
            if all(cell.strip() in lines[start] for cell in cells):  # There was only padding after a mark.
                return cells, 1
    return lines[start].split(separator), 1


def _plain(text: str) -> str:
    return plain(text).replace("\u00a0", " ").replace("\r", "")


def _trimmed(cells: Iterable[str]) -> list[str]:
    trimmed = [cell.strip(_PADDING) for cell in cells]
    while trimmed and not trimmed[-1]:
        trimmed.pop()
    return trimmed


def _rows(sheet: Any) -> list[Line]:
    # `iter_rows` would make every empty cell up to the farthest one that was ever formatted.
    rows: dict[int, dict[int, str]] = {}
    for (row, column), cell in sheet._cells.items():
        if cell.value is not None:
            rows.setdefault(row, {})[column] = _text(cell.value, cell.data_type)
    for merged in sheet.merged_cells.ranges:
        text = rows.get(merged.min_row, {}).get(merged.min_col)
        is_title = merged.min_row == merged.max_row and len(rows.get(merged.min_row, ())) == 1
        if text and not is_title and merged.size["rows"] * merged.size["columns"] <= MAX_TABLE_ROWS:
            for row, column in merged.cells:
                rows.setdefault(row, {})[column] = text
    lines = (
        Line(number, _trimmed(cells.get(column, "") for column in range(1, max(cells) + 1)))
        for number, cells in sorted(rows.items())
    )
    return [line for line in lines if line.cells]


def _text(value: object, kind: str) -> str:
    if kind == "e" or isinstance(value, date | time | timedelta):
        return f"{SPOILT}{value}"
    if isinstance(value, bool):
        return str(value).lower()
    return _plain(str(int(value) if isinstance(value, float) and value.is_integer() else value))
