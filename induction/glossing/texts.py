"""The lines of a text that is to be glossed."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from itertools import chain
from pathlib import Path

from grammars.decoding import Notify, decode, open_bytes, unheard
from induction.annotated import Chooser, Sentence, recognise
from induction.annotated.source import lines_of
from induction.corpus.formats import chat, subtitles, textgrid, usfm

_HEAD = 30_000


def read_lines(
    path: Path, *, encoding: str | None = None, tier: str | None = None, notify: Notify = unheard
) -> Iterator[str]:
    """A plain file's lines that are not blank, as they are needed; or the sentences of an annotated one."""
    return (sentence.text for sentence in read_sentences(path, encoding=encoding, tier=tier, notify=notify))


def read_sentences(
    path: Path, *, encoding: str | None = None, tier: str | None = None, notify: Notify = unheard
) -> Iterator[Sentence]:
    """The same, each with the translation and the name that its file gives it, and with no tokens."""
    with open_bytes(path) as stream:
        blocks = decode(stream, path, encoding, notify)
        first, chooser = next(blocks, ""), Chooser(path, tier, notify)
        blocks = chain([first], blocks)
        marked = (module for module in (chat, textgrid, usfm, subtitles) if module.recognise(first[:_HEAD]))
        lines: Iterable[str]
        if module := next(marked, None):
            lines = module.text(lines_of(blocks, path), chooser)
        elif annotated := recognise(first):
            lines = annotated.text(blocks, chooser)
        else:
            lines = lines_of(blocks, path)
        yield from (Sentence((), line.strip()) for line in lines if line.strip())
