"""The frame that a class's lexemes are cited in.

A headword should be a word that occurs, so the frame is one that many stems show. Among those, dictionaries
prefer the least marked, which is short and much used, or else a principal part: one that tells the class, as
`-ar` does and `-a` does not, and that others are built on, as `-ará` and `-aron` are on `-ar`.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Sequence
from math import log

from induction.analyze.text.parameters import Parameters
from induction.analyze.text.writing.lexicon import BARE, Entry, Frame


def citation(
    entries: Iterable[Entry],
    frames: Collection[Frame],
    counts: Sequence[float],
    everywhere: Callable[[Frame], float],
    parameters: Parameters,
) -> Frame:
    """One of `frames`. `counts` are the words' tokens, and `everywhere` the words with a frame's letters."""
    stems, shares = dict.fromkeys(frames, 0.1), defaultdict[Frame, float](float)
    for entry in (entry for entry in entries if len(entry.forms) > 1):
        tokens = sum(counts[word] for word, _ in entry.forms)
        for word, frame in (form for form in entry.forms if form.frame in stems):
            stems[frame] += 1
            shares[frame] += counts[word] / tokens
    outwards = {frame: ("".join(frame[0])[::-1], "".join(frame[1])) for frame in frames}
    used, short, telling, principal = parameters.citing

    def merit(frame: Frame) -> float:
        head, tail = outwards[frame]
        tells = min(1, stems[frame] / everywhere(frame))
        built = sum(x.startswith(head) and y.startswith(tail) for x, y in outwards.values())
        return (
            log(stems[frame])
            + used * log((shares[frame] + 0.1) / (stems[frame] + 1))
            - short * len(head + tail)
            + telling * log(tells) * (frame != BARE)
            + principal * tells * log(built)
        )

    return max(sorted(frames, key=lambda frame: -stems[frame])[: parameters.listable // 3], key=merit)
