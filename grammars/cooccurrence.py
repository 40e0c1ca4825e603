"""Which parts of a word go together: `requires` and `excludes`, as in lexd's tag filters.

Each part answers to some names. A lexeme's are its features, and a cell's are its tags and its shape (`~a`).
An affix's are its tags, its shape (`li~`), its slot's name, and the two together (`tense:li`). Swahili `li`
excludes `NEG`, so it never follows `ha`; the halves of a circumfix require each other.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import lru_cache
from typing import NamedTuple

from grammars.model import Affix, Cell, Grammar, Lexeme, Names, Slot


class Part(NamedTuple):
    """A lexeme, a cell or an affix, as the constraints see it."""

    names: frozenset[str]
    requires: frozenset[frozenset[str]] = frozenset()
    """Sets of names, with one of each needed."""
    excludes: frozenset[str] = frozenset()

    @property
    def asked(self) -> frozenset[str]:
        return self.excludes.union(*self.requires)


@lru_cache(maxsize=4096)
def _part(names: Names, requires: Names, excludes: Names) -> Part:
    choices = frozenset(frozenset(own.split("|")) for own in requires)
    return Part(frozenset(names), choices, frozenset(excludes))


def affix_name(slot: Slot, affix: Affix) -> str:
    """The name that picks out one affix, and outlasts a change of its label."""
    return f"{slot.name}:{affix.form}"


def affix_part(slot: Slot, affix: Affix) -> Part:
    return _part(
        (*affix.tags, slot.shape(affix), slot.name, affix_name(slot, affix)), affix.requires, affix.excludes
    )


def cell_part(cell: Cell) -> Part:
    return _part((*cell.tags, cell.template.shape), cell.requires, cell.excludes)


def lexeme_part(lexeme: Lexeme) -> Part:
    return Part(frozenset(lexeme.features))


def go_together(parts: Sequence[Part]) -> bool:
    """Whether these parts make a word."""
    for place, part in enumerate(parts):
        if part.requires or part.excludes:
            others = {name for n, other in enumerate(parts) if n != place for name in other.names}
            if not others.isdisjoint(part.excludes) or any(map(others.isdisjoint, part.requires)):
                return False
    return True


def names_asked(grammar: Grammar) -> Iterator[tuple[Cell | Affix, str, str]]:
    """Each name that a constraint or an allomorph uses, after its owner and the owner's key."""
    affixes = [affix for slot in grammar.slots for affix in slot.affixes]
    things: list[Cell | Affix] = [
        *affixes,
        *(x for cls in grammar.classes for x in cls.cells + cls.suggested),
    ]
    for thing in things:
        if thing.requires or thing.excludes:
            yield from ((thing, "requires", name) for names in thing.requires for name in names.split("|"))
            yield from ((thing, "excludes", name) for name in thing.excludes)
    for affix in affixes:
        yield from ((affix, "allomorphs", name) for shape in affix.allomorphs for name in shape.lexemes)


def names_unanswered(grammar: Grammar) -> tuple[list[tuple[Cell | Affix, str, str]], set[str]]:
    """Those of `names_asked` that nothing answers to, and the names that there are."""
    asked = list(names_asked(grammar))
    if not asked:
        return [], set()
    features = {name for cls in grammar.classes for lexeme in cls.lexemes for name in lexeme.features}
    names = features.union(
        *(affix_part(slot, affix).names for slot in grammar.slots for affix in slot.affixes),
        *(cell_part(cell).names for cls in grammar.classes for cell in cls.cells + cls.suggested),
    )
    lexical = set(features)
    if any(key == "allomorphs" and name not in features for _, key, name in asked):
        lexical.update(lexeme.lemma for cls in grammar.classes for lexeme in cls.lexemes)
    return [ask for ask in asked if ask[2] not in (lexical if ask[1] == "allomorphs" else names)], names
