"""Which question is up, and what becomes of the answers."""

from __future__ import annotations

import time
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from typing import NamedTuple

from grammars.errors import MorphError
from grammars.model import Grammar, Word
from induction.asking import Candidate, Check, FormQuestion, Question
from induction.asking.cells import cell_name
from induction.asking.draft import Draft
from induction.asking.kinds import AnyQuestion
from induction.asking.labels import Labels
from induction.asking.queue import Offer, next_question
from induction.assist.answering import Answer, written
from induction.teaching.answers import answer, answer_cell, is_answer, judge, skip, tags_in_use
from tui.app.learner import Fit, Learner
from tui.app.session import LEARNING, Session

_GLANCE = 0.3
"""Seconds in which no one has read a question, so that its analyses can still be ranked anew."""
_FIRST_OFFERED = 6
"""It leaves room for analyses that are learnt while the question is up."""

KINDS: dict[type | None, str] = {None: "all kinds", Question: "words", FormQuestion: "forms", Check: "checks"}
"""What may be asked, in the order that a key goes through."""


class Gain(NamedTuple):
    share: float | None
    """Of the text's tokens. Answers that were learnt together have one figure, on the last of them."""
    words: Sequence[str]
    """Other words of the text that the answer explains."""


def _name(question: AnyQuestion) -> str:
    """How a question is listed among those skipped."""
    if isinstance(question, FormQuestion):
        return cell_name(question.lemma, question.tags)
    return question.word if isinstance(question, Question) else question.form


class Interview:
    """A question stays as it is while it is up: an analysis that is learnt meanwhile is added below."""

    def __init__(self, session: Session, learner: Learner) -> None:
        self._session, self._learner = session, learner
        self.question: AnyQuestion | None = None
        self.kind: type | None = None
        """The only kind of question that is wanted, if one is."""
        self.turn = 0
        """It changes with each question."""
        self.candidates: list[Candidate] = []
        self.gains: dict[str, Gain | None] = {}
        """For the words answered in this sitting; `None` until the answer is learnt."""
        self.coverage: float | None = None
        self.rise = 0.0
        self.answered: list[Word] = []
        self.labels = Labels(())
        self._forms: set[str] = set()
        self._words: tuple[Word, ...] | None = None
        self._fit: Fit | None = None
        self._draft: Draft | None = None
        self._past: dict[str, AnyQuestion] = {}
        """The questions of this sitting, by the form or the name that each put into the grammar."""
        self._last: type | None = Question
        self._since = 0.0

    def begin(self) -> None:
        self._learner.owe()
        self._learner.asking = True
        self._learner.catch_up()

    def pause(self) -> None:
        self._learner.asking = False

    @property
    def count(self) -> int:
        return len(self._forms)

    @property
    def cells(self) -> tuple[int, int]:
        return self._learner.outlook.cells if self._learner.outlook else (0, 0)

    @property
    def word(self) -> str | None:
        """The word whose analysis is asked for, if that is the question."""
        return self.question.word if isinstance(self.question, Question) else None

    @property
    def said(self) -> list[Answer]:
        """What has already been taught about the word."""
        own = (word for word in self.answered if word.form == self.word) if self.word in self._forms else ()
        return list(dict.fromkeys((word.lemma, word.tags) for word in own))

    @property
    def draft(self) -> Draft:
        """The answer that is being typed to a question about a word."""
        if not self._draft:
            word, fit = self.word or "", self._fit
            said = [Candidate(*own, 1.0) for own in self.said]
            self._draft = Draft(
                word,
                [*said, *self.candidates],
                lambda lemma: fit.scorer.choices(word, lemma) if fit else [],
                self.labels,
            )
        return self._draft

    @property
    def excuse(self) -> str:
        """Why there is nothing to choose from."""
        if self.question:
            return "No guess yet."
        if self._learner.busy or self._session.progress:
            return "Choosing the best question…"
        if self.kind in (FormQuestion, Check):
            return f"There are no {KINDS[self.kind]} to ask about yet: ctrl+k goes on to other questions."
        return (
            "Every word is answered or skipped." if self._session.corpus else "There is no text to ask about."
        )

    def need_question(self) -> AnyQuestion:
        if not self.question:
            raise MorphError(self.excuse)
        return self.question

    def catch_up(self) -> None:
        """Take in the grammar and the latest fit, and put a question if none is up."""
        grammar, fit = self._session.grammar, self._learner.fit
        if grammar.words is not self._words:
            self._words, self.answered = grammar.words, list(filter(is_answer, grammar.words))
            self._forms = {word.form for word in self.answered}
            self.labels = Labels((word.tags for word in self.answered), tags_in_use(grammar))
        if fit and fit is not self._fit:
            self._take(fit)
        if fit and not self.question and (question := next_question(self._offers(fit), self._last)):
            self.ask(question)

    def _offers(self, fit: Fit) -> dict[type, Iterable[Offer]]:
        """The questions at hand of the wanted kinds, but for those that have been dealt with."""
        grammar, outlook = self._session.grammar, self._learner.outlook
        fold = grammar.orthography.normalize
        done = self._forms.union(grammar.skipped, (fold(verdict.form) for verdict in grammar.verdicts))

        def is_open(question: AnyQuestion) -> bool:
            if isinstance(question, Question):
                return question.word not in self._forms and question.word not in grammar.skipped
            if isinstance(question, FormQuestion) and any(
                (x.lemma, set(x.tags)) == (question.lemma, set(question.tags)) for x in self.answered
            ):
                return False
            return fold(_name(question)) not in done

        offers = {Question: fit.offers, **(outlook.offers if outlook else {})}
        wanted = (kind for kind in offers if self.kind in (None, kind))
        return {kind: (x for x in offers[kind] if is_open(x[1])) for kind in wanted}

    def _take(self, fit: Fit) -> None:
        self._fit = fit
        taught = {(word.form, word.lemma, word.tags) for word in fit.grammar.words}
        waiting = (word for word in self.answered if self.gains.get(word.form, ()) is None)
        new = [word for word in waiting if (word.form, word.lemma, word.tags) in taught]
        if fit.corpus:
            change = 0 if self.coverage is None else fit.coverage - self.coverage
            self.coverage, self.rise = fit.coverage, change if new else min(self.rise, self.rise + change)
        for word in new:
            own = (one for one in fit.scorer.analyses(word.form) if one.lemma == word.lemma)
            others = next((one.explains for one in own), ())
            self.gains[word.form] = Gain(self.rise if word is new[-1] and fit.corpus else None, others)
        if self.word:
            best = fit.scorer.analyses(self.word, _FIRST_OFFERED)
            is_untouched = not self._draft or not self._draft.is_begun
            if (time.monotonic() - self._since < _GLANCE and is_untouched) or not self.candidates:
                self.candidates, self._draft = best, None
            known = {(one.lemma, one.tags) for one in self.candidates}
            self.candidates += [one for one in best[:2] if (one.lemma, one.tags) not in known]

    def ask(self, question: AnyQuestion | None) -> None:
        self.question, self.turn, self._since = question, self.turn + 1, time.monotonic()
        self.candidates, self._draft = [], None
        if isinstance(question, Question):
            fit = None if question.candidates else self._fit
            self.candidates = (
                fit.scorer.analyses(question.word, _FIRST_OFFERED) if fit else [*question.candidates]
            )

    def ask_about(self, word: str) -> None:
        self.ask(Question(word, 0, ()))

    def next_kind(self) -> None:
        kinds = list(KINDS)
        self.kind = kinds[(kinds.index(self.kind) + 1) % len(kinds)]
        if self.kind and not isinstance(self.question, self.kind):
            self.ask(None)

    def _commit(
        self, grammar: Grammar, names: Iterable[str], description: str, *, teaches: bool = True
    ) -> None:
        question = self.need_question()
        self._past |= dict.fromkeys(map(grammar.orthography.normalize, names), question)
        self._last = type(question)
        self.ask(None)
        self._session.commit(grammar, description, owing=[LEARNING] * teaches)

    def answer(self, answers: Sequence[Answer]) -> None:
        word, grammar = _name(self.need_question()), self._session.grammar
        if list(answers) != self.said:
            for number, (lemma, tags) in enumerate(answers):
                grammar = answer(grammar, word, lemma, tags, also=number > 0)
            self.gains[word] = None
        self._commit(grammar, [word], f"Taught {word}: {written(answers).strip()}")

    def fill(self, question: FormQuestion, forms: Sequence[str]) -> None:
        grammar = answer_cell(self._session.grammar, question.lemma, question.tags, forms)
        self.gains |= dict.fromkeys(forms)
        cell = written([(question.lemma, question.tags)])
        self._commit(grammar, forms, f"Taught {', '.join(forms)}: {cell}")

    def judge(self, is_word: bool) -> None:
        if not isinstance(question := self.need_question(), Check):
            raise MorphError("That answers a check: ctrl+k goes on to those.")
        grammar = judge(self._session.grammar, question.form, is_word)
        self._commit(
            grammar, [question.form], f"Noted that {question.form} is {'not ' * (not is_word)}a word"
        )

    def skip(self) -> None:
        name, grammar = _name(self.need_question()), self._session.grammar
        grammar = grammar if name in self._forms else skip(grammar, name)
        self._commit(grammar, [name], f"Skipped {name}", teaches=False)

    def ask_skipped_again(self) -> None:
        if not (grammar := self._session.grammar).skipped:
            raise MorphError("No word has been skipped.")
        self._session.edit(replace(grammar, skipped=()), "Put the skipped words back among the questions")

    def travel(self, step: Callable[[], None]) -> None:
        """Undo or redo. A question whose answer that takes back is put again."""

        def said(grammar: Grammar) -> set[tuple[str, object]]:
            statements = [*((x.form, x) for x in grammar.words), *((x.form, x) for x in grammar.verdicts)]
            return {*statements, *((name, None) for name in grammar.skipped)}

        before = said(self._session.grammar)
        step()
        after, fold = said(self._session.grammar), self._session.grammar.orthography.normalize
        changed = {fold(name) for name, _ in before ^ after}
        questions = {self._past.get(name) or Question(name, 0, ()) for name in changed}
        if len(questions) == 1:
            question = questions.pop()
            for name in changed:
                self.gains.pop(name, None)
            if after - before and self.question and _name(question) == _name(self.question):
                self.ask(None)
            elif isinstance(question, Question):
                self.ask_about(question.word)
            elif before - after:
                self.ask(question)
