"""Commands of the question screen. A key that types a character is a command only while the line is empty."""

from __future__ import annotations

from induction.assist.answering import written
from tui.app.commands.command import Group
from tui.app.page import Page
from tui.app.panels.panel import Panel, Prompt
from tui.app.questions import Questions

command = Group("Questions", Questions)

command("enter", "accept", "Accept the analysis under the cursor, or the one typed", "both")(Questions.accept)
command.numbered("choose", "Accept the analysis with that number", "choosing")(
    lambda page, number: page.accept(number - 1)
)


@command("space", "add tags", "Keep the lemma under the cursor, and type its tags", "choosing")
def keep_lemma(page: Questions) -> None:
    page.type(written([(page.chosen()[0][0], ())]))


@command("right", "edit", "Copy the analysis under the cursor into the line, to change it")
def edit(page: Questions) -> None:
    if page.line.cursor_position < len(page.line.value):
        page.line.action_cursor_right()
    else:
        page.type(written(page.chosen()))


@command(
    "tab",
    "skip",
    "Skip the word; while typing, complete a tag or the lemma",
    {"choosing": "skip", "typing": "complete"},
)
def skip(page: Questions) -> None:
    if page.line.value:
        page.complete()
    else:
        page.interview.skip()


@command("slash", "any word", "Answer for a word of your choice, or correct an earlier answer")
def any_word(page: Questions) -> Panel:
    def then(text: str) -> None:
        if word := page.grammar.orthography.normalize(text):
            page.interview.ask(word)
            page.redraw()

    return Prompt(page, "Which word?", "Any word, whether or not it is in the text or has an answer.", then)


command("ctrl+b", "skipped words", "Put the skipped words back among the questions")(
    lambda page: page.interview.ask_skipped_again()
)


@command("escape", "back", "Empty the line; if it is empty, go to the classes", {"typing": "clear"})
def back(page: Questions) -> Page | None:
    if not page.line.value:
        return page.app.get_screen("classes", Page)
    page.type("")
    return None
