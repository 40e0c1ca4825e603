"""Glossing running text with a grammar."""

from __future__ import annotations

from collections.abc import Mapping
from functools import lru_cache
from math import log
from pathlib import Path
from types import MappingProxyType
from typing import Literal, NamedTuple

from grammars.decoding import Notify, unheard
from grammars.errors import MorphError
from grammars.leipzig import UNKNOWN
from grammars.model import Grammar
from grammars.progress import Progress, portion, silent
from induction.glossing.choosing import cache as caches
from induction.glossing.choosing.candidates import Candidate
from induction.glossing.choosing.context import Choice, Options, Setting, Weights, options_of, translated
from induction.glossing.choosing.lexicon import Lexicon
from induction.glossing.choosing.readings import Readings
from induction.glossing.choosing.unglossed import Support
from induction.glossing.morphs import Morph
from induction.glossing.tokens import Lines, Written, peel, said_in, tokens_of
from induction.readers.annotated import Sentence, Token
from induction.readers.annotated.records import Kind

Status = Literal["confirmed", "inferred", "guessed"]

_FEW = 10
"""Sentences that are not worth learning weights from."""
_REMEMBERED = 20_000
"""The words whose candidates are kept. This bounds the memory, however long the text."""


class Glossing(NamedTuple):
    """One way to gloss a word."""

    morphs: str
    gloss: str
    lemma: str = ""
    """Empty where the stem is unknown."""
    tags: tuple[str, ...] = ()
    probability: float = 1.0
    kinds: tuple[Kind, ...] = ()
    """Whether each morph is a stem, a prefix and so on, where that is known."""
    is_proposal: bool = False
    """Whether it comes from a class that nobody has approved or labelled."""


class Glossed(NamedTuple):
    """A token of a line, with its glossings, best first. Punctuation alone has none."""

    before: str
    form: str
    after: str
    glossings: tuple[Glossing, ...] = ()
    status: Status = "confirmed"
    """`confirmed` was taught in this very sentence, and `guessed` has `???` or is a mere proposal."""

    @property
    def is_word(self) -> bool:
        return bool(self.glossings)

    @property
    def doubt(self) -> float:
        """From 0 to 1: the chance that another of the glossings is right, or 1 if the best is a guess."""
        if self.status != "inferred":
            return float(self.status == "guessed")
        return 1 - self.glossings[0].probability


class _Entry(NamedTuple):
    choice: Choice
    glossings: list[Glossing]


class Glosser:
    """Glosses lines of text. Make one with `Glosser.of`."""

    def __init__(
        self, lexicon: Lexicon, weights: Weights, counts: Mapping[str, int], former: Glosser | None = None
    ) -> None:
        self.grammar = grammar = lexicon.grammar
        self._lexicon, self._weights, self._counts = lexicon, weights, counts
        self._readings: Readings = Readings(grammar, counts, former._readings if former else None)
        self._support: Support | None = former._support if former else lexicon.support(counts)
        self._candidates = lexicon.candidates(self._support)
        self._examples = {example.text: example for example in grammar.examples}
        self._entry = lru_cache(maxsize=_REMEMBERED)(self._looked_up)
        self._peel = lru_cache(maxsize=_REMEMBERED)(lambda token: peel(token, grammar.orthography))

    @classmethod
    def of(
        cls,
        grammar: Grammar,
        *,
        cache: Path | None = None,
        counts: Mapping[str, int] = MappingProxyType({}),
        progress: Progress = silent,
        notify: Notify = unheard,
    ) -> Glosser:
        """Learn from a grammar's glossed words and sentences, or read from `cache` what was learnt before.

        `counts` are the words of unglossed text, which help to tell where an unknown stem ends.
        """
        if not grammar.examples:
            return cls(Lexicon(grammar, {}), Weights(), counts)
        digest = caches.digest_of(grammar) if cache else ""
        learnt = caches.read(cache) if cache else None
        if learnt and learnt.digest == digest:
            return cls(Lexicon(grammar, learnt.shapes), learnt.weights, counts)
        from induction.glossing.choosing.training import train  # SciPy is slow to import.

        if cache:
            state = "out of date" if learnt else "damaged" if cache.exists() else "not there yet"
            notify(f"Learning from the grammar's glossed sentences, since {cache} is {state}.")
        lexicon = Lexicon(grammar, {}, progress=portion(progress, 0, 0.15))
        weights = train(lexicon, portion(progress, 0.15, 1))
        try:
            if cache:
                caches.write(cache, caches.Learnt(digest, lexicon.shapes, weights))
        except MorphError as error:
            notify(f"What was learnt will not be kept. {error}")
        return cls(lexicon, weights, counts)

    @classmethod
    def at_hand(
        cls, grammar: Grammar, cache: Path, counts: Mapping[str, int], progress: Progress = silent
    ) -> Glosser:
        """One that learns nothing: it has the weights in `cache`, out of date or not, or else the usual."""
        learnt = caches.read(cache) or caches.Learnt("", {}, Weights())
        return cls(Lexicon(grammar, learnt.shapes, progress=progress), learnt.weights, counts)

    @property
    def is_outgrown(self) -> bool:
        """Whether there are over twice the sentences that the weights were learnt from, or under half."""
        learnt = self._weights.sentences
        return not learnt / 2 <= len(self.grammar.examples) <= 2 * learnt + _FEW

    def following(self, grammar: Grammar) -> Glosser:
        """The glosser of this grammar after corrections or edits. It keeps the weights."""
        if grammar is self.grammar:
            return self
        return Glosser(Lexicon(grammar, {}, self._lexicon), self._weights, self._counts, self)

    def rank(self, line: str, translation: str = "") -> list[Glossed]:
        """Each token between the spaces of a line, with its glossings in that context.

        A free translation helps to choose among the senses of a stem.
        """
        found = []
        for token, entry, ranked, said in self._weighed(line, translation):
            if not entry:
                found.append(Glossed(*token[:3]))
                continue
            glossings = [entry.glossings[n]._replace(probability=chance) for n, chance in ranked]
            status: Status = (
                "guessed" if UNKNOWN in glossings[0].gloss or glossings[0].is_proposal else "inferred"
            )
            if said and (own := self._confirmed(token, entry, said)):
                others = (x._replace(probability=0.0) for x in glossings if x[:2] != own[:2])
                glossings, status = [own, *others], "confirmed"
            found.append(Glossed(*token[:3], tuple(glossings), status))
        return found

    def sentence(self, line: str, translation: str = "") -> Sentence:
        """A line with the best glossing of each word, ready for a writer."""
        tokens = []
        for token, entry, ranked, said in self._weighed(line, translation):
            if not entry:
                tokens.append(Token(token.form))
                continue
            best = (said and self._confirmed(token, entry, said)) or entry.glossings[ranked[0][0]]
            # An affix's gloss may be spelt as a part of speech is: ART.
            has_own = len(best.tags) > len(best.kinds) - best.kinds.count("stem")
            pos = best.tags[0] if has_own and best.tags[0] in self._lexicon.parts_of_speech else ""
            tags = best.tags[bool(pos) :]
            tokens.append(
                Token(
                    token.form,
                    best.lemma,
                    tags,
                    pos,
                    *best[:2],
                    (),
                    best.kinds,
                    (),
                    token.before,
                    token.after,
                )
            )
        return Sentence(tuple(tokens), line.strip(), translation)

    def _weighed(
        self, line: str, translation: str
    ) -> list[tuple[Written, _Entry | None, list[tuple[int, float]], Lines | None]]:
        """Each token with its candidates, their ranking, and what was taught of it in this sentence."""
        texts = tokens_of(line)
        tokens = list(map(self._peel, texts))
        keeps_case = self._readings.keeps_case
        entries = [self._entry(x.key, x.form if keeps_case else "") if x.key else None for x in tokens]
        setting = Setting(tokens, [entry and entry.choice.options for entry in entries])
        meant = translated(translation)
        ranked = [x.choice.ranked(setting, n, meant) if x else [] for n, x in enumerate(entries)]
        example = self._examples.get(" ".join(texts))
        return list(
            zip(tokens, entries, ranked, said_in(example) if example else [None] * len(texts), strict=True)
        )

    def _confirmed(self, token: Written, entry: _Entry, said: Lines) -> Glossing | None:
        """The glossing that an example has, unless its word has been edited or removed since."""
        for candidate, glossing in zip(entry.choice.options.candidates, entry.glossings, strict=True):
            if said[1] and candidate.word and (candidate.word.morphs, candidate.word.gloss) == said:
                return glossing
        return None if said[0] else next((x for x in entry.glossings if x.gloss == said[1]), None)

    def _looked_up(self, word: str, written: str) -> _Entry:
        options = options_of(self._candidates(word), self._weights.evidence)
        glossings = list(map(self._glossing, options.candidates))
        reads = self._readings(word, written or word)
        if not reads and options.candidates[0].gloss == UNKNOWN:
            reads = self._readings.guesses(word)
        if not reads:
            return _Entry(Choice(word, options, self._weights), glossings)
        # What a person said of this word comes first, then what follows from their decisions.
        top, best = options.scores[0], options.candidates[0]
        is_guess = UNKNOWN in best.gloss
        rows = list(zip(options.scores, options.candidates, options.telling, glossings, strict=True))
        for place, read in enumerate(x for x in reads if all(x[:2] != own[:2] for own in glossings)):
            if best.word and not is_guess:
                lead = -6.0
            elif read.source in ("answer", "approved"):
                lead = (6.0 if read.source == "answer" else 3.0) if read.is_glossed or is_guess else -3.0
            else:
                lead = (
                    2.0
                    if is_guess and (read.is_glossed or not best.parse or len(best.parse.morphs) == 1)
                    else -3.0
                )
            candidate = Candidate(read.morphs, read.gloss, None, None, (), options.labels)
            rows.append(
                (
                    top + lead + 6 * is_guess * (lead > 0) - log(1 + place),
                    candidate,
                    (),
                    Glossing(*read[:4], is_proposal=read.source == "unlabelled"),
                )
            )
        rows.sort(key=lambda row: -row[0])
        scores, candidates, telling, glossings = map(list, zip(*rows, strict=True))
        options = Options(candidates, scores, telling, options.labels)
        return _Entry(Choice(word, options, self._weights), glossings)

    def _glossing(self, candidate: Candidate) -> Glossing:
        parse, word = candidate.parse, candidate.word
        kinds = tuple(map(_kind, parse.morphs)) if parse and parse.morphs[1:] else ()
        if word:
            return Glossing(candidate.morphs, candidate.gloss, word.lemma, word.tags, 1.0, kinds)
        tags = parse.tags if parse else ()
        for cls, lexeme, cell, _ in self._lexicon.inventory.stems.get(parse.stem, ()) if parse else ():
            tags = (*filter(None, [cls.pos]), *cell.tags, *tags)
            return Glossing(candidate.morphs, candidate.gloss, lexeme.lemma, tags, 1.0, kinds)
        return Glossing(candidate.morphs, candidate.gloss, "", tags, 1.0, kinds)


def _kind(morph: Morph) -> Kind:
    if morph.joint == "=":
        return "proclitic" if morph.side == "before" else "enclitic"
    return "stem" if morph.side == "stem" else "prefix" if morph.side == "before" else "suffix"
