"""A lexeme that is to blame takes another stem or class, or leaves its class and keeps only its words."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import replace

from grammars.forms import Inflector, Reading
from grammars.matching import Matcher
from grammars.model import Grammar, InflectionClass, Lexeme
from grammars.scoring.analogy import change_between, changed
from induction.analyze.analysis import Analysis
from induction.asking.predictions import Predictions, has_label, tags_of
from induction.build.leftovers import listed_words


def with_words_listed(grammar: Grammar, predictions: Predictions, strays: set[tuple[str, Lexeme]]) -> Grammar:
    """Take some lexemes out of their classes, and list the words that they had under their lemmas."""
    classes, words = dict[str, InflectionClass](), defaultdict[str | None, list[Analysis]](list)
    for cls in grammar.classes:
        gone = dict.fromkeys(x for x in cls.lexemes if (cls.id, x) in strays)
        for lexeme in gone:
            chance = lexeme.confidence or 0.0
            for form, (first, *_) in predictions.words[cls.id, lexeme.stem].items():
                tags = tags_of(first) if has_label(first) else ()
                words[cls.pos].append(Analysis(form, lexeme.lemma, cls.pos, tags, (), chance, chance, False))
        if not gone or len(gone) < len(cls.lexemes):
            classes[cls.id] = replace(cls, lexemes=tuple(x for x in cls.lexemes if x not in gone))
    for new in (cls for pos, own in words.items() for cls in listed_words(pos, own)):
        old = classes.get(new.id, new)
        lexemes = {x.key: x for x in (*new.lexemes, *old.lexemes)}
        cells = tuple(dict.fromkeys(old.cells + new.cells))
        classes[new.id] = replace(old, cells=cells, lexemes=tuple(lexemes.values()))
    return replace(grammar, classes=tuple(classes.values()))


def with_lexemes(grammar: Grammar, predictions: Predictions, refused: Iterable[Reading]) -> Grammar:
    """Give each lexeme that still makes a refused form another stem or class, if one fits."""
    forms: dict[tuple[str, Lexeme], set[str]] = defaultdict(set)
    for reading in (x for x in refused if not x.cls.decided):
        forms[reading.cls.id, reading.lexeme].add(reading.word)
    lexemes = {cls.id: {x.key: x for x in cls.lexemes} for cls in grammar.classes}
    for (name, old), bad in forms.items():
        cls, lexeme = grammar.get(name), lexemes[name][old.key]
        good = predictions.words[name, lexeme.stem]
        matcher = Matcher([*good, *bad])

        def made(cls: InflectionClass, lexeme: Lexeme, matcher: Matcher = matcher) -> list[Reading]:
            return list(matcher.readings(grammar, cls, [lexeme]))

        now = made(cls, lexeme)
        faults = [x for x in now if x.word in bad and x.cell.generates]
        shown = {(x.word, frozenset(x.tags)) for x in now if x.word in good and x.cell.generates}
        for other, new in _alternatives(grammar, cls, lexeme, faults, predictions.sounds.vowels):
            readings = made(other, new)
            is_free = other is cls or new.key not in lexemes[other.id]
            if is_free and bad.isdisjoint(x.word for x in readings):
                cells = {(x.word, frozenset(x.tags)) for x in readings}
                if shown <= cells if other is cls else {x.word for x in readings} >= good.keys():
                    if other is not cls:
                        del lexemes[name][old.key]
                    lexemes[other.id][new.key] = new
                    break
    classes = (replace(cls, lexemes=tuple(lexemes[cls.id].values())) for cls in grammar.classes)
    return replace(grammar, classes=tuple(classes))


def _alternatives(
    grammar: Grammar, cls: InflectionClass, lexeme: Lexeme, faults: list[Reading], vowels: frozenset[str]
) -> Iterator[tuple[InflectionClass, Lexeme]]:
    """What else a lexeme may be, likeliest first: with a stem that changes otherwise, or of another class."""
    if not faults:
        return
    if guessed := {x.cell.key for x in faults if x.core and x.core.stem is None}:
        yield cls, replace(lexeme, exceptions=tuple(x for x in lexeme.exceptions if x[0] not in guessed))
    for name in dict.fromkeys(x.cell.template.stem for x in faults if x.cell.template.stem):
        others = tuple(pair for pair in lexeme.stems if pair[0] != name)
        yield cls, replace(lexeme, stems=others)
        pairs = ((x.stem[0], dict(x.stems)[name][0]) for x in cls.lexemes if name in dict(x.stems))
        for change, count in Counter(change_between(*pair, vowels) for pair in pairs).most_common():
            if count > 1 and (stem := changed(lexeme.stem[0], change, vowels)):
                yield cls, replace(lexeme, stems=(*others, (name, (stem, *lexeme.stem[1:]))))
    if lexeme.confidence is None:
        return
    for other in grammar.classes:
        is_open = other is not cls and other.inflects and not other.decided and other.pos == cls.pos
        inflector, spelt = Inflector(grammar, other), grammar.orthography.normalize(lexeme.lemma)
        if is_open and (own := next(inflector.stems(other.citation, spelt), None)):
            yield other, Lexeme(lexeme.lemma, own, confidence=min(lexeme.confidence, 0.5), gloss=lexeme.gloss)
