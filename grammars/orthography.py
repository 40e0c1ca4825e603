"""What counts as a letter and a word in one language's writing.

Where the apostrophe is a letter and `ch'` a multigraph, `“Ch’aj!”` holds the word `Ch’aj`. It is
tidied to `Ch'aj`, normalised to `ch'aj` and split into the letters `ch'`, `a` and `j`.
"""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, fields, replace
from functools import cached_property
from typing import Any, Literal

import regex

from grammars.errors import MorphError

APOSTROPHES = "'’ʼ"
"""One letter in three spellings. It is read as the first, unless an equivalent names another."""

CASED_SCRIPTS = (
    *("Latin", "Greek", "Cyrillic", "Armenian", "Georgian", "Cherokee", "Coptic", "Glagolitic"),
    *("Deseret", "Osage", "Adlam", "Old_Hungarian", "Warang_Citi", "Medefaidrin", "Vithkuqi"),
)
"""The scripts to which Unicode gives capitals and small letters."""

_INVISIBLE = "\u00ad\u061c\u200e\u200f\u202a\u202b\u202c\u202d\u202e\u2060\u2066\u2067\u2068\u2069\ufeff"
_TYPESETTING = re.compile(f"[{_INVISIBLE}ﬀ-ﬆ]")
# Beside Unicode's letters: the tone bars, the modifier colon and its kin, and the private letters of fonts.
_LETTERS = r"\p{L}\u02c2-\u02ff\ua700-\ua721\ua789\ua78a\ue000-\uf8ff"
# The zero-width non-joiner, the Catalan middle dot, and the Hebrew geresh and gershayim.
_JOINERS = "\u200c·׳״"
_GRAPHEME_END = r"(?:(?<=[\u035c-\u0362])\X)*"  # A tie bar holds on to the next letter too.
_ADDRESS_HINT = r"://|@|[wW]\.|\.(?:com|org|net|edu|gov)"
_ADDRESS = (
    r"(?i)\b(?:(?:https?|ftp)://|www\.)\S+"
    r"|(?<![\w.+-])[\w.+-]++@[\w-]+\.[a-z][a-z.-]+"
    r"|(?<![\w.-])[a-z0-9.-]+\.(?:com|org|net|edu|gov)\b(?:[./]\S+)?"
)
_CHOICES = {
    "apostrophe": ("letter", "inside", "punctuation"),
    "case": ("lower", "turkic", "keep"),
    "hyphen": ("inside", "letter"),
}
_EDGES = regex.compile(
    r"^[\p{Ps}\p{Pi}\p{Pf}\p{Pd}\p{Term}\"…¿¡/--[!?:-]]+|[\p{Pe}\p{Pi}\p{Pf}\p{Pd}\p{Term}\"…/--[:’-]]+$",
    regex.V1,
)
"""Punctuation that, at the edge of a word, belongs to the sentence."""
_SIGNS = regex.compile(rf"[^{_LETTERS}\p{{M}}\p{{Cc}}\p{{Cs}}\ufffd\u200d{_INVISIBLE}]+")
_PASSES = 10


def plain(text: str) -> str:
    """Text in NFC, without a typesetter's soft hyphens, direction marks and ligatures."""
    return text if text.isascii() else unicodedata.normalize("NFC", _TYPESETTING.sub(_spelled_out, text))


def _spelled_out(match: re.Match[str]) -> str:
    return "" if match[0] in _INVISIBLE else unicodedata.normalize("NFKC", match[0])


@dataclass(frozen=True)
class Orthography:
    """How text is cut into words, and words into letters."""

    letters: str = ""
    """Characters that are letters here though Unicode says otherwise, such as `:` or tone digits.

    A hyphen ends a word, unless it is listed here: then it joins the letters on its two sides.
    """
    apostrophe: Literal["letter", "inside", "punctuation"] = "inside"
    """Whether an apostrophe is a letter anywhere in a word, only between letters, or never."""
    multigraphs: tuple[str, ...] = ()
    """Runs of characters that are one letter, and are never cut."""
    equivalents: tuple[tuple[str, str], ...] = ()
    """Spellings, each with the one that it is read as."""
    case: Literal["lower", "turkic", "keep"] = "lower"
    """How capitals are folded. `turkic` pairs `I` with `ı` and `İ` with `i`."""
    joiners: str = ""
    """Characters that are part of a word only between its letters, such as the `.` between syllables."""
    hyphen: Literal["inside", "letter"] = "inside"
    """With `letter`, a hyphen is part of a word at its edges too, as a sign of tone is."""
    unfolded: tuple[str, ...] = ()
    """Scripts whose capitals are kept whatever `case` says. Cherokee is mostly written in capitals."""

    def __post_init__(self) -> None:
        for name, choices in _CHOICES.items():
            if (value := getattr(self, name)) not in choices:
                raise MorphError(f"The orthography's {name} is {value!r}: choose from {', '.join(choices)}.")
        for script in self.unfolded:
            if script not in CASED_SCRIPTS:
                raise MorphError(f"There is no script {script!r} with capitals: name one such as Cherokee.")
        spellings = (side for pair in self.equivalents for side in pair)
        for text in (self.letters, self.joiners, *self.multigraphs, *spellings):
            if any(c.isspace() or unicodedata.category(c) in ("Cc", "Cs") for c in text):
                raise MorphError(
                    f"A space or a control character cannot be part of a letter, as in {text!r}."
                )
        for multigraph in self.multigraphs:
            if len(multigraph) < 2 or unicodedata.category(multigraph[0]).startswith("M"):
                raise MorphError(f"The multigraph {multigraph!r} needs two or more letters, like ng.")
        targets: dict[str, str] = {}
        for old, new in self.equivalents:
            if not plain(old):
                raise MorphError(f"The equivalent of {new!r} is empty: give both spellings, like ş=ș.")
            if targets.setdefault(plain(old), new) != new:
                raise MorphError(f"{old!r} is read as both {targets[plain(old)]!r} and {new!r}: keep one.")
        for old, new in self.equivalents:
            if (again := self._respell(self._unify(new))) != self._unify(new):
                raise MorphError(
                    f"{old!r} is read as {new!r}, which is itself read as {again!r}: give the final spelling."
                )

    def __getstate__(self) -> dict[str, Any]:
        """Only the fields: the compiled patterns cannot be pickled, and are made again when needed."""
        return {field.name: getattr(self, field.name) for field in fields(self)}

    def tidy(self, text: str) -> str:
        """Typed text in the orthography's own spelling, with its capitals kept."""
        return self._settle(self._unify(text), plain)

    def normalize(self, word: str) -> str:
        """The word as the corpus reader would record it: tidied, and with its capitals folded."""
        if self._is_simple and word.isascii() and "'" not in word:
            return word.lower()
        return self._settle(self._fold(self._unify(word)), self._fold)

    def normalize_all(self, words: list[str]) -> list[str]:
        """The same for many words at once, which is several times as fast. None may have a line end."""
        if self._spellings or not words:
            return list(map(self.normalize, words))
        return self.normalize("\n".join(words)).split("\n")

    def words(self, text: str) -> list[str]:
        """The words of running text, as written. Numbers and web addresses are not words."""
        bare = text.rstrip(self._stops)
        if bare.isalpha() and "ʼ" not in bare:
            return [bare]
        return [word for word in self._word.findall(self._blank_addresses(text)) if _has_letter(word)]

    def spans(self, text: str) -> Iterator[tuple[int, int]]:
        """Where each of `words` starts and ends."""
        found = self._word.finditer(self._blank_addresses(text))
        return (match.span() for match in found if _has_letter(match[0]))

    def admitting(self, words: Iterable[str]) -> Orthography:
        """This orthography with what it takes to find each of some known words whole in running text.

        A full stop, a bracket or the like at the edge of a word is taken for punctuation all the same.
        """
        inner: set[str] = set()
        outer: set[str] = set()
        for written in {piece for word in words if not word.isalpha() for piece in word.split()}:
            word = _EDGES.sub("", written)
            if any(map(str.isalpha, word)) and self.words(word) not in ([word], []):
                for run in _SIGNS.finditer(word):
                    (outer if run.start() == 0 or run.end() == len(word) else inner).update(run[0])
        digits = {sign for sign in inner if sign.isnumeric()}
        brackets = {sign for sign in outer if unicodedata.category(sign) in ("Ps", "Pe") or sign in ".,;"}
        letters = (outer | digits | (inner & {"-"})) - brackets - set(APOSTROPHES + "‘")
        joiners = inner - letters - set(APOSTROPHES + "‘" + _JOINERS + self.letters)
        apostrophe = "inside" if inner & set(APOSTROPHES) and self.apostrophe != "letter" else self.apostrophe
        return replace(
            self,
            letters=self.letters + "".join(sorted(letters - set(self.letters))),
            joiners=self.joiners + "".join(sorted(joiners - set(self.joiners))),
            hyphen="letter" if "-" in outer else self.hyphen,
            apostrophe="letter" if outer & set(APOSTROPHES) else apostrophe,
        )

    def split(self, word: str) -> list[str]:
        """The letters of a word: each multigraph whole, and each letter with its marks."""
        if not self.multigraphs and word.isascii():
            return list(word)
        return self._letter.findall(word)

    def to_dict(self) -> dict[str, Any]:
        """The fields as plain JSON values."""
        values = {field.name: getattr(self, field.name) for field in fields(self)}
        lists = {"multigraphs": list(self.multigraphs), "unfolded": list(self.unfolded)}
        return values | lists | {"equivalents": dict(self.equivalents)}

    @classmethod
    def from_dict(cls, values: Mapping[str, Any]) -> Orthography:
        """The reverse of `to_dict`. A field that is left out has its default."""
        known = cls().to_dict()
        for name in values:
            if name not in known:
                raise MorphError(f"An orthography has no {name!r}: it has {', '.join(known)}.")
        given = known | dict(values)
        pairs = given["equivalents"]
        pairs = list(pairs.items()) if isinstance(pairs, Mapping) else pairs
        for name in ("letters", "joiners"):
            if not isinstance(given[name], str):
                raise MorphError(f'The orthography\'s {name} must be text, like ":!".')
        for name, example in (("multigraphs", '["ng", "ll"]'), ("unfolded", '["Cherokee"]')):
            if not _are_strings(given[name]):
                raise MorphError(f"The orthography's {name} must be a list, like {example}.")
            given[name] = tuple(given[name])
        if not isinstance(pairs, list | tuple) or not all(_are_strings(p) and len(p) == 2 for p in pairs):
            raise MorphError("The orthography's equivalents must be pairs of spellings.")
        given["equivalents"] = tuple(map(tuple, pairs))
        return cls(**given)

    @cached_property
    def _is_simple(self) -> bool:
        return self.case == "lower" and not self._spellings and not self.unfolded

    @cached_property
    def _stops(self) -> str:
        """The usual punctuation after a word, less what is a letter here."""
        named = self.letters + "".join([*self.multigraphs, *map("".join, self.equivalents)])
        return "".join(sign for sign in ",.;:?!" if sign not in named)

    @cached_property
    def _apostrophe(self) -> str:
        return next((new for old, new in self.equivalents if {old, new} <= set(APOSTROPHES)), "'")

    def _unify(self, text: str) -> str:
        mark = self._apostrophe
        return plain(text).replace("'", mark).replace("’", mark).replace("ʼ", mark)

    def _fold(self, word: str) -> str:
        if self.case == "keep":
            return plain(word)
        word = plain(word)
        folded = (
            self._foldable.sub(lambda run: self._lower(run[0]), word) if self.unfolded else self._lower(word)
        )
        return unicodedata.normalize("NFC", folded)

    def _lower(self, text: str) -> str:
        text = text.replace("İ", "i")
        return (text.replace("I", "ı") if self.case == "turkic" else text).lower()

    @cached_property
    def _foldable(self) -> regex.Pattern[str]:
        return regex.compile("[^{}]+".format("".join(rf"\p{{Script={script}}}" for script in self.unfolded)))

    @cached_property
    def _spellings(self) -> dict[str, str]:
        """The equivalents, and the same in capitals unless capitals are letters of their own."""
        pairs = [(self._unify(old), self._unify(new)) for old, new in self.equivalents]
        spellings = {old: new for old, new in pairs if (old, new) != (self._apostrophe,) * 2}
        if self.case != "keep":
            for old, new in list(spellings.items()):
                for recase in (self._fold, str.capitalize, str.upper):
                    if self._fold(recase(old)) == self._fold(old) != self._fold(new):
                        spellings.setdefault(recase(old), recase(new))
        return spellings

    @cached_property
    def _respell(self) -> Callable[[str], str]:
        spellings = self._spellings
        pattern = regex.compile(_any_of(spellings))
        return lambda text: pattern.sub(lambda match: spellings[match[0]], text)

    def _settle(self, text: str, finish: Callable[[str], str]) -> str:
        """Apply the equivalents until nothing changes, since one can bring the parts of another together."""
        for _ in range(_PASSES if self._spellings else 0):
            before, text = text, finish(self._respell(text))
            if text == before:
                break
        return text

    @cached_property
    def _word(self) -> regex.Pattern[str]:
        marks = APOSTROPHES + "".join(
            o for o, n in self._spellings.items() if n == self._apostrophe and len(o) == 1
        )
        is_letter = self.apostrophe == "letter" or any(mark in self.letters for mark in APOSTROPHES)
        mark = f"[{_escape(marks)}]"
        joiners = _JOINERS + self.joiners + "-" * ("-" in self.letters or self.hyphen == "letter")
        if is_letter or self.apostrophe == "inside":
            joiners += marks + "‘"
        extra = _escape(c for c in self.letters if c not in APOSTROPHES + "-")
        letter = f"[{_LETTERS}{extra}]" if "'" in joiners else f"[[{_LETTERS}{extra}]--ʼ]"
        # A multigraph or an equivalent such as `a:` brings its punctuation into the word.
        runs = {
            unicodedata.normalize(form, self._unify(run).replace(self._apostrophe, spelling))
            for run in (*self.multigraphs, *self._spellings)
            for spelling in APOSTROPHES
            for form in ("NFC", "NFD")
            if run not in marks
        }
        if runs := {run for run in runs if not run.isalpha()}:
            letter = f"(?:(?i:{_any_of(runs)})|{letter})"
        stretch = rf"(?:{letter}++[\p{{M}}\u200d{_INVISIBLE}]*+)++"
        word = rf"{stretch}(?:[{_escape(joiners)}]{{1,2}}(?<!--)\p{{M}}*{stretch})*+"
        if is_letter:  # At the edge of a word, two apostrophes are a quotation mark.
            word = rf"(?:{mark}(?<=(?<!{mark})(?:{mark}{mark})?{mark}))?{word}"
            word += rf"(?:{mark}(?=(?:{mark}{mark})?(?!{mark}))\p{{M}}*)?"
        if self.hyphen == "letter":  # Two are a dash.
            word = rf"(?:(?<!-)-)?{word}(?:-(?!-))?"
        return regex.compile(word, regex.V1)

    @cached_property
    def _letter(self) -> regex.Pattern[str]:
        spelled = {spell(run) for run in self.multigraphs for spell in (self.tidy, self.normalize)}
        if self.case != "keep":
            spelled |= {recase(run) for run in spelled for recase in (str.capitalize, str.upper)}
        # A multigraph ends in a whole grapheme, so that it keeps the marks on its last letter.
        starts = [
            f"{_escape(run[:-1])}(?={_escape(run[-1])})" for run in sorted(spelled, key=_longest) if run
        ]
        return regex.compile(rf"(?:{'|'.join(starts)}|)\X{_GRAPHEME_END}")

    @cached_property
    def _blank_addresses(self) -> Callable[[str], str]:
        hint, address = regex.compile(_ADDRESS_HINT).search, regex.compile(_ADDRESS).sub
        return lambda text: address(lambda match: " " * len(match[0]), text) if hint(text) else text


def _has_letter(word: str) -> bool:
    return any(map(str.isalpha, word.replace("ʼ", "")))


def _are_strings(values: object) -> bool:
    return isinstance(values, list | tuple) and all(isinstance(value, str) for value in values)


def _escape(characters: Iterable[str]) -> str:
    return "".join(rf"\U{ord(character):08x}" for character in characters)


def _longest(text: str) -> tuple[int, str]:
    return -len(text), text


def _any_of(texts: Iterable[str]) -> str:
    return "|".join(map(_escape, sorted(texts, key=_longest))) or "(?!)"
