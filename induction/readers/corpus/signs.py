"""The signs that a text uses inside its words, such as the `+` of `b+ko` and the `=` of `bako=ne`.

Keyboards have made symbols stand for sounds, so one that keeps coming between letters is a letter.
Punctuation comes there too, whenever a space is left out, but then it has a whole word on each side. A hyphen
or `=` marks a boundary, and whether that ends a word is for the linguist to say.
"""

from __future__ import annotations

import unicodedata
from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from itertools import islice

import regex

from grammars.orthography import APOSTROPHES, Orthography

_LETTER = r"[\p{L}\p{M}]"
_SIGN = rf"[^\p{{L}}\p{{M}}\s{APOSTROPHES}‘´`\ufffd\p{{Cc}}]"
_HAS_INNER = regex.compile(rf"{_LETTER}{_SIGN}{{1,2}}\p{{L}}")
_INNER = regex.compile(rf"({_LETTER}++)({_SIGN}{{1,2}})(?=(\p{{L}}{_LETTER}*+))")
_EDGES = regex.compile(r"^\P{L}+|[^\p{L}\p{M}]+$")
_SYMBOL = r"[\p{S}\p{N}*#&%@-]"
_ATTACHED = regex.compile(rf'^["“«(]?({_SYMBOL})\p{{L}}|{_LETTER}({_SYMBOL})[.,;!?"”»)]?$')
_MAY_HAVE_ATTACHED = regex.compile(rf"^(?=.?{_SYMBOL}|.*{_SYMBOL}.?$).{{2,60}}$", regex.MULTILINE)
_PUNCTUATION = regex.compile(r"[\p{P}\u200b--[#%&*@\\\p{Pc}§]]", regex.V1)
_NEVER_IN_WORDS = regex.compile(r"[\p{Pd}\p{Ps}\p{Pe}\p{Pi}\p{Pf}…<>\u200b[\p{Term}--\p{ASCII}]]", regex.V1)
_HYPHENS = "-‐‑־"
_SOUNDS_TOO = ":!?/"
"""Punctuation that also stands for length, clicks and the glottal stop, at any place in a word."""
_PLAIN = Orthography()
_LONGEST = 60
_MOST_CHUNKS = 200_000


@dataclass
class SignUse:
    """How one sign is used between letters."""

    chunks: list[str] = field(default_factory=list)
    """One for each different word that has it."""
    between_words: int = 0
    """In how many of them it seems to stand between two words."""
    beside_word: int = 0
    """In how many there is a word on at least one side."""


def inner_signs(chunks: Mapping[str, int], odd: Collection[str]) -> dict[str, SignUse]:
    """Each sign that cuts some of the `odd` chunks, which are those that have more than letters."""
    found: defaultdict[str, SignUse] = defaultdict(SignUse)
    is_all_capitals = not any(map(str.islower, islice(chunks, 1_000)))
    seen: set[tuple[str, str]] = set()
    for chunk in islice(filter(_HAS_INNER.search, odd), _MOST_CHUNKS):
        if len(chunk) > _LONGEST or len(_PLAIN.words(chunk)) < 2:  # Or an address, or whole as it is.
            continue
        places, word = _INNER.findall(chunk), _EDGES.sub("", chunk).lower()
        for left, signs, right in places:
            are_words = [side.lower() in chunks or side in chunks for side in (left, right)]
            is_name = right[0].isupper() and not is_all_capitals
            for sign in signs if len(signs) == 1 or not _PUNCTUATION.search(signs) else "":
                if (sign, word) not in seen and (sign in _HYPHENS or not is_name):
                    seen.add((sign, word))
                    found[sign].chunks.append(chunk)
                    found[sign].between_words += all(are_words) or len(places) > 4
                    found[sign].beside_word += any(are_words)
    return dict(sorted(found.items()))


def guess_signs(chunks: Mapping[str, int], odd: Collection[str]) -> tuple[str, str]:
    """The signs that are letters anywhere in a word, and those that belong to it only between letters."""
    letters = joiners = ""
    for sign, use in inner_signs(chunks, odd).items():
        count = len(use.chunks)
        is_common = count >= max(5, len(chunks) / 40)
        if _NEVER_IN_WORDS.match(sign):
            continue
        if unicodedata.category(sign) == "Cf":
            joiners += sign
        elif sign == "=":
            letters += sign * (is_common and use.beside_word < count / 10)
        elif not _PUNCTUATION.match(sign):
            letters += sign * _recurs(count, chunks)
        elif sign in _SOUNDS_TOO and is_common and (sign in ":!" or use.between_words < count / 2):
            letters += sign
        elif use.between_words < count / 2 and (is_common or (sign not in ".,;/" and _recurs(count, chunks))):
            joiners += sign
    return letters, joiners


def guess_hyphen(chunks: Mapping[str, int]) -> bool:
    """Whether a hyphen that is listed as a letter also begins or ends words, as a sign of tone does."""
    return len(_attached(c for c in chunks if "-" in c).get("-", ())) >= max(3, len(chunks) / 50)


def kept_notices(
    chunks: Mapping[str, int], orthography: Orthography, given: Collection[str]
) -> Iterator[str]:
    """Say which signs were guessed to be part of words, apart from the fields that the user has `given`."""
    for option, signs, role in (
        ("letters", orthography.letters, "a letter"),
        ("joiners", orthography.joiners, "part of the word around it"),
    ):
        if signs and option not in given:
            having = [chunk for chunk in chunks if not chunk.isalpha() and not set(signs).isdisjoint(chunk)]
            words = (w for c in sorted(having, key=lambda c: -chunks[c]) for w in orthography.words(c))
            example = next((word for word in words if not set(signs).isdisjoint(word)), signs)
            each = "each of " * (len(signs) > 1) + " ".join(map(_shown, signs))
            yield f"Read {each} as {role}, as in {example!r}. If that is wrong, use --{option}."
    if orthography.case == "keep" and "case" not in given:
        yield "Kept capitals as letters of their own, since many stand inside words. --case lower folds them."
    if orthography.unfolded:
        scripts = " and ".join(orthography.unfolded).replace("_", " ")
        yield f"Kept {scripts} letters as written, since the text has no small ones. --case lower folds them."


def lost_notices(chunks: Mapping[str, int], orthography: Orthography) -> Iterator[str]:
    """Say which signs keep cutting words, or are left off their edges, and what keeps them."""
    odd = [chunk for chunk in chunks if not chunk.isalpha()]
    cutting = dict(_cutting(chunks, odd, orthography))
    for sign, example in cutting.items():
        subject = "Hyphens separate" if sign in _HYPHENS else f"The sign {_shown(sign)} separates"
        option = _option(sign, orthography)
        yield f"{subject} words, so {example!r} is not one word. {option} keeps such words whole."
    for sign, example in _left_off(chunks, odd, orthography):
        if sign not in cutting:
            option = "--hyphen letter" if sign == "-" else _option(sign, orthography)
            yield f"The sign {_shown(sign)} is left off words such as {example!r}. {option} keeps it."


def _cutting(
    chunks: Mapping[str, int], odd: list[str], orthography: Orthography
) -> Iterator[tuple[str, str]]:
    for sign, use in inner_signs(chunks, odd).items():
        count = len(use.chunks)
        if sign in _HYPHENS:
            is_telling = count >= len(chunks) / 100
        else:
            is_telling = not _PUNCTUATION.match(sign) or use.between_words < count / 2
        example = max(use.chunks, key=chunks.__getitem__)
        if is_telling and _recurs(count, chunks) and sign not in "".join(orthography.words(example)):
            yield sign, example


def _left_off(
    chunks: Mapping[str, int], odd: list[str], orthography: Orthography
) -> Iterator[tuple[str, str]]:
    for sign, having in _attached(odd).items():
        is_kept = any(sign in (word[0], word[-1]) for word in orthography.words(having[0]))
        if len(having) >= max(5, len(chunks) / 50) and not is_kept:
            yield sign, having[0]


def _attached(odd: Iterable[str]) -> dict[str, list[str]]:
    """Each sign that is no punctuation and comes at the edge of a word, with the chunks in which it does."""
    found: dict[str, list[str]] = {}
    for chunk in _MAY_HAVE_ATTACHED.findall("\n".join(odd)):
        for sign in {first or last for first, last in _ATTACHED.findall(chunk)}:
            found.setdefault(sign, []).append(chunk)
    return dict(sorted(found.items()))


def _recurs(count: int, chunks: Mapping[str, int]) -> bool:
    return count >= max(3, len(chunks) / 500)


def _option(sign: str, orthography: Orthography) -> str:
    is_joiner = sign != "-" and _PUNCTUATION.match(sign)
    name, signs = ("joiners", orthography.joiners) if is_joiner else ("letters", orthography.letters)
    signs += sign
    quote = "" if signs == "-" else "'" if set(signs) & set('!$"\\') else '"'  # Windows knows only `"`.
    return f"--{name}={quote}{signs}{quote}"


def _shown(sign: str) -> str:
    return sign if sign.isprintable() else f"U+{ord(sign):04X}"
