"""Dictionaries and word lists in a spreadsheet or in CLDF: a row for each entry, or for each sense."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path

from grammars.decoding import read_text
from grammars.lexicon import LexicalEntry, Sense
from induction.readers.annotated.cleaning import tidy
from induction.readers.annotated.headings import Columns
from induction.readers.annotated.headwords import entries_of, inflected, kind_listed, others, plain
from induction.readers.annotated.records import Record, Sentence, Skipped
from induction.readers.annotated.roles import Roles
from induction.readers.annotated.tiers import Chooser
from induction.readers.annotated.words import bare, kind_named
from induction.readers.tables.grid import Line
from induction.readers.tables.rows import is_spoilt
from induction.readers.tables.sources import cut

NAME = "a dictionary in a table"
_ALTERNATIVES = re.compile(r"\s*[,;/\n]\s*|\s+~\s+")
_EMPTY = ("-", "--", "–", "—", "?", "??", "n/a", "N/A")

_Row = dict[str, str]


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
        elif key and columns.cell(line, "sense") not in ("", "1"):
            articles[key].append(line)
        elif columns.cells(line, "gloss") or columns.cells(line, "definition"):
            yield Skipped(chooser.path, line.number, "it has no headword")
    for lines in articles.values():
        yield from _entries(lines, columns, senses, concepts)


def _headword(columns: Columns, line: Line) -> str:
    """A spreadsheet needs an apostrophe before `-ta`, or takes it for a formula."""
    cells = columns.cells(line, "headword") + columns.cells(line, "stem")
    return next((re.sub(r"^'(?=[-=])", "", cell) for cell in cells if cell not in _EMPTY), "")


def _entries(
    lines: Sequence[Line], columns: Columns, senses: dict[str, list[_Row]], concepts: dict[str, list[_Row]]
) -> Iterator[Record]:
    def cells(role: str) -> list[str]:
        return [tidy(cell) for line in lines for cell in columns.cells(line, role) if cell not in _EMPTY]

    def first(role: str) -> str:
        return "".join(cells(role)[:1])

    written, *spellings = [tidy(x) for x in _ALTERNATIVES.split(_headword(columns, lines[0])) if x] or [""]
    meanings, definitions = [], {}
    pos = ""
    for line in lines:
        pos = tidy(columns.cell(line, "pos")) or pos
        concept = columns.cell(line, "parameter")
        glosses = [
            x
            for cell in columns.cells(line, "gloss")
            for x in re.split("[;\n]", cell)
            if x.strip() not in _EMPTY
        ]
        glosses = glosses or [row.get("name") or concept for row in concepts.get(concept, [{}]) if concept]
        definition = tidy(columns.cell(line, "definition"))
        own = [Sense(tidy(gloss), pos) for gloss in glosses if gloss.strip()] or [Sense("", pos)]
        if not (sense := columns.cell(line, "sense")).isdecimal():  # A number is only its place in the entry.
            own[0] = replace(own[0], id=sense)
        found = [(each, definition) for each in own]
        if listed := senses.get(columns.cell(line, "id")):
            found = [
                (Sense(x.get("gloss", ""), pos, x.get("id", "")), x.get("description", "")) for x in listed
            ]
        for sense_, definition in found:
            meanings.append(sense_ if sense_.gloss else replace(sense_, gloss=definition))
            definitions[meanings[-1]] = (definition, bool(sense_.gloss))
    headword, stem, homonym = plain(written), first("stem"), first("homonym")
    variants = [*spellings, *(each for cell in cells("variants") for each in _ALTERNATIVES.split(cell))]
    entry = LexicalEntry(
        headword,
        kind_named(first("type"))
        or kind_listed(stem if "-" in stem else written, pos, [x.gloss for x in meanings]),
        tuple(dict.fromkeys(meanings)),
        "".join(others(headword, [stem])),
        others(headword, variants),
        int(homonym) if re.fullmatch(r"[0-9]{1,4}", homonym) else 0,
        first("id"),
    )
    forms = tuple(
        inflected(headword, form, columns.name(column))
        for column in columns.roles["forms"]
        for line in lines
        for form in _ALTERNATIVES.split(line.cell(column))
        if plain(form) and form not in _EMPTY and not is_spoilt(form)
    )
    examples = tuple(
        Sentence(
            tuple(map(bare, example.split())),
            translation=tidy(columns.cell(line, "translation")),
            line=line.number,
        )
        for line in lines
        for example in columns.cells(line, "example")
    )
    for each in entries_of(entry, lines[0].number):
        said = [(sense.gloss, *definitions[sense]) for sense in entry.senses if sense.pos == each.pos]
        yield replace(
            each,
            glosses=tuple(gloss for gloss, _, is_gloss in said if is_gloss),
            definition="; ".join(dict.fromkeys(definition for _, definition, _ in said if definition)),
            forms=forms,
            examples=examples,
            inflection_class=first("class"),
        )
        examples = ()


def _sentences(body: Sequence[Line], columns: Columns, chooser: Chooser) -> Iterator[Record]:
    """Each row as a word or a sentence with its morphs and glosses."""
    roles = Roles("headword", "morphs" * bool(columns.roles.get("morphs")), "gloss", "pos")
    glosses = columns.roles.get("gloss", [])
    for line in body:
        aligned = roles.read(
            {role: columns.cell(line, role) for role in ("headword", "morphs", "pos")}
            | {"gloss": line.cell(glosses[0]) if glosses else ""}
        )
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
    counts = Counter(columns.cell(line, "language") for line in body)
    examples = {columns.cell(line, "language"): _headword(columns, line) for line in reversed(body)}
    wanted = chooser.one_language({name: examples[name] for name, _ in counts.most_common() if name}, counts)
    return [line for line in body if columns.cell(line, "language") in ("", *wanted)]


def _announce(columns: Columns, chooser: Chooser) -> None:
    taken = {role: ",".join(map(columns.name, found)) for role, found in columns.roles.items()}
    chooser.announce(
        {role: taken[role] for role in sorted(taken, key=lambda role: columns.roles[role])}, "--columns"
    )
    if rest := [n for n in columns.used if not any(n in found for found in columns.roles.values())]:
        names = ", ".join(repr(columns.name(n)) for n in rest[:20])
        chooser.notify(f"Left out column{'s' * (len(rest) > 1)} {names} of {chooser.path}.")


def _table_beside(chooser: Chooser, name: str, key: str, encoding: str | None) -> dict[str, list[_Row]]:
    """The rows of another table of a CLDF dataset by one of their columns, or none if it is not there."""
    path: Path = chooser.path.with_name(f"{name}.csv")
    if not path.is_file() or path == chooser.path:
        return {}
    header, *body = cut(read_text(path, encoding, chooser.notify))[0] or [Line(0, [])]
    found: dict[str, list[_Row]] = {}
    for line in body:
        row = {heading.lower(): tidy(cell) for heading, cell in zip(header.cells, line.cells, strict=False)}
        if row.get(key):
            found.setdefault(row[key], []).append(row)
    if found:
        chooser.notify(f"Took the meanings in {chooser.path} from {path}.")
    return found
