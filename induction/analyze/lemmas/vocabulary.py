"""What a corpus says of its words before any answer: counts, cuts, capitals and neighbours."""

from __future__ import annotations

import unicodedata
from collections import Counter
from collections.abc import Iterable, Mapping
from itertools import accumulate, islice
from typing import NamedTuple
from weakref import WeakKeyDictionary

import numpy as np
from scipy import sparse

from grammars.orthography import Orthography
from grammars.progress import Progress, silent
from induction.analyze.lemmas.hashing import Floats, Ints, Mask, Strings, Table, spread
from induction.analyze.lemmas.parameters import CONTEXT_WORDS, INDUCED_UNTIL, MOST_TOKENS
from induction.analyze.lemmas.prior import NONE, Prior, analyses
from induction.readers.corpus import Corpus


class _Usage(NamedTuple):
    capitals: Floats
    pairs: sparse.csr_array
    neighbours: sparse.csr_array


_usages: WeakKeyDictionary[Corpus, _Usage] = WeakKeyDictionary()


class Vocabulary:
    """The corpus's words, or the `most` commonest, in its order; and then the other taught words."""

    def __init__(
        self, corpus: Corpus, taught: Iterable[str], most: int | None = None, progress: Progress = silent
    ) -> None:
        counts = dict(islice(corpus.counts.items(), most))
        size = len(counts)
        added = {word: corpus.counts.get(word, 0) for word in taught}
        counts |= added
        self.words = list(counts)
        self.numbers = {word: number for number, word in enumerate(self.words)}
        self.counts: Floats = np.fromiter(counts.values(), np.float64, len(counts))
        self.strings = strings = Strings(self.words)
        self._table = Table(strings.hashes)
        self._order = np.append(np.argsort(self._table.numbers), -1)
        self.can_cut = _cuts(strings, corpus.orthography)
        """For each place of `strings.offsets`, whether it lies between two whole letters."""
        word, cut = spread(strings.lengths + 1)
        self.starting = _sharing(Table(strings.slice(word, 0, cut)))
        self.ending = _sharing(Table(strings.slice(word, cut, strings.lengths[word])))
        """For each place, how many words have the letters before it, and how many those after it."""
        if corpus not in _usages:
            _usages[corpus] = _usage(corpus)
        usage, extra = _usages[corpus], len(counts) - size
        self.capitals: Floats = np.pad(usage.capitals[:size], (0, extra))
        """The share of a word's uses inside a sentence that have a capital."""
        self.bands: list[Ints] = [
            np.log1p(self.counts).astype(np.int64),
            (self.capitals > 0.5).astype(np.int64),
        ]
        """Rough classes of the words, by frequency and by capitals."""
        self.pairs, self.neighbours = usage.pairs[:size, :size], usage.neighbours[:size]
        """Words by the words that follow them, and by the contexts in which they stand."""
        self.pairs.resize((len(counts), len(counts)))
        self.neighbours.resize((len(counts), usage.neighbours.shape[1]))
        self.prior = Prior(analyses(corpus, progress) if len(added) < INDUCED_UNTIL else NONE, strings)

    def __len__(self) -> int:
        return len(self.words)

    def find(self, hashes: np.ndarray) -> Ints:
        """The numbers of some words, or -1."""
        found: Ints = self._order[self._table.find(hashes)]
        return found


def _sharing(table: Table) -> Floats:
    shared: Floats = np.bincount(table.numbers)[table.numbers].astype(np.float64)
    return shared


def _cuts(strings: Strings, orthography: Orthography) -> Mask:
    marks = [code for code in np.unique(strings.codes).tolist() if unicodedata.category(chr(code))[0] == "M"]
    allowed = ~np.isin(strings.codes, marks)
    for word, offset in zip(strings.texts, strings.offsets.tolist(), strict=True):
        if orthography.multigraphs and any(run in word for run in orthography.multigraphs):
            allowed[offset + 1 : offset + len(word)] = False
            allowed[list(accumulate(map(len, orthography.split(word)), initial=offset))] = True
    return allowed


def _usage(corpus: Corpus) -> _Usage:
    size = len(corpus.counts)
    written: list[str] = [""]
    for sentence in corpus.sentences(keep_case=True):
        written += [*sentence, ""]
        if len(written) > MOST_TOKENS:
            break
    numbers = {word: number for number, word in enumerate(corpus.counts)}
    spellings = {text: numbers.get(corpus.orthography.normalize(text), size) for text in set(written)}
    tokens = np.fromiter(map(spellings.__getitem__, written), np.int64, len(written))
    capital = np.fromiter((text[:1].isupper() for text in written), np.float64, len(written))[1:-1]
    left, middle, right = tokens[:-2], tokens[1:-1], tokens[2:]
    inside = np.where(left < size, 1, 0.05)
    capitals = np.bincount(middle, capital * inside, size + 1) / (np.bincount(middle, inside, size + 1) + 0.2)
    contexts = _contexts(corpus.counts)
    width = int(contexts.max()) + 1
    places = (np.tile(middle, 2), np.concatenate([contexts[left], width + contexts[right]]))
    neighbours = sparse.coo_array((np.ones(2 * len(middle)), places), shape=(size + 1, 2 * width)).tocsr()
    pairs = sparse.coo_array((np.ones(len(left)), (left, middle)), shape=(size + 1, size + 1)).tocsr()
    return _Usage(capitals[:size], pairs[:size, :size], neighbours[:size])


def _contexts(counts: Mapping[str, int]) -> Ints:
    """What each word counts as beside another. The edge of a sentence comes last."""
    names = [word if n < CONTEXT_WORDS else "-" + word[-2:] for n, word in enumerate(counts)] + [""]
    numbers = {name: number for number, name in enumerate(Counter(names))}
    return np.array([numbers[name] for name in names])
