"""From a lexeme to its words and their analyses. The grid, the try box and every export agree with this.

Turkish `evlerde` is the stem `ev` in the cell `{1}`, with `lAr` and `DA` from two slots. Marked, that is
`ev+lAr+DA`; the spelling rules make it `ev+ler+de`. Its analysis is `ev+N+PL+LOC`: the lemma, the part of
speech, the cell's tags, then the tags of the affixes after the word. The tags of a slot before the word
stand before the lemma, as in Swahili `1SG+PST+soma+V`: a transducer cannot carry them across the stem
without a copy of the lexicon for each combination.
"""

from __future__ import annotations

from collections.abc import Iterator
from itertools import product
from math import prod
from typing import NamedTuple

from grammars.model import Affix, Cell, Grammar, InflectionClass, Lexeme, Slot, Stem, Tags
from grammars.spelling import rewriter, tidy
from grammars.template import BARE, BOUNDARY

Chain = tuple[tuple[Slot, Affix], ...]
"""Affixes from the slots on one side of a word, in reading order."""


class Reading(NamedTuple):
    """A word as one form of one lexeme."""

    word: str
    cls: InflectionClass
    lexeme: Lexeme
    cell: Cell
    marked: str
    """The word with its morpheme boundaries."""
    before: Chain = ()
    after: Chain = ()

    @property
    def morphs(self) -> list[str]:
        return [morph for morph in self.marked.split(BOUNDARY) if morph]

    @property
    def tags(self) -> Tags:
        """All the tags, with the part of speech first, as UniMorph lists them."""
        return (*cell_tags(self.cls, self.cell), *chain_tags(self.before), *chain_tags(self.after))

    @property
    def analysis(self) -> str:
        tail = (*cell_tags(self.cls, self.cell), *chain_tags(self.after))
        return "+".join((*chain_tags(self.before), self.lexeme.lemma, *tail))


def cell_tags(cls: InflectionClass, cell: Cell) -> Tags:
    """What follows the lemma. The class's id and the cell's shape stand in for missing labels."""
    uninflected = len(cls.cells) == 1 and cell.template == BARE
    tags = cell.tags or (() if uninflected else (cell.template.shape,))
    if cls.pos is None:
        return (cls.id, *tags)
    if not cls.pos or any(tag == cls.pos or tag.startswith(cls.pos + ".") for tag in tags):
        return tags
    return (cls.pos, *tags)


def affix_tags(slot: Slot, affix: Affix) -> Tags:
    return affix.tags or ((slot.shape(affix),) if affix.form else ())


def chain_tags(chain: Chain) -> Tags:
    return tuple(tag for slot, affix in chain for tag in affix_tags(slot, affix))


def chains(slots: tuple[Slot, ...]) -> Iterator[Chain]:
    """Every way to fill some slots."""
    choices = [[()] * (not slot.required) + [((slot, affix),) for affix in slot.affixes] for slot in slots]
    return (sum(picked, ()) for picked in product(*choices))


class Inflector:
    """Makes the forms of one class, with the grammar's slots and approved spelling rules."""

    def __init__(self, grammar: Grammar, cls: InflectionClass) -> None:
        self.cls = cls
        slots = [grammar.slot(name) for name in cls.slots]
        self.before = tuple(slot for slot in reversed(slots) if slot.side == "before")
        self.after = tuple(slot for slot in slots if slot.side == "after")
        self.rewrites = grammar.rewrites_for(cls)
        self._rules = [rewriter(rewrite, grammar.sets) for rewrite in self.rewrites]

    def cores(self, lexeme: Lexeme, cell: Cell) -> tuple[str, ...]:
        """A cell's marked forms before slots and rules. An irregular form has no boundary to rewrite at."""
        for key, forms in lexeme.exceptions:
            if key == cell.key:
                return forms
        return (cell.template.marked.fill(lexeme.stem),)

    def spell(self, core: str, before: Chain = (), after: Chain = ()) -> str:
        """Stack affixes on a marked form and apply the rules. The boundaries stay in."""
        if before or after:
            pieces = [affix.form for _, affix in before if affix.form]
            core = BOUNDARY.join([*pieces, core, *(affix.form for _, affix in after if affix.form)])
        if self._rules:
            core = tidy(core)
            for rule in self._rules:
                core = rule(core)
        return core

    def forms(self, lexeme: Lexeme, cell: Cell) -> tuple[str, ...]:
        """What stands in a cell of the lexeme's table, with no slot filled."""
        return tuple(self.spell(core).replace(BOUNDARY, "") for core in self.cores(lexeme, cell))

    def lemma(self, stem: Stem) -> str:
        """The regular citation form of a stem."""
        return self.spell(self.cls.citation.marked.fill(stem)).replace(BOUNDARY, "")

    def readings(self, lexeme: Lexeme) -> Iterator[Reading]:
        """Every form of a lexeme, lazily: slots can make billions."""
        for cell in self.cls.cells:
            for core in self.cores(lexeme, cell):
                for before in chains(self.before if cell.takes_slots else ()):
                    for after in chains(self.after if cell.takes_slots else ()):
                        marked = self.spell(core, before, after)
                        word = marked.replace(BOUNDARY, "")
                        yield Reading(word, self.cls, lexeme, cell, marked, before, after)

    def table_size(self) -> int:
        """How many forms a regular lexeme has."""
        stacked = prod(len(slot.affixes) + (not slot.required) for slot in self.before + self.after)
        return sum(stacked if cell.takes_slots else 1 for cell in self.cls.cells)


def approved_readings(grammar: Grammar) -> Iterator[Reading]:
    """Every form that an export holds, lazily."""
    for cls in grammar.approved:
        inflector = Inflector(grammar, cls)
        for lexeme in cls.members:
            yield from inflector.readings(lexeme)
