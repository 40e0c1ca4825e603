"""A corpus: its words with their counts, and the text that they came from."""

from __future__ import annotations

import re
import unicodedata
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from functools import cache, cached_property
from itertools import islice
from pathlib import Path
from typing import NamedTuple

import regex

from grammars.errors import MorphError
from grammars.limits import MAX_TYPES, MAX_WORD_LENGTH
from grammars.orthography import Orthography
from grammars.progress import Progress, silent
from induction.readers.corpus.signs import lost_notices
from induction.readers.corpus.text import RawText

_FEWEST_TYPES = 15
_BATCH = 2_000
_CONTEXT = 80
_LOST = "\ufffd"
_UNSPACED = regex.compile(
    r"[\p{Han}\p{Hiragana}\p{Katakana}]{6}|[\p{Thai}\p{Lao}\p{Khmer}\p{Myanmar}]{20}|.{50}"
)


class Character(NamedTuple):
    """One character of a corpus as it was written."""

    character: str
    occurrences: int
    is_letter: bool
    """Whether the orthography makes it part of a word, at least in some places."""
    example: str


@dataclass(frozen=True, eq=False)
class Corpus:
    """Word counts. One from `read_corpus` also has its running text."""

    counts: dict[str, int]
    """Normalised words, commonest first and then in code point order."""
    orthography: Orthography = field(default_factory=Orthography)
    paths: tuple[Path, ...] = ()
    notices: tuple[str, ...] = ()
    checksums: tuple[str, ...] = ()
    """One for each of the paths."""
    raw: RawText = field(default_factory=RawText, repr=False)

    @cached_property
    def tokens(self) -> int:
        return sum(self.counts.values())

    def respelled(self, orthography: Orthography) -> Corpus:
        """The same text under another orthography, with new notices and no second reading."""
        counts, notices = _count_words(self.raw.chunks or Counter(self.counts), orthography, self._name)
        return replace(self, counts=counts, orthography=orthography, notices=notices)

    def check_size(self) -> None:
        """Refuse a corpus that is too small to show any inflection."""
        if len(self.counts) < _FEWEST_TYPES:
            raise MorphError(
                f"{self._name} has too few different words ({len(self.counts)}) to find inflection in: "
                "give a text of a few thousand words, or learn from tables."
            )

    def sentences(self, *, keep_case: bool = False) -> Iterator[list[str]]:
        """The running text, a line's words at a time. A word list has none."""
        spell = self.orthography.tidy if keep_case else self.orthography.normalize

        @cache
        def words(chunk: str) -> list[str]:
            return [word for word in map(spell, _words(chunk, self.orthography)) if _is_countable(word)]

        for passage in self.raw.passages():
            for line in passage.split("\n"):
                if sentence := [word for chunk in line.split() for word in words(chunk)]:
                    yield sentence

    def concordance(
        self, word: str, limit: int = 50, *, progress: Progress = silent
    ) -> list[tuple[str, str, str]]:
        """A word's first occurrences: the line before it, the word as written, and the line after it."""
        word = self.orthography.normalize(word)
        return list(islice(self._occurrences(word, progress), min(limit, self.counts.get(word, 0))))

    def inventory(self) -> list[Character]:
        """The characters of the text as it was written, commonest first."""
        counts: Counter[str] = Counter()
        examples: dict[str, str] = {}
        letters: dict[str, str] = {}
        for chunk, count in (self.raw.chunks or Counter(self.counts)).most_common():
            chunk = unicodedata.normalize("NFC", chunk)
            for character in chunk:
                counts[character] += count
            if not letters.keys() >= set(chunk):
                examples = dict.fromkeys(chunk, chunk) | examples
                for word in self.orthography.words(chunk):
                    letters = dict.fromkeys(word, word) | letters
        return [
            Character(
                character, count, character in letters, letters.get(character, examples[character])[:40]
            )
            for character, count in sorted(counts.items(), key=_commonest_first)
        ]

    @property
    def _name(self) -> str:
        return str(self.paths[0]) if len(self.paths) == 1 else "The corpus"

    @cached_property
    def _spellings(self) -> dict[str, list[tuple[int, str]]]:
        """The ways in which each word is written, with the place of the first chunk that has each."""
        spellings: dict[str, list[tuple[int, str]]] = {}
        seen: set[str] = set()
        for place, chunk in enumerate(self.raw.chunks):
            for written in _words(chunk, self.orthography):
                if written not in seen:
                    seen.add(written)
                    spellings.setdefault(self.orthography.normalize(written), []).append((place, written))
        return spellings

    def _occurrences(self, word: str, progress: Progress) -> Iterator[tuple[str, str, str]]:
        if not (spellings := self._spellings.get(word)):
            return
        patterns = {written: re.compile(rf"{re.escape(written)}(?![a-z])") for _, written in spellings}
        for passage in self.raw.passages(spellings[0][0]):
            progress("Searching the text", 0)
            found = (
                match.span()
                for written, pattern in patterns.items()
                if written in passage
                for match in pattern.finditer(passage)
            )
            for start, end in sorted(found):
                left = passage[max(0, start - MAX_WORD_LENGTH) : start].rpartition("\n")[2]
                right = passage[end : end + MAX_WORD_LENGTH].partition("\n")[0]
                if self._is_whole(left, passage[start:end], right):
                    yield _context(left)[-_CONTEXT:], passage[start:end], _context(right)[:_CONTEXT]

    def _is_whole(self, left: str, written: str, right: str) -> bool:
        """Whether some letters are a word of their own between these neighbours."""
        before = left.rsplit(None, 1)[-1] if left[-1:].strip() else ""
        after = right.split(None, 1)[0] if right[:1].strip() else ""
        chunk = before + written + after
        return _LOST not in chunk and (len(before), len(before + written)) in self.orthography.spans(chunk)


def _count_words(
    chunks: Counter[str], orthography: Orthography, name: str
) -> tuple[dict[str, int], tuple[str, ...]]:
    counts: dict[str, int] = {}
    waiting = iter(chunks.items())
    while batch := list(islice(waiting, _BATCH)):
        written, times = [], []
        for chunk, count in batch:
            for word in _words(chunk, orthography):
                written.append(word)
                times.append(count)
        for word, count in zip(orthography.normalize_all(written), times, strict=True):
            counts[word] = counts.get(word, 0) + count
    if len(counts) > MAX_TYPES:
        raise too_many_types()
    _check_spaces(counts, name)
    skipped = {word: counts.pop(word) for word in [word for word in counts if not _is_countable(word)]}
    skipped.pop("", None)
    ranked = sorted(sorted(counts), key=counts.__getitem__, reverse=True)
    return {word: counts[word] for word in ranked}, tuple(_notices(chunks, skipped, orthography))


def too_many_types() -> MorphError:
    return MorphError(
        f"The corpus has more than {MAX_TYPES:,} different words, which is the limit: give part of it."
    )


def _notices(chunks: Counter[str], long: dict[str, int], orthography: Orthography) -> Iterator[str]:
    if long:
        yield (
            f"Skipped {_tokens(sum(long.values()))} longer than {MAX_WORD_LENGTH} characters, "
            f"starting {next(iter(long))[:20]!r}."
        )
    if damaged := {chunk: count for chunk, count in chunks.items() if _LOST in chunk}:
        yield f"Skipped {_tokens(sum(damaged.values()))} with a lost letter, like {min(damaged)[:30]!r}."
    yield from lost_notices(chunks, orthography)


def _check_spaces(counts: dict[str, int], name: str) -> None:
    unspaced = sum(count for word, count in counts.items() if _is_unspaced(word))
    if unspaced > sum(counts.values()) / 3:
        raise MorphError(f"{name} has no spaces between its words: put them in with a word segmenter first.")


def _is_unspaced(word: str) -> bool:
    return (len(word) >= 50 or word >= "\u0e00") and _UNSPACED.match(word) is not None


def _words(chunk: str, orthography: Orthography) -> list[str]:
    return [] if _LOST in chunk else orthography.words(chunk)


def _is_countable(word: str) -> bool:
    return 0 < len(word) <= MAX_WORD_LENGTH


def _tokens(count: int) -> str:
    return f"{count:,} token{'s' * (count != 1)}"


def _context(text: str) -> str:
    return re.sub(r"[\s\x00-\x1f\x7f-\x9f]+", " ", text)


def _commonest_first(item: tuple[str, int]) -> tuple[int, str]:
    return -item[1], item[0]
