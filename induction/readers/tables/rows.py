"""The forms in a table whose layout is known, and what is wrong with the rows that cannot be read."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import lru_cache

import regex

from grammars.limits import MAX_WORD_LENGTH
from induction.readers.tables.cells import are_spelled_out, split_morphs, split_tags
from induction.readers.tables.grid import SPOILT, Line
from induction.readers.tables.long import Long
from induction.readers.tables.names import is_tag_like
from induction.readers.tables.row import Row, annotated
from induction.readers.tables.wide import Wide

_DEFECTIVE = "#DEF#"
_MISSING = frozenset(["-", "--", "---", "–", "—", "n/a", "N/A", _DEFECTIVE, "#MISSING#"])
_ERROR = regex.compile(r"#(N/A|REF!|NAME\?|VALUE!|DIV/0!|NUM!|NULL!|SPILL!)|Err:\d+")
"""What a spreadsheet saves in place of a formula that failed."""
_CHOICE = regex.compile(r"\s*\n\s*|(?<=[\p{L}\p{M}\p{No}'’])(?:\s*[/,;]\s*|\s+~\s+)(?=['’]?\p{L})")
_CONTROL = regex.compile(r"[\p{Cc}\p{Cs}\u2028\u2029\ufffd]")
_BREAKS = regex.compile("[\t\n\ufffd]")


class _BadRow(Exception):
    """Its message finishes the sentence "Line 3 ..."."""


def table_rows(
    layout: Long | Wide, spill: bool, complain: Callable[[int, str], None], *, needs_tags: bool = True
) -> Iterator[Row]:
    """Each row's forms. With `spill`, cells past the last column are more of its tags."""
    header = layout.header.cells if layout.header else None
    for line in layout.body:
        if line.cells == header or line.cells[0].startswith("# "):
            continue
        try:
            rows = _long(layout, line, spill) if isinstance(layout, Long) else _wide(layout, line)
            if needs_tags and rows and not rows[0].tags:
                raise _BadRow("has no tags")
            yield from rows
        except _BadRow as cause:
            complain(line.number, str(cause))


def has_choices(layout: Wide) -> str | None:
    """The first cell that is read as several forms."""
    cells = (line.cell(column) for line in layout.body for column in layout.cells)
    return next((cell for cell in cells if len(_choices(cell)) > 1), None)


def is_spoilt(cell: str) -> bool:
    """Whether a spreadsheet has put a date or an error in place of a cell's text."""
    return cell.startswith(SPOILT) or _ERROR.fullmatch(cell) is not None


def _long(layout: Long, line: Line, spill: bool) -> list[Row]:
    # Nearly every row is as simple as this.
    if len(line.cells) == layout.width == 3:
        lemma, form = line.cells[layout.lemma], line.cells[layout.form]
        if lemma.isalpha() and form.isalpha() and len(lemma) + len(form) <= MAX_WORD_LENGTH:
            return [Row(lemma, form, _tags((line.cells[layout.tags[0]],)))]
    cells = [line.cell(column) for column in layout.tags]
    if spill and layout.tags[-1] > max(layout.lemma, layout.form, layout.morphs or 0):
        more = line.cells[layout.width if layout.header else layout.tags[-1] + 1 :]
        cells = [";".join(cells + more)] if "(" in "".join(cells + more) else cells + more
    elif len(line.cells) > layout.width:
        raise _BadRow(f"has {len(line.cells)} cells where the others have {layout.width}")
    if line.filled == 1 and not line.cell(layout.form):
        raise _BadRow("has only one cell")
    lemma, tags = _lemma(line.cell(layout.lemma), layout), _tags(tuple(cells))
    if not tags and " " in lemma and is_tag_like(form := line.cell(layout.form)) and not form.islower():
        raise _BadRow("has its tags in the form's column: put a tab between the lemma and the form")
    cuts = "" if layout.morphs is None else line.cell(layout.morphs)
    forms = _lines_of("\n".join(map(line.cell, (layout.form, *layout.variants))))
    forms = [form for form in forms if form not in _MISSING] or forms[:1]
    return [_row(lemma, form.strip(), tags, line, layout, cuts) for form in forms]


def _choices(cell: str) -> list[str]:
    return [cell] if cell.isalpha() or cell in _MISSING or _ERROR.fullmatch(cell) else _CHOICE.split(cell)


def _lines_of(cell: str) -> list[str]:
    return [form for form in cell.split("\n") if form.strip()] or [""]


def _wide(layout: Wide, line: Line) -> list[Row]:
    lemma = _lemma(line.cell(layout.lemma), layout)
    for column, cell in enumerate(line.cells):
        if column > layout.lemma and cell and not layout.header.cell(column):
            raise _BadRow(f"has {cell[:40]!r} in a column without a heading")
    if line.filled == 1 and regex.search(r"\t|: | \d", lemma):
        raise _BadRow("has only one cell")
    shared = [line.cell(column) for column in layout.tags]
    rows = [
        _row(lemma, form, _tags((*shared, name)), line, layout)
        for column, name in layout.cells.items()
        for form in _choices(line.cell(column))
    ]
    return [row for row in rows if row.tags] or rows


def _row(
    lemma: str, text: str, tags: tuple[str, ...], line: Line, layout: Long | Wide, cuts: str = ""
) -> Row:
    if text.isalpha() and not cuts and layout.gloss is None and len(text) <= MAX_WORD_LENGTH:
        return Row(lemma, text, tags)
    if layout.is_spelled_out:
        text, cuts = text.replace(" ", ""), cuts.replace(" ", "")
    form = "" if text in _MISSING else _checked(text)
    return annotated(
        Row(lemma, form, tags),
        morphs=split_morphs(cuts, form) if cuts else (),
        gloss="" if layout.gloss is None else " ".join(line.cell(layout.gloss).lstrip(SPOILT).split()),
        is_defective=text == _DEFECTIVE,
    )


def _lemma(text: str, layout: Long | Wide) -> str:
    if not text:
        raise _BadRow("has no lemma")
    return _checked(text.replace(" ", "") if layout.is_spelled_out and are_spelled_out([text]) else text)


def _checked(text: str) -> str:
    if len(text) > MAX_WORD_LENGTH:
        raise _BadRow(f"has a cell longer than {MAX_WORD_LENGTH} characters")
    if is_spoilt(text):
        raise _BadRow(
            f"has a cell that the spreadsheet turned into {text.lstrip(SPOILT)} (format it as text)"
        )
    if not text.isalpha() and _BREAKS.search(text):
        raise _BadRow(f"has a tab, a line break or a lost letter in {text[:40]!r}")
    return text


@lru_cache(maxsize=10_000)
def _tags(cells: tuple[str, ...]) -> tuple[str, ...]:
    for cell in cells:
        if len(choices := cell.split(" | ")) > 1 and all(";" in choice for choice in choices):
            raise _BadRow(f"has several analyses in {cell[:40]!r}: give each a row of its own")
    parts = [[_checked(tag) for tag in split_tags(cell) if tag not in _MISSING] for cell in cells]
    if len(parts) > 1 and parts[0] == parts[1][:1]:  # The part of speech is among the tags already.
        del parts[0]
    tags = tuple(tag for part in parts for tag in part)
    if _CONTROL.search("".join(tags)):
        raise _BadRow("has a control character in its tags")
    return tags
