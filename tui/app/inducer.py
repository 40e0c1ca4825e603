"""Inducing behind the screen. A large corpus first gives a draft, from its commonest words."""

from __future__ import annotations

import time
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import islice

from grammars.model import Grammar
from grammars.progress import Progress, portion
from induction.decisions import reconcile
from induction.methods import propose
from induction.pipeline import absorb
from induction.proposal import Proposal
from induction.readers.corpus import Corpus
from induction.readers.tables import Row
from tui.app.session import INDUCING, LEARNING, Session, spare_the_collector
from tui.terminal import plural

LARGE, DRAFT_WORDS = 35_000, 3000
"""A corpus with more different words than the first takes long enough to be worth a draft from the second."""


@dataclass(frozen=True)
class Plan:
    """An induction to run."""

    method: str = "default"
    options: Mapping[str, object] = field(default_factory=dict)
    tables: Sequence[Row] = ()
    beside: bool = False


class Inducer:
    """The first induction is where the work starts from, and is no step to undo. Later ones are."""

    def __init__(self, session: Session, refined: Callable[[Callable[[], None]], None]) -> None:
        """`refined` is given the change from the draft to the whole, to make without losing the place."""
        self._session, self._refined = session, refined
        self.plan = Plan()
        """The induction that made the present proposals, as far as this sitting knows."""
        self._has_draft = False
        self._first: Callable[[Grammar], Grammar] | None = None
        session.followers.append(self._catch_up)

    def induce(self, plan: Plan) -> None:
        """Induce around the decisions made so far and those made while it runs."""
        session = self._session
        corpus = session.need_corpus()
        session.background.cancel("evidence", INDUCING)
        if not plan.beside:
            self.plan = replace(plan, tables=())
        first = not plan.beside and (session.grammar.affixes is None or INDUCING in session.history.owed)
        if first and session.grammar.affixes is None:
            self._first = None
            session.history.amend(session.grammar, owing=[INDUCING])
        is_plain = plan.method == "default" and not (plan.options or plan.tables)
        drafting = first and is_plain and len(corpus.counts) > LARGE

        def absorbed(grammar: Grammar, proposal: Proposal) -> Grammar:
            if first:
                grammar = reconcile(grammar, Proposal(()), {})  # The draft's ids are free again.
            grammar = absorb(grammar, proposal, corpus, plan.tables, beside=plan.beside)
            return replace(grammar, sources=session.project.sources(corpus))

        def work(progress: Progress) -> Proposal:
            corpus.check_size()
            progress("Finding the classes", 0)
            if drafting and not session.grammar.classes:
                self._draft(corpus, portion(progress, 0, 0.1))
            progress = portion(progress, 0.1 * drafting, 0.95)
            return propose(corpus, plan.method, plan.options, progress, session.grammar)

        def proposed(proposal: Proposal) -> None:
            for sentence in proposal.notices:
                session.display.warn(sentence)
            if first:
                self._first = lambda grammar: absorbed(grammar, proposal)
                session.catch_up()
            else:
                session.derive("induce", lambda grammar, _: absorbed(grammar, proposal), finish)

        def finish(grammar: Grammar) -> None:
            proposals = sum(c.status == "proposed" and c.method == plan.method for c in grammar.classes)
            waiting = sum(x.status == "proposed" for cls in grammar.classes for x in cls.lexemes)
            news = f", {plural(waiting, 'new lexeme')} (+) for your classes" * bool(waiting)
            session.edit(grammar, f"Induced ({plan.method}): {plural(proposals, 'class')} to review{news}")
            spare_the_collector()
            session.study()

        session.job("induce", work, proposed, session.fail)

    def _draft(self, corpus: Corpus, progress: Progress) -> None:
        """Its `affixes` stay unset, so that a sitting that ends here is followed by another induction."""
        session = self._session
        common = Corpus(dict(islice(corpus.counts.items(), DRAFT_WORDS)), corpus.orthography)
        proposal = propose(common, "default", {}, progress)

        def show() -> None:
            if not session.grammar.classes:
                self._has_draft = True
                session.amend(replace(reconcile(session.grammar, proposal, common.counts), affixes=None))
                session.display.say("These classes are a draft. Whatever you decide now will be kept.")

        session.display.post(show)

    def _catch_up(self) -> None:
        session, first, base = self._session, self._first, self._session.grammar
        if not first or INDUCING not in session.history.owed or session.background.busy(INDUCING, LEARNING):
            return

        def work(progress: Progress) -> Grammar:
            progress("Looking for spelling rules", 0.95)
            grammar = first(base)
            while base.classes and not session.display.is_resting:
                progress("Refining the classes when you pause", 1)
                time.sleep(0.05)
            return grammar

        def done(grammar: Grammar) -> None:
            if not (whole := session.carried(base, grammar)):
                return session.catch_up()
            if whole.words != base.words:
                session.history.amend(session.grammar, owing=[LEARNING])
            self._refined(lambda: session.amend(whole, paid=[INDUCING]))
            if self._has_draft:
                session.display.say("The classes now come from the whole text. Your decisions are kept.")
            spare_the_collector()
            session.study()

        def failed(message: str) -> None:
            self._first = None
            session.fail(message)

        session.job(INDUCING, work, done, failed)
