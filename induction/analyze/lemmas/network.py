"""The small neural networks that rank lemmas and tags, from evidence that means the same in any language.

Their weights hold no letter and no tag of any language. They are stored by the names of their inputs, so a
feature cannot change places unnoticed. `python -m benchmarks.weights DATA` fits them.
"""

from __future__ import annotations

import json
from collections.abc import Callable, Iterable, Sequence
from functools import cache
from importlib.resources import files
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from induction.loglinear import softmax

Matrix = NDArray[np.float32]

Feature = tuple[str, NDArray[Any] | float]
"""A name, with a value for each candidate or one for all."""

_MOST_FEATURES = 180


class Inputs(NamedTuple):
    names: list[str]
    values: Matrix
    """A row for each feature, and a column for each candidate."""


def gathered(features: Iterable[Feature], size: int, pause: Callable[[], None] = lambda: None) -> Inputs:
    """The features of `size` candidates. `pause` is called after each, so that the work can be cancelled."""
    names, values = list[str](), np.empty((_MOST_FEATURES, size), np.float32)
    for name, column in features:
        values[len(names)] = column
        names.append(name)
        pause()
    return Inputs(names, values[: len(names)])


def prefixed(prefix: str, features: Iterable[Feature]) -> Iterable[Feature]:
    return ((f"{prefix}: {name}", column) for name, column in features)


class Network(NamedTuple):
    """One hidden layer of rectified units, beside a linear score."""

    inputs: dict[str, Sequence[float]]
    """For each feature, its linear weight, and then its weight in each hidden unit."""
    bias: Sequence[float]
    output: Sequence[float]

    def scores(self, inputs: Inputs) -> Matrix:
        if self.inputs.keys() != set(inputs.names):
            raise ValueError(f"Fit the weights again: {sorted(self.inputs.keys() ^ set(inputs.names))}")
        units = np.array([self.inputs[name] for name in inputs.names], np.float32).T @ inputs.values
        hidden = units[1:]
        hidden += np.array(self.bias, np.float32)[:, None]
        scores: Matrix = units[0] + np.array(self.output, np.float32) @ np.maximum(hidden, 0, out=hidden)
        return scores


def chances_of(scores: NDArray[np.floating[Any]], group: NDArray[np.int64]) -> NDArray[np.float64]:
    """The softmax over each group, and over one more choice that scores 0: that none of them is right."""
    size = int(group.max(initial=-1)) + 1
    return softmax(np.append(scores, np.zeros(size)), np.append(group, np.arange(size)))[: len(group)]


@cache
def shipped(name: str) -> list[Network]:
    """The networks of `ranker` or `tagger`, one for each pass."""
    passes = json.loads(files(__package__).joinpath(f"{name}.json").read_text("utf-8"))
    return [Network(**layers) for layers in passes]
