"""What the user asked of a file's tiers, and the messages that list them."""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from grammars.decoding import Notify, NotText
from grammars.errors import MorphError

ROLES = ("text", "morphs", "gloss", "pos", "translation", "language")
_COLUMNS = (
    "headword",
    "stem",
    "definition",
    "sense",
    "id",
    "homonym",
    "variants",
    "class",
    "type",
    "example",
    "forms",
    "parameter",
)
"""The further roles in a dictionary that is a table."""
_ENGLISH = ("en", "eng", "english")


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
    roles: dict[str, str] = field(default_factory=dict)
    """The tier or column that was taken for each role."""
    heard: set[str] = field(default_factory=set)
    """The roles for which the user named something that the file has, and `gloss language` likewise."""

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

    def announce(self, roles: Mapping[str, str], option: str = "--tier") -> None:
        """Say which tier was taken for each role, in the form in which the option takes others."""
        self.roles = {role: name for role, name in roles.items() if name}
        taken = ",".join(f"{role}={name}" for role, name in self.roles.items())
        taken = f'"{taken}"' if re.search(r"[^\w=,@.-]", taken) else taken
        self.notify(f"Read {self.path} as {self.format}, with {option} {taken}.")

    def refuse_unheard(self) -> None:
        """Refuse an option that has named nothing in the file."""
        for role, names in self.wanted(self.chosen).items():
            if role not in self.heard:
                option = f"{role}=" * (role != "text") + ",".join(names)
                raise MorphError(
                    f"{self.path} is {self.format}, and has no tier {option!r}: leave it out of --tier."
                )
        if self.gloss_language is not None and "gloss language" not in self.heard:
            raise MorphError(
                f"{self.path} is {self.format}, and does not say that any glosses are in "
                f"{self.gloss_language!r}: leave out --gloss-language."
            )

    def asked(self, role: str, examples: Mapping[str, str]) -> list[str]:
        """The tiers that the user named for a role, if any."""
        wanted = self.wanted(examples).get(role)
        if not wanted:
            return []
        names = {name.strip().lstrip("\\").lower() for name in wanted}
        found = [name for name in examples if names & {name.lower(), name.lower().split("@")[0]}]
        if not found:
            raise self.unclear(f"it has no tier {','.join(wanted)!r}", examples, role)
        self.heard.add(role)
        return found

    def unclear(self, cause: str, examples: Mapping[str, str], role: str = "text") -> MorphError:
        option = "--tier one of" if role == "text" else f"--tier {role}=NAME, with one of"
        return MorphError(f"{self.path} is {self.format}, and {cause}: give {option} {_listed(examples)}.")

    def language(self, examples: Mapping[str, str]) -> str:
        """The language of the glosses, from a gloss in each. The first is taken unless another was asked."""
        if self.gloss_language is None or not examples:
            first, *others = examples or [""]
            if others:
                self.notify(
                    f"Took the glosses of {self.path} from {_listed({first: examples[first]})}. "
                    f"--gloss-language takes {_listed({name: examples[name] for name in others})} instead."
                )
            return first
        if found := self.matching(examples):
            return found
        raise MorphError(
            f"{self.path} has no glosses in {self.gloss_language!r}: "
            f"give --gloss-language one of {_listed(examples)}."
        )

    def matching(self, names: Iterable[str]) -> str:
        """The name that stands for the language of the glosses that the user asked for, if any does."""
        wanted = (self.gloss_language or "").strip().lstrip("\\").lower()
        for name in sorted(names, key=lambda name: name.lower() != wanted):
            if wanted and wanted in _spellings(name.lower()):
                self.heard.add("gloss language")
                return name
        return ""

    def one_language(self, examples: Mapping[str, str], counts: Mapping[str, int]) -> list[str]:
        """The languages to take from a table that may have several. They are given commonest first."""
        names = list(examples)
        if (wanted := self.asked("language", examples)) or len(names) < 2:
            return wanted or names
        if counts[names[0]] < 0.8 * sum(counts.values()):
            raise self.unclear("it has several languages", examples, "language")
        self.notify(
            f"Read the rows of {self.path} in {names[0]}. "
            f"--tier language={','.join(names[:5])} takes other languages too."
        )
        return names[:1]

    def wanted(self, names: Iterable[str] = ()) -> dict[str, list[str]]:
        """What the user named for each role. One of the file's own `names` may have a comma or `=` in it."""
        if self.tier is None:
            return {}
        if self.tier in names:
            return {"text": [self.tier]}
        wanted: dict[str, list[str]] = {}
        role = "text"
        for item in self.tier.split(","):
            start, sign, name = item.partition("=")
            if sign and start.strip().lower() in ROLES + _COLUMNS:
                role, item = start.strip().lower(), name
            wanted.setdefault(role, []).append(item)
        return wanted


def _spellings(name: str) -> list[str]:
    """A tier's name and its pieces, one of which may be a language: `en` in `ge.en` or `morph-gls-en`."""
    pieces = [name, name.split("@")[0], *re.split(r"[-._@\s()\[\]]+", name)]
    is_english = pieces[1] == "ge" or not set(_ENGLISH).isdisjoint(pieces)
    return [*pieces, *_ENGLISH] if is_english else pieces


def _listed(examples: Mapping[str, str]) -> str:
    return ", ".join(f"{name[:60]} ({text[:30]!r})" for name, text in list(examples.items())[:40])
