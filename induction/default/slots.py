"""The slots on one side of a class, cleaned until each affix in them earns its place.

A first seating of Turkish nouns has `leri` beside `ler` and `i`, `in` both as a cell and in a slot, and the
fragment `sin`, which ends no word. `leri` goes, since the rest can spell its words. `in` and `sin` are joined
to what follows them (`inde`, `sine`), and the morphs are seated again.
"""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping
from itertools import pairwise
from math import prod

from induction.default.morphs import Morphs, fused, segmented, uncut
from induction.default.positions import Position, positions
from induction.default.refitting import refitted

ROUNDS = 3
NEEDED = 0.008
"""An affix stays if this share of a class's words cannot be spelled without it."""
TWICE = 0.015
"""The share that keeps an affix in a second slot."""
CELL = 0.014
"""The share that keeps a cell. One of a single letter is easily an accident, and needs double."""
LARGE = 1000
"""In a class with more words than this, those three shares fall."""
FEWEST_WORDS = 2.5
OPTIONAL = 0.1
"""The share that keeps a slot optional, or the bare stem a cell."""
TIED = 0.75
"""A morph is part of another that it follows in this share of its words."""
FRAGMENT = 0.25
"""A fragment ends a word less than this many times as often as the other morphs of its slot do."""
POOR = 0.65
GAIN = 0.15
"""Slots that spell under the first share of the words give way to refitted ones that spell this much more."""


def seatings(slots: list[Position], affix: str) -> Iterator[Morphs]:
    """Every way to spell an affix with one morph, perhaps the empty one, from each slot."""
    if not slots:
        yield from [()] * (not affix)
        return
    for end in range(len(affix) + 1):
        if affix[:end] in slots[0]:
            yield from ((affix[:end], *rest) for rest in seatings(slots[1:], affix[end:]))


def spells(slots: list[Position], affix: str) -> bool:
    return next(seatings(slots, affix), None) is not None


def best_slots(chains: Mapping[Morphs, float], *, cells: bool) -> list[Position]:
    """The slots, from the stem outwards. With `cells`, the first of them is to give the class's cells."""
    slots, affixes = clean_slots(chains, cells=cells), uncut(chains)
    if slots and (share := _spelled_share(slots, affixes)) < POOR:
        others = _pruned(refitted(chains), affixes, cells)
        if _spelled_share(others, affixes) >= share + GAIN:
            return others
    return slots


def _spelled_share(slots: list[Position], affixes: Mapping[str, float]) -> float:
    return sum(words for affix, words in affixes.items() if spells(slots, affix)) / sum(affixes.values())


def clean_slots(chains: Mapping[Morphs, float], *, cells: bool) -> list[Position]:
    affixes = uncut(chains)
    chains = _tied(chains)
    for _ in range(ROUNDS):
        slots = _pruned(positions(chains), affixes, cells)
        unfit = _fragments(slots, affixes) | (_echoes(slots) if cells else set())
        if not unfit:
            return slots
        chains = _joined(chains, {pair for chain in chains for pair in pairwise(chain) if pair[0] in unfit})
    while cells and (echoes := _echoes(slots)):
        slots = _pruned([{m: n for m, n in slots[0].items() if m not in echoes}, *slots[1:]], affixes, cells)
    return slots


def is_product(endings: list[str]) -> bool:
    """Whether a few slots spell most of some endings and little else, as they do not a Spanish verb's."""
    chains = segmented(dict.fromkeys(endings, 1)).values()
    slots = clean_slots(dict.fromkeys(chains, FEWEST_WORDS), cells=True)
    spelled = sum(spells(slots, ending) for ending in endings)
    return 2 * spelled > max(len(endings), prod(map(len, slots)))


def _tied(chains: Mapping[Morphs, float]) -> dict[Morphs, float]:
    """With each morph that nearly always follows one and the same other joined to it."""
    after: dict[str, dict[str, float]] = defaultdict(lambda: defaultdict(float))
    for chain, words in chains.items():
        for previous, morph in zip(("", *chain), chain, strict=False):
            after[morph][previous] += words
    tied = {
        (previous, morph)
        for morph, seen in after.items()
        for previous, words in seen.items()
        if previous and words > TIED * sum(seen.values())
    }
    return _joined(chains, tied)


def _joined(chains: Mapping[Morphs, float], pairs: set[tuple[str, str]]) -> dict[Morphs, float]:
    return {fused(chain, lambda *pair: pair in pairs): words for chain, words in chains.items()}


def _echoes(slots: list[Position]) -> set[str]:
    """The cells that are another cell with affixes from the slots."""
    return (
        {cell for cell in slots[0] if any(way[0] != cell for way in seatings(slots, cell))}
        if slots
        else set()
    )


def _pruned(slots: list[Position], affixes: Mapping[str, float], cells: bool) -> list[Position]:
    """Without the morphs that few words need, tried from the rarest up."""
    words = sum(affixes.values())
    ways = {affix: list(seatings(slots, affix)) for affix in affixes}
    users = defaultdict(list)
    for affix, found in ways.items():
        for seat in {seat for way in found for seat in enumerate(way)}:
            users[seat].append(affix)
    seats = Counter(morph for _, morph in users)
    for place, morph in sorted(users, key=lambda seat: (slots[seat[0]][seat[1]], seat)):
        rest = {affix: [way for way in ways[affix] if way[place] != morph] for affix in users[place, morph]}
        needy = sum(affixes[affix] for affix in rest if ways[affix] and not rest[affix])
        share = TWICE if seats[morph] > 1 else NEEDED
        if cells and not place:
            share = max(share, CELL * (2 if len(morph) == 1 else 1))
        share = share * min(1, LARGE / words) ** 0.4 if morph else OPTIONAL
        if needy < max(FEWEST_WORDS, share * words):
            ways.update(rest)
            seats[morph] -= 1
    used: list[dict[str, float]] = [defaultdict(float) for _ in slots]
    for affix, found in ways.items():
        for way in found:
            for slot, morph in zip(used, way, strict=True):
                slot[morph] += affixes[affix] / len(found) / words
    return [dict(sorted(slot.items(), key=lambda item: -item[1])) for slot in used if any(slot)]


def _fragments(slots: list[Position], affixes: Mapping[str, float]) -> set[str]:
    """The morphs that hardly end a word, in slots whose morphs often do."""
    uses: list[dict[str, float]] = [defaultdict(float) for _ in slots]
    last: dict[tuple[int, str], float] = defaultdict(float)
    for affix, words in affixes.items():
        ways = seatings(slots, affix)
        way = max(ways, key=lambda way: prod(map(dict.__getitem__, slots, way)), default=())
        for place, morph in enumerate(way):
            if morph:
                uses[place][morph] += words
                last[place, morph] += words * (not any(way[place + 1 :]))
    found = set()
    for place, slot in enumerate(uses):
        usual = sum(last[place, morph] for morph in slot) / (sum(slot.values()) + 1)
        found |= {m for m, n in slot.items() if usual > FRAGMENT and last[place, m] < FRAGMENT * usual * n}
    return found
