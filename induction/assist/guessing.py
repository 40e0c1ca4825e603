"""The likeliest class and lemma for a word that the grammar lacks.

`cantaban` could be `cant` in the -ar verbs or `cantaban` among the nouns. Each guess predicts a table, and is
scored by how much better than chance that table explains the corpus (`cantar` and `cantó` occur, `cantabans`
does not) and by how like the class's other stems its stem is.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from math import log
from typing import NamedTuple

from grammars.forms import Inflector
from grammars.matching import Matcher
from grammars.model import Grammar, InflectionClass, Lexeme, Stem
from induction.assist.survey import Survey

_CHANCE = 0.01
"""How often a string predicted by a wrong guess is a word all the same."""
_LETTER = 0.08
"""The probability of a stem's letter where nothing better is known."""
_TAIL = 3
_COMMON = 8


class Guess(NamedTuple):
    cls: InflectionClass
    lexeme: Lexeme
    attested: list[str]
    score: float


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
        self._tails = {
            cls.id: Counter(x.stem[-1][-n:] if n else "" for x in cls.listed for n in range(_TAIL + 1))
            for cls in self._classes
        }

    def for_word(self, word: str) -> list[Guess]:
        """The lexemes that could have this form, best first. Removed lexemes are not offered again."""
        matcher = Matcher([word])
        guesses = []
        for cls in (cls for cls in self._classes if len(cls.cells) > 1 or cls.slots):
            stems = dict.fromkeys(self._stems(cls, word))
            found = matcher.readings(self._grammar, cls, [Lexeme("", stem) for stem in stems])
            if fitting := dict.fromkeys(reading.lexeme.stem for reading in found):
                removed = {lexeme.stem for lexeme in cls.lexemes if lexeme.status == "rejected"}
                guesses += [self._guess(cls, stem, word) for stem in fitting if stem not in removed]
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
        guesses = [
            self._guess(cls, stem, lemma) for cls in self._classes for stem in cls.citation.stems(lemma)
        ]
        return sorted(guesses, key=lambda guess: -guess.score)

    def _stems(self, cls: InflectionClass, word: str) -> Iterator[Stem]:
        """Stems worth trying, with any spelling rule undone at their end."""
        inflector = Inflector(self._grammar, cls)
        letters = self._grammar.orthography.split(word)
        starts = range(len(letters)) if inflector.before else [0]
        ends = range(1, len(letters) + 1) if inflector.after else [len(letters)]
        cores = {"".join(letters[start:end]): None for start in starts for end in ends if end > start}
        changes = [change for rewrite in inflector.rewrites for change in rewrite.changes]
        for template in dict.fromkeys(cell.template for cell in cls.cells):
            for stem in (stem for core in cores for stem in template.stems(core)):
                yield stem
                for old, new in changes:
                    if stem[-1].endswith(new) and (part := stem[-1].removesuffix(new) + old):
                        yield (*stem[:-1], part)

    def _guess(self, cls: InflectionClass, stem: Stem, given: str) -> Guess:
        lexeme = Lexeme(Inflector(self._grammar, cls).lemma(stem), stem)
        readings = self._survey.readings(self._grammar, cls, lexeme)
        columns = self._survey.usage(self._grammar, cls).columns
        tails = self._tails[cls.id]
        rates = {form: (len(column) + 0.5) / (tails[""] + 1) for form, column in columns.items()}
        words = {reading.word: rates[reading.cell.template] for reading in readings}
        filled = {reading.cell.template for reading in readings}
        score = sum(log(max(rate / _CHANCE, 1)) for word, rate in words.items() if word != given)
        score += sum(log(1 - min(rate, 0.9)) for form, rate in rates.items() if form not in filled) / 2
        score += log(words.get(given, 1)) + log(tails[""] + 1)
        ending = stem[-1][-_TAIL:]
        for n in range(1, len(ending) + 1):
            score += log((tails[ending[-n:]] + 2 * _LETTER) / (tails[ending[len(ending) - n + 1 :]] + 2))
        score += (len("".join(stem)) - len(ending)) * log(_LETTER)
        return Guess(cls, lexeme, list(words), score)
