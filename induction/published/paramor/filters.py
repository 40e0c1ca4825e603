"""ParaMor's morpheme boundary filters (section 2.3, after Harris 1955). A cluster's schemes vote.

`iza.izado.izar` cuts too early: strip `iz`, and the stems of `a.ado.ar` end in many different letters.
`Ø.do.r` cuts too late: nearly all of its own stems end in `a`.
"""

from __future__ import annotations

from collections.abc import Sequence
from math import log2

from induction.published.lattice.network import Network, Scheme


def entropy(scheme: Scheme) -> float:
    """The entropy of the stems' last letters, in bits."""
    shares = sorted(count / len(scheme.stems) for count in scheme.last_letters.values())
    return -sum(share * log2(share) for share in shares)


def cuts_too_early(network: Network, cluster: Sequence[Scheme], threshold: float) -> bool:
    """Whether most schemes have a likely boundary within the letters that all their suffixes begin with."""
    votes = sum(any(entropy(later) > threshold for later in network.rightwards(scheme)) for scheme in cluster)
    return 2 * votes > len(cluster)


def cuts_too_late(cluster: Sequence[Scheme], threshold: float) -> bool:
    """Whether most schemes are not at a likely boundary themselves."""
    return 2 * sum(entropy(scheme) <= threshold for scheme in cluster) > len(cluster)
