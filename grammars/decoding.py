"""Files as text, whatever they were saved with.

A file is unpacked if it is compressed. Then a byte-order mark decides its encoding, or else valid UTF-8,
or else the encoding that the user or the file names, or else the one code page that clearly fits.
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

from grammars.errors import MorphError

Notify = Callable[[str], None]

_BLOCK = 1 << 17
_SAMPLE_WORDS = 2_000
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_OTHER_FILES = {
    b"%PDF-": "a PDF",
    b"{\\rtf": "an RTF document",
    b"PK\x03\x04": "a Word document, a workbook or a zip archive",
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
            yield _unpack(file if file.seekable() else io.BytesIO(file.read()))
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


def decode(
    stream: IO[bytes], path: Path, encoding: str | None, notify: Notify, *, lossy: bool = False
) -> Iterator[str]:
    """The text of an open file, a block at a time, with plain line ends and no byte-order mark.

    With `lossy`, stray bytes in a file that the user says is UTF-8 become U+FFFD.
    """
    codec = _choose(stream, path, encoding, notify)
    errors = "replace" if lossy and encoding and codecs.lookup(codec).name == "utf-8" else "strict"
    stream.seek(0)
    decoder = io.IncrementalNewlineDecoder(codecs.getincrementaldecoder(codec)(errors), translate=True)
    try:
        for block in _blocks(stream):
            # Files that were joined have marks in their middle, and DOS ended a file with Ctrl-Z.
            text = decoder.decode(block).replace("\ufeff", "")
            yield text.replace("\x1a", "").replace("\0", "")
        yield decoder.decode(b"", final=True)
    except UnicodeError:
        raise MorphError(
            f"{path} is not {codec} throughout: name its encoding with --encoding, or save it as UTF-8."
        ) from None


def encoding_of(path: Path, encoding: str | None = None) -> str:
    """The encoding in which a file is read."""
    with open_bytes(path) as stream:
        return _choose(stream, path, encoding, unheard)


def _unpack(file: IO[bytes]) -> IO[bytes]:
    head = peek(file, 10)
    if head.startswith(b"\x1f\x8b"):
        return cast(IO[bytes], gzip.GzipFile(fileobj=file))
    if head.startswith(b"BZh") and head.endswith(b"1AY&SY"):
        return bz2.BZ2File(file)
    return lzma.LZMAFile(file) if head.startswith(b"\xfd7zXZ\0") else file


def _blocks(stream: IO[bytes]) -> Iterator[bytes]:
    return iter(lambda: stream.read(_BLOCK), b"")


def _choose(stream: IO[bytes], path: Path, encoding: str | None, notify: Notify) -> str:
    head = peek(stream)
    if encoding and not _is_encoding(encoding):
        raise MorphError(f"There is no encoding {encoding!r}: give --encoding a name such as windows-1252.")
    for start, kind in _OTHER_FILES.items():
        if head.startswith(start):
            raise NotText(f"{path} is {kind}: save its content as plain text (UTF-8), and give that file.")
    for mark, codec in _MARKS:
        if head.startswith(mark):
            return codec
    if encoding and codecs.lookup(encoding).name.startswith(("utf-16", "utf-32")):
        return _wide_codec(head) or encoding
    if not _is_text(head.rstrip(b"\0").decode("latin-1")):
        if wide := _wide_codec(head):
            return wide
        raise NotText(f"{path} is a binary file, not text: give a plain text file.")
    bad_line = _first_line_not_utf8(stream)
    if bad_line is None:
        if not encoding:
            _refuse_garbled(head.decode("utf-8-sig", "ignore"), path)
        return "utf-8"
    declared = re.match(rb"<\?xml[^>]*encoding=[\"']([\w-]+)", head)
    if not encoding and declared and _is_encoding(declared[1].decode()):
        # An editor that saves a file in a code page leaves its claim to be Unicode as it was.
        encoding = None if declared[1].lower().startswith(b"utf") else declared[1].decode()
    return encoding or _code_page(stream, path, bad_line, notify)


def _is_encoding(name: str) -> bool:
    try:
        return "a".encode(name).decode(name) == "a"
    except (LookupError, ValueError):
        return False


def _is_text(text: str) -> bool:
    return len(_CONTROL.findall(text)) <= len(text) // 100


def _wide_codec(head: bytes) -> str | None:
    """The kind of UTF-16 in which a file without a byte-order mark has spaces and line ends."""
    texts = {codec: head.decode(codec, "replace") for codec in ("utf-16-le", "utf-16-be")}
    spaces, codec = max((sum(map(text.count, " \t\r\n")), codec) for codec, text in texts.items())
    return codec if spaces > len(head) / 200 and _is_text(texts[codec]) else None


def _first_line_not_utf8(stream: IO[bytes]) -> int | None:
    decoder, line = codecs.getincrementaldecoder("utf-8")(), 1
    try:
        for block in _blocks(stream):
            decoder.decode(block)
            line += block.count(b"\n")
        decoder.decode(b"", final=True)
    except UnicodeDecodeError as error:
        return line + error.object.count(b"\n", 0, error.start)
    return None


def _refuse_garbled(text: str, path: Path) -> None:
    """Refuse UTF-8 that some program took for Windows-1252 and saved again, such as `niÃ±o`."""
    runs = re.findall(r"[^\0-\x7f]+", text[:20_000])[:100]
    try:
        meant = [
            b"".join(c.encode("cp1252", "ignore") or c.encode("latin-1") for c in r).decode() for r in runs
        ]
    except UnicodeError:
        return
    if any(run[0] in "ÃÄÅÉÎÏÐÑ×ØÙàáâ" and len(run) > 1 for run in runs):
        raise MorphError(
            f"{path} was garbled when it was saved, and has {runs[0][:12]!r} for {meant[0][:6]!r}: "
            "save it again from the original, or read it as it is with --encoding utf-8."
        )


def _code_page(stream: IO[bytes], path: Path, bad_line: int, notify: Notify) -> str:
    from grammars.codepages import is_clear, readings  # Most files never need it.

    stream.seek(0)
    sample: dict[bytes, None] = {}
    for block in _blocks(stream):
        sample |= dict.fromkeys(word[:100] for word in re.split(rb"[\0-@]+", block) if not word.isascii())
        if len(sample) >= _SAMPLE_WORDS:
            break
    words = list(sample)[:_SAMPLE_WORDS]
    if sum("\ufffd" not in word.decode(errors="replace") for word in words) > len(words) / 5:
        raise MorphError(
            f"{path} is UTF-8 in part, but line {bad_line} is not: retype that line, or skip the "
            "damaged words of a corpus with --encoding utf-8."
        )
    ranked = readings(words)
    best = ranked[0]
    if is_clear(ranked):
        example = max(best.words[:20], key=lambda word: (word.isalpha(), min(len(word), 4)))
        notify(f"Read {path} as {best.name}, with words like {example!r}. If wrong, use --encoding.")
        return best.codec
    rivals = [(reading.name, reading.words) for reading in ranked[:2]]
    if not best.fits and (other := _other_encoding(b" ".join(words))):
        rivals[1] = other, [word.decode(other, "replace") for word in words]
    place = next((n for n in range(len(words)) if rivals[0][1][n] != rivals[1][1][n]), 0)
    choices = " or ".join(f"--encoding {name.lower()} (which reads {read[place]!r})" for name, read in rivals)
    raise MorphError(f"{path} is not UTF-8 at line {bad_line}, and its encoding is unclear: try {choices}.")


def _other_encoding(sample: bytes) -> str | None:
    """A suggestion from among the Asian encodings, which have too many letters to be checked here."""
    from charset_normalizer import from_bytes

    match = from_bytes(sample, cp_isolation=["cp949", "cp932", "gb18030", "cp950", "cp874"]).best()
    return match.encoding if match and sum(byte > 127 for byte in sample) > len(sample) / 2 else None
