"""The sentences of a text that is to be glossed, and its format."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from itertools import chain
from pathlib import Path
from zipfile import is_zipfile

from grammars.decoding import Notify, NotText, decode, open_bytes, unheard
from grammars.errors import MorphError
from grammars.model import Grammar
from induction.readers.annotated import Chooser, Sentence, recognise
from induction.readers.annotated.reader import CONLLU, ELAN, FLEXTEXT, LIFT, MDF, TOOLBOX, Format
from induction.readers.annotated.source import lines_of
from induction.readers.corpus.formats import chat, subtitles, textgrid, usfm

_HEAD = 30_000
_MARKED = (chat, textgrid, usfm, subtitles)
_IN_PLACE: dict[Format | None, str] = {
    ELAN: "elan",
    FLEXTEXT: "flextext",
    TOOLBOX: "toolbox",
    CONLLU: "conllu",
}


def inputs_of(grammar: Grammar, path: Path) -> list[Path]:
    """What glossed text must never replace: the grammar's file, its corpus and the files it was taught."""
    return [path, *(path.parent / file.path for file in (*grammar.sources, *grammar.taught_files))]


def own_format(path: Path, encoding: str | None = None) -> str | None:
    """The format of a file that can be glossed in place: `elan`, `flextext`, `toolbox` or `conllu`."""
    # A pipe can be read only once, and only the text of a word processor's document is read.
    if not path.is_file() or is_zipfile(path):
        return None
    with open_bytes(path) as stream:
        try:
            first = next(decode(stream, path, encoding, unheard), "")
        except NotText:
            return None
    if any(module.recognise(first[:_HEAD]) for module in _MARKED):
        return None
    return _IN_PLACE.get(recognise(first))


def read_sentences(
    path: Path,
    *,
    encoding: str | None = None,
    tier: str | None = None,
    notify: Notify = unheard,
    analyses: bool = False,
) -> Iterator[Sentence]:
    """A plain file's lines that are not blank, as they are needed; or the sentences of an annotated one.

    Those keep their translations and names. They have tokens, with what the file says of each word, only
    with `analyses`.
    """
    with open_bytes(path) as stream:
        blocks = decode(stream, path, encoding, notify)
        first, chooser = next(blocks, ""), Chooser(path, tier, notify)
        blocks = chain([first], blocks)
        marked = (module for module in _MARKED if module.recognise(first[:_HEAD]))
        if module := next(marked, None):
            yield from _plain(module.text(lines_of(blocks, path), chooser))
        elif not (annotated := recognise(first)):
            yield from _plain(lines_of(blocks, path))
        elif annotated in (LIFT, MDF) or (annotated is CONLLU and tier):
            yield from _plain(annotated.text(blocks, chooser))
        else:
            yield from _annotated(annotated, list(blocks), chooser, analyses)


def _plain(lines: Iterable[str]) -> Iterator[Sentence]:
    return (Sentence((), line.strip()) for line in lines if line.strip())


def _annotated(format: Format, blocks: list[str], chooser: Chooser, analyses: bool) -> Iterable[Sentence]:
    """The text's own lines serve where its records would lose words, or its glosses are unclear."""
    lines = list(_plain(format.text(blocks, chooser)))
    try:
        records = format.records(blocks, Chooser(chooser.path, chooser.tier, unheard, is_for_analyses=True))
        found = [
            Sentence(x.tokens * analyses, x.written, x.translation, x.id)
            for x in records
            if isinstance(x, Sentence)
        ]
    except MorphError:
        return lines
    return found if _letters(found) == _letters(lines) else lines


def _letters(sentences: Iterable[Sentence]) -> int:
    return sum(sum(map(str.isalpha, sentence.text)) for sentence in sentences)
