"""The evidence for each candidate lemma, as numbers that mean the same in any language.

Most of it is counted twice: among the answers, and among what the last pass believed of the other words.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from itertools import chain

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

from induction.analyze.lemmas.candidates import Candidates
from induction.analyze.lemmas.hashing import Floats, Hashes, Ints, Mask, Table, key
from induction.analyze.lemmas.vocabulary import Vocabulary

Column = Floats | Mask | float

_SUFFIX, _PREFIX = 6, 4
"""The letters at each end of a word that are compared with other words'."""

_KINDS = 24
"""How many of the commonest rewrites are told apart by their neighbours."""

_WIDEST = 128


class _Keys:
    """What some candidates may share with others."""

    def __init__(self, own: Candidates) -> None:
        self.own, vocabulary = own, own.vocabulary
        words = vocabulary.strings
        lost = [words.slice(own.word, own.end, own.end + size) for size in (1, 2, 3)]
        self.gained = key(own.after)
        self.joints = [key(own.after, x) for x in (words.slice(own.word, own.end - 1, own.end + 1), *lost)]
        """What the lemma gains, with the letters at the cut."""
        self.lemma_ends = [own.lemma_end(size) for size in (1, 2, 3, 4)]
        self.stems = [own.lemma, key(own.lemma, lost[0]), key(own.lemma, lost[2])]
        """The lemma, alone and with the first letters that the word loses."""
        self.kind = key(own.after, own.is_word)
        self.banded = [key(self.kind, band[own.word]) for band in vocabulary.bands]


class _Witnesses:
    """One analysis for each of some words, with a weight. No word is a witness for itself."""

    def __init__(self, known: Candidates, weights: Floats, keys: _Keys, edges: _Edges) -> None:
        self._known, self._weights, self._own, self._edges = known, weights, keys.own, edges
        self._theirs, self._ours = _Keys(known), keys
        self._rows = np.full(len(known.vocabulary), -1)
        self._rows[known.word] = np.arange(len(known))
        self._selves = np.flatnonzero(self._rows[self._own.word] >= 0)
        """The candidates whose words are witnesses too."""

    def _sharing(self, keys: Hashes, queries: Hashes, weights: Floats | None = None) -> Floats:
        """For each candidate, the weight of the witnesses whose key is its query."""
        weights = self._weights if weights is None else weights
        total, own = Table(keys).total(queries, weights), self._rows[self._own.word[self._selves]]
        total[self._selves] = np.maximum(
            total[self._selves] - weights[own] * (keys[own] == queries[self._selves]), 0
        )
        return total

    def _among(self, groups: Ints, weights: Floats | None = None) -> Floats:
        """For each word of the vocabulary, the weight of the other witnesses in its group."""
        weights = self._weights if weights is None else weights
        total = np.bincount(groups[self._known.word], weights, groups.max() + 1)[groups].astype(np.float64)
        total[self._known.word] -= weights
        return np.maximum(total, 0)

    def _by_letters(self, keys: Hashes, queries: Hashes, sizes: Ints, edges: list[Ints]) -> Iterator[Floats]:
        """The chance of a rewrite of some size, given more and more of the word's letters at that end."""
        word, totals = self._own.word, np.array([self._among(edge) for edge in edges])
        count, sizes = self._sharing(keys, queries), np.minimum(sizes, len(edges) - 1)
        total = totals[sizes, word]
        chance = np.minimum((count + 0.03) / (total + 1), 1)
        yield from (np.log1p(count), np.log1p(total), np.log(chance))
        longest, next_letter, is_shared = np.zeros(len(word)), chance.copy(), count > 0
        weights, padded = np.append(self._weights, 0), np.append(keys, np.uint64(0))
        for size, edge in enumerate(edges[1:], 1):
            longer = np.flatnonzero(sizes < size)
            rows = longer[is_shared[longer]]
            own, ours = self._rows[word[rows]], queries[rows]
            shared = Table(key(keys, edge[self._known.word])).total(
                key(ours, edge[word[rows]]), self._weights
            )
            shared = np.maximum(shared - weights[own] * (padded[own] == ours), 0)
            is_shared[rows] = shared > 1e-6
            longest[rows] += shared > 0.3
            chance[rows] += shared / 1.5
            chance[longer] /= totals[size][word[longer]] / 1.5 + 1
            np.copyto(next_letter, chance, where=sizes + 1 == size)
        yield from (np.log(next_letter + 1e-4), np.log(chance + 1e-4), chance, longest)

    def columns(self) -> Iterator[Column]:
        known, own, theirs, ours, edges = self._known, self._own, self._theirs, self._ours, self._edges
        total, words = self._weights.sum() + 1, own.vocabulary.strings
        yield from self._by_letters(known.tail, own.tail, own.lost, edges.suffixes)
        yield from self._by_letters(known.head, own.head, own.start, edges.prefixes)
        # The pieces of the rewrite, which a new one may share with known ones.
        yield np.log1p(self._sharing(known.rule, own.rule))
        yield np.log1p(self._sharing(known.ending, own.ending))
        yield np.log((self._sharing(theirs.gained, ours.gained) + 0.2) / total)
        yield from (np.log1p(self._sharing(*pair)) for pair in zip(theirs.joints, ours.joints, strict=True))
        # Whether words that end so lose at least these letters, and at least one more.
        shares = np.zeros((_SUFFIX + 2, len(words)))
        for size, edge in enumerate(edges.suffixes):
            losing = self._among(edge, self._weights * (known.lost >= size))
            shares[size] = (losing + 0.6 * shares[size - 1]) / (self._among(edge) + 1)
        yield from (shares[np.minimum(own.lost + more, _SUFFIX + 1), own.word] for more in (0, 1))
        yield shares[1:].sum(axis=0)[own.word] - own.lost
        # Whether it ends as lemmas do, or as inflected words do.
        inflected = self._weights * ~known.is_word
        for size, (lemmas, ends) in enumerate(zip(theirs.lemma_ends, ours.lemma_ends, strict=True), 1):
            yield np.log((self._sharing(lemmas, ends) + 0.3) / total)
            yield np.log1p(self._sharing(words.last(known.word, size), ends, inflected))
        # The lemma's other forms, and whether it is itself a form of another.
        yield from (np.log1p(self._sharing(*pair)) for pair in zip(theirs.stems, ours.stems, strict=True))
        yield self._sharing(words.hashes[known.word], own.lemma, inflected)
        # What words of the same frequency, or with the same capitals, do.
        for band, keys, queries in zip(own.vocabulary.bands, theirs.banded, ours.banded, strict=True):
            yield np.log((self._sharing(keys, queries) + 0.3) / (self._among(band)[own.word] + 1))

    def by_neighbours(self) -> Iterator[Floats]:
        """How much likelier than chance a rewrite and its gain are among words in this one's contexts."""
        vocabulary = self._own.vocabulary
        neighbours = vocabulary.neighbours.sign()
        for keys, queries in ((self._known.rule, self._own.rule), (self._theirs.kind, self._ours.kind)):
            table = Table(keys)
            ranks = np.argsort(np.argsort(-np.bincount(table.numbers, self._weights, len(table.keys) + 1)))
            kinds = np.minimum(ranks, _KINDS)
            places = (self._known.word, kinds[table.numbers])
            labels = sparse.csr_array((self._weights, places), shape=(len(vocabulary), _KINDS + 1))
            prior = (labels.sum(axis=0) + 0.1) / (labels.sum() + 1)
            counts = (neighbours.T @ labels).toarray() + 5 * prior
            scale = 1 / np.maximum(counts.sum(axis=1), 1)
            votes = neighbours @ (counts * scale[:, None])
            votes[places] -= self._weights * (neighbours @ scale)[places[0]]
            word, kind = self._own.word, kinds[table.find(queries)]
            total = np.maximum(votes.sum(axis=1), 0)[word]
            yield np.log((np.maximum(votes[word, kind], 0) / prior[kind] + 0.3) / (total + 0.3))


class _Edges:
    """The vocabulary's words in groups, by their last letters and by their first."""

    def __init__(self, vocabulary: Vocabulary) -> None:
        words, every = vocabulary.strings, np.arange(len(vocabulary))
        self.suffixes = [Table(words.last(every, size)).numbers for size in range(_SUFFIX + 1)]
        self.prefixes = [Table(words.slice(every, 0, size)).numbers for size in range(_PREFIX + 1)]


def _in_corpus(own: Candidates, taught: Candidates, is_known: Mask) -> Iterator[Column]:
    """The candidate's shape, and what the corpus says of it."""
    vocabulary, words = own.vocabulary, own.vocabulary.strings
    size = len(taught) + 1
    yield from (x.sum() / size for x in (taught.is_word, taught.start > 0, taught.after > 0, taught.lost > 3))
    yield np.log(size)
    yield from (own.is_word, own.keeps_start, own.lost == 0, own.after == 0, own.before == 0)
    yield from (np.log1p(n) for n in (own.lost, own.gained, own.start, own.end - own.start))
    counts, capitals = np.log1p(vocabulary.counts), vocabulary.capitals[own.word]
    found = vocabulary.find(own.lemma)
    occurs = (found >= 0) & ~own.is_word
    yield from (counts[own.word], capitals, occurs, occurs * counts[found])
    yield from (occurs * np.abs(capitals - vocabulary.capitals[found]), is_known)
    # How many words share the letters on each side of the cuts.
    first = words.offsets[own.word]
    start, end, last = first + own.start, first + own.end, first + words.lengths[own.word]
    starting, ending, earlier = vocabulary.starting, vocabulary.ending, np.maximum(end - 1, first)
    yield from (np.log(starting[place]) for place in (end, np.minimum(end + 1, last), earlier))
    yield from (np.log(sharing) for sharing in (ending[end], ending[earlier], starting[start], ending[start]))
    # How often the rewrite leads from one word of the corpus to another.
    long = occurs * np.minimum((own.end - own.start) / 4, 1) ** 2
    rule, tail, head, gained = (
        Table(keys[occurs]).total(keys, long[occurs])
        for keys in (own.rule, own.tail, own.head, key(own.after))
    )
    yield np.log1p(np.maximum(rule - long, 0))
    yield np.log((np.maximum(tail - long, 0) + 0.1) / (ending[end] + 1))
    yield np.log((np.maximum(head - long, 0) + 0.1) / (starting[start] + 1))
    yield np.log((rule + 0.1) / (gained + 1))
    # How many other words reach the lemma by a rewrite that an answer has shown.
    shown = np.log1p(Table(taught.rule).total(own.rule)) * ~own.is_word
    yield np.log1p(np.maximum(Table(own.lemma[shown > 0]).total(own.lemma, shown[shown > 0]) - shown, 0))
    # How many known lemmas this rewrite reaches from other words.
    reaches = is_known & ~own.is_word
    yield np.log1p(Table(own.rule[reaches]).total(own.rule) - reaches)


class Evidence:
    """Weighs candidates against some answers, and the hashes of the lemmas that are known."""

    def __init__(self, taught: Candidates, lemmas: Hashes) -> None:
        self._taught, self._lemmas, self._edges = taught, lemmas, _Edges(taught.vocabulary)

    def of(
        self,
        candidates: Candidates,
        former: Candidates,
        chances: Floats,
        best: Ints,
        pause: Callable[[], None],
    ) -> NDArray[np.float32]:
        """A row for each candidate.

        `former` are the last pass's, with `chances`; `best` are its first choices.
        """
        taught, keys = self._taught, _Keys(candidates)
        columns = chain(
            _in_corpus(candidates, taught, Table(self._lemmas).find(candidates.lemma) >= 0),
            [np.log((len(self._lemmas) + 1) / (len(taught) + 1))],
            _Witnesses(taught, np.ones(len(taught)), keys, self._edges).columns(),
            self._believed(keys, former, chances, best) if len(former) else (),
        )
        rows, width = np.empty((_WIDEST, len(candidates)), np.float32), 0
        for width, column in enumerate(columns, 1):
            rows[width - 1] = column
            pause()
        return rows[:width].T

    def _believed(self, keys: _Keys, former: Candidates, chances: Floats, best: Ints) -> Iterator[Column]:
        own, witnesses = keys.own, _Witnesses(former.at(best), chances[best], keys, self._edges)
        yield from witnesses.columns()
        yield from witnesses.by_neighbours()
        before = Table(key(former.lemma, former.word)).total(key(own.lemma, own.word), chances)
        yield np.log(np.maximum(Table(former.lemma).total(own.lemma, chances) - before, 0) + 0.05)
