"""Which morph of a word is its stem, where the file does not say.

A stem is likely to have a gloss in small letters, to stand alone as a word, to be long, and to have few
different neighbours: Tsez `-n` is glossed `and`, but follows hundreds of morphs.
"""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from math import log

from grammars.leipzig import UNGLOSSED
from induction.glossing.inventory import Inventory
from induction.glossing.morphs import Pieces, letters_of

_Key = tuple[str, str]
_PRODUCTIVE = 3
"""A morph with a lexical gloss is an affix if it is bound to so many stems, and else half of a compound."""


def is_lexical(gloss: str) -> bool:
    """Whether a gloss is a word of another language, rather than labels such as `3sg` or `PST.UNW`."""
    parts = gloss.replace("~", ".").replace(">", ".").split(".")
    return any(part != part.upper() and not part[:1].isdigit() for part in parts) or (
        not gloss.isascii() and gloss.upper() == gloss.lower()
    )


def _keys(pieces: Pieces) -> list[_Key]:
    return [(form.casefold(), gloss) for form, gloss in zip(pieces.forms, pieces.glosses, strict=True)]


class StemFinder:
    def __init__(self, words: Iterable[Pieces], inventory: Inventory) -> None:
        self._listed = Counter(morph[:2] for morph in inventory.stems)
        self._listed.subtract({morph[:2]: 1 for morph in inventory.affixes})
        self._affixes = {morph[:2] for morph in inventory.affixes}
        self._free: set[_Key] = set()
        self._neighbours: dict[_Key, set[_Key]] = defaultdict(set)
        words = list(words)
        for keys in map(_keys, words):
            self._free.update(keys if len(keys) == 1 else ())
            for key in keys:
                self._neighbours[key].update(keys)
        self._hosts: dict[_Key, set[_Key]] = defaultdict(set)
        for pieces in words:
            keys, place = _keys(pieces), self._likeliest(pieces, range(len(pieces.forms)))
            for key in keys[:place] + keys[place + 1 :]:
                self._hosts[key].add(keys[place])

    def _likeliest(self, pieces: Pieces, places: Iterable[int]) -> int:
        keys = _keys(pieces)

        def score(place: int) -> float:
            key = keys[place]
            size = len(letters_of(pieces.forms[place]))
            evidence = (
                2.5 * (is_lexical(key[1]) or ("?" in key[1] and key[1] != UNGLOSSED))
                + (key in self._free)
                + 2 * self._listed[key]
            )
            return evidence + 1.2 * log(size + 0.01) - 0.6 * log(1 + len(self._neighbours[key]))

        return max(places, key=score)

    def run(self, pieces: Pieces, kinds: Sequence[str] = ()) -> tuple[int, int]:
        """Where the stem starts and ends among a word's pieces."""
        keys = _keys(pieces)
        marked = [n for n, kind in enumerate(kinds) if kind == "stem"] if len(kinds) == len(keys) else []
        start = self._likeliest(pieces, marked or range(len(keys)))
        end = start + 1

        def compounded(place: int, joint: int) -> bool:
            key = keys[place]
            if pieces.joints[joint] != "-" or key in self._affixes or (marked and place not in marked):
                return False
            return is_lexical(key[1]) and len(self._hosts[key]) < _PRODUCTIVE and len(key[0]) > 2

        while start and compounded(start - 1, start - 1):
            start -= 1
        while end < len(keys) and compounded(end, end - 1):
            end += 1
        return start, end
