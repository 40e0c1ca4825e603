"""A command is declared once. Its binding, help, palette entry and place in the key bar follow."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Generic, TypeVar

from textual.keys import key_to_character

from tui.app.page import Page
from tui.app.panels.panel import Panel

P = TypeVar("P", bound=Page)
Run = Callable[[P], Panel | Page | None]
"""Makes an edit, or gives a panel to open or a screen to go to."""


@dataclass(frozen=True)
class Command:
    keys: str
    name: str
    help: str
    run: Run[Any]
    bar: str | None = None
    """The pane that must have the cursor for the key bar to show it, or `both` for any."""


class Group(Generic[P]):
    """Commands under one heading of the help, for one screen or, with `Page`, for all."""

    def __init__(self, title: str, page: type[P]) -> None:
        self.title, self.page = title, page
        self.commands: list[Command] = []

    def __call__(self, keys: str, name: str, help: str, bar: str | None = None) -> Callable[[Run[P]], Run[P]]:
        def declare(run: Run[P]) -> Run[P]:
            self.commands.append(Command(keys, name, help, run, bar))
            return run

        return declare


def is_typed(key: str) -> bool:
    character = key_to_character(key)
    return bool(character and character.isprintable())
