"""The bridge from a few tables to the classes that were induced from a corpus.

The corpus gave `habla-Ø.r.ndo.ba`, with no labels. The table of `hablar` has the same words, cut one letter
earlier. So the class is cut there too, and takes the table's labels, its infinitive as the citation form,
and the forty endings that the corpus was too small to show. Other stems that inflect so are proposed for it,
and other induced pieces of the same class are folded into it.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import NamedTuple

from grammars.edits.boundary import Shift, shifted
from grammars.edits.cells import labelled, labels_of
from grammars.edits.common import cited, rekeyed
from grammars.edits.merge import align, candidate_shifts
from grammars.forms import Inflector
from grammars.matching import Matcher
from grammars.model import Grammar, InflectionClass, Lexeme, Stem
from grammars.progress import Progress, portion, silent
from grammars.template import Template
from induction.paradigms.adding import placed
from induction.paradigms.stems import find_stems
from induction.tables import Row

Stems = dict[Stem, float]


class _Match(NamedTuple):
    stems: int
    """How many of the class's stems were found to inflect as the table does."""
    guide: str
    shift: Shift


def bridge(
    grammar: Grammar, rows: Iterable[Row], counts: Mapping[str, int], progress: Progress = silent
) -> Grammar:
    """Join tables to a grammar's induced classes, and propose the corpus's other stems for them.

    A class keeps its status. Tables that match no class make approved classes of their own.
    """
    before = {cls.id for cls in grammar.classes}
    grammar, holders = placed(grammar, rows, False, lambda notice: None, portion(progress, 0, 0.2))
    guides = [grammar.get(class_id) for class_id in holders]
    others = [cls for cls in grammar.classes if cls.id not in holders and cls.status != "rejected"]
    matcher = Matcher(counts)
    words: dict[tuple[str, Stem], set[str]] = {}
    for cls in others:
        for reading in matcher.readings(grammar, cls):
            words.setdefault((cls.id, reading.lexeme.stem), set()).add(reading.word)
    tabled = [replace(cls, cells=tuple(cell for cell in cls.cells if cell.tags)) for cls in guides]
    found = find_stems(tabled, words.values(), counts, grammar.orthography, portion(progress, 0.2, 0.8))
    stems = dict(zip(holders, found, strict=True))
    progress("Matching the classes", 0.8)
    matches = {cls.id: match for cls in others if (match := _match(grammar, cls, tabled, stems))}
    classes: dict[str, InflectionClass | None] = {cls.id: cls for cls in grammar.classes}
    for guide in guides:
        own = [grammar.get(class_id) for class_id, match in matches.items() if match.guide == guide.id]
        own.sort(key=lambda cls: (not cls.decided, -matches[cls.id].stems))
        cut = [shifted(cls, matches[cls.id].shift) for cls in own]
        foreign = {cell.template for other in tabled if other.id != guide.id for cell in other.cells}
        elsewhere = {stem for other in holders if other != guide.id for stem in stems[other]} - set(
            stems[guide.id]
        )
        host, wanted = guide, dict(stems[guide.id])
        for number, (cls, (moved, _)) in enumerate(zip(own, cut, strict=True)):
            if number == 0 and guide.id not in before:
                moved = moved if cls.decided else _cleared(moved, guide, foreign, elsewhere)
                host, classes[guide.id] = _with_members(_dressed(grammar, moved, guide), guide), None
            elif cls.decided:
                classes[cls.id] = _dressed(grammar, moved, guide)
                wanted = {stem: p for stem, p in wanted.items() if all(x.stem != stem for x in moved.lexemes)}
            else:
                host = _with_suggestions(host, moved)
                gone = elsewhere.union(wanted, (x.stem for x in host.lexemes))
                rest = tuple(x for x in cls.lexemes if matches[cls.id].shift.stem(x.stem) not in gone)
                pinned = any(cls.id in rule.classes for rule in grammar.rules)
                classes[cls.id] = replace(cls, lexemes=rest) if rest or pinned else None
        classes[host.id] = _with_proposals(grammar, host, wanted)
    return replace(grammar, classes=tuple(cls for cls in classes.values() if cls))


def _match(
    grammar: Grammar, cls: InflectionClass, guides: list[InflectionClass], stems: Mapping[str, Stems]
) -> _Match | None:
    """The table class that an induced one is a view of. Its cells and its stems must both go along."""
    cuts, templates, matches = candidate_shifts(grammar, cls), {cell.template for cell in cls.cells}, []
    tabled = {cell.template for guide in guides for cell in guide.cells}
    for guide in guides:
        if guide.citation.arity != cls.citation.arity or (cls.pos and guide.pos and cls.pos != guide.pos):
            continue
        shift = align(cls, guide, cuts)
        moved = {shift.template(template) for template in templates}
        own = [shift.stem(lexeme.stem) for lexeme in cls.listed]
        shared = moved.intersection(cell.template for cell in guide.cells)
        known = sum(any(stem in found for found in stems.values()) for stem in own)
        cuttable = None not in moved and shift.template(cls.citation) is not None
        loses = cls.decided and any(shift.stem(lexeme.stem) is None for lexeme in cls.lexemes)
        labels = {(cell.tags, shift.template(cell.template)) for cell in cls.cells if cell.tags}
        named = {cell.tags for cell in guide.cells}
        clashes = any(pair[0] in named for pair in labels - {(x.tags, x.template) for x in guide.cells})
        fits = len(shared) > 1 and 5 * len(moved & tabled) >= 2 * len(moved) and 2 * known >= len(own)
        if fits and cuttable and not loses and not clashes:
            matches.append(_Match(sum(stem in stems[guide.id] for stem in own), guide.id, shift))
    return max((match for match in matches if match.stems), key=lambda match: match.stems, default=None)


def _cleared(
    cls: InflectionClass, guide: InflectionClass, foreign: set[Template], elsewhere: set[Stem]
) -> InflectionClass:
    """An untouched class without what belongs to another table's class, where induction had blurred two."""
    foreign = foreign - {cell.template for cell in guide.cells}
    return replace(
        cls,
        cells=tuple(cell for cell in cls.cells if cell.template not in foreign),
        lexemes=tuple(lexeme for lexeme in cls.lexemes if lexeme.stem not in elsewhere),
    )


def _dressed(grammar: Grammar, cls: InflectionClass, guide: InflectionClass) -> InflectionClass:
    """A class with the guide's labels, citation and missing cells. A person's own labels stay."""
    own, theirs = labels_of(cls), labels_of(guide)
    cls = labelled(cls, {template: tags for template, tags in theirs.items() if own.get(template) == []})
    # The table's forms are whole words, so the class's slots stack only on the cells that they were seen on.
    missing = [replace(cell, takes_slots=not cls.slots) for cell in guide.cells if cell.template not in own]
    place = {(cell.template, cell.tags): number for number, cell in enumerate(guide.cells)}
    before = Inflector(grammar, cls)
    dressed = replace(
        cls,
        cells=tuple(
            sorted((*cls.cells, *missing), key=lambda x: place.get((x.template, x.tags), len(place)))
        ),
        suggested=tuple(cell for cell in cls.suggested if cell.template not in theirs),
        citation=guide.citation,
        pos=cls.pos or guide.pos,
    )
    return cited(grammar, dressed, before if cls.decided and cls.edited else None)


def _with_members(cls: InflectionClass, guide: InflectionClass) -> InflectionClass:
    """The class with the tables' own lexemes first, in place of guesses at them."""
    keys = {cell.key: [cell.key] for cell in cls.cells}
    judged = {x.stem for x in cls.lexemes if x.status == "rejected" or x.exceptions or x.note}
    members = [rekeyed(lexeme, keys) for lexeme in guide.lexemes if lexeme.stem not in judged]
    stems = {tuple(part.lower() for part in lexeme.stem) for lexeme in members} | {x.stem for x in members}
    return replace(
        cls, lexemes=(*members, *(x for x in cls.lexemes if x.stem not in stems or x.stem in judged))
    )


def _with_suggestions(cls: InflectionClass, piece: InflectionClass) -> InflectionClass:
    known = {cell.template for cell in cls.cells + cls.suggested}
    return replace(cls, suggested=cls.suggested + tuple(x for x in piece.cells if x.template not in known))


def _with_proposals(grammar: Grammar, cls: InflectionClass, stems: Stems) -> InflectionClass:
    lemma = Inflector(grammar, cls).lemma
    listed = {tuple(map(grammar.orthography.normalize, lexeme.stem)) for lexeme in cls.lexemes}
    lexemes = [
        Lexeme(
            lemma(stem),
            stem,
            status="member" if cls.status == "proposed" else "proposed",
            confidence=min(0.99, round(chance, 2)),
        )
        for stem, chance in stems.items()
        if stem not in listed
    ]
    return replace(cls, lexemes=(*cls.lexemes, *lexemes))
