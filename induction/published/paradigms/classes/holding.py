"""A class as tables see it: what it gives for some tags, and what a lexeme needs there to give a table."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from functools import cache

from grammars.forms import Chain, Inflector, cell_tags
from grammars.model import Cell, Grammar, InflectionClass, Lexeme, Slot, Stem, Tags
from grammars.orthography import Orthography
from grammars.template import Template
from induction.published.paradigms.table import Cells, Forms, Table

METHOD = "tables"
CELLS_PER_EXCEPTION = 12
"""A table may have one irregular form for so many cells and still belong to a class."""
COMMON = 3
"""A class needs so many lexemes to take in an irregular one."""


def label(cls: InflectionClass, cell: Cell) -> Tags:
    """What a table calls a cell."""
    return cell_tags(cls, cell) or (cell.key,)


def cell_forms(inflector: Inflector, lexeme: Lexeme, cell: Cell) -> tuple[str, ...]:
    """Where there are no slots, a cell's constraints can only be about the lexeme, and so they count."""
    if (cell.requires or cell.excludes) and not inflector.cls.slots:
        return tuple(reading.word for reading in inflector.realize(lexeme, cell))
    return inflector.forms(lexeme, cell)


def with_forms(inflector: Inflector, lexeme: Lexeme, forms: Forms) -> Lexeme:
    """The lexeme with the exceptions that make its cells give just these forms.

    Unlabelled cells, of which a table knows nothing, stay as they are.
    """
    labels = Cells(forms)
    labels.of_one_table(label(inflector.cls, cell) for cell in inflector.cls.cells)
    wanted, regular = forms, replace(lexeme, exceptions=())
    named: dict[Tags, list[Cell]] = {}
    for cell in inflector.cls.cells:
        own = labels(cell.tags)[0]
        named.setdefault(own if own in wanted else labels(label(inflector.cls, cell))[0], []).append(cell)
    judged = {tags: cells for tags, cells in named.items() if tags in wanted or cells[0].tags}
    keys = {cell.key for cells in judged.values() for cell in cells}
    exceptions = {key: own for key, own in lexeme.exceptions if key not in keys}
    for tags, cells in judged.items():
        own = wanted.get(tags, ())
        if {form for cell in cells for form in cell_forms(inflector, regular, cell)} != set(own):
            exceptions |= {cell.key: own for cell in cells}
    return replace(lexeme, exceptions=tuple(exceptions.items()))


def cuts_whole_letters(template: Template, stem: Stem, orthography: Orthography) -> bool:
    """Whether a stem, as `Template.stems` gives it, leaves every multigraph whole."""
    if not orthography.multigraphs:
        return True
    pieces = [piece for pair in zip(template.literals, (*stem, ""), strict=True) for piece in pair]
    return [letter for piece in pieces for letter in orthography.split(piece)] == orthography.split(
        "".join(pieces)
    )


class Holder:
    """Tags may be a cell's, or a cell's with those of some affixes from the slots."""

    def __init__(self, grammar: Grammar, cls: InflectionClass, labels: Cells) -> None:
        self.cls, self.inflector = cls, Inflector(grammar, cls)
        self.cells: dict[Tags, list[Cell]] = {}
        labels.of_one_table(label(cls, cell) for cell in cls.cells)
        for cell in cls.cells:
            self.cells.setdefault(labels(label(cls, cell))[0], []).append(cell)
        self._stacked = cache(self._stacks)

    def has(self, tags: Tags) -> bool:
        return tags in self.cells or bool(self._stacked(tags))

    def forms(self, lexeme: Lexeme, tags: Tags) -> tuple[str, ...]:
        if tags in self.cells:
            forms = (x for cell in self.cells[tags] for x in cell_forms(self.inflector, lexeme, cell))
        else:
            forms = (x.word for way in self._stacked(tags) for x in self.inflector.realize(lexeme, *way))
        return tuple(dict.fromkeys(forms))

    def table(self, lexeme: Lexeme) -> Forms:
        """The forms of its cells, with no slot filled."""
        return {tags: forms for tags in self.cells if (forms := self.forms(lexeme, tags))}

    def _stacks(self, tags: Tags) -> list[tuple[Cell, Chain, Chain]]:
        return [
            (cell, before, after)
            for own, cells in (self.cells.items() if self.cls.slots else ())
            if set(own) <= set(tags)
            for before, left in _chains(self.inflector.before, frozenset(tags).difference(own))
            for after, rest in _chains(self.inflector.after, left)
            for cell in cells
            if cell.takes_slots and not rest
        ]

    def fits(self, table: Table, allowed: int) -> Iterator[tuple[int, Lexeme]]:
        """The lexemes that would give all but a few of a table's forms, each with how many it gets wrong."""
        if not all(map(self.has, table.forms)):
            return
        # Only a cell can have an exception.
        allowed *= table.forms.keys() <= self.cells.keys()
        for stem in self.inflector.stems(self.cls.citation, table.lemma):
            wrong, lexeme = 0, self._with_stems(Lexeme(table.lemma, stem), table)
            for tags, forms in table.forms.items():
                wrong += set(self.forms(lexeme, tags)) != set(forms)
                if wrong > allowed:
                    break
            else:
                if cuts_whole_letters(self.cls.citation, stem, self.inflector.grammar.orthography):
                    yield wrong, lexeme

    def _with_stems(self, lexeme: Lexeme, table: Table) -> Lexeme:
        """The lexeme with whichever of the class's named stems give more of a table than its main one."""
        named: dict[str, list[tuple[Cell, tuple[str, ...]]]] = {}
        for tags, forms in table.forms.items():
            for cell in self.cells.get(tags, ()):
                if cell.template.stem:
                    named.setdefault(cell.template.stem, []).append((cell, forms))
        for name, cells in named.items():
            found = (
                x
                for cell, forms in cells
                for form in forms
                for x in self.inflector.stems(cell.template, form)
            )
            options = [
                lexeme,
                *(replace(lexeme, stems=(*lexeme.stems, (name, x))) for x in dict.fromkeys(found)),
            ]
            right = [
                sum(not set(own).isdisjoint(self.inflector.forms(one, cell)) for cell, own in cells)
                for one in options
            ]
            lexeme = options[right.index(max(right))]
        return lexeme


def _chains(slots: tuple[Slot, ...], tags: frozenset[str]) -> Iterator[tuple[Chain, frozenset[str]]]:
    """Each way to fill some slots with affixes that have only these tags, and the tags that are left."""
    if not slots:
        yield (), tags
        return
    if not slots[0].required:
        yield from _chains(slots[1:], tags)
    for affix in slots[0].affixes:
        if (affix.tags or not affix.form) and tags.issuperset(affix.tags):
            for chain, left in _chains(slots[1:], tags.difference(affix.tags)):
                yield ((slots[0], affix), *chain), left
