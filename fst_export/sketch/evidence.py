"""The words that a sketch shows: those of the corpus and those that were taught, or else generated ones."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from itertools import product
from random import Random

from fst_export.sketch.elements import line, text
from grammars.forms import Chain, Inflector, Reading
from grammars.interlinear import interlinear
from grammars.model import Grammar, InflectionClass, Lexeme, Slot
from grammars.progress import Progress
from grammars.scoring.weights import attested

_MODELS = 4
"""Lexemes whose tables are shown for a class."""
_TRIES = 200
"""Ways to fill the slots that are tried for a class."""


class Evidence:
    def __init__(self, grammar: Grammar, counts: Mapping[str, int], progress: Progress) -> None:
        self.grammar, self.tokens = grammar, sum(counts.values())
        taught: Counter[str] = Counter()
        said: dict[str, set[str]] = defaultdict(set)
        for word in grammar.words:
            taught[word.form] += word.count
            said[word.form].add(word.gloss)
        known = dict(taught) | dict(counts)
        found = attested(grammar, known, progress)
        self.covered = sum(count for word, count in counts.items() if word in found or word in taught)
        self.seen = dict(taught)
        self.readings: dict[str, list[Reading]] = defaultdict(list)
        """Each class's attested words, the unambiguous and the common first."""
        for form in sorted(found, key=lambda form: (len(found[form]) > 1, -known[form], form)):
            for reading in found[form]:
                self.seen[reading.word] = known[form]
                # A word that a person has glossed is no example of any other analysis.
                if not any(said[form]) or interlinear(reading).gloss in said[form]:
                    self.readings[reading.cls.id].append(reading)

    def models(self, cls: InflectionClass) -> list[Lexeme]:
        """The regular lexemes that have the most attested forms."""
        forms = Counter(reading.lexeme.key for reading in self.readings[cls.id])
        return sorted(cls.members, key=lambda each: (bool(each.exceptions), -forms[each.key]))[:_MODELS]

    def samples(self, cls: InflectionClass, lexemes: Sequence[Lexeme]) -> list[Reading]:
        """A class's attested words, or else some of these lexemes' forms."""
        return self.readings[cls.id] or _spread(Inflector(self.grammar, cls), lexemes)

    def form(self, word: str) -> str:
        if word in self.seen:
            return f"{text(word)} <small>{self.seen[word]:,}</small>"
        return f'<span class="predicted">{text(word)}</span>' if self.tokens else text(word)

    def example(self, reading: Reading) -> list[str]:
        """A word, its morphs and its gloss."""
        lines = interlinear(reading)
        return [self.form(reading.word), line(lines.line), line(lines.gloss)]


def _spread(inflector: Inflector, lexemes: Sequence[Lexeme]) -> list[Reading]:
    """Each cell of each lexeme, with the slots filled by chance. Not all fillers go together."""
    chance = Random(0)

    def chain(slots: Sequence[Slot]) -> Chain:
        filled = (slot for slot in slots if slot.affixes and (slot.required or chance.random() < 2 / 3))
        return tuple((slot, chance.choice(slot.affixes)) for slot in filled)

    readings: list[Reading] = []
    for lexeme, cell in product(lexemes, inflector.cls.cells):
        if cell.takes_slots and inflector.cls.slots:
            for _ in range(max(2, _TRIES // len(lexemes) // len(inflector.cls.cells))):
                readings += inflector.realize(lexeme, cell, chain(inflector.before), chain(inflector.after))
        else:
            readings += inflector.realize(lexeme, cell)
    return readings
