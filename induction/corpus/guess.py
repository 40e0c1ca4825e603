"""An orthography guessed from a text's whitespace-separated chunks and their counts.

Quotation marks come in pairs. Maltese has thousands of words like `ta'` that close and few that open,
so its apostrophe is a letter. English `'hello'` opens as often as it closes, so there it is not.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping
from typing import Literal

import regex

from grammars.orthography import APOSTROPHES, Orthography

_LETTER = r"[\p{L}\p{M}]"
_EDGES = regex.compile(
    rf"(?P<before>[^\p{{L}}]*)(?P<word>\p{{L}}(?:.*{_LETTER})?)?(?P<after>.*)", regex.DOTALL
)
_SIGN = regex.compile(rf"(?<={_LETTER})[:|@^](?=\p{{Ll}})|!(?=\p{{Ll}})")
_NUMBERED = regex.compile(rf"^\W*(?:{_LETTER}+\p{{N}}{{1,3}})+{_LETTER}*\W*$", regex.MULTILINE)
_INNER_DIGIT = regex.compile(rf"(?<={_LETTER})\d(?=\p{{Ll}})")
_INNER_MARK = regex.compile(rf"(?<={_LETTER})[‘´`](?={_LETTER})")
_QUOTES = str.maketrans("’‘", "''")


def guess_orthography(chunks: Mapping[str, int]) -> Orthography:
    """The orthography that some words suggest. Each comes as written, with any punctuation, and its count."""
    odd = {chunk: count for chunk, count in chunks.items() if not chunk.isalpha() or "ʼ" in chunk}
    marked = {chunk: count for chunk, count in odd.items() if "'" in chunk.translate(_QUOTES) or "ʼ" in chunk}
    apostrophe = _apostrophe(marked, chunks)
    return Orthography(
        letters=_letters("\n".join(chunk for chunk in odd if len(chunk) < 60), len(chunks)),
        apostrophe=apostrophe,
        equivalents=_apostrophe_spellings(marked, odd, at_edges=apostrophe == "letter"),
        case=_case(chunks),
    )


def _apostrophe(marked: Mapping[str, int], chunks: Mapping[str, int]) -> Literal["letter", "inside"]:
    opening = closing = inner = steady = modifiers = 0
    for chunk, count in marked.items():
        edges = _EDGES.match(chunk.translate(_QUOTES).replace("''", '"'))
        assert edges
        before, word, after = edges["before"], edges["word"] or "", edges["after"]
        if not word:
            closing += count * (len(before) > 1 and before.endswith("'"))
            continue
        opens, closes = "'" in before and not any(map(str.isdigit, before)), "'" in after
        opening += count * opens
        closing += count * closes
        inner += "'" in word or "ʼ" in word
        modifiers += count * (word[0] == "ʼ" or word[-1] == "ʼ")
        if before.endswith("'") != after.startswith("'") and count > max(1, chunks.get(word, 0)):
            steady += count
    paired, unpaired = min(opening, closing), abs(opening - closing)
    enough = max(2, sum(chunks.values()) / 500)
    common_inside = inner >= len(chunks) / 20
    if unpaired > paired and (unpaired >= enough or common_inside):
        return "letter"
    if common_inside and steady >= max(enough, paired / 2):
        return "letter"
    # `ʼ` is a letter even under `inside`, which is right for a text that also quotes with `‘` and `’`.
    return "letter" if modifiers and not paired else "inside"


def _apostrophe_spellings(
    marked: Mapping[str, int], odd: Mapping[str, int], *, at_edges: bool
) -> tuple[tuple[str, str], ...]:
    """Read every apostrophe as the text's commonest, and so too the marks that stand in for one."""
    uses = dict.fromkeys(APOSTROPHES + "‘", 0)
    for chunk, count in marked.items():
        for mark in uses:
            uses[mark] += count * (chunk if at_edges else chunk[1:].rstrip(".,;:!?)")[:-1]).count(mark)
    usual = max(APOSTROPHES, key=uses.__getitem__)
    pairs = [] if usual == "'" else [("'", usual)]
    inside = Counter(_INNER_MARK.findall("\n".join(odd)))
    # Word processors turn an apostrophe at the start of a word into `‘`.
    if uses["‘"] and (inside["‘"] or (at_edges and not _quotes_with_curls(marked))):
        pairs.append(("‘", usual))
    pairs += [(mark, usual) for mark in "´`" if inside[mark] >= max(3, len(odd) / 100)]
    return tuple(pairs)


def _quotes_with_curls(marked: Mapping[str, int]) -> bool:
    """Whether a good share of the `‘` are answered by a `’` that can only be a quotation mark."""
    opened = sum(count for chunk, count in marked.items() if "‘" in chunk)
    closed = sum(count for chunk, count in marked.items() if regex.search("[.,;!?]’", chunk))
    return closed >= opened / 5


def _letters(odd: str, types: int) -> str:
    """Signs that are inside too many words to be punctuation, and digits that end too many to be notes."""
    signs = Counter(_SIGN.findall(odd) + _INNER_DIGIT.findall(odd))
    letters = {sign for sign, count in signs.items() if count >= max(5, types / 40)}
    numbered = _NUMBERED.findall(odd)
    if len(numbered) >= max(5, types / 4):
        letters |= set(regex.findall(r"\p{N}", "".join(numbered)))
    return "".join(sorted(letters))


def _case(chunks: Mapping[str, int]) -> Literal["lower", "turkic"]:
    if sum("ı" in chunk or "İ" in chunk for chunk in chunks) < max(1, len(chunks) / 50):
        return "lower"
    rests = [chunk[1:] for chunk in chunks if chunk.startswith("I")]
    dotted, dotless = (sum(letter + rest in chunks for rest in rests) for letter in "iı")
    return "turkic" if dotless + sum("İ" in chunk for chunk in chunks) >= dotted else "lower"
