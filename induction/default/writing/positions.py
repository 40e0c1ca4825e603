"""Position classes: the slots that a class's affixes stand in, and which of them go together.

The model draws one affix, or none, from each slot in turn, outwards from the stem. It is fitted by EM over
the ways to seat each word's affixes, with a sparse prior that gives an affix one slot unless many words need two.
"""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Mapping
from itertools import combinations

import numpy as np

from induction.arrays import surprise, total, winners
from induction.default.parameters import Parameters
from induction.default.writing.lexicon import Chain

_ROUNDS = 12

_GAIN = 0.02
"""The share of a class's words that one more slot must spell."""

Seat = tuple[int, str]
"""A slot's number and an affix in it. With no affix, it stands for the whole slot."""


def seated(chains: Mapping[Chain, int], parameters: Parameters) -> dict[Chain, Chain]:
    """For each chain that the slots spell, what stands in each slot. Both run outwards from the stem."""
    best, spelled = {(): ()}, chains.get((), 0)
    words = sum(chains.values())
    for slots in range(1, min(parameters.slots, max(map(len, chains))) + 1):
        found = _fitted(chains, slots, max(1.5, parameters.filler * words))
        if (more := sum(map(chains.__getitem__, found))) > spelled + _GAIN * words:
            best, spelled = found, more
    used = [slot for slot, column in enumerate(zip(*best.values(), strict=True)) if any(column)]
    return {chain: tuple(row[slot] for slot in used) for chain, row in best.items()}


def _fitted(chains: Mapping[Chain, int], slots: int, least: float) -> dict[Chain, Chain]:
    fitting = [chain for chain in chains if len(chain) <= slots]
    if not fitting:
        return {}
    numbers = {morph: n for n, morph in enumerate(dict.fromkeys(["", *(x for own in fitting for x in own)]))}
    rows, owners = [], []
    for size in range(slots + 1):
        which = [n for n, chain in enumerate(fitting) if len(chain) == size]
        morphs = np.array([[numbers[x] for x in fitting[n]] for n in which], np.int64).reshape(
            len(which), size
        )
        for places in combinations(range(slots), size):
            rows.append(np.zeros((len(which), slots), np.int64))
            rows[-1][:, list(places)] = morphs
            owners += which
    seats, owner = np.vstack(rows) + np.arange(slots) * len(numbers), np.array(owners)
    weights = np.array([chains[chain] for chain in fitting])[owner]
    shares = np.ones((slots, len(numbers)))
    for number in range(_ROUNDS):
        chance = shares.ravel()[seats].prod(1)
        uses = weights * chance / total(owner, chance).clip(1e-300)[owner]
        shares = total(seats.ravel(), uses.repeat(slots), shares.size).reshape(shares.shape)
        if number >= _ROUNDS // 3:
            # An affix that is spread thinly over the slots is drawn to its likeliest before any is lost.
            drawn = shares[:, 1:] ** 1.5
            shares[:, 1:] = drawn * shares[:, 1:].sum(0) / drawn.sum(0).clip(1e-9)
        if number >= 2 * _ROUNDS // 3:
            shares[:, 1:] *= shares[:, 1:] > least
        shares /= shares.sum(1, keepdims=True).clip(1e-9)
    chance = shares.ravel()[seats].prod(1)
    best, names = winners(owner, chance), list(numbers)
    best = best[chance[best] > 0]
    return {
        fitting[chain]: tuple(names[x] for x in row)
        for chain, row in zip(owner[best].tolist(), (seats[best] % len(numbers)).tolist(), strict=True)
    }


def constraints(
    rows: Mapping[Chain, int], parameters: Parameters
) -> tuple[dict[Seat, list[Seat]], dict[Seat, list[Seat]]]:
    """What each affix requires one of, and what it excludes, given how often words fill the slots in each way.

    Two affixes, or an affix and a whole slot, exclude each other if they are absent together. An affix that
    is absent where another slot is empty requires that slot.
    """
    uses: Counter[Seat] = Counter()
    for row, count in rows.items():
        for seat in enumerate(row):
            uses[seat] += count
    seats, words = sorted(uses, key=lambda seat: (seat[0], -uses[seat])), sum(rows.values())
    numbers = {seat: number for number, seat in enumerate(seats)}
    present = np.zeros((len(rows), len(seats)))
    for line, row in zip(present, rows, strict=True):
        line[[numbers[seat] for seat in enumerate(row)]] = 1
    together = (present.T * list(rows.values())) @ present
    alone = together.diagonal()
    due, slot = np.outer(alone, alone) / words, np.array([number for number, _ in seats])
    filled = np.array([bool(affix) for _, affix in seats])
    requires, excludes = defaultdict[Seat, list[Seat]](list), defaultdict[Seat, list[Seat]](list)
    for other in sorted(set(slot.tolist())):
        column, empty = (slot == other) & filled, (slot == other) & ~filled
        never = (
            surprise(together[:, column].sum(1), due[:, column].sum(1), parameters.absent)
            > parameters.surprise
        )
        always = (
            surprise(together[:, empty].sum(1), due[:, empty].sum(1), parameters.absent) > parameters.surprise
        )
        absent = (together < parameters.absent * due) & column
        some = surprise((together * absent).sum(1), (due * absent).sum(1), 1) > parameters.apart
        for own in np.flatnonzero(filled & (slot != other)).tolist():
            if never[own]:
                excludes[seats[own]].append((other, ""))
                continue
            if always[own]:
                partners = [seats[x] for x in np.flatnonzero(column & ~absent[own])]
                requires[seats[own]] += partners if len(partners) <= parameters.slots else [(other, "")]
                if len(partners) <= parameters.slots:
                    continue
            if some[own] and slot[own] > other:
                excludes[seats[own]] += [
                    seats[x] for x in np.flatnonzero(absent[own] & (due[own] > parameters.due))
                ]
    return requires, excludes
