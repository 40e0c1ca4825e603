"""Styled text that is never parsed as markup, so `a[PL]` and `ba:a:ka` show as they are."""

from __future__ import annotations

from functools import lru_cache
from typing import Any

from rich.style import Style
from rich.text import Text
from textual.app import App
from textual.color import Color
from textual.widget import Widget

from tui.terminal import printable

Span = tuple[str, str]
"""Some text and its role, one of `_ROLES`."""
Entry = str | Span | list[str | Span]

_ROLES = {
    "": ("", ""),
    "head": ("bold", ""),
    "faint": ("dim", ""),
    "predicted": ("dim italic", ""),
    "count": ("", "text-primary"),
    "key": ("bold", "text-accent"),
    "good": ("", "text-success"),
    "warn": ("", "text-warning"),
    "bad": ("bold", "text-error"),
}


def spans(entry: Entry) -> list[Span]:
    parts = entry if isinstance(entry, list) else [entry]
    return [(part, "") if isinstance(part, str) else part for part in parts]


def lines(*entries: Entry) -> list[str | Span]:
    """Entries one under another; empty ones are left out."""
    joined: list[str | Span] = [span for entry in entries if entry for span in (("\n", ""), *spans(entry))]
    return joined[1:]


@lru_cache(maxsize=256)
def _style(attributes: str, colour: str | None) -> Style:
    return Style.parse(attributes or "none") + Style(color=Color.parse(colour).rich_color if colour else None)


def style_of(app: App[Any], role: str) -> Style:
    attributes, variable = _ROLES[role]
    return _style(attributes, app.theme_variables.get(variable))


def literal(text: str) -> Text:
    """Text for a border or any other place where Textual would parse a string."""
    return Text(printable(text))


class Prose(Widget):
    """A few lines of spans."""

    def __init__(self, entry: Entry = "", *, id: str | None = None) -> None:
        super().__init__(id=id)
        self._entry = entry

    def show(self, entry: Entry) -> None:
        if entry != self._entry:
            self._entry = entry
            self.refresh(layout=self.styles.height is not None and self.styles.height.is_auto)

    def render(self) -> Text:
        text = Text()
        for part, role in spans(self._entry):
            text.append("\n".join(map(printable, part.split("\n"))), style_of(self.app, role))
        return text
