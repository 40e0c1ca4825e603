"""The moves that take a class away: merging it with one that it does not contrast with, or dropping it."""

from __future__ import annotations

import numpy as np

from induction.arrays import Floats, Ints, Mask, descending, numbered, total, winners
from induction.default.inflection.classes import Classes, Members, Shown
from induction.default.inflection.mixture import Mixture
from induction.default.inflection.splits import Splits
from induction.default.parameters import Parameters


def merged(splits: Splits, classes: Classes, parameters: Parameters) -> Members:
    """The members, once each class has joined any larger one with much the same cells.

    Likelihood alone would part verbs by how often they are passive. Classes differ in which cells they have,
    so only absent cells keep two apart.
    """
    cells, members = classes.cells, classes.members
    seen, cells = Shown(splits, members, cells).sightings[:, cells.any(0)], cells[:, cells.any(0)]
    mass = (seen * cells).sum(1) / sum(splits.sides) + 1e-9
    room = (seen + 0.3) / mass[:, None] / parameters.absent
    lacks = np.array([(own * (own > room)).sum(1) for own in seen * cells / mass[:, None]])
    alike = (np.maximum(lacks, lacks.T) < parameters.contrast) & (np.minimum(lacks, lacks.T) < parameters.mutual)
    heir, kept = np.arange(len(cells)), list[int]()
    for cls in (descending(mass[1:]) + 1).tolist():
        if alike[cls, kept].any():
            heir[cls] = kept[np.where(alike, lacks + lacks.T, np.inf)[cls, kept].argmin()]
        else:
            kept.append(cls)
    members = members._replace(cls=heir[members.cls])
    return members.where(numbered(members.stem * len(cells) + members.cls)[1])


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
        worth = np.where(kept, loss / (np.clip(parameters.worth * total(best, size=size), least, most) + 10), np.inf)
        if worth[worst := int(worth[1:].argmin()) + 1] >= 1:
            break
        kept[worst], gains[:, worst] = False, 0
    won = winners(lexeme, gain * kept[cls])
    won = won[gain[won] * kept[cls[won]] > 0]
    found = model.candidates.where(candidate[won])
    return kept, found._replace(weight=model.splits.trust[found.stem] / (1 + np.exp(-gain[won])))
