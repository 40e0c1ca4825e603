"""The file's `[written]` table: digests of what we wrote, by which edits made in an editor are noticed."""

from __future__ import annotations

import re
from collections.abc import Mapping

from grammars.file.fields import Fields
from grammars.model import Grammar
from grammars.statements.facts import Facts, encoded, section_digest
from grammars.statements.noting import SPELLING, noted_in_file

WRITTEN = "written"

_BEFORE_HEADING = re.compile(r"\n(?=\[)")


def record_of(text: str, facts: Facts) -> str:
    """The value that stands for a section with some text."""
    return f"'{section_digest(text)} {encoded(facts)}".rstrip() + "'"


def read_written(top: Fields) -> dict[str, str]:
    table = top.table(WRITTEN)
    for key in (key for key in table.values if key != SPELLING and not key.startswith(("class ", "slot "))):
        table.fault(
            f"{key!r} stands under [{WRITTEN}], which is morph-tui's own: move it to its class or table", key
        )
    return {key: value for key, value in table.values.items() if isinstance(value, str)}


def with_edits_noted(grammar: Grammar, records: Mapping[str, str], text: str) -> Grammar:
    """A grammar just read from a text, with a decision for whatever is not as we wrote it."""
    present = set(map(section_digest, _BEFORE_HEADING.split(text)))
    written: dict[str, str | None] = {}
    for key, record in records.items():
        whole, _, facts = record.partition(" ")
        written[key] = None if whole in present and key != SPELLING else facts
    return noted_in_file(grammar, written)
