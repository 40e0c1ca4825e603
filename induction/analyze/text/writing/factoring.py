"""Morphs that are two affixes, by Greenberg's squares: `wali` is `wa-li` beside `wame`, `tuli` and `tume`.

Stage one draws morphs independently, so it keeps two affixes whole once they are common together, as subject
and tense are in Bantu. What gives them away is the inventory, in which the same parts recur in a grid.
"""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Collection
from functools import cache

from induction.analyze.text.parameters import Parameters
from induction.analyze.text.writing.lexicon import Chain, Entry, Form, Frame


def factor(classes: list[list[Entry]], parameters: Parameters) -> None:
    """Cut the entries' morphs where the morphs of their side make a grid."""
    frames = Counter(x.frame for own in classes for entry in own if len(entry.forms) > 1 for x in entry.forms)
    cuts = []
    for side in (0, 1):
        uses: Counter[str] = Counter()
        for frame, count in frames.items():
            for morph in (*frame[side], *map("".join, zip(frame[side], frame[side][1:], strict=False))):
                uses[morph] += count
        cuts.append(
            _grid({morph for morph, count in uses.items() if count > parameters.surprise}, parameters)
        )

    def parts(side: int, morph: str) -> Chain:
        place = cuts[side].get(morph)
        return (*parts(side, morph[:place]), *parts(side, morph[place:])) if place else (morph,)

    @cache
    def factored(frame: Frame) -> Frame:
        before, after = (tuple(x for morph in frame[side] for x in parts(side, morph)) for side in (0, 1))
        return before, after

    for entry in (entry for own in classes for entry in own):
        entry.forms = [Form(word, factored(frame)) for word, frame in entry.forms]


def _grid(morphs: Collection[str], parameters: Parameters) -> dict[str, int]:
    """Where to cut each morph that is in three squares or more. A lone letter must be a morph itself."""
    halves = [
        (morph[:place], morph[place:])
        for morph in sorted(morphs)
        for place in range(1, len(morph))
        if len(morph) > 2 and all(len(x) > 1 or x in morphs for x in (morph[:place], morph[place:]))
    ]
    tails, heads = defaultdict[str, set[str]](set), defaultdict[str, set[str]](set)
    for head, tail in halves:
        tails[head].add(tail)
        heads[tail].add(head)
    best: dict[str, tuple[float, int]] = {}
    for head, tail in halves:
        shared = [len(tails[head] & tails[other]) - 1 for other in heads[tail] - {head}]
        squares = sum(x for x in shared if x > 1)
        density = squares / max(1, len(shared) * (len(tails[head]) - 1))
        if squares > 2 and density > parameters.grid:
            best[head + tail] = max(best.get(head + tail, (0, 0)), (squares * density, len(head)))
    return {morph: place for morph, (_, place) in best.items()}
