"""A dictionary's records as the entries that a grammar keeps."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from grammars.lexicon import LexicalEntry, Sense
from induction.readers.annotated.records import Entry


def lexical_entries(records: Sequence[Entry]) -> tuple[LexicalEntry, ...]:
    """The entries of one file. Its records for one headword's parts of speech are one entry again."""
    if kept := tuple(entry for record in records for entry in record.kept):
        return kept
    entries: dict[object, LexicalEntry] = {}
    for number, record in enumerate(records):
        key = record.headword, record.kind, record.homonym, record.line or -number
        entry = entries.get(key) or LexicalEntry(
            record.headword, record.kind, (), record.stem, record.variants, record.homonym
        )
        first, *others = record.glosses or [""]
        senses = (Sense(first, record.pos, "", record.definition), *(Sense(x, record.pos) for x in others))
        entries[key] = replace(entry, senses=entry.senses + senses)
    return tuple(dict.fromkeys(entries.values()))
