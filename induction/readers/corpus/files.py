"""The files that a corpus's paths stand for, and their checksums."""

from __future__ import annotations

import hashlib
import mimetypes
import re
from collections.abc import Iterable, Iterator
from pathlib import Path

from grammars.errors import MorphError
from grammars.outputs import RECORD, is_ours

_GRAMMAR = ".morph.toml"
# What this tool writes, and the settings and backups that ELAN, Toolbox and editors keep beside a text.
_NOT_TEXTS = (".toml", ".fst", ".lexc", ".att", ".npz", ".html", ".yaml", ".yml", ".json", ".py", ".md")
_SIDECARS = (".pfsx", ".typ", ".lng", ".prj", ".ini", ".bak", ".tmp", ".lock", ".eaf.001", "~")
_BACKUP = re.compile(
    r"\.(eaf|pfsx)\.\d+$|\.(old|orig|backup|swp|fwbackup|lift-ranges)$|^#.*#$", re.IGNORECASE
)
"""Further backups and settings. They are not read, but stored checksums count them."""
_FORMATS = (".txt", ".eaf", ".textgrid", ".flextext", ".srt", ".vtt", ".cha", ".conllu")
_ABOUT = ("readme", "license", "licence", "copying")
_MEDIA = ("audio/", "video/", "image/")


def files_in(path: Path) -> list[Path]:
    """A file itself, or the texts in a folder and its subfolders, in a fixed order."""
    return [file for file in _with_backups(path) if file == path or not _BACKUP.search(file.name)]


def passed_over(folder: Path) -> list[Path]:
    """The files in a folder that are not taken for texts. Hidden ones are left out here too."""
    texts = set(files_in(folder))
    return sorted(
        f for f in folder.rglob("*") if f not in texts and not _is_hidden(f, folder) and f.is_file()
    )


def doubles(files: Iterable[Path]) -> Iterator[str]:
    """A notice if two files may hold one text, as `story.eaf` and the `story.srt` made from it do."""
    first: dict[Path, Path] = {}
    for file in files:
        is_named_alike = file.suffix.lower() in _FORMATS
        if is_named_alike and (other := first.setdefault(file.with_suffix(""), file)) != file:
            yield f"Read both {other} and {file.name}. If they hold the same text, it is counted twice."
            return


def outputs_in(folder: Path) -> list[Path]:
    """The texts in a folder that we wrote, such as a glossed copy of another, and that nobody has changed."""
    records = folder.rglob(RECORD) if folder.is_dir() else ()
    beside = (file for record in records for file in sorted(record.parent.iterdir()))
    return [file for file in beside if _may_be_text(file, folder) and file.is_file() and is_ours(file)]


def _with_backups(path: Path) -> list[Path]:
    if not path.is_dir():
        return [path]
    ours = set(outputs_in(path))
    found = (f for f in path.rglob("*") if _may_be_text(f, path) and f.is_file() and f not in ours)
    return sorted(found, key=lambda file: file.relative_to(path).parts)


def checksum(path: Path) -> str:
    """A fingerprint of a file's or a folder's text. Turning LF into CRLF, as git may, leaves it the same."""
    digest = hashlib.sha256()
    try:
        path.stat()
        for file in filter(Path.is_file, _with_backups(path)):  # A pipe cannot be read twice.
            with file.open("rb") as stream:
                while block := stream.read(1 << 18):
                    digest.update(block.replace(b"\r", b""))
    except OSError as error:
        raise MorphError(f"Cannot read {error.filename or path}: {str(error.strerror).lower()}.") from None
    return digest.hexdigest()[:16]


def _is_hidden(file: Path, folder: Path) -> bool:
    return any(part.startswith((".", "~$", "__")) for part in file.relative_to(folder).parts)


def _may_be_text(file: Path, folder: Path) -> bool:
    name = file.name.lower()
    is_media = mimetypes.types_map.get(file.suffix.lower(), "").startswith(_MEDIA)
    is_export = file.suffix in (".tsv", ".lift") and file.with_suffix(_GRAMMAR).exists()
    is_other = name.endswith(_NOT_TEXTS + _SIDECARS) or name.split(".")[0] in _ABOUT or _GRAMMAR in name
    return not (_is_hidden(file, folder) or is_media or is_export or is_other)
