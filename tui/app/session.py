"""One sitting at a grammar: its history, its corpus, and the work going on behind the screen."""

from __future__ import annotations

import gc
from collections.abc import Callable, Collection
from dataclasses import replace
from pathlib import Path
from typing import Protocol, TypeVar

from grammars.edits.orthography import set_orthography
from grammars.errors import MorphError
from grammars.file import load
from grammars.history import History
from grammars.model import Grammar
from grammars.progress import Progress
from grammars.statements.merging import merged
from grammars.statements.record import rebased
from induction.assist.advice import Step, Work, next_step
from induction.assist.doubts import Doubts
from induction.assist.offers import Offer, offers_in, untaught
from induction.assist.survey import Survey
from induction.published.conflation import Evidence
from induction.readers.corpus import Corpus
from induction.teaching.answers import is_answer
from tui.app.background import Background
from tui.app.saver import Saver
from tui.project import DEMO, DEMO_GLOSSED, Project

T = TypeVar("T")
Change = Callable[[Grammar, Progress], Grammar]
Failed = Callable[[str], object]

INDUCING, LEARNING = "inducing", "learning"
"""Work that a state of the grammar may owe, and the lanes in which it is done."""

_SAID_OF_WORDS = ("words", "examples", "verdicts", "skipped", "superseded")

_DISAGREEMENTS = 5

DEMO_ANSWERS = 5
"""The demo offers its glossed sentences after so many answers, and so leads to every screen."""


class Display(Protocol):
    """What a session needs of the screen."""

    @property
    def is_resting(self) -> bool:
        """Whether the classes can change without surprising anyone."""

    def post(self, callback: Callable[[], object]) -> None: ...
    def redraw(self) -> None: ...
    def redraw_status(self) -> None: ...
    def corpus_changed(self) -> None: ...
    def say(self, message: str) -> None: ...
    def warn(self, message: str) -> None: ...
    def give_up(self, message: str) -> None: ...


class Session:
    def __init__(self, project: Project, grammar: Grammar, display: Display) -> None:
        self.project, self.display = project, display
        self.history = History(grammar)
        self.corpus: Corpus | None = None
        self.survey = Survey({})
        self.evidence: Evidence | None = None
        self.doubts = Doubts(None)
        self.progress: tuple[str, float] | None = None
        self.background = Background(display.post, display.warn)
        self.saver = Saver(project, grammar, lambda: display.post(self._saver_changed))
        self.followers: list[Callable[[], object]] = []
        """Called after any change, to start the work that it calls for."""
        self.pending: list[Callable[[], None]] = []
        """Slow edits and what waits for them. The first is under way."""
        self.exported: Grammar | None = grammar if project.is_exported else None
        """The grammar as it was when the transducers were last written."""
        self.answers = 0 if project.is_exported else sum(map(is_answer, grammar.words))
        """The answers and glosses given since then."""
        self.work: set[Work] = set()
        self._reported: str | None = None
        self._offers: list[Offer] = []
        self._untaught: tuple[object, list[Path]] = None, []

    @property
    def grammar(self) -> Grammar:
        return self.history.grammar

    @property
    def is_blank(self) -> bool:
        return not (self.grammar.classes or self.grammar.words or self.grammar.examples)

    @property
    def next_step(self) -> Step | None:
        if self.background.busy("corpus") or (self.progress and self.is_blank):
            return None
        is_early = self.untaught == [DEMO_GLOSSED] and self.answers < DEMO_ANSWERS
        self.has_work("teach", bool(self.untaught) and not is_early)
        return next_step(self.grammar, self.work, self.answers, exported=self.exported is self.grammar)

    @property
    def untaught(self) -> list[Path]:
        """The files of the corpus that have analyses which the grammar lacks."""
        if self._untaught[0] is not self.grammar.words:
            self._untaught = self.grammar.words, untaught(self._offers, self.grammar)
        return self._untaught[1]

    def need_corpus(self) -> Corpus:
        if self.corpus:
            return self.corpus
        if self.background.busy("corpus"):
            raise MorphError("The corpus is still being read.")
        raise MorphError(f"That needs a corpus: run morph-tui CORPUS -g {self.project.file.path}")

    def edit(self, grammar: Grammar, description: str, owing: Collection[str] = ()) -> None:
        """Take a step that is shown at once, saved, and can be undone."""
        changed = self.history.record(grammar, description, owing)
        self._moved(f"{description}." if changed else "Nothing changed.")

    def commit(self, grammar: Grammar, description: str, owing: Collection[str] = ()) -> None:
        """The same, but on disk before anything on the screen shows that it was taken."""
        changed = self.history.record(grammar, description, owing)
        self.answers += changed
        saved = self.saver.flush(self.grammar)
        self._moved(f"{description}{', but NOT SAVED' * (not saved)}." if changed else "Nothing changed.")

    def amend(self, grammar: Grammar, paid: Collection[str] = ()) -> None:
        """Take in the consequences of the last edit, as a part of it."""
        if grammar == self.grammar:
            grammar = self.grammar
        self.history.amend(grammar, paid=paid)
        self._moved(None)

    def carried(self, base: Grammar, result: Grammar) -> Grammar | None:
        """What was worked out from `base`, with the answers given since; `None` if more than that changed."""
        present = self.grammar

        def answered(grammar: Grammar) -> Grammar:
            return replace(grammar, **{name: getattr(present, name) for name in _SAID_OF_WORDS})

        if present is base:
            return result
        return answered(result) if answered(base) == present else None

    def has_work(self, kind: Work, waiting: bool) -> None:
        (self.work.add if waiting else self.work.discard)(kind)

    def catch_up(self) -> None:
        for follow in self.followers:
            follow()

    def fail(self, message: str) -> None:
        """Say what went wrong, and end the app if that leaves nothing to work on."""
        (self.display.give_up if self.is_blank else self.display.warn)(message)

    def undo(self) -> None:
        self._moved(f"Undone: {self.history.undo()}.")

    def redo(self) -> None:
        self._moved(f"Redone: {self.history.redo()}.")

    def _moved(self, message: str | None) -> None:
        self.saver.save(self.grammar)
        corpus, spelling = self.corpus, self.grammar.orthography
        if corpus and (corpus.orthography != spelling or self.background.busy("corpus")):
            self.job("corpus", lambda progress: corpus.respelled(spelling), self._adopt)
        self.catch_up()
        self.display.redraw()
        if message is not None:
            self.display.say(message)

    def job(
        self,
        lane: str,
        work: Callable[[Progress], T],
        done: Callable[[T], object],
        failed: Failed | None = None,
    ) -> None:
        """Do long work with a progress bar, which appears when the work first names a stage."""

        def show(progress: tuple[str, float] | None) -> None:
            self.progress = progress
            self.display.redraw_status()

        def finish(result: T) -> None:
            show(None)
            done(result)

        def fail(message: str) -> None:
            show(None)
            (failed or self.display.warn)(message)

        def advance(stage: str, share: float) -> None:
            if stage:
                show((stage, share))

        self.background.start(lane, work, finish, failed=fail, progress=advance)

    def derive(
        self, lane: str, change: Change, done: Callable[[Grammar], object], failed: Failed | None = None
    ) -> None:
        """Work out a slow edit in the background, and again if the grammar changes in the meantime."""
        base = self.grammar
        self.job(
            lane,
            lambda progress: change(base, progress),
            lambda result: done(result) if self.grammar is base else self.derive(lane, change, done, failed),
            failed,
        )

    def edit_slowly(
        self,
        change: Change,
        description: str,
        then: Callable[[], object] = lambda: None,
        failed: Failed | None = None,
    ) -> None:
        """Make an edit that takes a while, after any that are already waiting."""

        def done(grammar: Grammar) -> None:
            self.edit(grammar, description)
            then()
            self._go_on()

        def fail(message: str) -> None:
            (failed or self.display.warn)(message)
            self._go_on()

        self.pending.append(lambda: self.derive("edit", change, done, fail))
        if len(self.pending) == 1:
            self.pending[0]()

    def in_turn(self, step: Callable[[], object]) -> None:
        """Do something now, or after the slow edits that were asked for before it."""

        def later() -> None:
            try:
                step()
            except MorphError as error:
                self.display.say(str(error))
            self._go_on()

        if self.pending:
            self.pending.append(later)
        else:
            step()

    def _go_on(self) -> None:
        self.pending.pop(0)
        if self.pending:
            self.pending[0]()
        else:
            self.catch_up()

    def open(self, then: Callable[[], object], *, inducing: bool) -> None:
        """Read the corpus if there is one, and `then` go on."""
        self._recover()
        self.saver.start()
        grammar = self.grammar

        def opened(corpus: Corpus) -> None:
            difference = self.project.difference(self.grammar, corpus)
            moved = self.project.is_same_text(self.grammar, corpus) or not self.grammar.sources
            for sentence in corpus.notices if inducing or difference or not grammar.sources else ():
                self.display.warn(sentence)
            if difference:
                self.display.warn(difference + " Press i to induce from it." * (not moved and not inducing))
            sources = self.project.sources(corpus) if moved else self.grammar.sources
            settled = replace(set_orthography(self.grammar, corpus.orthography), sources=sources)
            if inducing:
                self.history.amend(settled)  # It is saved with what is found, if anything is.
            elif settled != self.grammar:
                self.edit(settled, "Recorded where the corpus is and how it is read")
            self._adopt(corpus, study=not inducing)
            then()

        def failed(message: str) -> None:
            self.fail(message)
            self.catch_up()

        if grammar.sources or self.project.texts:
            self.progress = "Reading", 0
            self.job("corpus", lambda progress: self.project.read(grammar, progress), opened, failed)
        else:
            then()

    def add_text(self, path: Path, then: Callable[[], object]) -> None:
        """Read the corpus again with one more file."""
        grammar, present = self.grammar, self.corpus.paths if self.corpus else ()
        if any(path.resolve() == own.resolve() for own in present):
            raise MorphError(f"{path} is in the corpus already.")
        project = replace(self.project, texts=[*present, path])

        def opened(corpus: Corpus) -> None:
            self.project.texts = project.texts
            self._adopt(corpus, study=False)
            settled = set_orthography(self.grammar, corpus.orthography)
            self.history.amend(settled)
            then()

        self.job("corpus", lambda progress: project.read(grammar, progress), opened)

    def _adopt(self, corpus: Corpus, *, study: bool = True) -> None:
        self.corpus, self.survey = corpus, Survey(corpus.counts, self.background.give_way)
        self.evidence, self.doubts = None, Doubts(None)
        self.work |= {"answer", "gloss"}
        spare_the_collector()
        self.catch_up()
        self.display.redraw()
        self.display.corpus_changed()
        self._find_offers([DEMO_GLOSSED if path == DEMO else path for path in corpus.paths])
        if study:
            self.study()

    def _find_offers(self, paths: list[Path]) -> None:
        def done(offers: list[Offer]) -> None:
            self._offers, self._untaught = offers, (None, [])
            self.display.redraw_status()

        encoding = self.project.encoding
        self.background.start("offers", lambda progress: list(offers_in(paths, encoding, progress)), done)

    def study(self) -> None:
        """Gather the evidence of contexts. A corpus that is too small for it just goes without."""
        corpus = self.need_corpus()

        def gather(progress: Progress) -> Evidence | None:
            try:
                return Evidence.of(corpus, progress)
            except MorphError:
                return None

        def done(evidence: Evidence | None) -> None:
            self.evidence, self.doubts = evidence, Doubts(evidence)
            self.display.redraw()

        if not self.evidence:
            self.background.start("evidence", gather, done)

    def _saver_changed(self) -> None:
        saver = self.saver
        problem = saver.trouble.message if saver.trouble else None
        if saver.edited_elsewhere or (saver.trouble and saver.trouble.conflict):
            try:
                self.take_in_changes()
                problem = None
            except MorphError as error:
                problem = f"The file was changed elsewhere and cannot be read. {error}"
        if problem and saver.trouble:
            problem += (
                f" Your work is kept in {saver.rescued}." if saver.rescued else " Your work is still here."
            )
            problem += " Press ctrl+s to choose what to do."
        if problem and problem != self._reported:
            self.display.warn(problem)
        self._reported = problem
        self.display.redraw_status()

    def save_as(self, path: Path) -> None:
        """Carry on in another file. The corpus has another path from there, in the past states too."""
        folder = self.project.folder
        self.saver.save_as(path, rebased(self.grammar, folder, path.parent))
        self.history.revise(lambda grammar: rebased(grammar, folder, path.parent))
        self._moved(f"The work is now saved in {path}.")

    def take_in_changes(self) -> None:
        """Load the file as it was changed elsewhere, and keep whatever was said here and is not yet saved."""
        base, theirs = self.saver.reload()
        if self.grammar is base:
            return self.edit(theirs, "Loaded the changes that were made to the file elsewhere")
        both = merged(self.grammar, theirs, base)
        self.edit(both.grammar, "Joined your work with the changes made to the file elsewhere", [LEARNING])
        for sentence in both.disagreements[:_DISAGREEMENTS]:
            self.display.warn(sentence)

    def _recover(self) -> None:
        """Take in the work that an earlier sitting could not save."""
        for path in self.project.rescue_copies:
            try:
                both = merged(self.grammar, rebased(load(path), path.parent, self.project.folder))
            except MorphError as error:
                self.display.warn(f"Unsaved work is in {path}, which cannot be read. {error}")
                continue
            self.edit(both.grammar, f"Recovered the unsaved work in {path}", [LEARNING])
            for sentence in both.disagreements[:_DISAGREEMENTS]:
                self.display.warn(sentence)
            if self.saver.flush():
                self.saver.retire(path)


def spare_the_collector() -> None:
    """A corpus and a lexicon live long and hold no cycles. Searching them for some would stall a key."""
    gc.freeze()
    gc.set_threshold(10_000, 10, 1_000)
