"""Lexemes with a form that seems to mean something else, as `cares` does beside `car` and `cars`."""

from __future__ import annotations

from functools import cache

from grammars.model import Stem
from grammars.progress import Progress, silent
from induction.assist.survey import Usage
from induction.published.conflation import Evidence


class Doubts:
    """Asks the evidence of contexts about each set of words once."""

    def __init__(self, evidence: Evidence | None) -> None:
        self._strays = cache(lambda words: evidence.doubtful(sorted(words)) if evidence else [])
        self._found: dict[str, dict[Stem, list[str]]] = {}

    def study(self, usage: Usage, progress: Progress = silent) -> dict[Stem, list[str]]:
        """The stray forms of a class's lexemes. A lexeme that a person gave or confirmed has none."""
        found = {}
        for lexeme in usage.cls.listed:
            progress("Comparing meanings", 0)
            words = usage.by_stem.get(lexeme.stem, ())
            if lexeme.confidence is not None and len(words) > 1 and (strays := self._strays(words)):
                found[lexeme.stem] = strays
        self._found[usage.cls.id] = found
        return found

    def last(self, class_id: str) -> dict[Stem, list[str]]:
        """What `study` last gave for a class, at no cost."""
        return self._found.get(class_id, {})
