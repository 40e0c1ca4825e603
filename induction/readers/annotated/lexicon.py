"""A dictionary's records as the entries that a grammar keeps."""

from __future__ import annotations

from collections.abc import Iterable

from grammars.lexicon import LexicalEntry
from induction.readers.annotated.records import Entry


def lexical_entries(records: Iterable[Entry]) -> tuple[LexicalEntry, ...]:
    """The entries of one file, including those that teach no word."""
    return tuple(dict.fromkeys(entry for record in records for entry in record.kept))
