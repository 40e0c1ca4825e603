"""Vowels and consonants, told apart by the fact that they alternate.

In `casa` and `perro`, `a`, `e` and `o` stand beside `c`, `s`, `p` and `r` and not beside one another. The
letters are parted so that most neighbours fall on different sides, by the lowest eigenvector of their
adjacency. The vowels are the side that makes do with fewer letters.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from grammars.orthography import APOSTROPHES

_SAMPLE = 4000
_COMMON = 0.005
_CLEARLY = 0.25
"""How far towards the vowels' side a letter must be, as a share of the average there."""


def find_vowels(words: Sequence[str]) -> frozenset[str]:
    """The vowels of some words, in which every letter is one character."""
    text = " ".join(words[:: 1 + len(words) // _SAMPLE])
    places = {letter: place for place, letter in enumerate(sorted(set(text) - {" ", *APOSTROPHES}))}
    beside = np.zeros((len(places), len(places)))
    for (one, other), count in Counter(pairwise(text)).items():
        if one != other and one in places and other in places:
            beside[places[one], places[other]] += count
    if not beside.any():
        return frozenset()
    beside += beside.T
    # The square root keeps one common affix, such as `ing`, from making `g` a vowel. The constant keeps
    # a few stray words in another script from being the clearest division.
    weights = np.sqrt(beside)
    scale = np.sqrt(weights.sum(axis=1) + 0.2 * weights.sum() / len(places))
    sides = np.linalg.eigh(weights / scale / scale[:, None])[1][:, 0] / scale
    totals = beside.sum(axis=1)
    if np.sign(sides[totals > _COMMON * totals.sum()]).sum() > 0:
        sides = -sides
    typical = np.average(sides[sides > 0], weights=totals[sides > 0] + 1)
    return frozenset(letter for letter, place in places.items() if sides[place] > _CLEARLY * typical)
