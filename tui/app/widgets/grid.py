"""The grid of lexemes by cells. An attested form carries its count; a predicted one is dim and has none."""

from __future__ import annotations

from collections.abc import Collection, Hashable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import islice, product

from grammars.axes import short
from grammars.edits.cells import labels_of
from grammars.forms import Inflector, Reading, chains, refused_forms
from grammars.matching import Matcher
from grammars.model import STEM, Affix, Cell, Grammar, InflectionClass, Lexeme, Slot, Stem, Tags
from grammars.template import Template
from induction.assist.selecting import is_doubtful
from induction.assist.survey import Survey
from tui.app.widgets.sheet import SheetModel
from tui.app.widgets.spans import Entry, Span
from tui.notation import cut_short, hyphenated, shape

Link = tuple[Slot, Affix]
AffixName = tuple[str, str, Tags]
"""An affix's slot, form and tags."""

_REMEMBERED = 16
_TRIED = 60
"""Ways to fill the obligatory slots that are tried for one that makes a word."""


@dataclass
class _Memory:
    """What a grid has worked out, for the next one to use while the `setting` is the same."""

    setting: object
    forms: dict[Hashable, Entry] = field(default_factory=dict)
    readings: dict[Hashable, dict[AffixName | None, list[Reading]]] = field(default_factory=dict)
    """Each row's attested words, by each of their affixes."""


class Grid:
    """One class as the workbench shows it.

    A form is worked out when it comes into view, or taken from the `earlier` grid if it cannot have changed.
    """

    def __init__(
        self,
        survey: Survey,
        doubts: Mapping[Stem, Sequence[str]],
        grammar: Grammar,
        cls: InflectionClass,
        lexemes: Sequence[Lexeme],
        earlier: Grid | None = None,
    ) -> None:
        self.cls, self.lexemes = cls, lexemes
        self._survey, self._grammar, self.doubts = survey, grammar, doubts
        self._counts, self._find = survey.counts, survey.finder(grammar, cls)
        self._inflector = Inflector(grammar, cls)
        self._labels, self._inflects = labels_of(cls), cls.inflects
        self.templates = list(self._labels)
        self._cells = {form: [cell for cell in cls.cells if cell.template == form] for form in self.templates}
        inflector = self._inflector
        setting = (
            survey,
            cls.slots,
            inflector.before,
            inflector.after,
            inflector.rewrites,
            grammar.sets,
            inflector.conditioned,
            grammar.verdicts,
        )
        # The last few are kept, for going back to a class or undoing an edit.
        kept: list[_Memory] = earlier._kept if earlier else []
        self._memory = next((x for x in kept if x.setting == setting), None) or _Memory(setting)
        self._kept: list[_Memory] = [self._memory, *(x for x in kept if x is not self._memory)][:_REMEMBERED]

    @cached_property
    def _nonwords(self) -> frozenset[str]:
        return refused_forms(self._grammar)

    @property
    def extent(self) -> tuple[int, str]:
        """How many it has of what its columns are."""
        return len(self.templates), "cell"

    def template(self, column: int) -> Template:
        return self.templates[min(column, len(self.templates)) - 1]

    def link(self, column: int) -> Link | None:
        """The affix that heads a column, with its slot, if one does."""
        return None

    def place(self, column: int) -> str:
        return f"cell {min(column, len(self.templates))} of {len(self.templates)}"

    def word(self, row: int, column: int | None) -> str | None:
        """The attested word that a place shows; with no column, the one that stands for the row."""
        template = self.template(column or 1)
        found = self.attested(row, template if column and column <= len(self.templates) else None)
        plain = self.predicted(row, template)
        return next((word for word in found if word in plain), found[0]) if found else None

    def attested(self, row: int, template: Template | None = None) -> list[str]:
        """The words in a cell, or in a whole row, commonest first."""
        words = self._words(row, self._cells[template] if template else self.cls.cells)
        return sorted(sorted(words), key=self._counts.__getitem__, reverse=True)

    def _words(self, row: int, cells: Sequence[Cell]) -> set[str]:
        return set[str]().union(*[self._find(self.lexemes[row], cell) for cell in cells])

    def predicted(self, row: int, template: Template, cells: Sequence[Cell] = ()) -> list[str]:
        """A cell's forms, with the first affixes of the obligatory slots that go together."""
        inflector, lexeme = self._inflector, self.lexemes[row]
        forms: dict[str, None] = {}
        for cell in cells or self._cells[template]:
            before, after = (
                list(islice(chains(tuple(x for x in slots if x.required and cell.takes_slots)), _TRIED))
                for slots in (inflector.before, inflector.after)
            )
            found = (
                list(inflector.realize(lexeme, cell, *both))
                for both in islice(product(before, after), _TRIED)
            )
            forms |= dict.fromkeys(reading.word for reading in next(filter(None, found), []))
        return list(forms)

    def counted(self, reading: Reading) -> list[str | Span]:
        word = hyphenated(reading) if reading.before or reading.after else reading.word
        return [word, (f" {self._counts[reading.word]:,}", "count")]

    def _segmented(self, row: int, words: list[str], cells: Sequence[Cell]) -> list[Reading]:
        """The simplest reading of each of some words."""
        readings = Matcher(words).readings(self._grammar, self.cls, [self.lexemes[row]], cells)
        simplest = {r.word: r for r in sorted(readings, key=lambda r: -len(r.before + r.after))}
        return [simplest[word] for word in words]

    def _traits(self, row: int) -> Hashable:
        """All of a lexeme that its forms depend on."""
        x = self.lexemes[row]
        return x.lemma, x.stem, x.exceptions, x.stems, x.variants, x.features, x.morphs

    def form(self, row: int, template: Template) -> Entry:
        key, forms = (self._traits(row), self._inflects, *self._cells[template]), self._memory.forms
        if key not in forms:
            forms[key] = self._form(row, template)
        return forms[key]

    def _form(self, row: int, template: Template) -> Entry:
        attested, predicted = self.attested(row, template), self.predicted(row, template)
        excepted = dict(self.lexemes[row].exceptions)
        mark: list[Span] = [("!", "warn")] * any(cell.key in excepted for cell in self._cells[template])
        if self._grammar.verdicts and predicted and self._nonwords.issuperset(predicted):
            return "*" + "/".join(predicted), "bad"
        if not attested:
            return [*mark, ("/".join(predicted), "predicted")] if predicted else ("—", "faint")
        more = [(f" +{len(attested) - 1}", "faint")] if len(attested) > 1 else []
        if plain := next((word for word in attested if word in predicted), None):
            if not (self._inflects or mark):  # Nothing else shows where a whole word was cut.
                return [self.lexemes[row].morphs or plain, (f" {self._counts[plain]:,}", "count"), *more]
            return [*mark, plain, (f" {self._counts[plain]:,}", "count"), *more]
        return [*mark, *self.counted(self._segmented(row, attested[:1], self._cells[template])[0]), *more]

    def _with_tags(self, row: int, template: Template) -> Entry:
        lexeme = self.lexemes[row]
        labels = (x.tags for x in self._cells[template] if next(self._inflector.realize(lexeme, x), None))
        count = self._counts.get(word := "".join(lexeme.stem))
        return [
            word,
            (f" {count:,}" if count else "", "count"),
            (f"  {' | '.join(map(short, labels))}", "good"),
        ]

    def _lemma(self, row: int, marked: Collection[Stem]) -> Entry:
        lexeme = self.lexemes[row]
        entry: list[str | Span] = [("● ", "key")] if lexeme.stem in marked else []
        if lexeme.status != "member":
            entry.append(("+ ", "good") if lexeme.status == "proposed" else ("✗ ", "bad"))
        entry.append((lexeme.lemma, "faint" if lexeme.status == "rejected" else "head"))
        if is_doubtful(lexeme, self.doubts):
            entry.append((" ?", "warn"))
        return [*entry, (f" ‘{cut_short(lexeme.gloss, 14)}’", "faint")] if lexeme.gloss else entry

    def _stacked(self, row: int) -> Entry:
        readings = self._segmented(row, self.attested(row)[:12], self.cls.cells)
        stacked = [reading for reading in readings if reading.before or reading.after]
        if not stacked:
            sample = islice(self._inflector.readings(self.lexemes[row]), 1, 60, 7)
            return "  ".join(hyphenated(reading) for reading in sample), "predicted"
        return [span for reading in stacked for span in (*self.counted(reading), "  ")]

    def table(self, marked: Collection[Stem]) -> SheetModel:
        templates = self.templates
        # Whole words may each choose a cell by a feature, and then no label is the column's.
        has_own_tags = not self._inflects and all(cell.requires and cell.tags for cell in self.cls.cells)

        def cell(row: int, column: int) -> Entry:
            if not column:
                return self._lemma(row, marked) if row >= 0 else ""
            if column > len(templates):
                return self._stacked(row) if row >= 0 else ("with slots" * (row == -2), "head")
            template = templates[column - 1]
            if row == -2 and not self._inflects:
                return "whole word", "head"
            if row == -2:
                first = self._cells[template][0]
                cut = first.morphs.replace(STEM + "-", "~").replace("-" + STEM, "~").replace(STEM, "~")
                remarks = " (lemma)" * (template == self.cls.citation) + (
                    f" / {first.when}" if first.when else ""
                )
                return [(cut if cut and template.plain else shape(template), "head"), (remarks, "faint")]
            if has_own_tags:
                return self._with_tags(row, template) if row >= 0 else ("and its tags", "faint")
            if row == -1:
                label = " | ".join(";".join(tags) for tags in self._labels[template])
                label = label or self._cells[template][0].gloss
                return (cut_short(label, 27), "good") if label else ("no label", "faint")
            return self.form(row, template)

        columns = 1 + len(templates) + bool(self.cls.slots)
        return SheetModel(len(self.lexemes), columns, cell, headers=2, empty="No lexemes yet: A adds one.")
