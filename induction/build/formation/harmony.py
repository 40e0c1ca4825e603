"""Vowel harmony between a word and what follows it."""

from __future__ import annotations

from collections import Counter
from collections.abc import Collection, Sequence
from math import comb, log

_AVOIDED, _CHANCE = 0.6, 0.002
"""A vowel is avoided if it has so much of the share that chance would give it, and that is so unlikely."""


def last_vowel(word: str, vowels: Collection[str]) -> str:
    return next((letter for letter in reversed(word) if letter in vowels), "")


def harmony(shown: Sequence[str], possible: Sequence[str], vowels: Collection[str]) -> tuple[str, str]:
    """The last vowels that the `shown` words keep to, and the others. Both are empty if it may be chance."""
    seen, usual = (Counter(last_vowel(word, vowels) for word in words) for words in (shown, possible))
    after = {x for x, n in seen.items() if x and n / len(shown) >= _AVOIDED * usual[x] / len(possible)}
    kept, share = sum(seen[x] for x in after), sum(usual[x] for x in after) / len(possible)
    if not share or log(comb(len(shown), kept)) + kept * log(share) > log(_CHANCE):
        return "", ""
    return "".join(sorted(after)), "".join(sorted({x for x in vowels if len(x) == 1} - after))
