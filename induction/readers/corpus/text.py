"""A corpus as it was written, before any orthography is applied to it."""

from __future__ import annotations

import zlib
from bisect import bisect_right
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field


@dataclass(eq=False)
class RawText:
    """The runs between white space with their counts, and the running text, compressed.

    Words are cut from the distinct chunks alone, so another orthography needs no second reading, and the
    text stays at hand if its files are moved.
    """

    chunks: Counter[str] = field(default_factory=Counter)
    """In the order in which they first occur."""
    delimited: set[str] = field(default_factory=set)
    """The chunks that their file marks as whole words, whatever signs they have."""
    _packed: list[bytes] = field(default_factory=list)
    _chunks_seen: list[int] = field(default_factory=list)

    def add(self, passage: str | Counter[str]) -> None:
        """Take in some running text, or the entries of a word list."""
        if not isinstance(passage, str):
            self.chunks.update(passage)
            return
        self.chunks.update(passage.split())
        self._packed.append(zlib.compress(passage.encode(errors="replace"), 1))
        self._chunks_seen.append(len(self.chunks))

    def sampled(self, count: int) -> Iterator[str]:
        """Up to so many passages, spread from the first to the last."""
        last = len(self._packed) - 1
        for place in dict.fromkeys(
            n * last // max(1, count - 1) for n in range(count if self._packed else 0)
        ):
            yield zlib.decompress(self._packed[place]).decode()

    def passages(self, from_chunk: int = 0) -> Iterator[str]:
        """The running text, from the passage in which the chunk with that place in `chunks` first occurs."""
        for packed in self._packed[bisect_right(self._chunks_seen, from_chunk) :]:
            yield zlib.decompress(packed).decode()
