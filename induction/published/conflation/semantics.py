"""Latent semantic analysis, and the normalised cosine score (sections 3.2 and 3.3).

`car` is described by how much more or less often than chance each common word stands in the fifty before it
and the fifty after it. A truncated SVD of the common words' rows gives a space, and rarer words are folded
into it. The score of `car`/`cars` is how many standard deviations their cosine lies above those that either
word has with random words.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from scipy import sparse

from grammars.progress import Progress, silent
from induction.published.conflation.options import Options
from induction.published.conflation.text import Floats, Ints, Text, unit_rows

FEWEST_TOKENS = 20_000
"""In less text, words in the same window share a page and little else."""

FEWEST_WORDS = 100
RANDOM_WORDS = 200
_PAIRS_AT_ONCE = 20_000


@dataclass(frozen=True, eq=False)
class Semantics:
    vectors: Floats
    """A row of length 1 for each of the text's first words."""
    mean: Floats
    deviation: Floats
    """With `mean`, how each word's cosines with random words are spread."""

    @classmethod
    def of(cls, text: Text, rows: int, options: Options, progress: Progress = silent) -> Semantics:
        """The meanings of the text's first `rows` words."""
        vectors = unit_rows(_vectors(text, rows, options, progress))
        sample = np.random.default_rng(0).permutation(rows)[:RANDOM_WORDS]
        cosines = vectors @ vectors[sample].T
        cosines[sample, np.arange(len(sample))] = np.nan
        return cls(vectors, np.nanmean(cosines, axis=1), np.maximum(np.nanstd(cosines, axis=1), 1e-6))

    def scores(self, first: Ints, second: Ints) -> Floats:
        """The normalised cosine score of each pair of words."""
        cosines = np.zeros(len(first))
        for start in range(0, len(first), _PAIRS_AT_ONCE):
            part = slice(start, start + _PAIRS_AT_ONCE)
            cosines[part] = np.einsum("ij,ij->i", self.vectors[first[part]], self.vectors[second[part]])
        one, other = ((cosines - self.mean[words]) / self.deviation[words] for words in (first, second))
        scores: Floats = np.minimum(one, other)
        return scores


def _vectors(text: Text, rows: int, options: Options, progress: Progress) -> Floats:
    common = min(options.context_words, rows)
    sides = []
    for done, direction in enumerate((-1, 1)):
        progress("Counting contexts", 0.35 * done)
        sides.append(text.neighbours(rows, common, [direction * n for n in range(1, options.window + 1)]))
    counts = sparse.hstack(sides, format="csr")
    # The z-score (count - expected) / sqrt(expected) is a sparse matrix less an outer product.
    by_row, by_column = (np.sqrt(np.maximum(counts.sum(axis=axis), 1)) for axis in (1, 0))
    scaled = sparse.diags_array(1 / by_row) @ counts @ sparse.diags_array(1 / by_column)
    by_row = by_row / counts.sum()
    progress("Finding the semantic space", 0.7)
    axes = _axes(scaled[:common].toarray() - np.outer(by_row[:common], by_column), options.dimensions)
    progress("Folding in the rarer words", 0.85)
    vectors: Floats = scaled @ axes - np.outer(by_row, by_column @ axes)
    return vectors


def _axes(matrix: Floats, dimensions: int) -> Floats:
    """The right singular vectors of a truncated SVD, by way of the rows' products with one another."""
    _, left = np.linalg.eigh((matrix @ matrix.T).astype(np.float64))
    return unit_rows(left[:, -dimensions:].T @ matrix).T.astype(np.float32)
