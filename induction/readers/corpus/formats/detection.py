"""What a file holds, told from its content, and the language's own words in it."""

from __future__ import annotations

import re
from collections import Counter, deque
from collections.abc import Callable, Iterable, Iterator
from functools import partial
from itertools import chain, islice

from grammars.decoding import Notify, decode, open_bytes, unheard
from grammars.limits import within_limit
from induction.readers.annotated import Chooser, recognise
from induction.readers.annotated.reader import LATEX, TYPED
from induction.readers.annotated.source import lines_of
from induction.readers.corpus.corpus import too_many_types
from induction.readers.corpus.formats import chat, guard, interleaved, margins, subtitles, textgrid, usfm
from induction.readers.corpus.formats.columns import has_too_many_words, list_separator, rows_of
from induction.readers.corpus.formats.doubts import watched
from induction.readers.corpus.formats.lists import read_columns
from induction.readers.corpus.formats.prose import passages, prose
from induction.readers.tables.grid import Line
from induction.readers.tables.workbook import is_workbook, read_sheets

Piece = str | Counter[str]
"""A passage of running text that ends between two words, or the entries of a list with their counts."""

_HEAD = 30_000
_MARKED_UP = (chat, textgrid, usfm, subtitles)
"""Each has `recognise(head)` and `text(lines, chooser)`. USFM would pass for Toolbox, so they come first."""


def read_pieces(chooser: Chooser, encoding: str | None) -> Iterator[Piece]:
    """The language's own words in one file. The chooser is told the format and the tiers that were taken."""
    with open_bytes(chooser.path) as stream:
        if is_workbook(stream):
            pieces = _sheet_pieces(read_sheets(stream, chooser.path), chooser)
        else:
            pieces = _text_pieces(partial(decode, stream, chooser.path, encoding), chooser)
        yield from watched(pieces, chooser)


def _sheet_pieces(sheets: dict[str, list[Line]], chooser: Chooser) -> Iterator[Piece]:
    longest = max(map(len, sheets.values()), default=0)
    for name, rows in sheets.items():
        if len(rows) < min(10, longest / 3):
            chooser.notify(f"Skipped {chooser.path}, sheet {name}, which looks like notes.")
        else:
            yield from read_columns(iter(rows), chooser)


def _text_pieces(decoded: Callable[[Notify], Iterator[str]], chooser: Chooser) -> Iterator[Piece]:
    blocks = decoded(chooser.notify)
    first = next(blocks)
    blocks, head = chain([first], blocks), first[:_HEAD]
    marked_up = next((module for module in _MARKED_UP if module.recognise(head)), None)
    annotated = None if marked_up else recognise(first)
    if annotated in (TYPED, LATEX) and re.fullmatch(rf"{guard.EVERYTHING}|[\d,]+", chooser.tier or ""):
        annotated = None
    if marked_up or annotated:
        # These are held whole, so a first pass refuses one that is too large before it fills the memory.
        deque(within_limit(blocks, chooser.path), maxlen=0)
        blocks = decoded(unheard)
    if marked_up:
        return _sentences(marked_up.text(lines_of(blocks, chooser.path), chooser))
    if annotated:
        return _sentences(annotated.text(blocks, chooser))
    if chooser.tier == guard.EVERYTHING:
        return prose(blocks, chooser)
    lines = _lines(head)
    guard.refuse_known(head, lines, chooser.path)
    is_csv = ".csv" in chooser.path.name.lower()
    if not interleaved.is_labelled(lines) and (separator := list_separator(lines, is_csv=is_csv)):
        if has_too_many_words(lines, lambda: decoded(unheard)):
            raise too_many_types()
        return read_columns(rows_of(decoded(unheard), separator, chooser.path), chooser)
    return _plain_pieces(blocks, first, chooser)


def _plain_pieces(blocks: Iterator[str], first: str, chooser: Chooser) -> Iterator[Piece]:
    """The text of a file that is no list. `first` is the first of its blocks."""
    blocks = chain([first[margins.preamble_length(first[:_HEAD], chooser) :]], islice(blocks, 1, None))
    first = next(blocks)
    if margins.has_references(_lines(first)):
        blocks = margins.without_references(chain([first], blocks), chooser)
        first = next(blocks)
    blocks, lines = chain([first], blocks), _lines(first)
    if interleaved.is_labelled(lines):
        return _sentences(interleaved.labelled_text(lines_of(blocks, chooser.path), chooser))
    guard.refuse_unknown(lines, chooser.path)
    if period := interleaved.period_of(first[:_HEAD]):
        return _sentences(interleaved.alternating_text(lines_of(blocks, chooser.path), period, chooser))
    if divider := interleaved.divider_of(lines):
        return _sentences(interleaved.divided_text(lines_of(blocks, chooser.path), divider, chooser))
    guard.refuse_glosses(lines, chooser.path)
    return prose(blocks, chooser)


def _lines(block: str) -> list[str]:
    return [line for line in block[:_HEAD].split("\n") if line.strip()]


def _sentences(sentences: Iterable[str]) -> Iterator[Piece]:
    return passages(sentence + "\n" for sentence in sentences)
