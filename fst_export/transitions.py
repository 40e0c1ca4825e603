"""A file's transducer as lookup reads it: state by state, the first time that a word needs one."""

from __future__ import annotations

from collections.abc import Callable
from math import inf

from fst_export.openfst import FstFile
from grammars.errors import MorphError

END = ""
"""The letter that is read at the end of a word."""

ACCEPTED = -1
"""Where `END` leads from a final state."""

UNIT = 1000
"""Weights are whole numbers of thousandths, so that equal sums are equal."""

Move = tuple[int, str, int]
"""A target state, with the output and the weight on the way to it."""

Result = tuple[str, float]
"""An output, and how much more it weighs than the best one."""


def damaged(name: object) -> MorphError:
    return MorphError(f"{name} is cut short or damaged: run `morph-tui export` again.")


class Transitions(dict[int, dict[str | None, list[Move]]]):
    """Each state's moves, by the letter that they read, or None for those that read nothing.

    `fold` maps each letter of the file to the one that matches it.
    """

    def __init__(
        self, file: FstFile, name: object, inverted: bool = False, fold: Callable[[str], str] | None = None
    ) -> None:
        super().__init__({ACCEPTED: {}})
        self.file, self.name, self.inverted, self._fold = file, name, inverted, fold
        self.start = file.start if file.start >= 0 else ACCEPTED

    def __missing__(self, state: int) -> dict[str | None, list[Move]]:
        moves: dict[str | None, list[Move]] = {}
        try:
            for read, written, weight, target in self.file.arcs(state):
                if self.inverted:
                    read, written = written, read
                move = target, chr(written) if written else "", round(weight * UNIT) if weight else 0
                letter = (self._fold(chr(read)) if self._fold else chr(read)) if read else None
                if letter in moves:
                    moves[letter].append(move)
                else:
                    moves[letter] = [move]
            if (final := self.file.final(state)) != inf:
                moves[END] = [(ACCEPTED, "", round(final * UNIT))]
        except (IndexError, ValueError, OverflowError):
            raise damaged(self.name) from None
        self[state] = moves
        return moves
