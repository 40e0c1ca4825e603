"""Which candidates deserve a trial: those that are cut at the right place, and are news.

`Ø.r.do.ndo` is cut a letter late: its best-attested stems, such as `habla`, all lose to `habl`. And
`ion.ions.ed.ing` is no news, being a noun and a verb of classes that came before it.
"""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from induction.default.arrays import Floats, Ints, Mask, highest, marked, numbered, total
from induction.default.cover import Bids
from induction.default.endings import Endings
from induction.default.paradigms import Paradigm
from induction.default.splits import SHORTEST_STEM

LATE = 0.65
"""The share of a candidate's best-attested words that a stem one letter shorter must not win."""
NEWS = 0.55
"""The share of a candidate's words that the classes before it must leave unexplained."""
RECUT = 0.08
EXTENDED = 0.15
"""A candidate that cuts earlier this much of a class's words, or adds cells to that much, is its rival.
Its words do not count as explained by that class."""


def admitted(bids: Bids) -> Mask:
    """For each of the bidding paradigms, whether it is admitted. The earlier ones are judged first."""
    splits = bids.index.splits
    viable = bids.joint[bids.offers[bids.bid[bids.joint]] > 0]
    claims = [viable[bids.cls[viable] == number] for number in range(len(bids.paradigms))]
    best_offers = highest(bids.row[viable], bids.offers[bids.bid[viable]], len(splits) + 1)
    passed = np.zeros(len(claims), bool)
    for number, paradigm in enumerate(bids.paradigms):
        if _compounding(bids.index, paradigm) or _late(bids, claims[number], best_offers):
            continue
        cuts = np.full(bids.index.vocabulary.size, -1)
        cuts[splits.word[paradigm.forms]] = splits.end[paradigm.forms]
        old = np.zeros(len(cuts), bool)
        for other in np.flatnonzero(passed):
            for part in _explained(bids, paradigm, cuts, bids.paradigms[other], claims[other]):
                old[bids.word[part]] = True
        passed[number] = 1 - old.sum() / len(paradigm.forms) >= NEWS
    return passed


def _compounding(index: Endings, paradigm: Paradigm) -> bool:
    """Whether many of the endings are words in their own right."""
    words = [len(ending) > 3 and ending in index.vocabulary.words for ending in index.spelled(paradigm.cells)]
    return bool(paradigm.rates[words].sum() >= 0.3)


def _late(bids: Bids, claims: Ints, best_offers: Floats) -> bool:
    if not len(claims):
        return True
    splits, bid = bids.index.splits, bids.bid[claims]
    seen = total(bid, bids.index.vocabulary.weights[bids.word[claims]] * splits.trust[bids.row[claims]])[bid]
    claims = claims[seen >= np.sort(seen)[int(0.7 * (len(seen) - 1))]]
    rows = bids.row[claims]
    # The next row cuts the same word a letter earlier, unless the stem is as short as can be.
    earlier = np.where(splits.end[rows] - splits.start[rows] > SHORTEST_STEM, best_offers[rows + 1], 0)
    return bool(np.mean(earlier > bids.offers[bids.bid[claims]]) >= LATE)


def _explained(bids: Bids, paradigm: Paradigm, cuts: Ints, earlier: Paradigm, claims: Ints) -> Iterator[Ints]:
    """Those claims of an earlier class that explain a candidate's words, which it cuts at `cuts`."""
    theirs = claims[cuts[bids.word[claims]] >= 0]
    if not len(theirs):
        return
    later = bids.index.splits.end[bids.row[theirs]] > cuts[bids.word[theirs]]
    share_of_each = paradigm.words / len(paradigm.forms) / len(claims)
    added = paradigm.rates[~np.isin(paradigm.cells, earlier.cells)]
    adds_cells = len(added) > 1 and added.sum() >= 0.3
    for part, most in ((theirs[later], RECUT), (theirs[~later], EXTENDED if adds_cells else np.inf)):
        if 0 < len(part) * share_of_each < most and not _defective(bids, earlier, claims, part):
            yield part


def _defective(bids: Bids, paradigm: Paradigm, claims: Ints, part: Ints) -> bool:
    """Whether the bids with this part of the claims all lack a common cell, as -ir verbs lack `-er`."""
    claims = claims[marked(bids.bid[part], bids.size)[bids.bid[claims]]]
    sightings = total(numbered(bids.bid[claims])[0], bids.index.vocabulary.weights[bids.word[claims]])
    due = -np.expm1(-sightings[:, None] * paradigm.rates).sum(0)
    seen = (bids.index.splits.suffix[bids.row[claims], None] == paradigm.cells).sum(0)
    return bool(((due >= 0.35 * len(sightings)) & (seen + 1 < due / 4)).any())
