"""Learning from the answers behind the screen, and keeping the next questions ready."""

from __future__ import annotations

from itertools import islice
from typing import TYPE_CHECKING, NamedTuple

from grammars.model import Grammar
from grammars.progress import Progress
from induction import asking, build  # Their names are looked up in the background: SciPy is slow to import.
from induction.asking import Check, FormQuestion, Question
from induction.asking.cells import cells
from induction.asking.checks import checks
from induction.asking.predictions import Predictions
from induction.asking.queue import Offer, offer, settledness
from induction.readers.corpus import Corpus
from induction.teaching.conflicts import conflicts
from tui.app.session import INDUCING, LEARNING, Session

if TYPE_CHECKING:
    from induction.asking import Scorer

_READY = 60
"""Questions of each kind kept at hand, for someone who answers faster than we learn."""


class Fit(NamedTuple):
    """What has been learnt about the corpus's words from one state of the grammar."""

    grammar: Grammar
    corpus: Corpus | None
    scorer: Scorer
    offers: list[Offer]
    coverage: float
    conflicts: list[str]
    """Between the newest answers and the approved or corrected classes."""


class Outlook(NamedTuple):
    """The questions about the forms that one state of the grammar predicts."""

    offers: dict[type, list[Offer]]
    cells: tuple[int, int]
    """How many cells and affixes are labelled and shown by some word, and how many there are."""


class Learner:
    """Runs one fit at a time to its end. Starting again at each answer would starve a quick typist."""

    def __init__(self, session: Session) -> None:
        self._session = session
        self.fit: Fit | None = None
        self.outlook: Outlook | None = None
        self.asking = False
        """Whether questions are wanted, so that any edit is worth a new fit."""
        self._settled: tuple[Grammar | None, Corpus | None] = None, None
        self._foreseen: tuple[object, ...] = ()
        session.followers.append(self.catch_up)

    @property
    def busy(self) -> bool:
        return self._session.background.busy(LEARNING)

    def owe(self) -> None:
        """Learn once more, since the last sitting may have ended before its last answers were learnt."""
        grammar = self._session.grammar
        if (grammar.words or grammar.verdicts) and not self.fit:
            self._session.history.amend(grammar, owing=[LEARNING])

    def catch_up(self) -> None:
        session = self._session
        base, corpus, owed = session.grammar, session.corpus, LEARNING in session.history.owed
        settled = self._settled[0] is base and self._settled[1] is corpus
        if settled or not (owed or self.asking) or session.background.busy(LEARNING, INDUCING, "corpus"):
            return
        former, is_asking = self.fit, self.asking

        def work(progress: Progress) -> Grammar:
            latest: Fit

            def refit(grammar: Grammar, former: Fit | None) -> Fit:
                fit = _fit(grammar, corpus, former, progress)
                session.display.post(lambda: self._fitted(fit))
                return fit

            def heeding(stage: str, done: float) -> None:
                """Between two steps of the long work, show the effect of any answer that has come since."""
                nonlocal latest
                progress(stage, done)
                if self.asking and (present := session.grammar).words is not latest.grammar.words:
                    latest = refit(present, latest)

            fit = latest = refit(base, former)
            # While answers keep coming, the classes of the last round serve.
            basis = base.classes, base.slots, base.rules, base.skipped, corpus
            if is_asking and basis != self._foreseen:
                outlook, self._foreseen = _outlook(base, corpus, heeding), basis
                session.display.post(lambda: self._foresaw(outlook))
            return build.learn(base, corpus, heeding, scorer=fit.scorer) if owed else base

        def done(learnt: Grammar) -> None:
            present, self._settled = session.grammar, (base if is_asking else None, corpus)
            if owed and (amended := session.carried(base, learnt)):
                is_paid = (present.words, present.verdicts) == (base.words, base.verdicts)
                session.amend(amended, paid=[LEARNING] * is_paid)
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
        self._session.has_work("answer", bool(fit.offers))
        for sentence in fit.conflicts[-3:]:
            self._session.display.warn(sentence)
        if self.asking:
            self._session.display.redraw()

    def _foresaw(self, outlook: Outlook) -> None:
        self.outlook = outlook
        if self.asking:
            self._session.display.redraw()


def _fit(grammar: Grammar, corpus: Corpus | None, former: Fit | None, progress: Progress) -> Fit:
    known = set((former.grammar if former else grammar).words)
    new = [word.form for word in grammar.words if word not in known][-_READY:]
    scorer = asking.Scorer(grammar, corpus, progress, former=former.scorer if former else None)
    questions = asking.ask(grammar, corpus, _READY // 2, scorer=scorer) if corpus else []
    offers = [offer(question, scorer.gain(question.word)) for question in questions]
    return Fit(grammar, corpus, scorer, offers, scorer.coverage, list(conflicts(grammar, new)))


def _outlook(grammar: Grammar, corpus: Corpus | None, progress: Progress) -> Outlook:
    predictions = Predictions(grammar, corpus.counts if corpus else {}, progress)
    share = settledness(grammar)
    offers: dict[type, list[Offer]] = {
        FormQuestion: [
            offer(x if x.tags else Question(x.form, 0, ()), share * x.gain)
            for x in islice(cells(predictions), _READY)
        ],
        Check: [offer(x, share * x.gain) for x in islice(checks(predictions), _READY)],
    }
    return Outlook(offers, predictions.cells_shown)
