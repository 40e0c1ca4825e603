"""The method's stages in order: from a corpus to the probability that each pair of words is related."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from itertools import combinations
from statistics import fmean
from typing import TypeVar

from grammars.errors import MorphError
from grammars.progress import Progress, portion, silent
from induction.letters import Letters
from induction.published.conflation.candidates import CAPITAL, Candidates, find_candidates
from induction.published.conflation.options import Options
from induction.published.conflation.probability import Mixture, noisy_or, orthographic_probability
from induction.published.conflation.semantics import FEWEST_TOKENS, FEWEST_WORDS, Semantics
from induction.published.conflation.sets import ConflationSet, conflation_sets
from induction.published.conflation.syntax import syntactic_probability
from induction.published.conflation.text import Floats, Text
from induction.published.conflation.transitive import Pair, transitive_probability
from induction.readers.corpus import Corpus

Word = TypeVar("Word", int, str)


@dataclass(frozen=True, eq=False)
class Scored:
    """The candidate pairs with their semantic probabilities, which the later stages add to."""

    letters: Letters
    text: Text
    words: list[str]
    """The words that are common enough to compare, recoded, with `CAPITAL` before those that have one."""
    candidates: Candidates
    semantic: Floats

    @classmethod
    def of(cls, corpus: Corpus, options: Options, progress: Progress = silent) -> Scored:
        letters = Letters(corpus.orthography, corpus.counts)
        text = Text.of(corpus.sentences(keep_case=True), _speller(corpus, letters), portion(progress, 0, 0.2))
        words = text.words[: text.seen(options.min_count)]
        _require_size(len(text.tokens), len(words), options.min_count)
        candidates = find_candidates(words, options, portion(progress, 0.2, 0.5))
        if not candidates.rules:
            raise MorphError(
                f"Semantic conflation found no rule among the {len(words):,} words seen {options.min_count} "
                "times or more: give more text, lower --min-count, or use the default method."
            )
        semantics = Semantics.of(text, len(words), options, portion(progress, 0.5, 1))
        scores = semantics.scores(candidates.first, candidates.second)
        semantic = Mixture.fit(scores, candidates.rule).probability(scores, candidates.rule)
        return cls(letters, text, words, candidates, semantic)

    def sets(self, options: Options, progress: Progress = silent) -> list[ConflationSet]:
        """The conflation sets after the stages that are switched on."""
        related = self._without_capitals(self._accepted(options, progress))
        return [
            ConflationSet(words, fmean(related.get(pair, 0) for pair in combinations(words, 2)))
            for words in conflation_sets(related)
        ]

    def _accepted(self, options: Options, progress: Progress) -> dict[Pair, float]:
        candidates, probability = self.candidates, self.semantic
        if options.orthographic:
            probability = noisy_or(
                probability, orthographic_probability(candidates, options.orthographic_weight)
            )
        if options.syntactic:
            accepted = probability >= options.acceptance
            step = portion(progress, 0, 0.6)
            syntactic = syntactic_probability(self.text, len(self.words), candidates, accepted, step)
            probability = noisy_or(probability, syntactic)
        pairs = _best(
            zip(candidates.first.tolist(), candidates.second.tolist(), probability.tolist(), strict=True)
        )
        if options.transitive:
            pairs |= transitive_probability(
                pairs, options.acceptance, options.path_decay, portion(progress, 0.6, 1)
            )
        return {pair: value for pair, value in pairs.items() if value >= options.acceptance}

    def _without_capitals(self, pairs: dict[Pair, float]) -> dict[tuple[str, str], float]:
        """A grammar's words have none, so `Areas`/`Area` and `areas`/`area` are one pair."""
        plain = [word.removeprefix(CAPITAL) for word in self.words]
        return _best((plain[one], plain[other], value) for (one, other), value in pairs.items())


def _best(rows: Iterable[tuple[Word, Word, float]]) -> dict[tuple[Word, Word], float]:
    """The highest value of each pair of different words, whichever way round it comes."""
    best: dict[tuple[Word, Word], float] = {}
    for one, other, value in rows:
        if one != other:
            pair = min(one, other), max(one, other)
            best[pair] = max(value, best.get(pair, 0))
    return best


def _speller(corpus: Corpus, letters: Letters) -> Callable[[str], str]:
    def spell(written: str) -> str:
        word = corpus.orthography.normalize(written)
        folded = written[:1].isupper() and not word[:1].isupper()
        return CAPITAL * folded + letters.coded.get(word, word)

    return spell


def _require_size(tokens: int, words: int, min_count: int) -> None:
    if not tokens:
        raise MorphError("Semantic conflation needs running text, not a word list: use the default method.")
    if tokens < FEWEST_TOKENS:
        raise MorphError(
            f"The corpus is too small for semantic conflation: it has {tokens:,} words of running text, and "
            f"the method needs {FEWEST_TOKENS:,} at the very least, so use the default method."
        )
    if words < FEWEST_WORDS:
        raise MorphError(
            f"The corpus is too small for semantic conflation: only {words} words occur {min_count} times or "
            "more, so lower --min-count or use the default method."
        )
