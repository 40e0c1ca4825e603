"""Editing what format 2 adds, and that the older edits lose none of it."""

from dataclasses import replace
from pathlib import Path

import pytest

from grammars.edits.boundary import Shift, move_boundary, shifts
from grammars.edits.cells import add_cell, set_citation
from grammars.edits.classes import set_parent, split_lexemes
from grammars.edits.details import affix_details, cell_details, class_details, lexeme_details
from grammars.edits.lexemes import move_lexeme, remove_lexemes
from grammars.edits.merge import merge
from grammars.edits.rules import put_set
from grammars.edits.slots import label_affix, put_slot
from grammars.errors import MorphError
from grammars.file import load
from grammars.forms import approved_readings
from grammars.interlinear import interlinear
from grammars.template import Template

GRAMMAR = load(Path(__file__).with_name("formats") / "2.morph.toml")


def words(grammar, lemma=None):
    return {x.word for x in approved_readings(grammar) if lemma in (None, x.lexeme.lemma)}


def glossed(grammar):
    return {(x.word, interlinear(x).gloss) for x in approved_readings(grammar)}


def typed(details, name, text):
    return next(detail for detail in details if detail.name == name).change(text)


def every_detail():
    for cls in GRAMMAR.classes:
        yield from class_details(GRAMMAR, cls.id)[:1]
        yield from (x for cell in cls.cells for x in cell_details(GRAMMAR, cls.id, cell))
        yield from (x for lexeme in cls.lexemes for x in lexeme_details(GRAMMAR, cls.id, lexeme))
    yield from (
        x for slot in GRAMMAR.slots for affix in slot.affixes for x in affix_details(GRAMMAR, slot, affix)
    )


def test_each_value_is_shown_as_it_would_be_typed():
    for detail in every_detail():
        assert detail.change(detail.value) == GRAMMAR, detail.name


def test_allomorphs_are_typed_with_their_conditions():
    slot = GRAMMAR.slot("number")
    details = affix_details(GRAMMAR, slot, slot.affixes[0])
    grammar = typed(details, "allomorphs", "ler for loan; lar / Back C* _; ler")
    assert {"saatler", "kitaplar", "evler"} <= words(grammar)
    assert "saatlar" not in words(grammar)


@pytest.mark.parametrize(
    ("name", "text", "message"),
    [
        ("excludes", "NEGG", "Nothing in the grammar is called NEGG .did you mean 'NEG'"),
        ("allomorphs", "lar / _ V", "a suffix hears what is before it"),
        ("allomorphs", "lar / Front _", "names no letter set Front"),
    ],
)
def test_a_slip_is_refused(name, text, message):
    slot = GRAMMAR.slot("number")
    with pytest.raises(MorphError, match=message):
        typed(affix_details(GRAMMAR, slot, slot.affixes[0]), name, text)


def test_a_stem_is_named():
    comer = GRAMMAR.get("er").lexemes[0]
    assert "comgo" in words(typed(lexeme_details(GRAMMAR, "er", comer), "stems", "present=comg"), "comer")


def test_a_constraint_outlasts_the_names_that_it_used():
    relabelled = label_affix(GRAMMAR, "polarity", "ha", [("NOT",)])
    renamed = put_slot(relabelled, replace(relabelled.slot("polarity"), name="sign"), "polarity")
    assert words(renamed, "soma") == {"hakusoma", "lisoma"}


def test_labelling_an_affix_keeps_its_shapes():
    assert words(label_affix(GRAMMAR, "number", "lAr", [("MANY",)])) == words(GRAMMAR)


def test_moving_a_boundary_keeps_every_form_and_gloss():
    grammar = split_lexemes(GRAMMAR, "er", {("val",)})
    moved = move_boundary(grammar, "er", Shift("m"))
    assert moved.get("er").cells[2].morphs == "{1}-mía-n"
    assert glossed(moved) == glossed(GRAMMAR)


def test_a_boundary_that_a_copy_reads_is_not_offered_to_move():
    assert list(shifts(GRAMMAR, GRAMMAR.get("um"))) == []


def test_merging_two_halves_gives_the_class_back():
    grammar = split_lexemes(GRAMMAR, "nouns", {("saat",), ("evlik",)})
    assert glossed(merge(grammar, grammar.classes[1].id, "nouns")) == glossed(GRAMMAR)


def test_one_homonym_is_removed_or_moved_without_the_other():
    assert {g for w, g in glossed(remove_lexemes(GRAMMAR, "nouns", {("saat",)}, "hour")) if w == "saat"} == {
        "clock"
    }
    moved = move_lexeme(GRAMMAR, "strong", ("hac",), "er")
    assert ("hago", "do-PRS.1.SG") in glossed(moved)


def test_extending_a_class_brings_its_cells_and_its_later_citation():
    grammar = set_parent(set_parent(GRAMMAR, "strong", None), "strong", "er")
    assert "haced" in words(grammar, "hacer")
    grammar = set_citation(grammar, "er", Template.parse("{1}ed"))
    assert grammar.get("strong").lexemes[0].lemma == "haced"
    with pytest.raises(MorphError, match="circle"):
        set_parent(grammar, "er", "strong")


def test_the_vowels_cannot_go_while_a_copy_needs_them():
    with pytest.raises(MorphError, match="still uses the set V"):
        put_set(GRAMMAR, "V", [])
    with pytest.raises(MorphError, match="needs to know the vowels"):
        add_cell(replace(GRAMMAR, sets=()), "verbs", Template.parse("{1|copy CV}a"))
