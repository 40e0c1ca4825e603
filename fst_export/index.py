"""An index for long lists of words, which answers in two steps whatever a word's length.

The determinized analyzer is cut in two where that makes the fewest pieces, which is mostly after the stem.
The *heads* before the cut are sorted, so bisection finds `habl` for `hablaban`. Each names a dictionary of
*tails*, shared by all regular -ar verbs, in which `aban` has the rest of the analyses. The index is made
during an export and travels in the analyzer's file. Without one, the walker gives the same answers.
"""

from __future__ import annotations

import json
from bisect import bisect
from collections.abc import Callable, Iterator
from functools import cache
from itertools import repeat

from fst_export.transitions import Result
from fst_export.walker import Threads, TooManyPaths, Walker

_FEWEST_WORDS = 20_000
"""An analyzer with fewer words has no index: the walker soon has them all in its cache."""

_MOST_NODES = 50_000
_MOST_PIECES = 150_000
"""Nor has one whose index would take more nodes to make, or more heads and tails to hold."""

_HEAD_COST = 3
"""A head takes as long to load as this many tails."""

_GAP = "\0"


def _line_ends(results: tuple[Result, ...]) -> str:
    """A word's lines, with `_GAP` where each has the word and the beginning of the analysis."""
    return "".join(f"{_GAP}{rest}\t{weight:.6f}\n" for rest, weight in results) + "\n"


class Index:
    def __init__(self, packed: bytes) -> None:
        self._heads, leads, numbers, tails, ends = json.loads(packed)
        ends = list(map(str.split, ends, repeat(_GAP)))
        tables = [dict(zip(texts, map(ends.__getitem__, found), strict=True)) for texts, found in tails]
        self._rows = [
            ("", "", tables[0]),
            *zip(self._heads, leads, map(tables.__getitem__, numbers), strict=True),
        ]

    def lines(self, words: list[str], otherwise: Callable[[str], str]) -> str:
        """What `hfst-lookup` prints for some words.

        `otherwise` answers for an unknown word, and for one with a capital, which may have other spellings.
        """
        small = (text := "".join(words)) == text.lower()
        # Bisecting them all before anything else keeps the heads in the processor's cache.
        rows = list(map(self._rows.__getitem__, list(map(bisect, repeat(self._heads), words))))
        return "".join(
            [
                (word + lead).join(ends)
                if (ends := tails.get(word.removeprefix(head))) and (small or word == word.lower())
                else otherwise(word)
                for word, (head, lead, tails) in zip(words, rows, strict=True)
            ]
        )


class _Node:
    """A state of the determinized transducer."""

    __slots__ = ("arcs", "cost", "cut", "prefixes", "results", "words")

    def __init__(self, results: list[Result], arcs: list[tuple[str, str, _Node]]) -> None:
        self.results = results
        self.arcs = arcs
        self.words: int = bool(results) + sum([node.words for _, _, node in arcs])
        """How many tails lead from here to the end of a word."""
        self.prefixes = 0
        """How many heads lead here."""
        self.cost = 0.0
        """The size of the index from here on, for each head that arrives."""
        self.cut = False


def packed_index(walker: Walker) -> bytes | None:
    """The index of a transducer, if one is worth having."""
    try:
        if not _FEWEST_WORDS <= _paths(walker) <= (_MOST_PIECES // 4) ** 2:
            return None
        nodes = _determinized(walker)
    except (TooManyPaths, RecursionError):
        return None
    root = nodes[-1]
    root.prefixes = 1
    for node in reversed(nodes):
        for _, _, target in node.arcs:
            target.prefixes += node.prefixes
    for node in nodes:
        here = _HEAD_COST + node.words / node.prefixes
        later = _HEAD_COST * bool(node.results) + sum([target.cost for _, _, target in node.arcs])
        node.cut, node.cost = here <= later, min(here, later)
    return _pack(root) if root.cost <= _MOST_PIECES else None


def _paths(walker: Walker) -> int:
    @cache
    def onward(state: int) -> int:
        return sum([onward(move[0]) for moves in walker.transitions[state].values() for move in moves]) or 1

    return onward(walker.transitions.start)


def _determinized(walker: Walker) -> list[_Node]:
    """Every node, each after those that it leads to."""
    nodes: dict[Threads, _Node] = {}

    def visit(threads: Threads) -> _Node:
        if len(nodes) > _MOST_NODES:
            raise TooManyPaths
        results, steps = walker.branches(threads)
        arcs = [(letter, output, nodes.get(reached) or visit(reached)) for letter, (output, reached) in steps]
        node = nodes[threads] = _Node(results, arcs)
        return node

    visit(walker.start)
    return list(nodes.values())


def _pieces(node: _Node, text: str, written: str, *, heads: bool) -> Iterator[tuple[str, str, _Node]]:
    """In order, each way from a node to the end of a word; or for `heads`, to the cut if that is sooner."""
    waiting = [(text, written, node)]
    while waiting:
        text, written, node = piece = waiting.pop()
        if node.results or (heads and node.cut):
            yield piece
        if not (heads and node.cut):
            waiting += [(text + letter, written + output, to) for letter, output, to in reversed(node.arcs)]


def _pack(root: _Node) -> bytes:
    results: dict[tuple[Result, ...], int] = {}
    tails: list[tuple[list[str], list[int]]] = [([], [])]

    @cache
    def number(lead: str, end: _Node) -> int:
        return results.setdefault(
            tuple([(lead + rest, weight) for rest, weight in end.results]), len(results)
        )

    @cache
    def table(node: _Node) -> int:
        pieces = list(_pieces(node, "", "", heads=False)) if node.cut else [("", "", node)]
        tails.append(([text for text, _, _ in pieces], [number(lead, end) for _, lead, end in pieces]))
        return len(tails) - 1

    rows = [(head, "\t" + lead, table(node)) for head, lead, node in _pieces(root, "", "", heads=True)]
    # A bare tail such as `aban` must not pass for a form of the head that it sorts after, so it gets one of
    # its own, which has no tails.
    heads, known = [head for head, _, _ in rows], [set(texts) for texts, _ in tails]
    for text in set().union(*known):
        place = bisect(heads, text) - 1
        if place >= 0 and not text.startswith(heads[place]) and text in known[rows[place][2]]:
            rows.append((text, "", 0))
    columns = [*zip(*sorted(rows), strict=True), tails, list(map(_line_ends, results))]
    return json.dumps(columns, ensure_ascii=False, separators=(",", ":")).encode()
