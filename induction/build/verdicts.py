"""What a speaker's verdicts change in the classes: the likeliest cause of each refusal, not just its form.

The corpus and the verdicts set the chance that each predicted form is a word (`asking.reliability`). A cell
is generated for the stems whose forms are likely enough, and else only recognised. An unlikely affix or pair
of affixes that a refusal touches goes. What is still refused after that is the fault of its lexeme, which
takes another stem or class if one fits.
"""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from functools import cache
from statistics import fmean

from grammars.cooccurrence import affix_name
from grammars.forms import Inflector, Reading
from grammars.matching import Matcher
from grammars.model import TAUGHT, Affix, Cell, Grammar, InflectionClass, Lexeme, Slot
from grammars.scoring.analogy import change_between, changed
from induction.asking.predictions import Assumption, Predictions, ending_of
from induction.asking.reliability import Reliability
from induction.build.conditions import Conditions, Edge

_GENERATED, _PROMOTED = 0.7, 0.8
"""A cell that has a refusal is generated for the stems whose forms are this likely to be words; and one that
was only recognised, once a form of it is accepted and the rest are this likely."""
_UNJUDGED = 0.5
"""The same for a cell that has no verdict."""
_KEPT = 0.4
"""The same for an affix, an allomorph or a pair, which the analyzer would lose too."""
_ENOUGH_WORDS = 2500
_STEMS = 40
"""So many lexemes of a class stand for all."""
_ROUNDS = 2
"""Where a variant goes, another takes its place, and may have been refused as well."""


def heeded(grammar: Grammar, counts: Mapping[str, int]) -> Grammar:
    """A grammar whose proposed classes generate only likely words, by its verdicts and its corpus."""
    for _ in range(_ROUNDS if grammar.verdicts or _is_evidence(grammar, counts) else 0):
        before, grammar = grammar, _Mending(grammar, counts).grammar()
        if all(len(x.cells) <= len(y.cells) for x, y in zip(before.classes, grammar.classes, strict=False)):
            break
    return grammar


def _is_evidence(grammar: Grammar, counts: Mapping[str, int]) -> bool:
    """Whether a corpus has so many words of its own that a form's absence from it means something."""
    return len(counts) - len(grammar.words) >= _ENOUGH_WORDS and any(
        x.method == TAUGHT for x in grammar.classes
    )


class _Mending:
    def __init__(self, grammar: Grammar, counts: Mapping[str, int]) -> None:
        self._grammar, self._predictions = grammar, Predictions(grammar, counts)
        self._model = Reliability(self._predictions)
        self._conditions = Conditions(self._predictions.sounds)
        self._refused = [x for x, is_word in self._predictions.judged if not is_word]
        self._sets: set[str] = set()
        self._commonest, self._sampled = cache(self._lexemes_by_use), cache(self._sample_of)
        self._is_evidence = _is_evidence(grammar, counts)

    def grammar(self) -> Grammar:
        grammar = self._grammar
        classes = tuple(
            self._with_cells(cls) if cls.inflects and not cls.decided else cls for cls in grammar.classes
        )
        sets = self._predictions.sounds.sets(self._sets.difference(named.name for named in grammar.sets))
        mended = replace(grammar, classes=classes, slots=self._slots(), sets=(*grammar.sets, *sets))
        return _with_lexemes(mended, self._predictions, self._refused)

    def _with_cells(self, cls: InflectionClass) -> InflectionClass:
        verdicts: dict[Cell, set[bool]] = defaultdict(set)
        for reading, is_word in self._predictions.judged:
            if reading.cls.id == cls.id:
                verdicts[reading.cell].add(is_word)
        cells, dropped, inflector = [], [], Inflector(self._grammar, cls)
        for cell in cls.cells:
            is_judged = (not cell.generates) in verdicts.get(cell, ())
            is_open = self._is_evidence and cls.method == TAUGHT and cell.generates and cell not in verdicts
            if cell.template == cls.citation or not (
                is_judged or (is_open and not self._is_model(cls, cell))
            ):
                cells.append(cell)
                continue
            least = _GENERATED if is_judged else _UNJUDGED
            chances = self._chances(inflector, cell, _STEMS if is_judged else _STEMS // 2)
            usual = fmean(chance for _, chance in chances) if chances else 0.0
            has_rivals = bool(cell.tags) and sum(x.tags == cell.tags for x in cls.cells) > 1
            if not cell.generates:
                cells.append(replace(cell, generates=usual >= _PROMOTED))
            elif not cell.when and (split := self._split(cell, chances, least)):
                cells += split
            elif usual >= least or not chances:
                cells.append(cell)
            elif is_judged and has_rivals and cell.when and usual < _KEPT:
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
            readings = [x for x in self._sampled(cls.id) if x.cell is cell][: 2 * size]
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
        return sorted(cls.listed, key=lambda lexeme: -self._predictions.weight(cls, lexeme))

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
        self._sets.update(name for x in cells if x.when for name in x.when.set_names)
        return cells if cells[1:] else []

    def _with_exceptions(self, cls: InflectionClass, lexeme: Lexeme, dropped: list[Cell]) -> Lexeme:
        """A lexeme that keeps its own words from variants that the class has lost."""
        words = self._predictions.words[cls.id, lexeme.stem]
        readings = (x for own in words.values() for x in own if x.cell in dropped and not x.before + x.after)
        kept = {x.cell.key: (x.word,) for x in readings} | dict(lexeme.exceptions)
        return replace(lexeme, exceptions=tuple(kept.items()))

    def _slots(self) -> tuple[Slot, ...]:
        """The slots without the affixes, allomorphs and pairs whose forms are unlikely."""
        predictions = self._predictions
        doubted = {x for own in self._refused if not own.cls.decided for x in predictions.assumptions(own)}
        chances: dict[Assumption, list[float]] = defaultdict(list)
        for reading, assumptions, _ in predictions.sample if doubted else ():
            own = [x for x in assumptions if x in doubted and x.kind in ("affix", "allomorph", "pair")]
            chance = self._model.chance(reading, assumptions) if own else 0
            for assumption in own:
                chances[assumption].append(chance)
        support = predictions.support
        wrong = {
            (x.kind, x.about)
            for x, own in chances.items()
            if fmean(own) < _KEPT and not support.said[x] and support.attested[x] < 3 * support.refused[x]
        }
        excluded: dict[tuple[str, Affix], set[str]] = defaultdict(set)
        for reading in self._refused:
            chain, label = reading.before + reading.after, ";".join(reading.cell.tags)
            for place, (slot, affix) in enumerate(chain):
                others = [(";".join(x.tags) or own.shape(x), affix_name(own, x)) for own, x in chain[:place]]
                for other, name in [*others, *((label, tag) for tag in reading.cell.tags if tag == label)]:
                    if ("pair", (reading.cls.pos, other, ";".join(affix.tags) or slot.shape(affix))) in wrong:
                        excluded[slot.name, affix].add(name)

        def mended(slot: Slot, affix: Affix) -> Affix:
            shapes = [
                x for x in affix.allomorphs if ("allomorph", (slot.name, affix.tags, x.form)) not in wrong
            ]
            excludes = (*affix.excludes, *sorted(excluded[slot.name, affix].difference(affix.excludes)))
            return replace(affix, allomorphs=tuple(shapes) or affix.allomorphs, excludes=excludes)

        slots = []
        for slot in self._grammar.slots:
            bad = [x for x in slot.affixes if ("affix", (slot.name, x.tags)) in wrong and x.tags]
            good = tuple(mended(slot, x) for x in slot.affixes if x not in bad)
            is_kept = slot.edited or not good
            slots.append(slot if is_kept else replace(slot, affixes=good, suggested=(*slot.suggested, *bad)))
        return tuple(slots)


def _with_lexemes(grammar: Grammar, predictions: Predictions, refused: Iterable[Reading]) -> Grammar:
    """Give each lexeme that still makes a refused form another stem or class, if one fits."""
    forms: dict[tuple[str, Lexeme], set[str]] = defaultdict(set)
    for reading in (x for x in refused if not x.cls.decided):
        forms[reading.cls.id, reading.lexeme].add(reading.word)
    lexemes = {cls.id: {x.key: x for x in cls.lexemes} for cls in grammar.classes}
    for (name, old), bad in forms.items():
        cls, lexeme = grammar.get(name), lexemes[name][old.key]
        good = predictions.words[name, lexeme.stem]
        matcher = Matcher([*good, *bad])

        def made(cls: InflectionClass, lexeme: Lexeme, matcher: Matcher = matcher) -> list[Reading]:
            return list(matcher.readings(grammar, cls, [lexeme]))

        now = made(cls, lexeme)
        faults = [x for x in now if x.word in bad and x.cell.generates]
        shown = {(x.word, frozenset(x.tags)) for x in now if x.word in good and x.cell.generates}
        for other, new in _alternatives(grammar, cls, lexeme, faults, predictions.sounds.vowels):
            readings = made(other, new)
            is_free = other is cls or new.key not in lexemes[other.id]
            if is_free and bad.isdisjoint(x.word for x in readings):
                cells = {(x.word, frozenset(x.tags)) for x in readings}
                if shown <= cells if other is cls else {x.word for x in readings} >= good.keys():
                    if other is not cls:
                        del lexemes[name][old.key]
                    lexemes[other.id][new.key] = new
                    break
    classes = (replace(cls, lexemes=tuple(lexemes[cls.id].values())) for cls in grammar.classes)
    return replace(grammar, classes=tuple(classes))


def _alternatives(
    grammar: Grammar, cls: InflectionClass, lexeme: Lexeme, faults: list[Reading], vowels: frozenset[str]
) -> Iterator[tuple[InflectionClass, Lexeme]]:
    """What else a lexeme may be, likeliest first: with a stem that changes otherwise, or of another class."""
    if not faults:
        return
    if guessed := {x.cell.key for x in faults if x.core and x.core.stem is None}:
        yield cls, replace(lexeme, exceptions=tuple(x for x in lexeme.exceptions if x[0] not in guessed))
    for name in dict.fromkeys(x.cell.template.stem for x in faults if x.cell.template.stem):
        others = tuple(pair for pair in lexeme.stems if pair[0] != name)
        yield cls, replace(lexeme, stems=others)
        pairs = ((x.stem[0], dict(x.stems)[name][0]) for x in cls.lexemes if name in dict(x.stems))
        for change, count in Counter(change_between(*pair, vowels) for pair in pairs).most_common():
            if count > 1 and (stem := changed(lexeme.stem[0], change, vowels)):
                yield cls, replace(lexeme, stems=(*others, (name, (stem, *lexeme.stem[1:]))))
    if lexeme.confidence is None:
        return
    for other in grammar.classes:
        is_open = other is not cls and other.inflects and not other.decided and other.pos == cls.pos
        inflector, spelt = Inflector(grammar, other), grammar.orthography.normalize(lexeme.lemma)
        if is_open and (own := next(inflector.stems(other.citation, spelt), None)):
            yield other, Lexeme(lexeme.lemma, own, confidence=min(lexeme.confidence, 0.5), gloss=lexeme.gloss)
