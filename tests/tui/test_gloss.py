import io
import sys
from pathlib import Path

import pytest

from grammars import load, save
from induction.readers.annotated import read_analyses
from tests.induction.glossing.language import sentences, taught
from tui.cli import main

TEXT = "«Pesilerde» zorvaklar , kapami.\n\n  \nsu   ol\n"


@pytest.fixture(autouse=True)
def project(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    save(taught(sentences()), "g.morph.toml")
    Path("story.txt").write_text(TEXT, "utf-8")


def test_a_pipe_gets_three_lines_and_a_blank_one(capsys, monkeypatch):
    expected = (
        "«Pesilerde» zorvaklar , kapami.\npesi-lAr-dA zorvak-lAr , kapa=mi\ncat-PL-LOC ???-PL , door=Q\n\n"
        "su ol\nsu ol\nwater be\n\n"
    )
    assert main(["gloss", "story.txt"]) == 0
    out, err = capsys.readouterr()
    assert out == expected
    assert "g.gloss.cache" in err
    monkeypatch.setattr(sys, "stdin", io.StringIO(TEXT))
    assert main(["gloss"]) == 0
    assert capsys.readouterr() == (expected, "")


@pytest.mark.parametrize("name", ["toolbox", "flextext", "conllu"])
def test_unmarked_output_is_taught_back(name):
    assert main(["gloss", "story.txt", "--format", name, "--unmarked", "-o", "out"]) == 0
    assert main(["teach", "out", "-g", "back.morph.toml"]) == 0
    back = {(x.form, x.morphs, x.gloss) for x in load("back.morph.toml").words}
    assert back == {
        ("pesilerde", "pesi-lAr-dA", "cat-PL-LOC"),
        ("zorvaklar", "zorvak-lAr", "???-PL"),
        ("kapami", "kapa=mi", "door=Q"),
        ("su", "su", "water"),
        ("ol", "ol", "be"),
    }


def test_the_name_of_the_output_chooses_its_format():
    assert main(["gloss", "story.txt", "-o", "story.html"]) == 0
    assert Path("story.html").read_text("utf-8").lower().startswith("<!doctype html")


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["absent.txt"], "no file absent.txt"),
        (["story.txt", "-o", "story.txt"], "never replaced"),
        (["story.txt", "-o", "no/where"], "Could not write"),
    ],
)
def test_mistakes_are_one_sentence(words, message, capsys):
    assert main(["gloss", *words]) == 2
    assert message in capsys.readouterr().err
    assert Path("story.txt").read_text("utf-8") == TEXT


def test_a_sentence_keeps_its_name_and_translation_however_it_was_wrapped():
    Path("new.txt").write_text(
        "\\ref tale.1\n\\tx pesilerde\n\\tx su ol\n\\ft The cats have water.\n", "utf-8"
    )
    assert main(["gloss", "new.txt", "--format", "flextext", "--unmarked", "-o", "out"]) == 0
    (back,) = read_analyses(Path("out")).sentences
    assert (back.id, back.translation) == ("tale.1", "The cats have water.")
    assert [token.gloss for token in back.tokens] == ["cat-PL-LOC", "water", "be"]
