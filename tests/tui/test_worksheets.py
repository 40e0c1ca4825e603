"""Worksheets keep our guesses apart from a person's answers, and lose nothing that was typed in them."""

import csv
from pathlib import Path

import pytest
from openpyxl import load_workbook

from grammars import MorphError, load
from induction import write_worksheet
from induction.asking import Candidate, Check, FormQuestion, Question
from induction.asking.filled import read_worksheet
from tui.cli import main

GRAMMAR = "mine.morph.toml"
FORMATS = ["sheet.xlsx", "sheet.csv", "sheet.tsv"]


def run(*words):
    return main([*words, "-g", GRAMMAR])


def table(name):
    separator = "," if name.endswith(".csv") else "\t"
    return list(csv.reader(Path(name).read_text("utf-8-sig").splitlines(), delimiter=separator))


def fill(name, *changes):
    """Type in a worksheet. Each change has the cells of the next row, by their columns' names."""
    if name.endswith(".xlsx"):
        sheet = load_workbook(name).active
        names = [cell.value for cell in sheet[1]]
        for number, change in enumerate(changes, 2):
            for column, text in change.items():
                sheet.cell(number, names.index(column) + 1, text)
        return sheet.parent.save(name)
    names, *rows = table(name)
    for row, change in zip(rows, changes, strict=False):
        for column, text in change.items():
            row[names.index(column)] = text
    with Path(name).open("w", encoding="utf-8", newline="") as file:
        csv.writer(file, delimiter="," if name.endswith(".csv") else "\t").writerows([names, *rows])


def question(word):
    return Question(word, 3, (Candidate(word + "r", ("V", "PRS"), 0.6), Candidate(word, ("N", "SG"), 0.3)))


@pytest.fixture
def induced():
    verbs = (stem + end for stem in ("habl", "cant", "lleg", "mir") for end in ("ar", "a", "ó", "aban"))
    Path("text.txt").write_text("".join(f"Ayer {word} de la casa.\n" for word in verbs), "utf-8")
    assert run("induce", "text.txt") == 0


@pytest.mark.parametrize("name", FORMATS)
def test_only_what_was_confirmed_or_typed_is_read_back(name):
    write_worksheet(map(question, ["habla", "casa", "mira", "fue", "para", "cena", "toca"]), None, name)
    typed = [{"tags": "V;IMP"}, {"lemma": "ir"}, {}, {"ok": "n"}, {"ok": "Y", "lemma": "tocarse"}]
    fill(name, {"ok": "y"}, {"ok": 2}, *typed)
    filled = read_worksheet(Path(name))
    assert filled.left == 2
    assert filled.rows == [
        ("hablar", "habla", ("V", "PRS")),
        ("casa", "casa", ("N", "SG")),
        ("mirar", "mira", ("V", "IMP")),
        ("ir", "fue", ()),
        ("tocarse", "toca", ("V", "PRS")),
    ]


@pytest.mark.parametrize("name", FORMATS)
def test_forms_and_verdicts_are_read_back(name):
    cells = [("tocar", "tocé"), ("mirar", "miré"), ("dar", "dé")]
    write_worksheet([FormQuestion(lemma, form, ("V", "PST")) for lemma, form in cells], None, name)
    fill(name, {"form": "toqué"}, {"ok": "x"})
    assert [row[:2] for row in read_worksheet(Path(name)).rows] == [("tocar", "toqué"), ("mirar", "miré")]
    write_worksheet([Check(lemma, form, ("V", "PST")) for lemma, form in cells], None, name, force=True)
    fill(name, {"is it a word": "No"}, {"is it a word": "y"}, {"is it a word": "?"})
    filled = read_worksheet(Path(name))
    assert (filled.rows, filled.words, filled.nonwords, filled.left) == ([], ["miré"], ["tocé"], 1)


def test_a_mark_that_could_mean_yes_or_no_is_listed_with_its_line():
    write_worksheet([Check("dar", "dé", ("V",))], None, "sheet.csv")
    fill("sheet.csv", {"is it a word": "x"})
    with pytest.raises(MorphError, match=r"sheet\.csv, line 2 has 'x'"):
        read_worksheet(Path("sheet.csv"))


@pytest.mark.parametrize("name", FORMATS)
def test_a_word_is_never_a_formula_and_comes_back_unchanged(name):
    words = ["=ka", "+mi", "-ta", "@a", "'=ka", "'ala", "'ma1", "mar2", "true", "007"]
    write_worksheet(map(question, words), None, name)
    if name.endswith(".xlsx"):
        assert all(cell.data_type != "f" for row in load_workbook(name).active for cell in row)
    else:
        cells = [cell for row in table(name) for cell in row]
        assert not [cell for cell in cells if cell.startswith(tuple("=+-@")) or cell in words[-3:]]
    fill(name, *[{"ok": "y"}] * len(words))
    assert [row[:2] for row in read_worksheet(Path(name)).rows] == [(word + "r", word) for word in words]


def test_an_untouched_worksheet_teaches_nothing(induced):
    assert run("ask", "-o", "sheet.csv") == 0
    run("teach", "sheet.csv")
    assert load(GRAMMAR).words == ()


def test_typing_in_a_worksheet_is_never_lost(induced, capsys):
    assert run("ask", "-o", "sheet.csv") == run("ask", "-o", "sheet.csv") == 0
    fill("sheet.csv", {"lemma": "uno", "tags": "N", "notes": "ask Ana"})
    typed = Path("sheet.csv").read_bytes()
    assert run("ask", "-o", "sheet.csv") == 2
    assert (Path("sheet.csv").read_bytes(), "--force" in capsys.readouterr().err) == (typed, True)
    assert run("teach", "sheet.csv") == run("ask", "-o", "sheet.csv") == 0
    assert Path("sheet.csv.1.bak").read_bytes() == typed != Path("sheet.csv").read_bytes()
    assert run("ask", "-o", "text.txt", "--force") == run("ask", "-o", "sheet.pdf") == 2


def test_verdicts_and_forms_go_back_through_teach(induced):
    Path("rows.tsv").write_text("hablar\thabló\tV;PST;3;SG\ncantar\tcanta\tV;PRS;3;SG\n", "utf-8")
    assert run("teach", "rows.tsv") == run("ask", "--forms", "-o", "forms.xlsx") == 0
    fill("forms.xlsx", {"form": "canta"})
    write_worksheet([Check("mirar", form, ()) for form in ("miras", "miraro", "mire")], None, "check.csv")
    fill("check.csv", {"is it a word": "y"}, {"is it a word": "n"})
    assert run("teach", "forms.xlsx", "check.csv") == 0
    grammar = load(GRAMMAR)
    assert [word.form for word in grammar.words] == ["habló", "canta", "canta"]
    assert [(x.form, x.is_word) for x in grammar.verdicts] == [("miras", True), ("miraro", False)]


def test_a_row_that_asks_for_tags_teaches_only_once_they_are_typed(induced):
    rows = [FormQuestion("mirar", form, ()) for form in ("mira", "miró")]
    write_worksheet([*rows, FormQuestion("mirar", "miro", ("V", "1"))], None, "forms.csv")
    fill("forms.csv", {"tags": "V;3"}, {}, {"ok": "y"})
    assert run("teach", "forms.csv") == 0
    taught = [(x.lemma, x.form, x.tags) for x in load(GRAMMAR).words]
    assert taught == [("mirar", "mira", ("V", "3")), ("mirar", "miro", ("V", "1"))]


def test_the_next_round_in_the_same_file_withdraws_nothing(induced):
    for _ in range(2):
        assert run("ask", "--count", "2", "-o", "sheet.csv") == 0
        fill("sheet.csv", {"ok": "y"}, {"tags": "N"})
        assert run("teach", "sheet.csv") == 0
    assert len(load(GRAMMAR).words) == 4
