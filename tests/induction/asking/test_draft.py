"""What a typed line stands for."""

import pytest

from induction.asking import Candidate
from induction.asking.draft import Draft
from induction.asking.labels import Labels

UNIMORPH = ["V;PST;3;SG", "V;PRS;3;SG", "V;PRS;1;PL", "N;FEM;SG", "N;MASC;PL", "ADP"]
UNIVERSAL = ["NOUN;Case=Nom;Number=Sing", "VERB;Aspect=Imp;Number=Sing", "VERB;Mood=Imp;Number=Plur"]


def first(line, word="muestran", guess="muestrar V;PRS;3;SG", labels=UNIMORPH):
    lemma, tags = guess.split()
    best = Candidate(lemma, tuple(tags.split(";")), 0.8)
    in_use = Labels(tuple(label.split(";")) for label in labels)
    draft = Draft(word, [best], lambda own: [best._replace(lemma=own or lemma)], in_use)
    return " | ".join(f"{lemma} {';'.join(tags)}" for lemma, tags in draft.options(line)[0])


@pytest.mark.parametrize(
    ("line", "answer"),
    [
        ("pl", "muestrar V;PRS;3;PL"),
        ("past pl", "muestrar V;PST;3;PL"),
        ("1pst", "muestrar V;PST;1;SG"),
        ("fut", "muestrar V;FUT;3;SG"),
        ("-sg", "muestrar V;PRS;3"),
        ("n", "muestrar N;FEM;SG"),
        ("mostrar", "mostrar V;PRS;3;SG"),
        ("mostrar pl", "mostrar V;PRS;3;PL"),
        ("V;PRS;3;PL", "muestrar V;PRS;3;PL"),
    ],
)
def test_what_is_right_need_not_be_typed(line, answer):
    assert first(line) == answer


@pytest.mark.parametrize(
    "line",
    ["ir V;PST", "a ADP", "mostrar V", "pl N;PL", "mostrar verb;odd", "y CCONJ", "ir V;PST | ser V;PST"],
)
def test_a_whole_answer_is_taken_as_it_stands(line):
    assert first(line) == line


def test_named_features_are_found_by_their_values_or_their_names():
    guess = {"word": "evden", "guess": "ev " + UNIVERSAL[0], "labels": UNIVERSAL}
    assert first("abl", **guess) == "ev NOUN;Case=Abl;Number=Sing"
    assert first("Case=Odd", **guess) == "ev NOUN;Case=Odd;Number=Sing"
    assert first("v m=i", **guess) == "ev " + UNIVERSAL[2]


def test_with_no_labels_in_use_a_persons_own_tags_come_first():
    assert first("mostrar v pres", labels=[]) == "mostrar v;pres"


def test_clitics_are_taken_as_they_are_typed():
    assert first("mostrar pl =se =lo") == "mostrar V;PRS;3;PL;=se;=lo"
    assert first("=se") == "muestrar V;PRS;3;SG;=se"
    assert first("ir V;PST | dar V;IMP;=me") == "ir V;PST | dar V;IMP;=me"
    assert first("dar VERB Mood=Imp =se", labels=UNIVERSAL) == "dar VERB;Mood=Imp;=se"
    assert first("homme N;SG;l'=", word="l'homme") == "homme N;SG;l'="
