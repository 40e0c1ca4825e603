"""Edits to spelling rules, which are named by their place in the order, and to letter sets."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from grammars.edits.common import cited, clean
from grammars.errors import MorphError
from grammars.forms import Inflector
from grammars.model import Grammar, SpellingRule
from grammars.spelling import LetterSet


def _respelled(old: Grammar, new: Grammar) -> Grammar:
    """Keep the lemmas in step with the rules."""
    classes = tuple(
        cls
        if new.rewrites_for(cls) == old.rewrites_for(cls) and new.sets == old.sets
        else cited(new, cls, before=Inflector(old, cls))
        for cls in new.classes
    )
    return replace(new, classes=classes)


def put_rule(grammar: Grammar, index: int, rule: SpellingRule | None) -> Grammar:
    """Replace a rule, add one (at the index past the last) or delete one (with `None`)."""
    rules = (*grammar.rules[:index], *([rule] if rule else []), *grammar.rules[index + 1 :])
    return _respelled(grammar, replace(grammar, rules=rules))


def swap_rules(grammar: Grammar, one: int, other: int) -> Grammar:
    rules = list(grammar.rules)
    rules[one], rules[other] = rules[other], rules[one]
    return _respelled(grammar, replace(grammar, rules=tuple(rules)))


def put_set(grammar: Grammar, name: str, letters: Sequence[str]) -> Grammar:
    """Define or redefine a letter set. With no letters it is deleted."""
    name = clean(name)
    if not (name.isalnum() and name[0].isupper()) or name == "Ø":
        raise MorphError("A set's name is one word that begins with a capital, such as Vowel.")
    sets = {named.name: named for named in grammar.sets}
    sets[name] = LetterSet(name, tuple(dict.fromkeys(map(clean, letters))))
    if not letters:
        items = (item for rule in grammar.rules for item in rule.rewrite.left + rule.rewrite.right)
        if any(item.kind == "set" and item.values == (name,) for item in items):
            raise MorphError(f"A rule still uses the set {name}.")
        del sets[name]
    return _respelled(grammar, replace(grammar, sets=tuple(sets.values())))
