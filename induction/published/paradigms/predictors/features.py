"""What a predictor sees of a lemma: hashed letter n-grams around a span, and the shape of the whole word.

At the first `e` of `schleichen` the n-grams include `l[e]`, `[e]i` and `ich` one letter on. As a whole, the
Finnish `kenkä` ends in `kä`, has the vowels `eä`, and has the pattern `CVCCV`.
"""

from __future__ import annotations

from collections.abc import Sequence
from hashlib import blake2b

import numpy as np

from induction.alignment import code_points
from induction.published.paradigms.predictors.linear import Indexes, Keys

_REACH, _LONGEST = 5, 4
_EDGE = 0x110000
_MIX = np.uint64(0x9E3779B97F4A7C15)


def windows(lemmas: Sequence[str], lemma: Indexes, start: Indexes, end: Indexes) -> Keys:
    """For each span, the 1- to 4-grams from five letters before it to five after, with their offsets.

    The span counts as one letter, and so does the edge of the word.
    """
    codes = np.pad(code_points(lemmas), ((0, 0), (_REACH, _REACH))).astype(np.uint64)
    codes[:, _REACH - 1] = codes[np.arange(len(lemmas)), [_REACH + len(one) for one in lemmas]] = _EDGE
    steps = np.arange(_REACH)
    places = np.hstack([start[:, None] + steps, start[:, None] + _REACH, end[:, None] + _REACH + steps])
    window = codes[lemma[:, None], places]
    window[start == end, _REACH] = _EDGE
    grams = np.arange(1, 2 * _REACH + 2, dtype=np.uint64) * _MIX
    inside, found = np.ones(window.shape, bool), []
    for skip in range(_LONGEST):
        letters = window[:, skip:]
        grams = (grams[..., : letters.shape[1]] ^ letters) * _MIX
        inside = inside[:, : letters.shape[1]] & (letters > 0)
        found.append(np.where(inside, grams, np.uint64(0)))
    return np.hstack(found)


def outlines(lemmas: Sequence[str], vowels: frozenset[str]) -> Keys:
    """For each lemma, the features of the word as a whole."""
    described = [_outline(lemma, vowels) for lemma in lemmas]
    keys = np.zeros((len(lemmas), max(map(len, described))), np.uint64)
    for row, names in zip(keys, described, strict=True):
        digests = b"".join(blake2b(name.encode(), digest_size=8).digest() for name in names)
        row[: len(names)] = np.frombuffer(digests, "<u8")
    return keys


def _outline(lemma: str, vowels: frozenset[str]) -> list[str]:
    word = lemma.lower()
    pattern = "".join("V" if letter in vowels else "C" for letter in word)
    tier = "^" + "".join(letter for letter in word if letter in vowels)
    recent = list(dict.fromkeys(reversed(tier)))
    syllables = ("C" + pattern).count("CV")
    return [
        "bias",
        f"capital {word != lemma}",
        f"syllables {min(syllables, 5)}",
        *(f"end {word[-n:]}" for n in range(1, min(len(word), 9) + 1)),
        # Longer endings count twice: a compound inflects like its last part.
        *(f"end {word[-n:]}" for n in range(3, min(len(word), 8) + 1)),
        *(f"start {word[:n]}" for n in range(1, min(len(word), 5) + 1)),
        *(f"vowels {tier[-n:]}" for n in range(1, min(len(tier), 3) + 1)),
        *(f"has {vowel}" for vowel in sorted(set(tier[-3:]))),
        *(f"recent {recent[n]} before {sorted(recent[:n])}" for n in range(min(len(recent), 4))),
        *(f"pattern {('^' + pattern)[-n:]}" for n in range(2, min(len(word) + 1, 7) + 1)),
        *(f"syllables {min(syllables, 4)} {word[-n:]}" for n in range(1, min(len(word), 2) + 1)),
    ]
