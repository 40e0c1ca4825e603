"""The factored and naive models that Durrett and DeNero (2013, section 6) set beside their joint one.

For `schleichen`, the factored model decides on `schlich` and on `geschlichen` apart, with rules and weights
for each cell. The naive model applies the commonest suffix rule that fits, and says `schleichte`.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from math import log

from grammars.model import Tags
from grammars.progress import Progress, portion
from induction.published.paradigms.extraction.paradigm import AbstractParadigm, aligned
from induction.published.paradigms.predictors.crf import Joint, PrunedRules
from induction.published.paradigms.predictors.linear import Linear
from induction.published.paradigms.table import Forms, Table

_ITERATIONS = 40
"""Of L-BFGS, for each cell."""


class Factored:
    """Cells that always have the same form share a model."""

    def __init__(self, paradigms: Sequence[AbstractParadigm], cells: Sequence[Tags]) -> None:
        tables = [table for paradigm in paradigms for table, _ in paradigm.members]
        self._columns: dict[tuple[tuple[str, str], ...], list[Tags]] = {}
        for tags in cells:
            column = tuple((table.lemma, table.forms[tags][0]) for table in tables if tags in table.forms)
            self._columns.setdefault(column, []).append(tags)
        self._models: list[Joint] = []
        for column in self._columns:
            found = aligned([Table(lemma, {(): (form,)}) for lemma, form in column])
            # One table at a time, so that every cell's model has the lemmas in the same order.
            apart = [replace(paradigm, members=[member]) for paradigm in found for member in paradigm.members]
            apart.sort(key=lambda paradigm: paradigm.members[0][0].lemma)
            self._models.append(Joint(apart, [()], self._models[-1] if self._models else None))
        self.linears = [model.linears[0] for model in self._models]

    def fit(self, progress: Progress) -> None:
        for number, model in enumerate(self._models):
            model.fit(
                portion(progress, number / len(self._models), (number + 1) / len(self._models)), _ITERATIONS
            )

    def rank(self, lemmas: Sequence[str], limit: int) -> Iterator[list[tuple[float, Forms]]]:
        for found in zip(*(model.rank(lemmas, 1) for model in self._models), strict=True):
            columns = zip(self._columns.values(), found, strict=True)
            forms = {tags: best[0][1][()] for cells, best in columns for tags in cells}
            yield [(sum(best[0][0] for best in found), forms)]


class Naive:
    def __init__(self, paradigms: Sequence[AbstractParadigm], cells: Sequence[Tags]) -> None:
        self._rules = PrunedRules(paradigms, cells)
        self.linears: list[Linear] = []

    def fit(self, progress: Progress) -> None:
        """There is nothing to learn but the counts of the rules."""

    def rank(self, lemmas: Sequence[str], limit: int) -> Iterator[list[tuple[float, Forms]]]:
        counts = self._rules.counts
        for lemma in lemmas:
            suffixes = [one for one in self._rules.anchored(lemma) if one[1] == len(lemma)]
            suffixes.sort(key=lambda one: -counts[one[2]])
            total = sum(counts[rule] for _, _, rule in suffixes)
            yield [(log(counts[one[2]] / total), self._rules.apply(lemma, [one])) for one in suffixes[:limit]]
