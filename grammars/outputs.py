"""The one rule for every output: it replaces only a file that we wrote and nobody has changed.

Any other file is refused, or with `force` is first copied to a new name. An input is never replaced.

Transducers and lexc files hold their own checksum. For other formats the folder has a hidden record: one
checksum a line, of a file's name and content as we wrote it. The record holds no names and no paths, so it
stays true when the folder is moved or copied. It is only appended to, and before the file takes its name, so
neither a kill nor a second writer makes us disown a file. Without it, we refuse, and nothing is lost.
"""

from __future__ import annotations

import hashlib
import os
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import suppress
from itertools import count
from pathlib import Path

from grammars.atomic import write_atomically
from grammars.errors import MorphError

RECORD = ".morph-tui-outputs"

Seal = Callable[[bytes], bool]
"""Whether some content proves by itself, with a checksum inside it, that it is as we wrote it."""


class NotOurs(MorphError):
    """An output would replace a file that a person made or changed. `force` would keep a copy and go on."""

    def __init__(self, path: Path) -> None:
        super().__init__(
            f"{path} was not written by morph-tui, or has been edited since: move it, write elsewhere "
            "with -o, or use --force, which keeps a copy."
        )
        self.path = path


def write_outputs(
    files: Mapping[Path, bytes | Iterable[bytes]],
    *,
    inputs: Iterable[Path] = (),
    force: bool = False,
    sealed: Seal | None = None,
) -> dict[Path, Path]:
    """Write all the files or none, and return the copy that was kept of each one that `force` replaced.

    Content may come in pieces. A device or a named pipe is written to directly. Raises `NotOurs` for a file
    that a person made or changed, and `MorphError` for one of the `inputs` or a file that cannot be written.
    """
    _refuse_inputs(files, inputs)
    copies: dict[Path, Path] = {}

    def recorded(path: Path, content: bytes | Iterable[bytes]) -> Iterator[bytes]:
        checksum = hashlib.sha256(_name(path))
        for piece in [content] if isinstance(content, bytes) else content:
            checksum.update(piece)
            yield piece
        # Making the pieces can take minutes, in which someone may have saved the file.
        if is_foreign(path, content):
            if not force:
                raise NotOurs(path)
            copies[path] = _keep_copy(path)
        speaks_for_itself = sealed and isinstance(content, bytes) and sealed(content)
        if not speaks_for_itself and checksum.hexdigest() not in _recorded(path):
            with suppress(OSError), _record(path).open("a", encoding="ascii") as record:
                record.write(checksum.hexdigest() + "\n")

    def is_foreign(path: Path, content: bytes | Iterable[bytes]) -> bool:
        return path.is_file() and not is_ours(path, sealed) and _read(path) != content

    for path, content in files.items():
        if not force and is_foreign(path, content):
            raise NotOurs(path)
    devices = [path for path in files if path.exists() and not path.is_file() and not path.is_dir()]
    write_atomically({path: recorded(path, files[path]) for path in files if path not in devices})
    for path in devices:
        with path.open("wb") as device:
            device.writelines([content] if isinstance(content := files[path], bytes) else content)
    return copies


def check_outputs(
    paths: Iterable[Path], *, inputs: Iterable[Path] = (), force: bool = False, sealed: Seal | None = None
) -> None:
    """Raise what `write_outputs` would, before the slow work of making the content."""
    _refuse_inputs(paths := list(paths), inputs)
    for path in paths:
        if not force and path.is_file() and not is_ours(path, sealed):
            raise NotOurs(path)


def is_ours(path: Path, sealed: Seal | None = None) -> bool:
    """Whether a file is just as we wrote it, but for the line ends that Git changes on Windows."""
    content = _read(path)
    if content is None:
        return False
    versions = {content, content.replace(b"\r\n", b"\n")}
    checksums = {hashlib.sha256(_name(path) + version).hexdigest() for version in versions}
    return not checksums.isdisjoint(_recorded(path)) or bool(sealed and sealed(content))


def copy_notices(copies: Mapping[Path, Path]) -> list[str]:
    """A sentence for each copy that `write_outputs` kept."""
    return [f"The former {path.name} is kept as {copy}." for path, copy in copies.items()]


def _refuse_inputs(paths: Iterable[Path], inputs: Iterable[Path]) -> None:
    """A folder among the inputs stands for the files in it that we did not write."""
    present = [source for source in inputs if source.exists()]
    for path in filter(Path.is_file, paths):
        for source in present:
            inside = source.is_dir() and path.resolve().is_relative_to(source.resolve())
            if path.samefile(source) or (inside and not is_ours(path)):
                raise MorphError(
                    f"{path} is one of the inputs, and is never replaced: write elsewhere with -o."
                )


def _read(path: Path) -> bytes | None:
    try:
        return path.read_bytes()
    except OSError:
        return None


def _name(path: Path) -> bytes:
    return os.fsencode(path.resolve().name) + b"\0"


def _record(path: Path) -> Path:
    return path.resolve().with_name(RECORD)


def _recorded(path: Path) -> set[str]:
    return set((_read(_record(path)) or b"").decode(errors="replace").split())


def _keep_copy(path: Path) -> Path:
    """The name ends in `.bak`, so that the copy is not read as part of a corpus or found as a transducer."""
    names = (path.with_name(f"{path.name}.{number}.bak") for number in count(1))
    copy = next(name for name in names if not os.path.lexists(name))
    write_atomically({copy: path.read_bytes()})
    with suppress(OSError):
        copy.chmod(path.stat().st_mode)
    return copy
