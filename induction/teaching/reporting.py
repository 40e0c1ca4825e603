"""The wording of what teaching has to say."""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path

from grammars.decoding import Notify
from grammars.model import Word

_LISTED = 10


def counted(number: int, one: str, many: str = "") -> str:
    return f"{number:,} {one if number == 1 else many or one + 's'}"


def shown(word: Word) -> str:
    return " ".join(filter(None, (word.lemma, ";".join(word.tags))))


def took(what: str, path: Path, new: int) -> str:
    return f"Took {what} from {path}: {f'{new:,} new' if new else 'the grammar had it all'}."


def say_some(sentences: Sequence[str], kind: str, notify: Notify) -> None:
    for sentence in sentences[:_LISTED]:
        notify(sentence)
    if len(sentences) > _LISTED:
        notify(f"... and {counted(len(sentences) - _LISTED, 'more ' + kind)}.")
