"""Ranking each word's candidate lemmas, in passes that each lean on the last.

The first pass knows the answers and the corpus. Later ones also know what was believed of the other words, so
`cantaban` follows `cantó` to `cantar`, and then shows what `-aban` does. A pass is a small neural network
over `evidence`, with a softmax over each word's candidates. Its weights hold no letter of any language:
`benchmarks.ranker_weights` fits them.
"""

from __future__ import annotations

import json
from collections.abc import Collection, Sequence
from functools import cache
from importlib.resources import files
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from grammars.progress import Progress, silent
from induction.teaching.candidates import Candidates, propose, taught_edits
from induction.teaching.evidence import evidence
from induction.teaching.hashing import Floats, Ints, Strings
from induction.teaching.vocabulary import Vocabulary

_KEPT = 0.01
"""A candidate with a smaller chance is dropped after a pass."""


class Network(NamedTuple):
    """One hidden layer of rectified units, beside a linear score."""

    hidden: NDArray[np.float32]
    bias: NDArray[np.float32]
    output: NDArray[np.float32]
    linear: NDArray[np.float32]

    def scores(self, rows: NDArray[np.float32]) -> NDArray[np.float32]:
        return np.maximum(rows @ self.hidden + self.bias, 0) @ self.output + rows @ self.linear


@cache
def networks() -> list[Network]:
    passes = json.loads(files(__package__).joinpath("ranker.json").read_text("utf-8"))
    return [Network(*(np.array(layer, np.float32) for layer in layers)) for layers in passes]


def firsts(groups: Ints) -> Ints:
    """Where each run of equal numbers starts."""
    return np.flatnonzero(np.diff(groups, prepend=-1))


def softmax(scores: NDArray[np.floating], groups: Ints) -> Floats:
    """Chances that add up to one over each run of `groups`."""
    starts = firsts(groups)
    sizes = np.diff(starts, append=len(groups))
    odds = np.exp(scores - np.repeat(np.maximum.reduceat(scores, starts), sizes), dtype=np.float64)
    chances: Floats = odds / np.repeat(np.add.reduceat(odds, starts), sizes)
    return chances


class Ranking:
    """The candidates of the words that have no answer, word by word and likeliest first."""

    def __init__(
        self, vocabulary: Vocabulary, answers: Sequence[tuple[str, str]], lemmas: Collection[str]
    ) -> None:
        """`answers` has one lemma for each of some words. `lemmas` are all that are known."""
        self.vocabulary, self._lemmas = vocabulary, list(lemmas)
        self.taught = taught_edits(vocabulary, answers)
        self.open = np.setdiff1d(np.arange(len(vocabulary)), self.taught.word)
        self.candidates = self.taught.at(np.zeros(0, np.int64))
        self.chances: Floats = np.zeros(0)

    def proposed(self) -> tuple[Candidates, NDArray[np.float32]]:
        """The next pass's candidates, with their evidence."""
        best = firsts(self.candidates.word)
        believed, belief = self.candidates.at(best), self.chances[best]
        reachable = believed.at(belief > 0.3).spelled() if len(best) else self.vocabulary.words
        lemmas = Strings(list(dict.fromkeys([*self._lemmas, *reachable])))
        candidates = propose(self.open, self.taught, believed, belief, lemmas, self.candidates.edits)
        known = lemmas.hashes[: len(self._lemmas)]
        return candidates, evidence(candidates, self.taught, known, self.candidates, self.chances, best)

    def settle(self, candidates: Candidates, scores: NDArray[np.float32]) -> None:
        chances = softmax(scores, candidates.word)
        order = np.lexsort((-chances, candidates.word))
        kept = chances[order] > _KEPT
        kept[firsts(candidates.word)] = True
        self.candidates, self.chances = candidates.at(order[kept]), chances[order[kept]]

    def run(self, progress: Progress = silent) -> Ranking:
        for number, network in enumerate(networks() if len(self.open) else ()):
            progress("Weighing lemmas", number / len(networks()))
            candidates, rows = self.proposed()
            self.settle(candidates, network.scores(rows))
        return self
