"""Slots: the groups of features whose affixes have a place of their own, and recombine with the rest.

`evlerde`, `evde`, `evlerden` and `evden` take fewer bits as two numbers and two cases than as four endings.
A *layout* says which features share each place. Given one, expectation maximisation cuts each ending into
affixes, and the search moves one feature at a time to the place where the tables of affixes are shortest.
Affixes are compared as archiphonemes, so that harmony makes no difference.
"""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence
from functools import cache
from itertools import combinations
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy.special import gammaln

from induction.build import cost
from induction.build.labels import Label

Ints = NDArray[np.int64]
Floats = NDArray[np.float64]

_LETTER = 3.5
"""The bits of a letter once those that alternate are one."""

_NEW = 0.4
"""The concentration of each Chinese restaurant process: how readily a label takes one more shape."""

_ROUNDS, _SWEEPS = 7, 3
"""Of expectation maximisation for each layout, and of the search over all the features."""

_SILENT = 1e-7
"""In the last rounds, the chance of letters in an affix that mostly has none."""

_SEARCHED, _PAIRED = 160, 6
"""The layout is chosen on so many of the first endings, starting from pairs of so many features."""

_AS_WRITTEN = 1.1
"""The search starts from the order of the tags unless that takes so many times the bits of another start."""

_LABELS = 0.3
"""How much the bits for choosing an ending's tags count, beside those for its letters."""

_FEWEST = 8
"""With fewer different endings, nothing shows that affixes recombine."""


class Ending(NamedTuple):
    """The letters on one side of a stem, from the stem outwards, as archiphonemes."""

    label: Label
    citation: Hashable
    letters: str
    places: tuple[int, ...]
    """Where they may be cut."""
    after_vowel: tuple[bool, ...]
    """For each letter, and for the end, whether a vowel comes just before."""


class Positions(NamedTuple):
    slots: list[frozenset[str]]
    """The tags of each slot, the innermost first."""
    cuts: dict[Ending, list[int]]
    """Where each of the slots' affixes starts."""


Layout = tuple[frozenset[str], ...]
"""The features beside the stem, and those of each slot outside it. One that is in none has no affix."""

_CLASS = ""
"""Stands among the features for the lexeme's class."""


def _numbered(values: Iterable[Hashable]) -> Ints:
    numbers: dict[Hashable, int] = {}
    return np.array([numbers.setdefault(value, len(numbers)) for value in values], np.int64)


def _paired(one: Ints, other: Ints) -> Ints:
    paired: Ints = np.unique(one * (other.max() + 1) + other, return_inverse=True)[1]
    return paired


def _choice_bits(contexts: Ints, values: Ints) -> float:
    """The bits to give each context its values, by a Chinese restaurant process for each."""
    sizes, uses = np.bincount(contexts), np.bincount(_paired(contexts, values))
    sizes = sizes[sizes > 0]
    nats = (gammaln(sizes + _NEW) - gammaln(_NEW)).sum() - (gammaln(uses) + np.log(_NEW)).sum()
    return float(nats / np.log(2))


def _table_bits(contexts: Ints, after_vowel: Ints, strings: Ints, lengths: Ints) -> float:
    """The bits of a table from contexts to strings, in which a string is spelled out only once."""
    if not len(contexts):
        return 0.0
    entries = np.unique(_paired(contexts, strings), return_index=True)[1]
    distinct = np.unique(strings, return_index=True)[1]
    listing = _choice_bits(np.zeros(len(entries), np.int64), strings[entries])
    heard = _choice_bits(2 * contexts + after_vowel, strings) + 1.5 * (len(entries) - len(set(contexts)))
    return (
        min(_choice_bits(contexts, strings), heard)
        + listing
        + float((_LETTER * (lengths[distinct] + 1)).sum())
    )


class _Place:
    """The stretches of the endings that may be the affix of some features."""

    def __init__(self, spans: _Spans, contexts: Ints, has_affix: NDArray[np.bool_]) -> None:
        self.contexts, self.has_affix = contexts, has_affix
        self.rows = np.flatnonzero(has_affix[spans.owner] | (spans.lengths == 0))
        self.owner, self.strings = spans.owner[self.rows], spans.strings[self.rows]
        self.start, self.end = spans.start[self.rows], spans.end[self.rows]
        self._entries = _paired(contexts[self.owner], self.strings)
        self._context, self._is_empty = contexts[self.owner], spans.lengths[self.rows] == 0
        self.after_vowel = spans.after_vowel[self.rows]
        self._heard = 2 * contexts[self.owner] + self.after_vowel
        self._heard_entries = 2 * self._entries + self.after_vowel
        self._spelling = 2.0 ** (-_LETTER * (spans.lengths[self.rows] + 1))
        self._others = np.bincount(contexts)[contexts[self.owner]] - 1 + _NEW

    def chances(self, shares: Floats, is_settling: bool) -> Floats:
        """The chance of each stretch, given the shares that the *other* endings give to theirs."""
        in_context = np.bincount(self._entries, shares)[self._entries] - shares
        anywhere = np.bincount(self.strings, shares)[self.strings] - shares
        backoff = 0.3 * np.abs(anywhere) / len(self.contexts) + 0.7 * self._spelling
        usual = (np.abs(in_context) + _NEW * backoff) / self._others
        alike = np.bincount(self._heard_entries, shares)[self._heard_entries] - shares
        rivals = np.bincount(self._heard, shares)[self._heard] - shares
        # What mostly has no letters is unlikely to have some: the `y` of `ev-e` and `su-ya` is the case's.
        silent = np.bincount(self._context, shares * self._is_empty)[self._context] / (self._others + 1)
        found: Floats = (np.abs(alike) + 2 * usual) / (np.abs(rivals) + 2)
        found *= np.where(self._is_empty | (silent < 0.55) | (not is_settling), 1, _SILENT)
        return found


class _Spans:
    """Every stretch of some endings. Their starts and ends are numbered through all the endings."""

    def __init__(self, endings: Sequence[Ending], values: Mapping[str, Ints]) -> None:
        self._values, self._size = values, len(endings)
        self._first = np.cumsum([0, *(len(x.letters) + 1 for x in endings)])
        rows = [(n, i, j) for n, x in enumerate(endings) for i in x.places for j in x.places if i <= j]
        self.owner, start, end = (np.array(column, np.int64) for column in zip(*rows, strict=True))
        self.start, self.end, self.lengths = (
            start + self._first[self.owner],
            end + self._first[self.owner],
            end - start,
        )
        self.strings = _numbered(endings[n].letters[i:j] for n, i, j in rows)
        after_vowel = [endings[n].after_vowel[i] for n, i, _ in rows]
        self.after_vowel = np.array(after_vowel, np.int64)
        self._place = cache(self._make_place)
        self._label_bits = cache(self._bits_for_tags)
        self.fit = cache(self._fit)

    def _make_place(self, features: frozenset[str], is_slot: bool) -> _Place:
        contexts = np.zeros(self._size, np.int64)
        for name in sorted(features):
            contexts = _paired(contexts, self._values[name])
        has_affix = np.any([self._values[x] > 0 for x in features], axis=0) if is_slot else contexts >= 0
        return _Place(self, contexts, has_affix)

    def _bits_for_tags(self, features: frozenset[str]) -> float:
        """To say which of a place's affixes each ending has. This keeps related features in one slot."""
        features -= {_CLASS}
        if not features:
            return 0.0
        contexts = self._place(features, True).contexts
        distinct = np.unique(contexts, return_index=True)[1]
        listing = sum(cost.choices(np.bincount(self._values[name][distinct])) for name in sorted(features))
        return _choice_bits(np.zeros_like(contexts), contexts) + listing

    def _shares(self, places: Sequence[_Place], chances: Sequence[Floats]) -> list[Floats]:
        """The posterior of each stretch in each place, by the forward-backward algorithm."""
        size, last = self._first[-1], self._first[1:] - 1
        forward, backward = [np.zeros(size)], np.zeros(size)
        forward[0][self._first[:-1]], steps = 1, list(zip(places, chances, strict=True))
        for place, own in steps:
            forward.append(np.bincount(place.end, forward[-1][place.start] * own, size))
        backward[last], shares = 1 / (forward.pop()[last] + 1e-300), []
        for place, own in reversed(steps):
            onward = backward[place.end] * own
            shares.append(forward.pop()[place.start] * onward)
            backward = np.bincount(place.start, onward, size)
        return shares[::-1]

    def _fit(self, layout: Layout) -> tuple[float, list[Ints]]:
        """The bits for the endings under a layout, and where the affixes of each of its slots start."""
        places = [self._place(features, number > 0) for number, features in enumerate(layout)]
        chances = [np.ones(len(place.rows)) for place in places]
        if len(layout) > 1:
            # Features that have a slot are likelier to own some letters than those beside the stem are.
            chances[0] = (1 if layout[0] else 0.2) ** self.lengths[places[0].rows]
        shares = self._shares(places, chances)
        for done in range(_ROUNDS if len(layout) > 1 else 0):
            fresh = self._shares(
                places, [x.chances(own, done >= _ROUNDS - 2) for x, own in zip(places, shares, strict=True)]
            )
            shares = [0.15 * old + 0.85 * new for old, new in zip(shares, fresh, strict=True)]
        bits, ends, cuts = cost.CLASS * (len(layout) - 1), self._first[1:] - 1, list[Ints]()
        silent = (frozenset([name]) for name in self._values if not any(name in place for place in layout))
        bits += _LABELS * sum(map(self._label_bits, (*layout, *silent)))
        for number, (place, own) in reversed(list(enumerate(zip(places, shares, strict=True)))):
            fits = place.end == ends[place.owner]
            rows = np.flatnonzero(fits if number else fits & (place.start == self._first[place.owner]))
            rows = rows[np.lexsort((-own[rows], place.owner[rows]))]
            best = rows[np.searchsorted(place.owner[rows], np.arange(self._size))]
            ends, filled = place.start[best], best[place.has_affix]
            lengths = self.lengths[place.rows[filled]]
            contexts = place.contexts[place.has_affix]
            bits += _table_bits(contexts, place.after_vowel[filled], place.strings[filled], lengths)
            cuts.insert(0, ends - self._first[:-1])
        return bits, cuts[1:]


def _moves(layout: Layout, features: frozenset[str], in_slots: bool) -> Iterator[Layout]:
    """The layouts with some features in no place, in each other place, or in a new slot."""
    core, *slots = (place - features for place in layout)
    rest = (core, *filter(None, slots))
    yield rest
    for number in range(len(rest) if in_slots else 1):
        yield (*rest[:number], rest[number] | features, *rest[number + 1 :])
        if in_slots:
            yield (*rest[: number + 1], features, *rest[number + 1 :])


def find_positions(
    endings: Sequence[Ending], features: Mapping[str, frozenset[str]], lexical: Label
) -> Positions:
    """The slots on one side of the stem. `lexical` tags choose among affixes, as classes do."""
    none = Positions([], {x: [] for x in endings})
    if len({x.letters for x in endings}) < _FEWEST:
        return none
    values = {
        name: _numbered([frozenset(), *(x.label & tags for x in endings)])[1:]
        for name, tags in features.items()
    }
    values = {name: own for name, own in values.items() if own.any()}
    values[_CLASS] = _numbered(x.citation for x in endings)
    free = [name for name in values if name != _CLASS and features[name].isdisjoint(lexical)]
    free.sort(key=lambda name: -cost.choices(np.bincount(values[name])))
    spans = _Spans(endings[:_SEARCHED], {name: own[:_SEARCHED] for name, own in values.items()})

    def bits(layout: Layout) -> float:
        # Beside other slots, a person would give the innermost features a slot too.
        return spans.fit(layout)[0] + 3 * cost.CLASS * (len(layout) > 1 and not layout[0].isdisjoint(free))

    whole: Layout = (frozenset(values),)
    for name in (*reversed(free), *(x for x in values if x not in free)):
        whole = min(_moves(whole, frozenset([name]), False), key=bits)
    pairs = [frozenset(x) for size in (1, 2) for x in combinations(free[:_PAIRED], size)]
    layout = min(((whole[0] - x, x) for x in pairs), key=bits, default=whole)
    if bits(layout) > bits(whole) + cost.CLASS:
        return none
    # Tags are often written in the order of their affixes, from left to right.
    written: list[frozenset[str]] = []
    for name in (name for name in values if name in free):
        has = values[name] > 0
        # A feature shares the slot after the last one that it meets, as the tenses and the moods do.
        place = max((n for n, x in enumerate(written, 1) if any(values[y][has].any() for y in x)), default=0)
        written[place : place + 1] = [frozenset([name]).union(*written[place : place + 1])]
    starts_from = [written, written[::-1], *([x & whole[0] for x in own] for own in (written, written[::-1]))]
    inner = frozenset(values).difference(free)
    as_written = min(((inner, *filter(None, x)) for x in starts_from), key=bits)
    layout = as_written if bits(as_written) < _AS_WRITTEN * bits(layout) else layout
    for _ in range(_SWEEPS):
        before = layout
        for name in (*free, *(x for x in values if x not in free)):
            layout = min((*_moves(layout, frozenset([name]), name in free),), key=bits)
        for group in layout:
            if len(group := group.intersection(free)) > 1:
                layout = min(layout, *_moves(layout, group, True), key=bits)
        if layout == before:
            break
    slots = [frozenset().union(*(features[name] for name in place)) for place in layout[1:]]
    if len(endings) > _SEARCHED:
        spans = _Spans(endings, values)
    starts = np.array(spans.fit(layout)[1]).reshape(len(slots), len(endings)).T.tolist()
    return Positions(slots, dict(zip(endings, starts, strict=True)))
