"""The text of one cell as tags, as morphs, or as a form that was spelled out sound by sound."""

from __future__ import annotations

from collections.abc import Sequence

import regex

_BRACKETED = r"\((?:[^()]++|\([^()]*+\))*+\)"
_TAG = regex.compile(rf"(?:{_BRACKETED}|[^;|\s])++")
_LOOSE_TAG = regex.compile(rf"(?:{_BRACKETED}|[^;|\s+,])++")
_CUTS = (regex.compile(r"\s*\|\s*"), regex.compile(r"\s*\+\s*"), regex.compile(r"[-=~+|·.\s]+"))
_SOUND = regex.compile(r"[ˈˌ]?[^\p{Han}\p{Hangul}\s](?:[\p{M}\p{Lm}:]|(?<=[\u035c\u0361]).)*")


def split_tags(cell: str) -> list[str]:
    """`V;3;PL` or `N|GEN;SG` as its tags. Without a semicolon, `V+3+PL`, `V,3,PL` and `V 3 PL` serve too.

    What is in brackets stays with its tag, as in `NOM(1;SG)`.
    """
    return ["".join(tag.split()) for tag in (_TAG if ";" in cell else _LOOSE_TAG).findall(cell)]


def split_morphs(cell: str, form: str) -> tuple[str, ...]:
    """The morphs in `bako|n`, `bako+n`, `bako-n` or `bako n`, provided that they spell the form."""
    for cut in _CUTS:
        if "".join(morphs := tuple(filter(None, cut.split(cell)))) == form:
            return morphs
    return ()


def are_spelled_out(forms: Sequence[str]) -> bool:
    """Whether forms have a space between each two sounds, as `b a k oː` has, and not between words."""
    sounds = [sound for form in forms if not form.startswith("#") for sound in form.split()]
    singles = sum(_SOUND.fullmatch(sound) is not None for sound in sounds)
    return len(sounds) > 2 * len(forms) and singles >= 0.7 * len(sounds)
