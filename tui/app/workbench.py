"""The class workbench: the classes, the grid of the one under the cursor, and a concordance."""

from __future__ import annotations

from collections.abc import Callable
from typing import ClassVar

from textual.app import ComposeResult
from textual.binding import BindingType
from textual.containers import Horizontal, Vertical
from textual.timer import Timer

from grammars.errors import MorphError
from grammars.model import Grammar, InflectionClass, Lexeme, Stem
from grammars.paradigms import Paradigm, has_labels, position_chart
from grammars.progress import Progress
from grammars.template import Template
from induction.assist.filling import model_lexeme
from induction.assist.finding import concordance
from induction.assist.neighbours import heir
from induction.assist.survey import Share
from tui.app.inducer import Inducer
from tui.app.insight import Insight, hint, notes, status, study
from tui.app.listing import Listing
from tui.app.page import Page
from tui.app.session import Session
from tui.app.widgets.affix_grid import AffixGrid, has_only_slots
from tui.app.widgets.concordance import Concordance
from tui.app.widgets.grid import Grid, Link
from tui.app.widgets.keybar import Key
from tui.app.widgets.sheet import MOVES, WIDE_MOVES, Sheet, SheetModel
from tui.app.widgets.spans import Entry, Prose, lines, literal
from tui.app.widgets.tables import Tables, chart
from tui.notation import percent, some
from tui.terminal import plural

_MANY = 100
"""An edit to more lexemes than this would hold up the next key."""
_PAUSE = 0.08
"""Seconds of rest after a key before the background starts on what it changed."""


class Workbench(Page):
    BINDINGS: ClassVar[list[BindingType]] = [*MOVES, *WIDE_MOVES]
    tab = "classes"
    legend: ClassVar[Entry] = [
        "habló",
        (" 17", "count"),
        " attested 17 times · ",
        ("hablé", "predicted"),
        " predicted · ! irregular · * not a word · — missing · ? doubtful · + new · ✗ removed · ● marked · "
        "~ the stem · Ø no affix · +12 more words through slots · ( ) optional slot · [ ] obligatory slot",
    ]

    def __init__(self, session: Session, keys: Callable[[Page], list[Key]]) -> None:
        super().__init__(session, keys)
        self.inducer = Inducer(session, self._keeping_the_place)
        self.listing = Listing()
        self.grid: Grid | None = None
        self._listed: list[InflectionClass] = []
        self._list, self._sheet = Sheet(id="classes"), Sheet(by_cell=True, id="grid")
        self._sheet.active = False
        self._model = Sheet(cursor=False, id="model")
        self._model.display = False
        self.model: Lexeme | None = None
        """The lexeme whose table stands for the class."""
        self._modelled: tuple[object, ...] = ()
        self._frame, self.concordance, self._notes = Vertical(id="class"), Concordance(), Prose(id="notes")
        self._covered: Share | None = None
        self.insight: Insight | None = None
        self._pause: Timer | None = None
        self._word: str | None = None
        self._studied: object = None

    def body(self) -> ComposeResult:
        with Horizontal(id="body"):
            yield self._list
            with self._frame:
                yield self._model
                yield self._sheet
                yield self._notes
        yield self.concordance

    # What is under the cursor.

    @property
    def pane(self) -> str:
        return "grid" if self.in_grid else "list"

    @property
    def in_grid(self) -> bool:
        return self._sheet.active

    @property
    def shown(self) -> Grid:
        if not self.grid:
            raise MorphError("There is no class to do that to.")
        return self.grid

    @property
    def cls(self) -> InflectionClass:
        return self.shown.cls

    @property
    def row(self) -> int:
        if not self.shown.lexemes:
            raise MorphError(f"{self.cls.title} has no lexemes: A adds one.")
        return self._sheet.row

    @property
    def lexeme(self) -> Lexeme:
        return self.shown.lexemes[self.row]

    @property
    def template(self) -> Template:
        return self.shown.template(self._sheet.column)

    @property
    def link(self) -> Link | None:
        """The affix whose column has the cursor, with its slot."""
        return self.shown.link(self._sheet.column)

    def chosen_classes(self) -> list[str]:
        """The marked classes, or else the one under the cursor."""
        return [cls.id for cls in self.grammar.classes if cls.id in self.listing.marked] or [self.cls.id]

    def _need_grid(self, what: str) -> None:
        if not self.in_grid:
            raise MorphError(f"First go to the {what} in the grid: → or tab takes you there.")

    def pointed_template(self) -> Template:
        self._need_grid("cell")
        if self.link:
            raise MorphError("This column is an affix, not a cell: G edits it, and S its slot.")
        return self.template

    def chosen_stems(self) -> set[Stem]:
        self._need_grid("lexeme")
        return set(self.listing.marked_stems) or {self.lexeme.stem}

    def edit(self, change: Callable[[Grammar], Grammar], description: str, lexemes: int) -> None:
        """Make an edit that touches some lexemes: at once or, if they are many, behind the screen."""
        if lexemes <= _MANY and not self.session.pending:
            return self.session.edit(change(self.grammar), description)
        self.say(f"Changing {plural(lexemes, 'lexeme')}…")
        return self.session.edit_slowly(lambda grammar, _: change(grammar), description, failed=self.complain)

    # Moving.

    def go(self, class_id: str, stem: Stem | None = None, template: Template | None = None) -> None:
        """Show a class, and put the cursor on one of its lexemes or cells."""
        if all(cls.id != class_id for cls in self._listed):
            self.listing.filter = "all"
        self.redraw(class_id)
        if stem or template:
            rows = [lexeme.stem for lexeme in self.shown.lexemes]
            column = self.shown.templates.index(template) + 1 if template in self.shown.templates else None
            self._sheet.go(rows.index(stem) if stem in rows else self._sheet.row, column)
            self.enter_grid(True)

    def travel(self, step: Callable[[], None]) -> None:
        before = {cls.id: cls for cls in self.grammar.classes}
        step()
        changed = [cls.id for cls in self.grammar.classes if before.get(cls.id) is not cls]
        if changed and not (self.grid and self.cls.id in changed):
            self.go(changed[0])

    def _keeping_the_place(self, change: Callable[[], None]) -> None:
        """Replace the proposals, and stay with the lexemes that were under the cursor."""
        old = self.cls if self.grid and (self._list.row or self.in_grid) else None
        stem = self.lexeme.stem if old and self.in_grid and self.shown.lexemes else None
        self.listing.marked &= {cls.id for cls in self.grammar.classes if cls.decided}
        self.grid = self.grid if old and old.decided else None
        change()
        if old and not old.decided and self.grammar.classes:
            self.go(heir(self.grammar, old).id, stem)

    def mark(self, stems: set[Stem]) -> None:
        """Mark some lexemes of the class, and bring them to the top."""
        self.listing.marked_stems, self.listing.selected = set(stems), set(stems)
        self.redraw()
        self._sheet.go(next(n for n, lexeme in enumerate(self.shown.lexemes) if lexeme.stem in stems))
        self.enter_grid(True)

    def enter_grid(self, inside: bool) -> None:
        self._sheet.active = inside and bool(self.grid)
        self._list.active = not self._sheet.active
        self._list.refresh()
        self._sheet.refresh()
        self._cursor_moved()

    def action_move(self, rows: int, columns: int) -> None:
        self.message = ""
        if (columns > 0 and not self.in_grid) or (columns < 0 and self._sheet.column == 1):
            self.enter_grid(columns > 0)
        else:
            self.step(rows, columns)

    def step(self, rows: int, columns: int = 0, *, in_list: bool = False) -> None:
        if self.in_grid and not in_list:
            self._sheet.move(rows, columns)
            self._cursor_moved()
        else:
            self._list.move(rows, 0)
            self._show_class()

    def on_sheet_clicked(self, event: Sheet.Clicked) -> None:
        self.message = ""
        self._show_class()
        self.enter_grid(event.sheet is self._sheet)
        if event.twice:
            self.app.simulate_key("enter")

    # Drawing.

    def redraw(self, class_id: str | None = None) -> None:
        """Show the grammar as it is now, with the cursor on the class where it was."""
        if not class_id and self.grid:
            old, classes = self.grid.cls, self.grammar.classes
            # What is learnt from an answer replaces the classes, often under other ids.
            is_gone = classes and not old.decided and all(cls.id != old.id for cls in classes)
            class_id = heir(self.grammar, old).id if is_gone else old.id
        self._listed = self.listing.classes(self.grammar)
        self._list.show(self.listing.table(self.grammar, self._listed, wide=self.size.width >= 120))
        self._list.go(next((n for n, cls in enumerate(self._listed) if cls.id == class_id), self._list.row))
        self._list.border_title = literal(self.listing.title)
        self.concordance.display = bool(
            self.session.project.texts or self.grammar.sources or self.grammar.examples
        )
        self._show_class()

    def _show_class(self) -> None:
        session, old = self.session, self.grid
        if not self._listed:
            self.grid, self._frame.border_title = None, ""
            self._sheet.show(SheetModel(empty="No classes here." * bool(self.grammar.classes)))
            return self.enter_grid(False)
        cls = self._listed[self._list.row]
        same = old is not None and old.cls.id == cls.id
        if not same:
            self.listing.marked_stems.clear()
        if not self.listing.marked_stems:
            self.listing.selected.clear()
        lexemes = self.listing.lexemes(session, cls)
        kind = AffixGrid if has_only_slots(cls) else Grid
        self.grid = kind(session.survey, session.doubts.last(cls.id), self.grammar, cls, lexemes, old)
        stem = old.lexemes[self._sheet.row].stem if old and old.lexemes and same and self.in_grid else None
        self._sheet.show(self.grid.table(self.listing.marked_stems), afresh=not same)
        if stem:
            self._sheet.go(next((n for n, x in enumerate(lexemes) if x.stem == stem), self._sheet.row))
        facts = [
            cls.title,
            cls.pos if cls.pos != cls.title else None,
            cls.status,
            plural(len(cls.listed), "lexeme" if cls.inflects else "word"),
        ]
        facts.append(plural(*self.grid.extent) if cls.inflects else None)
        facts.append(None if cls.confidence is None else f"{percent(cls.confidence)} sure")
        self._frame.border_title = literal(" · ".join(filter(None, facts)))
        self._cursor_moved()

    def _show_model(self) -> bool:
        """While the cursor is among the classes, a labelled one is shown as a table, or by its slots."""
        cls, survey = self.grid.cls if self.grid and not self.in_grid else None, self.session.survey
        usage = survey.last_usage(cls.id) if cls else None
        self.model = model_lexeme(cls, usage.by_stem if usage else {}) if cls else None
        shown = bool(cls and self.model and cls.inflects and has_labels(self.grammar, cls))
        subject = (self.grammar, cls, self.model, survey, self.size.width)
        if cls and self.model and shown and list(map(id, subject)) != list(map(id, self._modelled)):
            self._modelled, paradigm = subject, Paradigm(self.grammar, cls, self.model, survey.counts)
            if len(cls.slots) > 1:
                self._model.show(chart(position_chart(self.grammar, cls)), afresh=True)
            else:
                self._model.show(Tables(paradigm, self._frame.size.width).model, afresh=True)
        if self._model.display != shown:
            self._model.display, self._sheet.display = shown, not shown
        return shown

    def _cursor_moved(self) -> None:
        grid = self.grid
        place = ""
        if self._show_model() and self.model:
            place = f"enter: the table of {self.model.lemma} · →: the lexemes"
        elif grid and grid.lexemes:
            place = f"{self.row + 1:,} of {len(grid.lexemes):,} by {self.listing.lexeme_order}"
            place += f" · {grid.place(self._sheet.column)}" * grid.cls.inflects
        self._frame.border_subtitle = literal(place)
        self._list.border_subtitle = literal(f"{self._list.row + 1} of {len(self._listed)}" if grid else "")
        self.redraw_status()
        if self._pause:
            self._pause.stop()
        self._pause = self.set_timer(_PAUSE, self._consult_corpus)

    def redraw_status(self) -> None:
        cls = self.grid.cls if self.grid else None
        known = self.insight if cls and self.insight and self.insight.cls is cls else None
        lemmas = some(x.lemma for x in cls.listed) if cls and self._model.display else ""
        self._notes.show(lines(lemmas, *notes(self.grammar, cls, known)) if cls else "")
        super().redraw_status()

    def status(self) -> Entry:
        return status(self.session, self._covered, self.size.width)

    def remark(self) -> Entry:
        if self.session.progress and not self.grid:
            return "Finding the inflection classes. They will appear here, best first."
        if not (self.grid and self.in_grid and self.grid.lexemes):
            return hint(self.grammar, self.grid.cls if self.grid else None)
        lexeme = self.lexeme
        facts = [f"{lexeme.lemma}: stem {'~'.join(lexeme.stem)}", lexeme.note]
        facts.append(
            {"proposed": "new: y accepts it", "rejected": "removed: y restores it"}.get(lexeme.status, "")
        )
        facts.append("" if lexeme.confidence is None else f"{percent(lexeme.confidence)} sure")
        doubts = self.grid.doubts.get(lexeme.stem, ())
        return [
            " · ".join(filter(None, facts)),
            (f" · {', '.join(doubts)} may mean something else" * bool(doubts), "warn"),
        ]

    # The corpus, consulted in the background.

    @property
    def busy(self) -> bool:
        return bool(self._pause) or super().busy

    def word(self) -> str | None:
        """The attested word under the cursor."""
        if not (self.grid and self.grid.lexemes):
            return None
        if self._model.display and self.model in self.grid.lexemes:
            return self.grid.word(self.grid.lexemes.index(self.model), None)
        return self.grid.word(self.row, self._sheet.column if self.in_grid else None)

    def _consult_corpus(self) -> None:
        self._pause = None
        session, grammar, cls = self.session, self.grammar, self.grid.cls if self.grid else None
        corpus, survey, evidence, word = session.corpus, session.survey, session.evidence, self.word()
        if cls and not word and grammar.examples and self.shown.lexemes:
            word = next(iter(self.shown.predicted(self.row, self.template)), None)
        if not cls or not (corpus or word):
            return self.concordance.show(
                "" if session.progress or corpus else "No corpus: every form is a prediction"
            )
        if not word:
            session.background.cancel("concordance")
            self.concordance.show("Predicted, but not in the corpus" if self.in_grid else "")
        elif word != self._word:
            count = survey.counts.get(word, 0)
            session.background.start(
                "concordance",
                lambda progress: concordance(grammar, corpus, word, progress=progress),
                lambda found: self.concordance.show(
                    f"{word}, {plural(max(count, len(found)), 'time')}", found
                ),
            )
        self._word, subject = word, (grammar, cls, survey, evidence)
        if not corpus or subject == self._studied:
            return None
        self._studied = subject

        def work(progress: Progress) -> tuple[Share, Insight]:
            covered = survey.share(survey.analyzed(grammar))
            progress("", 0)
            self.call_later(lambda: done((covered, self.insight)))
            found = study(survey, evidence, grammar, cls, progress)
            self.call_later(lambda: done((covered, found)))
            session.doubts.study(survey.usage(grammar, cls), progress)
            self.call_later(lambda: done((covered, found)))
            for other in grammar.classes:  # So that they are ready when the cursor gets there.
                progress("", 0)
                survey.usage(grammar, other)
            return covered, found

        def done(result: tuple[Share, Insight | None]) -> None:
            self._covered, self.insight = result
            if self._model.display and self.grid and not self.in_grid:
                model = self.model
                if self._show_model() and self.model is not model:
                    self._cursor_moved()
            if self.grid and self.listing.is_behind(session, self.grid.cls):
                self._show_class()
            self.redraw_status()

        session.background.start("survey", work, done)
