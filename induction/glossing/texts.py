"""The sentences of a text that is to be glossed."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from itertools import chain
from pathlib import Path

from grammars.decoding import Notify, decode, open_bytes, unheard
from grammars.errors import MorphError
from induction.readers.annotated import Chooser, Sentence, recognise
from induction.readers.annotated.reader import CONLLU, LIFT, MDF, Format
from induction.readers.annotated.source import lines_of
from induction.readers.corpus.formats import chat, subtitles, textgrid, usfm

_HEAD = 30_000


def read_sentences(
    path: Path, *, encoding: str | None = None, tier: str | None = None, notify: Notify = unheard
) -> Iterator[Sentence]:
    """A plain file's lines that are not blank, as they are needed; or the sentences of an annotated one.

    Those keep their translations and names. None has tokens: what the file says of its words is left out.
    """
    with open_bytes(path) as stream:
        blocks = decode(stream, path, encoding, notify)
        first, chooser = next(blocks, ""), Chooser(path, tier, notify)
        blocks = chain([first], blocks)
        marked = (module for module in (chat, textgrid, usfm, subtitles) if module.recognise(first[:_HEAD]))
        if module := next(marked, None):
            yield from _plain(module.text(lines_of(blocks, path), chooser))
        elif not (annotated := recognise(first)):
            yield from _plain(lines_of(blocks, path))
        elif annotated in (LIFT, MDF) or (annotated is CONLLU and tier):
            yield from _plain(annotated.text(blocks, chooser))
        else:
            yield from _annotated(annotated, list(blocks), chooser)


def _plain(lines: Iterable[str]) -> Iterator[Sentence]:
    return (Sentence((), line.strip()) for line in lines if line.strip())


def _annotated(format: Format, blocks: list[str], chooser: Chooser) -> Iterable[Sentence]:
    """The text's own lines serve where its records would lose words, or its glosses are unclear."""
    lines = list(_plain(format.text(blocks, chooser)))
    try:
        records = format.records(blocks, Chooser(chooser.path, chooser.tier, unheard, is_for_analyses=True))
        found = [Sentence((), x.written, x.translation, x.id) for x in records if isinstance(x, Sentence)]
    except MorphError:
        return lines
    return found if _letters(found) == _letters(lines) else lines


def _letters(sentences: Iterable[Sentence]) -> int:
    return sum(sum(map(str.isalpha, sentence.text)) for sentence in sentences)
