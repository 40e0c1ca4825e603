"""Tables beside everything that a grammar can say."""

from dataclasses import replace

import pytest

from grammars.file import dumps, loads
from grammars.forms import Inflector
from grammars.interlinear import interlinear
from grammars.model import Grammar
from induction.inflecting import complete, inflect
from induction.published.paradigms import add_table, bridge, model_for
from induction.readers.tables import Row
from induction.readers.tables.row import annotated
from tests.fst_export.samples import BUNDLED, bundled


def row(lemma, form, tags):
    return Row(lemma, form, tuple(tags.split(";")))


def entries(grammar, lemma):
    return [(cls, lexeme) for cls in grammar.classes for lexeme in cls.lexemes if lexeme.lemma == lemma]


def listed(grammar, *lemmas):
    return inflect(grammar, lemmas, lambda new: pytest.fail(f"{new} needed a model"))


def renamed(rows, old, new):
    return [Row(x.lemma.replace(old, new), x.form.replace(old, new, 1), x.tags) for x in rows]


@pytest.mark.parametrize("name", BUNDLED)
def test_a_grammars_own_tables_change_nothing(name):
    grammar = bundled(name)
    lemmas = [cls.lexemes[-1].lemma for cls in grammar.classes]
    assert add_table(grammar, [x for lemma in lemmas for x in listed(grammar, lemma)[:80]]) == grammar


def test_a_new_irregular_verb_is_given_its_stems():
    rows = [
        x
        for x in listed(bundled("spanish"), "andar")
        if len(x.tags) < 2 or x.tags[1] != "NFIN" or not x.tags[2:]
    ]
    [(cls, lexeme)] = entries(add_table(bundled("spanish"), renamed(rows, "and", "desand")), "desandar")
    assert (cls.id, lexeme.stems, lexeme.exceptions) == ("ar-strong", (("preterite", ("desanduv",)),), ())


def test_a_correction_keeps_the_gloss_the_stems_and_the_whole_words():
    grammar = add_table(bundled("spanish"), [row("hacer", "hace", "V;IMP;2;SG")])
    [(_, before)], [(_, after)] = entries(bundled("spanish"), "hacer"), entries(grammar, "hacer")
    assert after == replace(before, exceptions=())
    assert grammar.words == bundled("spanish").words


def test_homonyms_move_together_with_their_glosses(make):
    grammar = add_table(Grammar(), make.nouns("Bank Banke Banken", "Tag Tage Tagen"))
    [cls] = grammar.classes
    homonyms = [replace(cls.lexemes[0], gloss=gloss) for gloss in ("bench", "shoal")]
    grammar = Grammar((replace(cls, lexemes=(*homonyms, cls.lexemes[1])),))
    moved = entries(add_table(grammar, make.nouns("Bank Bänke Bänken")), "Bank")
    assert [(cls.id, lexeme.gloss) for cls, lexeme in moved] == [("C2", "bench"), ("C2", "shoal")]


def test_forms_with_affixes_from_slots_find_their_class():
    rows = [row("tabak", "tabaklarda", "N;PL;LOC"), row("tabak", "tabağı", "N;ACC")]
    [(cls, lexeme)] = entries(add_table(bundled("turkish"), rows), "tabak")
    assert (cls.id, lexeme.exceptions) == ("noun-soft", ())


def test_a_form_that_the_slots_cannot_give_costs_the_lexeme_nothing():
    odd = row("ev", "evceğiz", "N;DIM")
    grammar = add_table(bundled("turkish"), [odd])
    assert set(listed(grammar, "ev")) == {odd, *listed(bundled("turkish"), "ev")}


def test_inflect_gives_whole_words_and_a_new_lemmas_slots():
    grammar = bundled("turkish")
    assert [x.form for x in listed(grammar, "ve", "ben")] == ["ve", "ben", "bana"]
    assert row("havuz", "havuzlarda", "N;PL;LOC") in inflect(
        grammar, ["havuz"], lambda new: [row("havuz", "havuz", "N")]
    )


def test_a_grammars_processes_reach_new_lemmas():
    forms = {
        x.form
        for x in model_for(bundled("tagalog"), None)
        .predict("kuha", known=[row("", "kumuha", "V;AV;PFV")])[0]
        .rows
    }
    assert {"kumukuha", "kukuha"} <= forms


def test_complete_uses_whole_words_and_slots():
    rows = [row("ben", "", "PRO;1SG;DAT"), row("kitap", "", "N;ACC"), row("tabak", "tabağa", "N;DAT")]
    filled = complete(
        bundled("turkish"), [*rows, row("tabak", "", "N;GEN")], lambda left: pytest.fail("a model")
    )
    assert [x.form for x in filled] == ["bana", "kitabı", "tabağa", "tabağın"]


def test_a_defective_cell_stays_empty_and_loses_its_form(make, german):
    grammar = add_table(Grammar(), german)
    singular, plural, dative = make.nouns("Tag ? ?")
    lacking = annotated(plural, is_defective=True)
    assert [x.form for x in model_for(grammar, None).complete([singular, lacking, dative])] == [
        "Tag",
        "",
        "Tagen",
    ]
    assert [x.form for x in listed(add_table(grammar, [singular, lacking]), "Tag")] == ["Tag", "Tagen"]


def test_a_tables_morphs_and_glosses_go_to_its_cells_and_lexemes():
    given = [("habl ar", "speak-INF"), ("habl aba n", "speak-IPFV-3PL"), ("habl o", "speak-1SG")]
    rows = [
        annotated(
            row("hablar", morphs.replace(" ", ""), f"V;X{n}"), morphs=tuple(morphs.split()), gloss=gloss
        )
        for n, (morphs, gloss) in enumerate(given)
    ]
    rows += [annotated(x, gloss="sing") for x in renamed(rows, "habl", "cant")]
    grammar = loads(dumps(add_table(Grammar(), rows)))
    [(cls, lexeme)] = entries(grammar, "cantar")
    assert interlinear([*Inflector(grammar, cls).readings(lexeme)][1])[:2] == ("cant-aba-n", "sing-IPFV-3PL")


def test_a_class_extends_the_one_that_it_is_like(spanish):
    grammar = add_table(Grammar(), spanish)
    assert [cls.extends for cls in grammar.classes] == [None, None, "C2", None]
    assert dumps(grammar).count("{1}ieron") == 1
    assert loads(dumps(grammar)) == grammar


def test_a_rare_irregular_verb_is_learnt_with_its_stems(make):
    rows = [
        x for x in listed(bundled("spanish"), "comer", "beber", "temer", "hacer") if "NFIN" not in x.tags[:-1]
    ]
    grammar = add_table(Grammar(), rows)
    [(cls, hacer)] = entries(grammar, "hacer")
    assert (cls.extends, hacer.stem) == ("C1", ("hac",))
    assert {("hag",), ("hic",), ("har",)} <= {stem for _, stem in hacer.stems}
    assert make.held(grammar) == set(rows)


@pytest.mark.parametrize(
    ("name", "lemma", "words", "found"),
    [
        ("tagalog", "takbo", "tumakbo tatakbo lumipad lumilipad lilipad kumuha kumukuha kukuha", "lipad"),
        ("spanish", "pensar", "pienso pensar piensa pensamos cerrar cierro helar hielo helamos helado", None),
    ],
)
def test_the_bridge_loses_nothing_and_finds_stems_under_processes(name, lemma, words, found):
    before = bundled(name)
    grammar = loads(dumps(bridge(before, listed(before, lemma), dict.fromkeys(words.split(), 2))))
    assert all(set(cls.lexemes) <= set(grammar.get(cls.id).lexemes) for cls in before.classes)
    assert [cls.cells for cls in grammar.classes] == [cls.cells for cls in before.classes]
    assert grammar.words == before.words
    assert not found or entries(grammar, found)
