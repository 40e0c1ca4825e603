"""What a change of rules does to the forms, and what the corpus says of it.

`z -> c / _ + e` turns `utilize`, which never occurs, into `utilice`, which does: the corpus confirms it.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping
from itertools import chain, combinations, cycle, islice
from typing import NamedTuple

from grammars.forms import Chain, Inflector
from grammars.model import Cell, Grammar, Lexeme
from induction.build.alternations.reading import Reader, might_apply

_SAMPLE_LEXEMES = 12
_SAMPLE_CHAINS = 60


class Change(NamedTuple):
    """One form of one lexeme, as two sets of rules spell it, with the corpus's count of each spelling."""

    lemma: str
    class_id: str
    old: str
    new: str
    old_count: int
    new_count: int

    @property
    def confirmed(self) -> bool:
        return self.new_count > self.old_count

    @property
    def contradicted(self) -> bool:
        return self.old_count > 0 and not self.confirmed


def rule_effects(grammar: Grammar, changed: Grammar, counts: Mapping[str, int]) -> list[Change]:
    """The forms that `changed`'s rules spell differently, in all but rejected classes, commonest first.

    Of the forms that slots make, it lists those that the corpus has in either spelling, and a sample.
    """
    return effects(grammar, changed, Reader(counts))


def effects(grammar: Grammar, changed: Grammar, reader: Reader) -> list[Change]:
    counts = reader.counts
    changes: dict[Change, None] = {}
    for cls in grammar.classes:
        same_rules = grammar.rewrites_for(cls) == changed.rewrites_for(cls)
        if cls.status == "rejected" or (same_rules and grammar.sets == changed.sets):
            continue
        before, after = Inflector(grammar, cls), Inflector(changed, cls)
        rules = [(rule, each.sets) for each in (grammar, changed) for rule in each.rewrites_for(cls)]
        forms = list(_table_forms(before, might_apply(rules)))
        if cls.slots and rules:
            forms += _stacked_sample(before)
            forms += [
                (x.lexeme, x.cell, x.before, x.after)
                for g in (grammar, changed)
                for x in reader.readings(g, cls)
            ]
        for was, now in (
            pair for x in forms for pair in zip(before.realize(*x), after.realize(*x), strict=False)
        ):
            lexeme, old, new = was.lexeme, was.word, now.word
            if old != new:
                changes[Change(lexeme.lemma, cls.id, old, new, counts.get(old, 0), counts.get(new, 0))] = None
    return commonest_first(changes)


def commonest_first(changes: Iterable[Change]) -> list[Change]:
    return sorted(changes, key=lambda change: -max(change.old_count, change.new_count))


def _table_forms(
    inflector: Inflector, wanted: Callable[[str], object]
) -> Iterator[tuple[Lexeme, Cell, Chain, Chain]]:
    """The regular marked forms that `wanted` picks, with no slot filled."""
    for lexeme in inflector.cls.listed:
        irregular = dict(lexeme.exceptions)
        for cell in inflector.cls.cells:
            if any(map(wanted, inflector.cores(lexeme, cell))) and cell.key not in irregular:
                yield lexeme, cell, (), ()


def _stacked_sample(inflector: Inflector) -> Iterator[tuple[Lexeme, Cell, Chain, Chain]]:
    """Forms of a few lexemes with each affix, and with pairs of them. Required slots are always filled."""
    slots = inflector.before + inflector.after
    singles = [((slot, affix),) for slot in slots for affix in slot.affixes]
    pairs = (one + other for one, other in combinations(singles, 2) if one[0][0] is not other[0][0])
    required = {slot.name: slot.affixes[0] for slot in slots if slot.required and slot.affixes}
    cells = [cell for cell in inflector.cls.cells if cell.takes_slots]
    lexemes = inflector.cls.listed[:: 1 + len(inflector.cls.listed) // _SAMPLE_LEXEMES]
    for chosen, cell in zip(islice(chain(singles, pairs), _SAMPLE_CHAINS), cycle(cells), strict=False):
        filled = required | {slot.name: affix for slot, affix in chosen}
        before, after = (
            tuple((slot, filled[slot.name]) for slot in side if slot.name in filled)
            for side in (inflector.before, inflector.after)
        )
        yield from ((lexeme, cell, before, after) for lexeme in lexemes)
