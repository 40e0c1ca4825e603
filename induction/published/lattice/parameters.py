"""What the published methods' options have in common."""

from __future__ import annotations

from typing import Literal, get_args

from grammars.errors import MorphError

Sides = Literal["auto", "suffix", "prefix", "both"]

SIDES_HELP = "Which side of the word inflects."


def require_choice(options: object, name: str, choices: object) -> None:
    """Refuse a value that the `Literal` type `choices` does not list."""
    value = getattr(options, name)
    if value not in get_args(choices):
        raise MorphError(f"{_flag(name)} must be one of {', '.join(get_args(choices))}, not {value!r}.")


def require_range(options: object, *names: str, low: float, high: float | None = None) -> None:
    """Refuse a number outside its range. An option that is left unset passes."""
    for name in names:
        value = getattr(options, name)
        if value is not None and not (low <= value and (high is None or value <= high)):
            allowed = f"{low} or more" if high is None else f"from {low} to {high}"
            raise MorphError(f"{_flag(name)} must be {allowed}, not {value}.")


def _flag(name: str) -> str:
    return "--" + name.replace("_", "-")
