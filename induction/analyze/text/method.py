"""The two stages, in order."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from itertools import chain, islice, pairwise
from typing import NamedTuple

import numpy as np

from grammars.model import Affixes
from grammars.progress import Progress, portion, silent
from induction.analyze.given import Given
from induction.analyze.text.inflection.mixture import Mixture
from induction.analyze.text.inflection.search import find_classes
from induction.analyze.text.inflection.splits import Splits
from induction.analyze.text.inflection.typology import inflecting_sides, is_open
from induction.analyze.text.morphs.model import cut_words
from induction.analyze.text.morphs.spelling import Spelling
from induction.analyze.text.parameters import DEFAULTS, Parameters
from induction.analyze.text.writing.assembly import assemble, draft
from induction.analyze.text.writing.citation import shipped_weights
from induction.arrays import Ints, firsts, spread
from induction.letters import Letters
from induction.proposal import Proposal
from induction.readers.corpus import Corpus

MOST_WORDS = 150_000
"""The commonest words that are analyzed, which bounds the memory."""

_MIXER = np.uint64(0xD6E8FEB86659FD93)


class Analysis(NamedTuple):
    """What the two stages found, before any class is written down."""

    model: Mixture
    letters: Letters
    sides: Affixes
    is_open: bool


def induce(
    corpus: Corpus,
    sides: Affixes | None = None,
    given: Mapping[str, Given] | None = None,
    progress: Progress = silent,
    parameters: Parameters = DEFAULTS,
) -> Proposal:
    """The corpus's classes. `given` analyses are held fixed, and count as words of the corpus."""
    found = analyze(corpus, sides, given, portion(progress, 0, 0.85), parameters)
    if not found:
        return Proposal((), affixes=sides or "suffix")
    progress("Writing the classes", 0.85)
    pairs = neighbours(corpus, found, parameters)
    classes = draft(found.model, found.letters, found.is_open, pairs, parameters, shipped_weights())
    notices = [f"Only the {MOST_WORDS:,} commonest words were searched."] * (len(corpus.counts) > MOST_WORDS)
    return replace(assemble(found.model, classes, parameters), affixes=found.sides, notices=tuple(notices))


def analyze(
    corpus: Corpus,
    sides: Affixes | None = None,
    given: Mapping[str, Given] | None = None,
    progress: Progress = silent,
    parameters: Parameters = DEFAULTS,
) -> Analysis | None:
    """Cut the words into morphs, and sort them into lexemes and classes. None if there is no word to cut."""
    given = given or {}
    counts = {word: corpus.counts[word] for word in _commonest_first(corpus.counts, parameters)[:MOST_WORDS]}
    counts |= {word: 1 for word in given if word not in counts}
    letters = Letters(corpus.orthography, counts)
    words = [word for word in counts if 0 < len(letters.coded[word]) <= parameters.longest_word]
    if not words:
        return None
    fixed = {
        number: own
        for number, word in enumerate(words)
        if word in given and (own := given[word].in_letters(corpus.orthography.split(word)))
    }
    tokens = np.array([counts[word] for word in words], float).clip(1)
    morphs = cut_words(
        Spelling([letters.coded[word] for word in words]), fixed, parameters, portion(progress, 0, 0.4)
    )
    sides = sides or inflecting_sides(morphs, tokens, parameters)
    splits = Splits(morphs, tokens, (sides != "suffix", sides != "prefix"), fixed, parameters)
    stacking = is_open(splits, parameters)
    model = find_classes(splits, stacking, parameters, portion(progress, 0.5, 1))
    return Analysis(model, letters, sides, stacking)


def neighbours(corpus: Corpus, found: Analysis, parameters: Parameters) -> Ints:
    """Two rows, with the numbers of each two words that stand side by side. A word list has none."""
    numbers = {found.letters.decode(word): n for n, word in enumerate(found.model.splits.spelling.words)}
    pairs = set(islice(chain.from_iterable(map(pairwise, corpus.sentences())), parameters.neighbours))
    known = [(numbers[one], numbers[other]) for one, other in pairs if one in numbers and other in numbers]
    return np.array(sorted(known), np.int64).reshape(-1, 2).T


def _commonest_first(counts: Mapping[str, int], parameters: Parameters) -> list[str]:
    """The words in an order in which any number of the first are a fair sample.

    Affixes and classes are searched for among the first words. In a word list with no counts, alphabetical
    order would show them only the words in `a`. So equally common words go by the least hash of any few
    letters in them (MinHash), which is as good as random but keeps the forms of one root together.
    """
    words = [word for word in counts if word]
    if not words:
        return []
    spelling = Spelling(words)
    word, offset = spread(np.maximum(spelling.lengths - parameters.family, 0) + 1)
    start = spelling.starts[word] + offset
    hashes = spelling.fingerprints(start, np.minimum(start + parameters.family, spelling.ends[word]))
    tokens = np.array([counts[word] for word in words])
    least = np.minimum.reduceat(hashes * _MIXER, firsts(word))
    return [words[number] for number in np.lexsort((least, -tokens)).tolist()]
