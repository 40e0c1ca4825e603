"""Structural EM: the mixture is fitted while classes are born, parted, merged and dropped."""

from __future__ import annotations

import numpy as np

from grammars.progress import Progress
from induction.analyze.text.inflection.births import grown, parted, recut, seeds
from induction.analyze.text.inflection.classes import NOBODY, Classes, Members
from induction.analyze.text.inflection.deaths import derived, merged, paying
from induction.analyze.text.inflection.mixture import Mixture
from induction.analyze.text.inflection.obligatory import inflection
from induction.analyze.text.inflection.splits import SIDES, Splits
from induction.analyze.text.parameters import Parameters
from induction.arrays import Ints


def find_classes(every: Splits, is_open: bool, parameters: Parameters, progress: Progress) -> Mixture:
    """The classes are searched for among the commonest words, and the last rounds fit them to all."""
    words, rounds = len(every.counts), parameters.class_rounds
    splits = every.among(every.commonest(parameters.searched))
    uses = np.zeros((1, len(every.side)))
    uses[0, every.bare] = 1
    classes, uninflected = (
        Classes(uses, min(words, parameters.searched) * np.array([[0.3, 0.5]]), NOBODY),
        NOBODY,
    )
    owner, span, tried = np.arange(words), every.roots, set[tuple[int, int]]()
    for number in range(rounds):
        progress("Finding the classes", number / rounds)
        if number < rounds - 3 and number % 2 == 0:
            classes = classes.beside(
                grown(
                    splits,
                    *seeds(splits, classes.members.stem, owner, span, tried, parameters),
                    is_open,
                    parameters,
                )
            )
        elif number < rounds - 2:
            for side in (side for side in SIDES if splits.sides[side]):
                classes = recut(splits, classes, side, is_open, parameters)
            classes = parted(splits, classes, parameters)
        if number < rounds - 2:
            classes = classes._replace(members=merged(splits, classes, parameters))
        splits = every if number >= rounds - 2 else splits
        classes = _regated(splits, classes, is_open, parameters)
        if not is_open:
            classes = classes.where(~derived(splits, classes))
        classes = classes._replace(members=classes.members.beside(uninflected))
        if number < rounds - 1:
            classes, uninflected, owner, span = _refitted(
                Mixture(splits, classes, parameters), every, parameters
            )
    return Mixture(splits, classes, parameters)


def _refitted(model: Mixture, every: Splits, parameters: Parameters) -> tuple[Classes, Members, Ints, Ints]:
    """The M-step: the classes that pay, the uninflected words, and each word's lexeme and stem."""
    splits, (kept, members) = model.splits, paying(model, parameters)
    whole, won = np.flatnonzero(model.cls == 0), model.word[model.won]
    uninflected = Members(splits.stem[model.split[whole]], model.cls[whole], model.chance[whole])
    owner, span = -1 - np.arange(len(every.counts)), every.roots.copy()
    owner[won], span[:, won] = model.candidate[model.won], splits.span[:, model.split[model.won]]
    return Classes(*model.expected(), members).where(kept), uninflected, owner, span


def _regated(splits: Splits, classes: Classes, is_open: bool, parameters: Parameters) -> Classes:
    """The classes with the affixes that their members now show to be inflection, if they have two."""
    found = inflection(splits, classes.members, classes.cells, is_open, parameters)
    uses = np.where((found > 0) & classes.cells, classes.uses + 0.1, found)
    uses[0, splits.bare] = 1
    choices = np.array([(uses[:, splits.side == side] > 0).sum(1) for side in SIDES]).prod(0)
    return classes._replace(uses=uses).where((choices > 1) | (np.arange(len(uses)) == 0))
