"""Values as TOML writes them. A function gives None for a value that is left out."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from functools import lru_cache

from grammars.file.fields import split_tags
from grammars.model import Tags

_BARE_KEY = re.compile(r"[A-Za-z][A-Za-z0-9_]*")
_UNSEEN = re.compile('["\\\\\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff\ufeff]')
_ESCAPES = {'"': '\\"', "\\": "\\\\", "\n": "\\n", "\t": "\\t"}


def _escape(found: re.Match[str]) -> str:
    # TOML cannot hold the lone surrogates that stand for the bytes of a file name in a legacy encoding.
    code = 0xFFFD if "\ud800" <= found[0] <= "\udfff" else ord(found[0])
    return _ESCAPES.get(found[0]) or f"\\u{code:04X}"


def quoted(value: str) -> str:
    return f'"{value}"' if value.isalpha() else f'"{_UNSEEN.sub(_escape, value)}"'


def unless(value: str | None, default: str | None = "") -> str | None:
    return None if value is None or value == default else quoted(value)


def paragraphs(note: str) -> str | None:
    if "\n" not in note:
        return unless(note)
    return '"""\n' + "\n".join(quoted(line)[1:-1] for line in note.split("\n")) + '"""'


def bare_key(name: str) -> str:
    return name if _BARE_KEY.fullmatch(name) else quoted(name)


def array(values: Sequence[str]) -> str:
    return f"[{', '.join(map(quoted, values))}]"


def one_or_array(values: Sequence[str]) -> str:
    return quoted(values[0]) if len(values) == 1 else array(values)


def mapping(pairs: Iterable[tuple[str, str]]) -> str | None:
    written = ", ".join(f"{quoted(key)} = {value}" for key, value in pairs)
    return f"{{ {written} }}" if written else None


def inline(**values: str | None) -> str:
    """An inline table, or only its first value where it has no other."""
    pairs = [f"{key} = {value}" for key, value in values.items() if value]
    return f"{{ {', '.join(pairs)} }}" if len(pairs) > 1 else pairs[0].partition(" = ")[2]


def number(value: float | None) -> str | None:
    return None if value is None else repr(float(value))


@lru_cache(maxsize=1 << 12)
def tag_list(tags: Tags) -> str | None:
    joined = ";".join(tags)
    return unless(joined) if split_tags(joined) == tags else array(tags)
