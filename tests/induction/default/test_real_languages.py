"""The default method on real text."""

import os
import subprocess
import sys
from pathlib import Path

import pytest

import grammars
from induction.corpus import read_corpus
from induction.default import propose
from induction.evaluation.classes import class_match
from induction.evaluation.gold import read_classes

DEMO = Path(grammars.__file__).parent / "examples" / "demo-es.txt"


def found_in(data, name):
    return propose(read_corpus([data / "corpora" / f"{name}.txt"]))


def endings(cls):
    return {cell.template.suffix for cell in cls.cells}


def test_the_demo_shows_the_six_spanish_classes_and_nothing_else():
    classes = propose(read_corpus([DEMO])).classes
    assert sorted(cls.citation.shape for cls in classes) == ["~", "~", "~ar", "~er", "~ir", "~o"]
    small = sorted(sorted(endings(cls)) for cls in classes if len(cls.cells) < 5)
    assert small == [["", "es"], ["", "s"], ["a", "as", "o", "os"]]
    assert all(len(endings(cls) & {"ar", "er", "ir"}) <= 1 for cls in classes)


def test_hash_seeds_do_not_change_the_result():
    script = (
        "import sys, pathlib, induction.corpus as c, induction.default as d; "
        "corpus = c.read_corpus([pathlib.Path(sys.argv[1])]); "
        "print(ascii([d.propose(corpus, d.Options(side)) for side in ('auto', 'both')]))"
    )
    first, second = (
        subprocess.check_output(
            [sys.executable, "-c", script, DEMO], env=os.environ | {"PYTHONHASHSEED": seed}
        )
        for seed in "12"
    )
    assert first == second
    assert b"aban" in first


def test_forty_thousand_words_of_spanish_give_the_textbook_classes(data):
    standard = read_classes(data / "gold" / "spanish-classes.json")
    assert class_match(found_in(data, "es-news-40k").classes, standard, "es-news-40k") > 85


def test_turkish_has_a_few_classes_with_case_in_a_slot(data):
    found = found_in(data, "tr-boun")
    assert found.affixes == "suffix"
    assert len(found.classes) < 12
    assert any({"lar", ""} <= endings(cls) and cls.slots for cls in found.classes)
    assert any({"da", "dan", "a"} <= {affix.form for affix in slot.affixes} for slot in found.slots)


@pytest.mark.parametrize(
    ("name", "prefixes"),
    [("nyb-nyangbo", {"a", "ba"}), ("usp-uspanteko", {"x", "t"}), ("ddo-tsez", {"b", "r"})],
)
def test_agreement_and_aspect_prefixes_share_a_slot(data, name, prefixes):
    before = [slot for slot in found_in(data, name).slots if slot.side == "before"]
    assert any(prefixes <= {affix.form for affix in slot.affixes} for slot in before)
