"""Putting the lines of an interlinear text under one another.

Toolbox pads its columns by counting bytes, other programs by characters or by width on the screen, and
people type single spaces. Columns are believed only where they fit exactly; otherwise cells are counted.
"""

from __future__ import annotations

import re
import unicodedata
from bisect import bisect_right
from collections.abc import Callable, Iterator, Sequence
from functools import lru_cache

from induction.readers.annotated.cleaning import SIGNS, unstyled, with_plain_signs
from induction.readers.annotated.words import Cell

PIECE = re.compile(r"[^\s=~-]+")
"""A morph or a gloss, however its line is spaced."""
_GAP = r"\s\s+|\t"
_CELL = re.compile(r"\S+")
_BRACKETED_CELL = re.compile(r"(?:\[[^\[\]]*\]|\{[^{}]*\}|\([^()]*\)|<[^\d<>]*>|‘[^‘’]*’|“[^“”]*”|\S)+")
"""A gloss such as `[place name]` is one cell."""


@lru_cache(maxsize=1 << 14)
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


def pieces_in(line: str) -> int:
    """How many morphs or glosses a line has."""
    return len(PIECE.findall(with_plain_signs(line)))


def cells_of(morphs: str, gloss: str, pos: str) -> list[Cell] | None:
    """The morph line's cells with their glosses and parts of speech, or None if the glosses do not fit."""
    morphs, gloss, pos = map(unstyled, (morphs, gloss, pos))
    for cut in (_spaced, bound)[: 1 + (pieces_in(morphs) == pieces_in(gloss))]:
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
    if cut is _spaced and (columns := under(morphs, line)) is not None:
        found = [" ".join(cells[number] for number in column) for column in columns]
        # A line that stops short has lost a cell, and nothing shows which.
        if found[-1:] != [""] or "" in found[: len(cells)] or len(cells) > len(pieces):
            return found
    is_worded = [any(map(str.isalnum, piece)) for piece in pieces]
    for cells in _ways_to_cut(morphs, line, cut):
        if len(cells) == len(pieces):
            return cells
        if len(cells) == sum(is_worded) and not any(piece.strip(SIGNS) == "" for piece in pieces):
            glosses = iter(cells)  # Punctuation has nothing under it.
            return [next(glosses) if has_gloss else "" for has_gloss in is_worded]
    return [line.strip()] if len(pieces) == 1 and not any(sign in line + morphs for sign in SIGNS) else None


def _ways_to_cut(morphs: str, line: str, cut: Callable[[str], list[str]]) -> Iterator[list[str]]:
    """A line's cells by its spaces, and then in the ways that let a gloss have a space in it."""
    bracketed = _BRACKETED_CELL.findall(line) if len(line) < 5_000 else []
    if bracketed and not re.search(r"[\[{(<‘“]", morphs):
        yield bracketed
    yield cut(line)
    yield bracketed
    if "\t" in morphs:
        yield [cell.strip() for cell in line.strip().split("\t")]
    if re.search(_GAP, morphs.strip()):
        yield re.split(_GAP, line.strip())


def _spaced(line: str) -> list[str]:
    return with_plain_signs(line).split()


def bound(line: str) -> list[str]:
    """The words of a line whose affixes stand apart: `ni- soma` is one."""
    words: list[list[str]] = []
    for cell in _spaced(line):
        if words and (cell[0] in SIGNS or words[-1][-1][-1] in SIGNS):
            words[-1].append(cell)
        else:
            words.append([cell])
    return [re.sub(r"([-=~])[-=~]+", r"\1", "".join(word)) for word in words]


@lru_cache(maxsize=16)
def _spans(line: str, measure: Callable[[str], int]) -> Sequence[tuple[int, int]]:
    spans, column, place = [], 0, 0
    for cell in _CELL.finditer(line):
        start = column + cell.start() - place
        column, place = start + measure(cell[0]), cell.end()
        spans.append((start, column))
    return spans
