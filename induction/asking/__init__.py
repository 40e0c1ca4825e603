"""Ask: the questions whose answers would teach the most."""

from typing import TYPE_CHECKING

from grammars.lazy import lazy_names
from induction.asking.kinds import Candidate, Check, FormQuestion, Question

if TYPE_CHECKING:
    from induction.asking.queue import ask_checks, ask_forms
    from induction.asking.scorer import Scorer, ask

__all__ = ["Candidate", "Check", "FormQuestion", "Question", "Scorer", "ask", "ask_checks", "ask_forms"]

__getattr__ = lazy_names(__name__, {"scorer": "Scorer ask", "queue": "ask_checks ask_forms"})
