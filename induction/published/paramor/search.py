"""ParaMor's search (section 2.1): one greedy path upward from every suffix.

From `os` the parent with the most stems is `o.os`, then `a.o.os`, then `a.as.o.os`. No fifth suffix keeps a
quarter of the stems, so the path ends and that scheme is selected.
"""

from __future__ import annotations

from grammars.progress import Progress, silent
from induction.published.lattice.network import Network, Scheme

FEWEST_STEMS = 3
"""A selected scheme has two suffixes at least, and more stems than suffixes."""


def select(network: Network, ratio: float, progress: Progress = silent) -> list[Scheme]:
    """The schemes at which the paths end, in the order found. A path that meets an earlier one adds none."""
    selected = []
    passed: set[frozenset[str]] = set()
    bottom = network.bottom()
    for number, scheme in enumerate(bottom):
        if number % 200 == 0:
            progress("Searching for schemes", number / len(bottom))
        while scheme.suffixes not in passed:
            passed.add(scheme.suffixes)
            if parent := _step(network, scheme, ratio):
                scheme = parent
            elif len(scheme.suffixes) > 1:
                selected.append(scheme)
    return selected


def _step(network: Network, scheme: Scheme, ratio: float) -> Scheme | None:
    """The parent with the most stems, if it has enough. Of equals, the one that adds the commoner suffix."""
    sizes = network.parent_sizes(scheme)
    most = max(sizes.values(), default=0)
    if most <= len(scheme.suffixes) + 1 or most / len(scheme.stems) <= ratio:
        return None
    best = (suffix for suffix, size in sizes.items() if size == most)
    return network.parent(scheme, min(best, key=lambda suffix: (-len(network.stems_of[suffix]), suffix)))
