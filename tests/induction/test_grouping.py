from dataclasses import replace

from grammars.model import Affix, Cell, Grammar, InflectionClass, Lexeme, Slot
from grammars.template import Template
from induction.grouping import lexeme_groups


def cells(*endings):
    return tuple(Cell(Template.around(suffix=ending)) for ending in endings)


NOUNS = InflectionClass("C1", cells("", "s"), (Lexeme("casa", ("casa",)),))
VERBS = InflectionClass(
    "C2", cells("ar", "a", "ó", "an"), (Lexeme("casar", ("cas",)),), suggested=cells("as", "amiento")
)
WORDS = {"de": 90, "casa": 9, "casó": 8, "casar": 7, "casan": 6, "casas": 2, "casamiento": 1}


def groups(*classes, words=WORDS, slots=()):
    return lexeme_groups(Grammar(classes, slots), words)


def test_an_unexplained_word_stands_alone():
    assert groups(NOUNS)[:3] == [["de"], ["casa", "casas"], ["casó"]]
    assert groups() == [[word] for word in WORDS]


def test_suggested_cells_count():
    assert groups(VERBS) == [["de"], ["casa", "casó", "casar", "casan", "casas", "casamiento"]]


def test_a_cell_beats_a_suggested_cell_and_the_better_attested_lexeme_beats_the_other():
    assert groups(NOUNS, VERBS) == [["de"], ["casa", "casó", "casar", "casan", "casamiento"], ["casas"]]


def test_an_approved_class_beats_a_proposed_one():
    assert ["casa", "casas"] in groups(VERBS, replace(NOUNS, status="approved"))


def test_what_was_rejected_explains_nothing():
    removed = replace(NOUNS, lexemes=(Lexeme("casa", ("casa",), status="rejected"),))
    assert groups(removed, replace(VERBS, status="rejected")) == groups()


def test_irregular_forms_and_slots_are_read():
    go = Lexeme("ir", ("i",), exceptions=(("~ó", ("fue",)),))
    verbs = InflectionClass("C1", cells("r", "ó"), (go,), slots=("clitic",))
    clitic = Slot("clitic", "after", (Affix("se"),))
    words = {"fue": 5, "ir": 3, "irse": 2, "ió": 1}
    assert groups(verbs, words=words, slots=(clitic,)) == [["fue", "ir", "irse"], ["ió"]]
