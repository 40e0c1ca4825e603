"""The words that the grammar does not analyze yet, each with the likeliest way to take it in."""

from __future__ import annotations

from collections.abc import Callable
from functools import cache
from typing import ClassVar

from textual.binding import BindingType

from grammars.edits.classes import set_status
from grammars.edits.lexemes import add_lexemes, add_uninflected
from grammars.model import Grammar
from induction.assist.guessing import Guess, Guesser, is_credible
from tui.app.panels.panel import UNDO, Panel, key
from tui.app.panels.paradigm import in_context
from tui.app.widgets.sheet import SheetModel
from tui.app.widgets.spans import Entry
from tui.app.workbench import Workbench
from tui.notation import some
from tui.terminal import plural


class UnknownPanel(Panel):
    BINDINGS: ClassVar[list[BindingType]] = [
        key("right", "turn(1)", "next guess"),
        key("left", "turn(-1)", "previous"),
        key("w", "uninflected", "uninflected"),
        *UNDO,
    ]
    accepts = "adopt"

    def __init__(self, bench: Workbench) -> None:
        self._corpus = bench.session.need_corpus()
        super().__init__(bench, "Words not yet analyzed")
        self._words: list[str] = []
        self._turns: dict[str, int] = {}
        self._for: Grammar | None = None
        self._guesses: Callable[[str], list[Guess | None]] = lambda word: [None]

    def _prepare(self) -> None:
        survey, grammar = self.session.survey, self.grammar
        guesser = Guesser(survey, grammar, grammar.approved)
        proposed = [cls for cls in grammar.classes if cls.status == "proposed" and cls.inflects]
        waiting = Guesser(survey, grammar, proposed)

        def guesses(word: str) -> list[Guess | None]:
            """`None` stands for leaving the word uninflected."""
            found = sorted(
                guesser.for_word(word) + waiting.listed_with(word), key=lambda guess: -guess.score
            )[:8]
            supported = [guess for guess in found if is_credible(guess, word, survey.counts)]
            return [*supported, None, *(guess for guess in found if guess not in supported)]

        self._words, self._for, self._guesses = survey.unknown(grammar), grammar, cache(guesses)

    def _guess(self, word: str) -> Guess | None:
        guesses = self._guesses(word)
        return guesses[self._turns.get(word, 0) % len(guesses)]

    def table(self) -> SheetModel:
        if self._for is not self.grammar:
            self._prepare()

        def row(number: int) -> list[Entry]:
            word = self._words[number]
            count, guess = (f"{self._corpus.counts[word]:,}", "count"), self._guess(word)
            if not guess:
                return [word, count, ("uninflected", "faint"), "", ""]
            others = some(own for own in guess.attested if own != word)
            where = (
                guess.cls.title if guess.cls.status == "approved" else (f"approve {guess.cls.title}", "warn")
            )
            return [word, count, where, guess.lexeme.lemma, (others, "faint")]

        header = [plural(len(self._words), "word"), "", "likeliest class", "lemma", "also attested"]
        return SheetModel.lazy(
            len(self._words), row, header, right=[1], stretch=4, empty="Every word is analyzed."
        )

    def describe(self) -> Entry:
        word = self.chosen(self._words)
        self.later(
            lambda progress: self._corpus.concordance(word, 3, progress=progress),
            lambda found: self.detail.show(in_context([*found, *[("", "", "")] * 3][:3])),
        )
        return "\n\n"

    def action_turn(self, step: int) -> None:
        word = self.chosen(self._words)
        self._turns[word] = self._turns.get(word, 0) + step
        self.redraw()

    def action_uninflected(self) -> None:
        word = self.chosen(self._words)
        self.edit(add_uninflected(self.grammar, [word]), f"Added {word} as uninflected")
        self.redraw()

    def accept(self) -> Panel:
        guess = self._guess(self.chosen(self._words))
        if not guess:
            self.action_uninflected()
        elif guess.cls.status == "approved":
            grammar = add_lexemes(self.grammar, guess.cls.id, [guess.lexeme.stem])
            self.edit(grammar, f"Added {guess.lexeme.lemma} to {guess.cls.title}")
        else:
            self.edit(set_status(self.grammar, [guess.cls.id], "approved"), f"Approved {guess.cls.title}")
        return self
