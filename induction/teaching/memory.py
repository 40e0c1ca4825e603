"""What a file said when it was last taught, so that teaching it again applies only what has changed.

A record is a row, a sentence or an entry: a subject, such as a form, and what is said of it. The grammar
keeps their digests. A file is not later than a correction for being read again; a changed record is.
"""

from __future__ import annotations

from collections.abc import Collection, Iterable, Sequence
from dataclasses import replace
from pathlib import Path

from grammars.model import Grammar, Source
from grammars.paths import path_from
from grammars.statements.facts import DIGEST_SIZE, digest
from grammars.statements.record import with_sources_moved
from induction.readers.corpus import checksum

Record = tuple[str, str]
Digests = dict[str, set[str]]
"""The digests of subjects, each with those of its records."""

_VALUE_SIZE = 4
_LEAST_COPIED = 3
"""With so many of another file's records, and half of them, a file is a copy of it under a new name."""


def _value(text: str) -> str:
    return digest(text)[:_VALUE_SIZE]


def _decoded(text: str) -> Digests:
    return {
        word[:DIGEST_SIZE]: {word[at : at + _VALUE_SIZE] for at in range(DIGEST_SIZE, len(word), _VALUE_SIZE)}
        for word in text.split()
    }


def _encoded(digests: Digests) -> str:
    return " ".join(subject + "".join(sorted(values)) for subject, values in digests.items())


class Memory:
    """One file's records, beside those that it had before. Its path is kept as from the grammar's `folder`.

    A file that is read in two ways, as answers and as tables, is remembered for each `way`.
    """

    def __init__(
        self, grammar: Grammar, path: Path, folder: Path, records: Iterable[Record], way: str | None = None
    ) -> None:
        self._now: Digests = {}
        for subject, value in records:
            self._now.setdefault(digest(subject), set()).add(_value(value))
        self._way, self._is_file = way, path.is_file() or path.is_dir()
        self.name = path_from(folder.resolve(), path.resolve()) if self._is_file else path.name
        self._checksum = checksum(path) if self._is_file else ""
        known = self._likest([x for x in grammar.taught_files if x.tier == way and self._is_file], folder)
        self._said, self._earlier = _decoded(known.said), _decoded(known.earlier)
        if known.checksum and known.checksum == self._checksum and not known.said:
            self._said = self._now  # Format 2 kept only the checksum.
        is_copy = known.path != self.name and (folder / known.path).exists()
        self._former_name = "" if is_copy else known.path
        self._staying = self._said.keys() & self._now.keys()

    def _likest(self, sources: Sequence[Source], folder: Path) -> Source:
        """The file's own record, or that of the file which it is a copy of or was moved from."""

        def likeness(source: Source) -> float:
            said = _decoded(source.said)
            common = sum(len(values & self._now.get(subject, set())) for subject, values in said.items())
            share = 1 if source.checksum == self._checksum else common / max(1, sum(map(len, said.values())))
            return share * (share >= 0.5 and (common >= _LEAST_COPIED or not (folder / source.path).exists()))

        own = [source for source in sources if source.path == self.name]
        likest = own or sorted(filter(likeness, sources), key=likeness)
        return likest[-1] if likest else Source("", "")

    @property
    def is_known(self) -> bool:
        return bool(self._said)

    def gave(self, sources: Collection[str]) -> bool:
        """Whether the file is among the sources of a statement."""
        return bool(self._former_name) and self._former_name in sources

    def others(self, sources: Iterable[str]) -> tuple[str, ...]:
        return tuple(source for source in sources if source not in (self.name, self._former_name))

    def is_new(self, subject: str, value: str) -> bool:
        key = digest(subject)
        return _value(value) not in (self._said.get(key) or self._earlier.get(key) or set())

    def was_said(self, subject: str, value: str) -> bool:
        return _value(value) in self._said.get(digest(subject), ())

    def count_as_respelled(self, subjects: Iterable[str]) -> None:
        """Take some subjects that are gone as being still there, in another spelling."""
        self._staying |= self._said.keys() & set(map(digest, subjects))

    def count_as_filled_afresh(self) -> None:
        self._staying = set()

    @property
    def is_edited(self) -> bool:
        """Whether this is the same file with changes, which it is if half of its subjects are still there.

        Otherwise its name was only used again, as for the next round of answers, and nothing is withdrawn.
        """
        return bool(self._former_name) and 2 * len(self._staying) >= len(self._said)

    def has_lost(self, subject: str) -> bool:
        """Whether the file has taken back something that it said of a subject."""
        if (key := digest(subject)) not in self._now:
            return self.is_edited and key in self._said
        was = self._said.get(key) or self._earlier.get(key, set())
        return bool(self._former_name) and not was <= self._now[key]

    def kept_in(self, grammar: Grammar) -> Grammar:
        """The grammar, remembering the file as it is now."""
        if not self._is_file or not (self._now or self._former_name):
            return grammar
        if self._former_name not in ("", self.name):
            grammar = with_sources_moved(grammar, {self._former_name: self.name})
        earlier = self._earlier if self.is_edited else self._earlier | self._said
        earlier = {subject: values for subject, values in earlier.items() if subject not in self._now}
        new = Source(self.name, self._checksum, None, self._way, _encoded(self._now), _encoded(earlier))
        files = {(x.path, x.tier): x for x in (*grammar.taught_files, new)}
        return replace(grammar, taught_files=tuple(files.values()))
