"""New lexemes by analogy with listed ones: `soler` inflects like `moler`, which has the stem `muel` too.

A choice, whether of a class or of a stem change, is predicted from the listed stems that end in the same
letters, with Witten-Bell backoff from the longest shared ending to the shortest.
"""

from __future__ import annotations

import re
from collections import Counter, defaultdict
from collections.abc import Collection, Hashable, Iterator, Sequence
from functools import cache, cached_property, lru_cache
from math import log
from typing import Generic, NamedTuple, TypeVar

from grammars.axes import features_of
from grammars.forms import Inflector, alphabet_of, cell_tags
from grammars.model import Grammar, InflectionClass, Lexeme, Names, Tags

Choice = TypeVar("Choice", bound=Hashable)

_LONGEST = 5
"""The most letters of a shared ending that count."""

_RUNS = re.compile(r"(.)\1+")
_START = "^"
_ANY = ("\ue000", "\ue001")
"""Stand for any consonant and any vowel, so that `kk` to `k` and `tt` to `t` are the same change."""


class Substitution(NamedTuple):
    """`o` becomes `ue` where consonants alone follow it in the stem."""

    old: str
    new: str
    place: str
    """The runs of consonants and vowels after `old`, such as `CV`; or `^` for the start of the stem."""


Change = tuple[Substitution, ...]
"""What turns one stem into another. The empty change leaves it as it is."""


@lru_cache(maxsize=1 << 16)
def _runs(letters: str, vowels: frozenset[str]) -> str:
    return _RUNS.sub(r"\1", "".join(["V" if x in vowels else "C" for x in letters]))


def _length_change(stem: str, start: int, end: int, new: str, vowels: frozenset[str]) -> Substitution | None:
    """What takes the place of `stem[start:end]` as one change for all letters, if it is one of length."""
    letter = stem[start:end] + new
    if len(letter) != 1 or letter not in (stem[start - 1 : start], stem[end : end + 1]):
        return None
    sign, rest = _ANY[letter in vowels], stem[end:].removeprefix(letter)
    return Substitution(sign * (2 - len(new)), sign * (1 + len(new)), _runs(rest, vowels))


@lru_cache(maxsize=1 << 16)
def change_between(stem: str, other: str, vowels: frozenset[str]) -> Change:
    """The substitutions that turn a stem into another, in a form that applies to similar stems."""
    from rapidfuzz.distance import Indel

    found: list[Substitution] = []
    start = other_start = 0
    blocks = [(x.a, x.b, x.size) for x in Indel.opcodes(stem[::-1], other[::-1]).as_matching_blocks()]
    kept = [(len(stem) - a - size, len(other) - b - size, size) for a, b, size in reversed(blocks) if size]
    if other.startswith(stem) or stem.startswith(other):
        kept = [(0, 0, min(len(stem), len(other)))]
    for end, other_end, size in [*kept, (len(stem), len(other), 0)]:
        if length := _length_change(stem, start, end, other[other_start:other_end], vowels):
            found.append(length)
        elif (start, other_start) != (end, other_end):
            # An insertion takes in a letter beside it, which tells where it goes: `e` becomes `ie`.
            is_inside = start == end > 0
            on = int(is_inside and size > 0 and (stem[end] in vowels) == (other[other_start] in vowels))
            back = int(is_inside and not on)
            old, new = stem[start - back : end + on], other[other_start - back : other_end + on]
            place = _START if start == 0 < size else _runs(stem[end + on :], vowels)
            found.append(Substitution(old, new, place))
        start, other_start = end + size, other_end + size
    return tuple(found)


@lru_cache(maxsize=1 << 17)
def changed(stem: str, change: Change, vowels: frozenset[str]) -> str | None:
    """A stem after a change; None if it lacks the letters that change."""
    result, limit = stem, len(stem)
    for old, new, place in reversed(change):
        if old[:1] in _ANY:
            fitting = (
                x
                for x in range(limit - len(old), -1, -1)
                if stem.startswith(stem[x] * len(old), x) and _ANY[stem[x] in vowels] == old[0]
                if _runs(stem[x + len(old) :], vowels) == place
            )
            start = next(fitting, -1)
            new = stem[start] * len(new)
        elif place == _START:
            start = 0 if stem.startswith(old) and len(old) <= limit else -1
        else:
            start = stem.rfind(old, 0, limit)
            while start >= 0 and _runs(stem[start + len(old) :], vowels) != place:
                start = stem.rfind(old, 0, start + len(old) - 1) if start else -1
        if start < 0:
            return None
        result, limit = result[:start] + new + result[start + len(old) :], start
    return result or None


class EndingModel(Generic[Choice]):
    """The chance of a choice, given how a stem ends, its pattern of vowels, and an affix of its lemma."""

    def __init__(self, vowels: Collection[str] = ()) -> None:
        self._vowels = vowels
        self._counts: dict[Hashable, dict[Choice, float]] = defaultdict(lambda: defaultdict(float))
        self._contexts = lru_cache(maxsize=None)(self._contexts_of)

    def _contexts_of(self, stem: str, cited: str | None) -> list[Hashable]:
        pattern = "".join([x if x in self._vowels else "." for x in stem])
        endings = [(_START + stem)[-size:] for size in range(1, min(_LONGEST, len(stem)) + 1)]
        wide: list[Hashable] = ["", (pattern[-3:],), *endings[:1]]
        narrow = [(_START, pattern), *endings[1:], _START + stem]
        if cited is None:
            return wide + narrow
        return wide + [(x, cited, None) for x in (*wide[::2], *narrow)]

    def add(self, stem: str, choice: Choice, weight: float = 1, cited: str | None = None) -> None:
        """Count one stem's choice. A negative weight takes it back."""
        for context in self._contexts(stem, cited):
            self._counts[context][choice] += weight

    @property
    def choices(self) -> list[Choice]:
        return list(filter(self.has, self._counts[""]))

    def has(self, choice: Choice) -> bool:
        return self._counts[""].get(choice, 0) > 1e-9

    def chances(self, stem: str, possible: Sequence[Choice], cited: str | None = None) -> list[float]:
        """The chance of each of the choices that are open to a stem."""
        if len(possible) == 1:
            return [1.0]
        chances, left = dict.fromkeys(possible, 0.0), 1.0
        for context in reversed(self._contexts(stem, cited)):
            if counts := self._counts.get(context):
                fewer = counts if len(counts) < len(chances) else chances
                seen = [(x, n) for x in fewer if x in chances and (n := counts.get(x, 0)) > 1e-9]
                total = novel = 0.0
                for _, n in seen:
                    total, novel = total + n, novel + (n if n < 1 else 1)
                novel = max(novel, 0.7)
                for choice, n in seen:
                    chances[choice] += left * n / (total + novel)
                left *= novel / (total + novel)
        return [chances[x] + left / len(possible) for x in possible]


class StemChanges(EndingModel[Change]):
    """How stems change on their way to one named stem."""

    def __init__(self, vowels: frozenset[str]) -> None:
        super().__init__(vowels)
        self.vowels = vowels

    def likeliest(self, stem: str, cited: str) -> str:
        """The named stem that a stem probably has."""
        possible = {x: result for x in self.choices if x and (result := changed(stem, x, self.vowels))}
        possible = {(): stem} | possible
        chances: dict[str, float] = defaultdict(float)
        for result, chance in zip(possible.values(), self.chances(stem, list(possible), cited), strict=True):
            chances[result] += chance
        return max(chances, key=chances.__getitem__)


def _has_citations(inflector: Inflector, grammar: Grammar) -> bool:
    """False for a class that only lists words under their lemmas."""
    cls, fold = inflector.cls, grammar.orthography.normalize
    return cls.inflects or all(fold(x.lemma) == fold(x.stem[0]) for x in cls.members[:50])


class Analogies:
    """Makes up the lexemes that a lemma might be, in some classes of a grammar."""

    def __init__(self, grammar: Grammar, classes: Sequence[InflectionClass]) -> None:
        self._inflectors = [Inflector(grammar, cls) for cls in classes if cls.members]
        self._inflectors = [x for x in self._inflectors if _has_citations(x, grammar)]
        self._fold = grammar.orthography.normalize
        self._vowels = frozenset(x for letter in alphabet_of(grammar).vowels for x in letter[-1:])
        self._changes = lru_cache(maxsize=None)(self._stem_changes)
        self._prefixes = {cls.citation.prefix for cls in classes} - {""}
        self._by_id = {cls.id: cls for cls in classes}
        self._silent = cache(self._silent_features)
        self._features = lru_cache(maxsize=None)(self._feature_model)

    def lexemes(self, lemma: str) -> Iterator[tuple[float, InflectionClass, Lexeme]]:
        """A lexeme for each class whose citation fits, with its weight in nats, likeliest first."""
        stems = {}
        for number, inflector in enumerate(self._inflectors):
            spelled = self._fold(lemma) if self._is_folded[number] else lemma
            if stem := next(inflector.stems(inflector.cls.citation, spelled), None):
                stems[number] = stem
        if not stems:
            return
        chances = self._classes.chances(self._fold(lemma), list(stems), self._prefix(lemma))
        for number, chance in sorted(zip(stems, chances, strict=True), key=lambda pair: -pair[1]):
            cls, stem = self._inflectors[number].cls, stems[number]
            names = dict.fromkeys(cell.template.stem for cell in cls.cells if cell.template.stem)
            cited = cls.citation.suffix
            others = ((x, (self._changes(cls.pos, x).likeliest(stem[0], cited), *stem[1:])) for x in names)
            model = self._features(number)
            features = max(zip(model.chances(stem[-1], model.choices), model.choices, strict=True))[1]
            named = tuple(pair for pair in others if pair[1] != stem)
            yield -log(chance), cls, Lexeme(lemma, stem, stems=named, features=features)

    def like(self, cls: InflectionClass, tags: Sequence[str]) -> Tags | None:
        """The tags of a cell that differs from these only in features that the class's forms ignore."""
        labels, silent, features = self._silent(cls.id)
        wanted = frozenset(tags)
        near = (
            x
            for x in labels
            if all(features.get(tag, tag.partition("=")[0].casefold()) in silent for tag in wanted ^ x)
        )
        best = min(near, key=lambda label: len(wanted ^ label), default=None)
        return None if best is None else labels[best]

    def _silent_features(self, class_id: str) -> tuple[dict[frozenset[str], Tags], set[str], dict[str, str]]:
        """A class's labels, the features whose absence leaves a form as it is, and each tag's feature."""
        cls = self._by_id[class_id]
        labels = {frozenset(tags): tags for x in cls.cells if x.tags and (tags := cell_tags(cls, x))}
        shapes = {frozenset(cell_tags(cls, x)): x.template.literals for x in cls.cells if x.tags}
        features, same = features_of(labels.values()), Counter[str]()
        for label in labels:
            for tag in (tag for tag in label if label - {tag} in labels):
                same[features[tag]] += 1 if shapes[label] == shapes[label - {tag}] else -1
        return labels, {name for name, count in same.items() if count > 0}, features

    @cached_property
    def _is_folded(self) -> list[bool]:
        """For each class, whether its stems go without the capitals of its lemmas."""
        return [
            sum(
                x.stem[0][:1].islower() - x.stem[0][:1].isupper()
                for x in own.cls.members
                if x.lemma[0].isupper()
            )
            > 0
            for own in self._inflectors
        ]

    @cached_property
    def _classes(self) -> EndingModel[int]:
        model = EndingModel[int](self._vowels)
        for number, inflector in enumerate(self._inflectors):
            for lexeme in inflector.cls.members:
                model.add(self._fold(lexeme.lemma), number, 1, self._prefix(lexeme.lemma))
        return model

    def _prefix(self, lemma: str) -> str | None:
        """The longest citation prefix that a lemma has, where any class has one."""
        fitting = (x for x in self._prefixes if lemma.startswith(x))
        return max(fitting, key=len, default="") if self._prefixes else None

    def _feature_model(self, number: int) -> EndingModel[Names]:
        model = EndingModel[Names](self._vowels)
        for lexeme in self._inflectors[number].cls.members:
            model.add(lexeme.stem[-1], lexeme.features)
        return model

    def _stem_changes(self, pos: str | None, name: str) -> StemChanges:
        """From the classes of one part of speech that use a named stem."""
        model = StemChanges(self._vowels)
        for cls in (inflector.cls for inflector in self._inflectors):
            if cls.pos == pos and any(cell.template.stem == name for cell in cls.cells):
                for lexeme in cls.members:
                    stem, other = lexeme.stem[0], dict(lexeme.stems).get(name, lexeme.stem)[0]
                    change = change_between(stem, other, self._vowels) if stem != other else ()
                    model.add(stem, change, 1, cls.citation.suffix)
        return model
