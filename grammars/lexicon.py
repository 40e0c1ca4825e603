"""A dictionary's entries as the person gave them, with the ids by which their own program knows them.

The classes say how words inflect and are built again and again. The entries are only kept, so that a
dictionary goes back as an update of itself and a glossed morph can name the entry that it belongs to.
"""

from __future__ import annotations

from dataclasses import dataclass
from typing import Literal

Kind = Literal["stem", "prefix", "suffix", "infix", "circumfix", "proclitic", "enclitic", "phrase"]

UNCHECKED = "(?)"
"""What follows a guessed gloss or a predicted form, where people read and correct them as text."""


@dataclass(frozen=True, slots=True)
class Sense:
    gloss: str = ""
    pos: str = ""
    id: str = ""
    definition: str = ""


@dataclass(frozen=True, slots=True)
class LexicalEntry:
    """A stem, an affix or a phrase. Its forms are written without the hyphen or `=` of an affix."""

    headword: str
    kind: Kind = "stem"
    senses: tuple[Sense, ...] = ()
    stem: str = ""
    """The form that affixes attach to (FLEx's lexeme form), where it is not the headword."""
    allomorphs: tuple[str, ...] = ()
    homonym: int = 0
    """Its number among the entries that are spelt alike, or 0."""
    id: str = ""
    language: str = ""
    gloss_language: str = ""
    """The codes of the writing systems that its forms and its glosses were taken from."""
    lift: str = ""
    """The entry as a LIFT file had it, with all that we do not use, such as etymologies and pictures."""
    source: str = ""
    """The file that it came from."""
    bound: bool = False
    """True for a root or stem that is no word by itself, which FLEx writes with a star."""
    variant: bool = False
    """True for an entry that is only a form of another, as `went` is. It is no lexeme or affix of its own."""

    @property
    def key(self) -> str | tuple[str, Kind, int, tuple[Sense, ...]]:
        """What stays the same when a dictionary is taught again: its id, or else all that it means."""
        return self.id or (self.headword, self.kind, self.homonym, self.senses)

    @property
    def forms(self) -> tuple[str, ...]:
        """Every way that it is spelt, the lexeme form first."""
        return tuple(dict.fromkeys((self.stem or self.headword, self.headword, *self.allomorphs)))
