"""The question screen: a word in its contexts, its likeliest analyses, and what each answer gained."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import ClassVar, NamedTuple

from textual.app import ComposeResult
from textual.binding import BindingType
from textual.containers import Vertical

from grammars.errors import MorphError
from grammars.features import FEATURES, completions
from induction.assist.answering import LAST_TAG, Answer, abridged, matching, parse_answers, written
from tui.app.interview import Interview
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


class _Option(NamedTuple):
    answers: Sequence[Answer]
    why: Entry


class Questions(Page):
    BINDINGS: ClassVar[list[BindingType]] = [*MOVES]
    AUTO_FOCUS = "Input"
    tab = "questions"
    takes_text = True
    legend: ClassVar[Entry] = (
        "Letters go straight into the line: a lemma, a space, and then tags of any kind, as in "
        "llegar V;PST;3;PL. Put | between several analyses. After a lemma, a few letters of each tag "
        "(pa 3 pl) find a label that you have used, and ↓ picks it."
    )

    def __init__(self, session: Session, keys: Callable[[Page], list[Key]], learner: Learner) -> None:
        super().__init__(session, keys)
        self.interview = Interview(session, learner)
        self._contexts, self._frame = Concordance(), Vertical(id="asked")
        self._sheet, self._log = Sheet(id="options"), Sheet(id="answers", cursor=False)
        self.line = TypingLine("or type the lemma, then its tags")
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
        return "typing" if self._seen else "choosing"

    # What the keys do.

    async def settle(self) -> None:
        await caught_up(self.line)
        self.on_input_changed()

    async def typed(self, character: str | None) -> bool:
        await self.settle()
        if character and self.line.value:
            self.line.replace(character, *self.line.selection)
            return True
        return False

    def on_input_changed(self) -> None:
        if self.line.value != self._seen:
            self._seen, self._cycle, self.message = self.line.value, [], ""
            self._show_options(afresh=True)

    def type(self, text: str) -> None:
        self.line.value = text
        self.line.cursor_position = len(text)
        self.on_input_changed()

    async def action_move(self, rows: int, columns: int) -> None:
        await self.settle()
        self._sheet.move(rows, 0)
        self._show_options(afresh=False)

    def on_sheet_clicked(self, event: Sheet.Clicked) -> None:
        self._show_options(afresh=False)
        if event.twice and event.sheet is self._sheet:
            self.app.simulate_key("enter")

    def chosen(self, row: int | None = None) -> Sequence[Answer]:
        self.interview.need_word()
        row = self._sheet.row if row is None else row
        if not self._options:
            parse_answers(self.line.value)
            raise MorphError("Type the lemma, and then its tags.")
        if row >= len(self._options):
            raise MorphError(
                f"There is no analysis {row + 1}. For a lemma that starts with a digit, press →."
            )
        return self._options[row].answers

    def accept(self, row: int | None = None) -> None:
        self.interview.answer(self.chosen(row))

    def complete(self) -> None:
        """Complete the last tag, or the lemma; done again, try the next completion."""
        if cycle := self._cycle or self._completions():
            self.type(LAST_TAG.sub(lambda _: cycle[0], self.line.value, count=1))
            self._cycle = cycle[1:] + cycle[:1]

    def travel(self, step: Callable[[], None]) -> None:
        self.interview.travel(step)
        self.redraw()

    def _completions(self) -> list[str]:
        part = self._seen.rpartition("|")[2].lstrip()
        start = LAST_TAG.findall(part)[0]
        if start == part:
            return [lemma for lemma in self.interview.lemmas() if start and lemma.startswith(start)]
        own = self.interview.tags
        by_value = [tag for tag in own if tag.rpartition("=")[2].casefold().startswith(start.casefold())]
        found = dict.fromkeys([*completions(start, own), *by_value] if start else own)
        return sorted(found, key=lambda tag: tag not in own)[:NUMBERED]

    # Drawing.

    def redraw(self) -> None:
        interview = self.interview
        interview.catch_up()
        if fresh := interview.turn != self._shown:
            self._shown = interview.turn
            self.line.value = self._seen = ""
            self._show_contexts()
        self._frame.border_title = literal(f"What is {interview.word}?" if interview.word else "")
        self._log.show(self._answers())
        self._show_options(afresh=fresh)

    def _show_contexts(self) -> None:
        word, corpus = self.interview.word, self.session.corpus
        if not (word and corpus and corpus.counts.get(word)):
            self.session.background.cancel("contexts")
            return self._contexts.show(f"{word}, not in the text" if word and corpus else word or "")
        title = f"{word}, {plural(corpus.counts[word], 'time')}"
        self._contexts.show(title)
        self.session.background.start(
            "contexts",
            lambda _: corpus.concordance(word, 12),
            lambda found: self._contexts.show(title, found),
        )

    def _offered(self) -> list[_Option]:
        interview = self.interview
        options = [_Option(interview.said, ("your answer", "good"))] * bool(interview.said)
        for one in interview.candidates:
            why: list[str | Span] = [
                (f"like {one.like}  " * bool(one.like and one.like != interview.word), "")
            ]
            why.append((f"also {some(one.explains, 5)}" * bool(one.explains), "faint"))
            if [(one.lemma, one.tags)] != list(interview.said):
                options.append(_Option([(one.lemma, one.tags)], why))
        return options[:NUMBERED]

    def _typed(self) -> list[_Option]:
        """The line as it stands, and then the labels in use that it may be the start of."""
        *earlier, (lemma, tags) = answers = parse_answers(self.grammar.orthography.tidy(self._seen))
        interview = self.interview
        likely = sorted(interview.candidates, key=lambda one: one.lemma != lemma)
        labels = list(dict.fromkeys([*(one.tags for one in likely if one.tags), *interview.labels]))
        fuller = [label for label in matching(tags, labels) if label != tags][:40]
        new = [tag for tag in tags if tag not in interview.tags]
        note = f"new: {some(new, 3)}" if new and interview.tags else "as typed" if tags else "no tags yet"
        return [_Option(answers, (note, "faint")), *(_Option([*earlier, (lemma, one)], "") for one in fuller)]

    def _show_options(self, *, afresh: bool) -> None:
        typing, empty = bool(self._seen.strip("| ")), self.interview.excuse
        try:
            self._options = [] if not self.interview.word else self._typed() if typing else self._offered()
        except MorphError as error:
            self._options, empty = [], str(error)
        options = self._options

        def row(number: int) -> list[Entry]:
            (lemma, tags), *others = options[number].answers
            label: Entry = abridged(tags) + f" | {written(others)}" * bool(others)
            if not label and self.interview.tags and not self._seen:
                label = "no tags", "faint"
            return [
                (f"{'▸' if number == self._sheet.row else ' '} {' ' if self._seen else number + 1}", "key"),
                (lemma, "head"),
                label,
                options[number].why,
            ]

        self._sheet.show(SheetModel.lazy(len(options), row, stretch=3, empty=empty), afresh=afresh)
        self._offers.show(self._under_the_line(typing))
        self.redraw_status()

    def _under_the_line(self, typing: bool) -> Entry:
        """What tab would complete, or else the label under the cursor in full, if the list abridges it."""
        if typing and not self._sheet.row:
            offers = ((own, f" {FEATURES.get(own, '')}".rstrip() + "  ") for own in self._completions())
            return [span for own, meaning in offers for span in ((own, "key"), (meaning, "faint"))]
        tags = self._options[self._sheet.row].answers[0][1] if self._options else ()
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

    def status(self) -> Entry:
        interview, width = self.interview, self.size.width
        line: list[str | Span] = [project_name(self.session, width), f"  {interview.count:,} answered"]
        if (covered := interview.coverage) is not None:
            line += ["  covers ", *bar(covered, 10), f" {percent(covered)} of the text"]
            line.append((f", up {100 * interview.rise:.1f}" * (interview.rise >= 0.0005), "good"))
        return line

    def remark(self) -> Entry:
        if not self.session.corpus and not self.session.progress:
            return ["Questions come from a text: ", ("ctrl+n", "key"), " opens one."]
        if self._seen:
            return "A lemma, a space, then tags: llegar V;PST;3;PL. Put | between analyses.", "faint"
        return "Accept an analysis only if both its lemma and its tags are right.", "faint"


def _change(share: float | None) -> str:
    return "" if share is None else f"{100 * share:+.2f}%"
