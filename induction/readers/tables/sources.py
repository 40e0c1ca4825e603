"""The grids in a file: the sheets of a workbook, separated text, or the forms of a Paralex lexicon."""

from __future__ import annotations

import json
import re
from collections import Counter
from collections.abc import Iterator
from pathlib import Path
from typing import IO, NamedTuple

from grammars.decoding import Notify, decode, open_bytes, read_text, unheard
from grammars.errors import MorphError
from grammars.limits import MAX_TABLE_ROWS, too_large, within_limit
from induction.readers.tables.grid import SEPARATORS, Line, split_lines
from induction.readers.tables.layout import find_layout
from induction.readers.tables.wide import Wide
from induction.readers.tables.workbook import is_workbook, read_sheets

SHAPE = "give each row a lemma, a form and tags, or give each lemma a row under a header of tags"
_HEAD = 50_000
_SURELY_WITHIN_LIMITS = 5_000_000
_SLACK = 1.05
"""How far an estimate of a file's forms may be past the limit before it is believed."""


class RawTable(NamedTuple):
    place: str
    """How a message names it."""
    name: str
    """Of its sheet, or of its file."""
    lines: list[Line]
    separator: str


def too_many_rows(limit: int) -> MorphError:
    return MorphError(f"The tables have more than {limit:,} forms, which is the limit: give fewer.")


def grids(path: Path, encoding: str | None, notify: Notify) -> Iterator[RawTable]:
    with open_bytes(path) as stream:
        if is_workbook(stream):
            for name, lines in read_sheets(stream, path).items():
                yield RawTable(f"{path}, sheet {name}", name, lines, "")
            return
        _check_size(stream, path, encoding)
        text = "".join(decode(stream, path, encoding, notify))
    if not text.strip():
        raise MorphError(f"{path} is empty: {SHAPE}.")
    if path.suffix == ".json" and (parts := _paralex_files(text, path)):
        for part in parts:
            yield from grids(part, encoding, notify)
        return
    lines, separator = cut(text)
    if lines and "form_id" in lines[0].cells and "lexeme" in lines[0].cells:
        _label_lexemes(lines, path, encoding, notify)
    yield RawTable(str(path), path.name.split(".")[0], lines, separator)


def _check_size(stream: IO[bytes], path: Path, encoding: str | None) -> None:
    """Refuse a file that is far past the limits without holding it in memory."""
    head, size, rows, forms_in_a_row = "", 0, 0, 0
    for block in within_limit(decode(stream, path, encoding, unheard), path):
        head, size = head or block[:_HEAD], size + len(block)
        rows += block.count("\n") - len(re.findall(r"\n[\t ,;]*(?=\n)", block))
        if size > _SURELY_WITHIN_LIMITS and not forms_in_a_row:
            if "\n" not in head:
                raise too_large(f"The first line of {path}", _HEAD)
            lines, separator = cut(head)
            layout = find_layout(lines, tags_spill=separator == ";")
            is_wide = (
                isinstance(layout, Wide) and layout.body and layout.body[0].number > layout.header.number
            )
            forms_in_a_row = max(1, len(layout.cells)) if isinstance(layout, Wide) and is_wide else 1
        if rows * forms_in_a_row > MAX_TABLE_ROWS * _SLACK:
            raise too_many_rows(MAX_TABLE_ROWS)


def cut(text: str) -> tuple[list[Line], str]:
    """The rows of separated text, and what separates their cells."""
    if hint := re.match(r'"?sep=([\t,;|])"?[,;]*(?=\n)', text):  # Excel's own way to name the separator.
        return list(split_lines(text[hint.end() :], hint[1])), hint[1]
    separator = _separator(text[:_HEAD])
    if separator == " ":  # Columns that were lined up by eye.
        text = re.sub(r" {2,}" if re.search(r"\S {2,}\S+ {2,}\S", text) else " +", "\t", text)
    return list(split_lines(text, separator.replace(" ", "\t"))), separator


def _separator(sample: str) -> str:
    """The mark that cuts the most rows into cells. A semicolon comes late, since it also joins tags."""
    sample = re.sub(r'(?<![^\t,;\n])"[^"\t\n]*\n[^"\t]*(?:""[^"\t]*)*"(?![^\t,;\n])', "cell", sample)
    sample = re.sub(r"\([\w;,|]{1,40}\)", "", sample)
    lines = [line for line in sample.split("\n") if line.strip() and not line.startswith("# ")]
    tabbed = sum("\t" in line.strip() for line in lines)
    if tabbed >= len(lines) / 3 and (tabbed > 1 or len(lines) < 3):
        return "\t"
    if all(len(line.split()) == 3 and not re.search("[,;|]", line.split()[0]) for line in lines):
        return " "

    def merit(separator: str) -> tuple[bool, int]:
        rows = [row.cells for row in split_lines("\n".join(lines), separator)]
        divided = [cells for cells in rows if len(cells) > 1]
        # The wrong separator leaves the right one inside some cell. Only tags have a semicolon.
        clean = sum(not re.search(r"[,|]|  ", "\n".join(cells)) for cells in divided)
        alone = sum(not re.search(r"[,;|]|  ", cells[0]) for cells in divided)
        return len(divided) >= len(rows) / 3, clean + alone

    best = max(SEPARATORS, key=merit)
    return " " if not merit(best)[1] and re.search(r"\S {2,}\S+ {2,}\S", sample) else best


def _paralex_files(text: str, path: Path) -> list[Path]:
    """The tables of forms that a Paralex lexicon's `package.json` names, in its own folder."""
    try:
        (named,) = [
            resource["path"] for resource in json.loads(text)["resources"] if resource["name"] == "forms"
        ]
        parts = [path.parent / name for name in ([named] if isinstance(named, str) else named)]
        return [p for p in parts if p.suffix != ".json" and p.resolve().is_relative_to(path.parent.resolve())]
    except (ValueError, LookupError, TypeError, RecursionError):
        return []


def _label_lexemes(lines: list[Line], path: Path, encoding: str | None, notify: Notify) -> None:
    """Put the lemmas from a Paralex table of lexemes in place of their ids. Homonyms keep their ids."""
    beside = path.with_name(re.sub(r"forms\d*(?=\.)", "lexemes", path.name))
    if beside == path or not beside.is_file():
        return
    header, *body = cut(read_text(beside, encoding, notify))[0] or [Line(0, [])]
    if not {"lexeme_id", "label"} <= set(header.cells):
        return
    ids, labels = header.cells.index("lexeme_id"), header.cells.index("label")
    uses = Counter(line.cell(labels) for line in body)
    lemmas = {line.cell(ids): label for line in body if (label := line.cell(labels)) and uses[label] == 1}
    column = lines[0].cells.index("lexeme")
    for line in lines[1:]:
        if line.cell(column) in lemmas:
            line.cells[column] = lemmas[line.cell(column)]
    notify(f"Took the lemmas of {path} from the labels in {beside}.")
