"""Classes whose affixes stack, as in Turkish or Swahili, or stand on both sides of the stem.

Each kind of family becomes a class. The position next to the stem gives its cells, and those further out its
slots: `walimwona` is `wa`, `li` and `mw` from three slots, then `on` in the cell `~a`.
"""

from __future__ import annotations

from collections import Counter, defaultdict
from functools import cache, partial

import numpy as np

from grammars.progress import Progress
from induction.default.arrays import Floats, Ints, Mask, numbered, total
from induction.default.clusters import kinds, parted
from induction.default.draft import MOST_SUGGESTED, Draft
from induction.default.families import families
from induction.default.members import citation, members
from induction.default.morphs import Morphs, segmented
from induction.default.positions import Position
from induction.default.recutting import recut
from induction.default.slots import best_slots, spells
from induction.default.splits import Splits

RECUTS = 2
FEWEST_WORDS = 3
"""That a suggested cell must explain."""
LEAST_SPELLED = 0.3
"""The least share of its words that a class must spell."""


class _Side:
    """One affix for each word, spelled from the stem outwards."""

    def __init__(self, affixes: list[str]) -> None:
        self.affixes = affixes
        morphs = segmented(Counter(affixes))
        self.chains = [morphs[affix] for affix in affixes]
        self.innermost = np.unique(["".join(chain[:1]) for chain in self.chains], return_inverse=True)[1]

    def slots(self, words: Ints, weights: Floats, *, cells: bool) -> list[Position]:
        chains: dict[Morphs, float] = defaultdict(float)
        for word, weight in zip(words.tolist(), weights.tolist(), strict=True):
            chains[self.chains[word]] += weight
        return best_slots(chains, cells=cells)

    def spelled(self, words: Ints, slots: list[Position]) -> Mask:
        known = cache(partial(spells, slots))
        return np.array([known(self.affixes[word]) for word in words])

    def missing_cells(self, words: Ints, slots: list[Position]) -> list[str]:
        """The cells that would spell most of the words that the slots cannot, best first."""
        users: dict[str, set[int]] = defaultdict(set)
        for word in words[~self.spelled(words, slots)].tolist():
            chain = self.chains[word]
            for cut in range(len(chain) + 1):
                if spells(slots[1:], "".join(chain[cut:])):
                    users["".join(chain[:cut])].add(word)
        found: list[str] = []
        done: set[int] = set()
        while len(found) < MOST_SUGGESTED and (
            users := {cell: rest for cell in users if len(rest := users[cell] - done) >= FEWEST_WORDS}
        ):
            found.append(max(users, key=lambda cell: (len(users[cell]), -len(cell))))
            done = users[found[-1]]
        return found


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
    """Whether a small class has far more affixes than sure stems."""
    affixes = len(draft.cells) + sum(map(len, draft.before + draft.after))
    small = len(draft.members) < 0.15 * max(len(other.members) for other in drafts)
    return small and len(draft.members) * draft.confidence < affixes / 2


def _drafts(words: Splits) -> list[Draft]:
    if words.whole.all():
        return []
    sides, belief = _sorted(words)
    if words.prefix.any():
        for _ in range(RECUTS):
            words = recut(words, belief.argmax(1))
            sides, belief = _sorted(words)
    kind = belief.argmax(1)
    drafts = (_draft(words, np.flatnonzero(kind == k), sides, belief[:, k]) for k in np.unique(kind))
    return [draft for draft in drafts if draft]


def _sorted(words: Splits) -> tuple[tuple[_Side, _Side], Floats]:
    """The affixes of the words, and for each word and kind the belief that the one is of the other."""
    family, _ = numbered(words.stem)
    sides = _Side([prefix[::-1] for prefix in words.prefixes()]), _Side(words.suffixes())
    belief = kinds(family, [side.innermost for side in sides if any(side.affixes)])
    belief = parted(family, belief, np.array([len(chain) > 1 for chain in sides[0].chains]))
    return sides, belief[family]


def _draft(words: Splits, rows: Ints, sides: tuple[_Side, _Side], belief: Floats) -> Draft | None:
    # A word counts less if its stem may be an accident, or has many other words to speak for it.
    weights = words.trust[rows] / total(words.stem)[words.stem[rows]] ** 0.3
    weights *= words.trust[rows].sum() / weights.sum()
    after = sides[1].slots(rows, weights, cells=True)
    before = sides[0].slots(rows, weights, cells=not after)
    if not (before or after):
        return None
    good = sides[0].spelled(rows, before) & sides[1].spelled(rows, after)
    (inner, slots), (outer, others) = ((sides[0], before), (sides[1], after))[:: -1 if after else 1]
    missing = inner.missing_cells(rows, slots)
    widened = [slots[0] | dict.fromkeys(missing, 0.0), *slots[1:]]
    known = inner.spelled(rows, widened) & outer.spelled(rows, others)
    if known.mean() < LEAST_SPELLED:
        return None
    before = [{morph[::-1]: share for morph, share in slot.items()} for slot in before]
    if after:
        cells, suggested = ([("", morph) for morph in morphs] for morphs in (after.pop(0), missing))
    else:
        cells, suggested = [(morph, "") for morph in before.pop(0)], [(m[::-1], "") for m in missing]
    cited = citation(words[rows[known]], cells)
    found = members(words[rows[known]], good[known], belief[rows[known]], cited)
    # Words that differ by one letter are often mere spelling variants, or alike by accident.
    letters = np.array([len(sides[0].affixes[row] + sides[1].affixes[row]) for row in rows])
    telling = 1 - 0.7 * (letters == 1).sum() / (letters > 0).sum()
    confidence = telling * good.mean() ** 0.3 * sum(member.confidence for member in found) / (len(found) + 2)
    return Draft(cells, cited, suggested, found, confidence, good.sum() * confidence, before, after)
