"""The words of a corpus grouped by lexeme, read off a grammar alone.

A word that several lexemes explain goes to one of them. A cell beats a suggested cell, and an approved
lexeme beats a proposed one. Among equals the likeliest reading wins: `casas` goes to the noun `casa` rather
than the verb `casar` when the noun's other forms are commoner, or verbs seldom end in `as`.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Hashable, Iterator, Mapping
from itertools import count
from typing import NamedTuple

import numpy as np

from grammars.matching import Matcher
from grammars.model import Grammar
from induction.arrays import Floats, Ints, highest, total, winners

ROUNDS = 5


class _Claim(NamedTuple):
    """One reading of one word, in numbers."""

    word: int
    lexeme: int
    cls: int
    standing: int
    confidence: float
    choices: list[int]
    """The cell and the affixes."""


def lexeme_groups(grammar: Grammar, words: Mapping[str, int]) -> list[list[str]]:
    """Every word exactly once. Groups, and the words in each, come commonest first."""
    claims = list(_claims(grammar, list(words)))
    owners = _owners(claims, 1 + np.log(np.array(list(words.values()), float).clip(1))) if claims else {}
    groups = defaultdict(list)
    for number, word in enumerate(words):
        groups[owners.get(number, -1 - number)].append(word)
    ordered = [sorted(group, key=lambda word: (-words[word], word)) for group in groups.values()]
    return sorted(ordered, key=lambda group: (-sum(words[word] for word in group), group[0]))


def _claims(grammar: Grammar, words: list[str]) -> Iterator[_Claim]:
    matcher = Matcher(words)
    numbers = {word: number for number, word in enumerate(words)}
    lexemes: dict[Hashable, int] = defaultdict(count().__next__)
    choices: dict[Hashable, int] = defaultdict(count().__next__)
    classes = [cls for cls in grammar.classes if cls.status != "rejected"]
    # A form that is kept whole belongs to the inflecting lexeme that has its lemma.
    homes = {
        x.lemma: (n, x.stem) for n, cls in list(enumerate(classes))[::-1] if cls.inflects for x in cls.listed
    }
    for place, cls in enumerate(classes):
        for regular, cells in ((True, cls.cells), (False, cls.suggested)):
            for reading in matcher.readings(grammar, cls, cells=cells):
                lexeme = reading.lexeme
                home = (place, lexeme.stem)
                if not cls.inflects and lexeme.stem != (lexeme.lemma,):
                    home = homes.get(lexeme.lemma, (place, (lexeme.lemma,)))
                affixes = [(slot.name, affix.form) for slot, affix in reading.before + reading.after]
                yield _Claim(
                    numbers[reading.word],
                    lexemes[home],
                    place,
                    2 * regular + (cls.status == "approved" and lexeme.status == "member"),
                    1.0 if lexeme.confidence is None else max(lexeme.confidence, 0.01),
                    [choices[place, choice] for choice in (reading.cell.template.literals, *affixes)],
                )


def _owners(claims: list[_Claim], weights: Floats) -> dict[int, int]:
    """The lexeme of each word that has one."""
    word, lexeme, cls, standing, confidence = (np.array(c) for c in list(zip(*claims, strict=True))[:5])
    chooser: Ints = np.repeat(np.arange(len(claims)), [len(claim.choices) for claim in claims])
    choice: Ints = np.array([choice for claim in claims for choice in claim.choices])
    _, pair = np.unique(lexeme * len(weights) + word, return_inverse=True)
    score = prior = confidence * (standing == highest(word, standing, len(weights))[word])
    for _ in range(ROUNDS):
        belief = score / total(word, score)[word]
        seen = belief * weights[word]
        others = np.maximum(total(lexeme, seen)[lexeme] - total(pair, seen)[pair], 0)
        shares = (total(choice, belief[chooser])[choice] + 0.1) / (total(cls, belief)[cls[chooser]] + 1)
        score = prior * (others + 0.1) ** 2.5 * np.exp(total(chooser, np.log(shares)))
    best = winners(word, score)
    return dict(zip(word[best].tolist(), lexeme[best].tolist(), strict=True))
