"""The standard format of Toolbox and Shoebox: fields that each begin with a marker such as `\\tx`."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

from induction.readers.annotated.cleaning import tidy
from induction.readers.annotated.source import lines_of

MARKER = re.compile(r"[ \t]*\\(\w[\w.@-]*)(?:\s|$)")


class Field(NamedTuple):
    marker: str
    value: str
    """With its spaces, which may be columns."""
    line: int

    @property
    def text(self) -> str:
        return tidy(self.value)


def fields_of(blocks: Iterable[str], path: Path) -> Iterator[Field]:
    """A line without a marker continues the field above it. Toolbox's own header is left out."""
    marker, start = "", 0
    lines: list[str] = []
    for number, line in enumerate(lines_of(blocks, path), 1):
        if found := MARKER.match(line):
            if marker and not marker.startswith("_"):
                yield _field(marker, lines, start)
            marker, lines, start = found[1], [line[found.end() :].rstrip()], number
        elif marker and line.strip():
            lines.append(line)
    if marker and not marker.startswith("_"):
        yield _field(marker, lines, start)


def examples_of(fields: Sequence[Field]) -> dict[str, str]:
    """The first text under each marker."""
    examples: dict[str, str] = {}
    for field in fields:
        if field.marker not in examples and field.value.strip():
            examples[field.marker] = field.text
    return examples


def _field(marker: str, lines: list[str], start: int) -> Field:
    """A field that was wrapped has lost its columns."""
    return Field(marker, lines[0] if len(lines) == 1 else " ".join(" ".join(lines).split()), start)
