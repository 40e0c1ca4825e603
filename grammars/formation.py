"""Patterns that make words out of other words: clitics, compounds and derivation.

A pattern names its parts by their tags, and a class by a lemma in it, so it outlives any rebuilding of the
classes. It applies once, to listed words, after the spelling rules. `grammars.formed` says what it makes, and
`grammars.decomposing` takes a word apart by it.
"""

from __future__ import annotations

import zlib
from collections.abc import Callable, Iterable
from dataclasses import astuple, dataclass, replace
from typing import Literal

Kind = Literal["clitic", "compound", "derivation"]
Status = Literal["proposed", "approved", "rejected"]

SHORTEST, LONGEST_MINIMUM = 3, 20
"""The fewest letters in a part of a compound, as a rule and at the most."""

ANY = "*"
"""How no tags are written. Any word will then do."""


@dataclass(frozen=True, slots=True)
class Pattern:
    kind: Kind
    base: tuple[str, ...]
    """The tags that a clitic's host must have among its own. For the first part of a compound, and for
    derivation, one tag or none stands for the lemmas that have it, and several for the words with just
    those."""
    change: tuple[str, str] = ("", "")
    """How the base must end, and what that becomes: `("", "s")` is a linking s."""
    clitics: tuple[str, ...] = ()
    """Each with `=` towards its host, as in `=se` and `l'=`. `=se=lo` is two."""
    head: tuple[str, ...] = ()
    """The tags that the last part of a compound must have, which gives the compound its inflection. For
    derivation, the part of speech of `like`, since a lemma may have several."""
    shortest: int = SHORTEST
    """The fewest letters in each part of a compound."""
    like: str = ""
    """A lemma that the derived words inflect like."""
    prefix: str = ""
    """What derivation puts before the base."""
    gloss: str = ""
    """That of the derivational affix, or of the linking element."""
    note: str = ""
    status: Status = "approved"
    after: str = ""
    not_after: str = ""
    """Of the letters in these two, a base has one of `after` last. They state vowel harmony."""

    @property
    def is_conversion(self) -> bool:
        """Whether it derives with no affix. Such words are analyzed, and never offered in a lemma's table."""
        return self.kind == "derivation" and self.change[0] == self.change[1] and not self.prefix

    @property
    def place(self) -> str:
        """A digest of what stays the same when a pattern is learnt again from more words."""
        return _digest((self.kind, self.base, self.change, self.head, self.prefix))

    @property
    def digest(self) -> str:
        return f"{self.place}.{_digest(astuple(self))}"

    def changed(self, word: str) -> str | None:
        """A base as it stands in the new word; None if it does not end as it must."""
        old, new = self.change
        if not word.endswith(old) or word == old:
            return None
        last = next((x for x in reversed(word) if x in self.after + self.not_after), None)
        return word.removesuffix(old) + new if not self.after or (last and last in self.after) else None

    def __str__(self) -> str:
        """`V;GER -ando → -ándo + =le =se`, `N + s + N`, or `V -ar → N -ación, like nación`."""
        (old, new), after = self.change, f" after {' '.join(self.after)}" * bool(self.after)
        base, ending = (
            (";".join(self.base) or "any") + f" -{old}" * bool(old),
            f"-{new}" * bool(new and old != new),
        )
        if self.kind == "derivation":
            affixes = " ".join(filter(None, (self.prefix and f"{self.prefix}-", ending))) or "Ø"
            return f"{base} → {' '.join((*self.head, affixes))}{after}, like {self.like}"
        change = "" if old == new else f" → {ending or 'Ø'}" if old else f" + {new}"
        return f"{base}{after}{change} + {' '.join(self.clitics) or ';'.join(self.head) or 'any'}"


def _digest(values: object) -> str:
    return f"{zlib.crc32(repr(values).encode()):08x}"[:6]


@dataclass(frozen=True, slots=True)
class Formation:
    """A grammar's patterns, and which of them are ours."""

    patterns: tuple[Pattern, ...] = ()
    learnt: tuple[str, ...] = ()
    """The digests of those that we wrote. Of one that a person has since changed, judged or deleted, only the
    `place` is kept."""

    @property
    def approved(self) -> tuple[Pattern, ...]:
        """Those that make words."""
        return tuple(pattern for pattern in self.patterns if pattern.status == "approved")

    @property
    def given(self) -> tuple[Pattern, ...]:
        """Those that a person wrote, changed or judged."""
        return tuple(pattern for pattern in self.patterns if pattern.digest not in self.learnt)

    @property
    def _settled(self) -> tuple[str, ...]:
        """The places of the patterns that were ours until a person acted on them."""
        present = {pattern.digest for pattern in self.patterns}
        return tuple(dict.fromkeys(x.partition(".")[0] for x in self.learnt if x not in present))

    def relearnt(self, patterns: Iterable[Pattern]) -> Formation:
        """With other patterns for ours, but none in a place that a person has settled.

        There, our other clitics stay as they are, and further ones are only proposed.
        """
        given = self.given
        settled = {*self._settled, *(x.place for x in given)}
        new = [x for x in self.approved if x.place in settled and x not in given]
        for pattern in patterns:
            there = [x for x in (*given, *new) if x.place == pattern.place]
            further = tuple(x for x in pattern.clitics if all(x not in own.clitics for own in there))
            if pattern.place not in settled:
                new += [replace(pattern, clitics=further)] * bool(further or not there)
            elif further and any(x.status == "approved" for x in there):
                new.append(replace(pattern, clitics=further, status="proposed"))
        return Formation((*given, *new), (*self._settled, *(x.digest for x in new)))

    def replaced(self, old: Pattern | None, *new: Pattern) -> Formation:
        """With a person's patterns where another stood, or else at the end."""
        at = self.patterns.index(old) if old else len(self.patterns)
        patterns = tuple(dict.fromkeys((*self.patterns[:at], *new, *self.patterns[at + 1 :])))
        theirs = {x.digest for x in (old, *new) if x}
        learnt = (x.partition(".")[0] if x in theirs else x for x in self.learnt)
        return Formation(patterns, tuple(dict.fromkeys(learnt)))

    def renamed(self, rename: Callable[[tuple[str, ...]], tuple[str, ...]]) -> Formation:
        """With other names for some tags and glosses. Ours stay ours."""
        new = {
            x: replace(x, base=rename(x.base), head=rename(x.head), gloss="".join(rename((x.gloss,))))
            for x in self.patterns
        }
        digests = {old.digest: x.digest for old, x in new.items()}
        return Formation(tuple(dict.fromkeys(new.values())), tuple(digests.get(x, x) for x in self.learnt))

    def merged(self, other: Formation) -> Formation:
        """With what a person has given and refused in another copy of the grammar."""
        given = tuple(dict.fromkeys(self.given + other.given))
        ours = [pattern for pattern in self.patterns if pattern.digest in self.learnt]
        return Formation(given, self._settled + other._settled).relearnt(ours)


def is_clitic(tag: str) -> bool:
    """Whether a tag stands for a clitic: `dámelo` has `=me` and `=lo` after the tags of its host."""
    return len(tag) > 1 and (tag[0] == "=") != (tag[-1] == "=")


def clitic_tags(clitics: str) -> tuple[str, ...]:
    """`=se` and `=lo`, for `=se=lo`."""
    return tuple(f"={x}" if clitics[0] == "=" else f"{x}=" for x in clitics.split("=") if x)
