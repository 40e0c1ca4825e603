"""Reranking by a corpus: a table whose forms occur is likelier (Ahlberg, Forsberg and Hulden 2014).

By its letters alone, `Kraut` might have the plural `Kraute`. A corpus with `kräuter` and `kräutern` decides.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping
from math import log
from typing import NamedTuple

Counts = Mapping[str, int]

_SEEN, _PER_LOG_COUNT = 2.0, 0.3


class Attestation(NamedTuple):
    counts: Counts
    spelled: Callable[[str], str]
    """From a form as the predictors see it to the word."""

    def support(self, form: str) -> float:
        """What a form adds to a log probability. Tables may have capitals that the corpus has folded."""
        word = self.spelled(form)
        count = self.counts.get(word) or self.counts.get(word.lower())
        return _SEEN + _PER_LOG_COUNT * log(count) if count else 0.0
