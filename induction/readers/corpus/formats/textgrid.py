"""Praat's TextGrids, in the long, the short and the chronological text format.

Praat itself reads only the quoted strings and the numbers that stand free, and so does this: labels such as
`xmin =` and `intervals [1]:` are comments.
"""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator

from grammars.errors import MorphError
from induction.readers.annotated import Chooser, choose_transcription

_START = re.compile(
    r'\s*(File type = "ooTextFile[^"\n]*"\s+(Object class = )?"TextGrid"|"ooTextFile[^"\n]*"\s+"TextGrid"'
    r'|"Praat chronological TextGrid text file")'
)
_VALUE = re.compile(r'"((?:[^"]++|"")*+)"|(?<![^\s=])([-+]?\d[\d.,eE+-]*+)(?!\S)|![^\n]*')
_NO_WORDS = re.compile(r"<[^<>]*>|\[[^\[\]]*\]|\{[^{}]*\}")
_PAUSES = frozenset(["sil", "sp", "spn", "silent", "sounding", "#", "_", "xxx", ""])
_TRIGRAPH = re.compile(r"\\[a-zA-Z?:][a-zA-Z'`^~\",.\-/]")


def recognise(head: str) -> bool:
    return _START.match(head) is not None


def text(lines: Iterable[str], chooser: Chooser) -> Iterator[str]:
    """What the transcription's intervals say, without the labels of pauses and noises."""
    whole = "\n".join(lines)
    values = _Values(whole)
    try:
        labels = _chronological(values) if "chronological" in values.string() else _by_tier(values)
    except (StopIteration, ValueError, LookupError, OverflowError):
        line = whole.count("\n", 0, values.place) + 1
        raise MorphError(
            f"{chooser.path} is a TextGrid that is damaged or ends early, at line {line}: save it again."
        ) from None
    tiers: dict[str, list[str]] = {}
    for number, (name, own) in enumerate(labels, 1):
        said = (" ".join(_NO_WORDS.sub(" ", label).split()) for label in own)
        name = f"{name} {number}".strip() if not name or name in tiers else name
        tiers[name] = [label for label in said if label not in _PAUSES]
    chosen = choose_transcription(chooser, "a Praat TextGrid", tiers, _speakers(tiers))
    sentences = [label for name in chosen for label in tiers[name]]
    if coded := next(filter(None, map(_TRIGRAPH.search, sentences)), None):
        chooser.notify(
            f"{chooser.path} spells letters with codes such as {coded[0]}: to read them as letters, choose "
            "Convert to Unicode in Praat, and save it."
        )
    return iter(sentences)


class _Values:
    def __init__(self, text: str) -> None:
        self._found = (match for match in _VALUE.finditer(text) if match.lastindex)
        self.place = 0

    def string(self) -> str:
        return self._next(1).replace('""', '"')

    def number(self) -> int:
        return int(float(self._next(2).replace(",", ".")))

    def skip(self, numbers: int) -> None:
        for _ in range(numbers):
            self._next(2)

    def _next(self, kind: int) -> str:
        match = next(self._found)
        self.place = match.start()
        if match.lastindex != kind:
            raise ValueError
        return match[kind]


def _by_tier(values: _Values) -> list[tuple[str, list[str]]]:
    values.string()
    values.skip(2)
    tiers = []
    for _ in range(values.number()):
        times, name = _heading(values)
        labels = []
        for _ in range(values.number()):
            values.skip(times)
            labels.append(values.string())
        tiers.append((name, labels))
    return tiers


def _chronological(values: _Values) -> list[tuple[str, list[str]]]:
    values.skip(2)
    headings = [_heading(values) for _ in range(values.number())]
    tiers: list[tuple[str, list[str]]] = [(name, []) for _, name in headings]
    while True:
        try:
            tier = values.number() - 1
        except StopIteration:
            return tiers
        values.skip(headings[tier][0])
        tiers[tier][1].append(values.string())


def _heading(values: _Values) -> tuple[int, str]:
    """How many times each of a tier's labels has, and the tier's name."""
    kind, name = values.string(), values.string()
    values.skip(2)
    return {"IntervalTier": 2, "TextTier": 1}[kind], name.strip()


def _speakers(names: Iterable[str]) -> dict[str, str]:
    """Aligners call a speaker's tiers `Ana - words` and `Ana - phones`."""
    return {name: name.partition(" - ")[0] for name in names if " - " in name}
