"""Dictionary entries in a grammar file, one a line:

{ headword = "kitabu", senses = [{ gloss = "book", pos = "n" }], allomorphs = "chitabu", id = "e12" }
"""

from __future__ import annotations

import re
from functools import lru_cache
from typing import get_args

from grammars.file.fields import Fields
from grammars.file.values import inline, one_or_array, quoted, unless
from grammars.lexicon import Kind, LexicalEntry, Sense

ENTRY_KEYS = (
    *("headword", "kind", "bound", "variant", "homonym", "stem", "senses", "allomorphs"),
    *("id", "language", "gloss_language", "source", "lift"),
)
_SENSE_KEYS = ("gloss", "pos", "definition", "id")
_NEEDS_ESCAPES = re.compile("['\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff\ufeff]")


def read_entries(parent: Fields, key: str = "entries") -> tuple[LexicalEntry, ...]:
    """The list of entries under a key of a table."""
    return tuple(read_entry(fields) for fields in parent.tables(key, ENTRY_KEYS) if fields.has("headword"))


def read_entry(fields: Fields) -> LexicalEntry:
    homonym = fields.values.get("homonym", 0)
    if type(homonym) is not int or homonym < 0:
        fields.fault("'homonym' must be a whole number", "homonym")
        homonym = 0
    senses = (
        Sense(each.text("gloss"), each.text("pos"), each.verbatim("id") or "", each.text("definition"))
        for each in fields.tables("senses", _SENSE_KEYS)
    )
    return LexicalEntry(
        fields.text("headword"),
        fields.choice("kind", get_args(Kind), "stem"),
        tuple(senses),
        fields.text("stem"),
        fields.texts("allomorphs"),
        homonym,
        fields.verbatim("id") or "",
        fields.text("language"),
        fields.text("gloss_language"),
        fields.verbatim("lift") or "",
        fields.verbatim("source") or "",
        fields.flag("bound"),
        fields.flag("variant"),
    )


@lru_cache(maxsize=1 << 16)
def write_entry(entry: LexicalEntry) -> str:
    senses = (
        inline(gloss=quoted(x.gloss), pos=unless(x.pos), definition=unless(x.definition), id=unless(x.id))
        for x in entry.senses
    )
    return inline(
        headword=quoted(entry.headword),
        kind=unless(entry.kind, "stem"),
        bound="true" if entry.bound else None,
        variant="true" if entry.variant else None,
        homonym=str(entry.homonym) if entry.homonym else None,
        stem=unless(entry.stem),
        senses=f"[{', '.join(senses)}]" if entry.senses else None,
        allomorphs=one_or_array(entry.allomorphs) if entry.allomorphs else None,
        id=unless(entry.id),
        language=unless(entry.language),
        gloss_language=unless(entry.gloss_language),
        source=unless(entry.source),
        lift=_literal(entry.lift) if entry.lift else None,
    )


def _literal(text: str) -> str:
    """In single quotation marks where it can be, which `tomllib` reads many times faster."""
    return quoted(text) if _NEEDS_ESCAPES.search(text) else f"'{text}'"
