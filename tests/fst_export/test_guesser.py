"""What the guesser makes of conditions, features and stem changes."""

from dataclasses import replace

import pytest

from fst_export import Analyzer, export
from grammars.contexts import Context
from grammars.model import Affix, Allomorph, Cell, Grammar, Lexeme, Slot
from grammars.spelling import LetterSet
from grammars.template import Template
from tests.fst_export.samples import make_class, rule

SETS = (LetterSet("Back", tuple("aou")), LetterSet("V", tuple("aeiou")), LetterSet("C", tuple("bdklmnprstv")))
NOUNS = make_class("N", ["{1}=SG"], ["ev", "kol", "dil", "at"], pos="N")


def when(text):
    return Context.parse(text, SETS)


@pytest.fixture
def guesses(tmp_path):
    def guesses(cls, *slots, rules=()):
        cls = replace(cls, slots=tuple(slot.name for slot in slots))
        analyzer = Analyzer(export(Grammar((cls,), slots, rules, SETS), tmp_path, f"g{len(slots)}")[0])
        return lambda word: {x.analysis.removesuffix("+Guess") for x in analyzer.analyze(word, guess=True)}

    return guesses


def test_a_suffix_harmonises_with_a_new_stem(guesses):
    plural = Affix("lAr", ("PL",), allomorphs=(Allomorph("lar", when("Back C* _")), Allomorph("ler")))
    cells = (
        Cell(Template.parse("{1}lar"), ("PL",), when=when("Back C* _")),
        Cell(Template.parse("{1}ler"), ("PL",)),
    )
    for guess, tags in [
        (guesses(NOUNS, Slot("number", "after", (plural,))), "+N+SG+PL"),
        (guesses(replace(NOUNS, cells=NOUNS.cells + cells)), "+N+PL"),
    ]:
        assert "sport" + tags in guess("sportlar") - guess("sportler")
        assert "tost" + tags not in guess("tostler")
        assert "test" + tags in guess("testler") - guess("testlar")


def test_a_prefix_suits_the_first_letter_of_a_new_stem(guesses):
    prefix = Affix("m", ("CL1",), allomorphs=(Allomorph("mv", when("_ V")), Allomorph("mu")))
    guess = guesses(NOUNS, Slot("class", "before", (prefix,), required=True))
    assert guess("mvalimu") == {"CL1+alimu+N+SG"}
    assert guess("mutoto") == {"CL1+toto+N+SG"}
    assert guess("mvtoto") == guess("mualimu") == set()


def test_a_new_stem_may_change_as_listed_ones_do_and_have_their_features(guesses):
    strong = Lexeme("moler", ("mol",), stems=(("stressed", ("muel",)),), features=("strong",))
    cells = (
        Cell(Template.parse("{1}er"), ("INF",)),
        Cell(replace(Template.parse("{1}e"), stem="stressed"), ("PRS",)),
        Cell(Template.parse("{1}to"), ("PTCP",), requires=("strong",)),
    )
    verbs = make_class("V", ["{1}er=INF"], ["vend", "perm"], pos="V")
    guess = guesses(replace(verbs, cells=cells, lexemes=(*verbs.lexemes, strong)))
    assert "demoler+V+PRS" in guess("demuele")
    assert "soler+V+PTCP" in guess("solto")


def test_a_rule_that_drops_any_number_of_letters_gives_few_lemmas(guesses):
    guess = guesses(NOUNS, Slot("class", "before", (Affix("va", ("PL",)),)), rules=(rule("a -> Ø / a + _"),))
    assert {"PL+na+N+SG", "PL+ana+N+SG"} <= guess("vana")
