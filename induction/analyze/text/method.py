"""The two stages, in order."""

from __future__ import annotations

from collections.abc import Collection, Mapping
from dataclasses import replace
from itertools import islice

import numpy as np

from grammars.model import Affixes
from grammars.progress import Progress, portion, silent
from induction.analyze.given import Given
from induction.analyze.text.inflection.search import find_classes
from induction.analyze.text.inflection.splits import Splits
from induction.analyze.text.inflection.typology import inflecting_sides, is_open
from induction.analyze.text.morphs.model import cut_words
from induction.analyze.text.morphs.spelling import Spelling
from induction.analyze.text.parameters import DEFAULTS, Parameters
from induction.analyze.text.writing.assembly import assemble
from induction.letters import Letters
from induction.proposal import Proposal
from induction.readers.corpus import Corpus

STEPS = (
    "parting",
    "recutting",
    "merging",
    "derivation",
    "alternants",
    "factoring",
    "allomorphs",
    "constraints",
)
"""What the benchmark's ablation takes away, one at a time."""

MOST_WORDS = 150_000
"""The commonest words that are analyzed, which bounds the memory."""


def induce(
    corpus: Corpus,
    sides: Affixes | None = None,
    given: Mapping[str, Given] | None = None,
    progress: Progress = silent,
    parameters: Parameters = DEFAULTS,
    without: Collection[str] = (),
) -> Proposal:
    """`given` analyses are held fixed, and count as words of the corpus."""
    given = given or {}
    counts = dict(islice(corpus.counts.items(), MOST_WORDS))
    counts |= {word: 1 for word in given if word not in counts}
    letters = Letters(corpus.orthography, counts)
    words = [word for word in counts if 0 < len(letters.coded[word]) <= parameters.longest_word]
    if not words:
        return Proposal((), affixes=sides or "suffix")
    fixed = {
        number: own
        for number, word in enumerate(words)
        if word in given and (own := given[word].in_letters(corpus.orthography.split(word)))
    }
    tokens = np.array([counts[word] for word in words], float).clip(1)
    morphs = cut_words(
        Spelling([letters.coded[word] for word in words]), fixed, parameters, portion(progress, 0, 0.35)
    )
    sides = sides or inflecting_sides(morphs, tokens, parameters)
    splits = Splits(morphs, tokens, (sides != "suffix", sides != "prefix"), fixed, parameters)
    stacking = is_open(splits, parameters)
    model = find_classes(splits, stacking, without, parameters, portion(progress, 0.4, 0.85))
    progress("Writing the classes", 0.85)
    notices = [f"Only the {MOST_WORDS:,} commonest words were searched."] * (len(corpus.counts) > MOST_WORDS)
    return replace(
        assemble(model, letters, stacking, without, parameters), affixes=sides, notices=tuple(notices)
    )
