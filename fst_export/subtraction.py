"""Taking some strings out of a transducer, without composing it with the complement of a list.

Only the states on the paths of those strings are copied. A copy stands for a state together with the ends of
the strings that may still follow, and leads back into the old transducer as soon as none can.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable
from functools import cache

import numpy as np

from fst_export.arcs import ARC, Arcs
from fst_export.automata import Fst

_Row = tuple[int, int, int, float, int]
_Place = tuple[int, frozenset[str]]


def without_outputs(fst: Fst, texts: Iterable[str]) -> Fst:
    """A transducer with no path that writes one of some texts."""
    return without_inputs(fst.inverted(), banned).inverted() if (banned := frozenset(texts)) else fst


def without_inputs(fst: Fst, texts: Iterable[str]) -> Fst:
    """A transducer with no path that reads one of some texts."""
    if not (banned := frozenset(texts)):
        return fst
    table = fst.table
    rows = table.rows.take(np.argsort(table.rows["source"], stable=True))
    bounds = np.searchsorted(rows["source"], np.arange(len(table.finals) + 1)).tolist()
    finals: list[float] = table.finals.tolist()

    @cache
    def leaving(state: int) -> dict[int, list[_Row]]:
        arcs = defaultdict(list)
        for row in rows[bounds[state] : bounds[state + 1]].tolist():
            arcs[row[1]].append(row)
        return dict(arcs)

    @cache
    def branches(rests: frozenset[str]) -> dict[int, frozenset[str]]:
        """What is left of some texts after each label. The empty label leaves them whole."""
        after = defaultdict(set)
        for rest in sorted(filter(None, rests)):
            after[ord(rest[0])].add(rest[1:])
        return {0: rests} | {label: frozenset(ends) for label, ends in after.items()}

    sources: dict[_Place, list[_Place]] = {(table.start, banned): []}
    for place in (reached := list(sources)):
        arcs = leaving(place[0])
        for label, rests in branches(place[1]).items():
            for row in arcs.get(label, ()):
                if (target := (row[4], rests)) not in sources:
                    sources[target] = []
                    reached.append(target)
                sources[target].append(place)
    copied = [(state, rests) for state, rests in reached if "" in rests and finals[state] != np.inf]
    if not copied:
        return fst
    numbers = {place: len(finals) + number for number, place in enumerate(copied)}
    for place in copied:
        for source in sources[place]:
            if source not in numbers:
                numbers[source] = len(finals) + len(numbers)
                copied.append(source)
    finals += [np.inf if "" in rests else finals[state] for state, rests in copied]
    added: list[_Row] = []

    @cache
    def elsewhere(state: int, labels: tuple[int, ...]) -> int | None:
        """A state with another's arcs but for those that read some labels. Many copies share it."""
        others = [row for label, own in leaving(state).items() if label not in labels for row in own]
        if not others:
            return None
        finals.append(np.inf)
        added.extend((len(finals) - 1, *row[1:]) for row in others)
        return len(finals) - 1

    for (state, rests), number in numbers.items():
        onward = {label: ends for label, ends in branches(rests).items() if label in leaving(state)}
        for label, ends in onward.items():
            added += [
                (number, *row[1:4], numbers.get((row[4], ends), row[4])) for row in leaving(state)[label]
            ]
        if (other := elsewhere(state, tuple(onward))) is not None:
            added.append((number, 0, 0, 0.0, other))
    arcs_now = np.concatenate([rows, np.array(added, ARC)])
    return Fst(Arcs(numbers[table.start, banned], np.array(finals, np.float32), arcs_now))
