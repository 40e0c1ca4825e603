"""The way to pynini, and to and from OpenFst's files."""

from __future__ import annotations

import os
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any, TypeAlias

from grammars.errors import MorphError

try:
    import pynini as pynini
except ImportError:
    pynini = None


Fst: TypeAlias = Any
"""A `pynini.Fst`."""

_MAGIC = b"\xd6\xfd\xb2\x7e"


def require_pynini() -> None:
    if pynini is None:
        raise MorphError(
            "Compiling and reading transducers needs pynini: get it with `pip install pynini` on Linux "
            "x86_64 or `conda install -c conda-forge pynini` elsewhere, or export with --format lexc."
        )


def spelled(text: str) -> Fst:
    """An acceptor of the text's code points. It never goes through pynini's string syntax."""
    fst = pynini.Fst()
    fst.add_states(len(text) + 1)
    fst.set_start(0)
    fst.set_final(len(text))
    one = pynini.Weight.one("tropical")
    for place, letter in enumerate(text):
        fst.add_arc(place, pynini.Arc(ord(letter), ord(letter), one, place + 1))
    return fst


def any_of(texts: Iterable[str]) -> Fst:
    """An acceptor of each of some texts."""
    return pynini.Fst().union(*map(spelled, texts)).optimize()


def symbols(letters: Iterable[str], name: str) -> Any:
    """A table that names each code point by its character, as `fstcompile` can read it back."""
    table = pynini.SymbolTable(name)
    table.add_symbol("<epsilon>", 0)
    for letter in sorted(letters):
        shown = letter if letter.isprintable() else f"<0x{ord(letter):x}>"
        table.add_symbol("<SPACE>" if letter == " " else shown, ord(letter))
    return table


def letters_of(table: Any) -> frozenset[str]:
    return frozenset(chr(label) for label, _ in table if label)


def read(path: Path) -> Fst:
    """The transducer in a file."""
    require_pynini()
    try:
        content = path.read_bytes()
    except OSError as error:
        raise MorphError(
            f"Cannot read {path} ({str(error.strerror).lower()}): `morph-tui export` writes the transducers."
        ) from None
    if content[:4] != _MAGIC[: len(content)]:
        raise MorphError(f"{path} is not an OpenFst file: name one that `morph-tui export` wrote.")
    with _hushed():
        try:
            fst = pynini.Fst.read_from_string(content)
            if fst.verify():
                return fst
        except pynini.FstIOError:
            pass
    raise MorphError(f"{path} is cut short or damaged: run `morph-tui export` again.")


@contextmanager
def _hushed() -> Iterator[None]:
    """OpenFst writes its own complaints straight to the process's standard error."""
    with Path(os.devnull).open("wb") as nowhere:
        kept = os.dup(2)
        os.dup2(nowhere.fileno(), 2)
        try:
            yield
        finally:
            os.dup2(kept, 2)
            os.close(kept)
