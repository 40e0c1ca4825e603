"""Templates of one cell that the stem's sounds choose between.

Tagalog has `nag-` only before a vowel, where `nag` never stands. The two have nearly the same letters and are
in complementary distribution, so they are variants of one cell, and their lexemes can share a class.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import partial

from grammars.contexts import Context, selected, tester
from grammars.processes import VOWELS, Alphabet
from grammars.spelling import Item, LetterSet
from grammars.template import Template
from induction.published.paradigms.classes.principal_parts import Filling

Variants = tuple[tuple[Template, Context | None], ...]
"""Templates with their contexts, and last the one for elsewhere."""

_CHANCE = 0.02
"""How unlikely it must be that a template keeps to a context by accident."""
_KEPT, _OWNED = 0.9, 2 / 3
"""The share of a template's stems that must be in its context, and the share of those there that take it."""
_LISTED = 3
"""The most letters that a context lists."""


def conditioned(fillings: Sequence[Filling], alphabet: Alphabet) -> Callable[[Filling], Variants]:
    """From one cell's fillings, a function from each to the variants of which it is the regular choice."""
    sets = (LetterSet(VOWELS, tuple(alphabet.vowels)),)
    stems: dict[Template, list[str]] = {}
    for template, stem in fillings:
        stems.setdefault(template, []).append(stem)
    groups: dict[Template, Variants] = {}
    for template in sorted(stems, key=lambda one: -len(stems[one])):
        found = (
            (other, context)
            for other in groups
            if _are_alike(template, other)
            for context in _contexts(stems[template], alphabet)
            if _is_complementary(tester(context, sets), stems[template], stems[other])
        )
        if pair := next(found, None):
            *before, elsewhere = groups[pair[0]]
            groups[pair[0]] = (*before, (template, pair[1]), elsewhere)
        else:
            groups[template] = ((template, None),)
    return partial(_variants, list(groups.values()), sets)


def _variants(groups: Iterable[Variants], sets: tuple[LetterSet, ...], filling: Filling) -> Variants:
    for group in groups:
        chosen = selected(group, lambda x: x[1], lambda x: bool(x[1] and tester(x[1], sets)(filling.stem)))
        if [template for template, _ in chosen] == [filling.template]:
            return group
    return ((filling.template, None),)


def _are_alike(one: Template, other: Template) -> bool:
    """Whether they copy alike, and add the same letters but for one, in whatever place: `ni-` and `-in-`."""
    ours, theirs = (
        Counter("".join([*x.literals, *(step.infix for step in x.processes)])) for x in (one, other)
    )
    copies = [[step for step in x.processes if not step.infix] for x in (one, other)]
    one_end = one.prefix == other.prefix or one.suffix == other.suffix
    return copies[0] == copies[1] and one_end and ((ours - theirs) + (theirs - ours)).total() <= 1


def _contexts(stems: Sequence[str], alphabet: Alphabet) -> Iterator[Context]:
    if alphabet.vowels:
        vowel = (Item("set", (VOWELS,)),)
        yield from (Context(right=vowel), Context(left=vowel))
    for end in (0, -1):
        letters = sorted({alphabet.split(stem)[end] for stem in stems})
        if len(letters) <= _LISTED:
            listed = (Item("letters", tuple(letters)),)
            yield Context(left=listed) if end else Context(right=listed)


def _is_complementary(holds: Callable[[str], bool], stems: Sequence[str], others: Sequence[str]) -> bool:
    inside, intruders = sum(map(holds, stems)), sum(map(holds, others))
    by_chance = ((inside + intruders) / (len(stems) + len(others))) ** max(0, inside - 1)
    return inside >= max(_KEPT * len(stems), _OWNED * (inside + intruders)) and by_chance < _CHANCE
