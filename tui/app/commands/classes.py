"""Commands on the marked classes, or the one under the cursor."""

from __future__ import annotations

from functools import partial

from grammars.edits.boundary import Shift, move_boundary, shifts
from grammars.edits.classes import create_class, rename, set_note, set_pos, set_status, split_lexemes
from grammars.edits.common import parse_template
from grammars.errors import MorphError
from grammars.model import Grammar, Status
from grammars.statements import inferred
from induction.assist.neighbours import describe_shift
from induction.assist.rehoming import rehomed
from tui.app.commands.command import Group
from tui.app.panels.cells import TEMPLATE_HINT, SplitPanel
from tui.app.panels.exporting import approve_everything
from tui.app.panels.merge import MergePanel
from tui.app.panels.panel import Choice, Panel, Prompt
from tui.app.panels.slots import SlotsPanel
from tui.app.widgets.sheet import SheetModel
from tui.app.workbench import Workbench
from tui.notation import some
from tui.terminal import plural

command = Group("Classes", Workbench)


def _titles(bench: Workbench) -> str:
    return some((bench.grammar.get(class_id).title for class_id in bench.chosen_classes()), 4)


def _edit_chosen(bench: Workbench, grammar: Grammar, description: str) -> None:
    bench.listing.marked.clear()
    bench.session.edit(grammar, description)


def _judge(bench: Workbench, status: Status, verb: str) -> None:
    class_id, single = bench.cls.id, not bench.listing.marked
    _edit_chosen(bench, set_status(bench.grammar, bench.chosen_classes(), status), f"{verb} {_titles(bench)}")
    if single and not bench.in_grid and bench.grid and bench.cls.id == class_id and status != "proposed":
        bench.step(1)


command("a", "approve", "Approve the class, with any new lexemes (+), and go on", "list")(
    partial(_judge, status="approved", verb="Approved")
)
command("ctrl+a", "approve all", "Approve every proposed class and lexeme, so that all are exported")(
    approve_everything
)


@command("r", "reject", "Reject the class for good, and find other classes for its words", "list")
def reject(bench: Workbench) -> None:
    session, survey = bench.session, bench.session.survey

    def done(grammar: Grammar) -> None:
        before = {cls.id: len(cls.lexemes) for cls in session.grammar.classes}
        gains = {cls.title: gain for cls in grammar.classes if (gain := len(cls.lexemes) - before[cls.id])}
        if gains:
            session.amend(grammar)
            moved = plural(sum(gains.values()), "lexeme")
            bench.say(f"Rejected, and its words gave {moved} to {some(gains, 4)}.")

    _judge(bench, "rejected", "Rejected")
    session.derive("rehoming", lambda old, progress: inferred(old, rehomed(survey, old, progress)), done)


command("backspace", "reopen", "Make the class undecided again")(
    partial(_judge, status="proposed", verb="Reopened")
)
command("m", "merge", "Merge with another class, after a preview")(MergePanel)


@command("s", "split", "Split off some cells, or the marked lexemes")
def split(bench: Workbench) -> Panel | None:
    stems = set(bench.listing.marked_stems)
    if not stems:
        return SplitPanel(bench)
    grammar = split_lexemes(bench.grammar, bench.cls.id, stems)
    bench.listing.marked_stems.clear()
    bench.session.edit(
        grammar, f"Split {plural(len(stems), 'lexeme')} off, as C{bench.grammar.next_number()}"
    )
    return None


@command("n", "name", "Name the class")
def name(bench: Workbench) -> Panel:
    def then(text: str) -> None:
        _edit_chosen(bench, rename(bench.grammar, bench.chosen_classes(), text), f"Renamed {_titles(bench)}")

    return Prompt(bench, f"Name {_titles(bench)}", "", then, "" if bench.listing.marked else bench.cls.name)


@command("p", "part of speech", "Give the class its part of speech")
def part_of_speech(bench: Workbench) -> Panel:
    def then(text: str) -> None:
        _edit_chosen(
            bench,
            set_pos(bench.grammar, bench.chosen_classes(), text),
            f"Made {_titles(bench)} {text or 'unlabelled'}",
        )

    hint = "N, V, ADJ, ADV, PRO, DET, NUM, ADP, CONJ, PART, or your own."
    return Prompt(bench, f"Part of speech of {_titles(bench)}", hint, then, bench.cls.pos or "")


def _move_boundary(bench: Workbench, leftward: bool) -> Panel | None:
    cls, way = bench.cls, "left" if leftward else "right"
    found = [shift for shift in shifts(bench.grammar, cls) if shift.leftward == leftward]
    if not found:
        raise MorphError(f"The boundary cannot move {way}: the affixes have no letter in common there.")
    stems = [sum(bool(shift.stem(lexeme.stem)) for lexeme in cls.listed) for shift in found]

    def move(shift: Shift) -> None:
        bench.session.edit(
            move_boundary(bench.grammar, cls.id, shift),
            f"Moved the boundary {way}: {describe_shift(cls, shift)}",
        )

    if len(found) == 1 or (stems[0] >= 0.9 * len(cls.listed) and len({shift.side for shift in found}) == 1):
        move(found[0])
        return None
    rows = [
        [plural(count, "stem"), describe_shift(cls, shift)] for shift, count in zip(found, stems, strict=True)
    ]
    hint = "The stems that cannot follow stay as they are, in a class of their own."
    return Choice(
        bench,
        f"Move the boundary {way}",
        hint,
        SheetModel.of(rows, right=[0], stretch=1),
        lambda row: move(found[row]),
    )


command("less_than_sign", "boundary left", "Cut the words a letter earlier")(
    partial(_move_boundary, leftward=True)
)
command("greater_than_sign", "boundary right", "Cut the words a letter later")(
    partial(_move_boundary, leftward=False)
)
command("S", "slots", "Edit the slots, and attach them to the class")(SlotsPanel)


@command("N", "new class", "Make a class from nothing")
def new_class(bench: Workbench) -> Panel:
    def then(text: str) -> None:
        cells = bench.grammar.orthography.tidy(text).replace(",", " ").split()
        grammar = create_class(bench.grammar, [parse_template(cell) for cell in cells])
        bench.session.edit(grammar, f"Made {grammar.classes[-1].id}; A adds its lexemes")
        bench.go(grammar.classes[-1].id)

    return Prompt(
        bench, "New class", f"Its cells with spaces between, the lemma's first. {TEMPLATE_HINT}", then
    )


@command("number_sign", "note", "Write a note on the class")
def note(bench: Workbench) -> Panel:
    cls, present = bench.cls, bench.cls.note.replace("\n", " ")

    def then(text: str) -> None:
        bench.session.edit(
            set_note(bench.grammar, cls.id, cls.note if text == present else text), f"Noted on {cls.title}"
        )

    return Prompt(bench, f"Note on {cls.title}", "", then, present)
