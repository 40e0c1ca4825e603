"""What the user asked of a file's tiers, and the messages that list them."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from grammars.decoding import Notify, NotText
from grammars.errors import MorphError

ROLES = ("text", "morphs", "gloss", "pos", "translation", "language")


@dataclass(eq=False)
class Chooser:
    """What the user asked of one file, and what was then taken from it."""

    path: Path
    tier: str | None
    """Names with commas between them. One without `@` also stands for each speaker's: `tx@Ana`, `tx@Luis`.
    A name is that of the text, unless it follows another role: `tx,morphs=mb,gloss=ge`."""
    notify: Notify
    gloss_language: str | None = None
    is_for_analyses: bool = False
    format: str = ""
    chosen: list[str] = field(default_factory=list)
    """The tiers that the text was read from."""
    delimited: set[str] = field(default_factory=set)
    """Words that the file itself marks as whole words, whatever signs they have."""

    def choose(self, kind: str, examples: Mapping[str, str], usual: Sequence[str]) -> list[str]:
        """The text tiers asked for, or else the `usual` ones. `examples` has some text from each tier."""
        self.format = kind
        if not examples:
            raise NotText(f"{self.path} is {kind} with no text in it: give a file that has some.")
        asked = self.asked("text", examples)
        self.chosen = asked or list(usual)
        if not self.chosen:
            raise self.unclear("it is unclear which tier has the language's own words", examples)
        if not asked and len(examples) > len(self.chosen) and not self.is_for_analyses:
            taken = ", ".join(self.chosen)
            self.notify(f"Read {self.path} as {kind}, taking {taken}. --tier takes another tier.")
        return self.chosen

    def announce(self, roles: Mapping[str, str]) -> None:
        """Say which tier was taken for each role, in the form in which --tier takes others."""
        taken = ",".join(f"{role}={name}" for role, name in roles.items() if name)
        self.notify(f"Read {self.path} as {self.format}, with --tier {taken}.")

    def asked(self, role: str, examples: Mapping[str, str]) -> list[str]:
        """The tiers that the user named for a role, if any."""
        wanted = self._wanted(examples).get(role)
        if not wanted:
            return []
        names = {name.strip().lstrip("\\").lower() for name in wanted}
        found = [name for name in examples if names & {name.lower(), name.lower().split("@")[0]}]
        if not found:
            raise self.unclear(f"it has no tier {','.join(wanted)!r}", examples, role)
        return found

    def unclear(self, cause: str, examples: Mapping[str, str], role: str = "text") -> MorphError:
        option = "--tier one of" if role == "text" else f"--tier {role}=NAME, with one of"
        return MorphError(f"{self.path} is {self.format}, and {cause}: give {option} {_listed(examples)}.")

    def language(self, examples: Mapping[str, str]) -> str:
        """The language of the glosses, from a gloss in each. The first is taken unless another was asked."""
        if len(examples) < 2:
            return next(iter(examples), "")
        if self.gloss_language is None:
            first, *others = examples
            self.notify(
                f"Took the glosses of {self.path} from {_listed({first: examples[first]})}. "
                f"--gloss-language takes {_listed({name: examples[name] for name in others})} instead."
            )
            return first
        wanted = self.gloss_language.strip().lstrip("\\").lower()
        for name in sorted(examples, key=lambda name: name.lower() != wanted):
            if wanted in _spellings(name.lower()):
                return name
        raise MorphError(
            f"{self.path} has no glosses in {self.gloss_language!r}: "
            f"give --gloss-language one of {_listed(examples)}."
        )

    def _wanted(self, names: Iterable[str]) -> dict[str, list[str]]:
        if self.tier is None:
            return {}
        if self.tier in names:
            return {"text": [self.tier]}
        wanted: dict[str, list[str]] = {}
        role = "text"
        for item in self.tier.split(","):
            start, sign, name = item.partition("=")
            if sign and start.strip().lower() in ROLES:
                role, item = start.strip().lower(), name
            wanted.setdefault(role, []).append(item)
        return wanted


def _spellings(name: str) -> list[str]:
    """A tier's name and its pieces, one of which may be a language: `en` in `ge.en` or `morph-gls-en`."""
    return [name, name.split("@")[0], *name.translate(str.maketrans("._@", "---")).split("-")]


def _listed(examples: Mapping[str, str]) -> str:
    return ", ".join(f"{name[:60]} ({text[:30]!r})" for name, text in list(examples.items())[:40])
