"""Files and folders in, one corpus out."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from types import MappingProxyType

from grammars.decoding import NotText
from grammars.errors import MorphError
from grammars.limits import MAX_TYPES
from grammars.orthography import APOSTROPHES, Orthography
from grammars.progress import Progress, silent
from induction.annotated.tiers import Chooser
from induction.corpus.corpus import Corpus, too_many_types
from induction.corpus.files import checksum, files_in
from induction.corpus.formats import read_pieces
from induction.corpus.guess import guess_orthography
from induction.corpus.text import RawText

_CHUNKS_PER_TYPE = 3
"""More than any real text has: a word comes with and without a capital, a comma and so on."""


def read_corpus(
    paths: Sequence[Path],
    orthography: Orthography | None = None,
    *,
    overrides: Mapping[str, object] = MappingProxyType({}),
    encoding: str | None = None,
    tier: str | None = None,
    progress: Progress = silent,
) -> Corpus:
    """Read texts and word lists. The orthography is guessed unless given, and `overrides` set its fields."""
    Orthography.from_dict(overrides)  # A slip in an option need not wait for the reading.
    raw = RawText()
    notices: dict[Path, list[str]] = {}
    files = {file.resolve(): file for path in paths for file in files_in(path)}.values()
    total = sum(map(_size, files)) or 1
    done = 0
    for file in files:
        read = 0
        chooser = Chooser(file, tier, notices.setdefault(file, []).append)
        try:
            for piece in read_pieces(chooser, encoding):
                progress("Reading", 0.8 * (done + min(read, _size(file))) / total)
                read += len(piece)
                raw.add(piece)
                if len(raw.chunks) > MAX_TYPES * _CHUNKS_PER_TYPE:
                    raise too_many_types()
        except NotText as error:
            if file in paths:
                raise
            chooser.notify(f"Skipped a file, since {error}")
        done += _size(file)
    progress("Counting words", 0.8)
    orthography = _overridden(orthography or guess_orthography(raw.chunks), overrides)
    corpus = Corpus({}, paths=tuple(paths), checksums=tuple(map(checksum, paths)), raw=raw).respelled(
        orthography
    )
    if not corpus.counts:
        names = ", ".join(map(str, paths)) or "The corpus"
        lack = "has no text files" if any(map(Path.is_dir, paths)) else "is empty"
        cause = "has no words in it" if raw.chunks or any(map(_size, filter(Path.is_file, paths))) else lack
        raise MorphError(f"{names} {cause}: give a plain text or a word list in the language.")
    progress("Counting words", 1.0)
    return replace(corpus, notices=(*_merged(notices), *corpus.notices))


def _size(file: Path) -> int:
    try:
        return file.stat().st_size
    except OSError:  # Reading it will say why.
        return 0


def _overridden(orthography: Orthography, overrides: Mapping[str, object]) -> Orthography:
    """New equivalents replace the old, but the way to spell the apostrophe stays unless they name one."""
    changed = Orthography.from_dict(orthography.to_dict() | dict(overrides))
    if any(set(old + new) <= set(APOSTROPHES) for old, new in changed.equivalents):
        return changed
    spelling = tuple(pair for pair in orthography.equivalents if set(pair) <= set(APOSTROPHES))
    return replace(changed, equivalents=spelling + changed.equivalents)


def _merged(notices: dict[Path, list[str]]) -> list[str]:
    """One notice for all the files of a folder that were read in the same way."""
    alike: dict[str, list[str]] = {}
    for file, said in notices.items():
        for notice in said:
            alike.setdefault(re.sub(r"like .*", "", notice.replace(str(file), "")), []).append(notice)
    return [
        notice
        for group in alike.values()
        for notice in (group if len(group) <= 3 else [f"{group[0]} Likewise {len(group) - 1} more files."])
    ]
