"""Position classes: the slots that the morphs on one side of a class's stems stand in.

From `lar`, `da`, `lar-da` and `ım-da`, the slots are {`lar`, `ım`} and then {`da`}. Each slot picks one morph
or none, independently of the others. Every way to seat each chain of morphs in the slots is weighed, and the
slots are estimated afresh from the weights, so that a morph gathers in the slot that suits its chains best.
"""

from __future__ import annotations

from collections.abc import Mapping
from itertools import combinations

import numpy as np

from induction.default.arrays import descending, total
from induction.default.morphs import Morphs

Position = dict[str, float]
"""Morphs, commonest first, each with its share of the words. The empty one makes the slot optional."""

MOST_SLOTS = 4
MOST_MORPHS = 30
RAREST = 0.005
"""The least share of a class's words that keeps a morph in a slot."""
ROUNDS = 30


def positions(chains: Mapping[Morphs, float]) -> list[Position]:
    """The slots, from the stem outwards, given how many words have each chain of morphs."""
    words = sum(chains.values())
    depths = total(np.array([len(chain) for chain in chains]), np.array(list(chains.values()), float))
    depth = min(MOST_SLOTS, int(np.searchsorted(np.cumsum(depths), 0.97 * words)))
    fitting = [chain for chain in chains if len(chain) <= depth]
    if not depth or not fitting:
        return []
    morphs = ["", *sorted({morph for chain in fitting for morph in chain})]
    number = {morph: place for place, morph in enumerate(morphs)}
    seatings, owners = [], []
    for owner, chain in enumerate(fitting):
        for places in combinations(range(depth), len(chain)):
            seated = dict(zip(places, chain, strict=True))
            seatings.append([place * len(morphs) + number[seated.get(place, "")] for place in range(depth)])
            owners.append(owner)
    seats, chain_of = np.array(seatings), np.array(owners)
    sizes = np.array([chains[chain] for chain in fitting], float)
    score = np.ones(len(seats))
    for _ in range(ROUNDS):
        belief = sizes[chain_of] * score / total(chain_of, score)[chain_of]
        counts = total(seats.ravel(), np.repeat(belief, depth), depth * len(morphs))
        score = (np.maximum(counts - 1, 0.01 * counts + 1e-9) / words)[seats].prod(1)
    counts[counts < max(2.5, RAREST * words)] = 0
    table = counts.reshape(depth, -1)
    kept = [[m for m in descending(row)[:MOST_MORPHS].tolist() if row[m]] for row in table]
    return [
        {morphs[m]: float(row[m]) / words for m in slot}
        for row, slot in zip(table, kept, strict=True)
        if any(slot)
    ]
