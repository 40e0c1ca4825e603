"""Aligning strings: what two words share, the edits between them, and the stem of a whole table.

| Function | What it finds |
| --- | --- |
| `shared_start`, `shared_end` | How many characters two strings begin, or end, with alike |
| `edit_distance` | Levenshtein's distance |
| `edit_between` | The one stretch that a word keeps in its lemma: `ge-mach-t`, `mach-en` |
| `substitutions` | Every change from one word to another: `sing` to `gesungen` |
| `align` | The stem parts that all the forms of a table keep: `schl` and `ich` |
"""

from __future__ import annotations

import unicodedata
from collections.abc import Iterator, Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from rapidfuzz.distance import Levenshtein, Postfix, Prefix

from grammars.model import Stem
from grammars.progress import Progress, silent

shared_start = Prefix.similarity
shared_end = Postfix.similarity
edit_distance = Levenshtein.distance

Literals = tuple[str, ...]
"""The letters before, between and after the stem parts."""
Ints = NDArray[np.int32]

_MAX_ROUNDS = 6
_BATCH = 1_500_000
"""Entries in the dynamic programming tables that are filled together."""
_MATCH, _UNBROKEN, _AT_START = 64, 2, 1
"""Between equal sets of matches, the fewest breaks win: `ge+geben`, not `ge+ge+ben`."""
_NEVER = -(1 << 30)


class Edit(NamedTuple):
    """The lemma is `before + word[start:end] + after`."""

    start: int
    end: int
    before: str
    after: str


def edit_between(word: str, lemma: str) -> Edit:
    """The edit that keeps the longest stretch. One that moves the word's start must keep clearly more."""
    shared = shared_start(word, lemma)
    while shared and (is_mark(word, shared) or is_mark(lemma, shared)):
        shared -= 1
    for size in range(min(len(word), len(lemma)), max(shared + bool(shared), 1), -1):
        for start in range(len(word) - size + 1):
            place = lemma.find(word[start : start + size])
            edges = ((word, start), (word, start + size), (lemma, place + size))
            if 0 <= place <= 2 and not any(is_mark(*edge) for edge in edges):
                return Edit(start, start + size, lemma[:place], lemma[place + size :])
    return Edit(0, shared, "", lemma[shared:])


def is_mark(text: str, place: int) -> bool:
    """Whether the character at some place, if there is one, belongs to the letter before it."""
    return text[place : place + 1] >= "\u0300" and unicodedata.category(text[place])[0] == "M"


class Substitution(NamedTuple):
    """The letters `old`, which begin at `start` in the source, become `new`."""

    start: int
    old: str
    new: str


@lru_cache(maxsize=1 << 18)
def substitutions(source: str, target: str) -> tuple[Substitution, ...]:
    """What lies around the longest common substring, and so on at each side (Ratcliff and Obershelp)."""
    return tuple(_substitutions(source, target, 0))


def _substitutions(source: str, target: str, offset: int) -> Iterator[Substitution]:
    if source == target:
        return
    start, size = 0, shared_start(source, target)
    for place in range(len(source)):
        while place + size < len(source) and source[place : place + size + 1] in target:
            start, size = place, size + 1
    if not size:
        yield Substitution(offset, source, target)
        return
    there = target.index(source[start : start + size])
    yield from _substitutions(source[:start], target[:there], offset)
    yield from _substitutions(source[start + size :], target[there + size :], offset + start + size)


class Alignment(NamedTuple):
    stem: Stem
    lemma: Literals
    forms: dict[str, Literals]


def align(words: Sequence[tuple[str, Sequence[str]]], progress: Progress = silent) -> list[Alignment]:
    """Cut each lemma and its distinct forms around the letters that they all keep.

    This is iterated alignment with span merging (Durrett and DeNero 2013, section 3). Each form is aligned
    with its lemma. Edits are free, and a match earns more the more other forms match the same letter of the
    lemma, so the forms settle on one analysis. For `schleichen`, with `schleiche`, `schlich` and
    `geschlichen`, every form keeps `schl` and `ich`: these are the stem parts. What lies around them is
    `("", "e", "en")` in the lemma and `("ge", "", "en")` in the participle.
    """
    found: dict[int, Alignment] = {}
    for batch in _batches(words):
        progress("Aligning the tables", len(found) / len(words))
        found.update(zip(batch, _align_batch([words[number] for number in batch]), strict=True))
    return [found[number] for number in range(len(words))]


def _batches(words: Sequence[tuple[str, Sequence[str]]]) -> Iterator[list[int]]:
    sizes = [(len(lemma) + 1, max(map(len, forms)) + 1, len(forms)) for lemma, forms in words]
    batch: list[int] = []
    pairs = widest = 0
    for number in sorted(range(len(words)), key=sizes.__getitem__):
        height, width, count = sizes[number]
        if batch and (pairs + count) * height * max(widest, width) > _BATCH:
            yield batch
            batch, pairs, widest = [], 0, 0
        batch.append(number)
        pairs, widest = pairs + count, max(widest, width)
    if batch:
        yield batch


def code_points(words: Sequence[str]) -> Ints:
    """A row for each word, padded with zeros."""
    return np.array(words, dtype=np.str_).view(np.int32).reshape(len(words), -1)


def _align_batch(words: Sequence[tuple[str, Sequence[str]]]) -> Iterator[Alignment]:
    sizes = np.array([len(forms) for _, forms in words])
    starts, owner = np.cumsum(sizes) - sizes, np.repeat(np.arange(len(words)), sizes)
    lemmas = code_points([lemma for lemma, _ in words])[owner].T
    lemmas[lemmas == 0] = -1
    forms = code_points([form for _, forms in words for form in forms]).T
    weights = np.ones(lemmas.shape, np.int32)
    places = np.empty_like(weights)
    stale = np.arange(len(owner))
    for _ in range(_MAX_ROUNDS):
        places[:, stale] = _match(*(array.take(stale, axis=1) for array in (lemmas, forms, weights)))
        matched = (places >= 0).astype(np.int32)
        updated = 1 + np.add.reduceat(matched, starts, axis=1, dtype=np.int32)[:, owner] - matched
        stale, weights = np.flatnonzero((updated != weights).any(axis=0)), updated
        if not len(stale):
            break
    kept = np.logical_and.reduceat(places >= 0, starts, axis=1)
    joined = kept[:-1] & np.logical_and.reduceat(places[1:] == places[:-1] + 1, starts, axis=1)
    edge = np.zeros((1, len(words)), bool)
    opens, closes = kept & ~np.vstack([edge, joined]), kept & ~np.vstack([joined, edge])
    for number, (lemma, variants) in enumerate(words):
        first, last = opens[:, number].nonzero()[0], closes[:, number].nonzero()[0]
        stem = tuple(lemma[start : end + 1] for start, end in zip(first, last, strict=True))
        found = places[first, starts[number] : starts[number] + len(variants)].T.tolist()
        literals = {form: _around(form, stem, at) for form, at in zip(variants, found, strict=True)}
        yield Alignment(stem, _around(lemma, stem, first.tolist()), literals)


def _around(word: str, stem: Stem, starts: list[int]) -> Literals:
    literals, read = [], 0
    for part, start in zip(stem, starts, strict=True):
        literals.append(word[read:start])
        read = start + len(part)
    return (*literals, word[read:])


def _match(lemmas: Ints, forms: Ints, weights: Ints) -> Ints:
    """Where each letter of each lemma (a column) stands in its form, or -1, in the best alignment."""
    (height, pairs), width = lemmas.shape, len(forms)
    best = np.zeros((height + 1, width + 1, pairs), np.int32)
    matching = np.full_like(best, _NEVER)
    matching[0, 0] = _AT_START - _UNBROKEN
    for i in range(height):
        gain = np.maximum(best[i, :-1], matching[i, :-1] + _UNBROKEN * weights[i]) + _MATCH * weights[i]
        np.copyto(matching[i + 1, 1:], gain, where=forms == lemmas[i])
        row = np.maximum(best[i], matching[i + 1], out=best[i + 1])
        for j in range(width):
            np.maximum(row[j], row[j + 1], out=row[j + 1])
    places = np.empty((height, pairs), np.int32)
    pair, end, forced = np.arange(pairs), np.full(pairs, width), np.zeros(pairs, bool)
    for i in range(height, 0, -1):
        score = best[i, end, pair]
        hit = forced | (score > best[i - 1, end, pair])
        end = np.where(hit, np.where(forced, end, (best[i] < score).sum(axis=0)) - 1, end)
        places[i - 1] = np.where(hit, end, -1)
        forced = hit & (matching[i - 1, end, pair] + _UNBROKEN * weights[i - 1] >= best[i - 1, end, pair])
    return places
