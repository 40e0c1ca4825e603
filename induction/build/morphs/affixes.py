"""The affixes of glossed words, into the slots of a grammar and of its classes."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import replace
from graphlib import CycleError, TopologicalSorter
from itertools import count, pairwise
from typing import NamedTuple

from grammars.model import Affix, Allomorph, Grammar, InflectionClass, Side, Slot
from induction.build.morphs.allomorphs import Use, conditioned
from induction.build.morphs.slots import Position, Row, arrange, fill
from induction.glossing.inventory import affix_morph
from induction.glossing.morphs import METHOD, Morph, Parse, tag_of

_STRAY, _LONE = 0.004, 0.05
"""The least share of its words for which a class gets a slot, and the least if that is one word."""


class Seen(NamedTuple):
    """A word as evidence."""

    parse: Parse
    shapes: tuple[str, ...]
    written: Sequence[str]
    """The morphs as the morph line has them."""
    lemma: str
    pos: str = ""
    count: int = 1  # type: ignore[assignment]
    is_new: bool = True


def _positions(grammar: Grammar, side: Side) -> list[Position]:
    """The slots of the glossed classes, in an order that suits them all."""
    classes = [cls for cls in grammar.classes if cls.method == METHOD]
    used = {name for cls in classes for name in cls.slots}
    slots = {
        slot.name: slot for slot in grammar.slots if slot.side == side and slot.name in used and slot.affixes
    }
    rows = [[name for name in cls.slots if name in slots] for cls in classes]
    order = list(slots)
    if any(row != sorted(row, key=order.index) for row in rows):
        sorter: TopologicalSorter[str] = TopologicalSorter({name: [] for name in slots})
        for inner, outer in (pair for row in rows for pair in pairwise(row)):
            sorter.add(outer, inner)
        try:
            order = list(sorter.static_order())
        except CycleError:
            order = list(slots)
    orthography = grammar.orthography
    return [
        Position(x, [affix_morph(slots[x], affix, orthography) for affix in slots[x].affixes]) for x in order
    ]


def with_affixes(grammar: Grammar, words: Sequence[Seen], side: Side, homes: dict[Morph, str]) -> Grammar:
    positions = _positions(grammar, side)
    listed = {morph for position in positions for morph in position.morphs}
    deleted = {morph for word in words if not word.is_new for morph in word.parse.outwards(side)} - listed
    largest = max(
        (cls for cls in grammar.classes if cls.method == METHOD), key=lambda x: len(x.lexemes), default=None
    )
    rows: Counter[tuple[str, Row]] = Counter()
    fresh: Counter[tuple[str, Row]] = Counter()
    uses: dict[Morph, list[tuple[Use, bool]]] = defaultdict(list)
    cited: dict[Morph, Counter[str]] = defaultdict(Counter)
    for word in words if largest else ():
        row = tuple(x for x in word.parse.outwards(side) if x.is_known and x not in deleted)
        key = homes[word.parse.stem] or (largest.id if largest else ""), row
        rows[key] += 1
        fresh[key] += word.is_new
        place = word.parse.place
        for n, morph in enumerate(word.parse.morphs):
            if morph.side == side:
                cited[morph][word.written[n]] += 1
                inner = word.shapes[place:n] if side == "after" else word.shapes[n + 1 : place + 1]
                uses[morph].append((Use(word.shapes[n], "".join(inner), word.lemma), word.is_new))
    positions = arrange(rows, positions, {row for _, row in +fresh})
    slots = {slot.name: slot for slot in grammar.slots}
    lemmas = {lexeme.lemma for cls in grammar.classes for lexeme in cls.lexemes}
    affixes = {
        morph: _allomorphs(morph, [use for use, _ in own], side, grammar, lemmas)
        for morph, own in uses.items()
        if any(new for _, new in own)
    }
    for position in positions:
        if not position.name:
            kind = ("prefix", "suffix", "proclitic", "enclitic")[
                (side == "after") + 2 * (position.morphs[0].joint == "=")
            ]
            position.name = next(name for n in count(1) if (name := f"{kind}{n}") not in slots)
        slot = slots.get(position.name) or Slot(position.name, side, ())
        kept = list(slot.affixes)
        for n, morph in enumerate(position.morphs):
            if n >= len(kept):
                form = grammar.orthography.tidy(cited[morph].most_common(1)[0][0])
                kept.append(new_affix(morph._replace(form=form), affixes.get(morph, ())))
            elif morph in affixes:
                earlier = [use for use, is_new in uses[morph] if not is_new]
                kept[n] = _extended(
                    kept[n], affixes[morph], _allomorphs(morph, earlier, side, grammar, lemmas)
                )
        slots[slot.name] = replace(slot, affixes=tuple(kept))
    order = [position.name for position in positions]
    others = [slot for slot in grammar.slots if slot.name not in order]
    classes = _with_slots(grammar, +fresh, positions)
    return replace(grammar, slots=(*others, *(slots[name] for name in order)), classes=classes)


def _with_slots(
    grammar: Grammar, rows: Counter[tuple[str, Row]], positions: list[Position]
) -> tuple[InflectionClass, ...]:
    """The classes, with the slots that their new words need."""
    needs: dict[str, Counter[str]] = defaultdict(Counter)
    sizes: Counter[str] = Counter()
    for (id_, row), n in rows.items():
        sizes[id_] += n
        filled = fill(row, positions) or [p for morph in row for p in fill((morph,), positions) or ()]
        needs[id_].update({position.name: n for position in filled})
    order = [position.name for position in positions]
    wanted = {
        id_: {name for name, n in own.items() if n >= (_STRAY if n > 1 else _LONE) * sizes[id_]}
        for id_, own in needs.items()
    }
    # Every slot belongs to some class, so that its affixes are part of the grammar.
    for name in set(order).difference(*wanted.values(), *(cls.slots for cls in grammar.classes)):
        wanted[max(needs, key=lambda id_: needs[id_][name])].add(name)
    classes = []
    for cls in grammar.classes:
        names = list(cls.slots)
        for name in (name for name in order if name in wanted.get(cls.id, ()) and name not in cls.slots):
            outer = (n for n, other in enumerate(names) if other in order[order.index(name) :])
            names.insert(next(outer, len(names)), name)
        classes.append(cls if tuple(names) == cls.slots else replace(cls, slots=tuple(names)))
    return tuple(classes)


def _allomorphs(
    morph: Morph, uses: list[Use], side: Side, grammar: Grammar, lemmas: set[str]
) -> tuple[Allomorph, ...]:
    found = conditioned(morph, uses, side, grammar)
    return tuple(shape if lemmas.issuperset(shape.lexemes) else Allomorph(shape.form) for shape in found)


def new_affix(morph: Morph, shapes: tuple[Allomorph, ...]) -> Affix:
    form, tag = morph.letters, tag_of(morph.gloss)
    # An affix with no letters is shown on the morph line only if it has a gloss of its own.
    glossed = tag != morph.gloss or not form or any(not shape.form for shape in shapes)
    shapes = () if shapes == (Allomorph(form),) else shapes
    return Affix(form, (tag,), morph.gloss * glossed, shapes, clitic=morph.joint == "=")


def _extended(affix: Affix, shapes: tuple[Allomorph, ...], learnt: tuple[Allomorph, ...]) -> Affix:
    """An affix with more evidence. Its shapes are learnt anew, unless a person has changed them."""
    own = affix.allomorphs or (Allomorph(affix.form),)
    if own != learnt:
        had = {*affix.forms, *(shape.form for shape in learnt)}
        shapes = (*own, *(Allomorph(shape.form) for shape in shapes if shape.form not in had))
    return affix if shapes == own else replace(affix, allomorphs=shapes)
