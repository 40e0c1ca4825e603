"""What format 2 adds is shown in the app, and edited by keys."""

from pathlib import Path

from grammars.file import load
from grammars.model import Word
from tests.tui.driver import opened

GRAMMAR = load(Path(__file__).parents[1] / "grammars" / "formats" / "2.morph.toml")


async def test_the_grid_shows_glosses_boundaries_stems_and_copies():
    async with opened(GRAMMAR, None) as app:
        await app.keys("right")
        assert "ev ‘house’" in app.screen
        await app.keys("left", "down", "right")
        assert "~ía-n" in app.screen and "valgo" in app.screen
        await app.keys("left", "down", "right")
        assert "extends er, with 1 cell of its own" in app.screen
        await app.keys("left", "down", "right")
        assert "sumusulat" in app.screen and "~hin / V _" in app.screen
        await app.keys("left", "down", "right")
        assert "lisoma" in app.screen


async def test_a_gloss_and_a_stem_are_typed_and_undone():
    async with opened(GRAMMAR, None) as app:
        await app.keys("down", "right", "G", "enter", ["dine"], "enter")
        await app.keys("down", "down", "enter", ["present=comg"], "enter")
        comer = app.saved.get("er").lexemes[0]
        assert (comer.gloss, comer.stems) == ("dine", (("present", ("comg",)),))
        await app.keys("escape")
        assert "comgo" in app.screen
        await app.keys("u", "u")
        assert app.saved == GRAMMAR


async def test_an_affix_is_given_its_shapes():
    async with opened(GRAMMAR, None) as app:
        await app.keys("S")
        assert "lAr (lar / Back C* _; ler)" in app.screen
        await app.keys("G", "down", "enter", ["lar / Nasal _"], "enter")
        assert "names no letter set Nasal" in app.screen
        await app.keys("escape", "enter", ["ler for loan; lar"], "enter")
        assert [shape.lexemes for shape in app.saved.slot("number").affixes[0].allomorphs] == [("loan",), ()]


async def test_whole_words_are_added_edited_and_deleted():
    async with opened(GRAMMAR, None) as app:
        await app.keys(":", "ctrl+n", ["va ir V PRS"], "enter", ["va"], "enter", "down", "down", "down")
        await app.keys("enter", ["go.PRS"], "enter", "escape")
        assert app.saved.words[-1] == Word("va", "ir", ("V", "PRS"), gloss="go.PRS")
        await app.keys("ctrl+x")
        assert app.saved.words == GRAMMAR.words
