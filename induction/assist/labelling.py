"""Aligning the cells of parallel classes, so that one can take the other's labels.

Spanish `~aron` and `~ieron` do the same job. They end alike, are about as common in their classes, and, where
there is running text, occur beside the same words. `~a` and `~a` are spelled alike and do not, which only the
last two kinds of evidence can tell.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Mapping
from itertools import permutations, product
from math import log

from grammars.edits.cells import labels_of
from grammars.model import Grammar, InflectionClass
from grammars.template import Template
from induction.alignment import shared_end
from induction.assist.survey import Survey

_WORTH_PROPOSING = 0.9


def _rates(survey: Survey, grammar: Grammar, cls: InflectionClass) -> dict[Template, float]:
    """The logarithm of each cell's tokens, beside the class's average cell. No one word weighs much."""
    words = survey.usage(grammar, cls).cell_words()
    tokens = {form: 1 + sum(survey.counts[word] ** 0.5 for word in own) for form, own in words.items()}
    return {form: log(count * len(tokens) / sum(tokens.values())) for form, count in tokens.items()}


def _affixes(cls: InflectionClass) -> dict[Template, str]:
    """Each form's letters, read from the stem outwards."""
    return {
        template: template.prefix[::-1] + "".join(template.literals[1:])
        for template in [cls.citation, *labels_of(cls)]
    }


def _spelling(one: str, other: str, themes: tuple[str, str]) -> float:
    """How alike two affixes are. The letter next to the stem is often a class's own, and does not count."""
    if one.startswith(themes[0]) and themes[1] + one.removeprefix(themes[0]) == other and any(themes):
        return 1.0
    outer = max(len(one), len(other)) - 1
    if outer <= 0:
        return 0.5 * (len(one) == len(other)) + 0.5 * (one == other == "")
    return 0.8 * min(outer, shared_end(one, other)) / outer


def _extensions(affixes: Mapping[Template, str]) -> dict[str, list[tuple[Template, Template]]]:
    """The pairs of forms of which one is the other and some more letters, by those letters."""
    found = defaultdict(list)
    for (short, start), (long, whole) in permutations(affixes.items(), 2):
        if whole.startswith(start):
            found[whole[len(start) :]].append((short, long))
    return found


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

    ours, others = _affixes(cls), _affixes(source)
    cited = ours[cls.citation], others[source.citation]
    shared = shared_end(*cited)
    themes = cited[0][: len(cited[0]) - shared], cited[1][: len(cited[1]) - shared]
    alone = {
        (one, other): _spelling(ours[one], others[other], themes)
        + 0.6 / (1 + abs(own[one] - theirs[other]))
        + 0.5 * (in_context.get(one) == other)
        for one, other in product(own, theirs)
    }
    # If `~ía` goes with `~aba`, `~ían` should go with `~aban`: each of such pairs lends the other its score.
    lent = dict.fromkeys(alone, 0.0)
    longer = _extensions({form: others[form] for form in theirs})
    for letters, pairs in _extensions({form: ours[form] for form in own}).items():
        for (short, long), (other_short, other_long) in product(pairs, longer[letters]):
            for pair, partner in permutations([(short, other_short), (long, other_long)]):
                lent[pair] = max(lent[pair], alone[partner])
    rows, columns = list(own), list(theirs)
    scores = [[alone[one, other] + 0.3 * lent[one, other] for other in columns] for one in rows]
    best = zip(*linear_sum_assignment(scores, maximize=True), strict=True)
    return {rows[r]: columns[c] for r, c in best if labels[columns[c]] and scores[r][c] >= _WORTH_PROPOSING}
