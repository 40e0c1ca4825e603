"""A glossed word as prefixes, one stem and suffixes.

`b-iš~uti-n` over `I.PL-eat-PFV.CVB` is the prefix `b`, the stem `iš~uti` and the suffix `n`. Lines are cut at
`-` and `=` only, so a copy or an infix stays with its stem, as do the halves of a compound.
"""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Sequence
from functools import lru_cache
from typing import Literal, NamedTuple

from grammars import leipzig
from grammars.features import dimension_of
from grammars.leipzig import UNGLOSSED, UNKNOWN, ZERO
from grammars.model import Side, Tags, Word
from grammars.orthography import Orthography

METHOD = "glossed"
"""The method of the classes that are made from glossed text and dictionaries."""

SIDES: tuple[Side, Side] = ("before", "after")

_JOINT = re.compile(r"(?<!\\)([-=])")
_ALSO_WORDS = frozenset({"act", "all", "art", "ben", "form", "mid", "pass", "past", "pot", "real", "sing"})
"""Glosses in small letters that are likelier to be English words than the labels that they spell."""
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
    def tags(self) -> Tags:
        """The glosses of the affixes, copies and infixes, in reading order."""
        before, stem, after = self.morphs[: self.place], self.stem, self.morphs[self.place + 1 :]
        processes = [] if stem.form.isalpha() else root_in(stem.form, stem.gloss)[1]
        return _tags([*(x.gloss for x in before), *processes, *(x.gloss for x in after)])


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


def _tags(glosses: Sequence[str]) -> Tags:
    return tuple([tag_of(gloss) for gloss in glosses if gloss not in (UNKNOWN, UNGLOSSED)])


@lru_cache(maxsize=1 << 13)
def is_lexical(gloss: str) -> bool:
    """Whether a gloss is a word of another language, rather than labels such as `3sg`, `pl` or `PST.UNW`."""

    def is_label(part: str) -> bool:
        short = len(part) < 5 and part not in _ALSO_WORDS
        return part == part.upper() or part[:1].isdigit() or (short and bool(dimension_of(part)))

    caseless = not gloss.isascii() and gloss.upper() == gloss.lower()
    return caseless or not all(map(is_label, re.split(r"[.~>:]", gloss)))


def root_in(stem: str, gloss: str) -> tuple[str, list[str]]:
    """A stem without its copies and infixes, and their glosses, those of the copies first."""
    forms, glosses = leipzig.segments(stem), leipzig.split(gloss)
    hosts = [n for n, form in enumerate(forms) if form.joint != "<>"]
    if len(forms) != len(glosses) or not hosts or _JOINT.search(stem):
        return stem, []
    root = max(hosts, key=lambda n: (is_lexical(glosses[n]), len(forms[n].text)))
    others = sorted(set(range(len(forms))) - {root}, key=lambda n: (n not in hosts, n))
    return leipzig.escape(forms[root].text), [glosses[n] for n in others]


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


def part_of_speech(word: Word, parse: Parse) -> str:
    """The first tag of a taught word, unless that is one of its glosses."""
    own = parse.tags
    return word.tags[0] if word.tags and (len(word.tags) > len(own) or word.tags[0] not in own) else ""


def word_tags(word: Word) -> tuple[Tags, Tags]:
    """The tags that stand before a taught word's lemma, which are its prefixes', and those that follow.

    So `ni-soma` is `1SG+soma+V` as a whole word, just as its class gives it.
    """
    pieces = pieces_of(word.morphs, word.gloss) if word.morphs and word.tags else None
    if pieces and (before := _tags(pieces.glosses[: stem_run(word, pieces)[0]])):
        for start in (1, 0) if len(word.tags) >= len(pieces.forms) else (0, 1):
            if word.tags[start : start + len(before)] == before:
                return before, word.tags[:start] + word.tags[start + len(before) :]
    return (), word.tags


class _Unmarked(dict[int, str]):
    def __missing__(self, code: int) -> str:
        parts = unicodedata.normalize("NFD", chr(code))
        self[code] = "".join(part for part in parts if unicodedata.category(part) != "Mn")
        return self[code]


_UNMARKED = _Unmarked()


def unmarked(text: str) -> str:
    """Some letters without their accents and tone marks."""
    return text if text.isascii() else text.translate(_UNMARKED)
