"""The transducer in AT&T text format, in the dialects of foma and of HFST.

Both tools take a letter with its marks for one symbol, so the two arcs of `ɛ́` become one here. foma keeps
analyses on the upper side and has no weights. HFST reads from the word and needs a name for the space.
"""

from __future__ import annotations

from fst_export.openfst import Fst, any_of, pynini, spelled
from fst_export.rules import is_mark
from fst_export.transducers import minimized, sides

_FIRST_CLUSTER = 0x110000
"""The label after the last code point."""


def att(generator: Fst, *, hfst: bool) -> str:
    """The text of a transducer from analyses to words."""
    fst, clusters = _clustered(generator)
    fst = (fst.invert() if hfst else minimized(pynini.arcmap(fst, map_type="rmweight"))).topsort()

    def symbol(label: int) -> str:
        text = clusters.get(label) or (chr(label) if label else "@0@")
        return text.replace(" ", "@_SPACE_@") if hfst else text

    def weight(value: object) -> str:
        return f"\t{float(str(value)):.6f}" if hfst else ""

    lines = []
    for state in fst.states():
        lines += [
            f"{state}\t{arc.nextstate}\t{symbol(arc.ilabel)}\t{symbol(arc.olabel)}{weight(arc.weight)}\n"
            for arc in fst.arcs(state)
        ]
        if float(fst.final(state)) != float("inf"):
            lines.append(f"{state}{weight(fst.final(state))}\n")
    return "".join(lines)


def _clustered(fst: Fst) -> tuple[Fst, dict[int, str]]:
    """The transducer with a new label for each letter that has marks, and what those labels stand for."""
    letters = sorted(set.union(*sides(fst)))
    marks = [letter for letter in letters if is_mark(letter)]
    if not marks:
        return fst, {}
    base, mark = any_of(letter for letter in letters if letter not in marks), any_of(marks)
    skip = pynini.cross(base | mark, "").closure()
    texts = pynini.project(fst, "input") | pynini.project(fst, "output")
    found = pynini.arcmap(texts @ (skip + base + mark.plus + skip).optimize(), map_type="rmweight")
    clusters = dict(
        enumerate(sorted(found.project("output").optimize().paths("utf8", "utf8").ostrings()), _FIRST_CLUSTER)
    )
    joins = (
        pynini.cross(spelled(text), spelled("a")).relabel_pairs(opairs=[(ord("a"), label)])
        for label, text in clusters.items()
    )
    join = pynini.union(base, *joins).closure().optimize()
    return minimized(pynini.invert(join) @ fst @ join), clusters
