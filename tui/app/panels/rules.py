"""Spelling rules, with what each would change and what the corpus says to that; and the learnt rules."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from typing import ClassVar

from textual.binding import BindingType

from grammars.edits.rules import put_rule, put_set, swap_rules
from grammars.model import Grammar, SpellingRule, Status
from grammars.progress import Progress
from grammars.spelling import Rewrite
from induction.build.alternations import Change, approve_rule, rule_effects, rule_evidence
from induction.published.paradigms import LearntRule, learnt_rules
from tui.app.panels.panel import UNDO, Panel, Prompt, key
from tui.app.widgets.sheet import WIDE_MOVES, SheetModel
from tui.app.widgets.spans import Entry, lines
from tui.app.workbench import Workbench
from tui.notation import MARKS, reunion, some, verdict
from tui.terminal import plural


def _arrows(changes: Sequence[Change]) -> str:
    return some((f"{change.old} → {change.new}" for change in changes), 3)


def _sets(grammar: Grammar) -> Entry:
    return ("   ".join(f"{named.name} = {' '.join(named.letters)}" for named in grammar.sets), "faint")


class RulesPanel(Panel):
    BINDINGS: ClassVar[list[BindingType]] = [
        key("a", "approve", "approve"),
        key("r", "judge('rejected')", "reject"),
        key("N", "new", "new"),
        key("x,delete", "remove", "delete"),
        key("less_than_sign", "shift(-1)", "earlier"),
        key("greater_than_sign", "shift(1)", "later"),
        key("c", "scope", "classes"),
        key("s", "sets", "letter sets"),
        *UNDO,
    ]
    accepts = "edit"
    stays = True

    def __init__(self, bench: Workbench) -> None:
        super().__init__(
            bench, "Spelling rules", "Approved rules apply from the top down. + is a morpheme boundary."
        )

    @property
    def _rule(self) -> SpellingRule:
        return self.chosen(self.grammar.rules)

    def table(self) -> SheetModel:
        rows: list[list[Entry]] = [
            [
                f"{MARKS[rule.status]} {rule.rewrite}",
                (rule.status, "good" if rule.status == "approved" else "faint"),
                ", ".join(self.grammar.get(class_id).title for class_id in rule.classes) or "all classes",
            ]
            for rule in self.grammar.rules
        ]
        return SheetModel.of(rows, stretch=2, empty="There are no spelling rules yet: N writes one.")

    def describe(self) -> Entry:
        grammar, index, counts = self.grammar, self.sheet.row, self.session.survey.counts
        if not grammar.rules:
            return _sets(grammar)

        def show(changes: list[Change]) -> None:
            confirmed = [change for change in changes if change.confirmed]
            contradicted = [change for change in changes if change.contradicted]
            against = f"Against: {some((change.old for change in contradicted), 6)}" if contradicted else " "
            evidence = (
                (f"For: {_arrows(confirmed) or 'nothing'}", against) if counts else (_arrows(changes), " ")
            )
            self.detail.show(lines(verdict(changes, bool(counts)), *evidence))

        self.later(lambda _: rule_evidence(grammar, index, counts), show)
        return "Asking the corpus…\n\n"

    def accept(self) -> Panel:
        return RuleEditor(self, self.sheet.row if self.grammar.rules else 0)

    async def action_new(self) -> None:
        await self.open(RuleEditor(self, len(self.grammar.rules)))

    def approve(self, rewrite: Rewrite) -> None:
        """Reuniting what a rule had split can take seconds, so it is done in the background."""
        counts = self.session.survey.counts
        before: list[Grammar] = []

        def change(grammar: Grammar, progress: Progress) -> Grammar:
            progress("Applying the rule", 0)
            before.append(grammar)
            rewrites = [rule.rewrite for rule in grammar.rules]
            return approve_rule(grammar, rewrites.index(rewrite), counts) if rewrite in rewrites else grammar

        def show() -> None:
            self.bench.say(f"Approved {rewrite}{reunion(before[-1], self.grammar)}.")
            if self.is_attached:
                self.message.show((self.bench.message, "good"))
                self.redraw()

        self.message.show((f"Approving {rewrite}…", "faint"))
        self.session.edit_slowly(change, f"Approved {rewrite}", show)

    def action_approve(self) -> None:
        self.approve(self._rule.rewrite)
        self.sheet.move(1, 0)
        self.redraw()

    def action_judge(self, status: Status) -> None:
        rule = replace(self._rule, status=status)
        self.edit(put_rule(self.grammar, self.sheet.row, rule), f"Rejected {rule.rewrite}")
        self.sheet.move(1, 0)
        self.redraw()

    def action_remove(self) -> None:
        rewrite = self._rule.rewrite
        self.edit(put_rule(self.grammar, self.sheet.row, None), f"Deleted {rewrite}")
        self.redraw()

    def action_shift(self, step: int) -> None:
        rule, index = self._rule, self.sheet.row
        self.sheet.move(step, 0)
        self.edit(swap_rules(self.grammar, index, self.sheet.row), f"Moved {rule.rewrite}")
        self.redraw()

    async def action_scope(self) -> None:
        rule, index = self._rule, self.sheet.row

        def then(text: str) -> None:
            ids = {cls.title: cls.id for cls in self.grammar.classes}
            names = [name.strip() for name in text.split(",") if name.strip()]
            classes = tuple(dict.fromkeys(self.grammar.get(ids.get(name, name)).id for name in names))
            self.edit(
                put_rule(self.grammar, index, replace(rule, classes=classes)), f"Rescoped {rule.rewrite}"
            )

        hint = "Names or ids, with commas between them. With none, it applies to every class."
        await self.open(Prompt(self.bench, f"Classes of {rule.rewrite}", hint, then, ", ".join(rule.classes)))

    async def action_sets(self) -> None:
        def then(text: str) -> None:
            name, _, letters = text.partition("=")
            letters = self.grammar.orthography.tidy(letters).replace(",", " ")
            self.edit(put_set(self.grammar, name, letters.split()), f"Changed the set {name.strip()}")

        hint = lines(
            "Define or change one: Vowel = a e i o u. With no letters it is deleted.", _sets(self.grammar)
        )
        await self.open(Prompt(self.bench, "Letter sets", hint, then))


class RuleEditor(Panel):
    accepts = "approve"

    def __init__(self, rules: RulesPanel, index: int) -> None:
        hint = "z -> c / _ + e, say. Ø is nothing, # an edge, {e,i} a choice, Vowel a set, * repeats."
        super().__init__(rules.bench, "Spelling rule", hint)
        self._rules, self._index = rules, index
        self._old = self.grammar.rules[index] if index < len(self.grammar.rules) else None
        self.initial = str(self._old.rewrite) if self._old else ""

    def _drafted(self, status: Status) -> Grammar:
        rewrite = Rewrite.parse(self.text, self.grammar.sets)
        return put_rule(
            self.grammar,
            self._index,
            replace(self._old or SpellingRule(rewrite), rewrite=rewrite, status=status),
        )

    def describe(self) -> Entry:
        self.session.background.cancel("panel")
        if not self.text:
            return _sets(self.grammar)
        Rewrite.parse(self.text, self.grammar.sets)
        grammar, counts = self.grammar, self.session.survey.counts

        def show(changes: list[Change]) -> None:
            def row(number: int) -> list[Entry]:
                change = changes[number]
                said = (
                    ("confirmed", "good")
                    if change.confirmed
                    else ("contradicted" * change.contradicted, "bad")
                )
                old, new = (
                    (f" {count:,}" * bool(count), "count") for count in (change.old_count, change.new_count)
                )
                return [change.lemma, [change.old, old], [change.new, new], said]

            self.sheet.show(
                SheetModel.lazy(len(changes), row, ["lemma", "now", "with the rule", ""], stretch=3)
            )
            self.detail.show(verdict(changes, bool(counts)))

        self.later(lambda _: rule_effects(grammar, self._drafted("approved"), counts), show)
        return "Asking the corpus…"

    def moved(self) -> None:
        if not self.sheet.table.rows:
            super().moved()

    def accept(self) -> None:
        self.detail.show("")
        grammar = self._drafted("proposed")
        self.edit(grammar, f"Wrote {self.text}")
        self._rules.sheet.row = self._index
        self._rules.approve(grammar.rules[self._index].rewrite)


class LearntRulesPanel(Panel):
    """A column for each rule and a row for each cell, as in Durrett and DeNero's Table 2."""

    BINDINGS: ClassVar[list[BindingType]] = [*WIDE_MOVES]
    by_cell = True

    def __init__(self, bench: Workbench) -> None:
        super().__init__(
            bench, "Learnt rules", "Each column is a rule: what stands for the lemma's letters in each cell."
        )
        self._rules: list[LearntRule] = []

    def on_mount(self) -> None:
        grammar = self.grammar

        def found(rules: list[LearntRule]) -> None:
            self._rules = rules
            self.redraw()

        self.later(lambda _: learnt_rules(grammar), found)

    def table(self) -> SheetModel:
        rules = self._rules
        changes = [dict(rule.replacements) for rule in rules]
        cells = list(dict.fromkeys(cell for own in changes for cell in own))

        def cell(row: int, column: int) -> Entry:
            if not column:
                return (("", "lexemes", "lemma")[row], "faint") if row < 0 else ";".join(cells[row])
            rule = rules[column - 1]
            if row < 0:
                return ((rule.kind, "head"), (f"{rule.count:,}", "count"), (rule.source or "Ø", "head"))[row]
            return changes[column - 1].get(cells[row], "") or (
                "Ø" if cells[row] in changes[column - 1] else "",
                "faint",
            )

        return SheetModel(
            len(cells), 1 + len(rules), cell, headers=3, empty="Rules are read off approved classes."
        )

    def describe(self) -> Entry:
        if not self._rules:
            return ""
        rule = self._rules[self.sheet.column - 1]
        place = f"Rule {self.sheet.column} of {len(self._rules)}"
        return f"{place}, {plural(rule.count, 'lexeme')}: {some(rule.examples)}"
