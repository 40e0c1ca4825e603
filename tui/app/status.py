"""The two lines at the top of every screen."""

from __future__ import annotations

from tui.app.session import Session
from tui.app.widgets.keybar import Key
from tui.app.widgets.spans import Entry, Span

_TABS = {"classes": "F2", "questions": "F3", "text": "F4"}
_STEPS = {
    "review": ("review the classes", "classes"),
    "answer": ("answer questions", "questions"),
    "gloss": ("gloss the text", "text"),
    "export": ("export", "ctrl+e"),
    "teach": ("teach a file", "ctrl+o"),
    "read": ("add a text", "ctrl+n"),
}
"""Each next step in words, with its screen or its key."""
_BESIDE_ADVICE = 48


def tabs(present: str) -> list[Key]:
    """The screen in front is in brackets, which need no colour."""
    return [
        Key(key, f"[{tab.capitalize()}]" if tab == present else tab.capitalize(), f"app.command({tab!r})")
        for tab, key in _TABS.items()
    ]


def advice(session: Session, present: str, width: int) -> Entry:
    """What is most worth doing next and, where there is room, why."""
    if not (step := session.next_step):
        return ""
    words, place = _STEPS[step.kind]
    key = "" if place == present else f" {_TABS.get(place, place)}"
    fits = len(f"Next: {words}{key} · {step.why}") <= width - _BESIDE_ADVICE
    return [("Next: ", "faint"), (words, "head"), (key, "key"), (f" · {step.why}" * fits, "faint")]


def save_state(session: Session) -> Entry:
    if session.saver.trouble:
        return "NOT SAVED ", "bad"
    return (
        "saved " * (not session.is_blank) if session.saver.saved and not session.pending else "saving ",
        "faint",
    )


def bar(share: float, width: int) -> list[str | Span]:
    filled = round(share * width)
    return [("█" * filled, "good"), ("░" * (width - filled), "faint")]


def project_name(session: Session, width: int) -> Span:
    return f" {session.project.name[: width // 5]}", "head"


def progress_line(session: Session, width: int) -> Entry:
    if not session.progress:
        return ""
    stage, done = session.progress
    return [
        project_name(session, width),
        "  ",
        *bar(done, 20 if width >= 120 else 10),
        f" {done:.0%}  {stage}…",
    ]
