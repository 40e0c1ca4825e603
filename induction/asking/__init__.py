"""Ask: the questions whose answers would teach the most."""

from typing import TYPE_CHECKING

from grammars.lazy import lazy_names

if TYPE_CHECKING:
    from induction.asking.scorer import Candidate, Question, Scorer, ask

__all__ = ["Candidate", "Question", "Scorer", "ask"]

__getattr__ = lazy_names(__name__, {"scorer": "Candidate Question Scorer ask"})
