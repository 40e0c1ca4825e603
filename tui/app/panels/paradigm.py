"""A lexeme's paradigm as a table in which forms are typed and judged, and its class's position chart."""

from __future__ import annotations

from typing import ClassVar

from textual.binding import Binding, BindingType

from grammars.axes import short
from grammars.edits.common import parse_labels, parse_tags
from grammars.edits.lexemes import set_forms
from grammars.errors import MorphError
from grammars.forms import Chain
from grammars.interlinear import interlinear
from grammars.model import Grammar, InflectionClass, Lexeme, Tags
from grammars.paradigms import Form, Paradigm, is_labelled, position_chart
from induction.assist.filling import lexeme_like, typed_forms
from induction.assist.finding import concordance
from induction.teaching.answers import answer_cell, judge
from tui.app.page import Page
from tui.app.panels.help import HelpPanel
from tui.app.panels.labels import LabelPanel
from tui.app.panels.panel import Choice, Panel, Prompt, key
from tui.app.session import LEARNING
from tui.app.widgets.keybar import Key
from tui.app.widgets.sheet import WIDE_MOVES, Sheet, SheetModel
from tui.app.widgets.spans import Entry, Span, lines, literal
from tui.app.widgets.tables import LEGEND, Tables, chart
from tui.notation import cut_short
from tui.terminal import plural

KEYS = [
    ("enter", "type", "Type the cell's form, or confirm the one shown, and go on down the column"),
    ("y", "word", "Say that the form is a word"),
    ("n", "nonword", "Say that the form is not a word"),
    ("x", "withdraw", "Take back what you said of this cell"),
    ("g", "gap", "Say that the lexeme has no form in this cell, or that it has"),
    ("plus", "add", "Add a cell by its tags, such as a tense that the table lacks"),
    ("l", "label", "Label the class's cells and affixes"),
    ("tab", "turn(1)", "Show the next lexeme of the class; with Shift, the one before"),
    ("w", "with", "Show the table with an affix that it leaves out, such as an object"),
    ("p", "positions", "Show the class's slots as a position chart"),
]
"""Each key with its action and its help."""

_MARGINS = 4
_LOOKING = [
    Key("enter", "type the form", "accept"),
    Key("y", "a word", "word"),
    Key("n", "not a word", "nonword"),
    Key("u", "undo", "undo"),
    Key("?", "help", "help"),
    Key("esc", "close", "close"),
]
_TYPING = [
    Key("enter", "teach it, next", "accept"),
    Key("↓", "skip", "move(1, 0)"),
    Key("|", "or", ""),
    Key("esc", "stop typing", "close"),
]


class ParadigmPanel(Panel):
    """It follows its lemma, since the classes are built again after each thing that it is taught."""

    BINDINGS: ClassVar[list[BindingType]] = [
        *WIDE_MOVES,
        *(key(keys, action, "") for keys, action, _ in KEYS[1:]),
        Binding("shift+tab", "turn(-1)", priority=True),
        Binding("u,ctrl+z", "undo", priority=True),
        Binding("U,ctrl+r", "redo", priority=True),
        Binding("question_mark,f1", "help", priority=True),
    ]
    AUTO_FOCUS = ""
    initial = ""
    by_cell = True

    def __init__(self, page: Page, cls: InflectionClass, lexeme: Lexeme, label: Tags | None = None) -> None:
        super().__init__(page, "")
        self.add_class("whole")
        if all(cls is not other for other in self.grammar.classes):
            cls, lexeme = lexeme_like(self.grammar, cls, lexeme, cls.pos or "")
        self._cls, self._lexeme, self._wanted = cls, lexeme, label
        self._stem = lexeme.stem
        """What `~` stands for. It stays the same while the classes, and their cuts, change."""
        self._also: list[Tags] = []
        self._fixed: Chain = ()
        self.line.can_focus = self.line.visible = self.line.cursor_blink = False
        self.tables = self._lay_out()

    @property
    def is_typing(self) -> bool:
        return self.line.can_focus

    @property
    def label(self) -> Tags:
        """That of the cell under the cursor."""
        if (place := (self.sheet.row, self.sheet.column)) not in self.tables.labels:
            raise MorphError("The table has no cells yet: + adds one.")
        return self.tables.labels[place]

    def keys(self) -> list[Key]:
        label = self.tables.labels.get((self.sheet.row, self.sheet.column))
        if label is None or is_labelled(label):
            stem = Key("~", cut_short("…".join(self._stem), 12), "")
            return [*_TYPING[:2], stem, *_TYPING[2:]] if self.is_typing else _LOOKING
        if self.is_typing:
            return [Key("V;PST;3;SG", "or any tags", ""), *_TYPING[:2], _TYPING[-1]]
        return [Key("enter", "type its tags", "accept"), Key("+", "add a cell", "add"), *_LOOKING[2:]]

    # Drawing.

    def _lay_out(self) -> Tables:
        slots = map(self.grammar.slot, self._cls.slots)
        links = {(slot.name, affix.tags): (slot, affix) for slot in slots for affix in slot.affixes}
        fixed = tuple(links[name] for s, a in self._fixed if (name := (s.name, a.tags)) in links)
        counts = self.session.survey.counts
        paradigm = Paradigm(self.grammar, self._cls, self._lexeme, counts, self._also, fixed)
        return Tables(paradigm, self.page.app.size.width - _MARGINS)

    def redraw(self, *, afresh: bool = False) -> None:
        place = self.sheet.row, self.sheet.column
        wanted, self._wanted = self._wanted or self.tables.labels.get(place), None
        shown = self.tables.paradigm
        if shown.grammar is not self.grammar:
            self._cls, self._lexeme = lexeme_like(self.grammar, self._cls, self._lexeme, shown.pos)
        if afresh or shown.grammar is not self.grammar:
            self.tables = self._lay_out()
        self.sheet.show(self.tables.model)
        found = None
        if wanted:  # A cell with no label is named by its affix, which may have been cut anew.
            found = self.tables.place_of(wanted) or self.tables.place_with(shown.forms(wanted))
        self._go(found or self.tables.nearest(*place))
        lexeme, others = self._lexeme, len(self._cls.listed) - 1
        like = f"{self._cls.title}, like {plural(others, 'other')}" if others > 0 else self._cls.title
        facts = [lexeme.lemma + f" ‘{lexeme.gloss}’" * bool(lexeme.gloss), like]
        self._frame.border_title = literal(" · ".join(filter(None, facts)))

    def grammar_changed(self) -> None:
        """While a form is typed, its cell is kept in the table whatever becomes of the class."""
        label = self.label if self.is_typing else None
        if label and not is_labelled(label) and self.line.value:
            return
        if label and is_labelled(label) and label not in self._also:
            self._also.append(label)
        self.redraw()
        if label and is_labelled(self.label) and not is_labelled(label):
            self._set_typing(False)

    def on_resize(self) -> None:
        if self.app.size.width - _MARGINS != self.tables.width:
            self.redraw(afresh=True)

    def subtitle(self) -> str:
        paradigm, labels = self.tables.paradigm, list(filter(is_labelled, self.tables.labels.values()))
        known = sum(map(paradigm.is_known, labels))
        return f"{known:,} of {plural(len(labels), 'cell')} known" * bool(labels)

    def _go(self, place: tuple[int, int]) -> None:
        self.sheet.go(*place)
        self.sheet.reveal(self.tables.top(place[0]))
        self.bar.show(self.keys())
        self.moved()

    def describe(self) -> Entry:
        label, paradigm, corpus = self.label, self.tables.paradigm, self.session.corpus
        forms = paradigm.forms(label)
        about: list[str | Span] = [(short(label), "head"), "  "]
        if forms and (reading := forms[0].reading):
            analysis = interlinear(reading)
            about += [analysis.line, (f"  {analysis.gloss}  ", "faint")]
        about.append(_standing(forms[0]) if forms else "no form" if paradigm.is_missing(label) else "unknown")
        self.session.background.cancel("panel")
        if forms and (forms[0].occurrences or self.grammar.examples):
            grammar, word = self.grammar, forms[0].word
            self.later(
                lambda progress: concordance(grammar, corpus, word, 1, progress),
                lambda found: self.detail.show(lines(about, in_context(found) or LEGEND)),
            )
        return lines(about, LEGEND)

    # Moving and typing.

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        """While a form is typed, the keys that move along a line are the line's."""
        is_along = action == "move" and (parameters[1] != 0 or parameters[0] in (-3, 3))
        return not (self.is_typing and (is_along or action == "turn"))

    async def action_move(self, rows: int, columns: int) -> None:
        await self.settle()
        if self.is_typing and self.line.value != self._offered():
            self._teach()
        self.message.show("")
        self.sheet.move(rows, columns)
        self._go(self.tables.nearest(self.sheet.row, self.sheet.column, (rows > 0) - (rows < 0)))
        self._set_typing(self.is_typing)

    async def on_sheet_clicked(self, event: Sheet.Clicked) -> None:
        self._go(self.tables.nearest(self.sheet.row, self.sheet.column))
        self._set_typing(False)

    def typed(self) -> None:
        """The table does not depend on the line."""

    def _offered(self) -> str:
        forms = self.tables.paradigm.forms(self.label) * is_labelled(self.label)
        said = [form.word for form in forms if form.standing == "said"]
        return " | ".join(said or [form.word for form in forms[:1] if form.standing != "refused"])

    def _set_typing(self, typing: bool) -> None:
        self.type(self._offered() if typing else "")
        self.line.can_focus = self.line.visible = typing
        self.set_focus(self.line if typing else None)
        self.bar.show(self.keys())

    def accept(self) -> Panel:
        if not self.is_typing:
            self._set_typing(True)
            return self
        place = self.tables.following((self.sheet.row, self.sheet.column))
        label = self.tables.labels[place] if place else None
        if label and is_labelled(label) != is_labelled(self.label):
            label = None  # Whoever is typing forms does not expect to be asked for tags.
        forms = self.tables.paradigm.forms(label) if label else []
        self._teach()
        following = (self.tables.place_of(label) or self.tables.place_with(forms)) if label else None
        if following:
            self._go(following)
        self._set_typing(bool(following))
        return self

    async def action_close(self) -> None:
        if self.is_typing:
            await self.settle()
            return self._set_typing(False)
        if self.page is self.bench and self._cls.id and self.bench.grid:
            in_grid = self.bench.in_grid
            self.bench.go(self._cls.id, self._lexeme.stem if in_grid else None)
        await super().action_close()

    # Teaching.

    def _commit(self, grammar: Grammar, description: str) -> None:
        self.session.commit(grammar, description, owing=[LEARNING])
        self.redraw()
        self.message.show((self.page.message, "good"))

    def _teach(self) -> None:
        label = self.label
        if not is_labelled(label):
            return self._teach_tags()
        if forms := typed_forms(self.grammar, self._stem, self.line.value):
            what = f"{self._lexeme.lemma} {short(label)} is {' or '.join(forms)}"
            self._commit(answer_cell(self.grammar, self._lexeme.lemma, label, forms), f"Taught: {what}")

    def _teach_tags(self) -> None:
        """In a cell that has a form and no label, what is typed is the label."""
        paradigm, grammar, lemma = self.tables.paradigm, self.grammar, self._lexeme.lemma
        forms = [form.word for form in paradigm.forms(self.label)[:1]]
        if forms and (labels := [paradigm.completed(tags) for tags in parse_labels(self.line.value) if tags]):
            for label in labels:
                grammar = answer_cell(grammar, lemma, label, forms)
            self._commit(grammar, f"Taught: {forms[0]} is {lemma} {' or '.join(map(short, labels))}")

    def _judge(self, is_word: bool) -> None:
        forms = self.tables.paradigm.forms(self.label)
        if not forms:
            raise MorphError("There is no form here to judge: enter lets you type it.")
        if len(forms) == 1:
            return self._record(forms[0], is_word)
        options = SheetModel.of([[form.word, _standing(form)] for form in forms], stretch=1)
        heading = "Which is a word?" if is_word else "Which is not a word?"
        self.app.push_screen(
            Choice(self.page, heading, "", options, lambda n: self._record(forms[n], is_word))
        )

    def _record(self, form: Form, is_word: bool) -> None:
        following = self.tables.following((self.sheet.row, self.sheet.column))
        self._wanted = self.tables.labels[following] if following else None
        doubt = "you gave it as a form" * (form.standing == "said")
        doubt = doubt or f"the text has it {plural(form.occurrences, 'time')}" * bool(form.occurrences)
        what = "a word" if is_word else "not a word" + f", though {doubt}; both are kept" * bool(doubt)
        self._commit(judge(self.grammar, form.word, is_word), f"{form.word} is {what}")

    def action_word(self) -> None:
        self._judge(True)

    def action_nonword(self) -> None:
        self._judge(False)

    def action_withdraw(self) -> None:
        paradigm, label = self.tables.paradigm, self.label
        grammar = answer_cell(self.grammar, self._lexeme.lemma, label, [])
        for form in paradigm.forms(label):
            grammar = judge(grammar, form.word, None)
        self._also.append(label)
        self._commit(grammar, f"Took back what was said of {self._lexeme.lemma} {short(label)}")

    def action_gap(self) -> None:
        paradigm, label, lexeme = self.tables.paradigm, self.label, self._lexeme
        if not (keys := [cell.key for cell in paradigm.cells(label)]):
            raise MorphError(f"The class has no cell {short(label)} of its own for {lexeme.lemma} to lack.")
        missing = paradigm.is_missing(label)
        grammar = set_forms(
            self.grammar, self._cls.id, lexeme.stem, keys, None if missing else (), lexeme.gloss
        )
        self.edit(grammar, f"{lexeme.lemma} {'has' if missing else 'has no'} {short(label)}")

    async def action_add(self) -> None:
        def then(text: str) -> None:
            if label := parse_tags(text):
                self._also.append(label := self.tables.paradigm.completed(label))
                self._wanted = label
                self.redraw(afresh=True)
                self._set_typing(True)

        like = self.tables.labels.get((self.sheet.row, self.sheet.column), ())
        initial = ";".join(like) * is_labelled(like)
        hint = "Its tags, such as V;FUT;1;SG. A new tense or case opens a whole column or row."
        await self.open(Prompt(self.page, f"Add a cell to {self._lexeme.lemma}", hint, then, initial))

    async def action_label(self) -> None:
        if not self._cls.id:
            raise MorphError(f"{self._lexeme.lemma} is in no class yet.")
        cells = self.tables.paradigm.cells(self.label)
        self.bench.go(self._cls.id, self._lexeme.stem, cells[0].template if cells else None)
        await self.open(LabelPanel(self.bench))

    # Looking further.

    def action_turn(self, step: int) -> None:
        lexemes = [x for x in self.bench.listing.lexemes(self.session, self._cls) if x.status != "rejected"]
        if len(lexemes) < 2:
            raise MorphError(f"{self._lexeme.lemma} has no other lexeme in its class.")
        place = next((n for n, lexeme in enumerate(lexemes) if lexeme.key == self._lexeme.key), 0)
        self._lexeme = lexemes[(place + step) % len(lexemes)]
        self._stem = self._lexeme.stem
        self.message.show("")
        self.redraw(afresh=True)

    async def action_with(self) -> None:
        links = [(slot, affix) for slot in self.tables.paradigm.unvaried for affix in slot.affixes]
        if not links:
            raise MorphError("The table already shows every affix of the class.")

        def then(row: int) -> None:
            others = (link for link in self._fixed if row and link[0].name != links[row - 1][0].name)
            self._fixed = (*others, links[row - 1]) if row else ()
            self.redraw(afresh=True)

        rows = [[slot.name, slot.shape(affix), short(affix.tags)] for slot, affix in links]
        options = SheetModel.of([["none", "", ""], *rows], stretch=2)
        await self.open(Choice(self.page, "Show the table with…", "", options, then))

    async def action_positions(self) -> None:
        await self.open(ChartPanel(self.page, self._cls))

    async def action_help(self) -> None:
        more: list[str | Span] = [
            " · ",
            ("form ok", "good"),
            " a word · ",
            ("*form", "bad"),
            " not one · form? only a guess · — no form",
        ]
        await self.open(HelpPanel(self.page, {"In a table": KEYS}, [*LEGEND, *more]))


class ChartPanel(Panel):
    BINDINGS: ClassVar[list[BindingType]] = [*WIDE_MOVES]

    def __init__(self, page: Page, cls: InflectionClass) -> None:
        if not cls.slots:
            raise MorphError(f"{cls.title or 'This word'} has no slots: each of its affixes is one cell.")
        hint = "A word takes one affix from each column. A slot in brackets may stay empty."
        super().__init__(page, f"The positions of {cls.title}", hint)
        self._chart = chart(position_chart(self.grammar, cls))

    def table(self) -> SheetModel:
        return self._chart


def _standing(form: Form) -> str:
    seen = f"{plural(form.occurrences, 'time')} in the text" if form.occurrences else "not in the text"
    said = {"said": "you said it", "refused": "not a word", "predicted": "predicted", "attested": ""}
    return ", ".join(
        filter(None, [said[form.standing], "a word" * form.is_word, "our guess" * form.is_guess, seen])
    )


def in_context(found: list[tuple[str, str, str]]) -> Entry:
    """Some lines of concordance, with the word down the middle."""
    rows: list[Entry] = [
        [(f"{left.strip()[-28:]:>28} ", "faint"), (word, "key"), (f" {right.strip()[:28]}", "faint")]
        for left, word, right in found
    ]
    return lines(*rows)
