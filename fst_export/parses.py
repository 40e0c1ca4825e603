"""Guesses, and the order of homonyms, from the parser that `gloss` uses, for a grammar from glossed text.

It finds a listed stem under another spelling, which a guesser's transducer is too small to do.
"""

from __future__ import annotations

from functools import cached_property, lru_cache

from fst_export.transitions import Result
from grammars import leipzig
from grammars.forms import GUESS
from grammars.interlinear import Interlinear
from grammars.model import Grammar
from grammars.morphs import METHOD
from grammars.scoring.parser import Parsed, Parser
from grammars.scoring.weights import Weights, estimate


class Parses:
    def __init__(self, grammar: Grammar) -> None:
        self._grammar, self._refused = grammar, grammar.nonwords
        self._has_others = any(cls.inflects and cls.method != METHOD for cls in grammar.classes)
        self._of = lru_cache(maxsize=1 << 10)(self._parsed)

    @cached_property
    def weights(self) -> Weights:
        glossed = [cls for cls in self._grammar.classes if cls.method == METHOD]
        return estimate(self._grammar, {}, classes=glossed)

    @cached_property
    def _parser(self) -> Parser | None:
        return self.weights.morphs and Parser(self.weights.morphs)

    def _parsed(self, word: str) -> dict[str, list[Parsed]]:
        """A word's parses by their analyses, best first."""
        found: dict[str, list[Parsed]] = {}
        for parsed in self._parser.parses(word) if self._parser else ():
            before, own, after = parsed.tags
            lemma = parsed.stem.lexeme.lemma if parsed.stem else parsed.letters
            found.setdefault("+".join((*before, lemma, *own, *after)), []).append(parsed)
        return found

    def guesses(self, word: str) -> list[Result] | None:
        """None where the guesser knows better: of a new stem, in a grammar that has other classes too."""
        found = self._of(word)
        best = next(iter(found.values()), None)
        if not best or word in self._refused or (self._has_others and not best[0].stem):
            return None
        return [(text + GUESS, round(own[0].weight - best[0].weight, 3)) for text, own in found.items()]

    def explain(self, word: str, analysis: str) -> list[Interlinear]:
        """How one of the `guesses` is glossed: once, or once for each homonym."""
        return [_lines(parsed) for parsed in self._of(word).get(analysis, ())]


def _lines(parsed: Parsed) -> Interlinear:
    """A parse with the letters that its morphs have in the word."""
    line = leipzig.escape(parsed.letters)
    if parsed.stem and parsed.match == "listed" and leipzig.split(parsed.stem.written)[1:]:
        line = parsed.stem.written
    for shape in parsed.before:
        line = (shape.letters.strip("-") or leipzig.ZERO) + shape.joint + line
    for shape in parsed.after:
        line += shape.joint + (shape.letters.strip("-") or leipzig.ZERO)
    morphs, glosses = leipzig.split(line), leipzig.split(parsed.gloss)
    if len(morphs) != len(glosses):
        before, after = parsed.before[::-1], parsed.after
        stem = parsed.stem.gloss if parsed.stem else leipzig.UNKNOWN
        morphs = [*(x.letters for x in before), parsed.letters, *(x.letters for x in after)]
        glosses = [*(x.gloss for x in before), stem, *(x.gloss for x in after)]
    return Interlinear(line, parsed.gloss, tuple(morphs), tuple(glosses))
