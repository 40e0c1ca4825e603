"""Which sides of the word inflect, judged by the best-supported pairs of affixes on each.

A pair counts by the stems that it shares, and by how far each of its affixes implies the other. English `re-`
shares few stems with the bare word, and most words lack it. Tsez `b-` and `r-` share many, and a verb that
has one has the other.
"""

from __future__ import annotations

from collections.abc import Mapping
from itertools import islice

from grammars.model import Affixes
from induction.default.endings import Endings
from induction.default.pairs import Pairs
from induction.default.splits import Splits
from induction.default.vocabulary import Vocabulary

SAMPLE = 8000
"""The commonest words, which are enough to tell what kind of language a corpus is in."""
PREFIXING = 0.0075
"""What the prefixes' evidence, times its ratio to the suffixes', must reach."""
SUFFIXING = 0.1
"""The ratio to the prefixes' evidence below which the suffixes are ignored."""
LONGEST = 4
"""In a language of long endings, its roots look like prefixes of them. Real affixes are shorter."""


def mirrored(counts: Mapping[str, int]) -> dict[str, int]:
    """The words spelled backwards, which turns prefixes into suffixes."""
    return {word[::-1]: count for word, count in counts.items()}


def commonest(counts: Mapping[str, int]) -> dict[str, int]:
    return dict(islice(counts.items(), SAMPLE))


def inflecting_sides(counts: Mapping[str, int]) -> Affixes:
    sample = commonest(counts)
    prefixing = _evidence(mirrored(sample))
    suffixing = _evidence(sample)
    if prefixing**2 <= PREFIXING * suffixing:
        return "suffix"
    return "prefix" if suffixing < SUFFIXING * prefixing else "both"


def _evidence(counts: Mapping[str, int]) -> float:
    """The strength of the three best pairs of suffixes, per word."""
    pairs = Pairs(Endings(Splits.of(Vocabulary(counts))), 100)
    strengths = [
        pairs.support[one, other] * min(1, pairs.implication((one,), other), pairs.implication((other,), one))
        for one, other in islice(pairs.seeds(), 10)
        if max(len(pairs.spelled[one]), len(pairs.spelled[other])) <= LONGEST
    ]
    return float(sum(sorted(strengths)[-3:]) / len(counts))
