"""The glosses that each morph has been given, for someone who is typing a word's gloss."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterator, Sequence

from grammars import leipzig
from grammars.leipzig import UNKNOWN
from grammars.model import Grammar

_SAMPLE = 1000
_GAP = re.compile(r"(?<![^-=~<>])\?+(?![^-=~<>])|\?\?\?")


def has_gaps(gloss: str) -> bool:
    """Whether a stem is unknown (`???`) or an affix has no label (`?`)."""
    return bool(_GAP.search(gloss))


def paired(morphs: str, gloss: str) -> Iterator[tuple[str, str]]:
    """Each morph of a word that has a gloss, with it."""
    forms, glosses = leipzig.split(morphs), leipzig.split(gloss)
    if len(forms) == len(glosses):
        yield from (
            (form, own) for form, own in zip(forms, glosses, strict=True) if own and not has_gaps(own)
        )


class Morphemes:
    """It looks a morph up when it is asked for, since a word has few and a grammar has thousands."""

    def __init__(self, grammar: Grammar) -> None:
        self._words = grammar.words
        self._glosses: dict[str, list[str]] = {}

    def glosses(self, morph: str) -> list[str]:
        """The commonest first."""
        if morph not in self._glosses:
            counts: Counter[str] = Counter()
            for word in [word for word in self._words if morph in word.morphs][:_SAMPLE]:
                counts.update({g: word.count for m, g in paired(word.morphs, word.gloss) if m == morph})
            self._glosses[morph] = [gloss for gloss, _ in counts.most_common()]
        return self._glosses[morph]

    def completions(self, morph: str, start: str) -> list[str]:
        """The glosses that start so: the morph's own, and then any in use."""
        others = [word.gloss for word in self._words if start in word.gloss][:_SAMPLE] if start else []
        counts = Counter(gloss for line in others for gloss in leipzig.split(line))
        offered = dict.fromkeys([*self.glosses(morph), *(gloss for gloss, _ in counts.most_common())])
        return [gloss for gloss in offered if gloss.startswith(start)]

    def draft(self, morphs: str, glossings: Sequence[tuple[str, str]]) -> str:
        """A gloss line for some morphs, from the word's ranked `glossings` where they have those morphs."""
        if gloss := next((gloss for own, gloss in glossings if own == morphs), None):
            return _GAP.sub(UNKNOWN, gloss)
        offered = dict(reversed([pair for glossing in glossings for pair in paired(*glossing)]))
        line, joint = "", ""
        for segment in leipzig.segments(morphs):
            gloss = leipzig.escape(
                offered.get(segment.text) or next(iter(self.glosses(segment.text)), UNKNOWN)
            )
            if segment.joint == "<>":
                joint += f"<{gloss}>"
            else:
                line, joint = line + segment.joint + joint + gloss, ""
        return line + joint
