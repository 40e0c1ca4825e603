"""What `morph-tui rules` prints."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import replace

from grammars.model import Grammar
from induction.build.alternations import rule_evidence
from induction.published.conflation import conflation_rules
from induction.published.paradigms import learnt_rules
from tui.notation import some
from tui.terminal import notice, print_table


def _rows(grammar: Grammar, counts: Mapping[str, int]) -> Iterator[list[str]]:
    for index, rule in enumerate(grammar.rules):
        changes = sorted(rule_evidence(grammar, index, counts), key=lambda change: not change.confirmed)
        examples = some((f"{change.old} → {change.new}" for change in changes), 3)
        confirmed = sum(change.confirmed for change in changes) if counts else len(changes)
        yield [f"spelling, {rule.status}", str(rule.rewrite), str(confirmed), examples]
    tables = replace(grammar, classes=tuple(cls for cls in grammar.classes if cls.method != "conflation"))
    for learnt in learnt_rules(tables):
        targets = dict.fromkeys(letters or "Ø" for letters in dict(learnt.replacements).values())
        yield [
            learnt.kind,
            f"{learnt.source or 'Ø'} -> {' '.join(targets)}",
            str(learnt.count),
            some(learnt.examples, 3),
        ]
    for found in conflation_rules(grammar, counts or None):
        yield [
            "conflation",
            str(found),
            str(found.pairs),
            some(("/".join(pair) for pair in found.examples), 3),
        ]


def print_rules(grammar: Grammar, counts: Mapping[str, int]) -> None:
    if rows := list(_rows(grammar, counts)):
        print_table(["kind", "rule", "count", "examples"], rows)
    else:
        notice("The grammar has no spelling rules, and no approved classes to read rules off.")
