"""Saving as the work happens, off the app's thread, and watching the file for other hands."""

from __future__ import annotations

import os
import threading
from collections import deque
from collections.abc import Callable
from contextlib import suppress
from itertools import count
from pathlib import Path
from typing import NamedTuple

from grammars.atomic import write_atomically
from grammars.errors import MorphError
from grammars.file import RESCUED, Conflict, dumps
from grammars.model import Grammar
from grammars.statements.record import likest, rebased
from tui.app.background import explain
from tui.project import Project

_RETRY_SECONDS = 1.0
_REMEMBERED_SAVES = 1000


class Trouble(NamedTuple):
    message: str
    conflict: bool


class Saver:
    """Writes the newest grammar that it was given. After a failure it keeps a rescue copy, and keeps trying.

    `changed` is called, from the saver's thread, when there is something new to show.
    """

    def __init__(self, project: Project, grammar: Grammar, changed: Callable[[], object]) -> None:
        self._project, self._changed = project, changed
        self._wanted = self._written = grammar
        self._lock = threading.RLock()
        self._wake = threading.Event()
        self._closed = self._is_joining = False
        self.trouble: Trouble | None = None
        self.edited_elsewhere = False
        self.rescued: Path | None = None
        """Where the work is while it cannot be saved in its own file."""
        self._in_rescue: Grammar | None = None
        self._earlier: deque[Grammar] = deque(maxlen=_REMEMBERED_SAVES)

    def start(self) -> None:
        threading.Thread(target=self._watch, name="saver", daemon=True).start()

    @property
    def saved(self) -> bool:
        return self._wanted is self._written

    def save(self, grammar: Grammar) -> None:
        self._wanted, self._is_joining = grammar, False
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
                    self._rescue(grammar)
                    return False
                self._earlier.append(self._written)
            self._written, self.trouble = grammar, None
            if not self._is_joining:
                self._drop_rescue()
            return True

    def _rescue(self, grammar: Grammar) -> None:
        if grammar is self._in_rescue:
            return
        name = self._project.file.path.name
        for folder in self._project.rescue_folders:
            free = (x for n in count(1) if not os.path.lexists(x := folder / f"{name}.{n}{RESCUED}"))
            path = self.rescued if self.rescued and self.rescued.parent == folder else next(free)
            with suppress(MorphError, OSError):
                if folder != self._project.folder:
                    folder.mkdir(0o700, parents=True, exist_ok=True)
                write_atomically({path: dumps(rebased(grammar, self._project.folder, folder)).encode()})
                if path != self.rescued:
                    self._drop_rescue()
                self.rescued, self._in_rescue = path, grammar
                return

    def _drop_rescue(self) -> None:
        if self.rescued:
            with suppress(OSError):
                self.rescued.unlink()
        self.rescued = self._in_rescue = None

    @staticmethod
    def retire(path: Path) -> None:
        """Keep a rescue copy that has been taken in as a backup, so that it is not taken again."""
        with suppress(OSError):
            path.rename(next(x for n in count(1) if not os.path.lexists(x := path.with_suffix(f".{n}.bak"))))

    def close(self) -> bool:
        self._closed = True
        self._wake.set()
        return self.flush()

    def reload(self) -> tuple[Grammar, Grammar]:
        """Take the version on disk. Returns the one saved here that it was made from, and that version.

        That need not be the last: an editor may have had the file open while the work went on here.
        """
        with self._lock:
            saved, self._written = [*self._earlier, self._written], self._project.file.load()
            base = likest(self._written, saved)
            self._earlier.clear()
            self._wanted, self.trouble, self.edited_elsewhere = self._written, None, False
            self._is_joining = True
            return base, self._written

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
        self._drop_rescue()

    def _watch(self) -> None:
        while not self._closed:
            woken = self._wake.wait(_RETRY_SECONDS)
            self._wake.clear()
            with self._lock:
                before = self.saved, self.trouble, self.edited_elsewhere
                if not self._closed and self.flush() and not woken:
                    self._look()
                after = self.saved, self.trouble, self.edited_elsewhere
            if after != before or self.edited_elsewhere or (self.trouble and self.trouble.conflict):
                self._changed()

    def _look(self) -> None:
        try:
            self.edited_elsewhere = self._project.file.changed_on_disk()
        except MorphError as error:
            self.trouble = Trouble(str(error), conflict=False)
