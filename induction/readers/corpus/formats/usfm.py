r"""Scripture in USFM, as Paratext writes it: the verses, without headings, notes and references.

A paragraph marker such as `\p` or `\s` says what the text after it is. A character marker such as `\nd` ends
with `\nd*`, and its text is part of the paragraph's unless it is a note.
"""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator

from induction.readers.annotated import Chooser

_MARKER = re.compile(r"\\\+?([a-zA-Z][a-zA-Z-]*+)?(\d*+)(-[se])?(\*|\s|(?=\W)|$)")
_BODY = re.compile(r"v|p|m|b|nb|cls|p[orcih]|pm[ocr]?|mi|q[rcmd]?|l[hif]|lim|tr|t[hc][rc]?")
_OTHER = re.compile(
    r"id|ide|usfm|sts|rem|restore|h|toca?|i(mte?|s|p[iqr]?|m[iq]?|q|b|li|ot?|ex|e)|mte?|ms|mr|s[rpd]?|r|d|qa"
    r"|c[lpd]?|lit|periph"
)
_NOTES = frozenset(["f", "fe", "ef", "x", "ex", "fig", "rq", "va", "vp", "ca", "fm", "cat", "ior"])
_ATTRIBUTES = re.compile(r"\|[^\\]*+(?=\\\+?[\w-]*\*)")
_MILESTONE = re.compile(r"\\[a-zA-Z][\w-]*+\s*+\\\*|\\pb\b")
"""A place in the text, such as a page break, after which the paragraph goes on."""
_NUMBER = re.compile(r"\s*\d\S*")


def recognise(head: str) -> bool:
    markers = set(re.findall(r"^\s?\\([a-z]+)", head, re.MULTILINE))
    if markers & {"tx", "mb", "lx", "ge"}:
        return False
    if re.match(r"\s*\\id [0-9A-Z]{3}\b", head):
        return bool(markers & {"c", "v", "mt", "toc", "ide", "usfm"})
    return bool(markers & {"c", "p", "q"}) and len(re.findall(r"\\v \d", head)) >= 2


def text(lines: Iterable[str], chooser: Chooser) -> Iterator[str]:
    """Each verse or paragraph. The tiers are the paragraph markers, and `v` stands for all of the verses."""
    stretches = [(marker, said) for marker, said in _stretches("\n".join(lines)) if said]
    markers = dict.fromkeys(marker for marker, _ in stretches)
    asked = {name.strip().strip("\\0123456789") for name in (chooser.tier or "").split(",")}
    chooser.heard |= {"text"} if asked & {"v", *markers} else set()
    asked = asked if asked & {"v", *markers} else {"v"}
    chosen = [marker for marker in markers if marker in asked or ("v" in asked and _BODY.fullmatch(marker))]
    chooser.format, chooser.chosen = "scripture in USFM", chosen
    if not chosen:
        chooser.choose(chooser.format, {}, [])
    rest = [marker for marker in markers if marker not in chosen and marker not in ("id", "ide", "usfm")]
    chooser.notify(
        f"Read {chooser.path} as scripture in USFM, without its notes and references."
        + (f" --tier v,{','.join(rest[:8])} takes its headings and the like too." if rest else "")
    )
    return (said for marker, said in stretches if marker in chosen)


def _stretches(text: str) -> Iterator[tuple[str, str]]:
    """The text from each paragraph or verse marker to the next, with the name of that marker."""
    text = _MILESTONE.sub("", _ATTRIBUTES.sub("", text))
    closed = set(re.findall(r"\\\+?([a-zA-Z-]+)\d*\*", text))
    paragraph, note, end = "id", "", 0
    parts: list[str] = []
    for marker in _MARKER.finditer(text):
        if not note:
            parts.append(text[end : marker.start()])
        name, is_closing, end = marker[1] or "", marker[4] == "*", marker.end()
        is_unknown = name not in closed and not note and text[marker.start() - 1 : marker.start()] == "\n"
        is_paragraph = _BODY.fullmatch(name) or _OTHER.fullmatch(name) or (is_unknown and name.isalpha())
        if note == "esb":  # A sidebar has paragraphs of its own.
            note = "" if name == "esbe" else note
        elif name == "esb" or (name in _NOTES and note in ("", name)):
            note = "" if is_closing else name
        elif is_paragraph and not is_closing and not marker[3]:  # It also ends a note that was left open.
            yield paragraph, _tidied(parts)
            paragraph, note, parts = name, "", []
            if name in ("v", "c") and (number := _NUMBER.match(text, end)):
                end = min(number.end(), end + len(number[0].partition("\\")[0]))
            paragraph = "p" if name == "c" else paragraph
    yield paragraph, _tidied([*parts, "" if note else text[end:]])


def _tidied(parts: list[str]) -> str:
    """`~` is a space that does not break, and `//` a place where a line may."""
    return " ".join("".join(parts).replace("~", " ").replace("//", " ").split())
