"""Position classes: the order of the affixes on one side of the stem.

Affixes are placed one by one, the commonest first, where they contradict the fewest words. Two affixes of one
word cannot share a slot. Among the places that are left, an affix joins one with its gloss, as a harmonic
twin does, or else the slot whose fillers have the most similar hosts and neighbours. It opens a new one if
none is like it. Each is then taken out and placed again in the light of the rest. An affix that many words
show in two places is listed in both.
"""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Container, Hashable, Mapping, Sequence
from dataclasses import dataclass, field
from math import sqrt

from induction.glossing.morphs import Morph

Row = tuple[Morph, ...]
"""The affixes on one side of a word, the nearest to the stem first."""

_ALIKE = 0.55
"""The cosine from which an affix is like a slot."""
_WORTH_A_SLOT = 0.004
"""The share of the words that a slot must be needed for. Listing an affix again takes a quarter of that."""
_ROUNDS = 3


@dataclass(eq=False)
class Position:
    """A slot in the making."""

    name: str = ""
    """That of the grammar's slot, if it is there already."""
    morphs: list[Morph] = field(default_factory=list)
    profile: Counter[Hashable] = field(default_factory=Counter)


def fill(row: Row, positions: Sequence[Position]) -> list[Position] | None:
    """The positions that a row's affixes stand in, if they are in order."""
    rest = iter(positions)
    found = [next((position for position in rest if morph in position.morphs), None) for morph in row]
    return [position for position in found if position] if all(found) else None


def _cosine(one: Counter[Hashable], other: Counter[Hashable]) -> float:
    """Of the square roots of two sets of counts: the Bhattacharyya coefficient."""
    shared = sum(sqrt(count * other[key]) for key, count in one.items())
    return shared / sqrt(one.total() * other.total() or 1)


def arrange(
    rows: Mapping[tuple[str, Row], int], positions: Sequence[Position], fresh: Container[Row]
) -> list[Position]:
    """Some positions with the affixes that they lack. `rows` counts the words of each class with each row.

    Only the `fresh` rows can have an affix listed again: the others were weighed when they were taught.
    """
    order = list(positions)
    hosts: dict[Morph, Counter[Hashable]] = defaultdict(Counter)
    found_in: dict[Morph, Counter[Row]] = defaultdict(Counter)
    for (host, row), count in rows.items():
        for place, morph in enumerate(row):
            hosts[morph][host, place == 0, place == len(row) - 1] += count
            hosts[morph][host] += count
            found_in[morph][row] += count
    for position in order:
        for morph in position.morphs:
            position.profile.update(hosts.get(morph, ()))
    placed = {morph for position in order for morph in position.morphs}
    new = sorted(found_in.keys() - placed, key=lambda morph: (-found_in[morph].total(), morph))
    worth = max(1.0, _WORTH_A_SLOT * sum(count for (_, row), count in rows.items() if row))
    for morph in new * _ROUNDS:
        for position in [position for position in order if morph in position.morphs]:
            position.morphs.remove(morph)
            position.profile -= hosts[morph]
            if not position.morphs:
                order.remove(position)
        placed.add(morph)
        _place(morph, found_in[morph], hosts[morph], order, placed, worth, needed=True)
    for morph in sorted(found_in, key=lambda morph: (-found_in[morph].total(), morph)):
        left = Counter({row: n for row, n in found_in[morph].items() if fill(row, order) is None})
        if any(row in fresh for row in left):
            _place(morph, left, hosts[morph], order, placed, worth, needed=False)
    return order


def _place(
    morph: Morph,
    rows: Counter[Row],
    profile: Counter[Hashable],
    order: list[Position],
    placed: set[Morph],
    worth: float,
    needed: bool,
) -> None:
    """Put an affix in the position, old or new, that suits the most of some rows."""
    # Place 2n is a new position before the nth, and place 2n + 1 is the nth itself.
    suited = [0] * (2 * len(order) + 1)
    for row, count in rows.items():
        places: set[int] = set()
        for at in (n for n, other in enumerate(row) if other == morph):
            inner, outer = (
                tuple(other for other in part if other in placed and not (needed and other == morph))
                for part in (row[:at], row[:at:-1])
            )
            below, above = fill(inner, order), fill(outer, order[::-1])
            if below is not None and above is not None:
                low = 2 * order.index(below[-1]) + 2 if below else 0
                places.update(range(low, (2 * order.index(above[-1]) if above else 2 * len(order)) + 1))
        for place in places:
            suited[place] += count
    # A few words are slips, or show an order that no row of slots can hold.
    alike = [n for n, position in enumerate(order) if position.morphs[0].joint == morph.joint]
    most = max((suited[2 * n + 1] for n in alike), default=0)
    likeness = {
        n: (_cosine(profile, order[n].profile) if order[n].profile else _ALIKE)
        + any(other.gloss == morph.gloss for other in order[n].morphs)
        for n in alike
        if suited[2 * n + 1] >= 0.9 * most and suited[2 * n + 1] > max(suited) - worth
    }
    best = max(likeness, key=likeness.__getitem__, default=None)
    if not needed and (max(suited) if best is None else suited[2 * best + 1]) < worth / 4:
        return
    if best is not None and (likeness[best] >= _ALIKE or rows.total() < max(3, worth) or not needed):
        position = order[best]
    else:
        gaps = [place for place in range(0, len(suited), 2) if suited[place] == max(suited[::2])]
        inmost = sum(n for row, n in rows.items() if row[0] == morph)
        outmost = sum(n for row, n in rows.items() if row[-1] == morph)
        position = Position()
        order.insert(gaps[0 if inmost > outmost and morph.joint == "-" else -1] // 2, position)
    position.morphs += [morph] * (morph not in position.morphs)
    position.profile.update(profile)
