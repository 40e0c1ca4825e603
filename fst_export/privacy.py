"""Keeping what a person wrote for their own eyes out of an export."""

from __future__ import annotations

from dataclasses import fields, is_dataclass, replace
from functools import cache
from operator import is_
from typing import Any, TypeVar

T = TypeVar("T")

NOTES = frozenset({"note", "notes"})


def without(private: frozenset[str], value: T) -> T:
    """A grammar, or a part of one, with every field of some names emptied, however deep it lies."""
    if isinstance(value, tuple):
        if not value or not is_dataclass(value[0]):
            return value
        parts = tuple([without(private, part) for part in value])
        return value if all(map(is_, parts, value)) else parts  # type: ignore[return-value]
    changes: dict[str, Any] = {}
    for name in _field_names(type(value)):  # type: ignore[arg-type]
        if old := getattr(value, name):
            if name in private:
                changes[name] = type(old)()
            elif (type(old) is tuple or is_dataclass(old)) and (new := without(private, old)) is not old:
                changes[name] = new
    return replace(value, **changes) if changes else value  # type: ignore[type-var]


@cache
def _field_names(kind: type) -> tuple[str, ...]:
    return tuple(field.name for field in fields(kind) if field.init)
