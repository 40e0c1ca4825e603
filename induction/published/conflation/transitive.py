"""Branching transitive closure (section 3.6).

Meaning may fail to link `abusers` to `abused`, and yet link each to `abuse` and to `abusing`. Each such path
has the product of its links' probabilities, less a toll for every word between. Paths that share no word
count as independent witnesses.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Mapping

from grammars.progress import Progress, silent

Pair = tuple[int, int]
Links = Mapping[int, Mapping[int, float]]


def transitive_probability(
    pairs: Mapping[Pair, float], acceptance: float, decay: float, progress: Progress = silent
) -> dict[Pair, float]:
    """For the pairs that have a rule and are not accepted, what paths over accepted pairs say for them."""
    links: dict[int, dict[int, float]] = defaultdict(dict)
    for (one, other), probability in pairs.items():
        if probability >= acceptance:
            links[one][other] = links[other][one] = probability
    found = {}
    for done, ((one, other), probability) in enumerate(pairs.items()):
        if done % 5000 == 0:
            progress("Following links", done / len(pairs))
        if probability < acceptance and one in links and other in links:
            found[one, other] = _branching(links, one, other, decay)
    return found


def _branching(links: Links, start: int, end: int, decay: float) -> float:
    """The noisy-or of independent paths through one word or two, taking the likeliest first."""
    paths: list[tuple[float, tuple[int, ...]]] = []
    for near, first in links[start].items():
        if near in links[end]:
            paths.append((decay * first * links[end][near], (near,)))
        for far in links[near].keys() & links[end].keys():
            paths.append((decay**2 * first * links[near][far] * links[end][far], (near, far)))
    used: set[int] = set()
    doubt = 1.0
    for probability, between in sorted(paths, reverse=True):
        if used.isdisjoint(between):
            used.update(between)
            doubt *= 1 - probability
    return 1 - doubt
