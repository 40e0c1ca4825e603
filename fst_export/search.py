"""Lookup by composition, for when there are too many paths to follow them all: only the best are read."""

from __future__ import annotations

from fst_export.reading import Fst, pynini
from grammars.limits import MAX_RESULTS


def best_outputs(query: Fst, fst: Fst, beam: float | None = None) -> list[tuple[str, float]]:
    """The lightest distinct outputs with their weights, none more than `beam` above the best."""
    lattice = pynini.compose(query, fst).project("output")
    if not lattice.num_states():
        return []
    if beam is not None:
        lattice.prune(weight=beam)
    best = pynini.shortestpath(lattice.rmepsilon(), nshortest=MAX_RESULTS, unique=True, weight=beam)
    found = [(output, round(float(weight), 3)) for _, output, weight in best.paths("utf8", "utf8").items()]
    return sorted(found, key=lambda result: (result[1], result[0]))


def shortest_pairs(query: Fst, fst: Fst) -> list[tuple[str, str]]:
    """Inputs that the query allows with their outputs: all of them, or else the shortest."""
    lattice = pynini.compose(query, fst)
    if not lattice.num_states():
        return []
    for state in lattice.states():
        arcs = lattice.mutable_arcs(state)
        for arc in arcs:
            arc.weight = (arc.ilabel > 0) + (arc.olabel > 0)
            arcs.set_value(arc)
    # A pair that is in the grammar twice has two paths.
    paths = pynini.shortestpath(lattice, nshortest=4 * MAX_RESULTS).paths("utf8", "utf8")
    pairs = {(upper, lower) for upper, lower, _ in paths.items()}
    return sorted(pairs, key=lambda pair: (len(pair[0]) + len(pair[1]), pair))[:MAX_RESULTS]
