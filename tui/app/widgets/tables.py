"""A paradigm's tables one under another, and a position chart, as a sheet shows them."""

from __future__ import annotations

from collections.abc import Sequence

from rich.cells import cell_len

from grammars.axes import Block, cell_key, short
from grammars.model import Tags
from grammars.paradigms import Form, Paradigm, Position, is_labelled
from tui.app.widgets.sheet import SheetModel
from tui.app.widgets.spans import Entry, Span, spans
from tui.notation import cut_short

Place = tuple[int, int]

LEGEND: list[str | Span] = [
    ("form", "head"),
    (" ✓", "good"),
    " you said it · form",
    (" 31", "count"),
    " in the text · ",
    ("form", "predicted"),
    " predicted · ",
    ("?", "warn"),
    " unknown",
]

_MEASURED = 6
_TITLE = 20
_MOST_COLUMNS = 8


def written(form: Form) -> list[str | Span]:
    """A form with signs that need no colour. The star is the linguist's, for what is not a word."""
    count = (f" {form.occurrences:,}" * bool(form.occurrences), "count")
    if form.standing == "refused":
        return [("*" + form.word, "bad"), count]
    if form.standing == "said":
        return [(form.word, "head"), (" ✓", "good"), count]
    role = "predicted" if form.standing == "predicted" and not form.is_word else ""
    return [(form.word, role), ("?" * form.is_guess, "warn"), (" ok" * form.is_word, "good"), count]


class Tables:
    """Each block has a line of headings, its rows and a blank line. Only the rows' cells take the cursor."""

    def __init__(self, paradigm: Paradigm, width: int) -> None:
        self.paradigm, self.width = paradigm, width
        self.labels: dict[Place, Tags] = {}
        self._titles: dict[Place, Entry] = {}
        self._tops: dict[int, int] = {}
        row = 0
        for block in self._fitted(width):
            top = row
            if block.heading or any(block.columns) or not is_labelled(block.cells[0][0]):
                heading = short(block.heading) or "no label" * (not any(block.columns))
                self._titles[row, 0] = cut_short(heading, _TITLE), "key"
                for column, tags in enumerate(block.columns, 1):
                    self._titles[row, column] = short(tags) or "–" * any(block.columns), "key"
                row += 1
            for tags, labels in zip(block.rows, block.cells, strict=True):
                self._titles[row, 0], self._tops[row] = (cut_short(short(tags), _TITLE) or "–", "faint"), top
                self.labels.update({(row, column): label for column, label in enumerate(labels, 1)})
                row += 1
            row += 1
        columns = 1 + max((column for _, column in self.labels), default=0)
        self.model = SheetModel(max(0, row - 1), columns, self._cell, empty="No cells yet: + adds one.")

    def _fitted(self, width: int) -> list[Block]:
        """The paradigm in bands that are as wide as will fit, to judge by their first rows."""

        def needed(block: Block) -> int:
            entries = [[short(tags) for tags in (block.heading, *block.columns)]]
            for tags, labels in zip(block.rows[:_MEASURED], block.cells, strict=False):
                cells = ("".join(text for text, _ in spans(self._entry(label))) for label in labels)
                entries.append([short(tags)[:_TITLE], *cells])
            return sum(max(map(cell_len, column)) + 2 for column in zip(*entries, strict=True)) - 2

        columns = _MOST_COLUMNS
        while True:
            blocks = self.paradigm.blocks(columns)
            widest = max(blocks[:2], key=needed, default=None)
            if not widest or needed(widest) <= width or len(widest.columns) <= 2:
                return blocks
            columns = max(2, min(len(widest.columns) - 1, len(widest.columns) * width // needed(widest) + 1))

    def _cell(self, row: int, column: int) -> Entry:
        label = self.labels.get((row, column))
        return self._titles.get((row, column), "") if label is None else self._entry(label)

    def _entry(self, label: Tags) -> Entry:
        if forms := self.paradigm.forms(label):
            entry = [span for form in forms[:2] for span in ("/", *written(form))][1:]
            return [*entry, (f" +{len(forms) - 2}" * (len(forms) > 2), "faint")]
        return ("—", "faint") if self.paradigm.is_missing(label) else ("?", "warn")

    def top(self, row: int) -> int:
        """The first line of a row's block."""
        return self._tops.get(row, 0)

    def place_of(self, label: Tags) -> Place | None:
        key, tags = cell_key(label), set(label)
        return next((x for x, own in self.labels.items() if tags == set(own) and key == cell_key(own)), None)

    def place_with(self, forms: Sequence[Form]) -> Place | None:
        """The last cell that has one of some forms."""
        words, places = {form.word for form in forms}, reversed(self.labels.items()) if forms else ()
        return next((x for x, own in places if any(y.word in words for y in self.paradigm.forms(own))), None)

    def nearest(self, row: int, column: int, direction: int = 0) -> Place:
        """The cell at a place or, if there is none, the next one up (-1) or down (1) from it."""

        def distance(place: Place) -> tuple[bool, int, int]:
            return (place[0] - row) * direction < 0, abs(place[0] - row), abs(place[1] - column)

        return min(self.labels, key=distance, default=(0, 1))

    def following(self, place: Place) -> Place | None:
        """The next cell in the order of reciting: down each column of a block in turn."""
        order = sorted(self.labels, key=lambda x: (self._tops[x[0]], x[1], x[0]))
        return next(iter(order[order.index(place) + 1 :]), None)


def chart(positions: Sequence[Position]) -> SheetModel:
    """A column for each slot, in the order of the word. An optional slot's name is in brackets."""

    def cell(row: int, column: int) -> Entry:
        number, slot, entries = positions[column]
        if row == -2:
            return f"{number:+}" if number else "0", "faint"
        if row == -1:
            return "stem" if not slot else slot.name if slot.required else f"({slot.name})", "key"
        if row >= len(entries):
            return ""
        shapes, label = entries[row]
        return [cut_short(shapes, _TITLE), (" " + cut_short(short(tuple(label.split(";"))), 14), "good")]

    return SheetModel(max(len(position.entries) for position in positions), len(positions), cell, headers=2)
