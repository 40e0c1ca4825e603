"""What the steps of an approval share: the rule, the corpus's words by lexeme, and moving a lexeme."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace

from grammars.edits.common import lemma_of, rekeyed
from grammars.forms import Inflector, Reading
from grammars.model import Grammar, InflectionClass, Lexeme, Stem
from grammars.spelling import Rewrite
from induction.build.alternations.reading import Reader, might_apply


class Attested(Reader):
    """The corpus as seen while one rule is being approved."""

    def __init__(self, counts: Mapping[str, int], rewrite: Rewrite) -> None:
        super().__init__(counts)
        self.rewrite = rewrite

    def governed(self, grammar: Grammar) -> Iterator[InflectionClass]:
        """The classes that the rule applies to."""
        classes = (cls for cls in grammar.classes if cls.status != "rejected")
        return (cls for cls in classes if self.rewrite in grammar.rewrites_for(cls))

    def without(self, grammar: Grammar) -> Grammar:
        return replace(grammar, rules=tuple(rule for rule in grammar.rules if rule.rewrite != self.rewrite))

    def touched(self, grammar: Grammar, cls: InflectionClass, lexemes: Iterable[Lexeme]) -> list[Lexeme]:
        """Those of some lexemes that may have a form that the rule changes."""
        if cls.slots:
            return list(lexemes)
        rewrites = grammar.rewrites_for(cls)
        ruled = might_apply(
            (rewrite, grammar.sets) for rewrite in rewrites[: rewrites.index(self.rewrite) + 1]
        )
        now, before = Inflector(grammar, cls).spell, Inflector(self.without(grammar), cls).spell
        fills = [cell.template.marked.fill for cell in cls.cells]
        return [
            lexeme
            for lexeme in lexemes
            if any(now(core) != before(core) for core in filter(ruled, [fill(lexeme.stem) for fill in fills]))
        ]

    def near(
        self, grammar: Grammar, cls: InflectionClass, lexemes: Iterable[Lexeme], words: Iterable[str]
    ) -> list[Lexeme]:
        """Those of some lexemes that may have one of some words, going by how the words begin."""
        if Inflector(grammar, cls).before or any(cell.template.prefix for cell in cls.cells):
            return list(lexemes)
        starts = {word[:end] for word in words for end in range(len(word) + 1)}
        return [x for x in lexemes if x.exceptions or x.stem[0][: max(2, len(x.stem[0]) - 2)] in starts]

    def words(
        self, grammar: Grammar, cls: InflectionClass, lexemes: Iterable[Lexeme] | None = None
    ) -> defaultdict[Stem, set[str]]:
        words = defaultdict(set)
        for reading in self.readings(grammar, cls, lexemes):
            words[reading.lexeme.stem].add(reading.word)
        return words

    def respelled(self, grammar: Grammar, cls: InflectionClass, lexemes: Iterable[Lexeme]) -> set[Stem]:
        """The stems of the lexemes that owe a word of the corpus to the rule."""
        plain = Inflector(self.without(grammar), cls)
        return {
            reading.lexeme.stem
            for reading in self.readings(grammar, cls, self.touched(grammar, cls, lexemes))
            if reading.word not in spellings(plain, reading)
        }


def origins(affix: str, rewrites: Sequence[Rewrite]) -> list[str]:
    """The affix, and what it may have been before some rules exchanged its letters, least changed first."""
    found = [affix]
    for rewrite in reversed(rewrites):
        exchanges = {new: old for old, new in rewrite.changes if old and new}
        if exchanges:
            pattern = re.compile("|".join(map(re.escape, exchanges)))
            found += [pattern.sub(lambda match: exchanges[match[0]], each) for each in found]  # noqa: B023
            found = list(dict.fromkeys(found))
    return found


def spellings(inflector: Inflector, reading: Reading) -> list[str]:
    """How an inflector spells the form that a reading stands for."""
    return [
        each.word for each in inflector.realize(reading.lexeme, reading.cell, reading.before, reading.after)
    ]


def moved(
    lexeme: Lexeme, stem: Stem, old: Inflector, new: Inflector, keys: Mapping[str, list[str]]
) -> Lexeme:
    """A lexeme with a new stem, perhaps in a new class, without the exceptions that have become regular."""
    regular = Lexeme(lexeme.lemma, stem)
    result = rekeyed(replace(lexeme, stem=stem), keys)
    if result.exceptions:
        forms = {cell.key: new.forms(regular, cell) for cell in new.cls.cells}
        result = replace(result, exceptions=tuple(x for x in result.exceptions if forms.get(x[0]) != x[1]))
    chosen_by_hand = lexeme.lemma != lemma_of(old, lexeme)
    return result if chosen_by_hand else replace(result, lemma=lemma_of(new, result))
