"""Commands of the question screen. A key that types a character is a command only while the line is empty."""

from __future__ import annotations

from tui.app.commands.command import Group
from tui.app.page import Page
from tui.app.panels.panel import Panel, Prompt
from tui.app.questions import Questions

command = Group("Questions", Questions)

command(
    "enter",
    "accept",
    "Accept the analysis or the form under the cursor",
    dict.fromkeys(["choosing", "typing", "form"], "accept"),
)(Questions.accept)
command.numbered("choose", "Accept the analysis with that number", "choosing")(
    lambda page, number: page.accept(number - 1)
)
command("y", "a word", "In a check, say that the form is a word", "check")(
    lambda page: page.interview.judge(True)
)
command("n", "not a word", "In a check, say that it is not", "check")(
    lambda page: page.interview.judge(False)
)


@command("left", "next lemma", "Take the next of the guessed lemmas")
def next_lemma(page: Questions) -> None:
    if page.line.value:
        page.line.action_cursor_left()
    else:
        page.next_lemma()


@command(
    "backspace",
    "mend",
    "Change the end of the lemma under the cursor, or of the guessed form",
    {"choosing": "mend lemma", "form": "mend"},
)
def mend(page: Questions) -> None:
    if page.line.value:
        page.line.action_delete_left()
    elif page.pane != "check":
        head = page.head()
        page.type(head if head.endswith('"') else head[:-1])


@command("space", "add tags", "Keep the lemma under the cursor, and type its tags")
def keep_lemma(page: Questions) -> None:
    page.type(page.head() + " " * (page.pane != "form"))


@command(
    "right", "edit", "Copy what is under the cursor into the line, to change it", {"check": "correct it"}
)
def edit(page: Questions) -> None:
    if page.line.cursor_position < len(page.line.value):
        page.line.action_cursor_right()
    else:
        page.edit()


@command(
    "tab",
    "skip",
    "Skip the question; while typing, complete a tag or the lemma",
    {"choosing": "skip", "typing": "complete", "form": "skip", "check": "not sure"},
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
            page.interview.ask_about(word)
            page.redraw()

    return Prompt(page, "Which word?", "Any word, whether or not it is in the text or has an answer.", then)


@command("ctrl+k", "kind of question", "Ask only about words, only for forms, only for checks, or all three")
def next_kind(page: Questions) -> None:
    page.interview.next_kind()
    page.redraw()


command("ctrl+b", "skipped words", "Put the skipped words back among the questions")(
    lambda page: page.interview.ask_skipped_again()
)


@command("escape", "back", "Empty the line; if it is empty, go to the classes", {"typing": "clear"})
def back(page: Questions) -> Page | None:
    if not page.line.value:
        return page.app.get_screen("classes", Page)
    page.type("")
    return None
