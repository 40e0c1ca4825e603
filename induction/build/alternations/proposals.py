"""From the corpus's alternations to a grammar's proposed rules and the letter sets that they name."""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping
from dataclasses import replace
from itertools import count

from grammars.edits.rules import sets_in_use
from grammars.model import Grammar, SpellingRule
from grammars.spelling import Item, LetterSet, Rewrite
from grammars.statements import inferred, noted
from grammars.statements.facts import is_named
from induction.build.alternations.boundary import boundary_rules
from induction.build.alternations.edge import Finding, has_allomorphs, stem_edges
from induction.build.alternations.harmony import harmony_rules

METHOD = "alternations"

_OWN_SET = re.compile(r"(Vowel|Consonant|Trigger|Transparent)\d*")


def propose_rules(grammar: Grammar, counts: Mapping[str, int]) -> Grammar:
    """Replace the proposed rules with those that the corpus supports now, best first.

    Those that a person wrote, judged or deleted stay as they are, and are not proposed again.
    """
    grammar = noted(grammar)
    deleted = [decision.name for decision in grammar.decisions if decision.about == "rule"]
    rules = [rule for rule in grammar.rules if rule.status != "proposed" or rule.note or not rule.method]
    decided = [rule.rewrite for rule in rules]
    sets = list(grammar.sets)
    findings = [
        finding
        for edge in stem_edges(grammar, counts)
        for finder in (boundary_rules, harmony_rules)
        for finding in finder(edge)
        if not any(_same_idea(finding.rewrite, rewrite) for rewrite in decided)
    ]
    exempt = {cls.id for cls in grammar.classes if has_allomorphs(grammar, cls)}
    scope = (
        tuple(cls.id for cls in grammar.classes if cls.inflects and cls.id not in exempt) if exempt else ()
    )
    for finding in sorted(findings, key=lambda finding: (-finding.support, str(finding.rewrite))):
        rule = SpellingRule(_with_sets(finding, sets), classes=finding.classes or scope, method=METHOD)
        if any(is_named(name, str(rule.rewrite)) for name in deleted):
            continue
        later = (place for place, other in enumerate(rules) if _must_precede(rule, other))
        rules.insert(next(later, len(rules)), rule)
    theirs = {decision.name for decision in grammar.decisions if decision.about == "set"}
    named_before = _set_names(grammar.rules).union(named.name for named in sets[len(grammar.sets) :])
    idle = named_before - sets_in_use(replace(grammar, rules=tuple(rules))) - theirs
    kept = (named for named in sets if named.name not in idle or not _OWN_SET.fullmatch(named.name))
    return inferred(grammar, replace(grammar, rules=tuple(rules), sets=tuple(kept)))


def _set_names(rules: Iterable[SpellingRule]) -> set[str]:
    items = (item for rule in rules for item in rule.rewrite.left + rule.rewrite.right)
    return {item.values[0] for item in items if item.kind == "set"}


def _with_sets(finding: Finding, sets: list[LetterSet]) -> Rewrite:
    """The rule, with its sets added to `sets` under free names, unless one there will serve."""
    names = {}
    for wanted in finding.sets:
        same = next((named for named in sets if _serves(named, wanted)), None)
        if not same:
            candidates = (f"{wanted.name}{number if number > 1 else ''}" for number in count(1))
            free = next(name for name in candidates if all(named.name != name for named in sets))
            sets.append(same := replace(wanted, name=free))
        names[wanted.name] = same.name

    def renamed(items: tuple[Item, ...]) -> tuple[Item, ...]:
        return tuple(replace(x, values=(names[x.values[0]],)) if x.kind == "set" else x for x in items)

    return replace(finding.rewrite, left=renamed(finding.rewrite.left), right=renamed(finding.rewrite.right))


def _serves(named: LetterSet, wanted: LetterSet) -> bool:
    """Whether a set is the one wanted, or the vowels or consonants as a person has corrected them."""
    ours, theirs = set(wanted.letters), set(named.letters)
    corrected = named.name == wanted.name and wanted.name in ("Vowel", "Consonant")
    return ours == theirs or (corrected and 2 * len(ours & theirs) > len(ours | theirs))


def _followers(rewrite: Rewrite) -> set[str]:
    """The letters named last in the right context. None means that any may follow."""
    return next((set(item.values) for item in reversed(rewrite.right) if item.kind == "letters"), set())


def _same_idea(one: Rewrite, other: Rewrite) -> bool:
    """Whether two rules make a change in common, in contexts that may be drawn a little differently."""
    ours, theirs = _followers(one), _followers(other)
    return not set(one.changes).isdisjoint(other.changes) and (not ours or not theirs or bool(ours & theirs))


def _must_precede(rule: SpellingRule, earlier: SpellingRule) -> bool:
    """Whether a rule would rewrite the output of another, or inserts the letter that the other waits for.

    After `z -> c`, the rule `c -> qu` would make `utilique`, and after `e -> Ø`, doubling would make
    `hope+ed` into `hopped`. Before `Ø -> e`, `z -> c` would miss `luz+s`.
    """
    if rule.classes and earlier.classes and set(rule.classes).isdisjoint(earlier.classes):
        return False
    one, other = rule.rewrite, earlier.rewrite
    if one.inserts:
        return one.changes[0][1][0] in _followers(other) and not other.inserts
    rewrites_output = any(not new or new.endswith(old) for old, _ in one.changes for _, new in other.changes)
    return rewrites_output and bool(_followers(one) & _followers(other))
