"""What to do when the grammar cannot be saved."""

from __future__ import annotations

from collections.abc import Callable
from pathlib import Path

from grammars.errors import MorphError
from grammars.file import SUFFIX
from tui.app.page import Page
from tui.app.panels.panel import Choice, Panel, Prompt
from tui.app.widgets.sheet import SheetModel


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
    if quitting:
        rescued = session.saver.rescued
        ways[f"Quit. The work is in {rescued.name}" if rescued else "Quit, and lose what is not saved"] = (
            page.app.exit
        )
    options = SheetModel.of([[way] for way in ways], stretch=0)
    hint = trouble.message if trouble else ""
    return Choice(page, "Not saved", hint, options, lambda row: list(ways.values())[row]())
