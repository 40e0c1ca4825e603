"""Looking words and analyses up in exported transducers."""

from __future__ import annotations

import os
from collections.abc import Iterator
from functools import cached_property, reduce
from itertools import islice, product
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple
from unicodedata import normalize

from fst_export.legend import GUESS, Legend
from fst_export.reading import Fst, any_of, letters_of, pynini, read, spelled
from fst_export.search import best_outputs, shortest_pairs
from fst_export.walker import Result, TooManyPaths, Walker
from grammars.errors import MorphError
from grammars.limits import MAX_RESULTS, MAX_WORD_LENGTH

if TYPE_CHECKING:
    from grammars.orthography import Orthography

_LONGEST_ANALYSIS = 16 * MAX_WORD_LENGTH

_BEAM = 10.0
"""A guess is listed unless the best one is more than e to this power times as likely."""

_RESPELLED = 4.0
"""The weight that a guess gains by changing the capitals of the word."""


class Analysis(NamedTuple):
    """One reading of a word."""

    analysis: str
    """As `analyze` prints it: `hablar+V+IPFV+3+PL`."""
    lemma: str
    tags: tuple[str, ...]
    weight: float
    """0 for the likeliest reading. Any other is e to the power `weight` times less likely."""
    guess: bool


class Form(NamedTuple):
    """One word of a lexeme, with its analysis."""

    word: str
    analysis: str


def sibling(path: Path, kind: str) -> Path:
    """`es.generator.fst` for `es.analyzer.fst`, and so on."""
    name = path.name.removesuffix(".fst")
    stem, _, last = name.rpartition(".")
    return path.with_name(f"{stem if last in ('analyzer', 'generator', 'guesser') else name}.{kind}.fst")


def _open(path: Path) -> tuple[Fst, Legend]:
    fst = read(path)
    table = fst.input_symbols()
    return fst, Legend.loads(table.name() if table and fst.output_symbols() else "", path)


class _Transducer:
    """A file's transducer, turned round if it runs the other way."""

    def __init__(self, path: str | os.PathLike[str], kind: str) -> None:
        self.path = Path(path)
        self._fst, self._legend = _open(self.path)
        if self._legend.kind != kind and sibling(self.path, kind).exists():
            self.path = sibling(self.path, kind)
            self._fst, self._legend = _open(self.path)
        if self._legend.kind == "guesser":
            raise MorphError(f"{self.path} is a guesser: name the {kind} that was exported with it.")
        if self._legend.kind != kind:
            self._fst.invert().arcsort("ilabel")
        self._letters = letters_of(self._fst.input_symbols())
        self._walker = Walker(self._fst)

    @cached_property
    def orthography(self) -> Orthography:
        """The grammar's orthography. Its `words` cuts running text as the corpus was cut."""
        from grammars.orthography import Orthography

        return Orthography.from_dict(self._legend.orthography)

    def newer_grammar(self) -> Path | None:
        """The grammar file, if it has changed since this transducer was exported."""
        grammar = Path(os.path.normpath(self.path.parent / self._legend.source))
        return grammar if grammar.is_file() and grammar.stat().st_mtime > self.path.stat().st_mtime else None

    def _exact(self, text: str, walker: Walker | None = None) -> list[Result]:
        try:
            start, results = (walker or self._walker).walk(text)
        except TooManyPaths:
            return _relative(best_outputs(spelled(text), self._fst)) if self._letters >= set(text) else []
        return [(start + rest, weight) for rest, weight in results]


class Analyzer(_Transducer):
    """Finds the analyses of words in a `NAME.analyzer.fst`."""

    def __init__(self, path: str | os.PathLike[str]) -> None:
        super().__init__(path, "analyzer")

    def analyze(self, word: str, guess: bool = False) -> list[Analysis]:
        """A word's analyses, likeliest first. With `guess`, an unknown word goes to the guesser."""
        known = self.lookup(word)
        return [
            Analysis(
                text, *self._legend.split(text if known else text.removesuffix(GUESS)), weight, not known
            )
            for text, weight in known or self.lookup(word, guess)
        ]

    def lookup(self, word: str, guess: bool = False) -> list[Result]:
        """The same as `analyze`, but faster: only each analysis string and its weight."""
        found = self._exact(word)
        if found and word.islower():
            return found
        usual = self.orthography.normalize(word)
        if usual != word:
            found = _merged(found, self._exact(usual))
        if not found or word.isupper():
            found = _merged(found, self._loose(word, usual))
        if not found and guess and len(word) <= MAX_WORD_LENGTH:
            return self._guess(word, usual)
        return found

    def _fold(self, letter: str) -> str:
        usual = self.orthography.normalize(letter)
        return usual if len(usual) == 1 else letter

    @cached_property
    def _folded(self) -> Walker | None:
        """A walker that reads the transducer's letters as the corpus reader would, if that changes any."""
        folds = {letter: self._fold(letter) for letter in self._letters}
        return Walker(self._fst, folds.__getitem__) if any(a != b for a, b in folds.items()) else None

    def _loose(self, word: str, usual: str) -> list[Result]:
        """Find a table's `Haus` as `haus` or `HAUS`, and `Straße` as `STRASSE`."""
        if "SS" in word and "ß" in self._letters and self.orthography.case != "keep":
            first, *others = usual.split("ss")
            ways = islice(product(*(("ss" + other, "ß" + other) for other in others)), 16)
            return reduce(_merged, (self._exact(first + "".join(way), self._folded) for way in ways))
        return self._exact(usual, self._folded) if self._folded else []

    @cached_property
    def _guesser(self) -> tuple[Fst, frozenset[str]]:
        fst, _ = _open(sibling(self.path, "guesser"))
        return fst, letters_of(fst.input_symbols())

    def _guess(self, word: str, usual: str) -> list[Result]:
        fst, letters = self._guesser
        typed = self.orthography.tidy(word)
        query = pynini.Fst()
        for text in dict.fromkeys([typed, usual, usual.capitalize() if self._folded else usual]):
            if letters >= set(text):
                query.union(spelled(text).set_final(len(text), 0 if text == typed else _RESPELLED))
        found: dict[str, Result] = {}
        for result in best_outputs(query.optimize(), fst, _BEAM):
            found.setdefault(result[0].lower(), result)
        return _relative(list(found.values()))


class Generator(_Transducer):
    """Finds the words that have an analysis, in a `NAME.generator.fst`."""

    def __init__(self, path: str | os.PathLike[str]) -> None:
        super().__init__(path, "generator")

    def generate(self, analysis: str) -> list[Form]:
        """The words that have an analysis. A bare lemma gives its whole table, in the grammar's order."""
        if len(analysis) > _LONGEST_ANALYSIS:
            return []
        return next(filter(None, map(self._generate, self._spellings(analysis))), [])

    def _spellings(self, analysis: str) -> Iterator[str]:
        """The analysis as typed, and then with its lemma in the spellings that `analyze` would accept."""
        yield analysis
        head, lemma, tail = self._legend.around_lemma(normalize("NFC", analysis))
        usual = self.orthography.normalize(lemma)
        capital = usual if self.orthography.case == "keep" else usual.capitalize()
        lemmas = dict.fromkeys([lemma, self.orthography.tidy(lemma), usual, capital])
        yield from (head + lemma + tail for lemma in lemmas if head + lemma + tail != analysis)

    def _generate(self, text: str) -> list[Form]:
        if not text or not self._letters >= set(text):
            return []
        exact = [Form(word, text) for word, _ in self._exact(text)]
        if exact and self._legend.split(text)[1]:
            return exact
        before, after = self._around
        pairs = shortest_pairs(before + spelled(text) + after, self._fst)
        ranked = sorted(pairs, key=lambda pair: (self._legend.rank(pair[0]), pair))
        return [Form(word, analysis) for analysis, word in ranked]

    @cached_property
    def _around(self) -> tuple[Fst, Fst]:
        """The tags that may stand before a lemma, and after it."""
        legend = self._legend
        after = any_of(legend.cells) + any_of(legend.after).closure()
        return any_of(legend.before).closure().optimize(), after.optimize()


def _relative(results: list[Result]) -> list[Result]:
    return [(text, round(weight - results[0][1], 3)) for text, weight in results]


def _merged(first: list[Result], second: list[Result]) -> list[Result]:
    """The results of two spellings of a word; at equal weights, the first one's come first."""
    if not first or not second:
        return first or second
    lightest: dict[str, float] = {}
    for text, weight in sorted(first + second, key=lambda result: result[1]):
        lightest.setdefault(text, weight)
    return list(lightest.items())[:MAX_RESULTS]
