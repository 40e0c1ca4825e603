"""Interlinear examples in a paper, in LaTeX and in Pangloss."""

from dataclasses import replace

import pytest

from grammars.errors import MorphError
from induction.glossing.writers import WRITERS
from induction.readers.annotated import Token
from tests.induction.annotated.samples import EXAMPLES, GLOSSED

PAPER = """2.1 The locative

The suffix -ni makes well-known locatives of most NPs, as in (1).

(1) a. Watoto walilala.
       wa-toto   wa-li-lal-a
       PL-child  3PL-PST-sleep-FV
       ‘The children slept.’ (Notebook 2: 12)
    b. *Totowa walilala.
       toto-wa wa-li-lal-a
       child-PL 3PL-PST-sleep-FV
       Intended: ‘The children slept.’

(2) Swahili (Bantu)
    [m-toto  a-ki-ja]
    [SG-child 3SG-COND-come]
    nyumba-ni.   (T3.12)
    house-LOC
    ‘if the child comes
    home’
(3) Дети спали.
det-i spa-l-i
child-pl sleep-pst-pl
% Ask again.
The children slept.

(4) vi-tabu hi-vi sana
PL-book this-PL
‘these very books’
"""


@pytest.mark.parametrize("name", EXAMPLES)
def test_each_kind_gives_the_same_words_and_analyses(analyses, glossed, words, name):
    assert glossed(EXAMPLES[name]) == GLOSSED
    assert analyses(EXAMPLES[name]).sentences[0].translation == "The children slept."
    assert words(EXAMPLES[name]) == "watoto walilala"


def test_a_paper_gives_its_examples_and_none_of_its_prose(analyses, glossed, words):
    assert glossed(PAPER) == [
        *GLOSSED,
        *("Totowa", "walilala"),
        *("mtoto m-toto SG-child", "akija a-ki-ja 3SG-COND-come", "nyumbani nyumba-ni house-LOC"),
        *("Дети det-i child-pl", "спали spa-l-i sleep-pst-pl"),
        *("vitabu", "hivi", "sana"),
    ]
    notices = []
    found = analyses(PAPER, notify=notices.append)
    assert [each.translation for each in found.sentences[2:4]] == [
        "if the child comes home",
        "The children slept.",
    ]
    assert [(each.line, each.why) for each in found.skipped] == [
        (27, "it has 2 glosses for 3 words or morphs")
    ]
    assert "without 3 other lines, like '2.1 The locative'" in notices[0]
    assert words(PAPER) == "watoto walilala mtoto akija nyumbani дети спали vitabu hivi sana"


def test_a_few_examples_are_found_far_into_prose(glossed):
    assert glossed("Some words of prose go here and on.\n" * 2_000 + "\n" + PAPER)[:2] == GLOSSED


@pytest.mark.parametrize(
    "text",
    [
        "ev\tev-ler\tN;PL\nkedi\tkedi-ler\tN;PL;DEF\n" * 3,
        "verb PRS PST\nwalk walks walked\nverb PRS PST\ntalk talks talked\n",
        "they met in town\nthe UN met too\n‘we met’, she said\n" + "and so on, and so forth\n" * 9,
        "mwana-mke ali-kuja\nmwana-ume ali-kwenda\n" * 4,
    ],
)
def test_tables_and_prose_are_no_examples(analyses, text):
    assert analyses(text) is None


@pytest.mark.parametrize("name", ["aligned", "latex"])
def test_our_own_output_reads_back_without_its_guesses(analyses, glossed, name):
    (sentence,) = analyses(EXAMPLES["typed"]).sentences
    first, second = sentence.tokens
    long = replace(sentence, tokens=(first, replace(second, is_guess=True)) * 12)
    unknown = replace(sentence, tokens=(first, Token("sana")))
    text = "".join(WRITERS[name]([sentence, long, unknown]))
    assert glossed(text) == [*GLOSSED, *[GLOSSED[0], "walilala"] * 12, GLOSSED[0], "sana"]
    assert len(analyses(text).sentences) == 3


def test_our_output_for_a_pipe_is_not_taught(analyses):
    with pytest.raises(MorphError, match="guesses are not marked"):
        analyses("".join(WRITERS["pipe"](analyses(EXAMPLES["typed"]).sentences)))


@pytest.mark.parametrize(
    ("source", "words"),
    [
        (
            r"\gll \textbf{k\"oy}-ler \c cok\\ village-{\sc pl} {a lot}\\",
            ["köyler köy-ler village-PL", "çok çok a.lot"],
        ),
        (r"\gll k\i z-$\emptyset$\\ girl-\Third\Sg{}\\ % a remark", ["kız kız-Ø girl-3SG"]),
        (r"\glll Geldim.\\ gel-di-m\\ come-\textsc{pst-1sg}\\", ["Geldim gel-di-m come-PST-1SG"]),
        (r"\glll ev-e\\ house-DAT\\ N-case\\", ["eve ev-e house-DAT"]),
        ("\\gll ev-e\n house-DAT\n\\glt home", ["eve ev-e house-DAT"]),
        (r"\exg. ev-e\\ house-DAT\\ `home'", ["eve ev-e house-DAT"]),
        (r"\begingl \gla ev-e // \glb house-DAT // \glft `home' // \endgl", ["eve ev-e house-DAT"]),
        (r"\ex[*]{\gll e-ev\\ DAT-house\\}", ["eev"]),
        (r"\gll \textipa{S@}-ta\\ go-PST\\", []),
    ],
    ids=range(9),
)
def test_latex_as_linguists_write_it(glossed, source, words):
    assert (
        glossed(f"\\documentclass{{book}}\n\\begin{{document}}\nProse.\n{source}\n\\end{{document}}") == words
    )


def test_pangloss_has_transcriptions_languages_and_loans(analyses, glossed, words):
    text = """<!DOCTYPE TEXT SYSTEM "Archive.dtd"><TEXT><S id="1">
        <FORM kindOf="ortho">paka <FOREIGN>okay</FOREIGN></FORM><FORM kindOf="phono">pʰaka</FORM>
        <W><FORM>paka</FORM><TRANSL xml:lang="en">cat</TRANSL><TRANSL xml:lang="fr">chat</TRANSL></W>
        </S></TEXT>"""
    assert (words(text), words(text, tier="phono")) == ("paka", "pʰaka")
    assert glossed(text, gloss_language="fr") == ["paka paka chat"]
    listed = '<WORDLIST><W><FORM>paka</FORM><TRANSL xml:lang="en">cat</TRANSL></W></WORDLIST>'
    assert [(entry.headword, entry.glosses) for entry in analyses(listed).entries] == [("paka", ("cat",))]
