"""The one place where a morph, a gloss or a line of them is rid of what programs and typists leave in it."""

from __future__ import annotations

import re
import unicodedata

from grammars.leipzig import ZERO
from grammars.orthography import plain

SIGNS = "-=~"
"""What stands between morphs: beside an affix, a clitic and a copy."""

_STYLE = re.compile(r"</?(u|i|b|em|strong|su[bp]|span|font|small|s)(?: [^<>]{0,200})?>", re.IGNORECASE)
_LOOKALIKES = str.maketrans("‐‑֊־﹣－＝⸗⹀∼～〜", "------===~~~")
_DASH = re.compile(r"(?<=\S)[‒–−]|[‒–−](?=\S)|(?<=\w)—(?=\w)")
"""A word processor puts these for a hyphen. One that stands alone is punctuation."""
_UNUSUAL_SIGN = re.compile(f"[‒–—−{''.join(map(chr, _LOOKALIKES))}]")
_SMALL_CAPITALS = str.maketrans("ᴀʙᴄᴅᴇꜰғɢʜɪᴊᴋʟᴍɴᴏᴘꞯǫʀꜱᴛᴜᴠᴡʏᴢ", "ABCDEFFGHIJKLMNOPQQRSTUVWYZ")
_ZERO = r"[\^*&]0|[∅⌀Øø0]|ZERO|NULL|zero|null"
_ZERO_MORPH = re.compile(rf"(?<![^-=~])(?:{_ZERO})(?![^-=~])")
_UNSPOKEN = re.compile(rf"[(\[]?(?:{_ZERO}|PRO|pro)(?:[._]\w+)?[)\]]?")
_APOSTROPHES = "'’‘"
_MAY_BE_LETTERS = "-‐_#%&*@/\\·"


def tidy(text: str) -> str:
    """In composed letters, with single spaces, and without styles and invisible marks."""
    text = unstyled(text)
    return " ".join((text if text.isascii() else plain(text).replace("\u200b", "")).split())


def unstyled(text: str) -> str:
    """Without tags such as `<u>` and `</u>`. One that is never closed is an infix, as in `s<u>lat`."""
    if "</" not in text:
        return text
    lower = text.lower()
    return _STYLE.sub(lambda tag: "" if f"</{tag[1].lower()}>" in lower else tag[0], text)


def with_plain_signs(line: str) -> str:
    """A morph or gloss line with `-`, `=` and `~` for the characters that look like them."""
    return _DASH.sub("-", line.translate(_LOOKALIKES)) if _UNUSUAL_SIGN.search(line) else line


def clean_morphs(text: str, written: str = "") -> str:
    """With `Ø` for each way of writing a zero morph, unless the `written` word has those letters."""
    return _ZERO_MORPH.sub(
        lambda zero: zero[0] if zero[0].lower() in written.lower() else ZERO, with_plain_signs(tidy(text))
    )


def clean_gloss(text: str) -> str:
    """With capitals for the small capitals that Unicode has, as in `cat-ᴘʟ`."""
    text = with_plain_signs(tidy(text))
    if text.isascii() or (capitals := text.translate(_SMALL_CAPITALS)) == text:
        return text
    # A name in the IPA may have the same letters, beside small ones.
    pairs = zip(re.split(r"(\W)", text), re.split(r"(\W)", capitals), strict=True)
    return "".join(
        new.upper() if new != old and not re.search("[a-rt-wyz]", new) else old for old, new in pairs
    )


def is_unspoken(morph: str) -> bool:
    """Whether a cell of a morph line is a sign for a word that is not said: `0`, `ZERO` or `pro`."""
    return _UNSPOKEN.fullmatch(morph) is not None


def spelt(morphs: str) -> str:
    """The word that some morphs make when they are run together."""
    return re.sub(rf"\\(.)|[-=~<>‹›{ZERO}]", lambda sign: sign[1] or "", clean_morphs(morphs))


def peeled(written: str) -> tuple[str, str, str]:
    """The punctuation before a word, the word, and that after it. An apostrophe beside a letter stays."""
    start, end = 0, len(written)
    while start < end and _is_punctuation(written[start]):
        start += 1
    if start == end:
        return "", written, ""
    while _is_punctuation(written[end - 1]):
        end -= 1
    start = len(written[:start].rstrip(_APOSTROPHES))
    end = len(written) - len(written[end:].lstrip(_APOSTROPHES))
    return written[:start], written[start:end], written[end:]


def _is_punctuation(character: str) -> bool:
    return unicodedata.category(character)[0] == "P" and character not in _MAY_BE_LETTERS
