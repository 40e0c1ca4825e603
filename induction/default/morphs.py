"""Long affixes cut into morphs: `larından` is `lar`, `ın` and `dan`, since each recurs in other affixes.

Every affix is given its likeliest cut under the morph counts of all the others, again and again. A run of
letters stays whole only when it is many times commoner than its parts would make it by meeting freely.
"""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Callable, Mapping
from itertools import zip_longest
from math import log

Morphs = tuple[str, ...]

ROUNDS = 5
COMMONEST = 1500
"""The affixes that morphs are learnt from."""
LONGEST_MORPH = 7
CUT_BONUS = 10
"""The odds in favour of each morph of two letters or more."""


def segmented(affixes: Mapping[str, int]) -> dict[str, Morphs]:
    """The morphs of each affix, given its number of stems. All are spelled from the stem outwards."""
    common = sorted(affixes, key=lambda affix: (-affixes[affix], affix))[:COMMONEST]
    cuts = {affix: _pieces(affix) for affix in common}
    counts = Counter(piece for pieces in cuts.values() for piece in pieces)
    size = 2 * len(common)
    for _ in range(ROUNDS):
        for affix in common:
            counts.subtract(cuts[affix])
            cuts[affix] = _likeliest(affix, counts, size)
            counts.update(cuts[affix])
        size = counts.total() + 1
    cuts = {affix: cuts.get(affix) or _likeliest(affix, counts, size) for affix in affixes}
    bound = _bound(cuts, affixes)
    return {affix: fused(morphs, lambda morph, _: morph in bound) for affix, morphs in cuts.items()}


def uncut(chains: Mapping[Morphs, float]) -> dict[str, float]:
    """The words of each whole affix, given those of each chain of morphs."""
    return {"".join(chain): words for chain, words in chains.items()}


def spans(affix: str) -> list[tuple[int, int]]:
    """The start and end of every piece that is short enough to be a morph."""
    ends = range(1, len(affix) + 1)
    return [(start, end) for end in ends for start in range(max(0, end - LONGEST_MORPH), end)]


def _pieces(affix: str) -> Morphs:
    return tuple(affix[start:end] for start, end in spans(affix))


def _likeliest(affix: str, counts: Mapping[str, int], size: int) -> Morphs:
    best: list[tuple[float, Morphs]] = [(0.0, ())]
    for end in range(1, len(affix) + 1):
        options = []
        for start in range(max(0, end - LONGEST_MORPH), end):
            morph, (score, morphs) = affix[start:end], best[start]
            odds = (counts.get(morph, 0) + 0.1 ** len(morph)) * (CUT_BONUS if len(morph) > 1 else 1)
            options.append((score + log(odds / size), (*morphs, morph)))
        best.append(max(options))
    return best[-1][1]


def _bound(cuts: Mapping[str, Morphs], affixes: Mapping[str, int]) -> set[str]:
    """The pieces that hardly end a word and have few sequels, like the `ll` of Finnish `lla` and `llä`."""
    sequels: dict[str, Counter[str]] = defaultdict(Counter)
    for affix, morphs in cuts.items():
        for morph, sequel in zip_longest(morphs, morphs[1:], fillvalue=""):
            sequels[morph][sequel] += affixes[affix]
    return {
        morph
        for morph, seen in sequels.items()
        if seen[""] < 0.1 * seen.total() and sum(n for _, n in seen.most_common(2)) >= 0.8 * seen.total()
    }


def fused(morphs: Morphs, joins: Callable[[str, str], bool]) -> Morphs:
    """With the neighbours that `joins` picks made one morph."""
    joined: list[str] = []
    for previous, morph in zip(("", *morphs), morphs, strict=False):
        joined.append(joined.pop() + morph if previous and joins(previous, morph) else morph)
    return tuple(joined)
