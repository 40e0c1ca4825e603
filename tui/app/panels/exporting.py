"""Exporting, with what an export would leave out."""

from __future__ import annotations

import shlex
from collections.abc import Callable
from itertools import islice
from pathlib import Path
from typing import ClassVar

from textual.app import ComposeResult
from textual.binding import Binding, BindingType

import fst_export
from grammars.errors import MorphError
from grammars.forms import approved_readings
from grammars.model import Grammar
from grammars.outputs import NotOurs
from grammars.progress import Progress
from induction import build
from induction.assist.advice import approve_all
from tui.app.page import Page
from tui.app.panels.panel import Panel, key
from tui.app.session import LEARNING, Change
from tui.app.widgets.sheet import SheetModel
from tui.app.widgets.spans import Entry, Prose, lines
from tui.notation import FORMATS, unapproved
from tui.terminal import plural


def _example(grammar: Grammar) -> str:
    """A word that the analyzer knows, inflected if one is, as it must be typed in a shell."""
    readings = list(islice(approved_readings(grammar), len(grammar.words) + 50))
    inflected = [reading for reading in readings if reading.word != reading.lexeme.lemma]
    word = next((reading.word for reading in inflected or readings), "")
    if not word.replace("'", "").isalpha():
        return shlex.quote(word)
    return f'"{word}"' if "'" in word else word


class ExportPanel(Panel):
    """Writes the transducers as it opens, and offers the other formats."""

    BINDINGS: ClassVar[list[BindingType]] = [
        key("i", "include", "include all"),
        key("a", "approve", "approve all"),
        key("n", "notes", "notes"),
        Binding("f", "force", show=False, priority=True),
    ]
    accepts = "write this format too"

    def __init__(self, page: Page) -> None:
        if page.session.is_blank:
            raise MorphError("There is nothing to export yet.")
        super().__init__(page, "Export")
        self.add_class("short")
        self.sheet.styles.height = len(FORMATS)
        self._left_out, self._including = Prose(), False
        self._notes, self._refused = False, ""

    def fields(self) -> ComposeResult:
        yield self._left_out

    def on_mount(self) -> None:
        if self.grammar.approved or self.grammar.words:
            self._write("fst")
        else:
            self.detail.show(("Nothing is approved yet, so nothing was written.", "warn"))

    def table(self) -> SheetModel:
        return SheetModel.of(list(FORMATS.items()), stretch=1)

    def moved(self) -> None:
        """The detail says what was written, whatever the row."""
        if not (waiting := unapproved(self.grammar)):
            self._left_out.show("Everything in the grammar is approved, and is exported.\n")
        elif self._including:
            self._left_out.show(f"Included, though not approved: {waiting}.\n")
        else:
            self._left_out.show(
                [
                    ("Left out until approved: ", "bad"),
                    f"{waiting}.\n",
                    ("i", "key"),
                    " includes them in this export, and later answers can still improve them.\n",
                    ("a", "key"),
                    " approves them all.\n",
                ]
            )

    def accept(self) -> Panel:
        self._write(self.chosen(list(FORMATS)))
        return self

    def action_include(self) -> None:
        self._including = True
        self.moved()
        self._write("fst")

    def action_approve(self) -> None:
        def then() -> None:
            if self.is_attached:
                self.moved()
                self._write("fst")

        self.detail.show("Writing…")
        approve_everything(self.page, then)

    def action_notes(self) -> None:
        self._notes = not self._notes
        self.detail.show(f"lexc, html and lift will {'include' if self._notes else 'leave out'} your notes.")

    def action_force(self) -> None:
        if self._refused:
            self._write(self._refused, force=True)

    def _write(self, format: str, force: bool = False) -> None:
        self._refused, notes = "", self._notes
        notices: list[str] = []
        session, present, including = self.session, self.grammar, self._including
        project, counts, learnt = session.project, session.survey.counts or None, _learning(self.page)

        def work(progress: Progress) -> tuple[Grammar, list[Path]]:
            session.saver.flush()
            grammar = approve_all(learnt(present, progress)) if including else present
            try:
                return grammar, fst_export.export(
                    grammar,
                    Path(),
                    project.name,
                    format,
                    counts=counts,
                    source=project.file.path,
                    inputs=project.texts,
                    force=force,
                    notes=notes,
                    progress=progress,
                    say=notices.append,
                )
            except NotOurs as refusal:
                self._refused = format
                raise MorphError(
                    f"{refusal.path} was not written by morph-tui, or has been edited since: "
                    "f replaces it, and keeps a copy."
                ) from None

        def done(result: tuple[Grammar, list[Path]]) -> None:
            grammar, paths = result
            if format == "fst":
                session.exported, session.answers = present, 0
            self.page.say(f"Wrote {', '.join(path.name for path in paths)}.")
            lexemes = sum(len(cls.members) for cls in grammar.approved)
            content = f"{plural(len(grammar.approved), 'class')} and {plural(lexemes, 'lexeme')}"
            content += f", with {plural(len(grammar.words), 'taught word')}," * bool(grammar.words)
            files: list[Entry] = [
                [(path.name, "good"), f"  {path.stat().st_size / 1000:,.0f} kB"] for path in paths
            ]
            advice = f"Now, outside this app: analyze {_example(grammar)}" * (format == "fst")
            self.detail.show(lines(f"Wrote {content} in the current folder:", *files, *notices, advice))

        def failed(message: str) -> None:
            self.detail.show("")
            (self.complain if self.is_attached else self.page.warn)(message)

        self.message.show("")
        self.detail.show("Writing…")
        session.job(f"export {format}", work, done, failed)


def _learning(page: Page) -> Change:
    """What brings the classes up to the last answer, where the learner has not yet."""
    session = page.session
    return lambda grammar, progress: (
        build.learn(grammar, session.corpus, progress=progress)
        if LEARNING in session.history.owed
        else grammar
    )


def approve_everything(page: Page, then: Callable[[], object] = lambda: None) -> None:
    learnt = _learning(page)
    page.session.edit_slowly(
        lambda g, progress: approve_all(learnt(g, progress)), "Approved every proposal", then
    )
