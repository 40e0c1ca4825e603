"""The analyses that a person gave, as a method can hold them fixed."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import accumulate

from grammars import leipzig
from grammars.model import Grammar


@dataclass(frozen=True)
class Given:
    """A word's analysis, as offsets into it."""

    stem: tuple[int, int]
    cuts: tuple[int, ...]
    """All of them, in order, with those at the stem's ends."""

    def in_letters(self, letters: Sequence[str]) -> Given | None:
        """The same by letters in place of characters, unless it cuts a letter in two."""
        places = {offset: place for place, offset in enumerate(accumulate(map(len, letters), initial=0))}
        if not places.keys() >= {*self.stem, *self.cuts}:
            return None
        return Given((places[self.stem[0]], places[self.stem[1]]), tuple(places[cut] for cut in self.cuts))


def given_analyses(grammar: Grammar) -> dict[str, Given]:
    """The taught words whose morphs spell them, each by its commonest analysis.

    The stem is the longest morph that the lemma holds: `habl` in `habl-aba-n`, for `hablar`.
    """
    normal, found = grammar.orthography.normalize, dict[str, Given]()
    for word in sorted((word for word in grammar.words if word.morphs), key=lambda word: word.count):
        morphs = [
            morph for morph in (normal(leipzig.letters(x)) for x in leipzig.split(word.morphs)) if morph
        ]
        lemma, form = normal(word.lemma), normal(word.form)
        if "".join(morphs) == form and (root := max((x for x in morphs if x in lemma), key=len, default="")):
            ends, place = list(accumulate(map(len, morphs), initial=0)), morphs.index(root)
            found[form] = Given((ends[place], ends[place + 1]), tuple(ends[1:-1]))
    return found
