"""What the app shows, and how it is got around."""

import shlex
from pathlib import Path

import pytest

from fst_export import Analyzer, Generator
from grammars.file import GrammarFile
from grammars.model import Affix, Cell, Grammar, InflectionClass, Lexeme, Slot
from grammars.orthography import Orthography
from grammars.template import Template
from tests.samples import SPANISH, ending, shapes, suffixing
from tests.tui.driver import opened, running
from tui.app.commands import commands_of
from tui.app.inducer import Plan
from tui.app.widgets.keybar import key_name
from tui.app.workbench import Workbench
from tui.project import DEMO, Project


async def test_the_demo_from_raw_text_to_a_transducer():
    project = Project(GrammarFile(Path("demo.morph.toml")), [DEMO])
    async with running(project, Grammar(), Plan()) as app:
        await app.keys("/", ["hablaban"], "enter")
        verbs = app.bench.cls
        assert {"~ar", "~ó", "~aban", "~ando"} <= set(shapes(verbs))
        await app.keys("escape", "a", "/", ["hablaban"], "enter", "space", "s", "m", "enter")
        assert {x.stem for x in app.saved.get(verbs.id).members} == {x.stem for x in verbs.members}
        await app.keys("/", ["hablar"], "enter", "c")
        await app.keys("/", ["hablaban"], "enter", "l", ["V;IPFV;3;PL"], "enter", "escape", "e")
        assert "demo.analyzer.fst" in app.screen
        await app.keys("escape", "q")
    assert [own.analysis for own in Analyzer("demo.analyzer.fst").analyze("hablaban")] == [
        "hablar+V+IPFV+3+PL"
    ]
    assert [form.word for form in Generator("demo.generator.fst").generate("hablar+V+IPFV+3+PL")] == [
        "hablaban"
    ]


async def test_the_first_screen_fits_80_by_24_and_says_what_to_do():
    async with opened(size=(80, 24)) as app:
        for expected in [
            "ar.a.ó.aban",
            "habló 3",
            "llegaban ",
            "Hablar  habla",
            "a approves",
            "? help",
            "~ación",
        ]:
            assert expected in app.screen


async def test_lexemes_open_in_the_grammars_order_and_can_be_sorted_by_frequency():
    grammar = Grammar((suffixing("C1", "Ø.s", "libro casa de"),))
    async with opened(grammar) as app:
        assert [lexeme.lemma for lexeme in app.bench.shown.lexemes] == ["libro", "casa", "de"]
        await app.keys("right", "o", "o")
        assert [lexeme.lemma for lexeme in app.bench.shown.lexemes] == ["de", "casa", "libro"]
        assert "by frequency" in app.screen


async def test_the_word_to_try_after_an_export_is_a_whole_word_and_safe_in_a_shell():
    person = Slot("person", "before", (Affix("x"),), required=True)
    grammar = Grammar((suffixing("C1", "Ø.ik", "b'an", slots=("person",), status="approved"),), (person,))
    async with opened(grammar) as app:
        await app.keys("e")
        assert 'analyze "xb\'an"' in app.screen


async def test_a_dollar_beside_an_apostrophe_is_kept_from_the_shell():
    async with opened(Grammar((suffixing("C1", "Ø.un", "$ay'", status="approved"),))) as app:
        await app.keys("e")
        assert f"""analyze {shlex.quote("$ay'un")}""" in app.screen


async def test_search_filter_order_and_try():
    async with opened() as app:
        await app.keys("/", ["~ir"], "enter")
        assert app.bench.cls.id == "C5"
        await app.keys("o", "o", "o")
        assert (app.bench.lexeme.lemma, "by alphabet" in app.screen) == ("abrir", True)
        await app.keys("a", "escape", "F", "F")
        assert ("Approved classes" in app.screen, "Ø.s" in app.screen) == (True, False)
        await app.keys("t", ["Vivían"])
        assert "vivir+C5+~ían" in app.screen
        await app.keys("escape", "t", ["comer+C4+~ió"])
        assert ("com-ió" in app.screen, "not approved yet" in app.screen) == (True, True)


async def test_the_mouse_picks_a_class_a_cell_and_a_key():
    async with opened() as app:
        await app.pilot.click("#classes", offset=(5, 2))
        await app.pilot.click("#grid", offset=(32, 3))
        await app.settle()
        assert (app.bench.cls.id, app.bench.template, app.bench.in_grid) == ("C2", ending("s"), True)
        await app.pilot.click("#classes", offset=(5, 2))
        await app.pilot.click("KeyBar", offset=(3, 0))
        await app.settle()
        assert app.saved.get("C2").status == "approved"


async def test_help_lists_every_binding_and_the_palette_runs_them():
    async with opened() as app:
        await app.keys("?")
        pages = app.screen
        await app.keys("pagedown", "pagedown")
        pages += app.screen
        await app.keys("pagedown")
        own = [command for group in commands_of(Workbench).values() for command in group]
        assert [c.name for c in own if f"{key_name(c.keys)}  {c.help}" not in pages + app.screen] == []
        await app.keys("escape", "ctrl+t")
        assert not app.app.current_theme.dark
        await app.pilot.press("ctrl+p", *"reject")
        await app.app.workers.wait_for_complete()
        await app.pilot.pause(0.5)
        await app.pilot.press("enter")
        await app.settle()
        assert app.saved.get("C1").status == "rejected"


async def test_another_method_runs_beside_the_present_proposals_and_the_default_in_their_place():
    async with opened(text=DEMO.read_text(encoding="utf-8")) as app:
        await app.keys("a", "I", "down", "enter", "enter")
        assert {cls.method for cls in app.saved.classes[:6]} == {"default"}
        assert {cls.method for cls in app.saved.classes[6:]} == {"paramor"}
        await app.keys("i")
        assert {cls.method for cls in app.saved.classes} == {"default"}
        assert app.saved.get("C1").members == SPANISH.get("C1").members
        assert "pasar" in [x.lemma for x in app.saved.get("C1").lexemes if x.status == "proposed"]


async def test_a_fault_in_background_work_is_a_message_and_the_app_goes_on(monkeypatch):
    monkeypatch.setattr("tui.app.inducer.propose", lambda *arguments: 1 / 0)
    async with opened() as app:
        await app.keys("i")
        assert "ZeroDivisionError" in app.notifications
        await app.keys("e")
        assert "Nothing is approved yet" in app.screen
        await app.keys("a")
        assert app.saved.get("C1").status == "approved"


async def test_a_grammar_opens_without_its_corpus():
    async with opened(text=None) as app:
        assert "hablaban" in app.screen
        await app.keys("b")
        assert "That needs a corpus" in app.screen


@pytest.mark.parametrize("word", ["ba:a:ka", "a[PL]", "ɛ́kɔ̀"])
async def test_awkward_strings_show_unchanged_in_every_widget(word):
    cells = (Cell(Template.around(), (word,)), Cell(Template.around("", word)))
    lexemes = (Lexeme(word, (word,)),)
    classes = tuple(
        InflectionClass(i, cells, lexemes, name=word, slots=(word,), status="approved") for i in ["C1", "C2"]
    )
    spelling = Orthography(":[]", case="keep")
    grammar = Grammar(classes, (Slot(word, "after", (Affix(word),)),), orthography=spelling)
    async with opened(grammar, f"{word} {word}{word} x{word}\n") as app:
        assert f"~{word}  {word * 3}" in app.screen
        await app.keys("right")
        lines = app.screen.splitlines()
        assert f"{word} · approved" in lines[2]
        assert f"✓ {word}" in lines[3]
        assert f"{word} 1" in lines[5]
        assert f"{word}, 1 time" in app.screen
        assert f"  {word}  {word}{word}" in app.screen
        await app.keys("escape")
        for keys, expected in [
            (["m"], f"{word} into {word}"),
            (["l"], f"Label {word}"),
            (["n"], f"█ {word}"),
            (["S"], f"✓ {word}"),
            (["w"], f"~{word}"),
            (["b"], f"x{word}"),
            (["t", [word]], f"{word}+C1+{word}"),
            (["right", "enter"], f"─ {word} · {word} ─"),
        ]:
            await app.keys(*keys)
            assert expected in app.screen
            await app.keys("escape")
        await app.keys("x")
        assert f"Removed {word}." in app.screen


async def test_an_escape_character_in_a_note_stays_text():
    cls = InflectionClass("C1", (Cell(Template.around()),), note="\x1b[2Jgone")
    async with opened(Grammar((cls,)), None) as app:
        assert "␛[2Jgone" in app.screen
