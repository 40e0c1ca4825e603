"""Morphs that are shapes of one affix, and the sounds that each shape follows.

A shape hears the nearest vowel of what it is attached to, and the nearest letter. Vowels, and consonants, are
clustered by the shapes that follow them, and a shape is barred from the clusters that it is absent after.
Shapes are united if they look alike and are barred from each other's places: `lar` and `ler`, `ı` and `yı`.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterable, Mapping
from itertools import combinations
from typing import NamedTuple

import numpy as np

from grammars.contexts import Context
from grammars.model import Allomorph
from grammars.spelling import Item
from induction.analyze.text.parameters import Parameters
from induction.arrays import Floats, surprise

CONSONANTS = "Cons"
"""The name of the set that the contexts use."""

_VOWEL_KINDS, _CONSONANT_KINDS = 4, 2
"""Enough for two harmonies at once, and for one assimilation."""

Sounds = tuple[str, str]
"""The nearest vowel of a host, and its nearest letter."""


class _Place(NamedTuple):
    """The clusters that a shape may follow. Cluster 0 of the nearest letter is the vowels."""

    vowels: frozenset[int]
    letters: frozenset[int]


class Allomorphy:
    """For one side of the stem. `step` is 1 for suffixes and -1 for prefixes."""

    def __init__(
        self,
        seen: Mapping[tuple[str, Sounds], int],
        vowels: frozenset[str],
        step: int,
        parameters: Parameters,
    ) -> None:
        self._vowels, self._step = vowels, step
        self._uses: Counter[str] = Counter()
        for (morph, _), count in seen.items():
            self._uses[morph] += count
        morphs = [morph for morph, count in self._uses.most_common() if count > parameters.surprise]
        by_vowel, by_letter = (_table(morphs, seen, which) for which in (0, 1))
        self._vowel_kinds = _clusters({x: own for x, own in by_vowel.items() if x}, _VOWEL_KINDS)
        consonants = _clusters({x: own for x, own in by_letter.items() if x not in vowels}, _CONSONANT_KINDS)
        self._letter_kinds = [sorted(vowels), *consonants]
        allowed = (
            _allowed(
                np.array(
                    [sum((table[x] for x in kind if x in table), np.zeros(len(morphs))) for kind in kinds]
                )
                .reshape(len(kinds), len(morphs))
                .T,
                parameters,
            )
            for table, kinds in ((by_vowel, self._vowel_kinds), (by_letter, self._letter_kinds))
        )
        self._places = dict(zip(morphs, map(_Place, *allowed), strict=True))
        self._shapes = self._united()
        self.cited = {morph: shapes[0] for morph, shapes in self._shapes.items()}
        """The commonest shape of each common morph's affix."""

    def _apart(self, one: str, other: str) -> bool:
        ours, theirs = self._places[one], self._places[other]
        return (bool(ours.vowels) and ours.vowels.isdisjoint(theirs.vowels)) or ours.letters.isdisjoint(
            theirs.letters
        )

    def _change(self, one: str, other: str) -> frozenset[str] | None:
        """The first letters that differ, if two shapes differ only in vowels or only next to the host."""
        one, other = sorted((one[:: self._step], other[:: self._step]), key=len)
        if other[1:] == one:
            return frozenset(other[0])
        pairs = [{x, y} for x, y in zip(one, other, strict=False) if x != y]
        if len(one) == len(other) and (
            all(pair <= self._vowels for pair in pairs)
            or (one[1:] == other[1:] != "" and self._vowels.isdisjoint(pairs[0]))
        ):
            return frozenset(pairs[0])
        return None

    def _united(self) -> dict[str, list[str]]:
        """Pairs are united best first: by how common their change is, and how equal their uses."""
        uses, shapes = self._uses, {morph: [morph] for morph in self._places}
        pairs = {
            pair: change
            for pair in combinations(self._places, 2)
            if self._apart(*pair) and (change := self._change(*pair))
        }
        support: Counter[frozenset[str]] = Counter()
        for (_, rarer), change in pairs.items():
            support[change] += uses[rarer]
        for one, other in sorted(
            pairs, key=lambda pair: -support[pairs[pair]] * uses[pair[1]] / uses[pair[0]]
        ):
            if shapes[one] is not shapes[other] and all(
                self._apart(x, y) for x in shapes[one] for y in shapes[other]
            ):
                both = sorted(shapes[one] + shapes[other], key=lambda morph: (-uses[morph], morph))
                shapes |= dict.fromkeys(both, both)
        return shapes

    def allomorphs(self, cited: str, decode: Callable[[str], str]) -> tuple[Allomorph, ...]:
        """An affix's shapes with their contexts; none if it has one shape, which goes anywhere."""
        found = [
            Allomorph(decode(shape), Context(items, ()) if self._step > 0 else Context((), items[::-1]))
            for shape in self._shapes.get(cited, ())
            for items in self._contexts(self._places[shape], decode)
        ]
        return tuple(found)

    def _contexts(self, place: _Place, decode: Callable[[str], str]) -> list[tuple[Item, ...]]:
        """Each reads towards the affix."""

        def item(kinds: list[list[str]], numbers: Iterable[int]) -> Item:
            return Item("letters", tuple(sorted(decode(x) for number in numbers for x in kinds[number])))

        vowel, between = item(self._vowel_kinds, place.vowels), Item("set", (CONSONANTS,), "*")
        harmonic = len(place.vowels) < len(self._vowel_kinds)
        if len(place.letters) == len(self._letter_kinds):
            return [(vowel, between)] * harmonic
        consonants = place.letters - {0}
        consonant = (
            Item("set", (CONSONANTS,))
            if len(consonants) == len(self._letter_kinds) - 1
            else item(self._letter_kinds, consonants)
        )
        after_vowel = (vowel if harmonic else item(self._letter_kinds, [0]),)
        after_consonant = (vowel, between, consonant) if harmonic else (consonant,)
        return [after_vowel] * (0 in place.letters) + [after_consonant] * bool(consonants)


def _table(morphs: list[str], seen: Mapping[tuple[str, Sounds], int], which: int) -> dict[str, Floats]:
    """For each letter, how often each morph hears it."""
    rows, table = {morph: row for row, morph in enumerate(morphs)}, dict[str, Floats]()
    for (morph, sounds), count in seen.items():
        if morph in rows:
            table.setdefault(sounds[which], np.zeros(len(morphs)))[rows[morph]] += count
    return dict(sorted(table.items()))


def _clusters(columns: dict[str, Floats], most: int) -> list[list[str]]:
    """Agglomerative clustering that loses the least mutual information at each step (Brown et al. 1992)."""
    kinds, counts = [[letter] for letter in columns], np.array(list(columns.values()))

    def entropy(rows: Floats) -> Floats:
        return np.asarray(-(rows * np.log(rows / rows.sum(-1, keepdims=True) + 1e-12)).sum(-1))

    while len(kinds) > most:
        loss = entropy(counts[:, None] + counts) - entropy(counts)[:, None] - entropy(counts)
        np.fill_diagonal(loss, np.inf)
        one, other = sorted(divmod(int(loss.argmin()), len(kinds)))
        kinds[one] += kinds.pop(other)
        counts[one] += counts[other]
        counts = np.delete(counts, other, 0)
    return kinds


def _allowed(counts: Floats, parameters: Parameters) -> list[frozenset[int]]:
    """For each row, the columns that it is not absent from."""
    due = np.outer(counts.sum(1), counts.sum(0)) / max(1, counts.sum())
    absent = counts < parameters.absent * due
    believed = surprise((counts * absent).sum(1), (due * absent).sum(1), 1) > parameters.surprise
    return [frozenset(np.flatnonzero(row).tolist()) for row in ~(absent & believed[:, None])]
