"""The weights of the choice in context, from a grammar's examples: conditional maximum likelihood.

A taught sentence is easy to gloss for the grammar that holds it. So the examples are cut into folds, and each
fold's candidates are found as if it had not been taught (jackknifing). That is how the model learns what to
do with new words, and how far to trust a word that was seen once.
"""

from __future__ import annotations

from array import array
from collections import Counter, defaultdict
from collections.abc import Callable, Iterator, Sequence
from functools import cache
from itertools import count
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

from grammars.leipzig import UNKNOWN
from grammars.progress import Progress, portion, silent
from induction.glossing.choosing.candidates import Candidate, Taught
from induction.glossing.choosing.context import Options, Setting, Weights, options_of, own_cues
from induction.glossing.choosing.counts import frame
from induction.glossing.choosing.lexicon import Lexicon
from induction.glossing.tokens import peel, said_in

_Array = NDArray[np.float32]
_FOLDS = 10
_MOST_WORDS = 60_000
"""Of a larger corpus, only some folds are trained on. All of it is counted."""
_CUE_PENALTY = 5.0
_EVIDENCE_PENALTY = 3.0
_STEPS = 35
_NEGLIGIBLE = 0.004


class _Case(NamedTuple):
    options: Options
    right: list[bool]
    cues: list[str]


def _right(candidates: Sequence[Candidate], truth: Taught) -> list[bool]:
    """The candidates that have the taught gloss; failing those, its affixes around an unknown stem."""
    found = [candidate.gloss == truth.lines[1] for candidate in candidates]
    if any(found) or not truth.aligned:
        return found
    wanted = frame(truth.aligned.parse)
    return [bool(x.parse and x.parse.stem.gloss == UNKNOWN and frame(x.parse) == wanted) for x in candidates]


def _choices(lexicon: Lexicon, progress: Progress) -> Iterator[_Case]:
    orthography, evidence = lexicon.grammar.orthography, Weights().evidence
    sentences = [
        ([peel(token, orthography) for token in example.text.split()], said_in(example))
        for example in lexicon.grammar.examples
    ]
    truths = cache(lexicon.taught)
    size, left = -(-len(sentences) // _FOLDS), _MOST_WORDS
    for start in range(0, len(sentences), size):
        fold = sentences[start : start + size]
        uses = Counter(
            (x.key, *lines) for tokens, said in fold for x, lines in zip(tokens, said, strict=True) if lines
        )
        candidates = lexicon.without(uses)
        known: dict[str, Options] = {}
        for done, (tokens, said) in enumerate(fold, start):
            if not done % 20:
                progress("Learning to choose glosses in context", done / len(sentences))
            if (left := left - len(tokens)) < 0:
                return
            for token in tokens:
                if token.key and token.key not in known:
                    known[token.key] = options_of(candidates(token.key), evidence)
            options = [known.get(token.key) for token in tokens]
            setting = Setting(tokens, options)
            for place, (own, lines) in enumerate(zip(options, said, strict=True)):
                if own and lines and len(own.candidates) > 1:
                    taught = truths(tokens[place].key)
                    truth = next((x for x in taught if (x.word.morphs, x.word.gloss) == lines), None)
                    if truth and any(right := _right(own.candidates, truth)) and not all(right):
                        yield _Case(own, right, own_cues(tokens[place].key, own) + setting.cues(place))


def train(lexicon: Lexicon, progress: Progress = silent) -> Weights:
    if not (sentences := len(lexicon.grammar.examples)):
        return Weights()
    label_ids: dict[str, int] = defaultdict(count().__next__)
    cue_ids: dict[str, int] = defaultdict(count().__next__)
    evidence, right, sizes = array("f"), array("b"), array("i")
    cues, cue_counts = array("i"), array("i")
    # A hearing is one label at one word. A candidate has some, and each has all the word's cues.
    labels, heard_at, supported = array("i"), array("i"), array("b")
    hearings, hearing_counts = array("i"), array("i")
    for choice in _choices(lexicon, portion(progress, 0, 0.6)):
        own: dict[str, int] = {}
        for candidate, telling, is_right in zip(
            choice.options.candidates, choice.options.telling, choice.right, strict=True
        ):
            evidence.extend(candidate.evidence)
            hearing_counts.append(len(telling))
            for label in telling:
                if label not in own:
                    own[label] = len(labels)
                    labels.append(label_ids[label])
                    heard_at.append(len(sizes))
                    supported.append(False)
                supported[own[label]] |= is_right
                hearings.append(own[label])
        right.extend(choice.right)
        sizes.append(len(choice.right))
        cues.extend([cue_ids[cue] for cue in choice.cues])
        cue_counts.append(len(choice.cues))
    if not sizes:
        return Weights(sentences=sentences)
    pairs = _rows(cues, cue_counts, len(cue_ids))[np.array(heard_at, dtype=int)]
    lengths = np.diff(pairs.indptr)
    codes = np.repeat(np.array(labels, dtype=np.int64) * len(cue_ids), lengths) + pairs.indices
    # Only a pair that some right candidate has gets a weight.
    kept = np.sort(codes[np.repeat(np.array(supported, dtype=bool), lengths)])
    kept = np.append(kept[np.diff(kept, prepend=-1) > 0], len(label_ids) * len(cue_ids))
    columns = np.searchsorted(kept, codes)
    paired = sparse.csr_matrix(
        ((kept[columns] == codes).astype(np.float32), columns, pairs.indptr), (len(labels), len(kept))
    )
    paired.eliminate_zeros()
    facts = np.array(evidence, dtype=np.float32).reshape(len(right), -1)
    dense, weights = _fit(
        facts,
        _rows(hearings, hearing_counts, len(labels)),
        paired,
        np.array(right),
        np.array(sizes),
        portion(progress, 0.65, 1),
    )
    label_names, cue_names = list(label_ids), list(cue_ids)
    table: dict[str, dict[str, float]] = defaultdict(dict)
    strong = np.abs(weights) > _NEGLIGIBLE
    for code, weight in zip(kept[strong].tolist(), weights[strong].tolist(), strict=True):
        table[label_names[code // len(cue_names)]][cue_names[code % len(cue_names)]] = round(weight, 3)
    return Weights(tuple(round(weight, 4) for weight in dense.tolist()), dict(table), sentences)


def _rows(columns: Sequence[int], lengths: Sequence[int], width: int) -> sparse.csr_matrix:
    starts = np.concatenate([[0], np.cumsum(lengths)])
    return sparse.csr_matrix(
        (np.ones(len(columns), np.float32), np.array(columns), starts), (len(lengths), width)
    )


def _fit(
    facts: _Array,
    hearings: sparse.csr_matrix,
    paired: sparse.csr_matrix,
    right: NDArray[np.int8],
    sizes: NDArray[np.int32],
    progress: Progress,
) -> tuple[_Array, _Array]:
    """The weights of the evidence and of the pairs, with Gaussian priors at their untrained values."""
    starts, split = np.cumsum(sizes) - sizes, facts.shape[1]
    usual = np.array(Weights().evidence, dtype=np.float32)
    facts = facts - np.repeat(facts[starts], sizes, axis=0)
    penalty = np.concatenate(
        [np.full(split, _EVIDENCE_PENALTY), np.full(paired.shape[1], _CUE_PENALTY)]
    ).astype(np.float32)
    # Each weight is scaled by a guess at its curvature, which saves most of the steps.
    curvature = np.concatenate([0.05 * (facts**2).sum(axis=0), 0.05 * np.asarray(paired.sum(axis=0)).ravel()])
    scale = (1 / np.sqrt(curvature + penalty)).astype(np.float32)

    def loss(point: _Array) -> tuple[float, _Array]:
        change = point * scale
        scores = (
            np.einsum("ij,j", facts, usual + change[:split]) + hearings @ (paired @ change[split:])
        ).astype(np.float64)
        odds = np.exp(scores - np.repeat(np.maximum.reduceat(scores, starts), sizes)) + 1e-30
        total, good = np.add.reduceat(odds, starts), np.add.reduceat(odds * right, starts)
        error = (odds / np.repeat(total, sizes) - odds * right / np.repeat(good, sizes)).astype(np.float32)
        slope = (
            np.concatenate([np.einsum("i,ij", error, facts), paired.T @ (hearings.T @ error)])
            + penalty * change
        )
        return float(np.log(total / good).sum() + 0.5 * _dot(penalty * change, change)), slope * scale

    change = _minimum(loss, np.zeros_like(scale), progress) * scale
    return usual + change[:split], change[split:]


def _dot(one: _Array, other: _Array) -> float:
    """Without BLAS, whose threads cost more than this sum does when the cores are busy."""
    return float(np.einsum("i,i", one, other))


def _minimum(loss: Callable[[_Array], tuple[float, _Array]], point: _Array, progress: Progress) -> _Array:
    """L-BFGS in single precision. SciPy's takes far more memory, and more time than the loss does."""
    value, slope = loss(point)
    past: list[tuple[_Array, _Array, float]] = []
    for step in range(_STEPS):
        progress("Learning to choose glosses in context", step / _STEPS)
        direction, shares = -slope, []
        for moved, turned, product in reversed(past):
            shares.append(_dot(moved, direction) / product)
            direction -= shares[-1] * turned
        direction *= past[-1][2] / _dot(past[-1][1], past[-1][1]) if past else 0.1
        for moved, turned, product in past:
            direction += (shares.pop() - _dot(turned, direction) / product) * moved
        for _ in range(12):
            lower, new_slope = loss(point + direction)
            if lower < value:
                break
            direction *= 0.3
        else:
            break
        if (product := _dot(direction, new_slope - slope)) > 0:
            past = [*past[-4:], (direction, new_slope - slope, product)]
        gain, point, value, slope = value - lower, point + direction, lower, new_slope
        if gain < 1e-4 * value and step > 5:
            break
    return point
