"""How likely each lexeme, cell and affix is, from a corpus's word counts.

A reading's probability is P(lexeme) P(cell | class) P(affix | slot)..., and its weight is minus the logarithm
of that. `casa` is a noun or a form of `casar`. Its count is shared between the two by expectation
maximisation, and `casas`, `casó` and `casaron`, which have their own counts, settle the shares. Cells and
affixes are counted by the logarithm of a word's count, since a new word is like the rare ones.

The classes from glossed text have better evidence, the glossed words, and so a finer model: see `chain`.
"""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Collection, Hashable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from math import log, prod

from grammars.forms import Reading
from grammars.matching import Matcher
from grammars.model import TAUGHT, Affix, Cell, Grammar, InflectionClass, Lexeme, Side, Slot, Stem, Tags
from grammars.morphs import METHOD
from grammars.progress import Progress, silent
from grammars.scoring.chain import History, MorphModel
from grammars.scoring.inventory import Inventory
from grammars.scoring.parser import evidence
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
    morphs: MorphModel | None = None
    """The model of the glossed classes, if there are any."""

    def lexeme(self, cls: InflectionClass, lexeme: Lexeme) -> float:
        if self.morphs and (stem := self.morphs.inventory.stem(cls, lexeme, None)):
            return round(self.morphs.lexeme(stem), 2)
        return self.costs.get((cls.id, lexeme.stem), 0.0)

    def variant(self, cls: InflectionClass, lexeme: Lexeme, stem: Stem | None) -> float:
        """The weight of one of a lexeme's stems, given the lexeme."""
        shape = self.morphs and self.morphs.inventory.stem(cls, lexeme, stem)
        return self.morphs.variant(shape) if self.morphs and shape else 0.0

    def cell(self, cls: InflectionClass, cell: Cell) -> float:
        return self.costs.get((cls.id, cell), 0.0)

    def affix(self, slot: Slot, affix: Affix | None) -> float:
        """The weight of a choice in a slot, in a class that has no `history`. None leaves the slot empty."""
        return self.costs.get((slot.name, affix), 0.0)

    def history(
        self, side: Side, cls: InflectionClass, lexeme: Lexeme | None = None, stem: Stem | None = None
    ) -> History | None:
        """What weighs the affix next to a stem of a glossed class, or next to any stem of that class."""
        if not self.morphs or cls.id not in self.morphs.inventory.inflectors:
            return None
        chain, shape = self.morphs.chains[side], lexeme and self.morphs.inventory.stem(cls, lexeme, stem)
        return chain.beside_stem(shape) if shape else chain.beside_class(cls.id)

    def ending(self, reading: Reading) -> float:
        """The weight of a reading's cell and affixes."""
        cls, stem = reading.cls, reading.core and reading.core.stem
        if not self.morphs or cls.id not in self.morphs.inventory.inflectors:
            return sum(self.costs.get(event, 0.0) for event in _events(reading)[1:])
        links = reading.before + reading.after
        forms = reading.shapes or [affix.form for _, affix in links]
        shapes = [self.morphs.inventory.affix(*link, form) for link, form in zip(links, forms, strict=True)]
        rows = shapes[: len(reading.before)][::-1], shapes[len(reading.before) :]
        return self.cell(cls, reading.cell) + sum(
            chain.weight(self.history(side, cls, reading.lexeme, stem) or chain.root, row)
            for (side, chain), row in zip(self.morphs.chains.items(), rows, strict=True)
        )

    def reading(self, reading: Reading) -> float:
        variant = self.variant(reading.cls, reading.lexeme, reading.core and reading.core.stem)
        return self.lexeme(reading.cls, reading.lexeme) + variant + self.ending(reading)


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
    glossed = [cls for cls in classes if cls.method == METHOD and cls.status != "rejected"]
    classes = [cls for cls in classes if cls.method != METHOD or cls.status == "rejected"]
    choices = _choices(classes, grammar.slots)
    numbers = {event: number for number, event in enumerate(event for group in choices for event in group)}
    groups = [[numbers[event] for event in group] for group in choices]
    taught = {(grammar.orthography.normalize(x.form), x.lemma, x.tags) for x in grammar.words}
    answered = Counter(frozenset(x.tags) for x in grammar.words)
    words = []
    for word, found in attested(grammar, counts, progress, classes).items():
        credible = _credible(word, found, taught)
        readings = [[numbers[event] for event in _events(x)] for x in credible]
        words.append((counts[word], readings, _priors(credible, answered)))
    certain = [_UNSEEN] * len(numbers)
    for count, readings, _ in words:
        if len(readings) == 1:
            _count(certain, readings[0], count, 1.0)
    ambiguous = [word for word in words if len(word[1]) > 1]
    chances = _normalised([_UNSEEN] * len(numbers), groups)
    for _ in range(_ROUNDS if words else 0):
        seen = certain.copy()
        for count, readings, priors in ambiguous:
            shares = [
                prod([chances[event] for event in events], start=prior)
                for events, prior in zip(readings, priors, strict=True)
            ]
            total = sum(shares)
            for events, share in zip(readings, shares, strict=True):
                _count(seen, events, count, share / total)
        chances = _normalised(seen, groups)
    costs = {event: cost(chances[number]) for event, number in numbers.items()}
    for cls in (cls for cls in classes if cls.slots and cls.method == TAUGHT):
        costs |= {(cls.id, x): costs[cls.id, x] + _UNLABELLED for x in cls.cells if not x.tags}
    # A listed word has just one cell.
    costs |= {(cls.id, x): 0.0 for cls in classes if not cls.inflects for x in cls.cells if x.requires}
    if not glossed:
        return Weights(costs)
    inventory = Inventory(replace(grammar, classes=tuple(glossed)))
    model = MorphModel(inventory, evidence(inventory, counts))
    costs |= {(cls.id, cell): round(model.cell(cls, cell), 2) for cls in glossed for cell in cls.cells}
    return Weights(costs, model)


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
    return given or [x for x in readings if x.cell.tags or x.lexeme.lemma not in labelled]


def _priors(readings: list[Reading], answered: Counter[frozenset[str]]) -> list[float]:
    """How often a person gave each reading's tags, beside the commonest tags of the same lexeme's readings.

    No count can part two cells that are always spelt alike, so the answers have to.
    """
    if len(readings) == 1 or not answered:
        return [1.0] * len(readings)
    given = [(x.lexeme.lemma, answered[frozenset(x.tags)] + _UNSEEN) for x in readings]
    most = dict(sorted(given))
    return [count / most[lemma] for lemma, count in given]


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
