"""The default predictor: a classifier over whole paradigms that also weighs each of their rules in context.

The candidates for `Baumhaus` are the paradigms whose citation fits it, in each way that it fits: `{1}a{2}`
with the plural `{1}ä{2}er` gives both `Baumhäuser` and `Bäumhauser`. A candidate is scored by the outline
of the lemma, as in Ahlberg, Forsberg and Hulden (2015), and by the letters around each change, as in
Durrett and DeNero (2013). A rare paradigm borrows from those that agree with it in some cells.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import Any, NamedTuple

import numpy as np

from grammars.model import Stem, Tags
from grammars.progress import Progress
from induction.alignment import Literals
from induction.loglinear import log_totals, softmax_loss
from induction.published.paradigms.extraction.paradigm import AbstractParadigm, stems
from induction.published.paradigms.predictors.features import outlines
from induction.published.paradigms.predictors.linear import (
    Block,
    Choices,
    Floats,
    Indexes,
    Linear,
    similarity,
    sparse,
)
from induction.published.paradigms.predictors.rules import Anchors, RuleBook, rules_of, spans
from induction.published.paradigms.table import Forms
from induction.vowels import find_vowels

_PENALTY, _ITERATIONS = 0.2, 60
_PLACEMENTS = 4
"""Ways to fit one citation to one lemma that are considered."""
_SKETCHY = 16
"""Paradigms with under a quarter of the cells compete only while their citation has fewer than this."""
# Squared feature values, which act as prior variances. Those of cells are shared out among the cells.
_OWN, _ENDS, _INSIDE, _LETTER = 0.2, 2.0, 1.0, 0.5
_RULE_OWN, _RULE_CELLS = 0.3, 4.0


class _Offers(NamedTuple):
    lemma: Indexes
    paradigm: Indexes
    stem: list[Stem]
    whole: Choices
    anchors: Anchors
    parts: Any
    """A sparse matrix that sums the scores of the choices into those of the candidates."""


class Classifier:
    def __init__(self, paradigms: Sequence[AbstractParadigm], cells: Sequence[Tags]) -> None:
        self._paradigms = paradigms
        rules = [rules_of(paradigm, cells) for paradigm in paradigms]
        self._book = RuleBook([rule for found in rules for rule in found.values()])
        self._rules = [{place: self._book.number[rule] for place, rule in found.items()} for found in rules]
        self._citing: dict[Literals, list[int]] = {}
        for number, paradigm in enumerate(paradigms):
            rivals = self._citing.setdefault(paradigm.citation, [])
            if len(rivals) < _SKETCHY or 4 * len(paradigm.cells) > len(cells):
                rivals.append(number)
        lemmas = [table.lemma for paradigm in paradigms for table, _ in paradigm.members]
        self._gold = [(n, stem) for n, paradigm in enumerate(paradigms) for _, stem in paradigm.members]
        self._vowels = find_vowels([word.lower() for word in lemmas])
        self._training = found = self._candidates(lemmas, self._gold)
        whole = Block(found.whole, similarity([_properties(paradigm) for paradigm in paradigms]))
        blocks = self._book.blocks(lemmas, found.anchors, _RULE_OWN, _RULE_CELLS / len(cells))
        self.linears = [Linear([whole, *blocks])]

    def _candidates(self, lemmas: Sequence[str], gold: Sequence[tuple[int, Stem]] = ()) -> _Offers:
        found: list[tuple[int, int]] = []
        found_stems: list[Stem] = []
        anchored: list[tuple[int, int, int, int]] = []
        for number, lemma in enumerate(lemmas):
            offers = [
                (stem, citation, paradigms)
                for citation, paradigms in self._citing.items()
                if lemma.endswith(citation[-1])
                for stem in stems(citation, lemma, _PLACEMENTS)
            ]
            if gold and not any(gold[number][1] == x[0] and gold[number][0] in x[2] for x in offers):
                paradigm, stem = gold[number]
                offers.append((stem, self._paradigms[paradigm].citation, [paradigm]))
            for stem, citation, paradigms in offers:
                at = spans(citation, stem)
                for paradigm in paradigms:
                    anchored += [(len(found), rule, *at[n]) for n, rule in self._rules[paradigm].items()]
                    found.append((number, paradigm))
                    found_stems.append(stem)
        lemma_of, paradigm_of = np.array(found, np.intp).reshape(-1, 2).T
        owner, rule, start, end = np.array(anchored, np.intp).reshape(-1, 4).T
        (site, label), whole = _distinct(lemma_of, paradigm_of)
        anchors, anchor = _distinct(rule, lemma_of[owner], start, end)
        places = np.concatenate([np.arange(len(found)), owner]), np.concatenate([whole, len(site) + anchor])
        parts = sparse(np.ones(len(places[0])), *places, (len(found), len(site) + len(anchors[0])))
        choices = Choices(outlines(lemmas, self._vowels), site, label)
        return _Offers(lemma_of, paradigm_of, found_stems, choices, Anchors(*anchors), parts)

    def fit(self, progress: Progress) -> None:
        found = self._training
        listed = zip(found.lemma.tolist(), found.paradigm.tolist(), found.stem, strict=True)
        gold = np.array([self._gold[lemma] == (paradigm, stem) for lemma, paradigm, stem in listed])

        def loss(scores: Floats) -> tuple[float, Floats]:
            value, slope = softmax_loss(found.parts @ scores, found.lemma, gold)
            return value, found.parts.T @ slope

        self.linears[0].fit(loss, _PENALTY, _ITERATIONS, progress)

    def rank(self, lemmas: Sequence[str], limit: int) -> Iterator[list[tuple[float, Forms]]]:
        found = self._candidates(lemmas)
        choices = [found.whole, *self._book.choices(lemmas, found.anchors)]
        scores = found.parts @ self.linears[0].predicted(choices)
        scores -= log_totals(scores, found.lemma, len(lemmas))[found.lemma]
        order: list[int] = np.lexsort((-scores, found.lemma)).tolist()
        owners: list[int] = found.lemma.tolist()
        best = {lemma: list(group)[:limit] for lemma, group in groupby(order, owners.__getitem__)}
        for lemma in range(len(lemmas)):
            yield [
                (scores[n], self._paradigms[found.paradigm[n]].forms(found.stem[n]))
                for n in best.get(lemma, ())
            ]


def _distinct(*columns: Indexes) -> tuple[list[Indexes], Indexes]:
    """The distinct rows of some columns, sorted, and the place of each row among them."""
    keys = np.ravel_multi_index(columns, [column.max(initial=0) + 1 for column in columns])
    _, first, place = np.unique(keys, return_index=True, return_inverse=True)
    return [column[first] for column in columns], place


def _properties(paradigm: AbstractParadigm) -> dict[Any, float]:
    """What a paradigm may share with others: its changes in each cell, and the letters that it adds."""
    properties: dict[Any, float] = {paradigm: _OWN}
    for tags, (literals, *_) in paradigm.cells.items():
        for end in (0, -1):
            properties[tags, end, paradigm.citation[end], literals[end]] = _ENDS / len(paradigm.cells)
        for change in zip(paradigm.citation[1:-1], literals[1:-1], strict=True):
            properties[tags, change] = _INSIDE / len(paradigm.cells)
        properties |= dict.fromkeys("".join(literals), _LETTER)
    return properties
