"""The words whose answers will gain the most on new text.

An answer gains its own word's tokens, if we would have been wrong about them, and a share of the doubt about
the words that are like it: those with its lemma, its rewrite or its last letters. Each answer that such a
group already has, and each question before it in the batch, leaves less for the next to gain.
"""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from induction.teaching.beliefs import Beliefs
from induction.teaching.hashing import Table, key

P = {
    "tags": 0.5,
    "own": 1.0,
    "lemma": 0.3,
    "rule": 0.3,
    "end": 0.3,
    "end2": 0.1,
    "cap": 0.5,
    "floor": 0.03,
    "power": 1.0,
    "typ": 0.5,
}


def by_gain(beliefs: Beliefs, wanted: np.ndarray) -> Iterator[int]:
    """The numbers of the `wanted` words of the vocabulary, best question first."""
    own, vocabulary = beliefs.analyses, beliefs.vocabulary
    words, counts = vocabulary.strings, vocabulary.counts[own.word]
    lemma = beliefs.lemma_chances
    tags = beliefs.tag_chances.max(axis=1) * beliefs.familiar
    doubt = (1 - lemma) + P["tags"] * (1 - lemma * tags) + P["floor"]
    doubt[: len(beliefs.answers)] = 0
    # A name is less likely than another word to come again in the next text.
    doubt *= 1 - P["cap"] * vocabulary.capitals[own.word]
    gain = P["own"] * doubt * np.maximum(counts - 0.6, 0)
    groupings = [
        (P["lemma"], own.lemma),
        (P["rule"], key(own.rule, words.last(own.word, 1))),
        (P["end"], key(words.last(own.word, 3), own.head)),
        (P["end2"], key(words.last(own.word, 2))),
    ]
    groups = []
    for weight, keys in groupings:
        numbers = Table(keys).numbers
        mass = doubt * np.minimum(counts, 5)
        share = weight * (np.bincount(numbers, mass)[numbers] - mass) * doubt ** P["typ"]
        groups.append(
            (numbers, share, np.bincount(numbers[: len(beliefs.answers)], minlength=len(numbers)) + 1.0)
        )
    waiting = np.flatnonzero(wanted[own.word])
    while len(waiting):
        gains = gain[waiting] + sum(
            share[waiting] / asked[numbers[waiting]] ** P["power"] for numbers, share, asked in groups
        )
        row = waiting[place := int(gains.argmax())]
        yield int(own.word[row])
        waiting = np.delete(waiting, place)
        for numbers, _, asked in groups:
            asked[numbers[row]] += 2
