"""The analyses in a corpus's own files, which `teach` could take. Reading a corpus takes only its words."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

from grammars.errors import MorphError
from grammars.model import Grammar
from grammars.progress import Progress, silent
from induction.readers.annotated import read_analyses
from induction.readers.corpus.files import files_in

_LARGEST = 50_000_000
_SAMPLE = 5


class Offer(NamedTuple):
    """A file with glossed or lemmatised words."""

    path: Path
    sample: frozenset[str]
    """A few of its longest words, which a grammar is unlikely to have been taught in another way."""


def offers_in(
    paths: Iterable[Path], encoding: str | None = None, progress: Progress = silent
) -> Iterator[Offer]:
    for file in (file for path in paths for file in files_in(path)):
        progress("", 0)
        try:
            found = (
                file.is_file() and file.stat().st_size < _LARGEST and read_analyses(file, encoding=encoding)
            )
        except MorphError:
            continue
        sentences = found.sentences if found else ()
        if forms := {t.form.casefold() for own in sentences for t in own.tokens if t.gloss or t.lemma}:
            yield Offer(file, frozenset(sorted(forms, key=lambda form: (-len(form), form))[:_SAMPLE]))


def untaught(offers: Sequence[Offer], grammar: Grammar) -> list[Path]:
    taught = {word.form.casefold() for word in grammar.words} if offers else set()
    return [offer.path for offer in offers if 2 * len(offer.sample & taught) < len(offer.sample)]
