"""Whether a grammar allows a parse: the same test as `grammars.forms`, made quick for the parser's shapes."""

from __future__ import annotations

from collections import defaultdict
from functools import lru_cache
from itertools import islice, product

from grammars.contexts import tester
from grammars.cooccurrence import Part, affix_part, cell_part, go_together, lexeme_part
from grammars.forms import allomorphs
from grammars.limits import MAX_RESULTS
from grammars.model import Affix, Names, Slot
from grammars.scoring.inventory import AffixShape, Inventory, StemShape

Shapes = tuple[AffixShape, ...]
"""The affixes on one side of a stem, from the stem outwards."""
_Listing = tuple[int, Part]
"""An affix in a slot. The number is its identity if its shapes have conditions, and else 0."""
_Choices = tuple[tuple[Part, ...], ...]
"""The parts that each morph of a word may be."""

_REMEMBERED = 1 << 15


class Allowed:
    def __init__(self, inventory: Inventory) -> None:
        self._inflectors, grammar = inventory.inflectors, inventory.grammar
        self._fold = lru_cache(maxsize=None)(grammar.orthography.normalize)
        affixes = [affix for slot in grammar.slots for affix in slot.affixes]
        shapes = [shape for affix in affixes for shape in affix.allomorphs]
        self._tests = {id(x.when): tester(x.when, grammar.sets) for x in shapes if x.when}
        self._named = {name for shape in shapes for name in shape.lexemes}
        self._conditioned = {id(x): x for x in affixes if any(shape.condition for shape in x.allomorphs)}
        synonyms: dict[object, dict[Part, None]] = defaultdict(dict)
        for shape in inventory.affixes.values():
            synonyms[shape.side, shape.meaning].update(dict.fromkeys(affix_part(*x) for x in shape.listings))
        self._synonyms = {x: tuple(synonyms[x.side, x.meaning]) for x in inventory.affixes.values()}
        self._constrained = {x for x, parts in self._synonyms.items() if any(part.asked for part in parts)}
        self._placed = lru_cache(maxsize=_REMEMBERED)(self._in_slots)
        self._given = lru_cache(maxsize=_REMEMBERED)(self._shapes_on)

    def _in_slots(self, class_id: str, shapes: Shapes, is_after: bool) -> list[list[_Listing]] | None:
        """If a class's slots can hold some shapes in that order, the affixes that each may be."""
        inflector = self._inflectors[class_id]

        def placed(slots: tuple[Slot, ...], rest: Shapes) -> list[list[_Listing]] | None:
            if not slots:
                return None if rest else []
            own: list[Affix] = [affix for slot, affix in rest[0].listings if slot is slots[0]] if rest else []
            if own and (outer := placed(slots[1:], rest[1:])) is not None:
                return [
                    [(id(x) * (id(x) in self._conditioned), affix_part(slots[0], x)) for x in own],
                    *outer,
                ]
            return None if slots[0].required else placed(slots[1:], rest)

        return placed(inflector.after if is_after else inflector.before[::-1], shapes)

    def _shapes_on(self, affix: int, names: Names, host: str) -> list[str]:
        forms = allomorphs(self._conditioned[affix], frozenset(names), lambda x: self._tests[id(x)](host))
        return list(map(self._fold, forms))

    def _is_free(self, stem: StemShape | None, shapes: Shapes) -> bool:
        return self._constrained.isdisjoint(shapes) and not (
            stem and (stem.cell.requires or stem.cell.excludes)
        )

    def is_regular(self, stem: StemShape, before: Shapes, after: Shapes, by_sound: bool) -> bool:
        """Whether a stem's class has slots for some affixes and, `by_sound`, gives them these shapes."""
        if not stem.cell.takes_slots:
            return not (before or after)
        lexeme, chosen = stem.lexeme, []
        names = (lexeme.lemma, *lexeme.features) if lexeme.lemma in self._named else lexeme.features
        for row, is_after in ((before, False), (after, True)):
            if (placed := self._placed(stem.cls.id, row, is_after)) is None:
                return False
            host = stem.letters
            for shape, listings in zip(row, placed, strict=True) if by_sound else ():
                parts = [x for n, x in listings if not n or shape.letters in self._given(n, names, host)]
                if not parts:
                    return False
                chosen.append(parts)
                host = host + shape.letters if is_after else shape.letters + host
        return (
            self._is_free(stem, before + after) or not by_sound or _any_word(stem, tuple(map(tuple, chosen)))
        )

    def go_together(self, stem: StemShape | None, before: Shapes, after: Shapes) -> bool:
        """Whether `requires` and `excludes` allow some glosses in one word, in any of their shapes."""
        shapes = before + after
        return self._is_free(stem, shapes) or _any_word(stem, tuple([self._synonyms[x] for x in shapes]))


def _any_word(stem: StemShape | None, choices: _Choices) -> bool:
    return _any_agree((*choices, (lexeme_part(stem.lexeme),), (cell_part(stem.cell),)) if stem else choices)


@lru_cache(maxsize=_REMEMBERED)
def _any_agree(choices: _Choices) -> bool:
    return any(map(go_together, islice(product(*choices), MAX_RESULTS)))
