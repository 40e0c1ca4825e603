"""What a first command does with a folder of texts, some of which are glossed."""

import sys
from pathlib import Path

import pytest

from grammars.file import load
from tui.app.app import MorphApp
from tui.cli import main

GLOSSED = "\\tx cats sleep\n\\mb cat-s sleep\n\\ge cat-PL sleep\n"


@pytest.fixture
def texts():
    Path("texts").mkdir()
    Path("texts/plain.txt").write_text("dogs bark and cats sleep\n", encoding="utf-8")
    Path("texts/story.wav").write_bytes(b"RIFF\0\0")


def test_teaching_a_folder_takes_its_glossed_files(texts, capsys):
    assert main(["teach", "texts"]) == 2
    assert "no glossed text or dictionary" in capsys.readouterr().err
    Path("texts/story.txt").write_text(GLOSSED, encoding="utf-8")
    assert main(["teach", "texts"]) == 0
    assert {word.form for word in load("texts.morph.toml").words} == {"cats", "sleep"}


def test_a_new_grammar_starts_from_the_glosses_of_its_corpus(texts, monkeypatch):
    started = []
    monkeypatch.setattr(MorphApp, "run", lambda app: started.append(app._material))
    for stream in (sys.stdin, sys.stdout):
        monkeypatch.setattr(stream, "isatty", lambda: True)
    assert main(["texts"]) == 0
    Path("texts/story.txt").write_text(GLOSSED, encoding="utf-8")
    assert main(["texts"]) == 0
    Path("texts.morph.toml").write_text("format = 3\n", encoding="utf-8")
    assert main(["texts"]) == 0
    assert [material and list(material.paths) for material in started] == [
        None,
        [Path("texts/story.txt")],
        None,
    ]


def test_induce_says_how_to_teach(capsys):
    assert main(["induce", "--demo", "--teach", "words.tsv"]) == 2
    assert "morph-tui teach words.tsv" in capsys.readouterr().err
