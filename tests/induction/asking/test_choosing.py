"""Which forms and checks are asked for."""

from dataclasses import replace

from grammars import Cell, Grammar, InflectionClass, Lexeme, Template, Word
from grammars.model import TAUGHT, Verdict
from induction import Corpus
from induction.asking import ask_checks, ask_forms

STEMS = ["bat", "dom", "kil", "mun", "pel", "sor", "tav", "zik"]
ENDINGS = {"ar": "V;NFIN", "a": "V;PRS;3;SG", "an": "V;PRS;3;PL", "iu": "V;PST;3;SG"}
CELLS = tuple(Cell(Template.parse("{1}" + end), tuple(tags.split(";"))) for end, tags in ENDINGS.items())
LEXEMES = tuple(Lexeme(stem + "ar", (stem,), confidence=0.9) for stem in STEMS)
VERBS = InflectionClass("V-ar", CELLS, LEXEMES, CELLS[0].template, pos="V", method=TAUGHT)
SAID = tuple(Word(cell.template.fill(["bat"]), "batar", cell.tags) for cell in CELLS[:3])
GRAMMAR = Grammar((VERBS,), words=SAID)
CORPUS = Corpus({stem + end: 3 for stem in STEMS for end in ("ar", "a", "an") if stem + end != "zikan"})


def test_the_ending_that_no_word_shows_is_checked_first_and_not_twice_running():
    first, second = ask_checks(GRAMMAR, CORPUS, 2)
    assert (first.form.endswith("iu"), first.tags) == (True, CELLS[3].tags)
    assert second.lemma != first.lemma


def test_no_form_is_checked_that_is_attested_judged_or_skipped():
    grammar = replace(GRAMMAR, verdicts=(Verdict("batiu", False), Verdict("domiu", True)), skipped=("kiliu",))
    asked = [check.form for check in ask_checks(grammar, CORPUS, 100)]
    assert sorted(asked) == [*(stem + "iu" for stem in STEMS[3:-1]), "zikan", "zikiu"]


def test_forms_go_to_the_cells_that_the_tags_imply_and_that_no_answer_shows():
    asked = {";".join(x.tags): x for x in reversed(ask_forms(GRAMMAR, CORPUS, 7))}
    assert {"V;PRS;1;SG", "V;PRS;2;PL", "V;PST;3;SG"} <= asked.keys()
    assert "V;PRS;3;SG" not in asked
    assert (asked["V;PRS;1;SG"].form, asked["V;PST;3;SG"].form[-2:]) == ("", "iu")


def test_an_ending_that_no_answer_shows_is_asked_for_its_tags():
    verbs = replace(VERBS, cells=(*CELLS[:3], Cell(Template.parse("{1}osk"), generates=False)))
    corpus = Corpus({**CORPUS.counts, **{stem + "osk": 1 for stem in STEMS[:4]}})
    asked = ask_forms(replace(GRAMMAR, classes=(verbs,)), corpus, 30)
    assert [(x.lemma, x.form) for x in asked if not x.tags] == [("batar", "batosk")]


def test_a_column_that_may_not_exist_is_tried_in_two_cells_at_most():
    asked = [x.tags for x in ask_forms(GRAMMAR, CORPUS, 200) if "FUT" in x.tags]
    assert asked == [("V", "FUT", "3", "SG"), ("V", "FUT", "3", "PL")]


def test_a_grammar_with_no_labels_has_checks_but_no_cells_to_ask_for():
    bare = Grammar((replace(VERBS, pos=None, cells=tuple(Cell(cell.template) for cell in CELLS)),))
    assert ask_forms(bare, CORPUS) == []
    assert {check.tags for check in ask_checks(bare, CORPUS)} == {()}


def test_a_class_with_no_labels_is_asked_about_by_a_word_that_ends_as_an_answer_does():
    cells = tuple(Cell(Template.parse("{1}" + end)) for end in ("ir", "e", "arun", "irun"))
    other = InflectionClass("C2", cells, (Lexeme("gofir", ("gof",), confidence=0.9),), cells[0].template)
    grammar = replace(GRAMMAR, classes=(VERBS, other), words=(*SAID, Word("batorun", "batar", ("V", "FUT"))))
    corpus = Corpus({**CORPUS.counts, "gofe": 9, "gofir": 5, "gofirun": 1})
    assert [x.form for x in ask_forms(grammar, corpus, 500) if x.lemma == "gofir"] == ["gofirun"]
