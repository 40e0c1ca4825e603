"""Which host takes which allomorph: the one learner of conditions.

It learns a decision list back to front (Webb and Brkič 1993), which is the Elsewhere Condition. The most
widely spread shape is the default. The rule that then saves the most bits is put in front of the list, and so
on while one saves any. From `evler`, `atlar`, `kızlar` and `güller` comes `ler` after `Front C*`, and `lar`
elsewhere.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Hashable, Iterable, Sequence
from functools import lru_cache
from math import log2
from typing import Generic, Literal, NamedTuple, TypeVar

import numpy as np

from grammars.contexts import Context
from grammars.spelling import Item
from induction.build import cost
from induction.build.sounds import CONSONANT, VOWEL, Sounds

Shape = TypeVar("Shape", bound=Hashable)
Edge = Literal["end", "start", "both"]
"""The edge of its host that an affix hears: the end for a suffix, and the start for a prefix."""

_LONGEST = 3
"""The most letters that a condition spells out."""


class Test(NamedTuple):
    """Something that may hold of one edge of a host. Each field is a class's name, letters, or empty."""

    at_start: bool
    letters: tuple[str, ...] = ()
    """What the host's outermost letters must be, from the edge inwards."""
    vowel: str = ""
    """What its outermost vowel must be."""
    skipping: str = CONSONANT
    """The class that may stand between that vowel and the edge."""
    syllables: int | None = None
    """How many vowels it must have, if that is none or one."""


class Conditioned(NamedTuple, Generic[Shape]):
    """Shapes in the order that they are tried. The last has no test."""

    rules: tuple[tuple[Test | None, Shape], ...]
    bits: float
    """For the rules, and for the uses that they get wrong."""


def _by_spread(
    weights: dict[tuple[str, Shape], float], totals: dict[Shape, float], edge: Edge
) -> list[Shape]:
    """Shapes by how many different letters they stand beside. The default is the one that goes anywhere."""
    beside: dict[tuple[Shape, str], float] = defaultdict(float)
    for (host, shape), weight in weights.items():
        beside[shape, host[-1:] if edge == "end" else host[:1]] += weight
    spread = {shape: total / 1000 for shape, total in totals.items()}
    for (shape, _), weight in beside.items():
        spread[shape] += min(weight, 1)
    return sorted(spread, key=lambda shape: -spread[shape])


class Conditions:
    """Learns and applies decision lists over the sounds of one language."""

    def __init__(self, sounds: Sounds) -> None:
        self.sounds = sounds
        self._numbers: dict[Test, int] = {}
        self._tests: list[Test] = []
        self._bits: list[float] = []
        self._classes_of = lru_cache(maxsize=None)(self._names)
        self._passed = lru_cache(maxsize=None)(self._passed_by)
        self._at_edge = lru_cache(maxsize=None)(self._tests_at_edge)

    def learn(self, uses: Iterable[tuple[str, Shape, float]], edge: Edge = "end") -> Conditioned[Shape]:
        """The list that best gives each host its shape. A use is a host, a shape and a weight."""
        weights: dict[tuple[str, Shape], float] = defaultdict(float)
        totals: dict[Shape, float] = defaultdict(float)
        for host, shape, weight in uses:
            weights[host, shape] += weight
            totals[shape] += weight
        shapes = _by_spread(weights, totals, edge)
        rules: list[tuple[Test | None, Shape]] = [(None, shapes[0])]
        wrong = sum(totals.values()) - totals[shapes[0]]
        if wrong * cost.WRONG_FORM <= cost.ENTRY + cost.NATURAL_CLASS:
            return Conditioned(tuple(rules), wrong * cost.WRONG_FORM)
        passed = [self._passed(host, edge)[0] for host, _ in weights]
        used, columns = np.unique(np.concatenate(passed), return_inverse=True)
        holds = np.zeros((len(used), len(passed)), np.float32)
        holds[columns, np.repeat(np.arange(len(passed)), [len(x) for x in passed])] = 1
        places = {shape: place for place, shape in enumerate(shapes)}
        actual = np.array([places[shape] for _, shape in weights])
        # One lexeme shows no pattern, however many of its forms are known.
        full = np.fromiter(weights.values(), np.float32)
        owner = np.unique([host for host, _ in weights], return_inverse=True)[1]
        mass = (cost.WRONG_ALLOMORPH * full / np.maximum(np.bincount(owner, full), 1)[owner]).astype(
            np.float32
        )
        gains = holds @ (np.eye(len(shapes), dtype=np.float32)[actual] * mass[:, None])
        bits = np.array([self._bits[number] for number in used], np.float32)[:, None]
        # Of tests that sort the hosts alike, the widest generalises best.
        worth = gains - bits + holds.mean(axis=1, keepdims=True) / 100
        given, spent = np.zeros_like(actual), 0.0
        while True:
            saved = worth - (holds @ (mass * (given == actual)))[:, None]
            test, shape_number = np.unravel_index(saved.argmax(), saved.shape)
            if saved[test, shape_number] <= 0.02:
                return Conditioned(tuple(rules), spent + float(full @ (given != actual)) * cost.WRONG_FORM)
            rules.insert(0, (self._tests[used[test]], shapes[shape_number]))
            given[holds[test] > 0] = shape_number
            spent += float(bits[test, 0])

    def restriction(self, hosts: Sequence[str], others: Sequence[str], edge: Edge) -> Test | None:
        """What all the `hosts` of an affix have in common, where so few `others` do that it is no chance."""
        shared = frozenset.intersection(*(self._passed(host, edge)[1] for host in hosts))
        passing = np.bincount(np.concatenate([self._passed(x, edge)[0] for x in (*hosts, *others)]))
        saved = {
            x: len(hosts) * log2(len((*hosts, *others)) / passing[x]) - self._bits[x] / 3 for x in shared
        }
        best = max(sorted(saved), key=saved.__getitem__, default=None)
        return self._tests[best] if best is not None and saved[best] > 0 else None

    def choose(self, rules: Sequence[tuple[Test | None, Shape]], host: str) -> Shape:
        """The shape that a list gives a host."""
        for test, shape in rules:
            if not test or self._numbers[test] in self._passed(host, "start" if test.at_start else "end")[1]:
                return shape
        raise ValueError("a decision list ends with a default")

    def context(self, test: Test | None) -> Context | None:
        """A test as the grammar writes it, such as `Back C* Voiceless _`."""
        if not test:
            return None
        item = self.sounds.item
        inwards = [item(name) for name in test.letters]
        if test.syllables is not None:
            inwards = [
                item(CONSONANT, "*"),
                *[item(VOWEL), item(CONSONANT, "*")] * test.syllables,
                Item("edge"),
            ]
        elif test.vowel:
            inwards += [item(test.skipping, "*"), item(test.vowel)]
        elif len(inwards) > 1 and all(x.kind == "letters" for x in inwards):
            inwards = [Item("letters", ("".join(test.letters[:: 1 if test.at_start else -1]),))]
        return Context((), tuple(inwards)) if test.at_start else Context(tuple(reversed(inwards)))

    def _names(self, letter: str) -> list[str]:
        """The letter itself, and the classes that it is in."""
        named = [name for name, own in self.sounds.classes.items() if letter in own and name != "Neutral"]
        return [letter, *named]

    def _passed_by(self, host: str, edge: Edge) -> tuple[np.ndarray, frozenset[int]]:
        """The numbers of the tests that hold of a host."""
        letters, vowels = self.sounds.split(host), self.sounds.vowels
        neutral = self.sounds.classes.get("Neutral", ())
        numbers: list[int] = []
        for at_start in {"end": [False], "start": [True], "both": [False, True]}[edge]:
            inwards = letters if at_start else letters[::-1]
            own = [letter for letter in inwards if letter in vowels]
            harmonic = next((letter for letter in own if letter not in neutral), "")
            outermost = own[0] if own else ""
            numbers += self._at_edge(
                at_start, tuple(inwards[:_LONGEST]), outermost, harmonic, min(len(own), 2)
            )
        return np.array(numbers, np.int64), frozenset(numbers)

    def _tests_at_edge(
        self, at_start: bool, letters: tuple[str, ...], vowel: str, harmonic: str, syllables: int
    ) -> list[int]:
        classes, names = self.sounds.classes, self._classes_of
        outermost = names(letters[0]) if letters else []
        tests = [Test(at_start, (name,)) for name in outermost]
        tests += [Test(at_start, letters[:size]) for size in range(2, len(letters) + 1)]
        if len(letters) > 1:
            inner = VOWEL if letters[1] in self.sounds.vowels else CONSONANT
            tests += [Test(at_start, (name, inner)) for name in outermost if inner in classes]
        if vowel and CONSONANT in classes:
            qualities = [name for name in names(vowel) if name != VOWEL]
            tests += [Test(at_start, (), name) for name in qualities]
            if letters[0] != vowel:
                tests += [Test(at_start, (name,), quality) for name in outermost for quality in qualities]
        if syllables < 2 and CONSONANT in classes:
            tests.append(Test(at_start, syllables=syllables))
        if harmonic in classes.get("Back", ()) and "Neutral" in classes:
            tests.append(Test(at_start, (), "Back", "Neutral"))
            if letters[0] != harmonic:
                within = (x for x in outermost if classes.get(x, {x}) <= classes["Neutral"])
                tests += [Test(at_start, (name,), "Back", "Neutral") for name in within]
        return list(map(self._number, tests))

    def _number(self, test: Test) -> int:
        if test not in self._numbers:
            self._numbers[test] = len(self._tests)
            self._tests.append(test)
            names = [*test.letters, *[test.vowel] * bool(test.vowel)]
            bits = sum(
                cost.NATURAL_CLASS if x in self.sounds.classes else cost.LETTER_IN_CONDITION for x in names
            )
            rarer = (0 if test.syllables is None else 1 + test.syllables) + 0.3 * (test.skipping != CONSONANT)
            self._bits.append(cost.ENTRY + bits + cost.LETTER * rarer)
        return self._numbers[test]
