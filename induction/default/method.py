"""The steps of the default method, in order."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from functools import partial
from itertools import islice

import numpy as np

from grammars.model import Affixes
from grammars.progress import Progress, portion, silent
from induction.corpus import Corpus
from induction.default.arrays import total
from induction.default.assembly import Assembler
from induction.default.company import Text
from induction.default.draft import Draft
from induction.default.endings import Endings
from induction.default.families import families, on_both_sides
from induction.default.listing import listed_classes
from induction.default.sides import commonest, inflecting_sides, mirrored
from induction.default.slots import is_product
from induction.default.splits import Splits
from induction.default.stacking import stacked_classes
from induction.default.vocabulary import Vocabulary
from induction.letters import Letters
from induction.proposal import Proposal

LISTABLE = 40
"""About as many endings as a person can review in one table."""
LONGEST_TABLE = 95
"""A class with more cells than this is better shown with slots, if they fit it."""
MOST_WORDS = 150_000
"""The commonest words that classes are found in, which keeps the memory under 2 GB."""


def induce(corpus: Corpus, sides: Affixes | None, progress: Progress) -> Proposal:
    progress("Comparing the two ends of the words", 0.0)
    words = list(islice(filter(None, corpus.counts), MOST_WORDS))
    letters = Letters(corpus.orthography, words)
    counts = {letters.coded[word]: corpus.counts[word] for word in words}
    if not counts:
        return Proposal((), affixes=sides or "suffix")
    sides = sides or inflecting_sides(counts)
    if sides == "prefix":
        counts = mirrored(counts)
    text = partial(Text.of, corpus.sentences(keep_case=True), words, corpus.orthography.normalize)
    drafts = _drafts(counts, text, sides == "both", portion(progress, 0.15, 0.95))
    assembler = Assembler(letters.decode, mirrored=sides == "prefix")
    notices = [f"Only the {MOST_WORDS:,} commonest words were searched."] * (len(corpus.counts) > MOST_WORDS)
    return Proposal(assembler.classes(drafts), assembler.slots(), sides, tuple(notices))


def _drafts(
    counts: Mapping[str, int], text: Callable[[], Text], both_sides: bool, progress: Progress
) -> list[Draft]:
    progress("Cutting the words", 0.0)
    splits = Splits.of(Vocabulary(counts))
    if both_sides:
        return stacked_classes(on_both_sides(splits), portion(progress, 0.3, 1))
    if _open_ended(Splits.of(Vocabulary(commonest(counts)))):
        return stacked_classes(splits, portion(progress, 0.3, 1))
    return listed_classes(Endings(splits), portion(progress, 0.1, 1), text()).drafts


def _open_ended(sample: Splits) -> bool:
    """Whether the endings are too many to list.

    They are when about half of the families' words have a rare ending, unless the endings are a closed set.
    Then, or when a fifth do, a listing is tried. It must neither leave many words of its own stems
    unexplained nor need a very long table that slots would spell as well.
    """
    related = families(sample)
    uses = np.sort(total(related.suffix))
    tail = uses[:-LISTABLE].sum() / max(1, len(related))
    closed = uses[: -4 * LISTABLE].sum() < 0.02 * len(related)
    if tail < 0.2 or (tail >= 0.45 and not closed):
        return bool(tail >= 0.45)
    listing = listed_classes(Endings(sample), silent)
    longest = max(([ending for _, ending in draft.cells] for draft in listing.drafts), key=len, default=[])
    return listing.overflow >= 0.35 or not longest or (len(longest) > LONGEST_TABLE and is_product(longest))
