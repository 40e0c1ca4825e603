"""Replacing files whole or not at all.

Each file is written to a hidden neighbour and synced, and only when all are on disk do they take their
names. A kill, a full disk or a power cut leaves a file as it was or as it should be, never in between.
"""

from __future__ import annotations

import errno
import glob
import os
import stat
import time
from collections.abc import Iterable, Mapping
from contextlib import ExitStack, suppress
from pathlib import Path

from grammars.errors import MorphError

_ABANDONED_AFTER = 600
"""Seconds after which a temporary file can only be what a killed process left behind."""

_PATIENCE = 2.0
"""Seconds to wait for a file that is held open, as a virus scanner does for a moment on Windows."""

_CAUSES = {
    errno.EBUSY: "it is busy, being open in another program, so close it there and try again",
    errno.EINVAL: 'its name cannot be used here, so choose one without any of < > : " | ? *',
    errno.ENOSPC: "the disk is full, so free some space or choose another place",
    errno.EDQUOT: "your disk quota is used up, so free some space or choose another place",
    errno.EROFS: "its folder is read-only, so choose another place",
    errno.EACCES: "it or its folder is read-only, so change the permissions or choose another place",
    errno.EPERM: "it or its folder is read-only, so change the permissions or choose another place",
    errno.ENOENT: "its folder does not exist, so create it or choose another place",
    errno.ENOTDIR: "its folder does not exist, so create it or choose another place",
    errno.EISDIR: "it is a folder or a device, so choose another name",
}


def write_atomically(files: Mapping[Path, bytes | Iterable[bytes]]) -> None:
    """Give every path its bytes, or raise `MorphError` and leave them all as they were.

    A file keeps its permissions, and a symbolic link keeps pointing at the file that is replaced.
    Bytes that come in pieces are written as they come.
    """
    with ExitStack() as cleanup, ExitStack() as rollback:
        staged: list[tuple[Path, Path, Path]] = []
        try:
            for path, content in files.items():
                target = Path(os.path.realpath(path))
                temporary = _temporary(target, cleanup)
                _write(temporary, content, like=target)
                staged.append((path, target, temporary))
            for path, target, temporary in staged:  # noqa: B007 (the handler names the path)
                if len(staged) > 1:
                    _keep_for_rollback(target, cleanup, rollback)
                _replace(temporary, target)
        except OSError as error:
            cause = _CAUSES.get(error.errno or 0) or (error.strerror or str(error)).lower()
            raise MorphError(f"Could not write {path}: {cause}.") from error
        rollback.pop_all()
    for _, target, _ in staged:
        _settle(target)


def _temporary(target: Path, cleanup: ExitStack) -> Path:
    """A new hidden name beside `target`, which is removed at the end if it is still there."""
    path = target.parent / f".{target.name[:48]}.{os.urandom(4).hex()}.tmp"
    cleanup.callback(_remove, path)
    return path


def _remove(path: Path) -> None:
    with suppress(OSError):
        path.unlink()


def _write(temporary: Path, content: bytes | Iterable[bytes], like: Path) -> None:
    old = like.stat() if like.exists() else None
    if old and not stat.S_ISREG(old.st_mode):
        raise OSError(errno.EISDIR, "not a file")
    if old and not os.access(like, os.W_OK):
        raise OSError(errno.EACCES, "read-only")
    with temporary.open("xb") as file:
        if old:
            with suppress(OSError):  # Memory sticks and network drives may have no permissions or owners.
                temporary.chmod(stat.S_IMODE(old.st_mode))
                if hasattr(os, "chown"):
                    os.chown(temporary, old.st_uid if os.geteuid() == 0 else -1, old.st_gid)
        file.writelines([content] if isinstance(content, bytes) else content)
        file.flush()
        os.fsync(file.fileno())


def _replace(new: Path, target: Path) -> None:
    """Windows denies this while any program has either file open, though both may be written."""
    deadline = time.monotonic() + _PATIENCE
    while True:
        try:
            new.replace(target)
            return
        except PermissionError as error:
            if error.errno == errno.EPERM:
                raise
            if time.monotonic() > deadline:
                raise OSError(errno.EBUSY, "held open") from error
        time.sleep(0.05)


def _keep_for_rollback(target: Path, cleanup: ExitStack, rollback: ExitStack) -> None:
    """Arrange for `target` to be put back if a later file cannot take its name."""
    if not target.exists():
        rollback.callback(_remove, target)
        return
    old = _temporary(target, cleanup)
    with suppress(OSError):  # Without hard links, each file is still whole.
        old.hardlink_to(target)
        rollback.callback(_put_back, old, target)


def _put_back(old: Path, target: Path) -> None:
    with suppress(OSError):
        _replace(old, target)


def _settle(target: Path) -> None:
    """Sweep up after killed writers, and make the new name durable where the system allows."""
    with suppress(OSError):
        for litter in target.parent.glob(f".{glob.escape(target.name[:48])}.{'[0-9a-f]' * 8}.tmp"):
            if time.time() - litter.stat().st_ctime > _ABANDONED_AFTER:
                litter.unlink()
        folder = os.open(target.parent, os.O_RDONLY)
        try:
            os.fsync(folder)
        finally:
            os.close(folder)
