"""Glossing a word by hand, in two steps as in FLEx, and writing the glossed text out."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from pathlib import Path
from typing import ClassVar

from textual.binding import BindingType

from grammars import leipzig
from grammars.errors import MorphError
from grammars.leipzig import UNKNOWN
from grammars.morphs import Pieces, pieces_of
from grammars.outputs import NotOurs, check_outputs, copy_notices, write_outputs
from grammars.progress import Progress
from induction.assist.morphemes import Morphemes
from induction.glossing import Glossed, Glossing
from induction.glossing.texts import inputs_of
from induction.glossing.writers import Settings
from induction.glossing.writers.glossed import TextWriter
from induction.readers.annotated import Sentence
from tui.app.page import Page
from tui.app.panels.panel import Choice, Panel, Prompt, key
from tui.app.panels.paths import typed_path
from tui.app.reading import Analysis
from tui.app.text import TextPage
from tui.app.widgets.sheet import SheetModel
from tui.app.widgets.spans import Entry, lines
from tui.notation import some
from tui.project import name_of
from tui.terminal import plural

Teach = Callable[[Analysis], None]

_FORMATS = {
    "toolbox": (".toolbox.txt", "for Toolbox, or to import into ELAN"),
    "flextext": (".flextext", "to import into FLEx"),
    "conllu": (".conllu", "for treebank tools"),
    "html": (".html", "to read in a browser, or paste into a document"),
    "latex": (".tex", "examples for a paper"),
    "aligned": (".txt", "plain text in columns"),
}
_SUFFIXES = {"elan": ".eaf", "flextext": ".flextext", "conllu": ".conllu"}
"""Of a file that is glossed in place. A Toolbox file keeps the one that it has."""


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
    BINDINGS: ClassVar[list[BindingType]] = [
        key("tab", "complete", "complete, or next morph"),
        key("down", "root", "root and part of speech"),
    ]
    accepts = "confirm"
    listed = False

    def __init__(self, page: Page, token: Glossed, morphs: str, teach: Teach) -> None:
        super().__init__(
            page, f"The gloss of {morphs}", "One gloss for each morph, with . inside a gloss: PST.3SG"
        )
        self.add_class("low")
        self._token, self._morphs, self._teach, self._known = token, morphs, teach, Morphemes(page.grammar)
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

    def _checked(self) -> str:
        if not (gloss := self._gloss) or UNKNOWN in gloss:
            self._select_unknown()
            raise MorphError(f"Type a gloss in place of {UNKNOWN}.")
        morphs, glosses = (len(leipzig.split(line)) for line in (self._morphs, gloss))
        if morphs != glosses:
            raise MorphError(
                f"That is {plural(glosses, 'gloss')} for {plural(morphs, 'morph')}: give one each."
            )
        return gloss

    def accept(self) -> None:
        self._teach(Analysis(self._morphs, self._checked()))

    async def action_root(self) -> None:
        await self.settle()
        analysis = Analysis(self._morphs, self._checked())
        await self.app.switch_screen(RootPanel(self.page, self._token, analysis, self._teach))


class RootPanel(Panel):
    """Which morph of a glossed word is its root, in the list, and its part of speech, in the line."""

    BINDINGS: ClassVar[list[BindingType]] = [key("tab", "complete", "complete")]
    accepts = "confirm"

    def __init__(self, page: Page, token: Glossed, analysis: Analysis, teach: Teach) -> None:
        hint = "Choose the root with ↑ ↓. Type its part of speech, if you know it."
        super().__init__(page, f"The root of {token.form}", hint)
        self.add_class("short")
        self._analysis, self._teach = analysis, teach
        self._pieces = pieces_of(*analysis[:2]) or Pieces([analysis.morphs], [analysis.gloss], [])
        self.sheet.styles.height = min(len(self._pieces.forms), 8)
        classes = sorted(page.grammar.classes, key=lambda cls: -len(cls.lexemes))
        self._known = list(dict.fromkeys(cls.pos for cls in classes if cls.pos))
        same = next((x for x in token.glossings if x[:2] == analysis[:2]), Glossing(*analysis[:2]))
        self._root = self._likeliest(same)
        self.initial = same.pos

    def _likeliest(self, glossing: Glossing) -> int:
        """The glosser's root, or else the longest morph whose gloss has small letters."""
        forms, glosses, _ = self._pieces
        if len(glossing.kinds) == len(forms) and "stem" in glossing.kinds:
            return glossing.kinds.index("stem")
        return max(range(len(forms)), key=lambda n: (glosses[n] != glosses[n].upper(), len(forms[n])))

    def on_mount(self) -> None:
        self.call_later(self._start)

    def _start(self) -> None:
        self.sheet.go(self._root, 0)
        self.moved()

    def table(self) -> SheetModel:
        rows: list[list[Entry]] = [
            [(form, "head"), gloss] for form, gloss in zip(*self._pieces[:2], strict=True)
        ]
        return SheetModel.of(rows, stretch=1)

    def typed(self) -> None:
        self.moved()

    def _offered(self) -> list[str]:
        return [pos for pos in self._known if pos.casefold().startswith(self.line.value.strip().casefold())]

    def describe(self) -> Entry:
        root, pos = self.chosen(self._pieces.forms), self.line.value.strip()
        said = f"The root is {root}, " + (
            f"whose part of speech is {pos}." if pos else "with no part of speech."
        )
        return lines(said, (some(self._offered(), 8) or " ", "key"))

    async def action_complete(self) -> None:
        await self.settle()
        if offered := self._offered():
            self.type(offered[0])
            self.moved()

    def accept(self) -> None:
        self._teach(self._analysis._replace(root=self.sheet.row, pos=self.line.value.strip()))


def choose_format(page: TextPage) -> Panel:
    text, session = page.reader.token and page.reader.text, page.session
    assert text
    file, stem = text.file, name_of(Path(text.name)).replace(" ", "-")
    formats = dict(_FORMATS)
    if file and file.format:
        formats.pop(file.format, None)
        suffix = _SUFFIXES.get(file.format, file.path.suffix)
        formats = {file.format: (suffix, f"all of {text.name}, with the missing glosses added"), **formats}
    inputs = [*inputs_of(session.grammar, session.project.file.path), *([file.path] if file else ())]

    def write(format: str, path: Path, *, force: bool = False) -> None:
        glosser, grammar = page.reader.glosser, session.grammar
        assert glosser

        def work(progress: Progress) -> list[str]:
            def sentences() -> Iterator[Sentence]:
                for number, sentence in enumerate(text.whole()):
                    if not number % 20:
                        progress("Writing the glossed text", min(1, number / len(text.lines)))
                    yield sentence

            writer = TextWriter(glosser.following(grammar), Settings(stem))
            if file and format == file.format:
                content, _ = writer.in_place(
                    file.path, format, encoding=file.encoding, tier=file.tier, progress=progress
                )
            else:
                content = "".join(writer.new(sentences(), format)).encode()
            return copy_notices(write_outputs({path: content}, inputs=inputs, force=force))

        session.job(
            f"export {path}", work, lambda kept: session.display.say(" ".join([f"Wrote {path}.", *kept]))
        )

    def ask_path(row: int) -> Panel:
        format = list(formats)[row]

        def then(typed: str) -> Panel | None:
            if not typed:
                raise MorphError("Type a name for the file.")
            try:
                check_outputs([path := typed_path(typed)], inputs=inputs)
            except NotOurs:
                ways = SheetModel.of([["Choose another name"], ["Replace it, and keep a copy"]], stretch=0)
                return Choice(
                    page,
                    f"{path} exists",
                    "It was not written by morph-tui, or has been edited since.",
                    ways,
                    lambda way: write(format, path, force=True) if way else ask_path(row),
                )
            except MorphError:
                raise MorphError(
                    f"{path} is one of the inputs, and is never replaced: type another name."
                ) from None
            write(format, path)
            return None

        name = f"{stem}.glossed{formats[format][0]}"
        return Prompt(page, "Write the glossed text", "The path of the new file.", then, name)

    hint = (
        f"{text.name}, {plural(len(text.lines), 'line')}. What you have not confirmed is marked as a guess."
    )
    options = SheetModel.of([[name, purpose] for name, (_, purpose) in formats.items()], stretch=1)
    return Choice(page, "Write the glossed text", hint, options, ask_path)
