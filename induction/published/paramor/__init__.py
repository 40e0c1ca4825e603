"""ParaMor (Monson et al. 2007): search greedily, cluster, then filter.

From the suffix `aban` the search climbs to a scheme such as `a.aba.aban.ado.ar.ó`, whose stems include
`habl`. Clustering joins it to the other fragments of the -ar verbs. The filters drop `ba.ban.do.r`, which
cuts the same words too late, and `laba.laban.lar`, which cuts them too early. `induction.segmentation` has
the last step, which gives `habl aban`.

Departures from the paper: a scheme is stripped of its suffixes' first letters before it votes on the
boundary, and ties go to the commoner suffix.
"""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import partial
from itertools import islice

from grammars.progress import Progress, portion, silent
from induction.proposal import Proposal
from induction.published.lattice.classes import Selection, propose_from
from induction.published.lattice.network import Network
from induction.published.lattice.parameters import SIDES_HELP, Sides, require_choice, require_range
from induction.published.paramor.clustering import cluster
from induction.published.paramor.filters import cuts_too_early, cuts_too_late
from induction.published.paramor.search import FEWEST_STEMS, select
from induction.readers.corpus import Corpus


@dataclass(frozen=True)
class Options:
    """The defaults are the paper's, with the mirror filter of Monson's later version."""

    affixes: Sides = field(default="auto", metadata={"help": SIDES_HELP})
    ratio: float = field(
        default=0.25, metadata={"help": "A step up the lattice must keep more than this share of the stems."}
    )
    size_threshold: int = field(
        default=37,
        metadata={"help": "Words that a scheme must cover to be large. Lower it for a small text."},
    )
    max_types: int = field(
        default=50_000, metadata={"help": "How many of the commonest words to learn from."}
    )
    boundary_entropy: float = field(
        default=0.5, metadata={"help": "Entropy of the stems' last letters, in bits, that marks a boundary."}
    )
    boundary_filter: bool = field(default=True, metadata={"help": "Drop clusters that cut words too early."})
    mirror_filter: bool = field(default=True, metadata={"help": "Drop clusters that cut words too late."})

    def __post_init__(self) -> None:
        require_choice(self, "affixes", Sides)
        require_range(self, "ratio", low=0, high=1)
        require_range(self, "size_threshold", "max_types", low=1)
        require_range(self, "boundary_entropy", low=0)


_DEFAULTS = Options()


def propose(corpus: Corpus, options: Options = _DEFAULTS, progress: Progress = silent) -> Proposal:
    """One class for each cluster of schemes that passes the filters."""
    counts = dict(islice(corpus.counts.items(), options.max_types))
    search = partial(_clusters, options)
    return propose_from(search, "paramor", counts, corpus.orthography, options.affixes, progress)


def _clusters(options: Options, words: Iterable[str], progress: Progress) -> Selection:
    progress("Cutting words", 0)
    network = Network(words, FEWEST_STEMS)
    schemes = select(network, options.ratio, portion(progress, 0.1, 0.6))
    clusters = cluster(network, schemes, options.size_threshold, portion(progress, 0.6, 1))
    if options.boundary_filter:
        clusters = [
            group for group in clusters if not cuts_too_early(network, group, options.boundary_entropy)
        ]
    if options.mirror_filter:
        clusters = [group for group in clusters if not cuts_too_late(group, options.boundary_entropy)]
    if schemes and not clusters:
        return Selection([], ("ParaMor's filters left no class: try a lower --size-threshold or more text.",))
    return Selection(clusters)
