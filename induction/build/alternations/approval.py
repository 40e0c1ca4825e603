"""Approving a rule: the grammar is put back together as if the rule had been known all along.

With `y -> ie / Consonant _ + s`, the class `y.ies` is the class `Ø.s`, and `cit` becomes `city` there. With
`z -> c / _ + e`, `utilic` is `utiliz`. A word of the corpus that the rule would misspell is kept as an
exception.
"""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace

from grammars.edits.rules import put_rule
from grammars.model import Grammar, Status
from grammars.statements.noting import inferred, noted, unwatched
from induction.build.alternations.attested import Attested
from induction.build.alternations.classes import unite_classes
from induction.build.alternations.effects import Change, commonest_first, effects
from induction.build.alternations.lexemes import drop_fragments, restore_stems
from induction.build.alternations.variants import keep_words, regularize, unite_variants


def approve_rule(grammar: Grammar, index: int, counts: Mapping[str, int]) -> Grammar:
    """Approve a rule, and reunite the cells, classes and lexemes that it had split.

    No word of the corpus and no decision is lost. Classes that it does not concern stay the same objects.
    """
    before = noted(grammar)
    after = _approved(unwatched(before), index, Attested(counts, grammar.rules[index].rewrite))
    edited = {slot.name for slot in before.slots if slot.edited}
    slots = tuple(
        x if x.edited == (x.name in edited) else replace(x, edited=not x.edited) for x in after.slots
    )
    return inferred(before, replace(before, classes=after.classes, slots=slots, rules=after.rules))


def _approved(grammar: Grammar, index: int, words: Attested) -> Grammar:
    absent = _with_status(grammar, index, "proposed")
    result, heirs = unite_variants(absent, _with_status(grammar, index, "approved"), words)
    result = keep_words(absent, regularize(result, words), heirs, words)
    result = restore_stems(unite_classes(result, words), words)
    result = drop_fragments(result, words)
    known = {cls.id: cls for cls in grammar.classes}
    sizes = {cls.id: len(cls.lexemes) for cls in result.classes}
    # The decision is about the rule. A proposal stays one, unless it may have a decided class's lexemes.
    gave = any(cls.decided and sizes.get(cls.id, 0) < len(cls.lexemes) for cls in grammar.classes)
    free = {cls.id for cls in grammar.classes if not (gave or cls.decided)}
    classes = (replace(cls, edited=False) if cls.id in free else cls for cls in result.classes)
    return replace(result, classes=tuple(known[c.id] if known.get(c.id) == c else c for c in classes))


def rule_evidence(grammar: Grammar, index: int, counts: Mapping[str, int]) -> list[Change]:
    """The forms that one rule spells differently from its absence, whatever its status, commonest first.

    For a rule not yet approved, they include the forms of the lexemes that approving it would reunite.
    """
    words = Attested(counts, grammar.rules[index].rewrite)
    changes = _against_absence(grammar, index, words)
    if grammar.rules[index].status == "approved":
        return changes
    approved = _approved(unwatched(grammar), index, words)
    lemmas = {(cls.id, lexeme.lemma) for cls in approved.classes for lexeme in cls.lexemes}
    united = _against_absence(approved, index, words)
    spellings = {(change.class_id, change.old) for change in united}
    # What the rule contradicts has become an exception by now, and is seen only in the grammar as it was.
    excepted = (
        c for c in changes if (c.class_id, c.lemma) in lemmas and (c.class_id, c.old) not in spellings
    )
    return commonest_first([*united, *excepted])


def _against_absence(grammar: Grammar, index: int, words: Attested) -> list[Change]:
    def having(status: Status) -> Grammar:
        rules = (
            replace(rule, status=status) if at == index else rule for at, rule in enumerate(grammar.rules)
        )
        return replace(grammar, rules=tuple(rules))

    return effects(having("proposed"), having("approved"), words)


def _with_status(grammar: Grammar, index: int, status: Status) -> Grammar:
    rule = grammar.rules[index]
    return (
        grammar
        if rule.status == status
        else put_rule(grammar, index, replace(rule, status=status, method=""))
    )
