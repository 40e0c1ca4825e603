"""Treebanks in CoNLL-U. The words are those that were written: `del`, with `de` and `el` as its parts."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import lru_cache

from grammars.errors import MorphError
from grammars.orthography import plain
from induction.readers.annotated.cleaning import clean_gloss, clean_morphs
from induction.readers.annotated.guesses import conllu_row
from induction.readers.annotated.records import Record, Sentence, Skipped, Token
from induction.readers.annotated.screening import WRONG, withheld
from induction.readers.annotated.source import lines_of
from induction.readers.annotated.tiers import Chooser
from induction.readers.annotated.words import with_punctuation

ID = re.compile(r"(\d{1,9})(?:([-.])(\d{1,9}))?")
ESCAPES = {"\\": "\\\\", "|": "\\p", " ": "\\s", ",": "\\c"}
"""For the values in MISC. A comma is escaped only in a list of tags."""

_COLUMNS = ("ID", "FORM", "LEMMA", "UPOS", "XPOS", "FEATS", "HEAD", "DEPREL", "DEPS", "MISC")
_TIERS = {"form": "the words as written", "lemma": "their lemmas"}
_UNESCAPED = {escape: character for character, escape in ESCAPES.items()}
_TRANSLATIONS = ("text_en", "text[eng]", "translation", "text_eng", "english")


@dataclass
class _Block:
    line: int
    comments: dict[str, str] = field(default_factory=dict)
    tokens: list[Token] = field(default_factory=list)
    is_spaced: list[bool] = field(default_factory=list)
    bad_line: int = 0


def text(blocks: Iterable[str], chooser: Chooser) -> Iterator[str]:
    is_lemmas = chooser.choose("a CoNLL-U file", _TIERS, ["form"])[0] == "lemma"
    for block in _blocks(lines_of(blocks, chooser.path)):
        if block.bad_line:
            raise MorphError(
                f"{chooser.path}, line {block.bad_line} is not a CoNLL-U token: mend or delete it."
            )
        pieces: list[str] = []
        for token, is_spaced in zip(block.tokens, block.is_spaced, strict=True):
            word = " ".join(part.lemma for part in token.parts or [token]) if is_lemmas else token.form
            # Two words stay two, even where the writing has no space between them.
            if pieces and _is_letter(pieces[-1][-1:]) and _is_letter(word[:1]):
                pieces.append(" ")
            pieces.append(word + " " * is_spaced)
        yield "".join(pieces)


def records(blocks: Iterable[str], chooser: Chooser) -> Iterator[Record]:
    for block in _blocks(lines_of(blocks, chooser.path)):
        if block.bad_line:
            yield Skipped(chooser.path, block.bad_line, "it is not a CoNLL-U token", len(block.tokens) + 1)
        else:
            said = block.comments.get
            translation = next(filter(None, map(said, _TRANSLATIONS)), "")
            tokens = with_punctuation(block.tokens, block.is_spaced)
            yield Sentence(tokens, said("text", ""), translation, said("sent_id", ""), block.line)


def _blocks(lines: Iterable[str]) -> Iterator[_Block]:
    """The sentences. One ends where the numbers start again, whatever has become of the blank lines."""
    names: Sequence[str] = _COLUMNS
    block, comments = _Block(0), {}
    covered, last = range(0), 0
    for number, line in enumerate(lines, 1):
        line = plain(line)
        cells = [cell.strip() for cell in line.strip().split("\t")]
        if cells[0].startswith(("#", '"#')):
            key, _, value = line.strip().lstrip('"#').partition("=")
            comments[key.strip()] = value.strip()
            names = value.split() if key.strip() == "global.columns" else names
            continue
        if not cells[0]:
            continue
        row = dict(zip(names, cells, strict=False))
        found = ID.fullmatch(row.get("ID", ""))
        if found and found[2] == ".":
            continue
        first = int(found[1]) if found else last + 1
        if not block.line or (first <= 1 and first not in covered):
            if block.line:
                yield block
            block, comments, covered = _Block(number, comments), {}, range(0)
        last = first
        if not found or not row.get("FORM"):
            block.bad_line = block.bad_line or number
            continue
        said = conllu_row(row)
        token = _token(*(said.get(name, "_") for name in ("FORM", "LEMMA", "UPOS", "XPOS", "FEATS", "MISC")))
        token = replace(token, is_guess=True) if said != row and not token.is_analysed else token
        if not found[2] and first in covered and len(block.tokens[-1].parts) < 100:
            block.tokens[-1] = replace(block.tokens[-1], parts=(*block.tokens[-1].parts, token))
            covered = range(first + 1, covered.stop)
        else:
            covered = range(first, int(found[3]) + 1) if found[2] else range(0)
            block.tokens.append(token)
            block.is_spaced.append("SpaceAfter=No" not in cells[-1])
    if block.line:
        yield block


@lru_cache(maxsize=1 << 16)
def _token(form: str, lemma: str, upos: str, xpos: str, features: str, misc: str) -> Token:
    notes = {key: value for key, _, value in (item.partition("=") for item in misc.split("|"))}
    tags = notes["Tags"].split(",") if "Tags" in notes else features.split("|") if features != "_" else []
    morphs, gloss = (
        _unescaped(notes.get("MSeg", "")),
        _unescaped(notes.get("MGloss") or notes.get("Gloss", "")),
    )
    token = Token(
        form,
        "" if lemma == "_" != form else lemma,
        tuple(map(_unescaped, filter(None, tags))),
        next((pos for pos in (upos, xpos) if pos != "_"), ""),
        clean_morphs(morphs, form).replace(" ", "_"),
        clean_gloss(gloss).replace(" ", "."),
    )
    marks = {*features.split("|"), *misc.split("|")}
    if "Typo=Yes" in marks or "CorrectForm" in notes:
        return withheld(token, WRONG)
    return withheld(token, "marked as foreign") if "Foreign=Yes" in marks else token


def _unescaped(value: str) -> str:
    return re.sub(r"\\[\\psc]", lambda escape: _UNESCAPED[escape[0]], value) if "\\" in value else value


def _is_letter(character: str) -> bool:
    return bool(character) and unicodedata.category(character)[0] in "LM"
