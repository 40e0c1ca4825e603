"""Position classes: the order of the affixes on one side of the stem.

A row of slots is judged by its description length: the bits for each slot, for saying in each word of each
class whether the slot is filled and by what, and for spelling out the words whose affixes are out of order.
Affixes that exclude one another on the same stems are cheaper in one slot, and those of different classes in
two. Each affix is put where it costs least, the commonest first, and is then taken out and placed again in
the light of the rest. One that many words show in two places is listed in both.
"""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Container, Iterable, Mapping, Sequence
from itertools import combinations
from math import inf
from typing import NamedTuple

from grammars.morphs import Morph
from induction.build import cost

_SLOT_SHARE = 0.003
"""A slot costs as much as this share of the words being out of order, since so many may be slips."""
_RELISTING_SHARE = 0.001
_ROUNDS = 3


class Meaning(NamedTuple):
    """An affix, whatever its shape. An analysis has only tags, so morphs with one gloss are one affix."""

    gloss: str
    joint: str

    @classmethod
    def of(cls, morph: Morph) -> Meaning:
        return cls(morph.gloss, morph.joint)


Row = tuple[Meaning, ...]
"""The affixes on one side of a word, the nearest to the stem first."""
Position = dict[Meaning, Counter[str]]
"""A slot in the making: its affixes, each with its words in each class."""


def fill(row: Iterable[Meaning], positions: Sequence[Container[Meaning]]) -> list[int] | None:
    """The positions that a row's affixes stand in, if they are in order."""
    found, place = [], 0
    for affix in row:
        while place < len(positions) and affix not in positions[place]:
            place += 1
        if place == len(positions):
            return None
        found.append(place)
        place += 1
    return found


def arrange(rows: Mapping[tuple[str, Row], int]) -> tuple[list[list[Meaning]], list[set[Meaning]]]:
    """Slots from the stem outwards, commonest affix first; and of each, the affixes whose usual place it is.

    `rows` counts each class's words with each row.
    """
    arrangement = _Arrangement(rows)
    affixes = sorted(arrangement.rows, key=lambda affix: (-arrangement.rows[affix].total(), affix))
    for _ in range(_ROUNDS):
        for affix in affixes:
            arrangement.move(affix)
        arrangement.reorder()
    usual = {id(own): set(own) for own in arrangement.order}
    for affix in affixes:
        arrangement.relist(affix)
    listed = [sorted(own, key=lambda x: (-own[x].total(), x)) for own in arrangement.order]
    return listed, [usual.get(id(own), set()) for own in arrangement.order]


class _Arrangement:
    def __init__(self, rows: Mapping[tuple[str, Row], int]) -> None:
        self.order: list[Position] = []
        self.rows: dict[Meaning, Counter[tuple[str, Row]]] = defaultdict(Counter)
        self._sizes: Counter[str] = Counter()
        self._placed: set[Meaning] = set()
        self._pairs: Counter[tuple[Meaning, Meaning]] = Counter()
        for (host, row), count in rows.items():
            self._sizes[host] += count
            for affix in row:
                self.rows[affix][host, row] = count
            for pair in combinations(row, 2):
                self._pairs[pair] += count
        self._affixed = sum(count for (_, row), count in rows.items() if row)

    def move(self, affix: Meaning) -> None:
        for position in self.order:
            position.pop(affix, None)
        self.order = [position for position in self.order if position]
        self._placed.discard(affix)
        self._place(affix, self.rows[affix], inf)
        self._placed.add(affix)

    def relist(self, affix: Meaning) -> None:
        left = Counter({key: n for key, n in self.rows[affix].items() if fill(key[1], self.order) is None})
        if left:
            worth = left.total() - max(0.5, _RELISTING_SHARE * self._affixed)
            self._place(affix, left, cost.WRONG_FORM * worth)

    def reorder(self) -> None:
        """Move each whole slot to where the fewest pairs of affixes are out of order."""
        for position in list(self.order):
            old = next(n for n, other in enumerate(self.order) if other is position)
            del self.order[old]
            wrong = [0]
            for other in self.order:
                pairs = ((self._pairs[x, y], self._pairs[y, x]) for x in position for y in other)
                wrong.append(wrong[-1] + sum(inner - outer for inner, outer in pairs))
            self.order.insert(min(range(len(wrong)), key=lambda n: (wrong[n], abs(n - old))), position)

    def _bits(self, position: Position) -> float:
        """To say which words fill a slot, and with what."""
        filled: Counter[str] = Counter()
        for hosts in position.values():
            filled.update(hosts)
        whether = sum(cost.choices([n, self._sizes[host] - n]) for host, n in filled.items())
        return whether + cost.choices([hosts.total() for hosts in position.values()])

    def _suited(self, affix: Meaning, rows: Counter[tuple[str, Row]]) -> list[int]:
        """The words that each place suits: 2n is a new slot before the nth, and 2n + 1 is the nth itself."""
        size, backwards = len(self.order), self.order[::-1]
        suited = [0] * (2 * size + 1)
        for (_, row), count in rows.items():
            places: set[int] = set()
            for at in (n for n, other in enumerate(row) if other == affix):
                below = fill([x for x in row[:at] if x in self._placed], self.order)
                above = fill([x for x in row[:at:-1] if x in self._placed], backwards)
                if below is not None and above is not None:
                    last = 2 * (size - 1 - above[-1]) if above else 2 * size
                    places.update(range(2 * below[-1] + 2 if below else 0, last + 1))
            for place in places:
                suited[place] += count
        return suited

    def _place(self, affix: Meaning, rows: Counter[tuple[str, Row]], most: float) -> None:
        """Put an affix where some rows cost least, unless its misfits there cost `most` bits or more."""
        hosts: Counter[str] = Counter()
        for (host, _), count in rows.items():
            hosts[host] += count
        misfits = [cost.WRONG_FORM * (rows.total() - n) for n in self._suited(affix, rows)]
        opening = cost.ENTRY + cost.WRONG_FORM * _SLOT_SHARE * self._affixed
        alone = self._bits({affix: hosts}) + opening
        # Where the words leave it open, an affix that mostly ends its words goes outside the others.
        inmost = sum(n * ((row[0] == affix) - (row[-1] == affix)) for (_, row), n in rows.items())
        lean = 1 if inmost > 0 and affix.joint == "-" else -1
        options = []
        for place, wrong in enumerate(misfits):
            if not place % 2:
                options += [(wrong + alone, lean * place, place)] * (wrong + opening - cost.ENTRY < most)
                continue
            own = self.order[place // 2]
            if wrong < most and affix not in own and next(iter(own)).joint == affix.joint:
                joining = self._bits(own | {affix: hosts}) - self._bits(own)
                options.append((wrong + joining, lean * place, place))
        if options:
            place = min(options)[2]
            if not place % 2:
                self.order.insert(place // 2, {})
            self.order[place // 2][affix] = hosts
