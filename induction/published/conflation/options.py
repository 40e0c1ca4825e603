"""The parameters of semantic conflation."""

from __future__ import annotations

from dataclasses import dataclass, field

from induction.published.lattice.parameters import SIDES_HELP, Sides, require_choice, require_range


@dataclass(frozen=True)
class Options:
    """The defaults are the paper's, wherever it gives one."""

    affixes: Sides = field(default="auto", metadata={"help": SIDES_HELP})
    min_count: int = field(default=10, metadata={"help": "Compare only words seen this many times."})
    min_stem: int = field(default=3, metadata={"help": "The fewest letters that two related words share."})
    min_beginnings: int = field(
        default=10, metadata={"help": "T1: a beginning of more words than this may hide a suffix."}
    )
    min_branches: int = field(default=10, metadata={"help": "T2: trie branches that an affix needs."})
    min_shared_stems: int = field(default=10, metadata={"help": "T3: shared stems that a circumfix needs."})
    min_pairs: int = field(default=3, metadata={"help": "T4: word pairs that a rule needs."})
    acceptance: float = field(default=0.85, metadata={"help": "T5: the probability that relates two words."})
    window: int = field(default=50, metadata={"help": "Words on each side that show a word's meaning."})
    context_words: int = field(default=1000, metadata={"help": "How many common words count as context."})
    dimensions: int = field(default=300, metadata={"help": "The length of a semantic vector."})
    orthographic: bool = field(default=True, metadata={"help": "Trust the pairs of a frequent rule more."})
    syntactic: bool = field(default=True, metadata={"help": "Accept pairs whose neighbours suit their rule."})
    transitive: bool = field(default=True, metadata={"help": "Accept pairs that other words link."})
    orthographic_weight: float = field(
        default=0.5, metadata={"help": "Alpha: the most that a rule's frequency can vouch for."}
    )
    path_decay: float = field(
        default=0.9, metadata={"help": "Beta: what is left of a link per word between."}
    )

    def __post_init__(self) -> None:
        require_choice(self, "affixes", Sides)
        require_range(self, "acceptance", "orthographic_weight", "path_decay", low=0, high=1)
        require_range(self, "min_count", "min_stem", "min_beginnings", "min_branches", low=1)
        require_range(self, "min_shared_stems", "min_pairs", low=1)
        require_range(self, "window", low=1, high=500)
        require_range(self, "context_words", low=10, high=5000)
        require_range(self, "dimensions", low=2, high=1000)
