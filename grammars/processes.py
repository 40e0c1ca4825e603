"""Copying (reduplication) and infixing, defined on the letters of a stem.

A process names a stretch at one end of the stem by its skeleton: `V` is a letter of the grammar's set `V`,
`C` is any other and `X` is either, and `?` and `*` are as in a spelling rule. The longest stretch is taken.
Processes apply in order, so `copy C?V` and then `infix um after C?` make `s<um>u~sulat` of `sulat`.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

VOWELS = "V"
"""The name of the letter set that skeletons read."""

_SKELETON = r"(?:[CVX][?*]?){1,8}"
_COPY = re.compile(rf"copy (?:all|(last )?({_SKELETON}))(?: with (\S+))?")
_INFIX = re.compile(rf"infix (\S+) (?:after|(before last)) ({_SKELETON})")
_HOW = "write copy CV, copy last CV, copy all, infix um after C or infix um before last VC"


@dataclass(frozen=True, slots=True, order=True)
class Process:
    """A copy of a stretch of the stem, put beside it; or an infix, put at the stretch's inner end."""

    skeleton: str
    """Such as `C?V`. With none, the stretch is the whole stem."""
    last: bool = False
    """Whether the stretch is at the stem's end."""
    infix: str = ""
    link: str = ""
    """Letters between a copy and the stem, as the hyphen of `buku-buku`."""

    @classmethod
    def parse(cls, text: str) -> Process:
        """Raises `ValueError` with a clause that says what is wrong."""
        text = " ".join(text.split())
        if found := _COPY.fullmatch(text):
            return cls(found[2] or "", bool(found[1]) or not found[2], link=found[3] or "")
        if found := _INFIX.fullmatch(text):
            return cls(found[3], bool(found[2]), found[1])
        raise ValueError(f"has no process {text!r}: {_HOW}")

    def __str__(self) -> str:
        if self.infix:
            return f"infix {self.infix} {'before last' if self.last else 'after'} {self.skeleton}"
        stretch = "last " * self.last + self.skeleton if self.skeleton else "all"
        return f"copy {stretch}" + f" with {self.link}" * bool(self.link)

    @property
    def needs_vowels(self) -> bool:
        return "C" in self.skeleton or "V" in self.skeleton


class Piece(NamedTuple):
    """A run of letters from one source."""

    text: str
    source: int = 0
    """0 for the stem, and n for what the nth process added."""


class Alphabet(NamedTuple):
    """What a skeleton needs to know of a language."""

    split: Callable[[str], list[str]]
    vowels: Collection[str]

    def skeleton(self, letters: Sequence[str]) -> str:
        return "".join("V" if x in self.vowels or x.lower() in self.vowels else "C" for x in letters)


@lru_cache(maxsize=1 << 12)
def stretch(skeleton: str, last: bool, stem: str) -> int | None:
    """How many letters a skeleton takes from one end of a stem's skeleton; None if it does not fit."""
    pattern = re.compile(skeleton.replace("X", ".") or ".*")
    sizes = range(len(stem), -1, -1)
    return next((n for n in sizes if pattern.fullmatch(stem[len(stem) - n :] if last else stem[:n])), None)


def apply(processes: Sequence[Process], stem: str, alphabet: Alphabet) -> tuple[Piece, ...] | None:
    """The stem after some processes, or None if it lacks the letters that one of them needs."""
    letters = [Piece(letter) for letter in alphabet.split(stem)]
    for source, process in enumerate(processes, 1):
        size = stretch(process.skeleton, process.last, alphabet.skeleton([text for text, _ in letters]))
        if size is None or not (size or process.infix):
            return None
        cut = len(letters) - size if process.last else size
        if process.infix:
            letters[cut:cut] = [Piece(letter, source) for letter in alphabet.split(process.infix)]
            continue
        link = [Piece(letter, source) for letter in alphabet.split(process.link)]
        copy = [Piece(text, source) for text, _ in (letters[cut:] if process.last else letters[:cut])]
        letters = letters + link + copy if process.last else copy + link + letters
    pieces: list[Piece] = []
    for text, source in letters:
        same = pieces and pieces[-1].source == source
        pieces.append(Piece(pieces.pop().text + text if same else text, source))
    return tuple(pieces)


def undo(processes: Sequence[Process], form: str, alphabet: Alphabet) -> list[str]:
    """The stems that some processes turn into `form`."""
    forms = [form]
    for process in reversed(processes):
        forms = list(dict.fromkeys(stem for form in forms for stem in _undone(process, form, alphabet)))
    return forms


def _undone(process: Process, form: str, alphabet: Alphabet) -> list[str]:
    places = range(len(form))
    if process.infix:
        stems = [
            form[:n] + form[n + len(process.infix) :] for n in places if form.startswith(process.infix, n)
        ]
    elif process.last:
        stems = [form[:n] for n in places if form[:n].endswith(form[n + len(process.link) :])]
    else:
        stems = [
            form[n + len(process.link) :] for n in places if form.startswith(form[:n], n + len(process.link))
        ]
    made = ((stem, apply([process], stem, alphabet)) for stem in stems if stem)
    return [stem for stem, pieces in made if pieces and "".join(piece.text for piece in pieces) == form]
