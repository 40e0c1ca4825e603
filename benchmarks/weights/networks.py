"""Fitting and saving the networks of the lemma ranker and the tagger."""

import json
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np

from induction.analyze.lemmas import network
from induction.analyze.lemmas.network import Inputs, Network, chances_of
from induction.arrays import firsts, spread

HIDDEN, EPOCHS, BATCH = 32, 7, 256
RATE, DECAY = 0.005, 1e-3
"""Adam's first learning rate, which falls to nothing, and the penalty on the standardised weights."""


class Sample(NamedTuple):
    """Some words' candidates. None of a word's need be right."""

    names: list[str]
    rows: np.ndarray
    sizes: np.ndarray
    right: np.ndarray
    weights: np.ndarray


def sample(
    inputs: Inputs,
    words: np.ndarray,
    right: np.ndarray,
    worth: np.ndarray,
    size: int,
    rng: np.random.Generator,
) -> Sample:
    """About `size` words, drawn by their `worth`. `words` and `right` are by candidate, word by word."""
    worth = worth * (np.bincount(words, minlength=len(worth)) > 0)
    worth = worth * size / worth.sum()
    drawn = rng.random(len(worth)) < worth
    kept = drawn[words]
    sizes = np.diff(firsts(words[kept]), append=kept.sum())
    rows = inputs.values[:, kept].T.astype(np.float16)
    return Sample(inputs.names, rows, sizes, right[kept], np.maximum(worth, 1)[drawn])


def fitted(samples: Sequence[Sample], rng: np.random.Generator) -> Network:
    """The network of least cross-entropy, by Adam. The choice of no candidate scores 0."""
    rows, sizes, right, weights = (np.concatenate(column) for column in [*zip(*samples, strict=True)][1:])
    some = rows[:: 1 + len(rows) // 100_000].astype(np.float32)
    centre, scale = some.mean(axis=0), some.std(axis=0) + 1e-2
    starts, width, weights = np.cumsum(sizes) - sizes, rows.shape[1], weights / weights.mean()
    first = rng.normal(size=(width, HIDDEN)) / width**0.5, np.zeros(HIDDEN), rng.normal(size=HIDDEN) / 10
    layers = [layer.astype(np.float32) for layer in (*first, np.zeros(width))]
    means, squares = ([np.zeros_like(layer) for layer in layers] for _ in range(2))
    inner, bias, output, linear = layers
    batches = [
        b for _ in range(EPOCHS) for b in np.array_split(rng.permutation(len(sizes)), len(sizes) // BATCH)
    ]
    for step, batch in enumerate(batches, 1):
        word, offset = spread(sizes[batch])
        places = starts[batch][word] + offset
        x = (rows[places].astype(np.float32) - centre) / scale
        hidden = np.maximum(x @ inner + bias, 0)
        errors = chances_of(hidden @ output + x @ linear, word) - right[places]
        errors = (errors * weights[batch][word] / BATCH).astype(np.float32)
        back = errors[:, None] * output * (hidden > 0)
        gradients = x.T @ back, back.sum(axis=0), hidden.T @ errors, x.T @ errors
        rate = RATE * (1 - step / len(batches)) + 1e-4
        for layer, gradient, mean, square in zip(layers, gradients, means, squares, strict=True):
            gradient += DECAY * layer
            mean += 0.1 * (gradient - mean)
            square += 0.01 * (gradient**2 - square)
            layer -= rate * mean / (1 - 0.9**step) / (np.sqrt(square / (1 - 0.99**step)) + 1e-8)
    # The standardisation moves into the weights. One more unit, which is always on, holds the linear bias.
    by_input = np.column_stack([linear, inner, 0 * linear]) / scale[:, None]
    bias, output = np.append(bias - centre / scale @ inner, 1), np.append(output, -centre / scale @ linear)
    by_input, bias, output = (np.round(x.astype(float), 3).tolist() for x in (by_input, bias, output))
    return Network(dict(zip(samples[0].names, by_input, strict=True)), bias, output)


def save(name: str, networks: Sequence[Network]) -> None:
    """A line for each feature."""
    text = json.dumps([own._asdict() for own in networks], separators=(",", ":"))
    Path(network.__file__).with_name(f"{name}.json").write_text(text.replace('],"', '],\n"') + "\n", "utf-8")
    network.shipped.cache_clear()
