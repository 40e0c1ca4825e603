"""The text of Toolbox and CoNLL-U files, a sentence at a time, without its glosses and translations."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator

from grammars.errors import MorphError
from induction.corpus.tiers import Chooser

_MARKER = re.compile(r"[ \t]*\\([\w-]+)(?:\s+|$)")
_TEXT_MARKERS = ("tx", "t", "txt", "text")
_TOKEN = re.compile(r"\s*(\d+)(?:([-.])(\d{1,9}))?")
_CONLLU_COLUMNS = {"form": 1, "lemma": 2}


def is_toolbox(lines: list[str]) -> bool:
    marked = sum(_MARKER.match(line) is not None for line in lines)
    return lines[0].startswith("\\_sh ") or marked >= len(lines) * 0.4


def is_conllu(lines: list[str]) -> bool:
    rows = [line.strip().split("\t") for line in lines if not line.lstrip().startswith("#")]
    tokens = sum(len(row) == 10 and _TOKEN.fullmatch(row[0].strip()) is not None for row in rows)
    return tokens > len(rows) / 2


def toolbox_text(lines: Iterable[str], chooser: Chooser) -> list[str]:
    """The fields with the text marker. A line without a marker continues the field above it."""
    fields: list[tuple[str, list[str]]] = []
    for line in lines:
        if marker := _MARKER.match(line):
            fields.append((marker[1], line[marker.end() :].split()))
        elif fields:
            fields[-1][1].extend(line.split())
    examples: dict[str, str] = {}
    for name, words in fields:
        if words and name not in examples and not name.startswith("_"):
            examples[name] = " ".join(words)
    usual = [name for name in _TEXT_MARKERS if name in examples]
    chosen = chooser.choose("a Toolbox file", examples, usual if len(usual) == 1 else [])
    return [" ".join(words) for name, words in fields if name in chosen]


def conllu_text(lines: Iterable[str], chooser: Chooser) -> Iterator[str]:
    """The words as they were written: `del`, and not the `de` and `el` that it is analysed into."""
    examples = {"form": "the words as written", "lemma": "their lemmas"}
    column = _CONLLU_COLUMNS[chooser.choose("a CoNLL-U file", examples, ["form"])[0]]
    sentence: list[str] = []
    covered = range(0)
    for number, line in enumerate(lines, 1):
        cells = [cell.strip() for cell in line.strip().split("\t")]
        if not cells[0] or cells[0].startswith("#"):
            continue
        token = _TOKEN.fullmatch(cells[0]) if len(cells[0]) < 20 else None
        if not token or len(cells) <= column:
            raise MorphError(f"{chooser.path}, line {number} is not a CoNLL-U token: mend or delete it.")
        first = int(token[1])
        if token[2] == "." or (token[2] == "-" and column != 1):
            continue
        if not token[2] and first in covered:
            covered = range(first + 1, covered.stop)
            continue
        if first == 1 and sentence:
            yield "".join(sentence)
            sentence = []
        covered = range(first, int(token[3]) + 1) if token[2] else range(0)
        # Two words stay two, even where the writing has no space between them.
        is_attached = "SpaceAfter=No" in cells[-1]
        if sentence and sentence[-1][-1:].isalpha() and cells[column][:1].isalpha():
            sentence.append(" ")
        sentence.append(cells[column] + ("" if is_attached else " "))
    yield "".join(sentence)
