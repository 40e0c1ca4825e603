"""The bridge from a few tables to the classes that were induced from a corpus.

The corpus gave `habla-Ø.r.ndo.ba`, with no labels. The table of `hablar` has the same words, cut one letter
earlier. So the class is cut there too, and takes the table's labels, its infinitive as the citation form,
and the forty endings that the corpus was too small to show. Other stems that inflect so are proposed for it,
and other induced pieces of the same class are folded into it.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import replace

from grammars.edits.boundary import shifted
from grammars.edits.cells import labelled, labels_of
from grammars.edits.common import cited, put, rekeyed
from grammars.forms import Inflector
from grammars.model import Grammar, InflectionClass, Lexeme, Stem
from grammars.progress import Progress, portion, silent
from grammars.statements import inferred, noted
from grammars.template import Template
from induction.published.paradigms.bridging.counterparts import confirmed, recut, survey
from induction.published.paradigms.bridging.stems import Stems, find_stems
from induction.published.paradigms.classes.adding import placed
from induction.readers.tables import Row

_DOUBTFUL = 0.25
"""The confidence left to an induced lexeme for which the table's cells find too little evidence."""


def bridge(
    grammar: Grammar, rows: Iterable[Row], counts: Mapping[str, int], progress: Progress = silent
) -> Grammar:
    """Join tables to a grammar's induced classes, and propose the corpus's other stems for them.

    A class keeps its status. Tables that match no class make approved classes of their own.
    """
    grammar = start = noted(grammar)
    before, hosts = {cls.id for cls in grammar.classes}, set()
    grammar, holders = placed(grammar, rows, False, lambda notice: None, portion(progress, 0, 0.1))
    induced = [cls for cls in grammar.classes if cls.id not in holders and cls.status != "rejected"]
    for cls in [grammar.get(class_id) for class_id in holders if class_id not in before]:
        # Spelling rules apply at the boundary, so moving it could change the table's forms.
        grammar = grammar if grammar.rewrites_for(cls) else put(grammar, recut(grammar, cls, induced))
    guides = [grammar.get(class_id) for class_id in holders]
    tabled = [replace(cls, cells=tuple(cell for cell in cls.cells if cell.tags)) for cls in guides]
    counterparts, rivals = survey(grammar, tabled, counts, portion(progress, 0.1, 0.5))
    found = find_stems(tabled, rivals, counts, grammar, portion(progress, 0.5, 1))
    stems = dict(zip(holders, found, strict=True))
    matches = confirmed(counterparts, stems)
    classes: dict[str, InflectionClass | None] = {cls.id: cls for cls in grammar.classes}
    for guide in guides:
        foreign = {cell.template for other in tabled if other.id != guide.id for cell in other.cells}
        elsewhere = {stem for own in stems.values() for stem in own if stem not in stems[guide.id]}
        host, wanted = guide, dict(stems[guide.id])
        for number, (cls, _, shift, _) in enumerate(
            counterpart for counterpart in matches if counterpart.guide == guide.id
        ):
            moved = shifted(cls, shift)[0]
            if number == 0 and guide.id not in before:
                moved = moved if cls.decided else _cleared(moved, guide, foreign, elsewhere, wanted)
                host, classes[guide.id] = _with_members(_dressed(grammar, moved, guide), guide), None
            elif cls.decided:
                classes[cls.id] = _dressed(grammar, moved, guide)
                for lexeme in moved.lexemes:
                    wanted.pop(lexeme.stem, None)
            else:
                host = _with_suggestions(host, moved, foreign)
                gone = elsewhere.union(wanted, (lexeme.stem for lexeme in host.lexemes))
                rest = tuple(lexeme for lexeme in cls.lexemes if shift.stem(lexeme.stem) not in gone)
                pinned = any(cls.id in rule.classes for rule in grammar.rules)
                classes[cls.id] = replace(cls, lexemes=rest) if rest or pinned else None
        classes[host.id] = _with_proposals(grammar, host, wanted)
        hosts.add(host.id)
    # A class that has taken a table's labels holds a person's work.
    joined = (
        replace(x, edited=True) if not x.decided and (x.id in hosts or x.id in holders) else x
        for x in classes.values()
        if x
    )
    return inferred(start, replace(grammar, classes=tuple(joined)))


def _cleared(
    cls: InflectionClass, guide: InflectionClass, foreign: set[Template], elsewhere: set[Stem], own: Stems
) -> InflectionClass:
    """An untouched class without what belongs to another table's class, where induction had blurred two."""
    theirs = {cell.template for cell in guide.cells}
    cells = tuple(cell for cell in cls.cells if cell.template in theirs or cell.template not in foreign)
    # A table with few of the class's cells cannot tell which of its lexemes are wrong.
    judges = 2 * sum(cell.template in theirs for cell in cells) > len(cells)
    lexemes = tuple(
        replace(x, confidence=min(_DOUBTFUL, x.confidence or 1)) if judges and x.stem not in own else x
        for x in cls.lexemes
        if x.stem not in elsewhere
    )
    return replace(cls, cells=cells, lexemes=lexemes)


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
    judged |= {x.stem for x in cls.lexemes if x.stems or x.variants or x.features}
    members = [
        replace(rekeyed(lexeme, keys), gloss=gloss)
        for lexeme in guide.lexemes
        if lexeme.stem not in judged
        for gloss in [x.gloss for x in cls.lexemes if x.stem == lexeme.stem and x.gloss] or [lexeme.gloss]
    ]
    stems = {tuple(part.lower() for part in lexeme.stem) for lexeme in members} | {x.stem for x in members}
    return replace(
        cls, lexemes=(*members, *(x for x in cls.lexemes if x.stem not in stems or x.stem in judged))
    )


def _with_suggestions(
    cls: InflectionClass, piece: InflectionClass, foreign: set[Template]
) -> InflectionClass:
    known = foreign | {cell.template for cell in cls.cells + cls.suggested}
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
