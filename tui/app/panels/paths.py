"""Choosing a file by typing its path, with the folder's files listed as it is typed."""

from __future__ import annotations

import os
from collections.abc import Callable
from pathlib import Path
from typing import ClassVar

from textual.binding import BindingType

from grammars.errors import MorphError
from grammars.file import SUFFIX
from tui.app.page import Page
from tui.app.panels.panel import Panel, key
from tui.app.widgets.sheet import SheetModel

_OURS = (SUFFIX, ".fst", ".npz", ".bak")


def typed_path(text: str) -> Path:
    """A path as typed, or as a terminal pastes a file that is dropped on it: quoted, or with `\\ `."""
    if len(text) > 1 and text[0] == text[-1] and text[0] in "'\"":
        text = text[1:-1]
    elif os.sep == "/":
        text = text.replace("\\ ", " ")
    return Path(os.path.expanduser(text))  # noqa: PTH111


class FilePanel(Panel):
    BINDINGS: ClassVar[list[BindingType]] = [key("tab", "complete", "complete")]
    accepts = "choose"

    def __init__(
        self, page: Page, heading: str, hint: str, then: Callable[[Path], Panel | None], initial: str = ""
    ) -> None:
        super().__init__(page, heading, hint)
        self.initial, self._then = initial, then
        self._paths: list[Path] = []

    def table(self) -> SheetModel:
        text = self.line.value.strip()
        path = typed_path(text)
        folder, start = (path, "") if text[-1:] in ("", "/", os.sep) else (path.parent, path.name.casefold())
        try:
            found = [p for p in folder.iterdir() if start in p.name.casefold() and p.name[0] != "."]
            found = [p for p in found if not p.name.endswith(_OURS)]
            found.sort(key=lambda p: (p != path, not p.name.casefold().startswith(start), p.is_dir(), p.name))
        except (OSError, ValueError):
            found = []
        self._paths = [*found, *[folder / ".."] * (start in ("", ".", "..") and bool(found))]
        rows = [[p.name + os.sep * os.path.isdir(p)] for p in self._paths]  # noqa: PTH112
        return SheetModel.of(rows, stretch=0, empty="No such file.")

    async def action_complete(self) -> None:
        await self.settle()
        self._fill(self.chosen(self._paths))

    def _fill(self, path: Path) -> None:
        self.type(os.path.normpath(path) + os.sep * path.is_dir())
        self.line.cursor_position = len(self.line.value)
        self.redraw(afresh=True)

    def accept(self) -> Panel | None:
        if not self._paths:
            raise MorphError("There is no such file: check its name and its folder.")
        if (path := self.chosen(self._paths)).is_dir():
            self._fill(path)
            return self
        return self._then(path)
