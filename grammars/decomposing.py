"""Takes a word apart by a grammar's patterns. It finds just what `grammars.formed` makes, with glosses."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from functools import cache, cached_property, lru_cache
from itertools import chain, filterfalse, starmap
from typing import Generic, NamedTuple, TypeVar

from rapidfuzz.distance import Levenshtein

from grammars import leipzig
from grammars.formation import Pattern, clitic_tags, is_clitic
from grammars.formed import Derivation, bases, compounded, derivations
from grammars.forms import Inflector, Reading, word_reading
from grammars.interlinear import Interlinear, interlinear
from grammars.limits import MAX_WORD_LENGTH
from grammars.matching import Matcher, changes_in, reducer
from grammars.model import Grammar, Lexeme, Tags, Word

T = TypeVar("T")

_RESPELT = 2
"""The most letters of a stem that the search expects spelling rules to change."""

_LINK = "LNK"
"""The gloss of a linking element, unless its pattern has one."""


class Part(NamedTuple):
    """An analysis of a word."""

    lines: Interlinear
    lemma: str
    tags: Tags

    @classmethod
    def of(cls, reading: Reading) -> Part:
        return cls(interlinear(reading), reading.lexeme.lemma, reading.tags)


Parts = Callable[[str], Iterable[Part]]
"""Gives the analyses of a listed word, the likeliest first."""

_Base = tuple[str, Reading | Lexeme]
_Known = tuple[str, Tags] | None
"""The lemma of the whole word, and its tags without the clitics, where a transducer has found them."""


class Decomposer:
    """Works with all the classes that are not rejected. Words are as the orthography normalises them."""

    def __init__(
        self,
        grammar: Grammar,
        patterns: Sequence[Pattern],
        parts: Parts | None = None,
        *,
        listed_too: bool = False,
    ) -> None:
        """`parts` replaces our search of the classes. With `listed_too`, listed lemmas are derived too."""
        classes = (replace(x, status="approved") for x in grammar.classes if x.status != "rejected")
        grammar = self._grammar = replace(grammar, classes=tuple(classes))
        self._fold, self._refused = cache(grammar.orthography.normalize), grammar.nonwords
        self._patterns, self._listed_too = patterns, listed_too
        self._bases = cache(lambda tags: bases(grammar, tags))
        self._given = parts
        self._parts = lru_cache(1 << 14)(self._plain)

    def _plain(self, word: str, known: _Known) -> list[Part]:
        """The analyses that may be part of another word."""
        if word in self._refused:
            return []
        found = self._given(word) if self._given else self._listed(word, known)
        return [part for part in found if not any(map(is_clitic, part.tags))]

    def __call__(self, word: str) -> list[tuple[Pattern, Part]]:
        """Clitics come first, then derivation, and then compounds, those with the longest head first."""
        if not self._patterns or len(word) > MAX_WORD_LENGTH or word in self._refused:
            return []
        return [*self._with_clitics(word, None), *self._derived(word, None), *self._compounds(word, None)]

    def explain(self, word: str, lemma: str, tags: Tags) -> Iterator[Interlinear]:
        """The parts of a word whose analysis is known, which spares the search for its cell."""
        lemma = self._fold(lemma)
        known = lemma, tuple(filterfalse(is_clitic, tags))
        for way in (self._with_clitics, self._compounds, self._derived) if self._patterns else ():
            for _, part in way(word, known):
                if self._fold(part.lemma) == lemma and set(part.tags) == set(tags):
                    yield part.lines

    def _with_clitics(self, word: str, known: _Known) -> Iterator[tuple[Pattern, Part]]:
        for pattern, clitics in ((x, own) for x in self._patterns for own in x.clitics):
            letters, is_after, (old, new) = clitics.replace("=", ""), clitics[0] == "=", pattern.change
            host = word.removesuffix(letters) if is_after else word.removeprefix(letters)
            if host != word and pattern.changed(base := host.removesuffix(new) + old) == host:
                tags = clitic_tags(clitics)
                for part in self._parts(base, known):
                    if set(pattern.base) <= set(part.tags):
                        own, others = _respelt(part.lines, old, new), [self._clitic(x) for x in tags]
                        lines = _joined([own, *others] if is_after else [*others, own], "=")
                        yield pattern, Part(lines, part.lemma, (*part.tags, *tags))

    def _clitic(self, tag: str) -> Interlinear:
        """It is glossed as the free word of the same form is, if that has a gloss."""
        text = tag.strip("=")
        glossed = (
            x.gloss for x in self._grammar.words if x.form == text and len(leipzig.split(x.gloss)) == 1
        )
        return _morph(text, next(filter(None, glossed), text))

    def _derived(self, word: str, known: _Known) -> Iterator[tuple[Pattern, Part]]:
        for derivation, stems in self._derivable:
            lexemes = filter(None, starmap(derivation.of, stems.found_in(word)))
            yield from (
                (derivation.pattern, Part.of(x)) for x in self._forms(word, stems.inflector, lexemes, known)
            )

    @cached_property
    def _derivable(self) -> list[tuple[Derivation, _Stems[_Base]]]:
        found = []
        for derivation in derivations(self._grammar, self._patterns):
            if self._listed_too:
                derivation.listed.clear()
            stems = _Stems[_Base](derivation.inflector)
            lost = max((len(old) for _, old, _ in derivation.alternations), default=0)
            for base in self._bases(derivation.pattern.base).items():
                if made := derivation.stem(base[0]):
                    stems.add(made[1][0][: -lost or None], base)
            found.append((derivation, stems))
        return found

    def _compounds(self, word: str, known: _Known) -> Iterator[tuple[Pattern, Part]]:
        for cut in range(1, len(word)):
            for pattern, (base, source) in self._firsts.get(word[:cut], ()):
                for head in self._parts(word[cut:], known):
                    if set(pattern.head) <= set(head.tags) and len(head.lemma) >= pattern.shortest:
                        lines = _joined([*_first_part(pattern, self._fold(base), source), head.lines], "-")
                        yield pattern, Part(lines, compounded(word[:cut], head.lemma), head.tags)

    @cached_property
    def _firsts(self) -> dict[str, list[tuple[Pattern, _Base]]]:
        found = defaultdict(list)
        for pattern in (x for x in self._patterns if x.kind == "compound"):
            for base in self._bases(pattern.base).items():
                if len(base[0]) >= pattern.shortest and (first := pattern.changed(base[0])):
                    found[self._fold(first)].append((pattern, base))
        return found

    def _forms(
        self, word: str, inflector: Inflector, lexemes: Iterable[Lexeme], known: _Known
    ) -> Iterable[Reading]:
        """A word as a form of some lexemes. Tables may keep their capitals."""
        if known:
            own = [x for x in lexemes if known[0].endswith(self._fold(x.lemma))]
            return (
                x for lexeme in own for x in inflector.tagged(lexeme, known[1]) if self._fold(x.word) == word
            )
        spellings = [word] if self._grammar.orthography.case == "keep" else sorted({word, word.capitalize()})
        own = list(lexemes)
        return Matcher(spellings).readings(self._grammar, inflector.cls, own) if own else ()

    def _listed(self, word: str, known: _Known) -> Iterator[Part]:
        """A taught word is cut into morphs if some class has the same analysis."""
        classes, taught = self._lexicon
        readings = (x for own in classes for x in self._forms(word, own.inflector, own.found_in(word), known))
        parts = [Part.of(x) for x in readings if not x.guessed]
        for own in (Part.of(word_reading(x)) for x in taught.get(word, ())):
            yield next((x for x in parts if x[1:] == own[1:] and len(own.lines.morphs) == 1), own)
        yield from parts

    @cached_property
    def _lexicon(self) -> tuple[list[_Stems[Lexeme]], dict[str, list[Word]]]:
        taught = defaultdict(list)
        for word in self._grammar.words:
            taught[self._fold(word.form)].append(word)
        classes = [_Stems[Lexeme](Inflector(self._grammar, cls)) for cls in self._grammar.classes]
        for stems in classes:
            for x in stems.inflector.cls.members:
                for stem in (x.stem, *x.variants, *dict(x.stems).values()):
                    stems.add(stem[0], x)
                for form in chain(*dict(x.exceptions).values()):
                    stems.add(form, x)
        return classes, taught


class _Stems(Generic[T]):
    """Things by the stems that they have in a class. Only a few parts are looked up, so no form is listed."""

    def __init__(self, inflector: Inflector) -> None:
        self.inflector, self._fold, cells = (
            inflector,
            inflector.grammar.orthography.normalize,
            inflector.cls.cells,
        )
        self._reduce = reducer(changes_in(inflector.rewrites))
        self._is_split = any(cell.template.processes for cell in cells)
        self._has_prefixes = bool(inflector.before) or self._is_split or any(x.template.prefix for x in cells)
        self._things: dict[str, list[tuple[str, T]]] = defaultdict(list)

    def add(self, stem: str, thing: T) -> None:
        stem = self._fold(stem[:1] if self._is_split else stem)
        self._things[self._reduce(stem)].append((stem, thing))

    def found_in(self, word: str) -> Iterable[T]:
        """Many rules leave so little of a skeleton that the letters themselves must also be near."""
        text = self._reduce(word)
        starts = range(len(text) * self._has_prefixes + 1)
        spans = {text[start:end]: None for start in starts for end in range(start, len(text) + 1)}
        return {
            id(thing): thing
            for span in spans
            for stem, thing in self._things.get(span, ())
            if self._has_prefixes or Levenshtein.distance(stem, word[: len(stem)]) <= _RESPELT
        }.values()


def _first_part(pattern: Pattern, base: str, source: Reading | Lexeme) -> list[Interlinear]:
    """The first part of a compound, and then any linking element."""
    if isinstance(source, Reading):
        lines = interlinear(source)
    elif source.morphs and len(leipzig.split(source.morphs)) == len(leipzig.split(source.gloss)):
        lines = Interlinear(
            source.morphs, source.gloss, *(tuple(leipzig.split(x)) for x in (source.morphs, source.gloss))
        )
    else:
        lines = _morph(base, source.gloss or source.lemma.replace("#", ""))
    old, new = pattern.change
    return [lines, _morph(new, pattern.gloss or _LINK)] if new and not old else [_respelt(lines, old, new)]


def _morph(letters: str, gloss: str) -> Interlinear:
    return Interlinear(leipzig.escape(letters), gloss, (letters,), (gloss,))


def _respelt(lines: Interlinear, old: str, new: str) -> Interlinear:
    """With another ending, if the old one lies within the last morph."""
    *others, last = lines.morphs
    if not (last.endswith(old) and lines.line.endswith(old)) or last + new == old:
        return lines
    return lines._replace(
        line=lines.line.removesuffix(old) + new, morphs=(*others, last.removesuffix(old) + new)
    )


def _joined(parts: Sequence[Interlinear], sign: str) -> Interlinear:
    lines, glosses, morphs, meanings = zip(*parts, strict=True)
    return Interlinear(sign.join(lines), sign.join(glosses), sum(morphs, ()), sum(meanings, ()))
