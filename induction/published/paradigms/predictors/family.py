"""Families: paradigms that share cells or a part of speech, and so compete for the same lemmas.

German nouns and verbs make two families, whether or not their tags name a part of speech. A bare lemma such
as `Haus` is assigned to one by its outline: its capital, and that it does not end in `en`.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from typing import Protocol

import numpy as np

from grammars.model import Tags
from grammars.progress import Progress, silent
from induction.loglinear import softmax_loss
from induction.published.paradigms.extraction.marking import Marking
from induction.published.paradigms.extraction.paradigm import AbstractParadigm
from induction.published.paradigms.predictors.baselines import Factored, Naive
from induction.published.paradigms.predictors.chain import ClassifierChain
from induction.published.paradigms.predictors.classifier import Classifier
from induction.published.paradigms.predictors.crf import Joint
from induction.published.paradigms.predictors.features import outlines
from induction.published.paradigms.predictors.linear import (
    Block,
    Choices,
    Fitted,
    Floats,
    Linear,
)
from induction.published.paradigms.table import Forms, Table, all_cells
from induction.vowels import find_vowels

_UNFITTING = -30.0
"""The log probability of a table for a lemma that no paradigm of the family fits."""


class Predictor(Protocol):
    @property
    def linears(self) -> Sequence[Fitted]: ...

    def fit(self, progress: Progress) -> None: ...

    def rank(self, lemmas: Sequence[str], limit: int) -> Iterator[list[tuple[float, Forms]]]:
        """For each lemma, its best tables with their log probabilities."""


PREDICTORS: dict[str, Callable[[Sequence[AbstractParadigm], Sequence[Tags]], Predictor]] = {
    "default": Classifier,
    "joint": Joint,
    "factored": Factored,
    "naive": Naive,
}


class Family:
    def __init__(self, paradigms: Sequence[AbstractParadigm], kind: str, marking: Marking) -> None:
        tables = [table for paradigm in paradigms for table, _ in paradigm.members]
        self.lemmas, self.pos, self.cells = (
            [table.lemma for table in tables],
            tables[0].pos,
            all_cells(tables),
        )
        has_marks = marking.steps and any(marking.spelled(x) != x for table in tables for x in table.words())
        self.predictor: Predictor = (
            ClassifierChain(paradigms, self.cells, marking)
            if has_marks and kind == "default"
            else PREDICTORS[kind](paradigms, self.cells)
        )
        self._shapes = Counter(frozenset(table.forms) for table in tables)
        having = Counter(tags for table in tables for tags in table.forms)
        self._usual = {tags for tags in self.cells if 2 * having[tags] > len(tables)}
        self._patchy = 2 * len(self._shapes) > len(tables) or 2 * len(self._usual) < min(
            map(len, self._shapes)
        )

    def rank(self, lemmas: Sequence[str], limit: int) -> Iterator[list[tuple[float, Forms]]]:
        """Where no paradigm fits, the one offer is a table that is still to be filled."""
        for tables in self.predictor.rank(lemmas, limit):
            yield [table for table in tables if table[1]] or [(_UNFITTING, {})]

    def holds(self, table: Table) -> bool:
        return not table.forms.keys().isdisjoint(self.cells) if table.forms else table.pos == self.pos

    def shape(self, forms: Forms) -> list[Tags]:
        """The cells that a table should have. Gaps that several tables share, like no plural, are real."""
        if self._shapes[frozenset(forms)] > 1 and not self._patchy:
            return list(forms)
        wanted = set(self.cells) if self._patchy else self._usual
        # A cell with no label, like `~es`, is its class's own and stands for nothing in another.
        if forms and all(map(_is_unlabelled, forms)):
            return list(forms)
        return [
            x for x in self.cells if x in forms or (x in wanted and not (forms and _is_unlabelled(x)))
        ] or self.cells


def _is_unlabelled(tags: Tags) -> bool:
    return any("~" in tag for tag in tags)


def families(paradigms: Sequence[AbstractParadigm], kind: str, marking: Marking) -> list[Family]:
    linked: list[set[Tags | str]] = []
    for paradigm in paradigms:
        own: set[Tags | str] = {*paradigm.cells, *filter(None, [paradigm.pos])}
        joined = own.union(*(links for links in linked if not links.isdisjoint(own)))
        linked = [links for links in linked if links.isdisjoint(own)] + [joined]
    return [
        Family([one for one in paradigms if links.issuperset(one.cells)], kind, marking) for links in linked
    ]


class FamilyPrior:
    """The probability of each family, given only a lemma."""

    def __init__(self, found: Sequence[Family]) -> None:
        self._size = len(found)
        # A sample of each family is enough, in proportion to its size.
        step = 1 + sum(len(family.lemmas) for family in found) // (3000 if len(found) > 1 else 1)
        lemmas = [lemma for family in found for lemma in family.lemmas[::step]]
        owners = np.repeat(np.arange(len(found)), [len(family.lemmas[::step]) for family in found])
        self._vowels = find_vowels([word.lower() for word in lemmas])
        self._training = choices = self._choices(lemmas)
        self._gold = owners[choices.site] == choices.label
        self.linear = Linear([Block(choices, np.eye(len(found), dtype=np.float32))])

    def _choices(self, lemmas: Sequence[str]) -> Choices:
        site, label = np.divmod(np.arange(len(lemmas) * self._size), self._size)
        return Choices(outlines(lemmas, self._vowels), site, label)

    def fit(self) -> None:
        self.linear.fit(lambda scores: softmax_loss(scores, self._training.site, self._gold), 0.3, 40, silent)

    def rank(self, lemmas: Sequence[str]) -> Floats:
        """A row for each lemma, of log probabilities up to a constant."""
        return self.linear.predicted([self._choices(lemmas)]).reshape(len(lemmas), -1)
