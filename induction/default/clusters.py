"""Word families sorted into a few kinds by the morphs that stand next to their stems.

Turkish `ev` is seen with `ler`, `de` and `i`, and `gel` with `di`, `mek` and `en`. A mixture starts with one
kind for each common morph. Kinds are then merged unless they contrast, that is, unless a good share of
one's words have morphs that the other hardly takes.
"""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from induction.default.arrays import Floats, Ints, Mask, descending, numbered, total

SEEDS = 32
ONE_SIDED = 0.3
MUTUAL = 0.12
"""Two kinds contrast if one lacks the first share of the other's words, or each lacks the second."""
FAR_RARER = 3
SMALLEST = 0.05
"""The least share of the words that makes a kind."""


class _Side:
    """One morph for each word."""

    def __init__(self, family: Ints, morph: Ints) -> None:
        self.morph = morph
        pair, _ = numbered(family * (morph.max() + 1) + morph)
        self.weight = total(pair)[pair, None] ** -0.5
        """A morph that a family repeats, beside different morphs on the other side, says less each time."""
        self._order = np.argsort(morph, kind="stable")
        self._firsts = np.flatnonzero(np.diff(morph[self._order], prepend=-1))
        self.shares = total(morph) / len(morph)

    def counts(self, belief: Floats) -> Floats:
        """For each morph and kind, the words."""
        return np.asarray(np.add.reduceat((belief * self.weight)[self._order], self._firsts))


def kinds(family: Ints, morphs: Sequence[Ints]) -> Floats:
    """For each family and kind, the belief that the one is of the other.

    The words come sorted by family. Families, and the morphs of each side, are numbered from 0 without gaps.
    """
    sides = [_Side(family, morph) for morph in morphs]
    belief = _fit(family, sides, _seeds(family, sides), 10)
    for _ in range(3):
        belief = _merge(family, sides, belief)
        words = belief[family].sum(0)
        # The two largest always stay: beside very rich verbs, even the nouns are a small share of the words.
        least = min(SMALLEST * len(family), np.sort(words)[-2:].min())
        belief = _fit(family, sides, belief[:, words >= least], 6)
    return belief


def parted(family: Ints, belief: Floats, stacked: Mask) -> Floats:
    """With each kind parted in two where some of its families stack prefixes and the others hardly do.

    Swahili nouns and the verbs with no final vowel both have `m` and `wa` next to the stem, but only the
    verbs put further prefixes before them. `stacked` marks the words with several prefixes.
    """
    uses = np.stack([total(family, ~stacked), total(family, stacked)], 1)
    columns = []
    for own in belief.T:
        halves = np.where((uses[:, 1:] > 0) == [False, True], 0.9, 0.1)
        for _ in range(20):
            rates = (halves.T * own) @ uses + 0.5
            rates /= rates.sum(1, keepdims=True)
            score = uses @ np.log(rates.T) + np.log(own @ halves + 1e-9)
            halves = np.exp(score - score.max(1, keepdims=True))
            halves /= halves.sum(1, keepdims=True)
        seldom, often = rates[:, 1]
        distinct = often > max(ONE_SIDED, 2 * FAR_RARER * seldom) and (own @ halves).min() > SMALLEST * len(
            own
        )
        columns += list(halves.T * own) if distinct else [own]
    return np.stack(columns, 1)


def _seeds(family: Ints, sides: list[_Side]) -> Floats:
    columns = [
        total(family, side.morph == morph) / side.shares[morph] + 1e-6
        for side in sides
        for morph in descending(side.shares)[: SEEDS // len(sides)]
    ]
    return np.asarray(np.stack(columns, 1) / np.sum(columns, 0)[:, None])


def _fit(family: Ints, sides: list[_Side], belief: Floats, rounds: int) -> Floats:
    firsts = np.flatnonzero(np.diff(family, prepend=-1))
    for _ in range(rounds):
        own = belief[family]
        score = np.log(belief.sum(0) + 1e-9)
        for side in sides:
            counts = side.counts(own)
            likely = (
                np.maximum(counts[side.morph] - own * side.weight, 0) + 2 * side.shares[side.morph, None]
            ) / (counts.sum(0) + 2)
            score = score + np.add.reduceat(side.weight * np.log(likely), firsts)
        belief = np.exp(np.maximum(score - score.max(1, keepdims=True), -40))
        belief /= belief.sum(1, keepdims=True)
    return belief


def _merge(family: Ints, sides: list[_Side], belief: Floats) -> Floats:
    counts = [side.counts(belief[family]).T[:, descending(side.shares)[:100]] for side in sides]
    while belief.shape[1] > 1:
        lacking = np.max([_lacking(table) for table in counts], 0)
        distance = np.maximum(
            np.maximum(lacking, lacking.T) / ONE_SIDED, np.minimum(lacking, lacking.T) / MUTUAL
        )
        np.fill_diagonal(distance, np.inf)
        # The last few kinds, such as nouns and verbs, stay apart on a slighter contrast.
        if distance.min() > min(1, (len(distance) - 1) / 4):
            break
        kept, merged = np.unravel_index(distance.argmin(), distance.shape)
        joining = np.eye(len(distance))
        joining[kept, merged] = 1
        joining = np.delete(joining, merged, 0)
        belief, counts = belief @ joining.T, [joining @ table for table in counts]
    return belief


def _lacking(counts: Floats) -> Floats:
    """For each two kinds, the share of the first's words whose morph is far rarer in the second."""
    words = counts.sum(1, keepdims=True) + 1e-9
    return np.asarray(np.maximum((counts / words)[:, None] - FAR_RARER * (counts + 0.5) / words, 0).sum(2))
