"""Where things stand in a TOML text: the lines and comments that `tomllib` does not report.

In a valid text, the sixth lexeme of the first class has the path `("class", 0, "lexemes", 5)`. The scan
finds the line that it starts on, the comments above that line and the comment at its end.
"""

from __future__ import annotations

import re
import tomllib
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import lru_cache

KeyPath = tuple[str | int, ...]

CLOSE = "]"
"""The last step in the path of a list's closing bracket. Alone, it is the end of the file."""

_SHORT_STRING = r""""(?:[^"\\\n]|\\.)*+"|'[^'\n]*+'"""
_STRING = rf'''"""(?:[^"\\]|\\[\s\S]|"(?!""))*+"{{3,5}}|\'\'\'[\s\S]*?'{{3,5}}|{_SHORT_STRING}'''
# An inline table on one line is one token, since nothing inside it has a line or a comment of its own.
_TOKEN = re.compile(
    rf"""\{{(?:[^"'{{}}\n]++|(?!"{{3}}|'{{3}})(?:{_SHORT_STRING}))*+\}}|{_STRING}"""
    r"""|#.*|[\n\[\]{}=,]|[^ \t\n\[\]{}=,#"']+"""
)
_COMMENT = re.compile(rf"""(?:[^"'#]++|{_STRING})*+#""")


@dataclass
class Layout:
    lines: dict[KeyPath, int] = field(default_factory=dict)
    above: dict[KeyPath, list[str]] = field(default_factory=dict)
    """Whole-line comments, with the blank lines among and after them."""
    beside: dict[KeyPath, str] = field(default_factory=dict)

    def line(self, path: KeyPath) -> int | None:
        """The line of a path, or of the nearest thing around it."""
        around = (path[:end] for end in range(len(path), 0, -1))
        return next((self.lines[start] for start in around if start in self.lines), None)


def has_comments(text: str) -> bool:
    return "#" in text and _COMMENT.match(text) is not None


def scan(text: str) -> Layout:
    """The layout of a text that `tomllib` accepts."""
    return _Scanner(text).document()


@lru_cache(maxsize=256)
def _key_steps(written: str) -> tuple[str, ...]:
    steps = []
    value = tomllib.loads(f"{written} = 0")
    while isinstance(value, dict):
        [(step, value)] = value.items()
        steps.append(step)
    return tuple(steps)


class _Scanner:
    def __init__(self, text: str) -> None:
        self._layout = Layout()
        self._line = 1
        self._waiting: list[str] = []
        self._first: KeyPath | None = None
        """The first thing that begins on this line, which owns the line's comment."""
        self._last: KeyPath = ()
        self._tokens = self._significant(text)

    def _significant(self, text: str) -> Iterator[str]:
        empty = True
        for token in _TOKEN.findall(text):
            if token == "\n":
                if empty and self._waiting[-1:] not in ([], [""]):
                    self._waiting.append("")
                self._line += 1
                self._first, empty = None, True
                continue
            if token[0] != "#":
                yield token
                self._line += token.count("\n")
            elif empty:
                self._waiting.append(token.rstrip())
            else:
                owner, beside = self._first or self._last, self._layout.beside
                beside[owner] = f"{beside.get(owner, '')}  {token}".strip()
            empty = False

    def _begin(self, path: KeyPath) -> None:
        self._layout.lines.setdefault(path, self._line)
        self._first, self._last = self._first or path, path
        if self._waiting:
            self._layout.above.setdefault(path, []).extend(self._waiting)
            self._waiting = []

    def document(self) -> Layout:
        table: KeyPath = ()
        latest: dict[KeyPath, int] = {}
        for token in self._tokens:
            if token == "[":
                table = self._header(latest)
                self._begin(table)
            else:
                self._pair(table, token)
        self._begin((CLOSE,))
        return self._layout

    def _header(self, latest: dict[KeyPath, int]) -> KeyPath:
        """Read `[a.b]` or `[[a.b]]`. `latest` holds the current index of each list of tables."""
        token = next(self._tokens)
        repeated = token == "["
        *outer, last = self._key(next(self._tokens) if repeated else token, until="]")
        path: KeyPath = ()
        for step in outer:
            path = (*path, step)
            if path in latest:
                path = (*path, latest[path])
        path = (*path, last)
        if not repeated:
            return path
        next(self._tokens)
        latest[path] = latest.get(path, -1) + 1
        return (*path, latest[path])

    def _key(self, first: str, until: str) -> tuple[str, ...]:
        return _key_steps(first + "".join(iter(self._tokens.__next__, until)))

    def _pair(self, table: KeyPath, token: str) -> None:
        path = (*table, *self._key(token, until="="))
        self._begin(path)
        self._value(path, next(self._tokens))

    def _value(self, path: KeyPath, token: str) -> None:
        if token == "{":
            for inner in iter(self._tokens.__next__, "}"):
                if inner != ",":
                    self._pair(path, inner)
        elif token == "[":
            items = (inner for inner in iter(self._tokens.__next__, "]") if inner != ",")
            for index, inner in enumerate(items):
                self._begin((*path, index))
                self._value((*path, index), inner)
            self._begin((*path, CLOSE))
