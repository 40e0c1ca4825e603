"""Lookup for when there are too many paths to follow them all, as in the guesser: only the best are read.

It is Soong and Huang's (1991) tree-trellis search. A pass from the left finds the states that each letter can
reach. A Viterbi pass from the right keeps those from which the word can end, with the weight of the best way.
Knowing that weight exactly, A* then reads the outputs off in order and never enters a blind alley.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from heapq import heappop, heappush
from itertools import count, islice
from math import inf

from fst_export.transitions import ACCEPTED, END, UNIT, Move, Transitions, damaged
from grammars.limits import MAX_RESULTS

_MOST_REMEMBERED = 300_000
"""Pairs of a state and a letter whose targets are kept, which bounds the memory."""

_MOST_THREADS = 20 * MAX_RESULTS
"""Paths that are followed side by side through one analysis."""


class _Place:
    """A node of a lattice: the weight of the best way to its end, and the ways on, if it is not the end."""

    __slots__ = ("rest", "ways")

    def __init__(self, rest: float, ways: list[tuple[_Place, str, int]]) -> None:
        self.rest = rest
        self.ways = ways


_GOAL = _Place(0, [])


def _lightest(starts: Iterable[tuple[_Place, int]], beam: float = inf) -> Iterator[tuple[str, float]]:
    """The distinct outputs of a lattice with their weights, lightest first, down to `beam` above the best."""
    # Of equally good paths the newest goes first, so that one is finished before the next is begun.
    newest = count(0, -1)
    waiting = sorted((weight + place.rest, next(newest), place, "") for place, weight in starts)
    limit = waiting[0][0] + beam if waiting else 0
    seen = set()
    while waiting and waiting[0][0] <= limit:
        total, _, place, written = heappop(waiting)
        while (place, written) not in seen:
            seen.add((place, written))
            if place is _GOAL:
                yield written, total
                break
            spent, best = total - place.rest, None
            for target, output, weight in place.ways:
                estimate = spent + weight + target.rest
                if estimate == total and not best:
                    best = target, written + output
                elif estimate <= limit:
                    heappush(waiting, (estimate, next(newest), target, written + output))
            place, written = best or (place, written)


class _Skips(dict[int, list[Move]]):
    """Each state's moves that read nothing. A run of them with no choice, such as some tags, is one move."""

    def __init__(self, transitions: Transitions) -> None:
        self._transitions = transitions
        self._runs: dict[int, Move] = {}

    def __missing__(self, state: int) -> list[Move]:
        skips = self[state] = []
        for target, output, weight in self._transitions[state].get(None, ()):
            end, more, heavier = self._runs.get(target) or self._run(target)
            skips.append((end, output + more, weight + heavier))
        return skips

    def _run(self, start: int) -> Move:
        state, written, weight = start, "", 0
        for _ in self._transitions.file.heads:
            moves = self._transitions[state]
            if len(moves) != 1 or len(moves.get(None, ())) != 1:
                self._runs[start] = state, written, weight
                return self._runs[start]
            state, output, more = moves[None][0]
            written, weight = written + output, weight + more
        raise RecursionError


class _Reach(dict[int, frozenset[int]]):
    """The states to which one letter leads from each state, by way of any arcs that read nothing."""

    def __init__(self, letter: str, transitions: Transitions, skips: _Skips) -> None:
        self._letter, self._transitions, self._skips = letter, transitions, skips

    def __missing__(self, state: int) -> frozenset[int]:
        targets = frozenset([move[0] for move in self._transitions[state].get(self._letter, ())])
        if skips := self._skips[state]:
            targets = targets.union(*[self[move[0]] for move in skips])
        self[state] = targets
        return targets

    def place(self, state: int, here: dict[int, _Place], after: dict[int, _Place], alive: set[int]) -> _Place:
        """Add a state to the lattice before this letter. It leads to one of those `after` it."""
        ways, rest = [], inf
        for target, output, weight in self._transitions[state].get(self._letter, ()):
            if target in after:
                onward = after[target]
                ways.append((onward, output, weight))
                if weight + onward.rest < rest:
                    rest = weight + onward.rest
        for target, output, weight in self._skips[state]:
            if not alive.isdisjoint(self[target]):
                onward = here.get(target) or self.place(target, here, after, alive)
                ways.append((onward, output, weight))
                if weight + onward.rest < rest:
                    rest = weight + onward.rest
        place = here[state] = _Place(rest, ways)
        return place


class Search:
    """Finds the lightest outputs of words in a transducer in which every cycle reads something."""

    def __init__(self, transitions: Transitions) -> None:
        self._transitions = transitions
        self._skips = _Skips(transitions)
        self._reaches: dict[str, _Reach] = {}

    def best(
        self, spellings: dict[str, float], beam: float = inf, most: int = MAX_RESULTS
    ) -> list[tuple[str, float]]:
        """The outputs of some texts, each with a weight of its own; none more than `beam` above the best."""
        if sum(map(len, self._reaches.values())) > _MOST_REMEMBERED:
            self._reaches.clear()
        try:
            lattices = [(self._lattice(text), round(weight * UNIT)) for text, weight in spellings.items()]
        except RecursionError:
            raise damaged(self._transitions.name) from None
        found = islice(_lightest([(p, weight) for p, weight in lattices if p], beam * UNIT), most)
        return [(output, weight / UNIT) for weight, output in sorted(result[::-1] for result in found)]

    def _lattice(self, text: str) -> _Place | None:
        states = {self._transitions.start}
        trellis = []
        for letter in (*text, END):
            if letter not in self._reaches:
                self._reaches[letter] = _Reach(letter, self._transitions, self._skips)
            reach = self._reaches[letter]
            targets = list(map(reach.__getitem__, states))
            trellis.append((reach, states, targets))
            states = set().union(*targets)
            if not states:
                return None
        after, alive = {ACCEPTED: _GOAL}, {ACCEPTED}
        for reach, states, targets in reversed(trellis):
            here: dict[int, _Place] = {}
            onward, alive = alive, set()
            for state, blind in zip(states, map(onward.isdisjoint, targets), strict=True):
                if not blind:
                    alive.add(state)
                    if state not in here:
                        reach.place(state, here, after, onward)
            after = here
        return after.get(self._transitions.start)


class Tags:
    """Some strings of tags, as an automaton whose states are their beginnings."""

    def __init__(self, strings: Sequence[str]) -> None:
        self.whole = frozenset(strings)
        self.begun = frozenset(text[:end] for text in strings for end in range(1, len(text)))


def reorderings(transitions: Transitions, pieces: Sequence[str]) -> dict[str, dict[str, float]]:
    """The inputs that are some pieces in any order with `+` between, each with its outputs' weights."""
    found: dict[str, dict[str, float]] = {}

    def read(threads: dict[tuple[int, str], int], letters: Iterable[str]) -> dict[tuple[int, str], int]:
        for letter in letters:
            waiting, threads = list(threads.items()), {}
            seen = dict(waiting)
            for (state, written), weight in islice(waiting, _MOST_THREADS):
                moves = transitions[state]
                for key, reached in ((letter, threads), (None, seen)):
                    for target, output, more in moves.get(key, ()):
                        if weight + more < reached.get(thread := (target, written + output), inf):
                            reached[thread] = weight + more
                            if key is None:
                                waiting.append((thread, weight + more))
            if not threads:
                break
        return threads

    def extend(text: str, threads: dict[tuple[int, str], int], left: list[str]) -> None:
        if not left and (ends := read(threads, [END])):
            found[text] = {output: weight / UNIT for (_, output), weight in ends.items()}
        threads = read(threads, "+") if text and left else threads
        for place, piece in enumerate(left):
            if piece not in left[:place] and len(found) < MAX_RESULTS and (onward := read(threads, piece)):
                extend(f"{text}+{piece}" if text else piece, onward, left[:place] + left[place + 1 :])

    extend("", {(transitions.start, ""): 0}, list(pieces))
    return found


def table(
    transitions: Transitions, lemma: str, before: Tags, cells: Tags, after: Tags
) -> dict[tuple[str, str], float]:
    """The inputs that are a lemma among tags, with outputs and weights: all of them, or else the likeliest.

    Where weights are equal, the shorter is taken for the likelier.
    """
    parts = (before, Tags([lemma]), cells, after)

    def reads(part: int, text: str) -> Iterator[tuple[int, str]]:
        """Where the pattern `before* lemma cell after*` is, once `text` of one of its parts is read."""
        if text in parts[part].begun:
            yield part, text
        if text in parts[part].whole:
            yield from ([(0, ""), (1, "")], [(2, "")], [(3, "")], [(3, "")])[part]
            if part == 1 and "" in cells.whole:
                yield 3, ""

    places = {(transitions.start, part, ""): _Place(inf, []) for part in (0, 1)}
    starts, waiting = list(places.values()), list(places)
    sources: dict[_Place, list[tuple[_Place, int]]] = defaultdict(list)
    for node in waiting:
        state, part, text = node
        for letter, moves in transitions[state].items():
            if letter == END and node[1:] == (3, ""):
                places[node].ways.append((_GOAL, "", moves[0][2]))
                sources[_GOAL].append((places[node], moves[0][2]))
            for onward in reads(part, text + letter) if letter else [node[1:]] if letter is None else ():
                for target, output, weight in moves:
                    if (reached := (target, *onward)) not in places:
                        places[reached] = _Place(inf, [])
                        waiting.append(reached)
                    # The two sides take turns in one string.
                    pair, length = (letter or "\0") + (output or "\0"), weight + bool(letter) + len(output)
                    places[node].ways.append((places[reached], pair, length))
                    sources[places[reached]].append((places[node], length))
    reached_back = [_GOAL]
    for place in reached_back:
        for source, length in sources[place]:
            if place.rest + length < source.rest:
                source.rest = place.rest + length
                reached_back.append(source)
    for place in places.values():
        place.ways = [way for way in place.ways if way[0].rest < inf]
    # A pair that is in the grammar twice has two paths.
    paths = islice(_lightest((start, 0) for start in starts if start.rest < inf), 4 * MAX_RESULTS)
    pairs: dict[tuple[str, str], float] = {}
    for both, total in paths:
        read, written = both[::2].replace("\0", ""), both[1::2].replace("\0", "")
        pairs.setdefault((read, written), (total - len(read) - len(written)) / UNIT)
        if len(pairs) == MAX_RESULTS:
            break
    return pairs
