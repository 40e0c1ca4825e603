"""A made-up language with Spanish-like endings, and a text in it whose analyses are known."""

import random
from collections import Counter
from itertools import product

from fst_export import Analyzer, export
from grammars.edits.classes import set_status
from induction import Corpus, Row

VERB = {
    "ar": "NFIN",
    "a": "PRS;3;SG",
    "an": "PRS;3;PL",
    "ó": "PST;3;SG",
    "aron": "PST;3;PL",
    "aba": "IPFV;3;SG",
}
PARTICLES = {"de": "ADP", "en": "ADP", "y": "CONJ", "que": "CONJ", "muy": "ADV", "ya": "ADV"}

_STEMS = ["".join(letters) for letters in product("bcdfglmpt", "aeiou", "lmnrs", "bcdgpt")]
random.Random(0).shuffle(_STEMS)
VERBS, MASCULINE, FEMININE, UNSEEN = _STEMS[:60], _STEMS[60:110], _STEMS[110:160], _STEMS[160:170]


def verb(stem):
    return [Row(stem + "ar", stem + end, ("V", *tags.split(";"))) for end, tags in VERB.items()]


def noun(lemma, gender):
    return [Row(lemma, lemma, ("N", gender, "SG")), Row(lemma, lemma + "s", ("N", gender, "PL"))]


def _language():
    rng, rows, counts = random.Random(1), {}, Counter()
    tables = [
        *map(verb, VERBS),
        *(noun(x + "o", "MASC") for x in MASCULINE),
        *(noun(x + "e", "FEM") for x in FEMININE),
    ]
    for row in (row for table in tables for row in table if rng.random() < 0.85):
        rows[row.form], counts[row.form] = row, 1 + int(rng.expovariate(0.4))
    for word, pos in PARTICLES.items():
        rows[word], counts[word] = Row(word, word, (pos,)), 150
    return rows, Corpus(dict(counts.most_common()))


ROWS, CORPUS = _language()


def exported(grammar, folder, counts=CORPUS.counts):
    approved = set_status(
        grammar, [cls.id for cls in grammar.classes if cls.status != "rejected"], "approved"
    )
    return Analyzer(export(approved, folder, "test", counts=counts)[0])


def first(analyzer, word):
    best = analyzer.analyze(word, guess=True)[0]
    return Row(best.lemma, word, best.tags)
