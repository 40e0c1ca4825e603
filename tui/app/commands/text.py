"""Commands of the text screen."""

from __future__ import annotations

from functools import partial

from grammars.errors import MorphError
from induction.assist.morphemes import has_gaps
from tui.app.commands.command import Group
from tui.app.panels.glossing import CutPanel, GlossPanel, RootPanel, choose_format
from tui.app.panels.panel import Panel, Prompt
from tui.app.panels.paths import FilePanel
from tui.app.reading import Analysis, is_doubtful
from tui.app.text import TextPage
from tui.terminal import plural

command = Group("The text", TextPage)


def _seek_doubt(page: TextPage, step: int = 1) -> None:
    page.reader.seek(is_doubtful, step, "No doubtful word is left: w writes the glossed text.")


def _teach(page: TextPage, analysis: Analysis) -> None:
    """Whoever is going from doubt to doubt goes on so, and whoever is reading goes to the next word."""
    reader, token = page.reader, page.reader.token
    said = f"{analysis.morphs} {analysis.gloss}" + f" ({analysis.pos})" * bool(analysis.pos)
    reader.confirm([(reader.place[1], analysis)], f"Glossed {token.form} as {said}")
    _seek_doubt(page) if is_doubtful(token) else reader.step(1)


def choose(page: TextPage, number: int) -> Panel | None:
    token = page.reader.token
    if number > len(token.glossings):
        raise MorphError(f"{token.form} has no gloss {number}: e types one.")
    chosen = token.glossings[number - 1]
    if has_gaps(chosen.gloss):
        return GlossPanel(page, token, chosen.morphs, partial(_teach, page))
    _teach(page, Analysis(chosen.morphs, chosen.gloss))
    return None


command("enter", "confirm", "Confirm the word's gloss, or fill in its ???, and go on", "both")(
    partial(choose, number=1)
)
command("n,tab", "next doubtful", "Go to the next doubtful word", "both")(_seek_doubt)
command("N,p,shift+tab", "previous doubtful", "Go back to the doubtful word before")(
    partial(_seek_doubt, step=-1)
)
command.numbered("choose", "Confirm the gloss with that number", "both")(choose)


@command("e", "edit", "Type the word's morphs, and then their glosses", "both")
def edit(page: TextPage) -> Panel:
    return CutPanel(page, page.reader.token, partial(_teach, page))


@command("r", "root", "Say which of the word's morphs is the root, and its part of speech")
def root(page: TextPage) -> Panel:
    token = page.reader.token
    if has_gaps((best := token.glossings[0]).gloss):
        return GlossPanel(page, token, best.morphs, partial(_teach, page))
    return RootPanel(page, token, Analysis(best.morphs, best.gloss), partial(_teach, page))


@command("a", "confirm line", "Confirm every word of the line that has no ???, and go to the next line")
def confirm_line(page: TextPage) -> None:
    reader = page.reader
    line = reader.token and reader.place[0]
    best = [(n, t.glossings[0]) for n, t in enumerate(reader.tokens(line)) if t.is_word and t.glossings]
    known = [(n, Analysis(one.morphs, one.gloss)) for n, one in best if not has_gaps(one.gloss)]
    reader.confirm(known, f"Confirmed {plural(len(known), 'word')} of line {line + 1}")
    left = next((n for n, one in best if has_gaps(one.gloss)), None)
    reader.go_to_line(line + 1) if left is None else reader.go((line, left))


@command("slash", "find", "Go to a word, or to a line by its number")
def find(page: TextPage) -> Panel:
    def then(text: str) -> None:
        start = text.casefold()
        if text.isdecimal():
            page.reader.go_to_line(int(text) - 1)
        elif text:
            page.reader.seek(
                lambda t: t.form.casefold().startswith(start), 1, f"The text has no {text}.", start
            )

    return Prompt(page, "Find", "The start of a word, or the number of a line.", then)


@command("o", "open", "Open another text to gloss", "both")
def open_text(page: TextPage) -> Panel:
    return FilePanel(
        page, "Open a text", "What you confirm in any text is kept in the grammar.", page.reader.open
    )


command("w", "write", "Write the text with its glosses added, in its own format or another", "both")(
    choose_format
)
