"""What the writers share: the three lines of a word, and its morphs one by one."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import TypeVar

from grammars.dictionary import Dictionary
from grammars.leipzig import UNKNOWN
from grammars.lexicon import UNCHECKED
from grammars.markup import printable
from induction.readers.annotated.records import Kind, Token
from induction.readers.annotated.words import BOUNDARY, Cell, analysed

Column = TypeVar("Column")


@dataclass(frozen=True)
class Settings:
    title: str = "Glossed text"
    language: str = ""
    """The code of the text's writing system, which FLEx matches with one of its project's."""
    gloss_language: str = ""
    """Either code, if empty, is taken from the file or the dictionary."""
    width: int = 80
    """The columns at which aligned lines wrap."""
    marks_guesses: bool = True
    has_glosses: bool = False
    """Whether the grammar has been taught morphs and glosses, and not only lemmas and tags."""
    dictionary: Callable[[], Dictionary] | None = None
    """Gives the lexicon that FLEx's morphs are linked to."""


USUAL = Settings()


def unspaced(text: str) -> str:
    return printable("_".join(text.split()))


def one_line(text: str) -> str:
    return printable(" ".join(text.split()))


def three_lines(token: Token) -> tuple[str, str, str]:
    """The word, its morphs and its gloss. Punctuation alone is copied."""
    if not token.is_word:
        return (unspaced(token.written),) * 3
    return unspaced(token.written), unspaced(token.morphs or token.form), unspaced(token.gloss or UNKNOWN)


def for_reading(token: Token) -> tuple[str, str, str]:
    """The three lines for a person, with guesses marked, no backslashes, and nothing under punctuation."""
    written, morphs, gloss = three_lines(token)
    gloss += UNCHECKED * (token.is_guess and gloss != UNKNOWN)
    return (written, _unescaped(morphs), _unescaped(gloss)) if token.is_word else (written, "", "")


def wrapped(columns: Iterable[Column], size: Callable[[Column], int], width: int) -> Iterator[list[Column]]:
    """Columns in rows that fit a width."""
    row: list[Column] = []
    used = 0
    for column in columns:
        if row and used + size(column) > width:
            yield row
            row, used = [], 0
        row.append(column)
        used += size(column)
    if row:
        yield row


def morph_cells(token: Token, *, are_typed: bool) -> list[Cell]:
    """A word's morphs, each affix with the sign on the side of its stem: `ni-`, `soma`, `=ko`.

    A word whose morphs would not read back as they are stays in one piece. `are_typed` says whether the
    format records their kinds.
    """
    morphs, gloss = unspaced(token.morphs), unspaced(token.gloss)
    pieces, glosses = BOUNDARY.split(morphs), BOUNDARY.split(gloss)
    signs = pieces[1::2]
    glosses = glosses[::2] if gloss else [""] * (len(signs) + 1)
    if len(glosses) == len(signs) + 1 and all(pieces):
        kinds = _kinds(token, pieces[::2], glosses, signs)
        labels = token.morph_pos if len(token.morph_pos) == len(kinds) else ()
        for spelt in (_unescaped, str):
            cells = []
            for n, (morph, own, kind) in enumerate(zip(pieces[::2], glosses, kinds, strict=True)):
                start = (
                    signs[n - 1] if n and (kind in ("suffix", "enclitic") or kinds[n - 1] == "stem") else ""
                )
                end = signs[n] if kind in ("prefix", "proclitic") else ""
                label = labels[n] if labels else token.pos if kind == "stem" else ""
                cells.append(
                    Cell(start + spelt(morph) + end, own and start + own + end, unspaced(label), kind)
                )
            back = analysed(
                token.form, tuple(cell if are_typed else cell._replace(kind=None) for cell in cells)
            )
            if (back.morphs, back.gloss) == (morphs, gloss):
                return cells
    return [Cell(morphs, gloss, unspaced(token.pos), "stem")]


def _kinds(token: Token, morphs: Sequence[str], glosses: Sequence[str], signs: Sequence[str]) -> list[Kind]:
    """Where the token does not say, a stem is what has a gloss in small letters, or else the longest."""
    if len(token.morph_kinds) == len(morphs) and "stem" in token.morph_kinds:
        stems = [n for n, kind in enumerate(token.morph_kinds) if kind == "stem"]
    else:
        lexical = [n for n, gloss in enumerate(glosses) if UNKNOWN in gloss or gloss != gloss.upper()]
        stems = [max(lexical or range(len(morphs)), key=lambda n: len(morphs[n]))]
    kinds: list[Kind] = []
    for n in range(len(morphs)):
        if n in stems:
            kinds.append("stem")
        elif n < stems[0]:
            kinds.append("proclitic" if signs[n] == "=" else "prefix")
        else:
            kinds.append("enclitic" if signs[n - 1] == "=" else "suffix")
    return kinds


def _unescaped(line: str) -> str:
    return re.sub(r"\\([-=~<>‹›\\])", r"\1", line)
