"""The predicted forms whose being a word or not would teach the most.

A refusal mends the assumption that is to blame, and with it every form that rests on it. So a check is worth
the doubtful forms that share an assumption with it, as far as its verdict would speak for them.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from math import sqrt

from induction.asking.greedy import best_first
from induction.asking.kinds import Check
from induction.asking.predictions import Assumption, Kind, Predictions, has_label, tags_of
from induction.asking.reliability import Reliability

_MENDED: dict[Kind, float] = {
    "ending": 1,
    "affix": 1,
    "allomorph": 1,
    "pair": 0.7,
    "lexeme": 0.6,
    "stem": 0.5,
}
"""The share of the wrong forms under each kind of assumption that a verdict on it can mend."""

_LEFT = 0.3
"""The share of an assumption's worth that is left after each verdict on it."""
_UNGENERATED = 0.3
"""What is gained if a form that is only recognised is accepted, beside when a generated one is refused."""


def checks(predictions: Predictions) -> Iterator[Check]:
    """Forms that the corpus lacks and nobody has judged, best first."""
    grammar, support, fold = predictions.grammar, predictions.support, predictions.fold
    known = {
        *grammar.skipped,
        *(fold(x.form) for x in grammar.words),
        *(fold(x.form) for x in grammar.verdicts),
    }
    sample = [x for x in predictions.sample if not predictions.counts.get(fold(x.reading.word))]
    model = Reliability(predictions)
    chances = [model.chance(x.reading, x.assumptions) for x in sample]
    # The chance of the verdict that would change something, and the share of all forms that hangs on it.
    turns = [1 - p if x.reading.cell.generates else p for x, p in zip(sample, chances, strict=True)]
    stakes: dict[Assumption, float] = defaultdict(float)
    for (reading, assumptions, share), turn in zip(sample, turns, strict=True):
        for assumption in assumptions:
            weight = _MENDED.get(assumption.kind, 0) * (1 if reading.cell.generates else _UNGENERATED)
            stakes[assumption] += share * turn * weight
    for assumption in stakes:
        stakes[assumption] *= _LEFT ** (support.accepted[assumption] + support.refused[assumption] / 2)

    def worth(number: int) -> float:
        reading, assumptions, _ = sample[number]
        # A doubtful lexeme would take the blame from the rest.
        is_clear = 1 - predictions.lexeme_doubt(reading.cls, reading.lexeme)
        return sqrt(turns[number]) * is_clear * sum(stakes[x] for x in assumptions)

    for number, gain in best_first(enumerate(map(worth, range(len(sample)))), worth):
        reading, assumptions, _ = sample[number]
        if fold(reading.word) not in known:
            known.add(fold(reading.word))
            tags = tags_of(reading) if has_label(reading) else ()
            yield Check(
                reading.lexeme.lemma, reading.word, tags, why(max(assumptions, key=stakes.__getitem__)), gain
            )
            for assumption in assumptions:
                stakes[assumption] *= _LEFT


def why(assumption: Assumption) -> str:
    """What a question about an assumption tests, in a few words."""
    prefix = {"lexeme": "the class of ", "stem": "a changed stem of "}.get(assumption.kind, "")
    return prefix + assumption.name
