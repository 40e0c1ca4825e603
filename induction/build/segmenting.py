"""Words as rows of affixes: those that were seen, and those that the teacher adds where none was."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import product
from math import prod
from typing import NamedTuple

from induction.build.labels import Label, Labels
from induction.build.letter_features import Request
from induction.build.positions import Ending, find_positions
from induction.build.sounds import Sounds
from induction.build.stems import Affixes, Cut, Stemmer
from induction.build.teacher import Teacher

PREFIX, SUFFIX = 0, 1
SIDES = (PREFIX, SUFFIX)

_CREDIBLE = 0.6
"""An ending takes part in finding slots if it has this much weight."""

_MOST_EXAMPLES = 2500
"""The teacher is fitted to so many of the weightiest affixes."""

_PREDICTED = 0.6
"""The weight of an affix that the teacher is certain of."""


class Kind(NamedTuple):
    """What the lexemes of one class share."""

    citation: Affixes
    inherent: Label
    variety: int = 0
    """Tells apart classes that only their affixes do."""


class Segmented(NamedTuple):
    """A word. On each side it has an affix beside the stem and one for each slot, any of them empty."""

    kind: Kind
    label: Label
    stem: str
    affixes: tuple[tuple[str, ...], tuple[str, ...]]
    weight: float
    chances: tuple[tuple[float, ...], tuple[float, ...]] = ((), ())
    """For a word that the teacher guessed, the chance of each affix."""

    def evidence(self, side: int, position: int) -> float:
        """How much one affix counts. A guess counts for little unless it is likelier than not."""
        if not self.chances[side]:
            return self.weight
        chance = self.chances[side][position] * (1 if position else self.chances[1 - side][0])
        return _PREDICTED * (0.05 * chance + max(2 * chance - 1, 0))

    @property
    def letters(self) -> str:
        return "".join((*self.affixes[PREFIX][::-1], self.stem, *self.affixes[SUFFIX]))

    def host(self, side: int, position: int) -> str:
        """The letters that an affix hears."""
        inner = self.affixes[side][:position]
        return self.stem + "".join(inner) if side == SUFFIX else "".join(inner[::-1]) + self.stem

    def fused(self, counts: Sequence[int]) -> Segmented:
        """The word with so many slots on each side made one with the affix beside the stem."""
        before, after = self.affixes
        inner = "".join(before[counts[0] :: -1]), "".join(after[: counts[1] + 1])
        affixes = (inner[0], *before[counts[0] + 1 :]), (inner[1], *after[counts[1] + 1 :])
        first, second = (
            x and (prod(x[: n + 1]), *x[n + 1 :]) for x, n in zip(self.chances, counts, strict=True)
        )
        return self._replace(affixes=affixes, chances=(first, second))


def _outwards(letters: str, side: int) -> str:
    return letters if side == SUFFIX else letters[::-1]


def _ending(kind: Kind, cut: Cut, side: int, sounds: Sounds, stemmer: Stemmer) -> Ending:
    affix = (cut.prefix, cut.suffix)[side]
    places = (
        stemmer.places(affix) if side == SUFFIX else [len(affix) - x for x in stemmer.places(affix)[::-1]]
    )
    is_short = sounds.vowel_signs.isdisjoint(cut.shape)
    outwards = _outwards(affix, side)
    after_vowel = tuple([x in sounds.vowel_signs for x in cut.shape[-side] + outwards])
    return Ending(
        cut.label or Label(),
        (kind.citation, is_short),
        sounds.archiphonemes(outwards),
        tuple(places),
        after_vowel,
    )


def _allomorphs(cuts: Sequence[tuple[Kind, Cut]]) -> Iterator[list[str]]:
    """The credible affixes of each cell that has several words."""
    shapes: dict[tuple[int, Kind, Label | None], dict[str, float]] = defaultdict(lambda: defaultdict(float))
    for (kind, cut), side in product(cuts, SIDES):
        shapes[side, kind, cut.label][_outwards((cut.prefix, cut.suffix)[side], side)] += cut.analysis.weight
    return ([x for x in own if own[x] >= _CREDIBLE] for own in shapes.values() if sum(own.values()) > 1.5)


@dataclass(frozen=True)
class Segmentation:
    """The slots of one part of speech, and its labelled words cut into them."""

    slots: Sequence[Sequence[Label]]
    """For each side, the tags of each slot from the stem outwards."""
    words: Sequence[Segmented]
    _sounds: Sounds
    _uncut: Sequence[Segmented]
    """With the rare words too, whose endings took no part in finding the slots."""

    @classmethod
    def whole(cls, cuts: Sequence[tuple[Kind, Cut]], sounds: Sounds) -> Segmentation:
        """With no slots."""
        words = [
            Segmented(kind, x.label or Label(), x.shape, ((x.prefix,), (x.suffix,)), x.analysis.weight)
            for kind, x in cuts
        ]
        return cls(((), ()), words, sounds, words)

    @classmethod
    def of(
        cls, cuts: Sequence[tuple[Kind, Cut]], labels: Labels, sounds: Sounds, stemmer: Stemmer
    ) -> Segmentation:
        """With the slots that the words show."""
        sounds.hear_alternations(_allomorphs(cuts))
        lexical, whole = frozenset().union(*(kind.inherent for kind, _ in cuts)), cls.whole(cuts, sounds)
        slots, starts = [], []
        for side in SIDES:
            endings = [_ending(kind, cut, side, sounds, stemmer) for kind, cut in cuts]
            weights: dict[Ending, float] = defaultdict(float)
            for ending, word in zip(endings, whole.words, strict=True):
                weights[ending] += word.weight
            credible = sorted(
                (x for x in weights if weights[x] >= _CREDIBLE), key=lambda x: -min(weights[x], 2)
            )
            is_whole = labels.is_ordered or (side == SUFFIX and stemmer.at_marks)
            found = find_positions(credible, {} if is_whole else labels.certain_features, lexical)
            slots.append(found.slots)
            starts.append([found.cuts.get(x) if found.slots else [] for x in endings])
        words = [
            word._replace(affixes=(_pieces(word, before, PREFIX), _pieces(word, after, SUFFIX)))
            for word, before, after in zip(whole.words, *starts, strict=True)
            if before is not None and after is not None
        ]
        return cls(slots, words, sounds, whole.words)

    def fused(self, counts: Sequence[int]) -> Segmentation:
        """With so many slots on each side made one with the affix beside the stem."""
        slots = [own[count:] for own, count in zip(self.slots, counts, strict=True)]
        words = [word.fused(counts) for word in self.words] if any(slots) else self._uncut
        return replace(self, slots=slots, words=words)

    def _request(self, word: Segmented, side: int, position: int) -> Request:
        slots = self.slots[side]
        own = word.label & slots[position - 1] if position else word.label.difference(*slots)
        group = (word.kind.citation, word.kind.variety and word.kind)
        host, cited = word.host(side, position), word.kind.citation[side] * (not position)
        return Request(position, own, word.label - own, group, _outwards(host, side), _outwards(cited, side))

    def _teacher(self, side: int, seen: Sequence[Segmented]) -> Teacher:
        alike: dict[tuple[Request, str], list[tuple[Request, float]]] = defaultdict(list)
        for word in seen:
            for position, affix in enumerate(word.affixes[side]):
                request = self._request(word, side, position)
                if request.own or not position:
                    vowels = [x for x in request.host if x in self._sounds.vowel_signs]
                    key = request._replace(
                        host=request.host[-2:] + "".join(vowels[-1:]) + "." * (len(vowels) > 1)
                    )
                    alike[key, _outwards(affix, side)].append((request, word.weight))
        examples = [
            (max(own, key=lambda x: x[1])[0], affix, min(weight := sum(x for _, x in own), weight**0.5))
            for (_, affix), own in alike.items()
        ]
        examples.sort(key=lambda example: -example[2])
        return Teacher(
            [x for x in examples[:_MOST_EXAMPLES] if x[2] > 0.02],
            self._sounds,
            self._sounds.phonotactics[side],
        )

    def predicted(
        self, wanted: Iterable[tuple[Kind, Label, str]], seen: Sequence[Segmented]
    ) -> list[Segmented]:
        """The likeliest word for each class, label and stem, after the `seen` ones, and its chance."""
        words = [Segmented(kind, label, stem, ((), ()), 1.0) for kind, label, stem in wanted]
        for side in SIDES:
            teacher = self._teacher(side, seen if any(any(x.affixes[side]) for x in seen) else ())
            for position in range(len(self.slots[side]) + 1):
                requests = [self._request(word, side, position) for word in words]
                guesses = iter(teacher.guess([x for x in requests if x.own or not position]))
                words = [
                    _with(word, side, *(next(guesses) if request.own or not position else ("", 1.0)))
                    for word, request in zip(words, requests, strict=True)
                ]
        return words if seen else []


def _with(word: Segmented, side: int, outwards: str, chance: float) -> Segmented:
    (before, after), affix = word.affixes, _outwards(outwards, side)
    affixes = (before, (*after, affix)) if side == SUFFIX else ((*before, affix), after)
    first, second = word.chances
    chances = (first, (*second, chance)) if side == SUFFIX else ((*first, chance), second)
    return Segmented(word.kind, word.label, word.stem, affixes, word.weight * chance, chances)


def _pieces(word: Segmented, starts: Sequence[int], side: int) -> tuple[str, ...]:
    letters = _outwards(word.affixes[side][0], side)
    bounds = zip((0, *starts), (*starts, len(letters)), strict=True)
    return tuple([_outwards(letters[start:end], side) for start, end in bounds])


def representatives(stems: Mapping[str, float], sounds: Sounds, sides: Sequence[int]) -> list[str]:
    """One stem for each way of beginning or ending that some stems have, the commonest way first."""
    ways: dict[tuple[str, ...], list[str]] = defaultdict(list)
    for stem in sorted(stems, key=lambda stem: -stems[stem]):
        vowels = [x for x in stem if x in sounds.vowel_signs]
        for side in sides:
            ways[(stem[-1], *vowels[-1:], "") if side == SUFFIX else (stem[0] * (1 + bool(vowels)),)].append(
                stem
            )
    ranked = sorted(ways.values(), key=lambda own: -sum(map(stems.__getitem__, own)))
    rounds = (own[place] for place in range(3) for own in ranked if place < len(own))
    return list(dict.fromkeys(rounds))
