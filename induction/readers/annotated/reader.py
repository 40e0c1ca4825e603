"""Telling which annotated format a file is in, and reading it."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from itertools import chain
from pathlib import Path

from grammars.decoding import Notify, decode, open_bytes, peek, unheard
from grammars.limits import within_limit
from induction.readers.annotated import cldf, conllu, elan, flextext, lift, mdf, toolbox
from induction.readers.annotated.markers import MARKER
from induction.readers.annotated.records import Analyses, Entry, Record, Sentence, Skipped
from induction.readers.annotated.source import refuse_if_large
from induction.readers.annotated.tiers import Chooser

_HEAD = 30_000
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
        refuse_if_large(path, is_xml=self in (FLEXTEXT, ELAN, LIFT))
        return within_limit(blocks, path)


TOOLBOX = Format("Toolbox", toolbox.text, toolbox.records)
MDF = Format("MDF", mdf.text, mdf.records)
FLEXTEXT = Format("FLEx", flextext.text, flextext.records)
ELAN = Format("ELAN", elan.text, elan.records)
LIFT = Format("LIFT", lift.text, lift.records)
CLDF = Format("CLDF", cldf.text, cldf.records)
CONLLU = Format("CoNLL-U", conllu.text, conllu.records)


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
    markers = [marker[1].split("@")[0] for line in lines if (marker := MARKER.match(line))]
    if re.match(r"\s*\\id [0-9A-Z]{3}\b", head) and {"c", "v"} & set(markers) and "mb" not in markers:
        return None  # Scripture in USFM has markers too.
    is_begun = MARKER.match(lines[0]) and {"tx", "lx"} & set(markers)
    if lines[0].startswith("\\_sh ") or is_begun or len(markers) >= len(lines) * 0.4:
        return MDF if markers.count("lx") > markers.count("tx") + markers.count("t") else TOOLBOX
    rows = [line.strip().split("\t") for line in lines if not line.lstrip().startswith(("#", '"#'))]
    tokens = sum(len(row) == 10 and conllu.ID.fullmatch(row[0].strip()) is not None for row in rows)
    if tokens > len(rows) / 2 or lines[0].startswith("# global.columns"):
        return CONLLU
    return CLDF if any(map(cldf.HEADER.search, lines[:10])) else None


def read_analyses(
    path: Path,
    *,
    tier: str | None = None,
    gloss_language: str | None = None,
    encoding: str | None = None,
    notify: Notify = unheard,
) -> Analyses | None:
    """The analyses in a glossed text, treebank or dictionary, or None if the file is none of these."""
    notices: list[str] = []
    with open_bytes(path) as stream:
        if peek(stream, 4) == b"PK\x03\x04":
            return None
        blocks = decode(stream, path, encoding, notices.append)
        head = next(blocks)
        format = recognise(head)
        if format is None:
            return None
        found = list(
            format.records(chain([head], blocks), Chooser(path, tier, notices.append, gloss_language, True))
        )
    for notice in dict.fromkeys(notices):
        notify(notice)
    return Analyses(
        path,
        format.name,
        tuple(record for record in found if isinstance(record, Sentence)),
        tuple(record for record in found if isinstance(record, Entry)),
        tuple(record for record in found if isinstance(record, Skipped)),
    )
