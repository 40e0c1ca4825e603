"""A part of speech's tables as the grammar writes them: classes with cells and lexemes, and slots."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping

from grammars.model import TAUGHT, Affix, Allomorph, Cell, InflectionClass, Lexeme, Names, Slot
from grammars.template import Template
from induction.build.constraints import Constraints
from induction.build.marks import parted, stem_name, with_marks
from induction.build.part import Part
from induction.build.segmenting import Kind
from induction.build.tables import Position


def _both(one: Names, other: Names) -> Names:
    return tuple(dict.fromkeys((*one, *other)))


def slots_of(part: Part, constraints: Constraints) -> list[Slot]:
    affixes: dict[Position, list[Affix]] = defaultdict(list)
    for (position, value), variants in part.tables.affixes.items():
        requires, excludes = constraints.of(position, value)
        for variant in variants if constraints.has(position, value) else ():
            shapes = tuple(Allomorph(x, part.conditions.context(test)) for test, x in variant.rules)
            affixes[position].append(
                Affix(
                    shapes[-1].form,
                    part.labels.tags(value),
                    allomorphs=shapes if shapes[1:] else (),
                    requires=_both(variant.requires, requires),
                    excludes=_both(variant.excludes, excludes),
                )
            )
    return [
        Slot(x.name, "after" if x.side else "before", tuple(affixes[x]), x in constraints.required)
        for x in part.tables.positions
    ]


def classes_of(part: Part, constraints: Constraints) -> Iterator[tuple[Kind, InflectionClass]]:
    """Each with no id yet."""
    tables, cells = part.tables, defaultdict[Kind, list[Cell]](list)
    sure = {(kind, tables.core(label)) for kind, label in part.sure}
    uses = Counter(map(tables.core, part.labels.uses.elements()))
    named: dict[Kind, dict[str, tuple[str, str]]] = defaultdict(dict)

    def template(kind: Kind, prefix: str, suffix: str, zone: str) -> Template:
        marks, rest = parted(suffix)
        if name := stem_name(zone, marks, parted(kind.citation[1])[0]):
            named[kind][name] = zone, marks
        return Template((prefix, rest), name)

    for (kind, label), variants in sorted(tables.cells.items(), key=lambda item: -uses[item[0][1]]):
        requires, excludes = constraints.of(None, label)
        # A cell with no tags of its own has the part of speech, lest its shape stand in for them.
        tags = part.labels.tags(label) or (part.pos or "",) * bool(part.pos)
        cells[kind] += [
            Cell(
                template(kind, *shape),
                tags,
                when=part.conditions.context(test),
                requires=_both(variant.requires, requires),
                excludes=_both(variant.excludes, excludes),
                generates=(kind, label) in sure and (not tables.positions or constraints.has(None, label)),
            )
            for variant in variants
            for test, shape in variant.rules
        ]
    slots = tuple(x.name for x in tables.positions)
    for kind, lemmas in part.lexemes.items():
        names = dict(sorted(named[kind].items(), key=lambda item: ["", *part.stems.names].index(item[1][0])))
        lexemes = tuple(_lexeme(part, kind, lemma, chance, names) for lemma, chance in lemmas.items())
        citation, own = Template((kind.citation[0], parted(kind.citation[1])[1])), tuple(cells[kind])
        cls = InflectionClass(
            "",
            own or (Cell(citation),),
            lexemes,
            citation,
            pos=part.pos,
            method=TAUGHT,
            slots=slots * bool(own),
        )
        yield kind, cls


def _lexeme(
    part: Part, kind: Kind, lemma: str, chance: float, names: Mapping[str, tuple[str, str]]
) -> Lexeme:
    """`names` has the zone and the last marks of each named stem."""
    bare, cited = part.stem_of(lemma), kind.citation[1]
    stem = bare + parted(cited)[0]
    named = ((x, with_marks(part.stems.stem(bare, cited, zone), marks)) for x, (zone, marks) in names.items())
    others = tuple((name, (other,)) for name, other in named if other != stem)
    confidence = None if chance == 1 else min(round(chance * part.pos_chances[lemma], 2), 0.99)
    return Lexeme(lemma, (stem,), confidence=confidence, stems=others)
