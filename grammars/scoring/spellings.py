"""Listed stems under spellings that they were never taught with, and the spelling of new ones.

Field spelling is unsettled. A stem is found `edited` at an edge as other stems are, `loose` with other
accents, apostrophes or doubled letters, and `near` one letter away, by the symmetric deletion method. A loan
may be spelt as its gloss, as the stem `potrer` ‘potrero’ is.
"""

from __future__ import annotations

import re
from collections import Counter, defaultdict
from collections.abc import Sequence
from functools import cached_property, lru_cache
from itertools import accumulate
from math import log

from rapidfuzz.distance import Levenshtein

from grammars.morphs import unmarked
from grammars.orthography import APOSTROPHES
from grammars.scoring.chain import SAME, edits
from grammars.scoring.inventory import StemShape

_SHORTEST = 4
"""Shorter stems are all near each other."""
_LOAN = 0.4
"""The share of a gloss's letters in which a loan may differ from it."""
_EDITED = 0.01
"""The least share of the stems with some edge that an edit must be seen in."""
_DOUBLED = re.compile(r"(.)(?=\1)")
_NO_APOSTROPHES = str.maketrans("", "", APOSTROPHES)


@lru_cache(maxsize=1 << 15)
def _loosely(letters: str) -> str:
    return _DOUBLED.sub("", unmarked(letters).translate(_NO_APOSTROPHES))


def _source(stem: StemShape) -> str:
    """A loan's gloss, and nothing for another stem."""
    gloss = _loosely(stem.gloss.lower())
    is_like = Levenshtein.distance(gloss, _loosely(stem.letters)) <= _LOAN * len(gloss)
    return gloss if is_like and len(gloss) >= _SHORTEST and gloss.isalpha() else ""


def _deletions(letters: str) -> list[str]:
    return [letters, *[letters[:n] + letters[n + 1 :] for n in range(len(letters))]]


class Spellings:
    def __init__(self, stems: Sequence[StemShape]) -> None:
        self.listed: dict[str, list[StemShape]] = defaultdict(list)
        self._loose: dict[str, list[StemShape]] = defaultdict(list)
        for stem in stems:
            self.listed[stem.letters].append(stem)
            for spelling in {_loosely(stem.letters), _source(stem)} - {""}:
                self._loose[spelling].append(stem)
        self.edited: dict[str, list[tuple[StemShape, float]]] = defaultdict(list)
        """The main stems that an edit would give some letters, each with the edit's weight."""
        main = [stem for stem in stems if (stem.letters,) == stem.lexeme.stem]
        for side in (0, 1):
            self._edit(main, side)
        self.has = lru_cache(maxsize=1 << 16)(self._has)

    def _edit(self, stems: Sequence[StemShape], side: int) -> None:
        edge = slice(-1, None) if side else slice(1)
        edges = Counter(stem.letters[edge] for stem in stems) + Counter({"": len(stems)})
        seen = Counter(edits(x.letters, variant[0])[side] for x in stems for variant in x.lexeme.variants)
        rules = defaultdict(list)
        for (old, new), count in seen.items():
            if (old, new) != SAME and count > 1 and len(old) < 4 and count > _EDITED * edges[old[edge]]:
                rules[old[edge]].append((old, new, -log(count / edges[old[edge]])))
        for stem in stems:
            letters = stem.letters
            for old, new, weight in (*rules[letters[edge]], *rules[""]):
                rest = letters.removesuffix(old) if side else letters.removeprefix(old)
                made = rest + new if side else new + rest
                if 1 < len(rest) == len(letters) - len(old) and (made,) not in stem.lexeme.variants:
                    self.edited[made].append((stem, weight))

    def _has(self, letters: str) -> bool:
        return letters in self.listed or letters in self.edited or _loosely(letters) in self._loose

    def of(
        self, letters: str
    ) -> tuple[Sequence[StemShape], Sequence[tuple[StemShape, float]], Sequence[StemShape]]:
        """The stems that some letters are as listed, as edited, and loosely."""
        loose = self._loose.get(_loosely(letters), ()) if len(letters) > 1 else ()
        return self.listed.get(letters, ()), self.edited.get(letters, ()), loose

    @cached_property
    def _by_deletion(self) -> dict[str, list[str]]:
        index = defaultdict(list)
        for spelling in self._loose:
            for rest in _deletions(spelling) if len(spelling) >= _SHORTEST else ():
                index[rest].append(spelling)
        return index

    def near(self, letters: str) -> Sequence[StemShape]:
        if len(spelling := _loosely(letters)) < _SHORTEST:
            return ()
        index = self._by_deletion
        others = {other: None for rest in _deletions(spelling) if rest in index for other in index[rest]}
        return [stem for other in others if other != spelling for stem in self._loose[other]]


class NewStems(dict[str, float]):
    """The weight of each pair of letters in a stem, whose edges are spaces."""

    def __init__(self, stems: Sequence[StemShape]) -> None:
        text = " ".join(["", *dict.fromkeys(stem.letters for stem in stems), ""])
        self._letters, self._pairs = Counter(text), Counter(text[n : n + 2] for n in range(len(text) - 1))
        self._kinds = Counter(pair[0] for pair in self._pairs)

    def __missing__(self, pair: str) -> float:
        prior, kinds = (self._letters[pair[1]] + 1) / (self._letters.total() + 30), self._kinds[pair[0]] + 1
        weight = self[pair] = -log((self._pairs[pair] + kinds * prior) / (self._letters[pair[0]] + kinds))
        return weight

    def stretches(self, word: str) -> tuple[list[float], list[float]]:
        """By start and by end, two parts of the weight of spelling a stretch of a word as a new stem."""
        sums = [0.0, *accumulate([self[word[n : n + 2]] for n in range(len(word) - 1)])]
        pairs = list(zip(word, sums, strict=True))
        return [self[" " + x] - total for x, total in pairs], [
            0.0,
            *[total + self[x + " "] for x, total in pairs],
        ]
