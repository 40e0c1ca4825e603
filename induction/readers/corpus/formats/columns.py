"""Cutting the lines of a word list into columns, and telling what each column holds."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import groupby
from pathlib import Path

import regex

from grammars.limits import MAX_TYPES
from induction.readers.annotated.source import lines_of
from induction.readers.corpus.formats.languages import have_languages
from induction.readers.corpus.formats.prose import passages
from induction.readers.tables.cells import are_spelled_out
from induction.readers.tables.grid import SEPARATORS, Line, plain_text, split_lines, trimmed, usual_width

SAMPLE = 1_000
MOST = 0.8
NUMBER = re.compile(r"[-+(]?\d[\d.,' \u202f]*(?:[eE][-+]?\d+)?[%)]?")
WORD_NAME = re.compile(
    r"(word[ _-]?)?(form|list|type)s?|words?|tokens?|items?|text|tx|transcription|sentences?|utterances?"
    r"|orth\w*|vernacular|head ?word|spelling",
    re.IGNORECASE,
)
OTHER_NAME = re.compile(
    r".*(gloss|transl|meaning|definition|comment).*|english|notes?|u?pos|tags?|analysis|speaker|source|(\w+_)?id",
    re.IGNORECASE,
)

_GLOSSARY = "="
"""Stands for whatever comes between a word and its gloss: `bako - dog`, `bako 'dog'`, `bako n. dog`."""
_GLOSSED = re.compile(
    r"\s*(\S+?)(?:\s+[-–—=:]\s+|:\s+|\s+(?=['‘\"“(].*['’\"”)]\s*$|\(?(?:n|v|v[it]|ad[jv])[.)]+\s))(\S.*)"
)
_ANALYSIS = regex.compile(
    r"[^\p{Ll}\p{Lo}]*[A-Z][^\p{Ll}\p{Lo}]*|.*(\w[+;/_.-][A-Z\d]*[A-Z]|\w<\w+>|[A-Z]\w*=\w).*|/.+/|\[.+\]|_"
)
"""Tags, a lemma with tags, a gloss with capitals, or a pronunciation."""
_COUNTED = re.compile(r"(\d+) +(\S.*)|(\S+) +(\d+)")
_PLAIN_WORD = re.compile(r"[^\s\d,;|]+")
_WIDEST = 8
_BATCH = 5_000


def list_separator(lines: list[str], *, is_csv: bool) -> str | None:
    """What separates the columns of a list, a space standing for any white space. None for running text."""
    text = "\n".join(line for line in lines[:SAMPLE] if not line.startswith("# "))
    for separator in [*filter(text.__contains__, SEPARATORS), " "]:
        rows = _cut(text, separator)
        wide = [row for row in rows if row.filled > 1]
        width, share = usual_width(wide)
        if not _are_most(wide, rows) or share < 0.5:
            continue
        if separator == "\t" or (separator != " " and (is_csv or _is_table(wide, share))):
            return separator
        others = [n for n in range(width) if mostly(wide, n, NUMBER) or holds_analyses(wide, n)]
        words = [row.cell(n) for row in wide for n in range(width) if n not in others]
        if others and width <= _WIDEST and are_words(words):
            return separator
    rows = _cut(text, _GLOSSARY)
    glossed = [row for row in rows if row.filled == 2]
    if (
        len(glossed) >= 4
        and _are_most(glossed, rows)
        and len({r.cells[0] for r in glossed}) > len(rows) * 0.7
    ):
        return _GLOSSARY
    rows = _cut(text, " ")
    singles = [row for row in rows if row.filled == 1 and " " not in row.cells[0] and len(row.cells[0]) < 100]
    return " " if _are_most(singles, rows) else None


def rows_of(blocks: Iterable[str], separator: str, path: Path) -> Iterator[Line]:
    """The rows of a list, cut a batch at a time. A batch does not end inside a quoted cell."""
    batch: list[str] = []
    start = quotes = 0
    for line in lines_of(blocks, path):
        batch.append(line)
        quotes += line.count('"')
        if len(batch) >= _BATCH and (quotes % 2 == 0 or len(batch) >= 2 * _BATCH):
            yield from _cut("\n".join(batch), separator, start)
            batch, start, quotes = [], start + len(batch), 0
    yield from _cut("\n".join(batch), separator, start)


def has_too_many_words(head: Sequence[str], read: Callable[[], Iterator[str]]) -> bool:
    """Whether a list with one word in a line is surely past the limit."""
    if any(len(_PLAIN_WORD.findall(line)) > 1 for line in head[10:SAMPLE]):
        return False
    if sum(block.count("\n") for block in read()) <= MAX_TYPES:
        return False
    words: set[str] = set()
    for passage in passages(read()):
        words.update(_PLAIN_WORD.findall(passage.lower()))
        if len(words) > MAX_TYPES * 1.01:
            return True
    return False


def mostly(rows: Sequence[Line], column: int, pattern: re.Pattern[str] | regex.Pattern[str]) -> bool:
    return sum(pattern.fullmatch(row.cell(column)[:200]) is not None for row in rows) >= _most_of(rows)


def are_words(cells: Sequence[str]) -> bool:
    return bool(cells) and sum(" " not in cell for cell in cells) >= len(cells) * 0.6


def holds_analyses(rows: Sequence[Line], column: int) -> bool:
    """Whether a column has tags or glosses, or spells the words out letter by letter, beside one of words."""
    if not any(not mostly(rows, n, NUMBER) and not mostly(rows, n, _ANALYSIS) for n in _others(rows, column)):
        return column > 0 and are_spelled_out([row.cell(column) for row in rows])
    return mostly(rows, column, _ANALYSIS) or are_spelled_out([row.cell(column) for row in rows])


def _others(rows: Sequence[Line], column: int) -> list[int]:
    return [n for n in range(min(_WIDEST, usual_width(rows)[0])) if n != column]


def _cut(text: str, separator: str, start: int = 0) -> list[Line]:
    if separator == " ":
        text = re.sub(r"(?m)[=:](?<=[^\d\s].)(?=\d+$)", " ", text)
        lines = re.sub(r"(?<=\d)[\u00a0\u202f](?=\d{3})", ",", text).split("\n")
        rows: Iterable[Line] = (Line(n, _spaced(line.split())) for n, line in enumerate(lines, 1))
    elif separator == _GLOSSARY:
        rows = (Line(n, _glossed(line)) for n, line in enumerate(plain_text(text).split("\n"), 1))
    else:
        rows = split_lines(text, separator)
    found = [Line(start + number, cells) for number, cells in rows if cells]
    return found if separator in (" ", _GLOSSARY) else _counts_apart(found)


def _counts_apart(rows: list[Line]) -> list[Line]:
    """`uniq -c` puts a count and a space before whatever columns there were."""
    counted = [_COUNTED.fullmatch(row.cells[0]) if len(row.cells) > 1 else None for row in rows]
    letters = {match[2] or match[3] for match in counted if match}
    if sum(map(bool, counted)) < _most_of(rows) or len(letters) < len(rows) / 2:  # Else `Chapter 1`, say.
        return rows
    return [
        Line(row.number, [*filter(None, match.groups()), *row.cells[1:]]) if match else row
        for row, match in zip(rows, counted, strict=True)
    ]


def _spaced(pieces: list[str]) -> list[str]:
    """Between spaces, only a number, or what follows one word to describe it, is a cell of its own."""
    if len(pieces) > 2 * _WIDEST and sum(map(len, pieces)) > 3 * len(pieces):  # A line of prose.
        return [" ".join(pieces)]
    cells: list[str] = []
    for is_number, group in groupby(pieces, lambda piece: NUMBER.fullmatch(piece) is not None):
        run = list(group)
        if is_number or len(run) == 1:
            cells += run
        elif len(run[0]) > 1 and not run[0].isupper() and _describes(run[1:]):
            cells += [run[0], " ".join(run[1:])]
        else:
            cells.append(" ".join(run))
    return cells


def _describes(pieces: list[str]) -> bool:
    return all(_ANALYSIS.fullmatch(piece[:200]) for piece in pieces) or are_spelled_out([" ".join(pieces)])


def _glossed(line: str) -> list[str]:
    match = _GLOSSED.fullmatch(line) if len(line) < 200 else None
    return trimmed(match.groups() if match else [line])


def _is_table(rows: Sequence[Line], share: float) -> bool:
    """Whether rows have a header, or a language in each column."""
    if share > 0.9 and len(rows[0].cells) <= _WIDEST and have_languages([row.cells for row in rows]):
        return True
    names = rows[0].cells
    is_named = any(WORD_NAME.fullmatch(name) or OTHER_NAME.fullmatch(name) for name in names)
    return is_named and share > MOST and all(name.count(" ") < 2 and len(name) < 30 for name in names)


def _are_most(some: Sequence[Line], rows: Sequence[Line]) -> bool:
    return len(some) >= max(2, _most_of(rows)) and len(some) > len(rows) / 2


def _most_of(rows: Sequence[Line]) -> float:
    """Enough rows to decide a layout, allowing for a title and a header."""
    return max(len(rows) / 2, (len(rows) - 2) * MOST)
