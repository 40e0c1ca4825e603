from dataclasses import replace

import pytest

from grammars.edits.cells import label_cells
from grammars.edits.classes import set_status
from grammars.edits.lexemes import remove_lexemes
from grammars.file import dumps
from grammars.model import Cell, Grammar, InflectionClass, Lexeme
from grammars.template import Template
from induction.published.paradigms import bridge

FIRST = ["hablar", "cantar", "tomar", "mirar", "llevar", "ganar"]
NOUNS = ["mesa", "silla", "vaca", "rosa", "luna", "cama", "sopa", "isla"]


def induced(class_id, endings, stems):
    cells = tuple(Cell(Template.around("", ending)) for ending in endings.split("."))
    lexemes = tuple(Lexeme(cells[0].template.fill((x,)), (x,), confidence=0.8) for x in stems)
    return InflectionClass(class_id, cells, lexemes, cells[0].template, method="default")


def lemmas(cls):
    return {lexeme.lemma for lexeme in cls.listed}


@pytest.fixture
def counts(make):
    verbs = [row.form for row in make.regular(*FIRST, "comer", "beber", "deber", "vivir", "subir")]
    return dict.fromkeys([*verbs, *NOUNS, *(noun + "s" for noun in NOUNS), "zarparon"], 1)


@pytest.fixture
def grammar():
    return Grammar(
        (
            induced("C1", ".s", NOUNS),
            induced("C2", ".r.ron.do.rse", [lemma[:-1] for lemma in FIRST[:4]]),
            induced("C3", "e.ió.ido.er.ir", ["com", "beb", "deb", "viv", "sub"]),
        )
    )


@pytest.fixture
def tables(make):
    return make.regular("hablar", "comer", "vivir")


def test_a_class_cut_one_letter_later_takes_the_labels_citation_and_missing_cells(grammar, tables, counts):
    verbs = bridge(grammar, tables, counts).get("C2")
    assert (verbs.pos, verbs.status, str(verbs.citation)) == ("V", "proposed", "{1}ar")
    assert [cell.tags for cell in verbs.cells[:-1]] == [row.tags for row in tables[:8]]
    assert verbs.cells[-1].key == "~arse"


def test_other_stems_join_even_from_one_telling_form_and_nouns_stay_out(grammar, tables, counts):
    bridged = bridge(grammar, tables, counts)
    assert lemmas(bridged.get("C2")) == {*FIRST, "zarpar"}
    assert bridged.get("C1") == grammar.get("C1")


def test_a_class_that_blurred_two_conjugations_is_parted(grammar, tables, counts):
    second, third = bridge(grammar, tables, counts).classes[2:]
    assert (lemmas(second), lemmas(third)) == ({"comer", "beber", "deber"}, {"vivir", "subir"})
    assert "~ir" not in [cell.key for cell in second.cells]
    assert [lexeme.status for lexeme in third.lexemes] == ["member", "proposed"]


def test_a_second_piece_of_the_class_is_folded_in(grammar, tables, counts):
    grammar = replace(grammar, classes=(*grammar.classes, induced("C4", "ó.aron.ador", ["llev", "gan"])))
    bridged = bridge(grammar, tables, counts)
    assert "C4" not in [cls.id for cls in bridged.classes]
    assert [cell.key for cell in bridged.get("C2").suggested] == ["~ador"]


def test_an_approved_class_keeps_its_removals_and_labels_and_only_gets_proposals(grammar, tables, counts):
    grammar = remove_lexemes(set_status(grammar, ["C2"], "approved"), "C2", {("toma",)})
    grammar = label_cells(grammar, "C2", {Template.parse("{1}do"): [("MINE",)]})
    verbs = bridge(grammar, tables, counts).get("C2")
    statuses = {lexeme.lemma: lexeme.status for lexeme in verbs.lexemes}
    assert [statuses[lemma] for lemma in ("cantar", "tomar", "ganar")] == ["member", "rejected", "proposed"]
    assert [cell.tags for cell in verbs.cells if cell.template.suffix == "ado"] == [("MINE",)]


def test_bridging_again_changes_nothing(grammar, tables, counts):
    once = bridge(grammar, tables, counts)
    assert dumps(bridge(once, tables, counts)) == dumps(once)


def test_a_capitalised_table_with_umlaut_finds_lower_case_stems(make):
    forms = make.nouns("haus häuser häusern", "mann männer männern", "wald wälder wäldern")
    [cls] = bridge(Grammar(), make.nouns("Haus Häuser Häusern"), {row.form: 2 for row in forms}).classes
    assert lemmas(cls) == {"Haus", "mann", "wald"}


@pytest.mark.parametrize("forms", ["hablar - - - - habló hablaron -", "remar - - - - remó remaron -"])
def test_a_few_forms_label_a_large_class_whether_or_not_their_lemma_occurs(make, counts, forms):
    large = induced("C1", "ar.o.as.a.amos.ó.aron.ado", [lemma[:-2] for lemma in FIRST])
    [cls] = bridge(Grammar((large,)), make.verb(forms), counts).classes
    assert [cell.key for cell in cls.cells[:4]] == ["V;NFIN", "V;PST;3;SG", "V;PST;3;PL", "~o"]
    assert lemmas(cls) >= {*FIRST, forms.split()[0]}


def test_words_that_a_class_already_explains_make_no_new_stems_from_a_small_table(make):
    counts = {row.form: 1 for row in make.regular(*FIRST)}
    counts |= {stem + end: 1 for stem in ("habl", "cant") for end in ("aba", "abas", "abamos")}
    large = induced("C1", "ar.o.as.a.amos.ó.aba.abas.abamos", [lemma[:-2] for lemma in FIRST])
    grammar = set_status(Grammar((large,)), ["C1"], "approved")
    [cls] = bridge(grammar, make.verb("tomar - tomas toma tomamos - - -"), counts).classes
    assert lemmas(cls) == set(FIRST)
