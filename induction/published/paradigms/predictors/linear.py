"""Log-linear models whose features pair a context with a label, and their training by L-BFGS.

A choice is a label (a rule, a paradigm) at a site (a place in a lemma). Its features are those of the site,
each conjoined with every property of the label. Written out, the Finnish verbs would need a hundred million
weights. But the gradient is always a sum of the training choices' feature vectors, so the weights are too,
and one coefficient for each choice is all that is kept. The inner product of two choices is the number of
features that their sites share, times the number of properties that their labels share. L-BFGS takes the
same steps as it would on the weights.
"""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from functools import cached_property, partial
from typing import Any, NamedTuple, Protocol

import numpy as np
from numpy.typing import NDArray

from grammars.progress import Progress
from induction.loglinear import dot, minimize

Floats = NDArray[np.float64]
Indexes = NDArray[np.intp]
Keys = NDArray[np.uint64]
Loss = Callable[[Floats], tuple[float, Floats]]
"""From the scores of the training choices to the negative log-likelihood and its gradient."""

_DENSE = 4_000_000
"""Entries in the largest dense array that is made."""


class Fitted(Protocol):
    """Something that is learnt by optimisation, and stored."""

    coefficients: Floats


class Choices(NamedTuple):
    """Choices that share their sites' features. A site takes a label at most once."""

    features: Keys
    """A row of hashed features for each site, padded with zeros."""
    site: Indexes
    label: Indexes


def sparse(values: NDArray[Any], rows: Any, columns: Any, shape: tuple[int, int]) -> Any:
    # SciPy takes a while to import, and the app must open at once.
    from scipy.sparse import csr_array

    return csr_array((values, (rows, columns)), shape)


def similarity(labels: Sequence[Mapping[Any, float]]) -> NDArray[np.float32]:
    """The inner products of labels, each given as its properties and their squared values."""
    numbers: dict[Hashable, int] = {}
    columns = [numbers.setdefault(name, len(numbers)) for label in labels for name in label]
    values = np.sqrt([value for label in labels for value in label.values()])
    matrix = sparse(
        values, np.repeat(np.arange(len(labels)), [*map(len, labels)]), columns, (len(labels), len(numbers))
    )
    return np.asarray((matrix @ matrix.T).toarray(), np.float32)


class Block:
    """The training choices among one set of labels."""

    def __init__(self, choices: Choices, labels: NDArray[np.float32]) -> None:
        self.choices, self._labels = choices, labels
        sites, _ = choices.features.nonzero()
        self._keys, columns = np.unique(choices.features[choices.features > 0], return_inverse=True)
        shape = len(choices.features), len(self._keys)
        self._matrix = sparse(np.ones(len(sites), np.float32), sites, columns, shape).tocsc()

    @cached_property
    def _shared(self) -> tuple[Any, NDArray[np.float32]]:
        """The features that several sites have, and how many each site has to itself."""
        alone = np.diff(self._matrix.indptr) == 1
        return self._matrix[:, ~alone].tocsr(), self._matrix[:, alone].power(2).sum(axis=1)

    def _spread(self, coefficients: Floats) -> Any:
        _, site, label = self.choices
        shape = len(self.choices.features), len(self._labels)
        return sparse(coefficients.astype(np.float32), site, label, shape)

    def fitted(self, coefficients: Floats) -> Floats:
        """The scores of the training choices."""
        (shared, own), (_, site, label) = self._shared, self.choices
        spread, scores = self._spread(coefficients), np.empty(len(site))
        step = max(1, _DENSE // max(shared.shape))
        for start in range(0, len(self._labels), step):
            dense = spread @ self._labels[:, start : start + step]
            dense = shared @ (shared.T @ dense) + own[:, None] * dense
            here = (start <= label) & (label < start + step)
            scores[here] = dense[site[here], label[here] - start]
        return scores

    def predicted(self, coefficients: Floats, choices: Choices) -> Floats:
        """The scores of other choices."""
        places = np.searchsorted(self._keys, choices.features).clip(max=len(self._keys) - 1)
        known = self._keys[places] == choices.features
        used, columns = np.unique(places[known], return_inverse=True)
        weights = (self._matrix[:, used].T @ self._spread(coefficients)).toarray()
        shape = len(choices.features), len(used)
        matrix = sparse(np.ones(len(columns), np.float32), known.nonzero()[0], columns, shape)
        return np.asarray((matrix @ weights @ self._labels)[choices.site, choices.label], np.float64)


class Linear:
    """Blocks whose choices, laid end to end, are scored together."""

    def __init__(self, blocks: Iterable[Block]) -> None:
        self._blocks = list(blocks)
        self._ends = np.cumsum([len(block.choices.site) for block in self._blocks])
        self.coefficients: Floats = np.zeros(self._ends[-1])

    def fitted(self, coefficients: Floats) -> Floats:
        parts = zip(self._blocks, np.split(coefficients, self._ends[:-1]), strict=True)
        return np.concatenate([block.fitted(part) for block, part in parts])

    def predicted(self, choices: Iterable[Choices]) -> Floats:
        """The scores of new choices, given block by block."""
        parts = zip(self._blocks, np.split(self.coefficients, self._ends[:-1]), choices, strict=True)
        return np.concatenate(
            [np.zeros(0), *(b.predicted(part, new) for b, part, new in parts if len(new.site))]
        )

    def fit(self, loss: Loss, penalty: float, iterations: int, progress: Progress) -> None:
        """Minimise the loss plus `penalty / 2` times the squared length of the weights.

        Every vector is held as two rows, its coefficients and the scores that they give. The inner product
        of two vectors is then the first row of one times the second of the other.
        """

        def objective(at: Floats) -> tuple[float, Floats]:
            value, slope = loss(at[1])
            slope = slope + penalty * at[0]
            return value + penalty / 2 * _inner(at, at), np.stack([slope, self.fitted(slope)])

        start, report = (
            np.zeros((2, len(self.coefficients))),
            partial(progress, "Learning where the rules apply"),
        )
        point = minimize(objective, start, iterations, report=report, inner=_inner)
        # Rounded as they are stored, so that a model answers the same before and after it is saved.
        self.coefficients = point[0].astype(np.float32).astype(np.float64)


def _inner(one: Floats, other: Floats) -> float:
    return dot(one[0], other[1])
