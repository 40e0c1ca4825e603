"""Glossings from the rest of a grammar: its answers and headwords, and its classes of cells.

Those classes were induced, learnt from tables, inferred from answers or written by hand. What has no gloss is
glossed by its lemma and tags.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import replace
from typing import NamedTuple

from grammars import leipzig
from grammars.formation import is_clitic
from grammars.forms import Reading, word_reading
from grammars.interlinear import interlinear
from grammars.matching import FormIndex
from grammars.model import Grammar, InflectionClass, Word
from grammars.morphs import METHOD
from grammars.scoring.guesses import ClassModel
from induction.glossing.choosing.endings import Endings

_MOST = 12


class Read(NamedTuple):
    morphs: str
    gloss: str
    lemma: str
    tags: tuple[str, ...]
    source: str
    """`answer`, `approved`, `proposed`, `unlabelled` or `guess`."""
    is_glossed: bool
    """Whether a person has glossed its stem."""


def classes_of_cells(grammar: Grammar) -> list[InflectionClass]:
    """The classes that are read here. A glossed class is too, once spelling rules apply to it."""
    return [
        cls
        for cls in grammar.classes
        if cls.status != "rejected" and (cls.method != METHOD or grammar.rewrites_for(cls))
    ]


def _is_approved(reading: Reading) -> bool:
    return reading.cls.status == "approved" and reading.lexeme.status == "member"


class Readings:
    def __init__(self, grammar: Grammar, counts: Mapping[str, int], former: Readings | None = None) -> None:
        classes = classes_of_cells(grammar)
        used = {name for cls in classes for name in cls.slots}
        self._basis: object = (
            classes,
            [x for x in grammar.slots if x.name in used],
            grammar.rules,
            grammar.sets,
        )
        same = former and former._basis == self._basis
        self._index: FormIndex = former._index if former and same else FormIndex(grammar, classes)
        self._model: ClassModel = former._model if former and same else ClassModel(grammar, classes, counts)
        self._endings: Endings = (
            former._endings if former and same else Endings(grammar, classes, self._model)
        )
        self._is_empty = not classes
        self.keeps_case = any(not x.lemma.islower() for cls in classes for x in cls.lexemes)
        """Whether a word's capitals can matter."""
        self._answers: dict[str, list[Word]] = defaultdict(list)
        self._glosses: dict[str, str] = {}
        for word in grammar.words:
            if not word.morphs:
                self._answers[grammar.orthography.normalize(word.form)].append(word)
                if word.gloss:
                    self._glosses.setdefault(word.lemma, word.gloss)

    def __call__(self, word: str, written: str) -> list[Read]:
        """Best first. The word is also looked up as it is written, since tables may keep their capitals."""
        if self._is_empty and word not in self._answers:
            return []
        spellings = dict.fromkeys((written, word, word.capitalize()))
        readings = [reading for spelling in spellings for reading in self._index.readings(spelling)]
        if readings[1:]:
            weight = self._model.weights.reading
            readings.sort(key=lambda x: (not _is_approved(x), x.lexeme.status != "member", weight(x)))
        found = [self._answered(answer, readings) for answer in self._answers.get(word, ())]
        found += map(self._read, readings[:_MOST])
        return list({read[:2]: read for read in reversed(found)}.values())[::-1] if len(found) > 1 else found

    def guesses(self, word: str) -> list[Read]:
        """Known affixes around an unknown stem, best first."""
        found = ((interlinear(reading), reading.tags) for reading in self._endings(word))
        return list({x[:2]: Read(x.line, x.gloss, "", tags, "guess", False) for x, tags in found}.values())

    def _read(self, reading: Reading) -> Read:
        lexeme = reading.lexeme
        if not lexeme.gloss and lexeme.lemma in self._glosses:
            reading = reading._replace(lexeme=replace(lexeme, gloss=self._glosses[lexeme.lemma]))
        lines = interlinear(reading)
        source = (
            "approved"
            if _is_approved(reading)
            else "proposed"
            if reading.cls.pos or reading.cell.tags
            else "unlabelled"
        )
        return Read(lines.line, lines.gloss, lexeme.lemma, reading.tags, source, bool(reading.lexeme.gloss))

    def _answered(self, answer: Word, readings: list[Reading]) -> Read:
        """An answer, cut into morphs if some class has the same analysis."""
        gloss = answer.gloss or self._glosses.get(answer.lemma, "")
        for reading in readings:
            if reading.lexeme.lemma == answer.lemma and set(reading.tags) == set(answer.tags):
                read = self._read(
                    reading._replace(lexeme=replace(reading.lexeme, gloss=gloss or reading.lexeme.gloss))
                )
                return read._replace(tags=answer.tags, source="answer")
        if gloss and answer.form != answer.lemma and answer.tags[1:]:
            gloss = ".".join(
                filter(None, (gloss, leipzig.gloss_of(x for x in answer.tags[1:] if not is_clitic(x))))
            )
        lines = interlinear(word_reading(replace(answer, gloss=gloss)))
        return Read(
            lines.line if lines.morphs[1:] else leipzig.escape(answer.form),
            lines.gloss,
            answer.lemma,
            answer.tags,
            "answer",
            bool(gloss),
        )
