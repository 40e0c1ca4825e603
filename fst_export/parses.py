"""Guesses, and the order of homonyms, from the parser that `gloss` uses, for a grammar from glossed text.

It finds a listed stem under another spelling, which a guesser's transducer is too small to do.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable
from functools import lru_cache
from operator import itemgetter

from fst_export.transitions import Result
from fst_export.walker import TooManyPaths, Walker
from fst_export.words import AFTER_WORDS, analysis_weights
from grammars import leipzig
from grammars.forms import GUESS, word_reading
from grammars.interlinear import Interlinear, interlinear
from grammars.model import Grammar, Word
from grammars.morphs import METHOD
from grammars.scoring.glossed import GlossedModel
from grammars.scoring.parser import Parsed

_MOST_THREADS = 300


def parser_suffices(grammar: Grammar) -> bool:
    """Whether the parser knows all that a grammar's analyzer does."""
    classes = grammar.approved
    is_plain = all(cls.method == METHOD and not grammar.rewrites_for(cls) for cls in classes)
    # A dictionary with no glossed words is weighted by its corpus, which only the transducer has seen.
    has_weights = any(x.morphs for x in grammar.words) or (bool(grammar.entries) and not grammar.sources)
    return bool(classes) and is_plain and has_weights and not grammar.formation.approved


def is_tangled(walker: Walker, letters: Iterable[str]) -> bool:
    """Whether one letter leads to so many states of an analyzer that it is quicker to parse."""
    try:
        return any(len(walker.follow(walker.start, x)[1].threads) > _MOST_THREADS for x in letters)
    except TooManyPaths:
        return True


class Parses:
    def __init__(self, grammar: Grammar) -> None:
        self.model, self._refused = GlossedModel(grammar), grammar.nonwords
        self._has_others = any(cls.inflects and cls.method != METHOD for cls in grammar.classes)
        self._taught: dict[str, list[Word]] = defaultdict(list)
        for word in grammar.words:
            self._taught[grammar.orthography.normalize(word.form)].append(word)
        self._of = lru_cache(maxsize=1 << 10)(self._parsed)

    def _parsed(self, word: str) -> dict[str, list[Parsed]]:
        """A word's parses by their analyses, best first."""
        found: dict[str, list[Parsed]] = {}
        for parsed in self.model.parses(word, guessing=word not in self._taught):
            found.setdefault(parsed.analysis, []).append(parsed)
        return found

    def analyses(self, word: str, guess: bool) -> list[Result]:
        """The best of those that the analyzer has, with its weights.

        With `guess`, a word that was not taught also gets the guesses that are likelier than all of those.
        """
        if word in self._refused:
            return []
        taught = self._taught.get(word, [])
        found: dict[str, float] = {}
        for own, weight in zip(taught, analysis_weights(taught), strict=True):
            found.setdefault(word_reading(own).analysis, weight)
        for text, parses in self._of(word).items():
            for parsed in [x for x in parses if not x.is_guess][:1]:
                found.setdefault(text, parsed.weight + AFTER_WORDS)
        if not found:
            return (guess and self.guesses(word)) or []
        least = min(found.values())
        for text, (best, *_) in self._of(word).items() if guess and not taught else ():
            if best.weight + AFTER_WORDS < least:
                found[text + GUESS] = best.weight + AFTER_WORDS
        least = min(found.values())
        return sorted([(text, round(weight - least, 3)) for text, weight in found.items()], key=itemgetter(1))

    def guesses(self, word: str) -> list[Result] | None:
        """None where the guesser knows better: of a new stem, in a grammar that has other classes too."""
        found = self._of(word)
        best = next(iter(found.values()), None)
        if not best or word in self._refused or (self._has_others and not best[0].stem):
            return None
        return [(text + GUESS, round(own[0].weight - best[0].weight, 3)) for text, own in found.items()]

    def explain(self, word: str, analysis: str, *, guess: bool) -> list[Interlinear]:
        """How an analysis is glossed, once for each homonym, if it is among the word's best parses."""
        if not guess and (taught := self._taught.get(word)):
            readings = (x for x in map(word_reading, taught) if x.analysis == analysis)
            if lines := list(dict.fromkeys(map(interlinear, readings))):
                return lines if all(x.morphs or x.gloss for x in taught) else []
        return [_lines(x) for x in self._of(word).get(analysis, ()) if guess or not x.is_guess]


def _lines(parsed: Parsed) -> Interlinear:
    """A parse with the letters that its morphs have in the word."""
    line = leipzig.escape(parsed.letters)
    if parsed.stem and parsed.match == "listed" and leipzig.split(parsed.stem.written)[1:]:
        line = parsed.stem.written
    line = parsed.line(line, lambda shape: shape.letters.strip("-") or leipzig.ZERO)
    morphs, glosses = leipzig.split(line), leipzig.split(parsed.gloss)
    if len(morphs) != len(glosses):
        before, after = parsed.before[::-1], parsed.after
        stem = parsed.stem.gloss if parsed.stem else leipzig.UNKNOWN
        morphs = [*(x.letters for x in before), parsed.letters, *(x.letters for x in after)]
        glosses = [*(x.gloss for x in before), stem, *(x.gloss for x in after)]
    return Interlinear(line, parsed.gloss, tuple(morphs), tuple(glosses))
