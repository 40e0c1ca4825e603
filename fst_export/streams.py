"""Running text with its analyses, as Apertium's programs and Constraint Grammar's read it.

    ^Hablaban/hablar<V><IPFV><3><PL>$ ^zzz/*zzz$^./.<sent>$

    "<Hablaban>"
        "hablar" V IPFV 3 PL

Every character of the text is in either stream: in a word, a number, a punctuation mark or a blank.
"""

from __future__ import annotations

from collections.abc import Iterator
from functools import lru_cache

import regex

from fst_export.lookup import Analysis, Analyzer
from fst_export.running import NOT_WORDS

_REMEMBERED = 100_000
"""Words, and stretches between words, whose part of the stream is kept for when they come again."""

_RESERVED = {ord(sign): "\\" + sign for sign in "^$/<>{}[]@\\"}
_IN_LEMMA = _RESERVED | {ord(sign): "\\" + sign for sign in "*+#"}
_IN_TAG = _RESERVED | {ord("<"): "‹", ord(">"): "›", ord(" "): "_"}
"""`cg-proc` ends a tag at an angle bracket even if that is escaped."""

_SUPERBLANK = regex.compile(r"[\s~\x00-\x1f]+")
"""`~` would wake Apertium's post-generator."""

_FORMATTING = regex.compile(
    r"(\[\[(?:\\.|[^\\\]])*\]\]|\[(?:\\.|[^\\\]])*\]|\0)|((?:\\.|[^\\\[\0])+)", regex.S
)


class Stream:
    """Writes text in some format. With `guess`, an unknown word goes to the guesser."""

    def __init__(self, analyzer: Analyzer, guess: bool = False) -> None:
        self._analyzer = analyzer
        self._word = lru_cache(_REMEMBERED)(lambda word: self._unit(word, analyzer.analyze(word, guess)))
        self._gap = lru_cache(_REMEMBERED)(lambda text: "".join(self._between(text)))

    def write(self, text: str) -> str:
        """The stream for some text that does not end inside a word."""
        parts: list[str] = []
        place = 0
        for start, end in self._analyzer.spans(text):
            parts += self._gap(text[place:start]), self._word(text[start:end])
            place = end
        return "".join(parts) + self._gap(text[place:])

    def _between(self, text: str) -> Iterator[str]:
        place = 0
        for found in NOT_WORDS.finditer(text):
            yield self._blank(text[place : found.start()])
            yield self._unit(found[0], [Analysis("", found[0], (str(found.lastgroup),), 0.0, False)])
            place = found.end()
        yield self._blank(text[place:])

    def _unit(self, word: str, analyses: list[Analysis]) -> str:
        raise NotImplementedError

    def _blank(self, text: str) -> str:
        raise NotImplementedError


class Apertium(Stream):
    """What `apertium-destxt | lt-proc` would write."""

    def _unit(self, word: str, analyses: list[Analysis]) -> str:
        readings = (
            found.lemma.translate(_IN_LEMMA) + "".join(f"<{tag.translate(_IN_TAG)}>" for tag in _tags(found))
            for found in analyses
        )
        word = word.translate(_RESERVED)
        return f"^{word}/{'/'.join(dict.fromkeys(readings)) or '*' + word}$"

    def _blank(self, text: str) -> str:
        # The end of a line is left bare, so that programs that read by lines go on working.
        return _SUPERBLANK.sub(
            lambda found: f"[{found[0]}]" if found[0].strip("\n") not in ("", " ") else found[0],
            text.translate(_RESERVED),
        )


class Deformatted(Apertium):
    """The same, from what one of Apertium's deformatters wrote. Its superblanks pass through."""

    _unfinished = ""

    def write(self, text: str) -> str:
        text, parts, place = self._unfinished + text, [], 0
        while found := _FORMATTING.match(text, place):
            parts.append(found[1] or super().write(regex.sub(r"(?s)\\(.)", r"\1", found[2])))
            place = found.end()
        self._unfinished = text[place:]
        return "".join(parts)

    def is_whole(self) -> bool:
        """Whether every superblank so far was closed."""
        return not self._unfinished


class ConstraintGrammar(Stream):
    """What `vislcg3` reads. As in `hfst-tokenize --giella-cg`, a blank is a line that begins with a colon."""

    def _unit(self, word: str, analyses: list[Analysis]) -> str:
        weighted = any(found.weight for found in analyses)
        readings: dict[str, str] = {}
        for found in analyses:
            tags = "".join(" " + tag.replace(" ", "_") for tag in _tags(found))
            readings.setdefault(_quoted(found.lemma) + tags, f" <W:{found.weight:.2f}>" * weighted)
        lines = [reading + weight for reading, weight in readings.items()] or [_quoted(word) + " ?"]
        return _quoted(f"<{word}>") + "".join(f"\n\t{line}" for line in lines) + "\n"

    def _blank(self, text: str) -> str:
        if not text:
            return ""
        text = text.replace("\\", "\\\\").replace("\n", "\\n")
        return ":" + regex.sub(r"[\0\v-\r\x85\u2028\u2029]", lambda c: f"\\u{ord(c[0]):04x}", text) + "\n"


def _tags(analysis: Analysis) -> tuple[str, ...]:
    return (*analysis.tags, "Guess") if analysis.guess else analysis.tags


def _quoted(text: str) -> str:
    return '"' + text.replace("\\", "\\\\") + '"'
