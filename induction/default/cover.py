"""Words shared out among lexemes, so that the vocabulary is as likely as it can be made.

Every stem in every class is a bid for the words that it would explain. Its gain is the log odds that they
are one lexeme and not as many strangers. That rises with a stem too long to be shared by accident, and falls
with each cell that so common a lexeme should have shown: `mesa` 80 times and `mesas` 20, with no `meso`, are
a noun and not an adjective. The best bids win, and the others bid again for the words that are left.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from induction.default.arrays import Floats, Ints, Mask, highest, log_expm1, marked, runs, total, winners
from induction.default.company import Company
from induction.default.endings import Endings
from induction.default.paradigms import RICH, Paradigm

KINSHIP = 5.0
"""The most that a shared stem can prove, in log odds. Words with one long stem may still be two lexemes."""
UNINFLECTED = 0.3
"""A guess at the share of the words that are in no class."""
MOST_MISFIT = 8
"""The most that a word's company can tell against a class, in log odds."""
LOPSIDED = 20
"""A form this many times commoner than all the rest may be another word, as `not` is beside `nots`."""


class Cover(NamedTuple):
    claims: Ints
    """The winning claims, at most one for a word."""
    gains: Floats
    """For each bid, its gain if it won, and otherwise 0."""


class Bids:
    """A claim is one word in one cell of one bid. Columns that do not say otherwise are by claim.

    With `company`, a claim also loses by how much better its word's neighbours suit some other claim.
    """

    def __init__(self, index: Endings, paradigms: list[Paradigm], company: Company | None = None) -> None:
        self.index, self.paradigms = index, paradigms
        splits, size = index.splits, index.vocabulary.size
        self.rich = np.array([len(paradigm.cells) >= RICH for paradigm in paradigms])
        """By class."""
        rows, rates, priors = [], [], []
        for paradigm in paradigms:
            rate = total(paradigm.cells, paradigm.rates, len(index.words))
            found = index.with_endings(paradigm.cells)
            rows.append(found)
            rates.append(rate[splits.suffix[found]])
            priors.append(np.log(2 * len(paradigm.stems) / size) + index.typicality(paradigm.stems, found))
        self.row, self.rate = np.concatenate(rows), np.concatenate(rates)
        self.cls = np.repeat(np.arange(len(rows)), list(map(len, rows)))
        self.word = splits.word[self.row]
        self._weight = index.vocabulary.weights[self.word]
        prior = np.minimum(np.concatenate(priors) + splits.chance[self.row], 0)

        # A stranger is a word with no inflection, or the one form that was seen of some lexeme.
        whole = np.flatnonzero(splits.whole)
        uninflected = np.minimum(
            UNINFLECTED * np.exp(splits.chance[whole] + index.typicality(whole, whole)), 1
        )
        alone = np.exp(prior + log_expm1(self.rate * self._weight) - self._weight)
        stranger = np.log(uninflected + total(self.word, alone, size))[self.word]
        # Every bid for a word is lifted alike, so the limit of KINSHIP favours no cut over another.
        likeliest = winners(self.word, alone)
        excess = total(self.word[likeliest], np.maximum(0, -KINSHIP - splits.chance[self.row[likeliest]]))[
            self.word
        ]
        self._prior, self._stranger = prior + excess, stranger + excess

        self.bid = runs(splits.stem[self.row] * len(rows) + self.cls)
        self.size = int(self.bid[-1]) + 1
        self.joint = np.flatnonzero(np.bincount(self.bid)[self.bid] > 1)
        """The claims of the bids that have more than one, bid by bid."""
        self.heard = company is not None
        """Whether company had a say."""
        if company:
            self._stranger += self._misfit(company, rows)
        self.offers = self.gains(self.joint, self.bid[self.joint], self.size)
        """For each bid, its gain should it win all its words."""

    def _misfit(self, company: Company, rows: list[Ints]) -> Floats:
        splits, fits = self.index.splits, []
        for paradigm, found in zip(self.paradigms, rows, strict=True):
            cell = np.zeros(len(self.index.words), np.int64)
            cell[paradigm.cells] = np.arange(len(paradigm.cells)) + 1
            known = paradigm.forms
            fits.append(
                company.fit(
                    splits.word[known],
                    cell[splits.suffix[known]],
                    splits.word[found],
                    cell[splits.suffix[found]],
                )
            )
        fit = np.concatenate(fits)
        best = highest(self.word[self.joint], fit[self.joint], self.index.vocabulary.size)
        return np.clip(best[self.word] - fit, 0, MOST_MISFIT)

    def gains(self, claims: Ints, group: Ints, size: int = 0) -> Floats:
        """The gain of each group of claims, all from one bid, as a lexeme of those words alone."""
        sightings, forms = total(group, self._weight[claims], size), total(group, size=size)
        fit = log_expm1(self.rate[claims] * sightings[group]) - self._stranger[claims]
        gains = total(group, fit + self._prior[claims] / forms[group], size) - sightings
        counts = self.index.vocabulary.counts[self.word[claims]]
        rest = total(group, counts, size)[group] - counts
        lopsided = np.flatnonzero(counts > LOPSIDED * rest.clip(1))
        gains[group[lopsided]] -= 1.5 * np.log(counts[lopsided] / (LOPSIDED * rest[lopsided].clip(1)))
        return np.where(forms > 1, gains, -np.inf)

    def auction(self, claims: Ints) -> Cover:
        """In each round, every bid that is the best for all its words wins. Claims come as in `joint`."""
        won, gains = [claims[:0]], np.zeros(self.size)
        words = self.index.vocabulary.size
        while len(claims):
            lot = runs(self.bid[claims])
            offer = self.gains(claims, lot)[lot] - lot * 1e-10
            claims, lot, offer = claims[offer > 0], lot[offer > 0], offer[offer > 0]
            word = self.word[claims]
            winning = total(lot, offer < highest(word, offer, words)[word])[lot] == 0
            won.append(claims[winning])
            gains[self.bid[claims[winning]]] = offer[winning]
            claims = claims[~marked(word[winning], words)[word]]
        return Cover(np.concatenate(won), gains)

    def won_by(self, cover: Cover, cls: int) -> Ints:
        """The rows of the words that a class won."""
        return self.row[cover.claims].compress(self.cls[cover.claims] == cls)

    def of_classes(self, classes: Mask) -> Ints:
        return self.joint.compress(classes[self.cls[self.joint]])

    def without(self, cover: Cover, dropped: int, claims: Ints) -> Cover:
        """The cover once a class is dropped and `claims` remain. Only the words near it are bid for again."""
        won = cover.claims
        freed = marked(self.word[won[self.cls[won] == dropped]], self.index.vocabulary.size)
        interested = marked(self.bid[claims[freed[self.word[claims]]]], self.size)
        freed[self.word[claims[interested[self.bid[claims]]]]] = True
        undone = marked(self.bid[won[freed[self.word[won]]]], self.size)
        freed[self.word[won[undone[self.bid[won]]]]] = True
        again = self.auction(claims[freed[self.word[claims]]])
        return Cover(
            np.append(won[~undone[self.bid[won]]], again.claims), again.gains + cover.gains * ~undone
        )
