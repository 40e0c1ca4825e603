"""The predicted forms whose being a word or not would teach the most.

A refusal can mend an assumption only if it is clear which one is to blame. So the best form to check has one
doubtful assumption on which many forms hang, and no other.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from math import prod

from induction.asking.greedy import best_first
from induction.asking.kinds import Check
from induction.asking.predictions import Assumption, Kind, Predictions, has_label, tags_of

_UNSHOWN: dict[Kind, float] = {
    "stem": 0.4,
    "label": 0.3,
    "cell": 0.4,
    "affix": 0.3,
    "allomorph": 0.4,
    "pair": 0.3,
    "junction": 0.2,
}
"""The chance that an assumption of each kind is wrong, while no word shows it."""

_LEFT = 0.25
"""The share of an assumption's worth that is left after each question about it."""


def checks(predictions: Predictions) -> Iterator[Check]:
    """Forms that the corpus lacks and nobody has judged, best first."""
    grammar, support, fold = predictions.grammar, predictions.support, predictions.fold
    known = {
        *grammar.skipped,
        *(fold(x.form) for x in grammar.words),
        *(fold(x.form) for x in grammar.verdicts),
    }
    sample = [x for x in predictions.sample if not predictions.counts.get(fold(x.reading.word))]
    doubts: dict[Assumption, float] = {}
    stakes: dict[Assumption, float] = defaultdict(float)
    for reading, own, share in sample:
        for assumption in own:
            stakes[assumption] += share
            if assumption in doubts:
                continue
            if assumption.kind == "lexeme":
                doubts[assumption] = predictions.lexeme_doubt(reading.cls, reading.lexeme)
            else:
                words = support.attested[assumption] + 2 * (
                    support.said[assumption] + support.accepted[assumption]
                )
                doubts[assumption] = _UNSHOWN[assumption.kind] / (1 + words) ** 1.5
    for assumption in stakes:
        stakes[assumption] *= _LEFT ** max(support.refused[assumption] - 1, 0)

    def gains(number: int) -> dict[Assumption, float]:
        own = sample[number].assumptions
        sound = prod(1 - doubts[x] for x in own)
        return {x: stakes[x] * doubts[x] * sound / (1 - doubts[x]) for x in own}

    def worth(number: int) -> float:
        return sum(gains(number).values())

    for number, gain in best_first(enumerate(map(worth, range(len(sample)))), worth):
        reading, parts = sample[number].reading, gains(number)
        if fold(reading.word) not in known:
            known.add(fold(reading.word))
            tags = tags_of(reading) if has_label(reading) else ()
            yield Check(
                reading.lexeme.lemma, reading.word, tags, _why(max(parts, key=parts.__getitem__)), gain
            )
            for assumption in parts:
                stakes[assumption] *= _LEFT


def _why(assumption: Assumption) -> str:
    match assumption.kind:
        case "lexeme":
            return f"the class of {assumption.name}"
        case "stem":
            return f"a changed stem of {assumption.name}"
        case "junction":
            return f"the letters {assumption.name} at a boundary"
    return assumption.name
