from itertools import islice

from hypothesis import given, settings

from grammars.forms import Inflector, approved_readings
from grammars.interlinear import surface_morphs
from grammars.matching import Matcher
from grammars.model import Affix, Grammar, Slot, SpellingRule
from grammars.spelling import Rewrite
from tests.samples import suffixing
from tests.strategies import grammars


def test_swahili_prefix_tags_stand_before_the_lemma():
    slots = (
        Slot("tense", "before", (Affix("li", ("PST",)), Affix("na")), required=True),
        Slot("subject", "before", (Affix("ni", ("1SG",)),), required=True),
    )
    cls = suffixing("C1", "a", "som", slots=("tense", "subject"), pos="V", status="approved")
    assert {(r.word, r.analysis) for r in approved_readings(Grammar((cls,), slots))} == {
        ("nilisoma", "1SG+PST+soma+V+~a"),
        ("ninasoma", "1SG+na~+soma+V+~a"),
    }


def test_a_word_is_found_through_a_spelling_rule_and_its_misspelling_is_not():
    rule = SpellingRule(Rewrite.parse("c -> qu / _ + e"), "approved")
    grammar = Grammar((suffixing("C1", "ar.e", "busc"),), rules=(rule,))
    found = Matcher(["busque", "busce", "buscar"]).readings(grammar, grammar.classes[0])
    assert [surface_morphs(reading) for reading in found] == [["busc", "ar"], ["busqu", "e"]]


@settings(max_examples=30)
@given(grammars())
def test_matching_finds_exactly_the_readings_that_generation_makes(grammar):
    for cls in grammar.classes:
        inflector = Inflector(grammar, cls)
        made = list(islice((r for lexeme in cls.listed for r in inflector.readings(lexeme)), 500))
        words = {reading.word for reading in made}
        if len(made) < 500:
            found = Matcher(words | {word + "a" for word in words}).readings(grammar, cls)
            assert set(found) == set(made)
