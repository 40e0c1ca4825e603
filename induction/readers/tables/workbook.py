"""The sheets of an Excel workbook as rows of cells."""

from __future__ import annotations

import re
import warnings
import zipfile
from datetime import date, time, timedelta
from pathlib import Path
from typing import IO, Any

from grammars.decoding import peek
from grammars.errors import MorphError
from grammars.limits import MAX_WORKBOOK_BYTES
from induction.readers.tables.grid import SPOILT, Line, plain_text, trimmed

_ESCAPE = re.compile(r"_x(?![dD][89a-fA-F])([\da-fA-F]{4})_")
"""How a workbook stores a control character, such as the carriage return `_x000D_`."""
_FORMULA = re.compile(rb"<(?:\w+:)?f[ >/]")
_MOST_MERGED = 100_000


def is_workbook(stream: IO[bytes]) -> bool:
    if peek(stream, 4) != b"PK\x03\x04":
        return False
    try:
        return "xl/workbook.xml" in zipfile.ZipFile(stream).namelist()
    except (zipfile.BadZipFile, ValueError, NotImplementedError):
        return False


def read_sheets(stream: IO[bytes], path: Path) -> dict[str, list[Line]]:
    """The rows of each visible sheet that has any, by its name."""
    if sum(entry.file_size for entry in zipfile.ZipFile(stream).infolist()) > MAX_WORKBOOK_BYTES:
        raise MorphError(
            f"{path} unpacks to more than {MAX_WORKBOOK_BYTES // 10**6} MB, the limit: save it as CSV."
        )
    try:
        sheets = _load(stream, data_only=True)
        formulas = _load(stream, data_only=False) if _has_formulas(stream) else []
    except Exception:  # A damaged workbook fails in whatever way its zip, XML or values do.
        raise MorphError(
            f"{path} is a damaged workbook: open it in a spreadsheet and save it again."
        ) from None
    for sheet, written in zip(sheets, formulas, strict=False):
        if cell := _never_computed(sheet, written):
            raise MorphError(
                f"The formulas in {path} have no stored values, as in cell {cell} of sheet {sheet.title}: "
                "open the file in a spreadsheet and save it."
            )
    return {sheet.title: lines for sheet in sheets if (lines := _rows(sheet))}


def _load(stream: IO[bytes], *, data_only: bool) -> list[Any]:
    from openpyxl import load_workbook  # It takes longer to import than most tables take to read.

    with warnings.catch_warnings(action="ignore"):  # They are about styles, which are not read.
        book = load_workbook(stream, data_only=data_only, keep_links=False)
    return [sheet for sheet in book.worksheets if sheet.sheet_state == "visible"]


def _has_formulas(stream: IO[bytes]) -> bool:
    archive = zipfile.ZipFile(stream)
    return any(_FORMULA.search(archive.read(name)) for name in archive.namelist() if "worksheets/" in name)


def _never_computed(values: Any, written: Any) -> str | None:
    """A cell whose formula a program wrote and no spreadsheet has run. Such programs store nothing, or 0."""
    cells = [values.cell(*place) for place, cell in written._cells.items() if cell.data_type == "f"]
    lacking = [cell for cell in cells if cell.value is None and cell.data_type == "n"]
    if not lacking and all(cell.value == 0 for cell in cells):
        lacking = cells
    return lacking[0].coordinate if lacking else None


def _rows(sheet: Any) -> list[Line]:
    # `iter_rows` would make every empty cell up to the farthest one that was ever formatted.
    rows: dict[int, dict[int, str]] = {}
    for (row, column), cell in sheet._cells.items():
        if cell.value is not None:
            rows.setdefault(row, {})[column] = _text(cell.value, cell.data_type)
    for merged in sheet.merged_cells.ranges:
        text = rows.get(merged.min_row, {}).get(merged.min_col)
        is_alone = merged.min_row == merged.max_row and len(rows.get(merged.min_row, ())) == 1
        if text and not is_alone and merged.size["rows"] * merged.size["columns"] <= _MOST_MERGED:
            for row, column in merged.cells:
                rows.setdefault(row, {})[column] = text
    lines = (
        Line(number, trimmed(cells.get(column, "") for column in range(1, max(cells) + 1)))
        for number, cells in sorted(rows.items())
    )
    return [line for line in lines if line.cells]


def _text(value: object, kind: str) -> str:
    if kind == "e" or isinstance(value, date | time | timedelta):
        return f"{SPOILT}{value}"
    if isinstance(value, bool):
        return str(value).lower()
    text = str(int(value) if isinstance(value, float) and value.is_integer() else value)
    if "_x" in text or "\r" in text:
        text = re.sub(r"\r+\n?", "\n", _ESCAPE.sub(lambda match: chr(int(match[1], 16)), text))
    return plain_text(text)
