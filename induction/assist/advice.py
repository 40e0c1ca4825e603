"""What is most worth doing next.

Answers gain the most for the least effort, so they come first, a round at a time. After each round the
classes that they labelled are worth a look, and then an export. Someone who has glossed text gains more
from glossing the next one, since that is work which they would do anyway. Glosses that are already written
cost nothing, and come before all of these.
"""

from __future__ import annotations

from collections.abc import Collection
from typing import Literal, NamedTuple

from grammars.edits.classes import has_proposals, set_status
from grammars.model import Grammar, InflectionClass
from induction.assist.uninflected import holding

ROUND = 50
"""Answers between one export and the next."""

Work = Literal["answer", "gloss", "teach"]


class Step(NamedTuple):
    kind: Literal["review", "answer", "gloss", "export", "teach", "read"]
    why: str


def awaiting(grammar: Grammar) -> list[InflectionClass]:
    """The classes that an export leaves out, whole or in part, until they are approved."""
    return [cls for cls in grammar.classes if has_proposals(grammar, cls)]


def approve_all(grammar: Grammar) -> Grammar:
    return set_status(grammar, [cls.id for cls in awaiting(grammar)], "approved")


def next_step(grammar: Grammar, work: Collection[Work], answers: int, *, exported: bool) -> Step:
    """`work` is what has words waiting, and `answers` the answers and glosses since the last export.

    `exported` says whether the analyzer on disk is that of this grammar.
    """
    empty = not (grammar.classes or grammar.words)
    waiting = [cls for cls in awaiting(grammar) if holding(cls) != "unpaired"]
    if answers < ROUND or empty:
        if "teach" in work:
            return Step("teach", "some of this text is glossed already")
        if "gloss" in work and grammar.examples:
            return Step("gloss", "each correction teaches the rest")
        if "answer" in work:
            return Step("answer", "each answer labels the words like it")
    review = Step("review", "only approved classes are exported")
    if not any(cls.inflects for cls in waiting):
        review = Step("review", "the whole words at the end are left")
    if not (exported or empty):
        return review if waiting and not grammar.approved else Step("export", "then try analyze")
    if not grammar.sources:
        return Step("read", "the questions and the glossing need one")
    return review if waiting else Step("teach", "glossed text, a dictionary or rows of forms")
