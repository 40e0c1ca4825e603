"""The inflection classes as the search holds them. Class 0 is the words that do not inflect."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from induction.analyze.text.inflection.splits import Splits
from induction.arrays import Floats, Ints, Mask, total


class Members(NamedTuple):
    """Stems in classes, each with the belief that it is there."""

    stem: Ints
    cls: Ints
    weight: Floats

    def where(self, kept: Ints | Mask) -> Members:
        return Members(self.stem[kept], self.cls[kept], self.weight[kept])

    def beside(self, others: Members, shift: int = 0) -> Members:
        """These and some others, whose classes are numbered on from `shift`."""
        return Members(
            np.append(self.stem, others.stem),
            np.append(self.cls, others.cls + shift),
            np.append(self.weight, others.weight),
        )


NOBODY = Members(np.zeros(0, np.int64), np.zeros(0, np.int64), np.zeros(0))


class Classes(NamedTuple):
    uses: Floats
    """Classes by affixes: the sightings of each affix that is inflection there, and 0 for the rest."""
    sizes: Floats
    """By class: its lexemes, and their sightings."""
    members: Members

    @property
    def cells(self) -> Mask:
        return self.uses > 0

    def where(self, kept: Mask) -> Classes:
        members = self.members.where(kept[self.members.cls])
        return Classes(
            self.uses[kept], self.sizes[kept], members._replace(cls=(np.cumsum(kept) - 1)[members.cls])
        )

    def beside(self, others: Classes) -> Classes:
        members = self.members.beside(others.members, len(self.uses))
        return Classes(np.vstack([self.uses, others.uses]), np.vstack([self.sizes, others.sizes]), members)


class Shown:
    """The affixes that members show, whoever owns the words.

    A word is a row on one side if its affix on the other side is its class's.
    """

    def __init__(self, splits: Splits, members: Members, cells: Mask) -> None:
        member, split = splits.of(members.stem)
        admitted = cells[members.cls[member], splits.affix[:, split]]
        inside = np.asarray(admitted.all(0))
        self.forms = total(member, inside, len(members.stem))
        self.tokens = total(member, inside * splits.counts[splits.word[split]], len(members.stem))
        """These two are by member, and count the words that are wholly in its class."""
        self.side, place = np.nonzero(admitted[::-1] & np.array(splits.sides)[:, None])
        self.member, self.split, self.inside = member[place], split[place], inside[place]
        self.cls, self.affix = members.cls[self.member], splits.affix[self.side, self.split]
        self.word, self.weight = splits.word[self.split], members.weight[self.member]
        sightings = self.weight * splits.sightings[self.word]
        self.sightings = total(self.cls * cells.shape[1] + self.affix, sightings, cells.size).reshape(
            cells.shape
        )
        """Classes by affixes."""
