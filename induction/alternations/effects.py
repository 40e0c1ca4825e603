"""What a change of rules does to the forms, and what the corpus says of it.

`z -> c / _ + e` turns `utilize`, which never occurs, into `utilice`, which does: the corpus confirms it.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from typing import NamedTuple

from grammars.forms import Chain, Inflector
from grammars.matching import Matcher
from grammars.model import Grammar, Lexeme
from grammars.spelling import Item, LetterSet, Rewrite
from grammars.template import BOUNDARY


class Change(NamedTuple):
    """One form of one lexeme, as two sets of rules spell it, with the corpus's count of each spelling."""

    lemma: str
    class_id: str
    old: str
    new: str
    old_count: int
    new_count: int

    @property
    def confirmed(self) -> bool:
        return self.new_count > self.old_count

    @property
    def contradicted(self) -> bool:
        return self.old_count > 0 and not self.confirmed


def rule_effects(grammar: Grammar, changed: Grammar, counts: Mapping[str, int]) -> list[Change]:
    """The forms that `changed`'s rules spell differently, in all but rejected classes, commonest first.

    Of the forms that slots make, only those that the corpus has in either spelling are listed.
    """
    matcher = Matcher(counts)
    changes: dict[Change, None] = {}
    for cls in grammar.classes:
        same_rules = grammar.rewrites_for(cls) == changed.rewrites_for(cls)
        if cls.status == "rejected" or (same_rules and grammar.sets == changed.sets):
            continue
        before, after = Inflector(grammar, cls), Inflector(changed, cls)
        rules = [(rule, each.sets) for each in (grammar, changed) for rule in each.rewrites_for(cls)]
        forms = list(_table_forms(before, might_apply(rules)))
        if cls.slots and rules:
            for reading in (
                reading for each in (grammar, changed) for reading in matcher.readings(each, cls)
            ):
                cores = before.cores(reading.lexeme, reading.cell)
                forms += [(reading.lexeme, core, reading.before, reading.after) for core in cores]
        for lexeme, core, left, right in forms:
            old, new = (each.spell(core, left, right).replace(BOUNDARY, "") for each in (before, after))
            if old != new:
                changes[Change(lexeme.lemma, cls.id, old, new, counts.get(old, 0), counts.get(new, 0))] = None
    return commonest_first(changes)


def commonest_first(changes: Iterable[Change]) -> list[Change]:
    return sorted(changes, key=lambda change: -max(change.old_count, change.new_count))


def _table_forms(
    inflector: Inflector, wanted: Callable[[str], object]
) -> Iterator[tuple[Lexeme, str, Chain, Chain]]:
    """The regular marked forms that `wanted` picks, with no slot filled."""
    cells = [(cell.key, cell.template.marked.fill) for cell in inflector.cls.cells]
    for lexeme in inflector.cls.listed:
        irregular = dict(lexeme.exceptions)
        for key, fill in cells:
            if wanted(core := fill(lexeme.stem)) and key not in irregular:
                yield lexeme, core, (), ()


def might_apply(rules: Iterable[tuple[Rewrite, Sequence[LetterSet]]]) -> Callable[[str], object]:
    """A quick test that passes every marked form to which one of the rules applies, and few others."""

    def loose(items: Sequence[Item], sets: Sequence[LetterSet]) -> str:
        steps = ("|".join(map(re.escape, item.choices(sets))) for item in items)
        return "".join(f"{BOUNDARY}*(?:{step}){item.repeat}" for step, item in zip(steps, items, strict=True))

    patterns = []
    for rule, sets in rules:
        nearest = [item for item in rule.left[-1:] if not item.repeat]
        following = [item for item in rule.right[:3] if not item.repeat]
        old = "|".join(re.escape(old) for old, _ in rule.changes)
        right = loose(following, sets) if following == list(rule.right[:3]) else ""
        left = loose(nearest, sets).removeprefix(f"{BOUNDARY}*") + f"{BOUNDARY}*" if nearest else ""
        patterns.append(f"{left}(?:{old}){right}")
    return re.compile("|".join(dict.fromkeys(patterns)) or "(?!)").search
