"""Forms with their copying and infixing undone, and a mark left where it was.

Against the lemma `sulat`, Tagalog `sumusulat` is `sulat` after the mark for `copy C?V|infix um after C?`, and
`bumabasa` is `basa` after the same mark. A mark is one character, so to alignment, to the predictors and to
analogy it is an affix like any other. It is spelled out again in whatever they predict.
"""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import accumulate
from typing import NamedTuple

from grammars.processes import Alphabet, Process, apply, undo
from induction.published.paradigms.table import Table

Steps = tuple[Process, ...]
"""The processes of one template, in order."""

SHORTEST, TRIMMED = 2, 6
"""A stem has so many of the lemma's letters at least, and lacks so many at each end at most."""
_STEP = 0.4
"""What a process costs, in letters. It is worth using even where it accounts for only one."""
_MARKS = 0xF0000
"""Private-use characters, two for each sequence of steps: one before the stem and one after it."""
_MARK = re.compile("[\U000f0000-\U000f0fff]")


class Parse(NamedTuple):
    """A form as a piece of its lemma, put through some steps and between two affixes."""

    prefix: str
    steps: Steps
    stem: str
    suffix: str
    cost: float
    """The letters of the form and of the lemma that are left unexplained, and the cost of the steps."""


class Marking:
    """With no `steps`, it leaves every word as it is."""

    def __init__(self, alphabet: Alphabet, steps: Sequence[Steps] = (), cited: Sequence[Steps] = ()) -> None:
        """`cited` are the steps that lemmas have themselves been through, as `sumulat` has."""
        self.alphabet, self.steps, self.cited = alphabet, tuple(steps), tuple(cited)
        self._shapes = lru_cache(maxsize=1 << 10)(self._shapes_of)
        self.made = lru_cache(maxsize=1 << 15)(self._made)

    def _made(self, steps: Steps, stem: str) -> str | None:
        """A stem after some steps, if it has the letters for them."""
        pieces = apply(steps, stem, self.alphabet) if steps else ((stem, 0),)
        return (pieces and "".join(text for text, _ in pieces)) or None

    def base(self, lemma: str) -> tuple[Steps, str]:
        """The steps in a lemma, and the lemma without them."""
        undone = ((steps, stem) for steps in self.cited for stem in undo(steps, lemma, self.alphabet))
        return next((one for one in undone if len(one[1]) >= SHORTEST), ((), lemma))

    def _shapes_of(self, base: str) -> list[tuple[float, str, Steps, str]]:
        """What the steps make of each piece of a lemma, those that would explain most first."""
        found = [
            (_STEP * len(steps) - len(made) - len(stem), made, steps, stem)
            for stem in pieces_of(self.alphabet.split(base))
            for steps in ((), *self.steps)
            if (made := self.made(steps, stem))
        ]
        return sorted(found, key=lambda one: one[0])

    def parse(self, lemma: str, form: str) -> Parse:
        """The cheapest account of a form. One that shares no stem with its lemma is all suffix."""
        base = self.base(lemma)[1]
        for saving, made, steps, stem in self._shapes(base):
            if made in form:
                prefix, _, suffix = form.partition(made)
                return Parse(prefix, steps, stem, suffix, len(form) + len(base) + saving)
        return Parse("", (), "", form, len(form) + len(base))

    def marked(self, table: Table) -> Table:
        if not self.steps:
            return table
        steps, base = self.base(table.lemma)
        forms = {
            tags: tuple(self._written(form, self.parse(table.lemma, form)) for form in forms)
            for tags, forms in table.forms.items()
        }
        return Table(self._written(table.lemma, Parse("", steps, base, "", 0)), forms, table.pos)

    def _written(self, form: str, parse: Parse) -> str:
        """The stem has a mark at each end that the steps work on."""
        if not parse.steps:
            return form
        mark = _MARKS + 2 * self.steps.index(parse.steps)
        opening = chr(mark) * any(not step.last or not step.skeleton for step in parse.steps)
        closing = chr(mark + 1) * any(step.last for step in parse.steps)
        written = parse.prefix + opening + parse.stem + closing + parse.suffix
        return written if self.spelled(written) == form else form

    def spelled(self, word: str) -> str:
        """The reverse of marking. A mark that finds nothing to work on is dropped."""
        if not self.steps or not (marks := list(_MARK.finditer(word))):
            return word
        number, closes = divmod(ord(marks[0][0]) - _MARKS, 2)
        if number >= len(self.steps):
            return word
        start = 0 if closes else marks[0].start()
        end = next((mark.start() for mark in marks if (ord(mark[0]) - _MARKS) % 2), len(word))
        prefix, stem, suffix = (_MARK.sub("", x) for x in (word[:start], word[start:end], word[end:]))
        return prefix + (self.made(self.steps[number], stem) or stem) + suffix


def pieces_of(letters: Sequence[str]) -> Iterator[str]:
    """The runs of a lemma's letters that could be its stem."""
    word, cuts = "".join(letters), [0, *accumulate(map(len, letters))]
    for start in range(min(TRIMMED + 1, len(letters))):
        for end in range(len(letters), max(start + SHORTEST, len(letters) - TRIMMED) - 1, -1):
            yield word[cuts[start] : cuts[end]]
