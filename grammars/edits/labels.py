"""Renaming a tag or a gloss everywhere: in the classes, in what was taught, and in files taught later."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from typing import TypeVar

from grammars.edits.common import checked, clean, recast, united
from grammars.errors import MorphError
from grammars.lexicon import LexicalEntry
from grammars.model import APP, Affix, Cell, Decision, Example, Grammar, InflectionClass, Tags, Word
from grammars.statements import following
from grammars.statements.noting import noted, stamped
from grammars.statements.record import in_file_order

Labelled = TypeVar("Labelled", Cell, Affix)


class Renaming:
    """Some labels with their new names, in the order in which they were renamed."""

    def __init__(self, *pairs: tuple[str, str]) -> None:
        self.pairs = pairs

    @classmethod
    def of(cls, grammar: Grammar) -> Renaming:
        return cls(*((x.name, "".join(x.value)) for x in grammar.decisions if x.says == "renamed"))

    def tag(self, tag: str) -> str:
        for old, new in self.pairs:
            tag = new if tag == old else tag
        return tag

    def tags(self, tags: Tags) -> Tags:
        new = tuple(map(self.tag, tags))
        return tuple(dict.fromkeys(new)) if len(set(tags)) == len(tags) else new

    def gloss(self, line: str) -> str:
        for old, new in self.pairs:
            line = new if line == old else following.with_gloss(line, old, new, "-=~<>.:")
        return line

    def word(self, word: Word) -> Word:
        return replace(word, tags=self.tags(word.tags), gloss=self.gloss(word.gloss)) if self.pairs else word

    def example(self, example: Example) -> Example:
        return replace(
            example, gloss=self.gloss(example.gloss), former_gloss=self.gloss(example.former_gloss)
        )

    def entry(self, entry: LexicalEntry) -> LexicalEntry:
        senses = (replace(x, gloss=self.gloss(x.gloss), pos=self.tag(x.pos)) for x in entry.senses)
        return replace(entry, senses=tuple(senses)) if self.pairs else entry

    def decision(self, decision: Decision) -> Decision:
        change: Callable[[str], str] = {"gloss": self.gloss, "part_of_speech": self.tag}.get(
            decision.says, str
        )
        value = tuple(map(change, decision.value))
        return replace(decision, value=value, tags=self.tags(decision.tags), pos=self.tag(decision.pos))

    def labelled(self, thing: Labelled) -> Labelled:
        requires = tuple("|".join(self.tags(tuple(choices.split("|")))) for choices in thing.requires)
        tags, gloss, excludes = self.tags(thing.tags), self.gloss(thing.gloss), self.tags(thing.excludes)
        return replace(thing, tags=tags, gloss=gloss, requires=requires, excludes=excludes)

    def cls(self, cls: InflectionClass) -> InflectionClass:
        new = recast(cls, lambda cell: [self.labelled(cell)], suggested_too=True)
        lexemes = (replace(x, gloss=self.gloss(x.gloss), features=self.tags(x.features)) for x in new.lexemes)
        new = replace(
            new, pos=cls.pos and self.tag(cls.pos), lexemes=united((), lexemes, lambda both, _: both)
        )
        return cls if new == cls else new


def rename_label(grammar: Grammar, old: str, new: str) -> Grammar:
    """Call a tag, a part of speech or a gloss something else. If that name is in use, the two become one."""
    old, new = clean(old), clean(new)
    if not new or ";" in new:
        raise MorphError("Type one tag or gloss, such as PL.")
    before = noted(grammar)
    after = renamed(before, Renaming((old, new)))
    if after == before:
        if old == new:
            return grammar
        raise MorphError(f"Nothing in the grammar is labelled {old}.")
    decision = Decision("label", old, "renamed", (new,), sources=(APP,))
    return checked(before, replace(after, decisions=(*after.decisions, decision)))


def renamed(grammar: Grammar, names: Renaming) -> Grammar:
    if not names.pairs:
        return grammar

    def affixes(old: tuple[Affix, ...]) -> tuple[Affix, ...]:
        return tuple(dict.fromkeys(map(names.labelled, old)))

    superseded = (names.word(x) if isinstance(x, Word) else x for x in grammar.superseded)
    return stamped(
        replace(
            grammar,
            classes=tuple(map(names.cls, grammar.classes)),
            slots=tuple(
                replace(x, affixes=affixes(x.affixes), suggested=affixes(x.suggested)) for x in grammar.slots
            ),
            words=following.united(map(names.word, grammar.words)),
            examples=tuple(map(names.example, grammar.examples)),
            decisions=tuple(map(names.decision, grammar.decisions)),
            formation=grammar.formation.renamed(names.tags),
            superseded=in_file_order(superseded),
            entries=tuple(map(names.entry, grammar.entries)),
        )
    )
