"""Which letters follow which in the words of a language. It tells the teacher that `sayı-a` needs a `y`."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence

import numpy as np
from numpy.typing import NDArray

_DOUBT = 3.0
"""Added to the seen and the expected count of a sequence, so that a gap in few words means little."""


class Phonotactics:
    """Trigrams of letters, which back off through their patterns of vowels."""

    def __init__(self, words: Iterable[str], vowels: frozenset[str]) -> None:
        self._vowels = vowels
        trigrams = Counter(x for word in words for x in zip(("", "", *word), ("", *word), word, strict=False))
        self._counts: dict[object, Counter[str]] = defaultdict(Counter)
        for (before, last, letter), count in trigrams.items():
            for context in self._contexts(before, last):
                self._counts[context][letter] += count

    def _contexts(self, before: str, last: str) -> tuple[object, ...]:
        is_open = last in self._vowels
        return None, is_open, last, (before in self._vowels, last), (before, last)

    def odds(self, before: str, last: str, letters: Sequence[str]) -> NDArray[np.float64]:
        """The log of how much likelier each letter is after these two than anywhere."""
        anywhere = self._counts[None]
        usual = chances = np.array([anywhere[letter] + 0.5 for letter in letters]) / anywhere.total()
        for context in self._contexts(before, last)[1:]:
            if own := self._counts.get(context):
                seen = np.array([own[letter] for letter in letters])
                chances = chances * (seen + _DOUBT) / (own.total() * chances + _DOUBT)
        odds: NDArray[np.float64] = np.log(chances / usual)
        return odds
