"""The table of examples of a CLDF dataset, whose analysed words and glosses are lists in a cell."""

from __future__ import annotations

import csv
import re
from collections.abc import Iterable, Iterator
from dataclasses import asdict

from grammars.errors import MorphError
from induction.readers.annotated.alignment import Aligned, align_lists
from induction.readers.annotated.cleaning import tidy
from induction.readers.annotated.records import Record, Sentence, Skipped
from induction.readers.annotated.roles import Roles
from induction.readers.annotated.screening import WRONG, is_judged, withheld
from induction.readers.annotated.source import lines_of
from induction.readers.annotated.tiers import Chooser

HEADER = re.compile(
    r"""(?:^|([,;\t]))[" ]*Primary[_ ]?Text[" ]*(?:([,;\t])|$)""", re.IGNORECASE | re.MULTILINE
)
_COLUMNS = {
    "text": "primarytext",
    "morphs": "analyzedword",
    "gloss": "gloss",
    "pos": "partofspeech",
    "translation": "translatedtext",
}

Row = dict[str, str]


def text(blocks: Iterable[str], chooser: Chooser) -> Iterator[str]:
    rows, _ = _read(blocks, chooser)
    return (tidy(row.get(name, "")) for _, row in rows if not _is_wrong(row) for name in chooser.chosen)


def records(blocks: Iterable[str], chooser: Chooser) -> Iterator[Record]:
    rows, examples = _read(blocks, chooser)
    names = {role: chooser.asked(role, examples) or _named(examples, _COLUMNS[role]) for role in _COLUMNS}
    roles = Roles(**{role: "".join(found[:1]) for role, found in (names | {"text": chooser.chosen}).items()})
    chooser.roles = {role: name for role, name in asdict(roles).items() if name}
    identifier = "".join(_named(examples, "id")[:1])
    for line, row in rows:
        aligned = _aligned(row, roles)
        if aligned.problem:
            yield Skipped(chooser.path, line, aligned.problem, aligned.lost)
        if aligned.tokens:
            translation = tidy(row.get(roles.translation, ""))
            tokens = (
                [withheld(token, WRONG) for token in aligned.tokens] if _is_wrong(row) else aligned.tokens
            )
            yield Sentence(tuple(tokens), "", translation, row.get(identifier, ""), line)


def _read(blocks: Iterable[str], chooser: Chooser) -> tuple[list[tuple[int, Row]], Row]:
    """The rows of one language, each with its line, and an example from each column."""
    rows = list(_rows(blocks, chooser))
    examples: Row = {}
    for _, row in rows:
        examples |= {name: value for name, value in row.items() if name not in examples}
    chooser.choose("a CLDF table", examples, _named(examples, "primarytext")[:1])
    column = "".join(_named(examples, "languageid")[:1])
    by_language: dict[str, list[tuple[int, Row]]] = {}
    for line, row in rows:
        by_language.setdefault(tidy(row.get(column, "")).lower(), []).append((line, row))
    unmarked = by_language.pop("", [])
    names = sorted(by_language, key=lambda name: -len(by_language[name]))
    languages = {name: by_language[name][0][1].get(chooser.chosen[0], "") for name in names}
    if "language" in chooser.wanted() or not chooser.asked("text", examples):
        names = chooser.one_language(languages, {"": len(unmarked)} | {x: len(by_language[x]) for x in names})
    kept = [pair for name in names for pair in by_language[name]]
    return sorted(kept + unmarked, key=lambda pair: pair[0]), examples


def _rows(blocks: Iterable[str], chooser: Chooser) -> Iterator[tuple[int, Row]]:
    lines = lines_of(blocks, chooser.path)
    found = ((n, line, match) for n, line in enumerate(lines, 1) if (match := HEADER.search(line)))
    for start, header, match in found:
        separator = match[1] or match[2] or ","
        reader = csv.reader((line + "\n" for line in lines), delimiter=separator)
        line = start + 1
        try:
            names = [name.strip() for name in next(csv.reader([header], delimiter=separator))]
            for cells in reader:
                row = {name: cell for name, cell in zip(names, cells, strict=False) if name and cell.strip()}
                if row and [cell.strip() for cell in cells] != names:
                    yield line, row
                line = start + reader.line_num + 1
        except csv.Error:
            raise MorphError(
                f"{chooser.path}, line {line} has a cell that never ends: close its quotation marks."
            ) from None


def _named(examples: Row, name: str) -> list[str]:
    return [column for column in examples if re.sub(r"[_ ]", "", column.lower()) == name]


def _is_wrong(row: Row) -> bool:
    """A sentence marked `#` is odd in its context, and its words are sound."""
    judgements = (
        cell.strip() for name, cell in row.items() if re.search("judge?ment|grammaticality", name.lower())
    )
    return any(is_judged(cell[:1]) or re.match("(?i)%|ungramm|unaccept|bad", cell) for cell in judgements)


def _aligned(row: Row, roles: Roles) -> Aligned:
    """Tabs part the items of a list, and some datasets write them as `\\t`. Others have only spaces."""
    lines = {name: value.replace("\\t", "\t").strip(" ") for name, value in row.items()}
    morphs, glosses, labels = (
        [item.strip() for item in lines.get(name, "").split("\t")]
        for name in (roles.morphs, roles.gloss, roles.pos)
    )
    words = lines.get(roles.text, "").split()
    if len(morphs) < 2 or len(glosses) < 2 or not words:
        return roles.read(lines)
    return align_lists(words, morphs, glosses, labels)
