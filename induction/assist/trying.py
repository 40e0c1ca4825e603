"""Looking things up in a grammar as it stands, with no export."""

from __future__ import annotations

from itertools import islice

from grammars.forms import Inflector, Reading, word_reading
from grammars.limits import MAX_RESULTS
from grammars.matching import Matcher
from grammars.model import Grammar, InflectionClass, Lexeme
from grammars.morphs import METHOD
from grammars.scoring.glossed import GlossedModel

_last: list[GlossedModel] = []


def _live(grammar: Grammar) -> list[InflectionClass]:
    return sorted(
        (c for c in grammar.classes if c.status != "rejected"), key=lambda c: c.status != "approved"
    )


def _glossed(grammar: Grammar) -> GlossedModel:
    """The parser that `analyze` and `gloss` use. It is kept until the grammar changes."""
    if not (_last and _last[0].grammar is grammar):
        _last[:] = [GlossedModel(grammar)]
    return _last[0]


def analyze(grammar: Grammar, typed: str) -> list[Reading]:
    """The readings of a word as a whole word and in every class that is not rejected, approved ones first."""
    spelling = grammar.orthography
    folded = spelling.normalize(typed)
    matcher = Matcher({spelling.tidy(typed), folded, folded.capitalize()})
    readings = (
        reading
        for cls in _live(grammar)
        if cls.method != METHOD or grammar.rewrites_for(cls)
        for reading in matcher.readings(grammar, cls, _near(grammar, cls, folded))
    )
    found = list(islice(readings, MAX_RESULTS))
    whole = [word_reading(word) for word in grammar.words if word.form in matcher.words]
    glossed = [x for x in _glossed(grammar).readings(folded) if not grammar.rewrites_for(x.cls)]
    return (
        whole + glossed + sorted(found, key=lambda r: (r.cls.status != "approved", len(r.before + r.after)))
    )


def _near(grammar: Grammar, cls: InflectionClass, word: str) -> list[Lexeme]:
    """The lexemes that might have a word: irregular ones, and those whose letters it has."""
    changed = "".join(old for rewrite in grammar.rewrites_for(cls) for old, _ in rewrite.changes)
    letters = set(word + word.upper() + word.title() + changed + "Iİ")
    return [x for x in cls.listed if x.exceptions or x.stems or x.variants or letters.issuperset(x.stem[0])]


def generate(grammar: Grammar, analysis: str) -> list[Reading]:
    """The forms with an analysis. A bare lemma gives its table."""
    whole = (word_reading(word) for word in grammar.words if word.lemma in analysis)
    found = [reading for reading in whole if analysis in (reading.analysis, reading.lexeme.lemma)][
        :MAX_RESULTS
    ]
    for cls in _live(grammar):
        inflector = Inflector(grammar, cls)
        for lexeme in (lexeme for lexeme in cls.listed if lexeme.lemma in analysis):
            bare = lexeme.lemma == analysis
            table = inflector.readings(lexeme) if bare else inflector.analyzed_as(lexeme, analysis)
            found += islice(table, MAX_RESULTS - len(found))
    return found
