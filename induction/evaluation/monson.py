"""Recall, precision and fragmentation against standard classes (Monson et al. 2004, Figure 3).

A proposed class is useful when its suffixes all belong to one standard class. Spanish `a.ado.ar` is useful;
`a.ación.ado` is not, and its `ación` costs precision.
"""

from __future__ import annotations

from collections.abc import Iterable
from typing import NamedTuple


class MonsonScores(NamedTuple):
    recall: float
    """The share of the standard's suffixes that are in a useful class."""
    precision: float
    """The share of the proposed suffixes that are in a useful class."""
    f1: float
    fragmentation: float
    """How often a proposed class is a subset of a standard one, per standard class. The ideal is 1."""


def monson_scores(classes: Iterable[Iterable[str]], standard: Iterable[Iterable[str]]) -> MonsonScores:
    """Score classes against a standard. Each class is given as its suffixes, with `""` for none."""
    proposed = [set(suffixes) for suffixes in classes]
    ideal = [set(suffixes) for suffixes in standard]
    useful = [cls for cls in proposed for whole in ideal if cls and cls <= whole]
    if not useful:
        return MonsonScores(0.0, 0.0, 0.0, 0.0)
    found, offered, wanted = (len(set().union(*sets)) for sets in (useful, proposed, ideal))
    return MonsonScores(
        found / wanted, found / offered, 2 * found / (wanted + offered), len(useful) / len(ideal)
    )
