"""Word families: the splits of each word compete, and the stem that most other words share wins.

`evlerde` could be `ev-lerde`, `evler-de` or `evlerd-e`. A split is likely when other words have its stem and
other shared stems have its affixes. The two are estimated in turn, each time with the word's own vote left
out, so that a word cannot vouch for itself. Were `evler-de` to win, `evler` is then followed to `ev`.
"""

from __future__ import annotations

import numpy as np

from induction.default.arrays import Floats, Ints, highest, numbered, total, winners
from induction.default.splits import Splits

ROUNDS = 10
FEWEST_STEMS = 3
"""An affix needs this many shared stems."""
DISCOUNT = 2.0
"""The stems of each affix that are put down to accident."""
POWER = 2.5
"""How steeply a large family draws words from a small one."""


class _Affixes:
    """The affixes on one side of some splits."""

    def __init__(self, affix: Ints, neighbour: Ints) -> None:
        self._empty = affix == 0
        self._affix, _ = numbered(affix)
        self._context, examples = numbered(self._affix * (neighbour.max() + 1) + neighbour)
        self._owner = self._affix[examples]

    def likelihood(self, credit: Floats, discount: float) -> Floats:
        """An affix that nearly always meets the same stem letter was cut late, and counts less."""
        counts = total(self._affix, credit)
        commonest = highest(self._owner, total(self._context, credit), len(counts)) / (counts + 1e-9)
        varied = np.minimum(1, 2 * (1 - commonest)) ** 2
        others = np.maximum(counts[self._affix] - credit - discount, 0)
        return np.asarray(
            np.where(self._empty, others + 1, others * varied[self._affix]) / (counts.sum() + 1)
        )


def best_splits(splits: Splits) -> Splits:
    """The likeliest split of each word."""
    for side in ("prefix", "suffix"):
        affix = getattr(splits, side)
        splits = splits[(total(affix, splits.shared)[affix] >= FEWEST_STEMS) | (affix == 0)]
    letters = splits.vocabulary.letters
    edges = ((splits.prefix, letters[splits.start]), (splits.suffix, letters[splits.end - 1]))
    sides = [_Affixes(affix, neighbour) for affix, neighbour in edges if affix.any()]
    stem, _ = numbered(splits.stem)
    accident = np.exp(splits.chance)
    belief = 1 / total(splits.word)[splits.word]
    for step in range(ROUNDS):
        others = np.maximum(total(stem, belief)[stem] - belief, 0)
        support = others**POWER * splits.trust
        credit = belief * np.minimum(others, 1) * support / (support + 10 * accident)
        score = support + accident
        for affixes in sides:
            score *= affixes.likelihood(credit, DISCOUNT if step > 1 else 0)
        belief = score / total(splits.word, score)[splits.word]
    return splits[winners(splits.word, belief)]


def on_both_sides(suffixed: Splits) -> Splits:
    """The splits whose prefix and whose suffix each won a few words on its own side."""
    prefixed = Splits.of(suffixed.vocabulary, prefixes=True)
    prefixes = total(best_splits(prefixed).prefix, size=len(prefixed) + 1) >= FEWEST_STEMS
    suffixes = total(best_splits(suffixed).suffix, size=len(suffixed) + 1) >= FEWEST_STEMS
    prefixes[0] = suffixes[0] = True
    return prefixed[prefixes[prefixed.prefix]].crossed(suffixed[suffixes[suffixed.suffix]])


def families(splits: Splits) -> Splits:
    """One split for each word that shares its stem, with the words of a family together."""
    best = best_splits(splits)
    vocabulary = best.vocabulary
    words = vocabulary.fingerprints(vocabulary.starts, vocabulary.ends)
    order = np.argsort(words)
    before, after = best.start - vocabulary.starts, vocabulary.ends - best.end
    start, end = best.start, best.end
    for _ in range(4):
        stems = vocabulary.fingerprints(start, end)
        word = order[np.searchsorted(words[order], stems).clip(max=len(words) - 1)]
        split_again = (words[word] == stems) & best.shared[word]
        start, end = start + split_again * before[word], end - split_again * after[word]
    followed = Splits.at(vocabulary, best.word, start, end)
    order = np.argsort(followed.stem, kind="stable")
    return followed[order[followed.shared[order]]]
