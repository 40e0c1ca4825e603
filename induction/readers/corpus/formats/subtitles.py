"""Subtitles: SubRip, WebVTT, SubViewer, SubStation Alpha, MicroDVD and LRC."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from itertools import groupby

from induction.readers.annotated import Chooser
from induction.readers.corpus.formats.interleaved import from_tiers
from induction.readers.corpus.formats.languages import have_languages
from induction.readers.corpus.formats.prose import unescaped

_TIME = r"\d{1,3}:\d\d(?::\d\d)?(?:[.,:]\d{1,3})?"
_TIMING = re.compile(
    rf'[ \t"]*{_TIME}(?:[ \t]*(?:--?|[–—])>[ \t]*|,){_TIME}(?:[ \t].*|[",;]*)$', re.MULTILINE
)
_TIMED_LINE = re.compile(r"^(?:\{\d+\}\{\d*\}|(?:\[\d\d:\d\d\.\d\d+\])+)(.*)", re.MULTILINE)
_STATION = re.compile(r"\s*\[(Script Info|Events)\]", re.IGNORECASE)
_MARKUP = re.compile(r"<rt>[^<>]*|<[^<>]*>|\{[^{}]*\}")
_NO_WORDS = re.compile(r"^[\s-]*\([^()]*\)|\s\([^()]*\)\W*$|^[\s>-]*[A-Z][A-Z\d .]{0,20}:(?=\s)|[♪♫]|^\s*-")
"""Sounds, a speaker's name, and the dash before a speaker's turn."""


def recognise(head: str) -> bool:
    lines = [line for line in head.split("\n") if line.strip()]
    if head.lstrip().startswith("WEBVTT") or _STATION.match(head):
        return True
    is_timed = len(_TIMED_LINE.findall(head)) >= max(2, len(lines) / 2)
    return is_timed or sum(1 for _ in filter(_TIMING.match, lines)) >= max(1, len(lines) / 8)


def text(lines: Iterable[str], chooser: Chooser) -> Iterator[str]:
    """Each cue. Where cues have a line in each of two languages, the tiers are those lines, `1` and `2`."""
    whole = [line.strip() for line in lines]
    if _STATION.match("".join(whole[:5])):
        styled = [(style, _spoken(cue)) for style, cue in _events(whole)]
        if len({style for style, cue in styled if cue}) > 1:
            labelled = ((style.capitalize(), " ".join(cue)) for style, cue in styled)
            return from_tiers(labelled, "subtitles in several styles", chooser)
        cues = [cue for _, cue in styled]
    else:
        cues = list(map(_spoken, _cues(whole) if any(map(_TIMING.match, whole)) else _timed_lines(whole)))
    chooser.format = "subtitles"
    if not (cues := [cue for cue in cues if cue]):
        chooser.choose("a file of subtitles", {}, [])
    pairs = [cue for cue in cues if len(cue) == 2]
    if len(pairs) >= 0.6 * len(cues) and (chooser.tier in ("1", "2") or have_languages(pairs)):
        chosen = chooser.choose("subtitles in two languages", dict(zip("12", pairs[0], strict=True)), [])
        return (line for cue in cues for place, line in zip("12", cue, strict=False) if place in chosen)
    chooser.notify(
        f"Read {chooser.path} as subtitles, without their times, styles and descriptions of sounds."
    )
    return map(" ".join, cues)


def _cues(lines: list[str]) -> Iterator[list[str]]:
    """The lines under each timing. What stands above one names the cue, and a block with none is a note."""
    is_waiting = False
    for is_text, group in groupby(lines, bool):
        if is_text:
            block = list(group)
            timings = [place for place, line in enumerate(block) if _TIMING.match(line)]
            if is_waiting and not timings and not block[0].startswith(("NOTE", "STYLE", "REGION")):
                yield block  # The file has a blank line after every line.
            for start, end in zip(timings, [*timings[1:], len(block)], strict=False):
                yield block[start + 1 : end]
            is_waiting = timings == [len(block) - 1] or (is_waiting and not timings)


def _timed_lines(lines: list[str]) -> Iterator[list[str]]:
    return (match[1].split("|") for match in map(_TIMED_LINE.match, lines) if match)


def _events(lines: list[str]) -> Iterator[tuple[str, list[str]]]:
    """The style and the lines of each `Dialogue:`, whose fields a `Format:` line names."""
    fields = ["layer", "start", "end", "style", "name", "marginl", "marginr", "marginv", "effect", "text"]
    for line in lines:
        kind, _, rest = line.partition(":")
        if kind == "Format" and "start" in rest.lower():
            fields = [*(name.strip().lower() for name in rest.split(",")[:-1]), "text"]
        elif kind == "Dialogue":
            values = dict(zip(fields, rest.split(",", len(fields) - 1), strict=False))
            if not re.search(r"\\p[1-9]", said := values.get("text", "")):  # That would be a drawing.
                yield values.get("style", "").strip(), re.split(r"\\[Nn]", said.replace("\\h", " "))


def _spoken(cue: list[str]) -> list[str]:
    lines = _MARKUP.sub("", re.sub(r"(?i)<br\s?/?>|\[br\]", "\n", "\n".join(cue)))
    lines = re.sub(r"\[[^\[\]]*\]", " ", lines)  # A description may run over two lines.
    spoken = (_NO_WORDS.sub(" ", unescaped(line)).strip() for line in lines.split("\n"))
    return [line for line in spoken if any(map(str.isalpha, line))]
