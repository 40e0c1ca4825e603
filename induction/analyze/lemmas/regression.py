"""A logistic regression from a word's letters and contexts to its tags, fitted to the answers.

A set of tags scores the sum of its tags' scores, so what `casas` shows of plurals helps `rojos` too, and a
set that no answer has still gets a score. There are far fewer answers than features, so the fit is made in
the dual: the weights are a sum of the answers' own features.
"""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np
from scipy import sparse

from induction.analyze.lemmas import parameters
from induction.analyze.lemmas.candidates import Candidates
from induction.analyze.lemmas.hashing import Hashes, Ints, Table, indicator, key
from induction.analyze.lemmas.network import Matrix
from induction.analyze.lemmas.tagsets import Tagsets
from induction.arrays import spread
from induction.loglinear import dot, minimize, row_softmax


class Regression:
    def __init__(self, analyses: Candidates, taught: Ints, labels: Ints, tagsets: Tagsets) -> None:
        """`analyses` has a row for each word with its lemma. The rows `taught` have the sets `labels`."""
        self._analyses, self._taught, self._labels, self._tagsets = analyses, taught, labels, tagsets
        sample = np.linspace(0, len(taught) - 1, min(len(taught), parameters.MOST_ANSWERS)).astype(np.int64)
        self._sample = np.union1d(sample, np.unique(labels, return_index=True)[1])
        own_weights = np.eye(len(tagsets.sets), parameters.OWN_WEIGHTS, dtype=np.float32)
        self._outputs = np.hstack([tagsets.members, own_weights * (tagsets.counts > 0)[:, None]])
        self._lemmas, vocabulary = indicator(Table(analyses.lemma).numbers), analyses.vocabulary
        rules = indicator(Table(analyses.rule[taught]).find(analyses.rule))
        blocks = [weight * indicator(Table(keys[taught]).find(keys)) for weight, keys in self._keys()]
        blocks += [0.7 * _unit(self._of_other_forms(rules)), *self._pieces()]
        blocks.append(1.1 * _unit(vocabulary.neighbours[analyses.word].sqrt()))
        self._features = sparse.hstack(blocks, format="csr", dtype=np.float32)
        self._answers = self._features[taught[self._sample]]
        self._kernel = (self._answers @ self._answers.T).toarray()
        sizes = np.log(np.column_stack([vocabulary.counts + 1, vocabulary.strings.lengths]))[analyses.word]
        self._sizes: Matrix = (0.7 * (sizes - sizes[taught].mean(axis=0))).astype(np.float32)

    def _of_other_forms(self, values: sparse.csr_array) -> sparse.csr_array:
        return self._lemmas @ (self._lemmas.T @ values) - values

    def _keys(self) -> Iterator[tuple[float, Hashes]]:
        """What a word may share with an answer, each with the value of that feature."""
        own, vocabulary = self._analyses, self._analyses.vocabulary
        words, word = vocabulary.strings, own.word
        yield from ((1.0, keys) for keys in (key(0 * word), own.lemma, own.rule, own.head, own.ending))
        yield 1.0, key(own.after, own.is_word)
        yield 1.0, key(own.rule, words.last(word, own.lost + 1))
        yield from ((0.7, words.last(word, size)) for size in (1, 2, 3, 4))
        yield from ((0.7, words.slice(word, own.end, own.end + size)) for size in (2, 3))
        yield from ((0.5, words.slice(word, 0, size)) for size in (1, 2, 3))
        yield from ((0.6, own.lemma_end(size)) for size in (1, 2, 3))
        yield 0.5, key(vocabulary.bands[0][word])
        yield 1.4, key(np.digitize(vocabulary.capitals[word], (0.15, 0.5)))

    def _pieces(self) -> Iterator[sparse.csr_array]:
        """The runs of a few letters within what a word loses, which stand for its stacked affixes."""
        own, words = self._analyses, self._analyses.vocabulary.strings
        for first, length in ((0 * own.start, own.start), (own.end, own.lost)):
            for size in (1, 2, 3):
                row, offset = spread((length - size + 1).clip(0))
                pieces = words.slice(own.word[row], first[row] + offset, first[row] + offset + size)
                table = Table(pieces[np.isin(row, self._taught)])
                shared = (column := table.find(pieces)) >= 0
                entries = np.full(shared.sum(), 0.7), (row[shared], column[shared])
                yield sparse.csr_array(entries, shape=(len(own), len(table.keys)))

    def chances(self, believed: Matrix | None = None) -> Matrix:
        """A row for each word, with a column for each set of tags.

        With such `believed` chances, the tags of a word's neighbours and of its lemma's other forms are
        features too, which brings in agreement.
        """
        dense = self._sizes
        if believed is not None:
            own, tags = self._analyses, believed @ self._tagsets.members[:, : parameters.AGREEING_TAGS]
            tags -= tags.mean(axis=0)
            pairs, forms = own.vocabulary.pairs[own.word][:, own.word], self._lemmas.sum(axis=0)
            beside = [(links @ tags) / (links.sum(axis=1)[:, None] + 0.5) for links in (pairs, pairs.T)]
            others = self._of_other_forms(tags) / (self._lemmas @ forms - 0.5)[:, None]
            dense = np.hstack([dense, *beside, others], dtype=np.float32)
        answers = dense[self._taught[self._sample]]
        dual = self._fitted(self._kernel + answers @ answers.T)
        scores = self._features @ (self._answers.T @ dual) + dense @ (answers.T @ dual)
        chances: Matrix = row_softmax(scores @ self._outputs.T)
        chances[self._taught] = 0
        chances[self._taught, self._labels] = 1
        return chances

    def _fitted(self, kernel: Matrix) -> Matrix:
        """A coefficient for each answer and output. A point holds those, and the scores that they give."""
        right = np.arange(len(self._sample)), self._labels[self._sample]

        def inner(one: Matrix, other: Matrix) -> float:
            return dot(one[0], other[1])

        def loss(point: Matrix) -> tuple[float, Matrix]:
            errors = row_softmax(point[1] @ self._outputs.T)
            value = parameters.PENALTY / 2 * inner(point, point) - float(np.log(errors[right]).sum())
            errors[right] -= 1
            slope = errors @ self._outputs + parameters.PENALTY * point[0]
            return value, np.stack([slope, kernel @ slope])

        start = np.zeros((2, len(kernel), self._outputs.shape[1]), np.float32)
        dual: Matrix = minimize(loss, start, parameters.ITERATIONS, 1e-3, inner=inner)[0]
        return dual


def _unit(rows: sparse.csr_array) -> sparse.csr_array:
    """Each row scaled to about the length 1."""
    return sparse.diags_array(1 / np.sqrt(rows.power(2).sum(axis=1) + 0.5)) @ rows
