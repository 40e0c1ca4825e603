"""Glossing a word by hand, in two steps as in FLEx, and writing the glossed text out."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from pathlib import Path
from typing import ClassVar

from textual.binding import BindingType

from grammars import leipzig
from grammars.atomic import write_atomically
from grammars.errors import MorphError
from grammars.leipzig import UNKNOWN
from grammars.progress import Progress
from induction.assist.morphemes import Morphemes
from induction.glossing import Glossed
from induction.glossing.writers import WRITERS
from induction.readers.annotated import Sentence
from tui.app.page import Page
from tui.app.panels.panel import Choice, Panel, Prompt, key
from tui.app.panels.paths import typed_path
from tui.app.text import TextPage
from tui.app.widgets.sheet import SheetModel
from tui.app.widgets.spans import Entry, lines
from tui.notation import some
from tui.project import name_of
from tui.terminal import plural

Teach = Callable[[str, str], None]
"""Takes a word's morphs and its gloss."""

_FORMATS = {
    "toolbox": (".toolbox.txt", "for Toolbox, or to import into ELAN"),
    "flextext": (".flextext", "to import into FLEx"),
    "conllu": (".conllu", "for treebank tools"),
    "html": (".html", "to read in a browser, or paste into a document"),
    "latex": (".tex", "examples for a paper"),
    "aligned": (".txt", "plain text in columns"),
}


def _paired(pairs: Iterable[tuple[str, str]]) -> Entry:
    """Morphs, each before its gloss."""
    return [span for morph, gloss in pairs for span in ((morph, "head"), (f" {gloss}   ", ""))]


class CutPanel(Panel):
    accepts = "now the glosses"
    listed = False

    def __init__(self, page: TextPage, token: Glossed, teach: Teach) -> None:
        hint = "Put - between morphs, = beside a clitic, <> around an infix."
        super().__init__(page, f"The morphs of {token.form}", hint)
        self.add_class("low")
        self._text, self._token, self._teach = page, token, teach
        self._known = Morphemes(page.grammar)
        self.initial = token.glossings[0].morphs if token.glossings else token.form

    def describe(self) -> Entry:
        known = self._known
        morphs = filter(None, leipzig.split(self.text))
        return _paired((morph, some(known.glosses(morph), 3) or UNKNOWN) for morph in morphs)

    def accept(self) -> Panel:
        if not self.text or len(self.text.split()) > 1:
            raise MorphError("Type the morphs with no spaces, as in habl-aba-n.")
        return GlossPanel(self._text, self._token, self.text, self._teach)


class GlossPanel(Panel):
    BINDINGS: ClassVar[list[BindingType]] = [key("tab", "complete", "complete, or next morph")]
    accepts = "confirm"
    listed = False

    def __init__(self, page: Page, token: Glossed, morphs: str, teach: Teach) -> None:
        super().__init__(
            page, f"The gloss of {morphs}", "One gloss for each morph, with . inside a gloss: PST.3SG"
        )
        self.add_class("low")
        self._morphs, self._teach, self._known = morphs, teach, Morphemes(page.grammar)
        self.initial = self._known.draft(morphs, [(one.morphs, one.gloss) for one in token.glossings])

    def on_mount(self) -> None:
        self.call_later(self._select_unknown)

    def _select_unknown(self) -> bool:
        if (start := self.line.value.find(UNKNOWN)) >= 0:
            self.line.selection = type(self.line.selection)(start, start + len(UNKNOWN))
        return start >= 0

    def _place(self) -> tuple[int, int, int]:
        """Which gloss has the cursor, and where it starts and ends."""
        text, cursor = self.line.value, self.line.cursor_position
        signs = [n for n, character in enumerate(text) if character in "-=~>"]
        before = [n for n in signs if n < cursor]
        return (
            len(before),
            before[-1] + 1 if before else 0,
            next((n for n in signs if n >= cursor), len(text)),
        )

    def _completions(self) -> list[str]:
        number, start, end = self._place()
        morph = next(iter(leipzig.split(self._morphs)[number:]), "")
        return self._known.completions(morph, self.line.value[start:end].replace(UNKNOWN, ""))

    @property
    def _gloss(self) -> str:
        """What was typed. A whole gloss, with its own hyphens, pushes the rest of the draft off the end."""
        gloss, wanted = ".".join(self.text.split()), len(leipzig.split(self._morphs))
        rest = self.line.value[self.line.cursor_position :]
        typed = gloss.removesuffix(rest)
        is_whole = (self.initial or "").endswith(rest) and len(leipzig.split(typed)) == wanted
        return typed if is_whole and len(leipzig.split(gloss)) > wanted else gloss

    def describe(self) -> Entry:
        morphs, glosses = leipzig.split(self._morphs), leipzig.split(self._gloss)
        pairs = zip(morphs, [*glosses, *["…"] * len(morphs)], strict=False)
        return lines(_paired(pairs), (some(self._completions(), 6) or " ", "key"))

    async def action_complete(self) -> None:
        await self.settle()
        line, (_, start, end), offered = self.line, self._place(), self._completions()
        if offered and line.selection.is_empty and line.value[start:end] not in offered:
            line.replace(offered[0], start, end)
        else:
            line.cursor_position = end + 1 if end < len(line.value) else 0
            line.selection = type(line.selection)(*self._place()[1:])
        self.moved()

    def accept(self) -> None:
        if not (gloss := self._gloss) or UNKNOWN in gloss:
            self._select_unknown()
            raise MorphError(f"Type a gloss in place of {UNKNOWN}.")
        morphs, glosses = (len(leipzig.split(line)) for line in (self._morphs, gloss))
        if morphs != glosses:
            raise MorphError(
                f"That is {plural(glosses, 'gloss')} for {plural(morphs, 'morph')}: give one each."
            )
        self._teach(self._morphs, gloss)


def choose_format(page: TextPage) -> Panel:
    text, glosser, session = page.reader.token and page.reader.text, page.reader.glosser, page.session
    assert text and glosser

    def write(format: str, path: Path) -> None:
        def work(progress: Progress) -> None:
            def sentences() -> Iterator[Sentence]:
                for number, own in enumerate(text.whole()):
                    if not number % 20:
                        progress("Writing the glossed text", min(1, number / len(text.lines)))
                    yield replace(glosser.sentence(own.text, own.translation), id=own.id)

            write_atomically({path: "".join(WRITERS[format](sentences())).encode()})

        session.job(f"export {path}", work, lambda _: session.display.say(f"Wrote {path}."))

    def ask_path(row: int) -> Panel:
        format = list(_FORMATS)[row]

        def then(typed: str) -> Panel | None:
            if not typed:
                raise MorphError("Type a name for the file.")
            if not (path := typed_path(typed)).exists():
                write(format, path)
                return None
            ways = SheetModel.of([["Choose another name"], ["Replace it"]], stretch=0)
            return Choice(
                page, f"{path} exists", "", ways, lambda way: write(format, path) if way else ask_path(row)
            )

        name = f"{name_of(Path(text.name)).replace(' ', '-')}.glossed{_FORMATS[format][0]}"
        return Prompt(page, "Write the glossed text", "The path of the new file.", then, name)

    hint = f"{text.name}, {plural(len(text.lines), 'line')}, with the best gloss of each word."
    options = SheetModel.of([[name, purpose] for name, (_, purpose) in _FORMATS.items()], stretch=1)
    return Choice(page, "Write the glossed text", hint, options, ask_path)
