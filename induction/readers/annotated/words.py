"""A word's token, from its spelling and the cells of the morph, gloss and part-of-speech lines under it."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache
from typing import NamedTuple

from grammars.leipzig import UNKNOWN, escape, split
from grammars.lexicon import UNCHECKED
from induction.readers.annotated.cleaning import SIGNS as SIGNS, clean_gloss, clean_morphs, peeled, tidy
from induction.readers.annotated.records import Kind, Token

BOUNDARY = re.compile(r"(?<!\\)([-=~])")
_EDGES = re.compile(r"^[-=~]+|(?<![-=~\\])[-=~]+$")
_MAY_BE_LETTERS = ("?", "!", ":")


class Cell(NamedTuple):
    """A morph, or a run of them, with what stands under it. A sign at its edge binds it: `ni-`, `=ko`."""

    morph: str
    gloss: str = ""
    pos: str = ""
    kind: Kind | None = None


def bare(written: str) -> Token:
    """The token of a word that has no analysis."""
    return analysed(written, ())


@lru_cache(maxsize=1 << 16)
def analysed(written: str, cells: tuple[Cell, ...]) -> Token:
    """`Nikasoma,` over `ni-`, `ka-` and `soma` is the form `Nikasoma` with the morphs `ni-ka-soma`."""
    before, form, after = peeled(tidy(written))
    if not cells or not any(map(str.isalnum, form)):
        return Token(form, before=before, after=after)
    cells = tuple(
        Cell(clean_morphs(m, form), clean_gloss(g), clean_gloss(p), kind) for m, g, p, kind in cells
    )
    if any(cell.gloss.rstrip(SIGNS).endswith(UNCHECKED) for cell in cells):
        return Token(form, before=before, after=after, is_guess=True)
    if not cells[0].morph:
        return Token(form, gloss=".".join(cells[0].gloss.split()), before=before, after=after)
    morphs, gloss, pos, kinds = _joined(cells)
    start, end = _punctuation_of(morphs)
    # Where the morph line repeats a sign and the gloss does not, the sign may be a letter: `ka:` or `!oa`.
    said = gloss.replace(UNKNOWN, "x")
    is_repeated = morphs.replace(UNKNOWN, "x").endswith(after[:1] + end[1:])
    if (sign := after[:1]) in _MAY_BE_LETTERS and is_repeated and not said.endswith(sign):
        form, after, end = form + sign, after[1:], end[1:]
    if (sign := before[-1:]) in _MAY_BE_LETTERS and start.endswith(sign) and not said.startswith(sign):
        before, form, start = before[:-1], sign + form, start[:-1]
    morphs = morphs.removeprefix(start).removesuffix(end)
    gloss = _without(gloss, start, end)
    stems = [label for label, kind in zip(pos, kinds, strict=False) if kind == "stem"]
    return Token(
        form,
        pos=pos[0] if len(pos) == 1 else stems[-1] if stems else "",
        morphs="" if morphs == UNKNOWN else morphs,
        gloss=gloss,
        morph_pos=pos if len(pos) == size(morphs) else (),
        morph_kinds=kinds if len(kinds) == size(morphs) > 1 else (),
        before=before,
        after=after,
    )


def with_punctuation(tokens: Sequence[Token], is_spaced: Sequence[bool]) -> tuple[Token, ...]:
    """Each piece of punctuation joins the word that it touches, given which tokens a space follows."""
    joined: list[Token] = []
    is_touching = False
    for token, is_last in zip(tokens, is_spaced, strict=True):
        if not is_touching or (token.is_word and joined[-1].is_word) or len(joined[-1].written) > 300:
            joined.append(token)
        elif token.is_word:
            joined[-1] = replace(token, before=joined[-1].written)
        elif joined[-1].is_word:
            joined[-1] = replace(joined[-1], after=joined[-1].after + token.form)
        else:
            joined[-1] = Token(joined[-1].form + token.form)
        is_touching = not is_last
    return tuple(joined)


def spaces_after(pieces: Sequence[str], text: str) -> list[bool]:
    """Whether a space follows each piece of a sentence in its text."""
    found, end = [], 0
    for piece in pieces:
        start = text.find(piece, end, end + len(piece) + 20)
        end = end if start < 0 else start + len(piece)
        found.append(start < 0 or not text[end : end + 1].strip())
    return found


def size(line: str) -> int:
    """The morphs in a word of a morph line or a gloss line."""
    return len(split(line))


def kind_of(morph: str) -> Kind:
    """What the signs at a morph's edges say that it is."""
    if morph[:1] == "=" or morph[-1:] == "=":
        return "enclitic" if morph[0] == "=" else "proclitic"
    starts, ends = morph.startswith(("-", "~")), morph.endswith(("-", "~"))
    return "infix" if starts and ends else "suffix" if starts else "prefix" if ends else "stem"


def kind_named(name: str) -> Kind | None:
    """The kind of one of FLEx's morph types, such as `bound root` or `suffixing interfix`."""
    kinds: tuple[Kind, ...] = ("prefix", "suffix", "infix", "circumfix", "proclitic", "enclitic", "phrase")
    return next((kind for kind in kinds if kind in name.lower()), "stem") if name else None


def with_infixes(cells: Sequence[Cell], form: str) -> list[Cell]:
    """FLEx lists an infix beside its stem. The written word shows where it goes: `s<um>ulat`."""
    cells = list(cells)
    for place in range(min(len(cells), 20) - 1, -1, -1):
        infix = cells[place].morph.strip(SIGNS)
        hosts = [n for n in (place + 1, place - 1) if 0 <= n < len(cells) and cells[n].kind == "stem"]
        for number in hosts if cells[place].kind == "infix" else ():
            host = cells[number]
            spellings = (f"{host.morph[:n]}<{infix}>{host.morph[n:]}" for n in range(1, len(host.morph[:60])))
            spelt = (each for each in spellings if re.sub("[<>]", "", each).lower() in form.lower())
            if morph := next(spelt, ""):
                gloss = f"<{_gloss(cells[place].gloss, '', is_alone=False)}>{host.gloss or UNKNOWN}"
                cells[number] = host._replace(morph=morph, gloss=gloss)
                del cells[place]
                break
    return cells


def _punctuation_of(morphs: str) -> tuple[str, str]:
    """The punctuation at the edges of some morphs. That of `ka-:` and `(y)a` is part of a morph."""
    start, inner, end = peeled(morphs.replace(UNKNOWN, "x"))
    unclosed = sum(map(inner.count, "([")) - sum(map(inner.count, ")]"))
    if inner[:1] in SIGNS or unclosed < 0:
        start = ""
    if inner[-1:] in SIGNS or unclosed > 0:
        end = end[max(end.find(")"), end.find("]"), 0) + 1 :]
    return start, end


def _without(gloss: str, start: str, end: str) -> str:
    """A gloss without the punctuation that it has copied from its morphs."""
    for sign in start:
        gloss = gloss if gloss.startswith(UNKNOWN) else gloss.removeprefix(sign)
    for sign in reversed(end):
        gloss = gloss if gloss.endswith(UNKNOWN) else gloss.removesuffix(sign)
    return gloss


def _joined(cells: Sequence[Cell]) -> tuple[str, str, tuple[str, ...], tuple[Kind, ...]]:
    morphs, gloss, sign = "", "", ""
    pos: list[str] = []
    kinds: list[Kind] = []
    for cell in cells:
        morph = "_".join(_EDGES.sub("", cell.morph).split())
        if not morph:
            sign = cell.morph[:1] or sign
            continue
        if (
            (cell.kind or len(cells) > 1)
            and "<" not in morph
            and size(morph) > size(_EDGES.sub("", cell.gloss)) == 1
        ):
            morph = escape(morph)  # One gloss makes it one morph, which is spelt with a hyphen.
        signs = sign + cell.morph[:1]
        link = next((each for each in "=~" if each in signs), "-") if morphs else ""
        # Toolbox puts a star before a morph that it cannot find, and FLEx before a bound root.
        morphs += link + (morph.lstrip("*") or UNKNOWN)
        gloss += link + _gloss(cell.gloss, morph, is_alone=len(cells) == 1)
        label = cell.pos.strip(SIGNS + "*")
        pos += split(label) if size(morph) > 1 else [label]
        kinds.append(cell.kind or kind_of(cell.morph))
        sign = "" if cell.morph[-2:-1] == "\\" else cell.morph[-1]
    is_glossed = any(cell.gloss.strip(SIGNS + "*") for cell in cells)
    is_marked = any(cell.kind for cell in cells) or ("stem" in kinds and set(kinds) != {"stem"})
    return morphs, gloss if is_glossed else "", tuple(pos) if any(pos) else (), tuple(kinds * is_marked)


def _gloss(written: str, morph: str, *, is_alone: bool) -> str:
    """The gloss of one morph is one label: `mother.in.law`, `go.out`, and `place` for `<place>`."""
    gloss = ".".join(_EDGES.sub("", written).replace("; ", ";").split())
    if "<" not in morph:
        gloss = re.sub(r"<([^\d<>][^<>]*)>", lambda found: found[0 if found[1].isupper() else 1], gloss)
    # Under a whole word, `PL-child` may be two glosses of which the morph line has missed one.
    if size(morph) == 1 and not (is_alone and any(piece == piece.upper() for piece in split(gloss))):
        gloss = BOUNDARY.sub(".", gloss)
    return gloss if gloss.strip("*") else "-".join([UNKNOWN] * size(morph))
