"""What a speaker's verdicts change in the classes: the likeliest cause of each refusal, not just its form.

The corpus and the verdicts set the chance that each predicted form is a word (`asking.reliability`). A cell
is generated for the stems whose forms are likely enough, and else only recognised. Affixes are mended by
`mending.slots`. What is still refused after that is the fault of its lexeme (`mending.lexemes`).
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from functools import cache, cached_property
from math import log
from statistics import fmean, median

from grammars.contexts import Context
from grammars.forms import Inflector, Reading
from grammars.model import TAUGHT, Cell, Grammar, InflectionClass, Lexeme
from grammars.progress import Progress, silent
from induction.asking.predictions import (
    Predictions,
    Table,
    cell_of,
    ending_of,
    lexeme_of,
)
from induction.asking.reliability import Reliability
from induction.build.conditions import Conditions, Edge
from induction.build.mending.lexemes import with_lexemes, with_words_listed
from induction.build.mending.slots import mended_slots

_UNJUDGED, _JUDGED, _HALFWAY = 0.6, 0.82, 40
"""A cell is generated for the stems whose forms are this likely to be words: while there are no verdicts, and
once there are many. With so many verdicts the chances are half as good as they will get."""
_REFUSED = 0.7
"""The least for a cell that has a refusal."""
_PROMOTED, _ACCEPTANCES = 0.88, 2
"""The same for a cell that was only recognised, which also needs so many of its forms accepted."""
_KEPT = 0.25
"""How much less likely a lexeme's forms may be before it leaves its class, as the analyzer loses them too."""
_WORSE = 0.8
"""In log odds, how far it must also fall below the other lexemes."""
_ENOUGH_WORDS = 2500
_STEMS = 40
"""So many lexemes of a class stand for all."""


def heeded(grammar: Grammar, counts: Mapping[str, int], progress: Progress = silent) -> Grammar:
    """A grammar whose proposed classes generate only likely words, by its verdicts and its corpus."""
    if not grammar.verdicts and not _is_evidence(grammar, counts):
        return grammar
    mending = _Mending(grammar, counts, progress)
    # A refusal that the slots account for is no longer held against its cell or its lexeme.
    if (mended := mending.with_slots()).slots != grammar.slots:
        mending = _Mending(mended, counts, silent)
    return mending.with_classes()


def _is_evidence(grammar: Grammar, counts: Mapping[str, int]) -> bool:
    """Whether a corpus has so many words of its own that a form's absence from it means something."""
    return len(counts) - len(grammar.words) >= _ENOUGH_WORDS and any(
        x.method == TAUGHT for x in grammar.classes
    )


class _Mending:
    def __init__(self, grammar: Grammar, counts: Mapping[str, int], progress: Progress) -> None:
        self._grammar, self._predictions = grammar, Predictions(grammar, counts, progress)
        self._model = Reliability(self._predictions)
        self._conditions = Conditions(self._predictions.sounds)
        self._refused = [x for x, is_word in self._predictions.judged if not is_word]
        self._commonest, self._sampled = cache(self._lexemes_by_use), cache(self._sample_of)
        self._is_evidence = _is_evidence(grammar, counts)
        trust = len(grammar.verdicts) / (len(grammar.verdicts) + _HALFWAY)
        self._least = _UNJUDGED + (_JUDGED - _UNJUDGED) * trust

    @cached_property
    def _strays(self) -> set[tuple[str, Lexeme]]:
        return {key for table in self._predictions.tables for key in self._unlikely_lexemes(table)}

    def _with_sets(self, grammar: Grammar, conditions: Iterable[Context | None]) -> Grammar:
        """A grammar with the sets of letters that some conditions name."""
        names = {name for when in conditions if when for name in when.set_names}
        new = self._predictions.sounds.sets(names.difference(named.name for named in grammar.sets))
        return replace(grammar, sets=(*grammar.sets, *new))

    def with_slots(self) -> Grammar:
        if not any(reading.cls.slots for reading in self._refused):
            return self._grammar
        sample = [
            x for x in self._predictions.sample if (x.reading.cls.id, x.reading.lexeme) not in self._strays
        ]
        slots = mended_slots(self._predictions, self._model, sample, self._conditions, self._least)
        conditions = (shape.when for slot in slots for affix in slot.affixes for shape in affix.allomorphs)
        return self._with_sets(replace(self._grammar, slots=slots), conditions)

    def with_classes(self) -> Grammar:
        classes = tuple(
            self._with_cells(x) if x.inflects and not x.decided else x for x in self._grammar.classes
        )
        conditions = (cell.when for cls in classes for cell in cls.cells)
        mended = self._with_sets(replace(self._grammar, classes=classes), conditions)
        mended = with_lexemes(mended, self._predictions, self._refused)
        return with_words_listed(mended, self._predictions, self._strays)

    def _unlikely_lexemes(self, table: Table) -> Iterator[tuple[str, Lexeme]]:
        """The inferred lexemes of a class whose forms are unlikely, through their own fault."""
        cls, model = table.inflector.cls, self._model
        if not self._grammar.verdicts or cls.decided or cls.method != TAUGHT:
            return
        readings = [x for x in self._sampled(cls.id) if x.cell.generates][: 5 * _STEMS]
        if not readings:
            return
        usual = median(model.lexeme_odds(cls, x.lexeme) for x in readings)
        odds = median(model.log_odds(x, self._predictions.assumptions(x)) for x in readings)
        # Where the cells are to blame, a lexeme must still do worse than the rest of its class.
        most = min(log((least := self._least - _KEPT) / (1 - least)) - odds, -_WORSE)
        for lexeme in (x for x in cls.lexemes if x.confidence is not None):
            key, support = lexeme_of(cls, lexeme), self._predictions.support
            if (
                model.lexeme_odds(cls, lexeme) - usual < most
                and support.accepted[key] <= support.refused[key]
            ):
                yield cls.id, lexeme

    def _with_cells(self, cls: InflectionClass) -> InflectionClass:
        verdicts: dict[Cell, list[bool]] = defaultdict(list)
        for reading, is_word in self._predictions.judged:
            if reading.cls.id == cls.id:
                verdicts[reading.cell].append(is_word)
        cells, dropped, inflector = [], [], Inflector(self._grammar, cls)
        for cell in cls.cells:
            own = verdicts[cell]
            is_judged = False in own if cell.generates else all(own) and len(own) >= _ACCEPTANCES
            is_open = self._is_evidence and cls.method == TAUGHT and cell.generates
            if cell.template == cls.citation or not (
                is_judged or (is_open and not self._is_model(cls, cell))
            ):
                cells.append(cell)
                continue
            least = max(self._least, _REFUSED * is_judged)
            chances = self._chances(inflector, cell, _STEMS if is_judged else _STEMS // 2)
            usual = fmean(chance for _, chance in chances) if chances else 0.0
            has_rivals = bool(cell.tags) and sum(x.tags == cell.tags for x in cls.cells) > 1
            if not cell.generates:
                cells.append(replace(cell, generates=usual >= _PROMOTED))
            elif not cell.when and (split := self._split(cell, chances, least)):
                cells += split
            elif usual >= least or not chances:
                cells.append(cell)
            elif (
                is_judged
                and has_rivals
                and cell.when
                and self._predictions.support.refutes(cell_of(cls, cell))
            ):
                dropped.append(cell)
            else:
                cells.append(replace(cell, generates=False))
        lexemes = (self._with_exceptions(cls, x, dropped) for x in cls.lexemes) if dropped else cls.lexemes
        return replace(cls, cells=tuple(cells), lexemes=tuple(lexemes))

    def _is_model(self, cls: InflectionClass, cell: Cell) -> bool:
        """Whether a person gave a form of a cell to show it, which the corpus then cannot gainsay."""
        return bool(self._predictions.support.elicited[ending_of(cls, cell)])

    def _chances(self, inflector: Inflector, cell: Cell, size: int) -> list[tuple[str, float]]:
        """Some stems that take a cell, each with the chance that a form of it there is a word."""
        cls = inflector.cls
        if cls.slots and cell.takes_slots:
            readings = [
                x for x in self._sampled(cls.id) if x.cell is cell and (cls.id, x.lexeme) not in self._strays
            ][: 2 * size]
        else:
            lexemes = self._commonest(cls.id)
            forms = (x for lexeme in lexemes[: 10 * size] for x in inflector.realize(lexeme, cell))
            readings = [x for _, x in zip(range(size), forms, strict=False)]
        return [
            ("".join(x.core.stem), 1.0 if self._is_shown(x) else self._model.chance(x))
            for x in readings
            if x.core and x.core.stem
        ]

    def _lexemes_by_use(self, name: str) -> list[Lexeme]:
        cls = self._grammar.get(name)
        kept = (lexeme for lexeme in cls.listed if (name, lexeme) not in self._strays)
        return sorted(kept, key=lambda lexeme: -self._predictions.weight(cls, lexeme))

    def _sample_of(self, name: str) -> list[Reading]:
        tables = (table for table in self._predictions.tables if table.inflector.cls.id == name)
        return [x.reading for table in tables for x in self._predictions.sampled(table)]

    def _is_shown(self, reading: Reading) -> bool:
        return reading.word in self._predictions.words[reading.cls.id, reading.lexeme.stem]

    def _split(self, cell: Cell, chances: list[tuple[str, float]], least: float) -> list[Cell]:
        """A cell that is generated only after some sounds, if they tell its likely forms from the others."""
        if not cell.tags or not chances:
            return []
        edge: Edge = "end" if cell.template.suffix or not cell.template.prefix else "start"
        uses = [(stem, chance >= least, 2 * abs(chance - least)) for stem, chance in chances]
        rules = self._conditions.learn(uses, edge).rules
        cells = [replace(cell, when=self._conditions.context(test), generates=own) for test, own in rules]
        return cells if cells[1:] else []

    def _with_exceptions(self, cls: InflectionClass, lexeme: Lexeme, dropped: list[Cell]) -> Lexeme:
        """A lexeme that keeps its own words from variants that the class has lost."""
        words = self._predictions.words[cls.id, lexeme.stem]
        readings = (x for own in words.values() for x in own if x.cell in dropped and not x.before + x.after)
        kept = {x.cell.key: (x.word,) for x in readings} | dict(lexeme.exceptions)
        return replace(lexeme, exceptions=tuple(kept.items()))
