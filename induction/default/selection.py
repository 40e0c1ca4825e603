"""A few classes chosen from the candidates.

Going down the list, a candidate is admitted if most of its words are news. `ion.ions.ed.ing` is not: it is a
noun and a verb of classes already there. Then each admitted class must pay its way. `Ø.r.do.ndo` does not,
since the -ar verbs explain its words as well, and more besides.
"""

from __future__ import annotations

import numpy as np

from induction.default.arrays import Ints, Mask, marked, numbered, total
from induction.default.candidates import alike
from induction.default.cover import Bids, Cover
from induction.default.endings import Endings
from induction.default.paradigms import Paradigm, implied_by

NEWS = 0.55
"""The share of a candidate's words that the classes before it must leave unexplained."""
FEWEST_LEXEMES = 5
WORTH = 2.5
RELIABLE = 0.15
SL = 0.08
SS = 0.2
RET = 0.2
WS = 0.004
LONG = 1.0
DEBUG = 0
LATE = 0.6


def select(index: Endings, candidates: list[Paradigm]) -> list[Paradigm]:
    """The classes worth showing, each estimated afresh from the lexemes that it won."""
    bids = Bids(index, candidates)
    admission = _Admission(bids)
    kept = np.zeros(len(candidates), bool)
    # Those that a class shut out get a second hearing, should that class not pay its way.
    for _ in range(HEARINGS):
        admitted = admission.after(kept)
        kept, cover = _pruned(bids, kept | admitted, admitted)
    fresh = [part for paradigm in _refitted(bids, cover) for part in _parted(index, paradigm, 2)]
    if not fresh:
        return []
    bids = Bids(index, fresh)
    return _refitted(bids, bids.auction(bids.joint))

HEARINGS = 2

def _pruned(bids: Bids, kept: Mask, on_trial: Mask) -> tuple[Mask, Cover]:
    cover = bids.auction(bids.of_classes(kept))

    def dropping(number: int) -> Cover:
        return bids.without(cover, number, bids.of_classes(kept & (np.arange(len(kept)) != number)))

    def worth_per_seed(number: int) -> float:
        return float((cover.gains - dropping(number).gains).sum() / len(bids.paradigms[number].stems))

    for number in sorted(np.flatnonzero(on_trial).tolist(), key=worth_per_seed):
        rest = dropping(number)
        if not _pays(bids, number, cover, rest):
            kept[number], cover = False, rest
    return kept, cover


def _refitted(bids: Bids, cover: Cover) -> list[Paradigm]:
    """The classes that won lexemes, with the cells that those imply."""
    index, winners = bids.index, bids.cls[cover.claims]
    won = {number: bids.paradigms[number] for number in np.unique(winners).tolist()}
    fresh = []
    for number, paradigm in won.items():
        kindred = [
            other.cells
            for other in won.values()
            if other is not paradigm and np.isin(other.cells, paradigm.cells).sum() >= max(4, len(other.cells) / 3)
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


class _Admission:
    def __init__(self, bids: Bids) -> None:
        self._bids = bids
        splits = bids.index.splits
        viable = bids.joint[bids.gains(bids.joint, bids.bid[bids.joint], bids.size)[bids.bid[bids.joint]] > 0]
        self._claims = [viable[bids.cls[viable] == number] for number in range(len(bids.paradigms))]
        winning = bids.auction(viable).claims
        cut = np.full(bids.index.vocabulary.size, -1)
        cut[bids.word[winning]] = splits.end[bids.row[winning]]
        self._waiting = [
            number
            for number, paradigm in enumerate(bids.paradigms)
            if (cut[splits.word[paradigm.forms]] == splits.end[paradigm.forms] - 1).mean() < (LATE if number else 0.9)
            and not _compounding(bids.index, paradigm)
        ]

    def after(self, kept: Mask) -> Mask:
        admitted = np.zeros_like(kept)
        for number in self._waiting:
            admitted[number] = self._news(self._bids.paradigms[number], kept | admitted) >= NEWS
        self._waiting = [number for number in self._waiting if not admitted[number]]
        return admitted

    def _news(self, paradigm: Paradigm, earlier: Mask) -> float:
        bids = self._bids
        old = np.zeros(bids.index.vocabulary.size)
        for other in np.flatnonzero(earlier):
            for words, weight in _explained(bids, paradigm, bids.paradigms[other], self._claims[other]):
                old[words] = np.maximum(old[words], weight)
        news = 1 - old[bids.index.splits.word[paradigm.forms]].mean()
        if DEBUG and news > DEBUG and len(paradigm.stems) > 9: print('news %.2f' % news, len(paradigm.stems), '.'.join(bids.index.spelled(paradigm.cells[:14])))
        return float(news)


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
