"""The frame that a class's lexemes are cited in.

A headword should be a word that occurs, so the frame is one that many stems show. Among those, dictionaries
prefer the least marked: a short one, one that others are built on, as `-ará` and `-aron` are on `-ar`, and one
that tells the class, as `-ar` does and `-a` does not.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping, Sequence
from math import log

from induction.default.parameters import Parameters
from induction.default.writing.lexicon import Frame


def citation(
    stems: Mapping[Frame, float],
    tokens: Mapping[Frame, float],
    everywhere: Mapping[Frame, float],
    parameters: Parameters,
) -> Frame:
    """`stems` says how many of the class's stems show each frame, and `everywhere` how many words have it."""
    outwards = {frame: ("".join(frame[0])[::-1], "".join(frame[1])) for frame in stems}
    a, b, c, d, e = parameters.cite

    def merit(frame: Frame) -> float:
        head, tail = outwards[frame]
        built = sum(
            stems[other] for other, (x, y) in outwards.items() if x.startswith(head) and y.startswith(tail)
        )
        return (
            a * log(stems[frame])
            + b * log(tokens[frame] / stems[frame])
            + c * log(built / stems[frame])
            + d * log(stems[frame] / everywhere(frame))
            - e * len(head + tail)
        )

    return max(sorted(stems, key=lambda frame: -stems[frame])[:12], key=merit)
