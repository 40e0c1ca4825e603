"""What a class that does not inflect holds. The grammar does not record it, as edits can change it."""

from __future__ import annotations

from typing import Literal

from grammars.model import InflectionClass
from grammars.morphs import METHOD

Holding = Literal["uninflected", "forms", "unpaired", "roots"]
"""Words that have one form; forms that are listed under another lemma; words only seen in one form so far;
and the entries of a dictionary or of glossed text, with no affix so far."""

_SAMPLE = 50


def holding(cls: InflectionClass) -> Holding | None:
    """`None` for a class that inflects."""
    if cls.inflects:
        return None
    if cls.method == METHOD:
        return "roots"
    sample = cls.lexemes[:_SAMPLE]
    if 2 * sum(lexeme.stem != (lexeme.lemma,) for lexeme in sample) > len(sample):
        return "forms"
    return "unpaired" if cls.confidence is not None and cls.confidence <= 0.5 else "uninflected"
