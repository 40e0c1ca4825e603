"""The tokens of a line, and the glossed sentences that a grammar keeps.

A token is whatever stands between spaces. In an `Example`, a token of punctuation is repeated on all three
lines, and `???` on the morph line marks a word about which nothing was said.
"""

from __future__ import annotations

import unicodedata
from collections.abc import Sequence
from typing import NamedTuple

from grammars.leipzig import UNKNOWN
from grammars.model import Example
from grammars.orthography import APOSTROPHES, Orthography, plain

Lines = tuple[str, str]
"""A word's morph line and gloss line."""

_MARKS = APOSTROPHES + "‘"


class Written(NamedTuple):
    """A token, with the punctuation at its edges set apart."""

    before: str
    form: str
    after: str
    key: str
    """The word as the grammar spells it; empty for punctuation alone."""


def peel(token: str, orthography: Orthography) -> Written:
    if token.isalpha():
        return Written("", token, "", orthography.normalize(token))
    if not any(map(str.isalnum, token)):
        return Written("", token, "", "")
    letters = orthography.letters + "-" * (orthography.hyphen == "letter")
    letters += _MARKS * (orthography.apostrophe == "letter")
    inside = [n for n, x in enumerate(token) if unicodedata.category(x)[0] not in "PZ" and x not in "<>=+|`"]
    start, end = inside[0], inside[-1] + 1
    while start and token[start - 1] in letters:
        start -= 1
    while end < len(token) and token[end] in letters:
        end += 1
    return Written(token[:start], token[start:end], token[end:], orthography.normalize(token[start:end]))


def tokens_of(line: str) -> list[str]:
    return [plain(token) or token for token in line.split()]


def said_in(example: Example) -> list[Lines | None]:
    """What an example says of each of its tokens."""
    tokens, morphs, glosses = example.text.split(), example.morphs.split(), example.gloss.split()
    blank = [UNKNOWN] * len(tokens)
    morphs, glosses = (line if len(line) == len(tokens) else blank for line in (morphs, glosses))
    return [
        ("" if morph == UNKNOWN else morph, "" if gloss == UNKNOWN else gloss)
        if any(map(str.isalnum, token)) and not morph == gloss == UNKNOWN
        else None
        for token, morph, gloss in zip(tokens, morphs, glosses, strict=True)
    ]


def example_of(tokens: Sequence[str], said: Sequence[Lines | None], translation: str = "") -> Example:
    """The reverse of `said_in`."""

    def line(which: int) -> str:
        return " ".join(
            (lines and lines[which]) or (UNKNOWN if any(map(str.isalnum, token)) else token)
            for token, lines in zip(tokens, said, strict=True)
        )

    return Example(" ".join(tokens), line(0), line(1), " ".join(translation.split()))
