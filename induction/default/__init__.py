"""The default method: inflection classes from a corpus, with no settings.

It first decides which sides of the word inflect (`sides`). Where one side does and its endings can be listed
(`listing`), pairs of endings that share stems grow into candidate classes (`pairs`, `paradigms`,
`candidates`), a few are chosen (`admission`, `selection`, `folding`), and their stems bid for the words
(`cover`, `lexemes`, `alternants`): `hablaban` ends as `habl` in the cell `~aban`.

Otherwise (`stacking`) words are gathered into families (`families`), the families are sorted into kinds
(`clusters`), and each kind's affixes are factored into slots (`morphs`, `positions`): `evlerde` ends as `ev`
in the cell `~ler`, with `de` from a slot. docs/default-method.md has the whole account.
"""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Literal

from grammars.progress import Progress, silent
from induction.corpus import Corpus
from induction.proposal import Proposal


@dataclass(frozen=True)
class Options:
    affixes: Literal["auto", "suffix", "prefix", "both"] = field(
        default="auto", metadata={"help": "The sides of the word that inflect; auto decides from the corpus."}
    )


def propose(corpus: Corpus, options: Options = Options(), progress: Progress = silent) -> Proposal:
    """The corpus's inflection classes, best first. There may be none."""
    from induction.default.method import induce  # Opening a saved grammar should not wait for numpy.

    return induce(corpus, None if options.affixes == "auto" else options.affixes, progress)
