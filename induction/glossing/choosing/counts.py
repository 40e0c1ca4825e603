"""What the taught words show of morphs: which follows which, and in what shape. Each analysis counts once."""

from __future__ import annotations

from collections import Counter
from collections.abc import Hashable, Iterable, Iterator
from functools import lru_cache
from typing import Any

from induction.glossing.morphs import SIDES, Parse
from induction.glossing.shapes import Aligned, shared_start, unmarked

Edit = tuple[str, str]
"""The letters that a stem has at one edge, and those that stand for them in a word."""

SAME: Edit = ("", "")
STEMS = "stems"
_NONE: Counter[Any] = Counter()


@lru_cache(maxsize=1 << 13)
def edits(letters: str, shape: str) -> tuple[Edit, Edit]:
    """How a stem's shape differs from it at its start and at its end: `uži` to `už` is `i` to nothing."""
    if letters == shape:
        return SAME, SAME
    start = shared_start(letters, shape)
    end = shared_start(letters[::-1], shape[::-1])
    if start >= end:
        return SAME, (letters[start:], shape[start:])
    return (letters[: len(letters) - end], shape[: len(shape) - end]), SAME


def frame(parse: Parse) -> str:
    """A word's gloss without its stem's: `III-_-PST.UNW`."""
    return "-".join(["_" if morph.side == "stem" else morph.gloss for morph in parse.morphs])


def _events(word: Aligned) -> Iterator[tuple[Hashable, Hashable]]:
    """Conditions, each with what came of it in this word."""
    parse, shapes = word
    stem, place = parse.stem, parse.place
    yield STEMS, stem
    yield ("shape", stem), shapes[place]
    yield "frames", frame(parse)
    for side, edit in zip(SIDES, edits(stem.letters, shapes[place]), strict=True):
        step, edge = (1, slice(-1, None)) if side == "after" else (-1, slice(1))
        outer = shapes[place + 1 :] if side == "after" else shapes[:place][::-1]
        row = parse.outwards(side)
        yield ("edge", side), stem.letters[edge]
        yield ("edit", side), edit
        yield ("edit", side, unmarked(stem.letters)[edge], row[0] if row else None, outer[:1]), edit
        yield ("edit", side, stem, bool(row)), edit
        inner, last = stem, shapes[place][edge]
        for morph, shape in zip(row, outer, strict=True):
            yield ("next", side, inner), morph
            yield ("affixes", side), morph
            yield ("shape", morph), shape
            yield ("shape", morph, last), shape
            inner, last = morph, shape[::step][-1:] or last
        yield ("next", side, inner), None
        yield ("affixes", side), None


class Counts:
    """Outcomes by condition. `changed` shares whatever it leaves alone."""

    def __init__(self, table: dict[Hashable, Counter[Any]] | None = None) -> None:
        self._table = table or {}

    def __getitem__(self, condition: Hashable) -> Counter[Any]:
        return self._table.get(condition, _NONE)

    def changed(self, added: Iterable[Aligned], removed: Iterable[Aligned] = ()) -> Counts:
        changes = Counter(event for word in added for event in _events(word))
        changes.subtract(event for word in removed for event in _events(word))
        own: dict[Hashable, Counter[Any]] = {}
        for (condition, outcome), change in changes.items():
            if (counts := own.get(condition)) is None:
                counts = own[condition] = self[condition].copy()
            counts[outcome] += change
            if counts[outcome] <= 0:
                del counts[outcome]
        return Counts(self._table | own)


def smoothed(counts: Counter[Any], outcome: Hashable, prior: float, total: int | None = None) -> float:
    """Witten-Bell smoothing: the more kinds of outcome there have been, the more the prior counts."""
    if not counts:
        return prior
    kinds = len(counts) + 1
    return (counts.get(outcome, 0) + kinds * prior) / ((counts.total() if total is None else total) + kinds)
