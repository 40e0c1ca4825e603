"""Transformation rules (Durrett and DeNero 2013, section 3), and the places where they are anchored.

A rule is one changed span of a lemma with its replacement in every cell. `schleichen` has three: a prefix
rule that adds `ge` in the participle, a stem rule that drops `e` in the past, and a suffix rule for `en`.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from typing import Any, Literal, NamedTuple

import numpy as np

from grammars.model import Stem, Tags
from induction.alignment import Literals
from induction.published.paradigms.extraction.paradigm import AbstractParadigm
from induction.published.paradigms.predictors.features import windows
from induction.published.paradigms.predictors.linear import Block, Choices, Indexes, similarity

Kind = Literal["suffix", "stem", "prefix"]


class Rule(NamedTuple):
    kind: Kind
    source: str
    targets: tuple[str | None, ...]
    """The replacement in each cell, or None where the tables did not have the cell."""


def kind_at(place: int, literals: Literals) -> Kind:
    return "suffix" if place == len(literals) - 1 else "stem" if place else "prefix"


def rules_of(paradigm: AbstractParadigm, cells: Sequence[Tags]) -> dict[int, Rule]:
    """The rule at each place around the stem parts where something changes."""
    rows = [paradigm.cells[tags][0] if tags in paradigm.cells else None for tags in cells]
    rules = {}
    for place, source in enumerate(paradigm.citation):
        targets = tuple(row[place] if row else None for row in rows)
        if source or any(targets):
            rules[place] = Rule(kind_at(place, paradigm.citation), source, targets)
    return rules


def spans(citation: Literals, stem: Stem) -> list[tuple[int, int]]:
    """Where in the lemma each of the citation's literals starts and ends."""
    found, start = [], 0
    for literal, part in zip(citation, (*stem, ""), strict=True):
        found.append((start, start + len(literal)))
        start += len(literal) + len(part)
    return found


class Anchors(NamedTuple):
    """Rules, each at a span of a lemma, all by number. Those of one block are together."""

    rule: Indexes
    lemma: Indexes
    start: Indexes
    end: Indexes


class RuleBook:
    """Rules numbered so that those that compete for the same spans are together: each such run is a block."""

    def __init__(self, rules: Sequence[Rule]) -> None:
        self.rules = sorted(dict.fromkeys(rules), key=lambda rule: rule[:2])
        self.number = {rule: number for number, rule in enumerate(self.rules)}
        self._bounds = np.cumsum([0, *Counter(rule[:2] for rule in self.rules).values()])

    def choices(self, lemmas: Sequence[str], anchors: Anchors) -> Iterator[Choices]:
        """The anchors, which are sorted by rule, block by block with their contexts."""
        width = max(map(len, lemmas)) + 1
        _, first, site = np.unique(
            (anchors.lemma * width + anchors.start) * width + anchors.end,
            return_index=True,
            return_inverse=True,
        )
        features = windows(lemmas, anchors.lemma[first], anchors.start[first], anchors.end[first])
        cuts = np.searchsorted(anchors.rule, self._bounds)
        for base, start, end in zip(self._bounds, cuts, cuts[1:], strict=False):
            used, local = np.unique(site[start:end], return_inverse=True)
            yield Choices(features[used], local, anchors.rule[start:end] - base)

    def blocks(self, lemmas: Sequence[str], anchors: Anchors, own: float, per_cell: float) -> Iterator[Block]:
        """A rule has features of its own, and factored ones, shared with rules that agree on a cell."""
        for choices, start, end in zip(
            self.choices(lemmas, anchors), self._bounds, self._bounds[1:], strict=False
        ):
            labels: list[dict[Any, float]] = [
                {number: own}
                | {change: per_cell for change in enumerate(rule.targets) if change[1] is not None}
                for number, rule in enumerate(self.rules[start:end])
            ]
            yield Block(choices, similarity(labels))
