"""Running text as numbers, and the counts of which words stand near which."""

from __future__ import annotations

from array import array
from collections import defaultdict
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from itertools import count
from math import inf
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

from grammars.progress import Progress, silent

Floats = NDArray[np.floating[Any]]
Ints = NDArray[np.integer[Any]]
Flags = NDArray[np.bool_]
Sparse = Any
"""A `scipy.sparse.csr_array`. SciPy has no type annotations."""

_CELLS_AT_ONCE = 10_000_000


@dataclass(frozen=True, eq=False)
class Text:
    words: list[str]
    """Commonest first. A word's number is its place here."""
    counts: Ints
    tokens: Ints

    @classmethod
    def of(
        cls,
        sentences: Iterable[list[str]],
        spell: Callable[[str], str] = str,
        progress: Progress = silent,
        limit: float = inf,
    ) -> Text:
        """Number the words of some sentences, each as `spell` writes it, stopping after `limit` words."""
        numbers: dict[str, int] = defaultdict(count().__next__)
        stream = array("i")
        for line, sentence in enumerate(sentences):
            if line % 2000 == 0:
                progress("Reading the running text", len(stream) / (len(stream) + 500_000))
            stream.extend(map(numbers.__getitem__, sentence))
            if len(stream) >= limit:
                break
        tokens = np.asarray(stream, dtype=np.int32)
        spelled = [spell(word) for word in numbers]
        totals: dict[str, int] = defaultdict(int)
        for word, times in zip(spelled, np.bincount(tokens).tolist(), strict=True):
            totals[word] += times
        words = sorted(totals, key=totals.__getitem__, reverse=True)
        ranks = {word: rank for rank, word in enumerate(words)}
        renumbered = np.array([ranks[word] for word in spelled], dtype=np.int32)[tokens]
        return cls(words, np.array([totals[word] for word in words], dtype=np.int64), renumbered)

    def seen(self, times: int) -> int:
        """How many words occur this often. They are the first."""
        return int((self.counts >= times).sum())

    def neighbours(self, rows: int, columns: int, offsets: list[int]) -> Sparse:
        """How often each of the first `rows` words has each word at one of some distances from it.

        The last column stands for all the words that have none of their own.
        """
        margin = max(map(abs, offsets))
        context = np.pad(np.minimum(self.tokens, columns - 1), margin, constant_values=columns)
        places = np.flatnonzero(self.tokens < rows)
        total = sparse.csr_array((rows, columns + 1), dtype=np.float32)
        for chunk in np.array_split(places, 1 + len(places) * len(offsets) // _CELLS_AT_ONCE):
            near = context[chunk[:, None] + (np.array(offsets) + margin)].ravel()
            starts = np.arange(len(chunk) + 1) * len(offsets)
            windows = sparse.csr_array(
                (np.ones(len(near), np.float32), near, starts), (len(chunk), columns + 1)
            )
            total += indicator(self.tokens[chunk], np.arange(len(chunk)), (rows, len(chunk))) @ windows
        return total[:, :columns]


def indicator(rows: Ints, columns: Ints, shape: tuple[int, int]) -> Sparse:
    """The matrix that counts some (row, column) pairs."""
    return sparse.csr_array((np.ones(len(rows), np.float32), (rows, columns)), shape)


def unit_rows(vectors: Floats) -> Floats:
    """Rows scaled to length 1, so that their products are cosines. A row of zeros stays one."""
    scaled: Floats = vectors / np.maximum(np.linalg.norm(vectors, axis=-1, keepdims=True), 1e-12)
    return scaled
