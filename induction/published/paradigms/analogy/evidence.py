"""What speaks for a form that was reached by analogy, and how much each thing weighs.

A path carries a model table's edit from one cell to another over to the table in hand. A form's score is the
log of its paths' summed weights, and its own evidence besides. The weights hold for every language.
They are in `weights.json`, which `python -m benchmarks.weights DATA` fits.
"""

from __future__ import annotations

import json
from importlib.resources import files
from typing import NamedTuple

import numpy as np

from induction.loglinear import log_totals
from induction.published.paradigms.predictors.linear import Floats, Indexes


class PathEvidence(NamedTuple):
    # The two cells.
    from_lemma: float = 0
    purity: float = 0
    """The log chance that two tables have the same edit between them."""
    usual_size: float = 0
    models: float = 0
    applicable: float = 0
    """The log share of the models whose edit suits the word."""
    unanimous: float = 0
    tags_apart: float = 0
    borrowed: float = 0
    """Whether the edit is between two other cells that differ in the same tags."""
    borrowed_tags_apart: float = 0
    # The edit, and how it suited the word (see `edit.Carried`).
    changes: float = 0
    dropped: float = 0
    added: float = 0
    skipped: float = 0
    loose: float = 0
    blind: float = 0
    context: float = 0
    same_end: float = 0
    same_start: float = 0
    same_shape: float = 0
    same_last_shape: float = 0
    # The model table (see `analogy.Likeness`).
    agrees: float = 0
    differs: float = 0
    agrees_from_lemma: float = 0
    differs_from_lemma: float = 0
    ends: float = 0
    lemma_end: float = 0
    lemma_start: float = 0
    lemma_vowels: float = 0
    lemma_shape: float = 0
    # The form that was reached.
    other_vowel: float = 0
    adapted: float = 0
    adapted_loose: float = 0
    unadapted: float = 0
    share: float = 0
    """The log share of the models that reach it from the same cell."""
    # A path that is the predictor's vote, and no analogy.
    voted: float = 0
    vote: float = 0


class FormEvidence(NamedTuple):
    sources: float
    """The log of the number of cells that it is reached from."""
    consent: float
    """Its log share of the paths from each cell, weighed by that cell's purity."""
    syncretism: float
    """The log chance that it is the same as just those given forms that it is the same as."""
    own_letters: float
    """Its log probability by the table's own letter n-grams."""
    letters: float
    """The same by the language's."""
    length: float
    harmony: float
    ending: float
    """The log probability of its last three letters in this cell."""
    growth: float
    """The log probability of its length, less the lemma's, in this cell."""
    shared_start: float
    vote: float
    log_vote: float


_WEIGHTS = json.loads(files(__package__).joinpath("weights.json").read_text("utf-8"))
_PATH_WEIGHTS = np.array([_WEIGHTS["path"][name] for name in PathEvidence._fields])
_FORM_WEIGHTS = np.array([_WEIGHTS["form"][name] for name in FormEvidence._fields])
_SHARPNESS: float = _WEIGHTS["sharpness"]
"""The weight of the paths against a form's own evidence."""


class Candidates(NamedTuple):
    """The candidates for one cell, and the ways to them."""

    forms: list[str]
    form: Indexes
    """Where each path leads."""
    path_evidence: Floats
    form_evidence: Floats

    def scores(self) -> dict[str, float]:
        """The log probability of each form."""
        reached = log_totals(self.path_evidence @ _PATH_WEIGHTS, self.form, len(self.forms))
        scores = _SHARPNESS * reached + self.form_evidence @ _FORM_WEIGHTS
        return dict(zip(self.forms, (scores - np.logaddexp.reduce(scores)).tolist(), strict=True))
