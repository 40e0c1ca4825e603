"""The analyzer, the generator and `gloss` rank alike, and a correction is learnt from its first example."""

import pytest

from fst_export import Analyzer, Generator, export
from grammars.lexicon import LexicalEntry, Sense
from grammars.matching import Matcher
from grammars.model import Affix, Allomorph, Cell, Grammar, InflectionClass, Lexeme, Slot
from grammars.scoring.glossed import GlossedModel
from grammars.scoring.parser import Parser
from grammars.scoring.weights import estimate
from grammars.template import BARE
from induction.build.morphs import propose
from induction.decisions import reconcile
from induction.glossing import Glosser, confirm
from tests.induction.glossing.language import glossed, sentence, sentences, taught
from tests.induction.glossing.test_taking import analyses, lexemes


@pytest.fixture(scope="module")
def exported(tmp_path_factory):
    """`-mi` is also a rare case, and `sulan` is more often a fish than a net."""
    more = [
        sentence("linetmi sulan", "linet-mi sulan", "net-ABL net"),
        sentence("nigidem", "ni-gidem", "1SG-want"),
    ]
    grammar, folder = taught([*sentences(), *more]), tmp_path_factory.mktemp("exported")
    export(grammar, folder, "g")
    return grammar, Analyzer(folder / "g.analyzer.fst"), Generator(folder / "g.generator.fst")


@pytest.fixture(scope="module")
def glossing(exported):
    return Glosser.of(exported[0])


@pytest.mark.parametrize("word", ["dolumi", "linetlermi", "sulanlarmi", "nitolammi", "pesidemi", "nisenik"])
def test_the_transducer_has_the_parsers_weights(exported, word):
    grammar, analyzer, _ = exported
    parses = [x for x in Parser(estimate(grammar, {}).morphs).parses(word, beam=30) if not x.is_guess]
    expected = {}
    for parsed in parses:
        expected.setdefault(parsed.analysis, parsed.weight - parses[0].weight)
    assert dict(analyzer.exact(word)) == pytest.approx(expected, abs=0.05)


def test_glossed_counts_order_homonyms(exported):
    _, analyzer, _ = exported
    best = analyzer.analyze("sulanlardami")[0]
    assert [lines.glosses[0] for lines in analyzer.explain("sulanlardami", best)] == ["fish", "net"]


def test_a_guess_finds_a_known_stem_under_another_spelling(exported):
    grammar, analyzer, _ = exported
    best = analyzer.analyze("mírikler", guess=True)[0]
    assert (best.analysis, analyzer.analyze("mírikler")) == ("mirik+PL+Guess", [])
    assert analyzer.explain("mírikler", best)[0].gloss == glossed(grammar, "mírikler")[1] == "bee-PL"


def test_the_usual_stem_is_generated_first(exported):
    assert [form.word for form in exported[2].generate("tomuk+LOC+Q")] == ["tomukdami", "tomugdami"]


def test_a_second_root_makes_a_compound_and_not_an_affix(grammar):
    more = taught([sentence("kapasulanlar", "kapa-sulan-lAr", "door-fish-PL")], grammar)
    assert lexemes(more)["kapasulan", "door-fish"].morphs == "kapa-sulan"
    assert not any(affix.form == "sulan" for slot in more.slots for affix in slot.affixes)


@pytest.mark.parametrize(
    ("morphs", "gloss", "root"), [("kapa-siz", "door-PRIV", None), ("kapa-sizlik", "door-lack", 0)]
)
def test_a_new_affix_is_learnt_from_its_first_example(grammar, morphs, gloss, root):
    later = confirm(grammar, morphs.replace("-", ""), 0, morphs, gloss, root=root)
    word, tag = "ketem" + morphs[5:], gloss[5:]
    assert glossed(later, word)[1] == f"boat-{tag}"
    assert analyses(later, word) == {f"ketem+{tag}"}


def test_a_new_stem_has_only_the_part_of_speech_that_it_is_given(grammar):
    labelled = confirm(grammar, "zorvaklar", 0, "zorvak-lAr", "wolf-PL", pos="N")
    unlabelled = confirm(labelled, "bulutlar", 0, "bulut-lAr", "cloud-PL")
    for each in (unlabelled, taught([sentence("yol", "yol", "road")], unlabelled)):
        assert analyses(each, "zorvaklar") == {"zorvak+N+PL"}
        assert analyses(each, "bulutda") == {"bulut+LOC"}


def test_the_root_can_be_chosen_and_chosen_again():
    first = confirm(Grammar(), "anoma", 0, "ano-ma", "this-one", root=0)
    second = confirm(first, "anoma", 0, "ano-ma", "this-one", root=1)
    assert [[(x.lemma, x.tags) for x in each.words] for each in (first, second)] == [
        [("ano", ("one",))],
        [("ma", ("this",))],
    ]
    assert lexemes(second).keys() == {("ma", "one")}


def test_a_word_that_was_often_taught_is_surer_than_a_new_one(glosser):
    common, new = Glosser.rank(glosser, "su pesilerde")
    assert common.doubt < new.doubt < 1


def test_silent_affixes_and_free_variants_are_not_multiplied_out():
    shapes = tuple(Allomorph(x) for x in ("", "a", *(f"b{n}" for n in range(20))))
    slots = tuple(Slot(f"s{n}", "after", (Affix("a", (f"T{n}",), allomorphs=shapes),)) for n in range(40))
    cls = InflectionClass("C1", (Cell(BARE),), (Lexeme("k", ("k",)),), slots=tuple(x.name for x in slots))
    readings = list(Matcher(["ka"]).readings(Grammar((cls,), slots), cls))
    assert {f"k+C1+T{n}" for n in range(40)} <= {reading.analysis for reading in readings}


@pytest.mark.parametrize(
    "word", ["dolumi", "sulanlarmi", "mírikler", "zorvaklarda", "nitolammi", "pesilarda"]
)
def test_a_new_word_has_one_first_analysis(exported, glossing, word):
    analyzer = exported[1]
    best = analyzer.analyze(word, guess=True)[0]
    assert analyzer.explain(word, best)[0].gloss == glossed(glossing, word)[1]
    readings = list(dict.fromkeys(x.analysis for x in GlossedModel(exported[0]).readings(word)))
    assert readings == [x.analysis for x in analyzer.analyze(word, guess=True) if not x.guess]


def test_a_dictionary_alone_prefers_its_own_affixes_to_a_guess():
    affixes = [
        LexicalEntry(f"-{x}{y}", kind="suffix", senses=(Sense(x + y),)) for x in "ptkbdg" for y in "aeiou"
    ]
    stems = [LexicalEntry(x, senses=(Sense(f"be{x}"),)) for x in ("sulan", "sulanpe", "sulanpaa")]
    grammar = Grammar(entries=(*stems, *affixes))
    model = GlossedModel(reconcile(grammar, propose(grammar), {}))
    assert [(x.gloss, x.is_guess) for x in model.parses("sulanpa", guessing=True)] == [("besulan-pa", False)]
