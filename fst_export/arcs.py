"""A transducer as arrays, and those arrays as the body of an OpenFst file."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from fst_export.openfst import ARC_WORDS, STATE_WORDS, FstFile, Symbols, file_header

ARC = np.dtype(
    [("source", "<i4"), ("ilabel", "<i4"), ("olabel", "<i4"), ("weight", "<f4"), ("target", "<i4")]
)


def joined(parts: Iterable[NDArray[Any]]) -> NDArray[Any]:
    """Some arrays of `ARC`s as a new one. NumPy copies plain numbers many times as fast as records."""
    return np.concatenate([rows.view("<i4") for rows in parts]).view(ARC)


class Arcs(NamedTuple):
    """There is always a start state, even if no path leads from it."""

    start: int
    finals: NDArray[np.float32]
    """Each state's final weight, which is infinite unless a path may end there."""
    rows: NDArray[Any]
    """An `ARC` for each arc, in any order."""

    def shifted(self, by: int) -> Arcs:
        """With higher state numbers, to stand after the states of another."""
        rows = joined([self.rows])
        rows["source"] += by
        rows["target"] += by
        return Arcs(self.start + by, self.finals, rows)

    def exits(self, target: int) -> NDArray[Any]:
        """Empty arcs from the final states to `target`, which carry the final weights."""
        sources = np.flatnonzero(np.isfinite(self.finals))
        rows = np.zeros(len(sources), ARC)
        rows["source"], rows["weight"], rows["target"] = sources, self.finals[sources], target
        return rows

    def to_bytes(self, inputs: Symbols | None = None, outputs: Symbols | None = None) -> bytes:
        """An OpenFst file, in which each state's arcs are sorted by what they read."""
        order = np.argsort(self.rows["source"].astype(np.int64) << 32 | self.rows["ilabel"], stable=True)
        rows = self.rows.take(order)
        counts = np.bincount(rows["source"], minlength=len(self.finals))
        heads = STATE_WORDS * np.arange(len(counts)) + ARC_WORDS * (np.cumsum(counts) - counts)
        words = np.zeros(STATE_WORDS * len(counts) + ARC_WORDS * len(rows), "<i4")
        words[heads], words[heads + 1] = self.finals.view(np.int32), counts
        words[_arc_words(len(words), heads)] = rows.view("<i4").reshape(-1, 1 + ARC_WORDS)[:, 1:].ravel()
        return file_header(self.start, len(counts), inputs, outputs) + words.tobytes()

    @classmethod
    def from_file(cls, file: FstFile) -> Arcs:
        if file.start < 0:
            return NOTHING
        words, heads = np.asarray(file.words), np.array(file.heads)
        sources = np.repeat(np.arange(len(heads), dtype="<i4"), words[heads + 1])
        rows = np.column_stack([sources, words[_arc_words(len(words), heads)].reshape(-1, ARC_WORDS)])
        return cls(file.start, words[heads].view(np.float32), rows.ravel().view(ARC))


NOTHING = Arcs(0, np.full(1, np.inf, np.float32), np.empty(0, ARC))


def _arc_words(size: int, heads: NDArray[Any]) -> NDArray[np.bool_]:
    """Which words of a file's body belong to arcs, given where the states begin."""
    chosen = np.ones(size, bool)
    chosen[heads[:, None] + np.arange(STATE_WORDS)] = False
    return chosen
