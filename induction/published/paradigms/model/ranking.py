"""Ranking whole tables for a lemma, across families, and by what else is known of it.

For `Baumhaus`, the predictor of each family ranks its own tables. Their scores are then weighed by how much
the lemma looks like that family's, by the forms that are given, and by which of their forms a corpus has.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from math import exp
from typing import NamedTuple

import numpy as np

from grammars.errors import MorphError
from grammars.model import Tags
from grammars.progress import Progress, portion
from induction.published.paradigms.analogy.filling import Analogies
from induction.published.paradigms.extraction.marking import Marking
from induction.published.paradigms.extraction.paradigm import AbstractParadigm
from induction.published.paradigms.model.attestation import Attestation
from induction.published.paradigms.predictors.family import PREDICTORS, FamilyPrior, families
from induction.published.paradigms.predictors.linear import Fitted
from induction.published.paradigms.table import Forms, Table

Ranked = list[tuple[float, Table]]
"""Tables with their probabilities, best first."""

CANDIDATES = 24
"""Tables that each family offers for reranking."""
_BATCH = 256
_LANDMARKS = 300
_DISAGREEMENT = 5.0
"""What a table loses in log probability for each given form that it contradicts."""


class Query(NamedTuple):
    table: Table
    """The lemma, with the forms and the part of speech that are given."""
    wanted: Sequence[Tags] = ()
    """Other cells that it is known to have."""


class Ranker:
    def __init__(self, paradigms: Sequence[AbstractParadigm], kind: str, marking: Marking) -> None:
        if kind not in PREDICTORS:
            raise MorphError(f"There is no model {kind!r}: choose one of {', '.join(PREDICTORS)}.")
        self.paradigms, self.kind, self.marking = paradigms, kind, marking
        self.families = families(paradigms, kind, marking)
        self._prior = FamilyPrior(self.families)

    @property
    def linears(self) -> list[Fitted]:
        return [self._prior.linear, *(one for family in self.families for one in family.predictor.linears)]

    def fit(self, progress: Progress) -> None:
        self._prior.fit()
        ends = np.cumsum([0, *(len(family.lemmas) for family in self.families)]).tolist()
        for family, start, end in zip(self.families, ends, ends[1:], strict=False):
            family.predictor.fit(portion(progress, start / ends[-1], end / ends[-1]))

    def analogies(self, partial: Sequence[Table] = ()) -> Analogies:
        """Analogies with the tables that were learnt, and with some others."""
        tables = [table for paradigm in self.paradigms for table, _ in paradigm.members]
        landmarks = [paradigm.members[0][0] for paradigm in self.paradigms[:_LANDMARKS]]
        return Analogies([*tables, *partial], landmarks)

    def rank(
        self, queries: Sequence[Query], corpus: Attestation | None = None, limit: int = CANDIDATES
    ) -> Iterator[Ranked]:
        for start in range(0, len(queries), _BATCH):
            batch = queries[start : start + _BATCH]
            lemmas = [query.table.lemma for query in batch]
            offers = zip(*(family.rank(lemmas, limit) for family in self.families), strict=True)
            for (given, wanted), priors, offered in zip(batch, self._prior.rank(lemmas), offers, strict=True):
                shown = {*given.forms, *wanted}
                scored = [
                    (prior + score + _evidence(forms, given, corpus), Table(given.lemma, forms, family.pos))
                    for family, prior, tables in zip(self.families, priors, offered, strict=True)
                    if (not shown.isdisjoint(family.cells) if shown else given.pos in ("", family.pos))
                    for score, forms in tables
                ]
                yield _normalised(scored)


def votes(ranked: Ranked, cells: Iterable[Tags]) -> dict[Tags, dict[str, float]]:
    """The probability that some ranked tables give to each form of each cell."""
    found: dict[Tags, dict[str, float]] = {tags: {} for tags in cells}
    for chance, table in ranked:
        for tags, chances in found.items():
            if chance > 1e-3 and (form := table.forms.get(tags, ("",))[0]):
                chances[form] = chances.get(form, 0) + chance
    return found


def _evidence(forms: Forms, given: Table, corpus: Attestation | None) -> float:
    """What the given forms and the corpus add to a table's score. To lack a given cell is half a mistake."""
    wrong = sum(own[0] not in forms[tags] if tags in forms else 0.5 for tags, own in given.forms.items())
    if not corpus:
        return -_DISAGREEMENT * wrong
    words = dict.fromkeys(form for own in forms.values() for form in own if form != given.lemma)
    return sum(corpus.support(word) for word in words) - _DISAGREEMENT * wrong


def _normalised(scored: Ranked) -> Ranked:
    """From log scores to probabilities, best first, with equal tables as one."""
    top = max((score for score, _ in scored), default=0)
    total = sum(exp(score - top) for score, _ in scored)
    found: dict[object, tuple[float, Table]] = {}
    for score, table in scored:
        key = tuple(table.forms.items())
        found[key] = exp(score - top) / total + (found[key][0] if key in found else 0), table
    return sorted(found.values(), key=lambda one: -one[0])
