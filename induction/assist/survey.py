"""How a corpus bears out each class. An edit touches little, so all that it leaves alone is remembered."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Callable, Hashable, Iterable, Mapping
from dataclasses import dataclass, field
from functools import cache, cached_property, lru_cache
from itertools import islice
from typing import NamedTuple

from grammars.forms import Reading
from grammars.matching import Matcher
from grammars.model import Cell, Grammar, InflectionClass, Lexeme, Stem
from grammars.template import Template

Column = dict[Stem, tuple[str, ...]]
"""The attested words in one cell, by stem."""

Pause = Callable[[], object]

_SWAMPING = 4
_STEP = 200
_SUM_STEP = 5000


@dataclass
class _Known:
    """What has been looked up for one template."""

    asked: set[Stem] = field(default_factory=set)
    words: Column = field(default_factory=dict)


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
        self._known = lru_cache(maxsize=20_000)(lambda setting, template, takes_slots: _Known())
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
        setting, listed = _setting(grammar, cls), cls.listed
        lexemes = {lexeme.stem: lexeme for lexeme in listed}
        stems = set(lexemes)
        irregular: dict[str, list[Lexeme]] = defaultdict(list)
        for lexeme in listed:
            for key, _ in lexeme.exceptions:
                irregular[key].append(lexeme)
        columns: dict[Template, Column] = {}
        for cell in cells:
            self.pause()
            known = self._known(setting, cell.template, cell.takes_slots)
            regular = stems - {lexeme.stem for lexeme in irregular[cell.key]}
            self._learn(known, grammar, cls, cell, [lexemes[stem] for stem in sorted(regular - known.asked)])
            column = known.words.copy()
            for stem in column.keys() - regular:
                del column[stem]
            column |= _by_stem(self.matcher.readings(grammar, cls, irregular[cell.key], [cell]))
            if (other := columns.setdefault(cell.template, column)) is not column and other != column:
                other |= {stem: tuple({*other.get(stem, ()), *words}) for stem, words in column.items()}
        return columns

    def _learn(
        self, known: _Known, grammar: Grammar, cls: InflectionClass, cell: Cell, new: list[Lexeme]
    ) -> None:
        for start in range(0, len(new), _STEP):
            self.pause()
            some = new[start : start + _STEP]
            known.words.update(_by_stem(self.matcher.readings(grammar, cls, some, [cell])))
            known.asked.update([lexeme.stem for lexeme in some])

    def finder(self, grammar: Grammar, cls: InflectionClass) -> Callable[[Lexeme, Cell], tuple[str, ...]]:
        """A quick way to ask for the attested words in single cells of a class's tables."""
        setting = _setting(grammar, cls)
        known_for = cache(lambda cell: self._known(setting, cell.template, cell.takes_slots))

        def find(lexeme: Lexeme, cell: Cell) -> tuple[str, ...]:
            if lexeme.exceptions and cell.key in dict(lexeme.exceptions):
                return tuple({r.word: None for r in self.matcher.readings(grammar, cls, [lexeme], [cell])})
            known = known_for(cell)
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
        return set().union(*(self.usage(grammar, cls).member_words for cls in grammar.approved))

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


def _setting(grammar: Grammar, cls: InflectionClass) -> Hashable:
    """All that decides which words a stem and a template match. Labels are no part of it."""
    slots = map(grammar.slot, cls.slots)
    stacked = tuple(
        (slot.side, slot.required, frozenset(affix.form for affix in slot.affixes)) for slot in slots
    )
    rewrites = grammar.rewrites_for(cls)
    return stacked, rewrites, grammar.sets if rewrites else ()


def _by_stem(readings: Iterable[Reading]) -> Column:
    found: dict[Stem, dict[str, None]] = defaultdict(dict)
    for reading in readings:
        found[reading.lexeme.stem][reading.word] = None
    return {stem: tuple(words) for stem, words in found.items()}
