"""What a file holds, told from its content: running text in some format, or a word list."""

from __future__ import annotations

import html
import re
from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import chain

from grammars.decoding import NotText, decode, open_bytes
from grammars.limits import MAX_WORD_LENGTH
from induction.annotated import recognise
from induction.annotated.tiers import Chooser
from induction.corpus.lists import cut, list_separator, read_columns
from induction.tables.grid import Line
from induction.tables.workbook import is_workbook, read_sheets

Piece = str | Counter[str]
"""A passage of running text that ends between two words, or the entries of a list with their counts."""

_PASSAGE = 1 << 17
_XML = re.compile(r"\s*(<\?xml|<!--|<!DOCTYPE|<document[ >]|<ANNOTATION_DOCUMENT)")
_HTML = re.compile(r"\s*(<\?xml[^>]*>\s*)?<(!doctype )?html", re.IGNORECASE)
_ESCAPE = re.compile(r"&(?:[a-zA-Z]{2,8}|#\d{1,6}|#x[\da-fA-F]{1,5});")
_COLOUR = re.compile(r"\x1b\[[\d;]*[mK]")
_LAST_GAP = re.compile(r".*\s|.*[,.;?，。、]", re.DOTALL)


def read_pieces(chooser: Chooser, encoding: str | None) -> Iterator[Piece]:
    """The language's own words in one file."""
    with open_bytes(chooser.path) as stream:
        if is_workbook(stream):
            yield from _sheet_pieces(read_sheets(stream, chooser.path), chooser)
        else:
            yield from _text_pieces(
                decode(stream, chooser.path, encoding, chooser.notify, lossy=True), chooser
            )


def _sheet_pieces(sheets: dict[str, list[Line]], chooser: Chooser) -> Iterator[Piece]:
    longest = max(map(len, sheets.values()), default=0)
    for name, rows in sheets.items():
        if len(rows) < min(10, longest / 3):
            chooser.notify(f"Skipped {chooser.path}, sheet {name}, which looks like notes.")
        else:
            yield from _pieces(read_columns(rows, chooser))


def _text_pieces(blocks: Iterator[str], chooser: Chooser) -> Iterator[Piece]:
    head = next(blocks)
    blocks = chain([head], blocks)
    lines = [line for line in head[:30_000].split("\n") if line.strip()]
    if _HTML.match(head):
        raise NotText(
            f"{chooser.path} is a web page: save its content as plain text (UTF-8), and give that file."
        )
    if annotated := recognise(head):
        return _pieces(annotated.text(blocks, chooser))
    if _XML.match(head):
        raise NotText(
            f"{chooser.path} is XML, but not from FLEx or ELAN: export it as .flextext, .eaf or plain text."
        )
    if separator := list_separator(lines, is_csv=".csv" in chooser.path.name.lower()):
        return _pieces(read_columns(list(cut("".join(blocks), separator)), chooser))
    return map(_unescape, _passages(blocks))


def _pieces(content: Counter[str] | Iterable[str]) -> Iterator[Piece]:
    if isinstance(content, Counter):
        yield content
    else:
        yield from _passages(sentence + "\n" for sentence in content)


def _passages(texts: Iterable[str]) -> Iterator[str]:
    """The same text in passages of a handy size, which end with a line where there is one."""
    waiting: list[str] = []
    size = 0
    for text in texts:
        waiting.append(text)
        size += len(text)
        if size >= _PASSAGE:
            whole = "".join(waiting)
            end = whole.rfind("\n") + 1 or (gap.end() if (gap := _LAST_GAP.match(whole)) else 0)
            yield whole[:end]
            # A run with no gap at all is too long for a word, and its start is enough to show that.
            waiting = [whole[end:] if end else whole[: 2 * MAX_WORD_LENGTH]]
            size = 0
    yield "".join(waiting)


def _unescape(text: str) -> str:
    """Text from the web has `&quot;` and `&#39;`, and text from a terminal has colours. Neither is a word."""
    text = _COLOUR.sub("", text) if "\x1b" in text else text
    return _ESCAPE.sub(lambda match: html.unescape(match[0]), text) if "&" in text else text
