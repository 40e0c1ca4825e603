"""A grammar on disk, shared safely with a text editor and with other processes."""

from __future__ import annotations

import os
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from copy import copy
from itertools import count
from pathlib import Path
from tempfile import gettempdir
from zlib import crc32

from grammars.atomic import write_atomically
from grammars.decoding import read_text
from grammars.errors import MorphError
from grammars.file.comments import Comments
from grammars.file.layout import has_comments, scan
from grammars.file.reader import loads, plain_lines, read
from grammars.file.writer import Writer
from grammars.model import Grammar

SUFFIX = ".morph.toml"
RESCUED = ".rescued"
"""Ends the name of a copy that holds work which could not be saved in its own file."""

_PATIENCE = 10
"""Seconds to wait for another process to finish saving."""


class Conflict(MorphError):
    """Saving would overwrite a version of the file that this program has not read."""


def load(path: Path | str) -> Grammar:
    """Read a grammar. To change it and save it again, use `GrammarFile`."""
    return loads(read_text(Path(path)), str(path))


def save(grammar: Grammar, path: Path | str) -> None:
    """Write a grammar whole or not at all, over the one that is there but with its comments.

    A file that cannot be read as a grammar is first kept beside it, as `NAME.1.bak`.
    """
    file = GrammarFile(path)
    with suppress(MorphError):
        file.load()
    file.save(grammar, force=True)


class GrammarFile:
    """One file through many saves. It keeps a person's comments, and never overwrites their changes."""

    def __init__(self, path: Path | str) -> None:
        self.path = Path(path)
        self._seen: bytes | None = None
        self._writer = Writer()
        self._comments = Comments()

    def load(self) -> Grammar:
        """Read the file as it is now. If that fails, it still counts as unread."""
        # The bytes come first: should the file change between the two reads, the next save is refused.
        content = self._on_disk()
        text = plain_lines(read_text(self.path))
        as_written, grammar = read(text, str(self.path))
        commented = has_comments(text)
        self._comments = Comments(scan(text), self._writer.sections(as_written)) if commented else Comments()
        self._seen = content
        return grammar

    def changed_on_disk(self) -> bool:
        """Whether the file holds something other than what was last read or written here.

        A deleted file holds nothing to lose, and the next save puts it back.
        """
        return self._on_disk() not in (None, self._seen)

    def save(self, grammar: Grammar, *, force: bool = False) -> Path | None:
        """Write the grammar, or raise `Conflict` if the file has changed on disk.

        With `force`, the other version is first kept beside the file, and its path is returned.
        """
        content = self._comments.write(self._writer.sections(grammar)).encode()
        backup = None
        with _locked(self.path):
            other = self._on_disk()
            if other is not None and other not in (self._seen, content):
                if not force:
                    raise Conflict(self._conflict())
                names = (self.path.with_name(f"{self.path.name}.{number}.bak") for number in count(1))
                backup = next(name for name in names if not os.path.lexists(name))
                write_atomically({backup: other, self.path: content})
            elif other != content:
                write_atomically({self.path: content})
            self._seen = content
        return backup

    def moved_to(self, path: Path | str) -> GrammarFile:
        """A file at another path, not yet read or written, that carries on with these comments."""
        moved = GrammarFile(path)
        moved._writer, moved._comments = copy(self._writer), copy(self._comments)
        if os.path.realpath(path) == os.path.realpath(self.path):
            moved._seen = self._seen
        return moved

    def _conflict(self) -> str:
        if self._seen is None:
            return f"{self.path} already exists, and was not overwritten: open it, or choose another name."
        return f"{self.path} was changed elsewhere and was not overwritten: reload it, or save a copy."

    def _on_disk(self) -> bytes | None:
        try:
            return self.path.read_bytes() if self.path.is_file() else None
        except FileNotFoundError:
            return None
        except OSError as error:
            raise MorphError(f"Could not read {self.path}: {str(error.strerror).lower()}.") from error


@contextmanager
def _locked(path: Path) -> Iterator[None]:
    """Keep other savers out between looking at a file and replacing it. A kill releases the lock."""
    from filelock import FileLock, Timeout

    # Beside the grammar, a lock's file would be litter. It stays, so each user has a fixed few.
    user, number = crc32(bytes(Path.home())), crc32(os.fsencode(os.path.realpath(path))) % 16
    lock = FileLock(Path(gettempdir(), f"morph-tui-{user:08x}-{number}.lock"), _PATIENCE)
    try:
        lock.acquire(poll_interval=0.005)
    except Timeout:
        raise MorphError(f"Could not write {path}: another program is still saving there.") from None
    try:
        yield
    finally:
        lock.release()
