"""Glossed text for a terminal and for a pipe."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from induction.glossing.writers.common import USUAL, Settings, for_reading, one_line, three_lines, wrapped
from induction.readers.annotated.columns import width
from induction.readers.annotated.records import Sentence

_GAP = 2


def pipe(sentences: Iterable[Sentence], settings: Settings = USUAL) -> Iterator[str]:
    """The text, the morphs and the glosses, each with one token for each of the text's, and a blank line."""
    for sentence in sentences:
        if sentence.tokens:
            lines = zip(*map(three_lines, sentence.tokens), strict=True)
            yield "".join(" ".join(line) + "\n" for line in lines) + "\n"


def aligned(sentences: Iterable[Sentence], settings: Settings = USUAL) -> Iterator[str]:
    """The same lines in columns, wrapped together."""
    for sentence in sentences:
        columns = [(cells, max(map(width, cells)) + _GAP) for cells in map(for_reading, sentence.tokens)]
        rows = [
            "".join(
                "".join(cells[n] + " " * (size - width(cells[n])) for cells, size in row).rstrip() + "\n"
                for n in range(3)
            )
            for row in wrapped(columns, lambda column: column[1], settings.width + _GAP)
        ]
        if rows:
            yield (
                "\n".join(rows)
                + (f"‘{one_line(sentence.translation)}’\n" if sentence.translation else "")
                + "\n"
            )
