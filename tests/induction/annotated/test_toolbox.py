import unicodedata

import pytest

from grammars.errors import MorphError
from induction.readers.annotated.columns import size_in_bytes, width
from tests.induction.annotated.samples import GLOSSED, TOOLBOX


def columns(measure, *rows):
    """A bundle padded by some measure, from its columns of text, morph and gloss."""
    sizes = [max(map(measure, row)) + 1 for row in rows]
    return "".join(
        f"\\{marker} "
        + "".join(r[n] + " " * (s - measure(r[n])) for r, s in zip(rows, sizes, strict=True))
        + "\n"
        for n, marker in enumerate(["tx", "mb", "ge"])
    )


def test_a_word_has_its_punctuation_kinds_and_parts_of_speech(analyses):
    (sentence,) = analyses(TOOLBOX).sentences
    verb = sentence.tokens[1]
    assert (sentence.id, sentence.line, verb.after, verb.pos) == ("story.1", 5, ".", "v")
    assert verb.morph_kinds == ("prefix", "prefix", "stem", "suffix")
    assert verb.morph_pos == ("pfx", "pfx", "v", "sfx")


@pytest.mark.parametrize("measure", [len, size_in_bytes, width])
def test_columns_show_glosses_with_spaces_and_words_with_none(glossed, measure):
    text = columns(
        measure, ("ŋɔ̃ɣɛ", "ŋɔ̃ɣ", "go out"), ("", "-ɛ", "-PST"), ("ʃʃʃ", "", ""), ("ɓa", "ɓa", "妈妈")
    )
    assert glossed(text) == ["ŋɔ̃ɣɛ ŋɔ̃ɣ-ɛ go.out-PST", "ʃʃʃ", "ɓa ɓa 妈妈"]


@pytest.mark.parametrize(
    "lines",
    [
        "\\t Watoto walilala.\n\\m wa-toto wa-li-lal-a\n\\g PL-child 3PL-PST-sleep-FV",
        "\\tx Watoto walilala.\n\\mb wa- toto wa- li- lal -a\n\\ge PL-child 3PL-PST-sleep-FV",
        "\\tx Watoto walilala.\n\\mb wa toto wa li lal a\n\\ge PL child 3PL PST sleep FV",
        "\\tx Watoto walilala.\n\\mb wa - toto wa-li-lal-a .\n\\ge PL - child 3PL-PST-sleep-FV .",
        "\\tx Watoto walilala.\n\\mb wa-toto wa-li-lal-a.\n\\ge PL-child 3PL-PST-sleep-FV.",
        "\\tx Watoto\nwalilala.\n\\mb wa-toto wa-\nli-lal-a\n\\ge PL-child\n3PL- PST-sleep-FV",
        "\\ref 1\n\\tx Watoto\n\\tx walilala\n\\mb wa-toto\n\\mb wa-li-lal-a\n\\ge PL-child 3PL-PST-sleep-FV",
        "\\tx@A Watoto\n\\mb@A wa-toto\n\\ge.en@A PL-child\n\\tx@B walilala\n\\mb@B wa-li-lal-a\n"
        "\\ge.en@B 3PL-PST-sleep-FV",
        "\\tx Watoto walilala\n\\cut wa-toto wa-li-lal-a\n\\eng PL-child 3PL-PST-sleep-FV\n\\src page 12",
        "\\mb Wa-toto\n\\ge PL-child\n\\mb wa- li- lal -a\n\\ge 3PL- PST- sleep -FV",
    ],
)
def test_every_layout_gives_the_same_words(glossed, lines):
    assert [word.replace("Wa-", "wa-") for word in glossed(lines)] == GLOSSED


def test_wrapped_bundles_make_one_sentence(analyses):
    text = TOOLBOX.replace("\\ft", "\n\\tx sana\n\\mb sana\n\\ge much\n\\ft") + "\\ref 2\n\\tx Basi.\n"
    assert [each.written for each in analyses(text).sentences] == ["Watoto walilala. sana", "Basi."]


@pytest.mark.parametrize(
    ("bad", "why"),
    [
        ("\\tx paka alikula\n\\mb paka a-li-kula\n\\ge cat", "1 gloss for 2"),
        ("\\tx paka alikula\n\\mb paka  a-  li-  kula\n\\ge cat   SG- PST-", "3 glosses for 4"),
        ("\\tx paka alikula sana\n\\mb paka a-li-kula\n\\ge cat SG-PST-eat", "'sana' has no morphs"),
        ("\\tx paka alikula\n\\mb paka a-li-kula sana\n\\ge cat SG-PST-eat much", "'sana' has no word"),
        ("\\tx paka kula samaki\n\\mb mtu yu-po hewe\n\\ge man SG-LOC air", "not those of its words"),
    ],
)
def test_a_record_that_does_not_align_is_reported_and_the_rest_is_read(analyses, bad, why):
    found = analyses(f"{TOOLBOX}\\ref 2\n{bad}\n{TOOLBOX}")
    (skipped,) = found.skipped
    assert skipped.line == 11
    assert why in skipped.why
    assert [sum(token.is_analysed for token in each.tokens) for each in found.sentences] == [2, 0, 2]


def test_one_stray_word_in_a_long_sentence_costs_only_itself(analyses):
    found = analyses("\\t moja mbili ehh tatu nne tano\n\\m moja mbili tatu nne tano\n\\g 1 2 3 4 5")
    assert [token.gloss for token in found.sentences[0].tokens] == ["1", "2", "", "3", "4", "5"]
    assert [(each.line, each.words) for each in found.skipped] == [(1, 1)]


def test_a_morph_line_may_be_in_another_script(glossed):
    text = "\\tx дети спали там\n\\mb det -i spa -l -i tam\n\\ge child -PL sleep -PST -PL there"
    assert glossed(text) == ["дети det-i child-PL", "спали spa-l-i sleep-PST-PL", "там tam there"]


def test_a_sign_that_the_morph_line_has_too_is_a_letter(glossed):
    text = "\\t “!oa ka: said: ch'aj'.”\n\\m !oa ka: said ch'aj'\n\\g a b c d"
    assert glossed(text) == ["!oa !oa a", "ka: ka: b", "said said c", "ch'aj' ch'aj' d"]


def test_what_toolbox_could_not_find_is_unknown(glossed):
    assert glossed("\\tx kulani fufu\n\\mb *kula -ni *fufu\n\\ge *** -PL ***") == [
        "kulani kula-ni ???-PL",
        "fufu fufu",
    ]


def test_decomposed_letters_are_composed(glossed):
    assert glossed(unicodedata.normalize("NFD", "\\t niños\n\\m niño-s\n\\g bébé-PL")) == [
        "niños niño-s bébé-PL"
    ]


def test_other_gloss_languages_are_named_and_can_be_chosen(analyses, glossed):
    text = "\\tx paka\n\\mb paka\n\\ge cat\n\\g_fr chat\n"
    notices = []
    analyses(text, notify=notices.append)
    assert "--gloss-language takes g_fr ('chat')" in notices[0]
    assert glossed(text, gloss_language="fr") == glossed(text, tier="gloss=g_fr") == ["paka paka chat"]
    with pytest.raises(MorphError, match=r"--gloss-language one of ge \('cat'\), g_fr"):
        analyses(text, gloss_language="de")


def test_lines_that_may_each_be_the_glosses_are_listed(glossed, words):
    text = "\\tx watoto\n\\mb wa-toto\n\\eng PL-child\n\\fra PL-enfant\n"
    with pytest.raises(MorphError, match=r"--tier gloss=NAME, with one of eng .*fra"):
        glossed(text)
    assert glossed(text, tier="tx,gloss=fra") == ["watoto wa-toto PL-enfant"]
    assert words(text, tier="tx,gloss=fra") == words(text, tier="gloss=fra") == "watoto"


def test_the_text_is_the_line_that_the_morphs_spell(words):
    record = "\\t The children\n\\{} watoto\n\\mb wa-toto\n\\ge PL-child\n\n"
    assert words(record.format("tx") * 6) == " ".join(["watoto"] * 6)
    assert words(record.format("swa").replace("\\t ", "\\eng ") * 6) == " ".join(["watoto"] * 6)


def test_speakers_and_languages_on_markers_are_understood(words):
    text = "\\tx@Ana simba\n\\ft@Ana a lion\n\\tx ndovu\n\\ge.en elephant\n"
    assert words(text) == "simba ndovu"
    assert words(text, tier="tx@Ana") == "simba"
