"""Telling which annotated format a file is in, and reading it."""

from __future__ import annotations

import re
from collections.abc import Iterator
from pathlib import Path

from grammars.decoding import Notify, read_text, unheard
from induction.annotated.records import Analyses, Record, Sentence, Skipped, Token

_EDGES = re.compile(r'([¿¡"«“(\[]*)(.*?)([.,;:!?"»”)\]…]*)')


def read_analyses(
    path: Path,
    *,
    tier: str | None = None,
    gloss_language: str | None = None,
    encoding: str | None = None,
    notify: Notify = unheard,
) -> Analyses | None:
    """The analyses in a glossed text, treebank or dictionary, or None if the file is none of these."""
    text = read_text(path, encoding, notify)
    if re.search(r"^1(\t[^\t\n]+){9}$", text[:30_000], re.MULTILINE):
        name, records = "CoNLL-U", list(_conllu(text))
    elif re.search(r"^\\t .*\n\\m ", text[:30_000], re.MULTILINE):
        name, records = "Toolbox", list(_toolbox(text, path))
    else:
        return None
    sentences = tuple(record for record in records if isinstance(record, Sentence))
    return Analyses(path, name, sentences, (), tuple(r for r in records if isinstance(r, Skipped)))


def _conllu(text: str) -> Iterator[Record]:
    for block in text.split("\n\n"):
        rows = [line.split("\t") for line in block.split("\n") if line[:1].isdigit()]
        words = {
            row[0]: Token(row[1], row[2], tuple(row[5].split("|")) if row[5] != "_" else (), row[3])
            for row in rows
        }
        tokens = []
        for row in rows:
            if "-" in row[0]:
                first, last = map(int, row[0].split("-"))
                tokens.append(Token(row[1], parts=tuple(words.pop(str(n)) for n in range(first, last + 1))))
            elif row[0] in words and "." not in row[0]:
                tokens.append(words[row[0]])
        if tokens:
            yield Sentence(tuple(tokens))


def _toolbox(text: str, path: Path) -> Iterator[Record]:
    line = 1
    for block in text.split("\n\n"):
        fields = dict(re.findall(r"^\\(\w+) (.*)", block, re.MULTILINE))
        columns = [fields.get(marker, "").split() for marker in "tmg"]
        if len(set(map(len, columns))) > 1:
            yield Skipped(path, line, "its lines have different numbers of words", len(columns[0]))
        elif columns[0]:
            tokens = []
            for word, morphs, gloss in zip(*columns, strict=True):
                edges = _EDGES.fullmatch(word)
                before, form, after = edges.groups() if edges and edges[2] else ("", word, "")
                tokens.append(Token(form, morphs=morphs, gloss=gloss, before=before, after=after))
            yield Sentence(tuple(tokens), translation=fields.get("l", ""), line=line)
        line += block.count("\n") + 2
