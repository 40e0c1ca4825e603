"""Templates: the fixed letters that a cell puts around a lexeme's stem parts.

`{1}ä{2}er` filled with `H` and `us` is `Häuser`. Suffixes, prefixes, circumfixes and stem changes are
all written this way. A backslash makes the next character literal, as in `{1}\\{x\\}`.

The first part may name one of the lexeme's other stems, `{1:preterite}e`, and may go through processes,
`nag{1|copy C?V}`.
"""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache

from grammars.errors import MorphError
from grammars.processes import Process

BOUNDARY = "\x1f"
"""Marks a morpheme boundary until the spelling rules have run. No word can contain it."""

_TOKEN = re.compile(r"\\(.)|\{([0-9]{1,3})([:|][^\\{}]*)?\}|([^\\{}])|(.)", re.DOTALL)
_NAME = re.compile(r"\w[\w.]*")
_ESCAPES = {ord(sign): "\\" + sign for sign in "\\{}"}


@dataclass(frozen=True, slots=True, order=True)
class Template:
    """`literals[0]`, stem part 1, `literals[1]`, stem part 2, ..., `literals[-1]`."""

    literals: tuple[str, ...]
    stem: str = ""
    """The name of the stem that fills it, where that is not the main one."""
    processes: tuple[Process, ...] = ()
    """The copying and infixing that the first stem part goes through."""

    @classmethod
    def around(cls, prefix: str = "", suffix: str = "") -> Template:
        """The template of a stem in one piece."""
        return cls((prefix, suffix))

    @classmethod
    @lru_cache(maxsize=1 << 14)
    def parse(cls, text: str) -> Template:
        """Read `ge{1}t`. Every stem part stands once, in order."""
        literals, details = [""], ""
        for escaped, number, detail, plain, stray in _TOKEN.findall(unicodedata.normalize("NFC", text)):
            if stray:
                raise MorphError(f"The template {text!r} has a stray {stray}: write \\{stray} for a letter.")
            if not number:
                literals[-1] += escaped or plain
            elif detail and int(number) > 1:
                raise MorphError(f"The template {text!r} can name a stem or a process only on {{1}}.")
            elif int(number) == len(literals):
                literals.append("")
                details += detail
            else:
                raise MorphError(f"The template {text!r} must use {{1}}, {{2}}, ... once each, in order.")
        if len(literals) == 1:
            raise MorphError(f"The template {text!r} has no stem: mark its place with {{1}}, as in {{1}}s.")
        if any(part and unicodedata.category(part[0]).startswith("M") for part in literals[1:]):
            raise MorphError(f"The template {text!r} cuts between a letter and its mark: include the letter.")
        name, *steps = details.split("|")
        if name and not _NAME.fullmatch(name[1:]):
            raise MorphError(
                f"The template {text!r} needs a stem's name of letters and digits after the colon."
            )
        try:
            return cls(tuple(literals), name[1:], tuple(map(Process.parse, steps)))
        except ValueError as cause:
            raise MorphError(f"The template {text!r} {cause}.") from None

    def __str__(self) -> str:
        if len(self.literals) == 2 and self.plain:
            return self.prefix.translate(_ESCAPES) + "{1}" + self.suffix.translate(_ESCAPES)
        escaped = [literal.translate(_ESCAPES) for literal in self.literals]
        details = f":{self.stem}" * bool(self.stem) + "".join(f"|{process}" for process in self.processes)
        parts = (f"{{{n}{details * (n == 1)}}}{literal}" for n, literal in enumerate(escaped[1:], 1))
        return escaped[0] + "".join(parts)

    @property
    def plain(self) -> bool:
        """Whether it only puts letters around the main stem."""
        return not self.stem and not self.processes

    def with_literals(self, literals: Sequence[str]) -> Template:
        """The same stem and processes, among other letters."""
        return Template(tuple(literals), self.stem, self.processes)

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
        """The dictionary notation, with `~` for each stem part: `~aban`, `ge~t`, `~(preterite)e`."""
        if self.plain:
            return "~".join(self.literals)
        details = filter(None, (self.stem, *(str(process).replace(" ", ".") for process in self.processes)))
        return f"{self.literals[0]}~({','.join(details)}){'~'.join(self.literals[1:])}"

    def fill(self, stem: Sequence[str]) -> str:
        """The letters around a stem. Its name, its processes and the spelling rules are left to `forms`."""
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
        """Every stem with no empty part that gives `form`, those with the longest first part first.

        Processes are not undone here: `Inflector.stems` does that.
        """
        if form.startswith(self.prefix) and not self.processes:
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
