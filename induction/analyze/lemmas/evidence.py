"""The evidence for each candidate lemma, as named features that mean the same in any language.

Most of it is counted twice: among the answers, and among what the last pass believed of the other words.
A *rewrite* is what a word loses and gains on the way to its lemma; its *head* and *tail* are the two ends.
"""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np
from scipy import sparse

from induction.analyze.lemmas.candidates import Candidates
from induction.analyze.lemmas.hashing import Floats, Hashes, Ints, Mask, Table, key, spread
from induction.analyze.lemmas.network import Feature, prefixed
from induction.analyze.lemmas.parameters import COMMON_REWRITES, PREFIX_LETTERS, SUFFIX_LETTERS
from induction.analyze.lemmas.vocabulary import Vocabulary


class _Keys:
    """Hashes of what a candidate may share with other words' analyses."""

    def __init__(self, candidates: Candidates) -> None:
        vocabulary, word, start, end = (
            candidates.vocabulary,
            candidates.word,
            candidates.start,
            candidates.end,
        )
        words, prior = vocabulary.strings, vocabulary.prior
        lost = {size: words.slice(word, end, end + size) for size in (1, 2, 3)}
        self.candidates, self.gain = candidates, key(candidates.after)
        self.kind = key(candidates.after, candidates.is_word)
        self.citation = key(
            start - prior.start[word],
            end - prior.end[word] + 99,
            candidates.before,
            candidates.after,
        )
        """How the lemma differs from the induced stem."""
        self.lemma_ends = {size: candidates.lemma_end(size) for size in (1, 2, 3, 4)}
        self.counted = {
            "rewrite": candidates.rule,
            "lost ending": candidates.ending,
            "gain and letters at the cut": key(candidates.after, words.slice(word, end - 1, end + 1)),
            **{f"gain and {size} lost letters": key(candidates.after, lost[size]) for size in lost},
            **{
                f"{size} letters lost next to the start": key(
                    candidates.before, words.slice(word, start - size, start)
                )
                for size in (1, 2)
            },
            "letters at the start's cut": key(
                candidates.before, words.slice(word, start - 2, start + 1), start > 0
            ),
            "lemma": candidates.lemma,
            **{f"lemma and {size} lost letters": key(candidates.lemma, lost[size]) for size in (1, 3)},
        }


class _Groups:
    """The vocabulary's words in numbered groups."""

    def __init__(self, vocabulary: Vocabulary) -> None:
        words, every, prior = vocabulary.strings, np.arange(len(vocabulary)), vocabulary.prior
        self.suffixes = [Table(words.last(every, size)).numbers for size in range(SUFFIX_LETTERS + 1)]
        self.prefixes = [Table(words.slice(every, 0, size)).numbers for size in range(PREFIX_LETTERS + 1)]
        affixes = words.slice(every, 0, prior.start), words.slice(every, prior.end, words.lengths)
        self.cells = Table(key(prior.cls, *affixes)).numbers
        word, offset = spread(words.lengths + 1)
        self.pairs = Table(words.slice(word, offset, offset + 2)).numbers
        """Not by word, but for the two letters after each place of `words.offsets`."""
        self.lexemes, self.classes = prior.lexeme, prior.cls


class _Witnesses:
    """One analysis for each of some words, with a weight. No word is a witness for itself."""

    def __init__(self, known: Candidates, weights: Floats, keys: _Keys, groups: _Groups) -> None:
        self._known, self._weights, self._candidates, self._groups = known, weights, keys.candidates, groups
        self._theirs, self._ours = _Keys(known), keys
        self._rows = np.full(len(known.vocabulary), -1)
        self._rows[known.word] = np.arange(len(known))
        self._selves = np.flatnonzero(self._rows[self._candidates.word] >= 0)
        """The candidates whose words are witnesses too."""
        self._own_rows = self._rows[self._candidates.word[self._selves]]

    def _sharing(self, keys: Hashes, queries: Hashes, weights: Floats | None = None) -> Floats:
        """For each candidate, the weight of the witnesses whose key is its query."""
        weights = self._weights if weights is None else weights
        total, own = Table(keys).total(queries, weights), self._own_rows
        total[self._selves] -= weights[own] * (keys[own] == queries[self._selves])
        return np.maximum(total, 0, out=total)

    def _among(self, groups: Ints, weights: Floats | None = None) -> Floats:
        """For each word of the vocabulary, the weight of the other witnesses in its group."""
        weights = self._weights if weights is None else weights
        total = np.bincount(groups[self._known.word], weights, groups.max() + 1)[groups].astype(np.float64)
        total[self._known.word] -= weights
        return np.maximum(total, 0)

    def _within(self, groups: Ints, keys: Hashes, queries: Hashes) -> tuple[Floats, Floats]:
        """For each candidate, the witnesses in its word's group that share its key, and all of them."""
        word = self._candidates.word
        agreeing = self._sharing(key(keys, groups[self._known.word]), key(queries, groups[word]))
        return agreeing, self._among(groups)[word]

    def _by_letters(self, keys: Hashes, queries: Hashes, sizes: Ints, edges: list[Ints]) -> Iterator[Feature]:
        """The chance of one end's rewrite, given more and more of the word's letters at that end."""
        word, totals = self._candidates.word, np.array([self._among(edge) for edge in edges])
        count, sizes = self._sharing(keys, queries), np.minimum(sizes, len(edges) - 1)
        total = totals[sizes, word]
        chance = np.minimum((count + 0.03) / (total + 1), 1)
        yield "words with it", np.log1p(count)
        yield "words with its lost letters", np.log1p(total)
        yield "log chance given those", np.log(chance)
        longest, next_letter, is_shared = np.zeros(len(word)), chance.copy(), count > 0
        weights, padded = np.append(self._weights, 0), np.append(keys, np.uint64(0))
        for size, edge in enumerate(edges[1:], 1):
            longer = sizes < size
            rows = np.flatnonzero(longer & is_shared)
            own, ours = self._rows[word[rows]], queries[rows]
            shared = Table(key(keys, edge[self._known.word])).total(
                key(ours, edge[word[rows]]), self._weights
            )
            shared = np.maximum(shared - weights[own] * (padded[own] == ours), 0)
            is_shared[rows] = shared > 1e-6
            longest[rows] += shared > 0.3
            chance[rows] += shared / 1.5
            np.divide(chance, (totals[size] / 1.5 + 1)[word], out=chance, where=longer)
            np.copyto(next_letter, chance, where=sizes + 1 == size)
        yield "log chance given one more letter", np.log(next_letter + 1e-4)
        yield "log chance given all", np.log(chance + 1e-4)
        yield "chance given all", chance
        yield "more letters shared with a word that has it", longest

    def _by_pieces(self) -> Iterator[Feature]:
        """How often other words lose each pair of letters that a candidate loses.

        Swahili `alipomw-` may be new, but `li`, `po` and `mw` are often lost, and seldom kept in a stem.
        """
        known, own, words = self._known, self._candidates, self._known.vocabulary.strings
        pairs, size = self._groups.pairs, self._groups.pairs.max(initial=0) + 1
        row, offset = spread(words.lengths[known.word] - 1)
        pair, weights = pairs[words.offsets[known.word[row]] + offset], self._weights[row]
        first = words.offsets[own.word]
        for side, is_lost, start, end in (
            ("start", offset + 1 < known.start[row], first, first + np.maximum(own.start - 1, 0)),
            ("end", offset >= known.end[row], first + own.end, first + own.end + np.maximum(own.lost - 1, 0)),
        ):
            lost, kept = (np.bincount(pair, weights * mask, size) for mask in (is_lost, ~is_lost))
            usual = (lost.sum() + 1) / (kept.sum() + 1)
            for name, values in (
                ("odds of the pairs lost", np.log((lost / usual + 3) / (kept + 3))),
                ("pairs lost that seldom are", 1 / (1 + lost) ** 2),
            ):
                sums = np.append(0, np.cumsum(values[pairs]))
                yield f"{name} at the {side}", np.arcsinh(sums[end] - sums[start])

    def features(self) -> Iterator[Feature]:
        known, own, theirs, ours, groups = (
            self._known,
            self._candidates,
            self._theirs,
            self._ours,
            self._groups,
        )
        total, words = self._weights.sum() + 1, own.vocabulary.strings
        yield from prefixed("tail", self._by_letters(known.tail, own.tail, own.lost, groups.suffixes))
        yield from prefixed("head", self._by_letters(known.head, own.head, own.start, groups.prefixes))
        for name, keys in theirs.counted.items():
            yield f"same {name}", np.log1p(self._sharing(keys, ours.counted[name]))
        yield "same gain", np.log((self._sharing(theirs.gain, ours.gain) + 0.2) / total)
        shares = np.zeros((SUFFIX_LETTERS + 2, len(words)))
        for size, edge in enumerate(groups.suffixes):
            losing = self._among(edge, self._weights * (known.lost >= size))
            shares[size] = (losing + 0.6 * shares[size - 1]) / (self._among(edge) + 1)
        for more, name in enumerate(("so much", "more")):
            yield f"such words lose {name}", shares[np.minimum(own.lost + more, SUFFIX_LETTERS + 1), own.word]
        yield "letters lost fewer than by such words", shares[1:].sum(axis=0)[own.word] - own.lost
        yield from self._by_pieces()
        inflected = self._weights * ~known.is_word
        for size, ends in ours.lemma_ends.items():
            as_lemmas = self._sharing(theirs.lemma_ends[size], ends)
            as_forms = self._sharing(words.last(known.word, size), ends, inflected)
            yield f"lemmas end in its {size} letters", np.log((as_lemmas + 0.3) / total)
            yield f"inflected words end in its {size} letters", np.log1p(as_forms)
        yield "the lemma is a form of another", self._sharing(words.hashes[known.word], own.lemma, inflected)
        for name, group, keys, queries in (
            ("frequency", own.vocabulary.bands[0], theirs.kind, ours.kind),
            ("capitals", own.vocabulary.bands[1], theirs.kind, ours.kind),
            ("induced class", groups.classes, theirs.citation, ours.citation),
            ("induced cell", groups.cells, known.rule, own.rule),
            ("induced lexeme", groups.lexemes, known.lemma, own.lemma),
        ):
            agreeing, everyone = self._within(group, keys, queries)
            yield f"agreement of words with its {name}", np.log((agreeing + 0.3) / (everyone + 1))
            if "induced" in name:
                yield f"words that agree in its {name}", np.log1p(agreeing)

    def by_contexts(self) -> Iterator[Feature]:
        """How much likelier than chance a rewrite and its gain are among words in this one's contexts."""
        vocabulary = self._candidates.vocabulary
        neighbours = vocabulary.neighbours.sign()
        for name, keys, queries in (
            ("rewrite", self._known.rule, self._candidates.rule),
            ("gain", self._theirs.kind, self._ours.kind),
        ):
            table = Table(keys)
            ranks = np.argsort(np.argsort(-np.bincount(table.numbers, self._weights, len(table.keys) + 1)))
            kinds = np.minimum(ranks, COMMON_REWRITES)
            places = (self._known.word, kinds[table.numbers])
            labels = sparse.csr_array((self._weights, places), shape=(len(vocabulary), COMMON_REWRITES + 1))
            prior = (labels.sum(axis=0) + 0.1) / (labels.sum() + 1)
            counts = (neighbours.T @ labels).toarray() + 5 * prior
            scale = 1 / np.maximum(counts.sum(axis=1), 1)
            votes = neighbours @ (counts * scale[:, None])
            votes[places] -= self._weights * (neighbours @ scale)[places[0]]
            word, kind = self._candidates.word, kinds[table.find(queries)]
            total = np.maximum(votes.sum(axis=1), 0)[word]
            odds = (np.maximum(votes[word, kind], 0) / prior[kind] + 0.3) / (total + 0.3)
            yield f"same {name} in its contexts", np.log(odds)


def _shape(own: Candidates, taught: Candidates) -> Iterator[Feature]:
    """What the answers are like as a whole, and the shape of the candidate."""
    size = len(taught) + 1
    yield "answers", np.log(size)
    yield "share of answers that are lemmas", taught.is_word.sum() / size
    yield "share of answers that lose a prefix", (taught.start > 0).sum() / size
    yield "share of answers that gain an ending", (taught.after > 0).sum() / size
    yield "share of answers that lose a long ending", (taught.lost > 3).sum() / size
    yield "is the word", own.is_word
    yield "keeps the start", own.keeps_start
    yield "loses no ending", own.lost == 0
    yield "gains no ending", own.after == 0
    yield "gains no prefix", own.before == 0
    yield "letters lost at the end", np.log1p(own.lost)
    yield "letters gained at the end", np.log1p(own.gained)
    yield "letters lost at the start", np.log1p(own.start)
    yield "letters kept", np.log1p(own.end - own.start)


def _in_corpus(own: Candidates, taught: Candidates, induced: Hashes, is_known: Mask) -> Iterator[Feature]:
    """What the corpus says of a candidate. `is_known`: an answer or a dictionary has its lemma."""
    vocabulary, words = own.vocabulary, own.vocabulary.strings
    counts, capitals = np.log1p(vocabulary.counts), vocabulary.capitals[own.word]
    found = vocabulary.find(own.lemma)
    occurs = (found >= 0) & ~own.is_word
    yield "count", counts[own.word]
    yield "capitals", capitals
    yield "the lemma occurs", occurs
    yield "count of the lemma", occurs * counts[found]
    yield "the lemma has other capitals", occurs * np.abs(capitals - vocabulary.capitals[found])
    yield "the lemma is known", is_known
    first = words.offsets[own.word]
    start, end, last = first + own.start, first + own.end, first + words.lengths[own.word]
    starting, ending, earlier = vocabulary.starting, vocabulary.ending, np.maximum(end - 1, first)
    yield "words that begin as it does up to the cut", np.log(starting[end])
    yield "words that begin so, and a letter more", np.log(starting[np.minimum(end + 1, last)])
    yield "words that begin so, but for a letter", np.log(starting[earlier])
    yield "words with its ending", np.log(ending[end])
    yield "words with its ending and a letter more", np.log(ending[earlier])
    yield "words with its prefix", np.log(starting[start])
    yield "words with all that follows its prefix", np.log(ending[start])
    # A short stem leads from one word to another by accident.
    long = occurs * np.minimum((own.end - own.start) / 4, 1) ** 2
    rule, tail, head, gained = (
        Table(keys[occurs]).total(keys, long[occurs])
        for keys in (own.rule, own.tail, own.head, key(own.after))
    )
    yield "word pairs that the rewrite joins", np.log1p(np.maximum(rule - long, 0))
    yield "share that the tail joins", np.log((np.maximum(tail - long, 0) + 0.1) / (ending[end] + 1))
    yield "share that the head joins", np.log((np.maximum(head - long, 0) + 0.1) / (starting[start] + 1))
    yield "the rewrite's share of the pairs with its gain", np.log((rule + 0.1) / (gained + 1))
    shown = np.log1p(Table(taught.rule).total(own.rule)) * ~own.is_word
    reaching = Table(own.lemma[shown > 0]).total(own.lemma, shown[shown > 0])
    yield "words that reach the lemma by an answer's rewrite", np.log1p(np.maximum(reaching - shown, 0))
    reaches = is_known & ~own.is_word
    yield (
        "known lemmas that the rewrite reaches",
        np.log1p(Table(own.rule[reaches]).total(own.rule) - reaches),
    )
    prior = vocabulary.prior
    confidence, is_cited = prior.confidence[own.word], own.lemma == induced[own.word]
    yield "induced: confidence", confidence
    yield "induced: forms", np.log(np.bincount(prior.lexeme)[prior.lexeme[own.word]])
    yield "induced: is the lemma", is_cited * (confidence > 0)
    yield "induced: is the lemma, surely", is_cited * confidence
    yield "induced: starts at the stem", (own.start == prior.start[own.word]) * confidence
    yield "induced: ends at the stem", (own.end == prior.end[own.word]) * confidence
    yield "induced: cuts into the stem", (own.end < prior.end[own.word]) * confidence
    yield "induced: the lemma is of its lexeme", occurs & (prior.lexeme[found] == prior.lexeme[own.word])
    yield "induced: a prefix ends at the cut", prior.cuts[0, start]
    yield "induced: a suffix starts at the cut", prior.cuts[1, end]
    before = np.cumsum(prior.cuts.sum(axis=0))
    yield "induced: cuts that it keeps", before[earlier] - before[np.minimum(start, earlier)]


class Evidence:
    """Weighs candidates against some answers."""

    def __init__(self, taught: Candidates, induced: Hashes, lemmas: Hashes) -> None:
        """`induced` has each word's induced lemma, and `lemmas` are the answers' and the dictionary's."""
        self._induced = induced
        self._taught, self._lemmas, self._groups = taught, lemmas, _Groups(taught.vocabulary)

    def of(
        self, candidates: Candidates, former: Candidates, chances: Floats, best: Ints
    ) -> Iterator[Feature]:
        """`former` are the last pass's candidates, with `chances`; `best` are its first choices."""
        taught, keys = self._taught, _Keys(candidates)
        yield from _shape(candidates, taught)
        yield from _in_corpus(
            candidates, taught, self._induced, Table(self._lemmas).find(candidates.lemma) >= 0
        )
        yield "known lemmas for each answer", np.log((len(self._lemmas) + 1) / (len(taught) + 1))
        yield from prefixed(
            "answers", _Witnesses(taught, np.ones(len(taught)), keys, self._groups).features()
        )
        if len(former):
            witnesses = _Witnesses(former.at(best), chances[best], keys, self._groups)
            yield from prefixed("beliefs", witnesses.features())
            yield from prefixed("beliefs", witnesses.by_contexts())
            own = Table(key(former.lemma, former.word)).total(key(candidates.lemma, candidates.word), chances)
            others = np.maximum(Table(former.lemma).total(candidates.lemma, chances) - own, 0)
            yield "beliefs: words that may have the lemma", np.log(others + 0.05)
