"""The evidence for each candidate lemma, as numbers that mean the same in any language.

Most of it is counted twice: among the answers, and among what the last pass believed of the other words.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

from induction.teaching.candidates import Candidates
from induction.teaching.hashing import Floats, Hashes, Ints, Table, key

Key = Callable[[Candidates], Hashes]

_SUFFIX, _PREFIX = 6, 4
"""The letters at each end of a word that are compared with other words'."""

_KINDS = 24
"""How many of the commonest rewrites are told apart by their neighbours."""


class _Witnesses:
    """One analysis for each of some words, with a weight. No word is a witness for itself."""

    def __init__(self, known: Candidates, weights: Floats, candidates: Candidates) -> None:
        self.known, self.weights, self.candidates = known, weights, candidates
        self.words = candidates.vocabulary.strings
        self.rows = np.full(len(self.words), -1)
        self.rows[known.word] = np.arange(len(known))
        self.own: Floats = np.append(weights, 0.0)[self.rows]
        self._row, self._weight = self.rows[candidates.word], self.own[candidates.word]

    def sharing(self, of: Key, weights: Floats | None = None) -> Floats:
        """The weight of the witnesses that have the same key as each candidate."""
        return self.matching(of(self.known), of(self.candidates), weights)

    def matching(self, keys: Hashes, queries: Hashes, weights: Floats | None = None) -> Floats:
        weights = self.weights if weights is None else weights
        own = np.append(weights, 0.0)[self._row] * (np.append(keys, np.uint64(0))[self._row] == queries)
        return np.maximum(Table(keys).total(queries, weights) - own, 0)

    def among(self, keys: Hashes) -> Floats:
        """For each word, the weight of the witnesses whose words have its key."""
        return np.maximum(Table(keys[self.known.word]).total(keys, self.weights) - self.own, 0)

    def by_letters(self, rewrite: Key, sizes: Ints, edges: list[Hashes]) -> Iterator[Floats]:
        """The chance of a rewrite, given more and more of the word's letters at that end (Witten-Bell)."""
        word, keys, queries = self.candidates.word, rewrite(self.known), rewrite(self.candidates)
        count = self.matching(keys, queries)
        totals = np.array([self.among(edge) for edge in edges])
        sizes = np.minimum(sizes, len(edges) - 1)
        total = totals[sizes, word]
        chance = np.minimum((count + 0.03) / (total + 1), 1)
        yield from (np.log1p(count), np.log1p(total), np.log(chance))
        longest, next_letter, live = np.zeros(len(word)), chance.copy(), count > 0
        for size, edge in enumerate(edges[1:], 1):
            rows = np.flatnonzero(live & (sizes < size))
            own, theirs, ours = (
                self._row[rows],
                key(keys, edge[self.known.word]),
                key(queries[rows], edge[word[rows]]),
            )
            mine = self._weight[rows] * (np.append(theirs, np.uint64(0))[own] == ours)
            count = np.zeros(len(word))
            count[rows] = np.maximum(Table(theirs).total(ours, self.weights) - mine, 0)
            live[rows] = count[rows] > 1e-6
            longest += count > 0.3
            chance = np.where(sizes < size, (count + 1.5 * chance) / (totals[size, word] + 1.5), chance)
            next_letter = np.where(sizes + 1 == size, chance, next_letter)
        yield from (np.log(next_letter + 1e-4), np.log(chance + 1e-4), chance, longest)

    def columns(self, suffixes: list[Hashes], prefixes: list[Hashes]) -> Iterator[Floats]:
        known, own, words, total = self.known, self.candidates, self.words, self.weights.sum() + 1
        yield from self.by_letters(lambda x: x.tail, own.lost, suffixes)
        yield from self.by_letters(lambda x: x.head, own.start, prefixes)
        # The pieces of the rewrite, which a new one may share with known ones.
        yield np.log1p(self.sharing(lambda x: x.rule))
        yield np.log1p(self.sharing(lambda x: x.ending))
        yield np.log((self.sharing(lambda x: key(x.after)) + 0.2) / total)
        yield np.log1p(self.sharing(lambda x: key(x.after, words.slice(x.word, x.end - 1, x.end + 1))))
        for size in (1, 2, 3):
            yield np.log1p(
                self.sharing(lambda x, n=size: key(x.after, words.slice(x.word, x.end, x.end + n)))
            )  # type: ignore[misc]
        # Whether words that end so lose at least these letters, and at least one more.
        shares = np.zeros((len(suffixes) + 1, len(words)))
        for size, edge in enumerate(suffixes):
            loses = self.weights * (known.lost >= size)
            count = Table(edge[known.word]).total(edge, loses) - np.append(loses, 0)[self.rows]
            shares[size] = (count + 0.6 * shares[size - 1]) / (self.among(edge) + 1)
        yield from (shares[np.minimum(own.lost + more, len(suffixes)), own.word] for more in (0, 1))
        yield np.cumsum(shares[1:], axis=0)[-1, own.word] - own.lost
        # Whether it ends as lemmas do, or as inflected words do.
        inflected = self.weights * ~known.is_word
        for size in (1, 2, 3, 4):
            ends = own.lemma_end(size)
            yield np.log((self.matching(known.lemma_end(size), ends) + 0.3) / total)
            yield np.log1p(self.matching(suffixes[size][known.word], ends, inflected))
        # The lemma's other forms, and those of them that share more of this word's letters.
        yield np.log1p(self.sharing(lambda x: x.lemma))
        for size in (1, 3):
            yield np.log1p(
                self.sharing(lambda x, n=size: key(x.lemma, words.slice(x.word, x.end, x.end + n)))
            )  # type: ignore[misc]
        yield self.matching(words.hashes[known.word], own.lemma, inflected)
        # What words of the same frequency, or with the same capitals, do.
        vocabulary = own.vocabulary
        for band in (
            np.log(vocabulary.counts + 1).astype(np.int64),
            (vocabulary.capitals > 0.5).astype(np.int64),
        ):
            alike = self.sharing(lambda x, band=band: key(band[x.word], x.after, x.is_word))  # type: ignore[misc]
            yield np.log((alike + 0.3) / (self.among(key(band))[own.word] + 1))

    def by_neighbours(self, kind: Key) -> Floats:
        """How much likelier than chance a candidate's kind is among the words with this one's contexts."""
        table, neighbours = Table(kind(self.known)), self.candidates.vocabulary.neighbours.sign()
        ranks = np.argsort(np.argsort(-np.bincount(table.numbers, self.weights, len(table.keys) + 1)))
        kinds = np.minimum(ranks, _KINDS)
        places = (self.known.word, kinds[table.numbers])
        labels = sparse.coo_array((self.weights, places), shape=(len(self.words), _KINDS + 1)).toarray()
        prior = (labels.sum(axis=0) + 0.1) / (labels.sum() + 1)
        counts = neighbours.T @ labels + 5 * prior
        scale = 1 / np.maximum(counts.sum(axis=1), 1)
        votes = neighbours @ (counts * scale[:, None]) - labels * (neighbours @ scale)[:, None]
        shares = (np.maximum(votes, 0) + 0.3 * prior) / (np.maximum(votes.sum(axis=1), 0)[:, None] + 0.3)
        ratios: Floats = np.log(shares / prior)[
            self.candidates.word, kinds[table.find(kind(self.candidates))]
        ]
        return ratios


def _in_corpus(own: Candidates, taught: Candidates, lemma_counts: Floats) -> Iterator[Floats]:
    """The candidate's shape, and what the corpus says of it."""
    vocabulary, words = own.vocabulary, own.vocabulary.strings
    size = len(taught) + 1
    for share in (taught.is_word, taught.start > 0, taught.after > 0, taught.lost > 3):
        yield np.full(len(own), share.sum() / size)
    yield np.full(len(own), np.log(size))
    yield from (own.is_word, own.keeps_start, own.lost == 0, own.after == 0, own.before == 0)
    yield from (np.log1p(n) for n in (own.lost, own.gained, own.start, own.end - own.start))
    counts, capitals = vocabulary.counts[own.word], vocabulary.capitals[own.word]
    found = vocabulary.find(own.lemma)
    occurs = (found >= 0) & ~own.is_word
    yield from (np.log1p(counts), capitals, occurs, occurs * np.log1p(vocabulary.counts[found]))
    yield occurs * np.abs(capitals - vocabulary.capitals[found])
    yield np.minimum(lemma_counts, 1)
    offsets = words.offsets[own.word]
    end, last = offsets + own.end, offsets + words.lengths[own.word]
    yield from (np.log(vocabulary.starting[place]) for place in (end, np.minimum(end + 1, last)))
    yield np.log(vocabulary.starting[np.maximum(end - 1, offsets)])
    yield from (np.log(vocabulary.ending[place]) for place in (end, np.maximum(end - 1, offsets)))
    yield from (np.log(side[offsets + own.start]) for side in (vocabulary.starting, vocabulary.ending))
    # How often the rewrite leads from one word of the corpus to another.
    long = occurs * np.minimum((own.end - own.start) / 4, 1) ** 2
    for keys, tried in (
        (own.rule, None),
        (own.tail, vocabulary.ending[end]),
        (own.head, vocabulary.starting[offsets + own.start]),
    ):
        hits = np.maximum(Table(keys[occurs]).total(keys, long[occurs]) - long, 0)
        yield np.log1p(hits) if tried is None else np.log((hits + 0.1) / (tried + 1))
    gained = Table(own.after[occurs].astype(np.uint64)).total(own.after.astype(np.uint64), long[occurs])
    yield np.log((Table(own.rule[occurs]).total(own.rule, long[occurs]) + 0.1) / (gained + 1))
    # How many other words reach the lemma by a rewrite that an answer has shown.
    shown = np.log1p(Table(taught.rule).total(own.rule)) * ~own.is_word
    rows = shown > 0
    yield np.log1p(np.maximum(Table(own.lemma[rows]).total(own.lemma, shown[rows]) - shown, 0))
    # How many taught lemmas this rewrite reaches from other words.
    reaches = (lemma_counts > 0) & ~own.is_word
    yield np.log1p(Table(own.rule[reaches]).total(own.rule) - reaches)


def evidence(
    candidates: Candidates,
    taught: Candidates,
    lemmas: Hashes,
    former: Candidates,
    chances: Floats,
    best: Ints,
) -> NDArray[np.float32]:
    """A row for each candidate.

    `former` are the last pass's, with `chances`; `best` are its first choices.
    """
    words = candidates.vocabulary.strings
    every = np.arange(len(words))
    suffixes = [words.last(every, size) for size in range(_SUFFIX + 1)]
    prefixes = [words.slice(every, 0, size) for size in range(_PREFIX + 1)]
    columns = [*_in_corpus(candidates, taught, Table(lemmas).total(candidates.lemma))]
    columns.append(np.full(len(candidates), np.log((len(lemmas) + 1) / (len(taught) + 1))))
    columns += _Witnesses(taught, np.ones(len(taught)), candidates).columns(suffixes, prefixes)
    if len(former):
        believed = _Witnesses(former.at(best), chances[best], candidates)
        columns += believed.columns(suffixes, prefixes)
        columns += [
            believed.by_neighbours(lambda x: x.rule),
            believed.by_neighbours(lambda x: key(x.after, x.is_word)),
        ]
        before = Table(key(former.lemma, former.word)).total(key(candidates.lemma, candidates.word), chances)
        others = np.maximum(Table(former.lemma).total(candidates.lemma, chances) - before, 0)
        columns += [np.log(others + 0.05)]
    return np.array(columns, np.float32).T
