import pytest

from induction.published.paradigms.analogy.edit import carry
from induction.published.paradigms.analogy.phonotactics import Phonotactics
from induction.published.paradigms.table import gather


@pytest.fixture
def sounds(make):
    lines = ["kel kelde", "dil dilde", "yol yolda", "dal dalda", "kol kolda", "sel selde"]
    return Phonotactics(gather(row for line in lines for row in make.table("NOM LOC", line)))


@pytest.mark.parametrize(
    "proportion",
    [
        "dachte gedacht brachte gebracht",
        "sagte_zu sagst_zu machte_auf machst_auf",
        "kataba yaktubu darasa yadrusu",
    ],
)
def test_a_circumfix_a_change_before_a_particle_and_a_vowel_pattern_carry_over(sounds, proportion):
    source, target, word, wanted = (form.replace("_", " ") for form in proportion.split())
    assert carry(source, target, word, sounds)[:2] == (wanted, 0)


def test_a_change_with_no_place_is_skipped_and_counted(sounds):
    assert carry("Gast", "Gäste", "Gott", sounds).loose == 1
    assert carry("walk", "walt", "go", sounds)[:2] == ("go", 1)


def test_an_ending_takes_the_harmony_that_other_endings_showed(sounds):
    assert carry("sel", "selden", "bal", sounds).adapted == "baldan"
    assert sounds.harmony("bal", "baldan") > sounds.harmony("bal", "balden")


def test_an_ending_that_echoes_the_last_letter_echoes_the_new_one(sounds):
    assert carry("klub", "klubbal", "hat", sounds).adapted == "hattal"
