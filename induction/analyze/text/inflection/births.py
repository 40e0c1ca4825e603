"""The moves that add a class: from two affixes that share stems or shun each other, or by a new cut."""

from __future__ import annotations

import numpy as np

from induction.analyze.text.inflection.classes import NOBODY, Classes, Members, Shown
from induction.analyze.text.inflection.obligatory import inflection
from induction.analyze.text.inflection.splits import Splits
from induction.analyze.text.parameters import Parameters
from induction.arrays import (
    Floats,
    Ints,
    Mask,
    descending,
    firsts,
    marked,
    numbered,
    runs,
    spread,
    surprise,
    total,
)

_FEWEST = 3
"""The stems that a new class needs."""


def seeds(
    splits: Splits, listed: Ints, owner: Ints, span: Ints, tried: set[tuple[int, int]], parameters: Parameters
) -> tuple[Mask, Members]:
    """The cells and members of new classes, each from a pair such as `-ar` and `-ó` that is not yet `tried`.

    The best pairs join many words that have different `owner`s now. On its other side, a word keeps the
    `span` that it has.
    """
    width = len(splits.side)
    kept = (splits.span == span[:, splits.word])[::-1] & np.array(splits.sides)[:, None]
    side, rows = np.nonzero(kept & (splits.sizes[splits.stem] > 1))
    affix = splits.affix[side, rows]
    top = descending(total(affix, splits.trust[splits.stem[rows]], width))[: 3 * parameters.listable]
    column = np.full(width, -1)
    column[top] = np.arange(len(top))
    group = splits.stem[rows] * width + splits.affix[1 - side, rows]
    order = np.flatnonzero(column[affix] >= 0)
    order = order[np.argsort(group[order], kind="stable")]
    rows, affix, group = rows[order], column[affix[order]], runs(group[order])
    one, offset = spread(np.cumsum(np.bincount(group))[group] - np.arange(len(rows)) - 1)
    other = one + offset + 1
    pair = np.minimum(affix[one], affix[other]) * len(top) + np.maximum(affix[one], affix[other])
    one, other = rows[one], rows[other]
    trust = splits.trust[splits.stem[one]]
    news = total(pair, trust * (owner[splits.word[one]] != owner[splits.word[other]]))
    support = news**2 / (total(pair, trust) + 1e-9)
    cells: list[Mask] = []
    members = NOBODY
    for best in descending(support)[: np.count_nonzero(support >= _FEWEST)].tolist():
        first, second = sorted(top[list(divmod(best, len(top)))].tolist())
        if (first, second) not in tried and splits.inner[first] != splits.inner[second]:
            tried.add((first, second))
            own = one[pair == best]
            stems = np.unique(splits.stem[own])
            if 2 * np.isin(stems, listed).sum() > len(stems):
                continue
            members = members.beside(Members(stems, 0 * stems, splits.trust[stems]), len(cells))
            cells.append(marked(np.append([first, second], splits.affix[1 - splits.side[first], own]), width))
            if len(cells) == parameters.seeds:
                break
    return np.array(cells, bool).reshape(-1, width), members


def grown(splits: Splits, cells: Mask, members: Members, is_open: bool, parameters: Parameters) -> Classes:
    """New classes, with all the affixes that their members show to be inflection."""
    uses = cells * 1.0
    for _ in range(2 if len(cells) else 0):
        uses = inflection(splits, members, uses > 0, is_open, parameters)
    stems = total(members.cls, members.weight, len(cells))
    return Classes(uses, np.array([2 * stems + 1, stems + uses.sum(1) / 2 + 2]).T, members)


def recut(splits: Splits, classes: Classes, side: int, is_open: bool, parameters: Parameters) -> Classes:
    """Each class cut a letter nearer the stem, once for each common letter, if it then has more cells.

    `habla` with `Ø.r.ba` is `habl` with `a.ar.aba`, and so with `ó` and `e` too.
    """
    members, cells, letters = classes.members, classes.cells, len(splits.spelling.shares)
    kind = members.cls * letters + splits.edges[side][members.stem]
    share = total(kind, members.weight)[kind] / total(members.cls, members.weight)[members.cls].clip(1e-9)
    member, split = splits.of(members.stem)
    moved = splits.find(splits.span[:, split] + np.array([[1 - side], [-side]]))
    kept = (
        (share[member] > parameters.common)
        & cells[members.cls[member], splits.affix[:, split]].all(0)
        & (moved >= 0)
    )
    member, moved = member[kept], moved[kept]
    child, examples = numbered(kind[member])
    shifted = np.zeros((len(examples), cells.shape[1]), bool)
    shifted[child, splits.affix[:, moved]] = True
    heads = firsts(member)
    new = grown(
        splits,
        shifted,
        Members(splits.stem[moved[heads]], child[heads], members.weight[member[heads]]),
        is_open,
        parameters,
    )
    own = splits.side == side
    others = splits.inner != splits.inner[splits.affix[side, moved[examples]], None]
    better = (new.uses * own * others).sum(1) > parameters.mutual * (new.uses * own).sum(1)
    # Cut before their `c`, a few verbs in `-cer` gain a stray cell, but lose most of those that they had.
    better &= 2 * (new.cells & own).sum(1) > (cells & own).sum(1)[members.cls[member[examples]]]
    replaced = total(members.cls[member[examples]], share[member[examples]] * better, len(cells)) > 0.5
    return classes.where(~replaced).beside(new.where(better & replaced[members.cls[member[examples]]]))


def parted(splits: Splits, classes: Classes, parameters: Parameters) -> Classes:
    """Each class in two if it has two common affixes in complementary distribution, as `-er` and `-ir` are.

    An affix is backed by those built on it: `-erá` and `-erse` also show that a stem takes `-er`.
    """
    members, cells = classes.members, classes.cells
    shown, uses, sizes = Shown(splits, members, cells), classes.uses.copy(), classes.sizes.copy()
    staying, children = np.ones(len(members.stem), bool), []
    for cls in np.flatnonzero(cells.sum(1) > 5).tolist():
        rows = np.flatnonzero(shown.cls == cls)
        top = descending(shown.sightings[cls])[
            : min(parameters.listable, np.count_nonzero(shown.sightings[cls]))
        ]
        if len(top) < 2:
            continue
        line, examples = numbered(shown.member[rows])
        member, present = shown.member[rows[examples]], np.zeros((len(examples), len(top)))
        np.add.at(present, line, shown.affix[rows, None] == top)
        outwards = [splits.outwards(x) for x in top]
        backing = np.array([[x == y or (len(x) > 2 and y.startswith(x)) for y in outwards] for x in outwards])
        seen = np.sign(present @ backing.T)
        odds = (
            _shunning(seen, members.weight[member], shown.forms[member], parameters) * cells[cls, top, None]
        )
        # Among so many pairs one will look surprising, unless it is of the few that are spelled alike.
        odds -= (
            2
            * np.log(len(top))
            * np.array([[x[2:] != y[2:] or len(x) < 3 for y in outwards] for x in outwards])
        )
        if odds.max() > parameters.surprise:
            one, other = np.unravel_index(odds.argmax(), odds.shape)
            sizes[cls] /= 2
            own, child = uses[cls], uses[cls] / 2
            child[top[backing[one]]], child[top[other]] = 0, own[top[one]]
            own[:], own[top[backing[other]]] = own / 2, 0
            staying[member[seen[:, one] <= seen[:, other]]] = False
            leaving = members.where(member[seen[:, one] < seen[:, other]])
            children.append(Classes(child[None], sizes[None, cls], leaving._replace(cls=0 * leaving.cls)))
    classes = Classes(uses, sizes, members.where(staying))
    for new in children:
        classes = classes.beside(new)
    return classes


def _shunning(seen: Floats, weights: Floats, forms: Floats, parameters: Parameters) -> Floats:
    """For each two columns, the log odds against their meeting as seldom as they do."""
    alone = weights @ seen
    # Any two affixes meet more often than their shares suggest, on the stems that have many forms.
    chance = np.minimum(1, forms[:, None] * alone / max(float(weights @ forms), 1e-9))
    common = alone > parameters.mutual * weights.sum()
    odds = surprise((seen.T * weights) @ seen, (chance.T * weights) @ chance, parameters.absent)
    return np.where(np.outer(common, common), odds, 0)
