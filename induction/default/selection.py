"""A few classes chosen from the candidates.

Going down the list, a candidate is admitted if most of its words are news. `ion.ions.ed.ing` is not: it is a
noun and a verb of classes already there. Then each admitted class must pay its way. `Ø.r.do.ndo` does not,
since the -ar verbs explain its words as well, and more besides.
"""

from __future__ import annotations

import numpy as np

from induction.default.arrays import Ints, Mask, highest, marked, numbered, total
from induction.default.candidates import alike
from induction.default.cover import Bids, Cover
from induction.default.endings import Endings
from induction.default.paradigms import Paradigm, implied_by
from induction.default.splits import SHORTEST_STEM

NEWS = 0.55
"""The share of a candidate's words that the classes before it must leave unexplained."""
FEWEST_LEXEMES = 5
WORTH = 2.5
RELIABLE = 0.15
SL = 0.08
SS = 0.15
RET = 0.2
WS = 0.004
LONG = 1.0
DEBUG = 0
LATE = 0.65


def select(index: Endings, candidates: list[Paradigm]) -> list[Paradigm]:
    """The classes worth showing, each estimated afresh from the lexemes that it won."""
    bids = Bids(index, candidates)
    cover = _pruned(bids, _admitted(bids))
    fresh = [part for paradigm in _refitted(bids, cover) for part in _parted(index, paradigm, 2)]
    if not fresh:
        return []
    bids = Bids(index, fresh)
    return [part for paradigm in _refitted(bids, bids.auction(bids.joint)) for part in _parted(index, paradigm, 1)]


def _pruned(bids: Bids, kept: Mask) -> Cover:
    cover = bids.auction(bids.of_classes(kept))

    def dropping(number: int) -> Cover:
        return bids.without(cover, number, bids.of_classes(kept & (np.arange(len(kept)) != number)))

    def worth_per_seed(number: int) -> float:
        return float((cover.gains - dropping(number).gains).sum() / len(bids.paradigms[number].stems))

    for number in sorted(np.flatnonzero(kept).tolist(), key=worth_per_seed):
        rest = dropping(number)
        if not _pays(bids, number, cover, rest):
            kept[number], cover = False, rest
    return cover


def _refitted(bids: Bids, cover: Cover) -> list[Paradigm]:
    """The classes that won lexemes, with the cells that those imply."""
    index, winners = bids.index, bids.cls[cover.claims]
    won = {number: bids.paradigms[number] for number in np.unique(winners).tolist()}
    fresh = []
    for number, paradigm in won.items():
        kindred = [
            other.cells
            for other in won.values()
            if other is not paradigm and len(other.cells) >= 8 and np.isin(other.cells, paradigm.cells).sum() >= max(4, len(other.cells) / 3)
        ]
        anchors = paradigm.cells[paradigm.rates >= ANCH * np.sort(paradigm.rates)[-2]]
        stems = index.distinct(bids.row[cover.claims[winners == number]])
        fresh.append(implied_by(index, stems, anchors, np.concatenate([anchors, *kindred])))
    return fresh

ANCH = 0.5

def _parted(index: Endings, paradigm: Paradigm, times: int) -> list[Paradigm]:
    if not times or not len(paradigm.rivals):
        return [paradigm]
    if DEBUG: print('split', index.spelled(paradigm.rivals), index.spelled(paradigm.cells))
    _, rows = index.forms(paradigm.stems)
    shared = np.setdiff1d(paradigm.cells, paradigm.rivals, assume_unique=True)
    halves = [
        implied_by(index, rows[index.splits.suffix[rows] == rival], np.append(rival, shared[:1]), shared)
        for rival in paradigm.rivals
    ]
    return [part for half in halves for part in _parted(index, half, times - 1)]


def _admitted(bids: Bids) -> Mask:
    index, splits = bids.index, bids.index.splits
    gains = bids.gains(bids.joint, bids.bid[bids.joint], bids.size)
    viable = bids.joint[gains[bids.bid[bids.joint]] > 0]
    claims = [viable[bids.cls[viable] == number] for number in range(len(bids.paradigms))]
    best = highest(bids.row[viable], gains[bids.bid[viable]], len(splits) + 1)
    admitted = np.zeros(len(claims), bool)
    for number, paradigm in enumerate(bids.paradigms):
        if not len(claims[number]) or _compounding(index, paradigm):
            continue
        mine = claims[number]
        seen = total(bids.bid[mine], index.vocabulary.weights[bids.word[mine]] * splits.trust[bids.row[mine]])[bids.bid[mine]]
        mine = mine[seen >= np.quantile(seen, 0.7)]
        rows = bids.row[mine]
        outbid = np.mean((splits.end[rows] - splits.start[rows] > SHORTEST_STEM) & (best[rows + 1] > gains[bids.bid[mine]]))
        if DEBUG and outbid > .4 and len(paradigm.stems) > 25: print('late %.2f' % outbid, '.'.join(index.spelled(paradigm.cells[:9])))
        if outbid >= LATE:
            continue
        old = np.zeros(index.vocabulary.size)
        for other in np.flatnonzero(admitted):
            for words, weight in _explained(bids, paradigm, bids.paradigms[other], claims[other]):
                old[words] = np.maximum(old[words], weight)
        news = 1 - old[splits.word[paradigm.forms]].mean()
        if DEBUG and news > DEBUG and len(paradigm.stems) > 9: print('news %.2f' % news, len(paradigm.stems), '.'.join(index.spelled(paradigm.cells[:14])))
        admitted[number] = news >= NEWS
    return admitted


def _compounding(index: Endings, paradigm: Paradigm) -> bool:
    """Whether the endings are mostly words in their own right."""
    words = [len(ending) > 3 and ending in index.vocabulary.words for ending in index.spelled(paradigm.cells)]
    return bool(paradigm.rates[words].sum() >= 0.3)


def _explained(bids: Bids, paradigm: Paradigm, earlier: Paradigm, claims: Ints):
    """Those words of a candidate that an earlier class, with these claims, explains well enough."""
    splits = bids.index.splits
    cut = np.full(bids.index.vocabulary.size, -1)
    cut[splits.word[paradigm.forms]] = splits.end[paradigm.forms]
    theirs = claims[cut[bids.word[claims]] >= 0]
    later = splits.end[bids.row[theirs]] > cut[bids.word[theirs]]
    scale = len(paradigm.stems) / len(bids.index.distinct(paradigm.forms)) / max(1, len(claims))
    adds = paradigm.rates[~np.isin(paradigm.cells, earlier.cells)].sum() >= 0.3
    for part, most, weight in (
        (theirs[later], SL, LONG if len(paradigm.cells) < 8 else 1),
        (theirs[~later], SS if adds else np.inf, 1),
    ):
        if 0 < len(part) * scale < most and not _defective(bids, earlier, claims, part):
            yield bids.word[part], weight


def _defective(bids: Bids, paradigm: Paradigm, claims: Ints, part: Ints) -> bool:
    """Whether the lexemes with these claims all lack a common cell, as -ir verbs lack `-er`."""
    claims = claims[marked(bids.bid[part], bids.size)[bids.bid[claims]]]
    sightings = total(numbered(bids.bid[claims])[0], bids.index.vocabulary.weights[bids.word[claims]])
    due = -np.expm1(-sightings[:, None] * paradigm.rates).sum(0)
    seen = (bids.index.splits.suffix[bids.row[claims], None] == paradigm.cells).sum(0)
    return bool(((due >= 0.35 * len(sightings)) & (seen + 1 < due / 4)).any())


def _pays(bids: Bids, number: int, cover: Cover, rest: Cover) -> bool:
    paradigm = bids.paradigms[number]
    rows = bids.row[cover.claims[bids.cls[cover.claims] == number]]
    lexemes = len(bids.index.distinct(rows))
    worth, others = cover.gains.sum() - rest.gains.sum(), rest.gains.sum()
    if DEBUG and lexemes > 10:
        print(
            lexemes,
            "w%.1f r%.2f" % (worth / lexemes, reliability(bids.index, rows)),
            ".".join(bids.index.spelled(paradigm.cells[:14])),
        )
    return bool(
        lexemes >= max(FEWEST_LEXEMES, RET * len(paradigm.stems))
        and worth >= max(min(WORTH * lexemes, 0.03 * others), 5 * len(paradigm.cells), WS * others)
        and reliability(bids.index, rows) >= RELIABLE
    )


def reliability(index: Endings, rows: Ints) -> float:
    """How often a word that ends like one of a class's words, down to the stem's last letter, is in it."""
    splits, alphabet = index.splits, index.vocabulary.alphabet
    rows = rows[splits.suffix[rows] > 0]
    rivals = np.flatnonzero(marked(splits.suffix[rows], len(index.words))[splits.suffix])
    key, _ = numbered(splits.suffix[rivals] * alphabet + index.edges[0][rivals])
    weight = index.vocabulary.weights[splits.word[rivals]]
    mine = marked(rows, len(splits))[rivals]
    trusted = weight * mine * splits.trust[rivals]
    share = (total(key, trusted)[key] - trusted) / (total(key, weight)[key] - weight + 2)
    return float(np.average(share[mine], weights=weight[mine]))
