"""The choice among a word's candidates in its sentence: a log-linear model.

A candidate's score is its weighted evidence, and a weight for each pair of one of its labels and a cue in the
sentence. Tsez `-n` is a converb or a past tense: the label `last PST.UNW` gains from the cue `after .`. The
cues name the neighbours, and the labels of the neighbours' likeliest candidates out of context.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import repeat
from math import exp
from operator import itemgetter, mul
from typing import NamedTuple

from induction.glossing.choosing.candidates import EVIDENCE, Candidate
from induction.glossing.tokens import Written

_BEAM = 9.0
"""How far behind the best a candidate may be, out of context, and still be considered."""
_MOST = 7
_EDGE = ("stem", "first", "last", "class", "frame")
_REACH = 5
_ZEROS = repeat(0.0)


@dataclass(frozen=True)
class Weights:
    evidence: tuple[float, ...] = tuple(EVIDENCE.values())
    cues: dict[str, dict[str, float]] = field(default_factory=dict)
    """By label, and then by cue."""


class Options(NamedTuple):
    """A word's candidates, best first out of context."""

    candidates: list[Candidate]
    scores: list[float]
    telling: list[tuple[str, ...]]
    """The labels of each that not all of them have."""
    labels: tuple[str, ...]
    """Those of the best, for its neighbours to see."""


def options_of(candidates: Sequence[Candidate], evidence: Sequence[float]) -> Options:
    scored = sorted(
        ((sum(map(mul, x.evidence, evidence)), x) for x in candidates), key=itemgetter(0), reverse=True
    )
    scored = [(s, x) for n, (s, x) in enumerate(scored) if x.word or (n < _MOST and s > scored[0][0] - _BEAM)]
    kept = [candidate for _, candidate in scored]
    shared = set(kept[0].labels).intersection(*(candidate.labels for candidate in kept))
    telling = [tuple([label for label in candidate.labels if label not in shared]) for candidate in kept]
    return Options(kept, [score for score, _ in scored], telling, kept[0].labels)


class Setting:
    """The cues that a sentence gives each of its words. `options` has None for punctuation."""

    def __init__(self, tokens: Sequence[Written], options: Sequence[Options | None]) -> None:
        self._places = [n for n, each in enumerate(options) if each]
        self._rank = {place: rank + 2 for rank, place in enumerate(self._places)}
        self._tokens = tokens
        self._words = ["", "", *(tokens[n].key for n in self._places), "", ""]
        self._labels = [_EDGE, _EDGE, *(each.labels for each in options if each), _EDGE, _EDGE]

    def _marks(self, place: int) -> str:
        """The punctuation between a token and the next word."""
        marks = self._tokens[place].after if place >= 0 else "^"
        for token in self._tokens[place + 1 : place + 4]:
            if token.key:
                return marks + token.before
            marks += token.form
        return marks + "$"

    def cues(self, place: int) -> list[str]:
        n, words, labels = self._rank[place], self._words, self._labels
        left, right = labels[n - 1], labels[n + 1]
        marks, word = self._marks(place), words[n]
        earlier = self._marks(self._places[n - 3] if n > 2 else -1)
        cues = [
            "",
            "word " + word,
            "end " + word[-2:],
            "after " + marks,
            "before " + earlier,
            f"capital {self._tokens[place].form[0].isupper()} {earlier}",
            "-1 " + words[n - 1],
            "+1 " + words[n + 1],
            "-2 " + words[n - 2],
            "+2 " + words[n + 2],
            f"{words[n - 1]} _ {word}",
            f"{word} _ {words[n + 1]}",
            "-1 " + left[0],
            "-1 " + left[1],
            "-1 " + left[2],
            "-1 " + left[3],
            "+1 " + right[0],
            "+1 " + right[1],
            f"+1 {right[2]} {bool(marks)}",
            f"+1 {right[3]} {marks}",
            "-2 " + labels[n - 2][2],
            "+2 " + labels[n + 2][2],
            "own " + labels[n][0],
            f"left {min(len(words) - n, 8)} {marks[:1]}",
        ]
        near = labels[max(2, n - _REACH) : n] + labels[n + 1 : min(n + _REACH, len(labels) - 2)]
        cues += dict.fromkeys([each[kind] for each in near for kind in (0, 4)])
        return cues


def chances(options: Options, cues: list[str], weights: Weights) -> list[float]:
    """The probability of each candidate."""
    heard: dict[str, float] = {}
    scores = []
    for score, labels in zip(options.scores, options.telling, strict=True):
        for label in labels:
            if label not in heard:
                own = weights.cues.get(label)
                heard[label] = sum(map(own.get, cues, _ZEROS)) if own else 0.0
            score += heard[label]
        scores.append(score)
    top = max(scores)
    odds = [exp(score - top) for score in scores]
    total = sum(odds)
    return [each / total for each in odds]
