"""The moves that take a class away: merging it with one that it does not contrast with, or dropping it."""

from __future__ import annotations

import numpy as np

from induction.analyze.text.inflection.classes import Classes, Members, Shown
from induction.analyze.text.inflection.mixture import Mixture
from induction.analyze.text.inflection.splits import Splits
from induction.analyze.text.parameters import Parameters
from induction.arrays import Floats, Ints, Mask, descending, marked, numbered, surprise, total, winners

_DERIVING = 3
"""Cells are built on one morph if they agree in their side and their two letters nearest the stem."""


def merged(splits: Splits, classes: Classes, parameters: Parameters) -> Members:
    """The members, once each class has joined any larger one with much the same cells.

    Likelihood alone would part verbs by how often they are passive. Classes differ in which cells they have,
    so only absent cells keep two apart: many of them, or a few in complementary distribution.
    """
    cells, members = classes.cells, classes.members
    shown = Shown(splits, members, cells)
    used = np.flatnonzero(cells.any(0))
    seen = shown.sightings[:, used]
    mass = (seen * cells[:, used]).sum(1) / sum(splits.sides) + 1e-9
    shares, room = seen * cells[:, used] / mass[:, None], (seen + 0.3) / mass[:, None] / parameters.absent
    lacks = np.array([(own * (own > room)).sum(1) for own in shares])

    def hallmark(one: int, other: int) -> Mask:
        """The commonest cell that the other class lacks, and those of its kind that are built on it."""
        lacked = shares[one] > room[other]
        base = splits.outwards(int(used[(shares[one] * lacked).argmax()]))
        return marked(
            used[lacked & [splits.outwards(x).startswith(base) for x in used.tolist()]], cells.shape[1]
        )

    def complementary(one: int, other: int) -> bool:
        """Asked of both classes' stems together, so it does not matter how they were shared out."""
        rows = np.flatnonzero((shown.cls == one) | (shown.cls == other))
        stem, examples = numbered(splits.stem[shown.split[rows]])
        ours, theirs = (hallmark(a, b)[shown.affix[rows]] for a, b in ((one, other), (other, one)))
        level = total(stem, shown.inside[rows] & ~ours & ~theirs).astype(np.int64)
        weight = splits.trust[splits.stem[shown.split[rows[examples]]]]
        ours, theirs = total(stem, ours) > 0, total(stem, theirs) > 0
        due = total(level, weight * ours) * total(level, weight * theirs) / total(level, weight).clip(1e-9)
        return bool(surprise(weight @ (ours & theirs), due.sum(), parameters.absent) > parameters.surprise)

    heir, kept = np.arange(len(cells)), list[int]()
    for cls in (descending(mass[1:]) + 1).tolist():
        for other in sorted(kept, key=lambda other: lacks[cls, other] + lacks[other, cls]):
            least, most = sorted((lacks[cls, other], lacks[other, cls]))
            if most < parameters.contrast and (least < parameters.mutual or not complementary(cls, other)):
                heir[cls] = other
                break
        else:
            kept.append(cls)
    members = members._replace(cls=heir[members.cls])
    return members.where(numbered(members.stem * len(cells) + members.cls)[1])


def derived(splits: Splits, classes: Classes) -> Mask:
    """The classes that are a derived word with its own endings, joined to the forms of its base.

    `-ción` and `-ciones` with `-r` and `-do` look even, since the class has picked the verbs that have such
    a noun. So we ask all the stems that have its other cells: too few of them have its commonest one.
    """
    found = np.zeros(len(classes.uses), bool)
    for cls, uses in enumerate(classes.uses):
        cells = np.flatnonzero(uses)
        commonest = cells[(uses[cells] * (splits.letters[cells] > 0)).argmax()]
        side = splits.side[commonest]
        start = splits.outwards(commonest)[:_DERIVING]
        own = [x for x in cells.tolist() if splits.outwards(x).startswith(start)]
        if len(own) > 1 and splits.letters[commonest] > 1:
            rows = np.flatnonzero((uses > 0)[splits.affix].all(0))
            inside = marked(np.array(own), len(uses))[splits.affix[side, rows]]
            shows, others = (total(splits.stem[rows], x, len(splits.sizes)) for x in (inside, ~inside))
            weights = splits.trust * (others - 0.8).clip(0) ** 3
            share = uses[own].sum() / uses[splits.side == side].sum()
            found[cls] = weights @ (shows > 0) < share * weights.sum()
    return found


def paying(model: Mixture, parameters: Parameters) -> tuple[Mask, Members]:
    """The classes that pay their way, by backward elimination, and where their lexemes then are."""
    lexeme, candidate, gain = model.accounts()
    cls, size = model.candidates.cls[candidate], len(model.classes.uses)
    lexeme, examples = numbered(lexeme)
    gains: Floats = np.zeros((len(examples), size + 1))
    np.maximum.at(gains, (lexeme, cls), gain)
    least, most = gains.max(1).sum() * np.array(parameters.class_price)
    kept = np.ones(size, bool)
    while kept[1:].any():
        best: Ints = gains.argmax(1)
        loss = total(best, np.diff(np.partition(gains, -2, axis=1)[:, -2:])[:, 0], size)
        worth = np.where(
            kept, loss / (np.clip(parameters.worth * total(best, size=size), least, most) + 10), np.inf
        )
        if worth[worst := int(worth[1:].argmin()) + 1] >= 1:
            break
        kept[worst], gains[:, worst] = False, 0
    won = winners(lexeme, gain * kept[cls])
    won = won[gain[won] * kept[cls[won]] > 0]
    found = model.candidates.where(candidate[won])
    return kept, found._replace(weight=model.splits.trust[found.stem] / (1 + np.exp(-gain[won])))
