"""The development languages, each answered in several ways, for fitting the lemma ranker and the tagger.

Some lessons have few answers and some many; as `ask` lists them and at random; with a dictionary and without.
"""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from itertools import islice
from pathlib import Path
from typing import NamedTuple

import numpy as np

from benchmarks.proposals import corpus
from benchmarks.treebanks import DEVELOPMENT, Treebank
from grammars.model import Grammar, Word
from induction import Row, Scorer
from induction.analyze.lemmas.beliefs import Answer
from induction.analyze.lemmas.vocabulary import Vocabulary
from induction.readers.corpus import Corpus
from induction.readers.tables import read_tables

GLOSSED = ("ddo-tsez", "nyb-nyangbo")
"""Besides the treebanks: languages with prefixes, whose lemmas are roots and whose tags are glosses."""

ASKED = (3, 25, 75, 125, 250, 500)
DRAWN = ((4, 0.0), (0, 0.5), (40, 0.3), (150, 0.0), (1200, 0.0))
"""How many words are drawn at random, and the share of the lemmas that a dictionary has."""


class Language(NamedTuple):
    name: str
    corpus: Corpus
    gold: dict[str, Row]


class Lesson(NamedTuple):
    name: str
    vocabulary: Vocabulary
    answers: list[Answer]
    headwords: dict[str, list[str]]
    gold: list[Row | None]
    worth: np.ndarray
    """`gold` and `worth` are by word. Common words matter more, and names less."""


def languages(data: Path) -> Iterator[Language]:
    for name in DEVELOPMENT:
        treebank = Treebank(data, name)
        yield Language(name, treebank.corpus, treebank.answers)
    for name in GLOSSED:
        source, rows = corpus(data, name), defaultdict(Counter)
        fold = source.orthography.normalize
        for lemma, form, tags in read_tables([data / "gold" / f"{name}.analyses.tsv"]):
            rows[fold(form)][Row(fold(lemma), fold(form), tags)] += 1
        yield Language(name, source, {x: rows[x].most_common(1)[0][0] for x in source.counts if x in rows})


def asked(language: Language) -> list[str]:
    """The words that the present weights would ask about."""
    words = list(language.gold)[:25]
    for size in (35, 40, 150, 250):
        said = (Word(x.form, x.lemma, x.tags) for x in map(language.gold.__getitem__, words))
        scorer = Scorer(Grammar(orthography=language.corpus.orthography, words=tuple(said)), language.corpus)
        words += islice(filter(language.gold.__contains__, scorer.questions()), size)
    return words


def lessons(language: Language, questions: Sequence[str], rng: np.random.Generator) -> Iterator[Lesson]:
    yield from (_lesson(language, questions[:size], 0, rng) for size in ASKED)
    words = list(language.gold)
    counts = np.array([language.corpus.counts[word] for word in words])
    for size, share in DRAWN:
        drawn = np.argsort(rng.exponential(size=len(words)) / counts ** (1.3 if size > 10 else 0.3))[:size]
        yield _lesson(language, [words[n] for n in drawn], share, rng)


def _lesson(language: Language, words: Sequence[str], share: float, rng: np.random.Generator) -> Lesson:
    gold = language.gold
    lemmas = {x.lemma: [x.tags[0]] for x in gold.values() if x.tags[0] != "PROPN" and x.lemma.isalpha()}
    headwords = {
        x: parts * (language.name not in GLOSSED) for x, parts in lemmas.items() if rng.random() < share
    }
    vocabulary = Vocabulary(language.corpus, [*words, *headwords])
    rows = [gold.get(word) for word in vocabulary.words]
    worth = np.array([0 if not row else 0.3 if row.tags[0] in ("PROPN", "X") else 1 for row in rows])
    answers = [(word, gold[word].lemma, gold[word].tags) for word in words]
    return Lesson(
        language.name, vocabulary, answers, headwords, rows, worth * np.sqrt(vocabulary.counts.clip(0, 16))
    )
