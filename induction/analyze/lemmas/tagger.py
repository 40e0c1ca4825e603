"""The tags of words whose lemmas are believed, by a logistic regression that is fitted to the answers.

A set of tags scores the sum of its tags' scores, so what `casas` shows of plurals helps `rojos` too. The
first pass sees a word's rewrite, letters, capitals and neighbours. The second also sees the tags that the
first gave to those neighbours and to the lemma's other forms, which brings in agreement.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

from grammars.model import Tags
from grammars.progress import Progress, silent
from induction.analyze.lemmas.candidates import Candidates
from induction.analyze.lemmas.hashing import Hashes, Ints, Table, key

Matrix = NDArray[np.float32]

_DECAY = 0.5
_STEPS, _RATE, _MOMENTUM = 40, 0.6, 0.8

_MOST = 3000
"""So many answers are fitted to, besides one for each set of tags."""

_OWN, _SEEN = 40, 48
"""So many of the commonest sets have a score of their own, and of the commonest tags are seen in other words.
"""


class Tagger:
    def __init__(self, analyses: Candidates, taught: Ints, tags: Sequence[Tags]) -> None:
        """`analyses` has a row for each word with a lemma, and the rows `taught` have `tags`."""
        self._analyses, self._taught = analyses, taught
        self.tagsets = [tagset for tagset, _ in Counter(tags).most_common()]
        numbers = {tagset: number for number, tagset in enumerate(self.tagsets)}
        self._labels = np.array([numbers[tagset] for tagset in tags])
        self.tags = list(dict.fromkeys(tag for tagset in self.tagsets for tag in tagset))
        places = {tag: place for place, tag in enumerate(self.tags)}
        self.members = np.zeros((len(self.tagsets), len(self.tags)), np.float32)
        """Which tags each set has."""
        for number, tagset in enumerate(self.tagsets):
            self.members[number, [places[tag] for tag in tagset]] = 1
        self._parts = np.hstack([self.members, np.eye(len(self.tagsets), _OWN, dtype=np.float32)])

    def chances(self, progress: Progress = silent) -> Matrix:
        """A row for each word, with a column for each of `tagsets`."""
        own, vocabulary = self._analyses, self._analyses.vocabulary
        lemmas = indicator(Table(own.lemma).numbers)
        siblings = lemmas @ lemmas.T - sparse.eye_array(len(own))
        blocks = [weight * indicator(Table(keys[self._taught]).find(keys)) for weight, keys in self._keys()]
        blocks.append(0.7 * _unit(siblings @ indicator(Table(own.rule).numbers)))
        blocks.append(0.8 * _unit(vocabulary.neighbours[own.word].sqrt()))
        features = sparse.hstack(blocks, format="csr", dtype=np.float32)
        features = features[:, np.unique(features[self._taught].indices)]
        sizes = np.log(
            np.column_stack([vocabulary.counts[own.word] + 1, vocabulary.strings.lengths[own.word]])
        )
        sizes = (sizes - sizes[self._taught].mean(axis=0)) * 0.7
        tags = self._fitted(features, sizes.astype(np.float32), progress) @ self.members[:, :_SEEN]
        pairs = vocabulary.pairs[own.word][:, own.word]
        seen = [sizes, _mean(pairs, tags), _mean(pairs.T, tags), 1.5 * _mean(siblings, tags)]
        return self._fitted(features, np.hstack(seen, dtype=np.float32), progress)

    def _keys(self) -> Iterator[tuple[float, Hashes]]:
        """What a word may share with an answer, each with a weight."""
        own, vocabulary = self._analyses, self._analyses.vocabulary
        words, word = vocabulary.strings, own.word
        rewrites = (
            own.rule,
            own.head,
            own.ending,
            key(own.after, own.is_word),
            key(own.rule, words.last(word, own.lost + 1)),
        )
        yield from ((1.0, keys) for keys in (key(0 * word), own.lemma, *rewrites))
        yield from ((0.7, words.last(word, size)) for size in (1, 2, 3, 4))
        yield from ((0.7, words.slice(word, own.end, own.end + size)) for size in (2, 3))
        yield from ((0.5, words.slice(word, 0, size)) for size in (1, 2, 3))
        yield from ((0.6, own.lemma_end(size)) for size in (1, 2, 3))
        yield 0.5, key(vocabulary.bands[0][word])
        yield 1.4, key(np.digitize(vocabulary.capitals[word], (0.15, 0.5)))

    def _fitted(self, features: sparse.csr_array, dense: Matrix, progress: Progress) -> Matrix:
        """Fit by AdaGrad with momentum, and give every word's chances."""
        sample = np.linspace(0, len(self._taught) - 1, min(len(self._taught), _MOST)).astype(np.int64)
        sample = np.union1d(sample, np.unique(self._labels, return_index=True)[1])
        x, z, labels = features[self._taught[sample]], dense[self._taught[sample]], self._labels[sample]
        transposed, size = x.T.tocsr(), x.shape[1]
        weights = np.zeros((size + z.shape[1], self._parts.shape[1]), np.float32)
        speed, scale = np.zeros_like(weights), np.zeros((len(weights), 1), np.float32)
        for step in range(_STEPS):
            progress("Weighing tags", step / _STEPS)
            errors = softmax((x @ weights[:size] + z @ weights[size:]) @ self._parts.T)
            errors[np.arange(len(labels)), labels] -= 1
            errors = errors @ self._parts
            gradient = np.vstack([transposed @ errors, z.T @ errors]) + _DECAY * weights
            scale += np.einsum("ij,ij->i", gradient, gradient)[:, None] + 1
            speed = _MOMENTUM * speed + gradient * (_RATE / np.sqrt(scale))
            weights -= speed
        scores = (features @ weights[:size] + dense @ weights[size:]) @ self._parts.T
        chances = softmax(scores)
        chances[self._taught] = 0
        chances[self._taught, self._labels] = 1
        return chances


def indicator(numbers: Ints) -> sparse.csr_array:
    """A one in each row, in the column that it names. A row that names -1 is empty."""
    has = numbers >= 0
    starts = np.append(0, np.cumsum(has))
    shape = (len(numbers), int(numbers.max()) + 1)
    return sparse.csr_array((np.ones(starts[-1], np.float32), numbers[has], starts), shape=shape)


def _unit(rows: sparse.csr_array) -> sparse.csr_array:
    return sparse.diags_array(1 / np.sqrt(rows.power(2).sum(axis=1) + 0.5)) @ rows


def _mean(links: sparse.csr_array, values: Matrix) -> Matrix:
    """The mean of the values that each row links to, less the mean of all, and shrunk where they are few."""
    means: Matrix = (links @ (values - values.mean(axis=0))) / (links.sum(axis=1)[:, None] + 0.5)
    return means


def softmax(scores: Matrix) -> Matrix:
    scores -= scores.max(axis=1, keepdims=True)
    np.exp(np.maximum(scores, -30, out=scores), out=scores)
    scores /= scores.sum(axis=1, keepdims=True)
    return scores
