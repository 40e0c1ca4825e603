"""The five lattice searches of Monson, Lavie, Carbonell and Levin (2004).

Spanish `hablado` puts the stem `habl` under the suffix `ado`. From there the search climbs, adding suffixes
while enough stems take them all, and selects a scheme such as `a.aba.ado.ar.ó`. Blocking stops the paths
from `do` and `lado`, which cut the same word in the wrong place. Each selected scheme becomes a class.

Departures from the paper: no scheme is expanded twice, and a right neighbour that is too small to judge
blocks nothing.
"""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import partial
from itertools import islice
from typing import Literal, NamedTuple, TypeVar

from grammars.progress import Progress, portion, silent
from induction.proposal import Proposal
from induction.published.lattice.blocking import Blocking, Threshold
from induction.published.lattice.classes import Selection, propose_from
from induction.published.lattice.network import Network
from induction.published.lattice.parameters import SIDES_HELP, Sides, require_choice, require_range
from induction.published.lattice.search import Rules, search
from induction.readers.corpus import Corpus

SearchName = Literal["vertical", "left", "right", "right-recursive", "full"]
Number = TypeVar("Number", int, float)


class _Row(NamedTuple):
    l1_size: int
    ratio: float
    left: Threshold | None = None
    right: Threshold | None = None
    recursive: bool = False


_TABLE_3: dict[SearchName, _Row] = {
    "vertical": _Row(192, 0.3),
    "left": _Row(64, 0.1, left=Threshold(0.3, 3)),
    "right": _Row(27, 0.2, right=Threshold(0.5, 27)),
    "right-recursive": _Row(27, 0.05, right=Threshold(0.5, 243), recursive=True),
    "full": _Row(27, 0.2, left=Threshold(0.3, 3), right=Threshold(0.3, 3), recursive=True),
}


@dataclass(frozen=True)
class Options:
    """A parameter left as None has the value in the paper's Table 3, which was tuned on 40,000 words."""

    affixes: Sides = field(default="auto", metadata={"help": SIDES_HELP})
    search: SearchName = field(
        default="full", metadata={"help": "Which misplaced boundaries block a path up the lattice."}
    )
    l1_size: int | None = field(
        default=None, metadata={"help": "A suffix needs more stems than this to start a path."}
    )
    top_size: int = field(default=2, metadata={"help": "The fewest stems that a class may have."})
    ratio: float | None = field(
        default=None, metadata={"help": "A step up the lattice must keep more than this share of the stems."}
    )
    horiz_ratio: float | None = field(
        default=None, metadata={"help": "A cut is too late if more than this share of the stems end alike."}
    )
    horiz_size: int | None = field(
        default=None, metadata={"help": "A cut is judged only if it has more stems than this."}
    )
    left_ratio: float | None = field(default=None, metadata={"help": "--horiz-ratio for left blocking only."})
    left_size: int | None = field(default=None, metadata={"help": "--horiz-size for left blocking only."})
    right_ratio: float | None = field(
        default=None, metadata={"help": "--horiz-ratio for right blocking only."}
    )
    right_size: int | None = field(default=None, metadata={"help": "--horiz-size for right blocking only."})
    follow_links: bool = field(
        default=False, metadata={"help": "Carry a blocked path on from the better boundary."}
    )
    max_types: int = field(
        default=50_000, metadata={"help": "How many of the commonest words to learn from."}
    )
    max_visits: int = field(
        default=30_000, metadata={"help": "Stop the search after this many candidate classes."}
    )

    def __post_init__(self) -> None:
        require_choice(self, "affixes", Sides)
        require_choice(self, "search", SearchName)
        require_range(self, "ratio", "horiz_ratio", "left_ratio", "right_ratio", low=0, high=1)
        require_range(self, "l1_size", "horiz_size", "left_size", "right_size", low=0)
        require_range(self, "top_size", "max_types", "max_visits", low=1)


_DEFAULTS = Options()


def propose(corpus: Corpus, options: Options = _DEFAULTS, progress: Progress = silent) -> Proposal:
    """One class for each selected scheme. As in the paper, they overlap."""
    counts = dict(islice(corpus.counts.items(), options.max_types))
    select = partial(_select, options)
    return propose_from(select, "lattice", counts, corpus.orthography, options.affixes, progress)


def _select(options: Options, words: Iterable[str], progress: Progress) -> Selection:
    progress("Cutting words", 0)
    rules = _rules(options)
    network = Network(words, options.top_size)
    outcome = search(network, rules, options.max_visits, portion(progress, 0.1, 1))
    notices = []
    if outcome.top_size > options.top_size:
        notices.append(
            f"The lattice search stopped after {options.max_visits:,} candidate classes, with those of "
            f"{outcome.top_size} stems or more done: raise --ratio or --max-visits to reach smaller ones."
        )
    elif not outcome.selected:
        notices.append(f"The lattice search selected no class: try an --l1-size below {rules.l1_size}.")
    return Selection([[scheme] for scheme in outcome.selected], tuple(notices))


def _rules(options: Options) -> Rules:
    def threshold(paper: Threshold | None, ratio: float | None, size: int | None) -> Threshold | None:
        return paper and Threshold(
            _first(ratio, options.horiz_ratio, paper.ratio), _first(size, options.horiz_size, paper.size)
        )

    row = _TABLE_3[options.search]
    left = threshold(row.left, options.left_ratio, options.left_size)
    right = threshold(row.right, options.right_ratio, options.right_size)
    return Rules(
        _first(options.l1_size, row.l1_size),
        options.top_size,
        _first(options.ratio, row.ratio),
        Blocking(left, right, row.recursive),
        options.follow_links,
    )


def _first(*values: Number | None) -> Number:
    return next(value for value in values if value is not None)
