"""What stands above a plain text or at the start of its lines, and is no part of it."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Sequence

from induction.readers.annotated import Chooser
from induction.readers.corpus.formats.prose import passages

_PREAMBLE = re.compile(
    r"\s*(?:---\n(?:[\w-]+:.*\n|[ -].*\n){1,50}---\n"
    r"|(?:(?:#|%|//) .*\n){1,50}"
    r"|(?:[^\W\d_][\w ./-]{0,24}: +\S.{0,80}\n){2,30}(?=\n|[-=]{3}))"
)
"""Front matter, comments, or a block of lines such as `Speaker: Ana`."""
_REFERENCE = re.compile(
    r"^[ (\[]{0,8}(?:(?:\d ?)?[^\W\d]{1,20}\.? \d+[:.]\d+"
    r"|[^\W\d][\w.-]{0,40}?(?:[_.-]\d|\d\d\d)[\w.:-]{0,40})[)\]:.]{0,3} +",
    re.MULTILINE,
)
"""Such as `MAT 1:2` and `story_012`."""


def preamble_length(head: str, chooser: Chooser) -> int:
    """How many characters at the top describe the text. Lines of a kind that goes on below are not those."""
    found = _PREAMBLE.match(head)
    if not found or not head[found.end() :].strip():
        return 0
    first = found[0].strip().removeprefix("---\n").partition("\n")[0]
    below = [line for line in head[found.end() :].split("\n") if line.strip()]
    if sum(line.startswith(first.split()[0]) for line in below) >= max(1, len(below) / 10):
        return 0
    chooser.notify(f"Skipped the lines that describe {chooser.path} at its top, like {first[:40]!r}.")
    return found.end()


def has_references(lines: Sequence[str]) -> bool:
    """Whether most lines begin with a reference. Words with tone digits would differ in their letters too."""
    found = [match[0] for match in map(_REFERENCE.match, lines) if match]
    names = {re.sub(r"[\W\d_]", "", reference) for reference in found}
    return len(found) >= max(3, 0.8 * len(lines)) and len(names) <= len(found) / 3


def without_references(blocks: Iterable[str], chooser: Chooser) -> Iterator[str]:
    for place, passage in enumerate(passages(blocks)):
        if not place and (first := _REFERENCE.search(passage)):
            chooser.notify(
                f"Skipped the reference on each line of {chooser.path}, like {first[0].strip()!r}."
            )
        yield _REFERENCE.sub("", passage)
