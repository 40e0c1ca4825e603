from dataclasses import replace
from itertools import product
from pathlib import Path
from random import Random

import pytest

import grammars
from grammars.axes import cell_key, gaps, layout, short
from grammars.file import load
from grammars.model import Cell, Grammar, InflectionClass, Lexeme, Word
from grammars.paradigms import Paradigm, position_chart
from tests.samples import ending

SWAHILI = load(Path(grammars.__file__).with_name("examples") / "swahili.morph.toml")


def labels(text):
    return [tuple(label.split(";")) for label in text.split()]


def crossed(*features):
    return [tuple(";".join(tags).split(";")) for tags in product(*map(str.split, features))]


@pytest.mark.parametrize(
    ("given", "rows", "columns"),
    [
        (crossed("V", "PST PRS", "3 1 2", "PL SG"), "1 SG,2 SG,3 SG,1 PL,2 PL,3 PL", "PRS,PST"),
        (crossed("V", "3pl 1sg", "fut pst"), "1sg,2sg,3sg,1pl,2pl,3pl", "pst,fut"),
        (crossed("NOUN", "Case=Gen Case=Nom", "Number=Plur Number=Sing", "Person=3"), "Nom,Gen", "Sing,Plur"),
        (
            crossed("VERB", "Number=Sing", "Person=3", "Tense=Past Tense=Pres"),
            "1 Sing,2 Sing,3 Sing,1 Plur,2 Plur,3 Plur",
            "Pres,Past",
        ),
        (crossed("ADJ", "FEM MASC", "PL SG"), "MASC,FEM", "SG,PL"),
        (crossed("now then", "me you her"), "me,you,her", "now,then"),
        (labels("N N;PL N;LOC N;PL;LOC N;DAT"), ",DAT,LOC", ",PL"),
    ],
)
def test_the_axes_come_from_the_tags(given, rows, columns):
    (block,) = layout(given)
    assert (",".join(map(short, block.rows)), ",".join(map(short, block.columns))) == (rows, columns)


def test_a_gap_is_labelled_as_its_neighbours_are():
    missing = gaps(labels("V;PRS;3;SG V;PRS;3;PL V;PST;3;SG V;NFIN"))
    assert len(missing) == 9
    assert {("V", "PRS", "1", "SG"), ("V", "PST", "3", "PL")} < set(missing)


def test_the_order_of_tags_tells_only_subject_from_object():
    assert cell_key(("V", "PST", "3", "SG")) == cell_key(("SG", "3", "V", "PST"))
    assert cell_key(("V", "1SG", "3PL")) != cell_key(("V", "3PL", "1SG"))


def test_every_label_stands_in_a_table_that_fits():
    chance = Random(1)
    pool = labels("V;N;1;2;3;SG;PL;1SG;3pl;O2SG;PRS;PST;IND;IMP;NEG;NOM;GEN;FEM;Cl7;Person=3;a;b;c;~x;=;1=")[
        0
    ]
    for _ in range(400):
        some = chance.sample(pool, chance.randint(4, 12))
        given = [tuple(chance.choices(some, k=chance.randint(0, 4))) for _ in range(chance.randint(0, 25))]
        blocks = layout(given, 3)
        placed = [cell_key(label) for block in blocks for row in block.cells for label in row]
        assert all(cell_key(label) in placed for label in given), given
        assert all(len(block.columns) <= 3 for block in blocks)


def inflecting(class_id, pos, lemma, stem, cells):
    own = tuple(Cell(ending(suffix), tuple(tags.split(";"))) for tags, suffix in cells.items())
    return InflectionClass(class_id, own, (Lexeme(lemma, (stem,)),), own[0].template, pos=pos)


def test_a_table_tells_what_is_known_of_each_form():
    ar = inflecting("ar", "V", "andar", "and", {"NFIN": "ar", "PRS;3;SG": "a", "PST;3;SG": "ó"})
    er = inflecting("er", "V", "comer", "com", {"NFIN": "er", "FUT;3;SG": "erá"})
    grammar = Grammar((ar, er), words=(Word("anduvo", "andar", ("V", "3", "SG", "PST")),))
    table = Paradigm(grammar, ar, ar.lexemes[0], {"anda": 4})
    shown = {";".join(x[1:]): [form[:3] for form in table.forms(x)] for x in table.blocks()[0].cells[2]}
    assert shown == {
        "PRS;3;SG": [("anda", "attested", 4)],
        "PST;3;SG": [("anduvo", "said", 0)],
        "FUT;3;SG": [],
    }
    assert table.forms(("V", "NFIN"))[0].standing == "predicted"


def test_a_noun_has_no_gap_for_the_other_gender():
    a = inflecting("a", "N", "casa", "casa", {"FEM;SG": "", "FEM;PL": "s"})
    o = inflecting("o", "N", "libro", "libro", {"MASC;SG": "", "MASC;PL": "s"})
    assert Paradigm(Grammar((a, o)), a, a.lexemes[0], {}).labels == labels("N;FEM;SG N;FEM;PL")


def test_slots_make_a_table_and_a_position_chart():
    verbs = SWAHILI.get("verb")
    soma = replace(verbs.lexemes[0], lemma="soma", stem=("som",))
    table = Paradigm(SWAHILI, verbs, soma, {})
    assert [table.forms(label)[0].word for label in table.blocks(4)[0].cells[0]][:2] == [
        "ninasoma",
        "nilisoma",
    ]
    (objects,) = table.unvaried
    table = Paradigm(SWAHILI, verbs, soma, {}, fixed=((objects, objects.affixes[2]),))
    assert table.forms(table.blocks(4)[0].cells[0][1])[0].word == "nilimsoma"
    chart = position_chart(SWAHILI, verbs)
    assert [(x.number, x.slot and x.slot.name) for x in chart][-3:] == [
        (-2, "tense"),
        (-1, "object"),
        (0, None),
    ]
    assert ("li-", "PST") in chart[2].entries
