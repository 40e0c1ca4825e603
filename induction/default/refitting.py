"""Slots fitted to the letters of whole affixes, for templates too deep for `positions`.

A Mapudungun verb stacks so many suffixes, some in two places, that cutting them first and seating them
afterwards leaves most words unspelled. Here the cuts and the seats are estimated together. Any piece of an
affix may stand in any slot, and it is dropped when it saves less than a multiple of what it costs to spell.
"""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Mapping
from math import log

import numpy as np

from induction.default.arrays import Floats, descending, total
from induction.default.morphs import Morphs, spans, uncut
from induction.default.positions import MOST_SLOTS, Position

COMMONEST = 3000
"""The affixes that the slots are fitted to."""
RAREST = 0.004
"""The least share of the words that a piece must occur in."""
COST = 5
"""How many times over a morph must save its own spelling."""
LARGE = 1000
"""Words beyond this many count for less, or a large class would keep every rare morph."""
SINGLE = 0.5
"""The odds against a morph of one letter, which fits anywhere."""
OTHER = 0.001
"""The start that any other piece has, beside the morphs of the rough cuts."""
ROUNDS = 120


class _Lattice:
    """A node before and after each letter of each affix, and an arc for each piece that may be a morph."""

    def __init__(self, affixes: Mapping[str, float]) -> None:
        words = sum(affixes.values())
        support: dict[str, float] = {}
        for affix, weight in affixes.items():
            for piece in {affix[start:end] for start, end in spans(affix)}:
                support[piece] = support.get(piece, 0) + weight
        self.morphs = ["", *sorted(piece for piece in support if support[piece] >= RAREST * words)]
        number = {morph: place for place, morph in enumerate(self.morphs)}
        lengths = np.array(list(map(len, affixes)))
        self._last = np.cumsum(lengths + 1) - 1
        self._first = self._last - lengths
        arcs = [
            (first + start, first + end, number[affix[start:end]], owner)
            for owner, (affix, first) in enumerate(zip(affixes, self._first.tolist(), strict=True))
            for start, end in (*spans(affix), *((node, node) for node in range(len(affix) + 1)))
            if affix[start:end] in number
        ]
        self._arcs = np.array(arcs).T
        self._weights = np.array(list(affixes.values())) * min(1, LARGE / words) ** 0.7

        letters = Counter(letter for affix in affixes for letter in (*affix, ""))
        surprise = {letter: log(letters.total() / count) for letter, count in letters.items()}
        self.spelling, spelled = (
            np.array([sum(map(surprise.__getitem__, (*text, ""))) for text in texts])
            for texts in (self.morphs, affixes)
        )
        self._letter_by_letter = np.exp(-spelled)

    def uses(self) -> Floats:
        _, _, morph, owner = self._arcs
        return total(morph, self._weights[owner] ** 0.5)

    def expect(self, shares: Floats, stray: float) -> tuple[Floats, Floats, float]:
        """By slot and morph, the words that use it and the log likelihood that would be lost without it.

        `stray` is the share of the words whose affixes are outside the slots. It too is estimated afresh.
        """
        live = [self._arcs[:, slot[self._arcs[2]] > 0] for slot in shares]
        ahead, behind = np.zeros((2, len(shares) + 1, self._last[-1] + 1))
        ahead[0, self._first], behind[-1, self._last] = 1 - stray, 1
        for place, (start, end, morph, _) in enumerate(live):
            ahead[place + 1] = total(end, ahead[place, start] * shares[place, morph], ahead.shape[1])
        inside = ahead[-1, self._last]
        likelihood = inside + stray * self._letter_by_letter
        counts, losses = np.zeros((2, *shares.shape))
        for place, (start, end, morph, owner) in reversed(list(enumerate(live))):
            onwards = shares[place, morph] * behind[place + 1, end]
            behind[place] = total(start, onwards, behind.shape[1])
            belief, weight = ahead[place, start] * onwards / likelihood[owner], self._weights[owner]
            counts[place] = total(morph, weight * belief, len(self.morphs))
            losses[place] = total(morph, -weight * np.log(np.maximum(1 - belief, 1e-9)), len(self.morphs))
        outside = 1 - np.average(inside / likelihood, weights=self._weights)
        return counts, losses - counts, max(float(outside), 1e-3)


def refitted(chains: Mapping[Morphs, float]) -> list[Position]:
    """The slots, from the stem outwards, given how many words have each affix, roughly cut."""
    affixes = uncut(chains)
    common = sorted(affixes, key=lambda affix: (-affixes[affix], affix))[:COMMONEST]
    lattice = _Lattice({affix: affixes[affix] for affix in common})
    odds = np.array([SINGLE if len(morph) == 1 else 1 for morph in lattice.morphs])
    cut: dict[str, float] = defaultdict(float)
    for chain, words in chains.items():
        for morph in chain:
            cut[morph] += words
    counts = np.tile([cut[morph] for morph in lattice.morphs] + OTHER * lattice.uses(), (MOST_SLOTS, 1))
    counts[:, 0] = counts[:, 1:].sum(1) + 1e-9
    stray = 0.02
    for step in range(ROUNDS):
        counts, losses, stray = lattice.expect(odds * counts / counts.sum(1, keepdims=True), stray)
        counts[:, 0] += 1e-9
        morphs = counts[:, 1:]
        if step > 3:
            morphs *= (morphs > 0.02) * morphs / (morphs + 1)
        if step >= 15 and step % 3 == 0:
            # A few at a time: of two morphs that stand in for each other, neither seems needed.
            worth = np.where(morphs > 0, losses[:, 1:] / (COST * lattice.spelling[1:]), np.inf)
            worst = np.argsort(worth, axis=None, kind="stable")[: -(-(worth < 1).sum() // 4)]
            morphs[np.unravel_index(worst, worth.shape)] = 0
    return [
        {lattice.morphs[morph]: float(slot[morph]) for morph in descending(slot) if slot[morph]}
        for slot in counts / counts.sum(1, keepdims=True)
        if slot[1:].any()
    ]
