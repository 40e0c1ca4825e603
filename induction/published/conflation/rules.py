"""The rules that a conflation grammar holds, read back from its lexemes.

The lexeme `carr` with the cells `~y` and `~ies` is one pair for the rule `~ies` ⇔ `~y`. Letters that the two
words share count as stem, so `habl` with `~a` and `~ar` is a pair for `~r` ⇔ `~`.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Container, Iterator
from itertools import combinations
from typing import NamedTuple

from grammars.forms import Inflector
from grammars.model import Grammar
from grammars.template import Template
from induction.letters import Letters
from induction.published.conflation.classes import METHOD
from induction.published.conflation.shapes import shared_stem

_EXAMPLES = 3


class ConflationRule(NamedTuple):
    one: Template
    other: Template
    pairs: int
    examples: tuple[tuple[str, str], ...]
    """A few pairs of words, in `one` and in `other`."""

    def __str__(self) -> str:
        return f"{self.one.shape} <-> {self.other.shape}"


def conflation_rules(grammar: Grammar, vocabulary: Container[str] | None = None) -> list[ConflationRule]:
    """The rules of the conflation classes that are not rejected, those with the most pairs first.

    Given the corpus's words, it counts the pairs that occur, in suggested cells too. Without them it counts
    the pairs that the cells predict.
    """
    tables = list(_tables(grammar, vocabulary))
    letters = Letters(grammar.orthography, (word for words in tables for word in words))
    found: dict[tuple[Template, ...], dict[tuple[str, str], None]] = defaultdict(dict)
    for words in tables:
        for pair in combinations(sorted(words, key=lambda word: (-len(word), word)), 2):
            coded = [letters.coded[word] for word in pair]
            if stem := shared_stem(*coded):
                rule = [Template.around(*map(letters.decode, word.partition(stem)[::2])) for word in coded]
                found[tuple(rule)][pair] = None
    rules = [
        ConflationRule(one, other, len(pairs), tuple(pairs)[:_EXAMPLES])
        for (one, other), pairs in found.items()
    ]
    return sorted(rules, key=lambda rule: (-rule.pairs, rule.one, rule.other))


def _tables(grammar: Grammar, vocabulary: Container[str] | None) -> Iterator[set[str]]:
    for cls in grammar.classes:
        if cls.method == METHOD and cls.status != "rejected":
            inflector = Inflector(grammar, cls)
            cells = cls.cells if vocabulary is None else cls.cells + cls.suggested
            for lexeme in cls.listed:
                forms = (form for cell in cells for form in inflector.forms(lexeme, cell))
                yield {form for form in forms if vocabulary is None or form in vocabulary}
