"""Running text in passages of a handy size, and the scraps of markup that it picks up."""

from __future__ import annotations

import html
import re
from collections.abc import Iterable, Iterator
from html.entities import html5

from grammars.limits import MAX_WORD_LENGTH
from induction.readers.annotated import Chooser

PLAIN = "plain text"

_PASSAGE = 1 << 17
_ESCAPE = re.compile(r"&(?:([a-zA-Z]{2,8};)|#\d{1,6};|#x[\da-fA-F]{1,5};)")
_COLOUR = re.compile(r"\x1b\[[\d;]*[mK]")
_LAST_GAP = re.compile(r".*\s|.*[,.;?，。、]", re.DOTALL)
_TAG = re.compile(r"""</?[*A-Za-z][\w:.-]{0,30}(?: +[\w:-]+=(?:"[^"<>\n]*"|'[^'<>\n]*'|[^\s<>]+))* ?/?>""")


def prose(blocks: Iterable[str], chooser: Chooser) -> Iterator[str]:
    chooser.format = PLAIN
    return passages(blocks)


def passages(texts: Iterable[str]) -> Iterator[str]:
    """The same text in passages of a handy size, which end with a line where there is one."""
    waiting: list[str] = []
    size = 0
    for text in texts:
        waiting.append(text)
        size += len(text)
        if size >= _PASSAGE:
            whole = "".join(waiting)
            end = whole.rfind("\n") + 1 or (gap.end() if (gap := _LAST_GAP.match(whole)) else 0)
            yield whole[:end]
            # A run with no gap at all is too long for a word, and its start is enough to show that.
            waiting = [whole[end:] if end else whole[: 2 * MAX_WORD_LENGTH]]
            size = 0
    yield "".join(waiting)


def unescaped(text: str) -> str:
    """Text from the web has `&quot;` and `&#39;`, and text from a terminal has colours. Neither is a word."""
    text = _COLOUR.sub("", text) if "\x1b" in text else text
    return _ESCAPE.sub(_character, text) if "&" in text else text


def _character(escape: re.Match[str]) -> str:
    """`html.unescape` would also find `&not` in a word such as `k&nota;`, whose `&` is a letter."""
    return html5.get(escape[1], escape[0]) if escape[1] else html.unescape(escape[0])


def without_tags(text: str, found: list[str]) -> str:
    """Between letters, as in `s<um>ulat`, angle brackets mark an infix."""

    def replace(tag: re.Match[str]) -> str:
        before, after = text[max(0, tag.start() - 1) : tag.start()], text[tag.end() : tag.end() + 1]
        is_inside = before.isalpha() and after.isalpha()
        if is_inside and tag[0][1:-1].isalpha() and tag[0] != "<br>" and f"</{tag[0][1:]}" not in closing:
            return tag[0]
        found[:] = found or [tag[0]]
        return "" if is_inside and not tag[0].startswith("<br") else " "

    closing = set(re.findall(r"</\w+>", text))
    return _TAG.sub(replace, text)
