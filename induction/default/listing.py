"""Classes whose endings are few enough to list, as in Spanish, English or Russian."""

from __future__ import annotations

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from grammars.progress import Progress
from induction.default.alternants import with_alternants
from induction.default.arrays import Ints, Mask, highest, marked, numbered, total
from induction.default.candidates import candidates
from induction.default.citation import citation
from induction.default.company import NO_TEXT, Company, Text
from induction.default.cover import Bids
from induction.default.draft import MOST_SUGGESTED, Draft, Member
from induction.default.endings import Endings
from induction.default.lexemes import Lexicon, lexicon
from induction.default.paradigms import RICH, Paradigm
from induction.default.selection import select
from induction.default.standing import doubtful

RAREST_SUGGESTION = 0.004
"""The least share of a class's stems that an ending must be seen with, and three of them at least."""
DOUBT = 0.3
"""What is left of the confidence of a class that looks derivational, or of a function word's lexeme."""
FEWEST_IF_DOUBTFUL = 12
FUNCTION_WORD = 0.001
"""The least share of all the tokens that a function word has."""


class Listing(NamedTuple):
    drafts: list[Draft]
    overflow: float
    """For each word in a lexeme, how many more begin with a lexeme's stem and are in none."""


def listed_classes(index: Endings, progress: Progress, text: Text = NO_TEXT) -> Listing:
    progress("Finding endings that share stems", 0.0)
    paradigms = candidates(index)
    progress("Choosing classes", 0.4)
    company = Company(text, index.vocabulary)
    if not (bids := select(index, paradigms, company)):
        return Listing([], 0)
    progress("Gathering lexemes", 0.8)
    found = lexicon(bids)
    doubts = doubtful(bids)
    drafts = [
        _draft(bids, found, paradigm, claims, citation(index, company, paradigm), doubts[number])
        for number, paradigm in enumerate(bids.paradigms)
        if len(claims := found.claims[bids.cls[found.claims] == number])
        and not (doubts[number] and len(paradigm.stems) < FEWEST_IF_DOUBTFUL)
    ]
    splits, size = index.splits, index.vocabulary.size
    explained = marked(bids.word[found.claims], size)
    _, rows = index.forms(index.distinct(bids.row[found.claims]))
    kin = highest(splits.word[rows], splits.trust[rows], size).clip(0)
    overflow = kin[~explained].sum() / (kin[explained].sum() + 1)
    return Listing(with_alternants(_without_lemmas_as_stems(drafts), index.vocabulary.words), float(overflow))


def _draft(bids: Bids, found: Lexicon, paradigm: Paradigm, claims: Ints, cited: str, doubted: bool) -> Draft:
    index = bids.index
    lexeme, examples = numbered(bids.bid[claims])
    stems = index.splits[bids.row[claims[examples]]].stems()
    sightings = total(lexeme, index.vocabulary.weights[bids.word[claims]])
    confidence = found.confidence[bids.bid[claims[examples]]]
    confidence = np.where(_function_words(index, lexeme, bids.word[claims]), DOUBT, 1) * confidence
    forms: list[list[str]] = [[] for _ in stems]
    for number, ending in zip(lexeme.tolist(), index.splits[bids.row[claims]].suffixes(), strict=True):
        forms[number].append(stems[number] + ending)
    cells = index.spelled(paradigm.cells)
    rare = ~paradigm.core & (paradigm.shown >= max(RAREST_SUGGESTION, 3 / len(paradigm.stems)))
    suggested = index.spelled(paradigm.endings[rare][:MOST_SUGGESTED])
    several = (total(lexeme) > 1) & (confidence > 0)
    evenness = np.minimum(paradigm.evenness[paradigm.core], 1)
    sureness = np.sqrt(evenness.mean() * confidence[several].sum() / (several.sum() + 2))
    merit = sightings[several].sum() * sureness**2
    return Draft(
        [("", cell) for cell in cells],
        ("", cited),
        [("", ending) for ending in suggested],
        list(map(Member, stems, sightings.tolist(), confidence.tolist(), map(tuple, forms))),
        sureness * DOUBT if doubted else sureness,
        -1 / (1 + merit) if doubted else merit,
    )


def _function_words(index: Endings, lexeme: Ints, words: Ints) -> Mask:
    """The lexemes that are only a very common short word and one more, like `no` and `nos`.

    The longer the word, the more it must outnumber the other: `niet` does `niets`, but `año` not `años`.
    """
    vocabulary = index.vocabulary
    counts, length = vocabulary.counts[words], (vocabulary.ends - vocabulary.starts)[words]
    rest = total(lexeme, counts)[lexeme] - counts
    short = (length <= 2) | (length <= 5) & (counts >= length * rest)
    common = counts >= max(10, FUNCTION_WORD * vocabulary.counts.sum())
    return np.asarray((total(lexeme, short & common) > 0) & (total(lexeme) == 2))


def _without_lemmas_as_stems(drafts: list[Draft]) -> list[Draft]:
    """`comería` and `comerían` are rare cells of `comer`, and not a verb with the stem `comer`."""
    rich = [draft for draft in drafts if len(draft.cells) >= RICH and draft.citation[1]]
    lemmas = {m.stem + draft.citation[1] for draft in rich for m in draft.members if m.confidence}
    return [
        replace(draft, members=[m for m in draft.members if m.stem not in lemmas]) if draft in rich else draft
        for draft in drafts
    ]
