"""One sitting at a grammar: its history, its corpus, and the work going on behind the screen."""

from __future__ import annotations

import gc
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Protocol, TypeVar

from grammars.edits.orthography import set_orthography
from grammars.errors import MorphError
from grammars.history import History
from grammars.model import Grammar
from grammars.progress import Progress, portion
from induction.assist.advice import Step, next_step
from induction.assist.doubts import Doubts
from induction.assist.survey import Survey
from induction.conflation import Evidence
from induction.corpus import Corpus
from induction.methods import propose
from induction.pipeline import absorb
from induction.proposal import Proposal
from induction.tables import Row
from tui.app.background import Background
from tui.app.saver import Saver
from tui.project import Project, rebased
from tui.terminal import plural

T = TypeVar("T")


class Display(Protocol):
    """What a session needs of the screen."""

    def post(self, callback: Callable[[], object]) -> None: ...
    def redraw(self) -> None: ...
    def redraw_status(self) -> None: ...
    def corpus_changed(self) -> None: ...
    def say(self, message: str) -> None: ...
    def warn(self, message: str) -> None: ...
    def give_up(self, message: str) -> None: ...


@dataclass(frozen=True)
class Plan:
    """An induction to run."""

    method: str = "default"
    options: Mapping[str, object] = field(default_factory=dict)
    tables: Sequence[Row] = ()
    beside: bool = False


class Session:
    def __init__(self, project: Project, grammar: Grammar, display: Display) -> None:
        self.project, self._display = project, display
        self.history = History(grammar)
        self.corpus: Corpus | None = None
        self.survey = Survey({})
        self.evidence: Evidence | None = None
        self.doubts = Doubts(None)
        self.progress: tuple[str, float] | None = None
        self.background = Background(display.post, display.warn)
        self.saver = Saver(project, grammar, lambda: display.post(self._saver_changed))
        self.plan = Plan()
        """The induction that made the present proposals, as far as this sitting knows."""
        self.pending: list[tuple[Callable[[Grammar], Grammar], str, Callable[[], object]]] = []
        self.exported: Grammar | None = None
        """The grammar as it was when the transducers were last written."""
        self._reported: str | None = None

    @property
    def grammar(self) -> Grammar:
        return self.history.grammar

    @property
    def is_blank(self) -> bool:
        return not (self.grammar.classes or self.grammar.words or self.grammar.examples)

    @property
    def next_step(self) -> Step | None:
        if self.progress and self.is_blank:
            return None
        return next_step(self.grammar, self.exported, can_ask=False, can_gloss=False)

    def need_corpus(self) -> Corpus:
        if self.corpus:
            return self.corpus
        if self.background.busy("corpus"):
            raise MorphError("The corpus is still being read.")
        raise MorphError(f"That needs a corpus: run morph-tui CORPUS -g {self.project.file.path}")

    def edit(self, grammar: Grammar, description: str) -> None:
        """Take a step that is shown at once, saved, and can be undone."""
        self._moved(f"{description}." if self.history.record(grammar, description) else "Nothing changed.")

    def undo(self) -> None:
        self._moved(f"Undone: {self.history.undo()}.")

    def redo(self) -> None:
        self._moved(f"Redone: {self.history.redo()}.")

    def _moved(self, message: str) -> None:
        self.saver.save(self.grammar)
        self._display.redraw()
        self._display.say(message)
        corpus, spelling = self.corpus, self.grammar.orthography
        if corpus and (corpus.orthography != spelling or self.background.busy("corpus")):
            self.job("corpus", lambda progress: corpus.respelled(spelling), self._adopt)

    def job(
        self,
        lane: str,
        work: Callable[[Progress], T],
        done: Callable[[T], object],
        failed: Callable[[str], object] | None = None,
    ) -> None:
        """Do long work with a progress bar."""

        def show(progress: tuple[str, float] | None) -> None:
            self.progress = progress
            self._display.redraw_status()

        def finish(result: T) -> None:
            show(None)
            done(result)

        def fail(message: str) -> None:
            show(None)
            (failed or self._display.warn)(message)

        show(("Working", 0))
        self.background.start(
            lane, work, finish, failed=fail, progress=lambda stage, share: show((stage, share))
        )

    def _derive(
        self,
        lane: str,
        change: Callable[[Grammar], Grammar],
        done: Callable[[Grammar], object],
        failed: Callable[[str], object] | None = None,
    ) -> None:
        """Work out a slow edit in the background, and again if the grammar changes in the meantime."""
        base = self.grammar
        self.job(
            lane,
            lambda progress: change(base),
            lambda result: done(result) if self.grammar is base else self._derive(lane, change, done, failed),
            failed,
        )

    def edit_slowly(
        self, change: Callable[[Grammar], Grammar], description: str, then: Callable[[], object]
    ) -> None:
        """Make an edit that takes a while, after any that are already waiting."""
        self.pending.append((change, description, then))
        if len(self.pending) == 1:
            self._work_off()

    def _work_off(self) -> None:
        change, description, then = self.pending[0]

        def go_on() -> None:
            self.pending.pop(0)
            if self.pending:
                self._work_off()

        def done(grammar: Grammar) -> None:
            self.edit(grammar, description)
            then()
            go_on()

        def failed(message: str) -> None:
            self._display.warn(message)
            go_on()

        self._derive("edit", change, done, failed)

    def open(self, plan: Plan | None) -> None:
        """Read the corpus, and then follow `plan` if there is one."""
        self.saver.start()
        grammar = self.grammar

        def opened(corpus: Corpus) -> None:
            self._adopt(corpus, study=not plan)
            for sentence in corpus.notices:
                self._display.warn(sentence)
            difference = self.project.difference(self.grammar, corpus)
            moved = self.project.is_same_text(self.grammar, corpus)
            if difference:
                self._display.warn(difference + " Press i to induce from it." * (not moved and not plan))
            if plan:
                return self.induce(plan)
            sources = self.project.sources(corpus) if moved else self.grammar.sources
            settled = replace(set_orthography(self.grammar, corpus.orthography), sources=sources)
            if settled != self.grammar:
                self.edit(settled, "Recorded where the corpus is and how it is read")

        if grammar.sources or self.project.texts:
            failed = self._display.warn if grammar.classes else self._display.give_up
            self.job("corpus", lambda progress: self.project.read(grammar, progress), opened, failed)

    def _adopt(self, corpus: Corpus, *, study: bool = True) -> None:
        self.corpus, self.survey = corpus, Survey(corpus.counts, self.background.give_way)
        self.evidence, self.doubts = None, Doubts(None)
        _spare_the_collector()
        self._display.redraw()
        self._display.corpus_changed()
        if study:
            self._study(corpus)

    def _study(self, corpus: Corpus) -> None:
        """Gather the evidence of contexts. A corpus that is too small for it just goes without."""

        def gather(progress: Progress) -> Evidence | None:
            try:
                return Evidence.of(corpus, progress)
            except MorphError:
                return None

        def done(evidence: Evidence | None) -> None:
            self.evidence, self.doubts = evidence, Doubts(evidence)
            self._display.redraw()

        if not self.evidence:
            self.background.start("evidence", gather, done)

    def induce(self, plan: Plan) -> None:
        """Induce in the background, around the decisions made so far and those made while it runs."""
        corpus = self.need_corpus()
        self.background.cancel("evidence")

        def absorbed(grammar: Grammar, proposal: Proposal) -> Grammar:
            grammar = absorb(grammar, proposal, corpus, plan.tables, beside=plan.beside)
            return replace(grammar, sources=self.project.sources(corpus))

        def proposed(proposal: Proposal) -> None:
            for sentence in proposal.notices:
                self._display.warn(sentence)
            self._derive("induce", lambda grammar: absorbed(grammar, proposal), finish)

        def finish(grammar: Grammar) -> None:
            if not plan.beside:
                self.plan = replace(plan, tables=())
            if self.grammar == Grammar():
                # The first induction is where the work starts from: there is nothing to undo it to.
                self.history = History(grammar)
                self._moved("")
            else:
                proposals = sum(c.status == "proposed" and c.method == plan.method for c in grammar.classes)
                waiting = sum(x.status == "proposed" for cls in grammar.classes for x in cls.lexemes)
                news = f", {plural(waiting, 'new lexeme')} (+) for your classes" * bool(waiting)
                self.edit(grammar, f"Induced ({plan.method}): {plural(proposals, 'class')} to review{news}")
            _spare_the_collector()
            self._study(corpus)

        def work(progress: Progress) -> Proposal:
            corpus.check_size()
            return propose(corpus, plan.method, plan.options, portion(progress, 0, 0.95))

        self.job(
            "induce", work, proposed, self._display.warn if self.grammar.classes else self._display.give_up
        )

    def _saver_changed(self) -> None:
        saver = self.saver
        problem = saver.trouble.message + " Your work is still here: press ctrl+s." if saver.trouble else None
        if saver.edited_elsewhere and saver.saved:
            try:
                self.reload()
            except MorphError as error:
                problem = f"The file was changed elsewhere and cannot be read. {error}"
        if problem and problem != self._reported:
            self._display.warn(problem)
        self._reported = problem
        self._display.redraw_status()

    def save_as(self, path: Path) -> None:
        """Carry on in another file. The corpus has another path from there, in the past states too."""
        folder = self.project.folder
        self.saver.save_as(path, rebased(self.grammar, folder, path.parent))
        self.history.revise(lambda grammar: rebased(grammar, folder, path.parent))
        self._moved(f"The work is now saved in {path}.")

    def reload(self) -> None:
        self.edit(self.saver.reload(), "Loaded the changes that were made to the file elsewhere")


def _spare_the_collector() -> None:
    """A corpus and a lexicon live long and hold no cycles. Searching them for some would stall a key."""
    gc.freeze()
    gc.set_threshold(10_000, 10, 1_000)
