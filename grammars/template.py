"""Templates: the fixed letters that a cell puts around a lexeme's stem parts.

`{1}ä{2}er` filled with `H` and `us` is `Häuser`. Suffixes, prefixes, circumfixes and stem changes are
all written this way. A backslash makes the next character literal, as in `{1}\\{x\\}`.
"""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache

from grammars.errors import MorphError

BOUNDARY = "\x1f"
"""Marks a morpheme boundary until the spelling rules have run. No word can contain it."""

_TOKEN = re.compile(r"\\(.)|\{([0-9]{1,3})\}|([^\\{}])|(.)", re.DOTALL)
_SPECIAL = re.compile(r"[\\{}]")


@dataclass(frozen=True, slots=True, order=True)
class Template:
    """`literals[0]`, stem part 1, `literals[1]`, stem part 2, ..., `literals[-1]`."""

    literals: tuple[str, ...]

    @classmethod
    def around(cls, prefix: str = "", suffix: str = "") -> Template:
        """The template of a stem in one piece."""
        return cls((prefix, suffix))

    @classmethod
    def parse(cls, text: str) -> Template:
        """Read `ge{1}t`. Every stem part stands once, in order."""
        literals = [""]
        for escaped, number, plain, stray in _TOKEN.findall(unicodedata.normalize("NFC", text)):
            if stray:
                raise MorphError(f"The template {text!r} has a stray {stray}: write \\{stray} for a letter.")
            if not number:
                literals[-1] += escaped or plain
            elif int(number) == len(literals):
                literals.append("")
            else:
                raise MorphError(f"The template {text!r} must use {{1}}, {{2}}, ... once each, in order.")
        if len(literals) == 1:
            raise MorphError(f"The template {text!r} has no stem: mark its place with {{1}}, as in {{1}}s.")
        if any(part and unicodedata.category(part[0]).startswith("M") for part in literals[1:]):
            raise MorphError(f"The template {text!r} cuts between a letter and its mark: include the letter.")
        return cls(tuple(literals))

    def __str__(self) -> str:
        escaped = [_SPECIAL.sub(r"\\\g<0>", literal) for literal in self.literals]
        return escaped[0] + "".join(f"{{{n}}}{literal}" for n, literal in enumerate(escaped[1:], 1))

    @property
    def arity(self) -> int:
        """The number of stem parts."""
        return len(self.literals) - 1

    @property
    def prefix(self) -> str:
        return self.literals[0]

    @property
    def suffix(self) -> str:
        return self.literals[-1]

    @property
    def shape(self) -> str:
        """The dictionary notation, with `~` for each stem part: `~aban`, `ge~t`."""
        return "~".join(self.literals)

    def fill(self, stem: Sequence[str]) -> str:
        """The form, before any spelling rule."""
        literals = self.literals
        if len(literals) == 2:
            return literals[0] + stem[0] + literals[1]
        return literals[0] + "".join(part + after for part, after in zip(stem, literals[1:], strict=True))

    @property
    def marked(self) -> Template:
        """This template with its morpheme boundaries written in.

        One follows a prefix, two surround an infix, and one always follows the last stem part, so that a
        rule can see a bare stem as a stem with a zero ending.
        """
        return _marked(self.literals)

    def stems(self, form: str) -> Iterator[tuple[str, ...]]:
        """Every stem with no empty part that gives `form`, those with the longest first part first."""
        if form.startswith(self.prefix):
            yield from _parts(form[len(self.prefix) :], self.literals[1:])


@lru_cache(maxsize=1 << 16)
def _marked(literals: tuple[str, ...]) -> Template:
    prefix, *infixes, suffix = literals
    inner = [infix and BOUNDARY + infix + BOUNDARY for infix in infixes]
    return Template((prefix and prefix + BOUNDARY, *inner, BOUNDARY + suffix))


def _parts(rest: str, literals: tuple[str, ...]) -> Iterator[tuple[str, ...]]:
    literal = literals[0]
    last = len(rest) - len(literal)
    for end in range(last, 0, -1) if len(literals) > 1 else [last] * (last > 0):
        if not rest.startswith(literal, end) or _is_mark(rest[end : end + 1]) or _is_mark(rest[:1]):
            continue
        if len(literals) == 1:
            yield (rest[:end],)
        else:
            yield from ((rest[:end], *more) for more in _parts(rest[end + len(literal) :], literals[1:]))


def _is_mark(character: str) -> bool:
    return bool(character) and unicodedata.category(character).startswith("M")


BARE = Template.around()
"""The stem alone."""
