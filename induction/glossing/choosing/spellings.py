"""Known stems under spellings that they were never taught with.

Field spelling is unsettled. A stem is found `loose` with other accents, apostrophes or doubled letters, and
`near` one letter away, by the symmetric deletion method. A loan may be spelt as its gloss, as the stem
`potrer` ‘potrero’ is.
"""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Iterable, Mapping
from functools import cached_property, lru_cache

from grammars.orthography import APOSTROPHES
from induction.glossing.morphs import Morph
from induction.glossing.shapes import edit_distance, unmarked

_SHORTEST = 4
"""Shorter stems are all near each other."""
_LOAN = 0.4
"""The share of a gloss's letters in which a loan may differ from it."""
_DOUBLED = re.compile(r"(.)(?=\1)")
_NO_APOSTROPHES = str.maketrans("", "", APOSTROPHES)


def _loosely(letters: str) -> str:
    return _DOUBLED.sub("", unmarked(letters).translate(_NO_APOSTROPHES))


@lru_cache(maxsize=1 << 14)
def _source(stem: Morph) -> str:
    """A loan's gloss, and nothing for another stem."""
    gloss, letters = _loosely(stem.gloss.lower()), _loosely(stem.letters)
    most = _LOAN * len(gloss)
    if len(gloss) < _SHORTEST or not gloss.isalpha() or len(set(gloss) - set(letters)) > most:
        return ""
    return gloss if edit_distance(gloss, letters) <= most else ""


def _deletions(letters: str) -> list[str]:
    return [letters, *(letters[:n] + letters[n + 1 :] for n in range(len(letters)))]


class Spellings:
    """Each answer gives stems with their costs."""

    def __init__(self) -> None:
        self._loose: dict[str, dict[Morph, float]] = defaultdict(dict)

    def add(self, stem: Morph, shapes: Iterable[str], cost: float) -> None:
        for spelling in (*map(_loosely, shapes), _source(stem)):
            self._loose[spelling][stem] = cost

    def loose(self, shape: str) -> Mapping[Morph, float]:
        return self._loose.get(spelling, {}) if (spelling := _loosely(shape)) else {}

    @cached_property
    def _by_deletion(self) -> dict[str, list[str]]:
        index = defaultdict(list)
        for spelling in self._loose:
            for rest in _deletions(spelling) if len(spelling) >= _SHORTEST else ():
                index[rest].append(spelling)
        return index

    def near(self, shape: str) -> Mapping[Morph, float]:
        if len(spelling := _loosely(shape)) < _SHORTEST:
            return {}
        found = (other for rest in _deletions(spelling) for other in self._by_deletion.get(rest, ()))
        return {stem: cost for other in found for stem, cost in self._loose[other].items()}
