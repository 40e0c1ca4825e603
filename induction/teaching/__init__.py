"""A person's answers in, labelled classes and the next questions out."""

from typing import TYPE_CHECKING

from grammars.lazy import lazy_names

if TYPE_CHECKING:
    from induction.teaching.answers import answer, skip, tags_in_use
    from induction.teaching.files import teach, teach_files
    from induction.teaching.learning import conflicts, learn
    from induction.teaching.scorer import Candidate, Question, Scorer, ask
    from induction.teaching.worksheet import write_worksheet

__all__ = [
    "Candidate",
    "Question",
    "Scorer",
    "answer",
    "ask",
    "conflicts",
    "learn",
    "skip",
    "tags_in_use",
    "teach",
    "teach_files",
    "write_worksheet",
]

__getattr__ = lazy_names(
    __name__,
    {
        "answers": "answer skip tags_in_use",
        "files": "teach teach_files",
        "learning": "conflicts learn",
        "scorer": "Candidate Question Scorer ask",
        "worksheet": "write_worksheet",
    },
)
