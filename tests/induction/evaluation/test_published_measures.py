import pytest

from induction.evaluation.conflation import conflation_f
from induction.evaluation.monson import monson_scores
from induction.evaluation.word_pairs import word_pair_f1

STANDARD = [["", "s"], ["a", "as", "o", "os"], ["a", "as", "ar", "ado"]]


def test_one_derivational_suffix_spoils_a_class_for_monson():
    scores = monson_scores([["", "s"], ["ar", "ado", "ación"]], STANDARD)
    assert scores == pytest.approx((2 / 8, 2 / 5, 4 / 13, 1 / 3))


def test_a_fragment_of_two_standard_classes_counts_twice():
    assert monson_scores([["a", "as"], ["a", "o"]], STANDARD).fragmentation == 1


def test_the_standard_itself_is_perfect_and_nothing_scores_nothing():
    assert monson_scores(STANDARD, STANDARD) == (1, 1, 1, 1)
    assert monson_scores([], STANDARD) == (0, 0, 0, 0)


GOLD = [["car", "cars"], ["care", "cares"]]


def test_no_analysis_is_precise_and_finds_half_of_each_pair():
    assert conflation_f([["car"], ["cars"], ["care"], ["cares"]], GOLD) == pytest.approx((100, 50, 200 / 3))


def test_cares_with_car_is_both_inserted_and_deleted():
    correct, inserted, deleted = 1 + 1 + 0.5 + 0.5, 0.5 + 0.5 + 1, 0.5 + 0.5
    scores = conflation_f([["car", "cars", "cares"], ["care"]], GOLD)
    assert scores[:2] == pytest.approx(
        (100 * correct / (correct + inserted), 100 * correct / (correct + deleted))
    )


def test_words_that_either_side_lacks_are_disregarded():
    assert conflation_f([["car", "cars", "carz"], ["care"]], GOLD) == (100, 100, 100)
    assert conflation_f([["dog"]], GOLD) == (0, 0, 0)


ANALYSES = [
    ("cat", "cat", ["NOUN", "Number=Sing"]),
    ("cat", "cats", ["NOUN", "Number=Plur"]),
    ("dog", "dog", ["NOUN", "Number=Sing"]),
    ("dog", "dogs", ["NOUN", "Number=Plur"]),
    ("bus", "bus", ["NOUN", "Number=Sing"]),
]
RIGHT = {"cat": [["cat"]], "cats": [["cat", "s"]], "dog": [["dog"]], "dogs": [["dog", "s"]], "bus": [["bus"]]}


def test_english_plurals_cut_rightly_share_what_the_gold_shares():
    assert word_pair_f1(RIGHT, ANALYSES) == (100, 100, 100)
    assert word_pair_f1({word: [[word]] for word in RIGHT}, ANALYSES) == (0, 0, 0)


def test_cutting_the_s_off_bus_costs_precision():
    scores = word_pair_f1(RIGHT | {"bus": [["bu", "s"]]}, ANALYSES)
    assert scores[:2] == pytest.approx((100 * (1 + 0.75 + 1 + 0.75 + 0) / 5, 100))


def test_a_plural_left_whole_costs_recall_unless_another_analysis_cuts_it():
    assert word_pair_f1(RIGHT | {"dogs": [["dogs"]]}, ANALYSES).recall == pytest.approx(100 * 1.5 / 4)
    assert word_pair_f1(RIGHT | {"dogs": [["dogs"], ["dog", "s"]]}, ANALYSES).recall == 100
