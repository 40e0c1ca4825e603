"""An orthography guessed from a text's whitespace-separated chunks and their counts.

Quotation marks come in pairs. Maltese has thousands of words like `ta'` that close and few that open,
so its apostrophe is a letter. English `'hello'` opens as often as it closes, so there it is not.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Literal

import regex

from grammars.orthography import APOSTROPHES, CASED_SCRIPTS, Orthography
from induction.readers.corpus.signs import guess_signs

_LETTER = r"[\p{L}\p{M}]"
_PARTS = regex.compile(rf"(\P{{L}}*+)(\p{{L}}(?:.*{_LETTER})?)(.*)")
_INSIDE = regex.compile(rf"{_LETTER}[{APOSTROPHES}‘]{_LETTER}")
_CLICK = regex.compile(r"^\W?([!|]|/(?!.*\w/\W*$))\1?\p{Ll}", regex.MULTILINE)
_NUMBERED = regex.compile(rf"^\W*(?:{_LETTER}+\p{{N}}{{1,3}})+{_LETTER}*\W*$", regex.MULTILINE)
_INNER_MARK = regex.compile(rf"(?<={_LETTER})[‘´`](?={_LETTER})")
_INNER_CAPITAL = regex.compile(r"(?<=\p{Ll}\p{M}?)\p{Lu}")
_ANY_APOSTROPHE = regex.compile(f"[{APOSTROPHES}‘]")
_QUOTES = str.maketrans("’‘", "''")


def guess_orthography(chunks: Mapping[str, int]) -> Orthography:
    """The orthography that some words suggest. Each comes as written, with any punctuation, and its count."""
    odd = {chunk: count for chunk, count in chunks.items() if not chunk.isalpha() or "ʼ" in chunk}
    marked = {chunk: count for chunk, count in odd.items() if _ANY_APOSTROPHE.search(chunk)}
    apostrophe = _apostrophe(marked, chunks)
    letters, joiners = guess_signs(chunks, odd)
    letters += _edge_letters("\n".join(chunk for chunk in odd if len(chunk) < 60), len(chunks))
    return Orthography(
        letters="".join(sorted(set(letters))),
        joiners="".join(sign for sign in joiners if sign not in letters),
        unfolded=_unfolded(chunks),
        apostrophe=apostrophe,
        equivalents=_apostrophe_spellings(marked, odd, at_edges=apostrophe == "letter"),
        case=_case(chunks),
    )


@dataclass
class _Edges:
    """How many tokens have an apostrophe at their edge, by what that suggests."""

    opening: int = 0
    closing: int = 0
    quoting: int = 0
    """Those that wrap a word, as in `'hello'`, or follow punctuation, as in `you.'`."""
    steady: int = 0
    """Those on one side of a word that recurs, and that has them more often than not."""
    modifiers: int = 0
    """Those written `ʼ`, which is never a quotation mark."""


def _edges(marked: Mapping[str, int], chunks: Mapping[str, int]) -> _Edges:
    edges = _Edges()
    for chunk, count in marked.items():
        if parts := _PARTS.fullmatch(chunk.translate(_QUOTES).replace("''", '"')):
            before, word, after = parts.groups()
            opens, closes = "'" in before and not any(map(str.isdigit, before)), "'" in after
            edges.opening += count * opens
            edges.closing += count * closes
            edges.quoting += count * (closes and (opens or not after.startswith("'")))
            edges.steady += count * (opens != closes and count > max(1, chunks.get(word, 0)))
            edges.modifiers += count * ("ʼ" in (word[0], word[-1]))
    return edges


def _apostrophe(marked: Mapping[str, int], chunks: Mapping[str, int]) -> Literal["letter", "inside"]:
    edges = _edges(marked, chunks)
    paired, unpaired = min(edges.opening, edges.closing), abs(edges.opening - edges.closing)
    enough = max(2, sum(chunks.values()) / 500)
    is_common_inside = sum(1 for chunk in marked if _INSIDE.search(chunk)) >= len(chunks) / 20
    seldom_quotes = edges.quoting < (edges.opening + edges.closing) / 6
    if unpaired > paired * (1 if seldom_quotes else 3) and (unpaired >= enough or is_common_inside):
        return "letter"
    if is_common_inside and seldom_quotes and edges.steady >= max(enough, paired / 2):
        return "letter"
    # `ʼ` is a letter even under `inside`, which is right for a text that also quotes with `‘` and `’`.
    return "letter" if edges.modifiers and not paired else "inside"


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


def _edge_letters(odd: str, types: int) -> str:
    """Clicks that begin too many words to be punctuation, and digits that end too many to be notes."""
    letters = {sign for sign, count in Counter(_CLICK.findall(odd)).items() if count >= max(5, types / 40)}
    numbered = _NUMBERED.findall(odd)
    if len(numbered) >= max(5, types / 4):
        letters |= set(regex.findall(r"\p{N}", "".join(numbered)))
    return "".join(sorted(letters))


def _case(chunks: Mapping[str, int]) -> Literal["lower", "turkic", "keep"]:
    if _spells_with_capitals(chunks):
        return "keep"
    if sum("ı" in chunk or "İ" in chunk for chunk in chunks) < max(1, len(chunks) / 50):
        return "lower"
    rests = [chunk[1:] for chunk in chunks if chunk.startswith("I")]
    dotted, dotless = (sum(letter + rest in chunks for rest in rests) for letter in "iı")
    return "turkic" if dotless + sum("İ" in chunk for chunk in chunks) >= dotted else "lower"


def _spells_with_capitals(chunks: Mapping[str, int]) -> bool:
    """Whether a few capitals are letters, as `N` is for ŋ. A name after a prefix may begin with any."""
    mixed = [chunk for chunk in chunks if not chunk[1:].islower() and len(chunk) < 60]
    inner = list(filter(None, map(_INNER_CAPITAL.findall, mixed)))
    if len(inner) < max(5, len(chunks) / 20):
        return False
    return len(set().union(*inner)) <= sum(map(str.islower, _letters_of(chunks))) / 2


def _unfolded(chunks: Mapping[str, int]) -> tuple[str, ...]:
    """The scripts in which a text writes words, and uses no small letter. A few acronyms do not count."""
    capitals = [chunk for chunk in chunks if chunk.isupper() and len(chunk) > 1]
    used = _letters_of(capitals)
    every = _letters_of(chunks) if capitals else ""
    unfolded = []
    for script in CASED_SCRIPTS:
        letter = rf"\p{{Script={script}}}"
        if regex.search(letter, used) and not regex.search(rf"(?={letter})\p{{Ll}}", every):
            words = sum(1 for _ in filter(regex.compile(letter).search, capitals))
            unfolded += [script] * (script == "Cherokee" or words >= max(5, len(chunks) / 10))
    return tuple(unfolded)


def _letters_of(chunks: Iterable[str]) -> str:
    return "".join(set("".join(chunks)))
