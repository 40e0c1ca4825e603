"""Learning from the answers behind the screen, and keeping the next questions ready."""

from __future__ import annotations

from typing import NamedTuple

from grammars.model import Grammar
from grammars.progress import Progress
from induction import asking, build  # Their names are looked up in the background: SciPy is slow to import.
from induction.readers.corpus import Corpus
from tui.app.session import INDUCING, LEARNING, Session

_READY = 25
"""Questions kept at hand, for someone who answers faster than the scorer is fitted."""


class Fit(NamedTuple):
    """What has been learnt from one state of the grammar."""

    grammar: Grammar
    corpus: Corpus | None
    scorer: asking.Scorer
    questions: list[asking.Question]
    coverage: float
    conflicts: list[str]
    """Between the newest answers and the approved or corrected classes."""


class Learner:
    """Runs one fit at a time to its end. Starting again at each answer would starve a quick typist."""

    def __init__(self, session: Session) -> None:
        self._session = session
        self.fit: Fit | None = None
        self.asking = False
        """Whether questions are wanted, so that any edit is worth a new fit."""
        self._settled: tuple[Grammar | None, Corpus | None] = None, None
        session.followers.append(self.catch_up)

    @property
    def busy(self) -> bool:
        return self._session.background.busy(LEARNING)

    def owe(self) -> None:
        """Learn once more, since the last sitting may have ended before its last answers were learnt."""
        if (grammar := self._session.grammar).words and not self.fit:
            self._session.history.amend(grammar, owing=[LEARNING])

    def catch_up(self) -> None:
        session = self._session
        base, corpus, owed = session.grammar, session.corpus, LEARNING in session.history.owed
        settled = self._settled[0] is base and self._settled[1] is corpus
        if settled or not (owed or self.asking) or session.background.busy(LEARNING, INDUCING, "corpus"):
            return

        former = self.fit.grammar if self.fit else base

        def work(progress: Progress) -> Grammar:
            known = set(former.words)
            new = [word.form for word in base.words if word not in known][-_READY:]
            scorer = asking.Scorer(base, corpus, progress=progress)
            questions = asking.ask(base, corpus, _READY, scorer=scorer) if corpus else []
            fit = Fit(base, corpus, scorer, questions, scorer.coverage, list(build.conflicts(base, new)))
            session.display.post(lambda: self._fitted(fit))
            return build.learn(base, corpus, progress, scorer=scorer) if owed else base

        def done(learnt: Grammar) -> None:
            present, self._settled = session.grammar, (base, corpus)
            if owed and (amended := session.carried(base, learnt)):
                if present is base and amended != base:
                    self._settled = amended, corpus
                session.amend(amended, paid=[LEARNING] * (present.words == base.words))
            else:
                session.catch_up()
                session.display.redraw()

        def failed(message: str) -> None:
            self._settled = base, corpus
            session.display.warn(message)
            session.catch_up()

        session.background.start(LEARNING, work, done, failed=failed)

    def _fitted(self, fit: Fit) -> None:
        self.fit = fit
        self._session.has_work("answer", bool(fit.questions))
        for sentence in fit.conflicts[-3:]:
            self._session.display.warn(sentence)
        if self.asking:
            self._session.display.redraw()
