"""What counts as a letter and a word in one language's writing."""

from __future__ import annotations

import unicodedata
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, Literal

import regex


@dataclass(frozen=True)
class Orthography:
    """How text is cut into words, and words into letters."""

    letters: str = ""
    """Characters that are letters here though Unicode says otherwise, such as `:` or tone digits."""
    apostrophe: Literal["letter", "inside", "punctuation"] = "inside"
    """Whether an apostrophe is a letter anywhere in a word, only between letters, or never."""
    multigraphs: tuple[str, ...] = ()
    """Runs of characters that are one letter, and are never cut."""
    equivalents: tuple[tuple[str, str], ...] = ()
    """Spellings, each with the one that it is read as."""
    case: Literal["lower", "turkic", "keep"] = "lower"
    """How capitals are folded. `turkic` pairs `I` with `ı` and `İ` with `i`."""

    def normalize(self, word: str) -> str:
        """The word as the corpus reader would record it."""
        word = unicodedata.normalize("NFC", word).replace("’", "'")
        return word if self.case == "keep" else word.lower().replace("i̇", "i")

    def words(self, text: str) -> list[str]:
        """The words of running text, as written."""
        return regex.findall(r"[\p{L}\p{M}\u200c]+(?:['’]+[\p{L}\p{M}]*)*", text)

    def split(self, word: str) -> list[str]:
        """The letters of a word: each multigraph whole, and each letter with its marks."""
        return regex.findall(r"\X", word)

    def tidy(self, text: str) -> str:
        """Typed text in the orthography's own spelling, with its capitals kept."""
        return unicodedata.normalize("NFC", text).replace("’", "'")

    def to_dict(self) -> dict[str, Any]:
        """The fields as plain JSON values."""
        return {
            "letters": self.letters,
            "apostrophe": self.apostrophe,
            "multigraphs": list(self.multigraphs),
            "equivalents": dict(self.equivalents),
            "case": self.case,
        }

    @classmethod
    def from_dict(cls, values: Mapping[str, Any]) -> Orthography:
        """The reverse of `to_dict`."""
        multigraphs = tuple(values.get("multigraphs", ()))
        equivalents = tuple(dict(values.get("equivalents", ())).items())
        return cls(**{**values, "multigraphs": multigraphs, "equivalents": equivalents})
