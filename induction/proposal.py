"""What every induction method hands back."""

from __future__ import annotations

from dataclasses import dataclass

from grammars.model import Affixes, InflectionClass, Slot
from grammars.spelling import LetterSet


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
