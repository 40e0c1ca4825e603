"""One queue of all three kinds of question, by what each would gain for its keystrokes.

A word's gain is a share of the text that would be analyzed rightly, and a form's or a check's is a share of
the predicted forms that would be mended. The two count alike once the classes have settled. Until then most
of what a form or a check could mend is mended anyway by the next answers about words.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from itertools import islice

from grammars.model import Grammar
from grammars.progress import Progress, silent
from induction.asking.cells import cells
from induction.asking.checks import checks
from induction.asking.kinds import AnyQuestion, Check, FormQuestion, Question
from induction.asking.predictions import Predictions
from induction.readers.corpus import Corpus
from induction.teaching.answers import is_answer

_READING, _MENDING = 2.0, 4.0
"""In keystrokes: to read a question and confirm it, and to correct a wrong guess."""
_SETTLED = 200
"""With so many answers, the classes are half settled."""
_SWITCH = 2.0
"""Another kind of question comes next only if it is so many times better, since changing kinds tires."""

Offer = tuple[float, AnyQuestion]
"""A question after its gain for each keystroke."""


def ask_forms(
    grammar: Grammar, corpus: Corpus | None = None, count: int = 20, progress: Progress = silent
) -> list[FormQuestion]:
    """The cells whose forms would teach the most, best first. They go back through `teach` as rows."""
    return list(islice(cells(Predictions(grammar, corpus.counts if corpus else {}, progress)), max(count, 0)))


def ask_checks(
    grammar: Grammar, corpus: Corpus | None = None, count: int = 20, progress: Progress = silent
) -> list[Check]:
    """The predicted forms whose being a word or not would teach the most, best first."""
    return list(
        islice(checks(Predictions(grammar, corpus.counts if corpus else {}, progress)), max(count, 0))
    )


def settledness(grammar: Grammar) -> float:
    """How far the classes will outlast further answers, from 0 to 1."""
    answers = sum(map(is_answer, grammar.words))
    sizes = [(len(cls.lexemes), cls) for cls in grammar.classes if cls.status != "rejected" and cls.inflects]
    approved = sum(size for size, cls in sizes if cls.status == "approved" and any(x.tags for x in cls.cells))
    return max(answers**2 / (answers**2 + _SETTLED**2), approved / max(sum(size for size, _ in sizes), 1))


def offer(question: AnyQuestion, gain: float) -> Offer:
    match question:
        case Question():
            is_right = question.candidates[0].chance if question.candidates else 0
        case FormQuestion():
            is_right = question.chance
        case Check():
            is_right = 1
    return gain / (_READING + _MENDING * (1 - is_right)), question


def next_question(offers: Mapping[type, Iterable[Offer]], last: type | None) -> AnyQuestion | None:
    """The best of the first offers of each kind, where the `last` question was of some kind."""

    def firsts() -> Iterator[Offer]:
        for kind, own in offers.items():
            for worth, question in islice(own, 1):
                yield worth * (_SWITCH if kind is last else 1), question

    return max(firsts(), key=lambda pair: pair[0], default=(0, None))[1]
