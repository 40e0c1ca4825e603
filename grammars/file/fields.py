"""Typed values out of a TOML table. A wrong one is noted and replaced, so that reading goes on."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Any, TypeVar
from unicodedata import normalize

from grammars.file.checks import did_you_mean
from grammars.file.layout import KeyPath
from grammars.model import Tags

T = TypeVar("T")


class Findings:
    """What a reading has found wrong, and where each thing that it built came from."""

    def __init__(self, *, complete: bool) -> None:
        self.complete = complete
        """False if lines were set aside, so that nothing can be called missing."""
        self.mistakes: list[tuple[KeyPath, str]] = []
        self.origins: dict[int, KeyPath] = {}


class Fields:
    """One table of the file, which may hold only the given keys."""

    def __init__(self, values: dict[str, Any], keys: Sequence[str], path: KeyPath, found: Findings) -> None:
        self.values, self.path, self.found = values, path, found
        for key in [key for key in values if key not in keys]:
            self._unknown(key, keys)

    def _unknown(self, key: str, keys: Sequence[str]) -> None:
        hint = did_you_mean(key, keys)
        self.fault(f"unknown key {key!r}{hint or ' (the keys here are ' + ', '.join(keys) + ')'}", key)
        for meant in keys:
            if repr(meant) in hint:
                self.values.setdefault(meant, self.values[key])

    def fault(self, cause: str, *steps: str | int) -> None:
        self.found.mistakes.append(((*self.path, *steps), cause))

    def built(self, thing: T) -> T:
        self.found.origins[id(thing)] = self.path
        return thing

    def has(self, key: str) -> bool:
        """Whether a key that must be there is, as text."""
        if key not in self.values and self.found.complete:
            self.fault(f"the key {key!r} is missing")
        return self.verbatim(key) is not None

    def verbatim(self, key: str) -> str | None:
        value = self.values.get(key)
        if value is None or isinstance(value, str):
            return value
        self.fault(f"{key!r} must be text in quotation marks", key)
        return None

    def optional(self, key: str) -> str | None:
        value = self.verbatim(key)
        return value and normalize("NFC", value)

    def text(self, key: str, default: str = "") -> str:
        return self.optional(key) or "" if key in self.values else default

    def choice(self, key: str, choices: Sequence[Any], default: Any) -> Any:
        value = self.values.get(key, default)
        if value == default or value in choices:
            return value
        hint = did_you_mean(str(value), choices) or f" (it is one of {', '.join(choices)})"
        self.fault(f"{key!r} cannot be {value!r}{hint}", key)
        return default

    def flag(self, key: str, default: bool = False) -> bool:
        value = self.values.get(key, default)
        if isinstance(value, bool):
            return value
        self.fault(f"{key!r} must be true or false, without quotation marks", key)
        return default

    def confidence(self) -> float | None:
        value = self.values.get("confidence")
        if value is None or isinstance(value, float):
            return value
        if value in (0, 1) and not isinstance(value, bool):
            return float(value)
        self.fault("'confidence' must be a number from 0 to 1", "confidence")
        return None

    def count(self) -> int:
        value = self.values.get("count", 1)
        if type(value) is int and value >= 0:
            return value
        self.fault("'count' must be a whole number, 0 or more", "count")
        return 1

    def texts(self, key: str, *, or_one: bool = True) -> tuple[str, ...]:
        """A list of strings. With `or_one`, a list of one needs no brackets."""
        value = self.values.get(key, [])
        if or_one and isinstance(value, str):
            return (normalize("NFC", value),)
        if isinstance(value, list) and all(isinstance(item, str) for item in value):
            return tuple(normalize("NFC", item) for item in value)
        self.fault(f'{key!r} must be a list of texts, like ["a", "b"]', key)
        return ()

    def tags(self) -> Tags:
        value = self.values.get("tags")
        return split_tags(value) if isinstance(value, str) else self.texts("tags")

    def table(self, key: str, keys: Sequence[str] | None = None) -> Fields:
        """A table inside this one. With no `keys`, its keys are the writer's own names."""
        value = self.values.get(key, {})
        if not isinstance(value, dict):
            self.fault(f"{key!r} must be a table of keys and values", key)
            value = {}
        return Fields(value, keys or list(value), (*self.path, key), self.found)

    def tables(self, key: str, keys: Sequence[str]) -> Iterator[Fields]:
        """A list of tables. A bare string stands for a table that has only the first of `keys`."""
        items = self.values.get(key, [])
        if not isinstance(items, list):
            shape = "in [ ]" if self.path or key == "corpus" else f"with [[{key}]] above each entry"
            self.fault(f"{key!r} must be a list, {shape}", key)
            return
        for index, item in enumerate(items):
            if isinstance(item, str | dict):
                values = {keys[0]: item} if isinstance(item, str) else item
                yield Fields(values, keys, (*self.path, key, index), self.found)
            else:
                self.fault(f'an entry of {key!r} must look like {{ {keys[0]} = "..." }}', key, index)


def split_tags(written: str) -> Tags:
    return tuple(filter(None, map(str.strip, normalize("NFC", written).split(";"))))
