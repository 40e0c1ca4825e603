"""A model of affixes that guesses the ones which no answer has shown. The builder writes its guesses down.

It is a logistic regression that spells an affix a letter at a time, from the stem outwards, and shuns
sequences that the language lacks. Its few likeliest spellings are then ranked with the `channel` model.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

from induction.analyze.lemmas.hashing import Table
from induction.arrays import highest, winners
from induction.build.channel import Channel, Placed
from induction.build.labels import Label
from induction.build.letter_features import END, NO_LETTER, Floats, Ints, Request, Spelling, Symbols, padded
from induction.build.phonotactics import Phonotactics
from induction.build.sounds import Sounds
from induction.loglinear import dot, minimize, row_softmax, softmax

_COPIES = 3
"""A letter may also be scored as a copy: of the last letter, the last vowel, or the citation affix's next."""

_BEAM, _PRUNED = 5, 0.04
"""So many spellings of an affix are followed, each with at least this share of the likeliest one's chance."""

_SAYABLE = 1.5
"""How much it counts against a letter that the words of the language seldom have it after the last two."""

_CHANNEL = 0.5
"""The channel model's weight, beside the speller's."""

_DECAY, _STEPS = 0.1, 20
"""The L2 penalty, and the steps of L-BFGS."""


class Teacher:
    """Fitted to some affixes, each with its request and its weight."""

    def __init__(
        self, examples: Sequence[tuple[Request, str, float]], sounds: Sounds, phonotactics: Phonotactics
    ) -> None:
        """Affixes, hosts and the `phonotactics` are all read from the stem outwards."""
        self.sounds, self._phonotactics = sounds, phonotactics
        self._odds: dict[int, Floats] = {}
        self._symbols = Symbols((affix for _, affix, _ in examples), sounds)
        self._longest = max((len(affix) for _, affix, _ in examples), default=0)
        if self._longest:
            self._fit(examples)
            self._channel = Channel((*self._heard(x, affix), weight) for x, affix, weight in examples)

    def _heard(self, request: Request, affix: str) -> tuple[Placed, Label]:
        return (request.position, self.sounds.archiphonemes(affix)), request.own

    def _fit(self, examples: Sequence[tuple[Request, str, float]]) -> None:
        spelling = Spelling([request for request, _, _ in examples], self._symbols)
        affixes = padded([[*map(self._symbols.number, affix), END] for _, affix, _ in examples])
        weights = np.array([weight for _, _, weight in examples], np.float32)
        steps, start = [], 0
        while len(affixes):
            letters = affixes[:, 0]
            rows, keys, values, is_exact = spelling.features()
            choices = letters, spelling.copies, self._sayable(spelling), weights
            steps.append((rows + start, keys, values, is_exact, *choices))
            start, going = start + len(letters), letters != END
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

    def _sayable(self, spelling: Spelling) -> Floats:
        """For each row, what the word's last two letters add to the score of each next one."""
        last, before = spelling.state[5:7]
        pairs, rows = np.unique(before << np.uint64(32) | last, return_inverse=True)
        if new := [pair for pair in pairs.tolist() if pair not in self._odds]:
            things = self._symbols.strings()
            for pair in new:
                heard = things[pair >> 32], things[pair & 0xFFFFFFFF]
                odds = self._phonotactics.odds(*heard, self._symbols.letters)
                odds[END] = 0
                self._odds[pair] = (_SAYABLE * odds.clip(-6, 0)).astype(np.float32)
        return np.array([self._odds[pair] for pair in pairs.tolist()])[rows]

    def _chances(self, scores: Floats, copies: Ints, sayable: Floats) -> Floats:
        """The chance of each letter, from the scores of letters, of archiphonemes and of copies."""
        letters, every = scores[:, :-_COPIES] @ self._group + sayable, np.arange(len(scores))
        for kind in range(_COPIES):
            letters[every, copies[:, kind]] += scores[:, kind - _COPIES]
        letters[:, NO_LETTER] = -np.inf
        return row_softmax(letters)

    def _groups(self) -> Floats:
        """A row for each symbol alone, and then one for each set of letters that alternate."""
        shared = [x for x, n in Counter(self._symbols.archiphonemes[2:].tolist()).items() if n > 1]
        rows = [self._symbols.archiphonemes == x for x in shared]
        return np.vstack([np.eye(len(self._symbols.letters)), *rows]).astype(np.float32)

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
        spelling, owner = Spelling(requests, self._symbols), np.arange(len(requests))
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
            done.append((owner, spelled, onward[:, END].copy()))
            np.maximum.at(best, owner, onward[:, END])
            onward[:, END] = 0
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
        affixes = ["".join([self._symbols.letters[x] for x in row if x]) for row in spelled[kept].tolist()]
        return owner[kept], affixes, chances[kept]
