"""The evidence for a word's part of speech and tags, from the other words that are like it.

Answers are mostly common words, so the regression has seen few of the endings and contexts that rare words
have. Here the words that share something with a word vote, with their answers and with what is believed of
them, as in co-training (Blum and Mitchell 1998): `lentamente` follows `rápidamente`, which was surer.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from scipy import sparse

from induction.analyze.lemmas.candidates import Candidates
from induction.analyze.lemmas.hashing import Floats, Ints, indicator, key
from induction.analyze.lemmas.network import Feature, Matrix
from induction.arrays import numbered, total


class Choices(NamedTuple):
    """The labels that each word might have, row by row. An answer has only its own."""

    row: Ints
    label: Ints
    chance: Floats


def likeliest(chances: Matrix, most: int) -> Choices:
    """The `most` likeliest labels of each row, without the hopeless ones."""
    most = min(most, chances.shape[1])
    label = np.argpartition(chances, -most, axis=1)[:, -most:].ravel()
    row = np.repeat(np.arange(len(chances)), most)
    chance = chances[row, label].astype(np.float64)
    kept = chance > 1e-3 * chance.reshape(-1, most).max(axis=1)[row]
    return Choices(row[kept], label[kept], chance[kept])


class Voters:
    def __init__(self, analyses: Candidates, taught: Ints) -> None:
        """`analyses` has a row for each word with its lemma, and the rows `taught` are answers with tags."""
        own, vocabulary = analyses, analyses.vocabulary
        words, word = vocabulary.strings, own.word
        self.is_taught = np.isin(np.arange(len(own)), taught)
        shared = {
            "lemma": own.lemma,
            "rewrite": own.rule,
            "rewrite and a letter more": key(own.rule, words.last(word, own.lost + 1)),
            "rewrite and two letters more": key(own.rule, words.last(word, own.lost + 2)),
            "last two letters": words.last(word, 2),
            "last four letters": words.last(word, 4),
            "first two letters": words.slice(word, 0, 2),
            "end of the lemma": own.lemma_end(2),
            "longer end of the lemma": own.lemma_end(4),
            "capitals": key(np.digitize(vocabulary.capitals[word], (0.15, 0.5))),
            "frequency": key(vocabulary.bands[0][word]),
        }
        self._groups = {name: numbered(keys)[0] for name, keys in shared.items()}
        rules, lemmas = indicator(self._groups["rewrite"]), indicator(self._groups["lemma"])
        contexts, width = vocabulary.neighbours[word], vocabulary.neighbours.shape[1] // 2
        self._bags = {
            "left contexts": _Bag(contexts[:, :width]),
            "right contexts": _Bag(contexts[:, width:]),
            "rewrites of the lemma's other forms": _Bag(lemmas @ (lemmas.T @ rules) - rules),
        }

    def by_groups(self, choices: Choices, *names: str) -> Iterator[Feature]:
        """The labels of the other words in each of a word's groups, or in those that are named."""
        row, label, chance = choices
        said, size = chance * self.is_taught[row], int(label.max()) + 1
        usual = (total(label, chance)[label] + 1) / (len(self.is_taught) + 1)
        same = _pairs(row, label, size)
        own = total(same, chance)[same]
        for name in names or self._groups:
            group = self._groups[name]
            pair = _pairs(group[row], label, size)
            agreeing, answers = total(pair, said)[pair], total(group, self.is_taught)[group][row]
            yield f"{name}: answers that agree", np.log1p(agreeing)
            yield f"{name}: answers that differ", np.log1p(np.maximum(answers - agreeing, 0))
            agreeing = np.maximum(total(pair, chance)[pair] - own, 0)
            others = total(group)[group][row] - 1
            yield f"{name}: odds among beliefs", np.log((agreeing / usual + 1) / (others + 1))

    def by_bags(self, choices: Choices, believed: Matrix) -> Iterator[Feature]:
        """Naive Bayes over a word's contexts and other forms. `believed` has a column for each label."""
        for name, bag in self._bags.items():
            votes = bag.votes(believed)
            yield (
                f"{name}: odds among beliefs",
                (votes - votes.max(axis=1, keepdims=True))[choices.row, choices.label],
            )

    def by_tags(self, choices: Choices, believed: Matrix, members: Matrix) -> Iterator[Feature]:
        """The same for single tags, summed over each set's `members`. `believed` has a column a tag."""
        for name, bag in self._bags.items():
            votes = bag.votes(believed)
            votes -= bag.votes(believed.max(axis=1, keepdims=True))
            yield (
                f"{name}: odds of its tags",
                np.einsum("ij,ij->i", votes[choices.row], members[choices.label]),
            )


def _pairs(group: Ints, label: Ints, labels: int) -> Ints:
    """A number for each pair of a group and a label. Few pairs need no sorting, which is slow."""
    pairs = group * labels + label
    return pairs if pairs.max() < 8 * len(pairs) else numbered(pairs)[0]


class _Bag:
    """Features of which a word has several."""

    def __init__(self, features: sparse.csr_array) -> None:
        self._has = (features > 0).astype(np.float32)
        sizes = np.diff(self._has.indptr)
        self._words = np.repeat(np.arange(len(sizes)), sizes)
        # A word's features are far from independent, so their votes grow as the root of their number.
        shares = (1 / np.sqrt(sizes[self._words])).astype(np.float32)
        places = (shares, np.arange(len(shares)), self._has.indptr)
        self._sum = sparse.csr_array(places, shape=(len(sizes), len(shares)))

    def votes(self, chances: Matrix) -> Matrix:
        """Log odds for each word and label, from the other words that have its features."""
        others = (self._has.T @ chances)[self._has.indices] - chances[self._words]
        # The constants keep a few stray words from drawing others into a rare label.
        votes: Matrix = self._sum @ np.log(np.maximum(others, 0) / (chances.mean(axis=0) + 0.03) + 3)
        return votes
