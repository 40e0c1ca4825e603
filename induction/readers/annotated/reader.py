"""Telling which annotated format a file is in, and reading it."""

from __future__ import annotations

import csv
import io
import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import chain, islice
from pathlib import Path

from grammars.decoding import Notify, decode, open_bytes, peek, read_text, unheard
from grammars.errors import MorphError
from grammars.limits import within_limit
from induction.readers.annotated import (
    cldf,
    conllu,
    elan,
    flextext,
    latex,
    lift,
    mdf,
    pangloss,
    sheets,
    toolbox,
    typed,
)
from induction.readers.annotated.headings import find_columns, is_header, rows_in
from induction.readers.annotated.markers import MARKER
from induction.readers.annotated.records import Analyses, Entry, Record, Sentence, Skipped
from induction.readers.annotated.screening import letter_signs, screened, undamaged, without_unknown
from induction.readers.annotated.source import refuse_if_large
from induction.readers.annotated.tiers import Chooser
from induction.readers.tables.grid import Line, usual_width
from induction.readers.tables.workbook import is_workbook, read_sheets

_HEAD = 30_000
_PAPER_BLOCKS = 8
"""How far into a text of prose examples are looked for: about a megabyte."""
_ROOT = re.compile(r"<(?![?!])([\w:.-]+)")
_COMMENT = re.compile(r"<!--.*?(-->|\Z)", re.DOTALL)


@dataclass(frozen=True)
class Format:
    """One format's reader, which gives words for induction and analyses for teaching."""

    name: str
    _text: Callable[[Iterable[str], Chooser], Iterator[str]]
    _records: Callable[[Iterable[str], Chooser], Iterator[Record]]

    def text(self, blocks: Iterable[str], chooser: Chooser) -> Iterator[str]:
        """The language's own words, a sentence at a time."""
        is_streamed = self is CONLLU
        return self._text(blocks if is_streamed else self._limited(blocks, chooser.path), chooser)

    def records(self, blocks: Iterable[str], chooser: Chooser) -> Iterator[Record]:
        return self._records(self._limited(blocks, chooser.path), chooser)

    def _limited(self, blocks: Iterable[str], path: Path) -> Iterator[str]:
        refuse_if_large(path, is_xml=self in (FLEXTEXT, ELAN, LIFT, PANGLOSS))
        return within_limit(blocks, path)


TOOLBOX = Format("Toolbox", toolbox.text, toolbox.records)
MDF = Format("MDF", mdf.text, mdf.records)
FLEXTEXT = Format("FLEx", flextext.text, flextext.records)
ELAN = Format("ELAN", elan.text, elan.records)
LIFT = Format("LIFT", lift.text, lift.records)
CLDF = Format("CLDF", cldf.text, cldf.records)
CONLLU = Format("CoNLL-U", conllu.text, conllu.records)
PANGLOSS = Format("Pangloss", pangloss.text, pangloss.records)
LATEX = Format("LaTeX", latex.text, latex.records)
TYPED = Format("typed examples", typed.text, typed.records)


def recognise(head: str) -> Format | None:
    """The format of a file that begins like this, if it is one of the annotated ones."""
    head = head[:_HEAD]
    lines = [line for line in head.split("\n") if line.strip()]
    if not lines:
        return None
    if lines[0].lstrip().startswith("<"):
        root = _ROOT.search(_COMMENT.sub("", head))
        if root and root[1] == "document" and "<interlinear-text" in head:
            return FLEXTEXT
        if found := root and {"ANNOTATION_DOCUMENT": ELAN, "lift": LIFT}.get(root[1]):
            return found
        if root and root[1] in ("TEXT", "WORDLIST", "ARCHIVE") and "<FORM" in head:
            return PANGLOSS
    if latex.recognise(head):
        return LATEX
    markers = [re.sub(r"@.*|(?<=^lx)_.*", "", marker[1]) for line in lines if (marker := MARKER.match(line))]
    if re.match(r"\s*\\id [0-9A-Z]{3}\b", head) and {"c", "v"} & set(markers) and "mb" not in markers:
        return None  # Scripture in USFM has markers too.
    is_begun = MARKER.match(lines[0]) and {"tx", "lx"} & set(markers)
    if lines[0].startswith("\\_sh ") or is_begun or len(markers) >= len(lines) * 0.4:
        return MDF if markers.count("lx") > markers.count("tx") + markers.count("t") else TOOLBOX
    rows = [line.strip().split("\t") for line in lines if not line.lstrip().startswith(("#", '"#'))]
    tokens = sum(len(row) == 10 and conllu.ID.fullmatch(row[0].strip()) is not None for row in rows)
    if tokens > len(rows) / 2 or lines[0].startswith("# global.columns"):
        return CONLLU
    if any(map(cldf.HEADER.search, lines[:10])):
        return CLDF
    return TYPED if not any(map(is_header, lines[:3])) and typed.recognise(head) else None


def read_analyses(
    path: Path,
    *,
    tier: str | None = None,
    gloss_language: str | None = None,
    encoding: str | None = None,
    notify: Notify = unheard,
) -> Analyses | None:
    """The analyses in a glossed text, treebank or dictionary, or None if the file is none of these.

    Guesses and forms marked as wrong come without their analyses, and a notice counts them.
    """
    if path.suffix == ".json" and path.is_file():
        path = sheets.main_table(path, read_text(path, encoding)) or path
    notices: list[str] = []
    chooser = Chooser(path, tier, notices.append, gloss_language, True)
    with open_bytes(path) as stream:
        if is_workbook(stream):
            name, found = _from_workbook(read_sheets(stream, path), chooser, encoding)
        elif peek(stream, 4) == b"PK\x03\x04":
            return None
        else:
            name, found = _from_text(decode(stream, path, encoding, notices.append), chooser, encoding)
    if not name:
        return None
    chooser.refuse_unheard()
    analyses = _screened(name, found, chooser)
    for notice in dict.fromkeys([*notices, *_withheld(analyses)]):
        notify(notice)
    return analyses


def _from_text(blocks: Iterator[str], chooser: Chooser, encoding: str | None) -> tuple[str, list[Record]]:
    """The name of a text's format, which is empty if it has no reader here, and its records."""
    head = next(blocks)
    blocks = chain([head], blocks)
    if format := recognise(head):
        return format.name, list(format.records(blocks, chooser))
    # The first rows show whether it is a dictionary, so that a long table of forms is not read twice.
    lines = rows_in(head[:_HEAD].rpartition("\n")[0] if len(head) > _HEAD else head)
    if find_columns(lines, replace(chooser, notify=unheard, heard=set())):
        return _from_table(rows_in("".join(within_limit(blocks, chooser.path))), chooser, encoding)
    width, share = usual_width(lines)
    if width < 2 or share < 0.6:  # A paper may have a few examples far into its prose.
        start = "".join(islice(blocks, _PAPER_BLOCKS))
        if (is_latex := latex.recognise(start)) or typed.recognise(start, among_prose=True):
            format = LATEX if is_latex else TYPED
            return format.name, list(format.records(chain([start], blocks), chooser))
    return "", []


def _from_table(lines: Sequence[Line], chooser: Chooser, encoding: str | None) -> tuple[str, list[Record]]:
    columns = find_columns(lines, chooser)
    return (sheets.NAME, list(sheets.records(columns, chooser, encoding))) if columns else ("", [])


def _from_workbook(
    book: dict[str, list[Line]], chooser: Chooser, encoding: str | None
) -> tuple[str, list[Record]]:
    """The longest sheet says what a workbook is. Each other sheet of that kind is read too."""

    def read(lines: list[Line]) -> tuple[str, list[Record]]:
        if not any(cldf.HEADER.search(cell) for line in lines[:10] for cell in line.cells):
            return _from_table(lines, chooser, encoding)
        rows = dict(lines)
        csv.writer(text := io.StringIO(), lineterminator="\n").writerows(
            [cell.replace("\n", " ") for cell in rows.get(n, ())] for n in range(1, lines[-1].number + 1)
        )
        return CLDF.name, list(cldf.records([text.getvalue()], chooser))

    longest = max(book.values(), key=len, default=[])
    name, main = read(longest)
    found: list[Record] = []
    for title, lines in book.items() if name else ():
        try:
            kind, records = (name, main) if lines is longest else read(lines)
        except MorphError:
            kind, records = "", []
        if not kind:
            chooser.notify(
                f"Skipped {chooser.path}, sheet {title}, whose columns are not those of the others."
            )
        found += records
    return name, found


def _screened(name: str, found: Sequence[Record], chooser: Chooser) -> Analyses:
    sentences = [record for record in found if isinstance(record, Sentence)]
    entries = [record for record in found if isinstance(record, Entry)]
    skipped = [record for record in found if isinstance(record, Skipped)]
    skipped += [
        Skipped(chooser.path, x.line, "it has a stray byte") for x in entries if "\ufffd" in x.headword
    ]
    letters = letter_signs([*sentences, *(example for entry in entries for example in entry.examples)])
    if name == FLEXTEXT.name:  # It says itself where each word ends.
        letters += "?!:"

    def sound(sentence: Sentence) -> Sentence:
        if name in (TYPED.name, LATEX.name):
            sentence = without_unknown(sentence)
        # A treebank has a mark of its own for a wrong form, and its stars are only text.
        return undamaged(sentence if name == CONLLU.name else screened(sentence, letters))

    return Analyses(
        chooser.path,
        name,
        tuple(map(sound, sentences)),
        tuple(
            replace(x, examples=tuple(map(sound, x.examples))) for x in entries if "\ufffd" not in x.headword
        ),
        tuple(skipped),
        tuple(chooser.roles.items()),
    )


def _withheld(analyses: Analyses) -> Iterator[str]:
    """A notice for each reason for which words came without their analyses."""
    reasons: dict[str, list[str]] = {}
    for sentence in chain(analyses.sentences, *(entry.examples for entry in analyses.entries)):
        for token in sentence.tokens:
            if token.is_guess or token.fault:
                reasons.setdefault(token.fault or "whose analysis is an unconfirmed guess", []).append(
                    token.form
                )
    for reason, forms in reasons.items():
        count = f"{len(forms):,} word{'s' * (len(forms) > 1)}"
        yield f"Skipped {count} of {analyses.path} {reason}, like {forms[0]}."
