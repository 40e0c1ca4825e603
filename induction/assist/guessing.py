"""The likeliest class and lemma for a word that the grammar lacks.

`cantaban` could be `cant` in the -ar verbs or `cantaban` among the nouns. Each guess predicts a table, and is
scored by how much better than chance that table explains the corpus (`cantar` and `cantó` occur, `cantabans`
does not) and by the scorer's weight for that stem in that class.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from math import log
from typing import NamedTuple

from grammars.forms import Inflector
from grammars.model import Grammar, InflectionClass, Lexeme, Stem
from grammars.scoring.guesses import ClassModel
from induction.assist.survey import Survey

_CHANCE, _SHORT = 0.01, 6
"""How often a short string that a wrong guess predicts is a word all the same. More letters each halve it."""
_STEMS = 2000
"""The model of stems learns from so many, so that it is ready at once."""
_COMMON = 8


class Guess(NamedTuple):
    cls: InflectionClass
    lexeme: Lexeme
    attested: list[str]
    score: float


def _chance(word: str) -> float:
    return _CHANCE / (1 << min(max(len(word) - _SHORT, 0), 4))


def is_credible(guess: Guess, word: str, counts: Mapping[str, int]) -> bool:
    """Whether a guess is likelier than that the word is uninflected.

    A rare word needs no other form. A common one would have some, and about as common as itself: `qué` does
    not make `que` a verb. Two short words differ by a letter too often to prove anything.
    """
    others = [counts[other] for other in guess.attested if other != word]
    short = len("".join(guess.lexeme.stem)) < 3
    if counts[word] < _COMMON and not short:
        return True
    return len(others) > short and counts[word] <= _COMMON * sum(others)


class Guesser:
    """Guesses among some of a grammar's classes."""

    def __init__(self, survey: Survey, grammar: Grammar, classes: Iterable[InflectionClass]) -> None:
        self._survey, self._grammar = survey, grammar
        self._classes = list(classes)
        self._model = ClassModel(grammar, self._classes, survey.counts, _STEMS)

    def for_word(self, word: str) -> list[Guess]:
        """The lexemes that could have this form, best first. Removed lexemes are not offered again."""
        found = {
            (reading.cls.id, reading.lexeme.stem): reading.cls
            for reading in self._model.readings(word)
            if len(reading.cls.cells) > 1 or reading.cls.slots
        }
        guesses = [self._guess(cls, stem, word) for (_, stem), cls in found.items()]
        return sorted(guesses, key=lambda guess: -guess.score)

    def listed_with(self, word: str) -> list[Guess]:
        """The lexemes that the classes already list with this form."""
        return [
            self._guess(cls, stem, word)
            for cls in self._classes
            if word in (usage := self._survey.usage(self._grammar, cls)).words
            for stem, words in usage.by_stem.items()
            if word in words
        ]

    def for_lemma(self, lemma: str) -> list[Guess]:
        """The lexemes that could have this lemma, best first."""
        found = {(cls.id, stem): cls for cls in self._classes for stem in cls.citation.stems(lemma)}
        # A spelling rule may have changed the citation affix, or the stem beside it.
        ruled = (x for x in self._model.readings(lemma) if x.lexeme.lemma == lemma)
        found |= {(x.cls.id, x.lexeme.stem): x.cls for x in (ruled if self._grammar.rules else ())}
        guesses = [self._guess(cls, stem, lemma) for (_, stem), cls in found.items()]
        return sorted(guesses, key=lambda guess: -guess.score)

    def _guess(self, cls: InflectionClass, stem: Stem, given: str) -> Guess:
        lexeme = Lexeme(Inflector(self._grammar, cls).lemma(stem), stem)
        readings = self._survey.readings(self._grammar, cls, lexeme)
        columns = self._survey.usage(self._grammar, cls).columns
        size = len(cls.listed)
        rates = {form: (len(column) + 0.5) / (size + 1) for form, column in columns.items()}
        words = {reading.word: rates[reading.cell.template] for reading in readings}
        filled = {reading.cell.template for reading in readings}
        score = sum(log(max(rate / _chance(word), 1)) for word, rate in words.items() if word != given)
        score += sum(log(1 - min(rate, 0.9)) for form, rate in rates.items() if form not in filled) / 2
        # A slot offers many affixes, and so makes each of them less likely than a cell does.
        chains = (reading.before + reading.after for reading in readings if reading.word == given)
        score -= min((sum(log(len(slot.affixes)) for slot, _ in chain) for chain in chains), default=0)
        score += log(words.get(given, 1)) - self._model.stem(cls, stem)
        return Guess(cls, lexeme, list(words), score)
