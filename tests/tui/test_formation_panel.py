"""Clitics, compounds and derivation in the app."""

from dataclasses import replace

from grammars.formation import Formation
from tests.fst_export.test_formation import GRAMMAR
from tests.tui.driver import opened


async def test_patterns_are_shown_judged_edited_and_written():
    proposed = [replace(x, status="proposed") for x in GRAMMAR.formation.patterns[:3]]
    grammar = replace(GRAMMAR, formation=Formation().relearnt(proposed))
    async with opened(grammar, "mandándole Tag Amtstag") as app:
        await app.keys("f2", "P")
        assert "V;GER -ando → -ándo + =le =se=lo" in app.screen and "mand-ándo=le" in app.screen
        await app.keys("a", "r", "enter", "down", "enter", ["es"], "enter", "escape")
        assert [(x.status, x.change[1]) for x in app.saved.formation.given] == [
            ("approved", "ándo"),
            ("rejected", ""),
            ("proposed", "es"),
        ]
        await app.keys("x", "N", "down", "down", "enter", ["X ar ung Tag"], "enter")
        assert "No word has the tag X" in app.screen
        await app.keys("escape", "N", "down", "down", "enter", ["V ar ung Tag"], "enter")
        assert app.saved.formation.patterns[2:] == (replace(GRAMMAR.formation.patterns[-1], head=("N",)),)
        await app.keys(*"uuuuu")
        assert app.saved.formation == grammar.formation
