"""The lattice of candidate classes (Monson et al. 2004), which ParaMor calls the network of schemes.

Every cut of every word gives a candidate stem and suffix: `blames` is `b.lames`, ... `blame.s`, `blames.Ø`.
A scheme is a set of suffixes with all the stems that take every one of them. `e.es` has the stems `blam`
and `solv`; its parent `e.es.ed` keeps only `blam`; its neighbour to the right is `Ø.s`, and one of those to
the left is `me.mes`. There are exponentially many schemes, so each is made when a search reaches it.
"""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from itertools import chain
from typing import NamedTuple


class Scheme(NamedTuple):
    suffixes: frozenset[str]
    stems: frozenset[str]

    def __str__(self) -> str:
        return ".".join(suffix or "Ø" for suffix in sorted(self.suffixes))

    @property
    def words(self) -> set[str]:
        return {stem + suffix for stem in self.stems for suffix in self.suffixes}

    @property
    def last_letters(self) -> Counter[str]:
        """How many stems end in each letter. Variety is the sign of a morpheme boundary (Harris 1955)."""
        return Counter(stem[-1] for stem in self.stems)


class Network:
    """The schemes of a vocabulary in which each character is one letter. No stem is empty."""

    def __init__(self, words: Iterable[str], fewest_stems: int = 1) -> None:
        """A search that needs `fewest_stems` in a scheme is spared the suffixes that have fewer."""
        stems_of: dict[str, list[str]] = defaultdict(list)
        for word in words:
            for cut in range(1, len(word) + 1):
                stems_of[word[cut:]].append(word[:cut])
        self.stems_of = {
            suffix: frozenset(stems) for suffix, stems in stems_of.items() if len(stems) >= fewest_stems
        }
        self._suffixes_of: dict[str, list[str]] = defaultdict(list)
        for suffix, stems in self.stems_of.items():
            for stem in stems:
                self._suffixes_of[stem].append(suffix)

    def scheme(self, suffixes: Iterable[str]) -> Scheme:
        chosen = frozenset(suffixes)
        fewest, *others = sorted((self.stems_of.get(suffix, frozenset()) for suffix in chosen), key=len)
        return Scheme(chosen, fewest.intersection(*others))

    def bottom(self) -> list[Scheme]:
        """The schemes of one suffix, those with the most stems first."""
        ranked = sorted(self.stems_of.items(), key=lambda item: (-len(item[1]), item[0]))
        return [Scheme(frozenset([suffix]), stems) for suffix, stems in ranked]

    def parent_sizes(self, scheme: Scheme) -> Counter[str]:
        """For each suffix that could be added to a scheme, the number of stems that would be left."""
        sizes = Counter(chain.from_iterable(map(self._suffixes_of.__getitem__, scheme.stems)))
        for suffix in scheme.suffixes:
            sizes.pop(suffix, None)
        return sizes

    def parent(self, scheme: Scheme, suffix: str) -> Scheme:
        return Scheme(scheme.suffixes | {suffix}, scheme.stems & self.stems_of[suffix])

    def left(self, scheme: Scheme, letter: str) -> Scheme:
        """The scheme that cuts before `letter` in the stems that end with it."""
        return self.scheme(letter + suffix for suffix in scheme.suffixes)

    def rightwards(self, scheme: Scheme) -> Iterator[Scheme]:
        """The schemes that cut one letter later, two letters later, ... while all suffixes begin alike."""
        for cut in range(1, shared_start(scheme.suffixes) + 1):
            yield self.scheme(suffix[cut:] for suffix in scheme.suffixes)

    def share_a_stem(self, one: str, other: str) -> bool:
        return not self.stems_of[one].isdisjoint(self.stems_of[other])


def shared_start(suffixes: frozenset[str]) -> int:
    """How many letters all the suffixes begin with."""
    first, last = min(suffixes), max(suffixes)
    return next((place for place, letter in enumerate(first) if letter != last[place]), len(first))
