"""The bundled grammars show what they say that they show. Their YAML tests run with the exports' tests."""

from dataclasses import replace

import pytest

from grammars.forms import Inflector
from grammars.interlinear import interlinear
from tests.fst_export.samples import BUNDLED, bundled


def readings(grammar, lemma):
    found = ((cls, lexeme) for cls in grammar.classes for lexeme in cls.lexemes if lexeme.lemma == lemma)
    return [reading for cls, lexeme in found for reading in Inflector(grammar, cls).readings(lexeme)]


@pytest.mark.parametrize("name", BUNDLED)
def test_every_lexeme_word_and_affix_has_a_gloss(name):
    grammar = bundled(name)
    things = [
        *grammar.words,
        *(affix for slot in grammar.slots for affix in slot.affixes if affix.form),
        *(lexeme for cls in grammar.classes for lexeme in cls.lexemes),
        *(x for cls in grammar.classes for x in cls.cells if x.template.prefix or x.template.suffix),
    ]
    assert grammar.words
    assert [thing for thing in things if not thing.gloss] == []


@pytest.mark.parametrize(
    ("name", "lemma", "line", "gloss"),
    [
        ("spanish", "hacer", "hic-i-mos", "do-PST-1PL"),
        ("german", "Haus", "Häus-er-n", "house-PL-DAT"),
        ("turkish", "gelmek", "gel-me-yeceğ-im", "come-NEG-FUT-1SG"),
        ("swahili", "soma", "ha-tu-ku-som-a", "NEG-1PL.SBJ-NEG.PST-read-FV"),
        ("tagalog", "sulat", "s<um>u~sulat", "<AV>IPFV~write"),
    ],
)
def test_a_word_is_glossed_as_in_a_descriptive_grammar(name, lemma, line, gloss):
    assert (line, gloss) in {interlinear(reading)[:2] for reading in readings(bundled(name), lemma)}


def test_hacer_takes_its_stems_and_one_exception():
    [hacer] = [x for cls in bundled("spanish").classes for x in cls.lexemes if x.lemma == "hacer"]
    assert [stem for _, (stem,) in hacer.stems] == ["hag", "hic", "har", "hech"]
    assert hacer.exceptions == (("IMP;2;SG", ("haz",)),)


def test_turkish_suffixes_need_no_spelling_rules():
    grammar = replace(bundled("turkish"), rules=())
    words = {reading.word for lemma in ("ev", "kitap") for reading in readings(grammar, lemma)}
    assert {"evlerde", "kitapta"} <= words
    assert "evlarda" not in words
