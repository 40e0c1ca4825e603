"""Selecting lexemes by pattern, doubt or evidence, and acting on all of them."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable
from typing import ClassVar

from textual.binding import BindingType

from grammars.edits.lexemes import add_lexemes, remove_lexemes
from grammars.errors import MorphError
from grammars.model import Grammar, Stem
from induction.assist.selecting import EXAMPLES, Selected, select
from tui.app.panels.panel import Choice, Panel, key
from tui.app.widgets.sheet import SheetModel
from tui.app.widgets.spans import Entry, literal
from tui.app.workbench import Workbench
from tui.notation import percent, some
from tui.terminal import plural


class SelectPanel(Panel):
    BINDINGS: ClassVar[list[BindingType]] = [key("tab", "scope", "this class, or all")]
    accepts = "select"
    initial = ""

    def __init__(self, bench: Workbench) -> None:
        hint = "Type a pattern such as *ción, or choose below. With several conditions, all must hold."
        super().__init__(bench, f"Select lexemes of {bench.cls.title}", hint)
        self._is_everywhere = False
        self._found: list[Selected] | None = None

    def _search(self) -> Callable[[object], list[Selected]]:
        session, grammar, query = self.session, self.grammar, self.line.value
        classes = [cls for cls in grammar.classes if cls.status != "rejected"]
        classes = classes if self._is_everywhere else [self.bench.cls]

        def search(_: object) -> list[Selected]:
            usages = (session.survey.usage(grammar, cls) for cls in classes)
            doubts = session.doubts
            strays = {x.cls.id: doubts.study(x) if "doubtful" in query else {} for x in usages}
            return select(session.survey, grammar, strays, query)

        return search

    def typed(self) -> None:
        def done(found: list[Selected]) -> None:
            self._found = found
            self.message.show((f"{plural(len(found), 'lexeme')} would be selected.", "good"))
            self.redraw(afresh=True)

        self._found = None
        self.session.background.cancel("panel")
        if self.text:
            self.later(self._search(), done)
        self.redraw(afresh=True)

    def table(self) -> SheetModel:
        if not self.text:
            return SheetModel.of([[(query, "key"), about] for query, about in EXAMPLES.items()], stretch=1)
        found, counts = self._found or [], self.session.survey.counts

        def row(number: int) -> list[Entry]:
            cls, lexeme, words = found[number][:3]
            sure = "" if lexeme.confidence is None else percent(lexeme.confidence)
            seen = some(f"{word} {counts[word]:,}" for word in sorted(words, key=lambda x: (-counts[x], x)))
            return [(lexeme.lemma, "head"), (cls.title * self._is_everywhere, "faint"), (sure, "count"), seen]

        return SheetModel.lazy(len(found), row, right=[2], stretch=3, empty="None." * (self._found == []))

    async def action_scope(self) -> None:
        await self.settle()
        self._is_everywhere = not self._is_everywhere
        where = "every class" if self._is_everywhere else self.bench.cls.title
        self._frame.border_title = literal(f"Select lexemes of {where}")
        self.typed()

    def accept(self) -> Panel | None:
        if not self.text:
            self.type(self.chosen(list(EXAMPLES)))
            self.line.cursor_position = len(self.line.value)
            self.typed()
            return self
        found = self._search()(None) if self._found is None else self._found
        if not found:
            raise MorphError("No lexeme fits.")
        if self._is_everywhere:
            options = SheetModel.of([["Accept them"], ["Remove them from their classes"]], stretch=0)
            heading = f"{plural(len(found), 'lexeme')}: {some((x.lexeme.lemma for x in found), 4)}"
            return Choice(self.bench, heading, "", options, lambda row: self._decide(found, bool(row)))
        self.bench.mark({x.lexeme.stem for x in found})
        self.bench.say(
            f"Marked {len(found):,}: x removes them, y accepts, v moves, s splits off, esc unmarks."
        )
        return None

    def _decide(self, found: list[Selected], removing: bool) -> None:
        stems: dict[tuple[str, str], list[Stem]] = defaultdict(list)
        for one in found:
            stems[one.cls.id, one.lexeme.gloss].append(one.lexeme.stem)

        def change(grammar: Grammar) -> Grammar:
            for (class_id, gloss), own in stems.items():
                if removing:
                    grammar = remove_lexemes(grammar, class_id, set(own), gloss)
                else:
                    grammar = add_lexemes(grammar, class_id, own, gloss)
            return grammar

        verb = "Removed" if removing else "Accepted"
        self.bench.edit(change, f"{verb} {plural(len(found), 'lexeme')}", len(found))
