"""Choosing the tier of a file that holds the language's own words."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

from grammars.decoding import Notify
from grammars.errors import MorphError


@dataclass(frozen=True)
class Chooser:
    """What the user asked of one file."""

    path: Path
    tier: str | None
    """Names with commas between them. One without `@` also stands for each speaker's: `tx@Ana`, `tx@Luis`."""
    notify: Notify

    def choose(self, kind: str, examples: Mapping[str, str], usual: Sequence[str]) -> list[str]:
        """The tiers asked for, or else the `usual` ones. `examples` has some text from each tier."""
        if not examples:
            raise MorphError(f"{self.path} is {kind} with no text in it: give a file that has some.")
        if self.tier is None:
            chosen, cause = list(usual), "it is unclear which tier has the language's own words"
        else:
            wanted = [self.tier] if self.tier in examples else self.tier.split(",")
            names = {name.strip().lstrip("\\").lower() for name in wanted}
            chosen = [name for name in examples if names & {name.lower(), name.lower().split("@")[0]}]
            cause = f"it has no tier {self.tier!r}"
        if not chosen:
            listed = ", ".join(f"{name} ({text[:30]!r})" for name, text in list(examples.items())[:40])
            raise MorphError(f"{self.path} is {kind}, and {cause}: give --tier one of {listed}.")
        if self.tier is None and len(examples) > len(chosen):
            self.notify(f"Read {self.path} as {kind}, taking {', '.join(chosen)}. --tier takes another tier.")
        return chosen
