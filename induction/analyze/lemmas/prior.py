"""What the text method makes of each word with no answers: a prior that matters most while answers are few.

It is found from the corpus alone, so what is believed depends on the answers and not on a grammar's history.
"""

from __future__ import annotations

from collections.abc import Sequence
from itertools import accumulate, islice
from typing import NamedTuple
from weakref import WeakKeyDictionary

import numpy as np

from grammars.progress import Progress, silent
from induction.analyze.lemmas.hashing import Strings
from induction.analyze.lemmas.parameters import INDUCTION, MOST_INDUCED
from induction.analyze.text.method import Analysis, analyze
from induction.analyze.text.writing.assembly import vocabulary_of
from induction.analyze.text.writing.citation import citation, shipped_weights
from induction.analyze.text.writing.lexicon import lexicon
from induction.analyze.text.writing.tables import shown
from induction.arrays import Floats, Ints
from induction.readers.corpus import Corpus


class Induced(NamedTuple):
    """By word."""

    lexeme: int
    cls: int
    """From 1. A word that does not inflect is in class 0."""
    start: int
    end: int
    """Those of its stem."""
    confidence: float


class Analyses(NamedTuple):
    words: dict[str, Induced]
    citations: list[tuple[str, str]]
    """By class, what stands before and after the stem in a lemma."""
    cuts: dict[str, Floats]
    """Two rows for each word: the chance that a prefix ends at each offset, and that a suffix starts."""


NONE = Analyses({}, [("", "")], {})

_found: WeakKeyDictionary[Corpus, Analyses] = WeakKeyDictionary()


def analyses(corpus: Corpus, progress: Progress = silent) -> Analyses:
    """Those of the commonest words. They are kept for as long as the corpus is."""
    if corpus not in _found:
        common = Corpus(dict(islice(corpus.counts.items(), MOST_INDUCED)), corpus.orthography)
        found = analyze(common, progress=progress, parameters=INDUCTION)
        _found[corpus] = _by_word(found) if found else NONE
    return _found[corpus]


def _by_word(found: Analysis) -> Analyses:
    result = Analyses({}, [("", "")], {})
    splits, decode = found.model.splits, found.letters.decode
    vocabulary = vocabulary_of(splits, found.letters, shipped_weights())
    words = list(map(decode, vocabulary.words))
    for word, coded, start in zip(words, vocabulary.words, splits.spelling.starts.tolist(), strict=True):
        result.cuts[word] = cuts = splits.morphs.cuts[:, start : start + len(coded) + 1]
        if word != coded:
            result.cuts[word] = np.zeros((2, len(word) + 1))
            result.cuts[word][:, list(accumulate((len(decode(x)) for x in coded), initial=0))] = cuts
    for entries in lexicon(found.model, INDUCTION.sure_open[0], INDUCTION):
        if frames := shown(entries):
            cited = citation(entries, frames, vocabulary, INDUCTION, (lambda x: x) if found.is_open else None)
            result.citations.append((decode("".join(cited.best[0])), decode("".join(cited.best[1]))))
            for entry in entries:
                lexeme, cls, size = len(result.words), len(result.citations) - 1, len(decode(entry.stem))
                for number, (before, _) in entry.forms:
                    start = len(decode("".join(before)))
                    result.words[words[number]] = Induced(lexeme, cls, start, start + size, entry.confidence)
    return result


class Prior:
    """The analyses of some words, as columns. A word that has none is a lexeme of its own, in class 0."""

    def __init__(self, found: Analyses, words: Strings) -> None:
        rows: Sequence[tuple[float, ...]] = [
            found.words.get(word) or (len(found.words) + number, 0, 0, len(word), 0)
            for number, word in enumerate(words.texts)
        ]
        columns = np.array(rows, np.float64).reshape(-1, 5).T
        self.lexeme: Ints
        self.lexeme, self.cls, self.start, self.end = columns[:4].astype(np.int64)
        self.confidence: Floats = columns[4]
        self.citations = found.citations
        cuts = (found.cuts[x] if x in found.cuts else np.zeros((2, len(x) + 1)) for x in words.texts)
        self.cuts: Floats = np.hstack([np.zeros((2, 0)), *cuts])
        """As `Analyses.cuts`, by the places of `words.offsets`."""
