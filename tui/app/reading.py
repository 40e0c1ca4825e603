"""The text that is being glossed: its lines, the cursor in it, and the glosser that follows the grammar."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import lru_cache
from itertools import chain, islice
from pathlib import Path
from typing import NamedTuple

from grammars.errors import MorphError
from grammars.model import Grammar
from grammars.progress import Progress
from induction.assist.morphemes import has_gaps
from induction.corpus import Corpus
from induction.glossing import CACHE_SUFFIX, Glossed, Glosser, confirm, read_lines
from induction.glossing.tokens import said_in, tokens_of
from tui.app.session import Session
from tui.app.widgets.interlinear import Place

MOST_LINES = 100_000
COUNTED_LINES = 500
"""In a longer text, the doubtful words are counted this far ahead of the cursor."""
_DOUBT = 0.3
_FEW = 10
_AT_ONCE = 8
"""Lines searched while a key waits. The rest are searched behind."""


class Text(NamedTuple):
    name: str
    lines: Sequence[str]
    """The first `MOST_LINES`."""
    whole: Callable[[], Iterable[str]]


def is_doubtful(token: Glossed) -> bool:
    if not token.is_word or token.status == "confirmed":
        return False
    return token.doubt >= _DOUBT or has_gaps(token.glossings[0].gloss)


def _only_confirmed(old: Grammar, new: Grammar) -> bool:
    """Whether little more has happened than a few confirmations, or their undoing."""
    return abs(len(new.examples) - len(old.examples)) + abs(len(new.words) - len(old.words)) < 20 * _FEW


def _text(name: str, whole: Callable[[], Iterable[str]]) -> Text:
    return Text(name, list(islice(whole(), MOST_LINES)), whole)


def _own_text(grammar: Grammar, corpus: Corpus | None) -> Text:
    """The corpus, or failing that the sentences that were taught."""

    def running() -> Iterator[str]:
        passages = corpus.raw.passages() if corpus else ()
        return filter(None, (line.strip() for passage in passages for line in passage.split("\n")))

    if (
        corpus
        and (text := _text(corpus.paths[0].name if len(corpus.paths) == 1 else "The corpus", running)).lines
    ):
        return text
    return _text("The taught sentences", lambda: (example.text for example in grammar.examples))


class Reader:
    def __init__(self, session: Session) -> None:
        self._session = session
        self.text: Text | None = None
        self.place: Place = (0, 0)
        self.glosser: Glosser | None = None
        self.doubtful: int | None = None
        self.is_open = False
        self._tokens: Callable[[int], Sequence[Glossed]] = lambda line: ()
        self._trained = 0
        self._corpus: Corpus | None = None
        self._chosen = self._failed = False
        session.followers.append(self.catch_up)

    @property
    def lines(self) -> Sequence[str]:
        return self.text.lines if self.text and self.glosser else ()

    def tokens(self, line: int) -> Sequence[Glossed]:
        return self._tokens(line)

    @property
    def token(self) -> Glossed:
        """The word under the cursor."""
        if not self.lines or not (token := self.tokens(self.place[0])[self.place[1]]).is_word:
            raise MorphError("There is no word to gloss yet.")
        return token

    # Keeping up with the grammar.

    def catch_up(self) -> None:
        """Follow a confirmation at once, and bigger edits behind. Train anew on twice the sentences."""
        session, grammar, corpus = self._session, self._session.grammar, self._session.corpus
        if not self.is_open or self._failed or session.background.busy("corpus"):
            return
        glosser, count = self.glosser, len(grammar.examples)
        if glosser and grammar is not glosser.grammar and _only_confirmed(glosser.grammar, grammar):
            self._use(glosser := glosser.following(grammar))
        outgrown = not self._trained / 2 <= count <= 2 * self._trained + _FEW or corpus is not self._corpus
        if session.background.busy("glosser") or (glosser and glosser.grammar is grammar and not outgrown):
            return

        def work(progress: Progress) -> tuple[Glosser, Text | None]:
            if glosser and not outgrown:
                return glosser.following(grammar), None
            cache = session.project.folder / (session.project.name + CACHE_SUFFIX)
            made = Glosser.of(grammar, cache=cache, counts=corpus.counts if corpus else {}, progress=progress)
            return made, _own_text(grammar, corpus)

        def done(result: tuple[Glosser, Text | None]) -> None:
            if result[1]:
                self._corpus, self._trained = corpus, count
            self._use(result[0], None if self._chosen else result[1])
            self.catch_up()
            session.display.redraw()

        def failed(message: str) -> None:
            self._failed = True
            session.display.warn(message)

        session.job("glosser", work, done, failed)

    def _use(self, glosser: Glosser, text: Text | None = None) -> None:
        self.glosser = glosser
        fresh = text is not None and (not self.text or text.lines != self.text.lines)
        self.text = text or self.text
        lines = self.lines
        self._tokens = lru_cache(maxsize=2 * COUNTED_LINES)(lambda line: glosser.rank(lines[line]))
        if fresh:
            self.doubtful, self.place = None, next(self._words((0, -1), 1), (0, 0))
        self._count()

    def _count(self) -> None:
        tokens, count = self._tokens, len(self.lines)
        start = self.place[0] if count > COUNTED_LINES else 0

        def work(progress: Progress) -> int:
            total = 0
            for line in range(start, min(start + COUNTED_LINES, count)):
                progress("", 0)
                total += sum(map(is_doubtful, tokens(line)))
            return total

        def done(total: int) -> None:
            self.doubtful = total
            self._session.has_work("gloss", total > 0 or count > COUNTED_LINES)
            self._session.display.redraw_status()

        self._session.background.start("doubts", work, done)

    def open(self, path: Path) -> None:
        session = self._session

        def done(text: Text) -> None:
            if not text.lines:
                raise MorphError(f"{path} has no running text.")
            self._chosen = True
            if self.glosser:
                self._use(self.glosser, text)
            self.text = text
            session.display.redraw()

        session.job("text", lambda _: _text(path.name, lambda: read_lines(path)), done)

    # Moving.

    def _words(self, start: Place, step: int, lines: Iterable[int] | None = None) -> Iterator[Place]:
        """The words after a place, or before it."""
        for line in range(start[0], len(self.lines) if step > 0 else -1, step) if lines is None else lines:
            for number, token in list(enumerate(self.tokens(line)))[::step]:
                if token.is_word and (line != start[0] or (number - start[1]) * step > 0):
                    yield line, number

    def go(self, place: Place) -> None:
        self._session.background.cancel("seek")
        self.place = place
        self._session.display.redraw()

    def step(self, step: int) -> None:
        self.go(next(self._words(self.place, step), self.place))

    def go_to_line(self, line: int) -> None:
        line = max(0, min(line, len(self.lines) - 1))
        self.go(next(chain(self._words((line, -1), 1), self._words((line, 0), -1)), self.place))

    def seek(self, wanted: Callable[[Glossed], bool], step: int, none: str, within: str = "") -> None:
        """Go to the next word that is wanted, round the end of the text. Its line must have `within`."""
        (here, number), lines, tokens = self.place, self.lines, self._tokens

        def search(distances: range, progress: Progress) -> Place | None:
            for distance in distances:
                line = (here + step * distance) % len(lines)
                if within in lines[line].casefold():
                    progress("", 0)
                    for own, token in list(enumerate(tokens(line)))[::step]:
                        if (distance or (own - number) * step > 0) and token.is_word and wanted(token):
                            return line, own
            return None

        def done(place: Place | None) -> None:
            self.go(place) if place else self._session.display.say(none)

        if not lines:
            raise MorphError("There is no text yet.")
        if place := search(range(min(_AT_ONCE, len(lines) + 1)), lambda stage, share: None):
            return self.go(place)
        self._session.background.start(
            "seek", lambda progress: search(range(_AT_ONCE, len(lines) + 1), progress), done
        )

    # Teaching.

    def confirm(self, glossings: Sequence[tuple[int, str, str]], description: str) -> None:
        """Teach the morphs and the gloss of some tokens of the cursor's line."""
        grammar = self._session.grammar
        for number, morphs, gloss in glossings:
            grammar = confirm(grammar, self.lines[self.place[0]], number, morphs, gloss)
        self._session.commit(grammar, description)

    def travel(self, step: Callable[[], None]) -> None:
        """Undo or redo, and go to the word whose gloss that changed."""
        before = self._session.grammar.examples
        step()
        changed = list(set(before) ^ set(self._session.grammar.examples))
        if len({example.text for example in changed}) != 1:
            return
        words = changed[0].text.split()
        found = [
            n
            for n, line in enumerate(self.lines)
            if len(line.split()) == len(words) and tokens_of(line) == words
        ]
        said = [*map(said_in, changed), [None] * len(words)]
        different = (n for n, (one, other) in enumerate(zip(*said[:2], strict=True)) if one != other)
        if found:
            line = min(found, key=lambda line: abs(line - self.place[0]))
            self.go((line, next(different, self.place[1] if line == self.place[0] else 0)))
