"""Weighted transducers over code points, and the operations that the compiler is written in.

An `Fst` is a value: no operation changes one. `a | b`, `a + b` and `a @ b` are union, concatenation and
composition, weights are tropical, and label 0 is the empty string. What only rearranges arcs is done here, on
arrays. The three algorithms that search (composition, epsilon removal, minimization) are OpenFst's, by way of
`engines`, so the same transducer comes out on every system.
"""

from __future__ import annotations

from array import array
from collections.abc import Callable, Iterable, Iterator, Mapping
from functools import cached_property
from itertools import chain, repeat
from typing import Any, NamedTuple

import numpy as np

from fst_export.arcs import ARC, NOTHING, Arcs, joined
from fst_export.engines import Engine, engine

_DECIMALS = 3
"""Weights that agree this far are the same, though adding floats in another order has parted them."""

_KEPT = 0x1FFFFF
"""A label that is no code point."""


class Arc(NamedTuple):
    source: int
    ilabel: int
    olabel: int
    weight: float
    target: int


class Builder:
    """Makes a transducer arc by arc. State 0 is the start, and is there already."""

    def __init__(self) -> None:
        self._size, self._finals = 1, dict[int, float]()
        self._arcs, self._weights = array("i"), array("f")

    def add_state(self) -> int:
        self._size += 1
        return self._size - 1

    def set_final(self, state: int, weight: float = 0.0) -> None:
        self._finals[state] = weight

    def add_arc(self, source: int, read: str, written: str, target: int, weight: float = 0.0) -> None:
        """An arc that reads one character or none, and writes one or none."""
        self._arcs.fromlist([source, ord(read) if read else 0, ord(written) if written else 0, 0, target])
        self._weights.append(weight)

    def add_tail(self, text: str, target: int) -> range:
        """New states, from each of which the rest of a text leads to `target` and writes nothing."""
        states = range(self._size + len(text) - 1, self._size - 1, -1)
        self._size += len(text)
        self._arcs.fromlist(
            [*chain(*zip(states, map(ord, text), repeat(0), repeat(0), (*states[1:], target)))]
        )
        self._weights.fromlist([0.0] * len(text))
        return states

    def fst(self) -> Fst:
        finals, rows = np.full(self._size, np.inf, np.float32), np.array(self._arcs, "<i4").view(ARC)
        finals[list(self._finals)], rows["weight"] = list(self._finals.values()), self._weights
        return Fst(Arcs(0, finals, rows))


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
        rows = joined([self.table.rows])
        for side in ("ilabel", "olabel"):
            for old, new in labels.items():
                rows[side][self.table.rows[side] == old] = new
        return Fst(self.table._replace(rows=rows))

    def without_label(self, label: int) -> Fst:
        """With no arc that reads some label."""
        return Fst(self.table._replace(rows=self.table.rows.compress(self.table.rows["ilabel"] != label)))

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

    def keeping_backoff(self, operation: Callable[[Fst], Fst]) -> Fst:
        """An operation that removes epsilons, but for those with a weight, which would copy lexicons."""
        rows = self.table.rows
        is_backoff = (rows["ilabel"] == 0) & (rows["olabel"] == 0) & (rows["weight"] != 0)
        if not is_backoff.any():
            return operation(self)
        return operation(self._with(ilabel=np.where(is_backoff, _KEPT, rows["ilabel"]))).relabelled(
            {_KEPT: 0}
        )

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
        rows = joined([table.rows, table.exits(end)])
        rows["weight"] = rows["weight"].round(_DECIMALS) + 0.0  # Adding zero makes -0.0 plain 0.0.
        key = np.searchsorted(np.unique(rows["weight"]), rows["weight"]).astype(np.int64)
        key = key << 42 | rows["ilabel"].astype(np.int64) << 21 | rows["olabel"]
        keys, symbols = np.unique(key, return_inverse=True)
        examples = np.empty(len(keys), int)
        examples[symbols] = np.arange(len(rows))
        meanings = rows.take(examples)
        rows["ilabel"], rows["olabel"], rows["weight"] = symbols + 1, symbols + 1, 0
        finals = np.append(np.full_like(table.finals, np.inf), np.float32(0))
        small = _run("minimize", Fst(Arcs(table.start, finals, rows))).table
        rows = meanings.take(small.rows["ilabel"] - 1)
        rows["source"], rows["target"] = small.rows["source"], small.rows["target"]
        return Fst(_without_end(small._replace(rows=rows)))

    def arcs(self) -> Iterator[Arc]:
        return map(Arc._make, self.table.rows.tolist())

    def shortest_inputs(self, states: Iterable[int]) -> list[str]:
        """What is read on the fewest arcs from the start to each of some states, if any lead there."""
        rows, start = self.table.rows, self.table.start
        rows = rows.take(np.argsort(rows["source"], stable=True))
        bounds = np.searchsorted(rows["source"], np.arange(len(self.table.finals) + 1))
        arrivals, frontier = np.full(len(self.table.finals), -1), np.array([start])
        while len(frontier):
            counts = bounds[frontier + 1] - bounds[frontier]
            arcs = np.repeat(bounds[frontier + 1] - counts.cumsum(), counts) + np.arange(counts.sum())
            arcs = arcs[(arrivals[rows["target"][arcs]] < 0) & (rows["target"][arcs] != start)]
            frontier, firsts = np.unique(rows["target"][arcs], return_index=True)
            arrivals[frontier] = arcs[firsts]
        sources, labels = (rows[name][arrivals].tolist() for name in ("source", "ilabel"))
        texts = {start: ""} | dict.fromkeys(np.flatnonzero(arrivals < 0).tolist(), "")

        def text(state: int) -> str:
            path = []
            while state not in texts:
                path.append(state)
                state = sources[state]
            for step in reversed(path):
                texts[step], state = texts[state] + chr(labels[step]).strip("\0"), step
            return texts[state]

        return list(map(text, states))

    def finals(self) -> dict[int, float]:
        """The final states, with their weights."""
        return {state: weight for state, weight in enumerate(self.table.finals.tolist()) if weight != np.inf}

    def letters(self) -> tuple[set[str], set[str]]:
        """The characters that this reads, and those that it writes."""
        rows = self.table.rows
        read, written = (np.flatnonzero(np.bincount(rows[side])).tolist() for side in ("ilabel", "olabel"))
        return {chr(label) for label in read if label}, {chr(label) for label in written if label}

    def _with(self, **columns: Any) -> Fst:
        rows = joined([self.table.rows])
        for name, values in columns.items():
            rows[name] = values
        return Fst(self.table._replace(rows=rows))


def _without_end(table: Arcs) -> Arcs:
    """The reverse of `Arcs.exits`: the arcs into the one final state become final weights."""
    if not len(table.rows):
        return NOTHING
    end = int(table.finals.argmin())
    is_exit, finals = table.rows["target"] == end, table.finals.copy()
    finals[table.rows["source"][is_exit]] = table.rows["weight"][is_exit]
    rows = table.rows.compress(~is_exit)
    for column in ("source", "target"):
        rows[column] -= rows[column] > end
    return Arcs(table.start - (table.start > end), np.delete(finals, end), rows)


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
    """The paths of each of some transducers. Of none, it is the transducer with no path.

    The new start has a copy of the arcs that leave each old one, so no empty arc is added.
    """
    finals, rows, size = [np.full(1, np.inf, np.float32)], [NOTHING.rows], 1
    for fst in fsts:
        table = fst.table.shifted(size)
        firsts = table.rows.compress(table.rows["source"] == table.start)
        firsts["source"] = 0
        finals[0][0] = min(finals[0][0], table.finals[table.start - size])
        finals.append(table.finals)
        rows += [firsts, table.rows]
        size += len(table.finals)
    return Fst(Arcs(0, np.concatenate(finals), joined(rows)))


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
