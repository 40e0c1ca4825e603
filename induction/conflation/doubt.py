"""Forms that do not mean what the rest of their lexeme means, such as `cares` beside `car` and `cars`."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from grammars.progress import Progress, silent
from induction.conflation.options import Options
from induction.conflation.semantics import FEWEST_TOKENS, Semantics
from induction.conflation.text import Text

_FEWEST = 8


@dataclass(frozen=True, eq=False)
class Meanings:
    numbers: dict[str, int]
    semantics: Semantics

    @classmethod
    def of(cls, text: Text, progress: Progress = silent) -> Meanings | None:
        """None where there is too little text."""
        rows = text.seen(_FEWEST)
        if len(text.tokens) < FEWEST_TOKENS or rows < 100:
            return None
        numbers = {word: number for number, word in enumerate(text.words[:rows])}
        return cls(numbers, Semantics.of(text, rows, Options(), progress))

    def doubtful(self, forms: Sequence[str]) -> list[str]:
        known = sorted({form for form in forms if form in self.numbers}, key=self.numbers.__getitem__)
        numbers = np.array([self.numbers[form] for form in known], dtype=np.int64)
        return [
            form
            for place, form in enumerate(known[1:], 1)
            if self.semantics.scores(numbers[[place] * (len(known) - 1)], np.delete(numbers, place)).max()
            < -0.5
        ]
