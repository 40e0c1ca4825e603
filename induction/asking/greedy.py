"""Choosing a batch of questions that differ in what they would teach."""

from __future__ import annotations

import heapq
from collections.abc import Callable, Iterable, Iterator


def best_first(
    first: Iterable[tuple[int, float]], worth: Callable[[int], float]
) -> Iterator[tuple[int, float]]:
    """Numbers with their `first` worths, by their worth when their turn comes. The caller may lower any.

    A worth can only fall, so it is worked out again only when its number comes to the top.
    """
    waiting = [(-own, number) for number, own in first]
    heapq.heapify(waiting)
    while waiting:
        before, number = heapq.heappop(waiting)
        if (now := worth(number)) < -before * (1 - 1e-9):
            heapq.heappush(waiting, (-now, number))
        else:
            yield number, now
