"""Looking words and analyses up in exported transducers."""

from __future__ import annotations

import os
from collections.abc import Iterator, Mapping
from functools import cached_property, reduce
from itertools import islice, product
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from fst_export.legend import GLOSSARY, GUESS, Legend, enclosed, index_name
from fst_export.openfst import MAGIC, FstFile
from fst_export.transitions import Result, Transitions, damaged
from fst_export.walker import TooManyPaths, Walker
from grammars.errors import MorphError
from grammars.limits import MAX_RESULTS, MAX_WORD_LENGTH

if TYPE_CHECKING:
    from fst_export.glossary import Glossary
    from fst_export.index import Index
    from fst_export.search import Search
    from grammars.interlinear import Interlinear
    from grammars.orthography import Orthography

_LONGEST_PHRASE = 5
"""Words in a form with spaces that is looked for in running text."""

_MOST_GLOSSED, _GLOSSED_BEAM = 8, 7.0
"""Slots from glossed text give a word very many analyses. Half so many are listed however heavy they are."""

_BEAM = 10.0
"""A guess is listed unless the best one is more than e to this power times as likely."""

_MOST_GUESSES = 50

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


def sibling(path: Path, kind: str) -> Path:
    """`es.generator.fst` for `es.analyzer.fst`, and so on."""
    name = path.name.removesuffix(".fst")
    stem, _, last = name.rpartition(".")
    return path.with_name(f"{stem if last in ('analyzer', 'generator', 'guesser') else name}.{kind}.fst")


def _read(path: Path) -> bytes:
    try:
        return path.read_bytes()
    except OSError as error:
        raise MorphError(
            f"Cannot read {path} ({str(error.strerror).lower()}): `morph-tui export` writes the transducers."
        ) from None


def _search(transitions: Transitions) -> Search:
    from fst_export.search import Search

    return Search(transitions)


class Transducer:
    """A file's transducer, turned round if it runs the other way."""

    def __init__(self, path: str | os.PathLike[str], kind: str, files: Mapping[Path, bytes] | None) -> None:
        self.path, self._files = Path(path), files or {}
        self._file, self._legend = self._open(self.path)
        if self._legend.kind != kind and sibling(self.path, kind).exists():
            self.path = sibling(self.path, kind)
            self._file, self._legend = self._open(self.path)
        if self._legend.kind == "guesser":
            raise MorphError(f"{self.path} is a guesser: name the {kind} that was exported with it.")
        self._inverted = self._legend.kind != kind
        self._letters = (self._file.outputs if self._inverted else self._file.inputs).letters
        self._walker = Walker(Transitions(self._file, self.path, self._inverted))

    def _open(self, path: Path) -> tuple[FstFile, Legend]:
        content = self._files.get(path) or _read(path)
        if content[:4] != MAGIC[: len(content)]:
            raise MorphError(f"{path} is not an OpenFst file: name one that `morph-tui export` wrote.")
        try:
            file = FstFile(content)
        except NotImplementedError:
            raise MorphError(
                f"{path} is not a vector transducer with standard arcs: "
                "name one that `morph-tui export` wrote."
            ) from None
        except ValueError:
            raise damaged(path) from None
        return file, Legend.loads(file.inputs.name if file.outputs.name else b"", path)

    @cached_property
    def orthography(self) -> Orthography:
        """The grammar's orthography. Its `words` cuts running text as the corpus was cut."""
        from grammars.orthography import Orthography

        return Orthography.from_dict(self._legend.orthography)

    def newer_grammar(self) -> Path | None:
        """The grammar file, if it has changed since this transducer was exported."""
        return self._legend.origin.changed(self.path)

    def _packed_grammar(self) -> str:
        return (enclosed(self._file, GLOSSARY, self.path) or b"").decode(errors="replace")

    def exact(self, text: str) -> list[Result]:
        """The outputs and weights of a text just as it is spelled, as any OpenFst program would find them."""
        return self._exact(text, None)

    def _exact(self, text: str, walker: Walker | None) -> list[Result]:
        walker = walker or self._walker
        try:
            start, results = walker.walk(text)
        except TooManyPaths:
            return _relative(_search(walker.transitions).best({text: 0}))
        return [(start + rest, weight) for rest, weight in results]


class Analyzer(Transducer):
    """Finds the analyses of words in a `NAME.analyzer.fst`. `files` holds any that are in memory."""

    def __init__(self, path: str | os.PathLike[str], files: Mapping[Path, bytes] | None = None) -> None:
        super().__init__(path, "analyzer", files)

    def analyze(self, word: str, guess: bool = False) -> list[Analysis]:
        """A word's analyses, likeliest first. With `guess`, an unknown word goes to the guesser."""
        split = self._legend.split
        return [
            Analysis(text, *split(text.removesuffix(GUESS)), weight, text.endswith(GUESS))
            for text, weight in self.lookup(word, guess)
        ]

    def lookup(self, word: str, guess: bool = False) -> list[Result]:
        """The same as `analyze`, but faster: only each analysis string and its weight."""
        if (
            self._legend.is_parsed
            and (guess or self._legend.is_tangled)
            and (parses := self._glossary.parses)
        ):
            return parses.analyses(self.orthography.normalize(word), guess)
        found = self._exact(word, None)
        if self._legend.is_glossed:
            found = [
                x
                for n, x in enumerate(found[:_MOST_GLOSSED])
                if n < _MOST_GLOSSED / 2 or x[1] < _GLOSSED_BEAM
            ]
        if found and word == word.lower():
            return found
        usual = self.orthography.normalize(word)
        if usual != word:
            found = _merged(found, self.exact(usual))
        if not found or word.isupper():
            found = _merged(found, self._loose(word, usual))
        return self._guess(word, usual) if guess and not found else found

    def explain(self, word: str, analysis: Analysis) -> list[Interlinear]:
        """The morphs and glosses of a word under one of its analyses: once, or once for each homonym."""
        text = analysis.analysis.removesuffix(GUESS) if analysis.guess else analysis.analysis
        return self._glossary.explain(word, text, analysis.lemma, guess=analysis.guess)

    @cached_property
    def _glossary(self) -> Glossary:
        from fst_export.glossary import Glossary

        return Glossary(self._packed_grammar())

    def words(self, text: str) -> list[str]:
        """The words of running text, cut as the corpus was, and so that the grammar's forms are whole."""
        return [text[start:end] for start, end in self.spans(text)]

    def spans(self, text: str) -> Iterator[tuple[int, int]]:
        """Where each of `words` starts and ends."""
        spans = self.orthography.spans(text)
        return self._with_phrases(text, list(spans)) if self.has_phrases else spans

    @property
    def marks_names(self) -> bool:
        """Whether a capital inside a sentence shows a name, as it does not in German."""
        return self._legend.marks_names

    @property
    def has_phrases(self) -> bool:
        """Whether some forms have a space in them."""
        return " " in self._letters

    def _with_phrases(self, text: str, spans: list[tuple[int, int]]) -> Iterator[tuple[int, int]]:
        """Join the longest run of words that is one form, unless each of them is known alone."""
        known = [bool(self.lookup(text[start:end])) for start, end in spans]
        first = 0
        while first < len(spans):
            start, last = spans[first][0], first
            for other in range(first + 1, min(first + _LONGEST_PHRASE, len(spans))):
                if text[spans[other - 1][1] : spans[other][0]] != " ":
                    break
                if not all(known[first : other + 1]) and self.lookup(text[start : spans[other][1]]):
                    last = other
            yield start, spans[last][1]
            first = last + 1

    @cached_property
    def index(self) -> Index | None:
        """The file's index for long lists of words, if it has one."""
        from fst_export.index import Index

        packed = None if self._inverted else enclosed(self._file, index_name(self._file), self.path)
        return Index(packed) if packed else None

    def _fold(self, letter: str) -> str:
        usual = self.orthography.normalize(letter)
        return usual if len(usual) == 1 else letter

    @cached_property
    def _folded(self) -> Walker | None:
        """A walker that reads the transducer's letters as the corpus reader would, if that changes any."""
        folds = {letter: self._fold(letter) for letter in self._letters}
        if all(letter == folded for letter, folded in folds.items()):
            return None
        return Walker(Transitions(self._file, self.path, self._inverted, lambda c: folds.get(c, c)))

    def _loose(self, word: str, usual: str) -> list[Result]:
        """Find a table's `Haus` as `haus` or `HAUS`, and `Straße` as `STRASSE`."""
        if "SS" in word and "ß" in self._letters and self.orthography.case != "keep":
            first, *others = usual.split("ss")
            ways = islice(product(*(("ss" + other, "ß" + other) for other in others)), 16)
            return reduce(_merged, (self._exact(first + "".join(way), self._folded) for way in ways))
        return self._exact(usual, self._folded) if self._folded else []

    @cached_property
    def _guesser(self) -> Search:
        path = sibling(self.path, "guesser")
        return _search(Transitions(self._open(path)[0], path))

    def _guess(self, word: str, usual: str) -> list[Result]:
        if len(word) > MAX_WORD_LENGTH:
            return []
        if (
            self._legend.is_glossed
            and (parses := self._glossary.parses)
            and (parsed := parses.guesses(usual))
        ):
            return parsed
        spellings = dict.fromkeys([usual, usual.capitalize() if self._folded else usual], _RESPELLED)
        spellings[self.orthography.tidy(word)] = 0
        found: dict[str, Result] = {}
        for result in self._guesser.best(spellings, _BEAM, _MOST_GUESSES):
            found.setdefault(result[0].lower(), result)
        return _relative(list(found.values()))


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
