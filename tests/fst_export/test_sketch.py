import html
import re
from dataclasses import replace
from pathlib import Path

import pytest

from fst_export.sketch import sketch
from grammars.file import load
from grammars.model import Example, Grammar, Verdict, Word

EXAMPLES = Path(__file__).parents[2] / "grammars" / "examples"
FORMAT_2 = load(Path(__file__).parents[1] / "grammars" / "formats" / "2.morph.toml")


def shown(grammar, counts=None):
    """The page's text, with a bar between the cells of a row."""
    source = re.sub(r"</t[dh]><t[dh][^>]*>", " | ", sketch(grammar, "g", counts or {})).replace("<br>", "; ")
    return html.unescape(re.sub(r"<[^>]*>", "", source))


@pytest.mark.parametrize(
    "expected",
    [
        "comer; ‘eat’",
        "saat ‘hour’, saat ‘clock’",
        "IPFV;3;PL | ~ía-n | IPFV-3PL | comían",
        "com-ía-n | eat-IPFV-3PL",
        "-lar after Back C*; -ler elsewhere",
        "-te after t, with loan",
        "=mi | question | Q",
        "never with NEG",
        "only with polarity:ha | ha-ku-som-a NEG-NEG.PST-soma-IND",
        "present stem | preterite stem",
        "hacer ‘do’ | hac | hag | hic",
        "~e on the preterite stem",
        "It inflects like er, but for the cells in bold. It lacks IMP;PL.",
        "copy the first C?V, then put ‹um› after the first C?",
        "copy the whole stem, with - between",
        "~hin |  | after V | — | basahin",
        "ev-lik | evlig",
        "Back | a ı o u",
        "fue 3 | ir |  |  | V;PST;3;SG | Also of ser.",
        "evdi; ev-idi; house-PST",
        "‘It was a house, and.’",
        "The table of comer ‘eat’",
    ],
)
def test_the_sketch_shows_all_that_a_grammar_can_say(expected):
    assert expected in shown(FORMAT_2)


def test_the_sketch_has_the_tables_that_the_app_shows():
    spanish, swahili = (load(EXAMPLES / f"{name}.morph.toml") for name in ("spanish", "swahili"))
    said = Word("hablás", "hablar", ("V", "PRS", "2", "SG"))
    spanish = replace(spanish, words=(said,), verdicts=(Verdict("hablaste", False),))
    page = shown(spanish, {"hablo": 4, "habló": 2, "hablaba": 1})
    assert "1 SG | hablo 4 | hablé | hablaré | hablaba 1" in page
    assert "2 SG | hablás | *hablaste" in page
    assert "-3; subject | -2; tense | -1; (object) | 0; stem" in shown(swahili)


def test_whole_words_count_towards_what_is_explained():
    assert "75% of the corpus's 4 words" in shown(FORMAT_2, {"fue": 2, "evler": 1, "zzz": 1})


def test_a_word_that_was_glossed_is_no_example_of_another_analysis():
    grammar = replace(FORMAT_2, words=(Word("saatte", "saat", ("N", "LOC"), "saat-te", "clock-LOC"),))
    assert "clock-LOC | saat+N+LOC" in shown(grammar)
    assert "hour-LOC" not in shown(grammar)


def test_taught_text_stays_text():
    tag = "<script>"
    source = sketch(
        Grammar(words=(Word(tag, "a", (tag,), tag, tag, 1, tag),), examples=(Example(*[tag] * 4),)), tag, {}
    )
    assert tag not in source
    assert "&lt;script&gt;" in source
