"""Position classes: the slots that a class's affixes stand in, and which of them go together.

The model draws one affix, or none, from each slot in turn, outwards from the stem. It is fitted by EM over
the ways to seat each word's affixes, with a sparse prior: an affix has one slot unless many words need two.
"""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Mapping
from itertools import combinations, pairwise
from math import prod
from typing import NamedTuple

import numpy as np

from induction.analyze.text.parameters import Parameters
from induction.analyze.text.writing.lexicon import Chain
from induction.arrays import Floats, surprise, total, winners

_ROUNDS = 12

_GAIN = 0.02
"""The share of a class's words that one more slot must spell."""

Seat = tuple[int, str]
"""A slot's number and an affix in it. With no affix, it stands for the whole slot."""


def seated(chains: Mapping[Chain, int], parameters: Parameters) -> dict[Chain, Chain]:
    """For each chain that the slots spell, what stands in each slot. Both run outwards from the stem."""
    best: dict[Chain, Chain] = {(): ()}
    spelled = chains.get((), 0)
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
    shares: Floats = np.ones((slots, len(numbers)))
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


class Constraints(NamedTuple):
    requires: list[list[Seat]]
    """One from each list must be in the word."""
    excludes: list[Seat]


def constraints(rows: Mapping[Chain, int], prefixing: int, parameters: Parameters) -> dict[Seat, Constraints]:
    """Which affixes go together, given how many words fill the slots in each way, prefixes' slots first.

    Slots multiply, and most of their products are no words, so two affixes on one side go together only if
    the corpus shows it. An affix that is absent next to the stem requires one of those that it follows, and
    one that is absent at the word's edge requires a later slot. Across the stem, only an absence counts.
    """
    words = sum(rows.values())
    uses: Counter[Seat] = Counter()
    pairs: Counter[tuple[Seat, Seat]] = Counter()
    follows, precedes = defaultdict[Seat, Counter[Seat]](Counter), defaultdict[Seat, Counter[int]](Counter)
    for row, count in rows.items():
        seats = [seat for seat in enumerate(row) if seat[1]]
        for number, seat in enumerate(seats):
            uses[seat] += count
            for inner in seats[:number]:
                pairs[seat, inner] += count
        for inner, outer in pairwise(seats):
            if (inner[0] < prefixing) == (outer[0] < prefixing):
                follows[outer][inner] += count
                precedes[inner][outer[0]] += count
    columns: dict[int, list[Seat]] = defaultdict(list)
    for seat, _ in uses.most_common():
        columns[seat[0]].append(seat)
    least = parameters.absent * parameters.filler * words

    def shown(count: float, due: float) -> bool:
        return count > max(least, parameters.absent * due)

    def absent(count: float, due: float) -> bool:
        return bool(surprise(np.array(count), np.array(due), parameters.absent) > parameters.surprise)

    empty = {slot: 1 - sum(map(uses.__getitem__, column)) / words for slot, column in columns.items()}
    found = {}
    for seat, count in uses.items():
        own = found[seat] = Constraints([], [])
        beside = [slot for slot in empty if (slot < prefixing) == (seat[0] < prefixing)]
        first, last = (count - x[seat].total() for x in (follows, precedes))
        before = [
            x
            for x, n in follows[seat].most_common()
            if n > least and shown(pairs[seat, x], count * uses[x] / words)
        ]
        if before and not shown(first, 2 * count * prod(empty[slot] for slot in beside if slot < seat[0])):
            own.requires.append(before)
        if absent(last, count * prod(empty[slot] for slot in beside if slot > seat[0])):
            own.requires.append([(slot, "") for slot in sorted(precedes[seat])])
        for slot, column in sorted(columns.items()):
            counts = [pairs[seat, x] + pairs[x, seat] for x in column]
            dues = [count * uses[x] / words for x in column]
            if slot not in beside:
                if absent(count - sum(counts), count * empty[slot]):
                    own.requires.append([(slot, "")])
                apart = [
                    x
                    for x, *both in zip(column, counts, dues, strict=True)
                    if slot < seat[0] and absent(*both)
                ]
            elif slot < seat[0] and before not in own.requires:
                apart = [x for x, *both in zip(column, counts, dues, strict=True) if not shown(*both)]
            else:
                continue
            own.excludes.extend([(slot, "")] if len(apart) == len(column) else apart)
    return found
