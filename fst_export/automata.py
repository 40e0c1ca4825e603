"""Weighted transducers over code points, and the operations that the compiler is written in.

An `Fst` is a value: no operation changes one. `a | b`, `a + b` and `a @ b` are union, concatenation and
composition, weights are tropical, and label 0 is the empty string. What only rearranges arcs is done here, on
arrays. The three algorithms that search (composition, epsilon removal, minimization) are OpenFst's, by way of
`engines`, so the same transducer comes out on every system.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from functools import cached_property
from itertools import repeat
from typing import Any, NamedTuple

import numpy as np

from fst_export.arcs import ARC, Arcs
from fst_export.engines import Engine, engine

_DECIMALS = 3
"""Weights that agree this far are the same, though adding floats in another order has parted them."""


class Arc(NamedTuple):
    source: int
    ilabel: int
    olabel: int
    weight: float
    target: int


class Builder:
    """Makes a transducer arc by arc. State 0 is the start, and is there already."""

    def __init__(self) -> None:
        self._finals = [np.inf]
        self._arcs: list[tuple[int, int, int, float, int]] = []

    def add_state(self) -> int:
        self._finals.append(np.inf)
        return len(self._finals) - 1

    def set_final(self, state: int, weight: float = 0.0) -> None:
        self._finals[state] = weight

    def add_arc(self, source: int, read: str, written: str, target: int, weight: float = 0.0) -> None:
        """An arc that reads one character or none, and writes one or none."""
        self._arcs.append((source, ord(read) if read else 0, ord(written) if written else 0, weight, target))

    def add_tail(self, text: str, target: int) -> range:
        """New states, from each of which the rest of a text leads to `target` and writes nothing."""
        states = range(len(self._finals) + len(text) - 1, len(self._finals) - 1, -1)
        self._finals += repeat(np.inf, len(text))
        self._arcs += zip(states, map(ord, text), repeat(0), repeat(0.0), (*states[1:], target))
        return states

    def fst(self) -> Fst:
        return Fst(Arcs(0, np.array(self._finals, np.float32), np.array(self._arcs, ARC)))


class Fst:
    """A transducer. `Builder`, `spelled` and `any_of` make the first ones."""

    def __init__(self, content: Arcs | tuple[Engine, Any]) -> None:
        self._content = content

    @cached_property
    def table(self) -> Arcs:
        """The states and arcs, as arrays."""
        content = self._content
        return content if isinstance(content, Arcs) else content[0].unload(content[1])

    def __or__(self, other: Fst) -> Fst:
        return union([self, other])

    def __add__(self, other: Fst) -> Fst:
        first, second = self.table, other.table.shifted(len(self.table.finals))
        finals = np.concatenate([np.full_like(first.finals, np.inf), second.finals])
        return Fst(
            Arcs(first.start, finals, np.concatenate([first.rows, first.exits(second.start), second.rows]))
        )

    def __matmul__(self, other: Fst) -> Fst:
        return _run("compose", self, other)

    def plus(self) -> Fst:
        """Once or more."""
        table = self.table
        return Fst(table._replace(rows=np.concatenate([table.rows, table.exits(table.start)])))

    def optional(self) -> Fst:
        return self | spelled("")

    def star(self) -> Fst:
        """Any number of times."""
        return self.plus().optional()

    def inverted(self) -> Fst:
        return self._with(ilabel=self.table.rows["olabel"], olabel=self.table.rows["ilabel"])

    def inputs(self) -> Fst:
        """An acceptor of what this reads."""
        return self._with(olabel=self.table.rows["ilabel"])

    def outputs(self) -> Fst:
        """An acceptor of what this writes."""
        return self.inverted().inputs()

    def deleted(self) -> Fst:
        """Reads the same, and writes nothing."""
        return self._with(olabel=0)

    def inserted(self) -> Fst:
        """Writes the same, and reads nothing."""
        return self._with(ilabel=0)

    def relabelled(self, labels: Mapping[int, int]) -> Fst:
        """With other labels for some, on both sides. A label that becomes 0 is gone."""
        rows = self.table.rows.copy()
        for side in ("ilabel", "olabel"):
            for old, new in labels.items():
                rows[side][self.table.rows[side] == old] = new
        return Fst(self.table._replace(rows=rows))

    def without_label(self, label: int) -> Fst:
        """With no arc that reads some label."""
        return Fst(self.table._replace(rows=self.table.rows[self.table.rows["ilabel"] != label]))

    def widened(self, letter: str, letters: Iterable[str]) -> Fst:
        """Where this copies one letter, it copies any of some others instead."""
        rows, labels = self.table.rows, np.array([*map(ord, letters)], np.int32)
        copying = rows["ilabel"] == ord(letter)
        copies = np.repeat(rows[copying], len(labels))
        copies["ilabel"] = copies["olabel"] = np.tile(labels, copying.sum())
        return Fst(self.table._replace(rows=np.concatenate([rows[~copying], copies])))

    def heavier(self, weight: float) -> Fst:
        """With some weight more on every path."""
        return Fst(self.table._replace(finals=self.table.finals + np.float32(weight)))

    def unweighted(self) -> Fst:
        table = self._with(weight=0).table
        return Fst(table._replace(finals=np.where(np.isinf(table.finals), table.finals, np.float32(0))))

    def reversed(self) -> Fst:
        """Reads and writes each string backwards."""
        table, start = self.table, len(self.table.finals)
        finals = np.full(start + 1, np.inf, np.float32)
        finals[table.start] = 0
        rows = np.concatenate([table.rows, table.exits(start)])
        return Fst(Arcs(start, finals, rows))._with(source=rows["target"], target=rows["source"])

    def without_epsilons(self) -> Fst:
        """With no arc that reads and writes nothing, and no state that is on no path."""
        return _run("remove_epsilons", self)

    def without_silent_cycles(self) -> Fst:
        """With no cycle that reads nothing. The arcs on it that write go first, and others if they must."""
        from scipy.sparse import coo_array
        from scipy.sparse.csgraph import connected_components

        rows, size = self.table.rows, len(self.table.finals)
        for least_label in (1, 0):
            silent = rows[rows["ilabel"] == 0]
            graph = coo_array((np.ones(len(silent)), (silent["source"], silent["target"])), (size, size))
            part = connected_components(graph, connection="strong")[1]
            cyclic = (rows["ilabel"] == 0) & (part[rows["source"]] == part[rows["target"]])
            rows = rows[~cyclic | (rows["olabel"] < least_label)]
        return Fst(self.table._replace(rows=rows))

    def minimized(self) -> Fst:
        """The smallest deterministic automaton, if each arc's two labels and weight are one symbol."""
        table = self.without_epsilons().table
        end = len(table.finals)
        rows = np.concatenate([table.rows, table.exits(end)])
        rows["weight"] = rows["weight"].round(_DECIMALS) + 0.0  # Adding zero makes -0.0 plain 0.0.
        key = np.unique(rows["weight"], return_inverse=True)[1].astype(np.int64)
        key = key << 42 | rows["ilabel"].astype(np.int64) << 21 | rows["olabel"]
        _, examples, symbols = np.unique(key, return_index=True, return_inverse=True)
        finals = np.append(np.full_like(table.finals, np.inf), np.float32(0))
        encoded = Fst(Arcs(table.start, finals, rows))._with(ilabel=symbols + 1, olabel=symbols + 1, weight=0)
        small = _run("minimize", encoded)
        meant = rows[examples[small.table.rows["ilabel"] - 1]]
        decoded = small._with(ilabel=meant["ilabel"], olabel=meant["olabel"], weight=meant["weight"])
        return decoded.without_epsilons()

    def arcs(self) -> Iterator[Arc]:
        return map(Arc._make, self.table.rows.tolist())

    def finals(self) -> dict[int, float]:
        """The final states, with their weights."""
        return {state: weight for state, weight in enumerate(self.table.finals.tolist()) if weight != np.inf}

    def letters(self) -> tuple[set[str], set[str]]:
        """The characters that this reads, and those that it writes."""
        rows = self.table.rows
        read, written = (np.flatnonzero(np.bincount(rows[side])).tolist() for side in ("ilabel", "olabel"))
        return {chr(label) for label in read if label}, {chr(label) for label in written if label}

    def _with(self, **columns: Any) -> Fst:
        rows = self.table.rows.copy()
        for name, values in columns.items():
            rows[name] = values
        return Fst(self.table._replace(rows=rows))


def _run(algorithm: str, *operands: Fst) -> Fst:
    """Apply one of the engine's algorithms. Its result stays in the engine until the arrays are wanted."""
    chosen = engine()
    loaded = (
        fst._content[1]
        if not isinstance(fst._content, Arcs) and fst._content[0] is chosen
        else chosen.load(fst.table)
        for fst in operands
    )
    return Fst((chosen, getattr(chosen, algorithm)(*loaded)))


def union(fsts: Iterable[Fst]) -> Fst:
    """The paths of each of some transducers. Of none, it is the transducer with no path."""
    finals, rows, size = [np.full(1, np.inf, np.float32)], [np.empty(0, ARC)], 1
    for fst in fsts:
        table = fst.table.shifted(size)
        finals.append(table.finals)
        rows += [np.array([(0, 0, 0, 0.0, table.start)], ARC), table.rows]
        size += len(table.finals)
    return Fst(Arcs(0, np.concatenate(finals), np.concatenate(rows)))


def any_of(texts: Iterable[str]) -> Fst:
    """An acceptor of each of some texts."""
    builder = Builder()
    states: dict[tuple[int, str], int] = {}
    for text in texts:
        state = 0
        for letter in text:
            if (state, letter) not in states:
                states[state, letter] = builder.add_state()
                builder.add_arc(state, letter, letter, states[state, letter])
            state = states[state, letter]
        builder.set_final(state)
    return builder.fst()


def spelled(text: str) -> Fst:
    """An acceptor of one text."""
    return any_of([text])
