"""Keeping constraints true to their meaning when the things that they name are labelled or spelled anew."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from typing import TypeVar

from grammars.cooccurrence import affix_name, affix_part, cell_part, names_unanswered
from grammars.model import Affix, Cell, Grammar, Names

T = TypeVar("T", Cell, Affix)


def with_names_kept(old: Grammar, new: Grammar, moved: Mapping[str, str] | None = None) -> Grammar:
    """`new`, in which a name that the edit took away is replaced by other names for what bore it.

    If `NEG` is relabelled, what excluded it now excludes `polarity:ha`. `moved` gives the new names of the
    cells and affixes whose own letters or slots changed.
    """
    lost = {name for _, _, name in names_unanswered(new)[0]}
    if lost:
        lost -= {name for _, _, name in names_unanswered(old)[0]}
    if not lost:
        return new
    moved = moved or {}
    bearers = [(affix_part(s, a).names, affix_name(s, a)) for s in old.slots for a in s.affixes]
    bearers += [(cell_part(cell).names, cell.template.shape) for cls in old.classes for cell in cls.cells]
    heirs = {
        name: [moved[name]]
        if name in moved
        else [moved.get(own, own) for names, own in bearers if name in names]
        for name in lost
    }
    lemmas = {(cls.id, lexeme.key): lexeme.lemma for cls in new.classes for lexeme in cls.lexemes}
    for cls in old.classes:
        for lexeme in cls.lexemes:
            if lexeme.lemma in lost and (cls.id, lexeme.key) in lemmas:
                heirs[lexeme.lemma].append(lemmas[cls.id, lexeme.key])
    return _renamed(new, heirs)


def _renamed(grammar: Grammar, heirs: Mapping[str, list[str]]) -> Grammar:
    def names(old: Names | list[str]) -> Names:
        return tuple(dict.fromkeys(new for name in old for new in heirs.get(name) or [name]))

    def constrained(thing: T) -> T:
        requires = tuple("|".join(names(choices.split("|"))) for choices in thing.requires)
        return replace(thing, requires=requires, excludes=names(thing.excludes))

    def affix(old: Affix) -> Affix:
        shapes = tuple(replace(shape, lexemes=names(shape.lexemes)) for shape in old.allomorphs)
        return replace(constrained(old), allomorphs=shapes)

    classes = (
        replace(
            cls, cells=tuple(map(constrained, cls.cells)), suggested=tuple(map(constrained, cls.suggested))
        )
        if any(cell.requires or cell.excludes for cell in cls.cells + cls.suggested)
        else cls
        for cls in grammar.classes
    )
    slots = (replace(slot, affixes=tuple(map(affix, slot.affixes))) for slot in grammar.slots)
    return replace(grammar, classes=tuple(classes), slots=tuple(slots))
