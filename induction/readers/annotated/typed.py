"""Interlinear examples as they are typed in a paper or a notebook, with no markers.

    (1)  Kedilerde balık var.            the text, which may be left out
         kedi-ler-de  balık  var         the morphs
         cat-PL-LOC   fish   EXIST       the glosses
         ‘The cats have fish.’           the translation, which may be left out

A gloss line is known by being cut in the same places as the line above it, and by its labels. The other lines
are found from it. Whatever belongs to no example is left out.
"""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

from grammars.errors import MorphError
from grammars.features import FEATURES
from induction.readers.annotated.alignment import is_alike, is_one_script, letters, shared_letters
from induction.readers.annotated.cleaning import clean_gloss, spelt, tidy
from induction.readers.annotated.columns import bound, cells_of
from induction.readers.annotated.records import Record
from induction.readers.annotated.roles import Roles
from induction.readers.annotated.screening import is_judged
from induction.readers.annotated.source import lines_of
from induction.readers.annotated.tiers import Chooser
from induction.readers.annotated.toolbox import Bundle, sentence_of
from induction.readers.annotated.words import size

_KIND = "typed interlinear examples"
_ROLES = Roles("text", "morphs", "gloss", translation="translation")
_NUMBER = re.compile(
    r"\s*(?:(?:[(\[]\d[\d.-]{0,8}[a-z'′]?[)\]]|\d{1,4}[a-z]?[.)]|\(?[a-z][.)])(?:\s+|$)){1,2}|\s*\d{1,4}\t"
)
_COMMENT = re.compile(r"\s*(%|//|#\s)")
_TIER_NAME = re.compile(r"\s*[a-z]{1,12}:\s")
_QUOTE = re.compile(r"""\s*(?:[‘“"`„«‚]|'.*'\W*(?:[(\[].*)?$)""")
_ROW = re.compile(r"\w[,;|]\w.*\w[,;|]\w|\s[A-Z]+;|^\S*[,;|]\S+$|^\s*[-=]\w")
"""A row of a table has separators or tags, or begins with the entry of a suffix."""
_CITATION = re.compile(r"\s+[(\[][^()\[\]]{3,80}[)\]]\s*$")
_CAPITALS = re.compile(
    r"(?<![^\W_])(?:[1-4]?[A-Z]{2}[A-Z\d]*|[1-4][A-Za-z]{1,3})(?![^\W_])|(?<=[-=.])[A-Z1-4](?!\w)"
)
_BOUND_PIECE = re.compile(r"(?<=\w[-=.:])[a-z]{2,5}\b|\b[a-z]{2,5}(?=[-=]\w)")
_ABBREVIATIONS = frozenset(name.lower() for name in FEATURES)
_SAMPLE = 200
_LONGEST_LINE = 3_000
_FULL_LINE = 50
"""Characters in a line that may have been wrapped for want of room."""
_MOST_WRAPS = 8


@dataclass
class _Line:
    number: int
    text: str
    """With spaces in place of the example's number, so that its columns stay where they were."""
    label: str
    is_apart: bool
    """Whether a blank line comes before it."""

    @cached_property
    def shape(self) -> list[int]:
        """How many morphs each of its words has."""
        return [size(word) for word in bound(self.text) if any(map(str.isalnum, word)) or "???" in word]

    @cached_property
    def labels(self) -> int:
        """How many grammatical labels it has, such as `PL` and `3sg`."""
        text = clean_gloss(self.text)
        return len(_CAPITALS.findall(text)) + sum(x in _ABBREVIATIONS for x in _BOUND_PIECE.findall(text))

    @property
    def is_cut(self) -> bool:
        return max(self.shape, default=0) > 1

    @property
    def is_quoted(self) -> bool:
        return _QUOTE.match(self.text) is not None

    @property
    def follows(self) -> bool:
        """Whether it may go on with the example in the line above."""
        return not self.is_apart and not self.label


_NOTHING = _Line(0, "", "", True)


def recognise(head: str, *, among_prose: bool = False) -> bool:
    """Whether a text is made of examples or, with `among_prose`, has a few."""
    lines = _lines(head.split("\n")[: None if among_prose else _SAMPLE])
    places = _gloss_lines(lines)
    certain = sum(_is_certain(*_around(lines, place)[1:]) for place in places)
    if among_prose:
        return certain >= 2
    if _is_grid(lines):  # Two rows of a long list may fit by chance.
        return 0 < len(lines) <= 3 * certain
    return certain > 0 and 3 * certain >= len(places) and 10 * len(places) >= len(lines)


def _is_grid(lines: Sequence[_Line]) -> bool:
    """Whether some lines are like the rows of a table, with nothing to show where an example begins."""
    widths = Counter(len(re.findall(r"\t|,\S|;\S|\S  +\S", line.text)) for line in lines)
    is_solid = 10 * sum(not line.follows or line.is_quoted for line in lines[1:]) < len(lines)
    return is_solid and any(width and 3 * count >= 2 * len(lines) for width, count in widths.items())


def text(blocks: Iterable[str], chooser: Chooser) -> Iterator[str]:
    for _, bundles in _read(blocks, chooser):
        written = " ".join(bundle.lines.get("text", "") for bundle in bundles).strip()
        morphs = (word for bundle in bundles for word in bound(bundle.lines["morphs"]))
        if not is_judged(sentence := tidy(written or " ".join(map(spelt, morphs)))):
            yield sentence


def records(blocks: Iterable[str], chooser: Chooser) -> Iterator[Record]:
    whole = "".join(blocks)
    if _is_piped(whole):
        raise MorphError(
            f"{chooser.path} looks like the output of morph-tui gloss in a pipe, whose guesses are not "
            "marked: gloss with --format aligned or toolbox, or, if you wrote it, number the examples or "
            "translate them."
        )
    for label, bundles in _read([whole], chooser):
        yield from sentence_of(bundles, _ROLES, label, chooser)


def _is_piped(text: str) -> bool:
    blocks = [block.split("\n") for block in text.strip().split("\n\n")]
    is_bare = not re.search(r"\t|  ", text) and not _NUMBER.match(text)
    return is_bare and all(
        len(lines) == 3 and len({line.count(" ") for line in lines}) == 1 and is_alike(*lines[:2])
        for lines in blocks
    )


def _read(blocks: Iterable[str], chooser: Chooser) -> list[tuple[str, list[Bundle]]]:
    """Each example's number and bundles. A long one is wrapped into several."""
    chooser.format = _KIND
    lines = _lines(lines_of(blocks, chooser.path))
    places = _gloss_lines(lines)
    starts = [_start(lines, place, last) for place, last in zip(places, [-1, *places], strict=False)]
    examples: list[tuple[str, list[Bundle]]] = []
    waiting: list[tuple[str, list[Bundle]]] = []
    left_out = lines[: starts[0]] if starts else lines
    for start, place, end in zip(starts, places, [*starts[1:], len(lines)], strict=False):
        *above, morphs, gloss = lines[start : place + 1]
        bundle = Bundle(lines[start].number, {"morphs": _uncited(morphs, gloss), "gloss": gloss.text})
        bundle.add("text", _CITATION.sub("", above[0].text) if above else "")
        waiting.append((lines[start].label, [bundle]))
        below = lines[place + 1 : end]
        if translation := _translation(below):
            bundle.add("translation", _unquoted(" ".join(line.text for line in translation)))
            if len(waiting) <= _MOST_WRAPS:
                waiting = [(waiting[0][0], [each for _, bundles in waiting for each in bundles])]
        left_out += [line for line in below if all(line is not each for each in translation)]
        following = lines[end] if end < len(lines) else _NOTHING
        is_full = len(morphs.text) >= _FULL_LINE
        if below or following.label or (following.is_apart and not is_full):
            examples += waiting
            waiting = []
    others = (
        f", without {len(left_out):,} other lines, like {tidy(left_out[0].text)[:40]!r}" if left_out else ""
    )
    chooser.notify(f"Read {chooser.path} as {_KIND}{others.replace(' 1 other lines', ' 1 other line')}.")
    return examples + waiting


def _lines(texts: Iterable[str]) -> list[_Line]:
    lines: list[_Line] = []
    is_apart, label = False, ""
    for number, text in enumerate(texts, 1):
        if found := _NUMBER.match(text):
            label, text = " ".join(found[0].split()), re.sub(r"\S", " ", found[0]) + text[found.end() :]
        if not text.strip():
            is_apart = True
        elif not _COMMENT.match(text):
            lines.append(_Line(number, text if len(text) < _LONGEST_LINE else "…", label, is_apart))
            is_apart, label = False, ""
    if all(line.is_apart for line in lines[1:]):  # The whole file is double-spaced.
        for line in lines:
            line.is_apart = False
    return lines


def _around(lines: Sequence[_Line], place: int) -> list[_Line]:
    """The two lines above a line, itself, and the one below."""
    return [lines[n] if 0 <= n < len(lines) else _NOTHING for n in range(place - 2, place + 2)]


def _gloss_lines(lines: Sequence[_Line]) -> list[int]:
    places = [-1]
    for place in range(1, len(lines)):
        if place > places[-1] + 1 and lines[place].follows and _is_gloss(*_around(lines, place)):
            places.append(place)
    return places[1:]


def _is_gloss(text: _Line, morphs: _Line, line: _Line, below: _Line) -> bool:
    if line.is_quoted and line.shape != morphs.shape:
        return False
    if below.follows and below.shape == line.shape and below.labels > line.labels and not below.is_quoted:
        return False  # It is the morph line, under a text in another script.
    if line.shape != morphs.shape:
        is_close = 2 * abs(len(line.shape) - len(morphs.shape)) <= len(line.shape) + 1
        is_parallel = line.is_cut and is_close and (morphs.is_cut or len(line.shape) == len(morphs.shape))
        has_labels = line.labels > morphs.labels and 4 * line.labels >= len(line.shape)
        return is_parallel and has_labels and not is_alike(morphs.text, line.text)
    if not line.shape or (letters(morphs.text) == letters(line.text) and not line.labels):
        return False
    # Names and loans may be their own glosses, so a line is not ruled out by being like the morphs.
    is_under_text = morphs.follows and is_alike(text.text, morphs.text)
    if line.labels > morphs.labels:
        return line.is_cut or is_under_text or not is_alike(morphs.text, line.text)
    is_set_out = line.is_cut or is_under_text or (below.is_quoted and not morphs.is_quoted)
    return is_set_out and (is_under_text or not is_alike(morphs.text, line.text))


def _is_certain(morphs: _Line, gloss: _Line, below: _Line) -> bool:
    """Whether two lines are morphs and glosses, and could not be rows of a table or lines of prose."""
    if morphs.shape != gloss.shape and cells_of(morphs.text, gloss.text, "") is None:
        return False
    if _TIER_NAME.match(gloss.text) or _ROW.search(gloss.text):
        return False
    is_labelled = gloss.labels > 2 * morphs.labels or (gloss.labels > morphs.labels and below.is_quoted)
    is_translated = below.is_quoted and not morphs.is_quoted and not gloss.is_quoted
    return (gloss.is_cut and morphs.is_cut) + is_labelled + is_translated >= 2


def _start(lines: Sequence[_Line], place: int, last: int) -> int:
    """The first line of the bundle that a gloss line ends. `last` is the gloss line before it."""
    text, morphs, _, _ = _around(lines, place)
    if place - 2 <= last or not morphs.follows:
        return place - 1
    written, cut = letters(text.text), letters(morphs.text)
    # The text may be whole where its morphs are wrapped.
    if is_alike(written, cut) or is_alike(written[: len(cut)], cut):
        return place - 2
    is_parallel = len(text.shape) == len(morphs.shape) and not text.is_quoted and not text.text.endswith(":")
    # In another spelling the text still has many of its letters, which a heading has not.
    is_respelt = 5 * shared_letters(written, cut) > len(written) + len(cut) or not is_one_script(written, cut)
    return place - 1 - (is_parallel and is_respelt)


def _uncited(morphs: _Line, gloss: _Line) -> str:
    """A morph line without the source or the language's name that may stand at its end."""
    return _CITATION.sub("", morphs.text) if len(morphs.shape) > len(gloss.shape) else morphs.text


def _translation(below: Sequence[_Line]) -> Sequence[_Line]:
    """Of the lines under a gloss line, those in quotation marks, or else the first."""
    for place, line in enumerate(below[:3]):
        if line.label:
            break
        if line.is_quoted:
            ends = (
                n
                for n, each in enumerate(below[place : place + 4], place)
                if re.search("[’”\"'»“]", each.text.strip()[1:])
            )
            return below[place : next(ends, place) + 1]
    return [line for line in below[:1] if line.follows]


def _unquoted(text: str) -> str:
    quoted = re.fullmatch(r"""[‘“"`'„«‚](.*)[’”"'»“‘]\.?(?: [(\[].*)?""", text := tidy(text))
    return quoted[1] if quoted else text
