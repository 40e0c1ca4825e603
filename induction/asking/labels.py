"""The labels that a few typed letters may stand for: `3pl` is the likeliest one with `3` and `PL`.

The letters are cut into the starts of tags, in every way. Each way is tried on each label in use, which is
amended if it lacks a tag: `PL` takes the place of `SG`. So a label that nobody has typed can be found too.
Costs are in nats, and are added to those of the word's analyses.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import combinations
from math import log
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from grammars.features import FEATURES, PARTS_OF_SPEECH, dimension_of
from grammars.model import Tags
from induction.asking import universal

Costs = NDArray[np.float64]
"""One for each label in use."""

_START, _BY_MEANING, _ALREADY_SHOWN = 2.5, 1.0, 2.5
"""To read letters as the start of a tag; more if they start its meaning, or the best guess has it anyway."""
_UNUSED, _INVENTED = 1.0, 6.0
"""More for a standard tag that is not in use yet, and for each lower-case letter of an unknown tag."""
_REPLACE, _ADD, _REMOVE, _UNUSUAL = 1.5, 2.0, 1.0, 1.0
"""To amend a label; more for each tag that its part of speech has never had."""

_KEEP_FIRST, _KEEP, _SECOND_THOUGHT = 3.0, 1.0, 2.0
"""To lose the part of speech, or another tag, that the person passed over; and to read earlier letters in
another way than the screen did."""

_TAKE_BACK = 7.0
"""For a typed tag that later letters replace or remove."""

_BEAM = 6
"""So many ways to cut the letters are followed."""


class Hints(NamedTuple):
    """One reading of typed letters: the tags that are wanted and unwanted, and its cost with each label."""

    wanted: Tags
    unwanted: Tags
    costs: Costs


class Labels:
    """The labels in use, commonest first, and what they show of which tags go together."""

    def __init__(self, labels: Iterable[Tags], other_tags: Iterable[str] = ()) -> None:
        """`labels` has the tags of each answer, and `other_tags` those that only classes have."""
        counts = Counter(tags for tags in labels if tags)
        self.labels: list[Tags] = [*(tags for tags, _ in counts.most_common()), ()]
        self.numbers = {tags: number for number, tags in enumerate(self.labels)}
        self.shares: Costs = np.array([counts[tags] + 1 for tags in self.labels]) / (
            counts.total() + len(self.labels)
        )
        self._uses = Counter(tag for tags in counts.elements() for tag in tags)
        self.tags = list(dict.fromkeys([*(tag for tag, _ in self._uses.most_common()), *other_tags]))
        self._firsts = {tags[0] for tags in counts}
        self._before = {pair for tags in counts for pair in combinations(tags, 2)}
        is_universal = any("=" in tag or tag in universal.ONLY_ITS_OWN for tag in self.tags)
        standard = universal.TAGS if is_universal else [*FEATURES, *universal.TAGS * (not self.tags)]
        self.unused = [tag for tag in dict.fromkeys(standard) if tag not in self.tags]
        self._starting: dict[str, list[tuple[str, float]]] = {}
        self._wanting: dict[str, Costs] = {}

    def is_part_of_speech(self, tag: str) -> bool:
        """Whether a tag is one that labels begin with."""
        return tag in self._firsts or tag in PARTS_OF_SPEECH or tag in universal.PARTS_OF_SPEECH

    def starting(self, letters: str) -> list[tuple[str, float]]:
        """The tags that some letters may start, each with a cost: `pl` starts `PL` and `Number=Plur`."""
        if letters not in self._starting:
            found = [
                (tag, _START + extra + cost)
                for tags, extra in ((self.tags, 0.0), (self.unused, _UNUSED))
                for tag in tags
                if (cost := _fit(letters.casefold(), tag)) is not None
                and (len(letters) > 1 or not extra or cost < 0)
            ]
            self._starting[letters] = sorted(found, key=lambda pair: pair[1])
        return self._starting[letters]

    def extended(self, hints: Hints, shown: Tags, tag: str, is_wanted: bool) -> Hints | None:
        """Some hints and one more, from someone who sees the label `shown` and mends it from the left."""
        if not is_wanted:
            if tag not in shown:
                return None
            if tag in hints.wanted:
                return self.extended(self._without(hints, tag), shown, tag, is_wanted)
            # Someone who wanted another value of its feature would have typed that.
            gone = (tag, *(x for x in self.tags if self._same_feature(tag, x) and x not in hints.wanted))
            having = np.array([not set(gone).isdisjoint(label) for label in self.labels])
            kept = sum(self._cost_of_wanting(x) > 0 for x in shown if x != tag)
            return Hints(hints.wanted, hints.unwanted + gone, hints.costs + _REMOVE * having + _KEEP * kept)
        if tag in hints.wanted:
            return hints._replace(costs=hints.costs + _ALREADY_SHOWN)
        if rival := next((other for other in hints.wanted if self._same_feature(tag, other)), None):
            hints = self._without(hints, rival)
        costs = hints.costs + self._cost_of_wanting(tag) + _ALREADY_SHOWN * (tag in shown)
        for other in shown:
            if (
                other not in hints.wanted
                and self._precedes(other, tag)
                and not self._same_feature(tag, other)
            ):
                costs = costs + (self._cost_of_wanting(other) > 0) * (
                    _KEEP_FIRST if other == shown[0] else _KEEP
                )
        return Hints((*hints.wanted, tag), tuple(x for x in hints.unwanted if x != tag), costs)

    def _without(self, hints: Hints, tag: str) -> Hints:
        """Hints in which a later one takes back a wanted tag."""
        wanted = tuple(other for other in hints.wanted if other != tag)
        return Hints(wanted, hints.unwanted, hints.costs - self._cost_of_wanting(tag) + _TAKE_BACK)

    def tags_for(self, letters: str, is_whole: bool) -> list[tuple[str, float]]:
        """The tags that some letters may stand for, with costs. A whole typed word may also be a new tag."""
        if is_whole and letters not in self.tags:
            cost = _START + _UNUSED + 0.5 if is_spelt(letters) else _INVENTED * len(letters)
            return [*self.starting(letters), (letters, cost)]
        return self.starting(letters)

    def _same_feature(self, tag: str, other: str) -> bool:
        if {(tag, other), (other, tag)} & self._before:
            return False
        return (feature := self._feature(tag)) is not None and feature == self._feature(other)

    def _feature(self, tag: str) -> str | None:
        if "=" in tag:
            return tag.partition("=")[0]
        return "pos" if self.is_part_of_speech(tag) else dimension_of(tag)

    def _rival(self, tag: str, label: Tags) -> str | None:
        """The tag of a label that another would replace: one of its feature, or one that it has replaced."""
        if rival := next((other for other in label if self._same_feature(tag, other)), None):
            return rival
        if "=" in tag or self.is_part_of_speech(tag):
            return None
        apart = (x for x in label[1:] if not {(tag, x), (x, tag)} & self._before)
        # Tags of one feature have the same neighbours, in the same order.
        places = {(len(x), x.index(tag)) for x in self.labels if tag in x and x[:1] == label[:1]}
        return next((x for x in apart if (len(label), label.index(x)) in places), None)

    def _cost_of_wanting(self, tag: str) -> Costs:
        if tag not in self._wanting:
            rarity = -0.3 * log((self._uses[tag] + 1) / (self._uses.total() + 1))

            def cost(label: Tags) -> float:
                if tag in label:
                    return 0.0
                pairs = [(tag, x) for x in label[1:]] if self.is_part_of_speech(tag) else [(*label[:1], tag)]
                unusual = sum(pair not in self._before for pair in pairs)
                return (_REPLACE if self._rival(tag, label) else _ADD) + _UNUSUAL * unusual + rarity

            self._wanting[tag] = np.array(list(map(cost, self.labels)))
        return self._wanting[tag]

    def amended(self, label: Tags, hints: Hints) -> Tags:
        """A label with the wanted tags, each where it usually stands, and without the unwanted ones."""
        tags = [tag for tag in label if tag not in hints.unwanted]
        for tag in (tag for tag in hints.wanted if tag not in label):
            rival = self._rival(tag, tuple(tags))
            if rival and rival not in hints.wanted:
                tags[tags.index(rival)] = tag
            else:
                later = (place for place, other in enumerate(tags) if self._precedes(tag, other))
                tags.insert(next(later, len(tags)), tag)
        return tuple(tags)

    def _precedes(self, tag: str, other: str) -> bool:
        if (tag, other) in self._before or (other, tag) in self._before:
            return (tag, other) in self._before
        if "=" in tag and "=" in other:
            return tag.casefold() < other.casefold()
        return self.is_part_of_speech(tag) and not self.is_part_of_speech(other)


def _fit(start: str, tag: str) -> float | None:
    """What it costs to call a tag by some lower-case letters, or None if they are no start of it.

    `Mood=Imp` is `imp` or `m=i`, `Reflex=Yes` is `reflex`, and `Person[psor]=3` is `psor:3` or `3`.
    """
    name, _, value = tag.casefold().rpartition("=")
    if "=" in start:
        own_name, _, own_value = start.rpartition("=")
        return (
            ("[" in name) - 0.5
            if name and name.startswith(own_name) and value.startswith(own_value)
            else None
        )
    layer = name.partition("[")[2].rstrip("]")
    short = name if value == "yes" and name else f"{layer}:{value}" if layer else value
    if short.startswith(start):
        return -0.5 * (short == start)
    if value.startswith(start) and layer:
        return 1.0
    return _BY_MEANING if len(start) > 1 and FEATURES.get(tag, "").startswith(start) else None


def is_spelt(word: str) -> bool:
    """Whether a typed word is one tag being spelt out, and not the starts of several."""
    return word != word.lower() or "=" in word


class Search:
    """The readings of typed letters as labels of one word and lemma, kept for each start of the line."""

    def __init__(self, labels: Labels, prior: Costs, shown: Tags) -> None:
        """`prior` has the cost of each label for the word, and `shown` is the one that was on the screen."""
        self._labels, self._prior = labels, prior
        start = Hints((), (), np.zeros(len(prior)))
        self._beams: dict[Tags, list[tuple[Hints, Tags]]] = {(): [(start, shown)]}

    def ranked(self, words: Tags) -> Iterator[tuple[float, Tags, Tags]]:
        """The likeliest labels for some typed words: a cost, the label, and the tags that were typed."""
        for hints, _ in self._beam(words):
            costs = self._prior + hints.costs
            for number in np.argsort(costs, kind="stable")[:_BEAM].tolist():
                yield (
                    float(costs[number]),
                    self._labels.amended(self._labels.labels[number], hints),
                    hints.wanted,
                )

    def _beam(self, words: Tags) -> list[tuple[Hints, Tags]]:
        """The best ways to read some words, each with the label that it would put first."""
        if words not in self._beams:
            best: dict[object, tuple[Hints, Tags]] = {}
            for hints in sorted(self._readings(words), key=lambda x: float((x.costs + self._prior).min())):
                label = self._labels.labels[int((hints.costs + self._prior).argmin())]
                key = frozenset(hints.wanted), hints.unwanted
                best.setdefault(key, (hints, self._labels.amended(label, hints)))
                if len(best) == _BEAM:
                    break
            self._beams[words] = list(best.values())
        return self._beams[words]

    def _readings(self, words: Tags) -> Iterator[Hints]:
        """Each reading of the line up to some letter of its last word, with the rest as one more tag."""
        *earlier, word = words
        for cut in range(1 if is_spelt(word) else len(word)):
            letters = word[cut:].removeprefix("-")
            is_wanted = letters == word[cut:]
            tags = self._labels.tags_for(letters, is_wanted and not cut) if letters else []
            if letters and not tags:
                continue
            before = self._beam((*earlier, word[:cut]) if cut else tuple(earlier))
            if not letters:
                yield from (hints for hints, _ in before)
            for place, (hints, shown) in enumerate(before):
                for tag, cost in tags:
                    if more := self._labels.extended(hints, shown, tag, is_wanted):
                        yield more._replace(costs=more.costs + (cost + _SECOND_THOUGHT * (place > 0)))
