"""One line that finds anything: in the grammar, and in context in the corpus and the taught sentences."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import islice
from typing import ClassVar, NamedTuple

from textual.binding import BindingType

from grammars.edits.cells import labels_of
from grammars.errors import MorphError
from grammars.forms import Reading
from grammars.model import Grammar, InflectionClass, Lexeme
from grammars.progress import Progress
from grammars.template import Template
from induction.assist.finding import Finder, Hit
from induction.assist.trying import analyze, generate
from tui.app.page import Page
from tui.app.panels.panel import Panel, key
from tui.app.panels.paradigm import ParadigmPanel
from tui.app.widgets.sheet import SheetModel
from tui.app.widgets.spans import Entry, lines
from tui.notation import MARKS, cut_short, hyphenated, shape, summary
from tui.terminal import plural

_MOST_PLACES = 200
_BEFORE_THE_TEXT = 5
"""Places in the grammar that are listed above the concordance."""


class _Place(NamedTuple):
    """Something in the grammar."""

    kind: str
    text: str
    cls: InflectionClass
    lexeme: Lexeme | None = None
    template: Template | None = None
    about: str = ""


def _of_reading(kind: str, reading: Reading) -> _Place:
    live = reading.cls.status == "approved" and reading.lexeme.status == "member"
    about = reading.analysis + ", not approved yet" * (not live)
    return _Place(kind, hyphenated(reading), reading.cls, reading.lexeme, reading.cell.template, about)


def _places(grammar: Grammar, typed: str) -> Iterator[_Place]:
    text = grammar.orthography.tidy(typed)
    folded, affix = text.casefold(), text.strip("~-")
    named = (cls for cls in grammar.classes if folded in (cls.id.casefold(), cls.name.casefold()))
    yield from (_Place("class", cls.title, cls) for cls in named)
    if affix == text:
        yield from (_of_reading("word", reading) for reading in analyze(grammar, text))
    if "+" in text:
        yield from (_of_reading("form", x) for x in generate(grammar, typed) or generate(grammar, text))
    for cls in grammar.classes:
        if folded in cls.name.casefold():
            yield _Place("class", cls.title, cls)
        for form, labels in labels_of(cls).items():
            if (affix and affix in form.literals) or text == shape(form) or any(text in x for x in labels):
                yield _Place("cell", shape(form), cls, template=form)
        suggested = (cell.template for cell in cls.suggested if affix and affix in cell.template.literals)
        yield from (_Place("suggested", shape(template), cls) for template in suggested)
        for slot in map(grammar.slot, cls.slots):
            own = (x for x in slot.affixes if (affix and affix in (x.form, *x.forms)) or text in x.tags)
            yield from (_Place("slot", f"{slot.shape(x)} in {slot.name}", cls) for x in own)
    for cls in grammar.classes:
        fitting = (x for x in cls.lexemes if x.lemma.casefold().startswith(folded) or x.gloss == text)
        yield from (_Place("lemma", lexeme.lemma, cls, lexeme) for lexeme in fitting)


class FindPanel(Panel):
    BINDINGS: ClassVar[list[BindingType]] = [key("tab", "only_grammar", "only the grammar, or all")]
    accepts = "go to it"

    def __init__(self, page: Page, query: str = "") -> None:
        hint = "A word, a lemma, a gloss, a morph (-aba), a pattern (habl*) or several: hablar+PST."
        super().__init__(page, "Find", hint)
        self.initial = query
        self._finder = Finder(self.grammar, self.session.corpus, self.session.survey.matcher)
        self._query, self._with_text = "", True
        self._places: list[_Place] = []
        self._hits: list[Hit] = []
        self._rows: list[_Place | Hit] = []

    def on_mount(self) -> None:
        self.call_later(self.typed)

    def typed(self) -> None:
        query, grammar = self.line.value.strip(), self.grammar
        self._places, self._hits, self._query = [], [], ""
        self.session.background.cancel("panel")
        self.redraw(afresh=True)

        def work(progress: Progress) -> list[Hit]:
            progress("", 0)
            places = self._find_places(grammar, query)
            self.session.display.post(
                lambda: found([], places, "") if query == self.line.value.strip() else None
            )
            return self._finder.find(query, progress)

        def found(hits: list[Hit], places: list[_Place], done: str) -> None:
            self._places, self._hits, self._query = places, hits, done
            words = plural(len({hit.analyses[0].word for hit in hits}), "different word")
            self.message.show((f"{plural(len(hits), 'time')} in the text, in {words}." * bool(hits), "faint"))
            self.redraw()

        if query:
            self.later(work, lambda hits: found(hits, self._places, query))

    @staticmethod
    def _find_places(grammar: Grammar, query: str) -> list[_Place]:
        places = islice(_places(grammar, query), _MOST_PLACES) if query else ()
        return list({(x.kind, x.text, x.cls.id, x.about): x for x in places}.values())

    def table(self) -> SheetModel:
        hits = self._hits * self._with_text
        rows = self._rows = [*self._places[: _BEFORE_THE_TEXT if hits else None], *hits]
        side = max(8, (min(self.page.size.width, 130) - 24) // 2)

        def row(number: int) -> list[Entry]:
            found = rows[number]
            if isinstance(found, Hit):
                return [found.left[-side:], (cut_short(found.word, 30), "key"), found.right]
            about = found.about or summary(self.grammar, found.cls)
            where = f"{MARKS[found.cls.status]} {found.cls.title}"
            return [(found.kind, "faint"), (found.text, "head"), [about, (f"  {where}", "faint")]]

        empty = "Nothing found." * bool(self._query)
        return SheetModel.lazy(len(rows), row, right=[0], stretch=2, empty=empty)

    def describe(self) -> Entry:
        found = self.chosen(self._rows) if self._rows else None
        if not isinstance(found, Hit):
            return "\n"
        source = f"‘{found.example.translation}’" if found.example and found.example.translation else ""
        source = source or ("in a taught sentence" if found.example else "in the corpus")
        return lines((found.analysis or "not analyzed", "head"), (cut_short(source, 200), "faint"))

    def action_only_grammar(self) -> None:
        self._with_text = not self._with_text
        self.redraw(afresh=True)

    def accept(self) -> Panel | None:
        # Enter may come before the background has caught up with what was typed.
        rows = self._rows or self._find_places(self.grammar, self.line.value.strip())
        if not rows:
            return self
        place = self.chosen(rows)
        if isinstance(place, Hit):
            analysis = place.analyses[0]
            readings = [analysis.reading] if analysis.reading else analyze(self.grammar, analysis.word)
            if not readings:
                raise MorphError(f"{analysis.word} is in no class yet: F3 and / let you analyze it.")
            place = _of_reading("word", readings[0])
        if all(cls.id != place.cls.id for cls in self.grammar.classes):
            lemma = place.lexeme.lemma if place.lexeme else place.text
            return ParadigmPanel(self.page, InflectionClass("", ()), Lexeme(lemma, (lemma,)))
        self.bench.go(place.cls.id, place.lexeme.stem if place.lexeme else None, place.template)
        if self.page is not self.bench:
            self.app.call_later(self.app.run_action, "app.command('classes')")
        return None
