"""A grammar on disk, shared safely with a text editor and with other processes."""

from __future__ import annotations

import os
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from copy import copy
from itertools import count
from pathlib import Path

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
    deadline = time.monotonic() + _PATIENCE
    while True:
        try:
            handle = _try_lock(Path(os.path.realpath(path)))
            break
        except BlockingIOError:
            if time.monotonic() > deadline:
                raise MorphError(f"Could not write {path}: another program is still saving there.") from None
            time.sleep(0.005)
        except OSError:  # No such folder, which writing will report, or a file system with no locks.
            handle = None
            break
    try:
        yield
    finally:
        if handle is not None:
            os.close(handle)


def _try_lock(path: Path) -> int:
    """A descriptor that holds the lock until it is closed. Raises `BlockingIOError` if another does."""
    if sys.platform == "win32":
        lock = path.with_name(f".{path.name}.lock")
        try:
            return os.open(lock, os.O_CREAT | os.O_EXCL | os.O_TEMPORARY)
        except FileExistsError:
            with suppress(OSError):
                if time.time() - lock.stat().st_mtime > _PATIENCE:  # A power cut has left it behind.
                    lock.unlink()
            raise BlockingIOError from None
    import fcntl

    # The folder is locked because the file itself is replaced, and a lock file would be litter.
    folder = os.open(path.parent, os.O_RDONLY | os.O_DIRECTORY)
    try:
        fcntl.flock(folder, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except OSError:
        os.close(folder)
        raise
    return folder
