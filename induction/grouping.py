"""The words of a corpus grouped by lexeme, read off a grammar alone."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Mapping

from grammars.matching import Matcher
from grammars.model import Grammar


def lexeme_groups(grammar: Grammar, words: Mapping[str, int]) -> list[list[str]]:
    """Every word exactly once. Groups, and the words in each, come commonest first."""
    matcher = Matcher(words)
    forms: dict[tuple[bool, int, tuple[str, ...]], set[str]] = defaultdict(set)
    for number, cls in enumerate(grammar.classes):
        if cls.status != "rejected":
            for reading in matcher.readings(grammar, cls, cells=cls.cells + cls.suggested):
                forms[cls.status != "approved", number, reading.lexeme.stem].add(reading.word)
    free = set(words)
    groups = []
    for key in sorted(forms, key=lambda key: (key[0], -len(forms[key]), key)):
        if group := forms[key] & free:
            groups.append(group)
            free -= group
    groups += [{word} for word in free]
    ordered = [sorted(group, key=lambda word: (-words[word], word)) for group in groups]
    return sorted(ordered, key=lambda group: (-sum(words[word] for word in group), group[0]))
