"""Picking lexemes out by pattern, doubt or evidence, so that one decision covers them all.

A query is some conditions with spaces between, all of which must hold. `-` before one turns it round.
"""

from __future__ import annotations

import operator
import re
from collections.abc import Callable, Collection, Mapping
from typing import NamedTuple

from grammars.errors import MorphError
from grammars.model import Grammar, InflectionClass, Lexeme, Stem
from induction.assist.finding import pattern
from induction.assist.survey import Survey

DOUBT = 0.5
"""A lexeme with less confidence than this is doubtful."""

EXAMPLES = {
    "doubtful": "those marked ?",
    "sure<90": "those that we are under 90% sure of",
    "forms=1": "those with only one of their forms in the text",
    "count<3": "those that the text has fewer than three times",
    "new": "those that wait to join (+)",
    "irregular": "those with an irregular form or a second stem",
    "said": "those that you gave a form of",
    "*": "every one; *ción is the lemmas that end so, and /^re/ a regular expression",
    "-has:*s": "those with no form in the text that ends in s",
}

_COMPARISON = re.compile(r"(sure|forms|count|letters)(<=|>=|<|>|=)(\d{1,9})%?")
_OPERATORS = {"<": operator.lt, ">": operator.gt, "=": operator.eq, "<=": operator.le, ">=": operator.ge}


class Selected(NamedTuple):
    cls: InflectionClass
    lexeme: Lexeme
    words: Collection[str]
    """Its forms that the corpus has."""
    tokens: int
    is_doubtful: bool
    is_said: bool


_MEASURES: dict[str, Callable[[Selected], float]] = {
    "sure": lambda x: 100 if x.lexeme.confidence is None else round(100 * x.lexeme.confidence),
    "forms": lambda x: len(x.words),
    "count": lambda x: x.tokens,
    "letters": lambda x: len("".join(x.lexeme.stem)),
}
_STATES: dict[str, Callable[[Selected], object]] = {
    "doubtful": lambda x: x.is_doubtful,
    "new": lambda x: x.lexeme.status == "proposed",
    "removed": lambda x: x.lexeme.status == "rejected",
    "irregular": lambda x: x.lexeme.exceptions or x.lexeme.stems,
    "said": lambda x: x.is_said,
}


def is_doubtful(lexeme: Lexeme, strays: Collection[Stem]) -> bool:
    """`strays` are the stems that have a form which seems to mean something else."""
    return lexeme.confidence is not None and (lexeme.confidence < DOUBT or lexeme.stem in strays)


def _condition(grammar: Grammar, text: str) -> Callable[[Selected], object]:
    if text.startswith("-") and len(text) > 1:
        positive = _condition(grammar, text[1:])
        return lambda x: not positive(x)
    if text in _STATES:
        return _STATES[text]
    if match := _COMPARISON.fullmatch(text):
        measure, compare, number = _MEASURES[match[1]], _OPERATORS[match[2]], int(match[3])
        return lambda x: compare(measure(x), number)
    if re.match(r"\w+[<>]", text):
        raise MorphError("Compare sure, forms, count or letters with a number, as in forms<2.")
    kind, _, rest = text.partition(":")
    if kind == "gloss" and rest:
        fits = pattern(rest)
        return lambda x: fits(x.lexeme.gloss)
    text = rest if rest and kind in ("has", "lemma") else text
    fits = pattern(text if text.startswith("/") else grammar.orthography.normalize(text))
    if kind == "has" and rest:
        return lambda x: any(map(fits, x.words))
    return lambda x: fits(x.lexeme.lemma)


def select(
    survey: Survey, grammar: Grammar, strays: Mapping[str, Collection[Stem]], query: str
) -> list[Selected]:
    """The lexemes that fit a query, in the classes whose ids are the keys of `strays`.

    Removed lexemes are left out unless the query asks for them.
    """
    terms = query.split()
    conditions = [_condition(grammar, text) for text in terms]
    said = {word.lemma for word in grammar.words}
    found = []
    for cls in (cls for cls in grammar.classes if cls.id in strays):
        by_stem = survey.usage(grammar, cls).by_stem
        for lexeme in cls.lexemes if "removed" in terms else cls.listed:
            words = by_stem.get(lexeme.stem, frozenset())
            tokens = sum(map(survey.counts.__getitem__, words))
            one = Selected(
                cls, lexeme, words, tokens, is_doubtful(lexeme, strays[cls.id]), lexeme.lemma in said
            )
            if all(condition(one) for condition in conditions):
                found.append(one)
    return found
