"""Reading standard input as it arrives."""

from __future__ import annotations

import codecs
import io
import sys
from collections.abc import Iterator
from itertools import chain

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
    """Unless an encoding is named, it is UTF-8, or UTF-16 with its mark."""
    if not isinstance(sys.stdin, io.TextIOWrapper):
        yield from sys.stdin  # A notebook or an editor has put text there, not bytes.
        return
    read = sys.stdin.buffer.read1
    chunk = read(_CHUNK)
    encoding = named or ("utf-16" if chunk[:2] in (codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE) else "utf-8")
    chunks = chain([chunk], iter(lambda: read(_CHUNK), b"") if chunk else ())
    try:
        "".encode(encoding)  # It refuses the codecs that are not for text, too.
        yield from codecs.iterdecode(chunks, encoding)
    except LookupError:
        raise MorphError(f"There is no encoding {encoding!r}: name one such as cp1252.") from None
    except UnicodeError:
        raise MorphError(
            f"The input is not {encoding.upper()} text: save it as UTF-8, "
            "or tell `analyze` or `generate` its --encoding."
        ) from None
