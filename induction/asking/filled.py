"""Reading a worksheet back. Only what a person typed or confirmed is taken: a guess that was left is not."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path

from grammars.decoding import Notify, unheard
from grammars.errors import MorphError
from grammars.model import Grammar
from induction.asking import columns
from induction.asking.columns import FORM, IS_WORD, LEMMA, OK, TAGS
from induction.assist.answering import parse_answers
from induction.readers.tables import Row
from induction.readers.tables.grid import Line
from induction.readers.tables.long import Long
from induction.readers.tables.rows import table_rows
from induction.readers.tables.sources import RawTable, grids

_YES = frozenset(["y", "yes", "ok", "1", "true", "✓", "✔", "✔\ufe0f", "☑", "✅", "√"])
_NO = frozenset(["n", "no", "0", "false", "✗", "✘", "❌", "*"])
_UNSURE = frozenset(["", "?"])

_TITLE_LINES = 10
"""So many lines may stand above the header."""


@dataclass
class Filled:
    """What a person has said in a worksheet."""

    rows: list[Row] = field(default_factory=list)
    words: list[str] = field(default_factory=list)
    nonwords: list[str] = field(default_factory=list)
    left: int = 0
    """The questions that have no answer."""
    cells: bool = False
    """Whether the rows answer questions about cells, and so say nothing against a form's other analyses."""


class _BadRow(Exception):
    """Its message finishes the sentence "Line 3 ..."."""


def read_worksheet(
    path: Path, *, encoding: str | None = None, notify: Notify = unheard, faults: list[str] | None = None
) -> Filled | None:
    """The answers in a worksheet of any kind, or None if the file is a table of some other sort.

    A row that cannot be read is added to `faults`, with its file and line. Without that list, it raises
    `MorphError`.
    """
    notices: list[str] = []
    sheets = [(grid, _header(grid)) for grid in grids(path, encoding, notices.append)]
    if not any(header for _, header in sheets):
        return None
    filled, bad = Filled(), list[str]()
    for grid, header in sheets:
        if header:
            _read_sheet(grid, header, filled, bad)
        else:
            notices.append(f"Left out {grid.place}, which is no worksheet: teach it as a file of its own.")
    if faults is not None:
        faults += bad
    elif bad:
        raise MorphError("\n  ".join(["Some rows cannot be read:", *bad]))
    if filled.left:
        notices.append(
            f"Passed over {filled.left:,} of the questions in {path}, which had no answer and no y."
        )
    for sentence in notices:
        notify(sentence)
    return filled


def is_taught(path: Path, grammar: Grammar) -> bool:
    """Whether a file is a worksheet that has answers, all of which the grammar holds."""
    try:
        filled = read_worksheet(path) if path.is_file() else None
    except MorphError:
        return False
    if not filled or not (filled.rows or filled.words or filled.nonwords):
        return False
    fold = grammar.orthography.normalize
    answers = {(fold(word.lemma), fold(word.form), frozenset(word.tags)) for word in grammar.words}
    verdicts = {(fold(verdict.form), verdict.is_word) for verdict in grammar.verdicts}
    judged = {
        *((fold(form), True) for form in filled.words),
        *((fold(form), False) for form in filled.nonwords),
    }
    rows = {(fold(row.lemma), fold(row.form), frozenset(row.tags)) for row in filled.rows}
    return rows <= answers and judged <= verdicts


def _names(line: Line) -> list[str]:
    return [cell.casefold().rstrip("? ") for cell in line.cells]


def _header(grid: RawTable) -> Line | None:
    guesses = {columns.GUESSED_LEMMA, columns.GUESSED_FORM, IS_WORD}
    lines = grid.lines[:_TITLE_LINES]
    return next((line for line in lines if FORM in _names(line) and guesses & {*_names(line)}), None)


def _read_sheet(grid: RawTable, header: Line, filled: Filled, faults: list[str]) -> None:
    names = _names(header)
    filled.cells |= columns.GUESSED_FORM in names
    unquoted: Callable[[str], str] = columns.unquoted if grid.separator else str

    def complain(line: int, cause: str) -> None:
        faults.append(f"{grid.place}, line {line} {cause}")

    def checked(line: Line, cells: list[str]) -> list[Row]:
        layout = Long([Line(line.number, cells)], lemma=0, form=1, tags=(2,), width=3)
        return list(table_rows(layout, False, complain, needs_tags=False))

    for line in grid.lines:
        if line.number <= header.number or _names(line) == names:
            continue
        cells = {name: unquoted(line.cell(names.index(name))) for name in names}
        try:
            if IS_WORD in names:
                if (is_word := _verdict(cells)) is None:
                    filled.left += 1
                else:
                    forms = [row.form for row in checked(line, [cells[FORM], cells[FORM], ""])]
                    (filled.words if is_word else filled.nonwords).extend(forms)
            elif answer := _form(cells) if _is_about_a_cell(cells) else _analysis(cells):
                filled.rows += checked(line, answer)
            else:
                filled.left += 1
        except _BadRow as cause:
            complain(line.number, str(cause))


def _verdict(cells: dict[str, str]) -> bool | None:
    mark = cells[IS_WORD].casefold()
    if mark in _UNSURE:
        return None
    # A cross is a tick to some people and a refusal to others, so it is neither here.
    if mark not in _YES | _NO:
        raise _BadRow(f"has {cells[IS_WORD][:20]!r} under {IS_WORD!r}: put y, n or nothing")
    if not cells[FORM]:
        raise _BadRow("has no form")
    return mark in _YES


def _is_confirmed(cells: dict[str, str]) -> bool:
    mark = cells.get(OK, "").casefold()
    if mark not in {*_YES, *_NO, *_UNSURE, "x"}:
        raise _BadRow(f"has {cells[OK][:20]!r} under {OK!r}: put y to confirm the guess, or nothing")
    return mark in _YES or mark == "x"


def _is_about_a_cell(cells: dict[str, str]) -> bool:
    return columns.GUESSED_FORM in cells and not cells.get(columns.GUESSED_LEMMA)


def _form(cells: dict[str, str]) -> list[str] | None:
    """The lemma, form and tags of an answer to a question about a cell."""
    if _is_confirmed(cells) and not cells[FORM]:
        if not cells[columns.GUESSED_FORM]:
            raise _BadRow("confirms a guess, but has none: type the form")
        cells[FORM] = cells[columns.GUESSED_FORM]
    return [cells.get(LEMMA, ""), cells[FORM], cells.get(TAGS, "")] if cells[FORM] else None


def _analysis(cells: dict[str, str]) -> list[str] | None:
    """The same for a question about a word. Typed tags keep the guessed lemma that stands beside them."""
    lemma, tags = cells.get(LEMMA, ""), cells.get(TAGS, "")
    if other := cells.get(columns.OTHER_GUESSES.get(cells.get(OK, ""), "?")):
        try:
            [(guessed_lemma, guessed_tags)] = parse_answers(other)
        except (MorphError, ValueError):
            raise _BadRow(f"chooses {other[:40]!r}, which is not a lemma and its tags") from None
        return [lemma or guessed_lemma, cells[FORM], tags or ";".join(guessed_tags)]
    if _is_confirmed(cells):
        tags = tags or cells.get(columns.GUESSED_TAGS, "")
    elif not lemma and not tags:
        return None
    return [lemma or cells[columns.GUESSED_LEMMA], cells[FORM], tags]
