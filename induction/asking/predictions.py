"""A sample of the forms that a grammar predicts, each with the assumptions that it rests on.

`toqué` assumes that `tocar` is an -ar verb, that such verbs have `-é` in that cell, and that `qu` is how the
stem ends before it. A form is right if all its assumptions are. An assumption is doubtful while few words
show it, and matters as much as the forms that hang on it. Questions go to those that are both.
"""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Hashable, Iterable, Iterator, Mapping
from functools import cached_property, lru_cache
from itertools import accumulate, combinations, islice
from math import sqrt
from random import Random
from typing import Literal, NamedTuple, TypeVar

from grammars.forms import Chain, Inflector, Reading, cell_tags
from grammars.matching import Matcher
from grammars.model import Affix, Cell, Grammar, InflectionClass, Lexeme, Slot, Tags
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
_STACKED, _RECOGNISED = 30, 0.15
"""How often a cell that takes slots is drawn, and one that is only recognised, beside any other."""
_MISREAD = 3
"""A refusal outweighs so many words of the corpus, which may have been misread."""
_TRIES = 12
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

    def refutes(self, assumption: Assumption) -> bool:
        """Whether the refusals of what rests on an assumption outweigh the words that show it."""
        shown = self.attested[assumption] / _MISREAD + self.accepted[assumption]
        return not self.said[assumption] and shown < self.refused[assumption]


class Table(NamedTuple):
    """A class that inflects, with its lexemes from the surest down."""

    inflector: Inflector
    lexemes: list[Lexeme]
    share: float


def ending_of(cls: InflectionClass, cell: Cell) -> Assumption:
    """That a class's lexemes take a cell's affixes, whatever its label."""
    return Assumption("ending", (cls.id, str(cell.template)), f"{cell.template.shape} in {cls.title}")


def affix_key(slot: Slot, affix: Affix) -> Hashable:
    """What tells an affix from all others, even from one with its tags that stands in other company."""
    return slot.name, affix.tags, affix.form, affix.excludes


def lexeme_of(cls: InflectionClass, lexeme: Lexeme) -> Assumption:
    """That a lexeme is of its class."""
    return Assumption("lexeme", (cls.id, lexeme.stem), lexeme.lemma)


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


def cell_of(cls: InflectionClass, cell: Cell) -> Assumption:
    """That a class's lexemes take a cell's affixes for its label."""
    return Assumption(
        "cell", (cls.id, str(cell.template), cell.tags), f"{cell.template.shape} in {cls.title}"
    )


def _of_affixes(reading: Reading) -> list[Assumption]:
    """What a reading assumes whatever its lexeme."""
    cls, cell, chain = reading.cls, reading.cell, reading.before + reading.after
    found, label = [cell_of(cls, cell), ending_of(cls, cell)], ";".join(cell.tags)
    if label:
        found.append(Assumption("label", (cls.pos, frozenset(cell.tags)), label))
    names = [";".join(affix.tags) or slot.shape(affix) for slot, affix in chain]
    keys = [affix_key(*link) for link in chain]
    for key, name, shape in zip(keys, names, reading.shapes, strict=True):
        found.append(Assumption("affix", key, name))
        found.append(Assumption("allomorph", (key, shape), f"{shape or 'no affix'} for {name}"))
    parts = [(cell.tags, label)] * bool(chain and label) + list(zip(keys, names, strict=True))
    for (one, name), (other, other_name) in combinations(parts, 2):
        found.append(Assumption("pair", (one, other), f"{name} with {other_name}"))
    return found


@lru_cache(maxsize=1 << 16)
def _at_boundary(pos: str | None, affix: str, letter: str, vowel: str) -> tuple[Assumption, Assumption]:
    return (
        Assumption("edge", (pos, letter, affix), f"{affix} next to {letter}"),
        Assumption("vowel", (pos, vowel, affix), f"{affix} with the vowel {vowel}"),
    )


class Predictions:
    """What a grammar predicts, and how far the corpus and the statements bear each assumption out."""

    def __init__(self, grammar: Grammar, counts: Mapping[str, int], progress: Progress = silent) -> None:
        self.grammar, self.counts, self.fold = grammar, counts, grammar.orthography.normalize
        words = [*islice(counts, _MOST_WORDS), *(word.form for word in grammar.words)]
        self.sounds = Sounds(words[:2000], grammar.orthography.split, grammar.sets)
        self._of_affixes: dict[Hashable, tuple[list[Assumption], Reading]] = {}
        self.words: dict[Hashable, dict[str, list[Reading]]] = defaultdict(lambda: defaultdict(list))
        """By class id and stem, a lexeme's words that are attested, taught or accepted."""
        self.judged: list[tuple[Reading, bool]] = []
        """Each reading of a form that has a verdict, with the verdict."""
        self.support = Support(*(defaultdict(float) for _ in Support._fields))
        self.labels: dict[str | None, dict[frozenset[str], float]] = defaultdict(lambda: defaultdict(float))
        """For each part of speech, how many words have each label."""
        self.tokens: dict[Hashable, float] = defaultdict(float)
        """By class id and stem, a lexeme's tokens in the corpus."""
        classes = [cls for cls in grammar.classes if cls.status != "rejected" and cls.inflects and cls.listed]
        self._size = sum(counts.values())
        self.irregular = Counter(x.lemma for cls in grammar.classes if not cls.inflects for x in cls.lexemes)
        """For each lemma, how many of its words are only listed."""
        self._read_evidence(classes, progress)
        weights = {cls.id: [self.weight(cls, lexeme) for lexeme in cls.listed] for cls in classes}
        total = sum(map(sum, weights.values()))
        self.tables = [
            Table(Inflector(grammar, cls), self._surest_first(cls), sum(weights[cls.id]) / total)
            for cls in classes
        ]

    def assumptions(self, reading: Reading) -> tuple[Assumption, ...]:
        """What must be true for a reading to be a word. The first is that its lexeme is of its class."""
        cls, lexeme, cell = reading.cls, reading.lexeme, reading.cell
        found = [lexeme_of(cls, lexeme)]
        if reading.core and reading.core.stem != lexeme.stem:
            found.append(
                Assumption("stem", (cls.id, lexeme.stem, reading.core.stem or cell.key), lexeme.lemma)
            )
        # Hashing these would be slow. Keeping the reading keeps their ids from being reused.
        key = cls.id, id(cell), reading.shapes, *[id(affix) for _, affix in reading.before + reading.after]
        if key not in self._of_affixes:
            self._of_affixes[key] = _of_affixes(reading), reading
        found += self._of_affixes[key][0]
        morphs, vowels = [morph for morph in reading.marked.split(BOUNDARY) if morph], self.sounds.vowels
        prefixes = sum(map(bool, (*reading.shapes[: len(reading.before)], cell.template.prefix)))
        for place in range(1, len(morphs)):
            # An affix hears the letters on its way in to the stem, from the nearest.
            if place <= prefixes:
                affix, host = f"{morphs[place - 1]}-", "".join(morphs[place:])
            else:
                affix, host = f"-{morphs[place]}", "".join(morphs[:place])[::-1]
            found += _at_boundary(cls.pos, affix, host[0], next((x for x in host if x in vowels), ""))
        return tuple(found)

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
            _count(self.tokens, lexemes, self.counts.get(word, 0) / len(lexemes))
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
        is_odd = bool(lexeme.exceptions or lexeme.stems) or lexeme.lemma in self.irregular
        is_common = self.tokens[cls.id, lexeme.stem] > self._size / 1000
        is_regular = (1 - 0.4 * is_odd) * (1 - 0.2 * is_common) * (1 - 0.3 * (len(lexeme.stem[0]) < 4))
        return 1 - is_regular * (1 - self.lexeme_doubt(cls, lexeme))

    def weight(self, cls: InflectionClass, lexeme: Lexeme) -> float:
        """How often new forms of a lexeme will be wanted."""
        words = self.support.attested[lexeme_of(cls, lexeme)]
        return (
            sqrt(self.tokens[cls.id, lexeme.stem] + 0.5)
            * (words + 0.1)
            * (1 - self.lexeme_doubt(cls, lexeme))
        )

    def lexeme_doubt(self, cls: InflectionClass, lexeme: Lexeme) -> float:
        """The chance that a lexeme is none, or is not of its class."""
        key, support = lexeme_of(cls, lexeme), self.support
        words = support.attested[key] + 2 * support.said[key] + 2 * support.accepted[key]
        odds = (1.15 - (1 if lexeme.confidence is None else lexeme.confidence)) * 4 / (1 + words) ** 1.5
        odds *= 2 ** min(support.refused[key], 3) * (0.3 if cls.status == "approved" else 1)
        return float(odds / (1 + odds))

    def sampled(self, table: Table) -> Iterator[Prediction]:
        """Some forms of a class's lexemes; then, with no share, each cell with the surest lexemes."""
        inflector, cls = table.inflector, table.inflector.cls
        random, size = Random(cls.id), round(_SAMPLE * table.share)
        lexemes = random.choices(cls.listed, [self.weight(cls, x) for x in cls.listed], k=size)
        readings = list(drawn(inflector, lexemes, random))
        yield from (Prediction(x, self.assumptions(x), table.share / len(readings)) for x in readings)
        for cells in _variants(cls) * (size > 0):
            forms = (next(_forms(inflector, x, cells, random), None) for x in table.lexemes[:_EXEMPLARS])
            yield from (Prediction(x, self.assumptions(x), 0.0) for x in forms if x)


def _variants(cls: InflectionClass) -> list[list[Cell]]:
    places: dict[object, list[Cell]] = defaultdict(list)
    for cell in cls.cells:
        places[cell.key].append(cell)
    return list(places.values())


def drawn(inflector: Inflector, lexemes: Iterable[Lexeme], random: Random) -> Iterator[Reading]:
    """A form of each lexeme at random. Generated cells are likelier, and those that take slots likeliest."""
    variants = _variants(inflector.cls)
    stacked = _STACKED if inflector.cls.slots else 1
    weights = list(
        accumulate(
            max((stacked if x.takes_slots else 1) * (1 if x.generates else _RECOGNISED) for x in cells)
            for cells in variants
        )
    )
    for lexeme in lexemes:
        yield from islice(
            _forms(inflector, lexeme, random.choices(variants, cum_weights=weights)[0], random), 1
        )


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
    filled = (x for x in slots if x.affixes and (x.required or random.random() < 0.7 - 0.04 * attempt))
    return tuple((slot, random.choice(slot.affixes)) for slot in filled)
