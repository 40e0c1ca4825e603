"""Taking in files from inside the app: analyses to learn from, or more text."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from textwrap import wrap
from typing import ClassVar

from textual.binding import BindingType

from grammars.model import Grammar
from grammars.progress import Progress
from tui.app.inducer import Plan
from tui.app.page import Page
from tui.app.panels.panel import Panel, Prompt, key
from tui.app.panels.paths import FilePanel
from tui.app.status import progress_line
from tui.app.widgets.sheet import SheetModel
from tui.app.widgets.spans import Entry
from tui.app.workbench import Workbench
from tui.notation import some
from tui.project import DEMO_GLOSSED
from tui.terminal import plural

_OPTIONS = {
    "tier": ("Tiers or columns", "The one with the text, or each one's role: text=tx,gloss=ge or headword=3"),
    "gloss_language": ("Gloss language", "The code of the language whose glosses to take, such as en."),
    "encoding": ("Encoding", "That of a file that is not UTF-8, such as cp1252."),
}


@dataclass(frozen=True)
class Material:
    """Files to teach, and how to read them."""

    paths: Sequence[Path]
    tier: str | None = None
    gloss_language: str | None = None
    encoding: str | None = None


class TeachPanel(Panel):
    """Teaches as it opens, as one step to undo, and lists what was taken and what was skipped."""

    BINDINGS: ClassVar[list[BindingType]] = [
        key("t", "ask('tier')", "--tier, --columns"),
        key("g", "ask('gloss_language')", "--gloss-language"),
        key("e", "ask('encoding')", "--encoding"),
    ]
    accepts = "go on"

    def __init__(self, page: Page, material: Material, then: Callable[[], object] = lambda: None) -> None:
        """`then` follows the first attempt, however it ends."""
        self._names = some((path.name for path in material.paths), 3)
        super().__init__(page, f"Teaching {self._names}")
        self._material, self._then = material, then
        self._said: list[tuple[str, str]] = []
        self._working = False

    def on_mount(self) -> None:
        self._teach()
        self.set_interval(0.2, self.moved)

    def _teach(self) -> None:
        session, material, said = self.session, self._material, list[str]()
        then, self._then, self._said, self._working = self._then, lambda: None, [], True

        def change(grammar: Grammar, progress: Progress) -> Grammar:
            said.clear()
            options = {name: getattr(material, name) for name in _OPTIONS}
            from induction.teaching.files import teach_files

            options |= {"folder": session.project.folder, "notify": said.append, "progress": progress}
            return teach_files(grammar, material.paths, session.corpus, **options)

        def finish(problem: str = "") -> None:
            self._working = False
            self._said = [(line, "bad") for line in problem.splitlines()] + [(line, "") for line in said]
            if self.is_attached:
                self.redraw()
            elif problem or said:
                session.display.warn(problem or "\n".join(said[:4]))
            then()

        session.edit_slowly(change, f"Taught {self._names}", finish, finish)

    def table(self) -> SheetModel:
        width = max(20, min(self.app.size.width, 130) - 4)
        rows = [
            [(part, role)] for line, role in self._said for part in wrap(line, width, subsequent_indent="  ")
        ]
        return SheetModel.of(rows, stretch=0)

    def describe(self) -> Entry:
        if self._working:
            return progress_line(self.session, self.app.size.width) or "Teaching…"
        if self._said and self._said[0][1] == "bad":
            return "The grammar is as it was. If the message names an option, its key below sets it."
        return "Saved. One undo takes it all back."

    async def action_ask(self, name: str) -> None:
        def then(text: str) -> None:
            self._material = replace(self._material, **{name: text or None})  # type: ignore[arg-type]
            self._teach()

        await self.open(Prompt(self.page, *_OPTIONS[name], then, getattr(self._material, name) or ""))


def choose_material(page: Page) -> Panel:
    """The corpus's own glossed files are offered, all at once."""
    offered = page.session.untaught
    hint = "Glossed text, a dictionary, CoNLL-U, a worksheet, rows of lemma, form and tags, or a grammar."
    if offered == [DEMO_GLOSSED]:
        hint += " This one has a few sentences of the demo, glossed by a model."
    elif offered:
        others = f", and brings {plural(len(offered) - 1, 'other')} like it" * (len(offered) > 1)
        hint += f" This file of the corpus has analyses{others}."

    def then(path: Path) -> Panel:
        is_offered = bool(offered) and path.resolve() == offered[0].resolve()
        return TeachPanel(page, Material(offered if is_offered else [path]))

    return FilePanel(page, "Teach a file", hint, then, str(offered[0]) if offered else "")


def choose_corpus(page: Page) -> Panel:
    inducer = page.app.get_screen(Workbench.tab, Workbench).inducer

    def then(path: Path) -> None:
        page.session.add_text(path, lambda: inducer.induce(Plan()))

    hint = "Plain text, or any file with text in it. The questions and the classes come from the corpus."
    return FilePanel(page, "Add a text to the corpus", hint, then)
