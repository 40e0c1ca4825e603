"""A command is declared once. Its binding, help, palette entry and place in the key bar follow."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Generic, TypeVar

from tui.app.page import Page
from tui.app.panels.panel import Panel
from tui.app.widgets.keybar import DIGITS

P = TypeVar("P", bound=Page)
Run = Callable[[P], Panel | Page | None]
"""Makes an edit, or gives a panel to open or a screen to go to."""
Numbered = Callable[[P, int], Panel | None]
R = TypeVar("R", bound=Callable[..., Panel | Page | None])
Bar = str | Mapping[str, str] | None
"""The pane in which the key bar shows a command by its name, or its labels in several."""


@dataclass(frozen=True)
class Command:
    keys: str
    name: str
    help: str
    run: Callable[..., Panel | Page | None]
    bar: Mapping[str, str]
    """Its label in the key bar, by the pane that must have the cursor, or `both` for any."""

    @property
    def is_numbered(self) -> bool:
        """Whether `run` also takes the number of the key."""
        return self.keys == DIGITS


class Group(Generic[P]):
    """Commands under one heading of the help, for one screen or, with `Page`, for all."""

    def __init__(self, title: str, page: type[P]) -> None:
        self.title, self.page = title, page
        self.commands: list[Command] = []

    def __call__(self, keys: str, name: str, help: str, bar: Bar = None) -> Callable[[Run[P]], Run[P]]:
        return lambda run: self._declare(keys, name, help, run, bar)

    def numbered(self, name: str, help: str, bar: Bar = None) -> Callable[[Numbered[P]], Numbered[P]]:
        return lambda run: self._declare(DIGITS, name, help, run, bar)

    def _declare(self, keys: str, name: str, help: str, run: R, bar: Bar) -> R:
        self.commands.append(
            Command(keys, name, help, run, {bar: name} if isinstance(bar, str) else bar or {})
        )
        return run
