"""The chance that a predicted form is a word, before and after a speaker's verdicts.

It is a logistic regression on how well the corpus bears out each of a form's assumptions, with weights that
`python -m benchmarks.checks --fit` fits. To that each assumption adds an effect of its own, which the
verdicts set. One that many words show has little room to move, so a refusal falls on the weakest.
"""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Hashable, Mapping, Sequence
from itertools import islice
from math import exp, log, log1p, sqrt

import numpy as np

from grammars.forms import Reading
from grammars.model import InflectionClass, Lexeme
from induction.asking.predictions import Assumption, Kind, Predictions, has_label, lexeme_of

WEIGHTS: dict[str, float] = {
    "affix rare": -0.02,
    "allomorph rare": -0.11,
    "allomorph unsaid": -0.55,
    "bias": 0.44,
    "cell rare": -0.85,
    "edge rare": 0.55,
    "edge under chance": -0.79,
    "ending in few lexemes": -0.27,
    "ending rare": -0.84,
    "ending unsaid": 0.2,
    "label rare": -0.24,
    "labelled": 0.67,
    "lemma unattested": 0.16,
    "lexeme answered otherwise": -0.39,
    "lexeme changes": -0.92,
    "lexeme common in few forms": -0.15,
    "lexeme doubt": -0.71,
    "lexeme has a rival": -0.43,
    "lexeme has listed words": -0.49,
    "lexeme has odd words": -0.12,
    "lexeme rare": -0.98,
    "lexeme shares words": -0.08,
    "lexeme short": 0.49,
    "lexeme unsaid": 0.39,
    "pair rare": -0.47,
    "pair unsaid": -0.55,
    "rarest 3 letters": 0.35,
    "rarest 4 letters": 0.39,
    "slots": -0.04,
    "stem rare": -0.17,
    "vowel rare": 0.14,
    "vowel under chance": -0.49,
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
_WEIGHT = 0.02
"""The variance of a weight from one language to another."""
_ELICITED = 4.0
"""Added to the log odds of endings that a person gave for a form that the corpus lacks."""
_GRAMS = (3, 4)


def logistic(odds: float) -> float:
    return 1 / (1 + exp(-min(max(odds, -30), 30)))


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
        self._of_lemma: dict[str, float] = defaultdict(float)
        for table in predictions.tables:
            for lexeme in table.lexemes:
                self._of_lemma[lexeme.lemma] += self._evidence(table.inflector.cls, lexeme)
        self._answered = {word.lemma for word in predictions.grammar.words}
        self._lexemes: dict[Hashable, dict[str, float]] = {}
        self._weights: dict[str, float] = defaultdict(float, WEIGHTS)
        self.effects: dict[Assumption, float] = defaultdict(float)
        self._fit(predictions.judged)

    def _evidence(self, cls: InflectionClass, lexeme: Lexeme) -> float:
        key, support = lexeme_of(cls, lexeme), self._predictions.support
        return 0.1 + self._attested.get(key, 0) + 3 * support.said.get(key, 0)

    def _lexeme_features(self, cls: InflectionClass, lexeme: Lexeme) -> dict[str, float]:
        """What the corpus and the answers say of a lexeme's being of its class."""
        if known := self._lexemes.get(place := (cls.id, lexeme.stem, lexeme.lemma)):
            return known
        predictions, key = self._predictions, lexeme_of(cls, lexeme)
        words, said = self._attested.get(key, 0), predictions.support.said.get(key, 0)
        listed, tokens = predictions.irregular[lexeme.lemma], predictions.tokens[cls.id, lexeme.stem]
        own = predictions.words[cls.id, lexeme.stem]
        labelled = sum(any(x.cell.generates and has_label(x) for x in found) for found in own.values())
        self._lexemes[place] = {
            "lexeme rare": 1 / (1 + words),
            "lexeme unsaid": 1 / (1 + said),
            "lexeme doubt": 1 - (1 if lexeme.confidence is None else lexeme.confidence),
            "lexeme has a rival": 1 - self._evidence(cls, lexeme) / max(self._of_lemma[lexeme.lemma], 0.1),
            "lexeme answered otherwise": float(not said and lexeme.lemma in self._answered),
            "lexeme shares words": max(1 - words / max(len(own), 1), 0),
            "lexeme has listed words": listed / (listed + words + 1),
            "lexeme has odd words": 1 - (labelled + 1) / (len(own) + 1),
            "lexeme common in few forms": log1p(tokens / (words + 1)),
            "lexeme changes": float(bool(lexeme.stems or lexeme.exceptions)),
            "lexeme short": float(len(lexeme.stem[0]) < 4),
            "lemma unattested": float(predictions.fold(lexeme.lemma) not in predictions.counts),
        }
        return self._lexemes[place]

    def features(self, reading: Reading, assumptions: Sequence[Assumption]) -> dict[str, float]:
        """What the corpus and the answers say of a form. Of assumptions of one kind, the weakest counts."""
        predictions, cls = self._predictions, reading.cls
        found = {"bias": 1.0, "labelled": float(has_label(reading)), "slots": float(bool(cls.slots))}
        for assumption in assumptions[1:]:
            kind, words = assumption.kind, self._attested.get(assumption, 0)
            own = {f"{kind} rare": 1 / (1 + words)}
            if kind in ("ending", "allomorph", "pair"):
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
        # The letters inside a stem are rare in a rare word, and say nothing of its forms.
        word, stem = predictions.fold(reading.word), predictions.fold(reading.lexeme.lemma)
        for size in _GRAMS:
            new = (self._grams[gram] for gram in _grams(word, size) if gram not in f"^{stem}$")
            found[f"rarest {size} letters"] = log1p(min(min(new, default=50), 50))
        return found | self._lexeme_features(cls, reading.lexeme)

    def _sum(self, features: Mapping[str, float]) -> float:
        return sum([self._weights[name] * value for name, value in features.items()])

    def log_odds(self, reading: Reading, assumptions: Sequence[Assumption]) -> float:
        odds, elicited = self._sum(self.features(reading, assumptions)), self._predictions.support.elicited
        if all(elicited.get(x) for x in assumptions if x.kind in ("ending", "allomorph")):
            odds += _ELICITED
        return odds + sum(self.effects.get(x, 0) for x in assumptions)

    def lexeme_odds(self, cls: InflectionClass, lexeme: Lexeme) -> float:
        """The part of the log odds that all the forms of a lexeme share."""
        return self._sum(self._lexeme_features(cls, lexeme)) + self.effects.get(lexeme_of(cls, lexeme), 0)

    def chance(self, reading: Reading, assumptions: Sequence[Assumption] = ()) -> float:
        return logistic(self.log_odds(reading, assumptions or self._predictions.assumptions(reading)))

    def variance(self, assumption: Assumption) -> float:
        """How far verdicts can move an assumption's effect."""
        # The many words of a lexeme may all be those of a homograph, so they fix its effect less.
        enough = 30 if assumption.kind == "lexeme" else 5
        return _VARIANCES[assumption.kind] / sqrt(1 + self._attested.get(assumption, 0) / enough)

    def _fit(self, judged: Sequence[tuple[Reading, bool]]) -> None:
        """Set the effects and weights to their posterior mode. A form with several readings counts once."""
        from scipy import sparse

        from induction.loglinear import minimize

        if not judged:
            return
        lists = [self._predictions.assumptions(reading) for reading, _ in judged]
        names = list(WEIGHTS)
        numbers = {x: n for n, x in enumerate(dict.fromkeys(x for own in lists for x in own))}
        places = np.array([(row, numbers[x]) for row, own in enumerate(lists) for x in own]).T
        features = [self.features(x, own) for (x, _), own in zip(judged, lists, strict=True)]
        scales = np.sqrt(
            [*map(self.variance, numbers), *(_SHARED if x == "bias" else _WEIGHT for x in names)]
        )
        blocks = [
            sparse.csr_array((np.ones(places.shape[1]), tuple(places))),
            sparse.csr_array([[own.get(name, 0) for name in names] for own in features]),
        ]
        design = sparse.hstack(blocks, "csr") @ sparse.diags_array(scales)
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
        self.effects.update(zip(numbers, effects.tolist(), strict=False))
        for name, change in zip(names, effects[len(numbers) :].tolist(), strict=True):
            self._weights[name] += change
