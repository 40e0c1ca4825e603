"""The one shape of dialog: a line to type in, a list, some detail and a row of keys, each optional."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import ClassVar, TypeVar

from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.containers import Vertical
from textual.screen import ModalScreen
from textual.widgets import Input

from grammars.errors import MorphError
from grammars.model import Grammar
from grammars.progress import Progress
from tui.app.page import Page
from tui.app.widgets.keybar import Key, KeyBar, key_name
from tui.app.widgets.line import caught_up
from tui.app.widgets.sheet import MOVES, Sheet, SheetModel
from tui.app.widgets.spans import Entry, Prose, literal
from tui.app.workbench import Workbench

T = TypeVar("T")


def key(keys: str, action: str, label: str) -> Binding:
    """Keys take priority, so that they are handled in order however fast they are typed."""
    return Binding(keys, action, label, priority=True)


UNDO = [key("u", "undo", "undo"), Binding("U,ctrl+r", "redo", priority=True)]


class Panel(ModalScreen[None]):
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("enter", "accept", priority=True),
        Binding("escape", "close", priority=True),
        *MOVES,
    ]
    accepts: str | None = None
    """What the enter key does, in a word or two."""
    initial: str | None = None
    """The text in the line to type in, if there is one."""
    listed = True
    by_cell = False
    stays = False
    """Whether a panel that the enter key opens comes back to this one."""

    def __init__(self, page: Page, heading: str, hint: Entry = "") -> None:
        super().__init__(classes="listed" if self.listed else "")
        self.page, self.session = page, page.session
        self.bench = page.app.get_screen(Workbench.tab, Workbench)
        self._frame, self._hint = Vertical(id="panel"), hint
        self._frame.border_title = literal(heading)
        self.sheet, self.line = Sheet(by_cell=self.by_cell), Input(compact=True)
        self.detail, self.message = Prose(id="detail"), Prose(id="said")
        self.bar = KeyBar()
        self._seen = ""

    def table(self) -> SheetModel:
        return SheetModel()

    def describe(self) -> Entry:
        """The detail for what is typed and for the row under the cursor."""
        return ""

    def accept(self) -> Panel | None:
        """Act on the enter key, and give the panel to show next: this one, another or none."""
        return None

    @property
    def grammar(self) -> Grammar:
        return self.session.grammar

    @property
    def text(self) -> str:
        """What is typed, in the grammar's own spelling."""
        return self.grammar.orthography.tidy(self.line.value.strip())

    def chosen(self, items: Sequence[T]) -> T:
        if self.sheet.row >= len(items):
            raise MorphError("There is nothing to choose.")
        return items[self.sheet.row]

    def fields(self) -> ComposeResult:
        if self.initial is not None:
            yield self.line

    def keys(self) -> list[Key]:
        """Those shown along its foot."""
        own = [b for b in self.BINDINGS if isinstance(b, Binding) and b.description]
        keys = [Key("enter", self.accepts, "accept")] if self.accepts else []
        keys += [Key(key_name(binding.key), binding.description, binding.action) for binding in own]
        return [*keys, Key("esc", "close", "close")]

    def compose(self) -> ComposeResult:
        self.bar.show(self.keys())
        with self._frame:
            if self._hint:
                yield Prose(self._hint, id="hint")
            yield from self.fields()
            if self.listed:
                yield self.sheet
            yield from (self.detail, self.message, self.bar)

    def on_mount(self) -> None:
        self.app.clear_notifications()
        if self.initial is not None:
            self.type(self.initial)
            self.set_focus(self.line if self.line.can_focus else None)
        self.redraw()

    def type(self, text: str) -> None:
        """Put text in the line, selected so that typing replaces it."""
        self.line.value = self._seen = text
        self.line.select_all()

    def redraw(self, *, afresh: bool = False) -> None:
        try:
            self.sheet.show(self.table(), afresh=afresh)
        except MorphError as error:
            self.sheet.show(SheetModel(empty=str(error)))
        self.moved()

    def grammar_changed(self) -> None:
        """The grammar has changed, perhaps by what was learnt in the background."""

    def moved(self) -> None:
        try:
            self.detail.show(self.describe())
        except MorphError as error:
            self.detail.show((str(error), "faint"))

    def typed(self) -> None:
        self.redraw(afresh=True)

    def later(self, work: Callable[[Progress], T], done: Callable[[T], object], lane: str = "panel") -> None:
        """Do slow work in the background. It is dropped if the panel has closed by then."""
        self.session.background.start(
            lane,
            work,
            lambda result: done(result) if self.is_attached else None,
            failed=self.complain,
        )

    def edit(self, grammar: Grammar, description: str) -> None:
        self.session.edit(grammar, description)
        self.message.show((self.page.message, "good"))

    def complain(self, message: str) -> None:
        self.message.show((message, "bad"))

    async def settle(self) -> None:
        """Take in whatever was typed before the key now being handled."""
        if self.initial is not None:
            await caught_up(self.line)
            self.on_input_changed()

    def on_input_changed(self) -> None:
        if self.line.value != self._seen:
            self._seen = self.line.value
            self.message.show("")
            self.typed()

    def on_sheet_moved(self) -> None:
        self._frame.border_subtitle = self.subtitle()

    def subtitle(self) -> str:
        rows = self.sheet.table.rows
        return f"{self.sheet.row + 1:,} of {rows:,}" if rows > 6 else ""

    async def on_sheet_clicked(self, event: Sheet.Clicked) -> None:
        self.moved()
        if event.twice:
            self.app.simulate_key("enter")

    async def action_move(self, rows: int, columns: int) -> None:
        await self.settle()
        self.sheet.move(rows, columns)
        self.moved()

    async def action_accept(self) -> None:
        await self.settle()
        following = self.accept()
        if following is self:
            self.redraw()
        elif following:
            await (self.open(following) if self.stays else self.app.switch_screen(following))
        else:
            await self.action_close()

    async def action_close(self) -> None:
        await self.app.pop_screen()
        if isinstance(self.app.screen, Panel):
            self.app.screen.message.show((self.page.message, "good"))
            self.app.screen.redraw()

    async def open(self, panel: Panel) -> None:
        """Ask something on top of this panel."""
        self.page.message = ""
        await self.app.push_screen(panel)

    def action_undo(self) -> None:
        self.session.undo()
        self.message.show(self.page.message)
        self.redraw()

    def action_redo(self) -> None:
        self.session.redo()
        self.message.show(self.page.message)
        self.redraw()


class Prompt(Panel):
    """Asks for one line of text."""

    accepts = "OK"
    listed = False

    def __init__(
        self,
        page: Page,
        heading: str,
        hint: Entry,
        then: Callable[[str], Panel | None],
        initial: str = "",
    ) -> None:
        super().__init__(page, heading, hint)
        self.initial, self._then = initial, then

    def accept(self) -> Panel | None:
        return self._then(self.line.value.strip())


class Choice(Panel):
    """Asks for one row of a table."""

    accepts = "choose"

    def __init__(
        self, page: Page, heading: str, hint: Entry, options: SheetModel, then: Callable[[int], Panel | None]
    ) -> None:
        super().__init__(page, heading, hint)
        self._options, self._then = options, then
        self.add_class("short")
        self.sheet.styles.height = min(options.rows + options.headers, 12)

    def table(self) -> SheetModel:
        return self._options

    def accept(self) -> Panel | None:
        return self._then(self.chosen(range(self._options.rows)))
