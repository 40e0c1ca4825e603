"""The sounds beside which a shape of an affix is used, in the notation of a spelling rule's context.

`Back C* _` holds after a back vowel and any consonants, which is vowel harmony; `_ V` holds before a vowel.
An affix hears the letters as the grammar writes them, before any spelling rule, and inwards only, as far as
the stem's other end.
"""

from __future__ import annotations

import unicodedata
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import TypeVar

import regex

from grammars.errors import MorphError
from grammars.spelling import Item, LetterSet, context_pattern, parse_context

T = TypeVar("T")


@dataclass(frozen=True, slots=True)
class Context:
    """What must stand to the left of an affix, and to its right."""

    left: tuple[Item, ...] = ()
    right: tuple[Item, ...] = ()

    @classmethod
    def parse(cls, text: str, sets: Sequence[LetterSet] = ()) -> Context:
        try:
            left, right = parse_context(unicodedata.normalize("NFC", text), sets)
            if not left + right:
                raise ValueError("names no sounds: write it like V _ or _ {p,b}")
            if Item("boundary") in left + right:
                raise ValueError("has a +, but _ already stands at the boundary")
        except ValueError as cause:
            raise MorphError(f"The context {text!r} {cause}.") from None
        return cls(left, right)

    def __str__(self) -> str:
        return " ".join([*map(str, self.left), "_", *map(str, self.right)])

    @property
    def set_names(self) -> set[str]:
        return {item.values[0] for item in self.left + self.right if item.kind == "set"}


@lru_cache(maxsize=1 << 10)
def tester(context: Context, sets: tuple[LetterSet, ...]) -> Callable[[str], bool]:
    """A function that says whether some letters end in the left side and begin with the right."""
    left = regex.compile(rf"(?r){context_pattern(context.left, sets, left=True)}\Z")
    right = regex.compile(context_pattern(context.right, sets, left=False))
    return lambda letters: bool(left.match(letters) and right.match(letters))


def selected(options: Sequence[T], condition: Callable[[T], object], holds: Callable[[T], bool]) -> list[T]:
    """The Elsewhere Condition: the first option whose condition holds wins, with any that have the same one.

    Options with no condition are for where no other applies.
    """
    winner = next((condition(option) for option in options if condition(option) and holds(option)), None)
    return [option for option in options if (condition(option) or None) == winner]
