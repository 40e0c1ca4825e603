"""What is most worth doing next.

Answers gain the most for the least effort, so they come first, a round at a time. After each round the
classes that they labelled are worth a look, and then an export. Someone who has glossed text gains more
from glossing the next one, since that is work which they would do anyway.
"""

from __future__ import annotations

from typing import Literal, NamedTuple

from grammars.model import Grammar, InflectionClass

ROUND = 50
"""Answers between one export and the next."""


class Step(NamedTuple):
    kind: Literal["review", "answer", "gloss", "export", "teach"]
    why: str


def awaiting(grammar: Grammar) -> list[InflectionClass]:
    """The classes that an export leaves out, whole or in part, until they are approved."""
    return [
        cls
        for cls in grammar.classes
        if cls.status == "proposed"
        or (cls.status == "approved" and any(lexeme.status == "proposed" for lexeme in cls.lexemes))
    ]


def next_step(grammar: Grammar, exported: Grammar | None, *, can_ask: bool, can_gloss: bool) -> Step:
    """`exported` is the grammar as it was at the last export. The flags say whether words are waiting."""
    if not (grammar.classes or grammar.words):
        if can_ask:
            return Step("answer", "each answer labels the words like it")
        return Step("teach", "glossed text, a dictionary or rows of forms")
    answers = len(grammar.words) - (len(exported.words) if exported else 0)
    work = None
    if can_gloss and grammar.examples:
        work = Step("gloss", "each correction teaches the rest")
    elif can_ask:
        work = Step("answer", "each answer labels the words like it")
    if work and (answers < ROUND or (work.kind == "gloss" and not exported and not grammar.approved)):
        return work
    if not grammar.approved and awaiting(grammar):
        return Step("review", "only approved classes are exported")
    if exported is not grammar:
        return Step("export", "the analyzer is behind your work" if exported else "try the analyzer")
    if awaiting(grammar):
        return Step("review", "only approved classes are exported")
    return Step("teach", "glossed text, a dictionary or rows of forms")
