"""Classes that look like derivation or like scraps of better classes, and cells that are another class's.

The *reach* of a cell is how often a word that ends like its words is in the class. Most Spanish words in
`-ón` have a plural in `-ones`, but few in `-al` have an adverb in `-almente`. Inflection has a wide reach and
short endings, so each class is measured in both against the corpus's other classes.
"""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from induction.default.arrays import Floats, Ints, Mask, marked, total
from induction.default.cover import Bids
from induction.default.endings import Endings
from induction.default.paradigms import RICH, Paradigm

LONG = 1.35
FAR_TOO_LONG = 2.6
"""The length of a class's endings, beside the usual, that raises a doubt and that settles it."""
DERIVED = 0.27
DERIVED_IF_RICH = 0.1
"""The least that a class's reach, over the square of its endings' length, may be beside the usual."""
SCRAP = 0.15
"""The least that a pair's reach, times the share of its words that no larger class explains, may be."""


def reach(index: Endings, paradigm: Paradigm, cells: Ints) -> Floats:
    """The reach of each cell. Words end alike if their stems' last two letters are the same too."""
    splits, shares = index.splits, []
    own = marked(splits.stem[paradigm.stems], len(splits))
    for cell in cells:
        rows = index.with_endings(np.array([cell]))
        edge, mine = index.edges[1][rows], own[splits.stem[rows]]
        # A common word says more: its other forms would have been seen.
        weight = index.vocabulary.weights[splits.word[rows]] ** 2 * splits.trust[rows]
        share = (total(edge, weight * mine)[edge] - weight) / (total(edge, weight)[edge] - weight + 1)
        shares.append(share[mine].sum() / max(1, mine.sum()))
    return np.array(shares)


def without_borrowed(index: Endings, paradigm: Paradigm, others: list[Paradigm]) -> Paradigm:
    """A small paradigm without the table of a larger class that its stems only happen to be in.

    Dutch `actie-f` and `actie-ve` are an adjective. `actie` and `actie-s` are a noun of the class `Ø.s`.
    """
    for other in others:
        theirs = np.isin(paradigm.cells, other.cells)
        inside = theirs.sum() == len(other.cells) and not theirs[:2].any()
        if inside and len(theirs) < RICH and len(other.stems) > len(paradigm.stems):
            reaches = reach(index, paradigm, paradigm.cells)
            if reaches[theirs].max() < reaches[:2].min() / 4:
                core = paradigm.core & ~np.isin(paradigm.endings, other.cells)
                return replace(
                    paradigm, core=core, rates=paradigm.rates[~theirs] / paradigm.rates[~theirs].sum()
                )
    return paradigm


def doubtful(bids: Bids) -> Mask:
    """For each class, whether it is unlikely to be an inflection class."""
    index, paradigms = bids.index, bids.paradigms
    sizes = np.array([paradigm.words for paradigm in paradigms])
    reaches = np.array([reach(index, paradigm, paradigm.cells[:2]).min() for paradigm in paradigms]) + 1e-9
    lengths = np.array([_length(index, paradigm) for paradigm in paradigms])
    reaches /= np.average(reaches, weights=sizes)
    lengths /= np.average(lengths, weights=sizes)
    tables = [set(index.spelled(paradigm.cells)) for paradigm in paradigms]
    viable = bids.joint[bids.offers[bids.bid[bids.joint]] > 1]
    explained, doubts = np.zeros(index.vocabulary.size, bool), np.zeros(len(paradigms), bool)
    for number in np.argsort(-sizes, kind="stable"):
        paradigm = paradigms[number]
        news = 1 - explained[index.splits.word[paradigm.forms]].mean()
        least = DERIVED_IF_RICH if len(paradigm.cells) >= RICH else DERIVED
        doubts[number] = explained.any() and (
            lengths[number] > FAR_TOO_LONG
            or (lengths[number] > LONG and reaches[number] / lengths[number] ** 2 < least)
            or (len(paradigm.cells) == 2 and reaches[number] * news < SCRAP)
            or (len(paradigm.cells) < RICH and _inflects_again(index, paradigm, tables))
        )
        explained[bids.word[viable[bids.cls[viable] == number]]] = True
    return doubts


def _length(index: Endings, paradigm: Paradigm) -> float:
    """The letters in an average ending that is not empty."""
    lengths = np.array(list(map(len, index.spelled(paradigm.cells))))
    return float(np.average(lengths, weights=paradigm.rates * (lengths > 0)))


def _inflects_again(index: Endings, paradigm: Paradigm, tables: list[set[str]]) -> bool:
    """Whether much of a class is one long ending with another class's endings on it: `-ing`, `-ing-en`."""
    cells = index.spelled(paradigm.cells)
    for base in (cell for cell in cells if len(cell) > 2):
        built = [cell.startswith(base) for cell in cells]
        rest = {cell.removeprefix(base) for cell in cells if cell.startswith(base)}
        if rest in tables and paradigm.rates[built].sum() >= 0.4:
            return True
    return False
