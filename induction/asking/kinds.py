"""The three kinds of question: what a word is, what a cell's form is, and whether a form is a word."""

from __future__ import annotations

from typing import NamedTuple

from grammars.model import Tags


class Candidate(NamedTuple):
    """One analysis that a word may have."""

    lemma: str
    tags: Tags
    chance: float
    like: str = ""
    """An answered word that has these tags and inflects in the same way."""
    explains: tuple[str, ...] = ()
    """The corpus's other words that would have this lemma, commonest first."""


class Question(NamedTuple):
    """A word to ask about, with its count in the corpus and its analyses, likeliest first."""

    word: str
    occurrences: int
    candidates: tuple[Candidate, ...]


class FormQuestion(NamedTuple):
    """A cell of a lexeme whose form is wanted. `form` is our best guess, or empty if we have none.

    With no `tags` the form is a word of the corpus, and its cell is what is wanted.
    """

    lemma: str
    form: str
    tags: Tags
    why: str = ""
    """What hangs on the answer, in a few words."""
    gain: float = 0.0
    """The share of all predicted forms that the answer is expected to mend."""
    chance: float = 0.0
    """That our guess is right."""


class Check(NamedTuple):
    """A form that the grammar predicts and the corpus lacks, with the analysis that gives it."""

    lemma: str
    form: str
    tags: Tags
    why: str = ""
    """What hangs on the verdict, in a few words."""
    gain: float = 0.0


AnyQuestion = Question | FormQuestion | Check
