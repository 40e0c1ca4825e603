"""The builder's objective: a two-part description length, in bits (Rissanen 1978).

The first part writes the grammar: its affixes, conditions, rules, stems and classes. The second gives each
weighted form *from its lemma and tags*, so a form that the grammar gets wrong has to be spelled out, and each
free variant has to be chosen. Every step of the builder keeps a choice only if it lowers this sum.
"""

from __future__ import annotations

from collections.abc import Iterable
from math import lgamma, log, log2

LETTER = 4.0
"""One letter of an affix or a stem."""

ENTRY = 3.0
"""One line of the grammar, apart from its letters: an allomorph, a cell, a rule."""

NATURAL_CLASS = 2.5
"""Naming a class of sounds in a condition. It is cheaper than a letter, since there are few such classes."""

LETTER_IN_CONDITION = 5.5
"""Naming one letter there. It is dear, since many letters are tried and some fit by chance."""

WRONG_ALLOMORPH = 9.0
"""Saying that one host takes another of an affix's shapes than the conditions give it."""

STEM_CHANGE = 6.0
"""One substitution in a stem, apart from its letters."""

NAMED_STEM = 12.0
"""Listing a stem that no spelling rule would give, or a new name for stems."""

MEMBER = 6.0
"""Saying that a lexeme is in a smaller class than its citation form suggests."""

WRONG_FORM = 12.0
"""Pointing out a form that the grammar gets wrong, and correcting it. An answer has the weight 1."""

CLASS = 16.0
"""One more inflection class, apart from the affixes in which it differs."""


def spelling(letters: str) -> float:
    """The bits to write an affix, or any other entry with these letters."""
    return ENTRY + LETTER * len(letters)


def choices(weights: Iterable[float]) -> float:
    """The bits to say which of some alternatives each use takes, given how much each is used."""
    used = [weight for weight in weights if weight > 0]
    total = sum(used)
    return sum(weight * log2(total / weight) for weight in used)


def adaptive_choices(weights: Iterable[float], concentration: float = 0.5) -> float:
    """The same where the alternatives are not known beforehand: a Chinese restaurant process's code."""
    used = [weight for weight in weights if weight > 0]
    nats = lgamma(sum(used) + concentration) - lgamma(concentration)
    nats -= sum(min(weight, 1) * log(concentration) + lgamma(max(weight, 1)) for weight in used)
    return max(nats, 0) / log(2)
