r"""Interlinear examples in LaTeX: `\gll` from gb4e, `\exg.` from linguex and `\gla` from ExPex."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from dataclasses import replace

import regex

from grammars.decoding import NotText
from induction.readers.annotated.alignment import align_lists, is_alike, is_one_script, letters
from induction.readers.annotated.cleaning import tidy
from induction.readers.annotated.records import Record, Sentence, Skipped
from induction.readers.annotated.screening import is_judged
from induction.readers.annotated.tiers import Chooser

_KIND = "examples in LaTeX"
_OPENING = re.compile(r"\\(?:g(l{2,5})(?![a-zA-Z#])|(?:ex|[a-f])g\.|(gla)(?![a-zA-Z])(?:\[[^\]]*\])?)")
_ITEM = re.compile(r"\\(?:ex|ea|pex|a)\b\.?\s*(?:\[([^\]]*)\])?\s*\{?")
_LINE_END = re.compile(r"\\\\\*?|(?<!:)//")
_TRANSLATION = re.compile(
    r"\\(?:glt|trans|glft)\b(.*?)(?://|\\\\|\n\s*\n|\\(?:ex|ea|z|xe|end|endgl)\b|$)", re.DOTALL
)
_GROUP = r"(\{(?:\\.|[^{}\\]|(?1))*+\})"
_WORD = regex.compile(rf"(?:\\[a-zA-Z]+\s*(?=\{{)|\\[a-zA-Z]+|\\.|{_GROUP}|[^\s\\])++")
_SMALL_CAPITALS = regex.compile(rf"\\(?:textsc|gl|gloss|sc)\s*{_GROUP}|\{{\\(?:sc|scshape)\b([^{{}}]*)\}}")
_DROPPED = regex.compile(
    rf"\\hfill.*|\\(?:label|footnote|[hv]space|[hv]?phantom|cite\w*|index|i[sl]|jambox|langinfo|textsubscript|sub)"
    rf"\b\*?(?:\[[^\]]*\])*{_GROUP}+|\$_[^$]*\$|\\textcolor\{{\w+\}}"
)
_ACCENTS = dict(
    zip(
        "'`^\"~=.uvHrcdbk",
        "\u0301\u0300\u0302\u0308\u0303\u0304\u0307\u0306\u030c\u030b\u030a\u0327\u0323\u0331\u0328",
        strict=True,
    )
)
_ACCENTED = re.compile(r"""\\(['`^"~=.]|[uvHrcdbk](?![a-zA-Z]))\s*(?:\{\\?(\w)\}|\\([ij])\b|(\w))""")
_SYMBOL_NAMES = r"""
    i ı  o ø  O Ø  l ł  L Ł  ss ß  ae æ  AE Æ  oe œ  aa å  ng ŋ  dh ð  th þ  textglotstop ʔ  textschwa ə
    emptyset Ø  varnothing Ø  sim ~  ldots …  dots …  langle <  rangle >  textless <  textgreater >
    textasciitilde ~  textasciicircum ^  textbar |  textquotedbl "  textquotesingle '  textasciigrave `
    textbackslash \
"""
_SYMBOLS: dict[str, str] = dict(re.findall(r"(\w+) (\S)", _SYMBOL_NAMES))
_LETTER = re.compile(r"\\(i|[oOlL]|ss|ae|AE|oe|aa|ng|dh|th)(?![a-zA-Z]) ?")
_STYLES = re.compile(
    r"text(it|bf|rm|up|sl|sf|tt|normal|superscript)|emph|underline|uline|mbox|it|bf|rm|em|\w+(shape|series)"
)
_COMMAND = re.compile(r"\\([a-zA-Z]+)|\\(.)|([{}$])|(~)", re.DOTALL)
_LONGEST = 20_000


def recognise(head: str) -> bool:
    has_examples = _OPENING.search(_body(head)) and re.search(r"\\\\|//|\\glt\b", head)
    return bool(has_examples) and not re.search(r"^\\(tx|lx|mb) ", head, re.MULTILINE)


def text(blocks: Iterable[str], chooser: Chooser) -> Iterator[str]:
    found = list(records(blocks, chooser))
    skipped = [record for record in found if isinstance(record, Skipped)]
    if len(skipped) == len(found):
        raise NotText(
            f"{chooser.path} is LaTeX, and none of its examples can be read: save the language's own text "
            "from it as plain text, or read every word in it with --tier all."
        )
    if skipped:
        chooser.notify(f"Not all the examples could be read, as in {skipped[0]}.")
    sentences = (record.written for record in found if isinstance(record, Sentence))
    return (sentence for sentence in sentences if not is_judged(sentence))


def records(blocks: Iterable[str], chooser: Chooser) -> Iterator[Record]:
    chooser.format = _KIND
    chooser.notify(f"Read {chooser.path} as {_KIND}, without the text around them.")
    source = _body("".join(blocks))
    openings = list(_OPENING.finditer(source))
    line, start = 1, 0
    for opening, end in zip(openings, [*(each.start() for each in openings[1:]), len(source)], strict=False):
        above = source[start : opening.start()]
        line, start = line + above.count("\n"), opening.start()
        items = list(_ITEM.finditer(above))
        body = source[opening.end() : min(end, start + _LONGEST)]
        judgement = (items[-1][1] or "").strip() if items else ""
        heading = above[items[-1].end() :][:_LONGEST] if items else ""
        yield from _example(opening, heading, body, judgement, line, chooser)


def _body(source: str) -> str:
    """The document without its comments and preamble. Its lines keep their numbers."""
    source = re.sub(r"(\\.)|%.*", lambda found: found[1] or "", source)
    preamble, begin, body = source.partition("\\begin{document}")
    return "\n" * preamble.count("\n") + body if begin else source


def _example(
    opening: re.Match[str], heading: str, body: str, judgement: str, line: int, chooser: Chooser
) -> Iterator[Record]:
    said = _TRANSLATION.search(body)
    glossed = body[: said.start()] if said else body
    count = 1 + len(re.findall(r"\\gl[bc]\b", glossed)) if opening[2] else len(opening[1] or "ll")
    parts = _LINE_END.split(re.sub(r"\\gl[bc]\b(\[[^\]]*\])?", "", glossed))
    if len(parts) < count:  # An old version of gb4e ended each line with the line of the file.
        parts = glossed.strip().split("\n")
    lines = [[word[0] for word in _WORD.finditer(_with_letters(part))] for part in parts[:count]]
    if len(lines) < max(2, count) or not lines[1]:
        yield Skipped(chooser.path, line, "its lines do not each end in \\\\")
        return
    written = _plain(_LINE_END.split(heading.strip().removesuffix("\\\\"))[-1])
    first, second = (_plain(" ".join(words)) for words in lines[:2])
    if count > 2 and _are_text_and_morphs(first, second, _plain(" ".join(lines[2]))):
        written, lines = first, lines[1:]
    elif not is_alike(written, first):
        written = ""
    morphs, glosses, labels = (
        [_plain(word, is_gloss=place > 0) for word in words] for place, words in enumerate([*lines, []][:3])
    )
    if unknown := re.search(r"\\[a-zA-Z]+", " ".join([written, *morphs])):
        yield Skipped(chooser.path, line, f"the command {unknown[0]} in its words is unknown", len(morphs))
        return
    aligned = align_lists(written.split(), morphs, glosses, labels)
    if aligned.problem:
        yield Skipped(chooser.path, line, aligned.problem, aligned.lost)
    if tokens := aligned.tokens:
        tokens[0] = replace(tokens[0], before=judgement * is_judged(judgement) + tokens[0].before)
        translation = said[1] if said else "".join(parts[count : count + 1]).strip().partition("\n")[0]
        quoted = re.search(r"[`‘“]+(.*[^'’”])['’”]", translation, re.DOTALL)
        yield Sentence(
            tuple(tokens), "", _plain(quoted[1] if quoted else translation * bool(said)), line=line
        )


def _are_text_and_morphs(first: str, second: str, third: str) -> bool:
    """Whether the glosses are in the third line. Otherwise that has parts of speech, or a second language."""
    capitals = [sum(map(str.isupper, line)) for line in (second, third)]
    is_other_script = not is_one_script(letters(first), letters(second)) and capitals[0] <= capitals[1]
    return is_alike(first, second) or is_other_script or second.count("-") > first.count("-")


def _plain(source: str, *, is_gloss: bool = False) -> str:
    r"""What some LaTeX prints. In a gloss, a command such as `\Pl` is a label; elsewhere it is kept."""

    def printed(found: re.Match[str]) -> str:
        name, sign, _, tie = map(str, found.groups(""))
        if not name:
            return " " if tie or sign in (" ", ",", "\\", "\n") else "" if sign in ("", "-", "/") else sign
        if name in _SYMBOLS or _STYLES.fullmatch(name):
            return _SYMBOLS.get(name, "")
        label = re.sub("^(First|Second|Third)", lambda person: str("FST".index(person[0][0]) + 1), name)
        return label.upper() if is_gloss else f"{found[0]} "

    return tidy(_COMMAND.sub(printed, _SMALL_CAPITALS.sub(_in_capitals, _with_letters(source))))


def _in_capitals(found: regex.Match[str]) -> str:
    return re.sub(r"(\\\w+)|\w+", lambda piece: piece[1] or piece[0].upper(), found[1] or found[2].strip())


def _with_letters(source: str) -> str:
    r"""Without labels, citations and indices, and with the letters that `\c c` and `\i k` stand for."""
    source = _ACCENTED.sub(lambda m: (m[2] or m[3] or m[4]) + _ACCENTS[m[1]], _DROPPED.sub("", source))
    return _LETTER.sub(lambda found: _SYMBOLS[found[1]], source)
