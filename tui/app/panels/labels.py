"""Labelling cells and affixes one after another, or copying the labels of a parallel class."""

from __future__ import annotations

import re
from heapq import nlargest
from itertools import islice
from typing import ClassVar

from textual.binding import BindingType

from grammars.edits.cells import copy_labels, label_cells, labels_of
from grammars.edits.common import parse_labels
from grammars.edits.slots import label_affix
from grammars.errors import MorphError
from grammars.features import FEATURES, completions
from grammars.matching import Matcher
from grammars.model import InflectionClass, Tags
from grammars.template import Template
from induction.assist.labelling import align_cells
from tui.app.panels.panel import Choice, Panel, key
from tui.app.widgets.sheet import SheetModel
from tui.app.widgets.spans import Entry, Span
from tui.app.workbench import Workbench
from tui.notation import hyphenated, shape, some, summary
from tui.terminal import plural

Place = Template | tuple[str, str]
"""What takes a label: a class's form, or a slot's name with one of its affixes."""

_LAST_TAG = re.compile(r"[^;|+\s]*$")


def _written(labels: list[Tags]) -> str:
    return " | ".join(";".join(tags) for tags in labels if tags)


def _examples(bench: Workbench, place: Place) -> str:
    grid, survey = bench.shown, bench.session.survey
    rows = range(min(len(grid.lexemes), 40))
    if isinstance(place, Template):
        attested = some((words[0] for row in rows if (words := grid.attested(row, place))), 4)
        return attested or (some(grid.predicted(0, place)) if rows else "")
    usage = survey.last_usage(grid.cls.id)
    words = [word for row in rows if usage for word in usage.by_stem.get(grid.lexemes[row].stem, ())]
    likely = nlargest(30, (word for word in words if place[1] in word), key=survey.counts.__getitem__)
    readings = Matcher(likely).readings(bench.grammar, grid.cls, grid.lexemes[: len(rows)])
    fitting = (
        r for r in readings if place in [(slot.name, affix.form) for slot, affix in r.before + r.after]
    )
    return some({reading.lexeme.stem: hyphenated(reading) for reading in islice(fitting, 8)}.values(), 4)


class LabelPanel(Panel):
    BINDINGS: ClassVar[list[BindingType]] = [key("tab", "complete", "complete")]
    accepts = "save, next"

    def __init__(self, bench: Workbench) -> None:
        hint = "Type tags such as V;PST;3;SG, or any of your own. Put | between several labels of one form."
        super().__init__(bench, f"Label {bench.cls.title}", hint)
        self._places = list(self._labels())
        place: Place = (bench.link[0].name, bench.link[1].form) if bench.link else bench.template
        self._row = self._places.index(place)
        self.initial = _written(self._labels()[place])
        self._cycle: list[str] = []

    def on_mount(self) -> None:
        self.sheet.row = self._row

    def _labels(self) -> dict[Place, list[Tags]]:
        labels: dict[Place, list[Tags]] = dict(labels_of(self.bench.cls).items())
        for slot in map(self.grammar.slot, self.bench.cls.slots):
            for affix in slot.affixes:
                labels.setdefault((slot.name, affix.form), []).append(affix.tags)
        return labels

    def _title(self, place: Place) -> str:
        if isinstance(place, Template):
            return shape(place)
        name, form = place[0], place[1] or "Ø"
        return f"{name}: {form}~" if self.grammar.slot(name).side == "before" else f"{name}: ~{form}"

    def table(self) -> SheetModel:
        labels = self._labels()

        def row(number: int) -> list[Entry]:
            place = self._places[number]
            label = (text, "good") if (text := _written(labels[place])) else ("no label", "faint")
            return [self._title(place), label, _examples(self.bench, place)]

        return SheetModel.lazy(len(self._places), row, stretch=2)

    def _completions(self) -> list[str]:
        cells = (cell.tags for cls in self.grammar.classes for cell in cls.cells)
        affixes = (affix.tags for slot in self.grammar.slots for affix in slot.affixes)
        start = _LAST_TAG.search(self.line.value)
        own = [tag for tags in dict.fromkeys([*cells, *affixes]) for tag in tags]
        return completions(start[0], own)[:8] if start and start[0] else []

    def describe(self) -> Entry:
        offered = self._completions()[:5]
        meanings: list[str | Span] = [
            s for tag in offered for s in ((tag, "key"), f" {FEATURES.get(tag, '')}  ")
        ]
        return meanings or " "

    def typed(self) -> None:
        self._cycle = []
        self.moved()

    def moved(self) -> None:
        if self.sheet.row != self._row:
            self._save()
            self._row = self.sheet.row
            self.type(_written(self._labels()[self._places[self._row]]))
            self.sheet.show(self.table())
        super().moved()

    async def action_complete(self) -> None:
        """Complete the last tag; pressed again, try the next completion."""
        await self.settle()
        if cycle := self._cycle or self._completions():
            self.type(_LAST_TAG.sub(lambda _: cycle[0], self.line.value, count=1))
            self.line.cursor_position = len(self.line.value)
            self._cycle = cycle[1:] + cycle[:1]

    def _save(self) -> None:
        place, labels = self._places[self._row], parse_labels(self.line.value)
        if _written(labels) == _written(self._labels()[place]):
            return
        if isinstance(place, Template):
            grammar = label_cells(self.grammar, self.bench.cls.id, {place: labels})
        else:
            grammar = label_affix(self.grammar, *place, labels)
        self.edit(grammar, f"Labelled {self._title(place)} {_written(labels) or 'with nothing'}")

    def accept(self) -> Panel | None:
        self._save()
        if self._row + 1 == len(self._places):
            return None
        self.sheet.go(self._row + 1)
        return self


class CopyLabelsPanel(Panel):
    BINDINGS: ClassVar[list[BindingType]] = [
        key("right", "turn(1)", "next label"),
        key("left", "turn(-1)", "previous"),
        key("x", "unpair", "no label"),
    ]
    accepts = "copy these"

    def __init__(self, bench: Workbench, source: InflectionClass) -> None:
        super().__init__(
            bench, f"Labels of {source.title} for {bench.cls.title}", "Check the pairs, then press enter."
        )
        survey, evidence, cls = self.session.survey, self.session.evidence, bench.cls
        words = (survey.usage(self.grammar, own).cell_words() for own in (cls, source))
        self._pairs = align_cells(
            survey, self.grammar, cls, source, evidence.likeness(*words)[1] if evidence else {}
        )
        self._source, self._templates = source, bench.shown.templates
        self._labels = {form: labels for form, labels in labels_of(source).items() if labels}

    def table(self) -> SheetModel:
        def row(number: int) -> list[Entry]:
            own = self._templates[number]
            other = self._pairs.get(own)
            label = (_written(self._labels[other]), "good") if other else ("no label", "faint")
            return [shape(own), shape(other) if other else "", label, _examples(self.bench, own)]

        return SheetModel.lazy(len(self._templates), row, ["cell", "like", "label", "examples"], stretch=3)

    def action_turn(self, step: int) -> None:
        own, others = self.chosen(self._templates), list(self._labels)
        place = others.index(self._pairs[own]) + step if own in self._pairs else 0
        self._pairs[own] = others[place % len(others)]
        self.redraw()

    def action_unpair(self) -> None:
        self._pairs.pop(self.chosen(self._templates), None)
        self.redraw()

    def accept(self) -> None:
        if not self._pairs:
            raise MorphError("No cell is paired yet: → gives this one a label.")
        grammar = copy_labels(self.grammar, self._source.id, self.bench.cls.id, self._pairs)
        self.edit(grammar, f"Copied {plural(len(self._pairs), 'label')} from {self._source.title}")


def choose_parallel(bench: Workbench) -> Panel:
    """Offer the labelled classes: the one that behaves like this class, then those nearest it in size."""
    cls, grammar = bench.cls, bench.grammar
    others = [c for c in grammar.classes if c is not cls and any(cell.tags for cell in c.cells)]
    if not others:
        raise MorphError("No other class has labels yet: l labels one.")
    parallel = bench.insight and bench.insight.parallel
    others.sort(key=lambda other: (other is not parallel, abs(len(labels_of(other)) - len(labels_of(cls)))))
    if len(others) == 1:
        return CopyLabelsPanel(bench, others[0])
    options = SheetModel.of(
        [[other.title, other.pos or "", summary(grammar, other)] for other in others], stretch=2
    )
    return Choice(bench, "Copy the labels of…", "", options, lambda row: CopyLabelsPanel(bench, others[row]))
