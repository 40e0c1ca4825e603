"""What unglossed text says about a stem that nobody has glossed.

`ʕalimq` could be the stem `ʕalimq`, or `ʕalim` and a case. If the text also has `ʕalimzas` and `ʕalimer`,
which are `ʕalim` with other known affixes, it is the second.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Collection, Iterable, Mapping
from itertools import islice
from math import log

_MOST_WORDS = 60_000
_SHORTEST = 2
_WEIGHT = 3.5


class CorpusSupport:
    """How strongly the other words of a text speak for a stem, in nats.

    `frames` are the letters that may stand before and after a stem, as pairs.
    """

    def __init__(self, counts: Mapping[str, int], frames: Collection[tuple[str, str]]) -> None:
        self._counts, self._frames = counts, frames
        self._heads, self._tails = {head for head, _ in frames}, {tail for _, tail in frames}
        self._words = Counter(stem for word in islice(counts, _MOST_WORDS) for stem in self._stems(word))
        sizes = Counter(map(len, self._words))
        uses: Counter[int] = Counter()
        for stem, n in self._words.items():
            uses[len(stem)] += n
        self._chance = {size: uses[size] / sizes[size] - 1 for size in sizes}

    def _stems(self, word: str) -> Iterable[str]:
        starts = [n for n in range(min(len(word), 20)) if word[:n] in self._heads]
        ends = [n for n in range(max(1, len(word) - 20), len(word) + 1) if word[n:] in self._tails]
        return {
            word[m:n]
            for m in starts
            for n in ends
            if n - m >= _SHORTEST and (word[:m], word[n:]) in self._frames
        }

    def __call__(self, stem: str, word: str) -> float:
        """Short stems have many other words by chance, so theirs count for less."""
        others = self._words.get(stem, 0) - (word in self._counts)
        return _WEIGHT * log(1 + others / (0.3 + self._chance[len(stem)])) if others > 0 else 0.0
