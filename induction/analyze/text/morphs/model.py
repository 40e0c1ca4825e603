"""A hidden semi-Markov model that cuts each word type into prefixes, one root and suffixes.

Objective: the leave-one-out likelihood of the word types, raised by EM. A morph's probability in a role is

    n / N * P0(morph) ** (w / n)

where `n` is 1 plus its expected uses by other words, `N` is the role's total, and `P0` spells it by letter
bigrams and a length. The exponent `1 / n` is minimum description length's: a morph's spelling is paid for
once and shared among its users. So `evlerde` is `ev-ler-de` because three morphs that many words pay for cost
less than one that it would pay for alone. `w` is 1 for affixes, and less for roots.

A word whose analysis is given has no other path, and its morphs count like any others.
"""

from __future__ import annotations

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from grammars.progress import Progress, portion
from induction.analyze.given import Given
from induction.analyze.text.morphs.arcs import PREFIX, ROOT, SUFFIX, Arcs, arcs_around, every_arc
from induction.analyze.text.morphs.lattice import Lattice
from induction.analyze.text.morphs.spelling import Spelling
from induction.analyze.text.parameters import Parameters
from induction.arrays import Floats, Ints, log_factorial, marked, total, winners

_TRANSITIONS = np.array([[0.2, 0.8, 0, 0], [0, 0, 0.6, 0.4], [0, 0, 0.4, 0.6], [0.3, 0.7, 0, 0]])
"""Where EM starts: from a prefix, a root, a suffix and the word's edge, to each of the same."""


class Morphs(NamedTuple):
    """The posterior over each word's cuts."""

    spelling: Spelling
    cuts: Floats
    """Two rows, by place: the chance that a prefix ends there, and that a suffix starts."""
    roots: Ints
    """Two rows, by word: where its likeliest root starts, and where it ends."""

    def first(self, words: int) -> Morphs:
        """The same for the first so many words."""
        if words >= len(self.spelling.words):
            return self
        spelling = Spelling(self.spelling.words[:words])
        return Morphs(spelling, self.cuts[:, : len(spelling.word)], self.roots[:, :words])


class _Fit(NamedTuple):
    arcs: Arcs
    posteriors: Floats
    transitions: Floats


def cut_words(
    spelling: Spelling, given: Mapping[int, Given], parameters: Parameters, progress: Progress
) -> Morphs:
    """The words come commonest first. `given` has the analyses to hold fixed, by the numbers of their words.

    The affixes are found in the commonest words. In a larger vocabulary, a few more rounds then find the
    roots of the rest.
    """
    size, longest, rounds = len(spelling.words), parameters.longest_morph, parameters.morph_rounds
    sample = (np.arange(size) < parameters.sample) | marked(np.fromiter(given, np.int64), size)
    arcs = every_arc(spelling, sample, given, longest)
    fit = _fit(
        spelling, arcs, np.zeros(len(arcs.role)), _TRANSITIONS, rounds, parameters, portion(progress, 0, 0.6)
    )
    if not sample.all():
        counts = total(arcs.morph, fit.posteriors)[arcs.morph]
        arcs, counts = arcs_around(spelling, arcs, counts, given, longest)
        fit = _fit(
            spelling, arcs, counts, fit.transitions, rounds // 4, parameters, portion(progress, 0.6, 1)
        )
    (role, start, end, _), posteriors, places = arcs, fit.posteriors, len(spelling.word)
    cuts = (
        total(end, posteriors * (role == PREFIX), places),
        total(start, posteriors * (role == SUFFIX), places),
    )
    roots = np.flatnonzero(role == ROOT)
    best = roots[winners(spelling.word[start[roots]], posteriors[roots])]
    return Morphs(spelling, np.array(cuts), np.array([start[best], end[best]]))


def _fit(
    spelling: Spelling,
    arcs: Arcs,
    counts: Floats,
    transitions: Floats,
    rounds: int,
    parameters: Parameters,
    progress: Progress,
) -> _Fit:
    """EM, from some `counts` of each arc's affix."""
    role, start, end, morph = arcs
    roots, length = np.flatnonzero(role == ROOT), end - start
    size = int(np.count_nonzero(length[roots] == spelling.lengths[spelling.word[start[roots]]])) + 1
    lengths = np.arange(spelling.lengths.max() + 1)
    poisson = lengths * np.log(parameters.root_length) - parameters.root_length - log_factorial(lengths)
    weight = parameters.root_weight * (size / 2000) ** -parameters.root_decay
    letters = spelling.chance(start, end)
    spelled, plain = letters + length * np.log(0.5), weight * (letters[roots] + poisson[length[roots]])
    edges = spelling.letters[start[roots]], spelling.letters[end[roots] - 1]
    # At first a root is shared by every word that has its letters.
    users, totals = 1 + counts, np.full(3, float(size))
    users[roots], spelled[roots] = total(morph[roots])[morph[roots]], plain
    lattice, uses = Lattice(spelling, arcs), counts
    for number in range(rounds):
        progress("Cutting the words into morphs", number / rounds)
        posteriors, seen = lattice.posteriors(users * np.exp(spelled / users) / totals[role], transitions)
        seen += 1e-3 * _TRANSITIONS
        transitions = seen / seen.sum(1, keepdims=True)
        # Words that copy one another's cuts would swap them for ever without this damping.
        uses = (uses + posteriors) / 2 if number else posteriors
        counts = total(morph, uses)[morph]
        users, totals = 1 + counts - uses, seen.sum(1) + 1
        types = uses[roots] / np.maximum(counts[roots], 1)
        spelled[roots] = plain + sum(_edge_odds(x, types, spelling.shares, parameters) for x in edges)
    return _Fit(arcs, posteriors, transitions)


def _edge_odds(letter: Ints, types: Floats, usual: Floats, parameters: Parameters) -> Floats:
    """The log of how much commoner each letter is at one edge of the roots than anywhere."""
    doubt = 2 * parameters.smoothing
    return np.asarray(
        np.log((total(letter, types, len(usual)) / usual + doubt) / (types.sum() + doubt))[letter]
    )
