"""Clitics, compounds and derivation: the patterns, with the words that each takes apart."""

from __future__ import annotations

from collections.abc import Mapping
from itertools import islice
from typing import ClassVar

from textual.binding import BindingType

from grammars.decomposing import Decomposer
from grammars.edits.formation import (
    approve_patterns,
    judge_pattern,
    new_pattern,
    pattern_details,
    put_pattern,
)
from grammars.formation import Kind, Pattern
from grammars.model import Grammar, Status
from grammars.progress import Progress
from tui.app.panels.details import DetailsPanel, Owned
from tui.app.panels.panel import UNDO, Choice, Panel, Prompt, key
from tui.app.widgets.sheet import SheetModel
from tui.app.widgets.spans import Entry, lines
from tui.app.workbench import Workbench
from tui.notation import MARKS, some

_EXAMPLES = 6

_KINDS: dict[Kind, tuple[str, str]] = {
    "clitic": ("dar + lo", "The tags of the hosts, then the clitics: V;INF =lo =se=lo"),
    "compound": (
        "Arbeit + s + Platz",
        "The tag of the first part, any linking letters, and the last part's: N s N",
    ),
    "derivation": (
        "formar → formación",
        "The base's tag, its old ending and the new one, and a lemma to inflect like: V ar ación nación\n"
        "Or with a prefix: ADJ un- klar",
    ),
}
"""Each with an example, and how it is typed."""


def examples(grammar: Grammar, pattern: Pattern, counts: Mapping[str, int], progress: Progress) -> list[str]:
    """Some words as a pattern cuts them, listed or not. They are rare ones, which seldom fit by chance."""
    decompose = Decomposer(grammar, [pattern], listed_too=True)
    words = sorted(counts or (x.form for x in grammar.words), key=lambda word: counts.get(word, 0))

    def cut(place: int, word: str) -> str:
        progress("Looking for examples", place / len(words))
        return next((part.lines.line for _, part in decompose(grammar.orthography.normalize(word))), "")

    return list(islice(filter(None, map(cut, range(len(words)), words)), _EXAMPLES))


class FormationPanel(Panel):
    BINDINGS: ClassVar[list[BindingType]] = [
        key("a", "judge('approved')", "approve"),
        key("ctrl+a", "approve_all", "all"),
        key("r", "judge('rejected')", "reject"),
        key("N", "new", "new"),
        key("x,delete", "remove", "delete"),
        *UNDO,
    ]
    accepts = "edit"
    stays = True

    def __init__(self, bench: Workbench) -> None:
        hint = "Approved patterns make new words out of the listed ones."
        super().__init__(bench, "Clitics, compounds and derivation", hint)
        self._shown: tuple[Pattern, ...] = ()

    @property
    def _pattern(self) -> Pattern:
        return self.chosen(self._shown)

    def table(self) -> SheetModel:
        self._shown, given = self.grammar.formation.patterns, self.grammar.formation.given
        rows: list[list[Entry]] = []
        for pattern in self._shown:
            is_used = pattern.status == "approved"
            status = "learnt" if is_used and pattern not in given else pattern.status
            mark = f"{MARKS[pattern.status]} {status}", "good" if is_used else "faint"
            rows.append([mark, (pattern.kind, "faint"), str(pattern)])
        return SheetModel.of(rows, stretch=2, empty="None has been found yet: N writes one.")

    def grammar_changed(self) -> None:
        if self.grammar.formation.patterns != self._shown:
            self.redraw()

    def describe(self) -> Entry:
        if not self._shown:
            return ""
        grammar, pattern, counts = self.grammar, self._pattern, self.session.survey.counts
        use = "With no affix, these words are analyzed but not generated." * pattern.is_conversion

        def show(found: list[str]) -> None:
            self.detail.show(
                lines(some(found) or "No word of the text is made so.", (pattern.note or use or " ", "faint"))
            )

        self.later(lambda progress: examples(grammar, pattern, counts, progress), show)
        return "Looking for examples…\n"

    def accept(self) -> Panel:
        place, pattern = self.sheet.row, self._pattern
        latest = [pattern]

        def find(grammar: Grammar) -> Owned:
            patterns = grammar.formation.patterns
            if latest[0] not in patterns:  # An edit leaves it in its place.
                latest[0] = patterns[min(place, len(patterns) - 1)]
            return [(x.kind, pattern_details(grammar, x)) for x in latest]

        return DetailsPanel(self.bench, "A pattern", find)

    def action_judge(self, status: Status) -> None:
        pattern = self._pattern
        self.edit(judge_pattern(self.grammar, pattern, status), f"{status.capitalize()} {pattern}")
        self.sheet.move(1, 0)
        self.redraw()

    def action_approve_all(self) -> None:
        self.edit(approve_patterns(self.grammar), "Approved every proposed pattern")
        self.redraw()

    def action_remove(self) -> None:
        pattern = self._pattern
        self.edit(put_pattern(self.grammar, pattern), f"Deleted {pattern}")
        self.redraw()

    async def action_new(self) -> None:
        def chosen(row: int) -> Panel:
            kind = list(_KINDS)[row]

            def then(text: str) -> None:
                pattern = new_pattern(self.grammar, kind, text)
                self.edit(put_pattern(self.grammar, None, pattern), f"Added {pattern}")
                self.sheet.row = len(self.grammar.formation.patterns) - 1

            return Prompt(self.bench, f"New {kind}", _KINDS[kind][1], then)

        options = SheetModel.of(
            [[kind, (example, "faint")] for kind, (example, _) in _KINDS.items()], stretch=1
        )
        await self.open(Choice(self.bench, "New pattern", "", options, chosen))
