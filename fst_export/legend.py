"""What lookup needs to know besides the arcs. It travels in the names of the symbol tables.

The legend is JSON in the name of the input table. What is large and seldom needed is *enclosed* in the name
of the output table, compressed, and is unpacked only when it is asked for.

Tags are spelled out, and a lemma may hold a `+`. Knowing which tags there are is what tells that
`1SG+PST+soma+V` has the lemma `soma`, and `a+b+N` the lemma `a+b`.
"""

from __future__ import annotations

import binascii
import json
import re
import zlib
from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property
from pathlib import Path
from typing import Any

from fst_export.openfst import MAGIC, FstFile, file_header
from fst_export.origin import Origin
from fst_export.transitions import damaged
from grammars.errors import MorphError

KINDS = ("analyzer", "generator", "guesser")
GUESS = "+Guess"
"""As in `grammars.forms`, which lookup does not wait to import."""

GLOSSARY = "glossary"
"""The name under which an analyzer or a generator encloses its packed grammar."""

_FORMAT = 2
_FIELDS = (
    "kind",
    "orthography",
    "origin",
    "before",
    "cells",
    "after",
    "contrasts",
    "clitics",
    "marks_names",
    "is_glossed",
    "is_parsed",
    "is_tangled",
)
_SEAL = b'"seal": "%08x"'


def enclosing(enclosures: Mapping[str, bytes]) -> bytes:
    """The name of an output symbol table that carries some things."""
    packed = (
        name.encode() + b"=" + binascii.b2a_base64(zlib.compress(content), newline=False)
        for name, content in enclosures.items()
    )
    return b"; ".join([b"Unicode code points", *packed])


def enclosed(file: FstFile, name: str, path: Path) -> bytes | None:
    """The thing of some name that a file carries, if it has one."""
    packed = file.outputs.name.partition(f"; {name}=".encode())[2].partition(b";")[0]
    try:
        return zlib.decompress(binascii.a2b_base64(packed)) if packed else None
    except (binascii.Error, zlib.error):
        raise damaged(path) from None


def index_name(file: FstFile) -> str:
    """What the index of just these arcs is called. If another program changes them, it is not found."""
    return f"index3-{file.start}-{zlib.crc32(file.words):08x}"


def sealed(content: bytes) -> bytes:
    """A transducer's file, with its own checksum written into its legend."""
    return content.replace(_SEAL % 0, _SEAL % zlib.crc32(content), 1)


def is_sealed(content: bytes) -> bool:
    """Whether a file is a transducer just as it was exported.

    A legend of format 1 has no checksum. OpenFst rewrites the header of a transducer that it has changed.
    """
    if not content.startswith(MAGIC):
        return False
    if seal := re.search(rb'"seal": "[0-9a-f]{8}"', content[:200]):
        return sealed(content.replace(seal[0], _SEAL % 0, 1)) == content
    try:
        file = FstFile(content)
    except (NotImplementedError, ValueError):
        return False
    header = file_header(file.start, len(file.heads), file.inputs, file.outputs)
    return file.inputs.name.startswith(b'{"morph-tui": 1,') and content.startswith(header)


class Legend:
    def __init__(
        self,
        kind: str,
        orthography: dict[str, Any],
        origin: Origin,
        before: list[str],
        cells: list[str],
        after: list[str],
        contrasts: Sequence[Sequence[str]] = (),
        clitics: Sequence[str] = (),
        marks_names: bool = False,
        is_glossed: bool = False,
        is_parsed: bool = False,
        is_tangled: bool = False,
    ) -> None:
        self.kind = kind
        """`analyzer`, `generator` or `guesser`."""
        self.orthography = orthography
        self.origin = origin
        self.marks_names = marks_names
        """Whether a capital inside a sentence shows a name, as it does not in German."""
        self.before = before
        """The tags of each affix before the word, as `1SG+`."""
        self.cells = cells
        """The tags of each cell, as `+V+IPFV+3+PL`, in the grammar's order."""
        self.after = after
        """The tags of each affix after the word, as `+LOC`."""
        self.contrasts = contrasts
        """The orders of tags that tell cells apart."""
        self.clitics = clitics
        """The tags of the clitics, which follow all others and are in no table."""
        self.is_glossed = is_glossed
        """Whether some classes are from glossed text, and so have a parser that guesses."""
        self.is_parsed = is_parsed
        """Whether that parser knows all that the transducer does."""
        self.is_tangled = is_tangled
        """Whether it always stands in, since the transducer's prefixes make too many paths to follow."""
        self.enclosures: dict[str, bytes] = {}
        """What an export is to enclose beside the legend."""

    def dumps(self) -> str:
        fields = {name: value for name, value in vars(self).items() if name in _FIELDS}
        head = {"morph-tui": _FORMAT, "seal": "00000000"}
        return json.dumps(head | fields)

    @classmethod
    def loads(cls, text: bytes, path: Path) -> Legend:
        try:
            values = json.loads(text)
            if values.pop("morph-tui") > _FORMAT:
                raise MorphError(f"{path} is from a newer morph-tui: upgrade, or export it again.")
            values.pop("seal", None)
            origin = Origin(*values.pop("origin")) if "origin" in values else Origin(values.pop("source"))
            return cls(origin=origin, **values)
        except (ValueError, LookupError, TypeError, AttributeError):
            raise MorphError(
                f"{path} is not a transducer of morph-tui's: name one that `morph-tui export` wrote."
            ) from None

    @cached_property
    def _ranks(self) -> list[dict[str, int]]:
        return [
            {tags: rank for rank, tags in enumerate(row)}
            for row in (self.before, self.cells, [*self.after, *(f"+{tag}" for tag in self.clitics)])
        ]

    @cached_property
    def tags(self) -> frozenset[str]:
        return frozenset("+".join([*self.before, *self.cells, *self.after, *self.clitics]).split("+")) - {""}

    def split(self, analysis: str) -> tuple[str, tuple[str, ...]]:
        """The lemma and the tags of an analysis."""
        head, lemma, tail = self.around_lemma(analysis)
        return lemma, (*head.split("+")[:-1], *tail.split("+")[1:])

    def around_lemma(self, analysis: str) -> tuple[str, str, str]:
        """What stands before the lemma, the lemma, and what stands after it."""
        start, end, _ = self._parse(analysis)
        return analysis[:start], analysis[start:end], analysis[end:]

    def rank(self, analysis: str) -> tuple[int, ...]:
        """A key that puts a table in the grammar's order."""
        return self._parse(analysis)[2]

    def _parse(self, analysis: str) -> tuple[int, int, tuple[int, ...]]:
        """Where the lemma starts and ends, taking as much as possible for tags; and the tags' ranks."""
        before, cells, after = self._ranks
        cuts = [*_places(analysis), len(analysis)]
        heads: dict[int, tuple[int, ...]] = {0: ()}
        for cut in cuts if before else ():
            for start, ranks in list(heads.items()):
                if (tags := analysis[start : cut + 1]) in before:
                    heads.setdefault(cut + 1, (*ranks, before[tags]))
        tails: dict[int, tuple[int, ...]] = {len(analysis): ()}
        for cut in reversed(cuts) if after else ():
            for end, ranks in list(tails.items()):
                if (tags := analysis[cut:end]) in after:
                    tails.setdefault(cut, (after[tags], *ranks))
        for start in reversed(heads):
            for cut in cuts:
                for end, ranks in tails.items():
                    if start < cut <= end and (tags := analysis[cut:end]) in cells:
                        return start, cut, (cells[tags], *heads[start], -1, *ranks)
        return 0, cuts[0], ()


def _places(analysis: str) -> Iterator[int]:
    place = analysis.find("+")
    while place >= 0:
        yield place
        place = analysis.find("+", place + 1)
