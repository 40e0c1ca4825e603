"""Ranking each word's candidate lemmas, in passes that each lean on the last.

The first pass knows the answers and the corpus. Later ones also know what was believed of the other words, so
`cantaban` follows `cantó` to `cantar`, and then shows what `-aban` does. A pass is a small neural network
over `evidence`, with a softmax over each word's candidates. Its weights hold no letter of any language:
`benchmarks.ranker_weights` fits them.
"""

from __future__ import annotations

import json
from collections.abc import Callable, Collection, Sequence
from functools import cache, partial
from importlib.resources import files
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from grammars.progress import Progress, silent
from induction.analyze.lemmas.candidates import Candidates, propose, taught_edits
from induction.analyze.lemmas.evidence import Evidence
from induction.analyze.lemmas.hashing import Floats, Ints, Strings
from induction.analyze.lemmas.vocabulary import Vocabulary

_EARLY, _OFTEN = 12_000, 40_000
"""Only the last pass looks at more words than that, and the first at those that come once in so many."""

_HEADWORD = 12
"""What a dictionary's headword scores for being its own lemma."""

_KEPT = 0.01
"""A candidate with a smaller chance is dropped after a pass."""


class Network(NamedTuple):
    """One hidden layer of rectified units, beside a linear score."""

    hidden: NDArray[np.float32]
    bias: NDArray[np.float32]
    output: NDArray[np.float32]
    linear: NDArray[np.float32]

    def scores(self, rows: NDArray[np.float32]) -> NDArray[np.float32]:
        hidden = self.hidden.T @ rows.T
        hidden += self.bias[:, None]
        scores: NDArray[np.float32] = self.output @ np.maximum(hidden, 0, out=hidden) + self.linear @ rows.T
        return scores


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
        self,
        vocabulary: Vocabulary,
        answers: Sequence[tuple[str, str]],
        lemmas: Collection[str],
        headwords: Collection[str] = (),
    ) -> None:
        """`answers` has one lemma for each of some words.

        `lemmas` are all that are known, `headwords` too.
        """
        self.vocabulary, self._lemmas = vocabulary, list(lemmas)
        self.taught = taught = taught_edits(vocabulary, answers, self._lemmas)
        self.open = np.setdiff1d(np.arange(len(vocabulary)), taught.word)
        self.candidates = taught.at(np.zeros(0, np.int64))
        self.chances: Floats = np.zeros(0)
        self._evidence = Evidence(taught, Strings(self._lemmas).hashes)
        self._is_headword = np.array([word in headwords for word in vocabulary.words], np.bool_)
        self._prefixing = bool(
            np.sum(taught.start > 0) > len(taught) / 25 or len(headwords) > 10 * len(taught)
        )

    def proposed(
        self, words: Ints, pause: Callable[[], None] = lambda: None
    ) -> tuple[Candidates, NDArray[np.float32]]:
        """The next pass's candidates for some open words, with their evidence."""
        best = firsts(self.candidates.word)
        believed, belief = self.candidates.at(best), self.chances[best]
        unweighed = np.setdiff1d(self.open, believed.word).tolist()
        reachable = [*believed.at(belief > 0.3).spelled(), *(self.vocabulary.words[n] for n in unweighed)]
        lemmas = Strings(list(dict.fromkeys([*self._lemmas, *reachable])))
        candidates = propose(
            words, self.taught, believed, belief, lemmas, self.candidates.edits, self._prefixing
        )
        return candidates, self._evidence.of(candidates, self.candidates, self.chances, best, pause)

    def settle(self, candidates: Candidates, scores: NDArray[np.float32]) -> None:
        chances = softmax(
            scores + _HEADWORD * (candidates.is_word & self._is_headword[candidates.word]), candidates.word
        )
        kept = np.flatnonzero(
            chances >= np.minimum(_KEPT, 0.5 / np.bincount(candidates.word)[candidates.word])
        )
        kept = kept[np.lexsort((-chances[kept], candidates.word[kept]))]
        self.candidates, self.chances = candidates.at(kept), chances[kept]

    def run(self, progress: Progress = silent) -> Ranking:
        passes, counts = networks() if len(self.open) else [], self.vocabulary.counts
        common = self.open[counts[self.open] >= counts.sum() // _OFTEN]
        stages = [(common if len(common) else self.open)[:_EARLY], self.open[:_EARLY], self.open]
        for number, (network, words) in enumerate(zip(passes, stages, strict=False), 1):
            candidates, rows = self.proposed(
                words, partial(progress, "Weighing lemmas", number / (len(passes) + 1))
            )
            self.settle(candidates, network.scores(rows))
        return self
