"""From a lemma and tags to words, in an exported generator."""

from __future__ import annotations

import os
from collections.abc import Iterable, Iterator, Mapping
from contextlib import suppress
from functools import cached_property
from math import inf
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple
from unicodedata import normalize

from fst_export.legend import GUESS
from fst_export.lookup import Transducer, sibling
from fst_export.orders import Orders
from fst_export.search import Search, Tags, reorderings, table
from fst_export.transitions import Transitions
from grammars.errors import MorphError
from grammars.limits import MAX_RESULTS, MAX_WORD_LENGTH

if TYPE_CHECKING:
    from fst_export.predicting import Predictor

_LONGEST_ANALYSIS = 16 * MAX_WORD_LENGTH

_MOST_TAGS = 64

_Weighted = dict[tuple[str, str], float]
"""The weights of some pairs of an analysis and a word."""


class _Pair(NamedTuple):
    word: str
    analysis: str


class Form(_Pair):
    """One word of a lexeme, with its analysis. It unpacks as those two."""

    weight = 0.0
    """0 for the likeliest form of a cell. Any other is e to the power `weight` times less likely."""

    @property
    def guess(self) -> bool:
        return self.analysis.endswith(GUESS)


class Generator(Transducer):
    """Finds the words that have an analysis, in a `NAME.generator.fst`."""

    def __init__(self, path: str | os.PathLike[str], files: Mapping[Path, bytes] | None = None) -> None:
        super().__init__(path, "generator", files)
        self._orders = Orders(self._legend.contrasts)

    def generate(self, analysis: str, guess: bool = False) -> list[Form]:
        """The words of a lemma with some tags, likeliest first. The tags may be in any order, on either side.

        A bare lemma gives its table, in the grammar's order. With `guess`, a lemma that the lexicon lacks, or
        has without these tags, is inflected like the lemmas that it resembles.
        """
        if not analysis or len(analysis) > _LONGEST_ANALYSIS:
            return []
        text = analysis.removesuffix(GUESS)
        if (exact := self.exact(text)) and self._legend.split(text)[1]:
            return _ranked({(text, word): weight for word, weight in exact})
        asked = list(self._readings(normalize("NFC", text)))
        for lemma, tags in [(text, []), *asked]:
            for spelling in self._spellings(lemma):
                if found := self._forms(spelling, tags) if tags else self._table(spelling):
                    return found
        for lemma, tags in asked if guess else ():
            if len(lemma) <= MAX_WORD_LENGTH and (found := self._guess(self.orthography.tidy(lemma), tags)):
                return found
        return []

    def unknown_tags(self, analysis: str) -> list[str]:
        """What is neither a tag of the grammar's nor the lemma."""
        pieces = analysis.removesuffix(GUESS).replace(";", "+").split("+")
        return [piece for piece in pieces if piece and piece not in self._legend.tags][1:]

    def _readings(self, text: str) -> Iterator[tuple[str, list[str]]]:
        """The ways to take a text as a lemma and tags. A lemma may hold a `+`, or be spelled like a tag."""
        for pieces in dict.fromkeys(tuple(x.split("+")) for x in (text, text.replace(";", "+"))):
            others = [place for place, piece in enumerate(pieces) if piece not in self._legend.tags]
            spans = [(others[0], others[-1] + 1)] if others else [(n, n + 1) for n in range(len(pieces))]
            for start, end in spans if len(pieces) <= _MOST_TAGS else ():
                if lemma := "+".join(pieces[start:end]):
                    yield lemma, [*pieces[:start], *pieces[end:]]

    def _spellings(self, lemma: str) -> Iterator[str]:
        """A lemma as typed, and then in the spellings that `analyze` would accept."""
        usual = self.orthography.normalize(lemma)
        capital = usual if self.orthography.case == "keep" else usual.capitalize()
        spellings = dict.fromkeys([lemma, self.orthography.tidy(lemma), usual, capital])
        return (spelling for spelling in spellings if spelling and self._letters >= set(spelling))

    def _forms(self, lemma: str, tags: list[str]) -> list[Form]:
        for more in ([], [GUESS[1:]]):
            found = reorderings(self._walker.transitions, [lemma, *tags, *more])
            parsed = {x: self._legend.split(x.removesuffix(GUESS)) for x in found}
            analyses = [x for x in found if parsed[x][0] == lemma and sorted(parsed[x][1]) == sorted(tags)]
            meant = self._orders.meant(tags, [parsed[x][1] for x in analyses])
            kept = [analysis for analysis, is_meant in zip(analyses, meant, strict=True) if is_meant]
            if kept:
                return _ranked({(x, word): weight for x in kept for word, weight in found[x].items()})
        return []

    def _table(self, lemma: str) -> list[Form]:
        return self._in_order(table(self._walker.transitions, lemma, *self._tags))

    def _in_order(self, found: _Weighted) -> list[Form]:
        cells: dict[str, _Weighted] = {}
        for pair, weight in found.items():
            cells.setdefault(pair[0], {})[pair] = weight
        order = sorted(cells, key=lambda x: (self._legend.rank(x.removesuffix(GUESS)), x))
        return [form for analysis in order for form in _ranked(cells[analysis])]

    @cached_property
    def _tags(self) -> list[Tags]:
        """The tags that may stand before a lemma, those of the cells, and those that may follow."""
        legend, clitics = self._legend, set(self._legend.clitics)
        cells = [tags for tags in legend.cells if clitics.isdisjoint(tags.split("+"))]
        return [Tags(row) for row in (legend.before, cells, [*legend.after, GUESS])]

    def _guess(self, lemma: str, tags: list[str]) -> list[Form]:
        if "+" in lemma or ";" in lemma:  # It holds a tag that the grammar lacks.
            return []
        if tags:
            return _ranked(self._weighed(self._predictor.forms(lemma, tags)))
        return self._in_order(self._weighed(self._predictor.table(lemma)))

    def _weighed(self, pairs: Iterable[tuple[str, str]]) -> _Weighted:
        """Where an analysis has several forms, they weigh what they do in the guesser."""
        words: dict[str, dict[str, None]] = {}
        for analysis, word in pairs:
            words.setdefault(analysis.removesuffix(GUESS) + GUESS, {})[word] = None
        found: _Weighted = {}
        for analysis, own in words.items():
            weights = dict(self._guesser.best({analysis: 0})) if len(own) > 1 and self._guesser else {}
            heaviest = max(weights.values(), default=0) + bool(weights)
            found |= {(analysis, word): weights.get(word, heaviest) for word in own}
        return found

    @cached_property
    def _guesser(self) -> Search | None:
        with suppress(MorphError):
            path = sibling(self.path, "guesser")
            return Search(Transitions(self._open(path)[0], path, inverted=True))
        return None

    @cached_property
    def _predictor(self) -> Predictor:
        from fst_export.glossary import unpacked
        from fst_export.predicting import Predictor

        if not (packed := self._packed_grammar()):
            raise MorphError(f"{self.path} holds no classes to guess with: run `morph-tui export` again.")
        return Predictor(unpacked(packed), self._orders)


def _ranked(found: _Weighted) -> list[Form]:
    """Each word once, likeliest first."""
    least = min(found.values(), default=inf)
    forms: dict[str, Form] = {}
    for (analysis, word), weight in sorted(found.items(), key=lambda item: item[1]):
        if word not in forms:
            forms[word] = Form(word, analysis)
            forms[word].weight = round(weight - least, 3)
    return list(forms.values())[:MAX_RESULTS]
