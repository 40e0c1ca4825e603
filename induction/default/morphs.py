"""Long affixes cut into morphs: `larından` is `lar`, `ın`, `dan`, since each recurs in other affixes.

Every affix is given its likeliest cut under the morph counts of all the others, again and again. A run of
letters stays whole only when it is several times commoner than its parts would make it by meeting freely.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping
from math import log

Morphs = tuple[str, ...]

ROUNDS = 5
COMMONEST = 1500
LONGEST_MORPH = 7
CUT_BONUS = 10.0
WEIGHT = 0
OWN = 0


class Segmenter:
    """Learns morphs from affixes, each with its number of stems."""

    def __init__(self, affixes: Mapping[str, int]) -> None:
        common = sorted(filter(None, affixes), key=lambda affix: (-affixes[affix], affix))[:COMMONEST]
        weights = {affix: affixes[affix] ** WEIGHT for affix in common}
        self._counts: dict[str, float] = Counter()
        self._total = 1.0
        self._cuts = {affix: _pieces(affix) for affix in common}
        for affix in common:
            self._count(self._cuts[affix], weights[affix])
        self._total = 1 + 2 * sum(weights.values())
        for _ in range(ROUNDS):
            for affix in common:
                self._count(self._cuts[affix], -weights[affix])
                self._cuts[affix] = self._likeliest(affix, affixes[affix] ** OWN - 1)
                self._count(self._cuts[affix], weights[affix])
            self._total = 1 + sum(self._counts.values())

    def __call__(self, affix: str) -> Morphs:
        if affix not in self._cuts:
            self._cuts[affix] = self._likeliest(affix, 0)
        return self._cuts[affix]

    def _count(self, morphs: Morphs, weight: float) -> None:
        for morph in morphs:
            self._counts[morph] += weight

    def _likeliest(self, affix: str, own: float) -> Morphs:
        best: list[tuple[float, Morphs]] = [(0.0, ())]
        for end in range(1, len(affix) + 1):
            options = []
            for start in range(max(0, end - LONGEST_MORPH), end):
                morph = affix[start:end]
                count = max(self._counts.get(morph, 0), 0) + own * (morph == affix) + 0.1 ** len(morph)
                bonus = CUT_BONUS if len(morph) > 1 else SINGLE
                options.append((best[start][0] + log(bonus * count / self._total), (*best[start][1], morph)))
            best.append(max(options))
        return best[-1][1]


SINGLE = 1.0


def _pieces(affix: str) -> Morphs:
    ends = range(1, len(affix) + 1)
    return tuple(affix[start:end] for end in ends for start in range(max(0, end - LONGEST_MORPH), end))
