"""What Hunspell must know of an orthography, to cut text into words and to suggest likely corrections."""

from __future__ import annotations

import unicodedata
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping

import regex

from fst_export.lexc.script import LETTER
from grammars.model import Grammar
from grammars.orthography import APOSTROPHES

_LOOKS_LIKE = {
    "ŋ": "n",
    "ə": "e",
    "ǝ": "e",
    "ʃ": "s",
    "ʒ": "z",
    "ɣ": "g",
    "ɩ": "i",
    "ʊ": "u",
    "ɑ": "a",
    "ʔ": "'",
}
"""Letters whose names in Unicode do not tell which key is pressed for them on a plain keyboard."""


def options(grammar: Grammar, letters: Counter[str], counts: Mapping[str, int]) -> Iterator[str]:
    """The lines of an affix file that come before its rules. `letters` are those of its words."""
    orthography = grammar.orthography
    if orthography.case == "turkic":
        yield "LANG tr"
    if "ß" in letters and orthography.case != "keep":
        yield "CHECKSHARPS"
    apostrophes = [x for x in APOSTROPHES if x in letters]
    if signs := sorted({x for x in letters if not x.isalpha()}.union(APOSTROPHES if apostrophes else "")):
        yield f"WORDCHARS {''.join(signs)}"
    if "-" in letters:
        yield "BREAK 0"
    if ranked := sorted(letters, key=lambda letter: (-letters[letter], letter)):
        yield f"TRY {''.join(ranked)}"
    inputs = {unicodedata.normalize("NFD", x): x for y in letters for x in (y, y.upper()) if len(x) == 1}
    inputs |= {x: apostrophes[0] for x in APOSTROPHES if len(apostrophes) == 1}
    for old, new in orthography.equivalents:
        inputs |= {old.upper(): new.upper(), old.capitalize(): new.capitalize()} if old != old.upper() else {}
        inputs[old] = new
    yield from _table("ICONV", (f"{old} {new}" for old, new in sorted(inputs.items()) if new and old != new))
    text = "\n".join([*counts, *(x.lemma for cls in grammar.approved for x in cls.members)])
    yield from _table(
        "MAP", _related(set(letters).union(x for x in LETTER.findall(text) if set(x) <= letters.keys()))
    )
    pairs = {change for rule in grammar.rules if rule.status == "approved" for change in rule.rewrite.changes}
    pairs |= {(run, letter) for run in orthography.multigraphs for letter in LETTER.findall(run)}
    pairs |= {(x + x, x) for x in regex.findall(r"(\p{L})\1", text)}
    usable = {pair for pair in pairs if all(x.isalpha() and set(x) <= letters.keys() for x in pair)}
    yield from _table("REP", sorted({f"{a} {b}" for pair in usable for a, b in (pair, pair[::-1]) if a != b}))


def _table(name: str, rows: Iterable[str]) -> list[str]:
    lines = [f"{name} {row}" for row in rows]
    return [f"{name} {len(lines)}", *lines] if lines else []


def _related(letters: set[str]) -> Iterator[str]:
    """Letters that one key would be pressed for: `e`, `é`, `ɛ` and `(ɛ́)`."""
    groups: dict[str, set[str]] = defaultdict(set)
    for letter in letters:
        if letter[0].isalpha() and letter == letter.lower():
            groups[_plain(letter)] |= {_plain(letter), letter}
    for _, group in sorted(groups.items()):
        if len(group) > 1:
            yield "".join(x if len(x) == 1 else f"({x})" for x in sorted(group))


def _plain(letter: str) -> str:
    base = unicodedata.normalize("NFD", letter)[0]
    named = regex.fullmatch(r"LATIN SMALL LETTER (?:\w+ )*?(\w)(?: .*)?", unicodedata.name(base, ""))
    return _LOOKS_LIKE.get(base) or (named[1].lower() if named else base)
