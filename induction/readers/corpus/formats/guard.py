"""Refusing structured text that has no reader here, since its markup would become the language's words.

A few kinds are known by sight, so that the message can name them. Any other gives itself away by lines that
keep a syntax, which prose does not, whatever signs its orthography uses as letters.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

import regex

from grammars.decoding import NotText

EVERYTHING = "all"
"""The tier that reads a file as plain text, whatever it looks like."""

_SAVE = "save the language's own text from it as plain text"
_SAMPLE = 400
_LONGEST_LINE = 2_000


class _Kind(NamedTuple):
    name: str
    pattern: str
    share: float = 0
    """Of the lines, how many must have the pattern. With none, the file must begin with it."""
    advice: str = _SAVE


_KINDS = (
    _Kind("a web page", r"(?i)(<\?xml[^>]*>\s*)?<(!doctype )?html"),
    _Kind(
        "XML, but not from FLEx or ELAN",
        r"<\?xml|<!--|<!DOCTYPE|<[\w:]+( [^<>\n]*)?>\s*<\w",
        advice="export it as .flextext, .eaf, .lift, USFM or plain text",
    ),
    _Kind("JSON", r'(\[\s*)*\{\s*"[^"\n]*"\s*:|(\[\s*)+"[^"\n]*"\s*[,\]]'),
    _Kind("a Praat file, but no TextGrid", r'"?File type = "+ooTextFile', advice="give the TextGrid"),
    _Kind("a LaTeX document", r"(%.*\n\s*)*\\(documentclass|begin\{|input\{|(chapter|section)\*?\{)"),
    _Kind("a bibliography in BibTeX", r"(%.*\n\s*)*@[A-Za-z]+\{[^\s,]+,"),
    _Kind("a lexc lexicon", r"(!.*\n\s*)*(Multichar_Symbols\s|LEXICON \w+\s*\n)"),
    _Kind("a lexd lexicon", r"(#.*\n\s*)*PATTERNS\s*\n"),
    _Kind("a Hunspell dictionary", r"\d+ *\n([^\s/]+\n){0,100}[^\s/]+/\S+\s", advice="give inflected words"),
    _Kind("a script", r"#! ?/\w+/"),
    _Kind("a grammar", r"(#.*\n\s*)*format = \d+\n", advice="name it with -g, and give a text as the corpus"),
    _Kind("LaTeX", r"\\[a-zA-Z]+[{\[]|^\s*\\(gll+|glt|ex|item)\b", 0.2),
    _Kind("a Constraint Grammar stream", r'^"<.+>"', 0.1),
    _Kind("an Apertium stream", r"\^[^\s/^]+/[^$^]+\$", 0.4),
    _Kind("XML or HTML", r"^\s*(</\w+>|<\w+ [\w:-]+=|<(\w+)>.*</\2>\s*$)", 0.3),
    _Kind("a Markdown table", r"^\s*\|.*\|.*\|\s*$", 0.6, "save it as CSV"),
    _Kind("bracketed syntax trees", r"\([A-Z][A-Z$-]+ [^()\s]+\)[ )]*(\(|$)", 0.4),
)
_PATTERNS = {kind: regex.compile(kind.pattern) for kind in _KINDS}
_SYNTAX = regex.compile(
    r"""
    [{}]\s*[,;]?\s*$(?<!\{[\w ]+\}\s*)            # a block, but not a remark such as {laughs}
    | \s(:?=|[=-]>|==|::|\+|\|{3})\s | \w="          # an operator or an attribute
    | \w\(.*\)[;:]\s*$ | \#\s*;\s*$               # a call, or an entry of a lexicon
    | \w\(["'] | \([a-z_]+\s[("] | "@\w | ^[a-z_]+\s".*"$  # a string as an argument
    | \{\{ | \[\[                                  # a template or a link
    | ^\s*(import|def|SELECT|INSERT|CREATE)\s
    | </\w{3,}>\s*$ | ^\s*\[+[\w. "-]+\]+\s*$     # a closing tag, or a section's name
    | "\s*:\s*["\[{\d] | ^\s*(-\s)?[a-z_][\w-]*:(\s|$)  # a key and its value
    | ^[A-Z][A-Z\d]\s\s-\s | ^[A-Z_]{2,}[:=]\S | ^[a-z_]\w*(\.\w+)+=
    | ^\[?\d{4}-\d\d-\d\d[T ]\d\d:                # a log
    """,
    regex.VERBOSE,
)
_TAGGED = regex.compile(r"(?<=\S)[/_|+][A-Z][A-Z\d$]+\b|(?<=\S)\+[A-Z]\w*\+[A-Z\d]|\w<[a-z\d]+>(?!\p{L})")
_SUFFIX = regex.compile(r"^[^/_|]+[/_|]([\w$.,-]{1,8})$")
_GLOSS = regex.compile(r"\p{Ll}[-=.][1-4]?[A-Z]{2}|^[1-4][A-Z]{2}|[A-Z]{2}[-=.][a-z]|[A-Z]{2}\.[A-Z]{2}")


def refuse_known(head: str, lines: Sequence[str], path: Path) -> None:
    """Refuse a file of a kind that is known by sight."""
    lines, start = _sample(lines), head.lstrip()[:_LONGEST_LINE]
    for kind, pattern in _PATTERNS.items():
        if not kind.share and pattern.match(start):
            raise _refusal(path, f"is {kind.name}", kind.advice)
        if kind.share and sum(1 for _ in filter(pattern.search, lines)) >= max(2, kind.share * len(lines)):
            raise _refusal(path, f"looks like {kind.name}", kind.advice)


def refuse_unknown(lines: Sequence[str], path: Path) -> None:
    """Refuse a file that no reader has claimed, if it is not prose either."""
    lines = _sample(lines)
    coded = [line for line in lines if _SYNTAX.search(line)]
    if len(coded) >= max(3, 0.4 * len(lines)):
        raise _refusal(path, f"looks like data or code, with lines such as {coded[0].strip()[:40]!r}", _SAVE)
    tokens = " ".join(lines).split()
    if token := tagged(tokens):
        raise _refusal(path, f"looks like tagged text, with tokens such as {token[:40]!r}", _SAVE)


def refuse_glosses(lines: Sequence[str], path: Path) -> None:
    """Refuse interlinear text that has neither markers nor a regular layout."""
    lines = _sample(lines)
    glosses = [
        line for line in lines if 4 * sum(map(bool, map(_GLOSS.search, line.split()))) > len(line.split())
    ]
    if len(glosses) >= max(2, 0.12 * len(lines)):
        raise _refusal(
            path,
            f"looks like glossed text, with lines such as {' '.join(glosses[0].split())[:40]!r}",
            "begin each line of text with \\tx and each other line with another marker, such as \\ge",
        )


def tagged(tokens: Sequence[str]) -> str | None:
    """A token such as `dog/NN`, if most are like it. Tags are few; what follows a letter `/` is not."""
    marked = list(filter(_TAGGED.search, tokens))
    if len(marked) >= max(5, len(tokens) / 3):
        return marked[0]
    found = list(filter(None, map(_SUFFIX.match, tokens)))
    tags = Counter(match[1] for match in found)
    is_small_set = len(tags) < len({match[0] for match in found}) / 3
    return found[0][0] if len(found) >= max(10, 0.9 * len(tokens)) and is_small_set else None


def _sample(lines: Sequence[str]) -> list[str]:
    return [line[:_LONGEST_LINE] for line in lines[:_SAMPLE]]


def _refusal(path: Path, what: str, advice: str) -> NotText:
    return NotText(f"{path} {what}: {advice}, or read every word in it with --tier {EVERYTHING}.")
