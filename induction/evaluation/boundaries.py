"""Boundary F1: the cuts inside words against a linguist's, pooled over the word types."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from itertools import accumulate

from induction.evaluation.lexemes import Score


def boundary_f1(predicted: Mapping[str, Sequence[str]], gold: Mapping[str, Sequence[str]]) -> Score:
    """Both give each word's morphs. A word that is not predicted counts as uncut."""
    right = found = wanted = 0
    for word, morphs in gold.items():
        ours, theirs = (set(accumulate(map(len, own[:-1]))) for own in (predicted.get(word, ()), morphs))
        right, found, wanted = right + len(ours & theirs), found + len(ours), wanted + len(theirs)
    return Score.of(right / max(found, 1), right / max(wanted, 1))
