"""Copying (reduplication) and infixing, defined on the letters of a stem.

A process names a stretch at one end of the stem by its skeleton: `V` is a letter of the grammar's set `V`,
`C` is any other and `X` is either, and `?` and `*` are as in a spelling rule. The longest stretch is taken.
Processes apply in order, so `copy C?V` and then `infix um after C?` make `s<um>u~sulat` of `sulat`.
"""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

VOWELS = "V"
"""The name of the letter set that skeletons read."""

_SKELETON = r"(?:[CVX][?*]?){1,8}"
_COPY = re.compile(rf"copy (?:all|(last )?({_SKELETON}))( unaccented)?(?: with (\S+))?")
_INFIX = re.compile(rf"infix (\S+) (?:after|(before last)) ({_SKELETON})")
_ACCENTS = dict.fromkeys(map(ord, "\u0300\u0301\u0302\u0304\u030c"))
"""Grave, acute, circumflex, macron and caron: the usual marks of stress, tone and length."""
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
    unaccented: bool = False
    """Whether the copy's vowels go without the stem's accents, as in `pu~pútol`."""

    @classmethod
    def parse(cls, text: str) -> Process:
        """Raises `ValueError` with a clause that says what is wrong."""
        text = " ".join(text.split())
        if found := _COPY.fullmatch(text):
            return cls(found[2] or "", bool(found[1]) or not found[2], "", found[4] or "", bool(found[3]))
        if found := _INFIX.fullmatch(text):
            return cls(found[3], bool(found[2]), found[1])
        raise ValueError(f"has no process {text!r}: {_HOW}")

    def __str__(self) -> str:
        if self.infix:
            return f"infix {self.infix} {'before last' if self.last else 'after'} {self.skeleton}"
        stretch = "last " * self.last + self.skeleton if self.skeleton else "all"
        return f"copy {stretch}" + " unaccented" * self.unaccented + f" with {self.link}" * bool(self.link)

    @property
    def needs_vowels(self) -> bool:
        return "C" in self.skeleton or "V" in self.skeleton or self.unaccented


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

    def unaccented(self, letter: str) -> str:
        """A vowel without its accents. The marks of a consonant, as in `č`, make it another letter."""
        if letter.isascii() or self.skeleton([letter]) == "C":
            return letter
        bare = _bare(letter)
        return unicodedata.normalize("NFC", bare) if unicodedata.is_normalized("NFC", letter) else bare


def _bare(text: str) -> str:
    return unicodedata.normalize("NFD", text).translate(_ACCENTS)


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
        copied = [text for text, _ in (letters[cut:] if process.last else letters[:cut])]
        copy = [Piece(alphabet.unaccented(text) if process.unaccented else text, source) for text in copied]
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
    places, gap = range(len(form)), len(process.link)
    seen: Callable[[str], str] = _bare if process.unaccented else str
    if process.infix:
        stems = [
            form[:n] + form[n + len(process.infix) :] for n in places if form.startswith(process.infix, n)
        ]
    elif process.last:
        stems = [form[:n] for n in places if seen(form[:n]).endswith(seen(form[n + gap :]))]
    else:
        stems = [form[n + gap :] for n in places if seen(form[n + gap :]).startswith(seen(form[:n]))]
    made = ((stem, apply([process], stem, alphabet)) for stem in stems if stem)
    return [stem for stem, pieces in made if pieces and "".join(piece.text for piece in pieces) == form]
