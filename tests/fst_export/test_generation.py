"""Generating from a lemma and tags, and what a person's word does to it."""

import random
from dataclasses import replace

import pytest

from fst_export import Analyzer, Generator, export
from grammars.forms import approved_readings
from grammars.model import Affix, Cell, Grammar, Lexeme, Slot, Verdict, Word
from grammars.template import Template
from tests.fst_export.samples import bundled, make_class, pairs, rich_grammar
from tests.fst_export.test_other_tools import ROUTES, assert_agrees
from tests.fst_export.tools import compile_foma, compile_hfst, looked_up

AR = make_class(
    "ar", ["{1}ar=INF", "{1}ó=PST;3;SG", "{1}ara=SBJV", "{1}ase=SBJV", "{1}ado"], ["habl", "and"], pos="V"
)
ER = make_class("er", ["{1}er=INF", "{1}ió=PST;3;SG", "{1}erá=FUT"], ["com", "beb"], pos="V")
VERBS = Grammar((AR, ER))


@pytest.fixture
def built(tmp_path):
    def built(grammar, **options):
        path = export(grammar, tmp_path, "g", **options)[0]
        return Analyzer(path), Generator(path)

    return built


def words(generator, analysis, guess=False):
    return [form.word for form in generator.generate(analysis, guess)]


@pytest.mark.parametrize(
    "asked", ["hablar+SG+3+PST+V", "V+PST+hablar+3+SG", "SG+3+V+PST+Hablar", "hablar+V;3;SG;PST"]
)
def test_tags_come_in_any_order_on_either_side(built, asked):
    assert built(VERBS)[1].generate(asked) == [("habló", "hablar+V+PST+3+SG")]


def test_too_few_tags_or_too_many_give_nothing(built):
    generator = built(VERBS)[1]
    for asked in [
        "hablar+V",
        "hablar+V+PST+3",
        "hablar+V+NEW",
        "hablar+NEW",
        "+",
        "V+",
    ]:
        assert generator.generate(asked, guess=True) == []


def test_the_given_order_wins_where_order_tells_cells_apart(built):
    cells = ["{1}=INF", "{1}yki=1;2", "{1}wanki=2;1"]
    taught = (Word("qoyki", "qu", ("V", "1", "2")),)
    generator = built(Grammar((make_class("V", cells, ["riku"], pos="V"),), words=taught))[1]
    assert words(generator, "riku+1+2+V") == ["rikuyki"]
    assert words(generator, "2+1+riku+V") == ["rikuwanki"]
    assert words(generator, "qu+V+2+1") == []
    assert words(generator, "qu+V+2+1", guess=True) == ["quwanki"]


@pytest.mark.parametrize("name", ["turkish", "swahili", "tagalog"])
def test_shuffled_tags_find_each_form_of_a_grammar(name, exported):
    generator, pick = Generator(exported / f"{name}.generator.fst"), random.Random(0)
    for word, analysis in pick.sample(sorted(pairs(bundled(name))), 30):
        pieces = analysis.split("+")
        turned = [pieces[-1], *pieces[:-1]] if len(set(pieces)) == len(pieces) else pieces
        found = generator.generate("+".join(turned))
        assert word in [x.word for x in found] or all(x.analysis != analysis for x in found)
        assert found


def test_forms_come_likeliest_first_with_weights(built):
    generator = built(VERBS, counts={"hablase": 9, "andase": 4})[1]
    for asked, guess in [("hablar+SBJV+V", False), ("cantar+V+SBJV", True)]:
        first, second = generator.generate(asked, guess)
        assert (first.word[-3:], first.weight, first.guess) == ("ase", 0, guess)
        assert second.word[-3:] == "ara" and second.weight > 1


def test_a_taught_form_replaces_the_regular_one(built, tmp_path):
    taught = (
        Word("anduvo", "andar", ("V", "3", "SG", "PST")),
        Word("hablara", "hablar", ("V", "SBJV")),
        Word("bebrá", "beber", ("V", "FUT")),
        Word("bebirá", "beber", ("V", "FUT"), count=5),
    )
    generator = built(grammar := replace(VERBS, words=taught), counts={"hablase": 9})[1]
    assert words(generator, "andar+V+PST+3+SG") == ["anduvo"]
    assert "andó" not in words(generator, "andar")
    assert words(generator, "hablar+V+SBJV") == ["hablara", "hablase"]
    assert words(generator, "beber+V+FUT") == ["bebirá", "bebrá"]
    assert "andó" not in export(grammar, tmp_path, "g", "unimorph")[0].read_text(encoding="utf-8")


def test_a_new_lemma_is_guessed_only_when_asked_and_marked(built):
    generator = built(VERBS)[1]
    assert generator.generate("vender+V+FUT") == []
    assert generator.generate("FUT+vender+V", guess=True) == [("venderá", "vender+V+FUT+Guess")]
    assert words(generator, "vender", guess=True) == ["vender", "vendió", "venderá"]
    assert not generator.generate("comer+V+FUT", guess=True)[0].guess
    assert generator.generate("cantar+V+FUT", guess=True) == []


def test_a_listed_lemma_borrows_a_cell_unless_it_is_said_to_lack_it(built):
    full = make_class("full", ["{1}ar=INF", "{1}ará=FUT"], ["cant"], pos="V")
    full = replace(full, lexemes=(*full.lexemes, Lexeme("nevar", ("nev",), (("FUT", ()),))))
    generator = built(Grammar((AR, full)))[1]
    assert words(generator, "hablar+V+FUT", guess=True) == ["hablará"]
    assert words(generator, "nevar+V+FUT", guess=True) == []


def test_a_cell_that_is_only_recognised_is_generated_only_as_a_guess(built, tmp_path):
    unsure = Cell(Template.parse("{1}ará"), ("FUT",), generates=False)
    analyzer, generator = built(grammar := Grammar((replace(AR, cells=(*AR.cells, unsure)),)))
    assert analyzer.lookup("hablará") == [("hablar+V+FUT", 0)]
    assert generator.generate("hablar+V+FUT") == []
    assert generator.generate("FUT+V+hablar", guess=True) == [("hablará", "hablar+V+FUT+Guess")]
    assert len(words(generator, "hablar")) == len(words(generator, "cantar", guess=True)) == len(AR.cells)
    for format in ("unimorph", "wordlist"):
        assert "ará" not in export(grammar, tmp_path, "g", format)[0].read_text(encoding="utf-8")


def test_a_table_of_billions_gives_its_likeliest_forms(built):
    slots = [
        Slot(f"s{n}", "after", tuple(Affix(c + "aeiou"[n % 5], (f"T{n}{c}",)) for c in "klmnp"))
        for n in range(12)
    ]
    cls = make_class("C1", ["{1}"], ["ev"], pos="N", slots=tuple(slot.name for slot in slots))
    generator = built(Grammar((cls,), tuple(slots)))[1]
    for lemma in ("ev", "el"):
        table = generator.generate(lemma, guess=True)
        assert (len(table), table[0].word, max(len(x.word) for x in table)) == (1000, lemma, 6)


def test_a_guessed_irregular_form_is_exported_as_a_guess(built, tmp_path):
    andar = Lexeme("andar", ("and",), (("PST;3;SG", ("anduvo",)),), guessed=("PST;3;SG",))
    clitic = Slot("clitic", "after", (Affix("se", ("REFL",)),))
    grammar = Grammar((replace(AR, lexemes=(andar,), slots=("clitic",)),), (clitic,))
    analyzer, generator = built(grammar)
    [found] = analyzer.analyze("anduvose")
    assert (found.analysis, found.tags[-1], found.guess) == ("andar+V+PST+3+SG+REFL+Guess", "REFL", True)
    assert analyzer.explain("anduvose", found)[0].morphs == ("anduvo", "se")
    assert [(x.word, x.guess) for x in generator.generate("andar+V+PST+3+SG")] == [("anduvo", True)]
    assert "anduvo" in words(generator, "andar")
    assert_agrees(grammar, tmp_path, "foma", "lexc", 100)


def refusing(grammar, forms):
    return replace(grammar, verdicts=tuple(Verdict(form, False) for form in forms))


def test_a_refused_form_is_neither_generated_nor_analyzed_nor_guessed(built):
    analyzer, generator = built(refusing(VERBS, ["andó", "cantó"]))
    for word in ["andó", "Andó", "ANDÓ", "cantó"]:
        assert analyzer.analyze(word, guess=True) == []
    assert (
        analyzer.analyze("cantara", guess=True)
        and analyzer.analyze("andar")
        and analyzer.analyze("antó", True)
    )
    assert words(generator, "andar+V+PST+3+SG", True) == words(generator, "cantar+V+PST+3+SG", True) == []


@pytest.mark.parametrize(("tool", "format"), ROUTES)
def test_foma_and_hfst_do_not_know_a_refused_form(tool, format, tmp_path):
    export(refusing(VERBS, ["andó"]), tmp_path, "g", format)
    (compile_foma if tool == "foma" else compile_hfst)(tmp_path, format)
    command = ["flookup", "g.bin"] if tool == "foma" else ["hfst-lookup", "-q", "g.hfst"]
    assert looked_up(tmp_path, ["andó", "habló"], *command) == {("habló", "hablar+V+PST+3+SG")}


@pytest.mark.parametrize("seed", range(12))
def test_refusing_some_forms_changes_no_others(seed, built):
    grammar = rich_grammar(seed, ["ab", "abc"])
    forms = sorted({x.word for x in approved_readings(grammar)} | {"abab", "ba"})[:40]
    expected = {form: analyzer.lookup(form, guess=True) for analyzer in built(grammar)[:1] for form in forms}
    grammar = refusing(grammar, filter(None, forms[::3]))
    analyzer = built(grammar)[0]
    for form in forms:
        assert set(analyzer.lookup(form, guess=True)) == (
            set() if form in grammar.nonwords else set(expected[form])
        )


def test_an_unlabelled_ending_is_no_form_of_a_labelled_cell(built):
    nouns = make_class("N", ["{1}=SG"], ["ev"], pos="N")
    nouns = replace(nouns, cells=(*nouns.cells, Cell(Template.parse("{1}su"))), slots=("more",))
    generator = built(Grammar((nouns,), (Slot("more", "after", (Affix("dır"),)),)))[1]
    assert words(generator, "ev+N+SG") == ["ev"]
    assert words(generator, "el+SG+N", guess=True) == ["el"]


def test_a_guess_takes_a_tag_that_holds_a_plus(built):
    cls = make_class("n", ["{1}=NOM", "{1}ból=IN+ABL", "{1}ből=IN+ABL"], ["ház"], pos="N")
    assert sorted(words(built(Grammar((cls,)))[1], "kéz+N+IN+ABL", guess=True)) == ["kézból", "kézből"]


def test_answers_rank_two_cells_that_are_always_spelt_alike(tmp_path):
    cells = ["{1}=RARE", "{1}=USUAL", "{1}lar=PL"]
    cls = make_class("n", cells, ["at", "kol", "yol", "dal"], pos="N")
    given = tuple(Word(x, x, ("N", "USUAL")) for x in ("su", "ev", "el"))
    export(Grammar((cls,), words=given), tmp_path, "g", counts={"at": 9, "kol": 4, "dal": 2})
    (first, best), (_, second) = Analyzer(tmp_path / "g.analyzer.fst").exact("yol")
    assert first == "yol+N+USUAL"
    assert second > best + 1
