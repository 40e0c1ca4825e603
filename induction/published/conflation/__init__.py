"""Semantic conflation (Schone and Jurafsky 2001): words are related if spelling and meaning both say so.

Spelling pairs English `car` with `cars` and with `cares`. The words around them in the corpus say that only
the first pair means the same. Rule frequency, local context and links through other words then rescue pairs
that meaning alone missed. Each resulting set of words becomes a lexeme.

Departures from the paper: a pair belongs only to its shortest rule. Each rule's mixture is fitted by EM and
drawn towards all rules'. A path has at most two words between its ends. Sets do not overlap, and are gathered
into classes.

NumPy and SciPy are imported only when the work begins, since the command line reads `Options` to start.
"""

from __future__ import annotations

from grammars.progress import Progress, portion, silent
from induction.proposal import Proposal
from induction.published.conflation.classes import proposal_from
from induction.published.conflation.evidence import Evidence as Evidence
from induction.published.conflation.options import Options as Options
from induction.published.conflation.rules import (
    ConflationRule as ConflationRule,
    conflation_rules as conflation_rules,
)
from induction.readers.corpus import Corpus

_DEFAULTS = Options()


def propose(corpus: Corpus, options: Options = _DEFAULTS, progress: Progress = silent) -> Proposal:
    """Classes whose lexemes are the conflation sets. Raises `MorphError` if there is too little text."""
    from induction.published.conflation.stages import Scored

    scored = Scored.of(corpus, options, portion(progress, 0, 0.7))
    sets = scored.sets(options, portion(progress, 0.7, 0.9))
    progress("Building classes", 0.9)
    return proposal_from(sets, corpus, scored.letters, options)
