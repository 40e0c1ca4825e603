"""What counts as a letter, beside an inventory of the corpus's characters."""

from __future__ import annotations

import unicodedata
from dataclasses import replace
from typing import Any, ClassVar

from textual.binding import BindingType

from grammars.edits.orthography import parse_setting, set_orthography, show_setting
from grammars.errors import MorphError
from grammars.orthography import APOSTROPHES
from induction.readers.corpus import Character, Corpus
from tui.app.listing import following
from tui.app.panels.panel import UNDO, Panel, Prompt, key
from tui.app.widgets.sheet import SheetModel
from tui.app.widgets.spans import Entry, lines
from tui.app.workbench import Workbench

_SETTINGS = ("letters", "apostrophe", "multigraphs", "equivalents", "case", "joiners", "hyphen")
_CHOICES = {
    "apostrophe": ("letter", "inside", "punctuation"),
    "case": ("lower", "turkic", "keep"),
    "hyphen": ("inside", "letter"),
}
_HINTS = {
    "joiners": "Signs that belong to a word only between letters, such as .",
    "letters": "Characters that are letters in this language, such as : or tone digits.",
    "multigraphs": "Runs that are one letter and are never cut, with spaces between them: ng ny ll",
    "equivalents": "Each spelling, =, and what it is read as: ş=ș ţ=ț",
}


class OrthographyPanel(Panel):
    BINDINGS: ClassVar[list[BindingType]] = [
        key("l", "ask('letters')", "letters"),
        key("a", "turn('apostrophe')", "apostrophe"),
        key("m", "ask('multigraphs')", "multigraphs"),
        key("e", "ask('equivalents')", "equivalents"),
        key("c", "turn('case')", "case"),
        key("j", "ask('joiners')", "joiners"),
        key("h", "turn('hyphen')", "hyphen"),
        *UNDO,
    ]
    accepts = "letter or not"

    def __init__(self, bench: Workbench) -> None:
        super().__init__(bench, "Orthography", "After a change, press i among the classes to induce again.")
        self._characters: list[Character] = []
        self._corpus: Corpus | None = None

    def table(self) -> SheetModel:
        if (corpus := self.session.corpus) and corpus is not self._corpus:
            self._corpus = corpus
            self.later(lambda _: corpus.inventory(), self._listed)
        rows: list[list[Entry]] = [
            [
                "◌" * unicodedata.category(own.character).startswith("M") + own.character,
                (f"{own.occurrences:,}", "count"),
                ("letter", "good") if own.is_letter else ("not a letter", "faint"),
                own.example,
                (unicodedata.name(own.character, "").lower(), "faint"),
            ]
            for own in self._characters
        ]
        return SheetModel.of(rows, right=[1], stretch=4, empty="" if corpus else "There is no corpus.")

    def _listed(self, characters: list[Character]) -> None:
        # What is not plainly a letter is what needs a decision.
        self._characters = sorted(characters, key=lambda own: (own.character.isalpha(), -own.occurrences))
        self.redraw()

    def describe(self) -> Entry:
        spelling = self.grammar.orthography
        settings: list[Entry] = [
            [(f"{name:13}", "head"), show_setting(spelling, name) or "none"] for name in _SETTINGS
        ]
        return lines(*settings)

    def _set(self, name: str, text: str) -> None:
        change: dict[str, Any] = {name: parse_setting(name, text)}
        spelling = replace(self.grammar.orthography, **change)
        self.edit(set_orthography(self.grammar, spelling), f"Set {name} to {text or 'none'}")

    def accept(self) -> Panel:
        own, letters = self.chosen(self._characters), self.grammar.orthography.letters
        if own.character in APOSTROPHES:
            self._set("apostrophe", "punctuation" if own.is_letter else "letter")
        elif own.character in (joiners := self.grammar.orthography.joiners):
            self._set("joiners", joiners.replace(own.character, ""))
        elif own.is_letter and own.character not in letters:
            raise MorphError("That is always a letter. To read it as another, press e.")
        else:
            self._set(
                "letters",
                letters.replace(own.character, "") if own.character in letters else letters + own.character,
            )
        return self

    def action_turn(self, name: str) -> None:
        self._set(name, following(_CHOICES[name], show_setting(self.grammar.orthography, name)))
        self.redraw()

    async def action_ask(self, name: str) -> None:
        present = show_setting(self.grammar.orthography, name)
        await self.open(
            Prompt(self.bench, name.capitalize(), _HINTS[name], lambda text: self._set(name, text), present)
        )
