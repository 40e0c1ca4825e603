"""The columns of a worksheet, and the quoting that keeps a spreadsheet program from changing a word."""

from __future__ import annotations

import re

LEMMA, FORM, TAGS = "lemma", "form", "tags"
OK, IS_WORD = "ok", "is it a word"
GUESSED_LEMMA, GUESSED_FORM, GUESSED_TAGS = "guessed lemma", "guessed form", "guessed tags"
OTHER_GUESSES = {"2": "guess 2", "3": "guess 3"}
"""By the number that chooses each under `OK`."""

_FORMULA = re.compile(r"'*[=+\-@]")
_CONVERTED = re.compile(
    r"'*(true|false|\d[\d.,:/%e-]*|(jan|feb|mar|apr|may|jun|jul|aug|sept?|oct|nov|dec)[-./]?\d+)",
    re.IGNORECASE,
)
"""What is taken for a truth value, a number or a date, as `mar2` with its tone number is."""


def quoted(text: str) -> str:
    """A cell of separated text, with an apostrophe in front if a spreadsheet would not leave it as it is."""
    return "'" + text if _FORMULA.match(text) or _CONVERTED.fullmatch(text) else text


def unquoted(cell: str) -> str:
    """The reverse of `quoted`. Any other apostrophe is a letter of the word."""
    return cell[1:] if cell.startswith("'") and quoted(cell[1:]) == cell else cell
