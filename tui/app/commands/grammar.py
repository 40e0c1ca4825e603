"""Commands on the grammar as a whole, and on the app."""

from __future__ import annotations

from collections.abc import Callable

from grammars.errors import MorphError
from tui.app.commands.command import Group
from tui.app.panels.files import ExportPanel, ask_new_path, rescue
from tui.app.panels.help import HelpPanel
from tui.app.panels.inducing import TablePanel, choose_method
from tui.app.panels.orthography import OrthographyPanel
from tui.app.panels.panel import Panel
from tui.app.panels.rules import LearntRulesPanel, RulesPanel
from tui.app.workbench import Workbench
from tui.notation import FORMATS

command = Group("The grammar")

command("e", "export", "Write the transducers, and any other format", "list")(ExportPanel)


def _travel(bench: Workbench, step: Callable[[], None]) -> None:
    """Undo or redo, and show the class that it changed."""
    before = {cls.id: cls for cls in bench.grammar.classes}
    step()
    changed = [cls.id for cls in bench.grammar.classes if before.get(cls.id) is not cls]
    if changed and not (bench.grid and bench.cls.id in changed):
        bench.go(changed[0])


@command("u,ctrl+z", "undo", "Undo the last edit, as far back as you like", "both")
def undo(bench: Workbench) -> None:
    _travel(bench, bench.session.undo)


@command("U,ctrl+r", "redo", "Redo what was undone")
def redo(bench: Workbench) -> None:
    _travel(bench, bench.session.redo)


command("R", "spelling rules", "Review, write and preview spelling rules")(RulesPanel)
command("K", "learnt rules", "Show the rules that the approved tables follow")(LearntRulesPanel)
command("T", "type a table", "Type one inflection table, to label the class that matches it")(TablePanel)
command("O", "orthography", "Say what is a letter, beside the corpus's characters")(OrthographyPanel)
command("i", "induce again", "Induce again, around your decisions")(
    lambda b: b.session.induce(b.session.plan)
)
command("I", "other methods", "Run any method with its parameters")(choose_method)


@command("ctrl+s", "save elsewhere", "Carry on in another file; every edit is saved by itself")
def save_elsewhere(bench: Workbench) -> Panel:
    return ask_new_path(bench) if bench.session.saver.flush() else rescue(bench)


@command("ctrl+t", "light or dark", "Switch between the light and the dark theme")
def switch_theme(bench: Workbench) -> None:
    bench.app.theme = "textual-light" if bench.app.current_theme.dark else "textual-dark"


command("ctrl+p", "palette", "Find any command by its name")(lambda bench: bench.app.action_command_palette())


@command("q,ctrl+q,ctrl+c", "quit", "Quit; the same command resumes the work", "list")
def leave(bench: Workbench) -> Panel | None:
    session = bench.session
    if session.pending:
        raise MorphError("An edit is still being worked out: quit when it is done.")
    if not session.saver.flush():
        return rescue(bench, quitting=True)
    if session.background.busy(*(f"export {name}" for name in FORMATS)):
        raise MorphError("An export is being written: quit when it is done.")
    bench.app.exit()
    return None


command("question_mark,f1", "help", "List every key", "both")(HelpPanel)
