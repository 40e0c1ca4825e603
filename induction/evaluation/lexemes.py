"""Lexeme F1: the best-match F1 of the SIGMORPHON 2021 task on unsupervised paradigm clustering.

Predicted words that the gold lacks are dropped. Predicted and gold groups are then paired one to one so as
to share the most words: `hablar habló` and `hablan` cannot both be paired with the gold's `hablar`.
"""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterable
from typing import NamedTuple


class Score(NamedTuple):
    """Each out of 100."""

    precision: float
    recall: float
    f1: float

    @classmethod
    def of(cls, precision: float, recall: float) -> Score:
        """From two shares between 0 and 1."""
        f1 = 2 * precision * recall / (precision + recall) if precision and recall else 0.0
        return cls(100 * precision, 100 * recall, 100 * f1)


def lexeme_f1(predicted: Iterable[Iterable[str]], gold: Iterable[Iterable[str]]) -> Score:
    """How well predicted groups of words match the gold's. A word may be in several gold groups."""
    homes: dict[str, list[int]] = defaultdict(list)
    for number, group in enumerate(gold):
        for word in set(group):
            homes[word].append(number)
    kept = [words for group in predicted if (words := homes.keys() & set(group))]
    if not kept:
        return Score.of(0, 0)
    shared = best_pairing(
        Counter((row, home) for row, words in enumerate(kept) for word in words for home in homes[word])
    )
    return Score.of(shared / sum(map(len, kept)), shared / sum(map(len, homes.values())))


def best_pairing(worth: Counter[tuple[int, int]] | dict[tuple[int, int], float]) -> float:
    """The greatest total worth of pairs that share no row and no column."""
    from scipy.sparse import coo_array
    from scipy.sparse.csgraph import min_weight_full_bipartite_matching

    rows, columns = map(list, zip(*worth, strict=True))
    height, width = max(rows) + 1, max(columns) + 1
    # Each row gets a spare column, so that it can stay unpaired. The solver reads 0 as no edge: add 1.
    weights = [value + 1.0 for value in worth.values()] + [1.0] * height
    graph = coo_array((weights, ([*rows, *range(height)], [*columns, *range(width, width + height)])))
    pairs = zip(*min_weight_full_bipartite_matching(graph.tocsr(), maximize=True), strict=True)
    return sum(worth.get((int(row), int(column)), 0) for row, column in pairs)
