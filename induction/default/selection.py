"""A few classes chosen from the candidates, and estimated afresh from the lexemes that they win.

Each admitted class must pay its way: the words must be explained much worse without it, and its endings must
be a fair sign of it. `Ø.i` fails, though it joins `albert` and `alberti`, since few words in `-i` have such a
partner. A class whose stems turn out to take either `-er` or `-ir` is parted in two.
"""

from __future__ import annotations

import numpy as np

from induction.default.admission import admitted
from induction.default.arrays import Ints, Mask, marked, numbered, total
from induction.default.company import Company
from induction.default.cover import Bids, Cover
from induction.default.declensions import FEWEST, declensions
from induction.default.endings import Endings
from induction.default.folding import folded
from induction.default.paradigms import RICH, Paradigm, clitics, implied_by, parted, revised
from induction.default.standing import without_borrowed

FEWEST_LEXEMES = 5
WORTH = 2.5
"""What a class must add for each of its lexemes, in log odds, unless it adds a large share of the whole."""
LARGE_SHARE = 0.03
LEAST_SHARE = 0.004
RELIABLE = 0.15
"""The least reliability of a class. Less is asked of a corpus so small that few words have kin in it."""


def select(index: Endings, candidates: list[Paradigm], company: Company) -> Bids | None:
    """The bids of the classes worth showing, if there are any."""
    if not candidates:
        return None
    bids = Bids(index, candidates)
    paying = _refitted(bids, _pruned(bids, admitted(bids)))
    if not (chosen := folded(index, paying)):
        return None
    bids = Bids(index, chosen)
    chosen = _refitted(bids, bids.auction(bids.joint))
    kinds = [declensions(index, company, paradigm) for paradigm in chosen]
    mixed = [paradigm for paradigm, parts in zip(chosen, kinds, strict=True) if len(parts) > 1]
    if mixed:
        chosen = _retried(index, kinds, _crowded_out(index, candidates, mixed), company)
    if not chosen:
        return None
    cells = np.array([cell for paradigm in chosen for cell in paradigm.cells])
    particles = clitics(
        index, max(chosen, key=lambda paradigm: paradigm.words * (len(paradigm.cells) >= RICH))
    )
    chosen = [without_borrowed(index, revised(index, one, cells, particles), chosen) for one in chosen]
    return Bids(index, chosen, company if mixed else None)


def _words_of(index: Endings, paradigms: list[Paradigm]) -> Mask:
    rows = [row for paradigm in paradigms for row in paradigm.forms.tolist()]
    return marked(index.splits.word[rows], index.vocabulary.size)


def _crowded_out(index: Endings, candidates: list[Paradigm], mixed: list[Paradigm]) -> list[Paradigm]:
    """The large candidates whose words went to a class of several kinds, as German `en.t.te` did."""
    taken = _words_of(index, mixed)
    return [
        one
        for one in candidates
        if one.words >= 2 * FEWEST
        and taken[index.splits.word[one.forms]].mean() >= 0.4
        and not any(np.isin(one.cells, old.cells).mean() >= 0.75 for old in mixed)
    ]


def _retried(
    index: Endings, kinds: list[list[Paradigm]], rivals: list[Paradigm], company: Company
) -> list[Paradigm]:
    """The classes once company has a say.

    The parts of a mixed class start without the lexemes that a rival explains whole, such as `Woche` and
    `Wochen`. A part that is then still large has proved itself, and need not pay its way.
    """
    theirs = _words_of(index, rivals)
    proven = []
    for part in (part for parts in kinds if len(parts) > 1 for part in parts):
        owner, rows = index.forms(part.stems)
        own = np.isin(index.splits.suffix[rows], part.cells) & ~theirs[index.splits.word[rows]]
        if len(stems := part.stems[np.unique(owner[own])]) >= FEWEST and len(part.cells) > 2:
            proven.append(implied_by(index, stems, part.cells[:2], part.cells))
    bids = Bids(index, proven + [parts[0] for parts in kinds if len(parts) == 1] + rivals, company)
    if not (chosen := _refitted(bids, _pruned(bids, np.ones(len(bids.paradigms), bool), len(proven)))):
        return []
    bids = Bids(index, chosen, company)
    return _refitted(bids, bids.auction(bids.joint))


def _pruned(bids: Bids, kept: Mask, exempt: int = 0) -> Cover:
    """The cover that remains when the classes that do not pay are dropped, the least successful first.

    The first `exempt` classes stay in any case.
    """
    cover = bids.auction(bids.of_classes(kept))
    success = total(bids.cls[cover.claims], size=len(kept)) / [paradigm.words for paradigm in bids.paradigms]
    for number in sorted(np.flatnonzero(kept).tolist(), key=success.__getitem__):
        others = kept & (np.arange(len(kept)) != number)
        rest = bids.without(cover, number, bids.of_classes(others))
        if number >= exempt and not _pays(bids, number, cover, rest):
            kept, cover = others, rest
    return cover


def _pays(bids: Bids, number: int, cover: Cover, rest: Cover) -> bool:
    paradigm, rows = bids.paradigms[number], bids.won_by(cover, number)
    lexemes = len(bids.index.distinct(rows))
    others, explained = rest.gains.sum(), len(cover.claims) / bids.index.vocabulary.size
    price = max(min(WORTH * lexemes, LARGE_SHARE * others), LEAST_SHARE * others, 5 * len(paradigm.cells))
    return bool(
        lexemes >= max(FEWEST_LEXEMES, len(paradigm.stems) / 5)
        and cover.gains.sum() - others >= price
        and _reliability(bids.index, rows) >= RELIABLE * np.clip(2.2 * explained, 0.6, 1)
    )


def _reliability(index: Endings, rows: Ints) -> float:
    """How often a word that ends like one of a class's words, down to the stem's last letter, is in it."""
    splits = index.splits
    rows = rows[splits.suffix[rows] > 0]
    alike = np.flatnonzero(marked(splits.suffix[rows], len(index.words))[splits.suffix])
    key, _ = numbered(splits.suffix[alike] * index.vocabulary.alphabet + index.edges[0][alike])
    weight = index.vocabulary.weights[splits.word[alike]]
    mine = marked(rows, len(splits))[alike]
    trusted = weight * mine * splits.trust[alike]
    share = (total(key, trusted)[key] - trusted) / (total(key, weight)[key] - weight + 2)
    return float(np.average(share[mine], weights=weight[mine]))


def _refitted(bids: Bids, cover: Cover) -> list[Paradigm]:
    """The classes that won lexemes, with the cells that those imply."""
    winners = {number: bids.paradigms[number] for number in np.unique(bids.cls[cover.claims]).tolist()}
    fresh = []
    for number, paradigm in winners.items():
        kindred = [
            other.cells
            for other in winners.values()
            if other is not paradigm
            and len(other.cells) >= RICH
            and np.isin(other.cells, paradigm.cells).sum() >= max(4, len(other.cells) / 3)
        ]
        anchors = paradigm.cells[paradigm.rates >= np.sort(paradigm.rates)[-2] / 2]
        stems = bids.index.distinct(bids.won_by(cover, number))
        vouched = np.concatenate([anchors, *kindred])
        fresh += parted(bids.index, implied_by(bids.index, stems, anchors, vouched))
    return fresh
