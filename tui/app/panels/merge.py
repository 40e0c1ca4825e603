"""Choosing a class to merge with, and seeing what would come of it."""

from __future__ import annotations

from typing import ClassVar

from textual.binding import BindingType

from grammars.edits.merge import merge
from induction.assist.merging import Preview, Suggestion, preview, reversed_suggestion, suggestions
from tui.app.insight import cut_of
from tui.app.panels.panel import Panel, key
from tui.app.widgets.sheet import SheetModel
from tui.app.widgets.spans import Entry, lines
from tui.app.workbench import Workbench
from tui.notation import shape, some, summary
from tui.terminal import plural


def _account(result: Preview, found: Suggestion) -> Entry:
    warning = ""
    if found.target.slots and (more := [x for x in found.source.slots if x not in found.target.slots]):
        warning = f"Warning: the slots {some(more)} will stack outside the others, in forms not counted here."
    if clash := result.clash:
        shared = f"only {plural(clash.shared, 'stem')}" if clash.shared else "no stem"
        one, other = (
            f"{shape(t)} ({plural(n, 'stem')})" for t, n in zip(clash[:2], clash.stems, strict=True)
        )
        warning = f"Warning: {one} and {other} share {shared}, so these may be two classes."

    def line(count: int, noun: str, verb: str, examples: str) -> Entry:
        return [(plural(count, noun), "head"), f" {verb}{': ' * bool(count)}{examples}"]

    left = f"{plural(result.left_behind, 'lexeme')} cannot be cut there, and will stay behind."
    return lines(
        (warning, "bad") if warning else "",
        line(len(result.cells), "cell", "gained", some(map(shape, result.cells))),
        line(len(result.lexemes), "lexeme", "gained", some(result.lexemes, 5)),
        line(len(result.attested), "corpus word", "newly explained", some(result.attested, 4)),
        line(result.predicted, "form", "newly predicted", some(result.examples, 4)),
        left if result.left_behind else "",
    )


class MergePanel(Panel):
    BINDINGS: ClassVar[list[BindingType]] = [key("x", "swap", "swap direction")]
    accepts = "merge"

    def __init__(self, bench: Workbench) -> None:
        marked = bench.chosen_classes()
        self._class_id = marked[0] if len(marked) > 1 else bench.cls.id
        super().__init__(bench, f"Merge {bench.grammar.get(self._class_id).title} with…")
        self._found = suggestions(self.grammar, self._class_id)
        self._found.sort(
            key=lambda s: bench.listing.marked.isdisjoint({s.source.id, s.target.id} - {self._class_id})
        )

    def table(self) -> SheetModel:
        def row(number: int) -> list[Entry]:
            found = self._found[number]
            other = found.source if found.target.id == self._class_id else found.target
            direction = f"{found.source.title} into {found.target.title}"
            size = (f"{len(other.listed):,}", "count")
            return [direction, summary(self.grammar, other), size, str(found.shared), cut_of(found)]

        header = ["", "its cells", "lexemes", "cells shared", ""]
        return SheetModel.lazy(
            len(self._found), row, header, right=(2, 3), stretch=1, empty="There is no other class."
        )

    def describe(self) -> Entry:
        found, grammar = self.chosen(self._found), self.grammar
        self.later(
            lambda _: preview(self.session.survey, grammar, found.source.id, found.target.id),
            lambda result: self.detail.show(_account(result, found)),
        )
        return "Working out the preview…\n\n\n"

    def action_swap(self) -> None:
        self._found[self.sheet.row] = reversed_suggestion(self.grammar, self.chosen(self._found))
        self.redraw()

    def accept(self) -> None:
        source, target = self.chosen(self._found)[:2]
        self.bench.listing.marked.clear()
        self.edit(merge(self.grammar, source.id, target.id), f"Merged {source.title} into {target.title}")
        self.bench.go(target.id)
