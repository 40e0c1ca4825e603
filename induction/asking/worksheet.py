"""Questions as a spreadsheet, to fill in away from the computer. It goes straight back into `teach`."""

from __future__ import annotations

import csv
import io
from collections.abc import Iterable
from contextlib import suppress
from itertools import count
from os import PathLike
from pathlib import Path

from grammars.atomic import write_atomically
from grammars.errors import MorphError
from grammars.model import Grammar
from induction.asking.scorer import Question
from induction.readers.corpus import Corpus
from induction.readers.tables import read_rows

_COLUMNS = {"lemma": 20, "form": 20, "tags": 45, "example": 80, "count": 7, "notes": 50}
"""Their names, by which the reader knows them, and their widths."""

_CONTEXT = 7
"""Words on each side of the one in question."""

_SEPARATORS = {".csv": ",", ".tsv": "\t", ".txt": "\t"}


def check_worksheet(path: Path) -> None:
    if path.suffix.lower() not in (".xlsx", *_SEPARATORS):
        raise MorphError(f"Cannot write a worksheet as {path.name}: end its name in .xlsx, .csv or .tsv.")


def write_worksheet(questions: Iterable[Question], corpus: Corpus, path: str | PathLike[str]) -> None:
    """Write each word with our best guess, a sentence that has it, and our next guesses.

    The name gives the format.
    """
    check_worksheet(path := Path(path))
    rows = [list(_COLUMNS), *(_row(question, corpus) for question in questions)]
    if path.suffix.lower() == ".xlsx":
        content = _workbook(rows)
    else:
        text = io.StringIO()
        csv.writer(text, delimiter=_SEPARATORS[path.suffix.lower()], lineterminator="\n").writerows(rows)
        # Excel reads UTF-8 only after this mark.
        content = text.getvalue().encode("utf-8-sig" if path.suffix.lower() == ".csv" else "utf-8")
    write_atomically({path: content})


def _row(question: Question, corpus: Corpus) -> list[str]:
    best, *others = question.candidates
    notes = " | ".join(f"or {x.lemma} {';'.join(x.tags)}".strip() for x in others[:2])
    example = _example(question.word, corpus)
    return [best.lemma, question.word, ";".join(best.tags), example, str(question.occurrences), notes]


def _example(word: str, corpus: Corpus) -> str:
    """The use that has the most words on both its sides, of the first few."""
    uses = corpus.concordance(word, 5)
    if not uses:
        return ""
    left, written, right = max(uses, key=lambda use: min(use[0].count(" "), use[2].count(" "), 4))
    text = " ".join(left.split(" ")[-_CONTEXT - 1 :]) + written + " ".join(right.split(" ")[: _CONTEXT + 1])
    # A spreadsheet would take one of these at the start for a formula.
    return text.lstrip("=+-@ ").rstrip()


def _workbook(rows: list[list[str]]) -> bytes:
    from openpyxl import Workbook
    from openpyxl.styles import Font

    book = Workbook()
    sheet = book.worksheets[0]
    sheet.title, sheet.freeze_panes = "Questions", "A2"
    for number, row in enumerate(rows, 1):
        for column, (name, text) in enumerate(zip(_COLUMNS, row, strict=True), 1):
            cell = sheet.cell(number, column, int(text) if name == "count" and number > 1 else text or None)
            if name != "count":
                # As text, `1;3` and `mar` stay what they are.
                cell.number_format, cell.data_type = "@", "s"
            if number == 1 or name == "form":
                cell.font = Font(bold=True)
    for letter, width in zip("ABCDEF", _COLUMNS.values(), strict=True):
        sheet.column_dimensions[letter].width = width
    content = io.BytesIO()
    book.save(content)
    return content.getvalue()


def set_aside(path: Path, grammar: Grammar) -> Path | None:
    """Rename a file that is about to be replaced, if it may hold answers that have not been taught."""
    if not path.is_file():
        return None
    taught = {(word.lemma, word.form, word.tags) for word in grammar.words}
    with suppress(MorphError):
        if taught.issuperset(read_rows(path, faults=(faults := list[str]()))) and not faults:
            return None
    names = (path.with_stem(f"{path.stem}-old{number if number > 1 else ''}") for number in count(1))
    return path.rename(next(name for name in names if not name.exists()))
