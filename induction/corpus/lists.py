"""Word lists, and text that comes in columns.

`hablar 41`, `41⇥hablar` and `7,hablar,41` under `rank,word,count` all say that *hablar* occurs 41 times.
"""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import groupby, pairwise

from grammars.errors import MorphError
from induction.annotated.tiers import Chooser
from induction.tables.grid import SEPARATORS, Line, split_lines, usual_width

_COUNT = re.compile(r"(\d{1,3}(?:[,.' \u202f]\d{3}){1,4}|\d{1,15})(?:[.,]0{1,2})?")
_SCIENTIFIC = re.compile(r"\d(?:[.,]\d+)?[eE]\+?\d\d?")
_NUMBER = re.compile(r"[-+(]?\d[\d.,' \u202f]*(?:[eE][-+]?\d+)?[%)]?")
_WORD_NAME = re.compile(r"(word[ _-]?)?(form|list|type)s?|words?|tokens?|items?|text|tx|transcription", re.I)
_COUNT_NAME = re.compile(r"(\w+[ _])?(count|freq|occurrence)\w*\.?|n|tokens", re.I)
_LABEL = re.compile(r"(?=.*\d).{1,30}|.{1,30}:")
"""A reference such as `MAT 1:2`, or a speaker such as `Ana:`."""
_SAMPLE = 1_000
_MOST = 0.8
_WIDEST = 8


def list_separator(lines: list[str], *, is_csv: bool) -> str | None:
    """What separates the columns of a list, a space standing for any white space. None for running text."""
    text = "\n".join(line for line in lines[:_SAMPLE] if not line.startswith("#"))
    for separator in SEPARATORS + " ":
        rows = list(cut(text, separator))
        wide = [row for row in rows if row.filled > 1]
        width, share = usual_width(wide)
        if not _are_most(wide, rows) or share < 0.5:
            continue
        if separator == "\t" or (is_csv and separator != " "):
            return separator
        numbers = [n for n in range(width) if _mostly(wide, n, _NUMBER)]
        if (
            numbers
            and width <= _WIDEST
            and _are_words([row.cell(n) for row in wide for n in range(width) if n not in numbers])
        ):
            return separator
    rows = list(cut(text, " "))
    singles = [row for row in rows if row.filled == 1 and " " not in row.cells[0] and len(row.cells[0]) < 100]
    return " " if _are_most(singles, rows) else None


def cut(text: str, separator: str) -> Iterator[Line]:
    """The rows of a list. Between spaces, only a number is a cell of its own."""
    if separator != " ":
        yield from split_lines(text, separator)
        return
    for number, line in enumerate(re.sub(r"(?<=\d)[\u00a0\u202f](?=\d{3})", ",", text).split("\n"), 1):
        cells: list[str] = []
        for is_number, run in groupby(line.split(), lambda piece: _NUMBER.fullmatch(piece) is not None):
            pieces = list(run)
            cells += pieces if is_number else [" ".join(pieces)]
        if cells:
            yield Line(number, cells)


def read_columns(rows: Sequence[Line], chooser: Chooser) -> Counter[str] | list[str]:
    """The entries of a word list with their counts, or the sentences in a column of text."""
    rows = [row for row in rows if not _is_comment(row)]
    width = usual_width(rows[:_SAMPLE])[0]
    sample = [row for row in rows[:_SAMPLE] if len(row.cells) == width]
    numbers = [n for n in range(width) if _mostly(sample, n, _NUMBER)]
    texts = [
        n for n in range(width) if n not in numbers and sum(bool(r.cell(n)) for r in sample) > len(sample) / 2
    ]
    if not texts:
        return []
    start = _body_start(rows, width, numbers, texts)
    above, body = rows[:start], rows[start:]
    names = above[-1].cells if above else []
    for row in above:
        chooser.notify(f"Skipped the heading {' '.join(row.cells)[:60]!r} of {chooser.path}.")
    column = _text_column(body, texts, names if len(names) == width else [], chooser)
    if not _are_words([row.cell(column) for row in body[:_SAMPLE]]):
        return [" ".join(row.cells[column:] if len(texts) == 1 else [row.cell(column)]) for row in body]
    counts = _count_column(body, numbers, names if len(names) == width else " ".join(names).split())
    chooser.notify(f"Read {chooser.path} as a word list{'' if counts is None else ' with counts'}.")
    if counts is None and numbers:
        chooser.notify(f"The numbers in {chooser.path} are not counts, so each entry counts once.")
    if counts is not None and _is_total(body, counts):
        chooser.notify(f"Skipped the total in line {body[-1].number} of {chooser.path}.")
        body = body[:-1]
    return _entries([row for row in body if row.cells != names], column, counts, chooser)


def _is_comment(row: Line) -> bool:
    """A row that begins with `#`, unless that is the heading of the ranks."""
    return row.cells[0].startswith("#") and not any(map(_COUNT_NAME.fullmatch, row.cells[1:]))


def _are_most(some: Sequence[Line], rows: Sequence[Line]) -> bool:
    return len(some) >= max(2, _most_of(rows)) and len(some) > len(rows) / 2


def _most_of(rows: Sequence[Line]) -> float:
    """Enough rows to decide a layout, allowing for a title and a header."""
    return max(len(rows) / 2, (len(rows) - 2) * _MOST)


def _mostly(rows: Sequence[Line], column: int, pattern: re.Pattern[str]) -> bool:
    return sum(pattern.fullmatch(row.cell(column)) is not None for row in rows) >= _most_of(rows)


def _are_words(cells: Sequence[str]) -> bool:
    return bool(cells) and sum(" " not in cell for cell in cells) >= len(cells) * 0.6


def _body_start(rows: Sequence[Line], width: int, numbers: list[int], texts: list[int]) -> int:
    """How many rows at the top are titles and a header."""
    if numbers:
        for place, row in enumerate(rows):
            if all(_NUMBER.fullmatch(row.cell(column)) for column in numbers):
                return place
            if any(_COUNT_NAME.fullmatch(row.cell(column)) for column in numbers):
                return place + 1
        return 0
    for place, row in enumerate(rows[:5]):
        if any(_WORD_NAME.fullmatch(cell) for cell in row.cells) and len(row.cells) == width:
            return place + 1
        is_title = len(row.cells) < width or " " in row.cell(texts[0])
        if not is_title or not _are_words([row.cell(texts[0]) for row in rows[:_SAMPLE]]):
            return place
    return 0


def _text_column(body: Sequence[Line], texts: list[int], names: list[str], chooser: Chooser) -> int:
    worded = [n for n in texts if not _mostly(body[:_SAMPLE], n, _LABEL)] or texts
    if len(worded) == 1:
        return worded[0]
    columns = {(names[n] if names else "") or str(n + 1): n for n in worded}
    examples = {name: body[0].cell(n) if body else "" for name, n in columns.items()}
    usual = [name for name in columns if _WORD_NAME.fullmatch(name)]
    return columns[chooser.choose("a table", examples, usual[:1])[0]]


def _count_column(body: Sequence[Line], numbers: list[int], names: list[str]) -> int | None:
    """The column of counts, which a column that only numbers the rows is not."""
    for column in numbers:
        if column < len(names) and _COUNT_NAME.fullmatch(names[column]):
            return column
    for column in numbers:
        values = [_count(row.cell(column).rstrip(".)")) for row in body[:_SAMPLE]]
        counts = [value for value in values if value is not None]
        steps = sum(after == before + 1 for before, after in pairwise(counts))
        is_rank = len(counts) > 2 and counts[0] <= 1 and steps >= (len(counts) - 1) * _MOST
        if len(counts) >= len(values) * _MOST and not is_rank:
            return column
    return None


def _is_total(body: Sequence[Line], counts: int) -> bool:
    """Whether the last row adds up the others."""
    return len(body) > 3 and _count(body[-1].cell(counts)) == sum(
        _count(r.cell(counts)) or 0 for r in body[:-1]
    )


def _count(cell: str) -> int | None:
    if _SCIENTIFIC.fullmatch(cell):
        return round(float(cell.replace(",", ".")))
    match = _COUNT.fullmatch(cell)
    return int(re.sub(r"\D", "", match[1])) if match else None


def _entries(body: Sequence[Line], column: int, counts: int | None, chooser: Chooser) -> Counter[str]:
    entries: Counter[str] = Counter()
    unread, uncounted = [], []
    for row in body:
        cell = "1" if counts is None else row.cell(counts)
        count = _count(cell)
        if not any(map(str.isalpha, "".join(row.cells))):
            continue
        if count is None and row.filled > 1:
            unread.append(str(row.number))
        elif count is None:
            uncounted.append(row.number)
            entries.update("".join(row.cells).split())
        elif count:
            for chunk in row.cell(column).split():
                entries[chunk] += count
    if unread:
        lines = f"line{'s' * (len(unread) > 1)} {', '.join(unread[:20])}"
        raise MorphError(f"{chooser.path} is a word list, but has no whole number as the count in {lines}.")
    if uncounted:
        chooser.notify(
            f"Counted once the words of {chooser.path} that have no count, as in line {uncounted[0]}."
        )
    return entries
