"""The default method: inflection classes from a corpus, in two stages that are the same for every language.

`morphs/` cuts each word into morphs: `habl-aba-n`, `ev-ler-de`, `nacion-al`. `inflection/` decides which
cuts are inflection, and sorts the lexemes into classes: `habl` takes `-aban`, and `nacional` is a stem.
`writing/` puts that as cells, or as slots with allomorphs. `parameters.py` gives each parameter its reason.
"""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal

from grammars.progress import Progress, silent
from induction.analyze.given import Given
from induction.proposal import Proposal
from induction.readers.corpus import Corpus


@dataclass(frozen=True)
class Options:
    affixes: Literal["auto", "suffix", "prefix", "both"] = field(
        default="auto", metadata={"help": "The sides of the word that inflect; auto decides from the corpus."}
    )


def propose(
    corpus: Corpus,
    options: Options = Options(),
    progress: Progress = silent,
    given: Mapping[str, Given] | None = None,
) -> Proposal:
    """The corpus's inflection classes, best first, then its other words. `given` analyses stay fixed."""
    from induction.analyze.text.method import induce  # Opening a saved grammar should not wait for numpy.

    return induce(corpus, None if options.affixes == "auto" else options.affixes, given, progress)
