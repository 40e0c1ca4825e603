"""The lemmas that each word might have.

A candidate keeps a stretch of the word, its base, and rewrites both ends: `ge|mach|t` loses `ge` and `t` and
gains `en`. It comes from rewrites that are believed of other words, from a lemma that is believed or occurs
and shares a base with the word, from an irregular word that begins as this one does, or from the stem that
the text method found.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np

from induction.alignment import edit_between, is_mark
from induction.analyze.lemmas import parameters
from induction.analyze.lemmas.hashing import Floats, Hashes, Ints, Mask, Strings, Table, joined, key, spread
from induction.analyze.lemmas.vocabulary import Vocabulary


class Edits(NamedTuple):
    """Edits of the vocabulary's words, as columns. What they add is given by its number in a list."""

    word: Ints
    start: Ints
    end: Ints
    before: Ints
    after: Ints

    def at(self, rows: Ints | Mask) -> Edits:
        return Edits(*(column[rows] for column in self))


def stacked(parts: Iterable[Edits]) -> Edits:
    return Edits(*map(np.concatenate, zip(*parts, strict=True)))


class Candidates:
    """Edits with the hashes of their pieces."""

    def __init__(self, vocabulary: Vocabulary, additions: Strings, edits: Edits) -> None:
        self.vocabulary, self.additions, self.edits = vocabulary, additions, edits
        self.word, self.start, self.end, self.before, self.after = edits
        words = vocabulary.strings
        self.lost: Ints = words.lengths[self.word] - self.end
        self.gained: Ints = additions.lengths[self.after]
        self.ending = words.last(self.word, self.lost)
        self.head = key(words.slice(self.word, 0, self.start), self.before)
        self.tail = key(self.ending, self.after)
        self.rule = key(self.head, self.tail)
        self.lemma = _lemmas(words, additions, edits)
        self.keeps_start: Mask = (self.start == 0) & (self.before == 0)
        self.is_word: Mask = self.keeps_start & (self.lost == 0) & (self.after == 0)

    def __len__(self) -> int:
        return len(self.word)

    def at(self, rows: Ints | Mask) -> Candidates:
        return Candidates(self.vocabulary, self.additions, self.edits.at(rows))

    def lemma_end(self, size: int) -> Hashes:
        """The last letters of each lemma."""
        added = np.minimum(self.gained, size)
        kept = self.vocabulary.strings.slice(
            self.word, np.maximum(self.end - size + added, self.start), self.end
        )
        return joined(kept, self.additions.last(self.after, added), added)

    def spelled(self) -> list[str]:
        """The lemmas."""
        words, added = self.vocabulary.words, self.additions.texts
        rows = zip(*(column.tolist() for column in self.edits), strict=True)
        return [
            added[before] + words[word][start:end] + added[after] for word, start, end, before, after in rows
        ]


def _lemmas(words: Strings, additions: Strings, edits: Edits) -> Hashes:
    word, start, end, before, after = edits
    base = joined(additions.hashes[before], words.slice(word, start, end), end - start)
    return joined(base, additions.hashes[after], additions.lengths[after])


def taught_edits(
    vocabulary: Vocabulary, pairs: Iterable[tuple[str, str]], lemmas: Sequence[str]
) -> Candidates:
    """The edits of some words with their lemmas.

    Any one letter may be added too, or a usual end of `lemmas`.
    """
    edits = [(vocabulary.numbers[word], edit_between(word, lemma)) for word, lemma in pairs]
    letters = [chr(code) for code in np.unique(vocabulary.strings.codes).tolist() if chr(code).isalpha()]
    ends = Counter(lemma[-size:] for lemma in lemmas for size in (2, 3) if len(lemma) > size + 1)
    usual = [end for end, count in ends.items() if count >= len(lemmas) / 40 and not is_mark(end, 0)]
    gains = (
        text for pair in (*(edit[2:] for _, edit in edits), *vocabulary.prior.citations) for text in pair
    )
    added = list(dict.fromkeys(["", *gains, *letters, *usual]))
    numbers = {text: number for number, text in enumerate(added)}
    rows = [(word, edit.start, edit.end, numbers[edit.before], numbers[edit.after]) for word, edit in edits]
    return Candidates(vocabulary, Strings(added), Edits(*np.array(rows, np.int64).reshape(-1, 5).T))


def induced_edits(taught: Candidates) -> Candidates:
    """For every word of the vocabulary, the edit to the lemma that the text method gives it."""
    vocabulary, prior = taught.vocabulary, taught.vocabulary.prior
    numbers = {text: number for number, text in enumerate(taught.additions.texts)}
    before, after = np.array([[numbers[text] for text in pair] for pair in prior.citations])[prior.cls].T
    edits = Edits(np.arange(len(vocabulary)), prior.start, prior.end, before, after)
    return Candidates(vocabulary, taught.additions, edits)


def _from_stems(asked: Ints, induced: Candidates, known: Edits) -> Edits:
    """Edits to each word's induced stem and lemma, and to lemmas like those of its class's `known` words.

    So one answer, `hablaban` to `hablar`, offers `-ar` to every form of every verb of that class.
    """
    prior = induced.vocabulary.prior
    own = induced.edits.at(asked[prior.cls[asked] > 0])
    known = known.at((known.start == prior.start[known.word]) & (known.end == prior.end[known.word]))
    known = known.at(np.unique(key(prior.cls[known.word], known.before, known.after), return_index=True)[1])
    stem, model = Table(key(prior.cls[known.word])).pairs(key(prior.cls[own.word]))
    cited = own.at(stem)._replace(before=known.before[model], after=known.after[model])
    return stacked([own, own._replace(before=0 * own.word, after=0 * own.word), cited])


def propose(
    asked: Ints,
    taught: Candidates,
    believed: Candidates,
    belief: Floats,
    lemmas: Strings,
    former: Edits,
    induced: Candidates,
    prefixing: bool,
) -> Candidates:
    """The candidates of some words, in the words' order. `lemmas` are those that a word may reach freely."""
    vocabulary, additions = taught.vocabulary, taught.additions
    words = vocabulary.strings
    sure = believed.at(belief > parameters.SURE)
    common = [
        stacked([taught.edits, believed.edits.at(Table(keys).total(keys, belief) > parameters.RULE_SUPPORT)])
        for keys in (believed.head, believed.tail)
    ]
    heads, known_head = _heads(vocabulary, asked, common[0], prefixing)
    base, lost = spread(np.minimum(heads.end - heads.start - 1, parameters.LONGEST_SUFFIX) + 1)
    cuts = heads.at(base)._replace(end=heads.end[base] - lost)
    whole = vocabulary.can_cut[words.offsets[cuts.word] + cuts.end]
    cuts, known_head, lost = cuts.at(whole), known_head[base][whole], lost[whole]
    endings, bases = words.last(cuts.word, lost), _lemmas(words, additions, cuts)

    whole_word = Edits(*np.array([[0], [0], words.lengths[:1], [0], [0]]))
    tails = stacked([whole_word, common[1].at(common[1].end > 0)])
    tail_endings = words.slice(tails.word, tails.end, words.lengths[tails.word])
    distinct = np.unique(key(tail_endings, tails.after), return_index=True)[1]
    cut, tail = Table(tail_endings[distinct]).pairs(endings)
    ruled = cuts.at(cut)._replace(after=tails.after[distinct][tail])
    reached = Table(lemmas.hashes).find(_lemmas(words, additions, ruled)) >= 0
    long = ruled.end - ruled.start > 1
    ruled = ruled.at(reached | (known_head[cut] & long))

    free = known_head & (cuts.end - cuts.start > 1)
    linked = _linked(cuts.at(free), bases[free], lemmas, taught)
    plain = (cuts.start == 0) & (cuts.before == 0)
    place = words.offsets[cuts.word] + cuts.end
    branches = vocabulary.starting[place] > vocabulary.starting[np.minimum(place + 1, len(words.codes) - 1)]
    stacks = np.sum((taught.after == 0) & (taught.lost > 2)) > parameters.STACKING * len(taught)
    bare = cuts.at(
        plain & ((lost == 0) | (stacks & branches & (cuts.end > 2) & (vocabulary.ending[place] > 2)))
    )
    alike = _alike(cuts.at(plain), bases[plain], stacked([taught.edits, sure.edits]), words)
    edits = stacked([bare, former, ruled, linked, alike, _from_stems(asked, induced, taught.edits)])
    rows = np.unique(key(_lemmas(words, additions, edits), edits.word), return_index=True)[1]
    return Candidates(vocabulary, additions, edits.at(rows[np.lexsort((rows, edits.word[rows]))]))


def _heads(vocabulary: Vocabulary, asked: Ints, shown: Edits, prefixing: bool) -> tuple[Edits, Mask]:
    """The ways to rewrite each word's start, and whether each has been shown."""
    words = vocabulary.strings
    which, start = spread(np.minimum(words.lengths[asked] - 2, parameters.LONGEST_PREFIX).clip(0) + 1)
    word = asked[which]
    whole = vocabulary.can_cut[words.offsets[word] + start] | (start == 0)
    word, start = word[whole], start[whole]
    prefixes = np.append(words.slice(shown.word, 0, shown.start), np.uint64(0))
    befores = np.append(shown.before, 0)
    distinct = np.unique(key(prefixes, befores), return_index=True)[1]
    cut, head = Table(prefixes[distinct]).pairs(words.slice(word, 0, start))
    # A lemma that is longer at its start than the word is one of a kind, unless something gives way to it.
    before = befores[distinct][head]
    usual = (start[cut] > 0) | (before == 0) | (np.bincount(befores)[before] > 2)
    cut, before = cut[usual], before[usual]
    others = np.flatnonzero((start > 0) & prefixing)
    rows, before = np.append(cut, others), np.pad(before, (0, len(others)))
    edits = Edits(word[rows], start[rows], words.lengths[word[rows]], before, np.zeros_like(before))
    return edits, np.arange(len(rows)) < len(cut)


def _linked(cuts: Edits, bases: Hashes, lemmas: Strings, taught: Candidates) -> Edits:
    """Edits to the lemmas that share a base with a word, and end as some lemma is known to."""
    words, additions = taught.vocabulary.strings, taught.additions
    lemma, gained = spread(np.minimum(lemmas.lengths - 2, 5) + 1)
    place, after = Table(additions.hashes).pairs(lemmas.last(lemma, gained))
    lemma, kept = lemma[place], (lemmas.lengths[lemma] - gained)[place]
    shown = np.bincount(np.append(taught.after, 0), minlength=len(additions))[after]
    usable = (kept > 3) | ((shown > 0) & (kept > 2)) | (after == 0) | (shown > max(1, len(taught) / 50))
    lemma, kept, after = lemma[usable], kept[usable], after[usable]
    cut, found = Table(lemmas.slice(lemma, 0, kept)).pairs(bases)
    edits = cuts.at(cut)._replace(after=after[found])
    following = words.codes[words.offsets[edits.word] + edits.end]
    return edits.at((edits.after == 0) | (following != additions.codes[additions.offsets[edits.after]]))


def _alike(cuts: Edits, bases: Hashes, known: Edits, words: Strings) -> Edits:
    """Edits to the lemma of a word whose changed stem this one shares: `tienen` goes where `tiene` does."""
    known = known.at((known.after > 0) & (known.start == 0) & (known.before == 0))
    shared = np.maximum(np.maximum(known.end + 1, words.lengths[known.word] - 4), 3)
    usable = shared <= words.lengths[known.word]
    known, shared = known.at(usable), shared[usable]
    cut, found = Table(words.slice(known.word, 0, shared)).pairs(bases)
    return known.at(found)._replace(word=cuts.word[cut])
