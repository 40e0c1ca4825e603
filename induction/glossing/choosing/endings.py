"""The known affixes around an unknown stem, in a grammar's classes of cells.

A cut is the better the more of the word its affixes explain, the more of the class's stems end as this one
does, and the fewer cells and affixes the class had to choose from.
"""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from math import log
from operator import itemgetter

from grammars.forms import Chain, Inflector, Reading
from grammars.leipzig import UNKNOWN
from grammars.matching import Frames, changes_in, reducer
from grammars.model import Cell, Grammar, InflectionClass, Lexeme
from induction.glossing.choosing.unglossed import Support

_LETTER = 2.8
"""The cost, in nats, of each letter that is left to the stem."""
_SHORTEST, _LONGEST = 2, 60
_DECIDED = 2.0
_KEPT = 3
_TRIED = 8


class _Class:
    def __init__(self, grammar: Grammar, cls: InflectionClass) -> None:
        inflector = Inflector(grammar, cls)
        changes = changes_in(inflector.rewrites)
        self.frames, self.reduce = Frames(inflector, changes), reducer(changes)
        self.is_simple = not (changes or cls.slots)
        stems = [lexeme.stem[-1] for lexeme in cls.listed]
        self._last = Counter(stem[-1:] for stem in stems)
        self._spare = 0.3 + 0.02 * len(stems)
        self._score = _DECIDED * (cls.status == "approved" or bool(cls.pos)) - log(len(cls.cells)) * 0.6

    def score(self, stem: str, chain: Chain) -> float:
        chosen = sum(log(1 + len(slot.affixes)) for slot, _ in chain)
        return self._score + log(self._last[stem[-1]] + self._spare) - chosen - _LETTER * len(stem)


class Endings:
    def __init__(
        self, grammar: Grammar, classes: Sequence[InflectionClass], counts: Mapping[str, int]
    ) -> None:
        # A class of one lexeme is an irregular word, unless the grammar is a sketch that has only such.
        least = min(2, max((len(cls.listed) for cls in classes), default=0))
        inflecting = (cls for cls in classes if len(cls.listed) >= least and (cls.cells[1:] or cls.slots))
        own = [_Class(grammar, cls) for cls in inflecting]
        self._stacking = [each for each in own if not each.is_simple]
        self._cells: dict[tuple[str, str], list[tuple[_Class, Cell]]] = defaultdict(list)
        for each in (each for each in own if each.is_simple):
            for cell in each.frames.plain:
                self._cells[cell.template.prefix, cell.template.suffix].append((each, cell))
        self._heads = {head for head, _ in self._cells}
        self._support = Support(counts, self._cells.keys() | {("", "")})
        self._split = grammar.orthography.split
        self._bare = log(1 + 0.03 * sum(len(cls.listed) for cls in classes))

    def __call__(self, word: str) -> list[Reading]:
        """The best readings that are likelier than that the word is all stem."""
        if not (self._cells or self._stacking) or len(word) > _LONGEST:
            return []
        floor = self._bare - _LETTER * len(word) + self._support(word, word)
        cuts = sorted((cut for cut in self._cuts(word) if cut[0] > floor), key=itemgetter(0), reverse=True)
        found: list[Reading] = []
        for _, each, stem, cell, before, after in cuts[:_TRIED]:
            made = each.frames.inflector.realize(Lexeme("", (stem,), gloss=UNKNOWN), cell, before, after)
            found += [reading for reading in made if reading.word == word][:1]
            if len(found) == _KEPT:
                break
        return found

    def _cuts(self, word: str) -> Iterator[tuple[float, _Class, str, Cell, Chain, Chain]]:
        places = [0]
        for letter in self._split(word):
            places.append(places[-1] + len(letter))
        for n, start in enumerate(places):
            head = word[:start]
            stacking = [(x, x.reduce(head)) for x in self._stacking if x.frames.may_begin(x.reduce(head))]
            for end in (
                places[n + _SHORTEST : len(places) - (not start)] if stacking or head in self._heads else ()
            ):
                stem, tail = word[start:end], word[end:]
                options: list[tuple[_Class, Cell, Chain, Chain]]
                options = [(each, cell, (), ()) for each, cell in self._cells.get((head, tail), ())]
                options += [
                    (x, *found) for x, own in stacking for found in x.frames.around(own, x.reduce(tail), None)
                ]
                support = self._support(stem, word) if options else 0
                for each, cell, before, after in options:
                    yield each.score(stem, before + after) + support, each, stem, cell, before, after
