"""CHAT transcripts, as CHILDES and CLAN write them: the speakers' lines, without their codes.

In `*MOT:⇥&-um (be)cause doggie@c [: dog] ran xxx home@s .`, the words are `because`, `doggie` and `ran`.
"""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator

from induction.readers.annotated import Chooser

_HEADER = re.compile(r'\s*"?@(UTF8|Begin|Font:|Window:|PID:|Languages:|Participants:)')
_LINE = re.compile(r"([*%@])([^\s:][^:\t]{0,40})(?::\s*|$)")
_SPEAKER = re.compile(r"^\*[A-Z\d_+-]{1,12}:\t", re.MULTILINE)
_LANGUAGE = re.compile(r"\[- ([\w-]+)\]")
_BRACKETED = re.compile(r"\[[^\[\]]*\]|\x15[^\x15]*\x15|•[^•]*•|↫[^↫\s]*↫")
"""Comments and codes, links to the recording, and the sounds that a stutter repeats."""
_NO_WORD = re.compile(r"[&+]|0(?!\d)|(xxx|yyy|www)\b|[^@]*@(s|z|b|u|l|k|ls|p|wp|x|si)\b")
"""Fillers, fragments and gestures; omitted or unintelligible words; foreign ones; babbling."""
_MARKS = re.compile(r"[@$].*|[()<>^+ˈˌ↑↓⇗↗→↘⇘∞≈≋≡∙∾∆∇⁎⁇°◉▁▔☺♋∬∮§‡„↻⤇⤆⌈⌉⌊⌋\x00-\x08]|(?<=\w):+")


def recognise(head: str) -> bool:
    return bool(_HEADER.match(head)) or len(_SPEAKER.findall(head)) >= max(2, head.count("\n") / 6)


def text(lines: Iterable[str], chooser: Chooser) -> Iterator[str]:
    """Each utterance in the first language. The tiers are the speakers, and lines such as `%ort`."""
    entries = list(_entries(lines))
    languages = next((said for sign, name, said in entries if (sign, name) == ("@", "Languages")), "")
    first = "".join(re.findall(r"[\w-]+", languages)[:1])
    spoken = [(name if sign == "*" else sign + name, said) for sign, name, said in entries if sign != "@"]
    examples = dict(reversed([(name, said) for name, said in spoken if said.strip()]))
    examples = {name: examples[name] for name in dict(spoken) if name in examples}
    asked = {name.strip().lstrip("*%").lower() for name in (chooser.tier or "").split(",")}
    chosen = [name for name in examples if name.lstrip("%").lower() in asked]
    chooser.heard |= {"text"} if chosen else set()
    chooser.chosen = chosen or [name for name in examples if not name.startswith("%")]
    chooser.format = "a CHAT transcript"
    if not chooser.chosen:
        chooser.choose(chooser.format, {}, [])
    chooser.notify(
        f"Read {chooser.path} as a CHAT transcript, taking {', '.join(chooser.chosen[:10])}, without codes, "
        "fillers and other languages' words. --tier takes other speakers."
    )
    taken = set(chooser.chosen)
    for name, said in spoken:
        if name in taken and ((language := _LANGUAGE.search(said)) is None or language[1] == first):
            yield " ".join(_words(said))


def _entries(lines: Iterable[str]) -> Iterator[tuple[str, str, str]]:
    """The sign, name and text of each line, with the lines that continue it."""
    sign, name, parts = "@", "", [""]
    for line in lines:
        if start := _LINE.match(line := line.lstrip(" ")):
            yield sign, name, " ".join(parts)
            sign, name, parts = start[1], start[2].strip(), [line[start.end() :]]
        else:
            parts.append(line.strip())
    yield sign, name, " ".join(parts)


def _words(utterance: str) -> Iterator[str]:
    for token in _BRACKETED.sub(lambda code: " " * (code[0][0] != "↫"), utterance).split():
        if not _NO_WORD.match(token.lstrip('<⌈⌊°"“')) and (word := _MARKS.sub("", token).replace("_", " ")):
            yield word
