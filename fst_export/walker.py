"""Lookup at one dictionary access a letter, by determinizing on the fly (Mohri 1997).

After `habl` the analyzer may be in several states, each with output that is not yet certain. That set becomes
one node, made the first time that a word needs it. The output that all its members agree on has been written
already and is no part of the node, so every regular -ar verb arrives at the same node and shares the rest.
"""

from __future__ import annotations

from fst_export.transitions import END, UNIT, Move, Result, Transitions
from grammars.limits import MAX_RESULTS

Threads = tuple[Move, ...]
"""States, each with the output and the weight that are owed on the way to it."""

_MOST_THREADS = 250_000
"""Threads in all the nodes that are kept, which bounds the memory."""


class TooManyPaths(Exception):
    """The word has more paths than can be followed side by side."""


class _Node(dict[str, tuple[str, "_Node"]]):
    """Maps a letter to the output that it makes certain and the next node."""

    __slots__ = ("results", "threads", "walker")

    def __init__(self, walker: Walker, threads: Threads) -> None:
        self.walker = walker
        self.threads = threads
        self.results: list[Result] | None = None

    def __missing__(self, letter: str) -> tuple[str, _Node]:
        step = self[letter] = self.walker.follow(self.threads, letter)
        return step


class Walker:
    """Looks words up in a transducer."""

    def __init__(self, transitions: Transitions) -> None:
        self.transitions = transitions
        self.start: Threads = ((transitions.start, "", 0),)
        self._moves: dict[int, dict[str, list[Move]]] = {}
        self._forget()

    def _forget(self) -> None:
        self._nodes: dict[Threads, _Node] = {}
        self._room = _MOST_THREADS
        self._first = _Node(self, self.start)

    def walk(self, word: str) -> tuple[str, list[Result]]:
        """What all the word's outputs begin with, and the rest of each, lightest first."""
        node, written = self._first, ""
        for letter in word:
            output, node = node[letter]
            written += output
        if node.results is None:
            node.results = self.results(node.threads)
        return written, node.results

    def follow(self, threads: Threads, letter: str) -> tuple[str, _Node]:
        """The output that one more letter makes certain, and the one node for the threads after it."""
        if self._room < 0:
            for node in self._nodes.values():
                node.clear()
            self._forget()
        self._room -= 1
        certain, threads = _step(self._advance(threads, letter))
        if threads not in self._nodes:
            self._room -= len(threads)
            self._nodes[threads] = _Node(self, threads)
        return certain, self._nodes[threads]

    def results(self, threads: Threads) -> list[Result]:
        """The outputs that are owed if the word ends here, lightest first."""
        return _ranked(self._advance(threads, END))

    def branches(self, threads: Threads) -> tuple[list[Result], list[tuple[str, tuple[str, Threads]]]]:
        """The `results`, and each letter that may be read next, in order, with its step."""
        reached: dict[str, list[Move]] = {}
        for state, owed, weight in threads:
            for letter, moves in (self._moves.get(state) or self._close(state)).items():
                if owed or weight:
                    moves = [(target, owed + output, weight + more) for target, output, more in moves]
                reached[letter] = reached[letter] + moves if letter in reached else moves
        if max(map(len, reached.values()), default=0) > MAX_RESULTS:
            raise TooManyPaths
        results = _ranked(reached.pop(END)) if END in reached else []
        return results, [(letter, _step(reached[letter])) for letter in sorted(reached)]

    def _advance(self, threads: Threads, letter: str) -> list[Move]:
        moves = self._moves
        reached = [
            (target, owed + output, weight + more)
            for state, owed, weight in threads
            for target, output, more in (moves.get(state) or self._close(state)).get(letter, ())
        ]
        if len(reached) > MAX_RESULTS:
            raise TooManyPaths
        return reached

    def _close(self, start: int) -> dict[str, list[Move]]:
        """Where each letter leads from a state, by way of any arcs that read nothing."""
        own = self.transitions[start]
        if None not in own:
            self._moves[start] = own  # type: ignore[assignment]
            return self._moves[start]
        moves: dict[str, list[Move]] = {}
        waiting = [(start, "", 0)]
        for state, owed, weight in waiting:
            for letter, arcs in self.transitions[state].items():
                onward = waiting if letter is None else moves.setdefault(letter, [])
                for target, output, more in arcs:
                    onward.append((target, owed + output, weight + more))
            if len(waiting) > 20 * MAX_RESULTS:
                raise TooManyPaths
        moves = self._moves[start] = {x: _lightest(own) if own[1:] else own for x, own in moves.items()}
        return moves


def _step(reached: list[Move]) -> tuple[str, Threads]:
    """The output that some moves agree on, and the threads that owe the rest."""
    if len(reached) < 2:
        return (reached[0][1], ((reached[0][0], "", 0),)) if reached else ("", ())
    _, outputs, weights = zip(*reached, strict=True)
    certain, last, least = min(outputs), max(outputs), min(weights)
    while not last.startswith(certain):
        certain = certain[:-1]
    cut = len(certain)
    return certain, tuple([(state, owed[cut:], weight - least) for state, owed, weight in _lightest(reached)])


def _lightest(moves: list[Move]) -> list[Move]:
    """Some moves in order. Of those with one target and output, as backing off gives, the lightest."""
    kept: list[Move] = []
    for move in sorted(moves):
        if not kept or kept[-1][:2] != move[:2]:
            kept.append(move)
    return kept


def _ranked(ends: list[Move]) -> list[Result]:
    if len(ends) == 1:
        return [(ends[0][1], 0.0)]
    ranked = sorted([(weight, output) for _, output, weight in ends])
    lightest: dict[str, float] = {}
    for weight, output in ranked:
        lightest.setdefault(output, (weight - ranked[0][0]) / UNIT)
    return list(lightest.items())
