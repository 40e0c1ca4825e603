"""Trying a word or an analysis, and searching the grammar."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import islice
from typing import NamedTuple

from grammars.edits.cells import labels_of
from grammars.forms import Reading
from grammars.model import InflectionClass, Stem
from grammars.template import Template
from induction.assist.trying import analyze, generate
from tui.app.panels.panel import Panel
from tui.app.widgets.sheet import SheetModel
from tui.app.widgets.spans import Entry
from tui.app.workbench import Workbench
from tui.notation import MARKS, hyphenated, shape, summary

_MOST_HITS = 200


class TryPanel(Panel):
    accepts = "go to it"
    initial = ""

    def __init__(self, bench: Workbench) -> None:
        super().__init__(bench, "Try a word", "Type a word, a lemma, or an analysis such as lemma+V+PST.")
        self._found: list[Reading] = []

    def table(self) -> SheetModel:
        text = self.text
        analyses, forms = (
            (
                analyze(self.grammar, text),
                generate(self.grammar, self.line.value.strip()) or generate(self.grammar, text),
            )
            if text
            else ([], [])
        )
        self._found = list({(r.word, r.analysis): r for r in analyses + forms}.values())

        def row(number: int) -> list[Entry]:
            reading = self._found[number]
            count = self.session.survey.counts.get(reading.word)
            live = reading.cls.status == "approved" and reading.lexeme.status == "member"
            word = (hyphenated(reading), "" if count else "predicted")
            where: Entry = [reading.cls.title, ("" if live else ", not approved yet", "warn")]
            return [word, (f"{count:,}" if count else "", "count"), (reading.analysis, "head"), where]

        return SheetModel.lazy(
            len(self._found), row, right=[1], stretch=3, empty="Unknown to this grammar." * bool(text)
        )

    def accept(self) -> Panel | None:
        if not self._found:
            return self
        reading = self.chosen(self._found)
        self.bench.go(reading.cls.id, reading.lexeme.stem, reading.cell.template)
        return None


class _Hit(NamedTuple):
    kind: str
    text: str
    cls: InflectionClass
    stem: Stem | None = None
    template: Template | None = None


class SearchPanel(Panel):
    accepts = "go to it"
    initial = ""

    def __init__(self, bench: Workbench) -> None:
        super().__init__(bench, "Search", "Type a word, a lemma, an affix, a label or the name of a class.")
        self._hits: list[_Hit] = []

    def _search(self, text: str) -> Iterator[_Hit]:
        grammar, folded, affix = self.grammar, text.casefold(), text.strip("~-")
        yield from (
            _Hit("class", cls.title, cls)
            for cls in grammar.classes
            if folded in (cls.id.casefold(), cls.name.casefold())
        )
        if affix == text:
            for r in analyze(grammar, text):
                yield _Hit("word", f"{r.word}, of {r.lexeme.lemma}", r.cls, r.lexeme.stem, r.cell.template)
        for cls in grammar.classes:
            if folded in cls.name.casefold():
                yield _Hit("class", cls.title, cls)
            for form, labels in labels_of(cls).items():
                if (
                    (affix and affix in form.literals)
                    or text == shape(form)
                    or any(text in tags for tags in labels)
                ):
                    yield _Hit("cell", shape(form), cls, template=form)
            yield from (
                _Hit("suggested", shape(c.template), cls)
                for c in cls.suggested
                if affix and affix in c.template.literals
            )
            for slot in map(grammar.slot, cls.slots):
                yield from (
                    _Hit("slot", f"{slot.shape(a)} in {slot.name}", cls)
                    for a in slot.affixes
                    if a.form == affix
                )
        for cls in grammar.classes:
            yield from (
                _Hit("lemma", x.lemma, cls, x.stem)
                for x in cls.lexemes
                if x.lemma.casefold().startswith(folded)
            )

    def table(self) -> SheetModel:
        hits = islice(self._search(self.text), _MOST_HITS) if self.text else ()
        self._hits = list({(hit.kind, hit.text, hit.cls.id): hit for hit in hits}.values())

        def row(number: int) -> list[Entry]:
            kind, text, cls = self._hits[number][:3]
            return [
                (kind, "faint"),
                text,
                f"{MARKS[cls.status]} {cls.title}",
                (summary(self.grammar, cls), "faint"),
            ]

        return SheetModel.lazy(len(self._hits), row, stretch=3, empty="Nothing found." * bool(self.text))

    def accept(self) -> None:
        hit = self.chosen(self._hits)
        self.bench.go(hit.cls.id, hit.stem, hit.template)
