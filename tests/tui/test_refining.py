"""A draft is shown first, and the whole induction takes its place around the decisions."""

import asyncio
import threading
from pathlib import Path

from grammars.file import GrammarFile
from grammars.model import Grammar
from induction.proposal import Proposal
from tests.samples import SPANISH, TEXT, lemmas, suffixing
from tests.tui.driver import Driver
from tui.app.app import MorphApp
from tui.app.inducer import Plan
from tui.project import Project

DRAFT = (
    suffixing("C1", "Ø.s", "casa libro"),
    suffixing("C2", "o.a.os.as", "blanc"),
    suffixing("C3", "ir.e", "viv sub"),
)


async def test_the_refined_classes_keep_the_decisions_the_place_and_the_undo(monkeypatch):
    go = threading.Event()

    def propose(corpus, *_):
        return Proposal(DRAFT if len(corpus.counts) == 20 else go.wait(60) and SPANISH.classes)

    monkeypatch.setattr("tui.app.inducer.propose", propose)
    monkeypatch.setattr("tui.app.inducer.DRAFT_WORDS", 20)
    monkeypatch.setattr("tui.app.inducer.LARGE", 20)
    monkeypatch.setattr("tui.app.app._REST_SECONDS", 0)
    Path("es.txt").write_text(TEXT, encoding="utf-8")
    project = Project(GrammarFile(Path("es.morph.toml")), [Path("es.txt")])
    async with (
        MorphApp(project, Grammar(), Plan(tables=[])).run_test(size=(100, 30)) as pilot,
        asyncio.timeout(120),
    ):
        app = Driver(pilot)
        while "These classes are a draft" not in app.screen:
            await asyncio.sleep(0.02)
        await pilot.press("a", "down", "n")
        app.app.session.saver.flush()
        assert (app.saved.affixes, len(app.saved.approved)) == (None, 1)
        go.set()
        while "when you pause" not in (app.app.session.progress or [""])[0]:
            await asyncio.sleep(0.02)
        assert len(app.bench.grammar.classes) == 3
        await app.keys("escape")
        nouns = app.saved.approved[0]
        assert (lemmas(nouns), len(nouns.lexemes), app.saved.affixes) == (["casa", "libro"], 4, "suffix")
        assert lemmas(app.bench.cls) == ["vivir", "subir", "abrir", "partir"]
        await app.keys("u")
        assert (app.saved.approved, len(app.saved.classes)) == ((), len(SPANISH.classes))
