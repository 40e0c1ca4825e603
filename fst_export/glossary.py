"""The morphs and glosses of an analysis, from a packed copy of the grammar that travels in the analyzer.

The arcs hold lemmas and tags alone, so that any tool can read them. The rest is asked of `grammars.forms`.
"""

from __future__ import annotations

import base64
import zlib
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property
from itertools import chain, islice

from grammars import leipzig
from grammars.errors import MorphError
from grammars.file import dumps, loads
from grammars.forms import Inflector, Reading, cell_tags, word_reading
from grammars.interlinear import Interlinear, interlinear
from grammars.model import Cell, Grammar, Lexeme, Stem, Verdict, Word

_MOST_STEMS = 20
"""Ways to cut a guessed lemma into a stem of several parts that are tried."""

_BLANK = "\U000f0000"
"""Stands for each part of any stem."""


def packed(grammar: Grammar) -> str:
    """What is exported of a grammar, as ASCII. It is empty for a grammar that could not be saved."""
    classes = tuple(
        replace(cls, lexemes=cls.members, suggested=(), extends=None, note="") for cls in grammar.approved
    )
    ids = {cls.id for cls in classes}
    rules = tuple(
        replace(rule, classes=tuple(name for name in rule.classes if name in ids))
        for rule in grammar.rules
        if rule.status == "approved" and (not rule.classes or not ids.isdisjoint(rule.classes))
    )
    kept = Grammar(
        classes,
        tuple(replace(slot, suggested=()) for slot in grammar.slots),
        rules,
        grammar.sets,
        grammar.orthography,
        words=tuple(Word(x.form, x.lemma, x.tags, x.morphs, x.gloss, x.count) for x in grammar.words),
        verdicts=tuple(Verdict(form, False) for form in sorted(grammar.nonwords)),
    )
    try:
        return base64.b64encode(zlib.compress(dumps(kept).encode(), 1)).decode()
    except MorphError:
        return ""


def unpacked(packed: str) -> Grammar:
    try:
        return loads(zlib.decompress(base64.b64decode(packed)).decode()) if packed else Grammar()
    except (ValueError, zlib.error):
        raise MorphError("The analyzer's glosses are damaged: run `morph-tui export` again.") from None


class Glossary:
    """Explains the analyses of one analyzer. With no packed grammar, each word is one morph."""

    def __init__(self, packed: str) -> None:
        self._grammar = unpacked(packed)
        self._inflectors = [Inflector(self._grammar, cls) for cls in self._grammar.classes]
        self._models: dict[tuple[Inflector, int], tuple[Interlinear, str]] = {}
        self._words = defaultdict(list)
        for word in self._grammar.words:
            self._words[word.lemma].append(word)
        self._lexemes = defaultdict(list)
        for inflector in self._inflectors:
            for lexeme in inflector.cls.lexemes:
                self._lexemes[lexeme.lemma].append((inflector, lexeme))

    def explain(self, word: str, analysis: str, lemma: str, *, guess: bool = False) -> list[Interlinear]:
        """How a word with an analysis (without `+Guess`) is glossed: once, or once for each homonym."""
        fold = self._grammar.orthography.normalize
        usual = fold(word)
        whole = Interlinear(word, lemma, (word,), (lemma,))
        if guess:
            irregular = (x for x in self._listed(analysis, lemma) if x.guessed and fold(x.word) == usual)
            return [next(chain(map(interlinear, irregular), self._guessed(usual, analysis, lemma)), whole)]
        readings = [x for x in self._listed(analysis, lemma) if fold(x.word) == usual]
        # A whole word that was given with no morphs or gloss is better explained by a class, if one has it.
        told = [x for x in readings if not x.whole or x.whole.morphs or x.whole.gloss] or readings
        told = [x for x in told if x.whole] or told
        return list(dict.fromkeys(map(interlinear, told))) or [whole]

    def _listed(self, analysis: str, lemma: str) -> Iterator[Reading]:
        yield from (x for x in map(word_reading, self._words.get(lemma, ())) if x.analysis == analysis)
        for inflector, lexeme in self._lexemes.get(lemma, ()):
            yield from inflector.analyzed_as(lexeme, analysis)

    @cached_property
    def _by_tags(self) -> dict[str, dict[Inflector, list[Cell]]]:
        """The cells that have some tags, those of the largest class first."""
        found: dict[str, dict[Inflector, list[Cell]]] = defaultdict(lambda: defaultdict(list))
        for inflector in sorted(self._inflectors, key=lambda inflector: -len(inflector.cls.lexemes)):
            for cell in inflector.cls.cells:
                found["+".join(cell_tags(inflector.cls, cell))][inflector].append(cell)
        return found

    def _guessed(self, word: str, analysis: str, lemma: str) -> Iterator[Interlinear]:
        tags = analysis.partition(lemma + "+")[2]
        fold, cut = self._grammar.orthography.normalize, tags.split("+")
        for key in ("+".join(cut[:count]) for count in range(len(cut), -1, -1)):
            for inflector, cells in self._by_tags.get(key, {}).items():
                cls = inflector.cls
                if not lemma.endswith(cls.citation.suffix):
                    continue
                if not inflector.rewrites:
                    cells = [cell for cell in cells if fold(cell.template.suffix) in word]
                plain = not (cls.slots or inflector.rewrites or inflector.conditioned or key != tags)
                for stem in islice(inflector.stems(cls.citation, lemma), _MOST_STEMS if cells else 0):
                    for cell in cells:
                        if not plain or cell.template.processes:
                            lexeme = Lexeme(lemma, stem, gloss=leipzig.UNKNOWN)
                            readings = inflector.analyzed_as(lexeme, analysis, [cell])
                            yield from (interlinear(x) for x in readings if fold(x.word) == word)
                        elif fold(cell.template.fill(stem)) == word:
                            yield self._like_its_model(inflector, cell, stem)

    def _like_its_model(self, inflector: Inflector, cell: Cell, stem: Stem) -> Interlinear:
        """A cell that only puts letters around a stem is glossed once, for all of a text's many guesses."""
        template, key = cell.template, (inflector, id(cell))

        def bare(parts: Stem) -> str:
            return template.fill(parts).removeprefix(template.prefix).removesuffix(template.suffix)

        if key not in self._models:
            blank = (_BLANK,) * len(stem)
            lexeme = Lexeme(inflector.lemma(blank), blank, gloss=leipzig.UNKNOWN)
            marked = template.marked.fill(blank)
            reading = Reading(template.fill(blank), inflector.cls, lexeme, cell, marked)
            self._models[key] = interlinear(reading), bare(blank)
        model, blanks = self._models[key]
        morphs = tuple([bare(stem) if morph == blanks else morph for morph in model.morphs])
        return Interlinear(model.line.replace(blanks, bare(stem)), model.gloss, morphs, model.glosses)
