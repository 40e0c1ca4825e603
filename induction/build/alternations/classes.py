"""Classes that a rule makes one.

Give the stems of `e.es.ed.ing` their `e`, and with `e -> Ø / _ + {e,i}` the class `Ø.s.ed.ing` spells all
four forms of `love`. That is tried on a few lexemes, and if it works the class is recut and merged.
"""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from grammars.edits.common import put
from grammars.edits.merge import merge
from grammars.forms import Inflector
from grammars.model import Cell, Grammar, InflectionClass, Lexeme, Stem
from grammars.template import Template
from induction.build.alternations.attested import Attested, moved, origins

_SAMPLE = 12
_LONGEST_SHIFT = 3
_MANY = 8
_MOST = 0.6
"""The share of a class's cells that the other class must spell, each for that share of the lexemes."""


class _Shift(NamedTuple):
    """Letters that pass from the affixes to the stem."""

    before: str
    after: str

    def stem(self, stem: Stem) -> Stem:
        first, *rest = (*stem[:-1], stem[-1] + self.after)
        return (self.before + first, *rest)


class _Union(NamedTuple):
    host: InflectionClass
    shift: _Shift
    cells: dict[Cell, Cell]
    """Each cell of the guest that has one, with its counterpart in the host."""


def unite_classes(grammar: Grammar, words: Attested) -> Grammar:
    """Merge each class that the rule shows to be another into that other, as far as its lexemes can go."""
    enlarged = set()
    for guest_id in [cls.id for cls in reversed(grammar.classes) if cls.status != "rejected"]:
        guest = grammar.get(guest_id)
        hosts = (
            host
            for host in words.governed(grammar)
            if _may_join(grammar, guest, host) and guest_id not in enlarged
        )
        if unions := [union for host in hosts for union in _unions(grammar, guest, host, words)]:
            union = max(unions, key=_closeness)
            grammar = _joined(grammar, guest, union, words)
            enlarged.add(union.host.id)
    return grammar


def _may_join(grammar: Grammar, guest: InflectionClass, host: InflectionClass) -> bool:
    """Joining must not undo an approval, a part of speech, a rule's scope or the labels of a slot."""
    own_slots = (grammar.slot(name) for name in guest.slots if name not in host.slots)
    return (
        guest is not host
        and guest.citation.arity == host.citation.arity
        and (host.status == "approved" or guest.status != "approved")
        and (guest.pos is None or host.pos in (None, guest.pos))
        and set(grammar.rewrites_for(guest)) <= set(grammar.rewrites_for(host))
        and not any(slot.note or any(affix.tags for affix in slot.affixes) for slot in own_slots)
    )


def _closeness(union: _Union) -> tuple[int, int, int]:
    """The best host spells the most cells, predicts the fewest others, and is the largest."""
    shared = sum(cell in union.host.cells for cell in union.cells.values())
    return shared, -len(union.host.cells), len(union.host.lexemes)


def _enough(guest: InflectionClass) -> float:
    """The cells that two classes must share. Big classes differ in which of their rare cells were found."""
    return max(2, min(_MOST * len(guest.cells), _MANY))


def _shifts(guest: InflectionClass, host: InflectionClass, blur: dict[int, None]) -> list[_Shift]:
    """The shifts after which most affixes are the host's, but for letters that rules change."""
    theirs = {cell.template.shape.translate(blur) for cell in host.cells}
    shifts = {_Shift("", ""): None}
    for cell in guest.cells:
        for length in range(1, _LONGEST_SHIFT + 1):
            shifts |= {
                _Shift(cell.template.prefix[-length:], ""): None,
                _Shift("", cell.template.suffix[:length]): None,
            }
    shapes = [cell.template.shape.translate(blur) for cell in guest.cells]

    def fits(shift: _Shift) -> bool:
        before, after = shift.before.translate(blur) + "~", "~" + shift.after.translate(blur)
        recut = [shape.replace(before, "~", 1).replace(after, "~", 1) for shape in shapes]
        return sum(shape in theirs for shape in recut) >= _enough(guest)

    return list(filter(fits, shifts))


def _unions(
    grammar: Grammar, guest: InflectionClass, host: InflectionClass, words: Attested
) -> Iterator[_Union]:
    letters = "".join(old + new for rewrite in grammar.rewrites_for(host) for old, new in rewrite.changes)
    for shift in _shifts(guest, host, dict.fromkeys(map(ord, letters))):
        tried = {shift.stem(x.stem): x for x in guest.listed[:: 1 + len(guest.listed) // (3 * _SAMPLE)]}
        touched = words.touched(grammar, host, (Lexeme("", stem) for stem in tried))
        if not touched or len(touched) < len(tried) * (
            _MOST if len(guest.lexemes) > len(host.lexemes) else 1 / 3
        ):
            continue
        sample = tuple(tried[lexeme.stem] for lexeme in touched[:_SAMPLE])
        enough = _enough(guest)
        if all(len(_counterparts(grammar, guest, host, host.cells, shift, [x])) < enough for x in sample[:2]):
            continue
        cells = _counterparts(grammar, guest, host, host.cells, shift, sample)
        if len(set(cells.values())) < enough:
            continue
        if (
            cells.keys()
            <= _counterparts(words.without(grammar), guest, host, host.cells, shift, sample).keys()
        ):
            continue
        if host.status != "approved":
            others = _carried(grammar, guest, host, [c for c in guest.cells if c not in cells], shift, sample)
            cells |= {own: new for own, new in others.items() if _suits(grammar, host, new, words)}
        if all(not own.tags or theirs.tags in ((), own.tags) for own, theirs in cells.items()):
            yield _Union(host, shift, cells)


def _suits(grammar: Grammar, host: InflectionClass, cell: Cell, words: Attested) -> bool:
    """Whether some of a class's own lexemes are seen in a cell that it lacks."""
    seen = words.words(grammar, replace(host, cells=(cell,), slots=()), host.listed[:100])
    return len(seen) > 1


def _carried(
    grammar: Grammar,
    guest: InflectionClass,
    host: InflectionClass,
    cells: Sequence[Cell],
    shift: _Shift,
    sample: Sequence[Lexeme],
) -> dict[Cell, Cell]:
    """Cells that the host lacks, as it would have to write them."""
    candidates = []
    for cell in cells:
        prefix, *middle, suffix = cell.template.literals
        for ending in origins(suffix, grammar.rewrites_for(host)):
            literals = (prefix.removesuffix(shift.before), *middle, ending.removeprefix(shift.after))
            candidates.append(replace(cell, template=Template(literals)))
    return _counterparts(grammar, replace(guest, cells=tuple(cells)), host, candidates, shift, sample)


def _counterparts(
    grammar: Grammar,
    guest: InflectionClass,
    host: InflectionClass,
    cells: Sequence[Cell],
    shift: _Shift,
    sample: Sequence[Lexeme],
) -> dict[Cell, Cell]:
    """For the guest's cells, the one of `cells` in which the host spells most of the sample's forms alike."""
    ours, theirs = Inflector(grammar, guest), Inflector(grammar, host)
    votes: Counter[tuple[int, int]] = Counter()
    for lexeme in sample:
        recut = Lexeme("", shift.stem(lexeme.stem))
        columns = defaultdict(list)
        for column, cell in enumerate(cells):
            columns[theirs.forms(recut, cell)].append(column)
        for row, own in enumerate(guest.cells):
            votes.update((row, column) for column in columns[ours.forms(lexeme, own)])
    pairs = [
        (guest.cells[row], cells[column]) for (row, column), n in votes.items() if n >= _MOST * len(sample)
    ]
    return dict(sorted(pairs, key=lambda pair: pair[0].tags == pair[1].tags))


def _with_affixes_of(grammar: Grammar, guest: InflectionClass, host: InflectionClass) -> Grammar:
    """Give the host's slots the guest's affixes as they are before the rules, outermost to outermost."""
    if any(set(host.slots) & set(cls.slots) for cls in grammar.approved):
        return grammar
    slots = {slot.name: slot for slot in grammar.slots}
    for side in ("before", "after"):
        ours, theirs = (
            [x for x in map(grammar.slot, c.slots[::-1]) if x.side == side] for c in (host, guest)
        )
        for slot, other in zip(ours, theirs, strict=False):
            known = {affix.form for affix in slot.affixes}
            ways = ((affix, origins(affix.form, grammar.rewrites_for(host))) for affix in other.affixes)
            new = (replace(affix, form=forms[-1]) for affix, forms in ways if known.isdisjoint(forms))
            slots[slot.name] = replace(slot, affixes=tuple(dict.fromkeys([*slot.affixes, *new])))
    return replace(grammar, slots=tuple(slots.values()))


def _joined(grammar: Grammar, guest: InflectionClass, union: _Union, words: Attested) -> Grammar:
    host, shift, counterparts = union
    unchanged, grammar = grammar, _with_affixes_of(grammar, guest, host)
    cells = {own: replace(theirs, tags=own.tags or theirs.tags) for own, theirs in counterparts.items()}
    recut = replace(host, cells=tuple(dict.fromkeys([*cells.values(), *host.cells])))
    old, new = Inflector(grammar, guest), Inflector(grammar, recut)
    keys = {own.key: [theirs.key] for own, theirs in cells.items()}
    moves = {lexeme: moved(lexeme, shift.stem(lexeme.stem), old, new, keys) for lexeme in guest.lexemes}
    had, has = words.words(grammar, guest), words.words(grammar, recut, moves.values())
    statuses = {lexeme.stem: lexeme.status for lexeme in host.lexemes}
    going = {
        lexeme: arrival
        for lexeme, arrival in moves.items()
        if had[lexeme.stem] <= has[arrival.stem]
        and all(key in keys for key, _ in lexeme.exceptions)
        and (statuses.get(arrival.stem, lexeme.status) == "rejected") == (lexeme.status == "rejected")
    }
    staying = tuple(lexeme for lexeme in guest.lexemes if lexeme not in going)
    if not any(lexeme.status != "rejected" for lexeme in going):
        return unchanged
    party = replace(
        guest,
        cells=tuple(dict.fromkeys(cells.values())),
        citation=host.citation,
        lexemes=tuple(going.values()),
        suggested=tuple(
            _carried(grammar, guest, host, guest.suggested, shift, list(going)[:_SAMPLE]).values()
        ),
        slots=(),
    )
    if staying:
        merged = merge(put(grammar, replace(party, name="", note="")), guest.id, host.id).get(host.id)
        return put(put(grammar, merged), replace(guest, lexemes=staying))
    if guest.name and host.name:
        party = replace(party, note=f"Includes {guest.name}. {guest.note}".strip())
    grammar = merge(put(grammar, party), guest.id, host.id)
    idle = set(guest.slots).difference(*(cls.slots for cls in grammar.classes))
    return replace(grammar, slots=tuple(x for x in grammar.slots if x.name not in idle))
