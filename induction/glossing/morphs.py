"""A glossed word as prefixes, one stem and suffixes.

`b-iš~uti-n` over `I.PL-eat-PFV.CVB` is the prefix `b`, the stem `iš~uti` and the suffix `n`. Lines are cut at
`-` and `=` only, so a copy or an infix stays with its stem, as do the halves of a compound.
"""

from __future__ import annotations

import re
from collections.abc import Sequence
from functools import lru_cache
from typing import Literal, NamedTuple

from grammars import leipzig
from grammars.leipzig import UNGLOSSED, UNKNOWN, ZERO
from grammars.model import Side, Word
from grammars.orthography import Orthography

METHOD = "glossed"
"""The method of the classes that are made from glossed text and dictionaries."""

SIDES: tuple[Side, Side] = ("before", "after")

_JOINT = re.compile(r"(?<!\\)([-=])(?![^<>]*>)")
_NOT_IN_TAGS = str.maketrans({";": ",", "+": ".", " ": "_", "\\": None})


class Morph(NamedTuple):
    """A form with a meaning. Homonyms are different morphs, and allomorphs are shapes of one."""

    form: str
    """As on a morph line, and normalised like a word."""
    gloss: str
    side: Side | Literal["stem"] = "stem"
    joint: str = ""
    """The sign between an affix and the rest of its word."""

    @property
    def letters(self) -> str:
        return letters_of(self.form)

    @property
    def is_known(self) -> bool:
        return UNKNOWN not in self.gloss and UNKNOWN not in self.form and self.gloss != UNGLOSSED


class Parse(NamedTuple):
    """The morphs of one word, in reading order."""

    morphs: tuple[Morph, ...]
    place: int
    """Which of them is the stem."""

    @property
    def stem(self) -> Morph:
        return self.morphs[self.place]

    def outwards(self, side: Side) -> tuple[Morph, ...]:
        """The affixes on one side, the nearest to the stem first."""
        return self.morphs[self.place + 1 :] if side == "after" else self.morphs[: self.place][::-1]

    def line(self, texts: Sequence[str]) -> str:
        """One text for each morph, with the signs between them."""
        return "".join(
            [
                text + morph.joint if morph.side == "before" else morph.joint + text
                for morph, text in zip(self.morphs, texts, strict=True)
            ]
        )

    @property
    def gloss(self) -> str:
        return self.line([morph.gloss for morph in self.morphs])

    @property
    def tags(self) -> tuple[str, ...]:
        return tuple([tag_of(morph.gloss) for morph in self.morphs if morph.side != "stem"])


class Pieces(NamedTuple):
    """A word's two lines, cut alike, before it is known which piece is the stem."""

    forms: list[str]
    glosses: list[str]
    joints: list[str]

    def parse(self, start: int, end: int, orthography: Orthography) -> Parse:
        """The parse whose stem is some run of the pieces."""
        forms = [ZERO if not leipzig.letters(x) else orthography.normalize(x) for x in self.forms]
        before = (Morph(forms[n], self.glosses[n], "before", self.joints[n]) for n in range(start))
        after = (
            Morph(forms[n], self.glosses[n], "after", self.joints[n - 1]) for n in range(end, len(forms))
        )
        stem = Morph(self.run(forms, start, end), self.run(self.glosses, start, end))
        return Parse((*before, stem, *after), start)

    def run(self, texts: list[str], start: int, end: int) -> str:
        return texts[start] + "".join(self.joints[n - 1] + texts[n] for n in range(start + 1, end))


def pieces_of(morphs: str, gloss: str) -> Pieces | None:
    """None unless the two lines have a gloss for each morph."""
    forms, glosses = _JOINT.split(morphs), _JOINT.split(gloss)
    if len(forms) != len(glosses) or not all(forms) or not all(glosses):
        return None
    return Pieces(forms[::2], glosses[::2], forms[1::2])


@lru_cache(maxsize=1 << 13)
def letters_of(line: str) -> str:
    """The letters of a morph line, in the order in which they are written."""
    if line.isalpha():
        return leipzig.letters(line)
    return "".join(map(leipzig.letters, leipzig.split(re.sub(r"(?<!\\)[<>‹›]", "-", line))))


@lru_cache(maxsize=1 << 12)
def tag_of(gloss: str) -> str:
    """A gloss or a part of speech as one tag of an analysis."""
    return gloss.translate(_NOT_IN_TAGS)


def stem_run(word: Word, pieces: Pieces) -> tuple[int, int]:
    """Which pieces of a taught word are its stem: those that spell its lemma, or else that are not tags."""
    size = len(pieces.forms)
    if size == 1:
        return 0, 1
    lemma, untagged = word.lemma.casefold(), [tag_of(gloss) not in word.tags for gloss in pieces.glosses]
    letters = [letters_of(form).casefold() for form in pieces.forms]
    runs = [(start, end) for start in range(size) for end in range(start + 1, size + 1)]
    if spelling := [(start, end) for start, end in runs if "".join(letters[start:end]) == lemma]:
        return max(spelling, key=lambda run: (all(untagged[run[0] : run[1]]), run[0] - run[1]))
    place = max(range(size), key=lambda n: (untagged[n], lemma[:2] == letters[n][:2], len(letters[n])))
    return place, place + 1


def parse_of(word: Word, orthography: Orthography) -> Parse | None:
    """The morphs of a taught word, if it has a gloss for each."""
    pieces = pieces_of(word.morphs, word.gloss)
    return pieces and pieces.parse(*stem_run(word, pieces), orthography)


def written_forms(word: Word) -> list[str]:
    """The morphs of a word's parse as its morph line has them, capitals and all."""
    if not (pieces := pieces_of(word.morphs, word.gloss)):
        return []
    start, end = stem_run(word, pieces)
    return [*pieces.forms[:start], pieces.run(pieces.forms, start, end), *pieces.forms[end:]]
