"""Inflection tables, however they were laid out and saved, as UniMorph rows."""

from __future__ import annotations

import re
import unicodedata
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from pathlib import Path

from grammars.decoding import Notify, unheard
from grammars.errors import MorphError
from grammars.limits import MAX_TABLE_CELLS, MAX_TABLE_ROWS
from grammars.statements.order import told_by_order
from induction.readers.tables.grid import Line
from induction.readers.tables.layout import find_layout, scattered_layout, sections
from induction.readers.tables.long import Long
from induction.readers.tables.parts import NamedTable, told_apart
from induction.readers.tables.row import Row
from induction.readers.tables.rows import has_choices, table_rows
from induction.readers.tables.sources import SHAPE, RawTable, grids, too_many_rows
from induction.readers.tables.wide import Wide

_MOST_LISTED = 200
_BROKEN_ROW = re.compile(r"[^\s\d:]+\t[^\s\d]+|.*\s\w+;\w\S*")
"""Unlike a title, it is two words in two cells, or it ends in tags."""
_ALNUM = re.compile(r"[^\W_]")
"""What a row has and a ruled line lacks."""
_NOTED = re.compile(r"^[*?]|\?$|\(.*\)|[-+]Ø|Ø[-+]|</\w+>")
"""A mark of doubt, a remark, an optional part, a zero or a tag."""
_BRACKETED = re.compile(r"(?<=\()[^()]*(?=\))")

_Complain = Callable[[str, int, str], None]
"""Takes the grid, the line and what is wrong with it."""


def read_tables(paths: Sequence[Path], *, encoding: str | None = None, notify: Notify = unheard) -> list[Row]:
    """The forms in some files, in their order. Tags in another order take the order that came first."""
    parts: list[NamedTable] = []
    faults: list[str] = []

    def complain(place: str, line: int, cause: str) -> None:
        faults.append(f"{place}, line {line} {cause}")

    for path in paths:
        before = len(parts) + len(faults)
        for grid in grids(path, encoding, notify):
            parts += _read_grid(grid, path, complain, notify, is_scattered=False)
            if sum(len(part.rows) for part in parts) > MAX_TABLE_ROWS:
                raise too_many_rows(MAX_TABLE_ROWS)
        if len(parts) + len(faults) == before:
            raise MorphError(f"{path} holds no inflection table: {SHAPE}.")
    if faults:
        more = [f"and {len(faults) - _MOST_LISTED:,} more"] if len(faults) > _MOST_LISTED else []
        count = "1 row" if len(faults) == 1 else f"{len(faults):,} rows"
        raise MorphError("\n  ".join([f"{count} cannot be read:", *faults[:_MOST_LISTED], *more]))
    rows = _in_one_order(told_apart(parts, notify), notify)
    _check_sizes(rows)
    _doubt_slips(rows, notify)
    if noted := next((row.form for row in rows if not row.form.isalpha() and _NOTED.search(row.form)), None):
        notify(f"Kept forms such as {noted!r} as they are written. If the signs are notes, delete them.")
    return rows


def read_rows(
    path: Path, *, encoding: str | None = None, notify: Notify = unheard, faults: list[str] | None = None
) -> list[Row]:
    """The analyses in a list of answers, a worksheet or a table, where lemmas need not recur.

    Tags keep their order and may be left out. A row that cannot be read is skipped, with a notice; or
    it is added to `faults`, if that is given and the row has a lemma.
    """
    skipped: dict[tuple[str, str], list[int]] = {}

    def complain(place: str, line: int, cause: str) -> None:
        if faults is None or cause == "has no lemma":
            skipped.setdefault((place, cause), []).append(line)
        else:
            faults.append(f"{place}, line {line} {cause}")

    parts = [
        part
        for grid in grids(path, encoding, notify)
        for part in _read_grid(grid, path, complain, notify, is_scattered=True)
    ]
    if not parts and not skipped and not faults:
        raise MorphError(f"{path} holds no analyses: {SHAPE}.")
    for (place, cause), lines in list(skipped.items())[:_MOST_LISTED]:
        more = f", and {len(lines) - 1:,} more like it" * (len(lines) > 1)
        notify(f"Skipped {place}, line {lines[0]}, which {cause}{more}.")
    return told_apart(parts, notify)


def _read_grid(
    grid: RawTable, path: Path, complain: _Complain, notify: Notify, *, is_scattered: bool
) -> Iterator[NamedTable]:
    spill = grid.separator == ";"
    find = scattered_layout if is_scattered else find_layout
    lines = [
        line for line in grid.lines if _ALNUM.search(line.cells[-1]) or _ALNUM.search("".join(line.cells))
    ]
    whole = find(lines, tags_spill=spill, name=grid.name)
    for table in sections(lines, whole):
        layout = whole if len(table) == len(lines) else find(table, tags_spill=spill, name=grid.name)
        if layout is None or not layout.body:
            if table:
                notify(f"Skipped {grid.place} from line {table[0].number}, which holds no inflection table.")
            continue
        title = _title(grid.place, table, layout, complain, notify)
        _describe(grid.place, layout, spill, is_scattered, notify)
        rows = list(table_rows(layout, spill, partial(complain, grid.place), needs_tags=not is_scattered))
        # Long tables spell their tags out, so two files of them give variants of the same cells.
        is_wide = isinstance(layout, Wide)
        if rows:
            yield NamedTable(
                rows, (title * is_wide, grid.name * (not grid.separator), path.name.split(".")[0] * is_wide)
            )


def _title(
    place: str, lines: Sequence[Line], layout: Long | Wide, complain: _Complain, notify: Notify
) -> str:
    """The last of the lines above a table. Each is reported, as a title or as a broken row."""
    title = ""
    for line in lines:
        text = " ".join(line.cells).strip()
        if line.number >= (layout.header or layout.body[0]).number:
            break
        if line.cells[0].startswith("#") or text == layout.body[0].cell(layout.lemma):
            continue
        if not layout.header and _BROKEN_ROW.fullmatch("\t".join(line.cells).strip()[:300]):
            complain(place, line.number, "lacks a cell")
        else:
            title = text
            notify(f"Read {place}, line {line.number}, as a title: {text[:60]!r}.")
    return title


def _describe(place: str, layout: Long | Wide, spill: bool, is_scattered: bool, notify: Notify) -> None:
    """Say what was decided about a table, wherever something in it goes unread."""
    if isinstance(layout, Wide):
        used, width = {layout.lemma, layout.gloss, *layout.tags, *layout.cells}, len(layout.header.cells)
        whose = f"the table of {layout.body[0].cell(layout.lemma)!r}"
        what = "a table for each lemma" if len(layout.body) > 1 else whose
        notify(f"Read {place} as {what}, with {len(layout.cells)} cells.")
        if twice := next((name for name, count in Counter(layout.cells.values()).items() if count > 1), None):
            notify(
                f"Several columns of {place} are headed {twice!r}, and are read as variants. "
                "If they are different cells, add a row above that says which."
            )
        if cell := has_choices(layout):
            notify(f"Read cells like {cell!r} in {place} as several forms.")
    else:
        used = {layout.lemma, layout.form, layout.morphs, layout.gloss, *layout.tags, *layout.variants}
        width = 0 if spill and not layout.header else layout.width
        if not layout.header and layout.form < layout.lemma:
            notify(f"Read column {layout.lemma + 1} of {place} as the lemmas, since its words recur.")
        elif not layout.header and layout.tags[0] < layout.lemma:
            notify(f"Read column {layout.lemma + 1} of {place} as the lemmas. A header can say otherwise.")
        if layout.header:
            notify(
                f"Read {place}, line {layout.header.number}, as a header: {', '.join(layout.header.cells)!r}."
            )
        if layout.morphs is not None:
            notify(f"Read column {layout.morphs + 1} of {place} as the morphs of each form.")
    if layout.is_spelled_out:
        notify(f"Joined the sounds of each form in {place}, which has spaces between them.")
    if layout.gloss is not None and not is_scattered:
        used.discard(layout.gloss)
    unread = [n for n in range(width) if n not in used and any(line.cell(n) for line in layout.body)]
    if unread:
        names = (repr(layout.header.cell(n)) if layout.header else str(n + 1) for n in unread)
        notify(f"Left out column{'s' * (len(unread) > 1)} {', '.join(names)} of {place}.")


def _in_one_order(rows: list[Row], notify: Notify) -> list[Row]:
    first: dict[tuple[str, ...], tuple[str, ...]] = {}
    usual = {tags: first.setdefault(_unordered(tags), tags) for tags in dict.fromkeys(r.tags for r in rows)}
    if doubtful := {tuple(sorted(tags)) for tags in usual if usual[tags] != tags}:
        ordered = told_by_order(row for row in rows if row.form and tuple(sorted(row.tags)) in doubtful)
        for bag in sorted(ordered)[:1]:
            one, other, *_ = (";".join(tags) for tags in usual if tuple(sorted(tags)) == bag)
            notify(f"Kept {one} and {other} as two cells, since one lemma has different forms for them.")
        usual |= {tags: tags for tags in usual if tuple(sorted(tags)) in ordered}
    if moved := next((tags for tags in usual if usual[tags] != tags), None):
        notify(f"Read tags in any order as one cell: {';'.join(moved)} is {';'.join(usual[moved])}.")
        return [row._replace(tags=usual[row.tags]) for row in rows]
    return rows


def _unordered(tags: tuple[str, ...]) -> tuple[str, ...]:
    """Inside its brackets, `NOM(SG;1)` is `NOM(1;SG)` too."""
    return tuple(
        sorted(_BRACKETED.sub(lambda m: ";".join(sorted(re.split("[;,]", m[0]))), tag) for tag in tags)
    )


def _check_sizes(rows: list[Row]) -> None:
    for lemma, count in Counter(row.lemma for row in rows).items():
        if (
            count > MAX_TABLE_CELLS
            and len({row.tags for row in rows if row.lemma == lemma}) > MAX_TABLE_CELLS
        ):
            raise MorphError(
                f"The table of {lemma!r} has more than {MAX_TABLE_CELLS:,} cells, which is the limit: "
                "leave out the affixes that stack, and add them as a slot."
            )


def _doubt_slips(rows: list[Row], notify: Notify) -> None:
    """Point out lemmas or tags that may be one thing typed in two ways. They are kept as given."""
    tags = Counter(tag for cell in dict.fromkeys(row.tags for row in rows) for tag in cell)
    for kind, counts in (("lemmas", Counter(row.lemma for row in rows)), ("tags", tags)):
        usual: dict[str, str] = {}
        for text, count in counts.most_common():
            other = usual.setdefault(unicodedata.normalize("NFKC", text).lower().rstrip(".,;"), text)
            if other != text and (kind == "tags" or count == 1 < counts[other]):
                notify(f"Kept {text!r} and {other!r} as two {kind}. If they are one, spell them alike.")
                break
