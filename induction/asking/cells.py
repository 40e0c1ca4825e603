"""The cells whose forms would teach the most: empty ones, and those that no answer has shown.

A cell is asked about with a lexeme that is surely of its class, so that the answer holds for the rest. A
common lexeme whose class is open is worth a question of its own.
"""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterator
from math import prod
from statistics import fmean
from typing import NamedTuple

from grammars.axes import features_of, gaps
from grammars.features import dimension_of
from grammars.forms import cell_tags
from grammars.model import Grammar, Lexeme, Tags, Word
from induction.alignment import shared_end, shared_start
from induction.asking.checks import why
from induction.asking.greedy import best_first
from induction.asking.kinds import FormQuestion
from induction.asking.predictions import Assumption, Kind, Predictions, Table, has_label, tags_of
from induction.teaching.answers import is_answer

_UNSHOWN: dict[Kind, float] = {
    "stem": 0.3,
    "label": 0.5,
    "cell": 0.4,
    "affix": 0.4,
    "allomorph": 0.3,
    "pair": 0.2,
    "ending": 0.0,
    "edge": 0.03,
    "vowel": 0.05,
}
"""The chance that an assumption of each kind gives a wrong form, while no word shows it."""

_ATTESTED = 0.3
"""A word of the corpus counts for so much of an answer: it shows a form, but not its cell."""
_LEFT = 0.15
"""The share of an assumption's worth that is left after each question about it."""
_EXISTS, _SKIPPED = 0.7, 0.3
"""The chance that the language has a cell which others only imply; and what a skip leaves of its worth."""
_COMBINES, _MOST_MIXED = 0.25, 80
"""The chance that two tags go together which never have; and the most labels among which that is tried."""


class _Option(NamedTuple):
    lexeme: Lexeme
    form: str
    tags: Tags
    assumptions: tuple[Assumption, ...]
    is_model: float
    """The chance that the lexeme is a regular one of its class."""


def cell_name(lemma: str, tags: Tags) -> str:
    """How a question about a cell is listed among the skipped words."""
    return "+".join((lemma, *tags))


class _Stakes:
    """The questions that could be asked, and the share of all forms that each assumption puts at risk."""

    def __init__(self, predictions: Predictions) -> None:
        self._predictions, support = predictions, predictions.support
        self.options: list[_Option] = []
        self.risks: dict[Assumption, float] = defaultdict(float)
        self.doubts: dict[Assumption, float] = {}
        self._usual = {pos: fmean(own.values()) for pos, own in predictions.labels.items() if own}
        self.answers = [word for word in predictions.grammar.words if is_answer(word) and word.tags]
        lemmas = {word.lemma for word in self.answers}
        self._trust = {
            cls.id: 1.0
            if cls.status == "approved"
            else 1 - 0.97 * 0.5 ** sum(x.lemma in lemmas for x in cls.lexemes)
            for cls in predictions.grammar.classes
        }
        """The chance that each class is one. Where no answer is about it, it may be a heap of other words."""
        for reading, own, share in predictions.sample:
            if not has_label(reading):
                continue
            doubt, tags = predictions.lexeme_doubt(reading.cls, reading.lexeme), tags_of(reading)
            is_model = 1 - predictions.doubt_as_model(reading.cls, reading.lexeme)
            self.options.append(_Option(reading.lexeme, reading.word, tags, own, is_model))
            share *= self._use(reading.cls.pos, tags) * self._trust[reading.cls.id]
            for x in own:
                words = 3 * support.said[x] + _ATTESTED * (support.attested[x] + support.accepted[x])
                self.doubts[x] = doubt if x.kind == "lexeme" else _UNSHOWN[x.kind] / (1 + words) ** 1.5
                self.risks[x] += share * self.doubts[x]
        self._add_empty_cells()

    def _use(self, pos: str | None, tags: Tags) -> float:
        """How much a label matters beside an average one. Half of that goes by its words in the corpus."""
        labels = self._predictions.labels[pos]
        return 0.5 + 0.5 * min(labels.get(frozenset(tags), 0) / self._usual[pos], 10) if labels else 1

    def _add_empty_cells(self) -> None:
        tables: dict[str, list[Table]] = defaultdict(list)
        for table in self._predictions.tables:
            cls = table.inflector.cls
            if first := next((cell.tags[0] for cell in cls.cells if cell.tags), cls.pos):
                tables[cls.pos or first * (dimension_of(first) == "pos")].append(table)
        for pos, own in tables.items():
            lemmas = {lexeme.lemma for table in own for lexeme in table.lexemes}
            given = dict.fromkeys(x.tags for x in self.answers if x.lemma in lemmas and pos in ("", *x.tags))
            for cls in (table.inflector.cls for table in own if table.inflector.cls.status == "approved"):
                given |= dict.fromkeys(cell_tags(cls, x) for x in cls.cells if x.tags and not cls.slots)
            chances = _implied(list(given))
            for table in (table for table in own if table.share > 0.002):
                self._add_gaps_of(table, chances)

    def _add_gaps_of(self, table: Table, chances: dict[Tags, float]) -> None:
        inflector, cls = table.inflector, table.inflector.cls
        labels = [{*cell_tags(cls, cell)} for cell in cls.cells if cell.tags]
        # Tags that the class has in every cell, such as a noun's gender, are its lexemes' own.
        constant = set.intersection(*labels) if labels[1:] else set()
        wanted = {tags: chance for tags, chance in chances.items() if constant.issubset(tags)}
        for tags, chance in wanted.items():
            lexemes = table.lexemes[:3]
            # A label that only leaves a feature of the class unsaid is no cell of its own.
            if any(own > set(tags) for own in labels) or any(
                next(inflector.tagged(x, tags), None) for x in lexemes
            ):
                continue
            label = Assumption("label", (cls.pos, frozenset(tags)), ";".join(tags))
            cell = Assumption("cell", (cls.id, frozenset(tags)), f"an empty cell of {cls.title}")
            share = (
                chance
                * table.share
                * self._trust[cls.id]
                * self._use(cls.pos, tags)
                / max(sum(wanted.values()), len(labels))
            )
            self.doubts[label] = self.doubts[cell] = 0.9
            self.risks[label] += 0.4 * share
            self.risks[cell] += 0.6 * share
            for lexeme in lexemes:
                is_model = 1 - self._predictions.doubt_as_model(cls, lexeme)
                self.options.append(_Option(lexeme, "", tags, (cell, label), is_model))


def _implied(given: list[Tags]) -> dict[Tags, float]:
    """The labels that a language may have, with chances, if it has some.

    The gaps of their tables are likely. So, less, are new columns: a future and a subjunctive may combine.
    """
    features, values = features_of(given), defaultdict(set)
    for tag, feature in features.items():
        values[feature].add(tag)
    likely = dict.fromkeys(gaps(given), _EXISTS) | dict.fromkeys(given, 1.0)
    mixed = (
        (*tags[:place], other, *tags[place + 1 :])
        for tags in list(likely)[:_MOST_MIXED]
        for place, tag in enumerate(tags)
        for other in sorted(values[features.get(tag, "")])
        if place
    )
    known = set(map(frozenset, likely))
    return {x: _COMBINES for x in mixed if frozenset(x) not in known and len(likely) <= _MOST_MIXED} | likely


def cells(predictions: Predictions) -> Iterator[FormQuestion]:
    """Cells that nobody has filled or skipped, best first, each with our guess at its form."""
    grammar, fold, stakes = predictions.grammar, predictions.fold, _Stakes(predictions)
    options, risks = stakes.options, stakes.risks
    done = {(fold(word.lemma), frozenset(word.tags)) for word in stakes.answers}
    answered = {fold(word.form) for word in stakes.answers}
    skips = Counter(name.partition("+")[2] for name in grammar.skipped if "+" in name)
    skipped_lemmas = Counter(name.partition("+")[0] for name in grammar.skipped if "+" in name)
    chances = [
        x.is_model**2 * _SKIPPED ** (skips[fold("+".join(x.tags))] + skipped_lemmas[fold(x.lexeme.lemma)])
        if skips
        else x.is_model**2
        for x in options
    ]
    asked: Counter[str] = Counter()

    def worth(number: int) -> float:
        option = options[number]
        # One irregular lexeme should not answer for every cell.
        return (
            chances[number] * sum(risks[x] for x in option.assumptions) * 0.98 ** asked[option.lexeme.lemma]
        )

    for number, gain in best_first(enumerate(map(worth, range(len(options)))), worth):
        lexeme, form, tags, own, _ = options[number]
        key = fold(lexeme.lemma), frozenset(tags)
        if key in done or fold(cell_name(lexeme.lemma, tags)) in grammar.skipped:
            continue
        chance = prod(1 - stakes.doubts[x] for x in own)
        form = form or _by_analogy(grammar, stakes.answers, lexeme.lemma, tags)
        # As a plain row, such an answer would replace the analysis that the form has.
        if fold(form) in answered:
            continue
        done.add(key)
        asked[lexeme.lemma] += 1
        form = "" if form in grammar.nonwords else form
        yield FormQuestion(lexeme.lemma, form, tags, why(max(own, key=risks.__getitem__)), gain, chance)
        for assumption in own:
            risks[assumption] *= _LEFT


def _by_analogy(grammar: Grammar, answers: list[Word], lemma: str, tags: Tags) -> str:
    """A form like that of the answer with these tags whose lemma ends most like this one, if there is any."""
    fold, lemma = grammar.orthography.normalize, grammar.orthography.normalize(lemma)
    pairs = [(fold(word.lemma), fold(word.form)) for word in answers if set(word.tags) == set(tags)]
    for other, form in sorted(pairs, key=lambda pair: -shared_end(pair[0], lemma)):
        if (kept := shared_start(other, form)) and lemma.endswith(other[kept:]):
            return lemma[: len(lemma) - len(other) + kept] + form[kept:]
    return ""
