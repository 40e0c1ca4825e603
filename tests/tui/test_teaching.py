from pathlib import Path

import pytest

from fst_export import Analyzer
from grammars import load
from tui.cli import main

GRAMMAR = Path("mine.morph.toml")


def run(*words):
    return main([*words, "-g", str(GRAMMAR)])


def written(name, text):
    Path(name).write_text(text, "utf-8")
    return name


@pytest.fixture
def induced():
    verbs = (
        stem + end
        for stem in ("habl", "cant", "lleg", "mir", "salt", "pint")
        for end in ("ar", "a", "ó", "aban")
    )
    written("text.txt", "".join(f"=Ayer {word} de la casa.\n" for word in verbs))
    assert run("induce", "text.txt") == 0


def test_ask_lists_rows_that_teach_takes_and_changes_nothing(induced, capsys):
    before = GRAMMAR.read_bytes()
    assert run("ask", "--count", "5") == 0
    listed = capsys.readouterr().out
    assert [len(line.split("\t")) for line in listed.splitlines()] == [3] * 5
    assert GRAMMAR.read_bytes() == before
    assert run("teach", written("rows.tsv", listed)) == 0
    assert [word.form for word in load(GRAMMAR).words] == [
        line.split("\t")[1] for line in listed.splitlines()
    ]


def test_teaching_twice_changes_nothing_and_inducing_again_keeps_it(induced, capsys):
    rows = written("rows.tsv", "hablar\thabló\tV;PST\n\tcasa\tN\n")
    assert run("teach", rows) == 0
    before = GRAMMAR.read_bytes()
    assert run("teach", rows) == 0
    assert GRAMMAR.read_bytes() == before
    assert "line 2, which has no lemma" in capsys.readouterr().err
    assert run("induce", "--approve", "all", "--approve-rules", "all") == run("export") == 0
    assert Analyzer("mine.analyzer.fst").analyze("cantó")[0].analysis == "cantar+V+PST"


def test_bad_rows_are_listed_together_and_nothing_is_taught(induced, capsys):
    before, good = GRAMMAR.read_bytes(), "hablar\thabló\tV;PST\ncantar\tcantó\tV;PST\n"
    one, other = written("a.tsv", good + "solo\n"), written("b.tsv", good + good + f"x\t{'y' * 999}\tN\n")
    assert run("teach", one, other) == 2
    said = capsys.readouterr().err
    assert "a.tsv, line 3" in said and "b.tsv, line 5" in said
    assert GRAMMAR.read_bytes() == before


def test_a_treebank_makes_a_grammar_with_no_corpus(capsys):
    tokens = [
        ("Perros", "perro", "NOUN", "Number=Plur"),
        ("gato", "gato", "NOUN", "Number=Sing"),
        (".", ".", "PUNCT", "_"),
    ]
    tokens += [
        ("vino", "venir", "VERB", "_"),
        ("vino", "vino", "NOUN", "Number=Sing"),
        ("vino", "vino", "NOUN", "Number=Sing"),
    ]
    lines = (
        f"{n}\t{form}\t{lemma}\t{pos}\t_\t{tags}\t_\t_\t_\t_\n"
        for n, (form, lemma, pos, tags) in enumerate(tokens, 1)
    )
    assert run("teach", written("bank.conllu", "".join(lines) + "\n"), "--approve") == run("export") == 0
    analyzer = Analyzer("mine.analyzer.fst")
    assert [found.lemma for found in analyzer.analyze("vino")][:2] == ["vino", "venir"]
    assert analyzer.analyze("gatos")[0].analysis == "gato+NOUN+Number=Plur"
    assert run("ask") == 2
    assert "names no corpus" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("row", "cause"),
    [("ser fue\tV;PST", "tags in the form's column"), ("ser\tfue\tV;PST | V;PRS", "several analyses")],
)
def test_a_slip_in_a_row_is_not_taken_for_an_answer(row, cause, capsys):
    assert run("teach", written("a.tsv", f"ir\tva\tV;PRS\n{row}\nir\tiba\tV;IPFV\n")) != 0
    assert "line 2" in (said := capsys.readouterr().err) and cause in said
    assert not GRAMMAR.exists()


def test_export_says_what_waits_for_approval(induced, capsys):
    run("teach", written("a.tsv", "hablar\thabló\tV;PST\n"))
    run("export")
    assert "Left out until approved" in capsys.readouterr().err
    run("induce", "--approve", "all")
    run("export")
    assert "Left out" not in capsys.readouterr().err
