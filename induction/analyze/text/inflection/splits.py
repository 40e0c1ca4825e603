"""The ways to read each word as a prefix, a stem and a suffix, by the cuts that stage one finds likely.

Here an affix is all that stands on one side of the stem, such as `lerde`, and may be empty or several morphs.
"""

from __future__ import annotations

from collections.abc import Mapping
from copy import copy
from functools import cached_property
from itertools import pairwise

import numpy as np

from induction.analyze.given import Given
from induction.analyze.text.morphs.arcs import spans, stem_places
from induction.analyze.text.morphs.model import Morphs
from induction.analyze.text.parameters import Parameters
from induction.arrays import Floats, Ints, Mask, marked, members_of, numbered, runs, spread, total

BEFORE, AFTER = SIDES = 0, 1


class Splits:
    """A row for each split, stem by stem. Pairs of arrays have the side before the stem first."""

    def __init__(
        self,
        morphs: Morphs,
        counts: Floats,
        sides: tuple[bool, bool],
        given: Mapping[int, Given],
        parameters: Parameters,
    ) -> None:
        self.spelling = spelling = morphs.spelling
        self.morphs, self.sides, self._parameters = morphs, sides, parameters
        self.counts, self.sightings = counts, 1 + parameters.repetition * np.log(counts)
        """By word. Its sightings are how many independent uses its count is worth."""
        outer = np.array([spelling.starts, spelling.ends])
        self.roots: Ints = np.where(np.array(sides)[:, None], morphs.roots, outer)
        fixed = stem_places(spelling, given)
        self.given: Mask = fixed[AFTER] > 0
        start, end = spans(
            spelling, *(self._boundaries(side) if sides[side] else outer[side] for side in SIDES)
        )
        word = spelling.word[start]
        whole = end - start == spelling.lengths[word]
        stated = (start == fixed[BEFORE, word]) & (end == fixed[AFTER, word])
        kept = np.flatnonzero(whole | np.where(self.given[word], stated, end - start > 1))
        prints = spelling.fingerprints(start[kept], end[kept])
        order = np.argsort(prints, kind="stable")
        kept = kept[order]
        self.word, self.span = word[kept], np.array([start[kept], end[kept]])
        self.overruled: Mask = (self.given[word] & ~stated)[kept]
        """The whole words that a person has cut."""
        self.stem = runs(prints[order].view(np.int64))
        self.sizes = np.bincount(self.stem)
        """By stem."""
        self._stems = self.span[:, np.cumsum(self.sizes) - self.sizes]
        self._number_affixes()
        self._weigh_stems(parameters)

    def _outside(self, side: int, places: Ints) -> tuple[Ints, Ints]:
        """The piece between each place and one end of its word."""
        word = self.spelling.word[places]
        return (places, self.spelling.ends[word]) if side else (self.spelling.starts[word], places)

    def _boundaries(self, side: int) -> Ints:
        """The places where stage one cuts this word, or cuts the same letters off others, or one fewer.

        That one lets the theme vowel of `habla-ban` go with the ending. A place where other words' roots end
        counts for a little too, which finds endings that are too rare for stage one.
        """
        places, spelling = np.arange(len(self.spelling.word)), self.spelling
        start, end = self._outside(side, places)
        affix, cuts = numbered(spelling.fingerprints(start, end))[0], self.morphs.cuts[side]
        rest = numbered(spelling.fingerprints(*self._outside(1 - side, places)))[0]
        shared = total(rest[self.morphs.roots[side]], size=len(rest))[rest] > 2
        votes = np.maximum(cuts, shared * self._parameters.vote)
        least = 1 if side else max(1, len(self.counts) / 2000)
        nearly = total(affix, np.roll(votes, -1 if side else 1) * (end - start > 1)) > 3 * least
        return np.flatnonzero((start == end) | (cuts > 0.1) | ((total(affix, votes) > least) | nearly)[affix])

    def _number_affixes(self) -> None:
        pieces = [self._outside(side, self.span[side]) for side in SIDES]
        (before, heads), (after, tails) = (numbered(self.spelling.fingerprints(*own)) for own in pieces)
        self.affix = np.array([before, after + len(heads)])
        self.side = np.repeat(SIDES, [len(heads), len(tails)])
        """By affix, as are the next three."""
        self._affixes = np.hstack([np.array(pieces[BEFORE])[:, heads], np.array(pieces[AFTER])[:, tails]])
        self.letters = self._affixes[1] - self._affixes[0]
        self.inner = self.spelling.letters[np.where(self.side, self._affixes[0], self._affixes[1] - 1)]
        """Its letter next to the stem, or 0. Two affixes that differ in it show where the stem ends."""
        self.bare = [0, len(heads)]
        """The two empty affixes."""
        self.agreed: Floats = np.take_along_axis(self.morphs.cuts, self.span, 1) + (
            self.letters[self.affix] == 0
        )
        """Stage one's posterior for each of a split's cuts."""

    def _weigh_stems(self, parameters: Parameters) -> None:
        spelling, (start, end) = self.spelling, self._stems
        size = len(self.counts)
        scale = np.log(size**2 / spelling.lengths.sum())
        accidents = spelling.chance(start, end) + scale
        self.trust: Floats = 1 / (1 + np.exp(accidents + 1))
        """By stem: near 1 if it is too long for words to share by accident."""
        # A root is spelled once. Another lexeme that is built on it costs no more than `kinship`.
        relief = np.maximum(0, -parameters.kinship - spelling.chance(*self.morphs.roots) - scale)
        self.prior: Floats = (
            accidents
            + total(self.stem, relief[self.word]) / self.sizes
            - np.log(size)
            - parameters.lexeme_cost
        )
        last_two = numbered(spelling.fingerprints(np.maximum(end - 2, start), end))[0]
        self.edges = spelling.letters[start], spelling.letters[end - 1], last_two
        """By stem: its first letter, its last, and its last two."""

    def among(self, words: Mask) -> Splits:
        """The splits of some of the words. Stems and affixes keep their numbers."""
        rows, some = np.flatnonzero(words[self.word]), copy(self)
        for name in ("word", "span", "overruled", "stem", "affix", "agreed"):
            setattr(some, name, getattr(self, name)[..., rows])
        some.sizes = np.bincount(some.stem, minlength=len(self.sizes))
        some.chains, some.morphs_in = self.chains, self.morphs_in
        return some

    def of(self, stems: Ints) -> tuple[Ints, Ints]:
        """A pair for each split with one of some stems: which of them, and its row."""
        return members_of(self.sizes, stems)

    def find(self, span: Ints) -> Ints:
        """The row of each span, or -1."""
        keys, order = self._index
        wanted = span[BEFORE] * 256 + span[AFTER] - span[BEFORE]
        place = np.searchsorted(keys, wanted).clip(max=len(keys) - 1)
        return np.where(keys[place] == wanted, order[place], -1)

    @cached_property
    def _index(self) -> tuple[Ints, Ints]:
        keys = self.span[BEFORE] * 256 + self.span[AFTER] - self.span[BEFORE]
        order = np.argsort(keys)
        return keys[order], order

    @cached_property
    def affixes(self) -> list[str]:
        return self.spelling.pieces(*self._affixes)

    def outwards(self, affix: int) -> str:
        """An affix's side, and its letters from the stem outwards: `-erá` starts as `-er` does."""
        return f"{self.side[affix]}{self.affixes[affix][:: 1 if self.side[affix] else -1]}"

    @cached_property
    def chains(self) -> list[tuple[str, ...]]:
        """Each affix as morphs, in reading order: it is cut where stage one mostly cuts its words."""
        affix, weight = self.affix.ravel(), self.agreed.ravel() + 0.01
        start = np.append(self.spelling.starts[self.word], self.span[AFTER])
        owner, offset = spread((self.letters[affix] - 1).clip(0))
        firsts = np.cumsum(self.letters) - self.letters
        cuts = self.morphs.cuts.sum(0)[start[owner] + offset + 1] * weight[owner]
        votes = total(firsts[affix[owner]] + offset + 1, cuts, self.letters.sum())
        owner, offset = spread(self.letters)
        chosen = np.flatnonzero(votes > self._parameters.cut * total(affix, weight)[owner])
        inner: list[list[int]] = [[0] for _ in self.affixes]
        for number, cut in zip(owner[chosen].tolist(), offset[chosen].tolist(), strict=True):
            inner[number].append(cut)
        return [
            tuple([text[a:b] for a, b in pairwise([*own, len(text)]) if text])
            for text, own in zip(self.affixes, inner, strict=True)
        ]

    @cached_property
    def morphs_in(self) -> tuple[Ints, Ints]:
        """How many different morphs each affix has, and their numbers, affix by affix."""
        numbers: dict[tuple[int, str], int] = {}
        rows = [
            [numbers.setdefault((side, morph), len(numbers)) for morph in dict.fromkeys(chain)]
            for side, chain in zip(self.side.tolist(), self.chains, strict=True)
        ]
        return np.fromiter(map(len, rows), np.int64), np.array([x for row in rows for x in row], np.int64)

    def commonest(self, number: int) -> Mask:
        """The first so many words, and the given ones."""
        return marked(np.arange(min(number, len(self.counts))), len(self.counts)) | self.given
