"""The choice among a word's candidates in its sentence: a log-linear model with hashed features.

A candidate's score is its evidence, and a weight for each pair of one of its labels and a cue in the
sentence. Tsez `-n` is a converb or a past tense: the label `last PST.UNW` gains from the cue of a full stop.
The cues name the word, its neighbours, and the labels of their likeliest candidates out of context. A second,
small model says how likely the winner is to be right, since the right glossing may not be a candidate.
"""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import lru_cache
from math import exp, log
from operator import itemgetter, mul
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from grammars.leipzig import UNKNOWN
from grammars.morphs import unmarked
from grammars.scoring.parser import Parsed
from induction.glossing.choosing.candidates import EVIDENCE, Candidate, Taught, code, labels_of
from induction.glossing.tokens import Written

Codes = NDArray[np.uint32]
Floats = NDArray[np.float32]

BITS = 22
"""Of the number of a pair of a label and a cue."""

CONFIDENCE = {
    "always": 0.3,
    "log odds of the best": 0.6,
    "untaught": -0.8,
    "log uses": 0.5,
    "log odds if untaught": -0.2,
    "guess": -1.0,
    "near stem": -0.7,
    "unknown stem": -5.0,
    "short stem": -0.5,
    "weight of the parse": 0.0,
    "log share of the uses": 0.0,
    "one candidate": -0.5,
    "log uses with other glosses": -0.3,
    "log odds beyond those of the uses": -0.3,
}
"""What counts for the best glossing's being right, with the factor that each has before any training."""

_BEAM, _MOST = 7.0, 7
"""How far behind the best a parse may score, out of context, and how many are considered."""
_SUREST = 0.995
_TRANSLATED = 2.5
"""What it counts for a stem that its gloss is in the sentence's translation."""
_START = 4
_WORD = re.compile(r"[^\W\d_]+")

_FACTS = [
    "none",
    "word",
    "start",
    "end",
    "stem",
    "first",
    "last",
    "class",
    "frame",
    "after",
    "before",
    "capital",
    "left",
    "bare",
    "prefixed",
    "next",
]
"""What is known of each word of a sentence: its letters, its best labels, the punctuation after and before
it, the words left, the last stem with no affixes, and the nearest prefix on each side."""

_CUES = """
    none, word, start, end, stem, after, before, capital before, left after, bare, prefixed, next,
    -1:word, 1:word, -2:word, 2:word, -1:word word, word 1:word, -1:start, 1:start, -1:end, 1:end,
    -1:stem, -1:first, -1:last, -1:class, -1:frame, 1:stem, 1:first, 1:last after, 1:class after, 1:frame,
    -2:stem, -2:last, 2:last, -1:class 1:class, word after, 1:after 1:class
"""
"""Each is one fact or two, of the word itself or of one so many places away."""

_BAGS = (
    ("stem", range(-3, 0)),
    ("stem", range(1, 4)),
    ("first", range(-4, 0)),
    ("first", range(1, 5)),
    ("last", range(-4, 0)),
    ("last", range(1, 5)),
    ("frame", (-4, -3, -2, 2, 3, 4)),
    ("stem", (*range(-9, 0), *range(1, 10))),
)
"""Facts that are the same cue from any of some places."""
_IN_A_BAG = 0.5
REACH = 9


def _templates() -> tuple[NDArray[np.intp], NDArray[np.intp], Codes, Floats]:
    """For each cue: where its two facts are among a sentence's, its own code, and its value."""

    def place(name: str) -> int:
        offset, _, fact = name.rpartition(":")
        return int(offset or 0) * len(_FACTS) + _FACTS.index(fact)

    cues = [([*cue.split(), "none"], cue.strip(), 1.0) for cue in _CUES.split(",")]
    cues += [([f"{n}:{fact}", "none"], f"{fact} {own}", _IN_A_BAG) for fact, own in _BAGS for n in own]
    return (
        np.array([place(facts[0]) for facts, _, _ in cues]),
        np.array([place(facts[1]) for facts, _, _ in cues]),
        np.array([code(name) for _, name, _ in cues], np.uint32),
        np.array([value for _, _, value in cues], np.float32),
    )


_FIRST, _SECOND, _SALTS, _VALUES = _templates()
_MIXERS = np.array([0x85EBCA6B, 0xC2B2AE35, 0x27D4EB2F], np.uint32)
_BEYOND = [0] * (REACH * len(_FACTS))
_BARE = labels_of("", None)


@dataclass(frozen=True)
class Weights:
    evidence: tuple[float, ...] = tuple(EVIDENCE.values())
    pairs: Floats | None = field(default=None, repr=False)
    """By the number of a label and a cue."""
    confidence: tuple[float, ...] = tuple(CONFIDENCE.values())
    sentences: int = 0
    """How many they were learnt from."""


class Options(NamedTuple):
    """A word's candidates, best first out of context."""

    candidates: list[Candidate]
    scores: list[float]
    labels: list[int]
    """Those that tell some of them from the others."""
    telling: list[list[int]]
    """For each, the places of its own among those."""
    facts: tuple[int, ...]
    """The first of `_FACTS`, which are the same in every sentence."""
    uses: int
    """How often the word was taught."""


def scored(candidates: Sequence[Candidate], evidence: Sequence[float]) -> list[tuple[float, Candidate]]:
    """The candidates that are worth considering, with their scores out of context."""
    if len(candidates) == 1:
        return [(0.0, candidates[0])]
    found = [(sum(map(mul, x.evidence, evidence)), x) for x in candidates]
    found.sort(key=itemgetter(0), reverse=True)
    least = found[0][0] - _BEAM
    return [x for n, x in enumerate(found) if (n < _MOST and x[0] > least) or isinstance(x[1].source, Taught)]


def options_of(word: str, found: Sequence[tuple[float, Candidate]]) -> Options:
    facts = (0, code(word), code(word[:2]), code(word[-2:]), *found[0][1].labels[:5])
    uses = sum([x.uses for _, x in found])
    if len(found) == 1:
        return Options([found[0][1]], [0.0], [], [[]], facts, uses)
    rows = [(*x.labels[:5], *x.labels.others) for _, x in found]
    shared = set(rows[0]).intersection(*rows)
    places: dict[int, int] = {}
    telling = [[places.setdefault(x, len(places)) for x in row if x not in shared] for row in rows]
    return Options([x for _, x in found], [score for score, _ in found], list(places), telling, facts, uses)


def facts_of(tokens: Sequence[Written], options: Sequence[Options]) -> list[int]:
    """The `_FACTS` of each word of a sentence, after room for the cues that reach beyond it.

    `options` are those of the tokens that are words.
    """
    marks, capitals = ["^"], []
    for token in tokens:
        if token.key:
            marks[-1] += token.before
            marks.append(token.after)
            capitals.append(token.form[0].isupper())
        else:
            marks[-1] += token.form
    marks[-1] += "$"
    signs, size, unprefixed = list(map(code, marks)), len(options), _BARE.first
    following, prefix = [], 1
    for each in reversed(options):
        following.append(prefix)
        prefix = each.facts[5] if each.facts[5] != unprefixed else prefix
    facts, bare, prefix = _BEYOND.copy(), 1, 1
    for n, each in enumerate(options):
        own = each.facts
        facts += own
        facts += signs[n + 1], signs[n], 1 + capitals[n], min(size - n, 8), bare, prefix, following[~n]
        bare = own[4] if own[8] == _BARE.frame else bare
        prefix = own[5] if own[5] != unprefixed else prefix
    return facts


def table_of(facts: list[int]) -> Codes:
    """The facts of some sentences, with room after the last."""
    return np.array(facts + _BEYOND, np.uint32)


def cues_at(table: Codes, places: Sequence[int]) -> tuple[Codes, Floats]:
    """The code and the value of each cue, for the words at some places in a table of facts."""
    starts = np.array(places)[:, None] * len(_FACTS)
    first = table[starts + _FIRST]
    mixed = first * _MIXERS[0] + table[starts + _SECOND] * _MIXERS[1] + _SALTS
    codes = (mixed ^ mixed >> 15) * _MIXERS[2] >> 32 - BITS
    return codes, np.where((first > 0) | (_VALUES == 1), _VALUES, np.float32(0))


def words_in(facts: Sequence[int]) -> int:
    """The place after the last word, for `cues_at`."""
    return len(facts) // len(_FACTS)


def pair_numbers(labels: Codes, cues: Codes) -> Codes:
    """For each of some labels, with its word's cues: where their weights are."""
    return (cues ^ (labels >> 32 - BITS)[:, None]).astype(np.uint32, copy=False)


def in_context(tokens: Sequence[Written], options: Sequence[Options], weights: Weights) -> list[list[float]]:
    """The score of each candidate of each word."""
    places = [n for n, each in enumerate(options) if each.labels]
    found = [each.scores for each in options]
    if not places or weights.pairs is None:
        return found
    codes, values = cues_at(table_of(facts_of(tokens, options)), [REACH + n for n in places])
    owners = np.array([row for row, n in enumerate(places) for _ in options[n].labels])
    labels = np.array([label for n in places for label in options[n].labels], np.uint32)
    sums = np.einsum(
        "ij,ij->i", weights.pairs.take(pair_numbers(labels, codes[owners])), values[owners]
    ).tolist()
    start = 0
    for n in places:
        each = options[n]
        own = sums[start : (start := start + len(each.labels))].__getitem__
        found[n] = [score + sum(map(own, row)) for score, row in zip(each.scores, each.telling, strict=True)]
    return found


def translated(translation: str) -> frozenset[str]:
    """The starts of some words, which are the same however the language of the glosses inflects them."""
    return frozenset(word[:_START] for word in _WORD.findall(unmarked(translation.casefold())))


@lru_cache(maxsize=1 << 13)
def _meaning(gloss: str) -> frozenset[str]:
    return translated(" ".join(word for word in _WORD.findall(gloss) if not word.isupper()))


def with_translation(options: Options, scores: list[float], said: frozenset[str]) -> list[float]:
    """Scores that favour the senses which a translation mentions. `said` is from `translated`."""
    meanings = (_meaning(candidate.stem_gloss) for candidate in options.candidates)
    return [
        x + _TRANSLATED * len(own & said) / (len(own) or 1) for x, own in zip(scores, meanings, strict=True)
    ]


def ranked(options: Options, scores: Sequence[float]) -> list[tuple[int, float]]:
    """The number of each candidate, best first, with its share of the chance that one of them is right.

    Candidates that cut a word differently and gloss it alike were trained as one, and so rank together.
    """
    top = max(scores)
    odds = [exp(score - top) for score in scores]
    total, glosses = sum(odds), [candidate.gloss for candidate in options.candidates]
    shares = dict.fromkeys(glosses, 0.0)
    for gloss, each in zip(glosses, odds, strict=True):
        shares[gloss] += each
    order = sorted(range(len(odds)), key=lambda n: (-shares[glosses[n]], -odds[n]))
    return [(n, odds[n] / total) for n in order]


def best(options: Options, scores: Sequence[float]) -> int:
    """The first of `ranked`, found quickly where it is plain."""
    if len(scores) == 1:
        return 0
    *_, second, top = sorted(scores)
    return scores.index(top) if top - second > 1.5 else ranked(options, scores)[0][0]


def confidence_facts(options: Options, order: Sequence[tuple[int, float]]) -> tuple[float, ...]:
    """What `CONFIDENCE` names, of a word whose candidates are `ranked`."""
    best = options.candidates[order[0][0]]
    share = min(sum([chance for n, chance in order if options.candidates[n].gloss == best.gloss]), _SUREST)
    odds, parsed = log(share / (1 - share)), best.source if isinstance(best.source, Parsed) else None
    other = sum([x.uses for x in options.candidates if x.gloss != best.gloss])
    return (
        1.0,
        odds,
        not options.uses,
        log(min(options.uses, 50) or 1),
        odds * (not options.uses),
        bool(parsed and parsed.is_guess),
        bool(parsed and parsed.match == "near"),
        UNKNOWN in best.gloss,
        bool(parsed and len(parsed.letters) < 4),
        (parsed.weight - 15) / 5 if parsed else 0.0,
        best.evidence[1] if best.evidence else 0.0,
        len(order) == 1,
        log(1 + other),
        max(0.0, odds - log((options.uses - other + 0.5) / (other + 0.5))) * bool(other),
    )


def confidence(options: Options, order: Sequence[tuple[int, float]], weights: Weights) -> float:
    """The chance that the best of a word's `ranked` candidates has the right gloss."""
    return 1 / (1 + exp(-max(-30, sum(map(mul, confidence_facts(options, order), weights.confidence)))))
