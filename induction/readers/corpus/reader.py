"""Files and folders in, one corpus out."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from types import MappingProxyType

from grammars.decoding import NotText
from grammars.errors import MorphError
from grammars.limits import MAX_TYPES
from grammars.orthography import APOSTROPHES, Orthography
from grammars.progress import Progress, silent
from induction.readers.annotated.tiers import Chooser
from induction.readers.corpus.corpus import Corpus, too_many_types
from induction.readers.corpus.files import checksum, doubles, files_in, outputs_in
from induction.readers.corpus.formats import read_pieces
from induction.readers.corpus.formats.guard import EVERYTHING
from induction.readers.corpus.guess import guess_orthography
from induction.readers.corpus.signs import guess_hyphen, kept_notices
from induction.readers.corpus.text import RawText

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
    refusals: list[NotText] = []
    files = {file.resolve(): file for path in paths for file in files_in(path)}.values()
    total = sum(map(_size, files)) or 1
    done = 0
    choosers = [Chooser(file, tier, notices.setdefault(file, []).append) for file in files]
    for file, chooser in zip(files, choosers, strict=True):
        try:
            for read in read_file(chooser, encoding, raw):
                progress("Reading", 0.8 * (done + min(read, _size(file))) / total)
        except NotText as error:
            # Among several files, one in a known format may be still untranscribed.
            if file in paths and not (chooser.format and len(files) > 1):
                raise
            refusals.append(error)
            chooser.notify(f"Skipped a file, since {error}")
        done += _size(file)
    refuse_unheard(choosers)
    progress("Counting words", 0.8)
    orthography, guesses = orthography_for(raw, orthography, overrides)
    checksums = tuple(map(checksum, paths))
    corpus = Corpus({}, paths=tuple(paths), checksums=checksums, raw=raw).respelled(orthography)
    if not corpus.counts:
        raise refusals[0] if refusals else _no_words(paths, raw)
    progress("Counting words", 1.0)
    ours = [file for path in paths for file in outputs_in(path) if file not in files]
    guesses += [f"Passed over what morph-tui wrote, like {file}: name it to read it." for file in ours[:1]]
    return replace(corpus, notices=(*_merged(notices), *doubles(files), *guesses, *corpus.notices))


def refuse_unheard(choosers: Sequence[Chooser]) -> None:
    """Refuse a text tier that none of the files has. The other roles are for teaching."""
    for chooser in choosers[:1]:
        is_asked = chooser.tier != EVERYTHING and chooser.wanted().keys() & {"text", "headword"}
        if is_asked and chooser.format and not any(each.heard for each in choosers):
            raise MorphError(
                f"{chooser.path} is {chooser.format}, and has no tier {chooser.tier!r}: leave out --tier, "
                "and see what is read with morph-tui inspect."
            )


def read_file(chooser: Chooser, encoding: str | None, raw: RawText) -> Iterator[int]:
    """Add a file's text to `raw`, giving the number of characters read so far as it goes."""
    read, next_check = 0, MAX_TYPES
    for piece in read_pieces(chooser, encoding):
        yield read
        read += len(piece)
        raw.add(piece)
        if len(raw.chunks) > next_check:
            next_check = len(raw.chunks) + MAX_TYPES // 10
            surely_words = sum(chunk.isalpha() and chunk == chunk.lower() for chunk in raw.chunks)
            if surely_words > MAX_TYPES or len(raw.chunks) > MAX_TYPES * _CHUNKS_PER_TYPE:
                raise too_many_types()
    raw.delimited |= chooser.delimited


def orthography_for(
    raw: RawText, given: Orthography | None, overrides: Mapping[str, object]
) -> tuple[Orthography, list[str]]:
    """The orthography to read a text with, and notices of what in it is a guess."""
    usual = given or guess_orthography(raw.chunks).admitting(raw.delimited)
    orthography = _overridden(usual, overrides)
    if "case" in overrides and "unfolded" not in overrides:
        orthography = replace(orthography, unfolded=())
    notices = [] if given else list(kept_notices(raw.chunks, orthography, overrides))
    if "letters" in overrides and "hyphen" not in overrides:
        is_tone = "-" in orthography.letters and guess_hyphen(raw.chunks)
        orthography = replace(orthography, hyphen="letter" if is_tone else "inside")
        if is_tone:
            notices.append("Kept hyphens at the edges of words too. If they are dashes, use --hyphen inside.")
    return orthography, notices


def _no_words(paths: Sequence[Path], raw: RawText) -> MorphError:
    names = ", ".join(map(str, paths)) or "The corpus"
    lack = "has no text files" if any(map(Path.is_dir, paths)) else "is empty"
    cause = "has no words in it" if raw.chunks or any(map(_size, filter(Path.is_file, paths))) else lack
    return MorphError(f"{names} {cause}: give a plain text or a word list in the language.")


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
