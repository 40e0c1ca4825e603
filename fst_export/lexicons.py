"""Continuation lexicons (Koskenniemi 1983): lists of entries, each of which says where the word goes on."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from grammars.model import Tags

Pairs = tuple[tuple[str, str], ...]
"""Pieces of an analysis, each with the piece of the word that it is aligned with."""


class LexcEntry(NamedTuple):
    pairs: Pairs
    then: Sublexicon | None
    """Where the word goes on, or None where it ends."""
    weight: float = 0.0
    note: str = ""
    role: Literal["", "stem", "irregular", "optional", "backoff"] = ""
    """A stem after its cell's prefix, which is the first pair; a whole irregular form; an optional affix."""


@dataclass(eq=False)
class Sublexicon:
    name: str
    note: str = ""
    entries: list[LexcEntry] = field(default_factory=list)


def suffixed(tags: Tags) -> str:
    return "+".join(("", *tags))


def prefixed(tags: Tags) -> str:
    return "+".join((*tags, ""))


def lexicons(root: Sublexicon) -> list[Sublexicon]:
    """Every lexicon that can be reached, each before those that it first leads to."""
    found: dict[Sublexicon, None] = {}
    waiting = [root]
    while waiting:
        lexicon = waiting.pop()
        if lexicon not in found:
            found[lexicon] = None
            waiting += reversed(dict.fromkeys([entry.then for entry in lexicon.entries if entry.then]))
    return list(found)


def followed_by(
    lexicon: Sublexicon | None, last: Sublexicon, copies: dict[Sublexicon, Sublexicon]
) -> Sublexicon:
    """A copy of some lexicons, with no cycle, that go on in `last` where their words ended."""
    if lexicon is None:
        return last
    if lexicon not in copies:
        entries = [entry._replace(then=followed_by(entry.then, last, copies)) for entry in lexicon.entries]
        copies[lexicon] = Sublexicon(f"{lexicon.name}_{last.name}", entries=entries)
    return copies[lexicon]
