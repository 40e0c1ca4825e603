"""The transducer in AT&T text format, in the dialects of foma and of HFST.

Both tools take a letter with its marks for one symbol, so the two arcs of `ɛ́` become one here. foma keeps
analyses on the upper side and has no weights. HFST reads from the word and needs a name for the space.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator

from fst_export.automata import Arc, Fst, any_of, spelled, union
from fst_export.rules import is_mark

_FIRST_CLUSTER = 0x110000
"""The label after the last code point."""


def att(generator: Fst, *, hfst: bool) -> str:
    """The text of a transducer from analyses to words."""
    fst, clusters = _clustered(generator)
    fst = fst.inverted() if hfst else fst.unweighted().minimized()

    def symbol(label: int) -> str:
        text = clusters.get(label) or (chr(label) if label else "@0@")
        return text.replace(" ", "@_SPACE_@") if hfst else text

    def weight(value: float) -> str:
        return f"\t{round(value, 4):.6f}" if hfst else ""

    leaving, finals = _leaving(fst), fst.finals()
    states = [fst.table.start]
    numbers = {fst.table.start: 0}
    lines = []
    for number, state in enumerate(states):
        for _, read, written, cost, target in leaving[state]:
            if target not in numbers:
                numbers[target] = len(states)
                states.append(target)
            lines.append(f"{number}\t{numbers[target]}\t{symbol(read)}\t{symbol(written)}{weight(cost)}\n")
        if state in finals:
            lines.append(f"{number}{weight(finals[state])}\n")
    return "".join(lines)


def _leaving(fst: Fst) -> dict[int, list[Arc]]:
    arcs = defaultdict(list)
    for arc in sorted(fst.arcs()):
        arcs[arc.source].append(arc)
    return arcs


def _strings(acceptor: Fst) -> Iterator[str]:
    """Every string of a minimized acceptor that has no cycle."""
    leaving, finals = _leaving(acceptor), acceptor.finals()
    waiting = [(acceptor.table.start, "")]
    for state, text in waiting:
        waiting += [(arc.target, text + chr(arc.ilabel)) for arc in leaving[state]]
        if state in finals:
            yield text


def _clustered(fst: Fst) -> tuple[Fst, dict[int, str]]:
    """The transducer with a new label for each letter that has marks, and what those labels stand for."""
    letters = sorted(set.union(*fst.letters()))
    marks = [letter for letter in letters if is_mark(letter)]
    if not marks:
        return fst, {}
    base, mark = any_of(letter for letter in letters if letter not in marks), any_of(marks)
    skip = (base | mark).deleted().star()
    texts = (fst.inputs() | fst.outputs()).unweighted()
    found = texts @ (skip + base + mark.plus() + skip).minimized()
    clusters = dict(enumerate(sorted(_strings(found.outputs().minimized())), _FIRST_CLUSTER))
    joins = (
        spelled(text).deleted() + spelled("a").inserted().relabelled({ord("a"): label})
        for label, text in clusters.items()
    )
    join = union([base, *joins]).star().minimized()
    return (join.inverted() @ fst @ join).minimized(), clusters
