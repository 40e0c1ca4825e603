"""A grammar's glossed classes with their weights and their parser, for lookup and for the app."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cached_property
from itertools import islice

from grammars.forms import Reading
from grammars.model import Grammar
from grammars.scoring.inventory import glossed_classes
from grammars.scoring.parser import Parsed, Parser
from grammars.scoring.weights import Weights, estimate


class GlossedModel:
    """It needs no corpus, and does no work until it is asked."""

    def __init__(self, grammar: Grammar) -> None:
        self.grammar = grammar

    @cached_property
    def weights(self) -> Weights:
        return estimate(self.grammar, {}, classes=glossed_classes(self.grammar))

    @cached_property
    def _parser(self) -> Parser | None:
        return Parser(self.weights.morphs) if self.weights.morphs else None

    def parses(self, word: str, *, guessing: bool) -> list[Parsed]:
        return self._parser.parses(word, guessing=guessing) if self._parser else []

    def readings(self, word: str) -> Iterator[Reading]:
        """A word's best parses that are no guesses, best first, as forms of their lexemes."""
        for parsed in self.parses(word, guessing=False):
            if self.weights.morphs and parsed.stem and not parsed.is_guess:
                inflector = self.weights.morphs.inventory.inflectors[parsed.stem.cls.id]
                made = inflector.analyzed_as(parsed.stem.lexeme, parsed.analysis)
                yield from islice((reading for reading in made if reading.word == word), 1)
