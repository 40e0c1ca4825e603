"""Which of the affixes that a class's words have are its cells, and with which tags.

An affix is labelled only as an answer shows it, or one of its allomorphs. It is a cell only if it is
productive: the `-gan` of `tengan`, beside everyone else's `-an`, belongs to that one verb.
"""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Sequence
from typing import NamedTuple

from grammars.model import Tags
from induction.analyze.lemmas.beliefs import Belief
from induction.build.variants import sounds

_SYNCRETIC, _LIKELY, _VARIANTS = 0.12, 0.25, 8
"""An affix takes its first tags if they are `_LIKELY`, and further ones that a `_SYNCRETIC` share of its
words have. Tags take so many `_VARIANTS`, besides those that were taught.
"""

_APART = 0.4
"""The stems of two allomorphs overlap less than this in some sound."""

_MINOR = 12
"""A variant is irregular if another has so many times its lexemes."""

_STACKING = 0.04
"""Where this share of a class's words have affixes that no other has, affixes stack, and one more is no
surprise.
"""

Affixes = tuple[str, str]
"""A prefix and a suffix."""


class Place(NamedTuple):
    tags: Tags
    affixes: Affixes


def _harmonise(one: str, other: str, vowels: Collection[str]) -> bool:
    """Whether two affixes differ only in their vowels."""
    pairs = zip(one, other, strict=False)
    return len(one) == len(other) and all(x == y or (x in vowels and y in vowels) for x, y in pairs)


def _are_alike(one: str, other: str, vowels: Collection[str]) -> bool:
    """Whether two affixes may be shapes of one: `lar` and `ler`, `dan` and `tan`, `s` and `es`."""
    if len(one) != len(other):
        return "" not in (one, other) and (one[1:] == other or one == other[1:])
    changes = [(x, y) for x, y in zip(one, other, strict=True) if x != y]
    consonants = sum(x not in vowels or y not in vowels for x, y in changes)
    return len(changes) < max(len(one), 1) and consonants <= (len(one) > 2)


def _overlap(ours: Iterable[str], theirs: Iterable[str]) -> float:
    """How much two samples have in common, from 0 to 1."""
    one, other = Counter(ours), Counter(theirs)
    return sum(min(count / one.total(), other[x] / other.total()) for x, count in one.items())


class Cells:
    """The cells of the words that have their lemmas' stems."""

    def __init__(
        self, forms: Sequence[tuple[Belief, Place]], citation: Affixes, vowels: Collection[str]
    ) -> None:
        self._forms, self._citation, self._vowels = forms, citation, vowels
        self._users: dict[Affixes, set[str]] = defaultdict(set)
        for belief, (_, (prefix, suffix)) in forms:
            self._users[prefix, suffix].add(belief.word[len(prefix) : len(belief.word) - len(suffix)])
        self._size = len({belief.lemma for belief, _ in forms})
        self._sounds = [sound.of for sound in sounds({belief.lemma for belief, _ in forms}, vowels)]
        self.labels = self._labels()
        """The place that each is kept as, best attested first."""
        variants = defaultdict(list)
        for place in dict.fromkeys(self.labels.values()):
            variants[place.tags].append(place)
        self.doubtful = self._doubtful(variants.pop((), []))
        """Unlabelled places that are likelier to come from a wrong lemma than from a rare form."""
        self.irregular = {place for own in variants.values() for place in self._irregular(own)}
        """Variants that are a few lexemes' own."""

    def _are_allomorphs(self, one: Affixes, other: Affixes) -> bool:
        """Whether two affixes are alike and in complementary distribution: `-ом` and `-ам` share stems."""
        if not (
            _are_alike(one[0][::-1], other[0][::-1], self._vowels)
            and _are_alike(one[1], other[1], self._vowels)
        ):
            return False
        ours, theirs = self._users[one], self._users[other]
        if one == other or 2 * len(ours & theirs) * self._size >= len(ours) * len(theirs):
            return one == other
        beside = self._sounds[:-1] if one[0] == other[0] else self._sounds[-1:]
        return any(_overlap(map(of, ours), map(of, theirs)) < _APART for of in beside)

    def _labels(self) -> dict[Place, Place]:
        weights: dict[Place, float] = defaultdict(float)
        shown: dict[Tags, set[Affixes]] = defaultdict(set)
        for belief, place in self._forms:
            weights[place] += belief.tag_chance
            if belief.is_shown:
                shown[place.tags].add(place.affixes)
        uses = Counter(place.affixes for _, place in self._forms)
        taught = {place for belief, place in self._forms if belief.taught}
        labels: dict[Place, Place] = {}
        best: dict[Affixes, Place] = {}
        variants: Counter[Tags] = Counter()
        for place in sorted(weights, key=lambda x: (not x.tags, -weights[x] - (x in taught), x)):
            tags, affixes = place
            if place in taught:
                # One lemma's odd tags, as those of `no` among the adverbs, are that word's own.
                is_kept = (
                    affixes != self._citation or affixes not in best or weights[place] > uses[affixes] / 30
                )
            else:
                least = max(_SYNCRETIC * uses[affixes], 1.5) if affixes in best else _LIKELY
                is_kept = (
                    weights[place] > least
                    and variants[tags] < _VARIANTS
                    and any(self._are_allomorphs(affixes, other) for other in shown[tags])
                )
            variants[tags] += is_kept
            if is_kept and tags:
                labels[place] = place
                best.setdefault(affixes, place)
        return labels | {x: best.get(x.affixes, Place((), x.affixes)) for x in weights if x not in labels}

    def _doubtful(self, unlabelled: Sequence[Place]) -> set[Place]:
        once = sum(len(users) == 1 for users in self._users.values())
        least = 0.0 if once > _STACKING * len(self._forms) else 1.0
        support: dict[Affixes, float] = defaultdict(float)
        for belief, place in self._forms:
            support[place.affixes] += 2 if belief.taught or belief.is_headword else belief.chance
        return {x for x in unlabelled if x.affixes != self._citation and support[x.affixes] <= least}

    def _irregular(self, variants: Sequence[Place]) -> list[Place]:
        sizes = {place: len(self._users[place.affixes]) for place in variants}
        usual = max(variants, key=sizes.__getitem__)
        # One lexeme shows no pattern, unless the other variants have hardly more.
        least = max(sizes[usual] / _MINOR, 2 * (sizes[usual] > min(3, self._size / 5)))
        regular = [x for x in variants if x == usual or x.affixes == self._citation or sizes[x] >= least]
        return [
            place
            for place in variants
            if not any(
                _harmonise("-".join(place.affixes), "-".join(x.affixes), self._vowels) for x in regular
            )
        ]
