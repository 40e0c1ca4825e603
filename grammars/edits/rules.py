"""Edits to spelling rules, which are named by their place in the order, and to letter sets."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from grammars.contexts import Context
from grammars.edits.common import cited, clean
from grammars.errors import MorphError
from grammars.forms import Inflector
from grammars.model import Grammar, SpellingRule
from grammars.processes import VOWELS
from grammars.spelling import LetterSet
from grammars.statements.noting import inferred, noted


def _respelled(old: Grammar, new: Grammar) -> Grammar:
    """Note a change to the rules or sets, and keep the lemmas in step with it."""
    new = noted(replace(noted(old), rules=new.rules, sets=new.sets))
    classes = tuple(
        cls
        if new.rewrites_for(cls) == old.rewrites_for(cls) and new.sets == old.sets
        else cited(new, cls, before=Inflector(old, cls))
        for cls in new.classes
    )
    return inferred(new, replace(new, classes=classes))


def put_rule(grammar: Grammar, index: int, rule: SpellingRule | None) -> Grammar:
    """Replace a rule, add one (at the index past the last) or delete one (with `None`)."""
    rules = (*grammar.rules[:index], *([rule] if rule else []), *grammar.rules[index + 1 :])
    return _respelled(grammar, replace(grammar, rules=rules))


def swap_rules(grammar: Grammar, one: int, other: int) -> Grammar:
    rules = list(grammar.rules)
    rules[one], rules[other] = rules[other], rules[one]
    return _respelled(grammar, replace(grammar, rules=tuple(rules)))


def sets_in_use(grammar: Grammar) -> set[str]:
    """The names of the letter sets that rules, contexts and processes read."""
    cells = [cell for cls in grammar.classes for cell in cls.cells + cls.suggested]
    contexts = [Context(rule.rewrite.left, rule.rewrite.right) for rule in grammar.rules]
    contexts += [cell.when for cell in cells if cell.when]
    contexts += [
        x.when
        for slot in grammar.slots
        for affix in slot.affixes + slot.suggested
        for x in affix.allomorphs
        if x.when
    ]
    vowels = {VOWELS for cell in cells for process in cell.template.processes if process.needs_vowels}
    return vowels.union(*(context.set_names for context in contexts))


def put_set(grammar: Grammar, name: str, letters: Sequence[str]) -> Grammar:
    """Define or redefine a letter set. With no letters it is deleted."""
    name = clean(name)
    if not (name.isalnum() and name[0].isupper()) or name == "Ø":
        raise MorphError("A set's name is one word that begins with a capital, such as Vowel.")
    sets = {named.name: named for named in grammar.sets}
    sets[name] = LetterSet(name, tuple(dict.fromkeys(map(clean, letters))))
    if not letters:
        if name in sets_in_use(grammar):
            raise MorphError(f"A rule, an allomorph or a cell still uses the set {name}.")
        del sets[name]
    return _respelled(grammar, replace(grammar, sets=tuple(sets.values())))
