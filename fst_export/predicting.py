"""The forms of a lemma that the lexicon lacks, from the grammar that travels in the generator."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import islice

from fst_export.orders import Orders
from grammars.forms import Inflector, Reading, refused_forms
from grammars.limits import MAX_RESULTS
from grammars.model import Grammar, Lexeme
from grammars.scoring.analogy import Analogies

_MOST_TRIED = 20 * MAX_RESULTS
"""Ways to fill a class's slots that are tried for one table."""


class Predictor:
    """Inflects a lemma in the likeliest class that has the cell."""

    def __init__(self, grammar: Grammar, orders: Orders) -> None:
        self._orders, self._refused = orders, refused_forms(grammar)
        self._inflectors = {cls.id: Inflector(grammar, cls) for cls in grammar.classes}
        self._analogies = analogies = Analogies(grammar, grammar.classes)
        self._lexemes = lru_cache(maxsize=1 << 10)(lambda lemma: list(analogies.lexemes(lemma)))
        self._listed = defaultdict(list)
        for cls in grammar.classes:
            for lexeme in cls.lexemes if cls.inflects else ():
                self._listed[lexeme.lemma].append((self._inflectors[cls.id], lexeme))
        self._missing = {
            (lexeme.lemma, tuple(sorted(self._inflectors[cls.id].tags_of(cell))))
            for cls in grammar.classes
            for lexeme in cls.lexemes
            for key, forms in lexeme.exceptions
            for cell in (() if forms else cls.cells)
            if cell.key == key
        }
        """The cells that a lexeme is said not to have."""

    def forms(self, lemma: str, tags: Sequence[str]) -> list[tuple[str, str]]:
        """The analyses and the words of a lemma with some tags, in any order."""
        if (lemma, tuple(sorted(tags))) in self._missing:
            return []
        for inflector, lexeme in self._as(lemma):
            if found := self._tagged(inflector, lexeme, tags):
                return [(reading.analysis, reading.word) for reading in found]
        for inflector, lexeme in self._as(lemma):
            if found := self._tagged(inflector, lexeme, self._analogies.like(inflector.cls, tags) or tags):
                return [("+".join((lemma, *tags)), reading.word) for reading in found]
        return []

    def _tagged(self, inflector: Inflector, lexeme: Lexeme, tags: Sequence[str]) -> list[Reading]:
        found = [x for x in inflector.tagged(lexeme, tags) if x.word not in self._refused]
        found = [reading for reading in found if reading.cell.generates] or found
        meant = self._orders.meant(tags, [reading.tags for reading in found])
        return [reading for reading, is_meant in zip(found, meant, strict=True) if is_meant]

    def table(self, lemma: str) -> list[tuple[str, str]]:
        """A lemma's table; of one with too many forms, those with the fewest affixes."""
        for inflector, lexeme in sorted(self._as(lemma), key=lambda pair: not pair[0].cls.inflects):
            cells = [cell for cell in inflector.cls.cells if cell.generates]
            places = (
                (cell, before, after)
                for count in range(len(inflector.cls.slots) + 1)
                for before, after in inflector.stacks(count)
                for cell in cells
                if cell.takes_slots
            )
            plain = [(cell, (), ()) for cell in cells if not cell.takes_slots]
            found = (
                x for at in (*plain, *islice(places, _MOST_TRIED)) for x in inflector.realize(lexeme, *at)
            )
            if table := list(islice((x for x in found if x.word not in self._refused), MAX_RESULTS)):
                return [(reading.analysis, reading.word) for reading in table]
        return []

    def _as(self, lemma: str) -> Iterator[tuple[Inflector, Lexeme]]:
        """The lexemes that a lemma is listed as, and then those that it might be."""
        yield from self._listed.get(lemma, ())
        yield from ((self._inflectors[cls.id], lexeme) for _, cls, lexeme in self._lexemes(lemma))
