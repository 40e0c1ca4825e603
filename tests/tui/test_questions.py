"""The question screen."""

import errno
import os
import threading
from dataclasses import replace
from pathlib import Path

import pytest

from fst_export import Analyzer
from grammars.errors import MorphError
from grammars.file import load
from grammars.model import TAUGHT, Grammar, Word
from induction.asking import Candidate, Check, FormQuestion
from induction.assist.answering import abridged, parse_answers, written
from tests.samples import SPANISH, TEXT
from tests.tui import scripted
from tests.tui.driver import opened
from tests.tui.scripted import PAST, script


def said(grammar):
    return [(word.form, word.lemma, ";".join(word.tags)) for word in grammar.words]


def test_an_answer_is_read_back_as_it_is_written():
    answers = [("ir", ("V", "PST")), ("a pesar de", ("ADP",)), ("y", ())]
    assert parse_answers(written(answers)) == answers
    assert parse_answers("ir+V+PST") == parse_answers(" ir V PST |") == answers[:1]
    with pytest.raises(MorphError):
        parse_answers('"" V')


def test_a_label_is_abridged():
    assert abridged(("DET", "Case=Loc", "Person[psor]=3", "Poss=Yes")) == "DET Loc psor:3 Poss"


async def test_answers_are_accepted_chosen_typed_skipped_and_undone(monkeypatch):
    script(monkeypatch)
    async with opened() as app:
        await app.keys("Q", "ctrl+k")
        await app.keys("enter", "2", "tab", ["quiu/2? v past"], "enter")
        assert said(app.saved) == [
            ("habló", "hablar", "V;PST;3;SG"),
            ("casas", "casa", "N;PL"),
            ("vivió", "quiu/2?", "V;PST;3;SG"),
        ]
        assert (app.saved.skipped, "Every word is answered or skipped" in app.screen) == (("de",), True)
        await app.keys("ctrl+z", "ctrl+z")
        assert (len(app.saved.words), app.saved.skipped, "What is de?" in app.screen) == (2, (), True)
        await app.keys("space", ["adpos"], "enter", "/", ["Casas"], "enter")
        assert "your answer" in app.screen
        await app.keys("right", [" | casar V"], "enter")
        assert said(app.saved)[1:] == [
            ("casas", "casa", "N;PL"),
            ("casas", "casar", "V"),
            ("de", "de", "ADP"),
        ]
        await app.keys("escape", "u")
        assert (len(app.saved.words), "[Classes]" in app.screen) == (3, True)


async def test_only_the_wrong_part_of_a_guess_is_typed(monkeypatch):
    script(monkeypatch)
    async with opened() as app:
        await app.keys("f3")
        await app.keys(
            "enter", "left", "1", ["n"], "escape", "tab", "backspace", "backspace", ["er pl"], "enter"
        )
        assert said(app.saved)[1:] == [("casas", "casa", "N;PL"), ("vivió", "viver", "V;PST;3;PL")]
        await app.keys("ctrl+z", ["pl"], "enter")
        assert said(app.saved)[-1] == ("vivió", "vivir", "V;PST;3;PL")
        await app.keys("ctrl+z", ["pl"], "f5")
        assert said(app.saved)[-1] == ("vivió", "vivir", "N;PL")


async def test_a_check_takes_one_key_and_a_form_only_its_wrong_end(monkeypatch):
    script(monkeypatch)
    cells = [FormQuestion("tocar", "tocé", ("V", "PST", "1", "SG")), FormQuestion("dar", "", ("V", "FUT"))]
    monkeypatch.setattr("tui.app.learner.cells", lambda _: iter(cells))
    forms = [Check("casa", form, ("N", "PL")) for form in ("casaes", "casitas", "casases")]
    monkeypatch.setattr("tui.app.learner.checks", lambda _: iter(forms))
    async with opened() as app:
        await app.keys("f3")
        await app.keys("ctrl+k", "ctrl+k", "backspace", "backspace", ["qué"], "enter", "tab", "ctrl+k")
        assert (said(app.saved), app.saved.skipped) == ([("toqué", "tocar", "V;PST;1;SG")], ("dar+v+fut",))
        await app.keys("enter", "x", "y", "ctrl+z")
        assert (app.saved.verdicts, "Is casaes a word?" in app.screen) == ((), True)
        await app.keys("n", "y", "right", "backspace", "backspace", "enter")
        assert [(x.form, x.is_word) for x in app.saved.verdicts] == [("casaes", False), ("casitas", True)]
        assert said(app.saved)[-1] == ("casas", "casa", "N;PL")


async def test_an_answer_is_on_disk_before_the_next_question_or_is_said_not_to_be(monkeypatch):
    script(monkeypatch)
    async with opened() as app:
        await app.keys("f3")
        seen, redraw = [], app.app.redraw
        monkeypatch.setattr(app.app, "redraw", lambda: (seen.append(len(app.saved.words)), redraw()))
        await app.keys("enter")
        assert seen[0] == 1

        def full(source, target):
            raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))

        monkeypatch.setattr(os, "replace", full)
        await app.keys("enter")
        assert "but NOT SAVED" in app.screen


async def test_answers_and_verdicts_given_while_the_file_is_damaged_are_in_a_rescue_copy_at_once(monkeypatch):
    script(monkeypatch)
    monkeypatch.setattr("tui.app.learner.checks", lambda _: iter([Check("casa", "casaes", ())]))
    async with opened() as app:
        await app.keys("f3")
        Path("es.morph.toml").write_text('format = "', encoding="utf-8")
        await app.keys("enter", "ctrl+k", "ctrl+k", "ctrl+k", "n")
        [rescued] = map(load, Path().glob("*.rescued"))
        assert (said(rescued), rescued.nonwords) == ([("habló", "hablar", "V;PST;3;SG")], {"casaes"})


async def test_slow_learning_holds_up_no_answer_and_moves_no_analysis_under_the_cursor(monkeypatch):
    script(monkeypatch)
    monkeypatch.setattr("tui.app.interview._GLANCE", 0)
    go, learnt = threading.Event(), []

    def learn(grammar, *_, **__):
        go.wait(60)
        learnt.append(len(grammar.words))
        return replace(grammar, note=f"learnt {len(grammar.words)}")

    monkeypatch.setattr("induction.build.learn", learn)
    async with opened() as app:
        await app.keys("f3")
        await app.pilot.press("enter", "enter", "enter")
        assert (len(app.saved.words), "What is vivió?" in app.screen) == (3, True)
        monkeypatch.setitem(scripted.ANALYSES, "vivió", [Candidate("viver", PAST, 1)])
        go.set()
        await app.settle()
        assert (learnt, app.saved.note, len(app.saved.words)) == ([1, 3], "learnt 3", 3)
        assert ("1  vivir" in app.screen, "2  viver" in app.screen) == (True, True)
        await app.keys("ctrl+z")
        assert (app.saved.note, len(app.saved.words)) == ("learnt 2", 2)


async def test_answers_spread_and_reach_the_export_only_when_taken():
    async with opened() as app:
        await app.keys("f3")
        for form, answer in [("habló", "hablar V;PST"), ("cantó", "cantar V;PST"), ("llegó", "llegar V;PST")]:
            await app.keys("/", [form], "enter", [answer], "enter")
        assert any(cls.method == TAUGHT for cls in app.saved.classes)

        def lemmas():
            return [found.lemma for found in Analyzer("es.analyzer.fst").analyze("bailó")]

        await app.keys("ctrl+e")
        assert ("Left out until approved" in app.screen, lemmas()) == (True, [])
        await app.keys("i")
        assert (lemmas()[0], app.saved.approved) == ("bailar", ())
        await app.keys("a")
        assert (lemmas()[0], app.saved.approved == app.saved.classes) == ("bailar", True)


async def test_a_file_is_taught_as_one_step_and_a_bad_one_changes_nothing():
    Path("bad.tsv").write_text("hablar\thabló\tV\nhablar\n", encoding="utf-8")
    Path("rows.tsv").write_text("hablar\thabló\tV;PST\ncasa\tcasas\tN;PL\n", encoding="utf-8")
    async with opened() as app:
        await app.keys("ctrl+o", ["bad"], "enter")
        assert ("line 2" in app.screen, app.saved.words) == (True, ())
        await app.keys("escape", "ctrl+o", ["row"], "enter")
        assert len(app.saved.words) == 2
        await app.keys("enter", "u")
        assert (app.saved.words, app.saved.classes) == ((), SPANISH.classes)


async def test_a_grammar_of_taught_words_alone_opens_on_every_screen_and_takes_a_corpus():
    async with opened(Grammar(words=(Word("habló", "hablar", ("V", "PST")),)), text=None) as app:
        assert "hablar" in app.screen
        await app.keys("f4")
        assert "There is no text yet" in app.screen
        await app.keys("enter", "n", "a", "w", "down", "f3", "enter", "tab")
        assert ("What is the form of hablar for V;PRS?" in app.screen, app.notifications) == (True, "")
        Path("more.txt").write_text(TEXT, encoding="utf-8")
        await app.keys("ctrl+n", ["more"], "enter")
        assert ("What is" in app.screen, app.saved.sources[0].path) == (True, "more.txt")
