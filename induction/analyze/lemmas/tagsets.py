"""The sets of tags that a word may have: those of the answers, and others that follow from them by analogy.

If `N;SG;NOM`, `N;PL;NOM` and `N;SG;LOC` have been given, `N;PL;LOC` is a cell too. Where affixes stack, most
cells are never asked about.
"""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from itertools import accumulate, combinations, permutations

import numpy as np

from grammars.model import Tags
from induction.analyze.lemmas import parameters
from induction.analyze.lemmas.hashing import Floats, Ints
from induction.analyze.lemmas.kinds import part_of_speech
from induction.analyze.lemmas.network import Matrix

_Pairs = set[tuple[str, ...]]
_Change = tuple[frozenset[str], frozenset[str]]
"""The tags that go, and those that come."""


class Tagsets:
    """The answers' sets, commonest first, and then the composed ones, best supported first."""

    def __init__(self, answers: Sequence[Tags]) -> None:
        given = Counter(answers).most_common()
        models = [tags for tags, _ in given[: parameters.MODEL_SETS]]
        known = {frozenset(tags) for tags, _ in given}
        composed = _composed(models, known)[: int(parameters.COMPOSED * len(given))]
        self.sets: list[Tags] = [tags for tags, _ in (*given, *composed)]
        self.counts: Floats = np.array([count for _, count in given] + [0.0] * len(composed))
        self.support: Floats = np.array([0.0] * len(given) + [support for _, support in composed])
        """By set: the answers that have it, and the analogies that compose it."""
        self.numbers = {tags: number for number, tags in enumerate(self.sets)}
        self.tags = list(dict.fromkeys(tag for tags in self.sets for tag in tags))
        places = {tag: place for place, tag in enumerate(self.tags)}
        self.members: Matrix = np.zeros((len(self.sets), len(self.tags)), np.float32)
        """Which tags each set has."""
        for number, tags in enumerate(self.sets):
            self.members[number, [places[tag] for tag in tags]] = 1
        parts = list(map(part_of_speech, self.sets))
        self.parts = list(dict.fromkeys(parts))
        self.part: Ints = np.array([self.parts.index(part) for part in parts])
        """By set, the number of its part of speech."""


def _composed(models: Sequence[Tags], known: set[frozenset[str]]) -> list[tuple[Tags, float]]:
    by_part = defaultdict(list)
    for tags in models:
        by_part[part_of_speech(tags)].append(tags)
    found = [
        (tags, support)
        for part, own in by_part.items()
        for tags, support in _analogies(own, known)
        if part_of_speech(tags) == part
    ]
    return sorted(found, key=lambda pair: (-pair[1], pair[0]))


def _analogies(models: Sequence[Tags], known: set[frozenset[str]]) -> Iterator[tuple[Tags, float]]:
    """New sets of one part of speech, each with its support, which halves for two tags that never met."""
    sets = {frozenset(tags): tags for tags in models}
    changes: Counter[_Change] = Counter(
        change
        for one, other in permutations(sets, 2)
        if max(map(len, change := (one - other, other - one))) <= parameters.LARGEST_CHANGE
    )
    precedes: _Pairs = {pair for tags in models for pair in combinations(tags, 2)}
    rivals = {(*gone, *come) for gone, come in changes if len(gone) == len(come) == 1}
    support: Counter[frozenset[str]] = Counter()
    sources: dict[frozenset[str], Tags] = {}
    for (gone, come), count in changes.items():
        for own, tags in sets.items():
            if gone <= own and come.isdisjoint(own) and (new := own - gone | come) and new not in known:
                support[new] += count
                sources.setdefault(new, tags)
    for new, count in support.most_common(4 * len(models)):
        strangers = [x for x in combinations(sorted(new), 2) if x not in precedes and x[::-1] not in precedes]
        if not any(pair in rivals or _one_feature(*pair) for pair in strangers):
            yield _in_order(new, sources[new], precedes, rivals), count / 2 ** len(strangers)


def _one_feature(one: str, other: str) -> bool:
    return "=" in one and one.partition("=")[0] == other.partition("=")[0]


def _in_order(tags: frozenset[str], model: Tags, precedes: _Pairs, rivals: _Pairs) -> Tags:
    """The model's tags keep their order. Each other goes where the answers have it, or have its rivals."""
    ordered = [tag for tag in model if tag in tags]
    for tag in sorted(tags.difference(model)):
        alike = [(tag, 100), *((other, 1) for one, other in rivals if one == tag)]
        later = (sum(n * (((x, y) in precedes) - ((y, x) in precedes)) for y, n in alike) for x in ordered)
        votes = list(accumulate(later, initial=0))
        ordered.insert(votes.index(max(votes)), tag)
    return tuple(ordered)
