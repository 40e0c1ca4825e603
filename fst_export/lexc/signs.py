"""The symbols by which one line of lexc depends on another, so that no lexicon has to be written twice.

What goes with what is said by flag diacritics (Beesley and Karttunen 2003), which foma and HFST obey as they
look a word up. A condition on sounds is a trigger on the word's side, such as `^When2^`, for the script.
"""

from __future__ import annotations

import re
from collections.abc import Collection, Hashable, Iterable, Iterator, Sequence
from itertools import chain, count
from typing import NamedTuple

from fst_export.lexicons import LexcEntry, Sublexicon
from grammars.contexts import Context
from grammars.cooccurrence import Part
from grammars.model import Affix, Names

LEXEME = "\0lexeme"
"""The place of the stem, among the names of slots."""


class Condition(NamedTuple):
    """What the letters between a trigger and the far end of the stem must be like, and must not."""

    before_stem: bool
    holds: Context | None
    fails: tuple[Context, ...]

    def __str__(self) -> str:
        return ", ".join([*[str(self.holds)] * bool(self.holds), *(f"not {x}" for x in self.fails)])


def _said(context: Context) -> str:
    """`after Back C*` for `Back C* _`, as part of a name."""
    left, _, right = str(context).replace("#", "edge").partition("_")
    return f"after {left}" * bool(context.left) + f"before {right}" * bool(context.right)


class Constraint(NamedTuple):
    """Some part of a word must have one of some names, or none may."""

    required: bool
    names: frozenset[str]
    place: str = ""
    """`LEXEME` if only the lexeme counts, with its lemma. Else the place that does not count, if any."""

    def is_met_by(self, names: frozenset[str], place: str, lemma: str = "") -> bool:
        if self.place == LEXEME:
            return place == LEXEME and (lemma in self.names or not names.isdisjoint(self.names))
        return place != self.place and not names.isdisjoint(self.names)


class Shape(NamedTuple):
    """One line of an affix."""

    form: str
    constraints: tuple[Constraint, ...] = ()
    holds: Context | None = None
    fails: tuple[Context, ...] = ()


def constraints_of(part: Part, place: str) -> list[Constraint]:
    """A part's `requires` and `excludes`. Its own names never meet them."""
    asked = [(True, x) for x in sorted(part.requires, key=sorted)]
    asked += [(False, frozenset([name])) for name in sorted(part.excludes)]
    return [
        Constraint(required, names, "" if names.isdisjoint(part.names) else place)
        for required, names in asked
    ]


def shapes_of(affix: Affix) -> Iterator[Shape]:
    """An affix's allomorphs, each with all that makes it the first whose conditions hold."""

    def lexical(names: Names, required: bool) -> tuple[Constraint, ...]:
        return (Constraint(required, frozenset(names), LEXEME),) if names else ()

    others = [Shape("")]  # The ways in which no condition so far holds.
    for when, names in dict.fromkeys(x.condition for x in affix.allomorphs if x.condition):
        for form in (x.form for x in affix.allomorphs if x.condition == (when, names)):
            yield from (Shape(form, x.constraints + lexical(names, True), when, x.fails) for x in others)
        unlisted = [x._replace(constraints=x.constraints + lexical(names, False)) for x in others if names]
        unheard = [
            Shape("", x.constraints + lexical(names, True), None, (*x.fails, when)) for x in others if when
        ]
        others = unlisted + unheard
    for form in [x.form for x in affix.allomorphs if not x.condition] if affix.allomorphs else [affix.form]:
        yield from (x._replace(form=form) for x in others)


class Signs:
    """Names the flags and the triggers of one file. `edge` is a character that no word has."""

    def __init__(self, edge: str) -> None:
        self.edge = edge
        self.symbols: dict[str, None] = {}
        """Every one that was used."""
        self.conditions: dict[Condition, str] = {}
        self._sides: dict[tuple[Constraint, str], tuple[bool, bool]] = {}
        self._remembered: dict[Constraint, None] = {}
        self._barred: dict[Constraint, None] = {}
        self._checked: dict[Constraint, None] = {}
        self._names: dict[Hashable, str] = {}
        self._taken: set[str] = set()

    def name(self, key: Hashable, *words: str) -> str:
        """A name that both tools can read. HFST takes a zero in a symbol for the empty string."""
        if key not in self._names:
            plain = re.sub(r"[^A-Za-z1-9]+", "_", "_".join(words))[:40].strip("_") or "X"
            names = chain([plain], (f"{plain}_{n}" for n in count(2) if "0" not in str(n)))
            self._names[key] = next(name for name in names if name not in self._taken)
            self._taken.add(self._names[key])
        return self._names[key]

    def flag(self, kind: str, name: str, value: str = "on") -> str:
        """`P` sets a flag, `R` requires its value, and `D` requires that it is not set."""
        return self._used(f"@D.{name}@" if kind == "D" else f"@{kind}.{name}.{value}@")

    def flag_names(self) -> list[str]:
        """In the order in which to eliminate them: all at once, they can take hours."""
        pairs = [name for x in self._checked for name in (self._asks(x), self._has(x))]
        used = sorted({symbol[3:-1].partition(".")[0] for symbol in self.symbols if symbol[0] == "@"})
        return [name for name in dict.fromkeys(["Slots", *pairs, *used]) if name in used]

    def trigger(self, name: str) -> str:
        return self._used(f"{self.edge}{name}{self.edge}")

    def when(self, condition: Condition) -> str:
        if not condition.holds and not condition.fails:
            return ""
        words = [_said(condition.holds)] if condition.holds else ["not", *map(_said, condition.fails)]
        return self.conditions.setdefault(condition, self.trigger(self.name(condition, *words)))

    def _used(self, symbol: str) -> str:
        self.symbols[symbol] = None
        return symbol

    def _asks(self, constraint: Constraint) -> str:
        return self.name(constraint, "Needs" if constraint.required else "Bars", *sorted(constraint.names))

    def _has(self, constraint: Constraint) -> str:
        return self.name(constraint[1:], "Has", *sorted(constraint.names))

    def learn(
        self,
        asked: Iterable[tuple[Constraint, str]],
        parts: Collection[tuple[frozenset[str], str, str]],
        orders: Collection[tuple[str, str]],
    ) -> None:
        """Take in the constraints and their places, the parts, and the pairs of places in their order.

        A part is its names, place and lemma. A constraint on what came earlier is one test of a flag, and a
        later part tests what bars it. Only what needs a later part is checked at the end of the word.
        """
        for constraint, place in dict.fromkeys(asked):
            places = {part[1] for part in parts if constraint.is_met_by(*part)}
            earlier, later = (
                any(pair[::step] in orders for pair in ((x, place) for x in places)) for step in (1, -1)
            )
            self._sides[constraint, place] = earlier, later
            if earlier or (later and constraint.required):
                self._remembered[constraint] = None
            if later:
                (self._checked if constraint.required else self._barred)[constraint] = None

    def flags(
        self, names: frozenset[str], place: str, constraints: Sequence[Constraint] = (), lemma: str = ""
    ) -> str:
        """Those of a part. It tests before it sets, so that it does not meet its own constraints."""
        tests = [self.flag("D", self._asks(x)) for x in self._barred if x.is_met_by(names, place, lemma)]
        sets = [self.flag("P", self._has(x)) for x in self._remembered if x.is_met_by(names, place, lemma)]
        for constraint in constraints:
            earlier, later = self._sides[constraint, place]
            if later:
                sets.append(self.flag("P", self._asks(constraint)))
            if (not later) if constraint.required else earlier:
                tests.append(self.flag("R" if constraint.required else "D", self._has(constraint)))
        return "".join(dict.fromkeys(tests + sets))

    def checks(self) -> Sublexicon | None:
        """The lexicons at the end of a word, one for each thing that an earlier part may have needed."""
        then = None
        for constraint in reversed(self._checked):
            asks = self._asks(constraint)
            met = self.flag("R", asks) + self.flag("R", self._has(constraint))
            then = Sublexicon(asks, entries=[flagged(self.flag("D", asks), then), flagged(met, then)])
        return then


def flagged(
    flags: str, then: Sublexicon | None, analysis: str = "", word: str = "", note: str = ""
) -> LexcEntry:
    """An entry. Its flags come first, so that they are at the same place on both sides."""
    return LexcEntry(
        ((flags + analysis, flags + word),) if flags or analysis or word else (), then, note=note
    )
