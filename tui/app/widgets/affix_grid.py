"""The grid of a class that has slots and only one cell. It has a column for each affix."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace
from functools import cached_property
from itertools import islice, product

from grammars.cooccurrence import affix_part, cell_part, go_together, lexeme_part
from grammars.forms import Chain, Reading
from grammars.model import Cell, InflectionClass, Slot, Stem
from tui.app.widgets.grid import AffixName, Grid, Link
from tui.app.widgets.sheet import SheetModel
from tui.app.widgets.spans import Entry
from tui.notation import cut_short, hyphenated

_TRIED, _SPELLED = 200, 8
"""Ways to fill the other slots that are tried beside an affix, and those of them that are spelled out."""


def has_only_slots(cls: InflectionClass) -> bool:
    return bool(cls.slots) and len({cell.template for cell in cls.cells}) == 1


class AffixGrid(Grid):
    """Under an affix stands the simplest word that has it, and how many more do."""

    @cached_property
    def _links(self) -> list[Link]:
        slots = map(self._grammar.slot, self.cls.slots)
        return [(slot, affix) for slot in slots for affix in slot.affixes]

    @cached_property
    def _fillings(self) -> dict[tuple[int, tuple[str, ...]], list[tuple[Chain, Chain]]]:
        return {}

    @property
    def extent(self) -> tuple[int, str]:
        return len(self.cls.slots), "slot"

    def link(self, column: int) -> Link | None:
        return self._links[column - 2] if column > 1 else None

    def place(self, column: int) -> str:
        return f"affix {column - 1} of {len(self._links)}" if column > 1 else "no affix"

    def word(self, row: int, column: int | None) -> str | None:
        if not (link := self.link(column or 0)):
            return super().word(row, column)
        return next((reading.word for reading in self._having(row, link)), None)

    def _row(self, row: int) -> dict[AffixName | None, list[Reading]]:
        """A row's attested words, by each of their affixes, and all of them under None."""
        key = self._traits(row), self.cls.cells
        if key not in self._memory.readings:
            readings = self._survey.readings(self._grammar, self.cls, self.lexemes[row])
            found: dict[AffixName, dict[str, Reading]] = defaultdict(dict)
            for reading in sorted(readings, key=lambda x: len(x.before) + len(x.after)):
                for slot, affix in reading.before + reading.after:
                    found[slot.name, affix.form, affix.tags].setdefault(reading.word, reading)
            self._memory.readings[key] = {None: readings} | {x: list(found[x].values()) for x in found}
        return self._memory.readings[key]

    def _words(self, row: int, cells: Sequence[Cell]) -> set[str]:
        """All the cells have one template, so these are the whole row's."""
        return {reading.word for reading in self._row(row)[None]}

    def _having(self, row: int, link: Link) -> list[Reading]:
        """The attested words with an affix: those with the fewest affixes first, then the commonest."""
        slot, affix = link
        return self._row(row).get((slot.name, affix.form, affix.tags), [])

    def _simplest(self, link: Link) -> Iterator[list[Link]]:
        """An affix with one from each obligatory slot, and then with one more, as it may require another."""
        others = [slot for slot in map(self._grammar.slot, self.cls.slots) if slot is not link[0]]
        needed = [[(slot, affix) for affix in slot.affixes] for slot in others if slot.required]
        extras = [(slot, affix) for slot in others if not slot.required for affix in slot.affixes]
        yield from ([link, *rest] for rest in islice(product(*needed), _TRIED))
        yield from ([link, *rest] for rest in islice(product(*needed, extras), _TRIED))

    def _predicted(self, row: int, column: int) -> Reading | None:
        inflector, lexeme = self._inflector, self.lexemes[row]

        def chain(slots: tuple[Slot, ...], links: list[Link]) -> Chain:
            return tuple(link for slot in slots for link in links if link[0] is slot)

        def fits(links: list[Link]) -> bool:
            parts = [lexeme_part(lexeme), *(affix_part(*link) for link in links)]
            return any(go_together([cell_part(cell), *parts]) for cell in self.cls.cells)

        if (key := (column, lexeme.features)) not in self._fillings:
            self._fillings[key] = [
                (chain(inflector.before, links), chain(inflector.after, links))
                for links in islice(filter(fits, self._simplest(self._links[column - 2])), _SPELLED)
            ]
        cells = [cell for cell in self.cls.cells if cell.takes_slots]
        found = (
            x for both in self._fillings[key] for c in cells for x in inflector.realize(lexeme, c, *both)
        )
        return next(found, None)

    def _under(self, row: int, column: int) -> Entry:
        key = self._traits(row), self.cls.cells, column
        if key not in self._memory.forms:
            entry: Entry = "—", "faint"
            if attested := self._having(row, self._links[column - 2]):
                more = f" +{len(attested) - 1}" * (len(attested) > 1)
                entry = [*self.counted(attested[0]), (more, "faint")]
            elif reading := self._predicted(row, column):
                entry = hyphenated(reading), "predicted"
            self._memory.forms[key] = entry
        return self._memory.forms[key]

    def table(self, marked: Collection[Stem]) -> SheetModel:
        first = super().table(marked)

        def cell(row: int, column: int) -> Entry:
            if not (link := self.link(column)):
                return first.cell(row, column)
            slot, affix = link
            if row == -2:
                return [(slot.shape(affix) if affix.form else "Ø", "head"), (f" {slot.name}", "faint")]
            if row == -1:
                label = ";".join(affix.tags) or affix.gloss
                return (cut_short(label, 27), "good") if label else ("no label", "faint")
            return self._under(row, column)

        return replace(first, columns=2 + len(self._links), cell=cell)
