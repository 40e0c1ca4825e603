"""The words that a sketch shows: those of the corpus and those that were taught, or else generated ones."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import cached_property
from itertools import product
from random import Random

from fst_export.sketch.elements import line, small, text
from grammars.forms import Chain, Inflector, Reading
from grammars.interlinear import interlinear
from grammars.leipzig import UNKNOWN
from grammars.model import Example, Grammar, InflectionClass, Lexeme, Slot
from grammars.paradigms import Paradigm
from grammars.progress import Progress
from grammars.scoring.weights import attested

_MODELS = 4
"""Lexemes whose tables are shown for a class."""
_SENTENCES = 2
_TRIES = 200
"""Ways to fill the slots that are tried for a class."""


class Evidence:
    def __init__(self, grammar: Grammar, counts: Mapping[str, int], progress: Progress) -> None:
        self.grammar, self.tokens = grammar, sum(counts.values())
        self.nonwords, self._approved = grammar.nonwords, replace(grammar, classes=grammar.approved)
        taught: Counter[str] = Counter()
        said: dict[str, set[str]] = defaultdict(set)
        for word in grammar.words:
            taught[word.form] += word.count
            said[word.form].add(word.gloss)
        known = dict(taught) | dict(counts)
        found = attested(grammar, known, progress)
        self.covered = sum(count for word, count in counts.items() if word in found or word in taught)
        self.seen = {} if counts else dict(taught)
        """How often the corpus has each word or, if there is none, how often it was taught."""
        self.seen.update({word: counts[word] for word in taught if word in counts})
        self.readings: dict[str, list[Reading]] = defaultdict(list)
        """Each class's attested words, the unambiguous and the common first."""
        for form in sorted(found, key=lambda form: (len(found[form]) > 1, -known[form], form)):
            for reading in found[form]:
                if form in counts or not counts:
                    self.seen[reading.word] = known[form]
                # A word that a person has glossed is no example of any other analysis.
                if not any(said[form]) or interlinear(reading).gloss in said[form]:
                    self.readings[reading.cls.id].append(reading)

    def models(self, cls: InflectionClass) -> list[Lexeme]:
        """The regular lexemes that have the most attested forms."""
        forms = Counter(reading.lexeme.key for reading in self.readings[cls.id])
        return sorted(cls.members, key=lambda each: (bool(each.exceptions or each.stems), -forms[each.key]))[
            :_MODELS
        ]

    def samples(self, cls: InflectionClass, lexemes: Sequence[Lexeme]) -> list[Reading]:
        """A class's attested words, or else some of these lexemes' forms."""
        readings = self.readings[cls.id] or _spread(Inflector(self.grammar, cls), lexemes)
        return [reading for reading in readings if reading.word not in self.nonwords]

    def paradigm(self, cls: InflectionClass, lexeme: Lexeme) -> Paradigm:
        return Paradigm(self._approved, cls, lexeme, self.seen)

    def sentences(self, cls: InflectionClass) -> list[Example]:
        """A few short taught sentences with inflected words of a class, glossed as the class has them."""
        inflected = (r for r in self.readings[cls.id][:_TRIES] if r.word != r.lexeme.lemma)
        found = (self._sentences.get((r.word, interlinear(r).gloss)) for r in inflected if self._sentences)
        return list(dict.fromkeys(filter(None, found)))[:_SENTENCES]

    @cached_property
    def _sentences(self) -> dict[tuple[str, str], Example]:
        """For each word and gloss, the shortest sentence that has it and at least three words."""
        spelling, found = self.grammar.orthography, {}
        complete = (x for x in self.grammar.examples if UNKNOWN not in x.gloss and x.text.count(" ") > 1)
        for example in sorted(complete, key=lambda x: (bool(x.translation), -len(x.text))):
            for chunk, gloss in zip(example.text.split(), example.gloss.split(), strict=False):
                found[spelling.normalize(chunk), gloss] = example
        return found

    def form(self, word: str, *, is_said: bool = False, is_guess: bool = False) -> str:
        """A word with what is known of it."""
        count = self.seen.get(word)
        shown = f"<b>{text(word)}</b>" if is_said else text(word)
        if word in self.nonwords:
            shown = "*" + shown
        elif self.tokens and not (count or is_said):
            shown = f'<span class="predicted">{shown}</span>'
        return shown + small(f" {count:,}" if count else "") + small(" (a guess)" * is_guess)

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
