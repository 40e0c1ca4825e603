"""Horizontal blocking (section 4.2.2): whether a scheme cuts its words in the wrong place.

Three quarters of the stems of Spanish `da.do` end in `a`, so it is blocked from the left: the boundary is
that of `ada.ado`. The stems of `ada.ado` end in many letters, so `cada.cado` is blocked from the right.
"""

from __future__ import annotations

from itertools import islice
from typing import NamedTuple

from induction.published.lattice.network import Network, Scheme


class Threshold(NamedTuple):
    ratio: float
    """HORIZ RATIO: stems lean leftward when more than this share of them end in one letter."""
    size: int
    """HORIZ SIZE: a scheme is judged only if it has more stems than this."""

    def judges(self, scheme: Scheme) -> bool:
        return len(scheme.stems) > self.size

    def leaning(self, scheme: Scheme) -> str | None:
        """The letter that too many stems end in."""
        letter, stems = max(scheme.last_letters.items(), key=lambda item: (item[1], item[0]))
        return letter if stems / len(scheme.stems) > self.ratio else None


class Blocking(NamedTuple):
    left: Threshold | None = None
    right: Threshold | None = None
    recursive: bool = False
    """Whether to look past a right neighbour that is too small to judge."""

    def better(self, network: Network, scheme: Scheme) -> Scheme | None:
        """The neighbour whose boundary blocks this scheme, if there is one."""
        if self.left and self.left.judges(scheme) and (letter := self.left.leaning(scheme)):
            return network.left(scheme, letter)
        if self.right:
            for neighbour in islice(network.rightwards(scheme), None if self.recursive else 1):
                if self.right.judges(neighbour):
                    return None if self.right.leaning(neighbour) else neighbour
        return None
