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
from induction.teaching.candidates import Candidates
from induction.teaching.hashing import Hashes, Ints, Table, key

Matrix = NDArray[np.float32]

P = {
    "l2": 0.5,
    "steps": 40,
    "rate": 0.15,
    "rule": 1.0,
    "suf": 0.7,
    "pre": 0.5,
    "lem": 0.6,
    "sib": 0.7,
    "nb": 0.8,
    "ctx": 1.0,
    "sibt": 1.5,
    "own": 40,
    "word": 0.7,
    "mem": 0.0,
    "same": 1.0,
    "passes": 2,
    "look": 1.0,
    "fw": 0.0,
}
_MOST = 4000


class Tagger:
    def __init__(self, analyses: Candidates, taught: Ints, tags: Sequence[Tags]) -> None:
        """`analyses` has a row for each word with a lemma, and the rows `taught` have `tags`."""
        self._analyses = analyses
        counts = Counter(tags)
        self.tagsets = [tagset for tagset, _ in counts.most_common()]
        numbers = {tagset: number for number, tagset in enumerate(self.tagsets)}
        self._taught, self._labels = taught, np.array([numbers[tagset] for tagset in tags])
        self.tags = list(dict.fromkeys(tag for tagset in self.tagsets for tag in tagset))
        places = {tag: place for place, tag in enumerate(self.tags)}
        self.members = np.zeros((len(self.tagsets), len(self.tags)), np.float32)
        for number, tagset in enumerate(self.tagsets):
            self.members[number, [places[tag] for tag in tagset]] = 1
        self._parts = np.hstack([self.members, np.eye(len(self.tagsets), P["own"], dtype=np.float32)])

    def chances(self, progress: Progress = silent) -> Matrix:
        analyses, vocabulary = self._analyses, self._analyses.vocabulary
        lemmas = indicator(Table(analyses.lemma).numbers)
        others = lemmas @ lemmas.T - sparse.eye_array(len(analyses))
        neighbours = _unit(vocabulary.neighbours[analyses.word].sqrt())
        blocks = [weight * self._known(keys) for weight, keys in self._keys()]
        blocks += [P["sib"] * _unit(others @ indicator(Table(analyses.rule).numbers)), P["nb"] * neighbours]
        features = sparse.hstack(blocks, format="csr", dtype=np.float32)
        features = features[:, np.unique(features[self._taught].indices)]
        chances = self._fitted(features, np.zeros((len(analyses), 0), np.float32))
        pairs = vocabulary.pairs[analyses.word][:, analyses.word]
        for _ in range(P["passes"] - 1):
            tags = chances @ self.members[:, :48]
            dense = [
                P["ctx"] * _mean(pairs, tags),
                P["ctx"] * _mean(pairs.T, tags),
                P["sibt"] * _mean(others, tags),
            ]
            # What the words with the same rewrite stand beside.
            alike = indicator(Table(key(analyses.rule, vocabulary.strings.last(analyses.word, 2))).numbers)
            near = np.hstack(dense[:2])
            dense.append(P["look"] * (alike @ ((alike.T @ near) / (alike.sum(axis=0)[:, None] + 1))))
            chances = self._fitted(features, np.hstack(dense, dtype=np.float32))
        return chances

    def _keys(self) -> Iterator[tuple[float, Hashes]]:
        own, vocabulary = self._analyses, self._analyses.vocabulary
        words, word = vocabulary.strings, own.word
        yield 1.0, key(0 * word)
        yield from (
            (P["rule"], keys) for keys in (own.rule, own.head, own.ending, key(own.after, own.is_word))
        )
        yield P["rule"], key(own.rule, words.last(word, own.lost + 1))
        yield from ((P["suf"], words.last(word, size)) for size in (1, 2, 3, 4))
        yield from (
            (P["suf"], words.slice(word, own.end, np.minimum(own.end + size, words.lengths[word])))
            for size in (2, 3)
        )
        yield from ((P["pre"], words.slice(word, 0, size)) for size in (1, 2, 3))
        yield from ((P["lem"], own.lemma_end(size)) for size in (1, 2, 3))
        yield P["same"], own.lemma
        yield P["word"], key(np.log(vocabulary.counts[word] + 1).astype(np.int64))
        yield P["word"], key(np.minimum(words.lengths[word] // 2, 5))
        yield (
            2 * P["word"],
            key((vocabulary.capitals[word] > 0.15).astype(np.int64) + (vocabulary.capitals[word] > 0.5)),
        )

    def _known(self, keys: Hashes) -> sparse.csr_array:
        return indicator(Table(keys[self._taught]).find(keys))

    def _fitted(self, features: sparse.csr_array, dense: Matrix) -> Matrix:
        rows, labels = self._taught, self._labels
        if len(rows) > _MOST:
            step = np.linspace(0, len(rows) - 1, _MOST).astype(np.int64)
            sample = np.union1d(step, np.unique(labels, return_index=True)[1])
            rows, labels = rows[sample], labels[sample]
        x, z = features[rows], dense[rows]
        transposed, size = x.T.tocsr(), x.shape[1]
        weight = ((self._analyses.vocabulary.counts[self._analyses.word[rows]] + 1) ** -P["fw"]).astype(
            np.float32
        )[:, None]
        weight /= weight.mean()
        weights = np.zeros((size + z.shape[1], self._parts.shape[1]), np.float32)
        speed, scale = np.zeros_like(weights), np.full((len(weights), 1), 1e-3, np.float32)
        for _ in range(P["steps"]):
            errors = _softmax((x @ weights[:size] + z @ weights[size:]) @ self._parts.T)
            errors[np.arange(len(rows)), labels] -= 1
            errors = (errors * weight) @ self._parts
            gradient = np.vstack([transposed @ errors, z.T @ errors]) + P["l2"] * weights
            scale += np.einsum("ij,ij->i", gradient, gradient)[:, None] + 1
            speed = 0.8 * speed + gradient * (P["rate"] * 4 / np.sqrt(scale))
            weights -= speed
        chances = _softmax((features @ weights[:size] + dense @ weights[size:]) @ self._parts.T)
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


def _softmax(scores: Matrix) -> Matrix:
    scores -= scores.max(axis=1, keepdims=True)
    np.exp(np.maximum(scores, -30, out=scores), out=scores)
    scores /= scores.sum(axis=1, keepdims=True)
    return scores
