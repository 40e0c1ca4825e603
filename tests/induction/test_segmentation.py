from dataclasses import replace

from grammars.model import Affix, Cell, Grammar, InflectionClass, Lexeme, Slot
from grammars.orthography import Orthography
from grammars.template import Template
from induction.segmentation import segment


def inflection(name, templates, *stems, **more):
    cells = tuple(Cell(Template.parse(template)) for template in templates.split())
    return InflectionClass(name, cells, tuple(Lexeme(stem, (stem,)) for stem in stems), **more)


VERBS = inflection("C1", "{1}ar {1}aban {1}ados", "habl")
NOUNS = inflection("C2", "{1} {1}s", "mes")
SPANISH = Grammar((VERBS, NOUNS))


def test_a_listed_lexeme_is_cut_with_no_help_from_the_vocabulary():
    assert segment(SPANISH, ["Hablaban"], []) == {"Hablaban": [["habl", "aban"]]}


def test_an_unseen_stem_is_cut_only_if_it_takes_another_suffix_of_the_class():
    assert segment(SPANISH, ["tuiteaban"], ["tuitear"]) == {"tuiteaban": [["tuite", "aban"]]}
    assert segment(SPANISH, ["tuiteaban"], ["tuites"]) == {"tuiteaban": [["tuiteaban"]]}


def test_the_words_to_cut_vouch_for_each_other():
    assert segment(SPANISH, ["tuiteaban", "tuitear"], [])["tuitear"] == [["tuite", "ar"]]


def test_each_class_gives_its_own_segmentation_unless_they_are_combined():
    vocabulary = ["apoyar", "apoyado"]
    assert segment(SPANISH, ["apoyados"], vocabulary)["apoyados"] == [["apoy", "ados"], ["apoyado", "s"]]
    assert segment(SPANISH, ["apoyados"], vocabulary, combined=True)["apoyados"] == [["apoy", "ado", "s"]]


def test_what_was_rejected_cuts_nothing():
    assert segment(Grammar((replace(VERBS, status="rejected"),)), ["hablar"], ["hablaban"])["hablar"] == [
        ["hablar"]
    ]
    removed = replace(NOUNS, lexemes=(Lexeme("me", ("me",), status="rejected"),))
    assert segment(Grammar((removed,)), ["mes"], ["me"])["mes"] == [["mes"]]


def test_a_german_circumfix_and_an_umlaut_are_cut_out():
    grammar = Grammar((inflection("C1", "{1}en ge{1}t"), inflection("C2", "{1}a{2} {1}ä{2}er")))
    found = segment(grammar, ["gesagt", "häuser"], ["sagen", "haus"])
    assert found == {"gesagt": [["ge", "sag", "t"]], "häuser": [["h", "ä", "us", "er"]]}


def test_stacked_turkish_suffixes_are_each_a_morph():
    case = Slot("case", "after", (Affix("de"),))
    grammar = Grammar((inflection("C1", "{1} {1}ler", "ev", slots=("case",)),), slots=(case,))
    assert segment(grammar, ["evlerde"], [])["evlerde"] == [["ev", "ler", "de"]]


def test_a_multigraph_is_not_cut():
    grammar = Grammar((inflection("C1", "{1} {1}g n{1}"),), orthography=Orthography(multigraphs=("ng",)))
    assert segment(grammar, ["ban", "bang", "ga", "nga"], [])["bang"] == [["bang"]]
    assert segment(grammar, ["ga", "nga"], [])["nga"] == [["nga"]]
