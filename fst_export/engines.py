"""The two ways to OpenFst's algorithms: pynini where it installs, and kaldifst elsewhere."""

from __future__ import annotations

import re
from functools import cache
from typing import Any, Protocol

import numpy as np

from fst_export.arcs import ARC, NOTHING, Arcs
from fst_export.openfst import FstFile
from grammars.errors import MorphError


class Engine(Protocol):
    """All that the compiler asks of a library. No algorithm changes the meaning of its operands."""

    def load(self, table: Arcs) -> Any:
        """The library's own transducer."""

    def unload(self, fst: Any) -> Arcs: ...

    def compose(self, first: Any, second: Any) -> Any: ...

    def remove_epsilons(self, fst: Any) -> Any: ...

    def minimize(self, acceptor: Any) -> Any:
        """The minimal deterministic form of an acceptor with no weights and no empty arcs."""


class Pynini:
    def __init__(self) -> None:
        import pynini

        self._library = pynini

    def load(self, table: Arcs) -> Any:
        return self._library.Fst.read_from_string(table.to_bytes())

    def unload(self, fst: Any) -> Arcs:
        return Arcs.from_file(FstFile(fst.write_to_string()))

    def compose(self, first: Any, second: Any) -> Any:
        sort = self._library.arcsort
        return self._library.compose(sort(first, "olabel"), sort(second, "ilabel"), compose_filter="sequence")

    def remove_epsilons(self, fst: Any) -> Any:
        return self._library.rmepsilon(fst)

    def minimize(self, acceptor: Any) -> Any:
        return self._library.determinize(acceptor).minimize()


class Kaldifst:
    """Transducers come and go as AT&T text.

    kaldifst reads the binary format only from a named file, and on Windows it cannot open every name.
    """

    def __init__(self) -> None:
        import kaldifst

        self._library = kaldifst

    def load(self, table: Arcs) -> Any:
        rows = table.rows[np.argsort(table.rows["ilabel"], stable=True)]
        columns = (rows[name].tolist() for name in ("source", "target", "ilabel", "olabel", "weight"))
        finals = np.flatnonzero(np.isfinite(table.finals))
        lines = [
            # The first line names the start, and the second makes every state.
            f"{table.start} Infinity\n{len(table.finals) - 1} Infinity\n",
            *map("%d %d %d %d %.9g\n".__mod__, zip(*columns, strict=True)),
            *map("%d %.9g\n".__mod__, zip(finals.tolist(), table.finals[finals].tolist(), strict=True)),
        ]
        return self._library.compile("".join(lines), keep_state_numbering=True)

    def unload(self, fst: Any) -> Arcs:
        if fst.start < 0:
            return NOTHING
        # A final state's line has two fields. Padded to five, it reads as an arc to no state.
        text = "\n" + fst.to_str(show_weight_one=True, fst_field_separator="\t")
        text = re.sub(r"\n(\d+)\t(\S+)(?=\n)", r"\n\1\t-1\t0\t0\t\2", text)
        fields = np.fromstring(text, sep=" ").reshape(-1, 5)
        ends, arcs = fields[fields[:, 1] < 0], fields[fields[:, 1] >= 0]
        finals = np.full(fst.num_states, np.inf, np.float32)
        finals[ends[:, 0].astype(int)] = ends[:, 4]
        rows = np.empty(len(arcs), ARC)
        rows["source"], rows["target"], rows["ilabel"], rows["olabel"], rows["weight"] = arcs.T
        return Arcs(fst.start, finals, rows)

    def compose(self, first: Any, second: Any) -> Any:
        first, second = map(self._library.StdVectorFst, (first, second))
        self._library.arcsort(first, "olabel")
        self._library.arcsort(second, "ilabel")
        return self._library.compose(first, second)

    def remove_epsilons(self, fst: Any) -> Any:
        fst = self._library.StdVectorFst(fst)
        self._library.rmepsilon(fst)
        return fst

    def minimize(self, acceptor: Any) -> Any:
        acceptor = self._library.determinize(acceptor)
        self._library.minimize(acceptor)
        return acceptor


@cache
def engine() -> Engine:
    """The first of the two that is installed."""
    for kind in (Pynini, Kaldifst):
        try:
            return kind()
        except ImportError as error:
            failure = error
    if not isinstance(failure, ModuleNotFoundError):
        raise MorphError(
            f"kaldifst, which compiles the transducers, does not start ({failure}): install it again, "
            "and on Windows install Microsoft's Visual C++ Redistributable too."
        )
    raise MorphError(
        "Compiling transducers needs pynini or kaldifst: get one with `pip install kaldifst`, "
        "or export with --format lexc."
    )
