"""Commands that work on all three screens."""

from __future__ import annotations

from grammars.errors import MorphError
from tui.app.commands.command import Group
from tui.app.page import Page
from tui.app.panels.auditing import AuditPanel, LabelsPanel
from tui.app.panels.exporting import ExportPanel
from tui.app.panels.files import ask_new_path, rescue
from tui.app.panels.finding import FindPanel
from tui.app.panels.panel import Panel
from tui.app.panels.teaching import choose_corpus, choose_material

command = Group("On every screen", Page)

command("f2,C", "classes", "Review and correct the classes")(
    lambda page: page.app.get_screen("classes", Page)
)
command("f3,Q", "questions", "Answer questions about the words that would teach the most")(
    lambda page: page.app.get_screen("questions", Page)
)
command("f4,X", "text", "Read a text with its glosses, and correct them")(
    lambda page: page.app.get_screen("text", Page)
)
command(
    "slash,ctrl+f,t", "find", "Find a word, lemma, morph or gloss, in the grammar and in context", "list"
)(FindPanel)
command("exclamation_mark,ctrl+l", "audit", "List what looks inconsistent")(AuditPanel)
command("equals_sign,ctrl+g", "rename a label", "Rename a tag or a gloss everywhere, or unite two")(
    LabelsPanel
)
command("ctrl+o", "teach a file", "Teach a file of glossed text, a dictionary, or rows of analyses")(
    choose_material
)
command("ctrl+n", "add a text", "Add a text to the corpus, and induce from it")(choose_corpus)
command("e,ctrl+e", "export", "Write the transducers, and any other format", "list")(ExportPanel)


@command("u,ctrl+z", "undo", "Undo the last edit, as far back as you like", "both")
def undo(page: Page) -> None:
    page.session.in_turn(lambda: page.travel(page.session.undo))


@command("U,ctrl+r", "redo", "Redo what was undone")
def redo(page: Page) -> None:
    page.session.in_turn(lambda: page.travel(page.session.redo))


@command("ctrl+s", "save elsewhere", "Carry on in another file; every edit is saved by itself")
def save_elsewhere(page: Page) -> Panel:
    return ask_new_path(page) if page.session.saver.flush() else rescue(page)


@command("ctrl+t", "light or dark", "Switch between the light and the dark theme")
def switch_theme(page: Page) -> None:
    page.app.theme = "textual-light" if page.app.current_theme.dark else "textual-dark"


command("ctrl+p", "palette", "Find any command by its name")(lambda page: page.app.action_command_palette())


@command("q,ctrl+q,ctrl+c", "quit", "Quit. Your work is saved, and the same command resumes it")
def leave(page: Page) -> Panel | None:
    session = page.session
    if session.pending:
        page.say("Quitting as soon as the last edit is done…")
        session.in_turn(lambda: page.app.call_later(page.app.run_action, "quit"))
        return None
    if not session.saver.flush():
        return rescue(page, quitting=True)
    if session.background.busy_with("export"):
        raise MorphError("An export is being written: quit when it is done.")
    page.app.exit()
    return None
