"""The features from which the teacher chooses an affix's next letter.

They pair each *single* tag with the letters so far, so `-mos` in the present and `-aba` in the third person
give `-ábamos`. Others hear the host's last sounds in every affix alike.
"""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Iterator, Sequence
from itertools import combinations
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from induction.analyze.lemmas.hashing import key
from induction.build.labels import Label
from induction.build.sounds import Sounds

Keys = NDArray[np.uint64]
Ints = NDArray[np.int64]
Floats = NDArray[np.float32]

END, NO_LETTER = 0, 1
"""The symbols that end an affix, and that stand where there is nothing to copy."""

_MOST_TAGS_PAIRED = 7
"""The most tags of a label whose pairs are features."""


class _Kind(NamedTuple):
    value: float
    """A feature's value. The smaller it is, the more the decay holds its weights back."""
    is_exact: bool = False
    """False where it speaks only for an archiphoneme, and leaves it to the sounds to choose the letter."""


_SOUNDS, _CLASS = _Kind(1.0, True), _Kind(0.7, True)
_POSITION, _LABEL, _LABEL_AND_HOST = _Kind(0.7), _Kind(1.0), _Kind(0.7)
_TAG, _TAG_AND_HOST, _OTHER_TAG, _TWO_TAGS = _Kind(0.5), _Kind(0.2), _Kind(0.4), _Kind(0.3)


class Request(NamedTuple):
    """An affix that is wanted."""

    position: int
    """0 beside the stem, and then the slots outwards."""
    own: Label
    """The tags that it expresses."""
    others: Label
    """The word's other tags."""
    group: Hashable
    """The lexeme's class."""
    host: str
    """The letters inside it, ending with the nearest."""
    cited: str = ""
    """The affix that the lemma has in its place."""


class Symbols:
    """Numbers for the letters of some affixes, and for whatever else a feature sees."""

    def __init__(self, affixes: Iterable[str], sounds: Sounds) -> None:
        self.sounds, self.letters = sounds, ["", "", *sorted({x for affix in affixes for x in affix})]
        self._numbers: dict[Hashable, int] = {x: n for n, x in enumerate(self.letters) if x}
        neutral = sounds.classes.get("Neutral", frozenset())
        self.kinds = np.array([(x in sounds.vowel_signs) * (1 + (x not in neutral)) for x in self.letters])
        """For each letter: 0 for a consonant, 1 for a vowel that harmony may pass over, and else 2."""
        self.archiphonemes = np.array([ord(sounds.archiphonemes(x) or "\0") for x in self.letters], np.uint64)

    def number(self, thing: Hashable) -> int:
        return self._numbers.setdefault(thing if isinstance(thing, str) else (thing,), len(self._numbers) + 2)

    def strings(self) -> dict[int, str]:
        return {number: thing for thing, number in self._numbers.items() if isinstance(thing, str)}


class Spelling:
    """Some requests, each with the letters that have been spelled for it so far."""

    def __init__(self, requests: Sequence[Request], symbols: Symbols) -> None:
        number, sounds = symbols.number, symbols.sounds
        neutral = sounds.classes.get("Neutral", frozenset())
        self._symbols = symbols

        def heard(host: str) -> list[int]:
            vowels = [x for x in host if x in sounds.vowel_signs]
            harmonic = [x for x in vowels if x not in neutral]
            last = (
                host[-1:],
                host[-2:],
                host[-3:],
                host[-1:] in sounds.vowel_signs,
                str(min(len(vowels), 2)),
            )
            return [*map(number, (*last, host[-2:-1], "".join(vowels[-1:]), "".join(harmonic[-1:])))]

        hosts = {host: heard(host) for host in dict.fromkeys(x.host for x in requests)}
        labels = {x: place for place, x in enumerate(dict.fromkeys((x.own, x.others) for x in requests))}
        rows = [
            [
                x.position,
                number(x.own),
                number(x.group),
                *hosts[x.host][:5],
                number(x.own | x.others),
                *hosts[x.host][5:],
            ]
            for x in requests
        ]
        self.fixed = np.array(rows, np.uint64).T
        self.label = np.array([labels[x.own, x.others] for x in requests])
        self._tags = [
            padded([[number(tag) for tag in sorted(own)] for own, _ in labels]),
            padded([[number(tag) for tag in sorted(others)] for _, others in labels]),
            padded(
                [
                    [number(pair) for pair in combinations(sorted(own), 2)] * (len(own) <= _MOST_TAGS_PAIRED)
                    for own, _ in labels
                ]
            ),
        ]
        nothing = np.zeros(len(requests), np.uint64)
        # The affix so far, with its vowels hidden, its last letters, and the word's last sounds.
        self.state = np.array([*[nothing] * 5, self.fixed[3], *self.fixed[-3:]])
        cited = {x: [*map(number, x), END] for x in dict.fromkeys(x.cited for x in requests)}
        self._cited = padded([cited[x.cited] for x in requests])
        """What is left of the citation affix, while the affix so far is its start."""

    def keep(self, rows: NDArray[np.bool_] | Ints) -> None:
        self.fixed, self.state, self.label = self.fixed[:, rows], self.state[:, rows], self.label[rows]
        self._cited = self._cited[rows]

    @property
    def copies(self) -> Ints:
        """For each row, the letter that each kind of copy would be."""
        letters = np.array([self.state[5], self.state[7], self._cited[:, 0]], np.int64).T
        return np.where((letters > NO_LETTER) & (letters < len(self._symbols.kinds)), letters, NO_LETTER)

    def add(self, letters: Keys) -> None:
        whole, skeleton, one, two, _, last, _, vowel, harmonic = self.state
        is_cited = self._cited[:, 0] == letters
        self._cited = np.roll(self._cited, -1, axis=1) * is_cited[:, None]
        kind = self._symbols.kinds[letters]
        hidden = np.where(kind > 0, np.uint64(1), letters)
        self.state = np.array(
            [
                *(
                    key(whole + np.uint64(1), self._symbols.archiphonemes[letters]),
                    key(skeleton, hidden),
                    hidden,
                    key(one, hidden),
                    key(two, hidden),
                ),
                *(letters, last, np.where(kind > 0, letters, vowel), np.where(kind > 1, letters, harmonic)),
            ]
        )

    def features(self) -> tuple[Ints, Keys, Floats, NDArray[np.bool_]]:
        """For each feature of the next letter: its row, key and value, and whether it is exact."""
        found, every = [], np.arange(len(self.label))
        for number, (kind, tags, parts) in enumerate(self._templates()):
            rows, keys = every, key(np.full(len(every), number), *parts)
            if tags is not None:
                rows, column = np.nonzero(tags[self.label])
                keys = key(keys[rows], tags[self.label[rows], column])
            found.append(
                (rows, keys, np.full(len(rows), kind.value, np.float32), np.full(len(rows), kind.is_exact))
            )
        rows, keys, values, is_exact = (np.concatenate(column) for column in zip(*found, strict=True))
        return rows, keys, values, is_exact

    def _templates(self) -> Iterator[tuple[_Kind, Keys | None, tuple[Keys, ...]]]:
        """Each feature's kind, the tags that it is paired with, and what else it sees."""
        position, label, group, end1, end2, end3, is_open, syllables, whole_label = self.fixed[:9]
        whole, skeleton, one, two, three, last, before, vowel, harmonic = self.state
        own, others, pairs = self._tags
        started = (one > 0).astype(np.uint64)
        for seen in (
            (vowel,),
            (harmonic,),
            (vowel, one),
            (harmonic, one),
            (last, started),
            (last, before, started),
        ):
            yield _SOUNDS, None, seen
        yield _CLASS, None, (position, whole, group)
        for seen in ((skeleton, is_open), (whole, end1), (two,), (whole,), (whole, syllables)):
            yield _POSITION, None, (position, *seen)
        yield _CLASS, None, (position, label, whole, group)
        for seen in ((whole,), (skeleton,), (skeleton, group), (skeleton, is_open), (two,)):
            yield _LABEL, None, (position, label, *seen)
        for sound in (end1, end2, end3, vowel, harmonic, syllables):
            yield _LABEL_AND_HOST, None, (position, label, whole, sound)
        for seen in ((whole,), (skeleton,), (whole, group), (one,), (two,), (three,), (last, started)):
            yield _TAG, own, (position, *seen)
        for seen in ((whole, end1), (whole, end2), (skeleton, is_open)):
            yield _TAG_AND_HOST, own, (position, *seen)
        yield _LABEL, None, (position, whole_label, whole)
        for seen in ((label, skeleton), (skeleton,), (whole, syllables)):
            yield _OTHER_TAG, others, (position, *seen)
        for seen in ((whole,), (one,), (two,)):
            yield _TWO_TAGS, pairs, (position, *seen)


def padded(rows: Sequence[Sequence[int]]) -> Keys:
    table = np.zeros((len(rows), max(map(len, rows))), np.uint64)
    for row, own in zip(table, rows, strict=True):
        row[: len(own)] = own
    return table
