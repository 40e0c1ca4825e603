"""How a transducer finds its grammar file again, and tells whether that has changed.

A transducer is passed on to other people, so it holds no folder's name: only a 16-bit checksum of each, which
is enough to pick the folder out among its neighbours. It also holds a few of the grammar's lemmas, by which a
grammar is recognised after it has been renamed.
"""

from __future__ import annotations

import os
import zlib
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

from grammars.paths import path_from

_SUFFIX = ".morph.toml"
_LEMMAS = 20


class Origin(NamedTuple):
    name: str = ""
    folders: Sequence[str] = ()
    """The way from the transducer's folder: `..`, or the checksum of a folder's name."""
    checksum: int | None = None
    """Of the grammar file at the export. Without one, the files' dates are compared."""
    lemmas: Sequence[str] = ()

    @classmethod
    def of(cls, source: Path, folder: Path, lemmas: Iterable[str]) -> Origin:
        """That of a transducer in `folder`, made from the grammar file `source`, which has some lemmas."""
        way = Path(path_from(folder, source))
        folders = [] if way.is_absolute() else [x if x == ".." else _hidden(x) for x in way.parent.parts]
        plain = sorted({lemma for lemma in lemmas if lemma.isprintable() and not set(lemma) & set('"\\')})
        sample = plain[:: 1 + len(plain) // _LEMMAS]
        return cls(source.name, folders, zlib.crc32(_read(source)) if source.is_file() else None, sample)

    def changed(self, transducer: Path) -> Path | None:
        """The grammar file, if it is no longer what the transducer was exported from."""
        homes = list(self._homes(transducer.parent))
        named = [path for home in homes if (path := home / self.name).is_file()]
        if self.checksum is None:
            return next((x for x in named if x.stat().st_mtime > transducer.stat().st_mtime), None)
        places = dict.fromkeys([*homes, transducer.parent, Path()])
        changed = None
        for path in named or [path for place in places for path in sorted(place.glob("*" + _SUFFIX))]:
            if zlib.crc32(content := _read(path)) == self.checksum:
                return None
            if named or 2 * sum(f'"{x}"'.encode() in content for x in self.lemmas) > len(self.lemmas):
                changed = changed or path
        return changed

    def _homes(self, folder: Path, depth: int = 0) -> Iterator[Path]:
        if depth == len(self.folders):
            yield Path(os.path.normpath(folder))
        elif self.folders[depth] == "..":
            yield from self._homes(Path(os.path.normpath(folder / "..")), depth + 1)
        else:
            for name in next(os.walk(folder), ("", [], []))[1]:
                if _hidden(name) == self.folders[depth]:
                    yield from self._homes(folder / name, depth + 1)


def _hidden(name: str) -> str:
    return f"{zlib.crc32(os.fsencode(name)) & 0xFFFF:04x}"


def _read(path: Path) -> bytes:
    """Git changes line ends on Windows, which changes no grammar."""
    try:
        return path.read_bytes().replace(b"\r\n", b"\n")
    except OSError:
        return b""
