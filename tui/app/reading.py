"""The text that is being glossed: its lines, the cursor in it, and the glosser that follows the grammar."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import chain, islice
from pathlib import Path
from typing import NamedTuple

from grammars.errors import MorphError
from grammars.model import Grammar
from grammars.progress import Progress
from induction.assist.morphemes import has_gaps
from induction.glossing import CACHE_SUFFIX, Glossed, Glosser, Glossing, confirm, read_sentences
from induction.glossing.glosser import DOUBTFUL
from induction.glossing.texts import own_format
from induction.glossing.tokens import said_in, tokens_of
from induction.readers.annotated import Sentence, Token
from induction.readers.annotated.guesses import is_glossed, matched
from induction.readers.corpus import Corpus
from tui.app.session import Session
from tui.app.widgets.interlinear import Place

MOST_LINES = 100_000
COUNTED_LINES = 500
"""In a longer text, the doubtful words are counted this far ahead of the cursor."""
_NEAR = 10
"""Lines after the cursor that are glossed before a new glosser is shown."""
_AT_ONCE = 4
"""Lines searched while a key waits. The rest are searched behind."""


class File(NamedTuple):
    """Where a text came from, and how it is read."""

    path: Path
    encoding: str | None
    tier: str | None
    format: str | None
    """Its own, if glosses can be added to it in place."""


class Text(NamedTuple):
    name: str
    lines: Sequence[str]
    """The first `MOST_LINES`."""
    translations: Mapping[str, str]
    """Of those lines, where the file has them."""
    whole: Callable[[], Iterable[Sentence]]
    given: Mapping[int, Sequence[Token]]
    """The words of the lines in which the file itself has glosses."""
    file: File | None = None

    def translation(self, line: int) -> str:
        return self.translations.get(self.lines[line], "")


class Analysis(NamedTuple):
    """What a person says of a word."""

    morphs: str
    gloss: str
    root: int | None = None
    """Which of its morphs is the root, if they say."""
    pos: str = ""


@dataclass(frozen=True, eq=False)
class _Said:
    line: str
    token: int
    analysis: Analysis


class _GlossedText:
    """A text under one glosser."""

    def __init__(self, glosser: Glosser, text: Text) -> None:
        self.glosser, self.text = glosser, text
        self.tokens = lru_cache(maxsize=2 * COUNTED_LINES)(self._ranked)

    def _ranked(self, line: int) -> list[Glossed]:
        """The file's own glosses are the person's, so they are shown as confirmed."""
        tokens = self.glosser.rank(self.text.lines[line], self.text.translation(line))
        given = self.text.given.get(line, ())
        for place, number in matched([x.form for x in tokens], [x.form for x in given]).items():
            token, said = tokens[place], given[number]
            if token.is_word and token.status != "confirmed" and is_glossed(said):
                own = Glossing(said.morphs or said.form, said.gloss, kinds=said.morph_kinds)
                others = (x._replace(probability=0.0) for x in token.glossings if x[:2] != own[:2])
                tokens[place] = token._replace(glossings=(own, *others), status="confirmed")
        return tokens


def is_doubtful(token: Glossed) -> bool:
    if not token.is_word or token.status == "confirmed":
        return False
    return token.doubt >= DOUBTFUL or has_gaps(token.glossings[0].gloss)


def _text(name: str, whole: Callable[[], Iterable[Sentence]], file: File | None = None) -> Text:
    first = list(islice(whole(), MOST_LINES))
    translations = {x.text: x.translation for x in first if x.translation}
    given = {number: x.tokens for number, x in enumerate(first) if any(map(is_glossed, x.tokens))}
    return Text(name, [x.text for x in first], translations, whole, given, file)


def _file_text(path: Path, grammar: Grammar, folder: Path) -> Text:
    """A file that the grammar was made from is read as it was then."""
    sources = (
        x for x in (*grammar.sources, *grammar.taught_files) if (folder / x.path).resolve() == path.resolve()
    )
    encoding, tier = next(((x.encoding, x.tier) for x in sources), (None, None))
    file = File(path, encoding, tier, own_format(path, encoding))
    return _text(path.name, lambda: read_sentences(path, encoding=encoding, tier=tier, analyses=True), file)


def _own_text(grammar: Grammar, corpus: Corpus | None, folder: Path) -> Text:
    """The corpus, or failing that the sentences that were taught."""
    if corpus and len(corpus.paths) == len(grammar.sources) == 1:
        path = corpus.paths[0]
        if (
            own_format(path, grammar.sources[0].encoding)
            and (text := _file_text(path, grammar, folder)).lines
        ):
            return text

    def running() -> Iterator[Sentence]:
        passages = corpus.raw.passages() if corpus else ()
        lines = (line.strip() for passage in passages for line in passage.split("\n"))
        return (Sentence((), line) for line in lines if line)

    if (
        corpus
        and (text := _text(corpus.paths[0].name if len(corpus.paths) == 1 else "The corpus", running)).lines
    ):
        return text
    return _text(
        "The taught sentences", lambda: (Sentence((), x.text, x.translation) for x in grammar.examples)
    )


class Reader:
    def __init__(self, session: Session) -> None:
        self._session = session
        self.text: Text | None = None
        self.place: Place = (0, 0)
        self.glosser: Glosser | None = None
        self.doubtful: int | None = None
        self.is_open = False
        self._tokens: Callable[[int], Sequence[Glossed]] = lambda line: ()
        self._said: list[_Said] = []
        self._taken: set[_Said] = set()
        """Those of them that are in the grammar, and wait only for the glosser."""
        self._corpus: Corpus | None = None
        self._chosen = self._failed = False
        session.followers.append(self.catch_up)

    @property
    def lines(self) -> Sequence[str]:
        return self.text.lines if self.text and self.glosser else ()

    def tokens(self, line: int) -> Sequence[Glossed]:
        """A line's tokens, with what has been said of them and is not yet learnt."""
        tokens = self._tokens(line)
        for said in self._said:
            if said.line == self.lines[line]:
                glossings = (Glossing(*said.analysis[:2]),)
                token = tokens[said.token]._replace(glossings=glossings, status="confirmed")
                tokens = [*tokens[: said.token], token, *tokens[said.token + 1 :]]
        return tokens

    def is_waiting(self, line: int, token: int) -> bool:
        """Whether a confirmation has yet to be saved and learnt."""
        return any(said.token == token and said.line == self.lines[line] for said in self._said)

    @property
    def token(self) -> Glossed:
        """The word under the cursor."""
        if not self.lines or not (token := self.tokens(self.place[0])[self.place[1]]).is_word:
            raise MorphError("There is no word to gloss yet.")
        return token

    # Keeping up with the grammar.

    def catch_up(self) -> None:
        """Follow each edit behind the screen. The text is shown before any training, which takes long."""
        session, grammar, corpus = self._session, self._session.grammar, self._session.corpus
        if not self.is_open or self._failed or session.background.busy("corpus", "glosser"):
            return
        glosser, text, line = self.glosser, self.text, self.place[0]
        is_current = bool(text) and corpus is self._corpus
        taken = set(self._taken)
        if glosser and is_current and glosser.grammar is grammar and not (glosser.is_outgrown or taken):
            return

        def work(progress: Progress) -> _GlossedText:
            session.saver.flush()
            progress("", 0)
            cache = session.project.folder / (session.project.name + CACHE_SUFFIX)
            counts = corpus.counts if corpus else {}
            if not (glosser and is_current):
                made = Glosser.at_hand(grammar, cache, counts, progress)
            elif glosser.is_outgrown and glosser.grammar is grammar and not taken:
                made = Glosser.of(grammar, cache=cache, counts=counts, progress=progress)
            else:
                made = glosser.following(grammar)
            keeps = self._chosen or (glosser and is_current)
            view = _GlossedText(
                made, text if text and keeps else _own_text(grammar, corpus, session.project.folder)
            )
            for near in range(max(0, line - _NEAR // 2), min(line + _NEAR, len(view.text.lines))):
                progress("", 0)
                view.tokens(near)
            return view

        def done(view: _GlossedText) -> None:
            self._corpus = corpus
            self._forget(taken)
            self._use(view if self.text is text or not self.text else _GlossedText(view.glosser, self.text))
            self.catch_up()

        def failed(message: str) -> None:
            self._failed = True
            session.display.warn(message)

        session.background.cancel("doubts")
        session.job("glosser", work, done, failed)

    def _forget(self, said: set[_Said]) -> None:
        self._said, self._taken = [one for one in self._said if one not in said], self._taken - said

    def _use(self, view: _GlossedText) -> None:
        fresh = not (self.glosser and self.text) or view.text.lines != self.text.lines
        self.glosser, self.text, self._tokens = view.glosser, view.text, view.tokens
        if fresh:
            self.doubtful, self.place = None, next(self._words((0, -1), 1), (0, 0))
        self._count()
        self._session.display.redraw()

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
                self._use(_GlossedText(self.glosser, text))
            self.text = text

        session.job("text", lambda _: _file_text(path, session.grammar, session.project.folder), done)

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
        (here, number), lines, tokens = self.place, self.lines, self.tokens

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

    def confirm(self, glossings: Sequence[tuple[int, Analysis]], description: str) -> None:
        """Teach the analyses of some tokens of the cursor's line."""
        session, said = self._session, [_Said(self.lines[self.place[0]], *one) for one in glossings]
        translation = self.text.translation(self.place[0]) if self.text else ""

        def change(grammar: Grammar, progress: Progress) -> Grammar:
            for one in said:
                progress("", 0)
                morphs, gloss, root, pos = one.analysis
                grammar = confirm(
                    grammar, one.line, one.token, morphs, gloss, translation, root=root, pos=pos
                )
            return grammar

        def failed(message: str) -> None:
            self._forget(set(said))
            session.display.warn(message)
            session.display.redraw()

        self._said = self._said + said
        session.answers += 1
        session.background.cancel("doubts")
        session.edit_slowly(change, description, lambda: self._taken.update(said), failed)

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
