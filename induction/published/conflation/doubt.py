"""Forms that do not mean what the rest of their lexeme means.

A low score alone proves little: in a million words, many a true pair scores under 1. So `cares` is
doubted beside `car` and `cars` because it scores low with both, and high with `care`, a word spelled as much
like it that scores far lower with them.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from grammars.progress import Progress, silent
from induction.published.conflation.options import Options
from induction.published.conflation.semantics import FEWEST_TOKENS, FEWEST_WORDS, Semantics
from induction.published.conflation.shapes import shared_stem
from induction.published.conflation.text import Text

_FEWEST_SIGHTINGS = 8
_FUNCTION_WORDS = 100
"""The commonest words go with any topic, so their vectors say nothing."""
_UNRELATED = 1.0
_MARGIN = 3.0
_CLOSEST = 30
"""How many of a word's closest words in meaning are searched for a better home."""


@dataclass(frozen=True, eq=False)
class Meanings:
    words: list[str]
    numbers: dict[str, int]
    semantics: Semantics

    @classmethod
    def of(cls, text: Text, progress: Progress = silent) -> Meanings | None:
        """None where there is too little text."""
        words = text.words[: text.seen(_FEWEST_SIGHTINGS)]
        if len(text.tokens) < FEWEST_TOKENS or len(words) < FEWEST_WORDS:
            return None
        numbers = {word: number for number, word in enumerate(words)}
        return cls(words, numbers, Semantics.of(text, len(words), Options(), progress))

    def score(self, word: str, others: Sequence[str]) -> float:
        """The best normalised cosine score that a word has with any of some others."""
        numbers = np.array([self.numbers[other] for other in others])
        return float(self.semantics.scores(np.full_like(numbers, self.numbers[word]), numbers).max())

    def doubtful(self, forms: Sequence[str]) -> list[str]:
        """Never all of them: if no two agree, the commonest stands for the lexeme."""
        known = [form for form in dict.fromkeys(forms) if form in self.numbers]
        if len(known) < 2:
            return []
        strays = [form for form in known if self._strays(form, [other for other in known if other != form])]
        if len(strays) == len(known):
            strays.remove(min(known, key=self.numbers.__getitem__))
        return strays

    def _strays(self, form: str, others: Sequence[str]) -> bool:
        if self.numbers[form] < _FUNCTION_WORDS or self.score(form, others) >= _UNRELATED:
            return False
        letters = max(3, len(form) - 3, *(len(shared_stem(form, other)) for other in others))
        vectors = self.semantics.vectors
        closest = np.argpartition(vectors @ vectors[self.numbers[form]], -_CLOSEST)[-_CLOSEST:]
        return any(
            self.score(rival, [form]) - max(self.score(rival, others), 0) >= _MARGIN
            for rival in map(self.words.__getitem__, closest)
            if rival != form and (rival[:letters] == form[:letters] or rival[-letters:] == form[-letters:])
        )
