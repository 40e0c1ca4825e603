"""Conflation F (Schone and Jurafsky 2001, section 4).

Each word's predicted set is compared with its gold set. If `cars` is put with `car` and `cares`, and the gold
has `car` and `cars`, then `cars` has two words correct and one inserted. Each count is divided by the size of
the gold set, so that every word weighs the same.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable

from induction.evaluation.lexemes import Score


def conflation_f(predicted_groups: Iterable[Iterable[str]], gold_groups: Iterable[Iterable[str]]) -> Score:
    """Scores out of 100, over the words that both sides have. A word in several groups has their union."""
    predicted, gold = _sets(predicted_groups), _sets(gold_groups)
    scored = predicted.keys() & gold.keys()
    if not scored:
        return Score.of(0, 0)
    correct = inserted = 0.0
    for word in sorted(scored):
        found, wanted = predicted[word] & scored, gold[word] & scored
        correct += len(found & wanted) / len(wanted)
        inserted += len(found - wanted) / len(wanted)
    return Score.of(correct / (correct + inserted), correct / len(scored))


def _sets(groups: Iterable[Iterable[str]]) -> dict[str, set[str]]:
    sets: dict[str, set[str]] = defaultdict(set)
    for group in map(set, groups):
        for word in group:
            sets[word] |= group
    return sets
