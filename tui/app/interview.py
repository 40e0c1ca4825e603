"""Which word is being asked about, and what becomes of the answers."""

from __future__ import annotations

import time
from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, NamedTuple

from grammars.errors import MorphError
from grammars.model import Tags, Word
from induction.assist.answering import Answer, labels_in_use, written
from induction.teaching.answers import answer, is_answer, skip, tags_in_use
from tui.app.learner import Fit, Learner
from tui.app.session import LEARNING, Session

if TYPE_CHECKING:
    from induction.asking import Candidate

_GLANCE = 0.3
"""Seconds in which no one has read a question, so that its analyses can still be ranked anew."""
_FIRST_OFFERED = 5
"""It leaves room for analyses that are learnt while the question is up."""


class Gain(NamedTuple):
    share: float | None
    """Of the text's tokens. Answers that were learnt together have one figure, on the last of them."""
    words: Sequence[str]
    """Other words of the text that the answer explains."""


class Interview:
    """A question stays as it is while it is up: an analysis that is learnt meanwhile is added below."""

    def __init__(self, session: Session, learner: Learner) -> None:
        self._session, self._learner = session, learner
        self.word: str | None = None
        self.turn = 0
        """It changes with each question."""
        self.candidates: list[Candidate] = []
        self.gains: dict[str, Gain | None] = {}
        """For the words answered in this sitting; `None` until the answer is learnt."""
        self.coverage: float | None = None
        self.rise = 0.0
        self.answered: list[Word] = []
        self.tags: list[str] = []
        self.labels: list[Tags] = []
        self._forms: set[str] = set()
        self._words: tuple[Word, ...] | None = None
        self._fit: Fit | None = None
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
    def said(self) -> list[Answer]:
        """What has already been taught about the word."""
        own = (word for word in self.answered if word.form == self.word)
        return (
            list(dict.fromkeys((word.lemma, word.tags) for word in own)) if self.word in self._forms else []
        )

    @property
    def excuse(self) -> str:
        """Why there is nothing to choose from."""
        if self.word:
            return "No guess yet."
        if self._learner.busy or self._session.progress:
            return "Choosing the best question…"
        return (
            "Every word is answered or skipped." if self._session.corpus else "There is no text to ask about."
        )

    def lemmas(self) -> list[str]:
        guessed = (candidate.lemma for candidate in self.candidates)
        return list(dict.fromkeys([*guessed, *(word.lemma for word in self.answered), self.word or ""]))

    def need_word(self) -> str:
        if not self.word:
            raise MorphError(self.excuse)
        return self.word

    def catch_up(self) -> None:
        """Take in the grammar and the latest fit, and put a question if none is up."""
        grammar, fit = self._session.grammar, self._learner.fit
        if grammar.words is not self._words:
            self._words, self.answered = grammar.words, list(filter(is_answer, grammar.words))
            self._forms = {word.form for word in self.answered}
            self.labels = labels_in_use(grammar)
            self.tags = list(dict.fromkeys([*(t for tags in self.labels for t in tags), *self.tags]))
        if fit and fit is not self._fit:
            self._take(fit)
        if fit and not self.word:
            done = self._forms.union(grammar.skipped)
            if question := next((one for one in fit.questions if one.word not in done), None):
                self.ask(question.word, question.candidates)

    def _take(self, fit: Fit) -> None:
        self._fit, self.tags = fit, list(dict.fromkeys([*self.tags, *tags_in_use(fit.grammar)]))
        taught = {(word.form, word.lemma, word.tags) for word in fit.grammar.words}
        new = [
            w
            for w in self.answered
            if self.gains.get(w.form, ()) is None and (w.form, w.lemma, w.tags) in taught
        ]
        if fit.corpus:
            change = 0 if self.coverage is None else fit.coverage - self.coverage
            self.coverage, self.rise = fit.coverage, change if new else min(self.rise, self.rise + change)
        for word in new:
            own = (one for one in fit.scorer.analyses(word.form) if one.lemma == word.lemma)
            others = next((one.explains for one in own), ())
            self.gains[word.form] = Gain(self.rise if word is new[-1] and fit.corpus else None, others)
        if self.word:
            best = fit.scorer.analyses(self.word, _FIRST_OFFERED)
            if time.monotonic() - self._since < _GLANCE or not self.candidates:
                self.candidates = best
            known = {(one.lemma, one.tags) for one in self.candidates}
            self.candidates += [one for one in best[:2] if (one.lemma, one.tags) not in known]

    def ask(self, word: str, candidates: Sequence[Candidate] = ()) -> None:
        self.word, self.turn, self._since = word, self.turn + 1, time.monotonic()
        fit = None if candidates else self._fit
        self.candidates = list(fit.scorer.analyses(word, _FIRST_OFFERED) if fit else candidates)

    def _move_on(self) -> None:
        self.word, self.turn, self.candidates = None, self.turn + 1, []

    def answer(self, answers: Sequence[Answer]) -> None:
        word, grammar = self.need_word(), self._session.grammar
        if list(answers) != self.said:
            for number, (lemma, tags) in enumerate(answers):
                grammar = answer(grammar, word, lemma, tags, also=number > 0)
            self.gains[word] = None
        self._move_on()
        self._session.commit(grammar, f"Taught {word}: {written(answers).strip()}", owing=[LEARNING])

    def skip(self) -> None:
        word, grammar = self.need_word(), self._session.grammar
        grammar = grammar if word in self._forms else skip(grammar, word)
        self._move_on()
        self._session.commit(grammar, f"Skipped {word}")

    def ask_skipped_again(self) -> None:
        if not (grammar := self._session.grammar).skipped:
            raise MorphError("No word has been skipped.")
        self._session.edit(replace(grammar, skipped=()), "Put the skipped words back among the questions")

    def travel(self, step: Callable[[], None]) -> None:
        """Undo or redo. A question whose answer that takes back is put again."""
        before = self._session.grammar
        step()
        after = self._session.grammar
        changed = {word.form for word in set(before.words) ^ set(after.words)}
        changed |= set(before.skipped) ^ set(after.skipped)
        if len(changed) == 1:
            word = changed.pop()
            self.gains.pop(word, None)
            if word in self._forms.union(after.skipped) and word == self.word:
                self._move_on()
            else:
                self.ask(word)
