"""Finding the cell and the affixes that give some tags, without listing a class's forms.

Lookup imports this at start-up, so the model is imported only for annotations.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from itertools import islice
from typing import TYPE_CHECKING

from grammars.limits import MAX_RESULTS

if TYPE_CHECKING:
    from grammars.model import Affix, Cell, Slot, Tags

Chain = tuple[tuple["Slot", "Affix"], ...]
"""Affixes from the slots on one side of a word, in reading order."""

Place = tuple["Cell", Chain, Chain]
"""A cell, with the affixes before it and those after it."""


class Places:
    """One class's cells and affixes, indexed by their tags. The slots are in reading order."""

    def __init__(
        self,
        cells: Sequence[Cell],
        slots: Sequence[Slot],
        cell_tags: Callable[[Cell], Tags],
        affix_tags: Callable[[Slot, Affix], Tags],
    ) -> None:
        self._slots, self._prefix_slots = slots, sum(slot.side == "before" for slot in slots)
        self._cells: dict[Tags, list[Cell]] = defaultdict(list)
        for cell in cells:
            self._cells[tag_pieces(cell_tags(cell))].append(cell)
        self._unordered: dict[Tags, list[Cell]] = defaultdict(list)
        for tags, own in self._cells.items():
            self._unordered[tuple(sorted(tags))] += own
        self._affixes: list[dict[str | None, list[tuple[Tags, Affix]]]] = [{} for _ in slots]
        for slot, by_first_tag in zip(slots, self._affixes, strict=True):
            for affix in slot.affixes:
                tags = tag_pieces(affix_tags(slot, affix))
                by_first_tag.setdefault(tags[0] if tags else None, []).append((tags, affix))

    def in_order(self, head: Tags, tail: Tags) -> Iterator[Place]:
        """The places that give just these tags before the lemma, and just those after it."""
        first, last = self._prefix_slots, len(self._slots)
        for cut in range(len(tail) + 1) if first < last else [len(tail)]:
            for cell in self._cells.get(tail[:cut], ()):
                if cell.takes_slots:
                    for before in self._ordered_chains(head, 0, first):
                        yield from ((cell, before, x) for x in self._ordered_chains(tail[cut:], first, last))
                elif not head and cut == len(tail):
                    yield cell, (), ()

    def in_any_order(self, tags: Sequence[str]) -> Iterator[Place]:
        """The places that give just these tags."""
        wanted = tuple(sorted(tag_pieces(tags)))
        if not self._slots:
            yield from ((cell, (), ()) for cell in self._unordered.get(wanted, ()))
            return
        for own, cells in self._unordered.items():
            if (left := _less(wanted, own)) is not None:
                stacks = list(islice(self._chains_with(left, 0), MAX_RESULTS))
                for cell in cells:
                    for chain in stacks if cell.takes_slots else [] if left else [()]:
                        yield cell, *sides(chain)

    def _ordered_chains(self, tags: Tags, place: int, end: int) -> Iterator[Chain]:
        """The ways to fill a run of the slots that give some tags, in their order."""
        if place == end:
            yield from () if tags else [()]
            return
        slot = self._slots[place]
        if not slot.required:
            yield from self._ordered_chains(tags, place + 1, end)
        for first in (None, *tags[:1]):
            for own, affix in self._affixes[place].get(first, ()):
                if tags[: len(own)] == own:
                    rests = self._ordered_chains(tags[len(own) :], place + 1, end)
                    yield from (((slot, affix), *rest) for rest in rests)

    def _chains_with(self, tags: Tags, place: int) -> Iterator[Chain]:
        """The ways to fill the slots from some place on that use up some tags."""
        if place == len(self._slots):
            yield from () if tags else [()]
            return
        slot = self._slots[place]
        if not slot.required:
            yield from self._chains_with(tags, place + 1)
        for first in dict.fromkeys((None, *tags)):
            for own, affix in self._affixes[place].get(first, ()):
                if (left := _less(tags, own)) is not None:
                    yield from (((slot, affix), *rest) for rest in self._chains_with(left, place + 1))


def tag_pieces(tags: Sequence[str]) -> Tags:
    """Some tags as an analysis shows them: one that holds a `+`, such as `IN+ABL`, looks like two."""
    return tuple("+".join(tags).split("+")) if tags else ()


def sides(chain: Chain) -> tuple[Chain, Chain]:
    """The prefixes of a chain, and its suffixes."""
    cut = sum([slot.side == "before" for slot, _ in chain])
    return chain[:cut], chain[cut:]


def _less(tags: Tags, taken: Tags) -> Tags | None:
    """Some tags without some others; None if one of those is not among them."""
    left = list(tags)
    for tag in taken:
        if tag not in left:
            return None
        left.remove(tag)
    return tuple(left)
