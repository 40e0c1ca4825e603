"""Which code page a file that is not Unicode was saved in.

The bytes of `niño` are `nińo` in Windows-1250 and `niсo` in Windows-1251. Each reading is scored by how
well its letters fit one of the alphabets that its code page was made for, and by whether its words have
the shape of words. A reading is accepted only if it fits and is far ahead of every different one.
"""

from __future__ import annotations

import math
from collections import Counter
from typing import NamedTuple

import regex

# Each alphabet's letters outside ASCII, commonest first.
_WESTERN = (
    "óíáéñúü ãéçáêíóõúâàô éàèêçôîùûâœïë üäöß àèùòéì äöå åøæé ëéïèöüáíóçà ëç óéàèíçòúïü áðíþéóúæöýø äõüöšž "
    "üñáéíóúöëïä"
)
_CENTRAL = "łęąóżśćńź íáěéřýčžšůúňťďó áíčýéžšúľťôňóďäĺŕ áéöóőíüúű čšžćđ ăîşţâ"
_CYRILLIC = (
    "оеаинтсрвлкмдпуяыьгзбчйхжшюцщэфъё оаниівтерсклудмпязьбгчхйцжюшїєщфґ аоиенртсвјдклумпзгбшчцћњжљхђфџѓќѕ"
)
_ARABIC = "اليمونرتبةعدهسفكقأحجشطصىخإزثضذغئءظآؤ ايردنهومتبسکلشزفگعخقجآپحطصچ"
_GREEK = "αοτεινρσκπμυληςάίόέδγωήύχθφώβξζψϊΐϋ"


class _Page(NamedTuple):
    name: str
    alphabets: str
    rarity: float
    """How much evidence it takes to prefer this page to Windows-1252, as a natural logarithm."""


_PAGES = {
    "cp1252": _Page("Windows-1252", _WESTERN, 0),
    "cp1250": _Page("Windows-1250", _CENTRAL, 4),
    "cp1251": _Page("Windows-1251", _CYRILLIC, 2),
    "cp1253": _Page("Windows-1253", _GREEK, 4),
    "cp1254": _Page("Windows-1254", "ıüşçğöâîû", 4),
    "cp1255": _Page("Windows-1255", "יוהלארתמבשנעםדקחפכסןגצטזךףץ", 4),
    "cp1256": _Page("Windows-1256", _ARABIC, 4),
    "cp1257": _Page("Windows-1257", "ėšųįžąūčę āīēšūņļžķčģ", 5),
    "iso8859-2": _Page("ISO-8859-2", _CENTRAL, 5),
    "iso8859-7": _Page("ISO-8859-7", _GREEK, 7),
    "iso8859-3": _Page("ISO-8859-3", "ħżġċà ĉĝŭŝĵĥ", 6),
    "iso8859-5": _Page("ISO-8859-5", _CYRILLIC, 7),
    "mac-cyrillic": _Page("Mac-Cyrillic", _CYRILLIC, 7),
    "koi8-r": _Page("KOI8-R", _CYRILLIC, 5),
    "cp866": _Page("CP866", _CYRILLIC, 6),
    "mac-roman": _Page("Mac-Roman", _WESTERN, 6),
    "cp850": _Page("CP850", _WESTERN, 7),
}
_MISSHAPEN = regex.compile(
    r"[\p{Cc}\ufffd]"
    r"|\p{Ll}[\p{Lu}--\p{ASCII}]|[\p{Ll}--\p{ASCII}]\p{Lu}"
    r"|\p{L}[^\p{L}\p{M}\p{ASCII}’‘´–—…·\xa0\xad\u200c]+\p{L}"
    r"|[a-zA-Z][\p{L}--\p{Latin}--ºªµ]|[\p{L}--\p{Latin}--µ][a-zA-Z]"
    r"|(?<!\p{L})[\p{Latin}--\p{ASCII}]{3,}(?!\p{L})|[ךםןףץς]\p{L}",
    regex.V1,
)
_CLUSTERED = regex.compile(r"(?<=[b-df-hj-np-tv-xz])[čćďľĺłňńřŕšśşťţžźżđ](?=[b-df-hj-np-tv-xz])")
"""A consonant between two others. It is more often a vowel of another page: `tčng` for `tèng`."""
_SIGNS = frozenset("‘’‚“”„«»‹›–—…¿¡°ºª§·•´€£©№،؛؟\xa0\xad\u200c") | set(map(chr, range(0x64B, 0x653)))
"""Punctuation, and the Arabic vowel signs that most texts leave out."""
_FOREIGN, _MARK, _LEAD = math.log(0.001), math.log(0.1), 3.0
_FIT = 0.9


class Decoding(NamedTuple):
    """Some words as one code page spells them."""

    codec: str
    name: str
    words: list[str]
    score: float
    fits: bool


def readings(words: list[bytes]) -> list[Decoding]:
    """The different ways to read words that have bytes outside ASCII, likeliest first."""
    distinct: dict[tuple[str, ...], Decoding] = {}
    for reading in sorted((_read(words, codec) for codec in _PAGES), key=lambda reading: -reading.score):
        distinct.setdefault(tuple(reading.words), reading)
    return list(distinct.values())


def is_clear(ranked: list[Decoding]) -> bool:
    """Whether the first reading can be trusted."""
    return ranked[0].fits and ranked[0].score - ranked[1].score >= _LEAD


def _read(words: list[bytes], codec: str) -> Decoding:
    page = _PAGES[codec]
    decoded = [word.decode(codec, "replace") for word in words]
    text = " ".join(decoded)
    characters = Counter(c for c in text.replace("İ", "ı").lower() if not c.isascii())
    marks = sum(characters.pop(mark, 0) for mark in _SIGNS)
    score, strangers = max(_fit(characters, alphabet) for alphabet in page.alphabets.split())
    misshapen = len(_MISSHAPEN.findall(text))
    # A text in capitals throughout is rare, but it is what KOI8-R looks like as Windows-1251.
    capitals = sum(map(str.isupper, decoded))
    score += (marks + len(_CLUSTERED.findall(text))) * _MARK
    score += misshapen * _FOREIGN - capitals - page.rarity
    fits = "\ufffd" not in text and strangers + misshapen <= (1 - _FIT) * (characters.total() + marks)
    return Decoding(codec, page.name, decoded, score, fits)


def _fit(characters: Counter[str], alphabet: str) -> tuple[float, int]:
    """The log likelihood of the characters in an alphabet, and how many of them it lacks."""
    weights = {letter: math.exp(-3.5 * rank / len(alphabet)) for rank, letter in enumerate(alphabet)}
    total = sum(weights.values())
    score = sum(
        n * (math.log(weights[c] / total) if c in weights else _FOREIGN) for c, n in characters.items()
    )
    return score, sum(n for c, n in characters.items() if c not in weights)
