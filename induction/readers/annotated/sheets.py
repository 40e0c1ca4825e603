"""Dictionaries and word lists in a spreadsheet or in CLDF: a row for each entry, or for each sense."""

from __future__ import annotations

import json
import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path

from grammars.decoding import read_text
from grammars.lexicon import LexicalEntry
from induction.readers.annotated.cleaning import tidy
from induction.readers.annotated.headings import Columns
from induction.readers.annotated.headwords import (
    Meaning,
    entries_of,
    inflected,
    is_bound,
    kind_listed,
    others,
    plain,
)
from induction.readers.annotated.records import Entry, Record, Sentence, Skipped
from induction.readers.annotated.roles import Roles
from induction.readers.annotated.tiers import Chooser
from induction.readers.annotated.words import bare, kind_named
from induction.readers.tables.grid import Line
from induction.readers.tables.rows import is_spoilt
from induction.readers.tables.sources import cut

NAME = "a dictionary in a table"
_ALTERNATIVES = re.compile(r"\s*[,;/\n]\s*|\s+~\s+")
_EMPTY = ("-", "--", "–", "—", "?", "??", "n/a", "N/A")

_Table = dict[str, list[dict[str, str]]]
"""Rows by their value in one column."""


def records(columns: Columns, chooser: Chooser, encoding: str | None) -> Iterator[Record]:
    chooser.format = NAME
    _choose_language(columns, "gloss", chooser)
    _choose_language(columns, "definition", chooser)
    body = _of_one_language(
        [x for x in columns.body if not columns.header or x.cells != columns.header.cells], columns, chooser
    )
    _announce(columns, chooser)
    if columns.roles.get("morphs") or columns.roles.get("text") == columns.roles["headword"]:
        yield from _sentences(body, columns, chooser)
        return
    senses = _table_beside(chooser, "senses", "entry_id", encoding) if columns.roles.get("id") else {}
    concepts = _table_beside(chooser, "parameters", "id", encoding) if columns.roles.get("parameter") else {}
    articles: dict[tuple[str, ...], list[Line]] = {}
    key: tuple[str, ...] = ()
    for line in body:
        headword = _headword(columns, line)
        if is_spoilt(headword):
            yield Skipped(
                chooser.path, line.number, "the spreadsheet has turned its headword into a date or an error"
            )
        elif line.filled == 1 and re.search(r":|\s\d|^\w$", headword) and not headword.islower():
            yield Skipped(chooser.path, line.number, f"{headword[:40]!r} looks like a heading or a note")
        elif headword:
            key = headword, columns.cell(line, "homonym"), columns.cell(line, "id")
            articles.setdefault(key, []).append(line)
        elif key and (
            re.fullmatch(r"[2-9]|\d\d", columns.cell(line, "sense"))
            or columns.cell(line, "id") == key[2] != ""
        ):
            articles[key].append(line)
        elif columns.cells(line, "gloss") or columns.cells(line, "definition"):
            yield Skipped(chooser.path, line.number, "it has no headword")
    for lines in articles.values():
        yield from _entries(lines, columns, list(_meanings(lines, columns, senses, concepts)))


def _headword(columns: Columns, line: Line) -> str:
    cells = columns.cells(line, "headword") + columns.cells(line, "stem")
    return next((cell for cell in cells if is_spoilt(cell) or _alternatives(cell)), "")


def _meanings(lines: Sequence[Line], columns: Columns, senses: _Table, concepts: _Table) -> Iterator[Meaning]:
    """The senses in a headword's rows, or in the tables of a CLDF dataset that those point to."""
    pos = ""
    for line in lines:
        pos = tidy(columns.cell(line, "pos")) or pos
        if listed := senses.get(columns.cell(line, "id")):
            yield from (
                Meaning(pos, *(row.get(x, "") for x in ("gloss", "description", "id"))) for row in listed
            )
            continue
        cells = columns.cells(line, "gloss")
        if not cells and (concept := columns.cell(line, "parameter")):
            cells = [
                row.get("name", "")
                for row in concepts.get(concept, [{"name": concept.strip("0123456789_-")}])
            ]
        glosses = [x for x in map(tidy, re.split("[;\n]", ";".join(cells))) if x and x not in _EMPTY]
        sense = columns.cell(line, "sense")
        # A number is only the sense's place in its entry.
        yield Meaning(
            pos, "".join(glosses[:1]), tidy(columns.cell(line, "definition")), sense * (not sense.isdecimal())
        )
        yield from (Meaning(pos, gloss) for gloss in glosses[1:])


def _entries(lines: Sequence[Line], columns: Columns, meanings: Sequence[Meaning]) -> Iterator[Entry]:
    def listed(role: str) -> list[str]:
        return [each for line in lines for cell in columns.cells(line, role) for each in _alternatives(cell)]

    def first(role: str) -> str:
        return next((tidy(cell) for line in lines for cell in columns.cells(line, role)), "")

    written, *spellings = _alternatives(_headword(columns, lines[0]))
    headword, stem, homonym = plain(written), "".join(listed("stem")[:1]), first("homonym")
    glosses = [meaning.gloss for meaning in meanings]
    kind = kind_named(first("type")) or kind_listed(stem or written, meanings[0].pos, glosses)
    article = LexicalEntry(
        headword,
        kind,
        stem="".join(others(headword, [stem])),
        allomorphs=others(headword, [*spellings, *listed("variants")]),
        homonym=int(homonym) if re.fullmatch(r"[0-9]{1,4}", homonym) else 0,
        id=first("id"),
        bound=is_bound(stem or written, kind),
    )
    forms = tuple(
        inflected(headword, form, columns.name(column))
        for column in columns.roles["forms"]
        for line in lines
        for form in _alternatives(line.cell(column))
    )
    examples = tuple(
        Sentence(
            tuple(map(bare, example.split())), "", tidy(columns.cell(line, "translation")), "", line.number
        )
        for line in lines
        for example in columns.cells(line, "example")
    )
    for entry in entries_of(article, meanings, lines[0].number):
        yield replace(entry, forms=forms, examples=examples, inflection_class=first("class"))
        examples = ()


def _alternatives(cell: str) -> list[str]:
    """The forms in a cell such as `nyumba, numba (rare)`. A phrase may have a comma of its own.

    A spreadsheet needs an apostrophe before `-ta`, or takes it for a formula.
    """
    cell = re.sub(r"^'(?=[-=])|\s\([^()]*\)", "", cell)
    forms = list(map(tidy, _ALTERNATIVES.split(cell)))
    forms = [tidy(cell)] if "," in cell and any(" " in form for form in forms) else forms
    return (
        []
        if cell in _EMPTY or is_spoilt(cell)
        else [form for form in forms if plain(form) and form not in _EMPTY]
    )


def _sentences(body: Sequence[Line], columns: Columns, chooser: Chooser) -> Iterator[Record]:
    """Each row as a word or a sentence with its morphs and glosses."""
    names = ("headword", "morphs", "gloss", "pos")
    roles = Roles(*(name * bool(columns.roles.get(name)) for name in names))
    for line in body:
        aligned = roles.read({name: columns.cell(line, name) for name in names})
        if aligned.problem:
            yield Skipped(chooser.path, line.number, aligned.problem, aligned.lost)
        if aligned.tokens:
            translation = tidy(columns.cell(line, "translation"))
            yield Sentence(tuple(aligned.tokens), "", translation, columns.cell(line, "id"), line.number)


def _choose_language(columns: Columns, role: str, chooser: Chooser) -> None:
    """Keep one language's columns of glosses. Those that differ only by a number are further senses."""
    by_language: dict[str, list[int]] = {}
    for column in columns.roles.get(role, ()):
        name = columns.header.cell(column) if columns.header else ""
        by_language.setdefault(re.sub(r"[\s_]*\d+$", "", name), []).append(column)
    if (
        role == "gloss"
        and (columns.roles.get("morphs") or columns.roles.get("text"))
        and len(by_language) > 1
    ):
        free = [name for name in by_language if not re.search("glos", name, re.IGNORECASE)]
        columns.roles.setdefault("translation", [n for name in free[-1:] for n in by_language.pop(name)])
    if by_language and role not in chooser.wanted():
        examples = {name: columns.example(found[0]) for name, found in by_language.items()}
        is_first = role == "gloss" or not columns.roles.get("gloss")
        columns.roles[role] = by_language[
            chooser.language(examples) if is_first else chooser.matching(examples) or next(iter(examples))
        ]


def _of_one_language(body: list[Line], columns: Columns, chooser: Chooser) -> list[Line]:
    """The rows of one language, where a comparative word list has several."""
    counts = Counter(columns.cell(line, "language").lower() for line in body)
    examples = {columns.cell(line, "language").lower(): _headword(columns, line) for line in reversed(body)}
    wanted = chooser.one_language({name: examples[name] for name, _ in counts.most_common() if name}, counts)
    return [line for line in body if columns.cell(line, "language").lower() in ("", *wanted)]


def _announce(columns: Columns, chooser: Chooser) -> None:
    def name(column: int) -> str:
        return str(column + 1) if re.search('[,="]', columns.name(column)) else columns.name(column)

    taken = {role: ",".join(map(name, found)) for role, found in columns.roles.items()}
    chooser.announce(
        {role: taken[role] for role in sorted(taken, key=lambda role: columns.roles[role])}, "--columns"
    )
    if rest := [n for n in columns.used if not any(n in found for found in columns.roles.values())]:
        names = ", ".join(repr(columns.name(n)) for n in rest[:20])
        chooser.notify(f"Left out column{'s' * (len(rest) > 1)} {names} of {chooser.path}.")


def main_table(path: Path, text: str) -> Path | None:
    """The table of entries, forms or examples that a CLDF dataset's metadata names in its own folder."""
    try:
        tables = {x.get("dc:conformsTo", "").partition("#")[2]: x["url"] for x in json.loads(text)["tables"]}
        found = path.parent / next(
            tables[x] for x in ("EntryTable", "FormTable", "ExampleTable") if x in tables
        )
        return found if found.suffix != ".json" and found.resolve().parent == path.parent.resolve() else None
    except (ValueError, LookupError, TypeError, AttributeError, StopIteration, RecursionError):
        return None


def _table_beside(chooser: Chooser, name: str, key: str, encoding: str | None) -> _Table:
    """The rows of another table of a CLDF dataset by one of their columns, or none if it is not there."""
    path: Path = chooser.path.with_name(f"{name}.csv")
    if not path.is_file() or path == chooser.path:
        return {}
    header, *body = cut(read_text(path, encoding, chooser.notify))[0] or [Line(0, [])]
    found: _Table = {}
    for line in body:
        row = {heading.lower(): tidy(cell) for heading, cell in zip(header.cells, line.cells, strict=False)}
        if row.get(key):
            found.setdefault(row[key], []).append(row)
    if found:
        chooser.notify(f"Took the meanings in {chooser.path} from {path}.")
    return found
