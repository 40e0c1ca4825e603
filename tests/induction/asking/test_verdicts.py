"""A refusal mends its cause, and nothing that the words bear out."""

from dataclasses import replace

from grammars import Affix, Cell, Grammar, InflectionClass, Lexeme, Slot, Template, Word
from grammars.forms import Inflector
from grammars.model import TAUGHT, Verdict
from induction.build.verdicts import heeded

STEMS = [start + vowel + end for start in "bdkmps" for vowel in "aeo" for end in "lnt"]


def verbs(name, stems, *cells, **fields):
    cells = tuple(Cell(Template.parse(text), (text[-2:].upper(),)) for text in cells)
    lexemes = tuple(Lexeme(cells[0].template.fill([x]), (x,), confidence=0.9) for x in stems)
    return InflectionClass(name, cells, lexemes, cells[0].template, pos="V", method=TAUGHT, **fields)


def generated(grammar, words, refused, accepted=()):
    verdicts = (*(Verdict(x, False) for x in refused), *(Verdict(x, True) for x in accepted))
    mended = heeded(replace(grammar, verdicts=verdicts), dict.fromkeys(words, 2))
    readings = (x for cls in mended.classes for y in cls.lexemes for x in Inflector(mended, cls).readings(y))
    return {x.word for x in readings if x.cell.generates}


def forms(stems, *endings):
    return {stem + ending for stem in stems for ending in endings}


def test_an_ending_that_no_word_has_goes_for_every_lexeme():
    grammar, words = Grammar((verbs("a", STEMS, "{1}ar", "{1}an", "{1}iu"),)), forms(STEMS, "ar", "an")
    assert generated(grammar, words, ["baliu"]) == words
    assert generated(grammar, words, [], ["baliu"]) == words | forms(STEMS, "iu")


def test_an_approved_class_is_left_as_it_is():
    grammar = Grammar((verbs("a", STEMS, "{1}ar", "{1}iu", status="approved"),))
    assert generated(grammar, forms(STEMS, "ar"), ["baliu"]) == forms(STEMS, "ar", "iu")


def test_an_ending_is_kept_after_the_sounds_that_take_it():
    good = [stem for stem in STEMS if stem[-1] != "t"]
    words = forms(STEMS, "ar") | forms(good[1:], "sa")
    made = generated(Grammar((verbs("a", STEMS, "{1}ar", "{1}sa"),)), words, ["batsa", "kotsa"])
    assert made == forms(STEMS, "ar") | forms(good, "sa")


def test_one_lexeme_moves_to_the_class_that_fits_and_the_ending_stays():
    one, other = verbs("a", STEMS[:30], "{1}ar", "{1}an"), verbs("b", STEMS[30:], "{1}ar", "{1}os")
    words = forms(STEMS, "ar") | forms(STEMS[1:30], "an") | forms(STEMS[30:], "os")
    assert generated(Grammar((one, other)), words, ["balan"]) == words | {"balos"}


def test_a_lexeme_takes_the_stem_change_of_others():
    cls = verbs("a", STEMS, "{1}ar", "{1}an")
    changing = [stem for stem in STEMS if stem[1] == "o"][1:9]
    lexemes = [
        replace(x, stems=(("second", (x.stem[0].replace("o", "ue"),)),)) if x.stem[0] in changing else x
        for x in cls.lexemes
    ]
    cells = (cls.cells[0], replace(cls.cells[1], template=Template(("", "an"), "second")))
    stems = [stem.replace("o", "ue") if stem in changing else stem for stem in STEMS if stem != "bol"]
    words = forms(STEMS, "ar") | forms(stems, "an")
    grammar = Grammar((replace(cls, cells=cells, lexemes=tuple(lexemes)),))
    assert generated(grammar, words, ["bolan"]) == words | {"buelan"}


def test_a_refused_vowel_after_a_vowel_is_dropped_from_the_affix():
    open_stems = [stem + "a" for stem in STEMS]
    slot = Slot("person", "after", (Affix("im", ("1SG",)),))
    cls = verbs("a", [*STEMS, *open_stems], "{1}", slots=("person",))
    words = (
        forms(STEMS, "", "im") | set(open_stems) | {stem + "amu" for stem in STEMS} | {"tam", "sam", "lam"}
    )
    made = generated(Grammar((cls,), (slot,)), words, [stem + "im" for stem in open_stems[:3]])
    assert made == forms(STEMS, "", "im", "a", "am")


def test_two_affixes_that_no_word_has_together_exclude_each_other():
    slots = [Slot(tag, "after", (Affix(form, (tag,)),)) for form, tag in (("ik", "PL"), ("um", "LOC"))]
    cls = verbs("a", STEMS, "{1}ar", slots=("PL", "LOC"))
    words = forms(STEMS, "ar", "arik", "arum")
    assert generated(Grammar((cls,), tuple(slots)), words, ["balarikum", "denarikum"]) == words


def test_a_large_corpus_speaks_against_an_ending_unless_a_person_gave_it():
    stems = [one + other for one in STEMS[:45] for other in STEMS[:30]]
    grammar, words = Grammar((verbs("a", stems, "{1}ar", "{1}an", "{1}iu"),)), forms(stems, "ar", "an")
    assert generated(grammar, words, []) == words
    taught = replace(grammar, words=(Word("balbaliu", "balbalar", ("V", "IU")),))
    assert generated(taught, words, []) == words | forms(stems, "iu")
