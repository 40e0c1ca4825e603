"""Which stems take which variant of a cell: `-s` after a vowel and `-es` after a consonant, `-lar` after `a`.

The sounds that are tried are a stem's last letter, its last vowel and its first letter. One of them decides
if it predicts the variant of nearly every word from the other words. Where none does, the variants stay free.
"""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from typing import NamedTuple, TypeVar

from grammars.contexts import Context
from grammars.spelling import Item

T = TypeVar("T")

_RIGHT = 0.9
_FEWEST = 6
"""A sound must predict this share of the words, of at least so many."""


class Sound(NamedTuple):
    of: Callable[[str], str]
    context: Callable[[Item], Context]


def sounds(stems: Collection[str], vowels: Collection[str]) -> Iterator[Sound]:
    """Those that a suffix may hear, and last the one that a prefix may."""
    yield Sound(lambda stem: stem[-1], lambda letters: Context((letters,)))
    others = Item(
        "letters", tuple(sorted({x for stem in stems for x in stem if x.isalpha()} - set(vowels))), "*"
    )
    if vowels and others.values:
        yield Sound(
            lambda stem: next((x for x in reversed(stem) if x in vowels), ""), lambda x: Context((x, others))
        )
    yield Sound(lambda stem: stem[0], lambda letters: Context((), (letters,)))


def conditions(stems: Mapping[T, Sequence[str]], vowels: Collection[str]) -> dict[T, Context | None] | None:
    """The context of each variant that some sound calls for, and None for the one that is used elsewhere.

    `stems` are those that each variant was seen with. A variant that is left out is irregular.
    """
    every = [stem for own in stems.values() for stem in own]
    if len(every) < _FEWEST:
        return None
    usual = max(stems, key=lambda variant: len(stems[variant]))
    best, found = _RIGHT * len(every), None
    for sound in sounds(every, vowels):
        seen: dict[str, Counter[T]] = defaultdict(Counter)
        for variant, own in stems.items():
            for stem in own:
                seen[sound.of(stem)][variant] += 1
        letters, right = defaultdict(list), 0
        for letter, counts in sorted(seen.items()):
            variant, count = counts.most_common(1)[0]
            # One word alone predicts nothing but the usual variant.
            right += count if count > 1 or variant == usual else 0
            if variant != usual and letter.isalpha():
                letters[variant].append(letter)
        if right > best:
            contexts = {
                variant: sound.context(Item("letters", tuple(own))) for variant, own in letters.items()
            }
            best, found = right, contexts | {usual: None}
    return found
