"""The citation cell of a class: the frame that a dictionary would list its lexemes under.

A headword should be a word that occurs, so the frame is one that many stems show. Among those, dictionaries
prefer the least marked, which is short, or else a principal part: one that tells the class, as `-ar` does and
`-a` does not, and that others are built on, as `-ará` is on `-ar`. An adjective is cited in the form that
agrees with the citation forms of nouns: Russian `-yj` stands before bare nouns. A log-linear model weighs
these things. `python -m benchmarks.weights DATA` fits it on ten languages, and the one in `homonyms`.
"""

from __future__ import annotations

import json
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from functools import cache
from importlib.resources import files
from math import log
from typing import NamedTuple

import numpy as np

from induction.analyze.text.parameters import Parameters
from induction.analyze.text.writing.lexicon import Entry, Frame
from induction.arrays import Floats, Ints, total
from induction.loglinear import Features, linear_scores

_DOUBT = 20
"""The imaginary neighbours that keep a rare frame from seeming to agree with anything."""

_SAMPLE = 5000
"""The commonest words, which are enough to show how words end."""

Weights = Mapping[str, Mapping[str, float]]
"""For each of the models `citation` and `homonym`, the weight of each feature."""


@cache
def shipped_weights() -> Weights:
    weights: Weights = json.loads(files(__package__).joinpath("citation.json").read_text("utf-8"))
    return weights


class Vocabulary(NamedTuple):
    """What the writers of classes know of the corpus. Each letter of `words` is one character."""

    words: Sequence[str]
    counts: Floats
    decode: Callable[[str], str]
    everywhere: Callable[[Frame], float]
    """How many words have a frame's letters."""
    finality: Callable[[str], float]
    """The log chance that a word ends after the last two letters of some text."""
    weights: Weights
    beside: Floats
    """Two layers, by side and word: its neighbours that are citation forms, and those that inflect at all."""


def finality(words: Sequence[str]) -> Callable[[str], float]:
    """For `Vocabulary.finality`."""
    text = "\0".join([*words[:_SAMPLE], ""])

    @cache
    def after(letters: str) -> float:
        return log((text.count(letters + "\0") + 0.1) / (text.count(letters) + 2))

    return lambda word: after(word[-2:])


class Citation(NamedTuple):
    """The frames that a class might be cited in, and the evidence for each."""

    frames: list[Frame]
    features: Features
    log_chances: Floats
    token_shares: Floats
    """The mean share of a lexeme's tokens that are in each frame."""
    abstract: Callable[[Frame], Frame]
    """From a word's own frame to the class's, in which each affix has one shape."""

    @property
    def best(self) -> Frame:
        return self.frames[int(self.log_chances.argmax())]


def citation(
    entries: Sequence[Entry],
    frames: Collection[Frame],
    vocabulary: Vocabulary,
    parameters: Parameters,
    abstract: Callable[[Frame], Frame] | None = None,
) -> Citation:
    """Weigh the commonest of `frames`. Only a class with slots has `abstract`."""
    has_slots, abstract = abstract is not None, abstract or (lambda frame: frame)
    numbers = {frame: number for number, frame in enumerate(frames)}
    rows = [
        (number, word, numbers.get(abstract(frame), len(frames)))
        for number, entry in enumerate(entries)
        if len(entry.forms) > 1
        for word, frame in entry.forms
    ]
    lexeme, word, frame = np.array(rows, np.int64).reshape(-1, 3).T
    counts, size = vocabulary.counts[word], len(frames) + 1
    share = counts / total(lexeme, counts)[lexeme]
    top = np.argsort(-total(frame, size=size)[:-1], kind="stable")[: parameters.citable]
    chosen = list(map(list(frames).__getitem__, top.tolist()))

    def by_frame(values: Floats | None = None) -> Floats:
        return total(frame, values, size)[top]

    stems = by_frame() + 0.1
    outwards = {frame: ("".join(frame[0])[::-1], "".join(frame[1])) for frame in frames}
    built_on = np.array(
        [
            sum(x.startswith(head) and y.startswith(tail) for x, y in outwards.values())
            for head, tail in map(outwards.__getitem__, chosen)
        ]
    )
    letters = np.array([len("".join(outwards[frame])) for frame in chosen])
    # Where every affix can be built on, none is a principal part.
    tells = np.minimum(1, stems / [vocabulary.everywhere(frame) for frame in chosen]) * (not has_slots)
    sample = [entry.stem for entry in entries[:: 1 + len(entries) // 50]]
    cited, inflecting = (np.array([by_frame(side[word]) for side in x]) for x in vocabulary.beside)
    usual = ((cited.sum(axis=1) + 0.5) / (inflecting.sum(axis=1) + 2))[:, None]
    agreement = np.log((cited / usual + _DOUBT) / (inflecting + _DOUBT))
    # A common bare stem needs no such help.
    agreement *= 1 - stems @ (letters == 0) / stems.max() / 2
    features: Features = {
        "stems that show it": np.log(stems),
        "letters": letters,
        "morphs": np.array([len(frame[0] + frame[1]) for frame in chosen]),
        "has a prefix": np.array([bool(frame[0]) for frame in chosen]),
        "is the bare stem": letters == 0,
        "ends as words do": np.array(
            [np.mean([vocabulary.finality(stem + "".join(frame[1])) for stem in sample]) for frame in chosen]
        ),
        "stands before citation forms": agreement[1],
        "stands beside citation forms": agreement.max(axis=0),
        # Many endings begin with any one letter by accident.
        "is a principal part": tells * np.log(built_on) * (letters > 1),
    }
    scores = linear_scores(features, vocabulary.weights["citation"])
    shares = (by_frame(share) + 0.1) / (share.sum() + 1)
    return Citation(chosen, features, scores - np.logaddexp.reduce(scores), shares, abstract)


def with_neighbours(
    vocabulary: Vocabulary, classes: Iterable[Sequence[Entry]], pairs: Ints, parameters: Parameters
) -> Vocabulary:
    """The vocabulary with `beside`, from a first guess at each class's citation cell.

    `pairs` has two rows: the numbers of words that stand side by side.
    """
    is_cited, inflects = layers = np.zeros((2, len(vocabulary.words)))
    for entries in classes if pairs.size else ():
        if frames := dict.fromkeys(x.frame for entry in entries if len(entry.forms) > 1 for x in entry.forms):
            guess = citation(entries, frames, vocabulary, parameters).best
            forms = [form for entry in entries for form in entry.forms]
            words = [form.word for form in forms]
            is_cited[words], inflects[words] = [form.frame == guess for form in forms], 1
    beside = [[total(own, x[other], len(x)) for own, other in (pairs[::-1], pairs)] for x in layers]
    return vocabulary._replace(beside=np.array(beside))
