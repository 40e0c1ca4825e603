"""Morph lines and gloss lines, written by the Leipzig Glossing Rules.

`-` stands between morphs, `=` beside a clitic and `~` beside a copy, and `<>` goes around an infix:
`s<um>u~sulat=ako` is glossed `<AV>IPFV~write=1SG`. `Ø` is a morph with no letters. A backslash makes the
next character an ordinary letter, for a language that writes a hyphen.
"""

from __future__ import annotations

import re
from collections.abc import Iterable
from typing import NamedTuple

ZERO = "Ø"
UNKNOWN = "???"
"""The gloss of a stem that is not known."""
UNGLOSSED = "?"
"""That of an affix that has no label."""

_INFIX = r"[<‹]([^-=<>‹›]*)[>›]"
"""Any other angle bracket is part of a gloss: `1>2` is the first person acting on the second."""
_TOKEN = re.compile(rf"\\(.)|{_INFIX}|([-=~])|(.)", re.DOTALL)
_SIGN = re.compile(r"[-=~<>‹›\\]")


class Segment(NamedTuple):
    """One morph of a line, or one gloss."""

    text: str
    joint: str = "-"
    """The sign before it: `-`, `=` or `~`; none for the first, and `<>` for an infix."""


def segments(line: str) -> list[Segment]:
    """The morphs or glosses of one word. An infix comes just before its host, wherever it is written."""
    found: list[Segment] = []
    text, joint, hosted = "", "", False
    for escaped, infix, sign, plain in _TOKEN.findall(line):
        if sign:
            found += [Segment(text, joint)] * bool(text or not hosted)
            text, joint, hosted = "", sign, False
        elif escaped or plain:
            text += escaped or plain
        else:
            found.append(Segment(infix, "<>"))
            hosted = True
    return found + [Segment(text, joint)] * bool(text or (line and not hosted))


def split(line: str) -> list[str]:
    """The texts of a word's `segments`."""
    return line.split("-") if line.replace("-", "").isalnum() else [x.text for x in segments(line)]


def letters(morph: str) -> str:
    """What a morph adds to a word: a zero morph adds nothing."""
    return "" if morph in (ZERO, "∅") else morph


def escape(text: str) -> str:
    """Some text as one morph or one gloss, whatever signs it has."""
    return _SIGN.sub(r"\\\g<0>", text)


def gloss_of(tags: Iterable[str]) -> str:
    """Tags as the gloss of one morph. `Case=Nom` becomes `Case:Nom`, since `=` would begin a clitic."""
    gloss = ".".join(tags).replace("=", ":")
    return re.sub(r"[-~\\]", "_", gloss) if not re.search(_INFIX, gloss) else _SIGN.sub("_", gloss)


def join(morphs: Iterable[str]) -> str:
    """Morphs or glosses as one line with hyphens."""
    return "-".join(escape(morph) or ZERO for morph in morphs)
