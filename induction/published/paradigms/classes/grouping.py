"""Classes for tables that were read as principal parts.

Tables with the same templates are one class, whatever their stems. A template that often has a stem other
than the root gets a name for it, which it shares with those that always have the same one. The name is the
tags that those cells have in common, as in `{1:PFOC}in`, or else a number.
"""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from statistics import mode

from grammars.forms import Inflector
from grammars.model import Cell, Grammar, InflectionClass, Lexeme, Tags
from grammars.processes import Alphabet
from grammars.template import BARE, Template
from induction.published.paradigms.classes.conditions import Variants, conditioned
from induction.published.paradigms.classes.holding import CELLS_PER_EXCEPTION, METHOD, with_forms
from induction.published.paradigms.classes.principal_parts import Rooted

_Place = tuple[Tags, Variants]
"""One way to fill one cell."""
_Stems = dict[int, str]
"""The stem that each table, by its number, has in a place."""

_OFTEN = 0.1
"""The share of a place's tables that must have another stem there for it to get a name."""
_CLASHING = 0.3
"""The share of those that may differ between two places with one name. They become exceptions."""


def grouped(grammar: Grammar, tables: Sequence[Rooted], alphabet: Alphabet) -> Iterator[InflectionClass]:
    """Classes with no ids yet, which hold exactly the tables' forms under the grammar's letters and sets."""
    variants = {
        tags: conditioned([x for one in tables for x in one.cells.get(tags, ())], alphabet)
        for tags in dict.fromkeys(tags for one in tables for tags in one.cells)
    }
    places: dict[_Place, _Stems] = {}
    shapes: list[dict[Tags, tuple[Variants, ...]]] = [{} for _ in tables]
    for number, one in enumerate(tables):
        for tags, fillings in one.cells.items():
            # A context would shut out the cell's other forms.
            ways = [variants[tags](x) if len(fillings) == 1 else ((x.template, None),) for x in fillings]
            shapes[number][tags] = tuple(dict.fromkeys(ways))
            for way, filling in zip(ways, fillings, strict=True):
                places.setdefault((tags, way), {})[number] = filling.stem
    names = _names(places, tables)
    for shape, numbers in _gathered(shapes, tables):
        own = [(tags, way) for tags, ways in shape.items() for way in ways or [((BARE, None),)]]
        cells = (
            Cell(replace(template, stem=names.get((tags, way), "")), tags, when=when)
            for tags, way in own
            for template, when in way
        )
        first = tables[numbers[0]]
        cls = InflectionClass("", tuple(cells), (), first.citation, "", first.table.pos, "approved", METHOD)
        inflector, lexemes = Inflector(replace(grammar, rules=()), cls), []
        for number in numbers:
            table, _, root, _ = tables[number]
            found: dict[str, list[str]] = {}
            for place in own:
                if place in names and number in places[place]:
                    found.setdefault(names[place], []).append(places[place][number])
            stems = tuple((name, (mode(some),)) for name, some in found.items() if mode(some) != root)
            lexemes.append(with_forms(inflector, Lexeme(table.lemma, (root,), stems=stems), table.forms))
        yield replace(cls, lexemes=tuple(sorted(lexemes, key=lambda lexeme: lexeme.lemma)))


def _names(places: dict[_Place, _Stems], tables: Sequence[Rooted]) -> dict[_Place, str]:
    """A stem that is met only once is no principal part: its form will be an exception."""
    uses = Counter(pair for stems in places.values() for pair in stems.items())
    parts: list[tuple[_Stems, list[_Place]]] = []
    for place, stems in sorted(places.items(), key=lambda one: -len(one[1])):
        other = [pair for pair in stems.items() if pair[1] != tables[pair[0]].root]
        if len(other) < _OFTEN * len(stems) or sum(uses[pair] for pair in other) < 2:
            continue
        for known, members in parts:
            akin = any(number in known for number, _ in other) or any(x[0] == place[0] for x in members)
            clashes = sum(known.get(number, stem) != stem for number, stem in stems.items())
            if akin and clashes <= _CLASHING * len(other):
                known.update(stems | known)
                members.append(place)
                break
        else:
            parts.append((dict(stems), [place]))
    names: dict[_Place, str] = {}
    for number, (known, members) in enumerate(parts, 2):
        pos = tables[min(known)].table.pos
        shared = [x for x in members[0][0] if x != pos and all(x in tags for tags, _ in members)]
        name = ".".join(re.findall(r"\w+", " ".join(shared)))
        names |= dict.fromkeys(members, name if name and name not in names.values() else f"stem{number}")
    return names


def _gathered(
    shapes: Sequence[dict[Tags, tuple[Variants, ...]]], tables: Sequence[Rooted]
) -> list[tuple[dict[Tags, tuple[Variants, ...]], list[int]]]:
    """The tables of each shape. One that is alone joins a bigger class if that takes few exceptions."""
    found: dict[tuple[Template, str, frozenset[object]], list[int]] = {}
    for number, (shape, one) in enumerate(zip(shapes, tables, strict=True)):
        cells = frozenset((tags, frozenset(ways)) for tags, ways in shape.items())
        found.setdefault((one.citation, one.table.pos, cells), []).append(number)
    kept: dict[tuple[Template, str], list[list[int]]] = {}
    for (citation, pos, _), numbers in sorted(
        found.items(), key=lambda x: (-len(x[1]), -len(shapes[x[1][0]]))
    ):
        shape, hosts = shapes[numbers[0]], kept.setdefault((citation, pos), [])
        misses = {
            n: sum(bool(ways) and set(ways) != set(theirs[tags]) for tags, ways in shape.items())
            for n, host in enumerate(hosts if len(numbers) == 1 else ())
            if shape.keys() <= (theirs := shapes[host[0]]).keys()
        }
        best = min(misses, key=misses.__getitem__, default=None)
        allowed = round(len(shape) / CELLS_PER_EXCEPTION)
        if best is not None and misses[best] <= allowed * (len(hosts[best]) > 1):
            hosts[best] += numbers
        else:
            hosts.append(numbers)
    return [(shapes[numbers[0]], numbers) for hosts in kept.values() for numbers in hosts]
