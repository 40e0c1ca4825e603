"""How long work says how far it has come."""

from collections.abc import Callable

Progress = Callable[[str, float], None]
"""Called with what is being done and the share of the whole job that is finished, from 0 to 1.

It may raise to abandon the job, so call it every second or so.
"""


def silent(stage: str, done: float) -> None:
    """Report to nobody."""


def portion(progress: Progress, start: float, end: float) -> Progress:
    """The progress of a step that takes up the job's stretch from `start` to `end`."""
    return lambda stage, done: progress(stage, start + (end - start) * done)
