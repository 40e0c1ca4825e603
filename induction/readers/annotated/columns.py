"""Putting the lines of an interlinear text under one another.

Toolbox pads its columns by counting bytes, other programs by characters or by width on the screen, and
people type single spaces. Columns are believed only where they fit exactly; otherwise cells are counted.
"""

from __future__ import annotations

import re
import unicodedata
from bisect import bisect_right
from collections.abc import Callable, Sequence

from induction.readers.annotated.words import SIGNS, Cell

PIECE = re.compile(r"[^\s=~-]+")
"""A morph or a gloss, however its line is spaced."""
_CELL = re.compile(r"\S+")


def width(text: str) -> int:
    """The columns that a text takes up in a fixed-width font."""
    if text.isascii():
        return len(text)
    return sum(
        0 if unicodedata.category(c) in ("Mn", "Me", "Cf") else 1 + (unicodedata.east_asian_width(c) in "WF")
        for c in text
    )


def size_in_bytes(text: str) -> int:
    return len(text.encode(errors="replace"))


def under(upper: str, lower: str) -> list[list[int]] | None:
    """For each cell of the upper line, the cells of the lower one in its column, if the columns fit."""
    if "  " not in upper.strip() and "  " not in lower.rstrip():
        return None
    measures = [len] if upper.isascii() and lower.isascii() else [size_in_bytes, len, width]
    for measure in measures:
        starts = [start for start, _ in _spans(upper, measure)]
        columns: list[list[int]] = [[] for _ in starts]
        for number, (start, end) in enumerate(_spans(lower, measure)):
            place = bisect_right(starts, start) - 1
            if place < 0 or (not columns[place] and start != starts[place]):
                break
            if place + 1 < len(starts) and end >= starts[place + 1]:
                break
            columns[place].append(number)
        else:
            return columns
    return None


def cells_of(morphs: str, gloss: str, pos: str) -> list[Cell] | None:
    """The morph line's cells with their glosses and parts of speech, or None if the glosses do not fit."""
    is_even = len(PIECE.findall(morphs)) == len(PIECE.findall(gloss))
    for cut in (str.split, _bound)[: 1 + is_even]:
        pieces = cut(morphs)
        glosses = _beneath(morphs, gloss, cut)
        if glosses is not None:
            labels = _beneath(morphs, pos, cut) or [""] * len(pieces)
            return list(map(Cell, pieces, glosses, labels))
    return None


def _beneath(morphs: str, line: str, cut: Callable[[str], list[str]]) -> list[str] | None:
    """What a line has under each of the morph line's pieces."""
    pieces, cells = cut(morphs), cut(line)
    if not cells:
        return [""] * len(pieces)
    if cut is str.split and (columns := under(morphs, line)) is not None:
        found = [" ".join(cells[number] for number in column) for column in columns]
        # A line that stops short has lost a cell, and nothing shows which.
        if found[-1:] != [""] or "" in found[: len(cells)] or len(cells) > len(pieces):
            return found
    if len(cells) == len(pieces):
        return cells
    tabbed = [[cell.strip() for cell in each.strip().split("\t")] for each in (morphs, line)]
    if "\t" in morphs and tabbed[0] == pieces and len(tabbed[1]) == len(pieces):
        return tabbed[1]
    return [line.strip()] if len(pieces) == 1 and not any(sign in line + morphs for sign in SIGNS) else None


def _bound(line: str) -> list[str]:
    """The words of a line whose affixes stand apart: `ni- soma` is one."""
    words: list[list[str]] = []
    for cell in line.split():
        if words and (cell[0] in SIGNS or words[-1][-1][-1] in SIGNS):
            words[-1].append(cell)
        else:
            words.append([cell])
    return [re.sub(r"([-=~])[-=~]+", r"\1", "".join(word)) for word in words]


def _spans(line: str, measure: Callable[[str], int]) -> Sequence[tuple[int, int]]:
    spans, column, place = [], 0, 0
    for cell in _CELL.finditer(line):
        start = column + cell.start() - place
        column, place = start + measure(cell[0]), cell.end()
        spans.append((start, column))
    return spans
