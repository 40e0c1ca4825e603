"""Reading standard input as it arrives, in whatever encoding the shell has given it."""

from __future__ import annotations

import codecs
import io
import sys
from collections.abc import Iterator

from grammars.errors import MorphError
from tui.terminal import notice

_CHUNK = 1 << 18
"""Bytes read at once, if as many are waiting."""


def invite() -> None:
    """Tell a person at the keyboard how to go on."""
    if sys.stdin.isatty():
        notice(
            f"Type one a line, and {'Ctrl-Z and Enter' if sys.platform == 'win32' else 'Ctrl-D'} to finish."
        )


def passages(encoding: str | None = None, *, running: bool = False) -> Iterator[str]:
    """Whole lines, as many at a time as have arrived. `running` text may also be cut after a space."""
    unfinished: list[str] = []
    for piece in _pieces(encoding):
        ready, cut, rest = piece.rpartition(" " if running and "\n" not in piece else "\n")
        if cut:
            yield "".join([*unfinished, ready, cut])
            unfinished.clear()
        unfinished.append(rest)
    if last := "".join(unfinished):
        yield last


def lines(encoding: str | None = None) -> Iterator[str]:
    """Each line, without its end."""
    for passage in passages(encoding):
        yield from passage.removesuffix("\n").split("\n")


def _pieces(encoding: str | None) -> Iterator[str]:
    """The text with plain line ends and no byte-order mark."""
    newlines = io.IncrementalNewlineDecoder(None, translate=True)
    mark = "\ufeff"
    for text in _decoded(encoding):
        yield newlines.decode(text.removeprefix(mark))
        mark = "" if text else mark
    yield newlines.decode("", final=True)


def _decoded(named: str | None) -> Iterator[str]:
    """Unless an encoding is named, it is UTF-8, or UTF-16 with its mark, or else Windows's own code page."""
    if not isinstance(sys.stdin, io.TextIOWrapper):
        yield from sys.stdin  # A notebook or an editor has put text there, not bytes.
        return
    read = sys.stdin.buffer.read1
    chunk = read(_CHUNK)
    marked = chunk[:2] in (codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)
    encoding = named or ("utf-16" if marked else "utf-8")
    decoder = _decoder(encoding)
    undecided = sys.platform == "win32" and not named and not marked
    while True:
        held = decoder.getstate()[0]
        try:
            text = decoder.decode(chunk, final=not chunk)
        except UnicodeError:
            if not undecided:
                raise MorphError(
                    f"The input is not {encoding.upper()} text: save it as UTF-8, "
                    "or tell `analyze` or `generate` its --encoding."
                ) from None
            encoding, undecided = _code_page(), False
            notice(f"The input is not UTF-8, so it is read as {encoding}, which this computer uses.")
            decoder, chunk = _decoder(encoding), held + chunk
            continue
        undecided = undecided and text.isascii()
        yield text
        if not chunk:
            return
        chunk = read(_CHUNK)


def _decoder(encoding: str) -> codecs.IncrementalDecoder:
    try:
        "".encode(encoding)  # It refuses the codecs that are not for text, too.
        return codecs.getincrementaldecoder(encoding)()
    except LookupError:
        raise MorphError(f"There is no encoding {encoding!r}: name one such as cp1252.") from None


def _code_page() -> str:
    """Windows has two: `echo` writes into a pipe in the console's, and editors save files in the system's."""
    import ctypes
    import os
    import stat

    system = getattr(ctypes, "windll").kernel32  # noqa: B009 (only Windows has it)
    is_file = stat.S_ISREG(os.fstat(sys.stdin.fileno()).st_mode)
    return f"cp{(not is_file and system.GetConsoleOutputCP()) or system.GetACP()}"
