"""A mixture of inflection classes over lexemes, and the sharing out of words among them.

Objective: the likelihood of the vocabulary with its counts. Lexemes are a Poisson process. Each has a class
and a stem, whose spelling is paid for once. Its sightings are geometric in number, and each takes a prefix
and a suffix from the class's own shares. So a lexeme gains by every word whose stem need not be spelled
again, and loses by every cell that so common a lexeme should have shown: `mesa` 80 times and `mesas` 20, with
no `meso`, are a noun and not an adjective.

The E-step is hard (Viterbi) and greedy. A *candidate* is one stem in one class, and a *claim* is one of its
words. The candidates that gain most take their words, and the others try again with what is left.
"""

from __future__ import annotations

import numpy as np

from induction.analyze.text.inflection.classes import Classes, Members
from induction.analyze.text.inflection.splits import SIDES, Splits
from induction.analyze.text.parameters import Parameters
from induction.arrays import Floats, Ints, Mask, firsts, highest, log_factorial, marked, numbered, runs, total


def _claims(splits: Splits, cells: Mask) -> tuple[Ints, Ints]:
    """Each class with each split that has its affixes."""
    some = np.flatnonzero(np.asarray(cells.any(0))[splits.affix].all(0))
    allowed = cells[:, splits.affix[0, some]] & cells[:, splits.affix[1, some]]
    allowed[1:, splits.overruled[some]] = False
    cls, place = np.nonzero(allowed)
    return cls, some[place]


class Mixture:
    """Columns are by claim, candidate by candidate, unless they say otherwise."""

    def __init__(self, splits: Splits, classes: Classes, parameters: Parameters) -> None:
        self.splits, self.classes = splits, classes
        self.cls, self.split = _claims(splits, classes.cells)
        self.word = splits.word[self.split]
        self.candidate = runs(self.cls * len(splits.sizes) + splits.stem[self.split])
        heads = firsts(self.candidate)
        self.candidates = Members(splits.stem[self.split[heads]], self.cls[heads], np.zeros(len(heads)))
        self.sightings = splits.sightings[self.word]

        lexemes, sightings = classes.sizes.T
        stopping = 1 / (sightings / lexemes - 1).clip(0.3)
        sums = np.array([classes.uses[:, splits.side == side].sum(1) for side in SIDES]).T
        logs = np.log(classes.uses / sums[:, splits.side] + 1e-30) - np.log1p(stopping)[:, None] / 2
        self._prior = splits.prior[self.candidates.stem] + np.log(lexemes * stopping)[self.candidates.cls]
        self._prior += self._typicality(classes.members, parameters.smoothing)
        fit = self.sightings * sum(logs[self.cls, own[self.split]] for own in splits.affix)
        # Gains are measured against a word's being the only form that was seen of some lexeme.
        alone = np.exp(self._prior[self.candidate] + fit + log_factorial(splits.sightings)[self.word])
        stranger = total(self.word, alone, len(splits.counts)) + 1e-300
        self._fit = np.subtract(fit, np.log(stranger)[self.word], out=fit)
        self._joint = np.flatnonzero(np.bincount(self.candidate)[self.candidate] > 1)
        self.won = self._share_out()
        """The claims of the lexemes that have several words."""
        taken = marked(self.word[self.won], len(stranger))[self.word]
        alone *= ~taken
        self.chance: Floats = alone / (total(self.word, alone)[self.word] + 1e-300)
        """The posterior of each claim: 1 if it won, and shared out for a word that no lexeme won."""
        self.chance[self.won] = 1

    def _typicality(self, members: Members, smoothing: float) -> Floats:
        """By candidate, the log of how much commoner its stem's edges are in its class than anywhere."""
        stem, cls, own = self.candidates
        size, stems = len(self.classes.uses), len(self.splits.sizes)
        keys, wanted = cls * stems + stem, members.cls * stems + members.stem
        place = np.searchsorted(keys, wanted).clip(max=len(keys) - 1)
        own = total(place, members.weight * (keys[place] == wanted), len(keys))
        others = total(members.cls, members.weight, size)[cls] - own

        def odds(edge: Ints, prior: Floats | float, doubt: float) -> Floats:
            usual = total(edge)
            seen = total(members.cls * len(usual) + edge[members.stem], members.weight, size * len(usual))
            mine = edge[stem]
            ratio = (seen[cls * len(usual) + mine] - own).clip(0) * (stems / usual.clip(1))[mine]
            return np.asarray((ratio + doubt * prior) / (others + doubt))

        first, last, last_two = self.splits.edges
        return np.asarray(
            np.log(odds(last_two, odds(last, 1, smoothing), 10 * smoothing) * odds(first, 1, 5 * smoothing))
        )

    def _gains(self, claims: Ints, group: Ints, examples: Ints) -> Floats:
        """The log odds that each group of claims, all of one candidate, is a lexeme and not strangers."""
        shared = total(group, self._fit[claims]) + log_factorial(total(group, self.sightings[claims]))
        return np.asarray((self._prior[self.candidate[claims[examples]]] + shared) * (np.bincount(group) > 1))

    def _share_out(self) -> Ints:
        claims, won, words = self._joint, [self._joint[:0]], len(self.splits.counts)
        while len(claims):
            group, own = runs(self.candidate[claims]), self.sightings[claims]
            claims = claims[self._fit[claims] + own * np.log(total(group, own)[group] + (1 - own) / 2) > 0]
            group = runs(self.candidate[claims])
            gain = self._gains(claims, group, firsts(group))[group] - group * 1e-9
            claims, group, gain = claims[gain > 0], group[gain > 0], gain[gain > 0]
            word = self.word[claims]
            winning = total(group, gain < highest(word, gain, words)[word])[group] == 0
            won.append(claims[winning])
            claims = claims[~marked(word[winning], words)[word]]
        return np.sort(np.concatenate(won))

    def accounts(self) -> tuple[Ints, Ints, Floats]:
        """For each lexeme of several words, every candidate that has two or more of them, and its gain."""
        owner = np.full(len(self.splits.counts), -1)
        owner[self.word[self.won]] = self.candidate[self.won]
        found = []
        # A class at a time, which bounds the memory.
        for claims in np.split(self._joint, firsts(self.cls[self._joint])[1:]):
            claims = claims[owner[self.word[claims]] >= 0]
            owners = owner[self.word[claims]]
            group, examples = numbered(owners * len(self._prior) + self.candidate[claims])
            gains = self._gains(claims, group, examples)
            examples = examples[gains != 0]
            found.append((owners[examples], self.candidate[claims[examples]], gains[gains != 0]))
        lexemes, candidates, gains = map(np.concatenate, zip(*found, strict=True))
        return lexemes, candidates, gains

    def expected(self) -> tuple[Floats, Floats]:
        """The M-step's `uses` and `sizes`."""
        uses, weights = self.classes.uses, self.chance * self.sightings
        sides = (
            total(self.cls * uses.shape[1] + own[self.split], weights, uses.size) for own in self.splits.affix
        )
        forms = total(self.candidate, self.chance).clip(1)[self.candidate]
        sizes = [total(self.cls, self.chance / forms, len(uses)) + 1, total(self.cls, weights, len(uses)) + 2]
        return np.add(*sides).reshape(uses.shape), np.array(sizes).T
