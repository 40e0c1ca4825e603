"""The forms of a lexeme that are likelier words in their own right.

Finnish `aina` 'always' fits the lexeme of `ainainen`, but it is far commoner than its other forms, and
shorter than its lemma. Such a word is also listed whole, so the analyzer has both readings. Where a class's
citation cell is in doubt, this leaves more words as they are: a wrong lemma is worse than none.

The choice is a logistic regression, whose weights are in `citation.json`.
"""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Sequence

import numpy as np

from induction.analyze.text.parameters import Parameters
from induction.analyze.text.writing.citation import Citation, Vocabulary
from induction.analyze.text.writing.lexicon import Entry
from induction.arrays import Ints, Mask, total
from induction.loglinear import Features, linear_scores

_UNCITED, _RARE_FRAME = -6.0, 0.005
"""The log chance of being the citation cell, and the share of the tokens, of a frame that was not weighed."""

_USUAL_SIZE = 30_000
"""The counts of a corpus with more tokens are scaled down to this many, for judging how common a word is."""


class Forms:
    """The words of some lexemes of one class. Its arrays have a row for each word."""

    def __init__(
        self,
        entries: Sequence[Entry],
        regular: Sequence[str],
        citation: Citation,
        vocabulary: Vocabulary,
        alphabetical: Sequence[str],
    ) -> None:
        """`regular` has the lemmas of the first entries, which the class lists.

        Each of the others is cited by a word that it has. `alphabetical` is the vocabulary in that order.
        """
        numbers = {frame: number for number, frame in enumerate(citation.frames)}
        rows = [
            (number, word, numbers.get(citation.abstract(frame), -1))
            for number, entry in enumerate(entries)
            for word, frame in entry.forms
        ]
        self.lexeme: Ints
        self.lexeme, self.word, frame = np.array(rows, np.int64).reshape(-1, 3).T
        lexeme, coded = self.lexeme, [vocabulary.words[word] for word in self.word.tolist()]
        self.spelled = list(map(vocabulary.decode, coded))
        log_chance = np.append(citation.log_chances, _UNCITED)[frame].clip(_UNCITED)
        length = np.fromiter(map(len, self.spelled), np.int64, len(rows))
        order = np.lexsort((length, -log_chance, lexeme))
        likeliest = order[np.searchsorted(lexeme[order], np.arange(len(regular), len(entries)))]
        self.lemmas = [*regular, *map(self.spelled.__getitem__, likeliest.tolist())]
        """By entry."""
        lemmas = list(map(self.lemmas.__getitem__, lexeme.tolist()))
        self._is_lemma: Mask = np.fromiter(map(str.__eq__, self.spelled, lemmas), bool, len(rows))
        count, best = vocabulary.counts[self.word], citation.log_chances.argmax()
        tokens, lemma_count = total(lexeme, count)[lexeme], total(lexeme, count * self._is_lemma)[lexeme]
        lemma_chance = np.append(np.full(len(regular), citation.log_chances[best]), log_chance[likeliest])
        extending = [
            bisect_left(alphabetical, x + "\U0010ffff") - bisect_left(alphabetical, x) for x in coded
        ]
        self.features: Features = {
            "always": np.ones(len(rows)),
            "count": np.log1p(count * min(1, _USUAL_SIZE / vocabulary.counts.sum())),
            "count beside the other forms'": np.log((count + 0.5) / (tokens - count + 0.5)),
            "count beside the lemma's": np.log((count + 0.5) / (lemma_count + 0.5)),
            "usual share of its frame": np.log(np.append(citation.token_shares, _RARE_FRAME)[frame]),
            "chance of citing its frame": log_chance,
            "chance of citing the lemma's frame": lemma_chance[lexeme],
            "the lemma is unseen": lemma_count == 0,
            "the lemma is unseen, and was expected": (lemma_count == 0)
            * np.log1p(tokens * citation.token_shares[best]),
            "the lemma is longer": np.fromiter(map(len, lemmas), np.int64, len(rows)) > length,
            "forms of the lexeme": np.log(total(lexeme)[lexeme]),
            "letters of the stem": np.log([len(entry.stem) for entry in entries])[lexeme],
            "words that begin with it": np.log(extending),
        }
        """The evidence that a word is its own lemma, and does not have its lexeme's."""
        self._weights = vocabulary.weights["homonym"]

    def homonyms(self, parameters: Parameters) -> set[int]:
        """The numbers of the words that are likelier their own lemmas."""
        return set(
            self.word[
                (linear_scores(self.features, self._weights) > -parameters.caution) & ~self._is_lemma
            ].tolist()
        )
