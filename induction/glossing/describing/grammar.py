"""Adding what some glossed words show to a grammar's classes and slots.

Nothing that is there is moved or removed, and a morph that an earlier word had is not listed again, so a
person's edits and deletions stand however much more is taught.
"""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Hashable, Iterable, Sequence
from dataclasses import replace
from graphlib import CycleError, TopologicalSorter
from itertools import count, pairwise
from typing import NamedTuple

from grammars import leipzig
from grammars.forms import alphabet_of
from grammars.model import Affix, Allomorph, Cell, Grammar, InflectionClass, Lexeme, Side, Slot
from grammars.template import BARE
from induction.glossing.describing.allomorphs import Use, conditioned, usual_shapes, with_sounds
from induction.glossing.describing.classes import cluster
from induction.glossing.describing.copies import taken_apart
from induction.glossing.describing.slots import Position, Row, arrange, fill
from induction.glossing.inventory import Inventory, affix_morph, stem_morph
from induction.glossing.morphs import METHOD, SIDES, Morph, Parse, tag_of

_STRAY = 0.004
"""A class does not get a slot for less than this share of its words."""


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


def free_name(wanted: str, taken: Iterable[str]) -> str:
    used = set(taken)
    return next(name for n in count(1) if (name := wanted if n == 1 else f"{wanted}-{n}") not in used)


def describe(grammar: Grammar, words: Sequence[Seen]) -> Grammar:
    """A grammar with the stems, affixes and shapes of those words that are new."""
    grammar = with_sounds(grammar, ["".join(word.shapes) for word in words])
    alphabet = alphabet_of(grammar)
    plain = {stem: taken_apart(stem, alphabet) for stem in {word.parse.stem for word in words}}
    grammar, homes = _with_stems(grammar, [word for word in words if word.parse.stem.is_known], plain)
    for side in SIDES:
        grammar = _with_affixes(
            grammar, words, side, {s: homes.get(base, "") for s, (base, _) in plain.items()}
        )
    return grammar


def _with_stems(
    grammar: Grammar, words: Sequence[Seen], plain: dict[Morph, tuple[Morph, Cell]]
) -> tuple[Grammar, dict[Morph, str]]:
    """The grammar with the new stems, and the id of each stem's class."""
    classes = {cls.id: cls for cls in grammar.classes}
    lexemes = {cls.id: list(cls.lexemes) for cls in grammar.classes if cls.method == METHOD}
    places = {stem_morph(x): (id_, n) for id_, listed in lexemes.items() for n, x in enumerate(listed)}
    homes = {stem: id_ for stem, (id_, _) in places.items()}
    by_stem: dict[Morph, list[Seen]] = defaultdict(list)
    for word in words:
        by_stem[plain[word.parse.stem][0]].append(word)
    by_stem = {s: own for s, own in by_stem.items() if s in homes or all(word.is_new for word in own)}
    for stem, (wanted, pos) in _new_homes(grammar, by_stem, homes).items():
        if wanted not in lexemes or classes[wanted].status == "rejected":
            names = (id_ for id_ in lexemes if classes[id_].status != "rejected")
            kin = (id_ for id_ in names if id_.rpartition("-")[0] == wanted and classes[id_].pos == pos)
            wanted = next(kin, "") or free_name(wanted, classes)
            new = InflectionClass(wanted, (Cell(BARE),), pos=pos, status="approved", method=METHOD)
            classes.setdefault(wanted, new)
        lemma = Counter(word.lemma for word in by_stem[stem]).most_common(1)[0][0]
        morphs = stem.form if len(leipzig.split(stem.form)) > 1 else ""
        lexemes.setdefault(wanted, []).append(Lexeme(lemma, (stem.letters,), gloss=stem.gloss, morphs=morphs))
        places[stem], homes[stem] = (wanted, len(lexemes[wanted]) - 1), wanted
    for stem, own in by_stem.items():
        id_, place = places[stem]
        lexeme, cls = lexemes[id_][place], classes[id_]
        if cls.citation.arity > 1:
            continue
        shown = [(word, word.shapes[word.parse.place]) for word in own if word.parse.stem == stem]
        had = {
            "",
            stem.letters,
            *(x[0] for x in lexeme.variants),
            *(x for word, x in shown if not word.is_new),
        }
        if shapes := [(x,) for x in usual_shapes(shape for _, shape in shown) if x not in had]:
            lexemes[id_][place] = replace(lexeme, variants=(*lexeme.variants, *shapes))
        for cell in dict.fromkeys(plain[word.parse.stem][1] for word in own if word.is_new):
            if cell.template.processes and all(
                cell.key != x.key or cell.template != x.template for x in cls.cells
            ):
                classes[id_] = cls = replace(cls, cells=(*cls.cells, cell))
    old = {cls.id for cls in grammar.classes}
    for id_, listed in lexemes.items():
        # Stems that differ only in their inner boundaries are one entry.
        unique = list({lexeme.key: lexeme for lexeme in reversed(listed)}.values())[::-1]
        ordered = unique if id_ in old else sorted(unique, key=lambda lexeme: lexeme.key)
        if tuple(ordered) != classes[id_].lexemes:
            classes[id_] = replace(classes[id_], lexemes=tuple(ordered))
    added = sorted((cls for cls in classes.values() if cls.id not in old), key=lambda cls: -len(cls.lexemes))
    return replace(grammar, classes=(*(classes[cls.id] for cls in grammar.classes), *added)), homes


def _new_homes(
    grammar: Grammar, by_stem: dict[Morph, list[Seen]], homes: dict[Morph, str]
) -> dict[Morph, tuple[str, str]]:
    """The class and part of speech of each new stem: as the file says, or else by its affixes."""
    named = {cls.pos: cls.id for cls in reversed(Inventory(grammar).classes)}
    found: dict[Morph, tuple[str, str]] = {}
    for stem, own in by_stem.items():
        if stem not in homes and (said := Counter(word.pos for word in own if word.pos)):
            pos = said.most_common(1)[0][0]
            found[stem] = named.get(pos, pos), pos
    if all(stem in homes or stem in found for stem in by_stem):
        return found
    neighbours: dict[Morph, Counter[Hashable]] = {stem: Counter() for stem in by_stem}
    for stem, own in by_stem.items():
        for word in own:
            for side in SIDES:
                neighbours[stem][next(iter(word.parse.outwards(side)), side)] += word.count
    settled = {stem: id_ for stem, (id_, _) in found.items()} | homes
    parts = dict(found.values()) | {cls.id: cls.pos or "" for cls in grammar.classes}
    clustered = cluster(neighbours, settled)
    names: dict[str | int, str] = {}
    for group in dict.fromkeys(clustered.values()):
        members = [neighbours[stem] for stem, own in clustered.items() if own == group]
        taken = [*parts, *names.values()]
        names[group] = group if isinstance(group, str) else free_name(_name(members), taken)
    return found | {stem: (names[group], parts.get(names[group], "")) for stem, group in clustered.items()}


def _name(members: list[Counter[Hashable]]) -> str:
    """A class is called after the affix that most of its stems take."""
    affixes = Counter(key.gloss for counts in members for key in counts if isinstance(key, Morph))
    if affixes.total() < len(members) / 3:
        return "uninflected"
    return "takes-" + tag_of(affixes.most_common(1)[0][0])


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
        sorter = TopologicalSorter({name: [] for name in slots})  # type: ignore[var-annotated]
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


def _with_affixes(grammar: Grammar, words: Sequence[Seen], side: Side, homes: dict[Morph, str]) -> Grammar:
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
    positions = arrange(rows, positions)
    slots = {slot.name: slot for slot in grammar.slots}
    lemmas = {lexeme.lemma for cls in grammar.classes for lexeme in cls.lexemes}
    affixes = {
        morph: _allomorphs([use for use, _ in own], side, grammar, lemmas)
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
                kept[n] = _extended(kept[n], affixes[morph], _allomorphs(earlier, side, grammar, lemmas))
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
    wanted = {id_: {x for x, n in needs[id_].items() if n >= _STRAY * sizes[id_]} for id_ in needs}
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


def _allomorphs(uses: list[Use], side: Side, grammar: Grammar, lemmas: set[str]) -> tuple[Allomorph, ...]:
    found = conditioned(uses, side, grammar)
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
