"""Classes whose affixes stack, as in Turkish or Swahili, or stand on both sides of the stem.

Each kind of family becomes a class. The position next to the stem gives its cells, and those further out its
slots: `walimwona` is `wa`, `li` and `mw` from three slots, then `on` in the cell `~a`.
"""

from __future__ import annotations

from collections import Counter
from functools import cache

import numpy as np

from grammars.progress import Progress
from induction.default.arrays import Floats, Ints, highest, numbered, total
from induction.default.clusters import kinds
from induction.default.draft import MOST_SUGGESTED, Draft, Member
from induction.default.families import families
from induction.default.morphs import segmented
from induction.default.positions import Position, generates, positions
from induction.default.splits import Splits
from induction.default.vocabulary import usage

LEAST_CONFIDENCE = 0.2
FEWEST_STEMS = 3
"""Of an affix that the slots cannot spell, for it to be suggested."""


class _Side:
    """One affix for each word, spelled from the stem outwards."""

    def __init__(self, affixes: list[str]) -> None:
        self.affixes = affixes
        morphs = segmented(Counter(affixes))
        self.chains = [morphs[affix] for affix in affixes]
        self.innermost = np.unique(["".join(chain[:1]) for chain in self.chains], return_inverse=True)[1]

    def slots(self, words: Ints) -> tuple[list[Position], list[bool]]:
        """The slots of some words, and whether those can spell each word's affix."""
        slots = positions(Counter(self.chains[word] for word in words))
        spells = cache(lambda affix: generates(slots, affix))
        return slots, [spells(self.affixes[word]) for word in words]


def stacked_classes(splits: Splits, progress: Progress) -> list[Draft]:
    progress("Gathering word families", 0.0)
    drafts = _drafts(families(splits))
    # A run of prefixes can pass for a stem, with the real stems as its suffixes. Cut those words again.
    if false_stems := {
        member.stem for draft in drafts if _inverted(draft, drafts) for member in draft.members
    }:
        progress("Gathering word families", 0.5)
        stem, examples = numbered(splits.stem)
        barred = np.array([spelling in false_stems for spelling in splits[examples].stems()])
        drafts = _drafts(families(splits[~barred[stem] | splits.whole]))
    return [draft for draft in drafts if not _inverted(draft, drafts)]


def _inverted(draft: Draft, drafts: list[Draft]) -> bool:
    """Whether a small class has far more affixes than stems."""
    affixes = len(draft.cells) + sum(map(len, draft.before + draft.after))
    return len(draft.members) < min(affixes / 1.5, 0.15 * max(len(other.members) for other in drafts))


def _drafts(words: Splits) -> list[Draft]:
    if words.whole.all():
        return []
    family, _ = numbered(words.stem)
    sides = _Side([prefix[::-1] for prefix in words.prefixes()]), _Side(words.suffixes())
    belief = kinds(family, [side.innermost for side in sides if any(side.affixes)])[family]
    kind = belief.argmax(1)
    drafts = (_draft(words, np.flatnonzero(kind == k), sides, belief[:, k]) for k in np.unique(kind))
    return [draft for draft in drafts if draft]


def _draft(words: Splits, rows: Ints, sides: tuple[_Side, _Side], belief: Floats) -> Draft | None:
    (before, good_prefix), (after, good_suffix) = (side.slots(rows) for side in sides)
    good = np.logical_and(good_prefix, good_suffix)
    if not (before or after) or good.mean() < 0.5:
        return None
    members = _members(words[rows[good]], belief[rows[good]])
    before = [{morph[::-1]: share for morph, share in slot.items()} for slot in before]
    if after:
        cells = [("", morph) for morph in after.pop(0)]
        others = [("", sides[1].affixes[row]) for row in rows[np.logical_not(good_suffix)]]
    else:
        cells = [(morph, "") for morph in before.pop(0)]
        others = [(sides[0].affixes[row][::-1], "") for row in rows[np.logical_not(good_prefix)]]
    suggested = [
        frame
        for frame, stems in Counter(others).most_common(MOST_SUGGESTED)
        if stems >= FEWEST_STEMS and frame not in cells
    ]
    confidence = good.mean() * sum(member.confidence for member in members) / (len(members) + 2)
    return Draft(cells, cells[0], suggested, members, confidence, good.sum() * confidence, before, after)


def _members(words: Splits, belief: Floats) -> list[Member]:
    """The stems with several forms. Few forms prove little of a short stem, or beside one far commoner."""
    family, examples = numbered(words.stem)
    counts = words.vocabulary.counts[words.word]
    forms, tokens, top = total(family), total(family, counts), highest(family, counts, len(examples))
    related = 1 - (1 - 0.8 * words.trust[examples] ** 0.3) ** (forms - 1)
    balanced = np.minimum(1, 3 * (tokens - top) / top)
    confidence = belief[examples] * related * balanced
    members = map(Member, words[examples].stems(), usage(family, counts).tolist(), confidence.tolist())
    return [member for member in members if member.confidence >= LEAST_CONFIDENCE]
