"""A corpus: word counts in memory, and running text streamed from its files on demand."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from grammars.orthography import Orthography
from grammars.progress import Progress, silent


@dataclass(frozen=True, eq=False)
class Corpus:
    counts: dict[str, int]
    """Normalised words, commonest first and then in code point order."""
    orthography: Orthography = field(default_factory=Orthography)
    paths: tuple[Path, ...] = ()
    notices: tuple[str, ...] = ()

    @property
    def tokens(self) -> int:
        return sum(self.counts.values())

    def sentences(self, *, keep_case: bool = False) -> Iterator[list[str]]:
        """The running text, a line's words at a time. A word list has none."""
        for path in self.paths:
            with path.open(encoding="utf-8") as lines:
                for line in lines:
                    words = self.orthography.words(line)
                    yield words if keep_case else [self.orthography.normalize(word) for word in words]


def read_corpus(
    paths: Sequence[Path], orthography: Orthography | None = None, *, progress: Progress = silent
) -> Corpus:
    orthography = orthography or Orthography()
    counts: Counter[str] = Counter()
    for words in Corpus({}, orthography, tuple(paths)).sentences():
        counts.update(words)
    return Corpus(
        dict(sorted(counts.items(), key=lambda item: (-item[1], item[0]))), orthography, tuple(paths)
    )
