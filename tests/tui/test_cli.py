import io
import json
import subprocess
import sys
from pathlib import Path

import pytest

from grammars.edits.classes import set_status
from grammars.file import load, save
from tests.samples import SPANISH, TEXT
from tui.cli import SUBCOMMANDS, main
from tui.project import DEMO

TABLES = "".join(
    f"{stem}{vowel}r\t{stem}{ending}\tV;{tags}\n"
    for vowel, stems, endings in [("a", "habl cant mir", "ar a ó aban"), ("e", "com beb", "er e ió ían")]
    for stem in stems.split()
    for ending, tags in zip(endings.split(), ["NFIN", "PRS", "PST", "IPFV"], strict=True)
)


@pytest.fixture
def run(capsys, monkeypatch):
    def run(*words, status=0, stdin=""):
        monkeypatch.setattr(sys, "stdin", io.StringIO(stdin))
        assert main([str(word) for word in words]) == status
        out, err = capsys.readouterr()
        return err if status == 2 else out

    return run


@pytest.fixture
def curated():
    Path("es.txt").write_text(TEXT, encoding="utf-8")
    save(set_status(SPANISH, ["C1", "C2"], "approved"), "es.morph.toml")


@pytest.mark.parametrize("command", ["", *SUBCOMMANDS])
def test_every_help_has_an_example(command, capsys):
    with pytest.raises(SystemExit):
        main([*command.split(), "--help"])
    assert f"morph-tui {command}" in capsys.readouterr().out.split("example:")[1]


def test_inducing_twice_gives_the_same_file_and_keeps_what_was_approved(run):
    run("induce", "--demo", "--approve", "2")
    first = Path("demo-es.morph.toml").read_text(encoding="utf-8")
    run("induce", DEMO)
    assert Path("demo-es.morph.toml").read_text(encoding="utf-8") == first
    listed = json.loads(run("classes", "--json"))
    assert [own["status"] for own in listed[:3]] == ["approved", "approved", "proposed"]
    assert set(listed[0]) == {"id", "name", "status", "lexemes", "cells"}
    assert {"tags": [], "template": "{1}s"} in [cell for own in listed for cell in own["cells"]]
    groups = [group.split() for group in run("lexemes").split("\n\n")]
    assert any({"hablar", "hablaban"} <= set(group) for group in groups)
    run("induce", DEMO, "--force", "--method", "paramor", "--ratio", "0.3")
    assert {(cls.status, cls.method) for cls in load("demo-es.morph.toml").classes} == {
        ("proposed", "paramor")
    }
    assert Path("demo-es.morph.toml.1.bak").read_text(encoding="utf-8") == first


def test_the_orthography_and_the_encoding_are_kept_for_the_next_run(run):
    Path("old.txt").write_bytes((TEXT + " ba:a:ka").encode("cp850"))
    run("induce", "old.txt", "--encoding", "cp850", "--letters", ":", "--multigraphs", "ll, rr")
    assert load("old.morph.toml").orthography.multigraphs == ("ll", "rr")
    assert {"ba:a:ka", "habló"} <= set(run("lexemes").split())


def test_segment_and_coverage(run, curated):
    assert run("segment", stdin="Hablaban\nzzz\n") == "Hablaban\thabl aban\nzzz\tzzz\n"
    lines = run("coverage", "es.txt", "--unknown", "1").splitlines()
    assert [line.split("\t")[0] for line in lines] == ["tokens", "types", "", "de"]
    assert lines[1].split("\t")[2] == "21"


def test_export_and_test(run, curated):
    assert run("export", "-o", "out", "--format", "unimorph") == "out/es.tsv\n"
    assert "hablar\thablaban\tC1;~aban\n" in Path("out/es.tsv").read_text(encoding="utf-8")
    Path("t.yaml").write_text("Tests:\n  nouns:\n    casa+C2+~s: casas\n")
    run("test", "t.yaml")
    Path("t.yaml").write_text("Tests:\n  nouns:\n    casa+C2+~s: cases\n")
    assert "cases" in run("test", "t.yaml", status=1)


def test_learning_inflecting_completing_and_evaluating(run):
    Path("verbs.tsv").write_text(TABLES, encoding="utf-8")
    run("learn", "verbs.tsv")
    assert run("inflect", "comer", "saltar").splitlines()[2::4] == [
        "comer\tcomió\tV;PST",
        "saltar\tsaltó\tV;PST",
    ]
    Path("part.tsv").write_text("vender\t\tV;PST\nvender\tvende\tV;PRS\n")
    assert run("complete", "part.tsv") == "vender\tvendió\tV;PST\nvender\tvende\tV;PRS\n"
    assert "suffix\tar -> ar a ó aban\t3\t" in run("rules")
    Path("gold.tsv").write_text("saltar\tsaltó\tV;PST\nsaltar\tsuelta\tV;PRS\n", encoding="utf-8")
    assert run("evaluate", "--gold", "gold.tsv") == "form accuracy\t50.00\ntable accuracy\t0.00\n"


def test_one_table_labels_the_verbs_of_a_corpus(run):
    Path("hablar.tsv").write_text("".join(TABLES.splitlines(keepends=True)[:4]), encoding="utf-8")
    run("induce", "--demo", "--tables", "hablar.tsv", "--approve", "all")
    assert "llegar\tllegó\tV;PST" in run("inflect", "llegar")


def test_evaluate_picks_its_measures_by_the_gold_file(run):
    run("induce", "--demo")
    Path("g.lexemes").write_text("hablar\nhablaban\n\ncasa\n", encoding="utf-8")
    Path("g.json").write_text('{"classes": {"nouns": ["", "s"]}}')
    Path("g.analyses.tsv").write_text("hablar\thablar\tV;NFIN\nhablar\thablaban\tV;IPFV\n")
    out = run("evaluate", "--gold", "g.lexemes", "--gold", "g.json", "--gold", "g.analyses.tsv")
    scores = dict(line.split("\t") for line in out.splitlines())
    assert [scores[name] for name in ["lexeme F1", "conflation F", "class match", "word-pair F1"]] == [
        "100.00"
    ] * 4


@pytest.mark.parametrize(
    ("words", "advice"),
    [
        (["missing.txt"], "missing.txt"),
        (["induce", "missing.txt"], "missing.txt"),
        (["empty.txt"], "empty"),
        (["induce", "ten.txt"], "too few"),
        (["export"], "approve"),
        (["clases"], "did you mean morph-tui classes"),
        (["analyze", "casa"], "type analyze casa"),
        (["lexemes"], "names no corpus"),
        (["induce", "--demo", "--ratio", "0.5"], "no parameter ratio"),
        (["induce", "--demo", "--approve", "some"], "a number, or all"),
        (["induce", "--demo", "-g", "no/such/folder.morph.toml"], "folder"),
        (["classes", "-g", "ten.txt"], "ten.txt"),
        (["--demo"], "needs a terminal"),
    ],
)
def test_a_mistake_gets_one_sentence(run, words, advice):
    Path("empty.txt").touch()
    Path("ten.txt").write_text("one two three four five six seven eight nine ten")
    save(SPANISH, "es.morph.toml")
    message = run(*words, status=2)
    assert advice in message
    assert message.count("\n") == 1


def test_with_no_grammar_or_several_the_message_says_what_to_type(run):
    assert "morph-tui CORPUS" in run("classes", status=2)
    save(SPANISH, "a.morph.toml")
    save(SPANISH, "b.morph.toml")
    assert "-g a.morph.toml" in run("classes", status=2)


def test_without_pynini_every_export_works():
    program = """
import sys
sys.modules["pynini"] = sys.modules["pywrapfst"] = None
import tui.app.app
from tui.cli import main
commands = ["induce --demo --approve 3", "export --format lexc", "export --format unimorph", "export"]
print([main(command.split()) for command in commands])
"""
    result = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True, check=True)
    assert result.stdout.splitlines()[-1] == "[0, 0, 0, 0]"
