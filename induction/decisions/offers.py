"""What a kept class is offered from a proposed class that repeats it, cut as the kept one is.

New lexemes, cells and affixes wait as proposals until the class is approved again. A cell that had no label
takes the twin's at once, marked as ours. What comes from a person's own glossed text does not wait.
"""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace
from itertools import chain
from typing import NamedTuple

from grammars.edits.common import put, recast
from grammars.forms import Inflector, Reading, cell_tags
from grammars.matching import Matcher
from grammars.model import Cell, Grammar, InflectionClass, Lexeme, Stem, Tags
from grammars.statements.correcting import template_around, with_forms
from grammars.template import Template
from induction.decisions.naming import offered, shapes_of

_SAMPLE = 8
"""The lexemes whose forms, attested or not, show what a cell is in the other class's cut."""


class Pair(NamedTuple):
    """A proposed lexeme with the readings of its words, and the same in the kept class."""

    lexeme: Lexeme
    attested: list[Reading]
    hosted: Lexeme
    read: list[Reading]


class Twin(NamedTuple):
    cls: InflectionClass
    pairs: list[Pair]
    elsewhere: Collection[tuple[Stem, str]]
    """The lexemes whose words kept classes already have."""


def withdrawn(grammar: Grammar, class_id: str) -> Grammar:
    """The grammar without what an earlier proposal offered a class and nobody took up."""
    cls, named = grammar.get(class_id), {x.name for x in grammar.decisions if x.about == "lexeme"}
    lexemes = tuple(x for x in cls.lexemes if x.status != "proposed" or x.lemma in named)
    excepted = {key for lexeme in lexemes for key, _ in lexeme.exceptions}
    suggested = tuple(cell for cell in cls.suggested if not cell.proposed or cell.key in excepted)
    cls = replace(cls, lexemes=lexemes, suggested=suggested)
    if any(cell.proposed for cell in cls.cells):
        cls = recast(cls, lambda x: [replace(x, tags=(), proposed=False) if x.proposed else x])
    slots = tuple(
        replace(x, suggested=()) if x.name in cls.slots and not x.edited else x for x in grammar.slots
    )
    return replace(
        grammar, slots=slots, classes=tuple(cls if x.id == class_id else x for x in grammar.classes)
    )


def offer(grammar: Grammar, class_id: str, twin: Twin) -> tuple[Grammar, set[tuple[Stem, str]]]:
    """The grammar with a twin's offers to a class, and the twin's lexemes that now need no other."""
    host, at_once = grammar.get(class_id), twin.cls.automatic
    keys = {lexeme.key for lexeme in host.lexemes}
    is_theirs = host.method == "manual" and bool(host.pos) and host.pos == twin.cls.pos
    # A word in common shows that a lexeme belongs; its lemma alone may be only a chance likeness.
    takes_all = is_theirs or host.citation == twin.cls.citation
    pairs = [x for x in twin.pairs if x.read or takes_all or x.hosted.key in keys]
    grammar = _with_affixes(_with_harmony(grammar, host, twin.cls), host, twin.cls)
    host = _with_cells(grammar, host, twin.cls, pairs)
    listed = {lexeme.key: lexeme for lexeme in host.lexemes}  # Their exceptions follow the new labels.
    if host.pos is None and any(cell.tags for cell in host.cells):
        host = replace(host, pos=twin.cls.pos)
    hopeful = replace(host, cells=(*host.cells, *(cell for cell in host.suggested if cell.proposed)))
    slots = tuple(replace(slot, affixes=slot.affixes + slot.suggested) for slot in grammar.slots)
    accepted = replace(grammar, slots=slots)
    theirs, ours = Inflector(grammar, twin.cls), Inflector(accepted, hopeful)
    moved = [listed.get(pair.hosted.key) or _moved(pair, theirs, ours) for pair in pairs]
    words: dict[tuple[Stem, str], set[str]] = defaultdict(set)
    matcher = Matcher({reading.word for pair in pairs for reading in pair.attested})
    shortest: dict[str, int] = {}
    for reading in matcher.readings(accepted, hopeful, {x.key: x for x in (*host.listed, *moved)}.values()):
        words[reading.lexeme.key].add(reading.word)
        shortest[reading.word] = min(_size(reading.lexeme), shortest.get(reading.word, len(reading.word)))
    placed = set()
    for pair, lexeme in zip(pairs, moved, strict=True):
        wanted = {reading.word for reading in pair.attested}
        held = wanted & words[lexeme.key]
        # A class that a person wrote should have no rival, even if it has not all the cells yet.
        mostly = is_theirs or lexeme.key in listed or 2 * len(held) >= len(wanted)
        if lexeme.status == "rejected" or held == wanted or (host.method == "manual" and mostly):
            placed.add(pair.lexeme.key)
            # With the host's slots, `mtia` may turn out to be only `tia` with an object's prefix.
            is_prefixed = (
                host.slots and held and not at_once and all(shortest[x] < _size(lexeme) for x in held)
            )
            if lexeme.key not in listed and pair.lexeme.key not in twin.elsewhere and not is_prefixed:
                listed[lexeme.key] = lexeme if at_once else replace(lexeme, status="proposed")
    return put(grammar, replace(host, lexemes=tuple(listed.values()))), placed


def _size(lexeme: Lexeme) -> int:
    return sum(map(len, lexeme.stem))


def _with_harmony(grammar: Grammar, host: InflectionClass, twin: InflectionClass) -> Grammar:
    """The rules that spell the twin's archiphonemes serve the host too, since its offers have them."""
    needed = {x for x in grammar.rewrites_for(twin) if x.spells_archiphonemes}
    if needed.issubset(grammar.rewrites_for(host)):
        return grammar
    rules = (
        replace(x, classes=(*x.classes, host.id)) if x.rewrite in needed and twin.id in x.classes else x
        for x in grammar.rules
    )
    return replace(grammar, rules=tuple(rules))


def _with_affixes(grammar: Grammar, host: InflectionClass, twin: InflectionClass) -> Grammar:
    """Each of the twin's slots offers its affixes to the host's slot that has the most of them."""
    slots = {slot.name: slot for slot in grammar.slots}
    for theirs in (grammar.slot(name) for name in twin.slots if name not in host.slots):
        own, shapes = (
            [slots[x] for x in host.slots if slots[x].side == theirs.side],
            shapes_of(theirs.affixes),
        )
        common = {slot.name: len(shapes & shapes_of(slot.affixes) - {""}) for slot in own}
        for name in sorted(common, key=common.__getitem__)[-1:]:
            if 2 * common[name] >= min(len(shapes), len(shapes_of(slots[name].affixes))) and common[name]:
                # An affix that the host gives by stacking its own is no news to it.
                stacked = Matcher(shapes)
                stems = [Lexeme("", ("",))]
                side = InflectionClass("", (Cell(Template.around()),), slots=tuple(x.name for x in own))
                loose = replace(grammar, rules=(), slots=tuple(replace(x, required=False) for x in own))
                known = {x.word for x in stacked.readings(loose, side, stems) if len(x.before + x.after) > 1}
                new = [
                    affix
                    for affix in theirs.affixes
                    if known.isdisjoint(affix.forms) and (affix.form or twin.automatic)
                ]
                slots[name] = offered(grammar, slots[name], new, twin.automatic)
    return replace(grammar, slots=tuple(slots.values()))


def _with_cells(
    grammar: Grammar, host: InflectionClass, twin: InflectionClass, pairs: Sequence[Pair]
) -> InflectionClass:
    templates = {cell.template for cell in host.cells}
    removed = {cell.template for cell in host.suggested if not cell.proposed}
    taken = {frozenset((*x.tags, host.pos or twin.pos)) for x in host.cells + host.suggested if x.tags}
    labels: dict[Template, list[Tags]] = defaultdict(list)
    new = []
    for cell in _recut_cells(grammar, host, twin, pairs):
        is_taken = cell.tags and frozenset((*cell.tags, host.pos or twin.pos)) in taken
        own = [x for x in host.cells + host.suggested if x.template == cell.template]
        if is_taken or cell.template in removed or (own and not cell.tags):
            continue
        if cell.template in templates and not any(x.tags for x in own):
            labels[cell.template].append(cell.tags)
        else:
            new.append(replace(cell, proposed=not twin.automatic))
    if labels:
        host = recast(
            host, lambda x: [replace(x, tags=y, proposed=True) for y in labels.get(x.template, ())] or [x]
        )
    if twin.automatic:
        return replace(host, cells=(*host.cells, *new))
    seen = {cell.template for cell in (*host.cells, *host.suggested, *new)}
    rare = [
        x for x in twin.suggested if x.template not in seen and host.citation == twin.citation and _travels(x)
    ]
    return replace(host, suggested=(*host.suggested, *rare, *new))


def _travels(cell: Cell) -> bool:
    """Whether a cell means the same in another class."""
    return not (cell.requires or cell.excludes or cell.template.stem)


def _recut_cells(
    grammar: Grammar, host: InflectionClass, twin: InflectionClass, pairs: Sequence[Pair]
) -> Iterator[Cell]:
    """The twin's cells as they would be in the host. If that has no slots, rows of affixes are cells too."""
    same = sum(pair.hosted.stem == pair.lexeme.stem for pair in pairs)
    is_same_cut = 2 * same > len(pairs) and bool(host.slots) == bool(twin.slots)
    if is_same_cut:
        yield from filter(_travels, twin.cells)
    theirs = Inflector(grammar, twin)
    votes: dict[Cell, Counter[Template]] = defaultdict(Counter)
    for number, pair in enumerate(pairs):
        unseen = (x for cell in twin.cells for x in theirs.realize(pair.lexeme, cell) if not twin.slots)
        stacked = {x.word for x in pair.read if x.before or x.after}
        readings = {(x.cell, x.tags): x for x in chain(pair.attested, unseen if number < _SAMPLE else ())}
        for reading in readings.values():
            affixes = reading.before + reading.after
            is_copied = is_same_cut and _travels(reading.cell)
            if is_copied or reading.word in stacked or (affixes and host.slots):
                continue
            if not (template := template_around(pair.hosted.stem, reading.word)):
                continue
            # The host's own spelling rules may be all that sets the word apart from one of its cells.
            own = next((x.cell.template for x in pair.read if x.word == reading.word), template)
            is_labelled = all(affix.tags for _, affix in affixes) and (affixes or reading.cell.tags)
            tags = (
                (*reading.cell.tags, *(tag for _, affix in affixes for tag in affix.tags))
                if is_labelled
                else ()
            )
            shape = reading.cell.template if not affixes else Template.around() if tags else template
            votes[
                Cell(
                    shape, tags, gloss="" if affixes else reading.cell.gloss, generates=reading.cell.generates
                )
            ][own] += 1
    best: dict[object, tuple[int, Cell]] = {}
    for cell, templates in votes.items():
        [(template, count)] = templates.most_common(1)
        if count >= min(2, len(pairs)) and count > best.get(cell.tags or template, (0,))[0]:
            best[cell.tags or template] = count, replace(cell, template=template, takes_slots=not host.slots)
    # A row of affixes with no label would only be a heap beside the host's own slots.
    sides = {grammar.slot(name).side for name in host.slots}
    for _, cell in best.values():
        is_beside = ("before" in sides and cell.template.prefix) or (
            "after" in sides and cell.template.suffix
        )
        yield from [cell] * bool(cell.tags or not is_beside)


def _moved(pair: Pair, theirs: Inflector, ours: Inflector) -> Lexeme:
    """A proposed lexeme in the kept class, with an exception where it had an irregular form or stem."""
    old = pair.lexeme
    new = replace(pair.hosted, confidence=old.confidence, gloss=old.gloss, note=old.note)
    if new.stem == old.stem:
        named = {cell.template.stem for cell in ours.cls.cells}
        stems = tuple(x for x in old.stems if x[0] in named)
        guessed = tuple(name for name, _ in stems if name in old.guessed)
        new = replace(
            new, stems=stems, guessed=guessed, variants=old.variants, features=old.features, morphs=old.morphs
        )
    irregular = dict(old.exceptions + old.stems)
    for cell in (x for x in theirs.cls.cells if x.key in irregular or x.template.stem in irregular):
        label = {*cell_tags(theirs.cls, cell)[theirs.cls.pos is None :], ours.cls.pos}
        cells = [x for x in ours.cls.cells if cell.tags and {*x.tags, ours.cls.pos} == label]
        cells = cells or [x for x in ours.cls.cells if x.template == cell.template and new.stem == old.stem]
        if cells and bool(theirs.cls.slots) == bool(ours.cls.slots):
            new = with_forms(ours, new, cells, theirs.forms(old, cell))
            is_guess = cell.key in old.guessed or cell.template.stem in old.guessed
            keys = dict.fromkeys(x.key for x in cells if is_guess and x.key in dict(new.exceptions))
            new = replace(new, guessed=(*new.guessed, *keys))
    return new
