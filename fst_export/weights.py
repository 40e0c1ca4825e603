"""How likely each lexeme, cell and affix is, from a corpus's word counts.

A reading's probability is P(lexeme) P(cell | class) P(affix | slot)..., and its weight is minus the logarithm
of that. `casa` is a noun or a form of `casar`. Its count is shared between the two by expectation
maximisation, and `casas`, `casó` and `casaron`, which have their own counts, settle the shares.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Hashable, Mapping
from dataclasses import dataclass, field
from math import log, prod

from grammars.forms import Reading
from grammars.matching import Matcher
from grammars.model import Affix, Cell, Grammar, InflectionClass, Lexeme, Slot
from grammars.progress import Progress, silent

_ROUNDS = 5
_UNSEEN = 0.5
"""The count that everything has before the corpus is read."""


@dataclass(frozen=True)
class Weights:
    """Weights in nats. With none given, everything weighs nothing."""

    costs: Mapping[Hashable, float] = field(default_factory=dict)

    def lexeme(self, cls: InflectionClass, lexeme: Lexeme) -> float:
        return self.costs.get((cls.id, lexeme.stem), 0.0)

    def cell(self, cls: InflectionClass, cell: Cell) -> float:
        return self.costs.get((cls.id, cell), 0.0)

    def affix(self, slot: Slot, affix: Affix | None) -> float:
        """The weight of a choice in a slot; None leaves the slot empty."""
        return self.costs.get((slot.name, affix), 0.0)


def attested(
    grammar: Grammar, counts: Mapping[str, int], progress: Progress = silent
) -> dict[str, list[Reading]]:
    """The approved readings of each corpus word. The corpus's `haus` stands for a table's `Haus` too."""
    spellings = {word: word for word in counts}
    if any(lexeme.lemma[:1].isupper() for cls in grammar.approved for lexeme in cls.members):
        spellings = {word.capitalize(): word for word in counts} | spellings
    matcher = Matcher(spellings)
    found = defaultdict(list)
    for place, cls in enumerate(grammar.approved if counts else ()):
        progress("Counting forms in the corpus", place / len(grammar.approved))
        for reading in matcher.readings(grammar, cls, cls.members):
            found[spellings[reading.word]].append(reading)
    return found


def estimate(grammar: Grammar, counts: Mapping[str, int], progress: Progress = silent) -> Weights:
    """Weights that are true probabilities. With no counts, the choices in each place are equally likely."""
    choices = _choices(grammar)
    numbers = {event: number for number, event in enumerate(event for group in choices for event in group)}
    groups = [[numbers[event] for event in group] for group in choices]
    words = [
        (counts[word], [[numbers[event] for event in _events(reading)] for reading in readings])
        for word, readings in attested(grammar, counts, progress).items()
    ]
    chances = _normalised([_UNSEEN] * len(numbers), groups)
    for _ in range(_ROUNDS if words else 0):
        seen = [_UNSEEN] * len(numbers)
        for count, readings in words:
            shares = [prod(chances[event] for event in events) for events in readings]
            scale = count / sum(shares)
            for events, share in zip(readings, shares, strict=True):
                for event in events:
                    seen[event] += share * scale
        chances = _normalised(seen, groups)
    # Rounded weights let more states merge.
    return Weights({event: round(-log(chances[number]), 2) for event, number in numbers.items()})


def _choices(grammar: Grammar) -> list[list[Hashable]]:
    """Groups of events of which a word has exactly one."""
    groups: list[list[Hashable]] = [[(cls.id, lex.stem) for cls in grammar.approved for lex in cls.members]]
    groups += [[(cls.id, cell) for cell in cls.cells] for cls in grammar.approved]
    groups += [
        [(slot.name, affix) for affix in (*slot.affixes, *[None] * (not slot.required))]
        for slot in grammar.slots
    ]
    return [list(dict.fromkeys(group)) for group in groups]


def _events(reading: Reading) -> list[Hashable]:
    cls = reading.cls
    events: list[Hashable] = [(cls.id, reading.lexeme.stem), (cls.id, reading.cell)]
    if cls.slots and reading.cell.takes_slots:
        filled = {slot.name: affix for slot, affix in reading.before + reading.after}
        events += [(name, filled.get(name)) for name in cls.slots]
    return events


def _normalised(seen: list[float], groups: list[list[int]]) -> list[float]:
    totals = (sum(seen[event] for event in group) for group in groups)
    return [seen[event] / total for group, total in zip(groups, totals, strict=True) for event in group]
