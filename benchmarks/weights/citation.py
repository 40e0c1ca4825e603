"""Fit induction/analyze/text/writing/citation.json: citation cells and homonyms, with no answers.

Each development corpus is analyzed with no help, and the two models are fitted in turn to its gold lemmas.
Every corpus counts the same.
"""

import json
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np

from benchmarks.proposals import corpus
from benchmarks.treebanks import DEVELOPMENT, Treebank
from induction.analyze.text.method import analyze, neighbours
from induction.analyze.text.parameters import DEFAULTS
from induction.analyze.text.writing import citation
from induction.analyze.text.writing.assembly import Draft, draft
from induction.arrays import total
from induction.loglinear import Features, minimize, softmax_loss
from induction.readers.corpus import Corpus
from induction.readers.tables import read_tables

CORPORA = ("ddo-tsez", "de-gsd", "es-news-40k", "fi-tdt", "nl-news", "nyb-nyangbo", "ru-gsd", "tr-boun")
"""Besides the development treebanks."""

PENALTY = {"citation": 0.03, "homonym": 0.005}
"""On the squares of the weights of standardised features, beside a loss to which each corpus gives 1."""

TOKENS = 0.75
"""A word weighs its count to this power."""


class Choices(NamedTuple):
    """Choices among some rows of features. `row` and `right` are by choice; `weights` are by group."""

    features: Features
    row: np.ndarray
    group: np.ndarray
    right: np.ndarray
    weights: np.ndarray


class Language:
    def __init__(self, name: str, source: Corpus, lemmas: dict[str, str]) -> None:
        self.name, self.lemmas, self.analysis = name, lemmas, analyze(source)
        self._pairs = neighbours(source, self.analysis, DEFAULTS)

    def drafted(self, weights: citation.Weights) -> Draft:
        model, letters, _, is_open = self.analysis
        return draft(model, letters, is_open, self._pairs, DEFAULTS, weights)

    def _gold(self, found: Draft, word: int) -> tuple[str | None, float]:
        vocabulary = found.vocabulary
        return self.lemmas.get(vocabulary.decode(vocabulary.words[word])), vocabulary.counts[word] ** TOKENS

    def citation(self, found: Draft) -> Iterator[Choices]:
        """In each class, a choice of each frame that spells some gold lemmas, weighed by their words."""
        decode = found.vocabulary.decode
        for written in found.classes:
            cited, votes = written.citation, Counter()
            frames = {frame: cited.abstract(frame) for entry in written.entries for _, frame in entry.forms}
            numbers = {
                tuple(decode("".join(side)) for side in frame): cited.frames.index(abstract)
                for frame, abstract in frames.items()
                if abstract in cited.frames
            }
            for entry in written.entries:
                for lemma, _ in (self._gold(found, word) for word, _ in entry.forms):
                    before, stem, after = (lemma or "").partition(decode(entry.stem))
                    if stem and (before, after) in numbers:
                        votes[numbers[before, after]] += 1
            if votes:
                group, row = np.divmod(np.arange(len(votes) * len(cited.frames)), len(cited.frames))
                # A small class is as much a case of the choice as a large one is.
                weights = np.array(list(votes.values())) / votes.total() ** 0.5
                yield Choices(cited.features, row, group, row == np.array(list(votes))[group], weights)

    def homonym(self, found: Draft) -> Iterator[Choices]:
        """For each form, a choice between its own row, and a row of zeros that stands for its lexeme."""
        for forms in found.forms:
            cases = []
            for row, (lexeme, word, form) in enumerate(
                zip(forms.lexeme, forms.word, forms.spelled, strict=True)
            ):
                (gold, weight), lemma = self._gold(found, word), forms.lemmas[lexeme]
                if form != lemma and gold in (form, lemma):
                    cases.append((row, gold == form, weight))
            if cases:
                row, is_own, weights = map(np.array, zip(*cases, strict=True))
                features = {name: np.append(column, 0) for name, column in forms.features.items()}
                row, right = np.column_stack([row, 0 * row - 1]), np.column_stack([is_own, ~is_own])
                yield Choices(features, row.ravel(), np.arange(row.size) // 2, right.ravel(), weights)


def languages(data: Path) -> Iterator[Language]:
    for name in DEVELOPMENT:
        treebank = Treebank(data, name)
        lemmas = {word: row.lemma for word, row in treebank.answers.items() if row.tags[0] != "PROPN"}
        yield Language(name, treebank.corpus, lemmas)
    for name in CORPORA:
        source, lemmas = corpus(data, name), defaultdict(set)
        for lemma, form, _ in read_tables([data / "gold" / f"{name}.analyses.tsv"]):
            lemmas[source.orthography.normalize(form)].add(source.orthography.normalize(lemma))
        yield Language(name, source, {form: min(own) for form, own in lemmas.items() if len(own) == 1})


def fitted(by_language: Iterable[Sequence[Choices]], penalty: float) -> dict[str, float]:
    """The weights of a conditional logit model."""
    rows, groups, rights, weights = [], [], [], []
    for some in by_language:
        mass = sum(choices.weights.sum() for choices in some)
        for choices in some:
            rows.append(np.column_stack(list(choices.features.values()))[choices.row])
            groups.append(choices.group + sum(map(len, weights)))
            rights.append(choices.right)
            weights.append(choices.weights / mass)
            names = list(choices.features)
    x, group, right, weight = map(np.concatenate, (rows, groups, rights, weights))
    centred = x - np.column_stack([total(group, column) / total(group) for column in x.T])[group]
    scale = centred.std(axis=0) + 1e-3
    x = centred / scale

    def loss(point: np.ndarray) -> tuple[float, np.ndarray]:
        value, slope = softmax_loss(x @ point, group, right, weight)
        return value + penalty * point @ point, slope @ x + 2 * penalty * point

    found = minimize(loss, np.zeros(len(names)), 200, tolerance=1e-7) / scale
    return dict(zip(names, found.round(3).tolist(), strict=True))


def fit(development: Sequence[Language]) -> citation.Weights:
    weights: dict[str, dict[str, float]] = {name: {} for name in PENALTY}
    # Agreement is counted with a first guess at the citation cells, which needs weights of its own.
    for name in ("citation", "citation", "homonym"):
        weights[name] = fitted(([*getattr(x, name)(x.drafted(weights))] for x in development), PENALTY[name])
    return weights


def run(data: Path) -> None:
    weights = fit(list(languages(data)))
    Path(citation.__file__).with_suffix(".json").write_text(json.dumps(weights, indent=1) + "\n", "utf-8")
