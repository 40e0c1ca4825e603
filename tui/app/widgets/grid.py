"""The grid of lexemes by cells. An attested form carries its count; a predicted one is dim and has none."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from functools import cache
from itertools import islice

from grammars.edits.cells import labels_of
from grammars.forms import Inflector, Reading
from grammars.model import Grammar, InflectionClass, Lexeme, Stem
from grammars.template import BOUNDARY, Template
from induction.assist.survey import Survey
from induction.conflation import Evidence
from tui.app.widgets.sheet import Table
from tui.app.widgets.spans import Entry, Span
from tui.notation import shape

DOUBT = 0.5
"""A lexeme with less confidence than this is marked doubtful."""


def out_of_place(evidence: Evidence | None, lexeme: Lexeme, words: Collection[str]) -> list[str]:
    """A lexeme's forms that seem to mean something else. One that a person confirmed has none."""
    return evidence.doubtful(sorted(words)) if evidence and lexeme.confidence is not None else []


class Grid:
    """One class as the workbench shows it. A row is worked out when it comes into view."""

    def __init__(
        self,
        survey: Survey,
        evidence: Evidence | None,
        grammar: Grammar,
        cls: InflectionClass,
        lexemes: Sequence[Lexeme],
    ) -> None:
        self.cls, self.lexemes = cls, lexemes
        self._counts, self._evidence = survey.counts, evidence
        self._inflector = Inflector(grammar, cls)
        self._labels = labels_of(cls)
        self.templates = list(self._labels)
        self.readings = cache(lambda row: survey.readings(grammar, cls, lexemes[row]))
        """The attested forms of the lexeme in a row, commonest first."""

    def attested(self, row: int, template: Template) -> list[Reading]:
        """One reading for each word in a cell: those with no slot filled first, then the commonest."""
        found = [reading for reading in self.readings(row) if reading.cell.template == template]
        found.sort(key=lambda reading: bool(reading.before or reading.after))
        return list({reading.word: reading for reading in found}.values())

    def predicted(self, row: int, template: Template) -> list[str]:
        """A cell's forms, with the first affix of each obligatory slot."""
        inflector = self._inflector
        forms: dict[str, None] = {}
        for cell in (cell for cell in self.cls.cells if cell.template == template):
            before, after = (
                tuple((slot, slot.affixes[0]) for slot in slots if slot.required and cell.takes_slots)
                for slots in (inflector.before, inflector.after)
            )
            for core in inflector.cores(self.lexemes[row], cell):
                forms[inflector.spell(core, before, after).replace(BOUNDARY, "")] = None
        return list(forms)

    def doubts(self, row: int) -> list[str]:
        return out_of_place(self._evidence, self.lexemes[row], {r.word for r in self.readings(row)})

    def counted(self, reading: Reading) -> list[str | Span]:
        word = "-".join(reading.morphs) if reading.before or reading.after else reading.word
        return [word, (f" {self._counts[reading.word]:,}", "count")]

    def form(self, row: int, template: Template) -> Entry:
        attested = self.attested(row, template)
        excepted = {key for key, _ in self.lexemes[row].exceptions}
        irregular = excepted and any(c.key in excepted for c in self.cls.cells if c.template == template)
        mark: list[Span] = [("!", "warn")] if irregular else []
        if attested:
            more = [(f" +{len(attested) - 1}", "faint")] if len(attested) > 1 else []
            return [*mark, *self.counted(attested[0]), *more]
        predicted = self.predicted(row, template)
        return [*mark, ("/".join(predicted), "predicted")] if predicted else ("—", "faint")

    def _lemma(self, row: int, marked: Collection[Stem]) -> Entry:
        lexeme = self.lexemes[row]
        entry: list[str | Span] = [("● ", "key")] if lexeme.stem in marked else []
        if lexeme.status != "member":
            entry.append(("+ ", "good") if lexeme.status == "proposed" else ("✗ ", "bad"))
        entry.append((lexeme.lemma, "faint" if lexeme.status == "rejected" else "head"))
        if (lexeme.confidence is not None and lexeme.confidence < DOUBT) or self.doubts(row):
            entry.append((" ?", "warn"))
        return entry

    def _stacked(self, row: int) -> Entry:
        words = {r.word: r for r in self.readings(row) if r.before or r.after}
        if not words:
            sample = islice(self._inflector.readings(self.lexemes[row]), 1, 60, 7)
            return "  ".join("-".join(reading.morphs) for reading in sample), "predicted"
        return [span for reading in list(words.values())[:12] for span in (*self.counted(reading), "  ")]

    def table(self, marked: Collection[Stem]) -> Table:
        templates = self.templates

        def cell(row: int, column: int) -> Entry:
            if not column:
                return self._lemma(row, marked) if row >= 0 else ""
            if column > len(templates):
                return self._stacked(row) if row >= 0 else ("with slots" * (row == -2), "head")
            template = templates[column - 1]
            if row == -2:
                return [(shape(template), "head"), (" (lemma)" * (template == self.cls.citation), "faint")]
            if row == -1:
                label = " | ".join(";".join(tags) for tags in self._labels[template])
                return (label[:27] + "…" * (len(label) > 27), "good") if label else ("no label", "faint")
            return self.form(row, template)

        columns = 1 + len(templates) + bool(self.cls.slots)
        return Table(len(self.lexemes), columns, cell, headers=2, empty="No lexemes yet: A adds one.")
