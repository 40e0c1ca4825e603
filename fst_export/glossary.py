"""The morphs and glosses of an analysis, from a packed copy of the grammar that travels in the analyzer.

The arcs hold lemmas and tags alone, so that any tool can read them. The rest is asked of `grammars.forms`.
"""

from __future__ import annotations

import base64
import zlib
from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import replace
from functools import cache, lru_cache
from itertools import chain, islice

from fst_export.parses import Parses
from grammars import leipzig
from grammars.decomposing import Decomposer
from grammars.errors import MorphError
from grammars.file import dumps, loads
from grammars.formation import Formation
from grammars.forms import Chain, Inflector, Reading, tags_around, word_reading
from grammars.interlinear import Interlinear, interlinear
from grammars.limits import MAX_RESULTS
from grammars.model import Cell, Decision, Grammar, Lexeme, Names, Stem, Tags, Verdict, Word
from grammars.morphs import METHOD
from grammars.scoring.inventory import removed_affixes
from grammars.scoring.stems import stem_changes
from grammars.template import BARE

_MOST_STEMS = 20
"""Ways to cut a guessed lemma into a stem of several parts that are tried."""

_LONGEST_CITATION = 4
"""Letters that a lemma may have after its stem, for a guess to be glossed like an earlier one."""

_REMEMBERED = 1 << 14

_Place = tuple[Cell, Chain, Chain]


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
        formation=Formation(grammar.formation.approved),
        verdicts=tuple(Verdict(form, False) for form in sorted(grammar.nonwords)),
        decisions=tuple(Decision(x.about, x.name, x.says, x.value) for x in removed_affixes(grammar)),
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
        is_glossed = any(cls.method == METHOD for cls in self._grammar.classes)
        self.parses = Parses(self._grammar) if is_glossed else None
        self._fold = lru_cache(_REMEMBERED)(self._grammar.orthography.normalize)
        self._places = lru_cache(_REMEMBERED)(_places)
        self._guessable = lru_cache(_REMEMBERED)(self._classes_with)
        self._decomposer = Decomposer(self._grammar, self._grammar.formation.approved)
        self._kinds = cache(_kinds)
        self._models: dict[tuple[str, str, str, str], tuple[str, Interlinear]] = {}
        self._words = defaultdict(list)
        for word in self._grammar.words:
            self._words[word.lemma].append(word)
        self._lexemes = defaultdict(list)
        self._inflectors = [Inflector(self._grammar, cls) for cls in self._grammar.classes]
        for inflector in self._inflectors:
            for lexeme in inflector.cls.lexemes:
                self._lexemes[lexeme.lemma].append((inflector, lexeme))
        self._inflectors.sort(key=lambda inflector: -len(inflector.cls.lexemes))

    def explain(self, word: str, analysis: str, lemma: str, *, guess: bool = False) -> list[Interlinear]:
        """How a word with an analysis (without `+Guess`) is glossed: once, or once for each homonym."""
        usual = self._fold(word)
        whole = Interlinear(word, lemma, (word,), (lemma,))
        if self.parses and (parsed := self.parses.explain(usual, analysis, guess=guess)):
            return parsed
        if guess and not any(lexeme.guessed for _, lexeme in self._lexemes.get(lemma, ())):
            return [self._like_another(usual, analysis, lemma) or whole]
        readings = [x for x in self._listed(analysis, lemma, usual) if self._fold(x.word) == usual]
        if guess:
            return [next(chain(map(interlinear, readings), self._guessed(usual, analysis, lemma)), whole)]
        # A whole word that was given with no morphs or gloss is better explained by a class, if one has it.
        told = [x for x in readings if not x.whole or x.whole.morphs or x.whole.gloss] or readings
        told = [x for x in told if x.whole] or told
        if self.parses and told[1:] and not told[0].whole:
            told.sort(key=self.parses.model.weights.reading)
        lines = list(dict.fromkeys(map(interlinear, told)))
        return lines or [next(self._put_together(usual, analysis, lemma), whole)]

    def _put_together(self, word: str, analysis: str, lemma: str) -> Iterator[Interlinear]:
        """A word that a pattern makes, cut into its parts."""
        for head, tail in tags_around(analysis, lemma):
            yield from self._decomposer.explain(word, lemma, (*head, *tail))

    def _listed(self, analysis: str, lemma: str, word: str = "") -> Iterator[Reading]:
        words = (x for x in self._words.get(lemma, ()) if not word or self._fold(x.form) == word)

        def fits(letters: str) -> bool:
            return self._fold(letters) in word

        yield from (x for x in map(word_reading, words) if x.analysis == analysis)
        for inflector, lexeme in self._lexemes.get(lemma, ()):
            for head, tail in tags_around(analysis, lemma):
                for place in self._places(inflector, head, tail):
                    yield from inflector.realize(
                        lexeme, *place, fits if word and not inflector.rewrites else None
                    )

    def _classes_with(self, head: Tags, tail: Tags) -> list[tuple[Inflector, list[_Place]]]:
        """The classes that have some tags, the largest first, with the places that give them."""
        return [(x, places) for x in self._inflectors if (places := _places(x, head, tail))]

    def _like_another(self, word: str, analysis: str, lemma: str) -> Interlinear | None:
        """A guess is glossed as an earlier one was that differed only in its stem, since a text has many."""
        head, _, tail = analysis.partition(lemma + "+")
        for size in range(len(lemma), max(0, len(lemma) - _LONGEST_CITATION - 1), -1):
            start, stem, end = word.partition(lemma[:size])
            if stem and (model := self._models.get((head, start, end, f"{lemma[size:]}+{tail}"))):
                old, lines = model
                morphs = tuple([stem if morph == old else morph for morph in lines.morphs])
                return Interlinear(lines.line.replace(old, stem), lines.gloss, morphs, lines.glosses)
        found = next(self._guessed(word, analysis, lemma), None)
        if (
            found
            and found.glosses.count(leipzig.UNKNOWN) == 1
            and "~" not in found.line
            and "<" not in found.line
        ):
            stem = found.morphs[found.glosses.index(leipzig.UNKNOWN)]
            if lemma.startswith(stem) and word.count(stem) == found.line.count(stem) == 1:
                if len(self._models) > _REMEMBERED:
                    self._models.clear()
                start, _, end = word.partition(stem)
                self._models[head, start, end, f"{lemma[len(stem) :]}+{tail}"] = stem, found
        return found

    def _guessed(self, word: str, analysis: str, lemma: str) -> Iterator[Interlinear]:
        for head, tail in tags_around(analysis, lemma):
            for inflector, places in self._guessable(head, tail):
                if lemma.endswith(inflector.cls.citation.suffix):
                    for stem in islice(inflector.stems(inflector.cls.citation, lemma), _MOST_STEMS):
                        for place in places:
                            yield from self._in_place(word, inflector, lemma, stem, place)

    def _in_place(
        self, word: str, inflector: Inflector, lemma: str, stem: Stem, place: _Place
    ) -> Iterator[Interlinear]:
        template = place[0].template
        if not (inflector.rewrites or self._fold(template.suffix) in word):
            return
        for features, old, new in self._kinds(inflector, template.stem):
            if stem[0].endswith(old):
                changed = (stem[0].removesuffix(old) + new, *stem[1:])
                others = ((template.stem, changed),) if template.stem else ()
                variants = (changed,) if changed != stem else ()
                lexeme = Lexeme(
                    lemma, stem, gloss=leipzig.UNKNOWN, stems=others, variants=variants, features=features
                )
                yield from (
                    interlinear(x) for x in inflector.realize(lexeme, *place) if self._fold(x.word) == word
                )


def _places(inflector: Inflector, head: Tags, tail: Tags) -> list[_Place]:
    return list(islice(inflector.places(head, tail), MAX_RESULTS))


def _kinds(inflector: Inflector, name: str) -> list[tuple[Names, str, str]]:
    """The features of a class's lexemes, each with how their stem of some name ends before and after."""
    head = replace(BARE, stem=name)
    found = Counter(
        (lexeme.features, old, new)
        for lexeme in inflector.cls.lexemes
        for _, old, new in stem_changes(lexeme, head)
    )
    return [kind for kind, _ in found.most_common()] or [((), "", "")]
