"""The files that a corpus's paths stand for, and their checksums."""

from __future__ import annotations

import hashlib
import mimetypes
from pathlib import Path

from grammars.errors import MorphError

_GRAMMAR = ".morph.toml"
# What this tool writes, and the settings and backups that ELAN, Toolbox and editors keep beside a text.
_NOT_TEXTS = (".toml", ".fst", ".lexc", ".att", ".npz", ".html", ".yaml", ".yml", ".json", ".py", ".md")
_SIDECARS = (".pfsx", ".typ", ".lng", ".prj", ".ini", ".bak", ".tmp", ".lock", ".eaf.001", "~")
_ABOUT = ("readme", "license", "licence", "copying")
_MEDIA = ("audio/", "video/", "image/")


def files_in(path: Path) -> list[Path]:
    """A file itself, or the texts in a folder and its subfolders, in a fixed order."""
    if not path.is_dir():
        return [path]
    found = (file for file in path.rglob("*") if _may_be_text(file, path) and file.is_file())
    return sorted(found, key=lambda file: file.relative_to(path).parts)


def checksum(path: Path) -> str:
    """A fingerprint of a file's or a folder's text. Turning LF into CRLF, as git may, leaves it the same."""
    digest = hashlib.sha256()
    try:
        path.stat()
        for file in filter(Path.is_file, files_in(path)):  # A pipe cannot be read twice.
            with file.open("rb") as stream:
                while block := stream.read(1 << 18):
                    digest.update(block.replace(b"\r", b""))
    except OSError as error:
        raise MorphError(f"Cannot read {error.filename or path}: {str(error.strerror).lower()}.") from None
    return digest.hexdigest()[:16]


def _may_be_text(file: Path, folder: Path) -> bool:
    name = file.name.lower()
    is_hidden = any(part.startswith((".", "~$", "__")) for part in file.relative_to(folder).parts)
    is_media = mimetypes.types_map.get(file.suffix.lower(), "").startswith(_MEDIA)
    is_export = file.suffix == ".tsv" and file.with_suffix(_GRAMMAR).exists()
    is_other = name.endswith(_NOT_TEXTS + _SIDECARS) or name.split(".")[0] in _ABOUT or _GRAMMAR in name
    return not (is_hidden or is_media or is_export or is_other)
