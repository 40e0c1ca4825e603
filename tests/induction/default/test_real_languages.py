"""The default method on real text."""

import os
import subprocess
import sys
from functools import cache
from pathlib import Path

import pytest

import grammars
from benchmarks.proposals import boundary_score, corpus, lexeme_score, proposed
from grammars.orthography import Orthography
from induction.analyze.text import propose
from induction.build.alternations import propose_rules
from induction.evaluation.classes import class_match
from induction.evaluation.gold import read_classes
from induction.readers.corpus import Corpus, read_corpus

DEMO = Path(grammars.__file__).parent / "examples" / "demo-es.txt"


@cache
def found_in(data, name):
    return proposed(corpus(data, name))


def shapes(slot):
    return {shape.form for affix in slot.affixes for shape in (affix, *affix.allomorphs)}


def class_of(grammar, stem):
    [cls] = [cls for cls in grammar.classes if cls.inflects and any(x.stem == (stem,) for x in cls.lexemes)]
    return cls


def endings(cls):
    return {cell.template.suffix for cell in cls.cells}


def test_the_demo_shows_the_six_spanish_classes():
    classes = [cls for cls in propose(read_corpus([DEMO])).classes if cls.inflects]
    assert sorted(cls.citation.shape for cls in classes) == ["~", "~", "~ar", "~er", "~ir", "~o"]
    small = sorted(sorted(endings(cls)) for cls in classes if len(cls.cells) < 5)
    assert small == [["", "es"], ["", "s"], ["a", "as", "o", "os"]]
    assert all(len(endings(cls) & {"ar", "er", "ir"}) <= 1 for cls in classes)


def test_hash_seeds_do_not_change_the_result():
    script = (
        "import sys, pathlib, induction.readers.corpus as c, induction.analyze.text as d; "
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
    assert class_match(found_in(data, "es-news-40k").classes, standard, "es-news-40k") > 90


def test_whole_spanish_tables_with_no_counts_get_cells_and_no_slots(data):
    lines = (data / "tables" / "conll2017" / "spanish-train-high.tsv").read_text("utf-8").splitlines()
    words = sorted({form for line in lines if line and " " not in (form := line.split("\t")[1])})
    found = propose(Corpus(dict.fromkeys(words, 1), Orthography()))
    assert not found.slots
    assert {"ar", "aban", "aríamos"} <= endings(found.classes[0])


def test_a_word_list_in_alphabetical_order_is_cut_as_well_as_its_text(data):
    text = corpus(data, "ddo-tsez")
    grammar = proposed(Corpus(dict.fromkeys(sorted(text.counts), 1), text.orthography))
    assert grammar.affixes == "both"
    assert boundary_score(data, "ddo-tsez", grammar) > 75


def test_a_common_word_that_only_looks_like_a_form_is_listed_whole_too(data):
    grammar = found_in(data, "de-gsd")
    whole = {x.lemma for cls in grammar.classes if not cls.inflects for x in cls.lexemes}
    assert "en" in endings(class_of(grammar, "könn"))
    assert "können" in whole
    assert "großen" not in whole


def test_russian_adjectives_are_cited_in_the_form_that_agrees_with_cited_nouns(data):
    lemmas = {x.lemma for cls in found_in(data, "ru-gsd").classes if cls.inflects for x in cls.lexemes}
    assert {"государственный", "российский"} <= lemmas


def test_german_adjectives_verbs_and_nouns_are_apart(data):
    grammar = found_in(data, "de-gsd")
    assert endings(class_of(grammar, "groß")) == {"", "e", "em", "en", "er", "es"}
    assert {"en", "t", "te", "ten"} <= endings(class_of(grammar, "bezahl"))
    assert endings(class_of(grammar, "mitarbeiter")) == {"", "n"}


def test_turkish_nouns_have_number_before_case_and_both_are_harmonic(data):
    grammar = found_in(data, "tr-boun")
    first, *others = (shapes(grammar.slot(name)) for name in class_of(grammar, "insan").slots)
    assert grammar.affixes == "suffix"
    assert {"lar", "ler"} <= first
    assert {"da", "de", "dan", "den"} <= set().union(*others)


def test_swahili_verbs_must_end_in_a_vowel_of_their_own(data):
    grammar = found_in(data, "sw-bible")
    [final] = [
        slot for name in class_of(grammar, "fany").slots if (slot := grammar.slot(name)).side == "after"
    ]
    assert {"a", "e"} <= shapes(final)


@pytest.mark.parametrize(("name", "prefixes"), [("nyb-nyangbo", {"a", "ba"}), ("ddo-tsez", {"b", "r", "y"})])
def test_agreement_prefixes_share_a_slot(data, name, prefixes):
    assert any(prefixes <= shapes(slot) for slot in found_in(data, name).slots if slot.side == "before")


@pytest.mark.parametrize(
    ("name", "floor"),
    [("de-gsd", 88), ("es-news-40k", 87), ("fi-tdt", 76), ("nyb-nyangbo", 78), ("tr-boun", 69)],
)
def test_lexeme_f1_keeps_its_floor(data, name, floor):
    assert lexeme_score(data, name, found_in(data, name)) > floor


@pytest.mark.parametrize(
    ("name", "floor"), [("atz-arta", 48), ("boa-bora", 80), ("ddo-tsez", 75), ("nyb-nyangbo", 75)]
)
def test_boundary_f1_keeps_its_floor(data, name, floor):
    assert boundary_score(data, name, found_in(data, name)) > floor


@pytest.mark.parametrize(
    ("name", "changes"),
    [
        ("en-brown", {("p", "pp"), ("e", ""), ("y", "ie"), ("", "e")}),
        ("es-news-40k", {("z", "c"), ("ó", "o")}),
    ],
)
def test_the_classes_show_the_textbook_spelling_rules(data, name, changes):
    rules = propose_rules(found_in(data, name), corpus(data, name).counts).rules
    assert changes <= {change for rule in rules for change in rule.rewrite.changes}


def test_no_rule_is_proposed_for_what_allomorphs_already_say(data):
    assert not propose_rules(found_in(data, "tr-boun"), corpus(data, "tr-boun").counts).rules
