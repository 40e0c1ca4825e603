"""What running text of any format may hold besides the language's words, or do to them.

Little of it can be mended without knowing the language, so it is pointed out, each kind once for a file.
"""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterable, Iterator

from induction.readers.annotated import Chooser
from induction.readers.corpus.formats.languages import differ
from induction.readers.corpus.formats.prose import PLAIN, unescaped, without_tags

_LETTER = r"[^\W\d_]"
_DOUBTS = {
    re.compile(
        rf"\[(?<!\S\[){_LETTER}[^\[\]\n]{{1,60}}\]|\{{(?<!\S\{{){_LETTER}[^{{}}\n]{{1,60}}\}}"
        rf"|<(?<!\S<){_LETTER}[^<>\n]{{1,60}}>(?!\w)"
    ): ("[{<", "Read what {} has in brackets as words, like {!r}. If those are remarks, delete them."),
    re.compile(rf"-\n(?<={_LETTER}-\n){_LETTER}{{1,30}}"): (
        ["-\n"],
        "Lines of {} end in a hyphen, as before {!r}. A word that is broken there is read as two: join it.",
    ),
    re.compile(rf"\u202f(?<=[\w\u0300-\u036f]\u202f){_LETTER}{{1,30}}"): (
        "\u202f",
        "A narrow no-break space cuts words in {}, as before {!r}. If it joins a suffix, delete it.",
    ),
}
"""Each pattern, with what a passage must have to be worth searching, and the notice."""
_SHARE_OF_LINES = 0.005
_ASIDE = re.compile(r"\(\([^()\n]{1,100}\)\)")
"""A transcriber's description, such as `((laughs))`, in Jefferson's notation and those that follow it."""
_COMPARED_LINES = 40


def watched(pieces: Iterable[str | Counter[str]], chooser: Chooser) -> Iterator[str | Counter[str]]:
    """The same pieces without stray markup and the transcriber's asides, and then the notices."""
    found: dict[str, str] = {}
    tags: list[str] = []
    aside = first = before = last = ""
    for piece in pieces:
        if isinstance(piece, str) and piece:
            # In a transcript, `<word>` may be a loan or an infix, unless tags are closed too.
            if "<" in piece and (chooser.format == PLAIN or "</" in piece):
                piece = without_tags(piece, tags)
            piece = unescaped(piece)
            if "((" in piece and (match := _ASIDE.search(piece)):
                aside, piece = aside or match[0], _ASIDE.sub(" ", piece)
            for pattern, (signs, notice) in _DOUBTS.items():
                if notice not in found and any(sign in piece for sign in signs):
                    cases = pattern.findall(piece)
                    if len(cases) >= max(3, _SHARE_OF_LINES * piece.count("\n")):
                        found[notice] = cases[0].lstrip("-\n\u202f")
            first, before, last = first or piece, last, piece
        yield piece
    if tags:
        chooser.notify(f"Left out the tags in {chooser.path}, like {tags[0][:40]!r}.")
    if aside:
        chooser.notify(f"Left out the remarks in {chooser.path}, like {aside[:40]!r}.")
    for notice, example in found.items():
        chooser.notify(notice.format(chooser.path, example))
    _compare_ends(first, before + last, chooser)


def _compare_ends(first: str, last: str, chooser: Chooser) -> None:
    """A translation, a preface or a licence may stand before or after the text."""
    top, bottom = ([line for line in passage.split("\n") if " " in line.strip()] for passage in (first, last))
    count = min(_COMPARED_LINES, len(top) // 2, len(bottom) // 2)
    if count and differ(top[:count], bottom[-count:]):
        start, end = (lines[count // 2].strip()[:30] for lines in (top, bottom[-count:]))
        chooser.notify(
            f"{chooser.path} seems to begin and end in different languages, as in {start!r} and {end!r}. "
            "Both were read: delete any translation or preface."
        )
