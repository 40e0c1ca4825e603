"""Glossings of a word that is not listed, by the patterns of clitics, compounds and derivation."""

from __future__ import annotations

from collections.abc import Callable, Iterable

from grammars import leipzig
from grammars.decomposing import Decomposer, Part
from grammars.interlinear import Interlinear
from grammars.model import Grammar, Tags
from induction.glossing.choosing.readings import Read

_MOST = 4

Listed = Callable[[str], Iterable[tuple[str, str, str, Tags]]]
"""Gives the morph line, gloss line, lemma and tags of each analysis of a listed word, the likeliest first."""


class FormedReadings:
    """What a pattern gives is marked as a proposal until the pattern is approved."""

    def __init__(self, grammar: Grammar, listed: Listed) -> None:
        def parts(word: str) -> Iterable[Part]:
            for line, gloss, lemma, tags in listed(word):
                pieces = (tuple(leipzig.split(text)) for text in (line, gloss))
                yield Part(Interlinear(line, gloss, *pieces), lemma, tags)

        patterns = [pattern for pattern in grammar.formation.patterns if pattern.status != "rejected"]
        self._decompose = Decomposer(grammar, patterns, parts)

    def __call__(self, word: str) -> list[Read]:
        found: dict[tuple[str, str], Read] = {}
        for pattern, (lines, lemma, tags) in sorted(self._decompose(word), key=lambda x: x[0].status):
            source = "proposed" if pattern.status == "approved" else "unlabelled"
            found.setdefault(lines[:2], Read(lines.line, lines.gloss, lemma, tags, source, True))
        return list(found.values())[:_MOST]
