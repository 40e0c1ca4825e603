"""Stems that swallowed an obligatory ending, cut again.

A Swahili verb that is only ever seen with the final vowel `a` gives no sign of where its stem ends, so
`alimwambia` and `wakaambia` seem to have no suffix, like nouns. Their prefixes are those of a kind whose
words nearly all have a suffix, and `a` is one of its suffixes, so the stem is `ambi`.
"""

from __future__ import annotations

from collections import Counter

import numpy as np

from induction.default.arrays import Floats, Ints, Mask, numbered, total
from induction.default.splits import SHORTEST_STEM, Splits

BARE = 0.2
"""A kind has obligatory endings when fewer of its words than this share have none."""
COMMON = 0.05
"""The share of a kind's words that makes an ending worth looking for in stems."""


def recut(words: Splits, kind: Ints) -> Splits:
    """The words, with those of a family together, given the kind of each."""
    family, _ = numbered(words.stem)
    endless = (total(family, words.suffix > 0) == 0)[family]
    stems, end = words.stems(), words.end.copy()
    for number in np.unique(kind):
        own = kind == number
        if (words.suffix[own] == 0).mean() >= BARE:
            continue
        counts = Counter(words[own].suffixes())
        endings = [ending for ending, n in counts.most_common() if ending and n >= COMMON * own.sum()]
        odds = total(family, _log_shares(words.prefix, own) - _log_shares(words.prefix, endless & ~own))
        for row in np.flatnonzero(endless & (odds > 0)[family]):
            cut = next((len(e) for e in endings if stems[row][SHORTEST_STEM:].endswith(e)), 0)
            end[row] = words.end[row] - cut
    again = Splits.at(words.vocabulary, words.word, words.start, end)
    return again[np.argsort(again.stem, kind="stable")]


def _log_shares(prefix: Ints, among: Mask) -> Floats:
    """For each word, how usual its prefix is among some of the words."""
    return np.asarray(np.log((total(prefix, among) + 0.1)[prefix] / (among.sum() + 1)))
