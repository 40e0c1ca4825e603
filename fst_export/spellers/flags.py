"""The affix tables of a Hunspell file, and the flags by which words and rules name them.

To check a word, Hunspell tries each outer suffix rule that matches with each inner one. Where hundreds of
tables repeat a rule, it runs out of time before it has a suggestion. So a large file has each rule once,
under one flag for all the rules that are in the same tables, and a short alias for each list of flags.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from grammars.errors import MorphError

FORBIDDEN, KEEP_CASE, FIRST_TABLE = 1, 2, 3

READABLE = 5_000
"""Up to so many rules, each is a whole ending and each table stands by itself, which is easier to read."""

_MAX_FLAG = 65_000


class Rule(NamedTuple):
    kind: str
    old: str
    new: str
    then: tuple[int, ...] = ()
    """The table of outer suffixes that may follow, if any."""


class Flags:
    """`tables` are numbered from `FIRST_TABLE`."""

    def __init__(self, tables: Sequence[Sequence[Rule]]) -> None:
        self._is_large = sum(rule.kind == "SFX" for table in tables for rule in table) > READABLE
        groups: dict[tuple[int, ...], list[Rule]] = {
            (number,): list(table) for number, table in enumerate(tables, FIRST_TABLE)
        }
        if self._is_large:
            holders: dict[Rule, list[int]] = defaultdict(list)
            for (number,), table in groups.items():
                for rule in table:
                    holders[rule].append(number)
            groups = defaultdict(list)
            for rule, own in holders.items():
                groups[tuple(own)].append(rule)
        if FIRST_TABLE + len(groups) > _MAX_FLAG:
            raise MorphError("Hunspell has too few flags for this grammar: give a lower --limit.")
        self._groups = dict(enumerate(groups.values(), FIRST_TABLE))
        self._flags: dict[int, list[int]] = defaultdict(list, {x: [x] for x in (FORBIDDEN, KEEP_CASE)})
        for flag, numbers in enumerate(groups, FIRST_TABLE):
            for number in numbers:
                self._flags[number].append(flag)
        self._written: dict[tuple[int, ...], str] = {(): ""}
        self._aliases: list[str] = []

    def written(self, tables: Sequence[int]) -> str:
        """What follows a word or an affix that has some tables."""
        if (key := tuple(tables)) not in self._written:
            flags = ",".join(map(str, dict.fromkeys(flag for table in key for flag in self._flags[table])))
            self._aliases += [f"AF {flags}"] * self._is_large
            self._written[key] = f"/{len(self._aliases) if self._is_large else flags}"
        return self._written[key]

    def lines(self) -> list[str]:
        """The aliases and the rules. Ask for them last, once every word's flags are `written`."""
        rules = list(self._rules())
        return [*[f"\nAF {len(self._aliases)}"] * bool(self._aliases), *self._aliases, *rules]

    def _rules(self) -> Iterator[str]:
        for flag, rules in self._groups.items():
            yield f"\n{rules[0].kind} {flag} Y {len(rules)}"
            yield from (f"{x.kind} {flag} {x.old or 0} {x.new or 0}{self.written(x.then)} ." for x in rules)
