"""What a file said when it was last taught, so that teaching it again applies only what has changed.

A record is a row, a sentence or an entry: a subject, such as a form, and what the file says of it. The grammar
keeps their digests. A file is not later than a correction for being read again; a changed record is.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection, Iterable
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
    """One file's records, beside those that it had before. Its path is kept as from the grammar's `folder`."""

    def __init__(self, grammar: Grammar, path: Path, folder: Path, records: Iterable[Record]) -> None:
        self._now: Digests = defaultdict(set)
        for subject, value in records:
            self._now[digest(subject)].add(_value(value))
        self._is_file = path.is_file()
        self.name = path_from(folder.resolve(), path.resolve()) if self._is_file else path.name
        self._checksum = checksum(path) if self._is_file else ""
        known = self._known(grammar, folder) if self._is_file else None
        self._said, self._earlier = (_decoded(x) for x in ((known.said, known.earlier) if known else ("", "")))
        if known and known.checksum == self._checksum and not known.said:
            self._said = self._now  # Format 2 kept only the checksum.
        self._replaces = known.path if known and (known.path == self.name or not (folder / known.path).exists()) else ""
        self.names = {self.name, self._replaces} - {""}
        """What statements from the file may have as their source, if it has moved."""
        self.is_known = bool(self._said)

    def _known(self, grammar: Grammar, folder: Path) -> Source | None:
        def likeness(source: Source) -> float:
            said = _decoded(source.said)
            common = sum(len(values & self._now.get(subject, set())) for subject, values in said.items())
            has_moved = not (folder / source.path).exists()
            share = 1 if source.checksum == self._checksum else common / max(1, sum(map(len, said.values())))
            return share if share >= 0.5 and (has_moved or common >= _LEAST_COPIED) else 0

        own = next((source for source in grammar.taught_files if source.path == self.name), None)
        likest = None if own else max(grammar.taught_files, key=likeness, default=None)
        return likest if likest and likeness(likest) else own

    def is_new(self, subject: str, value: str) -> bool:
        key = digest(subject)
        return _value(value) not in (self._said.get(key) or self._earlier.get(key, ()))

    def was_said(self, subject: str, value: str) -> bool:
        return _value(value) in self._said.get(digest(subject), ())

    def is_edited(self, corrected: Collection[str] = ()) -> bool:
        """Whether this is the same file with changes, and not the same name filled afresh for another round.

        It is if half of its subjects are still there, counting some that were `corrected` into others.
        """
        staying = self._said.keys() & {*self._now, *map(digest, corrected)}
        return bool(self._replaces) and 2 * len(staying) >= len(self._said)

    def has_lost(self, subject: str, *, is_edited: bool) -> bool:
        """Whether the file no longer says something that it said of a subject."""
        key = digest(subject)
        was = self._said.get(key) or self._earlier.get(key, set())
        if key in self._now:
            return bool(self._replaces) and not was <= self._now[key]
        return is_edited and key in self._said

    def kept_in(self, grammar: Grammar, *, is_edited: bool) -> Grammar:
        """The grammar, remembering the file as it is now."""
        if not self._is_file:
            return grammar
        earlier = self._earlier if is_edited else self._earlier | self._said
        earlier = {subject: values for subject, values in earlier.items() if subject not in self._now}
        new = Source(self.name, self._checksum, said=_encoded(self._now), earlier=_encoded(earlier))
        files = {self.name if x.path in self.names else x.path: x for x in grammar.taught_files} | {self.name: new}
        grammar = with_sources_moved(grammar, {self._replaces: self.name}) if len(self.names) > 1 else grammar
        return replace(grammar, taught_files=tuple(files.values()))
