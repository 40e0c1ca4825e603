"""A sample of the forms that a grammar predicts, each with the assumptions that it rests on.

`toqué` assumes that `tocar` is an -ar verb, that such verbs have `-é` in that cell, and that `qu` is how the
stem ends before it. A form is right if all its assumptions are. An assumption is doubtful while few words
show it, and matters as much as the forms that hang on it. Questions go to those that are both.
"""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Collection, Hashable, Iterable, Iterator, Mapping
from functools import cached_property, partial
from itertools import combinations, islice
from math import sqrt
from random import Random
from typing import Literal, NamedTuple, TypeVar

from grammars.forms import Chain, Inflector, Reading, cell_tags
from grammars.matching import Matcher
from grammars.model import Cell, Grammar, InflectionClass, Lexeme, Slot, Tags
from grammars.progress import Progress, silent
from grammars.template import BOUNDARY
from induction.build.sounds import Sounds
from induction.teaching.answers import bare_lemma

T = TypeVar("T")
Kind = Literal["lexeme", "stem", "label", "cell", "affix", "allomorph", "pair", "ending", "edge", "vowel"]

_SAMPLE = 4000
"""So many forms stand for all that the grammar predicts."""
_EXEMPLARS = 3
"""Each cell is also tried with so many of its class's surest lexemes."""
_MOST_WORDS = 12_000
"""So many of the corpus's commonest words are read as evidence."""
_TABLE = 6
"""A lemma with so many taught forms that the corpus lacks has been given as a table."""
_TRIES = 8
"""To find affixes that go together."""


class Assumption(NamedTuple):
    kind: Kind
    about: Hashable
    name: str
    """What a person would call it."""


class Prediction(NamedTuple):
    reading: Reading
    assumptions: tuple[Assumption, ...]
    share: float
    """Of all the predicted forms, with those of common lexemes counting for more."""


class Support(NamedTuple):
    """For each assumption, the number of words that rest on it."""

    attested: dict[Assumption, float]
    """Of the corpus. One with several readings is shared between them."""
    said: dict[Assumption, float]
    """Taught with that lemma and those tags."""
    elicited: dict[Assumption, float]
    """Those of them that are in a table, or that the corpus lacks: a person chose them to show a cell."""
    accepted: dict[Assumption, float]
    refused: dict[Assumption, float]
    """By a speaker."""


class Table(NamedTuple):
    """A class that inflects, with its lexemes from the surest down."""

    inflector: Inflector
    lexemes: list[Lexeme]
    share: float


def ending_of(cls: InflectionClass, cell: Cell) -> Assumption:
    """That a class's lexemes take a cell's affixes, whatever its label."""
    return Assumption("ending", (cls.id, cell.template), f"{cell.template.shape} in {cls.title}")


def has_label(reading: Reading) -> bool:
    """Whether every part of a reading has tags, and no shape stands in for them."""
    return _is_labelled(reading.cls, reading.cell) and all(
        affix.tags or not affix.form for _, affix in reading.before + reading.after
    )


def _is_labelled(cls: InflectionClass, cell: Cell) -> bool:
    return bool(cell.tags) or (bool(cls.pos) and cell.template.shape not in cell_tags(cls, cell))


def tags_of(reading: Reading) -> Tags:
    """A reading's tags, without the id that stands in for a part of speech."""
    return reading.tags[reading.cls.pos is None :]


def assumptions(reading: Reading, vowels: Collection[str]) -> tuple[Assumption, ...]:
    """What must be true for a reading to be a word. The first is that its lexeme is of its class."""
    cls, lexeme, cell = reading.cls, reading.lexeme, reading.cell
    label = ";".join(cell.tags)
    found = [Assumption("lexeme", (cls.id, lexeme.stem), lexeme.lemma)]
    if reading.core and reading.core.stem != lexeme.stem:
        found.append(Assumption("stem", (cls.id, lexeme.stem, reading.core.stem or cell.key), lexeme.lemma))
    found.append(
        Assumption("cell", (cls.id, cell.template, cell.tags), f"{cell.template.shape} in {cls.title}")
    )
    found.append(ending_of(cls, cell))
    if label:
        found.append(Assumption("label", (cls.pos, frozenset(cell.tags)), label))
    chain = reading.before + reading.after
    names = [";".join(affix.tags) or slot.shape(affix) for slot, affix in chain]
    for (slot, affix), name, shape in zip(chain, names, reading.shapes, strict=True):
        found.append(Assumption("affix", (slot.name, affix.tags), name))
        found.append(
            Assumption("allomorph", (slot.name, affix.tags, shape), f"{shape or 'no affix'} for {name}")
        )
    for one, other in combinations([label] * bool(chain and label) + names, 2):
        found.append(Assumption("pair", (cls.pos, one, other), f"{one} with {other}"))
    morphs = [morph for morph in reading.marked.split(BOUNDARY) if morph]
    prefixes = sum(map(bool, (*reading.shapes[: len(reading.before)], cell.template.prefix)))
    for place in range(1, len(morphs)):
        # An affix hears the letters on its way in to the stem, from the nearest.
        if place <= prefixes:
            affix_shape, host = f"{morphs[place - 1]}-", "".join(morphs[place:])
        else:
            affix_shape, host = f"-{morphs[place]}", "".join(morphs[:place])[::-1]
        vowel = next((letter for letter in host if letter in vowels), "")
        found.append(Assumption("edge", (cls.pos, host[0], affix_shape), f"{affix_shape} next to {host[0]}"))
        found.append(
            Assumption("vowel", (cls.pos, vowel, affix_shape), f"{affix_shape} with the vowel {vowel}")
        )
    return tuple(found)


class Predictions:
    """What a grammar predicts, and how far the corpus and the statements bear each assumption out."""

    def __init__(self, grammar: Grammar, counts: Mapping[str, int], progress: Progress = silent) -> None:
        self.grammar, self.counts, self.fold = grammar, counts, grammar.orthography.normalize
        words = [*islice(counts, _MOST_WORDS), *(word.form for word in grammar.words)]
        self.sounds = Sounds(words[:2000], grammar.orthography.split, grammar.sets)
        self.assumptions = partial(assumptions, vowels=self.sounds.vowels)
        self.words: dict[Hashable, dict[str, list[Reading]]] = defaultdict(lambda: defaultdict(list))
        """By class id and stem, a lexeme's words that are attested, taught or accepted."""
        self.judged: list[tuple[Reading, bool]] = []
        """Each reading of a form that has a verdict, with the verdict."""
        self.support = Support(*(defaultdict(float) for _ in Support._fields))
        self.labels: dict[str | None, dict[frozenset[str], float]] = defaultdict(lambda: defaultdict(float))
        """For each part of speech, how many words have each label."""
        self._tokens: dict[Hashable, float] = defaultdict(float)
        classes = [cls for cls in grammar.classes if cls.status != "rejected" and cls.inflects and cls.listed]
        self._size = sum(counts.values())
        self._irregular = {x.lemma for cls in grammar.classes if not cls.inflects for x in cls.lexemes}
        """Lemmas with words that are only listed."""
        self._read_evidence(classes, progress)
        weights = {cls.id: [self.weight(cls, lexeme) for lexeme in cls.listed] for cls in classes}
        total = sum(map(sum, weights.values()))
        self.tables = [
            Table(Inflector(grammar, cls), self._surest_first(cls), sum(weights[cls.id]) / total)
            for cls in classes
        ]

    @cached_property
    def sample(self) -> list[Prediction]:
        return [x for table in self.tables for x in self.sampled(table)]

    def _read_evidence(self, classes: list[InflectionClass], progress: Progress) -> None:
        grammar, fold, support = self.grammar, self.fold, self.support
        said = {(fold(x.form), bare_lemma(grammar, x.lemma), frozenset(x.tags)) for x in grammar.words}
        taught = {form for form, _, _ in said}
        given = Counter(x.lemma for x in grammar.words if x.tags and fold(x.form) not in self.counts)
        tabled = {lemma for lemma, count in given.items() if count >= _TABLE}
        verdicts = {fold(verdict.form): verdict.is_word for verdict in grammar.verdicts}
        words = [*list(self.counts)[:_MOST_WORDS], *sorted(taught), *verdicts]
        if any(lexeme.stem[0][:1].isupper() for cls in classes for lexeme in cls.lexemes):
            words += [word.capitalize() for word in words]
        matcher, found = Matcher(dict.fromkeys(words)), defaultdict(list)
        for number, cls in enumerate(classes):
            progress("Weighing the predicted forms", number / len(classes))
            for reading in matcher.readings(grammar, cls):
                found[fold(reading.word)].append(reading)
        for word, readings in found.items():
            for reading in readings:
                if (word, bare_lemma(grammar, reading.lexeme.lemma), frozenset(tags_of(reading))) in said:
                    _count(support.said, self.assumptions(reading), 1)
                    _count(
                        support.elicited,
                        self.assumptions(reading),
                        word not in self.counts or reading.lexeme.lemma in tabled,
                    )
            shown = {x for reading in readings for x in self.assumptions(reading)}
            for reading in readings if verdicts.get(word, True) or word in taught else ():
                self.words[reading.cls.id, reading.lexeme.stem][reading.word].append(reading)
            if word in verdicts and word not in taught:
                self.judged += [(reading, verdicts[word]) for reading in readings]
                _count(support.accepted if verdicts[word] else support.refused, shown, 1)
                continue
            lexemes = {(x.cls.id, x.lexeme.stem) for x in readings}
            _count(support.attested, shown, 1 / len(lexemes))
            _count(self._tokens, lexemes, self.counts.get(word, 0) / len(lexemes))
            for reading in readings:
                self.labels[reading.cls.pos][frozenset(tags_of(reading))] += 1 / len(readings)

    @property
    def cells_shown(self) -> tuple[int, int]:
        """How many cells and affixes have a label and some word that shows them, and how many there are."""
        support, parts = self.support, defaultdict[Assumption, bool](bool)
        for reading, own, _ in self.sample:
            for x in (x for x in own if x.kind in ("cell", "affix")):
                parts[x] |= has_label(reading) and bool(support.attested[x] or support.accepted[x])
        return sum(parts.values()), len(parts)

    def _surest_first(self, cls: InflectionClass) -> list[Lexeme]:
        """The best model for each last letter of a stem, and then the rest, so that no oddity is in all."""
        ranked = sorted(cls.listed, key=lambda x: (self.doubt_as_model(cls, x), -self.weight(cls, x)))
        firsts = {x.stem[-1][-1:]: id(x) for x in reversed(ranked[:20])}
        return sorted(ranked, key=lambda x: firsts.get(x.stem[-1][-1:]) != id(x))

    def doubt_as_model(self, cls: InflectionClass, lexeme: Lexeme) -> float:
        """The chance that what holds of a lexeme fails for its class, as it does for short, common ones."""
        is_odd = bool(lexeme.exceptions or lexeme.stems) or lexeme.lemma in self._irregular
        is_common = self._tokens[cls.id, lexeme.stem] > self._size / 1000
        is_regular = (1 - 0.4 * is_odd) * (1 - 0.2 * is_common) * (1 - 0.3 * (len(lexeme.stem[0]) < 4))
        return 1 - is_regular * (1 - self.lexeme_doubt(cls, lexeme))

    def weight(self, cls: InflectionClass, lexeme: Lexeme) -> float:
        """How often new forms of a lexeme will be wanted."""
        words = self.support.attested[Assumption("lexeme", (cls.id, lexeme.stem), lexeme.lemma)]
        return sqrt((self._tokens[cls.id, lexeme.stem] + 0.5) * (words + 0.5)) * (
            1 - self.lexeme_doubt(cls, lexeme)
        )

    def lexeme_doubt(self, cls: InflectionClass, lexeme: Lexeme) -> float:
        """The chance that a lexeme is none, or is not of its class."""
        key, support = Assumption("lexeme", (cls.id, lexeme.stem), lexeme.lemma), self.support
        words = support.attested[key] + 2 * support.said[key] + 2 * support.accepted[key]
        odds = (1.15 - (1 if lexeme.confidence is None else lexeme.confidence)) * 4 / (1 + words) ** 1.5
        odds *= 2 ** min(support.refused[key], 3) * (0.3 if cls.status == "approved" else 1)
        return float(odds / (1 + odds))

    def sampled(self, table: Table) -> Iterator[Prediction]:
        """Some forms of a class's lexemes; then, with no share, each cell with the surest lexemes."""
        inflector, cls = table.inflector, table.inflector.cls
        random, size = Random(cls.id), round(_SAMPLE * table.share)
        places: dict[object, list[Cell]] = defaultdict(list)
        for cell in cls.cells:
            places[cell.key].append(cell)
        variants = list(places.values())
        drawn = [
            next(self._forms(inflector, lexeme, random.choice(variants), random), None)
            for lexeme in random.choices(cls.listed, [self.weight(cls, x) for x in cls.listed], k=size)
        ]
        readings = [reading for reading in drawn if reading]
        yield from (Prediction(x, self.assumptions(x), table.share / len(readings)) for x in readings)
        for cells in variants * (1 + size // (10 * len(variants)) if cls.slots else size > 0):
            forms = (next(self._forms(inflector, x, cells, random), None) for x in table.lexemes[:_EXEMPLARS])
            yield from (Prediction(x, self.assumptions(x), 0.0) for x in forms if x)

    @staticmethod
    def _forms(inflector: Inflector, lexeme: Lexeme, cells: list[Cell], random: Random) -> Iterator[Reading]:
        """A lexeme's forms in the variants of one cell, with affixes at random."""
        for attempt in range(_TRIES if inflector.cls.slots else 1):
            before, after = (_chain(x, random, attempt) for x in (inflector.before, inflector.after))
            for cell in cells:
                yield from inflector.realize(lexeme, cell, *((before, after) if cell.takes_slots else ()))


def _count(counts: dict[T, float], keys: Iterable[T], weight: float) -> None:
    for key in keys:
        counts[key] += weight


def _chain(slots: Iterable[Slot], random: Random, attempt: int) -> Chain:
    """Affixes from some slots. Later attempts leave more of them empty, which fewer constraints forbid."""
    filled = (x for x in slots if x.affixes and (x.required or random.random() < 0.7 - 0.07 * attempt))
    return tuple((slot, random.choice(slot.affixes)) for slot in filled)
