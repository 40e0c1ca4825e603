"""Ranking each word's candidate lemmas, in passes that each lean on the last.

The first pass knows the answers and the corpus. Later ones also know what was believed of the other words, so
`cantaban` follows `cantó` to `cantar`, and then shows what `-aban` does. A pass is a small neural network
over `evidence`, with a softmax over each word's candidates.
"""

from __future__ import annotations

from collections.abc import Callable, Collection, Sequence
from functools import partial

import numpy as np

from grammars.progress import Progress, silent
from induction.analyze.lemmas import parameters
from induction.analyze.lemmas.candidates import Candidates, induced_edits, propose, stacked, taught_edits
from induction.analyze.lemmas.evidence import Evidence
from induction.analyze.lemmas.hashing import Floats, Hashes, Ints, Strings, Table, key
from induction.analyze.lemmas.network import Inputs, Matrix, chances_of, gathered, shipped
from induction.analyze.lemmas.vocabulary import Vocabulary
from induction.arrays import firsts

PASSES = 3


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
        self.unanswered = np.setdiff1d(np.arange(len(vocabulary)), taught.word)
        self.candidates = taught.at(np.zeros(0, np.int64))
        self.chances: Floats = np.zeros(0)
        """By candidate. A word's add up to less than 1, as its lemma may be none of them."""
        self._hopeless: Hashes = np.zeros(0, np.uint64)
        self._induced = induced_edits(taught)
        self._evidence = Evidence(taught, self._induced.lemma, Strings(self._lemmas).hashes)
        self._is_headword = np.array([word in headwords for word in vocabulary.words], np.bool_)
        self._prefixing = bool(
            np.sum(taught.start > 0) > parameters.PREFIXING * len(taught) or len(headwords) > 10 * len(taught)
        )

    def words_of(self, number: int) -> Ints:
        """The words that a pass ranks. The early passes save time by leaving out the rarest."""
        words, counts = self.unanswered, self.vocabulary.counts
        if number == 0 and (common := counts[words] >= counts.sum() // parameters.ONCE_IN).any():
            words = words[common]
        return words if number == PASSES - 1 else words[: parameters.EARLY_WORDS]

    def proposed(self, words: Ints, pause: Callable[[], None] = lambda: None) -> tuple[Candidates, Inputs]:
        """The next pass's candidates for some unanswered words, with their evidence."""
        best = firsts(self.candidates.word)
        believed, belief = self.candidates.at(best), self.chances[best]
        unranked = np.setdiff1d(self.unanswered, believed.word).tolist()
        reachable = believed.at(belief > parameters.REACHABLE).spelled()
        reachable += map(self.vocabulary.words.__getitem__, unranked)
        lemmas = Strings(list(dict.fromkeys([*self._lemmas, *reachable])))
        candidates = propose(
            words,
            self.taught,
            believed,
            belief,
            lemmas,
            self.candidates.edits,
            self._induced,
            self._prefixing,
        )
        candidates = candidates.at(Table(self._hopeless).find(key(candidates.lemma, candidates.word)) < 0)
        features = self._evidence.of(candidates, self.candidates, self.chances, best)
        return candidates, gathered(features, len(candidates), pause)

    def settle(self, candidates: Candidates, scores: Matrix) -> None:
        """End a pass. A score is the log odds of a candidate against the lemma's being none of them."""
        word, is_headword = candidates.word, candidates.is_word & self._is_headword[candidates.word]
        chances = chances_of(scores + np.float32(parameters.HEADWORD_BONUS) * is_headword, word)
        mean = np.bincount(word, chances)[word] / np.bincount(word)[word]
        hopeless = chances < np.minimum(parameters.HOPELESS, mean / 2)
        self._hopeless = np.append(self._hopeless, key(candidates.lemma, word)[hopeless])
        kept = np.flatnonzero(chances >= np.minimum(parameters.PRUNING, mean / 2))
        kept = kept[np.lexsort((-chances[kept], word[kept]))]
        self.candidates, self.chances = candidates.at(kept), chances[kept]

    def analyses(self) -> tuple[Candidates, Floats]:
        """The answers and then each other word's likeliest lemma, with their chances."""
        best = firsts(self.candidates.word)
        edits = stacked([self.taught.edits, self.candidates.edits.at(best)])
        chances = np.append(np.ones(len(self.taught)), self.chances[best])
        return Candidates(self.vocabulary, self.taught.additions, edits), chances

    def run(self, progress: Progress = silent) -> Ranking:
        for number, network in enumerate(shipped("ranker") if len(self.unanswered) else ()):
            pause = partial(progress, "Weighing lemmas", (number + 1) / (PASSES + 1))
            candidates, inputs = self.proposed(self.words_of(number), pause)
            self.settle(candidates, network.scores(inputs))
        return self
