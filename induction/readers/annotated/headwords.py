"""Headwords as dictionaries write them, with the signs that mark affixes, clitics and bound stems."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from grammars.lexicon import LexicalEntry, Sense
from induction.readers.annotated.alignment import is_alike
from induction.readers.annotated.cleaning import with_plain_signs
from induction.readers.annotated.records import Entry, Kind, Token
from induction.readers.annotated.words import SIGNS, kind_of

_GAP = re.compile(r"-?\s*(?:\.\.\.|…)\s*-?|-\s+-")
_AFFIX = re.compile(r"(pre?f|pfx|su?f|af|inf?x|infix|circ|.*clit)", re.IGNORECASE)


def plain(written: str) -> str:
    """`-ta` is `ta`, the bound root `*elak` is `elak`, and the circumfix `ge-...-t` is `ge…t`."""
    inner = with_plain_signs(written).strip(SIGNS + " ").removeprefix("*")
    return _GAP.sub("…", inner) if "-" in inner else inner


def kind_written(written: str) -> Kind:
    written = with_plain_signs(written)
    if "-" in written and "…" in plain(written):
        return "circumfix"
    kind = kind_of(written)
    return "phrase" if kind == "stem" and " " in written else kind


def kind_listed(written: str, pos: str, glosses: Sequence[str]) -> Kind:
    """A hyphen marks a bound root, as in `-soma` 'read', unless the category or the gloss is an affix's."""
    kind = kind_written(written)
    is_affix = _AFFIX.match(pos) or all(gloss == gloss.upper() != "" for gloss in glosses or [""])
    return "stem" if kind in ("prefix", "suffix", "infix") and not is_affix else kind


def is_bound(written: str, kind: Kind) -> bool:
    """Whether a headword is a root that is marked as no word by itself, as `-soma` is."""
    return kind == "stem" and kind_written(written) in ("prefix", "suffix", "infix")


class Meaning(NamedTuple):
    """One sense of a headword."""

    pos: str = ""
    gloss: str = ""
    definition: str = ""
    id: str = ""


def entries_of(article: LexicalEntry, meanings: Sequence[Meaning], line: int) -> Iterator[Entry]:
    """A headword once for each part of speech that its meanings have. The first keeps the whole article."""
    senses = dict.fromkeys(Sense(x.gloss or x.definition, x.pos, x.id) for x in meanings)
    kept: tuple[LexicalEntry, ...] = (replace(article, senses=tuple(senses)),)
    for pos in dict.fromkeys(meaning.pos for meaning in meanings):
        own = [meaning for meaning in meanings if meaning.pos == pos]
        glosses = tuple(dict.fromkeys(x.gloss for x in own if x.gloss))
        definition = "; ".join(dict.fromkeys(x.definition for x in own if x.definition))
        spelling = article.homonym, article.stem, article.allomorphs
        yield Entry(article.headword, article.kind, pos, glosses, definition, *spelling, line=line, kept=kept)
        kept = ()


def others(headword: str, variants: Iterable[str]) -> tuple[str, ...]:
    return tuple(each for each in dict.fromkeys(map(plain, variants)) if each and each != headword)


def tags_of(label: str) -> tuple[str, ...]:
    """`Obl., pl.` and `Obl (pl)` are two tags, and `NOM(1;SG)` is one."""
    return tuple(tag.rstrip(".") for tag in re.findall(r"[^\s,;().][^\s,;()]*(?:\([^()]*\))?", label))


def inflected(headword: str, written: str, label: str) -> Token:
    """A listed form. Dictionaries write `-s` for the headword with that ending, and `~s` too.

    `auf-` is the headword with that prefix, unless it is spelt like the headword, and so is one of its stems.
    """
    tags, written = tags_of(label), with_plain_signs(written)
    if written.startswith("~"):
        return Token(headword + written[1:], headword, tags)
    kind = kind_of(written)
    if kind == "suffix":
        return Token("", headword, tags, morphs=headword + written, morph_kinds=("stem", kind))
    if kind == "prefix":
        if is_alike(written, headword) or (len(written) > 3 and written[:2] == headword[:2]):
            return Token("", headword, tags, morphs=plain(written))
        return Token(
            plain(written) + headword, headword, tags, morphs=written + headword, morph_kinds=(kind, "stem")
        )
    return Token(written, headword, tags)
