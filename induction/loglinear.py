"""Fitting log-linear models: the softmax, its loss, and L-BFGS.

A model scores some *choices*, which fall into groups, such as the candidate analyses of one word. A choice's
probability is the softmax of the scores in its group. `softmax_loss` gives the negative log-likelihood of the
right choices, and `minimize` finds the weights that make a loss least.
"""

from __future__ import annotations

from collections import deque
from collections.abc import Callable, Mapping, Sequence
from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

Array = TypeVar("Array", bound=NDArray[np.floating[Any]])
Groups = NDArray[np.integer[Any]]

Features = dict[str, NDArray[Any]]
"""Named columns of evidence, with a row for each choice."""

_HISTORY = 8
"""The past steps from which L-BFGS estimates the curvature."""

_HALVINGS = 20
"""How often a step may be halved before the search gives up."""

_ARMIJO = 1e-4
"""A step is taken if it gains this share of what the gradient promised."""


def linear_scores(features: Features, weights: Mapping[str, float]) -> NDArray[np.float64]:
    """Each choice's weighted sum. A feature with no weight counts for nothing, as it does before fitting."""
    return np.asarray(sum(weights.get(name, 0.0) * column for name, column in features.items()), np.float64)


def log_totals(scores: NDArray[np.floating[Any]], group: Groups, groups: int) -> NDArray[np.float64]:
    """The log of the summed exponentials of each group's scores; minus infinity for an empty group."""
    top = np.full(groups, -np.inf)
    np.maximum.at(top, group, scores.astype(np.float64, copy=False))
    with np.errstate(divide="ignore"):
        top += np.log(np.bincount(group, np.exp(scores - top[group]), groups))
    return top


def softmax(scores: NDArray[np.floating[Any]], group: Groups) -> NDArray[np.float64]:
    """Each choice's probability within its group."""
    return np.exp(scores - log_totals(scores, group, int(group.max(initial=-1)) + 1)[group])


def row_softmax(scores: Array) -> Array:
    """The softmax of each row of a matrix, which is overwritten."""
    scores -= scores.max(axis=1, keepdims=True)
    # Denormal numbers are slow, and a probability of 0 has no logarithm.
    np.exp(np.maximum(scores, -30, out=scores), out=scores)
    scores /= scores.sum(axis=1, keepdims=True)
    return scores


def softmax_loss(
    scores: NDArray[np.floating[Any]],
    group: Groups,
    right: NDArray[np.bool_],
    weights: NDArray[np.floating[Any]] | None = None,
) -> tuple[float, NDArray[np.float64]]:
    """The negative log-likelihood of making a `right` choice in each group, and its gradient by the scores.

    Groups are numbered from 0 with no gaps, and each has one right choice or more. `weights` are by group.
    """
    size, chosen = int(group.max(initial=-1)) + 1, np.flatnonzero(right)
    total, wanted = log_totals(scores, group, size), log_totals(scores[chosen], group[chosen], size)
    gradient = np.exp(scores - total[group])
    gradient[chosen] -= np.exp(scores[chosen] - wanted[group[chosen]])
    if weights is None:
        return float((total - wanted).sum()), gradient
    return dot(weights, total - wanted), gradient * weights[group]


def dot(one: NDArray[np.floating[Any]], other: NDArray[np.floating[Any]]) -> float:
    """The inner product, without BLAS, whose threads cost more than the sum does when the cores are busy."""
    return float(np.einsum("i,i", one.ravel(), other.ravel()))


def minimize(
    loss: Callable[[Array], tuple[float, Array]],
    start: Array,
    iterations: int,
    tolerance: float = 1e-4,
    report: Callable[[float], None] | None = None,
    inner: Callable[[Array, Array], float] = dot,
) -> Array:
    """The point of least loss, by L-BFGS with a backtracking line search.

    `loss` gives the value and the gradient at a point, which has the shape and the precision of `start`.
    (SciPy's L-BFGS takes only doubles, and more time and memory than most of our losses do.) The search ends
    when a step gains less than the share `tolerance` of the loss. `report` hears the share of the iterations
    that is done, and `inner` is the inner product of two points.
    """
    point, (value, gradient) = start, loss(start)
    history: deque[tuple[Any, Any, float]] = deque(maxlen=_HISTORY)
    for iteration in range(iterations):
        if report:
            report(iteration / iterations)
        if inner(gradient, gradient) < 1e-8:
            break
        step = -_newton_step(gradient, history, inner)
        for _ in range(_HALVINGS):
            moved = point + step
            lower, slope = loss(moved)
            if lower <= value + _ARMIJO * inner(gradient, step):
                break
            step /= 2
        else:
            break
        # The first step has no estimate of the curvature, so a small gain proves nothing.
        if iteration and value - lower < tolerance * abs(value):
            return moved  # type: ignore[no-any-return]
        change: Any = slope - gradient
        if (curvature := inner(step, change)) > 0:
            history.append((step, change, curvature))
        point, value, gradient = moved, lower, slope
    return point


def _newton_step(
    gradient: Any, history: Sequence[tuple[Any, Any, float]], inner: Callable[[Any, Any], float]
) -> Any:
    """The gradient times the estimated inverse Hessian, by Nocedal's two loops."""
    if not history:
        return gradient / inner(gradient, gradient) ** 0.5
    direction, shares = gradient.copy(), []
    for step, change, curvature in reversed(history):
        shares.append(inner(step, direction) / curvature)
        direction -= shares[-1] * change
    _, change, curvature = history[-1]
    direction *= curvature / inner(change, change)
    for step, change, curvature in history:
        direction += (shares.pop() - inner(change, direction) / curvature) * step
    return direction
