"""Rows gathered into tables: one for each lemma and part of speech.

`run⇥runs⇥V;3;SG` and `run⇥runs⇥N;PL` go to two tables, and `V;SG;3` is the same cell as `V;3;SG`.
"""

from __future__ import annotations

import unicodedata
from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from functools import lru_cache
from typing import NamedTuple

import regex

from grammars.features import PARTS_OF_SPEECH
from grammars.model import Tags
from grammars.statements.order import told_by_order
from induction.readers.tables import Row

Forms = dict[Tags, tuple[str, ...]]
"""Each cell's form, followed by its variants."""

# UniMorph's word classes, and the longer names that Universal Dependencies and people give them.
_WORD_CLASSES = {*PARTS_OF_SPEECH, "NOUN", "VERB", "PRON", "ADJECTIVE", "ADVERB", "PRONOUN"} - {
    "PART",
    "COMP",
    "CONJ",
}
"""Without those that also abbreviate participle or partitive, comparative, and conjunctive."""
_SYLLABLE_BLOCKS = regex.compile(r"\p{Hangul}+")


class Table(NamedTuple):
    lemma: str
    forms: Forms
    pos: str = ""

    def rows(self) -> list[Row]:
        return [Row(self.lemma, form, tags) for tags, forms in self.forms.items() for form in forms]

    def words(self) -> list[str]:
        return [self.lemma, *(form for forms in self.forms.values() for form in forms)]

    def agrees(self, other: Table) -> bool:
        """Whether this table has the other's forms in the cells that they share."""
        return all(forms[0] in self.forms.get(tags, forms) for tags, forms in other.forms.items())

    def respelled(self, spell: Callable[[str], str]) -> Table:
        forms = {tags: tuple(map(spell, forms)) for tags, forms in self.forms.items()}
        return Table(spell(self.lemma), forms, self.pos)


def decomposed(word: str) -> str:
    """The word as predictors read it: Hangul syllables become letters, which is where inflection shows."""
    return (
        word if word.isascii() else _SYLLABLE_BLOCKS.sub(lambda m: unicodedata.normalize("NFD", m[0]), word)
    )


def composed(word: str) -> str:
    return unicodedata.normalize("NFC", word)


@lru_cache(maxsize=1 << 16)
def cell_key(tags: Tags) -> Tags:
    """What two orders of the same tags have in common."""
    return tuple(sorted(tags))


def part_of_speech(tags: Tags) -> str:
    """The tag that names a word class, or nothing. A participle, `V.PTCP`, belongs to `V`."""
    heads = (tag.partition(".")[0] for tag in tags)
    return next((head for head in heads if head.upper() in _WORD_CLASSES), "")


class Cells:
    """Gives every order of some tags the order that was seen first, and that order's part of speech.

    Orders that tell cells apart, as those of a subject's and an object's tags may, stay as they are.
    """

    def __init__(self, cells: Iterable[Tags] = ()) -> None:
        self._first: dict[Tags, tuple[Tags, str]] = {}
        self._ordered: set[Tags] = set()
        self.of_one_table(cells)

    def of_one_table(self, cells: Iterable[Tags]) -> None:
        """Take note of cells that are known to differ from one another."""
        cells = list(dict.fromkeys(cells))
        self._ordered |= {key for key, orders in Counter(map(cell_key, cells)).items() if orders > 1}
        for tags in cells:
            self(tags)

    def of_rows(self, rows: Sequence[Row]) -> None:
        """Take note of the orders for which one lemma has different forms."""
        orders = Counter(map(cell_key, {row.tags for row in rows}))
        if doubtful := {key for key, count in orders.items() if count > 1}:
            self._ordered |= told_by_order(x for x in rows if x.form and cell_key(x.tags) in doubtful)

    def __call__(self, tags: Tags) -> tuple[Tags, str]:
        if (key := cell_key(tags)) in self._ordered:
            return tags, part_of_speech(tags)
        if key not in self._first:
            self._first[key] = tags, part_of_speech(tags)
        return self._first[key]


def gather(rows: Iterable[Row], cells: Cells | None = None) -> list[Table]:
    """The tables that have a form, in the order of the rows. All list their cells in one order."""
    cells, rows = cells or Cells(), list(rows)
    cells.of_rows(rows)
    found: dict[tuple[str, str], Forms] = {}
    for lemma, form, given in rows:
        tags, pos = cells(given)
        if form:
            forms = found.setdefault((lemma, pos), {})
            if form not in (variants := forms.get(tags, ())):
                forms[tags] = (*variants, form)
    return in_one_order([Table(lemma, forms, pos) for (lemma, pos), forms in found.items()])


def all_cells(tables: Iterable[Table]) -> list[Tags]:
    """Every cell, in the order of the fullest table that has it."""
    shapes = dict.fromkeys(tuple(table.forms) for table in tables)
    return list(dict.fromkeys(tags for shape in sorted(shapes, key=len, reverse=True) for tags in shape))


def in_one_order(tables: Sequence[Table]) -> list[Table]:
    place = {tags: number for number, tags in enumerate(all_cells(tables))}
    return [
        table._replace(forms={tags: table.forms[tags] for tags in sorted(table.forms, key=place.__getitem__)})
        for table in tables
    ]
