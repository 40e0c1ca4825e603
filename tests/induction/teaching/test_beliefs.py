"""Lemmas and tags from a few answers, in a made-up language whose verbs stack three prefixes."""

import random
from collections import Counter
from itertools import product

import numpy as np
import pytest

from induction.analyze.lemmas.beliefs import Beliefs
from induction.analyze.lemmas.network import Inputs, shipped
from induction.analyze.lemmas.tagsets import Tagsets
from induction.analyze.lemmas.vocabulary import Vocabulary
from induction.readers.corpus import Corpus

SUBJECTS, TENSES = {"ni": "S1", "u": "S2", "wa": "S3"}, {"li": "PST", "ta": "FUT", "me": "PRF"}
OBJECTS = {"": (), "ku": ("O2",), "zi": ("O3",)}
DICE = random.Random(0)
ROOTS = sorted(
    {"".join(DICE.choice(x) for x in ("bdfghps", "aeiou", "bdgnrsv", "aeiou", "dgrs")) for _ in range(60)}
)
GOLD = {
    subject + tense + thing + root + "a": (
        root + "a",
        ("V", SUBJECTS[subject], TENSES[tense], *OBJECTS[thing]),
    )
    for root, subject, tense, thing in product(ROOTS, SUBJECTS, TENSES, OBJECTS)
}
CORPUS = Corpus(dict(Counter(DICE.choices(list(GOLD), k=900)).most_common()))


def believed(words):
    answers = [(word, *GOLD[word]) for word in words]
    return [x for x in Beliefs(Vocabulary(CORPUS, words), answers, {}).all() if not x.taught]


def test_three_answers_give_most_lemmas_and_claim_few_tags():
    beliefs = believed(list(CORPUS.counts)[:3])
    assert np.mean([x.lemma == GOLD[x.word][0] for x in beliefs]) > 0.8
    wrong = [x.tag_chance for x in beliefs if x.tags != GOLD[x.word][1]]
    assert np.mean(wrong) < 0.3


def test_a_cell_that_no_answer_has_is_composed():
    hidden = ("V", "S3", "FUT", "O2")
    beliefs = believed([word for word in CORPUS.counts if GOLD[word][1] != hidden][:80])
    assert np.mean([(x.lemma, x.tags) == GOLD[x.word] for x in beliefs]) > 0.9
    assert np.mean([x.tags == hidden for x in beliefs if GOLD[x.word][1] == hidden]) > 0.8


def test_composed_sets_keep_their_order_and_one_value_of_each_feature():
    given = [("N", "SG", "NOM"), ("N", "PL", "NOM"), ("N", "SG", "LOC"), ("N", "SG", "POSS", "NOM"), ("ADV",)]
    composed = set(Tagsets(given).sets) - set(given)
    assert {("N", "PL", "LOC"), ("N", "PL", "POSS", "NOM"), ("N", "SG", "POSS", "LOC")} <= composed
    assert all(len({"SG", "PL"} & {*tags}) == len({"NOM", "LOC"} & {*tags}) == 1 for tags in composed)


def test_weights_are_found_by_name_and_refuse_other_features():
    network = shipped("ranker")[0]
    names = list(network.inputs)
    values = np.random.default_rng(0).random((len(names), 3), np.float32)
    scores = network.scores(Inputs(names, values))
    assert network.scores(Inputs(names[::-1], values[::-1])) == pytest.approx(scores, abs=1e-3)
    with pytest.raises(ValueError, match="another"):
        network.scores(Inputs(["another", *names[1:]], values))
