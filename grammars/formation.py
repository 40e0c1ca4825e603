"""Patterns that make words out of other words: clitics, compounds and derivation.

A pattern names its parts by their tags, and a class by a lemma in it, so it outlives any rebuilding of the
classes. It applies once, to listed words, after the spelling rules. `grammars.formed` says what it makes.
"""

from __future__ import annotations

import zlib
from collections.abc import Iterable
from dataclasses import astuple, dataclass
from typing import Literal

Kind = Literal["clitic", "compound", "derivation"]

SHORTEST = 3


@dataclass(frozen=True, slots=True)
class Pattern:
    kind: Kind
    base: tuple[str, ...]
    """The tags that a clitic's host must have among its own. For the first part of a compound, and for
    derivation, one tag stands for the lemmas that have it, and several for the words that have just those."""
    change: tuple[str, str] = ("", "")
    """How the base must end, and what that becomes: `("", "s")` is a linking s."""
    clitics: tuple[str, ...] = ()
    """Each with `=` towards its host, as in `=se` and `l'=`. `=se=lo` is two."""
    head: tuple[str, ...] = ()
    """The tags that the last part of a compound must have. It gives the compound its inflection."""
    shortest: int = SHORTEST
    """The fewest letters in each part of a compound."""
    like: str = ""
    """A lemma whose class the derived words join."""
    prefix: str = ""
    """What derivation puts before the base."""
    note: str = ""

    @property
    def digest(self) -> str:
        return f"{zlib.crc32(repr(astuple(self)).encode()):08x}"

    def changed(self, word: str) -> str | None:
        """A base as it stands in the new word; None if it does not end as it must."""
        old, new = self.change
        return word.removesuffix(old) + new if word.endswith(old) and word != old else None


@dataclass(frozen=True, slots=True)
class Formation:
    """A grammar's patterns, and which of them are ours."""

    patterns: tuple[Pattern, ...] = ()
    learnt: tuple[str, ...] = ()
    """The digests of those that we wrote. A person has changed or deleted one that no pattern has."""

    @property
    def given(self) -> tuple[Pattern, ...]:
        """Those that a person wrote or changed."""
        return tuple(pattern for pattern in self.patterns if pattern.digest not in self.learnt)

    @property
    def refused(self) -> tuple[str, ...]:
        present = {pattern.digest for pattern in self.patterns}
        return tuple(digest for digest in self.learnt if digest not in present)

    def relearnt(self, patterns: Iterable[Pattern]) -> Formation:
        """With other patterns for ours, but none that a person has given or refused."""
        given, refused = self.given, self.refused
        new = [x for x in patterns if x.digest not in refused and x not in given]
        return Formation((*given, *new), (*refused, *(pattern.digest for pattern in new)))

    def merged(self, other: Formation) -> Formation:
        """With what a person has given and refused in another copy of the grammar."""
        refused = tuple(dict.fromkeys(self.refused + other.refused))
        ours = [pattern for pattern in self.patterns if pattern.digest in self.learnt]
        return Formation(tuple(dict.fromkeys(self.given + other.given)), refused).relearnt(ours)


def is_clitic(tag: str) -> bool:
    """Whether a tag stands for a clitic: `dámelo` has `=me` and `=lo` after the tags of its host."""
    return len(tag) > 1 and (tag[0] == "=") != (tag[-1] == "=")


def clitic_tags(clitics: str) -> tuple[str, ...]:
    """`=se` and `=lo`, for `=se=lo`."""
    return tuple(f"={x}" if clitics[0] == "=" else f"{x}=" for x in clitics.split("=") if x)
