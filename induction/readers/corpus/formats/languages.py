"""Whether two sets of lines are in different languages, told without knowing any language."""

from __future__ import annotations

import math
import re
from collections import Counter
from collections.abc import Sequence
from itertools import chain, combinations, pairwise

_Lines = list[list[str]]
_WORD = re.compile(r"[^\W\d_]+")
_MOST_LINES = 80
_MARGIN = 0.25
"""How much likelier each pair of letters must be on its own side, on average, as a natural logarithm."""


def have_languages(groups: Sequence[Sequence[str]]) -> bool:
    """Whether the lines at two places in some groups are in different languages."""
    distinct = list(dict.fromkeys(map(tuple, groups)))[:_MOST_LINES]
    places = list(zip(*distinct, strict=False))
    return len(distinct) >= 2 * len(places) - 1 and any(differ(*pair) for pair in combinations(places, 2))


def differ(one: Sequence[str], other: Sequence[str]) -> bool:
    """Whether each side has words of its own. In a few lines no word recurs, and the letters must show it."""
    first, second = (
        [_WORD.findall(line[:500].lower()) for line in side[:_MOST_LINES]] for side in (one, other)
    )
    return _are_spelled_apart(first, second) or any(
        _foretells(own[::2], own[1::2], foreign) and _foretells(own[1::2], own[::2], foreign)
        for own, foreign in ((first, second), (second, first))
    )


def _foretells(half: _Lines, rest: _Lines, foreign: _Lines) -> bool:
    """Whether half of some lines foretell the rest, and fail with enough foreign ones to rule out chance."""
    known, later, others = map(_joined, (half, rest, foreign))
    if len(later) < 5 or len(others) < 15:
        return False
    home = _covered(known, later)
    if home < max(0.15, 4 / len(later), 11 / len(others)) or _covered(known, others) >= home / 6:
        return False
    return _covered(_trigrams(known), _trigrams(others)) < 0.7 * _covered(_trigrams(known), _trigrams(later))


def _are_spelled_apart(one: _Lines, other: _Lines) -> bool:
    """Whether a model of letter pairs, made from the other lines, puts every line on its own side."""
    sides = [[line for line in side if line] for side in (one, other)]
    first, second = map(_joined, sides)
    if min(map(len, sides)) < 4 or min(len(first), len(second)) < 12 or _covered(first, second) > 0.1:
        return False
    if max(_covered(_trigrams(a), _trigrams(b)) for a, b in ((first, second), (second, first))) > 0.5:
        return False
    pairs = [[Counter(pairwise(f" {' '.join(line)} ")) for line in side] for side in sides]
    totals = [sum(side, Counter()) for side in pairs]
    kinds = len(totals[0] | totals[1])
    for side, own, foreign in zip(pairs, totals, totals[::-1], strict=True):
        margins = [
            (_likelihood(line, own - line, kinds) - _likelihood(line, foreign, kinds)) for line in side
        ]
        if sum(margin <= 0 for margin in margins) > len(margins) / 20 or sum(margins) < _MARGIN * len(
            margins
        ):
            return False
    return True


def _likelihood(line: Counter[tuple[str, str]], counts: Counter[tuple[str, str]], kinds: int) -> float:
    """The mean log probability of a line's pairs, each count raised by a half."""
    total = counts.total() + kinds / 2
    return sum(n * math.log((counts[pair] + 0.5) / total) for pair, n in line.items()) / line.total()


def _joined(lines: _Lines) -> list[str]:
    return list(chain.from_iterable(lines))


def _covered(known: Sequence[str], items: Sequence[str]) -> float:
    return sum(map(set(known).__contains__, items)) / len(items)


def _trigrams(words: Sequence[str]) -> list[str]:
    text = f" {' '.join(words)} "
    return [text[start : start + 3] for start in range(len(text) - 2)]
