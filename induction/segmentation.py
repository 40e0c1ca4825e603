"""Cutting words into morphs with any method's grammar.

A listed lexeme's form is cut where its reading says, inside its cell and its stem too. ParaMor's rule
(Monson et al. 2007, section 2.4) covers the rest: `tuiteaban` is `tuite aban` if a class has the cell `~aban`
and the vocabulary has `tuite` in another of that class's cells, say as `tuitear`. The default method has
weighed every cut of the words that it lists, so the rule leaves those alone.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator
from itertools import accumulate, pairwise

from grammars.forms import Inflector
from grammars.interlinear import surface_morphs
from grammars.matching import Matcher
from grammars.model import Grammar, InflectionClass, Lexeme, Stem
from grammars.template import BARE, BOUNDARY, Template

Cuts = tuple[int, ...]
"""The places inside a word where one morph ends and the next begins."""


def segment(
    grammar: Grammar, words: Iterable[str], vocabulary: Iterable[str], *, combined: bool = False
) -> dict[str, list[list[str]]]:
    """Each word's segmentations by the classes that are not rejected, those of listed lexemes first.

    `vocabulary` holds normalised words, and `words` count as part of it. `combined` gives each word one
    segmentation, with all of its boundaries. A word with no analysis is its own sole segmentation.
    """
    normal = {word: grammar.orthography.normalize(word) for word in words}
    found: dict[str, dict[Cuts, None]] = {word: {} for word in normal.values()}
    classes = [cls for cls in grammar.classes if cls.status != "rejected"]
    matcher = Matcher(found)
    weighed = set()
    for cls in classes:
        for reading in matcher.readings(grammar, cls, cells=cls.cells + cls.suggested):
            found[reading.word][_cuts(surface_morphs(reading))] = None
            weighed |= {reading.word} if cls.method == "default" else set()
    stripper = _Stripper(grammar, classes, {*vocabulary, *found})
    for word, segmentations in found.items():
        segmentations.update(dict.fromkeys(() if word in weighed else stripper.cuts(word)))
        if combined or not segmentations:
            found[word] = {tuple(sorted(set().union(*segmentations))): None}
    return {given: [_morphs(word, cuts) for cuts in found[word]] for given, word in normal.items()}


def _cuts(morphs: Iterable[str]) -> Cuts:
    return tuple(accumulate(len(morph) for morph in morphs if morph))[:-1]


def _morphs(word: str, cuts: Cuts) -> list[str]:
    return [word[start:end] for start, end in pairwise((0, *cuts, len(word)))]


class _OpenClass:
    """A class, asked about stems that it may not list."""

    def __init__(self, grammar: Grammar, cls: InflectionClass) -> None:
        self._inflector = Inflector(grammar, cls)
        self._rejected = {lexeme.stem for lexeme in cls.lexemes if lexeme.status == "rejected"}

    def supports(self, stem: Stem, word: str, vocabulary: set[str]) -> bool:
        """Whether the stem has a form in the vocabulary besides `word`."""
        lexeme = Lexeme(word, stem)
        forms = (form for cell in self._inflector.cls.cells for form in self._inflector.forms(lexeme, cell))
        return stem not in self._rejected and any(form != word and form in vocabulary for form in forms)


class _Stripper:
    """ParaMor's rule, for templates of any shape."""

    def __init__(self, grammar: Grammar, classes: list[InflectionClass], vocabulary: set[str]) -> None:
        self._split = grammar.orthography.split
        self._vocabulary = vocabulary
        self._by_suffix: dict[str, dict[Template, list[_OpenClass]]] = defaultdict(lambda: defaultdict(list))
        for cls in classes:
            paradigm = _OpenClass(grammar, cls)
            for cell in cls.cells:
                if cell.template != BARE:
                    self._by_suffix[cell.template.suffix][cell.template].append(paradigm)

    def cuts(self, word: str) -> Iterator[Cuts]:
        between_letters = list(accumulate(map(len, self._split(word))))
        for end in between_letters:
            for template, paradigms in self._by_suffix.get(word[end:], {}).items():
                for stem in template.stems(word):
                    if any(paradigm.supports(stem, word, self._vocabulary) for paradigm in paradigms):
                        cuts = _cuts(template.marked.fill(stem).split(BOUNDARY))
                        if all(cut in between_letters for cut in cuts):
                            yield cuts
