"""Classes whose endings are few enough to list, as in Spanish, English or Russian."""

from __future__ import annotations

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from grammars.progress import Progress
from induction.default.alternants import with_alternants
from induction.default.arrays import Ints, highest, marked, numbered, total
from induction.default.candidates import candidates
from induction.default.cover import Bids
from induction.default.draft import MOST_SUGGESTED, Draft, Member
from induction.default.endings import Endings
from induction.default.lexemes import Lexicon, lexicon
from induction.default.paradigms import RICH, Paradigm
from induction.default.selection import select
from induction.default.vocabulary import usage

RAREST_SUGGESTION = 0.004
"""The least share of a class's stems that an ending must be seen with, and three of them at least."""


class Listing(NamedTuple):
    drafts: list[Draft]
    overflow: float
    """For each word in a lexeme, how many more begin with a lexeme's stem and are in none."""


def listed_classes(index: Endings, progress: Progress) -> Listing:
    progress("Finding endings that share stems", 0.0)
    paradigms = candidates(index)
    progress("Choosing classes", 0.4)
    paradigms = select(index, paradigms)
    if not paradigms:
        return Listing([], 0)
    progress("Gathering lexemes", 0.8)
    bids = Bids(index, paradigms)
    found = lexicon(bids)
    drafts = [
        _draft(bids, found, paradigm, claims)
        for number, paradigm in enumerate(paradigms)
        if len(claims := found.claims[bids.cls[found.claims] == number])
    ]
    splits, size = index.splits, index.vocabulary.size
    explained = marked(bids.word[found.claims], size)
    _, rows = index.forms(index.distinct(bids.row[found.claims]))
    kin = highest(splits.word[rows], splits.trust[rows], size).clip(0)
    overflow = kin[~explained].sum() / (kin[explained].sum() + 1)
    return Listing(with_alternants(_without_lemmas_as_stems(drafts), index.vocabulary.words), float(overflow))


def _draft(bids: Bids, found: Lexicon, paradigm: Paradigm, claims: Ints) -> Draft:
    index = bids.index
    lexeme, examples = numbered(bids.bid[claims])
    stems = index.splits[bids.row[claims[examples]]].stems()
    tokens = usage(lexeme, index.vocabulary.counts[bids.word[claims]])
    confidence = found.confidence[bids.bid[claims[examples]]]
    forms: list[list[str]] = [[] for _ in stems]
    for number, ending in zip(lexeme.tolist(), index.splits[bids.row[claims]].suffixes(), strict=True):
        forms[number].append(stems[number] + ending)
    cells = index.spelled(paradigm.cells)
    rare = ~paradigm.core & (paradigm.shown >= max(RAREST_SUGGESTION, 3 / len(paradigm.stems)))
    suggested = index.spelled(paradigm.endings[rare][:MOST_SUGGESTED])
    several = (total(lexeme) > 1) & (confidence > 0)
    evenness = np.minimum(paradigm.evenness[paradigm.core], 1)
    sureness = np.sqrt(evenness.mean() * confidence[several].sum() / (several.sum() + 2))
    sightings = total(lexeme, index.vocabulary.weights[bids.word[claims]])[several].sum()
    return Draft(
        [("", cell) for cell in cells],
        ("", _citation(index, paradigm, cells)),
        [("", ending) for ending in suggested],
        list(map(Member, stems, tokens.tolist(), confidence.tolist(), map(tuple, forms))),
        sureness,
        sightings * sureness**2,
    )


def _without_lemmas_as_stems(drafts: list[Draft]) -> list[Draft]:
    """`comería` and `comerían` are rare cells of `comer`, and not a verb with the stem `comer`."""
    rich = [draft for draft in drafts if len(draft.cells) >= RICH and draft.citation[1]]
    lemmas = {m.stem + draft.citation[1] for draft in rich for m in draft.members if m.confidence}
    return [
        replace(draft, members=[m for m in draft.members if m.stem not in lemmas]) if draft in rich else draft
        for draft in drafts
    ]


def _citation(index: Endings, paradigm: Paradigm, cells: list[str]) -> str:
    """The bare stem if it is a cell. Else a short and common cell, or in a rich table a telltale base."""
    if "" in cells:
        return ""
    shown, rich = paradigm.shown[paradigm.core], len(cells) >= RICH
    common = np.flatnonzero(shown >= (0.4 if rich else 0.6) * shown[0]).tolist()
    if not rich:
        return cells[min(common, key=lambda place: (len(cells[place]), -paradigm.rates[place]))]

    def fitness(place: int) -> float:
        built_on_it = sum(cell.startswith(cells[place]) for cell in cells)
        return float(built_on_it * shown[place] ** 2 / index.words[paradigm.cells[place]])

    return cells[max(common, key=fitness)]
