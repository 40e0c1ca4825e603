"""Drives the app by its keys, and reads both the screen and the saved grammar."""

import asyncio
from contextlib import asynccontextmanager
from dataclasses import replace
from pathlib import Path

from textual import events
from textual.keys import _character_to_key

from grammars.file import GrammarFile, load, save
from induction.readers.corpus import read_corpus
from tests.samples import SPANISH, TEXT
from tui.app.app import MorphApp
from tui.project import Project


class Driver:
    def __init__(self, pilot):
        self.pilot, self.app, self.bench = pilot, pilot.app, pilot.app.bench
        self.warnings = []

    async def settle(self):
        async with asyncio.timeout(120):
            await self.pilot.pause(0)
            while self.bench.busy:
                await asyncio.sleep(0.01)
            await self.pilot.pause(0)

    async def keys(self, *keys):
        """Send keys all at once, as a fast typist would. A string in a list is typed letter by letter."""
        for key in keys:
            for name in key[0] if isinstance(key, list) else [key]:
                character = name if len(name) == 1 else " " if name == "space" else None
                self.app.post_message(
                    events.Key(_character_to_key(name) if len(name) == 1 else name, character)
                )
        done = asyncio.Event()
        if self.app.call_later(done.set):
            await done.wait()
        if self.app.is_running and not self.app._exit:
            await self.settle()

    @property
    def screen(self):
        return "\n".join(strip.text for strip in self.app.screen._compositor.render_strips())

    @property
    def notifications(self):
        return " ".join(notification.message for notification in self.app._notifications)

    @property
    def saved(self):
        return load(self.bench.session.project.file.path)


@asynccontextmanager
async def running(project, grammar, plan=None, size=(130, 40), material=None):
    async with MorphApp(project, grammar, plan, material).run_test(size=size) as pilot:
        driver = Driver(pilot)
        await driver.settle()
        yield driver


def opened(grammar=SPANISH, text=TEXT, size=(130, 40)):
    """The app on a grammar and its corpus, both saved in the current folder."""
    project = Project(GrammarFile(Path("es.morph.toml")))
    if text:
        Path("es.txt").write_text(text, encoding="utf-8")
        grammar = replace(
            grammar, sources=project.sources(read_corpus([Path("es.txt")], grammar.orthography))
        )
    save(grammar, project.file.path)
    return running(project, project.file.load(), size=size)
