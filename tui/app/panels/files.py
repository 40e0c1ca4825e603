"""Exporting, and what to do when the grammar cannot be saved."""

from __future__ import annotations

from collections.abc import Callable
from pathlib import Path

import fst_export
from grammars.errors import MorphError
from grammars.file import SUFFIX
from grammars.forms import approved_readings
from grammars.model import Grammar
from grammars.progress import Progress
from tui.app.page import Page
from tui.app.panels.panel import Choice, Panel, Prompt
from tui.app.widgets.sheet import Table
from tui.app.widgets.spans import Entry, lines
from tui.notation import FORMATS
from tui.terminal import plural, quoted


def _example(grammar: Grammar) -> str:
    """A word that the analyzer knows, as it must be typed in a shell."""
    return quoted(next((reading.word for reading in approved_readings(grammar)), ""))


class ExportPanel(Panel):
    """Writes the transducers as it opens, and offers the other formats."""

    accepts = "write this format too"

    def __init__(self, page: Page) -> None:
        if not page.grammar.approved:
            raise MorphError("Nothing is approved yet: press a on a class, and then export.")
        super().__init__(page, "Export")
        self.add_class("short")
        self.sheet.styles.height = len(FORMATS)

    def on_mount(self) -> None:
        self._write("fst")

    def table(self) -> Table:
        return Table.of(list(FORMATS.items()), stretch=1)

    def moved(self) -> None:
        """The detail says what was written, whatever the row."""

    def accept(self) -> Panel:
        self._write(self.chosen(list(FORMATS)))
        return self

    def _write(self, format: str) -> None:
        session, grammar = self.session, self.grammar
        project, counts = session.project, session.survey.counts or None
        lexemes = sum(len(cls.members) for cls in grammar.approved)
        content = f"{plural(len(grammar.approved), 'class')} and {plural(lexemes, 'lexeme')}"

        def work(progress: Progress) -> list[Path]:
            session.saver.flush()
            return fst_export.export(
                grammar,
                Path(),
                project.name,
                format,
                counts=counts,
                source=project.file.path,
                progress=progress,
            )

        def done(paths: list[Path]) -> None:
            session.exported = grammar if format == "fst" else session.exported
            self.page.say(f"Wrote {', '.join(path.name for path in paths)}.")
            files: list[Entry] = [
                [(path.name, "good"), f"  {path.stat().st_size / 1000:,.0f} kB"] for path in paths
            ]
            advice = f"Now, outside this app: analyze {_example(grammar)}" * (format == "fst")
            self.detail.show(lines(f"Wrote {content} in the current folder:", *files, advice))

        def failed(message: str) -> None:
            self.detail.show("")
            (self.complain if self.is_attached else self.page.warn)(message)

        self.message.show("")
        self.detail.show("Writing…")
        session.job(f"export {format}", work, done, failed)


def ask_new_path(page: Page) -> Panel:
    session = page.session

    def then(text: str) -> None:
        if not text:
            raise MorphError("Type a path, such as ~/rescued")
        path = Path(text if text.endswith(SUFFIX) else text + SUFFIX).expanduser()
        session.save_as(path)

    return Prompt(
        page, "Save elsewhere", f"The path of a new file, in place of {session.project.file.path}.", then
    )


def rescue(page: Page, *, quitting: bool = False) -> Panel:
    """The ways out when the grammar is not on disk."""
    session, trouble = page.session, page.session.saver.trouble

    def overwrite() -> None:
        backup = session.saver.overwrite()
        page.say(f"Saved. The other version is kept as {backup}." if backup else "Saved.")

    ways: dict[str, Callable[[], Panel | None]] = {"Save elsewhere": lambda: ask_new_path(page)}
    if trouble and trouble.conflict:
        ways["Keep my version, with the other beside it as a backup"] = overwrite
        ways["Load the other version (u brings mine back)"] = session.reload
    if quitting:
        ways["Quit, and lose what is not saved"] = page.app.exit
    options = Table.of([[way] for way in ways], stretch=0)
    hint = trouble.message if trouble else ""
    return Choice(page, "Not saved", hint, options, lambda row: list(ways.values())[row]())
