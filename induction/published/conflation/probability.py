"""From scores to probabilities (sections 3.3 and 3.4).

The scores of a rule's pairs are a mixture: unrelated words score N(0, 1), and related ones have a normal
distribution of their own. Nearly all pairs of English `~s`/`~` are related, so a middling score is enough
there; hardly any of `s~`/`~` are, so `spark`/`park` would need a very high one.
"""

from __future__ import annotations

from collections import defaultdict
from typing import NamedTuple

import numpy as np
from scipy.special import expit, log_ndtr

from induction.published.conflation.candidates import Candidates
from induction.published.conflation.sets import Circumfix
from induction.published.conflation.text import Floats, Ints

_ROUNDS = 40
_PRIOR_PAIRS = 3
"""A rule is fitted as if it also had this many unrelated pairs, and this many typical related ones."""
_LEAST_MEAN = 2.0
"""Related pairs that scored less than this on average could not be told from unrelated ones."""


class Mixture(NamedTuple):
    """For each rule, the share of its pairs that are related, and their scores' distribution."""

    share: Floats
    mean: Floats
    deviation: Floats

    @classmethod
    def fit(cls, scores: Floats, rule: Ints) -> Mixture:
        """Expectation maximisation, for all rules at once."""
        pairs = np.bincount(rule) + _PRIOR_PAIRS
        related = expit(2 * (scores - _LEAST_MEAN))
        for _ in range(_ROUNDS):
            weight = np.bincount(rule, related)
            mean = np.maximum(_shrunk_mean(scores, rule, related), _LEAST_MEAN)
            deviation = np.sqrt(np.maximum(_shrunk_mean((scores - mean[rule]) ** 2, rule, related), 1))
            mixture = cls(np.maximum(weight / pairs, 1e-9), mean, deviation)
            density = (scores**2 - mixture._standard(scores, rule) ** 2) / 2 - np.log(deviation)[rule]
            related = expit(mixture._log_odds[rule] + density)
        return mixture

    def probability(self, scores: Floats, rule: Ints) -> Floats:
        """Of the pairs expected to score this much or more, the share that are related."""
        tails = log_ndtr(-self._standard(scores, rule)) - log_ndtr(-scores)
        probability: Floats = expit(self._log_odds[rule] + tails)
        return probability

    @property
    def _log_odds(self) -> Floats:
        return np.log(self.share / (1 - self.share))

    def _standard(self, scores: Floats, rule: Ints) -> Floats:
        return (scores - self.mean[rule]) / self.deviation[rule]


def _shrunk_mean(values: Floats, rule: Ints, weights: Floats) -> Floats:
    overall = values @ weights / max(float(weights.sum()), 1e-9)
    total = np.bincount(rule, values * weights) + _PRIOR_PAIRS * overall
    mean: Floats = total / (np.bincount(rule, weights) + _PRIOR_PAIRS)
    return mean


def orthographic_probability(candidates: Candidates, weight: float) -> Floats:
    """For each pair, how its rule's frequency compares with the best rules of the same two circumfixes."""
    sizes = np.bincount(candidates.rule).tolist()
    best: dict[Circumfix, int] = defaultdict(int)
    for rule, size in zip(candidates.rules, sizes, strict=True):
        for circumfix in rule:
            best[circumfix] = max(best[circumfix], size)
    rivals = np.array([best[one] + best[other] for one, other in candidates.rules])
    probability: Floats = (2 * weight * np.array(sizes) / rivals)[candidates.rule]
    return probability


def noisy_or(one: Floats, other: Floats) -> Floats:
    return one + other - one * other
