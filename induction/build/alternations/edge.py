"""A grammar and its corpus, simplified for finding alternations at one edge of the stem.

Every letter is one character. For prefixes every string is reversed, so the search knows only endings.
"""

from __future__ import annotations

import unicodedata
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property
from itertools import chain
from typing import NamedTuple

from grammars.model import Grammar, InflectionClass, Side
from grammars.spelling import Item, LetterSet, Rewrite
from induction.letters import Letters
from induction.vowels import find_vowels

PLUS = Item("boundary")

_RAREST = 2000
"""A letter seen less than once in this many distinct words is foreign, and is left out of letter sets."""


class ClassAtEdge(NamedTuple):
    id: str
    endings: tuple[str, ...]
    stems: tuple[str, ...]
    slots: tuple[tuple[str, ...], ...]
    """The affixes of each slot on this side, innermost first."""


class Finding(NamedTuple):
    """A rule that the corpus supports."""

    rewrite: Rewrite
    classes: tuple[str, ...]
    sets: tuple[LetterSet, ...]
    support: int
    """The number of stems that show it."""


@dataclass(frozen=True)
class StemEdge:
    side: Side
    words: frozenset[str]
    classes: tuple[ClassAtEdge, ...]
    """Largest first."""
    alphabet: frozenset[str]
    vowels: frozenset[str]
    letters: Letters

    @cached_property
    def starts(self) -> frozenset[str]:
        return frozenset(word[:end] for word in self.words for end in range(1, len(word) + 1))

    def spelled(self, coded: str) -> str:
        return self.letters.decode(coded if self.side == "after" else coded[::-1])

    def base(self, letter: str) -> str:
        """A letter without its accents."""
        parts = unicodedata.normalize("NFD", self.spelled(letter))
        return "".join(part for part in parts if not unicodedata.combining(part))

    def inflects(self, letters: str) -> bool:
        """Whether some letters are a common affix on bare stems, and so no part of a stem."""
        takers = (p for p in self.classes if "" in p.endings and letters in sum(p.slots, p.endings))
        return bool(letters) and 4 * sum(len(p.stems) for p in takers) >= len(self.classes[0].stems)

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


def has_allomorphs(grammar: Grammar, cls: InflectionClass) -> bool:
    """Such a class lists its alternations, and a rule would make them a second time."""
    return any(affix.allomorphs for name in cls.slots for affix in grammar.slot(name).affixes)


def stem_edges(grammar: Grammar, counts: Mapping[str, int]) -> Iterator[StemEdge]:
    """One for each side that has affixes, without the classes that have slots on the other side."""
    classes = [cls for cls in grammar.classes if cls.status != "rejected" and cls.citation.arity == 1]
    classes = [cls for cls in classes if not has_allomorphs(grammar, cls)]
    classes.sort(key=lambda cls: -len(cls.lexemes))
    stems = {cls.id: [lexeme.stem[0] for lexeme in cls.listed] for cls in classes}
    sides: tuple[Side, ...] = ("after", "before")
    affixes = {(side, cls.id): _affixes(grammar, cls, side) for side in sides for cls in classes}
    pieces = [piece for groups in affixes.values() for group in groups for piece in group]
    # Cutting every word into letters is slow, and only those with marks or multigraphs need it.
    strings = chain(counts, pieces, *stems.values())
    letters = Letters(
        grammar.orthography, (x for x in strings if grammar.orthography.multigraphs or not x.isalpha())
    )
    code = letters.coded.get
    words = [code(word, word) for word in sorted(counts)]
    alphabet = frozenset(letter for letter, n in Counter("".join(words)).items() if n >= len(words) / _RAREST)
    vowels = find_vowels(words) & alphabet
    for side, step in zip(sides, (1, -1), strict=True):
        found = []
        for cls in classes:
            groups = (stems[cls.id], *affixes[side, cls.id])
            own, endings, *slots = (tuple(code(x, x)[::step] for x in group) for group in groups)
            if endings == ("",) and slots:
                endings = tuple(dict.fromkeys(sum(slots, endings)))
            if any(endings) and all(grammar.slot(name).side == side for name in cls.slots):
                found.append(ClassAtEdge(cls.id, endings, own, tuple(slots)))
        if found:
            yield StemEdge(side, frozenset(w[::step] for w in words), tuple(found), alphabet, vowels, letters)


def _affixes(grammar: Grammar, cls: InflectionClass, side: Side) -> list[list[str]]:
    """The affixes on one side: of the cells that have none on the other, and then of each slot."""
    pairs = (cell.template.literals[:: 1 if side == "after" else -1] for cell in cls.cells)
    slots = (slot for slot in map(grammar.slot, cls.slots) if slot.side == side)
    cells = list(dict.fromkeys(near for far, near in pairs if not far))
    return [cells, *([affix.form for affix in slot.affixes if affix.form] for slot in slots)]
