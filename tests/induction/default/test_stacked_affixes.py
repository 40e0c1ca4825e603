"""Slots: which morphs earn a seat, and what the classes of real stacking languages look like."""

import random
from collections import Counter
from functools import cache
from itertools import product

import pytest
from induction.default.refitting import refitted
from induction.default.slots import best_slots, clean_slots, is_product, seatings

from grammars.model import Grammar
from grammars.orthography import Orthography
from induction.corpus import Corpus, read_corpus
from induction.default import propose
from induction.default.morphs import segmented

NUMBER, CASE = ["", "ler"], ["", "de", "den", "i"]
NOUNS = {tuple(filter(None, chain)): 100.0 for chain in product(NUMBER, CASE)}


def morphs(chains):
    return [set(slot) for slot in clean_slots(chains, cells=True)]


def test_a_morph_that_two_others_spell_has_no_seat():
    assert morphs(NOUNS | {("leri",): 60}) == [set(NUMBER), set(CASE)]


def test_a_rare_scrap_has_no_seat():
    assert morphs(NOUNS | {("k",): 5}) == [set(NUMBER), set(CASE)]


def test_a_fragment_that_ends_no_word_is_not_a_cell():
    cells, *_ = morphs(NOUNS | {("ler",): 300, ("sin", "de"): 40, ("sin", "den"): 40})
    assert "ler" in cells
    assert "sin" not in cells


def stacked(template, words=4000):
    """Roughly cut affixes, each made of one morph from each slot."""
    rng = random.Random(0)
    affixes = Counter(
        "".join(rng.choices(slot, [1 / (rank + 1) for rank in range(len(slot))])[0] for slot in template)
        for _ in range(words)
    )
    return {chain: affixes[affix] for affix, chain in segmented(affixes).items()}


DEEP = [
    ["", "tu", "nge", "le", "ke"],
    ["", "ke", "la", "nge"],
    ["", "fu", "tu", "le"],
    ["yin", "lu", "mi", "le"],
]


def test_refitting_finds_a_template_in_which_morphs_have_two_places():
    found = refitted(stacked(DEEP))
    assert [{morph for morph, share in slot.items() if share > 0.01} for slot in found] == list(
        map(set, DEEP)
    )


def test_slots_that_spell_few_words_are_refitted(monkeypatch):
    monkeypatch.setattr(
        "induction.default.slots.clean_slots", lambda chains, cells: [{"yin": 0.6, "lu": 0.4}]
    )
    assert list(map(set, best_slots(stacked(DEEP), cells=True))) == list(map(set, DEEP))


def test_a_morph_that_follows_only_one_other_is_part_of_it():
    found = set().union(*morphs(NOUNS | {("di",): 80, ("di", "ği"): 80}))
    assert "diği" in found
    assert "ği" not in found


def test_no_cell_is_another_cell_with_an_affix():
    slots = clean_slots(NOUNS | {("in",): 90, ("in", "de"): 90, ("ler", "in"): 90}, cells=True)
    assert all(len(list(seatings(slots, affix))) == 1 for affix in ("in", "inde", "lerin"))


def test_a_slot_that_nearly_every_word_fills_is_obligatory():
    chains = dict.fromkeys(product(["li", "me"], ["ni", "tu", "wa"]), 100.0) | {("li",): 20, (): 10}
    assert [set(slot) for slot in clean_slots(chains, cells=False)] == [{"li", "me"}, {"ni", "tu", "wa"}]


def test_freely_combined_endings_are_a_product():
    parts = product(["", "lar", "tek"], ["", "im", "un", "si", "ok"], ["", "da", "ge", "nu", "yla", "vo"])
    assert is_product(["".join(chain) for chain in parts])


def test_a_word_list_of_whole_spanish_tables_gets_cells_and_no_slots(data):
    lines = (data / "tables" / "conll2017" / "spanish-train-high.tsv").read_text("utf-8").splitlines()
    words = sorted({form for line in lines if line and " " not in (form := line.split("\t")[1])})
    found = propose(Corpus(dict.fromkeys(words, 1), Orthography()))
    assert not found.slots
    assert {"~ar", "~aban", "~aríamos"} <= {cell.template.shape for cell in found.classes[0].cells}


@cache
def induced(data, name):
    found = propose(read_corpus([data / "corpora" / f"{name}.txt"]))
    return Grammar(found.classes, found.slots)


def class_of(grammar, stem):
    [cls] = [cls for cls in grammar.classes if any(lexeme.stem == (stem,) for lexeme in cls.lexemes)]
    return cls


def affixes(grammar, cls):
    return {affix.form for name in cls.slots for affix in grammar.slot(name).affixes}


def test_swahili_verbs_have_a_final_vowel_and_nouns_have_no_tense(data):
    grammar = induced(data, "sw-bible")
    verbs, nouns = class_of(grammar, "fany"), class_of(grammar, "falme")
    assert {"a", "e"} <= {cell.template.suffix for cell in verbs.cells}
    assert all(cell.template.suffix for cell in verbs.cells)
    assert {"li", "ta", "me"} <= affixes(grammar, verbs) - affixes(grammar, nouns)


@pytest.mark.parametrize(("name", "stem", "scrap"), [("tr-boun", "insan", "ne"), ("fi-tdt", "asia", "ku")])
def test_a_short_stem_that_swallows_function_words_is_doubted(data, name, stem, scrap):
    confidence = {x.stem[0]: x.confidence for cls in induced(data, name).classes for x in cls.lexemes}
    assert confidence.get(scrap, 0) < 0.6 < 0.8 < confidence[stem]
