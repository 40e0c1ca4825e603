from dataclasses import replace

import pytest
from hypothesis import given, settings, strategies as st

from grammars.edits.lexemes import remove_lexemes, set_forms
from grammars.file import dumps
from grammars.forms import approved_readings
from grammars.model import Grammar, Lexeme, SpellingRule
from grammars.spelling import Rewrite
from induction.published.paradigms import add_table, table_classes
from induction.readers.tables import Row


@pytest.fixture
def grammar(spanish):
    return add_table(Grammar(), spanish)


def test_learning_into_an_empty_grammar_and_learning_again(grammar, spanish):
    assert grammar.classes == table_classes(spanish)
    assert add_table(grammar, spanish) == grammar


def test_a_regular_verb_joins_its_class_and_a_new_pattern_starts_one(grammar, spanish, make):
    rows = make.regular("bailar") + make.verb("contar cuento cuentas cuenta contamos contó contaron contado")
    added = add_table(grammar, rows)
    assert added.get("C1").lexemes[-1].lemma == "bailar"
    assert [lexeme.lemma for lexeme in added.get("C5").lexemes] == ["contar"]
    assert make.held(added) == {*spanish, *rows}


def test_a_fuller_table_fills_the_gaps_of_an_earlier_one(make):
    grammar = add_table(Grammar(), make.nouns("Haus Häuser -"))
    grammar = add_table(grammar, make.nouns("Haus - Häusern"))
    assert len(grammar.classes) == 1
    assert make.held(grammar) == set(make.nouns("Haus Häuser Häusern"))


def test_a_corrected_table_replaces_the_mistaken_one(make):
    grammar = add_table(Grammar(), make.nouns("Tag Tage Tagen", "Wald Walde Walden"))
    grammar = add_table(grammar, make.nouns("Wald Wälder Wäldern"))
    assert make.held(grammar) == set(make.nouns("Tag Tage Tagen", "Wald Wälder Wäldern"))


def test_a_removal_and_a_correction_outlast_learning_again_unless_overruled(grammar, spanish, make):
    grammar = remove_lexemes(grammar, "C1", {("tom",)})
    grammar = set_forms(grammar, "C1", ("habl",), ["V;PRS;1;SG"], ["fablo"])
    notices = []
    assert add_table(grammar, spanish, notify=notices.append) == grammar
    assert "hablar, tomar" in notices[0]
    assert make.held(add_table(grammar, spanish, overrule=True)) == set(spanish)


def test_joining_a_proposed_class_approves_the_table_but_not_the_guesses(make):
    [cls] = table_classes(make.regular("hablar"))
    guessed = replace(cls, status="proposed", lexemes=(Lexeme("lugar", ("lug",), confidence=0.4),))
    grammar = add_table(Grammar((guessed,)), make.regular("cantar"))
    assert [(x.lemma, x.status) for x in grammar.get("C1").lexemes] == [
        ("lugar", "proposed"),
        ("cantar", "member"),
    ]
    assert make.held(grammar) == set(make.regular("cantar"))


def test_a_spelling_rule_does_not_change_a_given_form(make):
    rule = SpellingRule(Rewrite.parse("g -> gu / _ + e"), "approved")
    rows = make.nouns("Tag Tage Tagen")
    grammar = add_table(Grammar(rules=(rule,)), rows)
    assert make.held(grammar) == set(rows)
    assert make.held(add_table(grammar, more := make.nouns("Weg Wege Wegen"))) == {*rows, *more}


words = st.text("abc", min_size=1, max_size=4)
batches = st.lists(
    st.builds(Row, st.sampled_from(["a", "ab", "cab"]), words, st.tuples(st.sampled_from("XYZ")))
)


@settings(max_examples=100)
@given(batches, batches)
def test_any_added_tables_are_held_and_adding_them_twice_changes_nothing(first, second):
    grammar = add_table(add_table(Grammar(), first), second)
    held = {Row(one.lexeme.lemma, one.word, one.tags) for one in approved_readings(grammar)}
    assert set(second) <= held <= {*first, *second}
    assert dumps(add_table(grammar, second)) == dumps(grammar)
