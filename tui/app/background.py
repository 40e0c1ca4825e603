"""Work that must not hold up a key.

Textual's thread workers cannot be stopped and keep the process alive, so each kind of work has a lane of
its own: one daemon thread, in which a newer job supersedes an older one and an error is only a message.
"""

from __future__ import annotations

import atexit
import os
import sys
import threading
import time
from collections.abc import Callable
from typing import Any, NamedTuple, TypeVar

from grammars.errors import MorphError
from grammars.progress import Progress

T = TypeVar("T")

HOLD_SECONDS = 0.11


class _Superseded(BaseException):
    """Raised through a job's progress callback to end it."""


class _Job(NamedTuple):
    work: Callable[[Progress], Any]
    done: Callable[[Any], object]
    failed: Callable[[str], object]
    progress: Progress | None


def explain(error: Exception) -> str:
    if isinstance(error, MorphError):
        return str(error)
    return f"Something went wrong ({type(error).__name__}: {error}). Your grammar is unharmed."


class Background:
    """Runs jobs off the app's thread. `post` hands a callback back to that thread."""

    def __init__(
        self, post: Callable[[Callable[[], object]], object], failed: Callable[[str], object]
    ) -> None:
        self._post, self._failed = post, failed
        self._lock = threading.Lock()
        self._wanted: dict[str, _Job] = {}
        self._running: set[str] = set()
        self._owner, self._held_until = threading.current_thread(), 0.0

    def hold(self) -> None:
        """Ask the jobs to stand back a moment: Python runs one thread at a time, with no priorities."""
        self._held_until = time.monotonic() + HOLD_SECONDS

    def give_way(self) -> None:
        """In a job, wait out any hold."""
        while (
            threading.current_thread() is not self._owner
            and (left := self._held_until - time.monotonic()) > 0
        ):
            time.sleep(left)

    def start(
        self,
        lane: str,
        work: Callable[[Progress], T],
        done: Callable[[T], object],
        *,
        failed: Callable[[str], object] | None = None,
        progress: Progress | None = None,
    ) -> None:
        with self._lock:
            self._wanted[lane] = _Job(work, done, failed or self._failed, progress)
            if lane not in self._running:
                self._running.add(lane)
                threading.Thread(target=self._drain, args=[lane], name=lane, daemon=True).start()

    def cancel(self, *lanes: str) -> None:
        """Abandon the jobs in some lanes, or in all."""
        with self._lock:
            for lane in lanes or list(self._wanted):
                self._wanted.pop(lane, None)

    def abandon(self, status: int) -> None:
        """Have the process end with a status, without tearing Python down under a job that still runs.

        A thread that is stopped inside C++, as in SciPy or OpenFst, aborts the process.
        """

        def leave() -> None:
            if self._running:
                sys.stderr.flush()
                os._exit(status)

        atexit.register(leave)

    def busy(self, *lanes: str) -> bool:
        """Whether a job in these lanes, or in any, has yet to deliver."""
        return any(lane in self._wanted for lane in lanes) if lanes else bool(self._wanted)

    def busy_with(self, kind: str) -> bool:
        """The same, for the lanes whose names start alike."""
        return any(lane.startswith(kind) for lane in list(self._wanted))

    def _drain(self, lane: str) -> None:
        last = None
        while True:
            with self._lock:
                job = self._wanted.get(lane)
                if job is None or job is last:
                    self._running.remove(lane)
                    return
            self._run(lane, last := job)

    def _run(self, lane: str, job: _Job) -> None:
        def wanted() -> bool:
            return self._wanted.get(lane) is job

        def report(stage: str, done: float) -> None:
            self.give_way()
            if not wanted():
                raise _Superseded
            if show := job.progress:
                self._post(lambda: wanted() and show(stage, done))

        def deliver(callback: Callable[[Any], object], value: object) -> None:
            if wanted():
                self.cancel(lane)
                try:
                    callback(value)
                except Exception as error:
                    job.failed(explain(error))

        try:
            result = job.work(report)
        except _Superseded:
            return
        except Exception as error:
            message = explain(error)
            self._post(lambda: deliver(job.failed, message))
        else:
            self._post(lambda: deliver(job.done, result))
