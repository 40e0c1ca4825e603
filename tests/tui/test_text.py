"""The text screen."""

import sys
from pathlib import Path

from grammars.file import GrammarFile
from grammars.model import Grammar, Word
from induction.assist.morphemes import Morphemes, has_gaps
from induction.readers.annotated import read_analyses
from tests.tui.driver import opened, running
from tests.tui.scripted import script
from tui.app.app import MorphApp
from tui.app.panels.teaching import Material
from tui.cli import main
from tui.project import Project

GLOSSED = """\
\\t gatos comen
\\m gato-s com-en
\\g cat-PL eat-3PL

\\t patos beben
\\m pato-s beb-en
\\g duck-PL drink-3PL

\\t gato come
\\m gato com-e
\\g cat eat-3SG
"""


def test_a_gloss_is_drafted_from_the_morphs_that_are_known():
    known = Morphemes(
        Grammar(words=(Word("gatos", "gato", (), "gato-s", "cat-PL"), Word("um", "um", (), "um", "AV")))
    )
    assert known.draft("s<um>ulat-s=ko", [("sulat-in", "write-?")]) == "<AV>write-PL=???"
    assert known.draft("gato-s", [("gato-s", "cat-?")]) == "cat-???"
    assert known.completions("x", "P") == ["PL"]
    assert [has_gaps(gloss) for gloss in ("what?", "cat-?", "???-PL")] == [False, True, True]


async def test_words_are_confirmed_chosen_and_typed_from_doubt_to_doubt(monkeypatch):
    script(monkeypatch)
    async with opened(text="hablar habla , habló ministro\n---\nde la casa\n", size=(80, 24)) as app:
        await app.keys("X")
        assert "3 doubtful words left" in app.screen
        await app.keys("n", "2", "enter")
        await app.keys("enter")
        assert "Type a gloss in place of ???" in app.screen
        await app.keys(["minister"], "enter")
        assert [x.gloss for x in app.saved.examples] == ["??? speech , ??? minister-M"]
        await app.keys("e", ["cas-a"], "enter")
        await app.keys(["house"], "tab", ["F"], "enter")
        assert "No doubtful word is left" in app.screen
        await app.keys("a", "home", "u", "u")
        assert (len(app.saved.examples), "casa: guessed" in app.screen) == (1, True)
        await app.keys("u")
        assert "ministro: guessed" in app.screen
        await app.keys("up", "down", "down", "pageup", "end", "/", ["habló"], "enter")
        assert ("habló: inferred" in app.screen, app.notifications) == (True, "")


async def test_a_correction_teaches_the_rest_of_another_text_and_is_written_out():
    Path("old.txt").write_text(GLOSSED, encoding="utf-8")
    Path("new.txt").write_text("perros comen\nperros beben\n", encoding="utf-8")
    project = Project(GrammarFile(Path("es.morph.toml")))
    async with running(project, Grammar(), material=Material([Path("old.txt")])) as app:
        await app.keys("enter", "f4")
        assert "✓gatos" in app.screen
        await app.keys("o", ["new"], "enter")
        assert "dog-PL" not in app.screen
        await app.keys("e", ["perro-s"], "enter")
        await app.keys(["dog"], "enter")
        assert ("✓perros" in app.screen, app.screen.count("dog-PL") >= 2) == (True, True)
        await app.keys("w", "enter", "enter")
        written = read_analyses(Path("new.glossed.toolbox.txt")).sentences
        assert [[token.gloss for token in x.tokens] for x in written] == [["dog-PL", ""], ["", ""]]
        assert Path("new.glossed.toolbox.txt").read_text(encoding="utf-8").count("dog ") == 2
        await app.keys("w", "enter", ["new.txt"], "enter")
        assert "new.txt is one of the inputs" in app.screen
    assert Path("new.txt").read_text(encoding="utf-8").startswith("perros comen")


async def test_a_whole_gloss_may_be_typed_over_the_draft(monkeypatch):
    script(monkeypatch)
    async with opened(text="bitirenler\n") as app:
        await app.keys("X")
        await app.keys("e", ["bitir-en-ler"], "enter")
        await app.keys(["finish-PTCP-PL"], "enter")
        assert [x.gloss for x in app.saved.examples] == ["finish-PTCP-PL"]


async def test_a_gloss_from_tags_with_values_can_be_confirmed():
    words = (Word("evler", "ev", ("NOUN", "Case=Nom", "Number=Plur")),)
    async with opened(Grammar(words=words), "evler\n") as app:
        await app.keys("X")
        await app.keys("enter")
        assert [x.gloss for x in app.saved.examples] == ["ev-Case:Nom.Number:Plur"]


async def test_a_root_and_its_part_of_speech_are_said_and_a_flex_text_is_given_back():
    Path("old.txt").write_text(GLOSSED, encoding="utf-8")
    words = '<word><item type="txt" lang="es">{}</item>{}</word>'
    theirs = words.format("ratas", '<item type="gls" lang="en">rats</item>')
    Path("new.flextext").write_text(
        '<document><interlinear-text><paragraphs><paragraph><phrases><phrase speaker="Ana"><words>'
        f"{words.format('desves', '')}{words.format('lobos', '')}{words.format('comen', '')}{theirs}"
        "</words></phrase></phrases></paragraph></paragraphs></interlinear-text></document>",
        encoding="utf-8",
    )
    project = Project(GrammarFile(Path("es.morph.toml")))
    async with running(project, Grammar(), material=Material([Path("old.txt")])) as app:
        await app.keys("enter", "f4", "o", ["new"], "enter")
        assert "✓ratas" in app.screen
        await app.keys("e", ["des-ve-s"], "enter", ["undo-see-2SG"], "down")
        assert "The root is des, with no part of speech" in app.screen
        await app.keys("down", ["v"], "enter")
        await app.keys("e", ["lobo-s"], "enter", ["wolf"], "enter")
        said = {x.form: (x.lemma, x.tags) for x in app.saved.words}
        assert (said["desves"], said["lobos"]) == (("ve", ("v", "undo", "2SG")), ("lobo", ("PL",)))
        await app.keys("home", "right", "r", ["n"], "enter")
        assert [x.tags for x in app.saved.words if x.form == "lobos"] == [("n", "PL")]
        await app.keys("w", "enter", "enter")
    (back,) = read_analyses(Path("new.glossed.flextext")).sentences
    assert [x.gloss or x.is_guess for x in back.tokens] == ["undo-see-2SG", "wolf-PL", True, "rats"]
    assert 'speaker="Ana"' in Path("new.glossed.flextext").read_text(encoding="utf-8")


async def test_starting_again_teaches_only_the_files_that_have_changed(monkeypatch):
    Path("old.txt").write_text(GLOSSED, encoding="utf-8")
    project = Project(GrammarFile(Path("old.morph.toml")))
    async with running(project, Grammar(), material=Material([Path("old.txt")])):
        pass
    started = []
    monkeypatch.setattr(MorphApp, "run", lambda app: started.append(app._material))
    for stream in (sys.stdin, sys.stdout):
        monkeypatch.setattr(stream, "isatty", lambda: True)
    assert main(["--teach", "old.txt"]) == 0
    Path("old.txt").write_text(GLOSSED.replace("duck", "drake"), encoding="utf-8")
    assert main(["--teach", "old.txt"]) == 0
    assert started == [None, Material([Path("old.txt")])]
