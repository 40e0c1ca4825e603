"""How likely each lexeme, cell and affix is, from a corpus's word counts.

A reading's probability is P(lexeme) P(cell | class) P(affix | slot)..., and its weight is minus the logarithm
of that. `casa` is a noun or a form of `casar`. Its count is shared between the two by expectation
maximisation, and `casas`, `casó` and `casaron`, which have their own counts, settle the shares. Cells and
affixes are counted by the logarithm of a word's count, since a new word is like the rare ones.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection, Hashable, Mapping, Sequence
from dataclasses import dataclass, field
from math import log, prod

from grammars.forms import Reading
from grammars.matching import Matcher
from grammars.model import TAUGHT, Affix, Cell, Grammar, InflectionClass, Lexeme, Slot, Tags
from grammars.progress import Progress, silent
from grammars.scoring.stems import cost

_ROUNDS = 5
_UNLABELLED = 2.0
"""What a stack of unlabelled affixes weighs more, so that a cell which an answer gave them comes first."""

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

    def ending(self, reading: Reading) -> float:
        """The weight of a reading's cell and affixes."""
        return sum(self.costs.get(event, 0.0) for event in _events(reading)[1:])

    def reading(self, reading: Reading) -> float:
        return self.lexeme(reading.cls, reading.lexeme) + self.ending(reading)


def attested(
    grammar: Grammar,
    counts: Mapping[str, int],
    progress: Progress = silent,
    classes: Sequence[InflectionClass] | None = None,
) -> dict[str, list[Reading]]:
    """Each corpus word's readings in the approved classes, or in others. Its `haus` stands for `Haus` too."""
    classes = grammar.approved if classes is None else classes
    spellings = {word: word for word in counts}
    if any(lexeme.stem[0][:1].isupper() for cls in classes for lexeme in cls.members):
        spellings = {word.capitalize(): word for word in counts} | spellings
    matcher = Matcher(spellings)
    found = defaultdict(list)
    for place, cls in enumerate(classes if counts else ()):
        progress("Counting forms in the corpus", place / len(classes))
        for reading in matcher.readings(grammar, cls, cls.members):
            found[spellings[reading.word]].append(reading)
    return found


def estimate(
    grammar: Grammar,
    counts: Mapping[str, int],
    progress: Progress = silent,
    classes: Sequence[InflectionClass] | None = None,
) -> Weights:
    """Weights that are true probabilities. With no counts, the choices in each place are equally likely."""
    classes = grammar.approved if classes is None else classes
    choices = _choices(classes, grammar.slots)
    numbers = {event: number for number, event in enumerate(event for group in choices for event in group)}
    groups = [[numbers[event] for event in group] for group in choices]
    taught = {(grammar.orthography.normalize(x.form), x.lemma, x.tags) for x in grammar.words}
    words = [
        (counts[word], [[numbers[event] for event in _events(x)] for x in _credible(word, readings, taught)])
        for word, readings in attested(grammar, counts, progress, classes).items()
    ]
    certain = [_UNSEEN] * len(numbers)
    for count, readings in words:
        if len(readings) == 1:
            _count(certain, readings[0], count, 1.0)
    ambiguous = [word for word in words if len(word[1]) > 1]
    chances = _normalised([_UNSEEN] * len(numbers), groups)
    for _ in range(_ROUNDS if words else 0):
        seen = certain.copy()
        for count, readings in ambiguous:
            shares = [prod([chances[event] for event in events]) for events in readings]
            total = sum(shares)
            for events, share in zip(readings, shares, strict=True):
                _count(seen, events, count, share / total)
        chances = _normalised(seen, groups)
    costs = {event: cost(chances[number]) for event, number in numbers.items()}
    for cls in (cls for cls in classes if cls.slots and cls.method == TAUGHT):
        costs |= {(cls.id, x): costs[cls.id, x] + _UNLABELLED for x in cls.cells if not x.tags}
    return Weights(costs)


def _count(seen: list[float], events: list[int], count: int, share: float) -> None:
    """Add a reading's share of a word's count to its lexeme, and of the count's logarithm to the rest."""
    seen[events[0]] += count * share
    damped = (1 + log(max(count, 1))) * share
    for event in events[1:]:
        seen[event] += damped


def _credible(word: str, readings: list[Reading], taught: Collection[tuple[str, str, Tags]]) -> list[Reading]:
    """The readings that a person gave, if there are any.

    Else all, but no lexeme's unlabelled beside its others.
    """
    if len(readings) == 1 or not taught:
        return readings
    labelled = {x.lexeme.lemma for x in readings if x.cell.tags}
    given = [x for x in readings if (word, x.lexeme.lemma, x.tags) in taught]
    return given or [x for x in readings if x.cell.tags or x.lexeme.lemma not in labelled or not x.cls.slots]


def _choices(classes: Sequence[InflectionClass], slots: Sequence[Slot]) -> list[list[Hashable]]:
    """Groups of events of which a word has exactly one."""
    groups: list[list[Hashable]] = [[(cls.id, lexeme.stem) for cls in classes for lexeme in cls.members]]
    groups += [[(cls.id, cell) for cell in cls.cells] for cls in classes]
    groups += [
        [(slot.name, affix) for affix in (*slot.affixes, *[None] * (not slot.required))] for slot in slots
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
    totals = (sum(map(seen.__getitem__, group)) for group in groups)
    return [seen[event] / total for group, total in zip(groups, totals, strict=True) for event in group]
