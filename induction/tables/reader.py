"""Inflection tables as UniMorph rows."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from pathlib import Path
from typing import NamedTuple

from grammars.decoding import read_text


class Row(NamedTuple):
    """One form of one lemma. An empty form is a cell that is missing, or is to be filled."""

    lemma: str
    form: str
    tags: tuple[str, ...]


def read_tables(
    paths: Sequence[Path], *, encoding: str | None = None, notify: Callable[[str], None] = lambda notice: None
) -> list[Row]:
    """The rows of the files, in their order."""
    rows = []
    orders: dict[frozenset[str], tuple[str, ...]] = {}
    for path in paths:
        for line in filter(str.strip, read_text(path, encoding).split("\n")):
            lemma, form, cell = line.split("\t")
            tags = tuple(cell.split(";"))
            rows.append(Row(lemma, form, orders.setdefault(frozenset(tags), tags)))
    return rows
