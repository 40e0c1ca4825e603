"""OpenFst's binary format for vector transducers with standard arcs, read with no library.

A file is a header, the two symbol tables, and then the states. In 32-bit words, a state is its final weight,
its number of arcs (two words), and for each arc the two labels, the weight and the target.
"""

from __future__ import annotations

import struct
from collections.abc import Iterable, Iterator
from typing import NamedTuple

MAGIC = b"\xd6\xfd\xb2\x7e"
STATE_WORDS, ARC_WORDS = 3, 4

_TABLE_MAGIC = b"\x74\xfb\xb2\x7e"
_TYPES = (b"vector", b"standard")
_VERSION = 2
_PROPERTIES = 0x1 | 0x2 | 0x10000000
"""Expanded, mutable, and sorted by input label. OpenFst works out any others when it needs them."""

_HEADER = struct.Struct("<iiQqqq")
"""The version, which symbol tables follow, the properties, the start, and the numbers of states and arcs."""

_ARC = struct.Struct("<iifi")


class Symbols(NamedTuple):
    """A symbol table in which each character's label is its code point."""

    name: bytes
    letters: frozenset[str]


NO_SYMBOLS = Symbols(b"", frozenset())


class FstFile:
    """A file's content, whose arcs are decoded when asked for.

    It raises NotImplementedError for another kind of transducer, and ValueError for one that is not whole.
    """

    def __init__(self, content: bytes) -> None:
        self._content, self._place = memoryview(content), len(MAGIC)
        try:
            if (self._string(), self._string()) != _TYPES:
                raise NotImplementedError
            _, tables, _, self.start, states, _ = self._take(_HEADER.format)
            self.inputs = self._symbols() if tables & 1 else NO_SYMBOLS
            self.outputs = self._symbols() if tables & 2 else NO_SYMBOLS
            body = self._content[self._place :]
            self.words, self._weights = body.cast("i"), body.cast("f")
            self.heads = _heads(self.words, states)
            """Where each state begins, in words."""
        except (struct.error, TypeError, IndexError, OverflowError):
            raise ValueError("cut short") from None
        if not -1 <= self.start < states:
            raise ValueError("no such state")

    def final(self, state: int) -> float:
        """A state's final weight, which is infinite unless a path may end there."""
        return self._weights[self.heads[state]]

    def arcs(self, state: int) -> Iterator[tuple[int, int, float, int]]:
        """The input label, output label, weight and target of each of a state's arcs."""
        first = self.heads[state] + STATE_WORDS
        return _ARC.iter_unpack(self.words[first : first + ARC_WORDS * self.words[first - 2]])

    def _take(self, layout: str) -> tuple[int, ...]:
        values = struct.unpack_from(layout, self._content, self._place)
        self._place += struct.calcsize(layout)
        return values

    def _string(self) -> bytes:
        (size,) = self._take("<I")
        self._place += size
        if self._place > len(self._content):
            raise IndexError
        return bytes(self._content[self._place - size : self._place])

    def _symbols(self) -> Symbols:
        self._place += len(_TABLE_MAGIC)
        name = self._string()
        _, size = self._take("<qq")
        letters = set()
        for _ in range(size):
            self._string()
            letters.add(chr(*self._take("<q")))
        return Symbols(name, frozenset(letters - {"\0"}))


def _heads(words: memoryview, states: int) -> list[int]:
    if not 0 <= states <= len(words):
        raise IndexError
    head = 0
    heads = [0] + [head := head + STATE_WORDS + ARC_WORDS * words[head + 1] for _ in range(states)]
    if heads.pop() != len(words):
        raise IndexError
    return heads


def file_header(start: int, states: int, inputs: Symbols | None, outputs: Symbols | None) -> bytes:
    """All that comes before the states, whose arcs must be sorted by input label."""
    header = _HEADER.pack(_VERSION, bool(inputs) | bool(outputs) << 1, _PROPERTIES, start, states, 0)
    tables = (part for table in (inputs, outputs) if table for part in _table(table))
    return b"".join([MAGIC, *map(_sized, _TYPES), header, *tables])


def _table(table: Symbols) -> Iterable[bytes]:
    """Each code point is named by its character, as `fstcompile` can read it back."""
    names = {0: "<epsilon>"}
    for letter in sorted(table.letters):
        shown = letter if letter.isprintable() else f"<0x{ord(letter):x}>"
        names[ord(letter)] = "<SPACE>" if letter == " " else shown
    yield _TABLE_MAGIC + _sized(table.name) + struct.pack("<qq", max(names) + 1, len(names))
    yield from (_sized(name.encode()) + struct.pack("<q", label) for label, name in names.items())


def _sized(text: bytes) -> bytes:
    return struct.pack("<I", len(text)) + text
