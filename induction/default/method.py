"""The steps of the default method, in order."""

from __future__ import annotations

from collections.abc import Mapping

import numpy as np

from grammars.model import Affixes
from grammars.progress import Progress, portion
from induction.corpus import Corpus
from induction.default.arrays import total
from induction.default.assembly import Assembler
from induction.default.draft import Draft
from induction.default.endings import Endings
from induction.default.families import families, on_both_sides
from induction.default.listing import Listing, listed_classes
from induction.default.sides import commonest, inflecting_sides, mirrored
from induction.default.splits import Splits
from induction.default.stacking import stacked_classes
from induction.default.vocabulary import Vocabulary
from induction.letters import Letters
from induction.proposal import Proposal

LISTABLE = 40
"""About as many endings as a person can review in one table."""


def induce(corpus: Corpus, sides: Affixes | None, progress: Progress) -> Proposal:
    progress("Comparing the two ends of the words", 0.0)
    letters = Letters(corpus.orthography, corpus.counts)
    counts = {letters.coded[word]: count for word, count in corpus.counts.items() if word}
    if not counts:
        return Proposal((), affixes=sides or "suffix")
    sides = sides or inflecting_sides(counts)
    if sides == "prefix":
        counts = mirrored(counts)
    drafts = _drafts(counts, sides == "both", portion(progress, 0.15, 0.95))
    assembler = Assembler(letters.decode, mirrored=sides == "prefix")
    return Proposal(assembler.classes(drafts), assembler.slots(), sides)


def _drafts(counts: Mapping[str, int], both_sides: bool, progress: Progress) -> list[Draft]:
    progress("Cutting the words", 0.0)
    splits = Splits.of(Vocabulary(counts))
    if both_sides:
        splits = on_both_sides(splits)
    else:
        listing = listed_classes(Endings(splits), portion(progress, 0.1, 0.7))
        if _suffices(listing, commonest(counts)):
            return listing.drafts
    return stacked_classes(splits, portion(progress, 0.7, 1))


def _suffices(listing: Listing, counts: Mapping[str, int]) -> bool:
    """Whether listed cells do the language justice, or its endings are open-ended and need slots."""
    related = families(Splits.of(Vocabulary(counts)))
    tail = np.sort(total(related.suffix))[:-LISTABLE].sum() / max(1, len(related))
    open_ended = tail >= 0.45 or (tail >= 0.2 and listing.overflow >= 0.35)
    return not open_ended and listing.explained >= 0.25 * len(related) / len(counts)
