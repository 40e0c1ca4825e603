"""The chance that a predicted form is a word, before and after a speaker's verdicts.

It is a logistic regression on how well the corpus bears out each of a form's assumptions, with weights that
`python -m benchmarks.checks --fit` fits. To that each assumption adds an effect of its own, which the
verdicts set. One that many words show has little room to move, so a refusal falls on the weakest.
"""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Hashable, Sequence
from itertools import islice
from math import exp, log, log1p, sqrt

import numpy as np

from grammars.forms import Reading
from induction.asking.predictions import Assumption, Kind, Predictions, has_label

WEIGHTS: dict[str, float] = {
    "affix rare": -0.21,
    "allomorph rare": -0.26,
    "allomorph unsaid": -0.95,
    "bias": 0.03,
    "cell rare": -0.11,
    "edge rare": -0.25,
    "edge under chance": -0.5,
    "ending in few lexemes": -0.38,
    "ending rare": -0.09,
    "ending unsaid": 0.17,
    "label rare": -0.16,
    "labelled": 1.21,
    "lexeme doubt": -0.92,
    "lexeme rare": -1.48,
    "lexeme unsaid": 0.39,
    "pair rare": -1.07,
    "rarest 3 letters": 0.28,
    "rarest 4 letters": 0.55,
    "slots": -0.2,
    "stem rare": -0.56,
    "vowel rare": -0.31,
    "vowel under chance": -0.42,
}

_VARIANCES: dict[Kind, float] = {
    "lexeme": 2.0,
    "stem": 2.0,
    "label": 0.3,
    "cell": 0.5,
    "ending": 5.0,
    "affix": 3.0,
    "allomorph": 3.0,
    "pair": 3.0,
    "edge": 1.0,
    "vowel": 1.5,
}
"""Of an assumption's effect on the log odds, while no word shows it."""
_SHARED = 0.3
"""The variance of an effect that all forms share: some speakers are stricter, and some grammars worse."""
_ELICITED = 4.0
"""Added to the log odds of endings that a person gave for a form that the corpus lacks."""
_GRAMS = (3, 4)


def _grams(word: str, size: int) -> list[str]:
    word = f"^{word}$"
    return [word[start : start + size] for start in range(max(len(word) - size, 0) + 1)]


class Reliability:
    """How likely the forms of some `Predictions` are to be words."""

    def __init__(self, predictions: Predictions) -> None:
        self._predictions, self._attested = predictions, predictions.support.attested
        words = [*islice(predictions.counts, 20_000), *(word.form for word in predictions.grammar.words)]
        self._grams = Counter(gram for word in words for size in _GRAMS for gram in _grams(word, size))
        self._totals: dict[Hashable, float] = defaultdict(float)
        for assumption, count in self._attested.items():
            if assumption.kind in ("edge", "vowel") and isinstance(assumption.about, tuple):
                pos, sound, affix = assumption.about
                for key in ((pos,), (pos, sound), (pos, None, affix)):
                    self._totals[assumption.kind, key] += count
        self.effects: dict[Assumption, float] = defaultdict(float)
        self._shared = 0.0
        self._fit(predictions.judged)

    def features(self, reading: Reading, assumptions: Sequence[Assumption]) -> dict[str, float]:
        """What the corpus and the answers say of a form. Of assumptions of one kind, the weakest counts."""
        predictions, cls = self._predictions, reading.cls
        found = {"bias": 1.0, "labelled": float(has_label(reading)), "slots": float(bool(cls.slots))}
        for assumption in assumptions:
            kind, words = assumption.kind, self._attested.get(assumption, 0)
            own = {f"{kind} rare": 1 / (1 + words)}
            if kind in ("lexeme", "ending", "allomorph"):
                own[f"{kind} unsaid"] = 1 / (1 + predictions.support.said.get(assumption, 0))
            if kind == "ending":
                own["ending in few lexemes"] = -log((words + 0.3) / (len(cls.lexemes) + 3))
            if kind in ("edge", "vowel") and isinstance(assumption.about, tuple):
                pos, sound, affix = assumption.about
                totals = [self._totals[kind, key] for key in ((pos,), (pos, sound), (pos, None, affix))]
                own[f"{kind} under chance"] = max(
                    log((totals[1] * totals[2] / (totals[0] + 1) + 0.3) / (words + 0.3)), 0
                )
            for name, value in own.items():
                found[name] = max(found.get(name, 0), value)
        found["lexeme doubt"] = predictions.lexeme_doubt(cls, reading.lexeme)
        word = predictions.fold(reading.word)
        for size in _GRAMS:
            rarest = min(self._grams[gram] for gram in _grams(word, size))
            found[f"rarest {size} letters"] = log1p(min(rarest, 50))
        return found

    def log_odds(self, reading: Reading, assumptions: Sequence[Assumption]) -> float:
        prior = sum(WEIGHTS.get(name, 0) * x for name, x in self.features(reading, assumptions).items())
        elicited = self._predictions.support.elicited
        if all(elicited.get(x) for x in assumptions if x.kind in ("ending", "allomorph")):
            prior += _ELICITED
        return prior + self._shared + sum(self.effects.get(x, 0) for x in assumptions)

    def chance(self, reading: Reading, assumptions: Sequence[Assumption] = ()) -> float:
        odds = self.log_odds(reading, assumptions or self._predictions.assumptions(reading))
        return 1 / (1 + exp(-min(max(odds, -30), 30)))

    def variance(self, assumption: Assumption) -> float:
        """How far verdicts can move an assumption's effect."""
        return _VARIANCES[assumption.kind] / sqrt(1 + self._attested.get(assumption, 0) / 5)

    def _fit(self, judged: Sequence[tuple[Reading, bool]]) -> None:
        """Set the effects to their posterior mode. A form with several readings counts once."""
        from scipy import sparse

        from induction.loglinear import minimize

        if not judged:
            return
        lists = [self._predictions.assumptions(reading) for reading, _ in judged]
        numbers = {x: n for n, x in enumerate(dict.fromkeys(x for own in lists for x in own), 1)}
        scales = np.sqrt([_SHARED, *map(self.variance, numbers)])
        places = [(row, n) for row, own in enumerate(lists) for n in (0, *(numbers[x] for x in own))]
        rows, columns = np.array(places).T
        design = sparse.csr_array((scales[columns], (rows, columns)))
        priors = np.array([self.log_odds(x, own) for (x, _), own in zip(judged, lists, strict=True)])
        signs = np.array([1.0 if is_word else -1.0 for _, is_word in judged])
        # A refusal holds against each lexeme that has the form, and an acceptance only for one of them.
        keys = [(x.word, is_word or (x.cls.id, x.lexeme.stem)) for x, is_word in judged]
        repeats = Counter(keys)
        weights = np.array([1 / repeats[key] for key in keys])

        def loss(effects: np.ndarray) -> tuple[float, np.ndarray]:
            margins = signs * (priors + design @ effects)
            slopes = -weights * signs * np.exp(-np.logaddexp(0, margins))
            return weights @ np.logaddexp(0, -margins) + effects @ effects / 2, design.T @ slopes + effects

        effects = minimize(loss, np.zeros(len(scales)), 60) * scales
        self._shared = float(effects[0])
        self.effects.update(zip(numbers, effects[1:].tolist(), strict=True))
