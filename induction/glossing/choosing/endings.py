"""The known affixes around an unknown stem, in a grammar's classes of cells.

The cuts are weighed as the exported guesser weighs them.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from operator import itemgetter

from grammars.forms import Chain, Inflector, Reading
from grammars.leipzig import UNKNOWN
from grammars.matching import Frames, changes_in, reducer, within
from grammars.model import Cell, Grammar, InflectionClass, Lexeme
from grammars.scoring.guesses import ClassModel

_SHORTEST, _LONGEST = 2, 60
_UNDECIDED = 2.0
"""What a class that is neither approved nor labelled weighs more, in nats."""
_KEPT = 3
_TRIED = 8


class _Class:
    def __init__(self, grammar: Grammar, cls: InflectionClass) -> None:
        inflector = Inflector(grammar, cls)
        changes = changes_in(inflector.rewrites)
        self.frames, self.reduce = Frames(inflector, changes), reducer(changes)
        self.is_simple = not (changes or cls.slots)
        self.cls = cls


class Endings:
    def __init__(self, grammar: Grammar, classes: Sequence[InflectionClass], model: ClassModel) -> None:
        self._model = model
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
        self._split = grammar.orthography.split

    def __call__(self, word: str) -> list[Reading]:
        """The best readings, unless it is likeliest that the word is all stem."""
        if not (self._cells or self._stacking) or len(word) > _LONGEST:
            return []
        cuts = sorted(self._cuts(word), key=itemgetter(0))
        if not cuts or cuts[0][2] == word:
            return []
        found: list[Reading] = []
        for _, each, stem, cell, before, after in cuts[:_TRIED]:
            made = each.frames.inflector.realize(
                Lexeme("", (stem,), gloss=UNKNOWN), cell, before, after, within(word, each.reduce)
            )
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
            for end in places[n + _SHORTEST :] if stacking or head in self._heads else ():
                stem, tail = word[start:end], word[end:]
                options: list[tuple[_Class, Cell, Chain, Chain]]
                options = [(each, cell, (), ()) for each, cell in self._cells.get((head, tail), ())]
                options += [
                    (x, *found) for x, own in stacking for found in x.frames.around(own, x.reduce(tail), None)
                ]
                for each, cell, before, after in options:
                    yield self._weight(each.cls, stem, cell, before + after), each, stem, cell, before, after

    def _weight(self, cls: InflectionClass, stem: str, cell: Cell, chain: Chain) -> float:
        weights = self._model.weights
        weight = self._model.stem(cls, (stem,)) + weights.cell(cls, cell)
        weight += sum(weights.affix(slot, affix) - weights.affix(slot, None) for slot, affix in chain)
        return weight + _UNDECIDED * (cls.status != "approved" and not cls.pos)
