from dataclasses import replace
from pathlib import Path
from xml.etree import ElementTree

import pytest

from fst_export import export
from grammars.file import load
from grammars.forms import approved_readings
from grammars.model import Grammar, Word
from induction.readers.annotated import read_analyses
from tests.fst_export.samples import awkward, bundled

FORMAT_2 = load(Path(__file__).parents[1] / "grammars" / "formats" / "2.morph.toml")


@pytest.fixture
def entries(tmp_path):
    def read_back(grammar):
        """With every predicted form confirmed."""
        text = export(grammar, tmp_path, "g", "lift")[0].read_text("utf-8")
        (tmp_path / "confirmed.lift").write_text(text.replace(" (?)", ""), "utf-8")
        found = read_analyses(tmp_path / "confirmed.lift")
        assert not found.skipped
        return {(entry.headword, *entry.glosses): entry for entry in found.entries}

    return read_back


def test_lexemes_read_back_with_their_stems_classes_and_homonyms(entries):
    found = entries(FORMAT_2)
    hacer = found["hacer", "do"]
    assert (hacer.pos, hacer.stem, hacer.variants, hacer.inflection_class) == (
        "V",
        "hac",
        ("hag", "hic"),
        "strong",
    )
    assert ("hice", ("PST", "1", "SG")) in [(token.form, token.tags) for token in hacer.forms]
    assert (found["saat", "hour"].homonym, found["saat", "clock"].homonym) == (1, 2)


def test_affixes_read_back_with_their_kinds_and_allomorphs(entries):
    found = entries(FORMAT_2)
    assert found["lAr", "PL"].variants == ("lar", "ler")
    kinds = [found[key].kind for key in [("ía", "IPFV"), ("ku", "NEG.PST"), ("um", "AV"), ("mi", "question")]]
    assert kinds == ["suffix", "prefix", "infix", "enclitic"]


def test_whole_words_read_back_under_their_lemmas(entries):
    found = entries(replace(FORMAT_2, examples=()))
    assert not found["y",].forms
    assert [(t.form, t.tags) for t in found["ir",].forms] == [("fue", ("PST", "3", "SG"))]
    (token,) = found["ev", "house"].forms
    assert (token.form, token.morphs, token.gloss) == ("evdi", "ev-idi", "house-PST")


def test_a_glossed_sentence_is_an_example_of_one_of_its_words(entries):
    (example,) = entries(FORMAT_2)["ev", "house"].examples
    assert [(t.form, t.morphs, t.gloss) for t in example.tokens] == [
        ("evdi", "ev-idi", "house-PST"),
        ("y", "y", "and"),
    ]
    assert (example.tokens[0].lemma, example.tokens[0].pos) == ("ev", "N")
    assert example.translation == "It was a house, and."


def test_whole_words_that_differ_in_gloss_are_homonyms(entries):
    words = tuple(Word("na", "na", ("CONJ",), "na", gloss) for gloss in ("and", "with"))
    assert entries(Grammar(words=words)).keys() == {("na", "and"), ("na", "with")}


def test_every_form_of_every_table_reads_back(entries):
    grammar = replace(bundled("german"), words=())
    listed = {(t.lemma, t.form, (e.pos, *t.tags)) for e in entries(grammar).values() for t in e.forms}
    assert listed == {(r.lexeme.lemma, r.word, r.tags) for r in approved_readings(grammar)}


def test_the_file_has_the_projects_writing_systems_and_keeps_text_as_text(tmp_path):
    grammar = awkward(rules=True)
    (path,) = export(grammar, tmp_path, "g", "lift", language="sw", gloss_language="fr")
    root = ElementTree.parse(path).getroot()
    assert {form.get("lang") for form in root.findall("entry/lexical-unit/form")} == {"sw"}
    assert {gloss.get("lang") for gloss in root.iter("gloss")} == {"fr"}
    assert {lexeme.lemma for cls in grammar.approved for lexeme in cls.members} <= set(root.itertext())
    assert len({entry.get("guid") for entry in root.iter("entry")}) == len(root.findall("entry"))


def test_conditions_are_in_flexs_notation(tmp_path):
    root = ElementTree.parse(export(FORMAT_2, tmp_path, "g", "lift")[0]).getroot()
    environments = {trait.get("value") for trait in root.findall(".//trait[@name='environment']")}
    assert {"/ [V] _", "/ [Back] ([C]) ([C]) k _"} <= environments
