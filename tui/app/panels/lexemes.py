"""Panels about one lexeme: its irregular forms, moving it, and adding a new one."""

from __future__ import annotations

from collections.abc import Callable, Collection
from functools import partial
from typing import NamedTuple

from grammars.edits.lexemes import add_lexemes, fitting_stem, move_lexeme, set_forms
from grammars.forms import Inflector
from grammars.model import Cell, Grammar, InflectionClass, Lexeme, Stem
from grammars.progress import Progress
from induction.assist.guessing import Guess, Guesser
from induction.assist.uninflected import holding
from induction.published.paradigms import Model, Prediction, add_table, model_for
from tui.app.panels.panel import Choice, Panel, Prompt
from tui.app.widgets.sheet import SheetModel
from tui.app.widgets.spans import Entry, Span
from tui.app.workbench import Workbench
from tui.notation import cut_short, percent, shape, some, summary
from tui.terminal import plural


def _title(cells: Collection[Cell]) -> str:
    return " | ".join(";".join(cell.tags) or shape(cell.template) for cell in cells)


def ask_forms(bench: Workbench, lexeme: Lexeme, cells: Collection[Cell]) -> Panel:
    cls, keys = bench.cls, [cell.key for cell in cells]
    inflector = Inflector(bench.grammar, cls)
    present = list(dict.fromkeys(form for cell in cells for form in inflector.forms(lexeme, cell)))

    def then(text: str) -> None:
        forms = [form.strip() for form in bench.grammar.orthography.tidy(text).split("|") if form.strip()]
        grammar = set_forms(bench.grammar, cls.id, lexeme.stem, keys, forms or None, lexeme.gloss)
        what = f"is {' or '.join(forms)}" if forms else "is regular"
        bench.session.edit(
            grammar if forms != present else bench.grammar, f"{lexeme.lemma} {_title(cells)} {what}"
        )

    hint = "Type the irregular form; put | between variants. With nothing, the cell is regular again."
    return Prompt(bench, f"{lexeme.lemma}, {_title(cells)}", hint, then, " | ".join(present))


def toggle_missing(bench: Workbench, lexeme: Lexeme, cells: Collection[Cell]) -> None:
    keys = [cell.key for cell in cells]
    missing = (keys[0], ()) in lexeme.exceptions
    grammar = set_forms(bench.grammar, bench.cls.id, lexeme.stem, keys, None if missing else (), lexeme.gloss)
    bench.session.edit(grammar, f"{lexeme.lemma} {'has' if missing else 'has no'} {_title(cells)}")


class _Home(NamedTuple):
    """What a lexeme would be in another class."""

    cls: InflectionClass
    stem: Stem
    lemma: str
    attested: list[str]


def choose_class(bench: Workbench) -> Panel:
    """Offer the classes that could take the chosen lexemes, the one that keeps most of their words first."""
    cls, grammar, survey = bench.cls, bench.grammar, bench.session.survey
    stems = bench.chosen_stems()
    lexemes = [lexeme for lexeme in bench.shown.lexemes if lexeme.stem in stems]
    words = {x.stem: [reading.word for reading in survey.readings(grammar, cls, x)] for x in lexemes}
    first = lexemes[0]

    others = [
        other
        for other in grammar.classes
        if other is not cls
        and other.status != "rejected"
        and holding(other) in (None, "uninflected", "roots")
    ]

    def outcome(other: InflectionClass, stem: Stem) -> _Home:
        attested = dict.fromkeys(r.word for r in survey.readings(grammar, other, Lexeme("", stem)))
        return _Home(other, stem, Inflector(grammar, other).lemma(stem), list(attested))

    found = [
        outcome(other, stem)
        for other in others
        if (stem := fitting_stem(other, words[first.stem]) or fitting_stem(other, [first.lemma]))
    ]
    found.sort(
        key=lambda x: (
            len(set(words[first.stem]) - set(x.attested)),
            x.cls.status != "approved",
            -len(x.attested),
        )
    )
    if not cls.inflects and len(lexemes) == 1:  # A whole word may be any form of any stem.
        guesses = Guesser(survey, grammar, others).for_word(first.stem[0])[:12]
        found = [*(outcome(x.cls, x.lexeme.stem) for x in guesses), *(x for x in found if not x.cls.inflects)]

    def then(row: int) -> None:
        target = found[row].cls

        def change(moved: Grammar) -> Grammar:
            for lexeme in lexemes:
                stem = found[row].stem if lexeme is first else None
                moved = move_lexeme(
                    moved, cls.id, lexeme.stem, target.id, words[lexeme.stem], lexeme.gloss, new_stem=stem
                )
            return moved

        bench.listing.marked_stems.clear()
        bench.step(1)
        bench.edit(change, f"Moved {some((x.lemma for x in lexemes), 3)} to {target.title}", len(lexemes))

    rows = [
        [x.cls.title, cut_short(summary(grammar, x.cls, 5), 26), x.lemma, some(x.attested)] for x in found
    ]
    options = SheetModel.of(
        rows, ["class", "cells", "lemma", "attested there"], stretch=3, empty="No other class fits."
    )
    return Choice(bench, f"Move {some((x.lemma for x in lexemes), 3)} to…", "", options, then)


class _Option(NamedTuple):
    source: str
    evidence: str
    forms: list[str]
    add: Callable[[Grammar], Grammar]


class AddLexemePanel(Panel):
    accepts = "add"
    initial = ""

    def __init__(self, bench: Workbench) -> None:
        super().__init__(bench, "Add a lexeme", "Type its lemma, then choose among its likeliest tables.")
        self._options: list[_Option] = []
        self._present = bench.grid.cls.id if bench.grid else None
        self._model: Model | None = None
        self._guesser = Guesser(
            self.session.survey, self.grammar, [c for c in self.grammar.classes if c.status != "rejected"]
        )

    def on_mount(self) -> None:
        grammar, path = self.grammar, self.session.project.model_path

        def train(progress: Progress) -> Model:
            return model_for(grammar, path, progress=progress)

        def trained(model: Model) -> None:
            self._model = model
            self.message.show("")
            self.redraw()

        if any(cls.method == "tables" for cls in grammar.approved):
            self.message.show(("Learning from the tables…", "faint"))
            self.later(train, trained, lane="model")

    def _guessed(self, guess: Guess) -> _Option:
        inflector = Inflector(self.grammar, guess.cls)
        forms = [form for cell in guess.cls.cells for form in inflector.forms(guess.lexeme, cell)]
        add = partial(add_lexemes, class_id=guess.cls.id, stems=[guess.lexeme.stem])
        return _Option(guess.cls.title, f"{len(guess.attested)} attested", list(dict.fromkeys(forms)), add)

    @staticmethod
    def _predicted(prediction: Prediction) -> _Option:
        forms = list(dict.fromkeys(row.form for row in prediction.rows if row.form))
        return _Option(
            f"learnt, {next(iter(prediction.rows[0].tags), '')}",
            percent(prediction.probability),
            forms,
            partial(add_table, rows=prediction.rows, overrule=True),
        )

    def table(self) -> SheetModel:
        lemma, counts = self.text, self.session.survey.counts
        guesses = self._guesser.for_lemma(lemma) if lemma else []
        guesses.sort(key=lambda guess: guess.cls.id != self._present or bool(self._model))
        self._options = [self._guessed(guess) for guess in guesses[:12]]
        if self._model and lemma:
            learnt = list(map(self._predicted, self._model.predict(lemma, counts=counts or None, limit=6)))
            tables = [set(option.forms) for option in learnt]
            self._options = learnt + [option for option in self._options if set(option.forms) not in tables]
        rows: list[list[Entry]] = [
            [o.source, (o.evidence, "count"), " ".join(o.forms[:20])] for o in self._options
        ]
        return SheetModel.of(rows, stretch=2, empty="No class has a lemma of that shape." * bool(lemma))

    def describe(self) -> Entry:
        if not self._options:
            return ""
        counts, forms = self.session.survey.counts, self.chosen(self._options).forms
        entry: list[str | Span] = [(f"{plural(len(forms), 'form')}: ", "head")]
        for form in forms:
            entry += (
                [form, (f" {counts[form]:,}  ", "count")] if form in counts else [(form + "  ", "predicted")]
            )
        return entry

    def accept(self) -> None:
        before, lemma = self.grammar, self.text
        self.edit(self.chosen(self._options).add(before), f"Added {lemma}")
        for cls in self.grammar.classes:
            stem = next((lexeme.stem for lexeme in cls.members if lexeme.lemma == lemma), None)
            if stem and all(cls is not old for old in before.classes):
                self.bench.go(cls.id, stem)
                self.bench.say(f"Added {lemma} to {cls.title}.")
