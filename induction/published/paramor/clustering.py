"""ParaMor's clustering (section 2.2), and the size filter that follows from it (section 2.3).

The two clusters most alike, by the cosine between their sets of (stem, suffix) pairs, merge until none may.
`ido.idos.ir.iré` stays apart from `e.er.ido.idos`, since no stem takes both `iré` and `er`. A small scheme
such as `Ø.ipo` needs a large one to itself, so a cluster cannot silt up with them.
"""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from functools import cache
from heapq import heappop, heappush
from itertools import chain, count, product
from math import sqrt
from typing import NamedTuple

from grammars.progress import Progress, silent
from induction.published.lattice.network import Network, Scheme

Pair = tuple[str, str]


class _Cluster(NamedTuple):
    schemes: tuple[Scheme, ...]
    suffixes: frozenset[str]
    pairs: frozenset[Pair]
    spare: int
    """Its large schemes less its small ones."""

    def joined(self, other: _Cluster) -> _Cluster:
        return _Cluster(
            self.schemes + other.schemes,
            self.suffixes | other.suffixes,
            self.pairs | other.pairs,
            self.spare + other.spare,
        )


class _Pool:
    """The present clusters. Each ranks the older ones that it overlaps, and only its best is in the queue."""

    def __init__(self) -> None:
        self.clusters: dict[int, _Cluster] = {}
        self._partners: dict[int, list[tuple[float, int]]] = {}
        self._queue: list[tuple[float, int, int]] = []
        self._holders: dict[Pair, set[int]] = defaultdict(set)
        self._numbers = count()

    def add(self, new: _Cluster) -> None:
        number = next(self._numbers)
        holders = [self._holders[pair] for pair in new.pairs]
        partners = [
            (-shared / sqrt(len(new.pairs) * len(old.pairs)), other)
            for other, shared in Counter(chain.from_iterable(holders)).items()
            if new.spare + (old := self.clusters[other]).spare >= 0
        ]
        for holder in holders:
            holder.add(number)
        self.clusters[number] = new
        self._partners[number] = sorted(partners, reverse=True)
        self._offer(number)

    def closest(self) -> Iterator[tuple[int, int]]:
        """Pairs of present clusters that have enough large schemes, most alike first, as the pool changes."""
        while self._queue:
            _, older, newer = heappop(self._queue)
            if newer in self.clusters:
                self._offer(newer)
                if older in self.clusters:
                    yield older, newer

    def _offer(self, number: int) -> None:
        if partners := self._partners[number]:
            heappush(self._queue, (*partners.pop(), number))

    def take(self, number: int) -> _Cluster:
        taken = self.clusters.pop(number)
        del self._partners[number]
        for pair in taken.pairs:
            self._holders[pair].remove(number)
        return taken


def cluster(
    network: Network, schemes: Sequence[Scheme], size_threshold: int, progress: Progress = silent
) -> list[tuple[Scheme, ...]]:
    """The clusters, without the small schemes that joined none."""
    pool = _Pool()
    for number, scheme in enumerate(schemes):
        if number % 500 == 0:
            progress("Comparing schemes", 0.3 * number / len(schemes))
        pairs = frozenset(product(scheme.stems, scheme.suffixes))
        pool.add(
            _Cluster((scheme,), scheme.suffixes, pairs, 1 if len(scheme.words) >= size_threshold else -1)
        )
    share_a_stem = cache(network.share_a_stem)
    for first, second in pool.closest():
        one, other = pool.clusters[first].suffixes, pool.clusters[second].suffixes
        if all(share_a_stem(*pair) for pair in product(one - other, other - one)):
            progress("Clustering schemes", 0.3 + 0.7 * (1 - len(pool.clusters) / len(schemes)))
            pool.add(pool.take(first).joined(pool.take(second)))
    return [found.schemes for found in pool.clusters.values() if found.spare >= 0]
