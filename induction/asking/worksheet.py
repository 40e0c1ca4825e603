"""Questions as a spreadsheet, to fill in away from the computer. `filled` reads it back.

Our guesses have columns of their own, and the columns for answers start empty. So no program that reads the
sheet, ours or another, can take a guess for an answer.
"""

from __future__ import annotations

import csv
import io
from collections.abc import Iterable
from os import PathLike
from pathlib import Path

from grammars.errors import MorphError
from grammars.outputs import write_outputs
from induction.asking import columns
from induction.asking.columns import FORM, IS_WORD, LEMMA, OK, TAGS
from induction.asking.kinds import AnyQuestion, Check, FormQuestion, Question
from induction.assist.answering import written
from induction.readers.corpus import Corpus

_CONTEXT = 7
"""Words on each side of the one in question."""

_SEPARATORS = {".csv": ",", ".tsv": "\t", ".txt": "\t"}

_HINTS = {
    LEMMA: "If the guess is wrong, type the lemma here.",
    FORM: "If the guess is wrong, type the form here.",
    TAGS: "If the guess is wrong, type the tags here, with ; between them.",
    OK: "y confirms the guess, or the part of it that you did not type.",
    IS_WORD: "y if this is a word of the language, n if it is not. Leave it empty if you are not sure.",
}
"""The columns that a person may fill in, with what a workbook shows when one of their cells is selected."""

_NARROWEST, _WIDEST = 14, 60


def check_worksheet(path: Path) -> None:
    """Raise `MorphError` unless the name is that of a format in which a worksheet can be written."""
    if path.suffix.lower() not in (".xlsx", *_SEPARATORS):
        raise MorphError(f"Cannot write a worksheet as {path.name}: end its name in .xlsx, .csv or .tsv.")


def write_worksheet(
    questions: Iterable[AnyQuestion],
    corpus: Corpus | None,
    path: str | PathLike[str],
    *,
    inputs: Iterable[Path] = (),
    force: bool = False,
) -> dict[Path, Path]:
    """Write questions of one kind, with our guesses. The name gives the format, and the corpus the examples.

    A file that a person made or changed raises `MorphError`. With `force` it is replaced, and the result
    names the copy that was kept. The corpus's files and the other `inputs` are never replaced.
    """
    check_worksheet(path := Path(path))
    rows = [_row(question, corpus) for question in questions]
    if len({tuple(row) for row in rows}) > 1:
        raise MorphError("A worksheet holds one kind of question: write one for each kind.")
    names = list(rows[0] if rows else (LEMMA, FORM, TAGS))
    if path.suffix.lower() == ".xlsx":
        content = _workbook(names, rows)
    else:
        text = io.StringIO()
        writer = csv.writer(text, delimiter=_SEPARATORS[path.suffix.lower()], lineterminator="\n")
        writer.writerow(names)
        writer.writerows(
            [columns.quoted(x) if isinstance(x, str) else x for x in row.values()] for row in rows
        )
        # Excel reads UTF-8 only after this mark.
        content = text.getvalue().encode("utf-8-sig" if path.suffix.lower() == ".csv" else "utf-8")
    return write_outputs({path: content}, inputs=[*inputs, *(corpus.paths if corpus else ())], force=force)


def _row(question: AnyQuestion, corpus: Corpus | None) -> dict[str, str | int]:
    match question:
        case Check(lemma, form, tags):
            return {FORM: form, IS_WORD: "", "guessed from": written([(lemma, tags)]).strip(), "notes": ""}
        case FormQuestion(lemma, form, tags):
            # Where the tags are what is wanted, the row is like one about a word.
            given, guessed = ((lemma, ""), ("", form)) if tags else (("", form), (lemma, ""))
            cell = {LEMMA: given[0], FORM: given[1], TAGS: ";".join(tags), OK: ""}
            return {**cell, columns.GUESSED_FORM: guessed[1], columns.GUESSED_LEMMA: guessed[0], "notes": ""}
        case Question(word, occurrences, candidates):
            best, *others = candidates
            guesses = [written([(x.lemma, x.tags)]).strip() for x in others] + ["", ""]
            return {
                **{LEMMA: "", FORM: word, TAGS: "", OK: ""},
                **{columns.GUESSED_LEMMA: best.lemma, columns.GUESSED_TAGS: ";".join(best.tags)},
                **dict(zip(columns.OTHER_GUESSES.values(), guesses, strict=False)),
                **{"example": _example(word, corpus) if corpus else "", "count": occurrences, "notes": ""},
            }


def _example(word: str, corpus: Corpus) -> str:
    """The use that has the most words on both its sides, of the first few."""
    uses = corpus.concordance(word, 5)
    if not uses:
        return ""
    left, token, right = max(uses, key=lambda use: min(use[0].count(" "), use[2].count(" "), 4))
    text = " ".join(left.split(" ")[-_CONTEXT - 1 :]) + token + " ".join(right.split(" ")[: _CONTEXT + 1])
    return " ".join(text.split())


def _workbook(names: list[str], rows: list[dict[str, str | int]]) -> bytes:
    from openpyxl import Workbook
    from openpyxl.cell.cell import ILLEGAL_CHARACTERS_RE
    from openpyxl.styles import Font, PatternFill
    from openpyxl.utils import get_column_letter
    from openpyxl.worksheet.datavalidation import DataValidation

    book = Workbook()
    sheet = book.worksheets[0]
    sheet.title, sheet.freeze_panes = "Questions", "A2"
    sheet.page_setup.orientation = "landscape"
    for column, name in enumerate(names, 1):
        values, letter = [row[name] for row in rows], get_column_letter(column)
        is_blank = name in _HINTS and not all(values)
        sheet.cell(1, column, name).font = Font(bold=True)
        for number, value in enumerate(values, 2):
            cell = sheet.cell(number, column)
            cell.value = ILLEGAL_CHARACTERS_RE.sub("", value) or None if isinstance(value, str) else value
            if isinstance(value, str):
                # As text, `=ka` is no formula and `mar2` no date.
                cell.number_format, cell.data_type = "@", "s"
            cell.font = Font(bold=name == FORM, italic=name.startswith("guess"))
            if is_blank and not value:
                cell.fill = PatternFill("solid", fgColor="FFF9DB")
        longest = max((len(str(value)) for value in values), default=0)
        least = 6 if name in (OK, "count") else 2 * _NARROWEST if name in (TAGS, "notes") else _NARROWEST
        sheet.column_dimensions[letter].width = min(max(longest + 2, least), _WIDEST)
        if is_blank and rows:
            hint = DataValidation(prompt=_HINTS[name], showInputMessage=True)
            hint.add(f"{letter}2:{letter}{len(rows) + 1}")
            sheet.add_data_validation(hint)
    content = io.BytesIO()
    book.save(content)
    return content.getvalue()
