"""Two things that are decided for a whole corpus: which sides inflect, and whether the affixes can be listed.

A side is judged by its best pairs of affixes. A pair counts by the stems that it shares, and by how far each
of its affixes implies the other. Most English words lack `re-`, but a Tsez verb with `b-` also has `r-`.
"""

from __future__ import annotations

import numpy as np

from grammars.model import Affixes
from induction.analyze.text.inflection.splits import SIDES, Splits
from induction.analyze.text.morphs.model import Morphs
from induction.analyze.text.parameters import Parameters
from induction.arrays import Floats, descending, numbered, total

_SHORT = 4
"""In a language of long endings, its roots look like prefixes of them. Real affixes are shorter."""

_STRAY = 0.02
"""Suffixes are looked for unless their evidence is under this share of the prefixes'."""


def inflecting_sides(morphs: Morphs, counts: Floats, parameters: Parameters) -> Affixes:
    common = morphs.first(parameters.searched)
    prefixing, suffixing = (
        _evidence(
            Splits(common, counts[: parameters.searched], (not side, bool(side)), {}, parameters),
            side,
            parameters,
        )
        for side in SIDES
    )
    if prefixing**2 <= parameters.both_sides * suffixing:
        return "suffix"
    return "prefix" if suffixing < _STRAY * prefixing else "both"


def _evidence(splits: Splits, side: int, parameters: Parameters) -> float:
    """The strength of the five best pairs of affixes, for each thousand words."""
    affix, trust = splits.affix[side], splits.trust[splits.stem]
    uses = total(affix, trust * (splits.sizes[splits.stem] > 1), len(splits.side)) * (
        splits.letters <= _SHORT
    )
    top = descending(uses)[: parameters.listable]
    column = np.full(len(uses), -1)
    column[top] = np.arange(len(top))
    rows = np.flatnonzero(column[affix] >= 0)
    stem, examples = numbered(splits.stem[rows])
    tokens = np.zeros((len(examples), len(top)))
    tokens[stem, column[affix[rows]]] = splits.counts[splits.word[rows]]
    present, trust = np.sign(tokens), trust[rows[examples], None]
    # A common word says more: its other forms would have been seen.
    weights = np.log1p(tokens) ** 2 * trust
    implied = weights.T @ present / (weights.sum(0)[:, None] + 2)
    inner = splits.inner[top]
    strengths = (
        (present * trust).T @ present * np.minimum(implied, implied.T) * np.triu(inner[:, None] != inner)
    )
    return float(1000 * np.sort(strengths.ravel())[-5:].sum() / len(splits.counts))


def is_open(splits: Splits, parameters: Parameters) -> bool:
    """Whether affixes stack so freely that many of their combinations are rare.

    They do if both sides inflect, or if related words often have an affix that is not among the commonest.
    In a small corpus many such affixes are seen once. In a long book they are fewer, and recur.
    """
    if all(splits.sides):
        return True
    at_root = (splits.span == splits.roots[:, splits.word]).all(0)
    rows = np.flatnonzero(at_root & (np.diff(splits.span, axis=0)[0] > 2))
    rows = rows[total(splits.stem[rows])[splits.stem[rows]] > 1]
    uses = np.sort(total(splits.affix[int(splits.sides[1]), rows]))
    tail = uses[: -parameters.listable] / max(len(rows), 1)
    recurring = tail[uses[: len(tail)] >= parameters.recurring]
    return bool(tail.sum() > parameters.open_tail or recurring.sum() > parameters.open_recurring)
