"""What programs and typists leave in morph and gloss lines makes no difference, in any format."""

import pytest

from grammars import leipzig
from grammars.errors import MorphError
from induction.readers.corpus import read_corpus
from tests.induction.annotated.samples import ALL, CLDF, GLOSSED, TEXTS, flextext, item, word

FORMATS = {
    "Toolbox": "\\tx {}\n\\mb {}\n\\ge {}\n",
    "CLDF": 'Primary_Text,Analyzed_Word,Gloss\n"{}","{}","{}"\n',
    "typed": "(1) {}\n{}\n{}\n‘They slept.’\n",
    "sheet": "Text|Morphemes|Gloss\n{}|{}|{}\n",
}
TEXT, MORPHS, GLOSS = "Watoto walilala.", "wa-toto wa-li-lal-a", "PL-child 3PL-PST-sleep-FV"


@pytest.mark.parametrize("name", FORMATS)
@pytest.mark.parametrize(
    "lines",
    [
        (TEXT, MORPHS.replace("-", "–"), GLOSS.replace("-", "–")),
        (TEXT, MORPHS.replace("-", "‑"), GLOSS),
        (TEXT, "wa– toto wa– li– lal –a", "PL– child 3PL– PST– sleep –FV"),
        ("<i>Watoto walil<u>a</u>la.</i>", "wa-<b>toto</b> wa-li-lal-a", GLOSS),
        ("\u200fWatoto\u200f wali\u00adlala.", "wa\u200f-\u200ftoto wa-li-lal-a\u200b", GLOSS),
        ("Watoto walilala?", MORPHS + "?", GLOSS),
        ("Watoto: walilala!", "wa-toto: wa-li-lal-a!", GLOSS),
        (TEXT, "[wa-toto wa-li-lal-a]", "[PL-child 3PL-PST-sleep-FV]"),
        (TEXT, "wa-toto … wa-li-lal-a", GLOSS),
        (TEXT, "wa-toto ZERO wa-li-lal-a", "PL-child ZERO 3PL-PST-sleep-FV"),
        (TEXT, "wa-toto pro wa-li-lal-a", "PL-child they 3PL-PST-sleep-FV"),
        (TEXT, MORPHS, "ᴘʟ-child 3ᴘʟ-ᴘsᴛ-sleep-ꜰᴠ"),
    ],
    ids=range(12),
)
def test_each_habit_gives_the_clean_words(glossed, name, lines):
    assert glossed(FORMATS[name].format(*lines)) == GLOSSED


@pytest.mark.parametrize("zero", ["0", "ø", "∅", "^0", "*0", "&amp;0", "ZERO"])
def test_every_zero_is_one_zero(glossed, zero):
    text = flextext(f"<words>{word('paka', 'stem/paka/cat', f'suffix/-{zero}/SG')}</words>")
    assert glossed(text) == ["paka paka-Ø cat-SG"]


def test_a_letter_is_no_zero_and_an_infix_is_no_style(glossed):
    text = "\\tx bakø sulat\n\\mb bak-ø s<u>lat\n\\ge dog-PL <AV>write\n"
    assert glossed(text) == ["bakø bak-ø dog-PL", "sulat s<u>lat <AV>write"]


def test_a_question_mark_inside_words_is_a_letter_at_their_ends_too(glossed):
    assert glossed("\\tx ta?an ma?\n\\mb ta?-an ma?\n\\ge go-PST he\n")[1] == "ma? ma? he"


@pytest.mark.parametrize("gloss", ["[place name]", "{place name}", "(place name)"])
def test_a_gloss_in_brackets_is_one(glossed, gloss):
    found = glossed(f"\\tx Mombasani paka\n\\mb Mombasa ni paka\n\\ge {gloss} LOC cat\n")
    assert found == [f"Mombasani Mombasa-ni {gloss.replace(' ', '.')}-LOC", "paka paka cat"]


def test_who_acts_on_whom_is_no_infix(glossed):
    assert glossed("\\tx kuonani\n\\mb ku-ona-ni\n\\ge 2<1-see-1>2\n") == ["kuonani ku-ona-ni 2<1-see-1>2"]
    assert leipzig.split("2<1-see-1>2") == ["2<1", "see", "1>2"]
    assert leipzig.gloss_of(["1>2", "FUT"]) == "1>2.FUT"


def conllu(form, features="_", misc="_"):
    return f"1\t{form}\tlala\tVERB\t_\t{features}\t0\troot\t_\t{misc}\n\n"


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        (FORMATS["Toolbox"].format("*lalali", "*lala-li", "sleep-PST"), "wrong"),
        (FORMATS["typed"].format("??Lalali", "lala-li", "sleep-PST"), "wrong"),
        ("Primary_Text,Analyzed_Word,Gloss,Grammaticality_Judgement\nlalali,lala-li,sleep-PST,*\n", "wrong"),
        (conllu("lalali", "Tense=Past|Typo=Yes"), "wrong"),
        (conllu("lalali", "Foreign=Yes"), "foreign"),
        (FORMATS["typed"].format("lalali", "lala-li", "sleep-PST(?)"), "guess"),
        (
            flextext(f"<words>{word('lalali', 'stem/lala/sleep', 'suffix/-li/PST')}</words>").replace(
                "<morphemes", '<morphemes analysisStatus="guess"'
            ),
            "guess",
        ),
    ],
    ids=range(7),
)
def test_what_nobody_vouches_for_is_counted_and_not_read(analyses, text, reason):
    notices = []
    (token,) = analyses(text, notify=notices.append).sentences[0].tokens
    assert (token.form.lower(), token.is_analysed) == ("lalali", False)
    assert notices[-1].startswith("Skipped 1 word")
    assert reason in notices[-1]


def test_an_approved_analysis_in_flex_is_read_without_a_guessed_word_gloss(glossed):
    guess = item("gls", "kitten").replace("<item", '<item analysisStatus="guess"')
    text = flextext(f"<words>{word('paka', 'stem/paka/cat')}{word('mtoto', more=guess)}</words>")
    assert glossed(text.replace("<morphemes", '<morphemes analysisStatus="humanApproved"')) == [
        "paka paka cat",
        "mtoto",
    ]


def test_a_stray_byte_costs_only_its_word(glossed):
    content = FORMATS["Toolbox"].format("ŋoma pakani", "ŋoma paka-ni", "drum cat-LOC").encode()
    assert glossed(content.replace(b"cat", b"c\xe4t"), encoding="utf-8") == ["ŋoma ŋoma drum", "pakani"]


def elan(slots, *tiers):
    times = "".join(f'<TIME_SLOT TIME_SLOT_ID="{n}" TIME_VALUE="{time}"/>' for n, time in enumerate(slots))
    return f"<ANNOTATION_DOCUMENT><TIME_ORDER>{times}</TIME_ORDER>{''.join(tiers)}</ANNOTATION_DOCUMENT>"


def timed(name, parent, *spans):
    annotations = "".join(
        f'<ANNOTATION><ALIGNABLE_ANNOTATION ANNOTATION_ID="{name}{start}" TIME_SLOT_REF1="{start}" '
        f'TIME_SLOT_REF2="{end}"><ANNOTATION_VALUE>{value}</ANNOTATION_VALUE></ALIGNABLE_ANNOTATION></ANNOTATION>'
        for start, end, value in spans
    )
    return f'<TIER TIER_ID="{name}" PARENT_REF="{parent}">{annotations}</TIER>'


def test_morphs_without_times_stay_with_their_words(glossed):
    text = elan(
        [0, "", "", "", 900],
        timed("tx", "", (0, 4, "watoto vitabu")),
        timed("word", "tx", (0, 2, "watoto"), (2, 4, "vitabu")),
        timed("mb", "word", (0, 1, "wa-"), (1, 2, "toto"), (2, 3, "vi-"), (3, 4, "tabu")),
        timed("ge", "mb", (0, 1, "PL"), (1, 2, "child"), (2, 3, "PL"), (3, 4, "book")),
    )
    assert glossed(text) == ["watoto wa-toto PL-child", "vitabu vi-tabu PL-book"]


def test_an_unnamed_morph_tier_in_another_script_is_known_by_its_glosses(glossed):
    text = elan(
        [0, 900],
        timed("A", "", (0, 1, "дети спали")),
        timed("B", "A", (0, 1, "det-i spa-l-i")),
        timed("C", "B", (0, 1, "child-PL sleep-PST-PL")),
    )
    assert glossed(text) == ["дети det-i child-PL", "спали spa-l-i sleep-PST-PL"]


@pytest.mark.parametrize("name", ALL)
@pytest.mark.parametrize(
    "option", [{"tier": "nosuch"}, {"tier": "gloss=nosuch"}, {"gloss_language": "nosuch"}]
)
def test_an_option_that_names_nothing_is_refused(analyses, name, option):
    with pytest.raises(MorphError, match="nosuch"):
        analyses(ALL[name], **option)


@pytest.mark.parametrize(
    "text", ["Plain words.", "@Begin\n*ANA:\tsula .\n@End\n", "\\id MAT\n\\c 1\n\\v 1 sula\n", "sula\nrimi\n"]
)
def test_a_tier_that_no_file_of_a_corpus_has_is_refused(words, text):
    with pytest.raises(MorphError, match="no tier 'nosuch'"):
        words(text, tier="nosuch")


def test_a_tier_may_be_for_only_some_files_of_a_corpus(tmp_path):
    (tmp_path / "a.txt").write_text("Simba.", "utf-8")
    (tmp_path / "b.txt").write_text(TEXTS["Toolbox"], "utf-8")
    assert read_corpus([tmp_path], tier="tx").counts.keys() == {"simba", "watoto", "walilala"}


def test_a_starred_example_is_no_part_of_a_corpus(words):
    assert words(CLDF.replace("Translated_Text", "Translated_Text,Judgement") + "e,sw,lalali,,,,*\n") == (
        "watoto walilala"
    )
