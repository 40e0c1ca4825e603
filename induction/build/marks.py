"""Suffixes that begin with a mark, as vowel signs and points do in Devanagari, Tamil or vocalised Arabic.

`लड़के` is learnt as `लड़क` with the suffix `े`, which its whole class shares. No boundary may fall between a
letter and its marks, so the grammar has it as a named stem, `stem_e`, with no suffix.
"""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Sequence

from induction.alignment import is_mark
from induction.analyze.analysis import Analysis

_SHARE = 0.1
"""Marks begin suffixes if this share of the words ends in other marks than its lemma does."""


def marks_inflect(analyses: Sequence[Analysis]) -> bool:
    def last_marks(word: str) -> str:
        return parted(word[::-1])[0]

    differing = sum(x.weight for x in analyses if last_marks(x.form) != last_marks(x.lemma))
    return differing > _SHARE * sum(x.weight for x in analyses)


def parted(suffix: str) -> tuple[str, str]:
    """The marks that a suffix begins with, and the rest."""
    end = next(place for place in range(len(suffix) + 1) if not is_mark(suffix, place))
    return suffix[:end], suffix[end:]


def with_marks(stem: str, marks: str) -> str:
    return unicodedata.normalize("NFC", stem + marks) if marks else stem


def stem_name(zone: str, marks: str, cited: str) -> str:
    """What to call a zone's stem with some marks, where the main stem has the marks `cited`."""
    if marks == cited:
        return zone
    names = (re.split(r"\W", unicodedata.name(mark, f"{ord(mark):x}"))[-1].lower() for mark in marks)
    return "_".join((zone or "stem", *(names if marks else ["bare"])))
