"""Spelling rules: rewrites in context at a morpheme boundary.

`z -> c / _ + e` turns `utiliz+e` into `utilice`. A rule scans the word from left to right and always
rewrites where it can. Its left context is matched against what has been written so far and its right
context against what is still to be read, as in Mohri and Sproat's left-to-right obligatory rules, so
harmony spreads through a chain of suffixes. Only a rule for capitals (archiphonemes) needs no boundary.

In a context, `+` demands a boundary and `#` the edge of the word; elsewhere boundaries are skipped over,
except right beside an insertion, which would otherwise happen on both sides of one. An item is some
letters, the name of a letter set, or choices such as `{e,i}`; `*` repeats it and `?` makes it optional.
`Ø` or `0` is nothing. `z, c -> c, qu` makes several changes at once. A backslash makes a character literal.
"""

from __future__ import annotations

import unicodedata
from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import permutations
from typing import Literal

import regex

from grammars.errors import MorphError
from grammars.template import BOUNDARY

_TOKEN = regex.compile(r"->|→|[/_+#*?{},]|(?:\\.|(?!->)[^\s/_+#*?{},→\\])+|\\", regex.DOTALL)
_SYMBOLS = frozenset(["->", "→", "\\", *"/_+#*?{},"])
_SPECIAL = regex.compile(r"[\s/_+#*?{},→\\>]")
_NOTHING = ("Ø", "0", "∅")
_EXAMPLE = "write it like z -> c / _ + e"


@dataclass(frozen=True, slots=True)
class LetterSet:
    """Letters that a rule's context names together, such as the vowels."""

    name: str
    letters: tuple[str, ...]


@dataclass(frozen=True, slots=True)
class Item:
    """One step of a context. `values` holds the choices of letters, or the one name of a set."""

    kind: Literal["letters", "set", "boundary", "edge"]
    values: tuple[str, ...] = ()
    repeat: Literal["", "*", "?"] = ""

    def choices(self, sets: Sequence[LetterSet]) -> tuple[str, ...]:
        """The strings that the item matches. The edge of the word has none."""
        if self.kind == "set":
            return next(named.letters for named in sets if named.name == self.values[0])
        return (BOUNDARY,) if self.kind == "boundary" else self.values

    def __str__(self) -> str:
        if self.kind == "letters":
            written = [_write(value) for value in self.values]
            # A capital could be taken for the name of a set, now or after the next set is added.
            plain = len(written) == 1 and not written[0][0].isupper()
            return (written[0] if plain else "{" + ",".join(written) + "}") + self.repeat
        return {"boundary": "+", "edge": "#"}.get(self.kind) or self.values[0] + self.repeat


@dataclass(frozen=True, slots=True)
class Rewrite:
    """Pairs of old and new letters, and the context in which they change."""

    changes: tuple[tuple[str, str], ...]
    left: tuple[Item, ...]
    right: tuple[Item, ...]

    @property
    def inserts(self) -> bool:
        return not self.changes[0][0]

    @property
    def spells_archiphonemes(self) -> bool:
        """Whether it changes only capitals, such as the `A` of `-lAr`."""
        return all(old.isupper() for old, _ in self.changes)

    def __str__(self) -> str:
        old, new = (", ".join(_write(side) for side in sides) for sides in zip(*self.changes, strict=True))
        return " ".join([old, "->", new, "/", *map(str, self.left), "_", *map(str, self.right)])

    @classmethod
    def parse(cls, text: str, sets: Sequence[LetterSet] = ()) -> Rewrite:
        """Read a rule. In a context, a name that begins with a capital is one of `sets`."""
        try:
            return _parse(_tokens(unicodedata.normalize("NFC", text)), {s.name for s in sets})
        except ValueError as cause:
            raise MorphError(f"The rule {text!r} {cause}.") from None


def parse_context(text: str, sets: Sequence[LetterSet]) -> tuple[tuple[Item, ...], tuple[Item, ...]]:
    """What stands on each side of `_`. Raises `ValueError` with a clause that says what is wrong."""
    tokens = _tokens(text)
    if tokens.count("_") != 1:
        raise ValueError("needs one _ for the place of the affix, as in V _")
    return _sides(tokens, {named.name for named in sets})


def _tokens(text: str) -> list[str]:
    if regex.search(r"[\p{Cc}--\t]", text, regex.V1):
        raise ValueError("has a control character")
    return _TOKEN.findall(text)


def _write(letters: str) -> str:
    return "\\" + letters if letters in _NOTHING else _SPECIAL.sub(r"\\\g<0>", letters) or "Ø"


def _read(token: str) -> str:
    if token in _SYMBOLS:
        raise ValueError(f"has {token} out of place: {_EXAMPLE}")
    letters = "" if token in _NOTHING else regex.sub(r"\\(.)", r"\1", token, flags=regex.DOTALL)
    if regex.match(r"\p{M}", letters):
        raise ValueError("has a mark without its letter")
    return letters


def _cut(tokens: list[str], *marks: str) -> tuple[list[str], list[str]]:
    places = [place for place, token in enumerate(tokens) if token in marks]
    if len(places) != 1:
        raise ValueError(f"needs one {marks[0]}: {_EXAMPLE}")
    return tokens[: places[0]], tokens[places[0] + 1 :]


def _list(tokens: list[str]) -> list[str]:
    if len(tokens) % 2 == 0 or any(token != "," for token in tokens[1::2]):
        raise ValueError("needs letters, or Ø for nothing, with commas between several")
    return [_read(token) for token in tokens[::2]]


def _context(tokens: list[str], names: set[str]) -> tuple[Item, ...]:
    items: list[Item] = []
    while tokens:
        token, *tokens = tokens
        if token in ("+", "#"):
            items.append(Item("boundary" if token == "+" else "edge"))
            continue
        if token == "{" and "}" in tokens:
            end = tokens.index("}")
            values, tokens = _list(tokens[:end]), tokens[end + 1 :]
        elif token[0].isupper() and token not in _NOTHING and token not in names:
            raise ValueError(f"names no letter set {token}: define it, or write {{{token}}} for the letters")
        else:
            values = [_read(token)]
        if "" in values:
            raise ValueError("has Ø in its context: put ? after an optional item")
        repeat: Literal["", "*", "?"] = "*" if tokens[:1] == ["*"] else "?" if tokens[:1] == ["?"] else ""
        tokens = tokens[len(repeat) :]
        items.append(Item("set" if token in names else "letters", tuple(values), repeat))
    return tuple(items)


def _sides(tokens: list[str], names: set[str]) -> tuple[tuple[Item, ...], tuple[Item, ...]]:
    left, right = (_context(side, names) for side in _cut(tokens, "_"))
    if any(item.kind == "edge" for item in left[1:] + right[:-1]):
        raise ValueError("has # inside the word: it belongs first or last")
    return left, right


def _parse(tokens: list[str], names: set[str]) -> Rewrite:
    change, context = _cut(tokens, "/")
    old, new = map(_list, _cut(change, "->", "→"))
    left, right = _sides(context, names)
    if len(new) not in (1, len(old)):
        raise ValueError("needs as many new spellings as old ones")
    if any(one.startswith(other) for one, other in permutations(old, 2)):
        raise ValueError("changes letters that overlap: make it two rules")
    if not any(old + new):
        raise ValueError("changes nothing")
    if not any(item.kind == "boundary" for item in left + right) and not all(map(str.isupper, old)):
        raise ValueError(f"needs a + for the morpheme boundary: {_EXAMPLE}")
    return Rewrite(tuple(zip(old, new * (len(old) // len(new)), strict=True)), left, right)


def _either(choices: Collection[str]) -> str:
    """A pattern for whole letters: `ɛ` does not match the start of `ɛ́`."""
    return "(?:" + ("|".join(map(regex.escape, choices)) if choices else "(?!)") + r")(?!\p{M})"


def context_pattern(
    items: Sequence[Item], sets: Sequence[LetterSet], *, left: bool, tight: bool = False
) -> str:
    """Each item skips the boundaries on its side towards the site, but for the nearest if `tight`."""
    steps = []
    for place, item in enumerate(items):
        nearest = place == (len(items) - 1 if left else 0)
        skip = "" if nearest and tight else f"{BOUNDARY}*"
        body = (r"\A" if left else r"\Z") if item.kind == "edge" else _either(item.choices(sets))
        steps.append(f"(?:{body + skip if left else skip + body}){item.repeat}")
    return "".join(steps)


@lru_cache(maxsize=1024)
def rewriter(rewrite: Rewrite, sets: tuple[LetterSet, ...]) -> Callable[[str], str]:
    """A function that applies one rule to a word whose boundaries are marked."""
    new = dict(rewrite.changes)
    right = context_pattern(rewrite.right, sets, left=False, tight=rewrite.inserts)
    sites = regex.compile(f"{_either(new)}(?={right})")
    left = regex.compile(rf"(?r){context_pattern(rewrite.left, sets, left=True, tight=rewrite.inserts)}\Z")

    olds = tuple(new)

    def apply(word: str) -> str:
        for old in olds:
            if old in word:
                break
        else:
            return word
        written, read = "", 0
        site = sites.search(word)
        while site:
            start, end = site.span()
            before = written + word[read:start]
            fits = left.match(before)
            if fits:
                written, read = before + new[site[0]], end
            resume = max(end, start + 1) if fits else start + 1
            site = sites.search(word, resume) if resume <= len(word) else None
        return written + word[read:]

    return apply


def tidy(marked: str) -> str:
    """Make one boundary of each run of them. It comes before the first rule."""
    while BOUNDARY * 2 in marked:
        marked = marked.replace(BOUNDARY * 2, BOUNDARY)
    return marked
