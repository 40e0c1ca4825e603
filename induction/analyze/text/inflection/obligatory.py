"""Which affixes are a class's inflection, told from derivation by how evenly their tokens are spread.

Inflection is obligatory: a verb that is used often enough turns up in every cell. So from the tokens of
`-aban` we can say how many verbs should show it, and about that many do. The tokens of `-ación` are as many,
but heaped on the few verbs that have such a noun. The stems that show an affix, over the stems that should,
are its *evenness*: near 0.8 for `-aban` and 0.4 for `-ación`. A rare affix is judged by its least even morph.

Where affixes are an open set, most are too rare to test, and stage one's word for a cut is enough.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from induction.analyze.text.inflection.classes import Members, Shown
from induction.analyze.text.inflection.splits import Splits
from induction.analyze.text.parameters import Parameters
from induction.arrays import Floats, Ints, Mask, highest, members_of, numbered, total

_LEVELS = 2.0 ** np.arange(14)
"""Stems are binned by their tokens, so that those which lack an affix need not be visited."""

_ANCHOR = 0.7
"""An affix that this share of a class's stems show is what makes it a class, and is not tested."""


class Tally(NamedTuple):
    """By column, which is one affix or morph in one class."""

    column: Ints
    """The column of each row that was tallied."""
    cls: Ints
    unit: Ints
    stems: Floats
    best: Floats
    """The share of the class's stems that show it, when those with many forms count for most."""
    seen: Floats
    due: Floats
    """The stems that show it and that should, each weighed by its chance of doing so."""


def _chance(expected: Floats) -> Floats:
    """That a count with a geometric distribution is not 0."""
    return expected / (1 + expected)


def _tally(splits: Splits, members: Members, shown: Shown, rows: Ints, unit: Ints, classes: int) -> Tally:
    width, counts = int(unit.max(initial=0)) + 1, splits.counts[shown.word[rows]]
    entry, examples = numbered(shown.member[rows] * width + unit)
    member, unit = shown.member[rows[examples]], unit[examples]
    column, examples = numbered(members.cls[member] * width + unit)
    cls, weight = members.cls[member[examples]], members.weight[member]
    level = np.log2(shown.tokens.clip(1)).round().clip(max=len(_LEVELS) - 1).astype(np.int64)
    bins = total(members.cls * len(_LEVELS) + level, members.weight, classes * len(_LEVELS)).reshape(
        classes, -1
    )
    # The commonest twentieth of the stems may not set the rate by themselves.
    ceiling = _LEVELS[(bins.cumsum(1) < 0.95 * bins.sum(1, keepdims=True)).sum(1)]
    top, binned = ceiling[cls][column], _LEVELS[level[member]]
    rest = shown.tokens[member] - total(entry, counts * shown.inside[rows])
    exposure = (bins * np.minimum(_LEVELS, ceiling[:, None])).sum(1)[cls]
    exposure += total(column, weight * (np.minimum(rest, top) - np.minimum(binned, top)))
    tokens = np.minimum(total(entry, counts), 3 * rest) * np.minimum(1, top / rest.clip(1))
    rate = total(column, weight * tokens) / exposure.clip(1e-9)
    here = _chance(rate[column] * rest)
    due = (bins[cls] * _chance(rate[:, None] * _LEVELS) ** 2).sum(1)
    due += total(column, weight * (here**2 - _chance(rate[column] * binned) ** 2))
    heavy = members.weight * (shown.forms - 1).clip(0) ** 2
    # A stem's other forms say how good a witness it is.
    others = shown.forms[member] - total(entry, shown.inside[rows]).clip(max=1)
    with_it = total(column, weight * (others - 1).clip(0.3) ** 2)
    without = total(members.cls, heavy, classes)[cls] - total(column, heavy[member])
    best = with_it / (without + with_it).clip(1e-9)
    return Tally(
        column[entry],
        cls,
        unit[examples],
        total(column, weight),
        best,
        total(column, weight * here),
        due.clip(0),
    )


def _beyond_gap(group: Ints, stems: Floats, parameters: Parameters) -> Mask:
    """By Zipf's law a paradigm's cells grow rarer in small steps. What follows a long step is no cell."""
    order = np.lexsort((-stems, group))
    ranked, same = stems[order], np.diff(group[order]) == 0
    gap = np.append(False, same & (ranked[1:] + 2 < parameters.gap * ranked[:-1]))
    return stems <= highest(group[order], ranked * gap, int(group.max(initial=0)) + 1)[group]


def inflection(
    splits: Splits, members: Members, cells: Mask, is_open: bool, parameters: Parameters
) -> Floats:
    """Classes by affixes: the members' sightings of each affix that is inflection, given the `cells`."""
    shown, size = Shown(splits, members, cells), len(cells)
    affixes = _tally(splits, members, shown, np.arange(len(shown.affix)), shown.affix, size)
    sizes, numbers = splits.morphs_in
    rows, place = members_of(sizes, shown.affix)
    morphs = _tally(splits, members, shown, rows, numbers[place], size)
    # Half a stem's worth of doubt keeps a few stems from proving much.
    least = -highest(
        affixes.column[rows], -((morphs.seen + 0.15) / (morphs.due + 0.5))[morphs.column], len(affixes.cls)
    )
    evenness = (affixes.seen + 0.8 * least.clip(max=1)) / (affixes.due + 1)
    even = evenness >= parameters.even + parameters.even_per_letter * splits.letters[affixes.unit].clip(max=4)

    # The `-ará` of a few nouns is no accident of theirs but the verbs', as most words in `-ará` show.
    share = affixes.stems / total(members.cls, members.weight, size)[affixes.cls]
    alone = splits.letters[splits.affix[::-1]] == 0
    words = total(splits.affix.ravel(), (alone * splits.trust[splits.stem]).ravel(), cells.shape[1])
    own = affixes.stems / (words[affixes.unit] + 2)
    own = (own / highest(affixes.cls, own * (share > 0.2), size).clip(1e-3)[affixes.cls]).clip(max=1)
    telling = (own + 2.5 * affixes.best > parameters.telling) & (affixes.stems > 1.5)

    admitted = even & telling | (share >= _ANCHOR)
    admitted &= ~_beyond_gap(
        affixes.cls * 2 + splits.side[affixes.unit], affixes.stems * admitted, parameters
    )
    admitted |= total(affixes.column, splits.given[shown.word] & ~splits.overruled[shown.split]) > 0
    if is_open:
        agreed = total(affixes.column, shown.weight * splits.agreed[shown.side, shown.split])
        admitted |= (agreed > 0.5) | (affixes.stems > 3)
    found = np.zeros(cells.shape, bool)
    found[affixes.cls, affixes.unit] = admitted
    uses = shown.sightings * found
    for side in (side for side, inflects in enumerate(splits.sides) if not inflects):
        uses[:, splits.bare[side]] = uses.sum(1)
    return uses
