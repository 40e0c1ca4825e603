"""Whether a grammar allows a parse: the same test as `grammars.forms`, made quick for the parser's shapes."""

from __future__ import annotations

from functools import lru_cache

from grammars.contexts import tester
from grammars.cooccurrence import affix_part, cell_part, go_together, lexeme_part
from grammars.forms import allomorphs
from grammars.model import Affix, Cell, Names, Slot
from grammars.scoring.inventory import AffixShape, Inventory, StemShape

Shapes = tuple[AffixShape, ...]
"""The affixes on one side of a stem, from the stem outwards."""

_REMEMBERED = 1 << 15


class Allowed:
    def __init__(self, inventory: Inventory) -> None:
        self._inflectors, grammar = inventory.inflectors, inventory.grammar
        self._fold = lru_cache(maxsize=None)(grammar.orthography.normalize)
        affixes = [affix for slot in grammar.slots for affix in slot.affixes]
        parts: list[Affix | Cell] = [*affixes, *(cell for cls in inventory.classes for cell in cls.cells)]
        self._constrained = any(x.requires or x.excludes for x in parts)
        shapes = [shape for affix in affixes for shape in affix.allomorphs]
        self._tests = {id(x.when): tester(x.when, grammar.sets) for x in shapes if x.when}
        self._named = {name for shape in shapes for name in shape.lexemes}
        self._conditioned = {id(x): x for x in affixes if any(shape.condition for shape in x.allomorphs)}
        self._placed = lru_cache(maxsize=_REMEMBERED)(self._in_slots)
        self._given = lru_cache(maxsize=_REMEMBERED)(self._shapes_on)

    def _in_slots(self, class_id: str, shapes: Shapes, is_after: bool) -> list[list[int]] | None:
        """If a class's slots can hold some shapes in that order: for each, the conditioned affixes it may be.

        The list is empty for a shape that needs no condition.
        """
        inflector = self._inflectors[class_id]

        def placed(slots: tuple[Slot, ...], rest: Shapes) -> list[list[int]] | None:
            if not slots:
                return None if rest else []
            own: list[Affix] = [affix for slot, affix in rest[0].listings if slot is slots[0]] if rest else []
            if own and (outer := placed(slots[1:], rest[1:])) is not None:
                return [list(map(id, own)) if self._conditioned.keys() >= set(map(id, own)) else [], *outer]
            return None if slots[0].required else placed(slots[1:], rest)

        return placed(inflector.after if is_after else inflector.before[::-1], shapes)

    def _shapes_on(self, affix: int, names: Names, host: str) -> list[str]:
        forms = allomorphs(self._conditioned[affix], frozenset(names), lambda x: self._tests[id(x)](host))
        return list(map(self._fold, forms))

    def is_regular(self, stem: StemShape, before: Shapes, after: Shapes, by_sound: bool) -> bool:
        """Whether a stem's class has slots for some affixes and, `by_sound`, gives them these shapes."""
        if not stem.cell.takes_slots:
            return not (before or after)
        lexeme = stem.lexeme
        names = (lexeme.lemma, *lexeme.features) if lexeme.lemma in self._named else lexeme.features
        for row, is_after in ((before, False), (after, True)):
            if (placed := self._placed(stem.cls.id, row, is_after)) is None:
                return False
            host = stem.letters
            for shape, affixes in zip(row, placed, strict=True) if by_sound and any(placed) else ():
                if affixes and not any(shape.letters in self._given(x, names, host) for x in affixes):
                    return False
                host = host + shape.letters if is_after else shape.letters + host
        return True

    def go_together(self, stem: StemShape | None, before: Shapes, after: Shapes) -> bool:
        """Whether the grammar's `requires` and `excludes` allow some morphs in one word."""
        if not self._constrained:
            return True
        parts = [affix_part(*shape.listings[0]) for shape in before + after]
        return go_together([*parts, lexeme_part(stem.lexeme), cell_part(stem.cell)] if stem else parts)
