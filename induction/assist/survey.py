"""How a corpus bears out each class. An edit touches little, so all that it leaves alone is remembered."""

from __future__ import annotations

from collections import Counter
from collections.abc import Hashable, Iterable, Mapping
from dataclasses import dataclass, field
from functools import cached_property, lru_cache
from typing import NamedTuple

from grammars.forms import Reading
from grammars.matching import Matcher
from grammars.model import Cell, Grammar, InflectionClass, Lexeme, Stem
from grammars.template import Template

Column = dict[Stem, tuple[str, ...]]
"""The attested words in one cell, by stem."""


@dataclass
class _Known:
    """What has been looked up for one template."""

    asked: set[Stem] = field(default_factory=set)
    words: Column = field(default_factory=dict)


@dataclass(frozen=True, eq=False)
class Usage:
    """The corpus's words in one class."""

    cls: InflectionClass
    columns: dict[Template, Column]
    counts: Mapping[str, int]

    @cached_property
    def by_stem(self) -> dict[Stem, set[str]]:
        found: dict[Stem, set[str]] = {}
        for column in self.columns.values():
            for stem, words in column.items():
                found.setdefault(stem, set()).update(words)
        return found

    @cached_property
    def tokens(self) -> dict[Stem, int]:
        return {stem: sum(map(self.counts.__getitem__, words)) for stem, words in self.by_stem.items()}

    @cached_property
    def words(self) -> frozenset[str]:
        """The words of all the listed lexemes: what approving the class would analyze."""
        return frozenset(word for column in self.columns.values() for own in column.values() for word in own)

    @cached_property
    def member_words(self) -> frozenset[str]:
        if all(lexeme.status != "proposed" for lexeme in self.cls.lexemes):
            return self.words
        return frozenset(word for lexeme in self.cls.members for word in self.by_stem.get(lexeme.stem, ()))

    def cell_words(self) -> dict[Template, list[str]]:
        return {
            form: [word for own in column.values() for word in own] for form, column in self.columns.items()
        }


class Share(NamedTuple):
    """A part of a corpus, as fractions of its tokens and of its types."""

    tokens: float
    types: float


class Survey:
    """Matches classes against the word counts of one corpus."""

    def __init__(self, counts: Mapping[str, int]) -> None:
        self.counts = counts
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
        setting = _setting(grammar, cls)
        regular = {lexeme.stem: lexeme for lexeme in cls.listed if not lexeme.exceptions}
        irregular = [lexeme for lexeme in cls.listed if lexeme.exceptions]
        columns: dict[Template, Column] = {}
        for cell in cells:
            if cell.template not in columns:
                known = self._known(setting, cell.template, cell.takes_slots)
                new = regular.keys() - known.asked
                found = self.matcher.readings(grammar, cls, map(regular.__getitem__, new), [cell])
                known.words |= _by_stem(found, {})
                known.asked |= new
                columns[cell.template] = {s: words for s in regular if (words := known.words.get(s))}
            if irregular:
                _by_stem(self.matcher.readings(grammar, cls, irregular, [cell]), columns[cell.template])
        return columns

    def usage(self, grammar: Grammar, cls: InflectionClass) -> Usage:
        setting = _setting(grammar, cls)
        seen, usage = self._usage.get(cls.id, (None, None))
        if (
            usage is None
            or seen != setting
            or (usage.cls.cells, usage.cls.lexemes) != (cls.cells, cls.lexemes)
        ):
            usage = Usage(cls, self._columns(grammar, cls, cls.cells), self.counts)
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
        return Share(sum(map(self.counts.__getitem__, words)) / self._tokens, len(words) / len(self.counts))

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


def _by_stem(readings: Iterable[Reading], column: Column) -> Column:
    for reading in readings:
        words = column.get(reading.lexeme.stem, ())
        if reading.word not in words:
            column[reading.lexeme.stem] = (*words, reading.word)
    return column
