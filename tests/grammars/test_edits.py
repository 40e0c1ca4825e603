from dataclasses import replace

import pytest

from grammars.edits.boundary import Shift, move_boundary, shifts
from grammars.edits.cells import add_cell, edit_cell, label_cells, remove_cells, set_citation
from grammars.edits.classes import set_status, split_lexemes
from grammars.edits.lexemes import move_lexeme, set_forms
from grammars.edits.merge import merge
from grammars.edits.orthography import set_orthography
from grammars.edits.rules import put_rule, put_set
from grammars.errors import MorphError
from grammars.file import dumps
from grammars.forms import Inflector
from grammars.model import Cell, Grammar, InflectionClass, Lexeme, SpellingRule
from grammars.orthography import Orthography
from grammars.spelling import Rewrite
from grammars.statements import noted
from grammars.template import Template
from tests.samples import SPANISH, ending, lemmas, shapes, suffixing


def words(grammar, class_id):
    inflector = Inflector(grammar, grammar.get(class_id))
    return {reading.word for lexeme in inflector.cls.members for reading in inflector.readings(lexeme)}


def test_approving_a_class_is_a_one_line_diff():
    before, after = (dumps(g).splitlines() for g in (noted(SPANISH), set_status(SPANISH, ["C2"], "approved")))
    assert len([line for line in after if line not in before]) == 1


def test_a_fragment_cut_a_letter_later_merges_at_the_true_boundary():
    merged = merge(SPANISH, "C3", "C1")
    assert shapes(merged.get("C1")) == ["~ar", "~a", "~ó", "~aban", "~ando"]
    assert lemmas(merged.get("C1")) == ["hablar", "cantar", "llegar", "mirar", "bailar", "saltar"]
    assert "C3" not in [cls.id for cls in merged.classes]


def test_a_fragment_cut_too_early_gives_its_letters_to_the_stems():
    grammar = Grammar((SPANISH.classes[0], suffixing("C2", "izar.izó", "util real")))
    assert words(merge(grammar, "C2", "C1"), "C1") >= {"utilizaban", "realiza"}


def test_stems_that_cannot_be_recut_stay_behind():
    grammar = Grammar((SPANISH.classes[0], suffixing("C2", "r.Ø", "baila salta come")))
    merged = merge(grammar, "C2", "C1")
    assert lemmas(merged.get("C2")) == ["comer"]
    assert "bailar" in lemmas(merged.get("C1"))


def test_prefix_classes_align_too():
    def prefixing(class_id, starts, stem):
        cells = tuple(Cell(Template.around(start)) for start in starts)
        return InflectionClass(class_id, cells, (Lexeme(starts[0] + stem, (stem,)),), cells[0].template)

    grammar = Grammar(
        (prefixing("C1", ["nina", "una", "ana"], "soma"), prefixing("C2", ["ni", "u"], "napika"))
    )
    assert "anapika" in words(merge(grammar, "C2", "C1"), "C1")


def test_a_class_from_text_merges_into_one_with_a_stem_change():
    singular, plural = Template.parse("{1}a{2}"), Template.parse("{1}ä{2}er")
    learnt = InflectionClass("C1", (Cell(singular), Cell(plural)), (Lexeme("haus", ("h", "us")),), singular)
    found = suffixing("C2", "Ø.es", "wald kind")
    found = replace(found, lexemes=(Lexeme("wald", ("wald",), (("~es", ("wälder",)),)), found.lexemes[1]))
    merged = merge(Grammar((learnt, found)), "C2", "C1")
    assert words(merged, "C1") == {"haus", "häuser", "wald", "wälder"}
    assert lemmas(merged.get("C2")) == ["kind"]


def test_merging_keeps_the_labels_and_irregular_forms_of_both():
    grammar = label_cells(SPANISH, "C3", {ending("r"): [("V", "NFIN")]})
    grammar = set_forms(grammar, "C3", ("salta",), ["~ndo"], ["saltiendo"])
    merged = merge(grammar, "C3", "C1")
    assert (merged.get("C1").pos, merged.get("C1").cells[0].tags) == ("V", ("V", "NFIN"))
    assert "saltiendo" in words(merged, "C1")


def test_moving_the_boundary_there_and_back_changes_no_word():
    left = move_boundary(SPANISH, "C3", Shift("a"))
    assert shapes(left.get("C3")) == ["~ar", "~a", "~ando"]
    assert words(left, "C3") == words(SPANISH, "C3")
    back = move_boundary(left, "C3", Shift("a", into_stem=True))
    assert back.get("C3") == replace(SPANISH.get("C3"), edited=True)


def test_the_boundary_never_moves_into_a_multigraph():
    grammar = Grammar((suffixing("C1", "a.as", "cang ming"),), orthography=Orthography(multigraphs=("ng",)))
    assert [shift.letters for shift in shifts(grammar, grammar.classes[0])] == ["a", "ng"]


def test_an_irregular_form_follows_its_cell_through_labelling_and_editing():
    grammar = set_forms(SPANISH, "C1", ("habl",), ["~ó"], ["dijo"])
    grammar = label_cells(grammar, "C1", {ending("ó"): [("PST",), ("PFV",)]})
    grammar = edit_cell(grammar, "C1", ending("ó"), ending("ou"))
    assert dict(grammar.get("C1").lexemes[0].exceptions) == {"PST": ("dijo",), "PFV": ("dijo",)}


def test_relabelling_one_of_two_syncretic_cells_leaves_the_other_regular():
    grammar = label_cells(SPANISH, "C1", {ending("a"): [("IND",), ("IMP",)]})
    grammar = set_forms(grammar, "C1", ("habl",), ["IMP"], ["di"])
    grammar = label_cells(grammar, "C1", {ending("a"): [("IND",), ("IMP", "2")]})
    assert grammar.get("C1").lexemes[0].exceptions == (("IMP;2", ("di",)),)


def test_lemmas_follow_the_citation_cell():
    assert lemmas(set_citation(SPANISH, "C6", ending("a")).get("C6")) == ["blanca", "negra"]
    assert lemmas(remove_cells(SPANISH, "C6", {ending("o"), ending("a")}).get("C6")) == ["blancos", "negros"]


def test_lemmas_follow_the_spelling_rules():
    grammar = Grammar((suffixing("C1", "Ø.en", "huiz"),))
    ruled = put_rule(grammar, 0, SpellingRule(Rewrite.parse("z -> s / _ + #"), "approved"))
    assert lemmas(ruled.get("C1")) == ["huis"]
    assert put_rule(ruled, 0, None).classes == grammar.classes


def test_a_set_in_use_cannot_be_deleted():
    grammar = put_set(SPANISH, "Front", ["e", "i"])
    grammar = put_rule(grammar, 0, SpellingRule(Rewrite.parse("z -> c / _ + Front", grammar.sets)))
    with pytest.raises(MorphError, match="still uses"):
        put_set(grammar, "Front", [])


def test_a_moved_lexeme_is_cut_to_fit_its_new_class():
    moved = move_lexeme(SPANISH, "C2", ("rojo",), "C6", ["rojo", "rojos"])
    assert "rojas" in words(moved, "C6")
    assert "rojo" not in words(moved, "C2")


def test_a_class_split_off_keeps_the_rules_of_its_parent():
    rule = SpellingRule(Rewrite.parse("g -> gu / _ + ó"), "approved", ("C1",))
    grammar = split_lexemes(replace(SPANISH, rules=(rule,)), "C1", {("lleg",)})
    assert "lleguó" in words(grammar, "C7")


def test_an_equivalent_spelling_reunites_two_stems():
    grammar = Grammar((suffixing("C1", "Ø.ş", "aşa așa"),))
    respelled = set_orthography(grammar, Orthography(equivalents=(("ş", "ș"),)))
    assert words(respelled, "C1") == {"așa", "așaș"}
    assert len(respelled.get("C1").lexemes) == 1


def test_an_irregular_form_comes_back_with_a_cell_that_was_removed():
    irregular = set_forms(SPANISH, "C1", ("habl",), ["~ó"], ["dijo"])
    removed = label_cells(remove_cells(irregular, "C1", {ending("ó")}), "C1", {ending("a"): [("PRS",)]})
    assert "dijo" not in words(removed, "C1")
    assert "dijo" in words(add_cell(removed, "C1", ending("ó")), "C1")
