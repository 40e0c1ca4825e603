"""Lookup at one dictionary access a letter, by determinizing on the fly (Mohri 1997).

After `habl` the analyzer may be in several states, each with output that is not yet certain. That set becomes
one node, made the first time that a word needs it. The output that all its members agree on has been written
already and is no part of the node, so every regular -ar verb arrives at the same node and shares the rest.
"""

from __future__ import annotations

from collections.abc import Callable
from os.path import commonprefix

from fst_export.reading import Fst
from grammars.limits import MAX_RESULTS

Result = tuple[str, float]
"""An output, and how much more it weighs than the best one."""

_Thread = tuple[int, str, float]
"""A state, with the output and the weight that are owed on the way to it."""

_END = ""
"""The letter that is read at the end of a word."""

_MOST_THREADS = 250_000
"""Threads in all the nodes that are kept, which bounds the memory."""


class TooManyPaths(Exception):
    """The word has more paths than can be followed side by side."""


class _Node(dict[str, tuple[str, "_Node"]]):
    """Maps a letter to the output that it makes certain and the next node."""

    __slots__ = ("results", "threads", "walker")

    def __init__(self, walker: Walker, threads: tuple[_Thread, ...]) -> None:
        self.walker = walker
        self.threads = threads
        self.results: list[Result] | None = None

    def __missing__(self, letter: str) -> tuple[str, _Node]:
        step = self[letter] = self.walker.step(self.threads, letter)
        return step


class Walker:
    """Looks words up in a transducer. `fold` maps each letter that it reads to the one that matches it."""

    def __init__(self, fst: Fst, fold: Callable[[str], str] = str) -> None:
        self._fst = fst
        self._fold = fold
        self._arcs: dict[int, list[tuple[str | None, int, str, float]]] = {}
        self._moves: dict[int, dict[str, list[_Thread]]] = {}
        self._forget()

    def _forget(self) -> None:
        self._nowhere = "", _Node(self, ())
        self._nodes: dict[tuple[_Thread, ...], _Node] = {}
        self._room = _MOST_THREADS
        self._start = _Node(self, ((self._fst.start(), "", 0.0),) if self._fst.num_states() else ())

    def walk(self, word: str) -> tuple[str, list[Result]]:
        """What all the word's outputs begin with, and the rest of each, lightest first."""
        node, written = self._start, ""
        for letter in word:
            output, node = node[letter]
            written += output
        if node.results is None:
            lightest: dict[str, float] = {}
            for _, output, weight in sorted(self._advance(node.threads, _END), key=_by_weight):
                lightest.setdefault(output, weight)
            node.results = list(lightest.items())[:MAX_RESULTS]
        return written, node.results

    def step(self, threads: tuple[_Thread, ...], letter: str) -> tuple[str, _Node]:
        if self._room < 0:
            for node in self._nodes.values():
                node.clear()
            self._nowhere[1].clear()
            self._forget()
        self._room -= 1
        reached = self._advance(threads, letter)
        if not reached:
            return self._nowhere
        if len(reached) == 1:
            state, certain, _ = reached[0]
            threads = ((state, "", 0.0),)
        else:
            certain = commonprefix([output for _, output, _ in reached])  # noqa: RUF071 (not paths)
            cut = len(certain)
            threads = tuple(sorted({(state, output[cut:], weight) for state, output, weight in reached}))
        if threads not in self._nodes:
            self._room -= len(threads)
            self._nodes[threads] = _Node(self, threads)
        return certain, self._nodes[threads]

    def _advance(self, threads: tuple[_Thread, ...], letter: str) -> list[_Thread]:
        """The threads after one more letter, with their weights counted from the lightest."""
        moves = self._moves
        reached = [
            (target, owed + output, weight + more)
            for state, owed, weight in threads
            for target, output, more in (moves.get(state) or self._close(state)).get(letter, ())
        ]
        if len(reached) > MAX_RESULTS:
            raise TooManyPaths
        if any(weight for _, _, weight in reached):
            least = min(weight for _, _, weight in reached)
            return [(state, output, round(weight - least, 3)) for state, output, weight in reached]
        return reached

    def _close(self, start: int) -> dict[str, list[_Thread]]:
        """Where each letter leads from a state, by way of any arcs that read nothing."""
        moves: dict[str, list[_Thread]] = {}
        waiting = [(start, "", 0.0)]
        for state, owed, weight in waiting:
            for letter, target, output, more in self._arcs.get(state) or self._read(state):
                thread = target, owed + output, weight + more
                (waiting if letter is None else moves.setdefault(letter, [])).append(thread)
            if len(waiting) > 20 * MAX_RESULTS:
                raise TooManyPaths
        self._moves[start] = moves
        return moves

    def _read(self, state: int) -> list[tuple[str | None, int, str, float]]:
        arcs = self._arcs[state] = [
            (
                self._fold(chr(arc.ilabel)) if arc.ilabel else None,
                arc.nextstate,
                chr(arc.olabel) if arc.olabel else "",
                float(arc.weight),
            )
            for arc in self._fst.arcs(state)
        ]
        if (final := float(self._fst.final(state))) != float("inf"):
            arcs.append((_END, state, "", final))
        return arcs


def _by_weight(thread: _Thread) -> tuple[float, str]:
    return thread[2], thread[1]
