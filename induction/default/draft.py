"""A class as the method finds it, before its letters are decoded and it is given an id."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import NamedTuple

from induction.default.positions import Position

MOST_SUGGESTED = 40

Frame = tuple[str, str]
"""The prefix and the suffix of a cell."""


class Member(NamedTuple):
    stem: str
    attestation: float
    """Its independent sightings, in all its forms."""
    confidence: float
    forms: tuple[str, ...] = ()
    """The words that it was found in."""
    exceptions: tuple[tuple[Frame, str], ...] = ()

    @property
    def merit(self) -> float:
        """The lexemes are listed by this: a sure one with many forms beats one very common word."""
        return self.attestation * self.confidence**3


@dataclass(frozen=True)
class Draft:
    cells: list[Frame]
    """Commonest first."""
    citation: Frame
    suggested: list[Frame]
    members: list[Member]
    confidence: float
    merit: float
    """The classes are listed by this, highest first."""
    before: list[Position] = field(default_factory=list)
    """Slots, from the stem outwards."""
    after: list[Position] = field(default_factory=list)
