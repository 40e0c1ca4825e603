"""Glossing running text with a grammar."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from functools import lru_cache
from math import log
from pathlib import Path
from types import MappingProxyType
from typing import Literal, NamedTuple

from grammars.decoding import Notify, unheard
from grammars.errors import MorphError
from grammars.features import PARTS_OF_SPEECH
from grammars.leipzig import UNKNOWN
from grammars.model import Grammar
from grammars.morphs import part_of_speech
from grammars.progress import Progress, silent
from grammars.scoring.chain import MorphModel
from grammars.scoring.inventory import Inventory
from grammars.scoring.parser import Parsed, Parser, evidence
from induction.glossing.choosing import cache as caches, context
from induction.glossing.choosing.candidates import Candidate, Candidates, Taught, taught_words
from induction.glossing.choosing.context import Options, Weights
from induction.glossing.choosing.formed import FormedReadings
from induction.glossing.choosing.readings import Read, Readings
from induction.glossing.choosing.training import train
from induction.glossing.choosing.unglossed import CorpusSupport
from induction.glossing.tokens import Lines, Written, peel, said_in, tokens_of
from induction.readers.annotated import Sentence, Token
from induction.readers.annotated.records import Kind

Status = Literal["confirmed", "inferred", "guessed"]

_FEW = 10
"""Sentences that are not worth learning weights from."""
DOUBTFUL = 0.07
"""The doubt from which a word is worth a person's look. Below it, nineteen in twenty are right."""
_AS_TAUGHT = {"answer": 8, "approved": 2}
"""As how many taught uses a reading from outside the glossed classes is trusted."""
_BEFORE: dict[str, Kind] = {"-": "prefix", "=": "proclitic"}
_AFTER: dict[str, Kind] = {"-": "suffix", "=": "enclitic"}
_UNTRAINED = Weights()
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
    """That it is right. A word's sum to less than 1, since the right one may not be among them."""
    kinds: tuple[Kind, ...] = ()
    """Whether each morph is a stem, a prefix and so on, where that is known."""
    is_proposal: bool = False
    """Whether it comes from a class that nobody has approved or labelled."""
    pos: str = ""
    """The first of the tags, if somebody has given the stem a part of speech."""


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
        """From 0 to 1: the chance that the best gloss is wrong, or 1 if it is a guess."""
        if self.status != "inferred":
            return float(self.status == "guessed")
        return max(0.0, 1 - sum(x.probability for x in self.glossings if x.gloss == self.glossings[0].gloss))


class _Entry(NamedTuple):
    options: Options
    glossings: dict[int, Glossing]
    """Those of its candidates that have been asked for, or that came from outside the glossed classes."""


class Glosser:
    """Glosses lines of text. Make one with `Glosser.of`."""

    def __init__(
        self, grammar: Grammar, weights: Weights, counts: Mapping[str, int], former: Glosser | None = None
    ) -> None:
        self.grammar, self._weights, self._counts = grammar, weights, counts
        self._readings: Readings = Readings(grammar, counts, former._readings if former else None)
        inventory = Inventory(grammar)
        self._support: CorpusSupport | None = (former and former._support) or _support(inventory, counts)
        parser = Parser(MorphModel(inventory, evidence(inventory, counts)))
        self._candidates = Candidates(taught_words(inventory), parser, self._support)
        self._formed = FormedReadings(grammar, self._listed)
        self._examples = {example.text: example for example in grammar.examples}
        self._parts_of_speech = {cls.pos for cls in grammar.classes} | set(PARTS_OF_SPEECH)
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
        glosser = cls(grammar, Weights(), counts)
        if not grammar.examples:
            return glosser
        digest = caches.digest_of(grammar) if cache else ""
        learnt = caches.read(cache) if cache else None
        if learnt and learnt.digest == digest:
            glosser._weights = learnt.weights
            return glosser
        if cache:
            state = "out of date" if learnt else "damaged" if cache.exists() else "not there yet"
            notify(f"Learning from the grammar's glossed sentences, since {cache} is {state}.")
        glosser._weights = train(grammar, glosser._candidates, progress)
        try:
            if cache:
                caches.write(cache, caches.Learnt(digest, glosser._weights))
        except MorphError as error:
            notify(f"What was learnt will not be kept. {error}")
        return glosser

    @classmethod
    def at_hand(
        cls, grammar: Grammar, cache: Path, counts: Mapping[str, int], progress: Progress = silent
    ) -> Glosser:
        """One that learns nothing: it has the weights in `cache`, out of date or not, or else the usual."""
        progress("Reading the glossed words", 0)
        learnt = caches.read(cache)
        return cls(grammar, learnt.weights if learnt else Weights(), counts)

    @property
    def is_outgrown(self) -> bool:
        """Whether there are over twice the sentences that the weights were learnt from, or under half."""
        learnt = self._weights.sentences
        return not learnt / 2 <= len(self.grammar.examples) <= 2 * learnt + _FEW

    def following(self, grammar: Grammar) -> Glosser:
        """The glosser of this grammar after corrections or edits. It keeps the weights."""
        return self if grammar is self.grammar else Glosser(grammar, self._weights, self._counts, self)

    def rank(self, line: str, translation: str = "") -> list[Glossed]:
        """Each token between the spaces of a line, with its glossings in that context.

        A free translation helps to choose among the senses of a stem.
        """
        found = []
        for token, entry, scores, said in self._weighed(line, translation):
            if not entry:
                found.append(Glossed(*token[:3]))
                continue
            glossings = [
                self._glossing(entry, n)._replace(probability=x) for n, x in self._chances(entry, scores)
            ]
            is_guess = UNKNOWN in glossings[0].gloss or glossings[0].is_proposal
            status: Status = "guessed" if is_guess else "inferred"
            if said and (own := self._confirmed(entry, said)):
                others = (x._replace(probability=0.0) for x in glossings if x[:2] != own[:2])
                glossings, status = [own, *others], "confirmed"
            found.append(Glossed(*token[:3], tuple(glossings), status))
        return found

    def sentence(self, line: str, translation: str = "") -> Sentence:
        """A line with the best glossing of each word, ready for a writer. What was not taught is a guess."""
        tokens = []
        for (before, form, after, _), entry, scores, said in self._weighed(line, translation):
            if not entry:
                tokens.append(Token(form))
                continue
            taught = said and self._confirmed(entry, said)
            best = taught or self._glossing(entry, context.best(entry.options, scores))
            morphs, gloss, lemma, tags, _, kinds, _, pos = best
            tags = tags[1:] if pos else tags
            tokens.append(
                Token(form, lemma, tags, pos, morphs, gloss, (), kinds, (), before, after, not taught)
            )
        return Sentence(tuple(tokens), line.strip(), translation)

    def _weighed(
        self, line: str, translation: str
    ) -> list[tuple[Written, _Entry | None, list[float], Lines | None]]:
        """Each token with its candidates, their scores, and what was taught of it in this sentence."""
        texts = tokens_of(line)
        tokens = list(map(self._peel, texts))
        keeps_case = self._readings.keeps_case
        # A word on its own has no sentence, and so the parser's order, as in the analyzer.
        alone = len(tokens) == 1 and not (tokens[0].before or tokens[0].after)
        entries = [self._entry(x.key, x.form * keeps_case, alone) if x.key else None for x in tokens]
        options = [entry.options for entry in entries if entry]
        scores = context.in_context(tokens, options, _UNTRAINED if alone else self._weights)
        if meant := translation and context.translated(translation):
            scores = [context.with_translation(*x, meant) for x in zip(options, scores, strict=True)]
        example, rest = self._examples.get(" ".join(texts)), iter(scores)
        said = said_in(example) if example else [None] * len(texts)
        return [(x, e, next(rest) if e else [], s) for x, e, s in zip(tokens, entries, said, strict=True)]

    def _chances(self, entry: _Entry, scores: Sequence[float]) -> list[tuple[int, float]]:
        """Each candidate, best first, with the chance that it is right."""
        order, candidates = context.ranked(entry.options, scores), entry.options.candidates
        gloss = candidates[order[0][0]].gloss
        share = sum(chance for n, chance in order if candidates[n].gloss == gloss)
        sure = context.confidence(entry.options, order, self._weights)
        scale, others = sure / share, min(sure / share, (1 - sure) / max(1 - share, 1e-9))
        return [(n, chance * (scale if candidates[n].gloss == gloss else others)) for n, chance in order]

    def _confirmed(self, entry: _Entry, said: Lines) -> Glossing | None:
        """The glossing that an example has, unless its word has been edited or removed since."""
        candidates = entry.options.candidates
        for n, (*_, source, _) in enumerate(candidates):
            if said[1] and isinstance(source, Taught) and (source.word.morphs, source.word.gloss) == said:
                return self._glossing(entry, n)
        alike = (n for n, candidate in enumerate(candidates) if candidate.gloss == said[1] and not said[0])
        return next((self._glossing(entry, n) for n in alike), None)

    def _looked_up(self, word: str, written: str, alone: bool) -> _Entry:
        found = context.scored(self._candidates(word), (_UNTRAINED if alone else self._weights).evidence)
        reads = self._readings(word, written or word)
        if not reads and UNKNOWN in found[0][1].gloss:
            reads = self._formed(word)
        if not reads and found[0][1].gloss == UNKNOWN:
            reads = self._readings.guesses(word)
        if not reads:
            return _Entry(context.options_of(word, found), {})
        (top, best), lines = found[0], {(x.source.morphs, x.gloss) for _, x in found if x.source}
        rows: list[tuple[float, Candidate, Read | None]] = [(*x, None) for x in found]
        for place, read in enumerate(x for x in reads if x[:2] not in lines):
            candidate = Candidate(
                read.gloss, read.gloss, best.labels, (), None, _AS_TAUGHT.get(read.source, 0)
            )
            rows.append((top + _lead(read, best) - log(1 + place), candidate, read))
        rows.sort(key=lambda row: -row[0])
        glossings = {n: self._as_glossing(read) for n, (_, _, read) in enumerate(rows) if read}
        return _Entry(context.options_of(word, [row[:2] for row in rows]), glossings)

    def _listed(self, word: str) -> Iterator[tuple[str, str, str, tuple[str, ...]]]:
        """The analyses of a part of a word that need no guess."""
        candidates = self._candidates(word, guessing=False)
        for _, (*_, source, _) in context.scored(candidates, self._weights.evidence) if candidates else ():
            if isinstance(source, Taught) and UNKNOWN not in source.gloss:
                yield _taught(source)[:4]
            elif isinstance(source, Parsed) and not source.is_guess:
                yield _parsed(source)[:4]
        yield from (read[:4] for read in self._readings(word, word))

    def _as_glossing(self, read: Read) -> Glossing:
        pos = read.tags[0] if read.tags and read.tags[0] in self._parts_of_speech else ""
        return Glossing(*read[:4], is_proposal=read.source == "unlabelled", pos=pos)

    def _glossing(self, entry: _Entry, number: int) -> Glossing:
        if (found := entry.glossings.get(number)) is None:
            source = entry.options.candidates[number].source
            assert source
            found = entry.glossings[number] = (
                _taught(source) if isinstance(source, Taught) else _parsed(source)
            )
        return found


def _lead(read: Read, best: Candidate) -> float:
    """How far a reading from the rest of the grammar is ahead of the glossed classes' best candidate.

    What a person said of this word comes first, then what follows from their decisions.
    """
    if UNKNOWN in best.gloss:
        is_decided = read.source in ("answer", "approved")
        has_affixes = best.gloss != UNKNOWN
        return (
            12.0
            if read.source == "answer"
            else 9.0
            if is_decided or read.is_glossed or not has_affixes
            else -3.0
        )
    if isinstance(best.source, Taught):
        return -6.0
    # A reading that has all the word's letters is better than a known stem that is spelt nearly so.
    otherwise = 3.0 if isinstance(best.source, Parsed) and best.source.match == "near" else -3.0
    return {"answer": 6.0, "approved": 3.0}.get(read.source, otherwise) if read.is_glossed else -3.0


def _support(inventory: Inventory, counts: Mapping[str, int]) -> CorpusSupport | None:
    """What some unglossed words say of stems, given the affixes that taught words have around theirs."""
    frames = {
        ("".join([x.letters for x in cut.before[::-1]]), "".join([x.letters for x in cut.after]))
        for cut in (inventory.cuts if counts else ())
    }
    return CorpusSupport(counts, frames) if frames else None


def _kinds(before: Sequence[str], after: Sequence[str]) -> tuple[Kind, ...]:
    """What each morph is, from the signs of the affixes on each side, in reading order."""
    if not (before or after):
        return ()
    return (*[_BEFORE[joint] for joint in before], "stem", *[_AFTER[joint] for joint in after])


def _taught(taught: Taught) -> Glossing:
    word, parse = taught.word, taught.cut and taught.cut.parse
    if not parse:
        return Glossing(taught.morphs, taught.gloss, word.lemma, word.tags)
    joints = [morph.joint for morph in parse.morphs]
    kinds = _kinds(joints[: parse.place], joints[parse.place + 1 :])
    pos = part_of_speech(word, parse) if taught.gloss == word.gloss else ""
    return Glossing(taught.morphs, taught.gloss, word.lemma, word.tags, 1.0, kinds, False, pos)


def _parsed(parsed: Parsed) -> Glossing:
    stem, (before, own, after) = parsed.stem, parsed.tags
    lemma, pos = (stem.lexeme.lemma, stem.cls.pos or "") if stem else ("", "")
    tags = (*own[:1], *before, *own[1:], *after) if pos else (*before, *own, *after)
    kinds = _kinds([x.joint for x in parsed.before[::-1]], [x.joint for x in parsed.after])
    return Glossing(parsed.morphs, parsed.gloss, lemma, tags, 1.0, kinds, False, pos)
