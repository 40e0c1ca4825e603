"""Looking things up in a grammar as it stands, with no export."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import islice

from grammars.forms import Chain, Inflector, Reading, affix_tags, cell_tags
from grammars.limits import MAX_RESULTS
from grammars.matching import Matcher
from grammars.model import Grammar, InflectionClass, Lexeme, Slot
from grammars.template import BOUNDARY


def _live(grammar: Grammar) -> list[InflectionClass]:
    return sorted(
        (c for c in grammar.classes if c.status != "rejected"), key=lambda c: c.status != "approved"
    )


def analyze(grammar: Grammar, typed: str) -> list[Reading]:
    """The readings of a word in every class that is not rejected, approved ones first."""
    spelling = grammar.orthography
    folded = spelling.normalize(typed)
    matcher = Matcher({spelling.tidy(typed), folded, folded.capitalize()})
    readings = (
        reading
        for cls in _live(grammar)
        for reading in matcher.readings(grammar, cls, _near(grammar, cls, folded))
    )
    found = list(islice(readings, MAX_RESULTS))
    return sorted(found, key=lambda r: (r.cls.status != "approved", len(r.before + r.after)))


def _near(grammar: Grammar, cls: InflectionClass, word: str) -> list[Lexeme]:
    """The lexemes that might have a word: irregular ones, and those whose letters it has."""
    changed = "".join(old for rewrite in grammar.rewrites_for(cls) for old, _ in rewrite.changes)
    letters = set(word + word.upper() + word.title() + changed + "Iİ")
    return [x for x in cls.listed if x.exceptions or letters.issuperset(x.stem[0])]


def _take(slots: tuple[Slot, ...], text: str) -> Iterator[tuple[Chain, str]]:
    """Each way to read affixes' tags, each followed by `+`, off the start of some text."""
    if not slots:
        yield (), text
        return
    slot, rest = slots[0], slots[1:]
    if not slot.required:
        yield from _take(rest, text)
    for affix in slot.affixes:
        tags = "".join(tag + "+" for tag in affix_tags(slot, affix))
        if text.startswith(tags):
            yield from ((((slot, affix), *chain), left) for chain, left in _take(rest, text[len(tags) :]))


def generate(grammar: Grammar, analysis: str) -> list[Reading]:
    """The forms with an analysis. A bare lemma gives its table."""
    found: list[Reading] = []
    for cls in _live(grammar):
        inflector = Inflector(grammar, cls)
        for lexeme in (lexeme for lexeme in cls.listed if lexeme.lemma in analysis):
            table = (
                inflector.readings(lexeme)
                if lexeme.lemma == analysis
                else _forms(inflector, lexeme, analysis)
            )
            found += islice(table, MAX_RESULTS - len(found))
    return found


def _forms(inflector: Inflector, lexeme: Lexeme, analysis: str) -> Iterator[Reading]:
    for cell in inflector.cls.cells:
        middle = "+".join((lexeme.lemma, *cell_tags(inflector.cls, cell), ""))
        for before, rest in _take(inflector.before if cell.takes_slots else (), analysis + "+"):
            if not rest.startswith(middle):
                continue
            for after, left in _take(inflector.after if cell.takes_slots else (), rest[len(middle) :]):
                for core in () if left else inflector.cores(lexeme, cell):
                    marked = inflector.spell(core, before, after)
                    yield Reading(
                        marked.replace(BOUNDARY, ""), inflector.cls, lexeme, cell, marked, before, after
                    )
