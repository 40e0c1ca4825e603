"""The text screen: a text with its glosses, and the other ways to gloss the word under the cursor."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import ClassVar

from textual.app import ComposeResult
from textual.binding import BindingType

from induction.glossing import Glossed
from tui.app.page import Page
from tui.app.reading import COUNTED_LINES, Reader, is_doubtful
from tui.app.session import Session
from tui.app.widgets.interlinear import Column, InterlinearView
from tui.app.widgets.keybar import Key
from tui.app.widgets.sheet import MOVES, WIDE_MOVES, Sheet, SheetModel
from tui.app.widgets.spans import Entry, Span, literal
from tui.notation import percent
from tui.terminal import plural

_NUMBERED = 9


def _column(token: Glossed, waiting: bool) -> Column:
    written = token.before + token.form + token.after
    if not (token.is_word and token.glossings):
        return Column((" ", ""), ((written, "head"), ("", ""), ("", "")), token.is_word)
    best = token.glossings[0]
    mark, role = (" ", ""), ""
    if token.status == "confirmed":
        mark, role = ("…", "faint") if waiting else ("✓", "good"), "good"
    elif is_doubtful(token):
        mark, role = ("?", "key"), "predicted" if token.status == "guessed" else "warn"
    return Column(mark, ((written, "head"), (best.morphs, role), (best.gloss, role)), True)


class TextPage(Page):
    BINDINGS: ClassVar[list[BindingType]] = [*MOVES, *WIDE_MOVES]
    tab = "text"
    legend: ClassVar[Entry] = (
        "✓ confirmed by you, and saved · … being saved · no sign: inferred from what was taught · "
        "? doubtful · ??? a guess at an unknown stem · [ ] the cursor. The arrows move."
    )

    def __init__(self, session: Session, keys: Callable[[Page], list[Key]]) -> None:
        super().__init__(session, keys)
        self.reader = Reader(session)
        self._view, self._options = InterlinearView(), Sheet(id="glossings", cursor=False)

    def body(self) -> ComposeResult:
        yield from (self._view, self._options)

    def enter(self) -> None:
        self.reader.is_open = True
        self.reader.catch_up()

    def leave(self) -> None:
        self.reader.is_open = False
        self.session.background.cancel("seek")

    def travel(self, step: Callable[[], None]) -> None:
        self.reader.travel(step)

    def action_move(self, rows: int, columns: int) -> None:
        reader, self.message = self.reader, ""
        if not reader.lines:
            return
        if abs(rows) == 3:
            reader.go_to_line(len(reader.lines) if rows > 0 else 0)
        elif rows:
            reader.go(self._view.rows_away(rows if abs(rows) == 1 else rows // 2 * self._view.page))
        elif abs(columns) == 2:
            reader.go_to_line(reader.place[0] + columns // 2)
        else:
            reader.step(columns)

    def on_interlinear_view_picked(self, event: InterlinearView.Picked) -> None:
        self.message = ""
        self.reader.go(event.place)

    def on_sheet_clicked(self, event: Sheet.Clicked) -> None:
        if event.twice:
            self.app.simulate_key(str(event.sheet.row + 1))

    def redraw(self) -> None:
        reader = self.reader
        waiting = self.session.background.busy("glosser", "corpus", "text")
        empty = "Glossing…" if waiting else "There is no text yet: o opens one."

        def columns(line: int) -> Sequence[Column]:
            return [_column(token, reader.is_waiting(line, n)) for n, token in enumerate(reader.tokens(line))]

        self._view.show(len(reader.lines), columns, reader.place, empty)
        token = reader.tokens(reader.place[0])[reader.place[1]] if reader.lines else None
        rows: list[list[Entry]] = [
            [(str(number), "key"), one.morphs, (one.gloss, "head"), (percent(one.probability), "faint")]
            for number, one in enumerate(token.glossings[:_NUMBERED] if token else (), 1)
        ]
        self._options.show(SheetModel.of(rows, stretch=3), afresh=True)
        doubt = ", but doubtful" if token and token.status == "inferred" and is_doubtful(token) else ""
        self._options.border_title = literal(f"{token.form}: {token.status}{doubt}" if token else "")
        self.redraw_status()

    def status(self) -> Entry:
        reader = self.reader
        if not (reader.text and reader.lines):
            return ""
        count = len(reader.lines)
        name = reader.text.name[: self.size.width // 4]
        line: list[str | Span] = [(f" {name}", "head"), f"  line {reader.place[0] + 1:,} of {count:,}"]
        if reader.doubtful == 0 and count <= COUNTED_LINES:
            line += ["  No doubtful word is left: ", ("w", "key"), " writes the text."]
        elif reader.doubtful is not None:
            where = "left" if count <= COUNTED_LINES else f"in {COUNTED_LINES} lines"
            line.append(f"  {plural(reader.doubtful, 'doubtful word')} {where}")
        return line

    def remark(self) -> Entry:
        if not self.reader.lines:
            return ""
        if translation := self.reader.text and self.reader.text.translation(self.reader.place[0]):
            return f"‘{translation}’"
        if not self.grammar.examples:
            return [
                ("e", "key"),
                " glosses a word, and ",
                ("ctrl+o", "key"),
                " teaches texts that are already glossed.",
            ]
        return "✓ confirmed   ? doubtful   ??? unknown stem   the rest is inferred", "faint"
