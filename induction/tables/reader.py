"""Inflection tables, however they were laid out and saved, as UniMorph rows."""

from __future__ import annotations

import re
import unicodedata
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path

from grammars.decoding import Notify, decode, open_bytes, unheard
from grammars.errors import MorphError
from grammars.limits import MAX_TABLE_CELLS, MAX_TABLE_ROWS
from induction.tables.grid import SEPARATORS, Line, is_workbook, read_sheets, split_lines
from induction.tables.layout import Long, Wide, find_layout, sections
from induction.tables.rows import Row, has_choices, table_rows

_SHAPE = "give each row a lemma, a form and tags, or give each lemma a row under a header of tags"
_MOST_LISTED = 200
_BROKEN_ROW = re.compile(r"[^\s\d:]+\t[^\s\d]+|.*\s\w+;\w\S*")
"""Unlike a title, it is two words in two cells, or it ends in tags."""
_ALNUM = re.compile(r"[^\W_]")
"""What a row has and a ruled line lacks."""


def read_tables(paths: Sequence[Path], *, encoding: str | None = None, notify: Notify = unheard) -> list[Row]:
    """The forms in some files, in their order. Tags in another order take the order that came first."""
    rows: list[Row] = []
    faults: list[str] = []
    for path in paths:
        before = len(rows) + len(faults)
        for place, lines, separator in _grids(path, encoding, notify):
            rows += _read_grid(place, lines, separator, faults.append, notify)
            if len(rows) > MAX_TABLE_ROWS:
                raise _too_many_rows()
        if len(rows) + len(faults) == before:
            raise MorphError(f"{path} holds no inflection table: {_SHAPE}.")
    if faults:
        more = [f"and {len(faults) - _MOST_LISTED:,} more"] if len(faults) > _MOST_LISTED else []
        count = "1 row" if len(faults) == 1 else f"{len(faults):,} rows"
        raise MorphError("\n  ".join([f"{count} cannot be read:", *faults[:_MOST_LISTED], *more]))
    rows = _in_one_order(rows, notify)
    _check_sizes(rows)
    _doubt_slips(rows, notify)
    return rows


def _too_many_rows() -> MorphError:
    return MorphError(f"The tables have more than {MAX_TABLE_ROWS:,} forms, which is the limit: give fewer.")


def _grids(path: Path, encoding: str | None, notify: Notify) -> Iterator[tuple[str, list[Line], str]]:
    """Each grid of a file, with how to name it and what separates its cells."""
    with open_bytes(path) as stream:
        if is_workbook(stream):
            for name, lines in read_sheets(stream, path).items():
                yield f"{path}, sheet {name}", lines, ""
            return
        blocks, count = [], 0
        for block in decode(stream, path, encoding, notify):
            blocks.append(block)
            count += block.count("\n")
            if count > 2 * MAX_TABLE_ROWS:
                raise _too_many_rows()
    text = "".join(blocks)
    if not text.strip():
        raise MorphError(f"{path} is empty: {_SHAPE}.")
    separator = _separator(text[:50_000])
    if separator == " ":  # Columns that were lined up by eye.
        text = re.sub(r" {2,}" if re.search(r"\S {2,}\S+ {2,}\S", text) else " +", "\t", text)
    yield str(path), list(split_lines(text, separator.replace(" ", "\t"))), separator


def _separator(sample: str) -> str:
    """The mark that cuts the most rows into cells. A semicolon comes late, since it also joins tags."""
    lines = [line for line in sample.split("\n") if line.strip() and not line.startswith("# ")]
    if sum("\t" in line.strip() for line in lines) >= len(lines) / 3:
        return "\t"
    if all(len(line.split()) == 3 and not re.search("[,;|]", line.split()[0]) for line in lines):
        return " "

    def merit(separator: str) -> tuple[bool, int]:
        rows = [row.cells for row in split_lines("\n".join(lines), separator)]
        cut = [cells for cells in rows if len(cells) > 1]
        # The wrong separator leaves the right one inside some cell. Only tags have a semicolon.
        clean = sum(not re.search(r"[,|]|  ", "\n".join(cells)) for cells in cut)
        alone = sum(not re.search(r"[,;|]|  ", cells[0]) for cells in cut)
        return len(cut) >= len(rows) / 3, clean + alone

    best = max(SEPARATORS, key=merit)
    return " " if not merit(best)[1] and re.search(r"\S {2,}\S+ {2,}\S", sample) else best


def _read_grid(
    place: str, lines: list[Line], separator: str, fault: Callable[[str], None], notify: Notify
) -> list[Row]:
    lines = [line for line in lines if _ALNUM.search(line.cells[-1]) or _ALNUM.search("".join(line.cells))]
    tables = sections(lines, find_layout(lines, tags_spill=separator == ";"))
    return [row for table in tables for row in _read_table(place, table, separator, fault, notify)]


def _read_table(
    place: str, lines: Sequence[Line], separator: str, fault: Callable[[str], None], notify: Notify
) -> list[Row]:
    spill = separator == ";"
    layout = find_layout(lines, tags_spill=spill)
    if layout is None or not layout.body:
        if lines:
            notify(f"Skipped {place} from line {lines[0].number}, which holds no inflection table.")
        return []
    start = (layout.header or layout.body[0]).number
    for line in lines:
        if line.number >= start:
            break
        if line.cells[0].startswith("#"):
            continue
        if not layout.header and _BROKEN_ROW.fullmatch("\t".join(line.cells).strip()):
            fault(f"{place}, line {line.number} lacks a cell")
        else:
            notify(f"Skipped {place}, line {line.number}, as a title: {' '.join(line.cells)[:60]!r}.")
    _describe(place, layout, spill, notify)
    return list(table_rows(layout, spill, lambda number, cause: fault(f"{place}, line {number} {cause}")))


def _describe(place: str, layout: Long | Wide, spill: bool, notify: Notify) -> None:
    """Say what was decided about a table, wherever something in it goes unread."""
    if isinstance(layout, Wide):
        used, width = {layout.lemma, layout.pos, *layout.cells}, len(layout.header.cells)
        notify(f"Read {place} as a table for each lemma, with {len(layout.cells)} cells.")
        if cell := has_choices(layout):
            notify(f"Read cells like {cell!r} in {place} as several forms.")
    else:
        used = {layout.lemma, layout.form, *layout.tags}
        width = 0 if spill and not layout.header else layout.width
        if not layout.header and layout.form < layout.lemma:
            notify(f"Read column {layout.lemma + 1} of {place} as the lemmas, since its words recur.")
        if layout.header:
            notify(
                f"Read {place}, line {layout.header.number}, as a header: {', '.join(layout.header.cells)!r}."
            )
    unread = [n for n in range(width) if n not in used and any(line.cell(n) for line in layout.body)]
    if unread:
        names = (repr(layout.header.cell(n)) if layout.header else str(n + 1) for n in unread)
        notify(f"Left out column{'s' * (len(unread) > 1)} {', '.join(names)} of {place}.")


def _in_one_order(rows: list[Row], notify: Notify) -> list[Row]:
    first: dict[tuple[str, ...], tuple[str, ...]] = {}
    usual = {
        tags: first.setdefault(tuple(sorted(tags)), tags) for tags in dict.fromkeys(r.tags for r in rows)
    }
    if moved := next((tags for tags in usual if usual[tags] != tags), None):
        notify(f"Read tags in any order as one cell: {';'.join(moved)} is {';'.join(usual[moved])}.")
        return [row._replace(tags=usual[row.tags]) for row in rows]
    return rows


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
