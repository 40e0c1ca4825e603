"""The least change to a grammar's glossed classes and slots that lets them give one more word.

It is quick enough to follow a keystroke. The next proposal weighs the word with all the others.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from grammars.contexts import tester
from grammars.forms import allomorphs, alphabet_of
from grammars.model import Affix, Allomorph, Cell, Grammar, InflectionClass, Lexeme, Side, Slot, Word
from grammars.morphs import METHOD, SIDES, Morph, letters_of, parse_of
from grammars.template import BARE
from induction.build.morphs.allomorphs import Use, new_affix
from induction.build.morphs.lexemes import Draft, Seen, evidence
from induction.build.morphs.proposing import LIKE, free_name, row_of, slot_name, uses_in
from induction.build.morphs.slots import Meaning


def extended(grammar: Grammar, added: Sequence[Word], removed: Sequence[Word] = ()) -> Grammar:
    """A grammar that lists the morphs of `added`, and no longer those that only `removed` had.

    Its `words` must have been changed already.
    """
    grammar = _without(grammar, removed)
    known = [
        (Morph(affix.form, _meaning(affix).gloss, slot.side, _meaning(affix).joint), shape)
        for slot in grammar.slots
        for affix in slot.affixes
        for shape in affix.forms * 10
    ]
    for word in evidence(added, grammar.orthography, alphabet_of(grammar), known):
        if word.root.is_known:
            grammar, id_, lexeme = _with_stem(grammar, word)
            for side in SIDES:
                grammar = _with_affixes(grammar, id_, lexeme, word, side)
    return grammar


def _meaning(affix: Affix) -> Meaning:
    return Meaning(affix.gloss or ".".join(affix.tags), "=" if affix.clitic else "-")


def _glossed(grammar: Grammar) -> list[InflectionClass]:
    return [cls for cls in grammar.classes if cls.method == METHOD and cls.status != "rejected"]


def _with_class(grammar: Grammar, cls: InflectionClass) -> Grammar:
    ids = [other.id for other in grammar.classes]
    after = max((n for n, other in enumerate(grammar.classes, 1) if other.method == METHOD), default=0)
    start, end = (ids.index(cls.id), ids.index(cls.id) + 1) if cls.id in ids else (after, after)
    return replace(grammar, classes=(*grammar.classes[:start], cls, *grammar.classes[end:]))


def _with_stem(grammar: Grammar, word: Seen) -> tuple[Grammar, str, Lexeme]:
    """A grammar that has a word's stem, with the id of its class and its lexeme."""
    new = Draft(word.word.lemma, word.root.gloss, words=[word]).lexeme()
    cls, old = None, None
    for other in _glossed(grammar):
        for x in other.lexemes:
            if not old and x.gloss == new.gloss and (x.lemma == new.lemma or x.stem == new.stem):
                cls, old = other, x
    if cls and old and word.pos and not cls.pos:  # It has now been given a part of speech.
        grammar = _with_class(grammar, replace(cls, lexemes=tuple(x for x in cls.lexemes if x is not old)))
        cls = None
    cls = cls or _home(grammar, word)
    if old:
        shapes = dict.fromkeys((old.stem, *old.variants, new.stem, *new.variants))
        new = replace(old, variants=tuple(shapes)[1:])
    lexemes = tuple(new if x is old else x for x in cls.lexemes) + (new,) * (old not in cls.lexemes)
    cells = cls.cells + (word.cell,) * (bool(word.cell.tags) and word.cell not in cls.cells)
    return _with_class(grammar, replace(cls, lexemes=lexemes, cells=cells)), cls.id, new


def _home(grammar: Grammar, word: Seen) -> InflectionClass:
    """The class of a new stem's part of speech. With none, it only inflects like the class that suits it."""
    classes = _glossed(grammar)
    rows = {side: set(row_of(word, side)) for side in SIDES}

    def fit(cls: InflectionClass) -> tuple[int, int]:
        filled = [
            (x, rows[x.side].intersection(map(_meaning, x.affixes))) for x in map(grammar.slot, cls.slots)
        ]
        shared = {(slot.side, affix) for slot, own in filled for affix in own}
        return len(shared) - sum(slot.required and not own for slot, own in filled), len(cls.lexemes)

    model = max(classes, key=fit, default=None)
    if model and not (word.pos or model.pos):
        return model
    wanted = word.pos or (LIKE + model.id if model else "stems")
    for cls in classes:
        if cls.pos == word.pos and (word.pos or cls.id == wanted):
            return cls
    id_ = free_name(wanted, (cls.id for cls in grammar.classes))
    slots = model.slots if model and not (word.pos and model.pos) else ()
    return InflectionClass(
        id_, (Cell(BARE),), pos=word.pos, status="approved", method=METHOD, slots=slots, automatic=True
    )


def _with_affixes(grammar: Grammar, id_: str, lexeme: Lexeme, word: Seen, side: Side) -> Grammar:
    """A grammar in which a class has slots for a word's affixes on one side, in their order."""
    cls, slots = grammar.get(id_), {slot.name: slot for slot in grammar.slots}
    order = [name for name in cls.slots if slots[name].side == side]
    row, place, filled = row_of(word, side), 0, set()

    def listing(affix: Meaning, names: Sequence[str]) -> str:
        return next((x for x in names if affix in map(_meaning, slots[x].affixes)), "")

    for n, (affix, use) in enumerate(zip(row, uses_in(word, side), strict=True)):
        if not (name := listing(affix, order[place:])):
            outer = (order.index(x) for other in row[n + 1 :] if (x := listing(other, order[place:])))
            end = min(outer, default=len(order))
            room = [x for x in order[place:end] if _meaning(slots[x].affixes[0]).joint == affix.joint]
            spare = [
                x.name for x in slots.values() if x.side == side and x.name not in order and not x.required
            ]
            if room:
                name = max(room, key=lambda x: (slots[x].required, len(slots[x].affixes)))
            else:
                name = listing(affix, spare) or slot_name(side, affix.joint, slots)
                slots.setdefault(name, Slot(name, side, ()))
                order.insert(end, name)
        slots[name] = _with_shape(slots[name], affix, use, lexeme, grammar)
        place = order.index(name) + 1
        filled.add(name)
    slots |= {x: replace(slots[x], required=False) for x in order if slots[x].required and x not in filled}
    grammar = replace(grammar, slots=tuple(slots.values()))
    if set(order) <= set(cls.slots):
        return grammar
    return _with_class(grammar, replace(cls, slots=(*(x for x in cls.slots if x not in order), *order)))


def _with_shape(slot: Slot, meaning: Meaning, use: Use, lexeme: Lexeme, grammar: Grammar) -> Slot:
    """A slot in which an affix may have a shape where a word has it."""
    written, alike = letters_of(use.written).casefold(), (x for x in slot.affixes if _meaning(x) == meaning)
    old = next((x for x in alike if written in (x.form.casefold(), *x.forms)), None)
    shape = use.shape if use.shape or use.is_regular else letters_of(use.written)
    if not old:
        new = new_affix(letters_of(use.written), meaning, [Allomorph(shape)])
        return replace(slot, affixes=(*slot.affixes, new))
    names, shapes = frozenset((lexeme.lemma, *lexeme.features)), old.allomorphs or (Allomorph(old.form),)
    given = allomorphs(old, names, lambda context: tester(context, grammar.sets)(use.host))
    if shape in given or not shape:
        return slot
    # It varies with the shape that was expected here, until there is more evidence.
    rivals = (x for x in shapes if x.form in given and (not x.when or tester(x.when, grammar.sets)(use.host)))
    new = replace(old, allomorphs=(*shapes, replace(next(rivals, Allomorph("")), form=shape)))
    return replace(slot, affixes=tuple(new if affix is old else affix for affix in slot.affixes))


def _without(grammar: Grammar, removed: Sequence[Word]) -> Grammar:
    """A grammar without the stems and affixes that only some retracted words had."""
    orthography, stems, affixes = grammar.orthography, set(), set()

    def is_kept(morph: Morph) -> bool:
        alike = (x for x in grammar.words if morph.gloss in x.gloss)
        return any(
            any(m[1:] == morph[1:] and (m.side != "stem" or m.form == morph.form) for m in parse.morphs)
            if (parse := parse_of(x, orthography))
            else x.gloss == morph.gloss
            for x in alike
        ) or any(morph.letters in entry.forms for entry in grammar.entries)

    for word in removed:
        for morph in parse.morphs if (parse := parse_of(word, orthography)) else ():
            if not is_kept(morph):
                stems |= {((morph.letters,), morph.gloss)} if morph.side == "stem" else set()
                affixes.add((morph.side, Meaning.of(morph)))
    if not affixes:
        return grammar
    asked = {
        x for slot in grammar.slots for a in slot.affixes for shape in a.allomorphs for x in shape.lexemes
    }
    used = {name for cls in _glossed(grammar) for name in cls.slots}
    slots = [
        replace(slot, affixes=tuple(x for x in slot.affixes if (slot.side, _meaning(x)) not in affixes))
        if slot.name in used
        else slot
        for slot in grammar.slots
    ]
    emptied = {slot.name for slot in slots if slot.name in used and not slot.affixes}
    classes = []
    for cls in grammar.classes:
        lost = stems if cls.method == METHOD else set()
        lexemes = tuple(x for x in cls.lexemes if x.key not in lost or x.note or x.lemma in asked)
        names = tuple(name for name in cls.slots if name not in emptied)
        same = (len(lexemes), names) == (len(cls.lexemes), cls.slots)
        classes.append(cls if same else replace(cls, lexemes=lexemes, slots=names))
    return replace(grammar, classes=tuple(classes), slots=tuple(x for x in slots if x.name not in emptied))
