"""From related pairs to conflation sets in which each word stands once.

The paper gives each word its own set, the words related to it. A lexeme needs sets that do not overlap, and
joining all linked words would chain `cars` to `caring` by one wrong link. So two sets join, likeliest link
first, only if more than half of the pairs between them are related.
"""

from __future__ import annotations

from collections.abc import Mapping
from itertools import product
from typing import NamedTuple

Circumfix = tuple[str, str]
"""A prefix and a suffix. Either may be empty."""


class ConflationSet(NamedTuple):
    words: list[str]
    """Recoded, so that each character is one letter."""
    confidence: float


def minimal(one: Circumfix, other: Circumfix) -> bool:
    """Whether the stem is all that two words share: `cars`/`car` belongs to `~s`/`~`, not to `~rs`/`~r`."""
    return not (one[0] and one[0][-1:] == other[0][-1:]) and not (one[1] and one[1][:1] == other[1][:1])


def conflation_sets(related: Mapping[tuple[str, str], float]) -> list[list[str]]:
    """The sets of two words or more, from the accepted pairs (each in order) and their probabilities."""
    set_of = {word: [word] for pair in related for word in pair}
    for first, second in sorted(related, key=lambda pair: (-related[pair], pair)):
        one, other = set_of[first], set_of[second]
        if one is other:
            continue
        if 2 * sum((min(pair), max(pair)) in related for pair in product(one, other)) > len(one) * len(other):
            one += other
            set_of.update(dict.fromkeys(other, one))
    return sorted(sorted(words) for word, words in set_of.items() if len(words) > 1 and words[0] == word)
