"""Saving as the work happens, off the app's thread, and watching the file for other hands."""

from __future__ import annotations

import threading
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

from grammars.errors import MorphError
from grammars.file import Conflict
from grammars.model import Grammar
from tui.app.background import explain
from tui.project import Project

_RETRY_SECONDS = 1.0


class Trouble(NamedTuple):
    message: str
    conflict: bool


class Saver:
    """Writes the newest grammar that it was given. After a failure it keeps trying.

    `changed` is called, from the saver's thread, when there is something new to show.
    """

    def __init__(self, project: Project, grammar: Grammar, changed: Callable[[], object]) -> None:
        self._project, self._changed = project, changed
        self._wanted = self._written = grammar
        self._lock = threading.RLock()
        self._wake = threading.Event()
        self._closed = False
        self.trouble: Trouble | None = None
        self.edited_elsewhere = False

    def start(self) -> None:
        threading.Thread(target=self._watch, name="saver", daemon=True).start()

    @property
    def saved(self) -> bool:
        return self._wanted is self._written

    def save(self, grammar: Grammar) -> None:
        self._wanted = grammar
        self._wake.set()

    def flush(self, grammar: Grammar | None = None) -> bool:
        """Save now, and say whether the work is on disk."""
        self._wanted = grammar or self._wanted
        with self._lock:
            grammar = self._wanted
            if grammar is not self._written:
                try:
                    self._project.file.save(grammar)
                except Exception as error:
                    self.trouble = Trouble(explain(error), isinstance(error, Conflict))
                    return False
            self._written, self.trouble = grammar, None
            return True

    def close(self) -> bool:
        self._closed = True
        self._wake.set()
        return self.flush()

    def reload(self) -> Grammar:
        """Take the version on disk."""
        with self._lock:
            self._settle(self._project.file.load())
            return self._written

    def overwrite(self) -> Path | None:
        """Write this version over the other, which is kept at the path returned."""
        with self._lock:
            backup = self._project.file.save(self._wanted, force=True)
            self._settle(self._wanted)
            return backup

    def save_as(self, path: Path, grammar: Grammar) -> None:
        with self._lock:
            file = self._project.file.moved_to(path)
            file.save(grammar)
            self._project.file = file
            self._settle(grammar)

    def _settle(self, grammar: Grammar) -> None:
        self._wanted = self._written = grammar
        self.trouble, self.edited_elsewhere = None, False

    def _watch(self) -> None:
        while not self._closed:
            woken = self._wake.wait(_RETRY_SECONDS)
            self._wake.clear()
            with self._lock:
                before = self.saved, self.trouble, self.edited_elsewhere
                if not self._closed and self.flush() and not woken:
                    self._look()
                after = self.saved, self.trouble, self.edited_elsewhere
            if after != before or self.edited_elsewhere:
                self._changed()

    def _look(self) -> None:
        try:
            self.edited_elsewhere = self._project.file.changed_on_disk()
        except MorphError as error:
            self.trouble = Trouble(str(error), conflict=False)
