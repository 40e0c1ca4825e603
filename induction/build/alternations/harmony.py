"""Vowel harmony: endings that share out the stems by their vowels.

`lar` and `ler`, `dan` and `den` differ in `a` and `e`. Stems take one of each pair and not both, and their
last vowel says which, so the two vowels are one series. A vowel that says nothing, as Finnish `i` does not,
is looked through. The first rule spreads what the best attested series shows (in Turkish, frontness) to
every series, and a second mends what is still wrong (rounding).
"""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterator
from itertools import combinations

from grammars.spelling import Item
from induction.build.alternations.edge import PLUS, Finding, StemEdge

_FEWEST_STEMS = 8
_LEAST_REACH = 0.02
"""The share of all stems that must take even the rarer vowel: harmony pervades a language that has it."""
_PURITY = 0.85
"""The share of its stems that a vowel must send one way, if it is not to be looked through."""
_MOST_ERRORS = 0.2
"""Stems that their last vowel misjudges, as a share of those that take the rarer of two endings."""

_Series = dict[str, set[str]]
"""Vowels that stand in for one another in endings, each with the stems that take it."""
_Table = dict[str, Counter[str]]
"""For the last vowel of a stem, how many stems take each vowel of a series."""


def harmony_rules(edge: StemEdge) -> Iterator[Finding]:
    """A rule for each feature that spreads."""
    series = _series(edge)
    stems = sum(len(paradigm.stems) for paradigm in edge.classes)
    if not series or sorted(map(len, series[0].values()))[-2] < _LEAST_REACH * stems:
        return
    active = _active_vowels(series[0], edge.vowels)
    tables = [_table(each, active) for each in series]
    written = _written_vowels(series, tables)
    spelled = [dict.fromkeys(table, vowel) for table, vowel in zip(tables, written, strict=True)]
    for lead, its_spelling in zip(tables, spelled, strict=True):
        triggers = {last for last in lead if last and _wanted(lead, last) != its_spelling[last]}
        changes, support = _spread(triggers, tables, spelled)
        if support >= _FEWEST_STEMS:
            sets = (
                edge.named("Trigger", triggers),
                edge.named("Transparent", edge.alphabet - (active - triggers)),
            )
            passed = Item("set", ("Transparent",), "*")
            rewrite = edge.rewrite(changes.items(), [Item("set", ("Trigger",)), passed, PLUS, passed], [])
            yield Finding(rewrite, (), sets, support)


def _spread(
    triggers: set[str], tables: list[_Table], spelled: list[dict[str, str]]
) -> tuple[dict[str, str], int]:
    """Make in `spelled` the changes that most stems want after the triggers, and count those stems."""
    changes, support = {}, 0
    for table, spelling in zip(tables, spelled, strict=True):
        wanted: dict[str, Counter[str]] = defaultdict(Counter)
        for last in sorted(triggers & table.keys()):
            wanted[spelling[last]] += table[last]
        for old, takers in wanted.items():
            [(new, count)] = takers.most_common(1)
            if new != old:
                changes[old], support = new, support + count
        spelling |= {last: changes.get(spelling[last], spelling[last]) for last in triggers & table.keys()}
    return changes, support


def _wanted(table: _Table, last: str) -> str:
    return table[last].most_common(1)[0][0]


def _written_vowels(series: list[_Series], tables: list[_Table]) -> list[str]:
    """The vowel of each series that rules start from: that of stems with no active vowel, or of most."""
    lead = tables[0]
    neutral = lead.get("", Counter()).total() >= _FEWEST_STEMS
    first = _wanted(lead, "") if neutral else max(series[0], key=lambda vowel: len(series[0][vowel]))
    plain = [last for last in lead if _wanted(lead, last) == first]
    takers = (sum((table.get(last, Counter()) for last in plain), Counter()) for table in tables)
    return [max(each, key=taken.__getitem__) for each, taken in zip(series, takers, strict=True)]


def _table(series: _Series, active: frozenset[str]) -> _Table:
    table: _Table = defaultdict(Counter)
    for vowel, stems in sorted(series.items()):
        passed = "".join(set("".join(stems)) - active)
        for last, count in Counter([stem.rstrip(passed)[-1:] for stem in stems]).items():
            table[last][vowel] = count
    return dict(sorted(table.items()))


def _errors(table: _Table) -> dict[str, int]:
    return {last: takers.total() - max(takers.values()) for last, takers in table.items()}


def _active_vowels(series: _Series, vowels: frozenset[str]) -> frozenset[str]:
    """The vowels that decide what follows them."""
    table = _table(series, vowels)
    errors = _errors(table)
    mixed = [last for last in table if last and errors[last] > max(2, (1 - _PURITY) * table[last].total())]
    return _active_vowels(series, vowels - {max(mixed, key=errors.__getitem__)}) if mixed else vowels


def _harmonizes(pair: _Series, vowels: frozenset[str]) -> bool:
    """Whether the stem's vowels foretell the ending's, and each of the two calls for itself."""
    table = _table(pair, _active_vowels(pair, vowels))
    foretold = sum(_errors(table).values()) <= _MOST_ERRORS * min(map(len, pair.values()))
    return foretold and all(vowel in table and _wanted(table, vowel) == vowel for vowel in pair)


def _series(edge: StemEdge) -> list[_Series]:
    """Best attested first. Two vowels that the same stems take are never in one series."""
    pairs = _pairs(edge)
    rivals = {
        frozenset(p) for p in pairs if 4 * len(set.intersection(*p.values())) > min(map(len, p.values()))
    }
    found: list[_Series] = []
    for pair in pairs:
        met = [series for series in found if not series.keys().isdisjoint(pair)]
        vowels = set(pair).union(*met)
        if len(met) > 1 or any(rival <= vowels for rival in rivals) or not _harmonizes(pair, edge.vowels):
            continue
        if not met:
            found.append({})
        for vowel, stems in pair.items():
            (met or found)[-1].setdefault(vowel, set()).update(stems)
    return found


def _pairs(edge: StemEdge) -> list[_Series]:
    """For two vowels, the stems seen with endings that have them first, and differ only in vowels."""
    words = edge.words
    takers: dict[str, set[str]] = defaultdict(set)
    for paradigm in edge.classes:
        for ending in sum(paradigm.slots, paradigm.endings):
            takers[ending].update([stem for stem in paradigm.stems if stem + ending in words])
    frames = defaultdict(list)
    for ending in sorted(takers):
        if vowels := [letter for letter in ending if letter in edge.vowels]:
            frames["".join(" " if x in edge.vowels else x for x in ending)].append((vowels[0], ending))
    pairs: dict[tuple[str, str], _Series] = defaultdict(lambda: defaultdict(set))
    for one, other in (pair for alike in frames.values() for pair in combinations(alike, 2)):
        for vowel, ending in (one, other) if one[0] != other[0] else ():
            pairs[one[0], other[0]][vowel] |= takers[ending]
    attested = (pair for pair in pairs.values() if min(map(len, pair.values())) >= _FEWEST_STEMS)
    return sorted(attested, key=lambda pair: -min(map(len, pair.values())))
