"""The search up the lattice (section 4.2.1).

Every frequent suffix starts a path, which forks to each parent that keeps enough stems. From Spanish `a`
paths lead through `a.as`, `a.o` and `a.os` to `a.as.o.os`. Its one parent, `a.as.o.os.tro`, has a single
stem, so the paths end and `a.as.o.os` is selected.

Two stems that share thirty suffixes have a billion schemes below them. So no scheme is expanded twice, and
a path takes at one stride all the suffixes that cost it no stem, which changes nothing that is selected.
Schemes with more stems are visited first, so a search cut short is a whole one with a larger TOP SIZE.
"""

from __future__ import annotations

from heapq import heappop, heappush
from typing import NamedTuple

from grammars.progress import Progress, silent
from induction.published.lattice.blocking import Blocking
from induction.published.lattice.network import Network, Scheme, shared_start


class Rules(NamedTuple):
    l1_size: int
    top_size: int
    ratio: float
    blocking: Blocking = Blocking()
    follow_links: bool = False


class Outcome(NamedTuple):
    selected: list[Scheme]
    top_size: int
    """The TOP SIZE that the search got down to: above the rules' if it was cut short."""


class _Paths:
    """The schemes waiting to be visited, each as its number of stems (negated) and its suffixes."""

    def __init__(self) -> None:
        self.waiting: list[tuple[int, tuple[str, ...]]] = []
        self._placed: set[tuple[str, ...]] = set()

    def place(self, suffixes: frozenset[str], stems: int) -> None:
        name = tuple(sorted(suffixes))
        if name not in self._placed:
            self._placed.add(name)
            heappush(self.waiting, (-stems, name))


def search(network: Network, rules: Rules, max_visits: int, progress: Progress = silent) -> Outcome:
    """The schemes of two suffixes or more at which a path ends."""
    paths = _Paths()
    for scheme in network.bottom():
        if len(scheme.stems) > rules.l1_size and len(scheme.stems) >= rules.top_size:
            paths.place(scheme.suffixes, len(scheme.stems))
    visited = []
    for visit in range(max_visits):
        if not paths.waiting:
            break
        if visit % 500 == 0:
            progress("Searching the lattice", visit / max_visits)
        scheme = network.scheme(heappop(paths.waiting)[1])
        if better := rules.blocking.better(network, scheme):
            if rules.follow_links and len(better.stems) >= rules.top_size:
                paths.place(better.suffixes, len(better.stems))
            continue
        parents = _parents(network, rules, scheme)
        for suffixes, stems in parents.items():
            paths.place(suffixes, stems)
        if len(scheme.suffixes) > 1:
            visited.append((scheme, max(parents.values(), default=0)))
    top_size = 1 - paths.waiting[0][0] if paths.waiting else rules.top_size
    return Outcome([scheme for scheme, above in visited if above < top_size <= len(scheme.stems)], top_size)


def _parents(network: Network, rules: Rules, scheme: Scheme) -> dict[frozenset[str], int]:
    """The suffixes of each parent that a path may step to, with its number of stems."""
    stems = len(scheme.stems)
    sizes = network.parent_sizes(scheme).items()
    passing = {
        suffix: size for suffix, size in sizes if size >= rules.top_size and size / stems > rules.ratio
    }
    free = [suffix for suffix, size in passing.items() if size == stems]
    # Right blocking looks at the suffixes themselves, so none may be skipped while they all begin alike.
    if free and not (rules.blocking.right and shared_start(scheme.suffixes)):
        return {scheme.suffixes.union(free): stems}
    return {scheme.suffixes | {suffix}: size for suffix, size in passing.items()}
