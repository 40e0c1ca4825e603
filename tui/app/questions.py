"""The question screen: a question with its contexts, our guesses, and what each answer gained."""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence
from typing import ClassVar, NamedTuple

from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.containers import Vertical

from grammars.errors import MorphError
from grammars.features import FEATURES
from induction.asking import Check, FormQuestion, Question
from induction.assist.answering import LAST_TAG, Answer, abridged, written
from tui.app.interview import KINDS, Interview
from tui.app.learner import Learner
from tui.app.page import Page
from tui.app.session import Session
from tui.app.status import bar, project_name
from tui.app.widgets.concordance import Concordance
from tui.app.widgets.keybar import Key
from tui.app.widgets.line import TypingLine, caught_up
from tui.app.widgets.sheet import MOVES, Sheet, SheetModel
from tui.app.widgets.spans import Entry, Prose, Span, literal
from tui.notation import percent, some
from tui.terminal import plural

NUMBERED = 9
PICKS = ("f5", "f6", "f7", "f8", "f9")
"""They accept the second to the sixth row while typing, when a digit may be a tag."""

_PROMPTS = {
    "choosing": "or type what is wrong: the start of a tag, or the lemma",
    "form": "or type the form",
    "check": "y if it is a word, n if it is not",
}


class _Option(NamedTuple):
    answers: Sequence[Answer]
    """For a question about a cell, each form stands in the lemma's place."""
    why: Entry


class Questions(Page):
    BINDINGS: ClassVar[list[BindingType]] = [
        *MOVES,
        *(Binding(key, f"pick({row})", priority=True) for row, key in enumerate(PICKS, 1)),
    ]
    AUTO_FOCUS = "Input"
    tab = "questions"
    takes_text = True
    legend: ClassVar[Entry] = (
        "Type only what is wrong. The starts of tags (3pl, past fem) amend the first analysis, and -f takes "
        "a tag away. A lemma may come first. A whole answer, such as llegar V;PST;3;PL, is taken as it is; "
        "put | between several. While you type, F5 to F9 accept the rows below the first."
    )

    def __init__(self, session: Session, keys: Callable[[Page], list[Key]], learner: Learner) -> None:
        super().__init__(session, keys)
        self.interview = Interview(session, learner)
        self._contexts, self._frame = Concordance(), Vertical(id="asked")
        self._sheet, self._log = Sheet(id="options"), Sheet(id="answers", cursor=False)
        self.line = TypingLine("")
        self._offers = Prose(id="offers")
        self._options: list[_Option] = []
        self._cycle: list[str] = []
        self._seen = ""
        self._shown = -1

    def body(self) -> ComposeResult:
        self._log.border_title = "Your answers"
        yield self._contexts
        with self._frame:
            yield from (self._sheet, self.line, self._offers)
        yield self._log

    def enter(self) -> None:
        self.interview.begin()

    def leave(self) -> None:
        self.interview.pause()

    @property
    def pane(self) -> str:
        if isinstance(self.interview.question, Check):
            return "check"
        if isinstance(self.interview.question, FormQuestion):
            return "form"
        return "typing" if self._seen else "choosing"

    # What the keys do.

    async def settle(self) -> None:
        await caught_up(self.line)
        self.on_input_changed()

    async def typed(self, character: str | None) -> bool:
        await self.settle()
        if character and (self.line.value or (character.isalpha() and self.pane != "check")):
            self.line.replace(character, *self.line.selection)
            return True
        return False

    def on_input_changed(self) -> None:
        if self.line.value != self._seen:
            self._seen, self._cycle, self.message = self.line.value, [], ""
            if self.interview.word and not self._seen:
                self.interview.draft.starts_with_lemma = False
            self._show_options(afresh=True)

    def type(self, text: str, *, is_lemma_first: bool = True) -> None:
        if self.interview.word:
            self.interview.draft.starts_with_lemma = is_lemma_first and bool(text)
        self.line.value = text
        self.line.cursor_position = len(text)
        self.on_input_changed()

    async def action_move(self, rows: int, columns: int) -> None:
        await self.settle()
        self._sheet.move(rows, 0)
        self._show_options(afresh=False)

    async def action_pick(self, row: int) -> None:
        await self.settle()
        if self.pane == "typing":
            self.accept(row)

    def on_sheet_clicked(self, event: Sheet.Clicked) -> None:
        self._show_options(afresh=False)
        if event.twice and event.sheet is self._sheet:
            self.app.simulate_key("enter")

    def chosen(self, row: int | None = None) -> Sequence[Answer]:
        self.interview.need_question()
        row = self._sheet.row if row is None else row
        if self.pane == "check":
            raise MorphError("Press y if it is a word, n if it is not, or tab if you are not sure.")
        if not self._options:
            raise MorphError(
                "Type the form." if self.pane == "form" else "Type the lemma, and then its tags."
            )
        if row >= len(self._options):
            raise MorphError(f"There is no row {row + 1}. For a word that starts with a digit, press →.")
        return self._options[row].answers

    def accept(self, row: int | None = None) -> None:
        answers = self.chosen(row)
        if isinstance(question := self.interview.question, FormQuestion):
            self.interview.fill(question, [form for form, _ in answers])
        else:
            self.interview.answer(answers)

    def head(self) -> str:
        """The lemma or the form under the cursor, as it is typed. An empty cell starts from its lemma."""
        if isinstance(question := self.interview.question, FormQuestion):
            return question.form or question.lemma
        return written([(self.chosen()[0][0], ())]).rstrip()

    def edit(self) -> None:
        """Copy what is under the cursor into the line. A check becomes a question about its cell."""
        if isinstance(question := self.interview.question, Check):
            if not question.tags:
                raise MorphError("Its cell has no label yet, so only y or n can be said of it.")
            self.interview.ask(FormQuestion(*question))
            self.redraw()
        self.type(self._seen or self.head() if self.pane == "form" else written(self.chosen()))

    def next_lemma(self) -> None:
        if self.interview.word:
            self.interview.draft.next_lemma()
            self._show_options(afresh=True)

    def complete(self) -> None:
        """Complete the last tag, or the lemma; done again, try the next completion."""
        if self.interview.word and (cycle := self._cycle or self._completions()):
            is_first = self._last_word() == self._seen.lstrip()
            is_lemma = (
                cycle[0] not in self.interview.labels.tags
                if is_first
                else self.interview.draft.starts_with_lemma
            )
            self.type(LAST_TAG.sub(lambda _: cycle[0], self.line.value, count=1), is_lemma_first=is_lemma)
            self._cycle = cycle[1:] + cycle[:1]

    def travel(self, step: Callable[[], None]) -> None:
        self.interview.travel(step)
        self.redraw()

    def _last_word(self) -> str:
        return str(LAST_TAG.findall(self._seen)[0])

    def _completions(self) -> list[str]:
        interview, start = self.interview, self._last_word()
        if start == self._seen.rpartition("|")[2].lstrip():
            taught = (word.lemma for word in interview.answered if word.lemma.startswith(start))
            lemmas = [*interview.draft.completions(start), *taught] if start else []
            return [lemma for lemma in dict.fromkeys(lemmas) if lemma != start][:NUMBERED]
        return ([tag for tag, _ in interview.labels.starting(start)] if start else interview.labels.tags)[
            :NUMBERED
        ]

    # Drawing.

    def redraw(self) -> None:
        interview = self.interview
        interview.catch_up()
        if fresh := interview.turn != self._shown:
            self._shown = interview.turn
            self.line.value = self._seen = ""
            self.line.placeholder = _PROMPTS[self.pane]
            self.line.restrict = "(?!)" if self.pane == "check" else None
            self._show_contexts()
        self._frame.border_title = literal(self._title())
        self._frame.border_subtitle = f"ctrl+k asking: {KINDS[interview.kind]}"
        self._log.show(self._verdicts() if self.pane == "check" else self._answers())
        self._show_options(afresh=fresh)

    def _title(self) -> str:
        match self.interview.question:
            case Question(word):
                return f"What is {word}?"
            case FormQuestion(lemma, _, tags):
                return f"What is the form of {lemma} for {abridged(tags)}?"
            case Check(_, form):
                return f"Is {form} a word?"
        return ""

    def _show_contexts(self) -> None:
        question, corpus = self.interview.question, self.session.corpus
        # A question about a word has it first, and the others have their lemma there.
        word = self.grammar.orthography.normalize(question[0]) if question else ""
        if not (word and corpus and corpus.counts.get(word)):
            self.session.background.cancel("contexts")
            return self._contexts.show(f"{word}, not in the text" if word and corpus else word)
        title = f"{word}, {plural(corpus.counts[word], 'time')}"
        self._contexts.show(title)
        self.session.background.start(
            "contexts",
            lambda _: corpus.concordance(word, 12),
            lambda found: self._contexts.show(title, found),
        )

    def _offered(self) -> list[_Option]:
        interview = self.interview
        held, said = interview.draft.held, interview.said
        options = [_Option(said, ("your answer", "good"))] * bool(said and not held)
        for one in interview.draft.listed() if held else interview.candidates:
            why: list[str | Span] = [f"like {one.like}  " * bool(one.like and one.like != interview.word)]
            why.append((f"also {some(one.explains, 5)}" * bool(one.explains), "faint"))
            if held or [(one.lemma, one.tags)] != said:
                options.append(_Option([(one.lemma, one.tags)], why))
        return options[:NUMBERED]

    def _typed(self) -> list[_Option]:
        def note(answer: Answer) -> Entry:
            known = self.interview.labels.tags
            new = [tag for tag in answer[1] if tag not in known]
            return (
                (f"new: {some(new, 3)}", "warn")
                if new and known
                else ("" if answer[1] else "no tags", "faint")
            )

        options = self.interview.draft.options(self.grammar.orthography.tidy(self._seen))
        return [_Option(answers, note(answers[-1])) for answers in options]

    def _listed(self) -> list[_Option]:
        match self.interview.question:
            case Question():
                return self._typed() if self._seen.strip("| ") else self._offered()
            case FormQuestion(_, form):
                typed = [(x.strip(), ()) for x in re.split(r"[|,]", self._seen) if x.strip()]
                if typed:
                    return [_Option(typed, ("as typed", "faint"))]
                return [_Option([(form, ())], ("our guess", "faint"))] * bool(form)
            case Check(lemma, form, tags):
                return [_Option([(form, ())], (f"made from {lemma} {abridged(tags)}", "faint"))]
        return []

    def _show_options(self, *, afresh: bool) -> None:
        empty, pane = self.interview.excuse, self.pane
        try:
            self._options = self._listed()
        except MorphError as error:
            self._options, empty = [], str(error)
        options = self._options

        def row(number: int) -> list[Entry]:
            (lemma, tags), *others = options[number].answers
            label: Entry = abridged(tags) + f" | {written(others)}" * bool(others)
            if not label and self.interview.labels.tags and pane == "choosing":
                label = "no tags", "faint"
            key = f"{number + 1}" * (pane == "choosing")
            if pane == "typing":
                key = ("", *PICKS, "")[min(number, len(PICKS) + 1)].upper().ljust(2)
            mark = "▸" if number == self._sheet.row else " "
            return [(f"{mark} {key}", "key"), (lemma, "head"), label, options[number].why]

        self._sheet.show(SheetModel.lazy(len(options), row, stretch=3, empty=empty), afresh=afresh)
        self._offers.show(self._under_the_line())
        self.redraw_status()

    def _under_the_line(self) -> Entry:
        """Why a form is asked about; what ← or tab would give; or the label under the cursor in full."""
        question = self.interview.question
        if not isinstance(question, Question):
            return (f"This tests {question.why}." if question else "", "faint")
        if not self._seen:
            lemmas, lemma = self.interview.draft.lemmas, self.interview.draft.lemma
            others = lemmas[lemmas.index(lemma) + 1 :] + lemmas[: lemmas.index(lemma)]
            return [("←", "key"), (f" {', '.join(others)}", "faint")] if others else ""
        if ";" in self._seen and not self._sheet.row:
            offers = ((own, f" {FEATURES.get(own, '')}".rstrip() + "  ") for own in self._completions())
            return [span for own, meaning in offers for span in ((own, "key"), (meaning, "faint"))]
        tags = self._options[self._sheet.row].answers[-1][1] if self._options else ()
        return ";".join(tags) * (abridged(tags) != ";".join(tags)), "faint"

    def _answers(self) -> SheetModel:
        words, gains = self.interview.answered[::-1], self.interview.gains

        def row(number: int) -> list[Entry]:
            word = words[number]
            gain: Entry = ""
            if word.form in gains:
                share, others = gains[word.form] or (None, ())
                figure = ("learning…", "faint") if gains[word.form] is None else (_change(share), "good")
                gain = [figure, (f"  {some(others, 6)}", "faint")]
            label = abridged(word.tags)
            return [(word.form, "head"), word.lemma, label if len(label) < 25 else label[:23] + "…", gain]

        return SheetModel.lazy(len(words), row, stretch=3, empty="What each answer gains will be shown here.")

    def _verdicts(self) -> SheetModel:
        verdicts = self.grammar.verdicts[::-1]

        def row(number: int) -> list[Entry]:
            verdict = verdicts[number]
            return [(verdict.form, "head"), ("a word", "good") if verdict.is_word else ("not a word", "bad")]

        return SheetModel.lazy(len(verdicts), row, stretch=1, empty="Any speaker can answer these.")

    def status(self) -> Entry:
        interview, width = self.interview, self.size.width
        line: list[str | Span] = [project_name(self.session, width), f"  {interview.count:,} answered"]
        line.append(f", {len(self.grammar.verdicts):,} checked" * bool(self.grammar.verdicts))
        shown, cells = interview.cells
        is_roomy = width >= 110 or not cells
        if (covered := interview.coverage) is not None:
            line += [
                "  covers ",
                *bar(covered, 10 * is_roomy),
                " " * is_roomy + f"{percent(covered)} of the text",
            ]
            line.append(
                (f", up {100 * interview.rise:.1f}" * (interview.rise >= 0.0005 and is_roomy), "good")
            )
        return [*line, f"  {shown:,} of {cells:,} cells known" * bool(cells)]

    def remark(self) -> Entry:
        if self.pane == "check":
            return "Say yes to any word of the language, whatever it means.", "faint"
        if self.pane == "form":
            return "Put | between several forms. Skip a cell that the language lacks.", "faint"
        if not self.session.corpus and not self.session.progress:
            return ["Questions come from a text: ", ("ctrl+n", "key"), " opens one."]
        if self._seen:
            return "Starts of tags (3pl), -tag to drop one, or in full: llegar V;PST;3;PL", "faint"
        if not any(one.tags for one in self.interview.candidates[:1]):
            return "Type its lemma and tags, as in: llegar V;PST;3;PL", "faint"
        return "Accept an analysis only if both its lemma and its tags are right.", "faint"


def _change(share: float | None) -> str:
    return "" if share is None else f"{100 * share:+.2f}%"
