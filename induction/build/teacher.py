"""A model of affixes that guesses the ones which no answer has shown. The builder writes its guesses down.

It is a logistic regression that spells an affix a letter at a time, from the stem outwards. A letter's
features pair each *single* tag with the letters so far, so `-mos` in the present and `-aba` in the third
person give `-ábamos`. Others hear the host's last sounds in every affix alike, which is how harmony reaches
an affix that has been seen only once. Its few likeliest spellings are then ranked with the `channel` model.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Hashable, Iterator, Sequence
from itertools import combinations
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

from induction.analyze.lemmas.hashing import Table, key
from induction.arrays import highest, winners
from induction.build.channel import Channel, Placed
from induction.build.labels import Label
from induction.build.phonotactics import Phonotactics
from induction.build.sounds import Sounds
from induction.loglinear import dot, minimize, row_softmax, softmax

Keys = NDArray[np.uint64]
Ints = NDArray[np.int64]
Floats = NDArray[np.float32]

_END, _NO_LETTER = 0, 1
_COPIES = 3
"""A letter may also be scored as a copy: of the last letter, the last vowel, or the citation affix's next."""

_BEAM, _PRUNED = 5, 0.04
"""So many spellings of an affix are followed, each with at least this share of the likeliest one's chance."""

_SAYABLE = 1.5
"""How much it counts against a letter that the words of the language seldom have it after the last two."""

_CHANNEL = 0.5
"""The channel model's weight, beside the speller's."""

_DECAY = 0.1
_STEPS = 20
_MOST_TAGS_PAIRED = 7
"""The L2 penalty, the steps of L-BFGS, and the most tags of a label whose pairs are features."""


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


class _Spelling:
    """Some requests, each with the letters that have been spelled for it so far."""

    def __init__(self, requests: Sequence[Request], teacher: Teacher) -> None:
        number, sounds = teacher.number, teacher.sounds
        neutral = sounds.classes.get("Neutral", frozenset())
        self._teacher = teacher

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
            _padded([[number(tag) for tag in sorted(own)] for own, _ in labels]),
            _padded([[number(tag) for tag in sorted(others)] for _, others in labels]),
            _padded(
                [
                    [number(pair) for pair in combinations(sorted(own), 2)] * (len(own) <= _MOST_TAGS_PAIRED)
                    for own, _ in labels
                ]
            ),
        ]
        nothing = np.zeros(len(requests), np.uint64)
        # The affix so far, with its vowels hidden, its last letters, and the word's last sounds.
        self.state = np.array([*[nothing] * 5, self.fixed[3], *self.fixed[-3:]])
        cited = {x: [*map(number, x), _END] for x in dict.fromkeys(x.cited for x in requests)}
        self._cited = _padded([cited[x.cited] for x in requests])
        """What is left of the citation affix, while the affix so far is its start."""

    def keep(self, rows: NDArray[np.bool_] | Ints) -> None:
        self.fixed, self.state, self.label = self.fixed[:, rows], self.state[:, rows], self.label[rows]
        self._cited = self._cited[rows]

    @property
    def copies(self) -> Ints:
        """For each row, the letter that each kind of copy would be."""
        letters = np.array([self.state[5], self.state[7], self._cited[:, 0]], np.int64).T
        return np.where((letters > _NO_LETTER) & (letters < len(self._teacher.kinds)), letters, _NO_LETTER)

    def add(self, letters: Keys) -> None:
        whole, skeleton, one, two, _, last, _, vowel, harmonic = self.state
        is_cited = self._cited[:, 0] == letters
        self._cited = np.roll(self._cited, -1, axis=1) * is_cited[:, None]
        kind = self._teacher.kinds[letters]
        hidden = np.where(kind > 0, np.uint64(1), letters)
        self.state = np.array(
            [
                *(
                    key(whole + np.uint64(1), self._teacher.archiphonemes[letters]),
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


def _padded(rows: Sequence[Sequence[int]]) -> Keys:
    table = np.zeros((len(rows), max(map(len, rows))), np.uint64)
    for row, own in zip(table, rows, strict=True):
        row[: len(own)] = own
    return table


class Teacher:
    """Fitted to some affixes, each with its request and its weight."""

    def __init__(
        self, examples: Sequence[tuple[Request, str, float]], sounds: Sounds, phonotactics: Phonotactics
    ) -> None:
        """Affixes, hosts and the `phonotactics` are all read from the stem outwards."""
        self.sounds, self._phonotactics = sounds, phonotactics
        self._odds: dict[int, Floats] = {}
        self._letters = ["", "", *sorted({letter for _, affix, _ in examples for letter in affix})]
        self._numbers: dict[Hashable, int] = {x: n for n, x in enumerate(self._letters) if x}
        neutral = sounds.classes.get("Neutral", frozenset())
        self.kinds = np.array([(x in sounds.vowel_signs) * (1 + (x not in neutral)) for x in self._letters])
        """For each letter: 0 for a consonant, 1 for a vowel that harmony may pass over, and else 2."""
        self.archiphonemes = np.array(
            [ord(sounds.archiphonemes(x) or "\0") for x in self._letters], np.uint64
        )
        self._longest = max((len(affix) for _, affix, _ in examples), default=0)
        if self._longest:
            self._fit(examples)
            self._channel = Channel((*self._heard(x, affix), weight) for x, affix, weight in examples)

    def _heard(self, request: Request, affix: str) -> tuple[Placed, Label]:
        return (request.position, self.sounds.archiphonemes(affix)), request.own

    def number(self, thing: Hashable) -> int:
        """A number for anything that a feature sees. Those of the affixes' letters are their symbols."""
        return self._numbers.setdefault(thing if isinstance(thing, str) else (thing,), len(self._numbers) + 2)

    def _fit(self, examples: Sequence[tuple[Request, str, float]]) -> None:
        spelling = _Spelling([request for request, _, _ in examples], self)
        affixes = _padded([[*map(self.number, affix), _END] for _, affix, _ in examples])
        weights = np.array([weight for _, _, weight in examples], np.float32)
        steps, start = [], 0
        while len(affixes):
            letters = affixes[:, 0]
            rows, keys, values, is_exact = spelling.features()
            steps.append(
                (
                    rows + start,
                    keys,
                    values,
                    is_exact,
                    letters,
                    spelling.copies,
                    self._sayable(spelling),
                    weights,
                )
            )
            start, going = start + len(letters), letters != _END
            spelling.add(letters)
            spelling.keep(going)
            affixes, weights = affixes[going, 1:], weights[going]
        rows, keys, values, is_exact, letters, copies, sayable, weights = map(
            np.concatenate, zip(*steps, strict=True)
        )
        symbols = letters.astype(np.int64)
        self._keys = Table(keys)
        columns = self._keys.numbers
        # A feature has a weight only for the outcomes that it has been seen with.
        # Most have it for their archiphonemes, so that `ın` and `un` speak for `ün`.
        self._group = groups = self._groups()
        size, group_of = len(groups) + _COPIES, len(groups) - 1 - (groups[::-1] > 0).argmax(axis=0)
        first, is_copy = columns * size, (copies == symbols[:, None])[rows]
        seen = np.unique(
            np.concatenate(
                [
                    first + group_of[symbols[rows]],
                    (first + symbols[rows])[is_exact],
                    *(first[is_copy[:, n]] + len(groups) + n for n in range(_COPIES)),
                ]
            )
        )
        starts = np.searchsorted(seen, np.arange(len(self._keys.keys) + 1) * size)
        counts = np.diff(starts)[columns]
        parameters = np.repeat(starts[columns] - np.cumsum(counts) + counts, counts) + np.arange(counts.sum())
        outcomes = np.repeat(rows, counts) * size + seen[parameters] % size
        design = sparse.coo_array(
            (np.repeat(values, counts), (outcomes, parameters)), shape=(start * size, len(seen))
        )
        uses = np.bincount(columns, values * weights[rows])
        scale = (1 / np.sqrt(_DECAY + 0.1 * uses))[seen // size].astype(np.float32)
        events, transposed = np.arange(start), design.T

        def loss(point: Floats) -> tuple[float, Floats]:
            scaled = point * scale
            errors = self._chances((design @ scaled).reshape(start, size), copies, sayable)
            value = _DECAY / 2 * dot(scaled, scaled) - dot(weights, np.log(errors[events, symbols]))
            errors[events, symbols] -= 1
            errors *= weights[:, None]
            by_outcome = np.hstack([errors @ groups.T, errors[events[:, None], copies]])
            return value, (transposed @ by_outcome.ravel() + _DECAY * scaled) * scale

        fitted = minimize(loss, np.zeros(len(seen), np.float32), _STEPS, 2e-3) * scale
        self._weights = sparse.csr_array(
            (fitted, seen % size, starts), (len(self._keys.keys), size)
        ).toarray()

    def _sayable(self, spelling: _Spelling) -> Floats:
        """For each row, what the word's last two letters add to the score of each next one."""
        last, before = spelling.state[5:7]
        pairs, rows = np.unique(before << np.uint64(32) | last, return_inverse=True)
        if new := [pair for pair in pairs.tolist() if pair not in self._odds]:
            things = {number: thing for thing, number in self._numbers.items() if isinstance(thing, str)}
            for pair in new:
                odds = self._phonotactics.odds(things[pair >> 32], things[pair & 0xFFFFFFFF], self._letters)
                odds[_END] = 0
                self._odds[pair] = (_SAYABLE * odds.clip(-6, 0)).astype(np.float32)
        return np.array([self._odds[pair] for pair in pairs.tolist()])[rows]

    def _chances(self, scores: Floats, copies: Ints, sayable: Floats) -> Floats:
        """The chance of each letter, from the scores of letters, of archiphonemes and of copies."""
        letters, every = scores[:, :-_COPIES] @ self._group + sayable, np.arange(len(scores))
        for kind in range(_COPIES):
            letters[every, copies[:, kind]] += scores[:, kind - _COPIES]
        letters[:, _NO_LETTER] = -np.inf
        return row_softmax(letters)

    def _groups(self) -> Floats:
        """A row for each symbol alone, and then one for each set of letters that alternate."""
        shared = [x for x, n in Counter(self.archiphonemes[2:].tolist()).items() if n > 1]
        rows = [self.archiphonemes == x for x in shared]
        return np.vstack([np.eye(len(self._letters)), *rows]).astype(np.float32)

    def guess(self, requests: Sequence[Request]) -> list[tuple[str, float]]:
        """The likeliest affix for each request, and its chance."""
        if not self._longest or not requests:
            return [("", 1.0)] * len(requests)
        distinct = list(dict.fromkeys(requests))
        owner, affixes, chances = self._likeliest(distinct)
        heard = [self._heard(distinct[x], affix) for x, affix in zip(owner.tolist(), affixes, strict=True)]
        shares = softmax(np.log(chances) + _CHANNEL * self._channel.scores(heard), owner)
        chances = np.minimum(chances, shares)
        found = {distinct[owner[x]]: (affixes[x], float(chances[x])) for x in winners(owner, shares)}
        return [found[request] for request in requests]

    def _likeliest(self, requests: Sequence[Request]) -> tuple[Ints, list[str], NDArray[np.float64]]:
        """A beam search: some affixes, each with the number of its request and its chance."""
        spelling, owner = _Spelling(requests, self), np.arange(len(requests))
        spelled, chances = np.zeros((len(requests), self._longest + 2), np.int64), np.ones(len(requests))
        best, done = np.zeros(len(requests)), []
        for place in range(self._longest + 2):
            rows, keys, values, _ = spelling.features()
            columns = self._keys.find(keys)
            known = columns >= 0
            shape = (len(owner), len(self._keys.keys))
            features = sparse.coo_array((values[known], (rows[known], columns[known])), shape=shape)
            onward = (
                self._chances(features @ self._weights, spelling.copies, self._sayable(spelling))
                * chances[:, None]
            )
            done.append((owner, spelled, onward[:, _END].copy()))
            np.maximum.at(best, owner, onward[:, _END])
            onward[:, _END] = 0
            least = _PRUNED * np.maximum(best, highest(owner, onward.max(axis=1), len(requests)))
            rows, letters = np.nonzero(onward > least[owner, None])
            order = np.lexsort((-onward[rows, letters], owner[rows]))
            ranked = owner[rows[order]]
            kept = order[np.arange(len(order)) - np.searchsorted(ranked, ranked) < _BEAM]
            if not len(kept):
                break
            rows, letters = rows[kept], letters[kept]
            owner, spelled, chances = owner[rows], spelled[rows], onward[rows, letters]
            spelled[:, place] = letters
            spelling.keep(rows)
            spelling.add(letters.astype(np.uint64))
        owner, spelled, chances = map(np.concatenate, zip(*done, strict=True))
        kept = np.flatnonzero(chances >= _PRUNED * best[owner])
        affixes = ["".join([self._letters[x] for x in row if x]) for row in spelled[kept].tolist()]
        return owner[kept], affixes, chances[kept]
