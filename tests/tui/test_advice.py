"""The top line leads a newcomer from each way in to an analyzer."""

import re
from pathlib import Path

from grammars.file import GrammarFile
from grammars.model import Grammar
from induction.assist import advice
from tests.samples import TEXT
from tests.tui.driver import opened, running
from tui.app.inducer import Plan
from tui.app.session import DEMO_ANSWERS
from tui.project import DEMO, Project


def step(app):
    return re.search(r"Next: (\w+)", app.screen)[1]


def inducing(corpus):
    return running(Project(GrammarFile(Path("g.morph.toml")), [corpus]), Grammar(), Plan(), (80, 24))


async def test_the_demo_leads_through_all_three_screens(monkeypatch):
    monkeypatch.setattr(advice, "ROUND", DEMO_ANSWERS + 1)
    async with inducing(DEMO) as app:
        await app.keys("f3")
        for _ in range(DEMO_ANSWERS):
            assert step(app) == "answer"
            await app.keys("enter")
        assert step(app) == "teach"
        await app.keys("ctrl+o", "enter")
        await app.keys("enter")
        assert step(app) == "gloss"
        await app.keys("f3")
        await app.keys("enter")
        assert step(app) == "export"


async def test_the_glosses_in_a_corpus_are_offered_until_they_are_taught():
    Path("texts").mkdir()
    Path("texts/plain.txt").write_text(TEXT, encoding="utf-8")
    Path("texts/a.txt").write_text("\\tx perros\n\\mb perro-s\n\\ge dog-PL\n", encoding="utf-8")
    Path("texts/b.txt").write_text("\\tx gatos\n\\mb gato-s\n\\ge cat-PL\n", encoding="utf-8")
    async with inducing(Path("texts")) as app:
        assert step(app) == "teach"
        await app.keys("ctrl+o", "enter")
        await app.keys("enter")
        assert {word.gloss for word in app.saved.words} == {"dog-PL", "cat-PL"}
        assert step(app) == "gloss"


async def test_a_grammar_with_no_text_is_reviewed_exported_and_given_one():
    async with opened(text=None) as app:
        assert step(app) == "review"
        await app.keys("a")
        assert step(app) == "export"
        await app.keys("e")
        await app.keys("escape")
        assert step(app) == "add"
