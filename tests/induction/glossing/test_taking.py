from dataclasses import replace
from pathlib import Path

import pytest

from fst_export.transducers import compiled
from grammars.file import dumps, loads
from grammars.forms import word_reading
from grammars.model import Grammar
from induction import Corpus, induce
from induction.glossing import confirm, take
from induction.readers.annotated import Analyses, Entry, Token
from tests.induction.glossing.language import NOUNS, glossed, sentence, sentences, taught
from tests.samples import SPANISH


def analyses(grammar, word):
    return {analysis for analysis, _ in compiled(grammar)[0].exact(word)}


def affix(grammar, tag):
    return next(x for slot in grammar.slots for x in slot.affixes if x.tags == (tag,))


def lexemes(grammar):
    return {(x.lemma, x.gloss): x for cls in grammar.classes for x in cls.listed}


def edited(grammar, old, new):
    text = dumps(grammar)
    assert text.count(old) == 1
    return loads(text.replace(old, new))


def test_the_grammar_has_stems_homonyms_variants_and_ordered_slots(grammar):
    assert {("kapa", "door"), ("ol", "that"), ("ol", "be")} <= lexemes(grammar).keys()
    assert lexemes(grammar)["tomuk", "log"].variants == (("tomug",),)
    nouns = next(cls for cls in grammar.classes if any(x.lemma == "kapa" for x in cls.lexemes))
    assert [[x.tags[0] for x in grammar.slot(name).affixes] for name in nouns.slots] == [
        ["PL"],
        ["LOC"],
        ["Q"],
    ]
    assert affix(grammar, "Q").clitic
    assert affix(grammar, "3SG").form == ""
    assert loads(dumps(grammar)) == grammar


def test_new_combinations_are_analyzed_and_obey_the_harmony(grammar):
    assert analyses(grammar, "pesilerde") == {"pesi+PL+LOC"}
    assert analyses(grammar, "doludami") == {"dolu+LOC+Q"}
    assert not analyses(grammar, "pesilarda")


def test_every_taught_word_comes_back_with_or_without_its_entry(grammar):
    whole, derived = (compiled(each)[0] for each in (grammar, replace(grammar, words=())))
    for word in grammar.words:
        assert word_reading(word).analysis in dict(whole.exact(word.form))
        assert word_reading(word).analysis in dict(derived.exact(word.form))


def test_teaching_twice_changes_nothing_and_repeated_sentences_count(grammar):
    assert taught(sentences(), grammar) == grammar
    assert [x.count for x in grammar.words if x.form == "su"] == [6]


def test_teaching_more_keeps_edits_and_deletions(grammar):
    grammar = edited(grammar, 'lemma = "kapa", gloss = "door"', 'lemma = "kapa", gloss = "gate"')
    grammar = edited(grammar, '  { lemma = "sulan", gloss = "fish" },\n', "")
    more = taught(
        [
            sentence(
                "dolularmi sulandami yolsuz",
                "dolu-lAr=mi sulan-dA=mi yol-suz",
                "hill-PL=Q fish-LOC=Q road-PRIV",
            )
        ],
        grammar,
    )
    assert lexemes(more).keys() - lexemes(grammar).keys() == {("yol", "road")}
    assert lexemes(grammar).keys() <= lexemes(more).keys()
    assert "yol+PRIV" in analyses(replace(more, words=()), "yolsuz")


def test_a_long_sentence_with_new_glosses_is_a_correction():
    text = "ana bena cora dina esa"
    first = taught([sentence(text, text, "one two three four fiev")])
    second = taught([sentence(text, text, "one two three four five")], first)
    assert len(second.examples) == 1
    assert [x.gloss for x in second.words if x.form == "esa"] == ["five"]
    assert ("esa", "fiev") not in lexemes(second)


def test_inducing_afterwards_loses_nothing(grammar):
    words = [
        stem + ending for stem in (*NOUNS, "zata", "vuro", "hemi") for ending in ("", "lar", "da", "larda")
    ]
    induced = induce(Corpus(dict.fromkeys(words, 3)), grammar)
    assert (induced.words, induced.examples) == (grammar.words, grammar.examples)
    assert all(set(cls.members) == set(induced.get(cls.id).members) for cls in grammar.classes)
    assert "pesi+PL+LOC" in analyses(induced, "pesilerde")


def test_copies_and_infixes_become_processes():
    grammar = taught(
        [
            sentence(
                "sumusulat bumasa talata", "s<um>u~sulat b<um>asa talata", "<AV>IPFV~write <AV>read line"
            ),
            sentence(
                "kain lakadlakad pitik minom", "kain lakad~lakad pitik minom", "eat walk~ITER flick drink"
            ),
        ]
    )
    assert analyses(grammar, "bumabasa") == {"basa+IPFV+AV"}
    assert glossed(grammar, "bumabasa sulatsulat") == ("b<um>a~basa sulat~sulat", "<AV>IPFV~read write~ITER")


def test_words_whose_lines_differ_are_kept_whole():
    said = []
    lines = (sentence("nakabo ta", "na-ka-bo ta", "PST-bald OBL"),)
    lesson = take(Grammar(), Analyses(Path("a.txt"), "Toolbox", lines), notify=said.append)
    assert (lesson.taken, lesson.offered) == (2, 2)
    assert "1 word whole" in said[0]
    assert glossed(lesson.grammar, "nakabo") == ("na-ka-bo", "PST-bald")


ENTRIES = (
    Entry("taka", pos="n", glosses=("stone",), variants=("takka",), homonym=1),
    Entry("taka", pos="v", glosses=("throw away",), homonym=2, forms=(Token("tuki", tags=("PST",)),)),
    Entry("moru", pos="n", definition="a wild pig, boar", forms=(Token("", morphs="moru-ne", tags=("PL",)),)),
    Entry("selimar", pos="v", glosses=("sing",), stem="selim"),
    Entry("su", "suffix", "v", ("FUT",), variants=("shu",)),
    Entry("ka", "enclitic", glosses=("Q",)),
    Entry("ge…t", "circumfix", "v", ("PTCP",)),
    Entry("um", "infix", glosses=("AV",), line=7),
)


@pytest.fixture(scope="module")
def dictionary():
    return take(Grammar(), Analyses(Path("d.lift"), "LIFT", entries=ENTRIES))


@pytest.mark.parametrize(
    ("word", "expected"),
    [
        ("taka", {"taka+n", "taka+v"}),
        ("tuki", {"taka+v+PST"}),
        ("takkane", {"taka+n+PL"}),
        ("selimshuka", {"selimar+v+FUT+Q"}),
        ("geselimt", {"PTCP+selimar+v+PTCP"}),
        ("geselim", set()),
        ("morusu", set()),
    ],
)
def test_a_dictionary_gives_lemmas_forms_and_affixes(dictionary, word, expected):
    assert analyses(dictionary.grammar, word) == expected


def test_a_dictionary_glosses_and_is_taken_once(dictionary):
    grammar = dictionary.grammar
    assert glossed(grammar, "morune tuki selimsu")[1] == "a.wild.pig-PL throw.away.PST sing-FUT"
    assert (dictionary.taken, [x.line for x in dictionary.skipped]) == (7, [7])
    assert take(loads(dumps(grammar)), Analyses(Path("d.lift"), "LIFT", entries=ENTRIES)).grammar == grammar


def test_the_words_of_a_dictionarys_examples_have_its_parts_of_speech():
    example = sentence("kapalar", "kapa-lar", "gate-PL")
    entries = (Entry("kapa", pos="n", glosses=("door",), examples=(example,)),)
    grammar = take(Grammar(), Analyses(Path("d.sfm"), "MDF", entries=entries)).grammar
    assert [(cls.pos, len(cls.lexemes), len(cls.slots)) for cls in grammar.classes] == [("n", 2, 1)]


def test_a_hyphen_in_the_text_is_a_spelling_and_takes_no_condition_of_its_own():
    stems = ["kela", "dumi", "sonu", "bato", "kin", "dufen", "tan", "sor"]
    lines = [
        sentence(x + hyphen + ("la" if x[-1] in "aiuo" else "na"), f"{x}-la", f"do{x}-GER")
        for x in stems
        for hyphen in ("", "-")
    ]
    (affix,) = taught(lines).slots[0].affixes
    conditions = {shape.form: shape.when for shape in affix.allomorphs}
    assert conditions["la"] == conditions["-la"] != conditions["na"] == conditions["-na"]


def test_morphs_with_one_gloss_are_one_affix_where_sounds_sort_them():
    sets = {"a": ["kapa", "sala", "tama", "bada"], "e": ["kepe", "sele", "teme", "bede"]}
    lines = [
        sentence(f"{start}{v}{x}", f"{start}{v}-{x}", f"{gloss}-do{x}")
        for v, stems in sets.items()
        for x in stems
        for start, gloss in (("n", "1SG"), ("b", "3PL"), ("k", "2SG"))
    ]
    grammar = taught(lines * 5)
    (slot,) = grammar.slots
    assert slot.required
    assert {affix.tags: set(affix.forms) for affix in slot.affixes}[("3PL",)] == {"ba", "be"}
    assert all(any(shape.when for shape in affix.allomorphs) for affix in slot.affixes)
    assert not analyses(grammar, "bakepe") | analyses(grammar, "kepe")


def test_an_affix_that_one_word_does_not_show_is_not_found_in_every_word():
    lines = [sentence("kapa", "kapa-n", "door-1SG"), sentence("sulan", "sulan", "fish")]
    assert [affix.forms for affix in taught(lines).slots[0].affixes] == [("n",)]


def test_glossed_classes_come_before_those_that_were_only_proposed():
    grammar = taught(sentences(), SPANISH)
    assert grammar.classes[0].method == "glossed"
    assert grammar.classes[-len(SPANISH.classes) :] == SPANISH.classes


@pytest.mark.parametrize("size", [2, 5])
def test_a_correction_stands_when_its_file_is_taught_again(size):
    words, glosses = (
        ["ol", "kapa", "su", "ev", "dil"][:size],
        ["that", "door", "water", "house", "tongue"][:size],
    )
    text = " ".join(words)
    given = sentence(text, text, " ".join(glosses))
    mended = confirm(taught([given]), text, 1, "kapa", "gate")
    assert taught([given], mended) == mended
    assert loads(dumps(mended)) == mended


def test_a_file_corrects_the_other_words_of_a_corrected_sentence():
    text = "ol kapa su ev dil"
    mended = confirm(taught([sentence(text, text, "that door water house tongue")]), text, 1, "kapa", "gate")
    revised = taught([sentence(text, text, "that door river house tongue")], mended)
    assert [x.gloss for x in revised.examples] == ["that gate river house tongue"]
    revised = taught([sentence(text, text, "that lid river house tongue")], revised)
    assert [x.gloss for x in revised.examples] == ["that lid river house tongue"]


def test_a_new_gloss_for_a_stem_lists_no_affix_again():
    grammar = taught([*sentences(), sentence("kapalarlar", "kapa-lAr-lAr", "door-PL-PL")])
    slots = [replace(x, affixes=tuple(a for a in x.affixes if a.tags != ("PL",))) for x in grammar.slots]
    last = max(n for n, slot in enumerate(grammar.slots) if slot != slots[n])
    once = replace(grammar, slots=(*grammar.slots[:last], slots[last], *grammar.slots[last + 1 :]))
    mended = confirm(once, "kapa", 0, "kapa", "door.leaf")
    assert sum(a.tags == ("PL",) for slot in mended.slots for a in slot.affixes) == 1


def test_the_mark_of_an_unlabelled_affix_is_no_label():
    grammar = taught([sentence("kapalar sular", "kapa-lar su-lar", "door-? water-?")])
    assert (grammar.slots, {tag for word in grammar.words for tag in word.tags}) == ((), set())
