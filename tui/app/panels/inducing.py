"""Running any method with its parameters, and typing in a table for the bridge."""

from __future__ import annotations

import re

from textual.app import ComposeResult
from textual.binding import Binding
from textual.widgets import TextArea

from grammars.edits.common import clean, parse_tags
from grammars.errors import MorphError
from grammars.model import Grammar
from grammars.progress import Progress
from induction.methods import METHODS, parameters
from induction.published.paradigms import add_table, bridge
from induction.readers.tables import Row
from tui.app.inducer import Plan
from tui.app.panels.panel import Choice, Panel, Prompt, key
from tui.app.widgets.line import caught_up
from tui.app.widgets.sheet import SheetModel
from tui.app.widgets.spans import Entry
from tui.app.workbench import Workbench
from tui.terminal import plural


def choose_method(bench: Workbench) -> Panel:
    bench.session.need_corpus()
    options = SheetModel.of(list(METHODS.items()), stretch=1)
    return Choice(bench, "Induce with…", "", options, lambda row: MethodPanel(bench, list(METHODS)[row]))


def _shown(value: object) -> str:
    return (
        {None: "the paper's", True: "yes", False: "no"}[value]
        if value is None or isinstance(value, bool)
        else str(value)
    )


class MethodPanel(Panel):
    BINDINGS = [key("space", "change", "change"), key("i", "run(False)", "run in their place")]  # noqa: RUF012
    accepts = "run beside the present proposals"

    def __init__(self, bench: Workbench, method: str) -> None:
        super().__init__(bench, f"The {method} method", METHODS[method])
        self._method, self._parameters = method, parameters(method)
        self._options: dict[str, object] = {}

    def table(self) -> SheetModel:
        rows = [
            [p.name.replace("_", " "), _shown(self._options.get(p.name, p.default))] for p in self._parameters
        ]
        return SheetModel.of(rows, stretch=1)

    def describe(self) -> Entry:
        return self.chosen(self._parameters).help

    async def action_change(self) -> None:
        parameter = self.chosen(self._parameters)
        present = _shown(self._options.get(parameter.name, parameter.default))

        def then(text: str) -> None:
            self._options.pop(parameter.name, None)
            if text:
                self._options[parameter.name] = parameter.parse(text)

        if choices := ("yes", "no") if parameter.kind is bool else parameter.choices:
            then(choices[(choices.index(present) + 1) % len(choices) if present in choices else 0])
            self.redraw()
        else:
            await self.open(Prompt(self.bench, parameter.name.replace("_", " "), parameter.help, then))

    def accept(self) -> None:
        self.bench.inducer.induce(Plan(self._method, self._options, beside=True))

    async def action_run(self, beside: bool) -> None:
        self.bench.inducer.induce(Plan(self._method, self._options, beside=beside))
        await self.action_close()


def typed_rows(text: str) -> list[Row]:
    """Lines of a form and its tags, the first form being the lemma; or UniMorph's three columns."""
    rows: list[Row] = []
    for number, line in enumerate(text.splitlines(), 1):
        fields = [clean(field) for field in re.split(r"\t" if "\t" in line else r"\s+", line.strip())]
        if len(fields) == 2:
            fields.insert(0, rows[0].lemma if rows else fields[0])
        if len(fields) == 3:
            rows.append(Row(fields[0], fields[1], parse_tags(fields[2])))
        elif line.strip():
            raise MorphError(f"Line {number} needs a form and its tags, such as: hablaban V;IPFV;3;PL")
    if len(rows) < 2:
        raise MorphError("A table needs at least two forms.")
    return rows


class TablePanel(Panel, inherit_bindings=False):
    BINDINGS = [key("ctrl+s", "accept", "use this table"), Binding("escape", "close", priority=True)]  # noqa: RUF012
    listed = False

    def __init__(self, bench: Workbench) -> None:
        hint = "One form and its tags a line, the lemma first: hablar V;NFIN. Its class takes the labels."
        super().__init__(bench, "Type or paste a table", hint)
        self._area = TextArea(compact=True)

    def fields(self) -> ComposeResult:
        yield self._area

    def on_mount(self) -> None:
        self.set_focus(self._area)

    async def settle(self) -> None:
        await caught_up(self._area)

    def accept(self) -> None:
        rows, session = typed_rows(self.grammar.orthography.tidy(self._area.text)), self.session
        counts, lemma = session.survey.counts, rows[0].lemma

        def change(grammar: Grammar, progress: Progress) -> Grammar:
            progress("Taking in the table", 0)
            return bridge(grammar, rows, counts) if counts else add_table(grammar, rows, overrule=True)

        def show() -> None:
            for cls in (cls for cls in session.grammar.classes if any(cell.tags for cell in cls.cells)):
                if stem := next((lexeme.stem for lexeme in cls.members if lexeme.lemma == lemma), None):
                    self.bench.go(cls.id, stem)
                    new = sum(lexeme.status == "proposed" for lexeme in cls.lexemes)
                    waiting = f" {plural(new, 'lexeme')} (+) may belong too: y accepts one, a all." * bool(
                        new
                    )
                    self.bench.say(f"{cls.title} has the labels of {lemma}.{waiting}")

        session.edit_slowly(change, f"Took in the table of {lemma}", show)
