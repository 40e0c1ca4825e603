"""The words of running text, with its numbers and the names that the grammar does not know."""

from __future__ import annotations

from collections.abc import Iterator

import regex

from fst_export.legend import GUESS
from fst_export.lookup import Analysis, Analyzer

NOT_WORDS = regex.compile(
    r"(?P<web>\w\S*?\p{L}(?:\S*[\w/])?|\p{L}(?:\S*[\w/])?)|(?P<num>\p{N}+(?:[.,:]\p{N}+)*)"
    r"|(?P<sent>[\p{Sentence_Terminal}…]+)|(?P<cm>[,،、，፣])|(?P<punct>[\p{P}--[\\/\[\]{}@*#]])",
    regex.V1,
)
"""What has a reading though it is not a word, by its tag. Any other sign stays in a blank."""

NUMBER, CAPITAL = "\x01", "\x02"
"""Stand before an item that is a number, and before a word with a capital inside its sentence."""

OPENING = "\x03"
"""Stands in a text before the first word of a sentence or a line."""

_SENTENCE_START = regex.compile(r"(?:\A|[\p{Sentence_Terminal}…:\n])[^\p{L}\p{N}]*+\K(?=[\p{Lu}\p{Lt}])")


def with_openings(text: str) -> str:
    """A text in which each stretch between spaces shows by itself whether a capital opens a sentence."""
    return _SENTENCE_START.sub(
        OPENING, text.translate(dict.fromkeys(map(ord, NUMBER + CAPITAL + OPENING), " "))
    )


def items(analyzer: Analyzer, text: str) -> Iterator[str]:
    """The words and the numbers of a text `with_openings`, or of a part of one."""
    openings = [x.start() - before for before, x in enumerate(regex.finditer(OPENING, text))]
    text, place, opens = text.replace(OPENING, ""), 0, set(openings)
    for start, end in (*analyzer.spans(text), (len(text), len(text))):
        if start > place:
            yield from (NUMBER + x[0] for x in NOT_WORDS.finditer(text[place:start]) if x.lastgroup == "num")
        if word := text[start:end]:
            yield CAPITAL + word if word[0].isupper() and start not in opens else word
        place = end


def as_written(item: str) -> str:
    return item.lstrip(NUMBER + CAPITAL)


def number_or_name(analyzer: Analyzer, item: str) -> Analysis | None:
    """The analysis of one of the `items`, if it is a number or a name that the analyzer does not know."""
    is_name, word = item[:1] == CAPITAL and analyzer.marks_names, item[1:]
    if not (is_name or item[:1] == NUMBER) or analyzer.lookup(word):
        return None
    tag = "PROPN" if is_name else "NUM"
    return Analysis(f"{word}+{tag}{GUESS * is_name}", word, (tag,), 0.0, is_name)
