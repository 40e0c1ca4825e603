"""The words whose answers will gain the most on new text.

An answer gains its own word's tokens, if we would have been wrong about them, and a share of the doubt about
the words that are like it: those with its lemma, its rewrite, its last letters or its capital. Each answer
that such a group already has, and each question before it in the batch, leaves less for the next to gain.
"""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from induction.analyze.lemmas.beliefs import Beliefs
from induction.analyze.lemmas.hashing import Mask, Table, key
from induction.asking.greedy import best_first

_TAGS, _LEAST = 0.7, 0.03
"""What wrong tags cost beside a wrong lemma, and the doubt that is left about any word."""

_NEW_CELL = 2.0
"""In tokens, the worth of a word whose ending no answer has shown, by the root of the words that share it."""

_SAME_LEMMA = 0.8
"""What is left of a word's worth once another form of its lemma is in the batch, and may settle it."""

_DISCOUNT = 0.6
"""A word comes so many times less in a new text than in the corpus (Good and Turing)."""


def by_gain(beliefs: Beliefs, wanted: Mask) -> Iterator[tuple[int, float]]:
    """The numbers of the `wanted` words, best question first, each with its gain in tokens."""
    own, vocabulary, answered = beliefs.analyses, beliefs.vocabulary, len(beliefs.answers)
    words, counts = vocabulary.strings, vocabulary.counts[own.word]
    lemma, tags = beliefs.lemma_chances, beliefs.tag_chances
    doubt = ((1 - lemma) + _TAGS * (1 - lemma * tags) + _LEAST) * wanted[own.word]
    # A name is less likely than another word to come again.
    doubt *= 1 - vocabulary.capitals[own.word] / 2
    gain, mass = doubt * np.maximum(counts - _DISCOUNT, 0), doubt * np.minimum(counts, 5)
    groups = []
    for weight, keys in (
        (0.2, own.lemma),
        (0.1, key(own.rule, words.last(own.word, 1))),
        (0.1, key(own.head, words.last(own.word, 3))),
        (0.03, words.last(own.word, 2)),
        (0.03, key(np.where(vocabulary.bands[1][own.word], -1, own.word))),
    ):
        numbers = Table(keys).numbers
        share = weight * (np.bincount(numbers, mass)[numbers] - mass) * np.sqrt(doubt)
        groups.append((numbers, share, np.bincount(numbers[:answered], minlength=len(numbers)) + 1.0))

    # One answer labels an ending that none has shown, for every lexeme. A second adds little.
    endings = Table(key(own.head, own.ending, own.after)).numbers
    is_new = ~beliefs.is_shown & ~own.is_word & wanted[own.word]
    lexemes = np.bincount(endings, is_new * beliefs.lemma_chances)[endings]
    novelty = _NEW_CELL * is_new * beliefs.lemma_chances * np.sqrt(np.maximum(lexemes - 1, 0))
    is_labelled, is_asked = np.zeros((2, len(endings)), np.bool_)
    lemmas = groups[0][0]

    def worth(row: int) -> float:
        shared = sum(share[row] / asked[numbers[row]] for numbers, share, asked in groups)
        whole = gain[row] + shared + novelty[row] * (not is_labelled[endings[row]])
        return float(whole * (_SAME_LEMMA if is_asked[lemmas[row]] else 1))

    rows = np.flatnonzero(wanted[own.word])
    gains = gain + novelty + sum(share / asked[numbers] for numbers, share, asked in groups)
    for row, now in best_first(zip(rows.tolist(), gains[rows].tolist(), strict=True), worth):
        yield int(own.word[row]), now
        is_labelled[endings[row]] = is_asked[lemmas[row]] = True
        for numbers, _, asked in groups:
            asked[numbers[row]] += 2
