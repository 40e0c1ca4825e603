"""What every induction method hands back."""

from __future__ import annotations

from dataclasses import dataclass

from grammars.model import Affixes, InflectionClass, Slot, SpellingRule
from grammars.spelling import LetterSet


@dataclass(frozen=True)
class Proposal:
    """Classes, best first, before they meet what a person has said.

    Ids such as `C1` are numbered afresh; any other id or name is kept if it is free. A class that comes
    approved was built from the person's own analyses, and is exported without review.
    """

    classes: tuple[InflectionClass, ...]
    slots: tuple[Slot, ...] = ()
    affixes: Affixes = "suffix"
    notices: tuple[str, ...] = ()
    """Sentences for the user, such as that a search was cut short."""
    sets: tuple[LetterSet, ...] = ()
    """The sets of letters that the slots' allomorphs, the cells and the rules name."""
    rules: tuple[SpellingRule, ...] = ()
    """Spelling that the classes depend on: approved, and each scoped to some of them."""
    replaces: tuple[str, ...] | None = None
    """The methods whose classes give way to these. By default they are all those that were only proposed."""
