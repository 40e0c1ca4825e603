"""A grammar and its corpus, simplified for finding alternations at one edge of the stem.

Every letter is one character. For prefixes every string is reversed, so the search knows only endings.
"""

from __future__ import annotations

import unicodedata
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from typing import NamedTuple

from grammars.model import Grammar, InflectionClass, Side
from grammars.spelling import Item, LetterSet, Rewrite
from induction.alternations.vowels import find_vowels
from induction.letters import Letters

PLUS = Item("boundary")

_RAREST = 2000
"""A letter seen less than once in this many distinct words is foreign, and is left out of letter sets."""


class Paradigm(NamedTuple):
    id: str
    endings: tuple[str, ...]
    stems: tuple[str, ...]


class Finding(NamedTuple):
    """A rule that the corpus supports."""

    rewrite: Rewrite
    classes: tuple[str, ...]
    sets: tuple[LetterSet, ...]
    support: int
    """The number of stems that show it."""


@dataclass(frozen=True)
class View:
    side: Side
    words: frozenset[str]
    paradigms: tuple[Paradigm, ...]
    """Largest first."""
    alphabet: frozenset[str]
    vowels: frozenset[str]
    letters: Letters

    def spelled(self, coded: str) -> str:
        return self.letters.decode(coded if self.side == "after" else coded[::-1])

    def base(self, letter: str) -> str:
        """A letter without its accents."""
        parts = unicodedata.normalize("NFD", self.spelled(letter))
        return "".join(part for part in parts if not unicodedata.combining(part))

    def item(self, letters: Iterable[str]) -> Item:
        return Item("letters", tuple(sorted(map(self.spelled, letters))))

    def named(self, name: str, letters: Iterable[str]) -> LetterSet:
        return LetterSet(name, self.item(letters).values)

    def rewrite(self, changes: Iterable[tuple[str, str]], inner: list[Item], outer: list[Item]) -> Rewrite:
        """The rule with `inner` towards the stem and `outer` towards the affix, each as for a suffix."""
        spelled = tuple(sorted((self.spelled(old), self.spelled(new)) for old, new in changes))
        if self.side == "after":
            return Rewrite(spelled, tuple(inner), tuple(outer))
        return Rewrite(spelled, tuple(reversed(outer)), tuple(reversed(inner)))


def views(grammar: Grammar, counts: Mapping[str, int]) -> Iterator[View]:
    """A view for each side of the word that has affixes."""
    classes = [cls for cls in grammar.classes if cls.status != "rejected" and cls.citation.arity == 1]
    classes.sort(key=lambda cls: -len(cls.lexemes))
    stems = {cls.id: [lexeme.stem[0] for lexeme in cls.listed] for cls in classes}
    sides: tuple[Side, ...] = ("after", "before")
    affixes = {(side, cls.id): _affixes(grammar, cls, side) for side in sides for cls in classes}
    pieces = (piece for group in (*stems.values(), *affixes.values()) for piece in group)
    letters = Letters(grammar.orthography, {*counts, *pieces})
    words = [letters.coded[word] for word in sorted(counts)]
    alphabet = frozenset(letter for letter, n in Counter("".join(words)).items() if n >= len(words) / _RAREST)
    vowels = find_vowels(words) & alphabet
    for side, step in zip(sides, (1, -1), strict=True):
        paradigms = tuple(
            Paradigm(cls.id, *(tuple(letters.coded[x][::step] for x in xs) for xs in (own, stems[cls.id])))
            for cls in classes
            if any(own := affixes[side, cls.id])
        )
        if paradigms:
            yield View(side, frozenset(word[::step] for word in words), paradigms, alphabet, vowels, letters)


def _affixes(grammar: Grammar, cls: InflectionClass, side: Side) -> list[str]:
    """What can stand next to the stem on one side, with nothing on the other."""
    pairs = (cell.template.literals[:: 1 if side == "after" else -1] for cell in cls.cells)
    affixes = [near for far, near in pairs if not far]
    if "" in affixes:
        slots = (slot for slot in map(grammar.slot, cls.slots) if slot.side == side)
        affixes += [affix.form for slot in slots for affix in slot.affixes]
    return list(dict.fromkeys(affixes))
