"""How a corpus bears out each class. An edit touches little, so all that it leaves alone is remembered."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from functools import cache, cached_property, lru_cache
from itertools import islice
from typing import NamedTuple

from grammars.forms import Reading
from grammars.matching import Matcher
from grammars.model import Affix, Cell, Grammar, InflectionClass, Lexeme, Stem
from grammars.template import Template

Column = dict[Stem, tuple[str, ...]]
"""The attested words in one cell, by stem."""

Pause = Callable[[], object]

_SWAMPING = 4
_STEP = 200
_SUM_STEP = 5000


@dataclass
class _Known:
    """What has been looked up for one cell."""

    asked: set[Stem] = field(default_factory=set)
    words: Column = field(default_factory=dict)
    peculiar: dict[Hashable, tuple[str, ...]] = field(default_factory=dict)


def _frequency(words: frozenset[str], counts: Mapping[str, int]) -> int:
    """A lexeme's tokens. One form cannot swamp the rest, as the preposition `para` would `parar`."""
    tokens = list(map(counts.__getitem__, words))
    rest = sum(tokens) - max(tokens)
    return rest + min(max(tokens), _SWAMPING * max(1, rest))


class Usage:
    """The corpus's words in one class. What an edit left alone is shared with the `earlier` usage."""

    def __init__(
        self,
        cls: InflectionClass,
        columns: dict[Template, Column],
        counts: Mapping[str, int],
        pause: Pause = lambda: None,
        earlier: Usage | None = None,
    ) -> None:
        self.cls = cls
        self.columns: dict[Template, Column] = dict(columns)
        before = earlier.columns if earlier else {}
        touched: set[Stem] = set()
        for template in columns | before:
            pause()
            new, old = columns.get(template, {}), before.get(template, {})
            if new != old:
                touched.update(stem for stem, _ in new.items() ^ old.items())
            elif template in columns:
                self.columns[template] = old
        self.by_stem: dict[Stem, frozenset[str]] = dict(earlier.by_stem) if earlier else {}
        self.frequencies: dict[Stem, int] = dict(earlier.frequencies) if earlier else {}
        for stem in sorted(touched):
            pause()
            if words := frozenset[str]().union(*[column.get(stem, ()) for column in columns.values()]):
                self.by_stem[stem], self.frequencies[stem] = words, _frequency(words, counts)
            else:
                del self.by_stem[stem], self.frequencies[stem]
        self.words: frozenset[str] = (
            earlier.words if earlier and not touched else frozenset().union(*self.by_stem.values())
        )
        """The words of all the listed lexemes: what approving the class would analyze."""
        self.member_words = self.words
        if any(lexeme.status == "proposed" for lexeme in cls.lexemes):
            self.member_words = frozenset().union(*(self.by_stem.get(x.stem, ()) for x in cls.members))

    def cell_words(self) -> dict[Template, list[str]]:
        return {
            form: [word for own in column.values() for word in own] for form, column in self.columns.items()
        }


class Share(NamedTuple):
    """A part of a corpus, as fractions of its tokens and of its types."""

    tokens: float
    types: float


class Survey:
    """Matches classes against the word counts of one corpus. It calls `pause` between short steps of work."""

    def __init__(self, counts: Mapping[str, int], pause: Pause = lambda: None) -> None:
        self.counts, self.pause = counts, pause
        self.matcher = Matcher(counts)
        self._tokens = sum(counts.values())
        self._known = lru_cache(maxsize=20_000)(lambda setting, cell: _Known())
        self._usage: dict[str, tuple[Hashable, Usage]] = {}

    @cached_property
    def vocabulary(self) -> list[str]:
        """The words in order, for finding those with a given start."""
        return sorted(self.counts)

    @cached_property
    def reversed_vocabulary(self) -> list[str]:
        return sorted(word[::-1] for word in self.counts)

    def readings(self, grammar: Grammar, cls: InflectionClass, lexeme: Lexeme) -> list[Reading]:
        """One lexeme's attested forms, commonest first."""
        found = self.matcher.readings(grammar, cls, [lexeme])
        return sorted(found, key=lambda reading: -self.counts[reading.word])

    def column(self, grammar: Grammar, cls: InflectionClass, template: Template) -> Column:
        """The words that a class's listed stems have in a cell, whether or not the class has that cell."""
        return self._columns(grammar, cls, [Cell(template)])[template]

    def _columns(
        self, grammar: Grammar, cls: InflectionClass, cells: Iterable[Cell]
    ) -> dict[Template, Column]:
        setting = _setting(grammar, cls)
        uses = Counter(lexeme.stem for lexeme in cls.listed)
        plain = {x.stem: x for x in cls.listed if uses[x.stem] == 1 and setting.is_plain(x)}
        stems, peculiar = set(plain), [x for x in cls.listed if x.stem not in plain]
        irregular: dict[str, list[Lexeme]] = defaultdict(list)
        for lexeme in plain.values():
            for key, _ in lexeme.exceptions:
                irregular[key].append(lexeme)
        columns: dict[Template, Column] = {}
        for cell in cells:
            self.pause()
            known = self._known(setting, setting.of_cell(cell))
            regular = stems - {lexeme.stem for lexeme in irregular[cell.key]}
            self._learn(known, grammar, cls, cell, [plain[stem] for stem in sorted(regular - known.asked)])
            column = known.words.copy()
            for stem in column.keys() - regular:
                del column[stem]
            others = peculiar + irregular[cell.key]
            _join(column, self._peculiar(known, grammar, cls, cell, others))
            if (other := columns.setdefault(cell.template, column)) is not column and other != column:
                _join(other, column.items())
        return columns

    def _learn(
        self, known: _Known, grammar: Grammar, cls: InflectionClass, cell: Cell, new: list[Lexeme]
    ) -> None:
        for start in range(0, len(new), _STEP):
            self.pause()
            some = new[start : start + _STEP]
            found = _by_lexeme(self.matcher.readings(grammar, cls, some, [cell]))
            known.words.update({x.stem: found[id(x)] for x in some if id(x) in found})
            known.asked.update([lexeme.stem for lexeme in some])

    def _peculiar(
        self, known: _Known, grammar: Grammar, cls: InflectionClass, cell: Cell, lexemes: list[Lexeme]
    ) -> Iterator[tuple[Stem, tuple[str, ...]]]:
        """The attested words of some lexemes whose forms depend on more than their stems."""
        key = cell.key
        for start in range(0, len(lexemes), _STEP):
            self.pause()
            some = {
                (x.stem, x.lemma, x.stems, x.variants, x.features, dict(x.exceptions).get(key)): x
                for x in lexemes[start : start + _STEP]
            }
            if new := {traits: x for traits, x in some.items() if traits not in known.peculiar}:
                found = _by_lexeme(self.matcher.readings(grammar, cls, new.values(), [cell]))
                known.peculiar.update({traits: found.get(id(x), ()) for traits, x in new.items()})
            yield from ((x.stem, words) for traits, x in some.items() if (words := known.peculiar[traits]))

    def finder(self, grammar: Grammar, cls: InflectionClass) -> Callable[[Lexeme, Cell], tuple[str, ...]]:
        """A quick way to ask for the attested words in single cells of a class's tables."""
        setting = _setting(grammar, cls)
        known_for = cache(lambda cell: self._known(setting, setting.of_cell(cell)))

        def find(lexeme: Lexeme, cell: Cell) -> tuple[str, ...]:
            known = known_for(cell)
            if not setting.is_plain(lexeme) or (lexeme.exceptions and cell.key in dict(lexeme.exceptions)):
                return dict(self._peculiar(known, grammar, cls, cell, [lexeme])).get(lexeme.stem, ())
            self._learn(known, grammar, cls, cell, [lexeme] * (lexeme.stem not in known.asked))
            return known.words.get(lexeme.stem, ())

        return find

    def usage(self, grammar: Grammar, cls: InflectionClass) -> Usage:
        setting = _setting(grammar, cls)
        seen, usage = self._usage.get(cls.id, (None, None))
        if (
            usage is None
            or seen != setting
            or (usage.cls.cells, usage.cls.lexemes) != (cls.cells, cls.lexemes)
        ):
            usage = Usage(cls, self._columns(grammar, cls, cls.cells), self.counts, self.pause, usage)
            self._usage[cls.id] = setting, usage
        return usage

    def last_usage(self, class_id: str) -> Usage | None:
        """What `usage` last gave for a class, at no cost. It may be an edit behind."""
        return self._usage.get(class_id, (None, None))[1]

    def analyzed(self, grammar: Grammar) -> set[str]:
        """The words that an export would analyze."""
        spellings = (
            x for word in grammar.words for x in (word.form, grammar.orthography.normalize(word.form))
        )
        whole = set(filter(self.counts.__contains__, spellings))
        return whole.union(*(self.usage(grammar, cls).member_words for cls in grammar.approved))

    def share(self, words: set[str] | frozenset[str]) -> Share:
        if not words:
            return Share(0, 0)
        counts, tokens = map(self.counts.__getitem__, words), 0
        for _ in range(0, len(words), _SUM_STEP):
            self.pause()
            tokens += sum(islice(counts, _SUM_STEP))
        return Share(tokens / self._tokens, len(words) / len(self.counts))

    def unknown(self, grammar: Grammar) -> list[str]:
        """The words that an export would not analyze, commonest first."""
        analyzed = self.analyzed(grammar)
        return [word for word, _ in Counter(self.counts).most_common() if word not in analyzed]


class _Setting(NamedTuple):
    """All that decides which words a lexeme has in a cell, besides those two.

    Labels are no part of it unless something is conditioned on them, so labelling costs no new search.
    """

    slots: Hashable
    rewrites: Hashable
    sets: Hashable
    variants: tuple[Cell, ...]
    """The cells that only some stems take."""
    is_constrained: bool
    selected: frozenset[str]
    """The lemmas and features that have allomorphs of their own."""

    def is_plain(self, lexeme: Lexeme) -> bool:
        """Whether its stem alone gives its regular forms."""
        return not (lexeme.stems or lexeme.variants or lexeme.features or lexeme.lemma in self.selected)

    def of_cell(self, cell: Cell) -> Hashable:
        is_chosen = self.is_constrained or self.variants or cell.when or cell.requires or cell.excludes
        return cell if is_chosen else (cell.template, cell.takes_slots)


def _setting(grammar: Grammar, cls: InflectionClass) -> _Setting:
    slots = tuple(map(grammar.slot, cls.slots))
    affixes = [affix for slot in slots for affix in slot.affixes]
    things: list[Affix | Cell] = [*affixes, *cls.cells]
    is_constrained = any(thing.requires or thing.excludes for thing in things)
    shapes = tuple((s.side, s.required, frozenset(x.allomorphs or x.form for x in s.affixes)) for s in slots)
    return _Setting(
        slots if is_constrained else shapes,
        grammar.rewrites_for(cls),
        grammar.sets,
        tuple(cell for cell in cls.cells if cell.when),
        is_constrained,
        frozenset(name for affix in affixes for shape in affix.allomorphs for name in shape.lexemes),
    )


def _by_lexeme(readings: Iterable[Reading]) -> dict[int, tuple[str, ...]]:
    """The words of each lexeme, by its identity."""
    found: dict[int, dict[str, None]] = defaultdict(dict)
    for reading in readings:
        found[id(reading.lexeme)][reading.word] = None
    return {lexeme: tuple(words) for lexeme, words in found.items()}


def _join(column: Column, more: Iterable[tuple[Stem, tuple[str, ...]]]) -> None:
    for stem, words in more:
        column[stem] = tuple(dict.fromkeys(column.get(stem, ()) + words))
