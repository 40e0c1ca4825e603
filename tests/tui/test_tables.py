"""Tables, finding, auditing and selecting, in the app and on the command line."""

from dataclasses import replace
from pathlib import Path

import pytest

from grammars.file import load, save
from grammars.model import Cell, Example, Grammar, Verdict, Word
from induction.assist.auditing import audit
from induction.assist.finding import Finder, concordance
from induction.assist.selecting import select
from induction.assist.survey import Survey
from induction.readers.corpus import read_corpus
from tests.samples import COUNTS, SPANISH, TEXT, lemmas
from tests.tui.driver import opened
from tui.cli import main

TAGS = ("NFIN", "PRS;3;SG", "PST;3;SG", "IPFV;3;PL")
AR = SPANISH.classes[0]
AR = replace(
    AR,
    pos="V",
    cells=tuple(Cell(x.template, tuple(t.split(";"))) for x, t in zip(AR.cells, TAGS, strict=True)),
)
LABELLED = replace(SPANISH, classes=(AR, *SPANISH.classes[1:]))
GLOSSED = replace(
    LABELLED,
    words=(
        Word("casas", "casa", ("N", "PL"), "casa-s", "house-PL", 9),
        Word("mesas", "mesa", ("N", "pl"), "mesa-s", "table-pl"),
    ),
    examples=(Example("Veo casas.", "ve-o casa-s", "see-1SG house-PL", "I see houses."),),
)


@pytest.fixture
def without_learning(monkeypatch):
    monkeypatch.setattr("tui.app.learner.Learner.catch_up", lambda self: None)


def line_of(screen, start):
    return next(
        " ".join(x.split()) for line in screen.splitlines() if (x := line.strip("│ ")).startswith(start)
    )


@pytest.mark.usefixtures("without_learning")
async def test_typing_in_a_table_teaches_and_y_and_n_judge():
    async with opened(LABELLED, size=(80, 24)) as app:
        await app.keys("enter")
        assert line_of(app.screen, "3 SG") == "3 SG habla 1 habló 3 ?"
        assert "4 of 19 cells known" in app.screen
        await app.keys("enter", ["~o"], "enter", ["hablas | hablás"], "enter", "enter", "escape")
        said = {(word.form, word.lemma, ";".join(word.tags)) for word in app.saved.words}
        assert said == {
            ("hablo", "hablar", "V;PRS;1;SG"),
            ("hablas", "hablar", "V;PRS;2;SG"),
            ("hablás", "hablar", "V;PRS;2;SG"),
            ("habla", "hablar", "V;PRS;3;SG"),
        }
        assert line_of(app.screen, "1 SG") == "1 SG hablo ✓ ? ?"
        await app.keys("up", "x", "right", "n")
        assert "the text has it 3 times" in app.screen
        assert line_of(app.screen, "3 SG") == "3 SG habla 1 *habló 3 ?"
        await app.keys("tab", "tab", "down", "down", "right", "y")
        assert app.saved.verdicts == (Verdict("habló", False), Verdict("llegaban", True))
        await app.keys("+", ["FUT;1;SG"], "enter", ["llegaré"], "enter", "escape")
        assert app.saved.words[-1] == Word("llegaré", "llegar", ("V", "FUT", "1", "SG"))
        await app.keys("u", "u", "escape")
        assert (len(app.saved.words), len(app.saved.verdicts)) == (3, 1)


@pytest.fixture
def corpus():
    Path("es.txt").write_text(TEXT + "Veo casas.\n", encoding="utf-8")
    return read_corpus([Path("es.txt")])


@pytest.mark.parametrize(
    ("query", "words"),
    [
        ("cantó", "cantó"),
        ("LLEGAR", "llegar llega llegó;"),
        ("-aban", "hablaban cantaban"),
        ("hablar+PST", "habló habló habló"),
        ("gloss:1sg", "Veo"),
        ("house", "casas. casas"),
        ("pint*", "Pintar pinta pintó pintaban."),
        ("word:/^n.*s$/", "negros."),
        ("las gloss:PL", "las casas las mesas,"),
        ("morph:casas", ""),
    ],
)
def test_anything_can_be_found(corpus, query, words):
    assert " ".join(hit.word for hit in Finder(GLOSSED, corpus).find(query)) == words


def test_a_taught_sentence_is_in_the_concordance_once(corpus):
    lines = concordance(GLOSSED, corpus, "casas")
    assert len(lines) == 2
    assert lines[0] == ("Veo", "casas.", "  ‘I see houses.’")


def test_the_audit_finds_each_kind_of_thing():
    glossed = [("ni", "3du", 9), ("na", "3dl", 1), ("mi", "1du", 4), ("ka", "CAUS", 7), ("ka", "CAUSE", 1)]
    words = [Word("x" + m, "x", (), f"x-{m}", f"go-{gloss}", count) for m, gloss, count in glossed]
    words += [
        Word("lleguió", "llegar", ("V", "PST", "3", "SG")),
        Word("mira", "mirar", ("V", "PRS", "3", "SG")),
    ]
    grammar = replace(LABELLED, words=tuple(words), verdicts=(Verdict("habló", False), Verdict("zzz", False)))
    findings = audit(grammar, COUNTS)
    assert sorted(finding[:2] for finding in findings) == [
        ("empty cells", "C1"),
        ("labels", "3du, 3dl"),
        ("labels", "CAUS, CAUSE"),
        ("morph", "ka"),
        ("statement", "llegar"),
        ("verdict", "habló"),
    ]
    assert any("15 of 19 cells" in finding.detail for finding in findings)


def test_find_and_audit_are_commands(capsys):
    save(Grammar(words=GLOSSED.words, examples=GLOSSED.examples), "g.morph.toml")
    assert main(["find", "-s"]) == main(["audit"]) == 0
    found, united, *_ = capsys.readouterr().out.splitlines()
    assert found == "Veo\tcasas.\t\tcasa-s house-PL\ttaught\tI see houses."
    assert united.startswith("labels\tPL, pl\t")
    assert main(["audit", "--rename", "pl", "PL"]) == 0
    assert capsys.readouterr().out == ""
    assert [word.gloss for word in load("g.morph.toml").words] == ["house-PL", "table-PL"]
    assert main(["audit", "--rename", "pl", "PL"]) == main(["find", "/(/"]) == 2


@pytest.mark.usefixtures("without_learning")
async def test_the_app_finds_glosses_and_unites_labels():
    async with opened(GLOSSED, size=(80, 24)) as app:
        await app.keys("/", ["1SG"])
        assert "ve-o see-1SG" in app.screen
        await app.keys("escape", "!")
        await app.keys("r", "enter")
        assert [word.gloss for word in app.saved.words] == ["house-PL", "table-PL"]
        await app.keys("escape", "=", ["IPFV"], "enter", ["IMPF"], "enter")
        assert ("IMPF", "3", "PL") in [cell.tags for cell in app.saved.classes[0].cells]


@pytest.mark.parametrize(
    ("query", "selected"),
    [("*tar", "cantar"), ("forms<3", "mirar"), ("count>3 -h*", "cantar"), ("-has:*ban", "llegar mirar")],
)
def test_lexemes_are_selected_by_pattern_or_evidence(query, selected):
    found = select(Survey(COUNTS), SPANISH, {"C1": ()}, query)
    assert " ".join(one.lexeme.lemma for one in found) == selected


async def test_one_key_acts_on_all_that_are_selected():
    async with opened() as app:
        await app.keys("*", ["forms<4"], "enter", "x")
        assert lemmas(app.saved.get("C1")) == ["hablar", "cantar"]
        await app.keys("*", "tab", ["b*r"], "enter", "down", "enter")
        assert [x.lemma for cls in app.saved.classes for x in cls.members if x.lemma[0] == "b"] == ["blanco"]


async def test_the_words_of_a_rejected_class_find_another_until_that_is_undone():
    async with opened() as app:
        await app.keys("down", "down", "r")
        assert lemmas(app.saved.get("C1"))[4:] == ["bailar", "saltar"]
        await app.keys("u")
        assert app.saved.classes == SPANISH.classes
