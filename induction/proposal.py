"""What an induction method is given, and what every one hands back."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import accumulate
from typing import NamedTuple

from grammars.model import Affixes, InflectionClass, Slot
from grammars.spelling import LetterSet


class Given(NamedTuple):
    """A word's analysis that a person gave, as offsets into it."""

    stem: tuple[int, int]
    cuts: tuple[int, ...]
    """All of them, in order, with those at the stem's ends."""

    def in_letters(self, letters: Sequence[str]) -> Given | None:
        """The same by letters in place of characters, unless it cuts a letter in two."""
        places = {offset: place for place, offset in enumerate(accumulate(map(len, letters), initial=0))}
        if not places.keys() >= {*self.stem, *self.cuts}:
            return None
        return Given((places[self.stem[0]], places[self.stem[1]]), tuple(places[cut] for cut in self.cuts))


@dataclass(frozen=True)
class Proposal:
    """Proposed classes, best first and numbered from `C1`, before they meet a person's decisions."""

    classes: tuple[InflectionClass, ...]
    slots: tuple[Slot, ...] = ()
    affixes: Affixes = "suffix"
    notices: tuple[str, ...] = ()
    """Sentences for the user, such as that a search was cut short."""
    sets: tuple[LetterSet, ...] = ()
    """The sets of letters that the slots' allomorphs name."""
