"""The lexemes of the chosen classes, each with a confidence.

Most won several words in the auction. A word left over still founds a lexeme if it completes a table with a
word that another lexeme won (`casas`, when the verb took `casa`), or if it is good evidence by itself: nearly
every word in `-aron` that we can judge is an -ar verb, so `tildaron` is one too.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from induction.default.arrays import Floats, Ints, Mask, highest, marked, numbered, total, winners
from induction.default.cover import Bids, Cover
from induction.default.sisters import sisters, telling

GOOD_EVIDENCE = 0.8
"""The share of the words that end like a lone word that must be in its class."""
GOOD_EVIDENCE_IF_RICH = 0.9
LEAST_CONFIDENCE = 0.35
"""More is asked in a rich class, where one wrong lexeme predicts dozens of wrong forms."""
UNTOLD = 0.45
"""The most confidence in a lexeme with no form that tells its class from a sister class."""
SOUND = 0.02
"""The soundness below which a winning bid is no lexeme."""


class Lexicon(NamedTuple):
    claims: Ints
    """The forms of all the lexemes. A lexeme is a bid."""
    confidence: Floats
    """By bid. It is 0 for an unsound winner, which is kept only as evidence of a stem that changes."""


def lexicon(bids: Bids) -> Lexicon:
    soundness = _soundness(bids)
    wrong, untold = telling(bids)
    allowed = bids.joint[~wrong[bids.bid[bids.joint]]]
    cover = bids.auction(allowed)
    confidence = _confidence(bids, cover, allowed) * np.minimum(1, soundness / 0.3) ** 0.5
    sound = ((soundness >= SOUND) & ~_second_of_stem(bids, cover))[bids.bid[cover.claims]]
    sound &= (confidence[bids.bid[cover.claims]] >= LEAST_CONFIDENCE) | ~bids.rich[bids.cls[cover.claims]]
    claims = cover.claims[sound]
    confidence[bids.bid[cover.claims[~sound]]] = 0
    for find in (_completing, _lone):
        more, sureness = find(bids, claims)
        confidence[bids.bid[more]] = sureness
        claims = np.append(claims, more)
    return Lexicon(np.union1d(claims, cover.claims), np.where(untold, UNTOLD, 1) * confidence)


def _soundness(bids: Bids) -> Floats:
    """For each bid, the chance that a real lexeme seen as often would lack the telltale cells that it does.

    `tengo`, `tenga` and `tengan` would be an -ar verb, but one so common should show `-ar`, `-ado` or `-ó`.
    """
    index = bids.index
    skipped = np.ones(len(bids.word))
    for number, paradigm in enumerate(bids.paradigms):
        own = paradigm.shown[paradigm.core] * len(paradigm.stems) / index.words[paradigm.cells]
        telltale = (own >= 0.4 * own.max()) & bids.rich[number]
        before = np.ones(len(index.words))
        before[paradigm.cells[telltale]] = np.cumsum(paradigm.rates[telltale]) - paradigm.rates[telltale]
        mine = bids.cls == number
        skipped[mine] = before[index.splits.suffix[bids.row[mine]]].clip(max=paradigm.rates[telltale].sum())
    sightings = total(bids.bid, index.vocabulary.weights[bids.word])
    return np.asarray((1 + highest(bids.bid, -skipped, bids.size)) ** sightings)


def _second_of_stem(bids: Bids, cover: Cover) -> Mask:
    """The bids that won the leavings of their own stem in a sister class, as `comir` does after `comer`."""
    related = sisters(bids.paradigms)
    stem, _ = numbered(bids.index.splits.stem[bids.row[cover.claims]])
    best = cover.claims[winners(stem, cover.gains[bids.bid[cover.claims]])][stem]
    second = (bids.bid[best] != bids.bid[cover.claims]) & related[bids.cls[cover.claims], bids.cls[best]]
    return marked(bids.bid[cover.claims[second]], bids.size)


def _confidence(bids: Bids, cover: Cover, allowed: Ints) -> Floats:
    """For each winning bid, its odds against every other account of the same words."""
    owner = np.full(bids.index.vocabulary.size, -1)
    owner[bids.word[cover.claims]] = bids.bid[cover.claims]
    claims = allowed[owner[bids.word[allowed]] >= 0]
    account, examples = numbered(owner[bids.word[claims]] * bids.size + bids.bid[claims])
    winner = owner[bids.word[claims[examples]]]
    rivals = np.exp(np.minimum(bids.gains(claims, account) - cover.gains[winner], 30))
    return 1 / np.maximum(total(winner, rivals, bids.size) + np.exp(-cover.gains), 1)


def _unclaimed(bids: Bids, claims: Ints) -> Ints:
    return np.flatnonzero(~marked(bids.word[claims], bids.index.vocabulary.size)[bids.word])


def _completing(bids: Bids, won: Ints) -> tuple[Ints, Floats]:
    gains = bids.offers
    complete = (total(bids.bid, bids.rate) >= 0.9) & (gains > 1) & ~marked(bids.bid[won], bids.size)
    free = _unclaimed(bids, won)
    free = free[complete[bids.bid[free]] & ~bids.rich[bids.cls[free]]]
    best = bids.bid[free[winners(bids.word[free], gains[bids.bid[free]])]]
    claims = np.flatnonzero(marked(best, bids.size)[bids.bid])
    return claims, 0.8 / (1 + np.exp(1 - gains[bids.bid[claims]]))


def _lone(bids: Bids, won: Ints) -> tuple[Ints, Floats]:
    index = bids.index
    vocabulary, mine = index.vocabulary, marked(won, len(bids.word))
    # A rare word without kin says little against a class: its kin may just be missing from the corpus.
    against = np.maximum(1 - vocabulary.counts**-0.5, 0.15)
    against[bids.word[won]] = 1
    weight = against[bids.word]
    cell, _ = numbered(index.splits.suffix[bids.row] * len(bids.paradigms) + bids.cls)
    share = np.zeros(len(cell))
    for context in (0, *(edge[bids.row] for edge in index.edges)):
        key, _ = numbered(cell + (cell.max() + 1) * context)
        share = (total(key, mine)[key] + 3 * share) / (total(key, weight)[key] + 3)
    free = _unclaimed(bids, won)
    share = share[free] * index.splits.trust[bids.row[free]]
    # A common word with no kin, such as `salazar`, is no verb: its other forms would have been seen.
    alone = bids.rate[free] ** (vocabulary.weights[bids.word[free]] - 1) >= 0.1
    good = (
        alone
        & (share >= np.where(bids.rich[bids.cls[free]], GOOD_EVIDENCE_IF_RICH, GOOD_EVIDENCE))
        & (np.bincount(bids.bid)[bids.bid[free]] == 1)
    )
    best = winners(bids.word[free[good]], share[good])
    return free[good][best], share[good][best] ** 2
