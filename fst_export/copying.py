"""Copying and infixing for stems that no lexicon lists.

A transducer cannot copy a stem of any length. But `copy C?V` reads only a stem's first letters, so every such
beginning can be listed with what it becomes: `su` with `susu`, `ba` with `baba`.
"""

from __future__ import annotations

from collections.abc import Collection, Iterator, Sequence
from itertools import product

from grammars.processes import Alphabet, Process, apply

_DEEPEST = 5
_MOST = 20_000
"""Letters of a stem that processes may read, and the ways to fill those that are listed."""

_CONSONANT, _VOWEL = "\ue001", "\ue002"
_ENDS = ["".join(end) + _CONSONANT + _VOWEL for end in product((_CONSONANT, _VOWEL), repeat=2)]
"""Ways for a stem to go on. Where they all give the same result, the letters so far have settled it."""


def stem_edges(
    processes: Sequence[Process], alphabet: Alphabet, stems: Collection[str], boundary: str
) -> dict[str, str]:
    """Each beginning of a stem that settles some processes, with its result; or each end, if they read that.

    Two consonants or two vowels stand together only as they do in `stems`. There are none for processes that
    read the whole stem, or both its ends.
    """
    last = processes[0].last
    if any(process.last != last or not process.skeleton for process in processes):
        return {}
    step = -1 if last else 1
    spelled = {tuple(alphabet.split(stem)[::step][: _DEEPEST + 1]) for stem in stems}
    starts = {stem[:size] for stem in spelled for size in range(_DEEPEST)}
    letters = sorted({letter for stem in stems for letter in alphabet.split(stem)} | set(alphabet.vowels))
    pairs = {stem[place : place + 2] for stem in spelled for place in range(_DEEPEST)}
    followers = {
        first: [x for x in letters if (first, x) in pairs or len(set(alphabet.skeleton([first, x]))) == 2]
        for first in letters
    }
    extended = Alphabet(alphabet.split, {*alphabet.vowels, _VOWEL})
    edges: dict[str, str] = {}
    unsettled: dict[str, bool] = {}
    """The skeletons that settle nothing, and whether some stem that goes on from them fits."""
    waiting: list[tuple[str, ...]] = [()]
    for edge in waiting:
        text, skeleton = "".join(edge[::step]), alphabet.skeleton(edge)
        if skeleton not in unsettled:
            results = set(_results(processes, text, last, extended, boundary))
            if len(results) == 1 and (result := next(iter(results))) is not None:
                edges[text] = result
                continue
            unsettled[skeleton] = results != {None}
        may_fit = len(edge) < 2 or unsettled[skeleton] or edge in starts
        if may_fit and len(edge) < _DEEPEST and len(waiting) < _MOST:
            waiting += [(*edge, letter) for letter in (followers[edge[-1]] if edge else letters)]
    return edges


def _results(
    processes: Sequence[Process], edge: str, last: bool, alphabet: Alphabet, boundary: str
) -> Iterator[str | None]:
    """What the edge becomes as the stem goes on in each way; None where the processes fail or read on."""
    for end in _ENDS:
        pieces = apply(processes, end[::-1] + edge if last else edge + end, alphabet)
        made = boundary.join(piece.text for piece in pieces or ())
        result = made.removeprefix(end[::-1]) if last else made.removesuffix(end)
        yield result if pieces and _CONSONANT not in result and _VOWEL not in result else None
