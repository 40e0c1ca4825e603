from dataclasses import replace

import pytest

from grammars.edits.cells import label_cells, remove_cells
from grammars.edits.classes import set_status
from grammars.edits.lexemes import remove_lexemes, set_forms
from grammars.edits.merge import merge
from grammars.forms import approved_readings
from grammars.model import Affix, Grammar, Slot, SpellingRule
from grammars.spelling import Rewrite
from induction.assist.guessing import Guesser, is_credible
from induction.assist.labelling import align_cells
from induction.assist.merging import preview, suggestions
from induction.assist.neighbours import neighbours
from induction.assist.splitting import split_by_cells
from induction.assist.survey import Survey
from induction.assist.trying import analyze, generate
from tests.fst_export.samples import rich_grammar
from tests.samples import COUNTS, SPANISH, ending, lemmas, shapes, suffixing


@pytest.fixture
def survey():
    return Survey(COUNTS)


def test_coverage_follows_each_edit(survey):
    grammar = set_status(SPANISH, ["C6"], "approved")
    assert survey.analyzed(grammar) == {"blanco", "blanca", "blancos", "blancas", "negro", "negra", "negros"}
    grammar = set_forms(remove_lexemes(grammar, "C6", {("blanc",)}), "C6", ("negr",), ["~a"], ["de"])
    assert survey.analyzed(grammar) == {"negro", "negros", "de"}
    assert survey.share({"de"}).types == 1 / len(COUNTS)


@pytest.mark.parametrize("seed", range(0, 120, 4))
def test_one_survey_agrees_with_the_forms_of_grammars_that_differ_in_details(seed):
    """Whole words, allomorphs, constraints and principal parts all count, whatever was looked up before."""
    rich = rich_grammar(seed)
    affixes = [tuple(Affix(x.form, x.tags) for x in slot.affixes) for slot in rich.slots]
    lexemes = [tuple(replace(x, stems=(), variants=(), features=()) for x in c.lexemes) for c in rich.classes]
    cells = [tuple(replace(x, when=None, requires=(), excludes=()) for x in c.cells) for c in rich.classes]
    grammars = [
        replace(rich, slots=tuple(replace(s, affixes=x) for s, x in zip(rich.slots, affixes, strict=True))),
        replace(
            rich, classes=tuple(replace(c, lexemes=x) for c, x in zip(rich.classes, lexemes, strict=True))
        ),
        replace(rich, classes=tuple(replace(c, cells=x) for c, x in zip(rich.classes, cells, strict=True))),
        rich,
    ]
    forms = [{reading.word for reading in approved_readings(grammar)} for grammar in grammars]
    survey = Survey(dict.fromkeys(sorted(set().union(*forms)), 1))
    assert [survey.analyzed(grammar) for grammar in grammars] == forms


def test_a_usage_kept_up_through_edits_is_the_same_as_a_fresh_one(survey):
    grammar = SPANISH
    for edit in (
        lambda g: g,
        lambda g: remove_lexemes(g, "C1", {("cant",)}),
        lambda g: remove_cells(g, "C1", {ending("ar"), ending("a")}),
        lambda g: set_forms(g, "C1", ("habl",), ["~ó"], ["de"]),
        lambda g: merge(g, "C3", "C1"),
        lambda g: SPANISH,
    ):
        grammar = edit(grammar)
        kept, fresh = (one.usage(grammar, grammar.get("C1")) for one in (survey, Survey(COUNTS)))
        assert vars(kept) == vars(fresh)


def test_the_fragment_is_the_first_merge_suggested(survey):
    best = suggestions(SPANISH, "C1")[0]
    assert (best.source.id, best.target.id, best.shift.letters) == ("C3", "C1", "a")
    result = preview(survey, SPANISH, "C3", "C1")
    assert (result.cells, result.lexemes, result.clash) == ([ending("ando")], ["bailar", "saltar"], None)
    assert result.attested == ["bailó", "cantando"]
    assert set(result.examples) == {"llegando", "mirando", "bailaban", "saltó", "saltaban"}


def test_classes_with_the_same_cells_are_partners_only_if_their_slots_are_alike():
    slots = [("number", "m wa"), ("tense", "li na"), ("tense2", "li na ta")]
    grammar = Grammar(
        tuple(suffixing(name, "Ø.ni", "soma", slots=(name,)) for name, _ in slots),
        tuple(Slot(name, "before", tuple(map(Affix, forms.split()))) for name, forms in slots),
    )
    verbs, nouns = suggestions(grammar, "tense")
    assert ({verbs.source.id, verbs.target.id}, nouns.score) == ({"tense", "tense2"}, 0)


def test_merging_er_with_ir_is_warned_against(survey):
    clash = preview(survey, SPANISH, "C5", "C4").clash
    assert (clash.one, clash.other, clash.shared) == (ending("er"), ending("ir"), 0)


def test_splitting_off_ir_gives_two_whole_conjugations(survey):
    grammar = split_by_cells(survey, merge(SPANISH, "C5", "C4"), "C4", {ending("ir")})
    er, ir = grammar.get("C4"), grammar.get("C7")
    assert (shapes(er), lemmas(er)) == (shapes(SPANISH.get("C4")), lemmas(SPANISH.get("C4")))
    assert (sorted(shapes(ir)), lemmas(ir)) == (sorted(shapes(SPANISH.get("C5"))), lemmas(SPANISH.get("C5")))


def test_splitting_off_a_derivation_takes_only_its_own_stems(survey):
    grammar = Grammar((suffixing("C1", "ar.a.ador", "habl cant lleg mir"),))
    grammar = split_by_cells(survey, grammar, "C1", {ending("ador")})
    assert (shapes(grammar.get("C1")), len(grammar.get("C1").lexemes)) == (["~ar", "~a"], 4)
    assert lemmas(grammar.get("C2")) == ["hablador", "cantador"]


def test_neighbours_carry_their_stem_counts(survey):
    found = {(n.step, n.detail): n.stems for n in neighbours(survey, SPANISH, SPANISH.get("C1"))}
    assert found["a cell more", "~ando"] == 2
    assert found["a cell fewer", "~ó"] == 3
    assert found["boundary left", "~lar ~la ~ló ~laban"] == 1


def test_an_unknown_word_is_guessed_from_its_other_forms(survey):
    best = Guesser(survey, SPANISH, SPANISH.classes).for_word("pinta")[0]
    assert (best.cls.id, best.lexeme.lemma, len(best.attested)) == ("C1", "pintar", 4)


def test_a_guess_undoes_a_spelling_rule():
    grammar = replace(SPANISH, rules=(SpellingRule(Rewrite.parse("c -> qu / _ + e"), "approved"),))
    guesser = Guesser(Survey({"meque": 1, "mecer": 1, "meció": 1}), grammar, [grammar.get("C4")])
    assert guesser.for_word("meque")[0].lexeme.stem == ("mec",)


def test_ar_labels_align_with_the_er_endings(survey):
    grammar = label_cells(SPANISH, "C1", {cell.template: [(cell.key,)] for cell in SPANISH.get("C1").cells})
    pairs = align_cells(survey, grammar, grammar.get("C4"), grammar.get("C1"), {})
    assert {one.suffix: other.suffix for one, other in pairs.items()} == {
        "er": "ar",
        "e": "a",
        "ió": "ó",
        "ían": "aban",
    }


def test_trying_works_both_ways_through_slots():
    slots = (Slot("who", "before", (Affix("ni", ("1SG",)),)), Slot("whom", "after", (Affix("lo", ("OBJ",)),)))
    grammar = Grammar((suffixing("C1", "a.e", "som", slots=("who", "whom"), pos="V"),), slots)
    assert [reading.analysis for reading in analyze(grammar, "Nisomelo")] == ["1SG+soma+V+~e+OBJ"]
    assert [reading.word for reading in generate(grammar, "1SG+soma+V+~e+OBJ")] == ["nisomelo"]
    assert len(generate(grammar, "soma")) == 8


def test_a_function_word_is_not_made_a_verb_by_one_look_alike():
    counts = {"que": 289, "qué": 20, "pinte": 9, "pinté": 2}
    grammar = Grammar((suffixing("C1", "ar.e.é", "habl"),))
    guesser = Guesser(Survey(counts), grammar, grammar.classes)
    assert [is_credible(guesser.for_word(word)[0], word, counts) for word in ["que", "pinte"]] == [
        False,
        True,
    ]
