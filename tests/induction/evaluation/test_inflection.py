import pytest

from grammars.errors import MorphError
from induction.evaluation.inflection import accuracy
from induction.readers.tables import Row

SG, PL = ("N", "SG"), ("N", "PL")
GOLD = [Row("ox", "ox", SG), Row("ox", "oxen", PL), Row("cat", "cat", SG), Row("cat", "cats", PL)]


def test_one_wrong_or_missing_form_costs_its_table():
    assert accuracy([GOLD[0], Row("ox", "oxes", PL), *GOLD[2:]], GOLD) == (75, 50)
    assert accuracy(GOLD[1:], GOLD) == (75, 50)


def test_either_variant_is_right_in_any_order_of_tags_but_hedging_does_not_pay():
    gold = [Row("cactus", "cacti", PL), Row("cactus", "cactuses", PL)]
    assert accuracy([Row("cactus", "cactuses", PL[::-1])], gold) == (100, 100)
    assert accuracy([Row("cactus", "cactae", PL), *gold], gold) == (0, 0)


def test_gold_with_no_forms_is_refused():
    with pytest.raises(MorphError, match="no forms"):
        accuracy(GOLD, [Row("ox", "", PL)])
