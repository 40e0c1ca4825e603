"""Local syntactic context (section 3.5).

The accepted pairs of English `~s`/`~` have `are`, `these` and `two` near their first word, and `a`, `is` and
`this` near their second. That is the rule's signature. `pads`/`pad`, which meaning alone left in doubt, is
accepted if its own neighbours match the signature far better than those of two random words do.
"""

from __future__ import annotations

import numpy as np
from scipy import sparse

from grammars.progress import Progress, silent
from induction.published.conflation.candidates import Candidates
from induction.published.conflation.probability import Mixture
from induction.published.conflation.semantics import RANDOM_WORDS
from induction.published.conflation.text import Flags, Floats, Ints, Sparse, Text, unit_rows

_OFFSETS = [-2, -1, 1, 2]
_SIGNIFICANT = 3.0
_SIGNATURE = 100
_FEWEST_ACCEPTED = 2
"""A signature from one pair would describe its words and not their rule."""


def collocates(text: Text, rows: int) -> Sparse:
    """For each word, 1 for the words that stand near it too often for chance, and -1 for too seldom."""
    counts = text.neighbours(rows, rows + 1, _OFFSETS)[:, :rows]
    windows, share = text.counts[:rows] * len(_OFFSETS), text.counts[:rows] / len(text.tokens)
    found = counts.tocoo()
    expected = windows[found.row] * share[found.col]
    often = (found.data - expected >= _SIGNIFICANT * np.sqrt(expected)) & (found.data > 1)
    signs = sparse.csr_array((np.ones(often.sum()), (found.row[often], found.col[often])), counts.shape)
    # A count can fall three deviations short only where nine or more were expected.
    reach = np.searchsorted(-share, -(_SIGNIFICANT**2) / windows, side="right")
    row = np.repeat(np.arange(rows), reach)
    column = np.arange(len(row)) - np.repeat(np.cumsum(reach) - reach, reach)
    expected = windows[row] * share[column]
    seldom = expected - counts[row, column] >= _SIGNIFICANT * np.sqrt(expected)
    return signs - sparse.csr_array((np.ones(seldom.sum()), (row[seldom], column[seldom])), counts.shape)


def signature(signs: Sparse, words: Ints) -> Floats:
    """The collocates that most of some words have, as a vector of length 1."""
    votes = signs[words].sum(axis=0)
    votes[np.argsort(-np.abs(votes), kind="stable")[_SIGNATURE:]] = 0
    return unit_rows(votes)


def syntactic_probability(
    text: Text, rows: int, candidates: Candidates, accepted: Flags, progress: Progress = silent
) -> Floats:
    """For each pair not yet accepted, the probability that it behaves as its rule's accepted pairs do."""
    signs = collocates(text, rows)
    own = sparse.diags_array(1 / np.sqrt(np.maximum(abs(signs).sum(axis=1), 1))) @ signs
    random = np.random.default_rng(0).integers(rows, size=(2, RANDOM_WORDS))
    bounds = np.searchsorted(candidates.rule, np.arange(len(candidates.rules) + 1))
    scores = np.full(len(accepted), np.nan)
    known = np.flatnonzero(np.bincount(candidates.rule, accepted) >= _FEWEST_ACCEPTED)
    for done, rule in enumerate(known):
        progress("Comparing local contexts", done / len(known))
        pairs = np.arange(bounds[rule], bounds[rule + 1])
        words = np.array([candidates.first[pairs], candidates.second[pairs]])
        fits = [own @ signature(signs, side[accepted[pairs]]) for side in words]
        cosine, by_rule = ((fits[0][some[0]] + fits[1][some[1]]) / 2 for some in (words, random))
        by_pair = (own[words[0]] @ own[random[0]].T + own[words[1]] @ own[random[1]].T).toarray() / 2
        scores[pairs] = np.minimum(_standard(cosine, by_rule), _standard(cosine, by_pair))
    probability = np.zeros(len(accepted))
    judged = ~np.isnan(scores) & ~accepted
    if judged.any():
        judged_scores, rules = scores[judged], candidates.rule[judged]
        probability[judged] = Mixture.fit(judged_scores, rules).probability(judged_scores, rules)
    return probability


def _standard(cosines: Floats, random: Floats) -> Floats:
    scores: Floats = (cosines - random.mean(axis=-1)) / np.maximum(random.std(axis=-1), 1e-6)
    return scores
