"""The affixes that many of a class's stems take but that are not its inflection, for a person to judge.

They are mostly derivation, such as `-ación`, and now and then a cell that the corpus spreads unevenly.
"""

from __future__ import annotations

from bisect import bisect_left
from collections import Counter
from collections.abc import Callable, Collection, Sequence

from induction.analyze.text.parameters import Parameters
from induction.analyze.text.writing.lexicon import Entry, Frame

_SHORTEST = 3
"""A shorter stem begins many words by accident."""


class Suggester:
    def __init__(
        self, words: Sequence[str], everywhere: Callable[[Frame], float], parameters: Parameters
    ) -> None:
        self._words = words
        self._outwards: dict[int, list[str]] = {}
        self._everywhere, self._parameters = everywhere, parameters

    def __call__(self, entries: Sequence[Entry], cells: Collection[Frame]) -> list[Frame]:
        """The commonest first. Each is on many of the stems, or else mostly on these stems."""
        parameters = self._parameters
        stems = [x.stem for x in entries if len(x.forms) > 1 and len(x.stem) >= _SHORTEST]
        taken = {("".join(before), "".join(after)) for before, after in cells}
        found: Counter[Frame] = Counter()
        for side, step in enumerate((-1, 1)):
            if any(frame[side] for frame in cells):
                for affix, count in self._affixes(side, [stem[::step] for stem in stems]).items():
                    if (("", affix) if side else (affix[::-1], "")) not in taken:
                        found[((), (affix,)) if side else ((affix[::-1],), ())] = count
        return [
            frame
            for frame, count in found.most_common(parameters.listable)
            if count > max(2, parameters.mutual * len(stems) / 2)
            and count > parameters.absent * min(len(stems), self._everywhere(frame))
        ]

    def _affixes(self, side: int, stems: list[str]) -> Counter[str]:
        """Stems and affixes read outwards."""
        if side not in self._outwards:
            self._outwards[side] = sorted(self._words if side else [word[::-1] for word in self._words])
        words, longest = self._outwards[side], self._parameters.longest_morph
        return Counter(
            word[len(stem) :]
            for stem in stems
            for word in words[bisect_left(words, stem) : bisect_left(words, stem + "\U0010ffff")]
            if 0 < len(word) - len(stem) <= longest
        )
