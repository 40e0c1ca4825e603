"""Files as text.

A file is unpacked if it is compressed or is a word processor's document. It is then read in the encoding that
its byte-order mark declares, or else in the one that the user names, or else as UTF-8. An encoding is never
guessed, since every way of guessing garbles some short files.
"""

from __future__ import annotations

import bz2
import codecs
import gzip
import io
import lzma
import re
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO, cast

import webencodings

from grammars.errors import MorphError

Notify = Callable[[str], None]

_BLOCK = 1 << 17
_OTHER_FILES = {
    b"%PDF-": "a PDF",
    b"{\\rtf": "an RTF document",
    b"PK\x03\x04": "a workbook, a zip archive or a damaged Word document",
    b"ooBinaryFile": "a binary Praat file",
    b"SQLite format 3": "a database",
    b"\xd0\xcf\x11\xe0": "an old Word or Excel file",
}
_CONTROL = re.compile("[\x00-\x08\x0e-\x14\x16-\x19\x1c-\x1f]")
"""Characters that text does not have. CHAT puts its links to a recording between two of U+0015."""


class NotText(MorphError):
    """A file that holds something other than text."""


def unheard(notice: str) -> None:
    """Tell nobody."""


def read_text(path: Path, encoding: str | None = None, notify: Notify = unheard) -> str:
    """The whole text of a file, with plain line ends and no byte-order mark."""
    with open_bytes(path) as stream:
        return "".join(decode(stream, path, encoding, notify))


@contextmanager
def open_bytes(path: Path) -> Iterator[IO[bytes]]:
    """A file's unpacked bytes, which can be read again even from a pipe. Any failure is a `MorphError`."""
    try:
        with path.open("rb") as file:
            yield _unpack(file if file.seekable() else io.BytesIO(file.read()), path)
    except FileNotFoundError:
        raise MorphError(f"There is no file {path}: check its name and folder.") from None
    except IsADirectoryError:
        raise MorphError(f"{path} is a folder: name a file in it.") from None
    except (OSError, EOFError, zlib.error, lzma.LZMAError) as error:
        cause = getattr(error, "strerror", None) or "it is damaged or cut short, so copy it again"
        raise MorphError(f"Cannot read {path}: {cause[0].lower()}{cause[1:]}.") from None


def peek(stream: IO[bytes], size: int = _BLOCK) -> bytes:
    """The first bytes of a stream, which is left at its start."""
    stream.seek(0)
    head = stream.read(size)
    stream.seek(0)
    return head


def decode(stream: IO[bytes], path: Path, encoding: str | None, notify: Notify) -> Iterator[str]:
    """The text of an open file, a block at a time, with plain line ends and no byte-order mark.

    Where the user names UTF-8, stray bytes become U+FFFD, and the readers skip the words that have one.
    """
    named = _named(encoding)
    _refuse_other_files(peek(stream), path, named)
    errors = "replace" if encoding and named.name == "utf-8" else "strict"
    newlines = io.IncrementalNewlineDecoder(None, translate=True)
    line, is_announced = 1, False
    try:
        blocks, used = webencodings.iter_decode(iter(lambda: stream.read(_BLOCK), b""), named, errors)
        for block in blocks:
            # Files that were joined have marks in their middle, and DOS ended a file with Ctrl-Z.
            text = newlines.decode(block).replace("\ufeff", "").replace("\x1a", "").replace("\0", "")
            if not (is_announced or text.isascii() or used.name.startswith("utf")):
                example = next((word for word in text.split() if not word.isascii()), "")
                notify(f"Read {path} as {used.name}, with words like {example[:40]!r}.")
                is_announced = True
            line += text.count("\n")
            yield text
    except UnicodeDecodeError as error:
        line += len(newlines.decode("", final=True))
        raise _undecodable(error, path, line, encoding) from None
    yield newlines.decode("", final=True)


def encoding_of(path: Path, encoding: str | None = None) -> str:
    """Python's name for the encoding in which a file is read."""
    with open_bytes(path) as stream:
        _refuse_other_files(head := peek(stream), path, named := _named(encoding))
    return str(webencodings.decode(head, named)[1].codec_info.name)


def _unpack(file: IO[bytes], path: Path) -> IO[bytes]:
    head = peek(file, 10)
    if head.startswith(b"PK\x03\x04"):
        from grammars.documents import document_text

        text = document_text(file, path)
        file.seek(0)
        return file if text is None else io.BytesIO(text.encode("utf-8-sig"))
    if head.startswith(b"\x1f\x8b"):
        return cast(IO[bytes], gzip.GzipFile(fileobj=file))
    if head.startswith(b"BZh") and head.endswith(b"1AY&SY"):
        return bz2.BZ2File(file)
    return lzma.LZMAFile(file) if head.startswith(b"\xfd7zXZ\0") else file


def _named(name: str | None) -> webencodings.Encoding:
    """An encoding by its name on the web, or by Python's for those that the web lacks, such as `cp850`."""
    if not name:
        return webencodings.UTF8
    try:
        found = webencodings.lookup(name) or webencodings.Encoding(name, codecs.lookup(name))
        if "a".encode(codec := found.codec_info.name).decode(codec) == "a":
            return webencodings.UTF8 if codec.startswith("utf-8") else found
    except (LookupError, ValueError):
        pass
    raise MorphError(f"There is no encoding {name!r}: give --encoding a name such as windows-1252.")


def _refuse_other_files(head: bytes, path: Path, encoding: webencodings.Encoding) -> None:
    for start, kind in _OTHER_FILES.items():
        if head.startswith(start):
            raise NotText(f"{path} is {kind}: save its content as plain text (UTF-8), and give that file.")
    text = webencodings.decode(head, encoding)[0].rstrip("\0")
    if len(_CONTROL.findall(text)) > len(text) // 100:
        raise NotText(
            f"{path} is a binary file, not text: give a plain text file, or name the encoding of one in "
            "UTF-16 that has no byte-order mark, as in --encoding utf-16le."
        )


def _undecodable(error: UnicodeDecodeError, path: Path, line: int, encoding: str | None) -> MorphError:
    """The message for bytes that are not in a file's encoding. `line` is where their block begins."""
    codec = error.encoding if error.encoding.startswith("utf") else "ascii"
    before = error.object[: error.start].decode(codec, "replace")
    after = error.object[error.start :].decode(codec, "replace")
    *above, start = re.split(r"\r\n?|\n", before)
    excerpt = start[-20:] + re.split(r"[\r\n]", after)[0][:20]
    name = (encoding or error.encoding).upper()
    cause = f"{path}, line {line + len(above)} is not {name}, at {excerpt.strip()!r}"
    # Naming an older encoding would garble the letters that are sound.
    if len(re.findall(r"[^\0-\x7f\ufffd]", before + after)) >= after.count("\ufffd") and codec == "utf-8":
        return MorphError(
            f"{cause}, though the rest is: retype that line, or skip damaged words with --encoding utf-8."
        )
    return MorphError(
        f"{cause}: save the file as UTF-8. Or, if all the files that you give are in one older encoding, "
        "name it, as in --encoding windows-1252 (Western European) or --encoding windows-1251 (Cyrillic)."
    )
