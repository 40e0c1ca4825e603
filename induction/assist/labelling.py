"""Aligning the cells of parallel classes, so that one can take the other's labels.

Spanish `~aron` and `~ieron` do the same job. They end alike, are about as common in their classes, and, where
there is running text, occur beside the same words. `~a` and `~a` are spelled alike and do not, which only the
last two kinds of evidence can tell.
"""

from __future__ import annotations

from collections.abc import Mapping
from difflib import SequenceMatcher
from math import log

from grammars.edits.cells import labels_of
from grammars.model import Grammar, InflectionClass
from grammars.template import Template
from induction.assist.survey import Survey

_WORTH_PROPOSING = 0.75


def _rates(survey: Survey, grammar: Grammar, cls: InflectionClass) -> dict[Template, float]:
    """The logarithm of each cell's tokens, beside the class's average cell. No one word weighs much."""
    words = survey.usage(grammar, cls).cell_words()
    tokens = {form: 1 + sum(survey.counts[word] ** 0.5 for word in own) for form, own in words.items()}
    return {form: log(count * len(tokens) / sum(tokens.values())) for form, count in tokens.items()}


def _spelling(one: Template, other: Template) -> float:
    """How alike two affixes are, the letter next to the stem (often a class's own vowel) counting least."""
    whole = SequenceMatcher(None, one.shape, other.shape).ratio()
    first, second = ("~".join((t.prefix[:-1], *t.literals[1:-1], t.suffix[1:])) for t in (one, other))
    return (whole + 2 * SequenceMatcher(None, first, second).ratio()) / 3


def align_cells(
    survey: Survey,
    grammar: Grammar,
    cls: InflectionClass,
    source: InflectionClass,
    in_context: Mapping[Template, Template],
) -> dict[Template, Template]:
    """For forms of `cls`, the labelled form of `source` that seems to do the same job.

    `in_context` pairs the forms that behave alike in running text, as far as that is known.
    """
    from scipy.optimize import linear_sum_assignment

    own, theirs = _rates(survey, grammar, cls), _rates(survey, grammar, source)
    labels = labels_of(source)

    def score(one: Template, other: Template) -> float:
        frequency = 1 / (1 + abs(own[one] - theirs[other]))
        return _spelling(one, other) + 0.5 * frequency + 0.3 * (in_context.get(one) == other)

    rows, columns = list(own), list(theirs)
    scores = [[score(one, other) for other in columns] for one in rows]
    pairs = zip(*linear_sum_assignment(scores, maximize=True), strict=True)
    return {rows[r]: columns[c] for r, c in pairs if labels[columns[c]] and scores[r][c] >= _WORTH_PROPOSING}
