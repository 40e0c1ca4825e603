"""Which letters of a written word belong to each of its morphs.

A morph line is often underlying: `užä` is `uži-a`. The word is cut into one shape for each morph, `už` and
`ä`, by Viterbi EM. A shape is likely if it is few edits from its morph, or if other words give the morph that
shape too.
"""

from __future__ import annotations

import unicodedata
from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from functools import lru_cache
from itertools import accumulate
from math import exp, inf, log
from typing import NamedTuple

from grammars.orthography import Orthography
from grammars.progress import Progress, silent
from induction.glossing.morphs import Morph, Parse

_ROUNDS = 3
_SLACK = 2
"""How many letters a cut may lie from where the morph line would put it."""
_COSTS = {"stem": (2.2, 1.4), "before": (0.0, 3.0), "after": (0.0, 3.0)}
"""Of any change, and of each edit. So a linking vowel goes to the affix, and more letters to the stem."""


class Aligned(NamedTuple):
    """A parse, with the letters that each morph has in the word."""

    parse: Parse
    shapes: tuple[str, ...]

    @property
    def span(self) -> tuple[int, int]:
        """Where the stem starts and ends in the word."""
        start = sum(map(len, self.shapes[: self.parse.place]))
        return start, start + len(self.shapes[self.parse.place])


class _Unmarked(dict[int, str]):
    def __missing__(self, code: int) -> str:
        parts = unicodedata.normalize("NFD", chr(code))
        self[code] = "".join(part for part in parts if unicodedata.category(part) != "Mn")
        return self[code]


_UNMARKED = _Unmarked()


def unmarked(text: str) -> str:
    """Some letters without their accents and tone marks."""
    return text if text.isascii() else text.translate(_UNMARKED)


def shared_start(one: str, other: str) -> int:
    """How many characters two texts begin with alike."""
    for place, (letter, rival) in enumerate(zip(one, other, strict=False)):
        if letter != rival:
            return place
    return min(len(one), len(other))


def edit_distance(one: str, other: str) -> float:
    """Levenshtein's, in which a change of accents alone counts for a third."""
    if one == other:
        return 0
    one, other = unmarked(one), unmarked(other)
    if one == other:
        return 1 / 3
    shared = shared_start(one, other)
    one, other = one[shared:], other[shared:]
    while one and other and one[-1] == other[-1]:
        one, other = one[:-1], other[:-1]
    row = list(range(len(other) + 1))
    for n, letter in enumerate(one, 1):
        corner, row[0] = row[0], n
        for m, rival in enumerate(other, 1):
            corner, row[m] = row[m], min(row[m] + 1, row[m - 1] + 1, corner + (letter != rival))
    return row[-1]


class Aligner:
    """Aligns words, in the light of those that it has aligned or been shown."""

    def __init__(self, orthography: Orthography, known: Iterable[Aligned] = ()) -> None:
        self._split = orthography.split
        self._distance = lru_cache(maxsize=None)(edit_distance)
        self._counts: dict[Morph, Counter[str]] = defaultdict(Counter)
        for aligned in known:
            self._count(aligned, 1)

    def align(self, words: Sequence[tuple[str, Parse]], progress: Progress = silent) -> list[Aligned]:
        found = [Aligned(parse, tuple(morph.letters for morph in parse.morphs)) for _, parse in words]
        changed = {n for n, (word, _) in enumerate(words) if "".join(found[n].shapes) != word}
        for n, aligned in enumerate(found):
            if n not in changed:
                self._count(aligned, 1)
        for turn in range(_ROUNDS):
            for done, n in enumerate(sorted(changed)):
                if not done % 200:
                    progress("Aligning words with their morphs", (turn + done / len(changed)) / _ROUNDS)
                if turn:
                    self._count(found[n], -1)
                # The first turn goes by spelling alone, so that early mistakes do not breed.
                found[n] = Aligned(found[n].parse, self._cut(*words[n], trust=bool(turn)))
                self._count(found[n], 1)
        return found

    def _count(self, aligned: Aligned, change: int) -> None:
        for morph, shape in zip(aligned.parse.morphs, aligned.shapes, strict=True):
            self._counts[morph][shape] += change

    def _cut(self, word: str, parse: Parse, trust: bool) -> tuple[str, ...]:
        cuts = [0, *accumulate(map(len, self._split(word)))]
        ends = list(accumulate(len(morph.letters) for morph in parse.morphs))
        extra = len(word) - ends[-1]
        best: dict[int, tuple[float, tuple[str, ...]]] = {0: (0.0, ())}
        for place, morph in enumerate(parse.morphs):
            low, high = ends[place] + min(extra, 0) - _SLACK, ends[place] + max(extra, 0) + _SLACK
            stops = [cut for cut in cuts if low <= cut <= high] if place < len(ends) - 1 else []
            letters, (change, edit) = morph.letters, _COSTS[morph.side]
            seen: Mapping[str, int] = self._counts[morph] if trust else {}
            reached: dict[int, tuple[float, tuple[str, ...]]] = {}
            for stop in stops or cuts[-1:]:
                least = inf
                path: tuple[str, ...] = ()
                for start, (cost, shapes) in best.items():
                    if start <= stop and cost < least + 8:
                        shape = word[start:stop]
                        if (shape or place != parse.place) if letters else not shape:
                            edits = min(self._distance(letters, shape), 50)
                            prior = exp(-change * min(edits, 1) - edit * edits)
                            cost -= log(seen.get(shape, 0) * 0.1 + prior)
                        else:
                            cost += 30
                        if cost < least:
                            least, path = cost, (*shapes, shape)
                if path:
                    reached[stop] = (least, path)
            best = reached
        return best[len(word)][1]
