"""Which letters of a written word belong to each of its morphs.

A morph line is often underlying: `užä` is `uži-a`. The word is cut into one shape for each morph, `už` and
`ä`, by Viterbi EM. A shape is likely if it is few edits from its morph, or if other words give the morph that
shape too.
"""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from functools import lru_cache
from itertools import accumulate
from math import exp, inf, log

from grammars.morphs import Morph, Parse, unmarked
from grammars.orthography import Orthography
from grammars.progress import Progress, silent
from induction.alignment import edit_distance

Shapes = tuple[str, ...]
"""The letters that each morph has in a word."""

_ROUNDS = 3
_SLACK = 2
"""How many letters a cut may lie from where the morph line would put it."""
_COSTS = {"stem": (2.2, 1.4), "before": (0.0, 3.0), "after": (0.0, 3.0)}
"""In nats, of any change and of each edit. So a linking vowel goes to the affix, and more to the stem."""
_BEAM = 8.0
_IMPOSSIBLE = 30.0


@lru_cache(maxsize=1 << 16)
def _prior(letters: str, shape: str, side: str) -> float:
    """How likely a shape is by its spelling alone. A change of accents is a third of an edit."""
    if not letters or not (shape or side != "stem"):
        return exp(-_IMPOSSIBLE * bool(letters or shape))
    edits = min(edit_distance(unmarked(letters), unmarked(shape)), 50) or (letters != shape) / 3
    change, edit = _COSTS[side]
    return exp(-change * min(edits, 1) - edit * edits)


def align(
    words: Sequence[tuple[str, Parse]],
    orthography: Orthography,
    known: Iterable[tuple[Morph, str]] = (),
    progress: Progress = silent,
) -> list[Shapes]:
    """The shapes of each word's morphs. `known` are shapes that morphs have elsewhere."""
    counts: dict[Morph, Counter[str]] = defaultdict(Counter)
    for morph, shape in known:
        counts[morph][shape] += 1

    def count(n: int, change: int) -> None:
        for morph, shape in zip(words[n][1].morphs, found[n], strict=True):
            counts[morph][shape] += change

    found = [tuple([morph.letters for morph in parse.morphs]) for _, parse in words]
    changed = [n for n, (word, _) in enumerate(words) if "".join(found[n]) != word]
    for n in set(range(len(words))).difference(changed):
        count(n, 1)
    for turn in range(_ROUNDS):
        for done, n in enumerate(changed):
            if not done % 200:
                progress("Aligning words with their morphs", (turn + done / len(changed)) / _ROUNDS)
            word, parse = words[n]
            if turn:
                count(n, -1)
            # The first turn goes by spelling alone, so that early mistakes do not breed.
            seen = [counts[morph] if turn else Counter() for morph in parse.morphs]
            found[n] = _cut(word, parse, [0, *accumulate(map(len, orthography.split(word)))], seen)
            count(n, 1)
    return found


def _cut(word: str, parse: Parse, cuts: list[int], seen: list[Counter[str]]) -> Shapes:
    ends = list(accumulate(len(morph.letters) for morph in parse.morphs))
    extra = len(word) - ends[-1]
    best: list[tuple[float, int, Shapes]] = [(0.0, 0, ())]
    for place, morph in enumerate(parse.morphs):
        low, high = ends[place] + min(extra, 0) - _SLACK, ends[place] + max(extra, 0) + _SLACK
        stops = [cut for cut in cuts if low <= cut <= high] if place < len(ends) - 1 else []
        letters, side, uses = morph.letters, morph.side, seen[place]
        reached = []
        for stop in stops or cuts[-1:]:
            least = inf
            path: Shapes = ()
            for cost, start, shapes in best:
                if start <= stop and cost < least + _BEAM:
                    shape = word[start:stop]
                    cost -= log(uses.get(shape, 0) * 0.1 + _prior(letters, shape, side))
                    if cost < least:
                        least, path = cost, (*shapes, shape)
            if path:
                reached.append((least, stop, path))
        reached.sort()
        best = [x for x in reached if x[0] < reached[0][0] + 1.5 * _BEAM]
    return best[0][2]
