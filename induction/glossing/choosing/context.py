"""The choice among a word's candidates in its sentence: a log-linear model.

A candidate's score is its weighted evidence, and a weight for each pair of one of its labels and a cue in the
sentence. Tsez `-n` is a converb or a past tense: the label `last PST.UNW` gains from the cue `after .`. The
cues name the neighbours, and the labels of the neighbours' likeliest candidates out of context.
"""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from functools import lru_cache
from itertools import repeat
from math import exp
from operator import add, itemgetter, mul
from typing import NamedTuple

from induction.glossing.choosing.candidates import EVIDENCE, Candidate
from induction.glossing.shapes import unmarked
from induction.glossing.tokens import Written

_BEAM = 9.0
"""How far behind the best a candidate may be, out of context, and still be considered."""
_MOST = 7
_SWAY = 2.5
"""How far behind a candidate may be, once its own word is heard, for the sentence to be heard for it."""
_EDGE = ("stem", "first", "last", "class", "frame")
_REACH = 5
_SENTENCE = 15
"""The words on each side whose stems tell what a sentence is about."""
_BARE, _UNPREFIXED = "frame _", "first "
_TRANSLATED = 2.5
"""What it counts for a stem that its gloss is in the sentence's translation."""
_START = 4
_WORD = re.compile(r"[^\W\d_]+")
_ZEROS = repeat(0.0)


@dataclass(frozen=True)
class Weights:
    evidence: tuple[float, ...] = tuple(EVIDENCE.values())
    cues: dict[str, dict[str, float]] = field(default_factory=dict)
    """By label, and then by cue."""
    sentences: int = 0
    """How many they were learnt from."""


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


def own_cues(word: str, options: Options) -> list[str]:
    """Those that are the same in every sentence."""
    return ["", "word " + word, "start " + word[:2], "end " + word[-2:], "own " + options.labels[0]]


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
        left, right, end = labels[n - 1], labels[n + 1], len(labels) - 2
        marks, word = self._marks(place), words[n]
        earlier = self._marks(self._places[n - 3] if n > 2 else -1)
        cues = [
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
            f"left {min(len(words) - n, 8)} {marks[:1]}",
            f"-1 start {words[n - 1][:2]}",
            f"+1 start {words[n + 1][:2]}",
            f"-1 end {words[n - 1][-2:]}",
            f"+1 end {words[n + 1][-2:]}",
            "-1 " + left[4],
            "+1 " + right[4],
            f"{left[3]} _ {right[3]}",
            "-2 " + labels[n - 2][0],
        ]
        # Agreement is with the last bare word, or is that of the nearest word with a prefix.
        before, after = labels[max(2, n - _SENTENCE) : n][::-1], labels[n + 1 : min(n + _SENTENCE, end)]
        cues.append("bare " + next((each[0] for each in before if each[4] == _BARE), ""))
        for side, row in (("<", before), (">", after)):
            cues.append(
                side + next((f"{x[1]} {k < 2}" for k, x in enumerate(row) if x[1] != _UNPREFIXED), "")
            )
            cues += [side + each[0] for each in row[:3]]
            cues += [side + each[kind] for each in row[:4] for kind in (1, 2)]
            cues += [each[4] for each in row[:_REACH]]
            cues += [each[0] for each in row]
        return list(dict.fromkeys(cues))


def translated(translation: str) -> frozenset[str]:
    """The starts of some words, which are the same however the language of the glosses inflects them."""
    return frozenset(word[:_START] for word in _WORD.findall(unmarked(translation.casefold())))


@lru_cache(maxsize=1 << 13)
def _meaning(label: str) -> frozenset[str]:
    words = _WORD.findall(label.removeprefix("stem "))
    return translated(" ".join(word for word in words if not word.isupper()))


def _hearing(telling: Iterable[Iterable[str]], cues: Sequence[str], weights: Weights) -> list[float]:
    """What some cues say for each of some sets of labels."""
    heard: dict[str, float] = {}
    scores = []
    for labels in telling:
        score = 0.0
        for label in labels:
            if label not in heard:
                own = weights.cues.get(label)
                heard[label] = sum(map(own.get, cues, _ZEROS)) if own else 0.0
            score += heard[label]
        scores.append(score)
    return scores


class Choice:
    """A word's options, with all that can be worked out before it stands in a sentence."""

    __slots__ = ("_close", "_glosses", "_scores", "_telling", "_weights", "options")

    def __init__(self, word: str, options: Options, weights: Weights) -> None:
        self.options, self._weights = options, weights
        own = _hearing(options.telling, own_cues(word, options), weights)
        self._scores = scores = list(map(add, options.scores, own))
        self._glosses = [candidate.gloss for candidate in options.candidates]
        least = max(scores) - _SWAY
        self._close = [n for n, score in enumerate(scores) if score > least]
        rows = [options.telling[n] for n in self._close]
        shared = set(rows[0]).intersection(*rows)
        self._telling = [[label for label in row if label not in shared] for row in rows]

    def ranked(self, setting: Setting, place: int, said: frozenset[str]) -> list[tuple[int, float]]:
        """The number and the chance of each candidate, best first. `said` is from `translated`.

        Candidates that cut a word differently and gloss it alike were trained as one, and so rank together.
        """
        if len(self._scores) == 1:
            return [(0, 1.0)]
        scores = self._heard(setting, place, said)
        top = max(scores)
        odds = [exp(score - top) for score in scores]
        total, shares = sum(odds), dict.fromkeys(self._glosses, 0.0)
        for gloss, each in zip(self._glosses, odds, strict=True):
            shares[gloss] += each
        order = sorted(range(len(odds)), key=lambda n: (-shares[self._glosses[n]], -odds[n]))
        return [(n, odds[n] / total) for n in order]

    def _heard(self, setting: Setting, place: int, said: frozenset[str]) -> list[float]:
        scores = self._scores.copy()
        if len(self._close) > 1:
            heard = _hearing(self._telling, setting.cues(place), self._weights)
            # The sentence chooses among the close ones, and leaves their lead over the rest as it is.
            change = max(scores) - max(map(add, map(scores.__getitem__, self._close), heard))
            for n, more in zip(self._close, heard, strict=True):
                scores[n] += more + change
        for n, candidate in enumerate(self.options.candidates if said else ()):
            if meaning := _meaning(candidate.labels[0]):
                scores[n] += _TRANSLATED * len(meaning & said) / len(meaning)
        return scores
