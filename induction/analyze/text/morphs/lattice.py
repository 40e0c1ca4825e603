"""The forward-backward algorithm over the arcs of all the words at once."""

from __future__ import annotations

from itertools import pairwise

import numpy as np

from induction.analyze.text.morphs.arcs import EDGE, Arcs
from induction.analyze.text.morphs.spelling import Spelling
from induction.arrays import Floats, Ints, marked, total


class Lattice:
    """The places that lie equally far into their words are a layer, and are worked on together.

    A node is a place in one of the four states.
    """

    def __init__(self, spelling: Spelling, arcs: Arcs) -> None:
        role, start, end, _ = arcs
        places = np.flatnonzero(marked(np.append(start, end), len(spelling.word)))
        places = places[spelling.outwards(places)]
        node = np.zeros(len(spelling.word), np.int64)
        node[places] = np.arange(len(places))
        depths = np.arange(spelling.offset[places[-1]] + 2)

        def layered(some: Ints) -> list[slice]:
            return [
                slice(*pair) for pair in pairwise(np.searchsorted(spelling.offset[some], depths).tolist())
            ]

        self._size, self._finals = len(places), np.flatnonzero(spelling.letters[places] == 0)
        self._layers = layered(places)
        source, target = 4 * node[start] + role, 4 * node[end] + role
        self._source, self._target, self._back = source, target, spelling.outwards(start)
        self._forwards = [
            (layer, own, source[own], target[own] - 4 * layer.start)
            for layer, own in zip(self._layers, layered(end), strict=True)
        ]
        source, target = source[self._back], target[self._back]
        self._backwards = [
            (layer, own, target[own], source[own] - 4 * layer.start)
            for layer, own in zip(self._layers, layered(start[self._back]), strict=True)
        ][::-1]

    def posteriors(self, weights: Floats, transitions: Floats) -> tuple[Floats, Floats]:
        """Each arc's posterior, and the expected count of each transition."""
        ended, entering, entered, leaving = np.zeros((4, self._size, 4))

        def sweep(
            steps: list[tuple[slice, slice, Ints, Ints]],
            own: Floats,
            sums: Floats,
            onward: Floats,
            matrix: Floats,
        ) -> None:
            for layer, arcs, far, near in steps:
                sums[layer] += total(near, onward.ravel()[far] * own[arcs], sums[layer].size).reshape(-1, 4)
                onward[layer] = sums[layer] @ matrix

        ended[self._layers[0], EDGE] = 1
        sweep(self._forwards, weights, ended, entering, transitions)
        entered[self._finals, EDGE] = 1 / entering[self._finals, EDGE]
        sweep(self._backwards, weights[self._back], entered, leaving, transitions.T)
        posteriors = entering.ravel()[self._source] * weights * leaving.ravel()[self._target]
        return posteriors, transitions * (ended.T @ entered)
