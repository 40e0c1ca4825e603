"""A concordance of words, lemmas, morphs and glosses, over the corpus and the taught sentences.

A query has a term for each of some successive words, with spaces between. A term is one or more conditions
on a single analysis, joined by `+` or `;`, as in `hablar+PST`. A condition is some text, a pattern with `*`
and `?`, or a regular expression between slashes. It may be a word, a lemma, a gloss or a morph, unless it
starts with one of those names and a colon. `-aba` and `ni-` are morphs.
"""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cache, cached_property
from itertools import islice
from typing import NamedTuple

from grammars import leipzig
from grammars.errors import MorphError
from grammars.forms import Reading
from grammars.interlinear import interlinear, surface_morphs
from grammars.matching import Matcher
from grammars.model import Example, Grammar, Tags
from grammars.progress import Progress, silent
from induction.readers.corpus import Corpus

KINDS = ("word", "lemma", "gloss", "morph")
"""What a condition may match, the closest match first. A tag counts as a gloss."""

_CONTEXT = 12
"""Words kept on each side."""
_SIGNS = "-~="


class Analysis(NamedTuple):
    """One word, as a query sees it."""

    word: str
    lemma: str = ""
    tags: Tags = ()
    morphs: str = ""
    gloss: str = ""
    reading: Reading | None = None
    """Where it comes from a class. Its two lines are then written only if they are needed."""

    def lines(self) -> tuple[str, str]:
        """Its morphs and its gloss."""
        return interlinear(self.reading)[:2] if self.reading else (self.morphs, self.gloss)

    def texts(self, kind: str) -> Iterable[str]:
        """What a condition of some kind is compared with."""
        reading = self.reading
        if kind in ("word", "lemma"):
            return [self.word if kind == "word" else self.lemma]
        if kind == "morph":
            cited = [affix.form for _, affix in reading.before + reading.after] if reading else []
            return [*surface_morphs(reading), *cited] if reading else leipzig.split(self.morphs)
        glosses = [self.gloss]
        if reading:
            links = reading.before + reading.after
            glosses = [reading.lexeme.gloss, reading.cell.gloss, *(affix.gloss for _, affix in links)]
        return [text for line in (*glosses, *self.tags) if line for text in _pieces(line)]


@cache
def _pieces(gloss: str) -> tuple[str, ...]:
    """`go-PST.3SG` is found by itself, by `PST.3SG` and by `PST`, and `Case=Gen` by `Gen`."""
    glosses = leipzig.split(gloss)
    return (gloss, *glosses, *(part for own in glosses for part in re.split(r"[.:;_]", own)))


class Hit(NamedTuple):
    left: str
    word: str
    """As it is written there; all the words, if the query has several terms."""
    right: str
    analyses: tuple[Analysis, ...]
    kind: str
    """The one of `KINDS` that matched."""
    example: Example | None
    """The taught sentence that it is in; None in the corpus."""

    @property
    def analysis(self) -> str:
        """`habl-aba speak-IPFV` for a glossed word, and otherwise `hablar V;IPFV`."""

        def written(one: Analysis) -> str:
            if one.gloss or (one.reading and one.reading.lexeme.gloss):
                return " ".join(one.lines())
            return f"{one.lemma} {';'.join(one.tags)}"

        return " | ".join(filter(None, (written(one).strip() for one in self.analyses)))


def pattern(text: str) -> Callable[[str], object]:
    """A test of whole strings that ignores case: `*` is any letters, `?` is one, and `/…/` a regex."""
    if len(text) > 2 and text[0] == text[-1] == "/":
        try:
            return re.compile(text[1:-1], re.IGNORECASE).search
        except re.error as error:
            raise MorphError(f"{text} is not a regular expression: {error}.") from None
    if text.strip("?"):
        text = re.sub(r"(\\\*)+", ".*", re.escape(text)).replace(r"\?", ".")
    return re.compile(text if text.strip("?") else re.escape(text), re.IGNORECASE).fullmatch


class _Condition:
    def __init__(self, grammar: Grammar, text: str) -> None:
        kind, _, rest = text.partition(":")
        self.kinds: Sequence[str] = KINDS
        if rest and kind in (*KINDS, "tag"):
            self.kinds, text = ["gloss" if kind == "tag" else kind], rest
        spelt = text if text.startswith("/") else grammar.orthography.normalize(text)
        bare = spelt.strip(_SIGNS) or spelt
        # A word may begin or end with one of these signs, so the whole is tried as well.
        tests = {"word": spelt, "lemma": spelt, "gloss": text, "morph": bare}
        self._tests = {kind: cache(pattern(tests[kind])) for kind in self.kinds}

    def kind(self, analysis: Analysis) -> str | None:
        return next((k for k in self.kinds if any(x and self._tests[k](x) for x in analysis.texts(k))), None)


class _Term:
    def __init__(self, grammar: Grammar, text: str) -> None:
        self._whole = _Condition(grammar, text)
        parts = [] if text.endswith("/") else list(filter(None, re.split(r"[+;]", text)))
        self._parts = [_Condition(grammar, part) for part in parts] * (len(parts) > 1)

    def match(self, analyses: Iterable[Analysis]) -> tuple[Analysis, str] | None:
        """The first analysis that fits, and the kind of match."""
        for analysis in analyses:
            if kind := self._whole.kind(analysis):
                return analysis, kind
            if self._parts and all(kinds := [part.kind(analysis) for part in self._parts]):
                return analysis, str(kinds[0])
        return None


class Finder:
    """Searches one grammar and its corpus. Keep it for several queries: it analyzes the words once.

    A word of the corpus has the analyses that a person gave it or, failing those, the classes' readings.
    """

    def __init__(self, grammar: Grammar, corpus: Corpus | None, matcher: Matcher | None = None) -> None:
        self.grammar, self.corpus, self._matcher = grammar, corpus, matcher
        self._analyses: dict[str, list[Analysis]] | None = None
        self._words_in = cache(self._cut)

    def find(self, query: str, progress: Progress = silent) -> list[Hit]:
        """Every hit: the closest kind of match first, and taught sentences before the corpus."""
        terms = [_Term(self.grammar, text) for text in query.split()]
        if not terms:
            raise MorphError("Give a word, a lemma, a morph, a gloss or a pattern to find.")
        hits = [*self._in_examples(terms), *self._in_corpus(terms, progress)]
        return sorted(hits, key=lambda hit: KINDS.index(hit.kind))

    def _cut(self, chunk: str) -> tuple[str, ...]:
        spelling = self.grammar.orthography
        return tuple(map(spelling.normalize, spelling.words(chunk)))

    @cached_property
    def _said(self) -> dict[str, list[Analysis]]:
        said = defaultdict(list)
        for word in self.grammar.words:
            form = self.grammar.orthography.normalize(word.form)
            said[form].append(Analysis(form, word.lemma, word.tags, word.morphs, word.gloss))
        return dict(said)

    def _token(self, chunk: str, morphs: str, gloss: str) -> Analysis:
        """A word of a taught sentence, with the lemma that was taught for this analysis of it."""
        words = self._words_in(chunk)
        word = words[0] if len(words) == 1 else self.grammar.orthography.normalize(chunk)
        said = (one for one in self._said.get(word, ()) if one.gloss == gloss or not gloss)
        return next(said, Analysis(word))._replace(morphs=morphs, gloss=gloss)

    def _in_examples(self, terms: Sequence[_Term]) -> Iterator[Hit]:
        tests = [cache(lambda token, term=term: term.match([self._token(*token)])) for term in terms]
        for example in self.grammar.examples:
            chunks = example.text.split()
            morphs, glosses = (
                [*line.split(), *[""] * len(chunks)] for line in (example.morphs, example.gloss)
            )
            yield from _hits(chunks, list(zip(chunks, morphs, glosses, strict=False)), tests, example)

    def _analyzed(self, corpus: Corpus, progress: Progress) -> dict[str, list[Analysis]]:
        if self._analyses is None:
            grammar, found = self.grammar, defaultdict(list)
            matcher = self._matcher or Matcher(corpus.counts)
            classes = [cls for cls in grammar.classes if cls.status != "rejected"]
            for done, cls in enumerate(sorted(classes, key=lambda cls: cls.status != "approved")):
                for number, r in enumerate(matcher.readings(grammar, cls)):
                    if not number % 500:
                        progress("Analyzing the words", done / len(classes))
                    found[r.word].append(Analysis(r.word, r.lexeme.lemma, r.tags, reading=r))
            self._analyses = {
                word: _joined(self._said.get(word, []), found.get(word, [])) or [Analysis(word)]
                for word in corpus.counts
            }
        return self._analyses

    def _in_corpus(self, terms: Sequence[_Term], progress: Progress) -> Iterator[Hit]:
        if not (corpus := self.corpus):
            return
        analyses = self._analyzed(corpus, progress)

        def test(term: _Term) -> Callable[[str], tuple[Analysis, str] | None]:
            return cache(
                lambda chunk: term.match(x for w in self._words_in(chunk) for x in analyses.get(w, ()))
            )

        tests, has_text = list(map(test, terms)), False
        taught = {self._spelt(example.text.split()) for example in self.grammar.examples}
        for passage in corpus.raw.passages():
            has_text = True
            for number, line in enumerate(passage.split("\n")):
                if not number % 200:
                    progress("Searching the text", 1)
                chunks = line.split()
                # A taught sentence has been searched already, with the glosses that its words have there.
                if any(map(tests[0], chunks)) and not (taught and self._spelt(chunks) in taught):
                    yield from _hits(chunks, chunks, tests, None)
        for word in () if has_text else corpus.counts:
            yield from _hits([word], [word], tests, None)

    def _spelt(self, chunks: Sequence[str]) -> tuple[str, ...]:
        return tuple(word for chunk in chunks for word in self._words_in(chunk))


def _joined(said: list[Analysis], readings: list[Analysis]) -> list[Analysis]:
    """What was said of a word, and the classes' readings that agree with it: only those have its morphs."""
    labels = {(one.lemma, frozenset(one.tags)) for one in said}
    return said + [one for one in readings if not said or (one.lemma, frozenset(one.tags)) in labels]


def _hits(
    chunks: Sequence[str],
    tokens: Sequence[object],
    tests: Sequence[Callable[..., tuple[Analysis, str] | None]],
    example: Example | None,
) -> Iterator[Hit]:
    for start in range(len(tokens) - len(tests) + 1):
        if not (first := tests[0](tokens[start])):
            continue
        end = start + len(tests)
        matches = [first, *filter(None, (test(tokens[n]) for n, test in enumerate(tests[1:], start + 1)))]
        if len(matches) == len(tests):
            left, right = chunks[max(0, start - _CONTEXT) : start], chunks[end : end + _CONTEXT]
            kind = max((kind for _, kind in matches), key=KINDS.index)
            analyses = tuple(analysis for analysis, _ in matches)
            yield Hit(" ".join(left), " ".join(chunks[start:end]), " ".join(right), analyses, kind, example)


def concordance(
    grammar: Grammar, corpus: Corpus | None, word: str, limit: int = 50, progress: Progress = silent
) -> list[tuple[str, str, str]]:
    """One word's first occurrences, at once. Taught sentences come first, each with its translation."""
    spelling, word = grammar.orthography, grammar.orthography.normalize(word)

    def letters(left: str, right: str) -> tuple[str, str]:
        return re.sub(r"\W", "", left)[-12:].casefold(), re.sub(r"\W", "", right)[:12].casefold()

    def taught() -> Iterator[tuple[str, str, str, str]]:
        for number, example in enumerate(grammar.examples):
            if not number % 200:
                progress("", 0)
            chunks = example.text.split() if word in spelling.normalize(example.text) else []
            for place, chunk in enumerate(chunks):
                if word in map(spelling.normalize, [chunk, *spelling.words(chunk)]):
                    meaning = example.translation and f"  ‘{example.translation}’"
                    yield " ".join(chunks[:place]), chunk, " ".join(chunks[place + 1 :]), meaning

    found = list(islice(taught(), limit))
    seen = {letters(left, right) for left, _, right, _ in found}
    others = corpus.concordance(word, limit, progress=progress) if corpus and len(found) < limit else []
    lines = [(left, chunk, right + meaning) for left, chunk, right, meaning in found]
    return [*lines, *(line for line in others if letters(line[0], line[2]) not in seen)][:limit]
