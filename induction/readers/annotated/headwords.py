"""Headwords as dictionaries write them, with the signs that mark affixes, clitics and bound stems."""

from __future__ import annotations

import re
from collections.abc import Iterable

from induction.readers.annotated.records import Kind, Token
from induction.readers.annotated.words import SIGNS, kind_of

_GAP = re.compile(r"-?\s*(?:\.\.\.|…)\s*-?|-\s+-")


def plain(written: str) -> str:
    """`-ta` is `ta`, the bound root `*elak` is `elak`, and the circumfix `ge-...-t` is `ge…t`."""
    inner = written.strip(SIGNS + " ").removeprefix("*")
    return _GAP.sub("…", inner) if "-" in inner else inner


def kind_written(written: str) -> Kind:
    if "-" in written and "…" in plain(written):
        return "circumfix"
    kind = kind_of(written)
    return "phrase" if kind == "stem" and " " in written else kind


def others(headword: str, variants: Iterable[str]) -> tuple[str, ...]:
    return tuple(each for each in dict.fromkeys(map(plain, variants)) if each and each != headword)


def tags_of(label: str) -> tuple[str, ...]:
    """`Obl., pl.` and `Obl (pl)` are two tags, and `NOM(1;SG)` is one."""
    return tuple(tag.rstrip(".") for tag in re.findall(r"[^\s,;().][^\s,;()]*(?:\([^()]*\))?", label))


def inflected(headword: str, written: str, label: str) -> Token:
    """A listed form. Dictionaries write `-s` for the headword with that ending, and `~s` too."""
    tags = tags_of(label)
    if written.startswith("~"):
        return Token(headword + written[1:], headword, tags)
    kind = kind_of(written)
    if kind == "suffix":
        return Token("", headword, tags, morphs=headword + written, morph_kinds=("stem", kind))
    if kind == "prefix":
        return Token("", headword, tags, morphs=written + headword, morph_kinds=(kind, "stem"))
    return Token(written, headword, tags)
